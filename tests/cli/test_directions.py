"""The directions of roads whose layer gives none, and the side that traffic keeps."""

import math

import pytest
from osgeo import ogr
from tiny_files import around, line, road, write_gmns, write_osm

EAST, WEST, NORTH, SOUTH, BOTH = "east", "west", "north", "south", "both"


def tiger(code, name, *points, **columns):
    return line(*points), {"MTFCC": code, "FULLNAME": name, **columns}


def numbered(features):
    return [(shape, {"id": str(i), **columns}) for i, (shape, columns) in enumerate(features)]


def headings(output):
    """For each line by its id, the points of the compass toward which its roads run."""
    found = {}
    file = ogr.Open(str(output.path))
    for row in file.GetLayer("roads"):
        points = row.geometry().GetPoints()[:: 1 if row["lanes_ab"] else -1]
        x, y = (points[-1][axis] - points[0][axis] for axis in (0, 1))
        heading = (EAST if x > 0 else WEST) if abs(x) > abs(y) else (NORTH if y > 0 else SOUTH)
        two_way = row["lanes_ab"] and row["lanes_ba"]
        found.setdefault(row["source_id"], set()).add(BOTH if two_way else heading)
    return [" ".join(sorted(found[key])) for key in sorted(found, key=int)]


def motorway(median=30, names=("I- 9", "I- 9")):
    """The south carriageway, and then the north one."""
    return [tiger("S1100", name, *[(x, y) for x in (-5000, -400, 0, 400, 5000)])
            for name, y in zip(names, (0, median))]


DIAMOND = [tiger("S1630", "", (-400, 0), (0, -100)), tiger("S1630", "", (400, 0), (0, -100)),
           tiger("S1630", "", (-400, 30), (0, 130)), tiger("S1630", "", (400, 30), (0, 130)),
           tiger("S1200", "Main St", (0, -900), (0, -100), (0, 0), (0, 30), (0, 130), (0, 900))]


@pytest.mark.parametrize("side, south, north", [("right", EAST, WEST), ("left", WEST, EAST)])
def test_a_motorway_and_its_ramps_run_on_the_side_that_traffic_keeps(layer, convert, side, south, north):
    output = convert(layer(numbered(motorway() + DIAMOND)), "--drive-on", side)
    assert headings(output) == [south, north, south, south, north, north, BOTH]
    assert [sum(lanes) for lanes in output.lanes().values()].count(2) == 3
    assert "inferred_directions" in output.note_codes and "motorway_direction" not in output.warning_codes


@pytest.mark.parametrize("median, names, paired", [
    (200, ("I- 9", "I- 9"), True), (200, ("I-9 EB", "I-9 Westbound"), True), (30, ("", ""), True),
    (30, ("I- 9", "US Hwy 4"), True), (200, ("I- 9", "I- 44"), False), (600, ("I- 9", "I- 9"), False)])
def test_two_motorway_lines_are_a_pair_if_they_are_near_enough(layer, convert, median, names, paired):
    output = convert(layer(numbered(motorway(median, names))))
    assert headings(output) == ([EAST, WEST] if paired else [BOTH, BOTH])
    assert ("motorway_direction" in output.warning_codes) != paired


def test_collector_lanes_run_with_the_express_lanes_and_frontage_roads_both_ways(layer, convert):
    lines = [tiger("S1100", "I- 9", (-5000, y), (5000, y)) for y in (-40, -15, 15, 40)]
    frontage = [tiger("S1400", "I- 9", (-900, y), (900, y)) for y in (-60, 60)]
    assert headings(convert(layer(numbered(lines + frontage)))) == [EAST, EAST, WEST, WEST, BOTH, BOTH]


def test_the_stem_of_an_on_ramp_and_an_off_ramp_is_two_way(layer, convert):
    ramps = [tiger("S1630", "", (-400, 0), (-100, -60), (0, -300)),
             tiger("S1630", "", (400, 0), (100, -60), (0, -300)),
             tiger("S1630", "", (0, -300), (0, -500)), tiger("S1400", "Oak St", (0, -500), (0, -900))]
    assert headings(convert(layer(numbered(motorway() + ramps))))[2:] == [EAST, EAST, BOTH, BOTH]


def test_a_street_that_peels_off_a_motorway_is_a_ramp(layer, convert):
    lines = motorway() + [tiger("S1400", "", (-400, 0), (0, -100))] + DIAMOND[1:]
    assert headings(convert(layer(numbered(lines))))[2] == EAST


def test_a_town_with_nothing_but_an_off_ramp_still_gets_out(layer, plan):
    town = [DIAMOND[0], tiger("S1400", "Oak St", (0, -100), (0, -600))]
    output = plan(layer(numbered(motorway() + town)), around(), "--people", 100)
    assert headings(output) == [EAST, WEST, BOTH, BOTH]
    assert output["stranded"] == 0 and "motorway_direction" in output.warning_codes


def divided(code, south, north, median=16):
    ends = [tiger(code, south, (x, 0), (4 * x, 0)) for x in (-500, 500)]
    return [tiger(code, name, (-500, 0), (-400, y), (400, y), (500, 0))
            for name, y in ((south, -median / 2), (north, median / 2))] + ends


@pytest.mark.parametrize("code, lanes", [("S1200", 2), ("S1400", 1)])
def test_a_divided_street(layer, convert, code, lanes):
    output = convert(layer(numbered(divided(code, "Elm Blvd", "Elm Blvd"))))
    assert headings(output) == [EAST, WEST, BOTH, BOTH]
    assert sorted(output.lanes()["0"]) == [0, lanes]


@pytest.mark.parametrize("lines", [
    divided("S1400", "Elm St", "Oak St"),
    divided("S1400", "Elm Cres", "Elm Cres", median=70),
    [tiger("S1200", "Pass Rd", *points) for points in (
        [(-2000, -900), (0, 0)], [(0, 0), (400, 0), (410, 10)],
        [(410, 10), (400, 20), (0, 20)], [(0, 20), (-2000, 900)])],
], ids=["two streets", "a crescent", "a hairpin"])
def test_roads_that_only_run_side_by_side_stay_two_way(layer, convert, lines):
    assert set(headings(convert(layer(numbered(lines))))) == {BOTH}


def test_a_stated_direction_is_never_overruled(layer, convert):
    lines = [(shape, {**columns, "oneway": "no"}) for shape, columns in motorway()]
    assert headings(convert(layer(numbered(lines)))) == [BOTH, BOTH]


def test_stated_lanes_all_go_the_inferred_way(layer, convert):
    lines = [(shape, {**columns, "lanes": 3}) for shape, columns in motorway()]
    assert [sorted(lanes) for lanes in convert(layer(numbered(lines))).lanes().values()] == [[0, 3]] * 2


def test_ordnance_surveys_dual_carriageways(layer, convert):
    columns = {"function": "A Road", "formOfWay": "Dual Carriageway"}
    lines = [(line((-900, y), (900, y)), columns) for y in (0, 50)]
    output = convert(layer(numbered(lines)), "--drive-on", "left")
    assert headings(output) == [WEST, EAST] and sorted(output.lanes()["0"]) == [0, 2]


def arc(start, end, radius=20):
    angles = map(math.radians, range(start, end + 1, 15))
    return [(round(radius * math.cos(angle), 3), round(radius * math.sin(angle), 3)) for angle in angles]


@pytest.mark.parametrize("side, halves", [("right", [WEST, EAST]), ("left", [EAST, WEST])])
def test_a_roundabout_turns_with_the_traffic(layer, convert, side, halves):
    lines = [arc(0, 180), arc(180, 360), [(20, 0), (900, 0)], [(-20, 0), (-900, 0)]]
    output = convert(layer(numbered(tiger("S1400", "", *points) for points in lines)), "--drive-on", side)
    assert headings(output) == halves + [BOTH, BOTH]
    assert len(output.rows("roads", "roundabout")) == 2


@pytest.mark.parametrize("kind", ["motorway_link", "secondary"])
def test_a_road_that_loops_under_itself_is_no_roundabout(layer, convert, kind):
    lines = [[(50, -400), (50, 0)], arc(0, 360, 50), [(50, 0), (50, 400)]]
    output = convert(layer([road(*points, highway=kind, oneway="yes") for points in lines]))
    assert output.rows("roads", "roundabout") == []


def side_of(output):
    return output.rows("settings", "key = 'drive_on'")[0]["value"]


def street_at(layer, longitude, latitude, *more):
    street = f"LINESTRING ({longitude} {latitude}, {longitude + 0.002} {latitude})"
    return layer([(street, {"highway": "residential", "oneway": "no"}), *more], crs="EPSG:4326")


@pytest.mark.parametrize("longitude, latitude, side", [
    (1.31, 51.13, "left"), (1.86, 50.95, "right"), (14.5, 35.9, "left"), (-64.93, 18.34, "left"),
    (-65.63, 18.33, "right"), (114.17, 22.3, "left"), (113.26, 23.13, "right"), (139.7, 35.7, "left"),
    (129.05, 35.15, "right"), (33.32, 35.33, "left"), (-5.35, 36.14, "right"), (178.44, -18.14, "left"),
    (73.51, 4.17, "left"), (32.58, 0.35, "left"), (30.06, -1.95, "right"), (166.92, -0.53, "left"),
], ids="Dover Calais Malta St-Thomas Fajardo Kowloon Guangzhou Tokyo Busan Kyrenia Gibraltar Suva Male "
       "Kampala Kigali Nauru".split())
def test_traffic_keeps_the_side_of_its_country(layer, convert, longitude, latitude, side):
    output = convert(street_at(layer, longitude, latitude))
    assert side_of(output) == side and "driving_side" not in output.warning_codes


@pytest.mark.parametrize("turning, side", [(1, "right"), (-1, "left")])
def test_at_a_border_the_roundabouts_decide_or_the_run_warns(layer, convert, turning, side):
    x, y = 98.52, 16.69  # The bridge between Thailand and Myanmar at Mae Sot.
    assert "driving_side" in convert(street_at(layer, x, y)).warning_codes
    ring = ", ".join(f"{x - 0.001 + east / 1e5} {y + turning * north / 1e5}" for east, north in arc(0, 360))
    roundabout = f"LINESTRING ({ring})", {"highway": "primary", "oneway": "yes"}
    output = convert(street_at(layer, x, y, roundabout))
    assert side_of(output) == side and "driving_side" not in output.warning_codes


@pytest.mark.parametrize("tagged, side", [(20, "left"), (1, "right")])
def test_the_tag_overrules_the_country_unless_it_marks_an_exception(tmp_path, layer, convert, tagged, side):
    ways = [([(100 * i, 0), (100 * i + 100, 0)], {"highway": "primary"}) for i in range(20)]
    for _, tags in ways[:tagged]:
        tags["driving_side"] = "left"
    extract = write_osm(tmp_path / "town.osm", ways)
    assert side_of(convert(extract)) == side
    assert side_of(convert(layer([road(*points, **tags) for points, tags in ways]))) == side


@pytest.mark.parametrize("stated, side", [("", "left"), ("right", "right")])
def test_a_gmns_network_keeps_the_side_of_its_country_unless_it_names_one(tmp_path, convert, stated, side):
    folder = write_gmns(tmp_path / "net", "node_id,x_coord,y_coord\n1,151.1,-33.8\n2,151.11,-33.8",
                        "link_id,from_node_id,to_node_id\n1,1,2",
                        f"long_length,speed,crs,drive_on\nmeter,kph,EPSG:4326,{stated}")
    assert side_of(convert(folder)) == side
