"""Exits, and those who have no way to one."""

import pytest
from pytest import approx
from tiny_files import around, box, point, road, write_gmns


def exits(output):
    return {place for place, is_exit in output.places("nodes", "exit").items() if is_exit}


def test_the_exit_is_where_the_road_leaves_the_zone(plan, village):
    output = plan(village, "--people", 1200, around())
    assert exits(output) == {(1000, 0)}
    # 600 vehicles an hour, and 24 s for the first from the last junction.
    assert output["baseline_min"] == approx(120.4, abs=0.01)
    assert len(output.rows("zone")) == 1


def test_a_stub_beyond_the_edge_is_no_exit(layer, plan):
    ring = [road((-3000, -3000), (3000, -3000), (3000, 0), (3000, 3000), (-3000, 3000))]
    roads = layer(ring + [road((0, 0), (3000, 0)), road((0, 0), (0, 1100)), road((2000, 900), (2100, 900))])
    output = plan(roads, "--people", 100, around())
    assert exits(output) == {(1000, 0)}
    assert output.places("problems", "kind")[0, 1000] == "unusable_exit"
    assert output.pieces() == 1


def test_a_motorway_that_the_data_cuts_off_beyond_the_edge_is_an_exit(layer, plan):
    far = [road((0, 0), (3000, 0), (3000, 4000)), road((0, 0), (-3000, 0), (-3000, 4000))]
    output = plan(
        layer(far + [road((0, 0), (0, 1100), highway="motorway", oneway="yes")]), "--people", 100, around()
    )
    assert (0, 1000) in exits(output)


@pytest.mark.parametrize("highway, count", [("primary", 1), ("residential", 3)])
def test_roads_that_end_with_the_data_draw_a_warning(layer, plan, highway, count):
    cut = [road((0, y), (-400, y), highway=highway) for y in range(0, 100 * count, 100)]
    output = plan(layer([road((0, 300), (0, -50), (3000, -50)), *cut]), "--people", 100, around())
    assert "data_edge" in output.warning_codes
    assert len(output.problems("data_edge")) == count


def test_roads_that_were_clipped_to_the_zone_end_in_exits(layer, plan):
    output = plan(
        layer([road((100, 0), (500, 0))]), "--people", 10, "--zone", layer([(box(0, -99, 500, 99), {})])
    )
    assert exits(output) == {(500, 0)}


def test_an_island_and_a_pocket_are_stranded_and_mapped(layer, plan):
    roads = layer([road((0, 0), (3000, 0)), road((0, 0), (0, 500), oneway="yes"), road((-700, 0), (-400, 0))])
    people = layer([(point(300, 0), {"pop": 10}), (point(0, 400), {"pop": 4}), (point(-600, 0), {"pop": 3})])
    output = plan(roads, "--population", people, around())
    assert (output["people"], output["evacuees"], output["stranded"]) == approx((17, 10, 7))
    assert sorted(row["amount"] for row in output.problems("stranded")) == approx([3, 4])
    assert [row["amount"] for row in output.problems("disconnected")] == approx([300], rel=1e-3)
    assert output.numbers("stranded") == [7]


def test_the_bottleneck_is_mapped_if_its_lanes_are_assumed(layer, plan):
    def problems(lanes):
        roads = layer(
            [road((0, 0), (600, 0), lanes=6), road((600, 0), (3000, 0), name="Gate", homes=0, lanes=lanes)]
        )
        return plan(roads, "--people", 3000, around()).problems("assumed_lanes")

    assert [("Gate" in row["message"], row["amount"]) for row in problems(None)] == [(True, 600)]
    assert problems(2) == []


def test_shelters(layer, plan, village):
    shelters = [
        (point(2000, 40), {"holds": 500}),
        (point(0, 300), {"holds": 0}),
        (point(0, 2000), {"holds": None}),
    ]
    output = plan(village, "--people", 100, "--exits", layer(shelters))
    assert exits(output) == {(2000, 0)}
    assert output.places("nodes", "holds")[2000, 0] == 500
    assert output["evacuees"] == approx(100)
    assert {
        place for place, kind in output.places("problems", "kind").items() if kind == "unusable_exit"
    } == {(0, 300), (0, 2000)}


def test_a_shelter_beside_a_motorway_is_reached_by_its_street(layer, plan):
    roads = layer([road((0, 0), (2000, 0)), road((0, 0), (0, 300), (2000, 300), highway="motorway")])
    assert exits(plan(roads, "--people", 10, "--exits", layer([(point(1500, 200), {})]))) == {(1500, 0)}


def test_an_exit_on_the_inbound_carriageway_draws_a_warning(layer, plan):
    roads = layer([road((0, 0), (900, 0)), road((0, 2000), (0, 0), highway="motorway", oneway="yes")])
    output = plan(roads, "--people", 10, "--exits", layer([(point(900, 0), {}), (point(0, 2000), {})]))
    assert "unusable_exit" in output.warning_codes
    assert output.places("problems", "kind")[0, 2000] == "unusable_exit"


def test_people_beside_an_exit_still_use_a_road(layer, plan, village):
    output = plan(village, "--population", layer([(point(995, 0), {"pop": 1})]), around())
    assert output.places("nodes", "evacuees")[800, 0] == approx(1)


def test_vehicles_that_start_on_an_exit_are_counted(tmp_path, plan):
    nodes = "node_id,x_coord,y_coord,evacuees,exit\n1,0,0,10,0\n2,500,0,7,1"
    links = "from_node_id,to_node_id,capacity,travel_time_s\n1,2,60,60"
    output = plan(write_gmns(tmp_path / "net", nodes, links))
    assert (output["evacuees"], output["baseline_min"]) == approx((17, 11))
