"""Where the lines of a layer meet, and how long they are."""

import math

import pytest
from pytest import approx
from tiny_files import line, pairs, road, utm

WEST, EAST, SOUTH, NORTH, MIDDLE = (-300, 0), (300, 0), (0, -300), (0, 300), (0, 0)


def crossing(drawing, first, second):
    """A road from west to east and one from south to north, each with its own columns."""
    lines = {
        "bare": [[WEST, EAST]],
        "vertex": [[WEST, MIDDLE, EAST]],
        "split": [[WEST, MIDDLE], [MIDDLE, EAST]],
    }[drawing]
    return [road(*points, **first) for points in lines] + [
        road(*[(y, x) for x, y in points], **second) for points in lines
    ]


@pytest.mark.parametrize("drawing", ["bare", "vertex", "split"])
@pytest.mark.parametrize(
    "first, second, pieces",
    [
        ({}, {}, 1),
        ({"bridge": "yes"}, {}, 2),
        ({"layer": -1}, {}, 2),
        ({"highway": "motorway"}, {}, 2),
        ({"highway": "motorway"}, {"highway": "motorway"}, 2),
        ({"highway": "motorway"}, {"highway": "motorway_link"}, 2),
    ],
    ids=str,
)
def test_streets_that_cross_meet_but_bridges_and_motorways_do_not(
    layer, convert, drawing, first, second, pieces
):
    assert convert(layer(crossing(drawing, first, second))).pieces() == pieces


def test_a_ramp_joins_its_motorway_even_under_an_overpass(layer, convert):
    ramp = road((-300, -60), MIDDLE, highway="motorway_link", id="ramp")
    output = convert(
        layer(crossing("vertex", {"highway": "motorway", "id": "main"}, {"id": "street"}) + [ramp])
    )
    assert output.pieces() == 2
    assert [row["source_id"] for row in output.rows("roads")].count("main") == 2
    assert len(output.problems("crossing")) == 1


def test_a_bridge_joins_the_ground_at_its_ends_only(layer, convert):
    bridge = [road(WEST, EAST, bridge="yes"), road((300, -300), (300, 300))]
    assert convert(layer(bridge)).pieces() == 1
    assert convert(layer(bridge + [road(SOUTH, MIDDLE)])).pieces() == 2


def test_levels_at_the_ends_part_an_overpass(layer, convert):
    lines = [(WEST, MIDDLE, 0, 1), (EAST, MIDDLE, 0, 1), (SOUTH, MIDDLE, 0, 0), (MIDDLE, NORTH, 0, 0)]
    assert convert(layer([road(a, b, F_ZLEV=start, T_ZLEV=end) for a, b, start, end in lines])).pieces() == 2


def test_node_ids_decide_where_they_fit_the_lines(layer, convert):
    def links(*rows):
        return layer([road(a, b, a_node=start, b_node=end) for a, b, start, end in rows])

    street = [(WEST, MIDDLE, 1, 2), ((4, 0), EAST, 2, 3)]
    assert convert(links(*street)).pieces() == 1
    assert convert(links(*street, (SOUTH, NORTH, 4, 5))).pieces() == 2
    stale = convert(links((WEST, MIDDLE, 1, 2), (MIDDLE, EAST, 1, 2)))
    assert stale["road_km"] == approx(0.6, rel=1e-3) and "node_ids_ignored" in stale.warning_codes


def test_a_crossing_without_a_vertex_is_an_overpass_where_junctions_have_one(layer, convert):
    steps = range(0, 500, 100)
    grid = [road(*[(x, y) for x in steps]) for y in steps] + [road(*[(x, y) for y in steps]) for x in steps]
    output = convert(layer(grid + [road((50, -50), (50, 50))]))
    assert output.pieces() == 2
    assert "crossing" in output.warning_codes and len(output.problems("crossing")) == 1
    assert convert(layer(grid + [road((50, -50), (50, 2))])).pieces() == 1


@pytest.mark.parametrize("end, pieces", [((0, 0.3), 1), ((0, -0.3), 1), ((300.2, 0.2), 1), ((0, 2), 2)])
def test_a_near_miss_is_joined_and_a_gap_is_mapped(layer, convert, end, pieces):
    output = convert(layer([road(WEST, EAST), road(NORTH, end)]))
    assert output.pieces() == pieces
    assert [row["amount"] for row in output.problems("gap")] == approx([2] * (pieces - 1), rel=1e-3)


@pytest.mark.parametrize(
    "repeat",
    [
        [WEST, MIDDLE, EAST],
        [EAST, MIDDLE, WEST],
        [WEST, (-70, 0.1), (110, -0.1), EAST],
        [(-200, 0), (100, 0)],
    ],
    ids=["same", "backwards", "other vertices", "a part"],
)
def test_a_repeated_road_counts_once(layer, convert, repeat):
    output = convert(layer([road(WEST, MIDDLE, EAST), road(*repeat), road(SOUTH, MIDDLE, NORTH)]))
    assert output["road_km"] == approx(1.2, rel=1e-3)
    assert {row["cap_ab"] for row in output.rows("roads")} == {600}
    assert output.pieces() == 1 and "drawn_twice" in output.note_codes


def test_roads_that_part_at_a_sharp_angle_keep_their_lanes(layer, convert):
    lines = [
        road(MIDDLE, (5, 0), (10, 0), EAST, lanes=4),
        road(MIDDLE, (5, 0.2), (10, 0.4), (300, 30), lanes=2),
    ]
    assert sorted(row["lanes_ab"] for row in convert(layer(lines)).rows("roads")) == [1, 2]


def test_an_unmarked_roundabout_is_not_reversible_but_a_one_way_block_is(layer, convert):
    ring = [
        (round(20 * math.cos(i * math.pi / 8), 3), round(20 * math.sin(i * math.pi / 8), 3))
        for i in range(17)
    ]
    block = [(100, 0), (160, 0), (160, 60), (100, 60), (100, 0)]
    lines = {"1": ring[:9], "2": ring[8:], "3": block, "4": [(20, 0), (100, 0)]}
    output = convert(
        layer([road(*points, id=key, highway="primary", oneway="yes") for key, points in lines.items()])
    )
    assert output.roads("reversible") == {"1": (0,), "2": (0,), "3": (1,), "4": (1,)}


def test_every_kind_of_geometry_is_read_or_reported(layer, convert):
    shapes = {
        "parts": f"MULTILINESTRING (({pairs([(0, 0), (100, 0)])}), ({pairs([(0, 50), (100, 50)])}))",
        "high": "LINESTRING ZM ({} {} 5 1, {} {} 900 2)".format(*utm(0, 100), *utm(100, 100)),
        "curve": f"CIRCULARSTRING ({pairs([(0, 200), (100, 300), (200, 200)])})",
        "loop": line((0, 400), (200, 400), (200, 600), (0, 600), (0, 400)),
        "dot": line((0, 700), (0, 700)),
        "none": None,
    }
    output = convert(layer([(wkt, {"id": key}) for key, wkt in shapes.items()]))
    lengths = [(row["source_id"], round(row["length_m"])) for row in output.rows("roads")]
    assert sorted(lengths) == [("curve", 314), ("high", 100), ("loop", 800), ("parts", 100), ("parts", 100)]
    assert output.numbers("no_geometry")[0] == 1 and output.places("problems", "kind")[0, 700] == "unreadable"


def test_a_layer_without_a_system_asks_for_one(layer, convert, refused):
    path = layer([road(WEST, EAST)], "roads.shp", crs=None)
    assert "--crs" in refused("convert", path)
    assert convert(path, "--crs", "32632")["road_km"] == approx(0.6, rel=1e-3)


def test_metres_that_claim_to_be_degrees_are_refused(layer, refused):
    path = layer([road(WEST, EAST)], crs="EPSG:4326")
    assert path.name in refused("convert", path)
    assert path.name in refused("plan", path, "--people", 5, "--around=9,47,1")


def test_the_antimeridian_is_no_obstacle(layer, plan):
    lines = ["179.998 0, 180 0", "-180 0, -179.998 0", "-179.998 0, -179.9 0"]
    roads = layer([(f"LINESTRING ({points})", {}) for points in lines], crs="EPSG:4326")
    people = layer([(f"POINT ({x} 0)", {"pop": 50}) for x in (179.999, -179.999, 170)], crs="EPSG:4326")
    output = plan(roads, "--population", people, "--around=180,0,1")
    assert (output["people"], output["stranded"]) == (100, 0)
    assert sum(row["length_m"] for row in output.rows("roads")) == approx(1222.6, rel=1e-3)
