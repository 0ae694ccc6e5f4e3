"""The two-by-two answer and the options that shape it, on a network that can be worked by hand."""

import csv
from collections import defaultdict

import pytest
from osgeo import ogr
from pytest import approx
from tiny_files import around, edit, line, point, road, write_network

PATIENT = ("--patience", "never", "--informed", 0)

# The minutes until all are out, in the order of Output.runs(). Patient drivers all take the near road, at 10
# a minute, or 20 once it is reversed.
BY_HAND = [1 + 1200 / 10] * 2 + [1 + 1200 / 20] * 2


@pytest.fixture
def fork(tmp_path):
    nodes = {"home": (0, 0, 1200), "near": (1000, 0, "exit"), "bend": (-1000, 0, 0),
             "far": (-2000, 0, "exit")}
    links = [("home", "near", 600), ("near", "home", 600), ("home", "bend", 600), ("bend", "far", 600)]
    return write_network(tmp_path / "fork", nodes, links)


def test_the_answer_has_four_runs_and_the_best_case_is_their_floor(job, fork):
    output = job("plan", fork, *PATIENT)
    assert output.runs("min_100") == approx(BY_HAND, rel=0.01)
    assert output.runs("min_90") == approx([109, 109, 55, 55], rel=0.01)
    # At best the far road is used too, which takes 10 a minute from minute 2.
    assert (output["baseline_min"], output["plan_min"]) == approx((1230 / 20, 1240 / 30), rel=0.002)
    all_informed, never = output["simulated"]["baseline"]["own"]["range_90"]
    assert (1080 + 30) / 20 - 0.1 <= all_informed < 70 and never == approx(109, rel=0.01)
    assert [(row["kind"], row["saves_min"]) for row in output.rows("measures")] == [
        ("reverse", approx(54, abs=0.2))]


def test_evaluate_drives_the_edited_plan_with_the_same_drivers_unless_told_otherwise(plan, job, fork):
    output = plan(fork, *PATIENT)
    assert output.runs("min_100") == approx(BY_HAND[:2] * 2, rel=0.01)
    edit(output.path, "update roads set direction = 'ab' where name = 'home-near'")
    assert job("evaluate", output.path).runs("min_100") == approx(BY_HAND, rel=0.01)
    assert job("evaluate", output.path, "--informed", 100).runs("min_100")[0] < 75
    late = job("evaluate", output.path, "--setup-min", 30)
    assert late.runs("min_100")[3] == approx(30 + 900 / 20 + 1, abs=1)


def test_a_corridor_that_is_marked_not_reversible_is_not_reversed(job, fork):
    output = job("plan", fork, *PATIENT)
    edit(output.path, "update roads set reversible = 0")
    assert job("evaluate", output.path).runs("min_100") == approx([121] * 4, rel=0.01)


@pytest.fixture
def diverted(plan, fork):
    """A plan whose one measure, entered by hand, bars the near road. All take the far one, 2 minutes long."""
    output = plan(fork, *PATIENT, "--max-barriers", 0)
    near, = (row for row in output.rows("roads") if row["name"] == "home-near")
    edit(output.path, f"insert into barriers (kind, closes) values ('divert', {near['road_id']})")
    return output


def test_evaluate_scores_a_diversion_that_was_entered_by_hand(job, diverted):
    output = job("evaluate", diverted.path)
    assert output.runs("min_100") == approx([121, 122, 121, 122], abs=0.05)
    assert [row["kind"] for row in output.rows("measures")] == ["divert"]


@pytest.mark.parametrize("keep, diversions", [(1, 1), (0, 0)])
def test_planning_again_keeps_a_useless_measure_only_if_it_is_marked(plan, diverted, keep, diversions):
    edit(diverted.path, f"update barriers set keep = {keep}")
    assert plan(diverted.path)["diversions"] == diversions


def test_a_studys_fixed_plan_brings_its_diversions(run, diverted, tmp_path):
    (tmp_path / "study.toml").write_text(f'format = 1\nroads = "fork"\nplan = "{diverted.path.name}"\n'
                                         'patience = "never"\ninformed = 0\n[[scenario]]\nname = "a"\n')
    run("study", tmp_path / "study.toml", "-o", tmp_path / "out")
    with open(tmp_path / "out" / "study.csv", encoding="utf-8-sig") as file:
        row, = csv.DictReader(file)
    assert (row["diversions"], float(row["plan_directed_100"])) == ("1", approx(122, abs=0.05))


def test_a_closed_road_is_closed_with_and_without_the_plan(plan, job, fork):
    output = plan(fork, *PATIENT)
    edit(output.path, "update roads set closed = 1 where name = 'home-near'")
    assert job("evaluate", output.path).runs("min_100") == approx([122] * 4, abs=0.05)


def test_planning_again_keeps_the_plans_options_unless_they_are_given(job, fork):
    first = job("plan", fork, *PATIENT, "--max-km", 0, "--capacity-factor", 0.5)
    halved = approx([1 + 1200 / 5] * 4, rel=0.001)
    again = job("plan", first.path)
    assert again.runs("min_100") == halved and "stored_options" in again.note_codes
    assert job("plan", first.path, "--capacity-factor", 0.5).runs("min_100") == halved
    assert job("plan", first.path, "--capacity-factor", 1, "--max-km", 9).runs("min_100") == approx(
        BY_HAND, rel=0.01)
    assert job("plan", first.path, "--patience", 30).runs("min_100")[0] < 160


def test_a_closure_that_is_given_again_takes_nothing_more(plan, fork, layer):
    near = line((100, 0), (900, 0))
    closures = layer([(near, {"factor": 0.5, "end_min": None}), (near, {"factor": 0.25, "end_min": 40})])
    first = plan(fork, *PATIENT, "--max-barriers", 0, "--closures", closures)
    # 100 leave in the first 40 minutes, and the rest at 5 a minute.
    assert first.runs("min_100") == approx([41 + 1100 / 5] * 4, abs=1)
    assert plan(first.path, "--closures", closures).runs("min_100") == approx(first.runs("min_100"))


def test_a_study_has_the_four_runs_of_each_scenario(run, fork, tmp_path):
    (tmp_path / "study.toml").write_text(
        'format = 1\nroads = "fork"\npatience = "never"\ninformed = 0\n[[scenario]]\nname = "a"\n'
        '[[scenario]]\nname = "b"\nmax-forks = 0\n[[scenario]]\nname = "c"\nno-simulation = true\n')
    run("study", tmp_path / "study.toml", "-o", tmp_path / "out")
    with open(tmp_path / "out" / "study.csv", encoding="utf-8-sig") as file:
        a, b, c = ([row[f"{stage}_{drivers}_100"] for stage in ("baseline", "plan")
                    for drivers in ("own", "directed")] for row in csv.DictReader(file))
    assert list(map(float, a)) == approx(BY_HAND, rel=0.01)
    assert (b, c) == (a, [""] * 4)


def test_without_the_simulation_the_best_case_is_the_same(job, fork):
    whole, bare = job("plan", fork), job("plan", fork, "--no-simulation")
    for key in ("baseline_min", "plan_min", "bound_min", "routes_min", "plan_90_min", "reversed_km"):
        assert bare[key] == whole[key]
    for output in (bare, job("evaluate", bare.path), job("plan", fork, "--step", 60)):
        assert output["simulated"] is None
        assert [output.rows(layer) for layer in ("districts", "queues")] == [[]] * 2


@pytest.mark.parametrize("name, quarters, at_90", [
    ("typical", [4, 12, 18, 22, 20, 14, 7, 2, 1], 90),
    ("workers", [22, 38, 33, 7], 30 + 15 * 30 / 33),
    ("commuters", [0, 0, 3, 7, 13, 17, 19, 17, 12, 7, 3, 1, 1], 135 + 15 * 2 / 7)])
def test_on_an_empty_road_a_named_curve_sets_the_time(plan, tmp_path, name, quarters, at_90):
    nodes = {"home": (0, 0, 500), "out": (1000, 0, "exit")}
    output = plan(write_network(tmp_path / "net", nodes, [("home", "out", 1800)]), "--departures", name)
    assert [(row["minute"], row["percent"]) for row in output.rows("departure_curve")] == [
        (15 * i, sum(quarters[:i])) for i in range(len(quarters) + 1)]
    assert output.runs("min_90") == approx([at_90 + 1] * 4, abs=0.5)
    assert output.runs("min_100") == approx([15 * len(quarters) + 1] * 4, abs=0.1)


@pytest.mark.parametrize("option, value", [("--follow", 101), ("--informed", -1), ("--max-barriers", -1),
                                           ("--patience", -1)])
def test_a_figure_out_of_range_is_refused(refused, fork, option, value):
    assert option in refused("plan", fork, f"{option}={value}")


def test_districts_hold_every_vehicle_once_and_the_stranded_apart(plan, tmp_path):
    nodes = {"west": (-2000, 0, "exit"), "a": (-1000, 0, 100.5), "b": (-1000, 1000, 50), "c": (1000, 0, 200),
             "east": (2000, 0, "exit"), "island": (0, 3000, 7), "pier": (1000, 3000, 0)}
    links = [("a", "west", 600), ("b", "a", 600), ("c", "east", 600), ("a", "c", 600),
             ("island", "pier", 600)]
    output = plan(write_network(tmp_path / "net", nodes, links), *PATIENT)
    homes = defaultdict(set)
    for node in output.rows("nodes", "evacuees + stranded > 0"):
        homes[node["district"]].add(node["node_id"])
    assert [(homes[row["district"]], row["vehicles"], row["exit_node"], row["min_100"])
            for row in output.rows("districts")] == [({"c"}, 200, "east", approx(21, abs=0.2)),
                                                     ({"a", "b"}, 150.5, "west", approx(16.05, abs=0.2)),
                                                     ({"island"}, 7, None, None)]


@pytest.mark.parametrize("homes", [[(0, 0)], [(0, 0), (0, 500)], [(0, 0), (500, 0), (900, 0)],
                                   [(0, 0), (300, 300), (600, 600)],
                                   [(0, 0), (0, 500), (500, 0), (500, 500)]])
def test_a_home_lies_in_its_own_district_alone_even_if_all_are_in_line(plan, tmp_path, homes):
    nodes = {f"home{i}": (x, y, 100 - i) for i, (x, y) in enumerate(homes)}
    nodes |= {f"exit{i}": (x - 1000, y + 100, "exit") for i, (x, y) in enumerate(homes)}
    links = [(f"home{i}", f"exit{i}", 600) for i in range(len(homes))]
    file = ogr.Open(str(plan(write_network(tmp_path / "net", nodes, links)).path))
    for i, home in enumerate(homes):
        place = ogr.CreateGeometryFromWkt(point(*home))
        assert [row["vehicles"] for row in file.GetLayer("districts")
                if row.geometry().Contains(place)] == [100 - i]


def test_full_roads_are_bottlenecks_even_if_the_last_to_leave_sets_the_time(plan, village, tmp_path):
    """The street needs about 80 minutes for its traffic, and the last driver sets off at minute 135."""
    slow = plan(village, "--people", 800, around(), "--departures", "typical", "--no-simulation")
    assert slow["baseline_min"] == approx(135, abs=3)
    assert {row["name"] for row in slow.rows("bottlenecks")} == {"High Street"}
    assert "assumed_lanes" in slow.warning_codes and slow.problems("assumed_lanes")
    light = plan(village, "--people", 300, around(), "--departures", "typical", "--no-simulation")
    assert light.rows("bottlenecks") == [] and "assumed_lanes" not in light.warning_codes


def test_an_empty_plan_points_to_bottlenecks_that_may_not_be_reversed(job, layer):
    roads = layer([road((0, 0), (500, 0), highway="primary"), road((500, 0), (3000, 0), highway="tertiary")])
    for how in ([], ["--no-simulation"]):
        output = job("plan", roads, "--people", 8000, around(), *how)
        assert output["corridors"] == 0 and {"option": "reversible", "value": "all"} in output["text_parts"]


def test_moving_a_corridors_own_post_is_refused(job, refused, fork):
    output = job("plan", fork, *PATIENT)
    edit(output.path, "update control_points set node_id = 'far' where node_id = 'near'")
    assert "directs" in refused("evaluate", output.path)
