"""Who may drive where, in OpenStreetMap's terms and in Overture's."""

import json

import pytest
from pytest import approx
from tiny_files import around, degrees, line, road, write_osm

STREET = {"highway": "residential"}
LONG_STREET = [(0, 0), (0, 5000)]
LOOP = [(0, 0), (500, 0), (0, 5000)]


@pytest.fixture(params=["extract", "columns", "other_tags"])
def loop(request, tmp_path, layer, convert):
    """Converts a street and, as road 2, a needless loop with these tags."""

    def convert_loop(tags):
        if request.param == "extract":
            return convert(write_osm(tmp_path / "map.osm", [(LONG_STREET, STREET), (LOOP, STREET | tags)]))
        if request.param == "other_tags":
            tags = {"other_tags": ",".join(f'"{key}"=>{json.dumps(value)}' for key, value in tags.items())}
        first = {"osm_id": "1", "motorcar": None, "oneway": None}
        return convert(layer([road(*LONG_STREET, **first), road(*LOOP, **first | {"osm_id": "2"} | tags)]))

    return convert_loop


@pytest.mark.parametrize(
    "tags, lanes",
    [
        ({"motor_vehicle": "forestry; delivery"}, None),
        ({"access": "delivery;destination"}, (1, 1)),
        ({"access": "yes", "vehicle": "no"}, None),
        ({"access": "no", "motor_vehicle": "private", "motorcar": "yes"}, (1, 1)),
        ({"vehicle:backward": "no", "lanes": "4"}, (2, 0)),
        ({"motor_vehicle:forward": "private", "lanes": "1"}, (0, 1)),
        ({"access:forward": "no", "motorcar": "yes"}, (1, 1)),
        ({"motorcar:forward": "no", "oneway": "yes"}, None),
        ({"oneway": "no", "oneway:motorcar": "-1"}, (0, 1)),
        ({"motor_vehicle:conditional": "no @ (24/7)"}, None),
        ({"motor_vehicle:conditional": "no @ (weight > 7.5)"}, (1, 1)),
        ({"access": "no", "access:conditional": "yes @ (Su)"}, None),
        ({"oneway": "yes", "lanes": "3", "lanes:bus": "1"}, (2, 0)),
        ({"oneway": "yes", "lanes": "3", "psv:lanes": "||designated", "lanes:psv": "1"}, (2, 0)),
        ({"oneway": "yes", "lanes": "2", "vehicle:lanes": "yes|no|yes"}, (2, 0)),
        ({"oneway": "yes", "lanes": "3", "busway:left": "opposite_lane"}, (2, 0)),
        ({"lanes": "6", "busway": "lane"}, (2, 2)),
        ({"lanes": "3", "lanes:psv:forward": "1"}, (1, 1)),
        ({"lanes": "3", "lanes:forward": "2", "lanes:psv": "1"}, (1, 1)),
        ({"lanes": "3", "lanes:backward": "1", "lanes:bus:backward": "1"}, (2, 0)),
        ({"lanes:bus": "2"}, (1, 1)),
        ({"oneway": "yes", "lanes": "1", "lanes:bus": "1"}, None),
        ({"lanes": "2", "lanes:psv": "2"}, None),
        ({"motor_vehicle:conditional": "delivery @ (Mo 06:00-11:00; Sa); no @ (Su)"}, None),
        ({"motor_vehicle:conditional": "no @ (weight > 1.5)"}, None),
        ({"vehicle:conditional": "no @ (Nov-Apr)"}, None),
        ({"route": "ferry"}, None),
        ({"ford": "yes"}, None),
        ({"ford": "no", "flood_prone": "no", "seasonal": "no"}, (1, 1)),
        ({"flood_prone": "yes"}, None),
        ({"tidal": "yes"}, None),
        ({"seasonal": "dry_season"}, None),
        ({"ice_road": "yes"}, None),
        ({"4wd_only": "yes"}, None),
        ({"smoothness": "very_bad"}, None),
        ({"tracktype": "grade5"}, None),
        ({"smoothness": "bad", "tracktype": "grade2"}, (1, 1)),
        ({"maxwidth": "1,5"}, None),
        ({"maxwidth": "5'6\""}, None),
        ({"maxheight": "140 cm"}, None),
        ({"maxheight": "5 ft"}, None),
        ({"maxweight": "3000 lbs"}, None),
        ({"maxweight": "2 st"}, None),
        ({"maxwidth": "6'6\"", "maxheight": "default", "maxweight": "3.5"}, (1, 1)),
        ({"width": "1.5 m"}, None),
        ({"width": "9 ft"}, (0.5, 0.5)),
        ({"width": "3", "oneway": "yes"}, (1, 0)),
        ({"width": "3", "lanes": "2"}, (1, 1)),
        ({"width": "0"}, (1, 1)),
        ({"lanes": "3", "turn:lanes:backward": "left|through"}, (1, 2)),
        ({"lanes": "2", "turn:lanes:backward": "left|through"}, (1, 1)),
        ({"turn:lanes:forward": "left||", "turn:lanes:backward": "through"}, (3, 1)),
        ({"oneway": "yes", "turn:lanes": "left|right"}, (2, 0)),
    ],
)
def test_the_lanes_that_cars_may_use(loop, tags, lanes):
    output = loop(tags)
    assert output.lanes().get("2") == lanes
    assert not output.warnings


@pytest.mark.parametrize(
    "tags, named",
    [
        ({"motor_vehicle:backward:conditional": "no @ (Su)"}, "--closures"),
        ({"access:conditional": "no @ (Sa,Su,PH 07:00-20:00)"}, "--closures"),
        ({"oneway:conditional": "yes @ (07:00-09:00)"}, "oneway:conditional"),
        ({"motorcar": "ask_jim"}, '"ask_jim"'),
        ({"turn:lanes": "left|through"}, "turn:lanes:forward"),
    ],
)
def test_a_rule_that_is_not_applied_draws_a_warning(loop, tags, named):
    output = loop(tags)
    assert named in output.remark("unreadable") and output.lanes()["2"][0] == 1


@pytest.mark.parametrize("column, lanes", [("MOTOR_VEHI", None), ("motor_vehicle_backward", (1, 0))])
def test_columns_as_other_programs_name_them(layer, convert, column, lanes):
    roads = layer([road(*LONG_STREET, id=1), road(*LOOP, id=2, **{column: "no"})])
    assert convert(roads).lanes().get("2") == lanes


TOWN = [([(0, 0), (0, 300)], STREET), ([(-400, 0), (0, 0), (4000, 0)], STREET)]


@pytest.mark.parametrize("west_end", [-3000, -5500])
@pytest.mark.parametrize("tags, node", [
    ({}, {"barrier": "block"}), ({"access": "private"}, {}), ({"ford": "yes"}, {}), ({}, {"ford": "yes"})])
def test_nothing_is_opened_between_streets_that_each_leave_the_zone(tmp_path, plan, west_end, tags, node):
    ways = [
        ([(-400, 0), (-450, 0), (-540, 0)], STREET | tags),
        ([(-540, 0), (west_end, 0)], {"highway": "trunk"}),
    ]
    path = write_osm(tmp_path / "map.osm", TOWN + ways, node_tags={(-450, 0): node})
    output = plan(path, "--people", 6000, around(km=0.55))
    assert 450 < output["baseline_min"] < 605 and output["stranded"] == 0


def test_a_gate_on_the_only_road_out_of_the_data_is_opened(tmp_path, plan):
    ways = [TOWN[0], ([(-400, 0), (0, 0), (300, 0), (4000, 0)], STREET)]
    path = write_osm(tmp_path / "map.osm", ways, node_tags={(300, 0): {"barrier": "gate", "locked": "yes"}})
    output = plan(path, "--people", 6000, around(km=0.55))
    assert output["baseline_min"] > 450 and output["stranded"] == 0


@pytest.mark.parametrize("tags, node, vph", [
    ({"ford": "yes"}, {}, 600), ({}, {"ford": "yes"}, 600), ({"4wd_only": "yes"}, {}, 200)])
def test_an_obstacle_on_the_only_road_out_is_passed_with_a_warning_even_beyond_the_zone(
        tmp_path, plan, tags, node, vph):
    ways = [TOWN[0], ([(-400, 0), (0, 0), (2000, 0)], STREET),
            ([(2000, 0), (3000, 0), (4000, 0)], STREET | tags)]
    path = write_osm(tmp_path / "map.osm", ways, node_tags={(3000, 0): node})
    output = plan(path, "--people", 6000, around(km=0.55), "--no-simulation")
    assert output["baseline_min"] == approx(60 * 6000 / vph, rel=0.03) and output["stranded"] == 0
    assert "barrier" in output.warning_codes and len(output.problems("barrier")) == 1


@pytest.mark.parametrize("tags, node", [({"smoothness": "horrible"}, {}), ({}, {"ford": "yes"})])
def test_those_who_live_past_an_obstacle_are_told_of(tmp_path, plan, tags, node):
    ways = [*TOWN, ([(0, 0), (0, -300), (0, -400)], STREET | tags)]
    path = write_osm(tmp_path / "map.osm", ways, node_tags={(0, -300): node})
    output = plan(path, "--people", 600, around(km=0.55), "--no-simulation")
    assert "barrier" in output.warning_codes
    assert sum(row["length_m"] for row in output.rows("roads", "source_id = '3'")) == approx(400, rel=1e-3)


@pytest.mark.parametrize("kind, warned", [("primary", True), ("residential", False)])
def test_an_obstacle_that_runs_out_of_the_data_is_no_exit(tmp_path, plan, kind, warned):
    ways = [*TOWN, ([(-400, 0), (-4000, 0)], {"highway": kind, "flood_prone": "yes"})]
    output = plan(write_osm(tmp_path / "map.osm", ways), "--people", 6000, around(km=0.55), "--no-simulation")
    assert output["baseline_min"] > 450 and "3" not in output.lanes()
    assert ("barrier" in output.warning_codes) == warned


def test_a_private_road_is_preferred_to_a_ford(tmp_path, convert):
    ways = [(LONG_STREET, STREET), ([(0, 0), (100, 0)], STREET | {"ford": "yes"}),
            ([(100, 0), (900, 0)], STREET), ([(900, 0), (0, 5000)], STREET | {"access": "private"})]
    output = convert(write_osm(tmp_path / "map.osm", ways))
    assert set(output.lanes()) == {"1", "3", "4"} and output.numbers("obstacles") == [1, 2]


def rule(kind, between=None, **when):
    return {"access_type": kind, "between": between, "when": when or None}


def size(dimension, comparison, value, unit):
    return [{"dimension": dimension, "comparison": comparison, "value": value, "unit": unit}]


def segment(*points, **columns):
    cells = {"class": "tertiary", "subtype": "road", "access_restrictions": None} | columns
    return line(*points), {key: json.dumps(v) if isinstance(v, list) else v for key, v in cells.items()}


@pytest.mark.parametrize(
    "rules, lanes",
    [
        ([rule("denied"), rule("allowed", using=["to_deliver"])], None),
        ([rule("denied"), rule("allowed", mode=["car"])], (1, 1)),
        ([rule("allowed", mode=["car"]), rule("denied", mode=["vehicle"])], None),
        ([rule("allowed", using=["at_destination"]), rule("allowed", using=["to_deliver"])], (1, 1)),
        ([rule("allowed", recognized=["as_private"])], None),
        ([rule("denied", heading="backward"), rule("designated", mode=["motor_vehicle"])], (1, 0)),
        ([rule("denied", heading="backward"), rule("allowed", heading="backward", mode=["bus"])], (1, 0)),
        ([rule("denied", using=["to_deliver"])], (1, 1)),
        ([rule("denied", vehicle=[{"dimension": "weight", "comparison": "greater_than"}])], (1, 1)),
        ([rule("denied", during="Su")], (1, 1)),
        ([rule("denied", during="Nov-Apr")], None),
        ([rule("denied", vehicle=size("height", "greater_than", 5, "ft"))], None),
        ([rule("denied", vehicle=size("height", "greater_than", 5, "m"))], (1, 1)),
        ([rule("denied", mode=["hgv"], vehicle=size("weight", "greater_than", 1, "t"))], (1, 1)),
        ([rule("allowed", vehicle=size("weight", "less_than_equal", 1500, "kg"))], None),
    ],
)
def test_overtures_rules_of_access(layer, convert, rules, lanes):
    roads = [segment(*LONG_STREET, id="a"), segment(*LOOP, id="b", access_restrictions=rules)]
    output = convert(layer(roads))
    assert output.lanes().get("b") == lanes
    assert ("unreadable" in output.warning_codes) == ("Su" in json.dumps(rules))


def test_overtures_widths_hold_between_their_ends(layer, convert):
    output = convert(layer([segment(*LONG_STREET, width_rules=[{"value": 2.5, "between": [0, 0.5]}])]))
    assert sorted(row["lanes_ab"] for row in output.rows("roads")) == [0.5, 1]


@pytest.mark.parametrize("in_degrees", [False, True])
def test_overtures_rules_hold_only_between_their_ends(layer, convert, in_degrees):
    points = [(0, 0), (1000, 0), (1000, 3000)]
    wkt, columns = segment(
        *points,
        access_restrictions=[
            rule("denied", [0, 0.25], heading="backward"),
            rule("denied", [0.9, 1]),
            rule("denied", [0.3, 0.4], mode=["bicycle"]),
        ],
        speed_limits=[
            {"max_speed": {"value": 72, "unit": "km/h"}},
            {"max_speed": {"value": 36, "unit": "km/h"}, "between": [0.5, 1], "when": {"heading": "forward"}},
        ],
    )
    if in_degrees:
        wkt = "LINESTRING ({})".format(", ".join("{} {}".format(*degrees(*point)) for point in points))
    output = convert(layer([(wkt, columns)], **({"crs": "EPSG:4326"} if in_degrees else {})))
    found = sorted((row["time_ab_s"], row["time_ba_s"], row["lanes_ba"]) for row in output.rows("roads"))
    assert sorted(found, key=lambda row: (round(row[0]), row[2])) == [
        approx(row, rel=1e-3) for row in [(50, 50, 0), (50, 50, 1), (160, 80, 1)]
    ]


@pytest.mark.parametrize("between, pieces", [([0.1, 0.2], 1), ([0.4, 0.6], 2)])
def test_an_overture_bridge_passes_over_only_what_is_under_it(layer, convert, between, pieces):
    flags = [{"values": ["is_bridge"], "between": between}]
    roads = [segment((-500, 0), (0, 0), (500, 0), road_flags=flags), segment((0, -500), (0, 0), (0, 500))]
    assert convert(layer(roads)).pieces() == pieces
