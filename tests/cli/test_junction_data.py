"""Turn lanes and mini-roundabouts, from the file that states them to the simulated times.

All vehicles come from the west to a junction at (0, 0). The rates are those of docs/simulation.md.
"""

import pytest
from pytest import approx
from tiny_files import around, point, write_network, write_osm

WEST, NORTH, EAST, SOUTH, MIDDLE = (-1000, 0), (0, 1000), (1000, 0), (0, -1000), (0, 0)
HOME = (-1200, 0)
VEHICLES = 3000
TWO_LEFT = "left|left|through;right"

# A signal with two equal phases gives each 40 s of its 90. A turn across counts as 1.05 vehicles, and two
# lanes are used to 95.2%.
ONE_LANE_LEFT = 1900 * 40 / 90 / 1.05
TWO_LANES_LEFT = 2 * 0.952 * ONE_LANE_LEFT


def vehicles_an_hour(output):
    """Between the moments when 90% and all are out, while a queue stands at the junction."""
    run = output["simulated"]["baseline"]["own"]
    return 0.1 * VEHICLES * 60 / (run["min_100"] - run["min_90"])


def arrows(output):
    """Each with the name of its road, and its direction."""
    return [(row["name"], way, row[f"turns_{way}"]) for row in output.rows("roads") for way in ("ab", "ba")
            if row[f"turns_{way}"]]


@pytest.fixture
def crossing(tmp_path, layer, plan):
    """Plans an extract in which four main roads meet, with one exit. The western road has these tags."""

    def plan_crossing(tags, control="traffic_signals", west=(WEST, MIDDLE), exit=NORTH, lanes="6", more=()):
        main = {"highway": "primary", "lanes": lanes}
        ways = [(west, main | {"name": "West"} | tags), ([HOME, WEST], main), *more]
        ways += [([MIDDLE, end], main) for end in (NORTH, EAST, SOUTH)]
        roads = write_osm(tmp_path / "map.osm", ways, node_tags={MIDDLE: {"highway": control}})
        return plan(roads, "--population", layer([(point(*HOME), {"pop": VEHICLES})]), around(*HOME, km=0.4),
                    "--exits", layer([(point(*exit), {})]), "--departures", "at-once", "--max-officers", 0)

    return plan_crossing


@pytest.mark.parametrize("tags, west, painted, rate", [
    ({}, (WEST, MIDDLE), [], ONE_LANE_LEFT),
    ({"turn:lanes:forward": TWO_LEFT}, (WEST, MIDDLE), ["ab"], TWO_LANES_LEFT),
    ({"turn:lanes:backward": TWO_LEFT}, (MIDDLE, WEST), ["ba"], TWO_LANES_LEFT),
    ({"turn:lanes:backward": TWO_LEFT}, (WEST, MIDDLE), ["ba"], ONE_LANE_LEFT),
    ({"turn:lanes": TWO_LEFT, "oneway": "yes", "lanes": "3"}, (WEST, MIDDLE), ["ab"], TWO_LANES_LEFT),
    ({"turn:lanes": TWO_LEFT, "oneway": "-1", "lanes": "3"}, (MIDDLE, WEST), ["ba"], TWO_LANES_LEFT),
], ids=["none", "forward", "backward", "the other direction", "one-way", "one-way against the drawing"])
def test_an_extract_gives_a_left_turn_the_lanes_that_are_painted(crossing, tags, west, painted, rate):
    output = crossing(tags, west=west)
    assert arrows(output) == [("West", way, TWO_LEFT) for way in painted]
    assert vehicles_an_hour(output) == approx(rate, rel=0.02)


def test_arrows_are_for_the_end_of_a_way_and_not_for_its_side_streets(crossing):
    side_street = [(-700, 0), (-700, -100)], {"highway": "motorway_link", "oneway": "-1"}
    output = crossing({"turn:lanes:forward": TWO_LEFT}, west=(WEST, (-700, 0), MIDDLE), more=[side_street])
    assert [row["length_m"] for row in output.rows("roads", "turns_ab > ''")] == [approx(700, abs=1)]
    assert vehicles_an_hour(output) == approx(TWO_LANES_LEFT, rel=0.02)


def test_arrows_that_cannot_be_read_draw_a_warning(crossing):
    output = crossing({"turn:lanes:forward": "left|sideways|right"})
    assert arrows(output) == [] and "left|sideways|right" in output.remark("unreadable")
    assert vehicles_an_hour(output) == approx(ONE_LANE_LEFT, rel=0.02)


@pytest.mark.parametrize("lanes", ["4", "6"])
def test_a_mini_roundabout_passes_one_lane_however_wide_its_roads(crossing, lanes):
    output = crossing({}, control="mini_roundabout", exit=EAST, lanes=lanes)
    assert [row["control"] for row in output.rows("nodes", "control > ''")] == ["mini_roundabout"]
    assert vehicles_an_hour(output) == approx(1380, rel=0.02)


@pytest.mark.parametrize("left, through, painted, rate", [
    (",", ",", None, ONE_LANE_LEFT),
    ("1,1", "2,3", "left|through|through", ONE_LANE_LEFT),
    ("1,2", "3,", "left|left|through", TWO_LANES_LEFT),
    ("1,2", "2,3", "left|left;through|through", TWO_LANES_LEFT),
    ("-1,1", "2,3", "left|left|through|through", TWO_LANES_LEFT),
], ids=["none", "one", "two", "shared", "a pocket"])
def test_gmns_gives_a_left_turn_the_lanes_of_its_movement(tmp_path, plan, left, through, painted, rate):
    nodes = {"w": (*WEST, VEHICLES), "x": (*MIDDLE, 0), "n": (*NORTH, "exit"), "e": (*EAST, 0),
             "s": (*SOUTH, 0)}
    folder = write_network(tmp_path / "net", nodes, [], ctrl_type={"x": "signal"})
    (folder / "link.csv").write_text(
        "link_id,name,from_node_id,to_node_id,directed,lanes,capacity,length,travel_time_s\n"
        + "".join(f"{a}{b},{a}{b},{a},{b},true,3,1800,1000,60\n" for a, b in ("wx", "sx", "xn", "xe")))
    (folder / "movement.csv").write_text("node_id,ib_link_id,ob_link_id,type,start_ib_lane,end_ib_lane\n"
                                         f"x,wx,xn,left,{left}\nx,wx,xe,thru,{through}\n")
    output = plan(folder, "--max-officers", 0)
    assert arrows(output) == ([("wx", "ab", painted)] if painted else [])
    assert vehicles_an_hour(output) == approx(rate, rel=0.02)
