"""An exit leads to safety. The zone is a kilometre around (0, 0), unless a test draws its own."""

import collections
import itertools
import json
import random
import re

import pytest
from pytest import approx
from tiny_files import around, box, line, point, road, write_osm

# It is joined to nothing, and shows that the data goes on far beyond the roads of a test.
FRAME = road((-20000, -20000), (20000, -20000), (20000, 20000), (-20000, 20000))


def street(*points, vph=600, **columns):
    return road(*points, **{"lanes": 2, "capacity": vph, "maxspeed": 60} | columns)


def main_road(*points, **columns):
    return street(*points, highway="primary", **columns)


def exits(output):
    holds = output.places("nodes", "holds")
    return {place: holds[place] for place, is_exit in output.places("nodes", "exit").items() if is_exit}


@pytest.fixture
def town(layer, job):
    """Plans for vehicles that all start at (0, 0)."""

    def run_town(roads, *options, vehicles=1200, zone=(around(),)):
        people = layer([(point(0, 0), {"pop": vehicles})])
        home = street((-10, -10), (0, 0), oneway="yes")
        # Nobody lives on a bridge.
        roads = [(wkt, columns | {"bridge": "yes"}) for wkt, columns in roads]
        given = layer([home, *roads, FRAME]), "--population", people, "--people-per-vehicle", 1
        return job("plan", *given, *zone, *options)

    return run_town


def test_an_exit_passes_no_more_than_the_road_beyond(town, job):
    output = town([street((0, 0), (2500, 0), vph=2400), street((2500, 0), (9000, 0), vph=300)])
    # Four hours for the narrow road, and a minute to the zone's edge.
    assert output["baseline_min"] == approx(241, abs=0.1)
    assert exits(output) == {(9000, 0): None}
    assert output.numbers("roads_beyond") == [8]
    (stored,) = output.rows("remarks", "code = 'roads_beyond'")
    assert json.loads(stored["parts"])[0]["metres"] == approx(8000, rel=1e-3)
    assert job("evaluate", output.path)["baseline_min"] == output["baseline_min"]


def test_exits_share_the_road_beyond_them(town):
    ways = [street((0, 0), (1500, y), (3000, 0)) for y in (-900, 900)]
    estate = [street((3000, 0), (3000, 500)), street((3000, 500), (3200, 700), (2800, 700), (3000, 500))]
    output = town([*ways, *estate, street((3000, 0), (9000, 0))])
    assert output["baseline_min"] == approx(121, abs=0.1)
    assert (3000, 500) not in output.places("nodes", "exit")


def test_roads_that_take_all_leave_the_exit_at_the_edge(town):
    output = town([street((0, 0), (2000, 0)), street((2000, 0), (9000, 0), vph=900)])
    assert exits(output) == {(1000, 0): None}
    assert "roads_beyond" not in output.note_codes


def test_a_corridor_goes_on_until_the_roads_spread_out(town):
    fork = [street((2500, 0), (9000, y)) for y in (-3000, 3000)]
    output = town([main_road((0, 0), (2500, 0)), *fork])
    assert (output["plan_min"], output["reversed_km"]) == approx((1200 / 17 + 1, 2.5), rel=0.01)
    assert exits(output) == {(2500, 0): None}
    assert output.numbers("reversal_beyond_zone") == [1.5]
    assert "open_end" not in output.warning_codes


def test_a_corridor_that_outruns_the_data_draws_a_warning(town, job):
    roads = [main_road((0, 0), (9000, 0))]
    output = town(roads)
    for again in output, job("evaluate", output.path):
        assert "open_end" in again.warning_codes
        assert again.places("problems", "kind")[9000, 0] == "open_end"
    unchanged = town(roads, "--method", "none")
    assert not unchanged.warning_codes & {"open_end", "reversal_beyond_zone"}
    assert not unchanged.problems("open_end")


def test_no_reversal_helps_if_the_road_beyond_may_not_be_reversed(town):
    output = town([main_road((0, 0), (1200, 0)), street((1200, 0), (9000, 0))])
    assert (output["bound_min"], output["reversed_km"]) == approx((121, 0), abs=0.1)


def test_a_closure_beyond_the_zone_counts(town, layer):
    closure = layer([(line((3000, -50), (3000, 50)), {"factor": 0.5})])
    output = town([street((0, 0), (2000, 0)), street((2000, 0), (9000, 0))], "--closures", closure)
    assert output["baseline_min"] == approx(241, abs=0.1)


def dead_ends(output):
    return {place: room for place, room in output.places("nodes", "dead_end").items() if room is not None}


def estate(west, south, streets=12):
    """A grid of streets 150 m apart."""
    steps = range(0, 150 * streets, 150)
    rows = [street(*[(west + x, south + y) for x in steps]) for y in steps]
    return rows + [street(*[(west + x, south + y) for y in steps]) for x in steps]


HIGHWAY = street((0, 0), (9000, 0))


@pytest.mark.parametrize(
    "beyond",
    [
        [street((0, 0), (0, 1500))],
        [street((0, 0), (0, 5500), lanes=6)],
        [street((0, 0), (0, 1500)), street((0, 0), (900, 1500)), *estate(0, 1500, streets=22)],
    ],
    ids=["stub", "room for all", "enclave"],
)
def test_a_dead_end_is_no_exit_for_those_with_another_way(town, beyond):
    output = town([HIGHWAY, *beyond], "--method", "none")
    assert exits(output) == {(1000, 0): None}
    assert (output["baseline_min"], output["in_dead_ends"]) == approx((121, 0), abs=0.1)
    assert output["simulated"]["baseline"]["own"]["min_100"] > 120
    assert "dead_end" not in output.warning_codes


def test_a_dead_end_that_is_named_is_an_exit(town, layer):
    named = layer([(point(0, 2000), {}), (point(2000, 0), {})])
    output = town([HIGHWAY, street((0, 0), (0, 2000))], "--exits", named)
    assert (output["baseline_min"], output["in_dead_ends"]) == approx((62, 0), abs=0.1)


@pytest.mark.parametrize("closed", [False, True])
def test_an_enclave_beside_the_way_out_takes_nobody(town, layer, closed):
    roads = [street((0, 0), (1500, 0), vph=2400), street((1500, 0), (9000, 0))]
    roads += [street((1500, 0), (1500, 600), vph=2400), *estate(1500, 600)]
    closure = []
    if closed:
        roads.append(street((1500, 2250), (1500, 9000)))
        closure = ["--closures", layer([(line((1450, 4000), (1550, 4000)), {})])]
    assert town(roads, *closure)["baseline_min"] == approx(121, abs=0.1)


def test_a_cul_de_sac_near_the_datas_edge_is_not_cut_by_it(layer, plan):
    """Nearly all the nodes are in the town, so the country around it all counts as near the edge."""
    roads = [main_road((-600, 0), (2000, 0), vph=2400), main_road((2000, 0), (5000, 0))]
    roads += [street((2000, 0), (2000, 300)), street((0, -600), (0, -1500))]
    rim = [street((x, y), (x + 10, y)) for x, y in ((0, 4000), (0, -4000))]
    grid = [street(*[(x, y) for y in range(-600, 601, 30)]) for x in range(-600, 601, 30)]
    grid += [street(*[(x, y) for x in range(-600, 601, 30)]) for y in range(-600, 601, 30) if y]
    output = plan(layer(roads + rim + grid), "--people", 1200, around(), "--no-simulation")
    assert exits(output) == {(5000, 0): None}


def test_a_main_road_is_cut_where_only_a_side_street_goes_on(layer, plan):
    roads = [main_road((0, 0), (3000, 0), vph=1200), street((3000, 0), (3000, 300), vph=100)]
    assert plan(layer(roads), "--people", 1200, around())["baseline_min"] == approx(60, abs=1.5)


@pytest.mark.parametrize("north, is_exit", [(3000, False), (3700, True)])
def test_a_main_road_that_stops_short_of_the_datas_edge(layer, plan, north, is_exit):
    roads = [street((-9000, -4000), (0, 0), (9000, 4000)), main_road((0, 0), (0, north))]
    output = plan(layer(roads), "--people", 1200, around())
    assert any(x == 0 for x, _ in exits(output)) == is_exit
    assert ("data_edge" in output.warning_codes) != is_exit


@pytest.mark.parametrize("metres, overflow", [(4500, 0), (1500, 400)])
def test_those_with_only_a_dead_end_are_counted_apart(town, job, metres, overflow):
    output = town([street((0, 0), (0, 1001 + metres)), street((0, 0), (1050, 0))], vehicles=600)
    for again in output, job("evaluate", output.path), job("plan", output.path, around()):
        assert dead_ends(again) == {(0, 1000): approx(metres / 7.5, abs=1)}
        counts = [again[key] for key in ("in_dead_ends", "dead_end_overflow", "stranded", "baseline_min")]
        assert counts == approx([600, overflow, 0, 61], abs=0.6)
        assert "600" in again["text"].splitlines()[0] and "dead_end" in again.warning_codes
        assert again.places("problems", "kind")[0, 1000] == "dead_end"


def test_two_ways_into_one_enclave_share_its_room(town):
    enclave = [street((0, 0), (0, 2000), (2000, 2000)), street((0, 0), (2000, 0), (2000, 2000))]
    output = town([*enclave, street((0, 0), (-4000, 0))], vehicles=1100)
    assert exits(output) == approx({(0, 1000): 400, (1000, 0): 400, (-1000, 0): 400}, abs=1)
    assert output["dead_end_overflow"] == output["simulated"]["plan"]["directed"]["stranded"] == 0
    assert town(enclave, vehicles=1100)["dead_end_overflow"] == approx(300, abs=1)


def test_a_closure_can_leave_only_a_dead_end(town, layer):
    closure = layer([(line((500, -50), (500, 50)), {})])
    output = town([HIGHWAY, street((0, 0), (0, 4000))], "--closures", closure, vehicles=300)
    assert (output["in_dead_ends"], output["stranded"]) == (300, 0)


@pytest.mark.parametrize(
    "link, counts", [([], (100, 0)), ([street((0, 0), (0, 500), oneway="yes")], (0, 100))]
)
def test_a_dead_end_never_draws_those_who_have_a_way(layer, plan, link, counts):
    """If they could drive to it, it stays shut, and those behind it are stranded."""
    homes = [street((-10, y), (0, y), oneway="yes") for y in (0, 500)]
    ways = [(wkt, tags | {"bridge": "yes"}) for wkt, tags in (HIGHWAY, street((0, 500), (0, 3000)), *link)]
    people = layer([(box(-20, y - 9, 9, y + 9), {"pop": pop}) for y, pop in ((0, 1200), (500, 100))])
    output = plan(layer([*homes, *ways, FRAME]), "--population", people, around())
    assert (output["in_dead_ends"], output["stranded"]) == approx(counts, abs=1)
    assert output["baseline_min"] == approx(121, abs=0.5)


def test_a_plan_of_a_plan_finds_no_new_exit(town, job):
    first = town([HIGHWAY, street((0, 0), (0, 4000))])
    assert exits(job("plan", first.path, around())) == {(1000, 0): None}


def test_a_dead_end_in_an_extract(layer, plan, tmp_path):
    ways = [[(0, 0), (9000, 0)], [(0, 0), (0, 2500)], [(-9000, -9000), (-9000, 9000), (12000, 9000)]]
    roads = write_osm(tmp_path / "coast.osm", [(way, {"highway": "secondary"}) for way in ways])
    assert plan(roads, "--people", 2000, around()).numbers("stubs_at_edge") == [1]


@pytest.mark.parametrize("side_street", [[], [street((2000, 0), (2000, 1500))]])
def test_a_bridge_is_a_road_and_no_exit(town, layer, side_street):
    zone = layer([(box(-500, -500, 1000, 500), {}), (box(3000, -500, 4000, 500), {})])
    spans = [street((0, 0), (2000, 0), vph=2400), street((2000, 0), (3500, 0), vph=2400)]
    output = town([*spans, *side_street, street((3500, 0), (12000, 0))], zone=("--zone", zone))
    assert output["baseline_min"] == approx(124, abs=0.5)


def test_a_way_back_into_the_zone_takes_its_time(town, layer):
    zone = layer([(box(-500, -500, 1000, 500), {}), (box(3000, -500, 4000, 500), {})])
    spans = [street((0, 0), (2000, 0), vph=2400), street((2000, 0), (12000, 0), vph=2400)]
    output = town([*spans, street((2000, 0), (2000, 9000))], zone=("--zone", zone))
    # Ten a minute are out after one minute, and thirty more cross the second part and are out after four.
    assert output["baseline_min"] == approx((1200 + 10 * 1 + 30 * 4) / 40, abs=0.1)


def test_a_district_beyond_the_edge_is_not_kept_whole(town):
    steps = range(1200, 4300, 150)
    grid = [street(*[(x, y - 2700) for y in steps]) for x in steps]
    grid += [street(*[(x, y - 2700) for x in steps]) for y in steps]
    output = town([street((0, 0), (1200, 0), vph=1200), *grid, street((4200, 0), (9000, 0))])
    assert output["baseline_min"] == approx(61, abs=0.1)
    assert len(output.rows("roads")) < 10


def test_a_wider_zone_gives_a_plans_outer_roads_their_time_again(town, job):
    first = town([street((0, 0), (2500, 0), vph=2400), street((2500, 0), (9000, 0), vph=300)])
    second = job("plan", first.path, around(km=2))
    assert second["baseline_min"] == approx(first["baseline_min"] + 1.5, abs=0.6)


def most_flow(capacities, source, sink):
    spare, total = collections.Counter(capacities), 0
    while True:
        paths = {source: []}
        for _, ((a, b), left) in itertools.product(spare, spare.items()):
            if left > 1e-9 and a in paths:
                paths.setdefault(b, paths[a] + [(a, b)])
        if sink not in paths:
            return total
        amount = min(spare[arc] for arc in paths[sink])
        total += amount
        for a, b in paths[sink]:
            spare[a, b] -= amount
            spare[b, a] += amount


@pytest.mark.parametrize("seed", range(8))
def test_the_roads_that_are_kept_carry_what_all_roads_do(town, seed):
    dice = random.Random(seed)
    xs, ys = (1500, 2000, 2500, 3000), (-600, 0, 600)
    pairs = [((0, 0), (xs[0], y)) for y in ys] + [((xs[-1], y), (9000, y)) for y in ys]
    pairs += [((a, y), (b, y)) for a, b in itertools.pairwise(xs) for y in ys]
    pairs += [((x, a), (x, b)) for a, b in itertools.pairwise(ys) for x in xs if dice.random() < 0.6]
    roads, plain, best = [], collections.Counter(), collections.Counter()
    for a, b in pairs:
        vph, major = dice.choice([200, 500, 900, 2000]), dice.random() < 0.5
        roads.append((main_road if major else street)(a, b, vph=vph))
        end = "safe" if b[0] == 9000 else b
        for arc in (a, end), (end, a):
            plain[arc] += vph
            best[arc] += vph * (1.7 if major else 1)
    output = town(roads, "--method", "none", vehicles=6000)
    for key, capacities in ("baseline_min", plain), ("bound_min", best):
        assert output[key] == approx(60 * 6000 / most_flow(capacities, (0, 0), "safe") + 1, rel=2e-3)


def test_a_shelter_inside_the_zone_is_named(town, layer):
    places = {"Pier Hall": 400, "Town Limit": 990, "Hill School": 2000}
    shelters = layer([(point(x, 0), {"FacilityName": name}) for name, x in places.items()])
    output = town([street((0, 0), (9000, 0))], "--exits", shelters)
    assert [name in output.remark("exit_in_zone") for name in places] == [True, False, False]
    assert output.places("problems", "kind")[400, 0] == "exit_in_zone"


def test_a_shelters_evacuation_capacity_is_what_it_holds(town, layer):
    shelters = layer([(point(2000, 0), {"Evac_Cap": 200}), (point(3000, 0), {"Evac_Cap": 5000})])
    output = town([street((0, 0), (9000, 0))], "--exits", shelters)
    assert exits(output) == {(2000, 0): 200, (3000, 0): 5000}
    assert "unused_column" not in output.warning_codes


@pytest.mark.parametrize(
    "option, shape, unused",
    [
        ("--exits", point(2000, 0), {"MaxOccupancy": 5, "TOTAL_BEDS": 5}),
        ("--exits", point(2000, 0), {"Opens_At": "08:00"}),
        ("--closures", line((500, -50), (500, 50)), {"StartTime": "08:00", "duration": 30}),
        ("--closures", line((500, -50), (500, 50)), {"lanes_closed": 1}),
        ("--closures", line((500, -50), (500, 50)), {"Direction": "EB"}),
        ("--responders", point(500, 0), {"lanes_needed": 2}),
        ("--crossovers", line((100, 5), (5, 100)), {"lanes": 2}),
    ],
)
def test_a_meaningful_column_that_is_unused_draws_a_warning(town, layer, option, shape, unused):
    harmless = {"NAME": "x", "capital": "y", "EditDate": "2020", "from_street": "z", "END": None}
    roads = [street((0, 0), (9000, 0)), street((0, 0), (0, 9000))]
    output = town(roads, option, layer([(shape, harmless | unused)]))
    assert set(re.findall(r"\w+", output.remark("unused_column"))) & {*harmless, *unused} == set(unused)


def test_a_second_departure_curve_draws_a_warning(town, tmp_path):
    curve = tmp_path / "curve.csv"
    curve.write_text("minute,percent,visitors,note\n10,50,90,a\n20,100,100,b\n")
    output = town([street((0, 0), (9000, 0))], "--departures", curve)
    assert "visitors" in output.remark("unused_column")


@pytest.mark.parametrize(
    "kind, options, advice", [(street, [], "--reversible"), (main_road, ["--keep-lanes", 1], "--keep-lanes")]
)
def test_the_first_line_says_when_nothing_may_be_reversed(town, kind, options, advice):
    output = town([kind((0, 0), (9000, 0))], *options)
    assert "nothing_reversible" in output.note_codes and advice in output["text"].splitlines()[0]


def test_the_first_line_says_when_a_search_ended_far_from_the_bound(town):
    chain = [main_road((x, 0), (x + 100, 0), name=str(x)) for x in range(0, 900, 100)]
    output = town([*chain, street((900, 0), (9000, 0), vph=2400)], "--method", "fhfe", "--degree", 10)
    first = output["text"].splitlines()[0]
    assert "--method auto" in first and f"{output['bound_min']:.1f} min" in first
