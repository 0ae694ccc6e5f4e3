"""OpenStreetMap extracts: their formats, and what their tags mean."""

import subprocess

import pytest
from pytest import approx
from tiny_files import around, names, write_osm

STREET = {"highway": "residential"}


@pytest.fixture
def osm(tmp_path):
    return lambda ways, **options: write_osm(tmp_path / "map.osm", ways, **options)


@pytest.fixture
def tagged(osm, convert):
    """Converts one way of a kilometre for each set of tags, end to end."""

    def convert_ways(*all_tags):
        ways = [([(1000 * i, 0), (1000 * i + 1000, 0)], STREET | tags) for i, tags in enumerate(all_tags)]
        return convert(osm(ways))

    return convert_ways


@pytest.mark.parametrize("name", ["copy.osm", "copy.osm.pbf", "copy.pbf", "copy.osm.gz", "copy.osm.bz2"])
def test_every_format_gives_the_same_roads_and_is_refused_when_cut_off(osm, convert, refused, tmp_path, name):
    source = osm([([(0, 0), (500, 0), (1000, 0)], STREET), ([(500, 0), (500, 250)], STREET)])
    copy = tmp_path / name
    subprocess.run(["osmium", "cat", source, "-o", copy], check=True)
    assert [row["length_m"] for row in convert(copy).rows("roads")] == approx([500, 500, 250], rel=1e-3)
    copy.write_bytes(copy.read_bytes()[:-30])
    assert str(copy) in refused("convert", copy)


def test_one_way_rules(tagged):
    lanes = tagged(
        {"oneway": "yes"},
        {"oneway": "-1"},
        {"junction": "roundabout"},
        {"highway": "motorway"},
        {"highway": "motorway", "oneway": "no"},
        {"oneway": "reversible", "lanes": "2"},
        {"highway": "trunk", "oneway": "yes"},
    ).lanes()
    assert list(lanes.values()) == [(1, 0), (0, 1), (1, 0), (2, 0), (2, 2), (1, 1), (2, 0)]


def test_lanes_are_shared_between_the_directions(tagged):
    output = tagged(
        {"lanes": "4"},
        {"lanes": "3"},
        {"lanes": "1"},
        {"lanes": "3", "lanes:forward": "2"},
        {"lanes:forward": "1", "lanes:backward": "3"},
        {"lanes": "2;3", "oneway": "yes"},
        {"lanes": "5", "lanes:both_ways": "1"},
        {"lanes": "many"},
    )
    assert list(output.lanes().values()) == [
        (2, 2),
        (1.5, 1.5),
        (0.5, 0.5),
        (2, 1),
        (1, 3),
        (2, 0),
        (2, 2),
        (1, 1),
    ]
    (problem,) = output.problems("unreadable")
    assert names(problem["message"], 8, '"many"')
    assert [row["source_id"] for row in output.rows("roads", "ln_guessed")] == ["8"]


def test_speeds_are_parsed_or_else_the_usual_one(tagged):
    output = tagged(*({"maxspeed": text} for text in ("35 mph", "50|20", "none", "DE:urban", "0", "quick")))
    speeds = [3600 / time for time, in output.roads("time_ab_s").values()]
    assert speeds == approx([56.33, 20, 30, 30, 30, 30], rel=1e-3)
    assert len(output.problems("unreadable")) == 1


@pytest.mark.parametrize(
    "tags",
    [
        {"access": "private"},
        {"motor_vehicle": "no"},
        {"highway": "construction"},
        {"highway": "footway"},
        {"highway": "service", "service": "parking_aisle"},
        {"highway": "track"},
        {"highway": "ferry", "route": "ferry"},
    ],
    ids=str,
)
def test_what_is_no_public_road_is_no_short_cut(osm, convert, tags):
    output = convert(osm([([(0, 0), (500, 500), (1000, 0)], STREET), ([(0, 0), (1000, 0)], STREET | tags)]))
    assert list(output.lanes()) == ["1"]


def test_people_behind_a_private_road_get_out_by_the_shortest_one(osm, plan):
    private = STREET | {"access": "private"}
    ways = [
        ([(0, -200), (0, 0), (0, 200)], STREET),
        ([(0, 0), (300, 0)], private),
        ([(0, 200), (300, 0)], private),
        ([(300, 0), (3000, 0)], STREET),
    ]
    output = plan(osm(ways), "--people", 100, around())
    assert (output["evacuees"], output["stranded"]) == approx((100, 0))
    assert set(output.lanes()) == {"1", "2", "4"}


def test_a_service_road_is_the_way_out_of_a_one_way_street_but_no_way_in(osm, plan):
    ways = [
        ([(0, 0), (300, 0), (3000, 0)], STREET),
        ([(0, 0), (0, 300)], STREET | {"oneway": "yes"}),
        ([(0, 300), (300, 0)], {"highway": "service"}),
    ]
    output = plan(osm(ways), "--people", 100, around())
    assert output["stranded"] == 0
    assert output.lanes()["3"] == (1, 0)


def test_a_bridge_makes_no_junction(osm, convert):
    output = convert(
        osm([([(-100, 0), (100, 0)], STREET), ([(0, -100), (0, 100)], STREET | {"bridge": "yes"})])
    )
    assert output.pieces() == 2
    assert len(output.problems("disconnected")) == 1


@pytest.mark.parametrize("zone", [[], ["--people", 10, around(km=0.7)]], ids=["whole", "zone"])
def test_an_unsorted_extract_with_missing_nodes_gets_no_road_across_the_gap(osm, convert, plan, zone):
    points = [(-3000, 0), (0, 0), (100, 0), (200, 0), (300, 0), (3000, 0)]
    path = osm([(points, STREET)], missing=[(200, 0)], ways_first=True)
    output = plan(path, *zone) if zone else convert(path)
    assert output.pieces() == 2
    assert len(output.problems("data_edge")) == (2 if zone else 0)


def test_a_divided_highway_turns_its_inbound_carriageway_but_never_its_roundabout(osm, job):
    ring = [(0, 0), (20, -20), (40, 0), (20, 20), (0, 0)]
    ways = [
        ([(-600, 0), (-500, 0)], STREET | {"lanes": "20"}),
        ([(-500, 0), (0, 0)], {"highway": "trunk", "lanes": "8"}),
        (ring, {"highway": "trunk", "junction": "roundabout", "lanes": "4"}),
        ([(40, 0), (200, -15)], {"highway": "motorway_link", "lanes": "2"}),
        ([(200, -15), (3000, -15)], {"highway": "motorway"}),
        ([(3000, 15), (200, 15)], {"highway": "motorway"}),
        ([(200, 15), (40, 0)], {"highway": "motorway_link", "lanes": "2"}),
    ]
    output = job("plan", osm(ways), "--people", 21000, around(), "--reversible", "all")
    assert {row["source_id"] for row in output.rows("roads", "direction = 'ba'")} == {"6", "7"}
    assert output.roads("reversible", "direction")["3"] == (0, "unchanged")
    assert output["baseline_min"] / output["plan_min"] == approx(1.7, rel=0.02)


def test_only_the_surroundings_of_the_zone_are_read(osm, plan, convert):
    ways = [([(0, 0), (500, 0), (40_000, 0)], STREET), ([(40_000, 0), (41_000, 0)], STREET | {"lanes": "?"})]
    assert "unreadable" in convert(osm(ways)).warning_codes
    output = plan(osm(ways), "--people", 600, around())
    assert output.remark("clipped") and "unreadable" not in output.warning_codes
    assert output["baseline_min"] == approx(62, rel=1e-3)
