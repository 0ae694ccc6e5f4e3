"""The two-by-two answer and the options that shape it, on a network that can be worked by hand."""

import csv
import math
import re
from collections import defaultdict

import pytest
from osgeo import ogr
from pytest import approx
from tiny_files import edit, point, write_network

OBEDIENT = ("--follow", 100, "--informed", 0)

# The minutes until all are out, in the order of Output.runs(). By their own way all take the near road, at
# 10 a minute, or 20 once it is reversed. Directions add the far road, which takes 10 a minute from minute 2.
BY_HAND = [1 + 1200 / 10, (1200 + 10 + 20) / 20, 1 + 1200 / 20, (1200 + 20 + 20) / 30]


@pytest.fixture
def fork(tmp_path):
    nodes = {"home": (0, 0, 1200), "near": (1000, 0, "exit"), "bend": (-1000, 0, 0),
             "far": (-2000, 0, "exit")}
    links = [("home", "near", 600), ("near", "home", 600), ("home", "bend", 600), ("bend", "far", 600)]
    return write_network(tmp_path / "fork", nodes, links)


def test_the_answer_has_four_runs_and_the_best_case_is_their_floor(job, fork):
    output = job("plan", fork, *OBEDIENT)
    assert output.runs("min_100") == approx(BY_HAND, rel=0.02)
    assert output.runs("min_90") == approx([109, 55.5, 55, 37.3], rel=0.02)
    assert (output["baseline_min"], output["plan_min"]) == approx((BY_HAND[1], BY_HAND[3]), rel=0.002)
    all_informed, none_informed = output["simulated"]["baseline"]["own"]["range_90"]
    assert output["baseline_90_min"] - 0.1 <= all_informed < 70 and none_informed == approx(109, rel=0.01)
    assert "until 90% are out from 109 min to" in output["text"].splitlines()[0]


def test_a_fork_divides_by_what_its_branches_carry_and_is_a_post(job, fork):
    output = job("plan", fork, *OBEDIENT)
    for layer, shares in (("baseline_directions", [1 / 2, 1 / 2]), ("directions", [1 / 3, 2 / 3])):
        found = sorted(row["share"] for row in output.rows(layer, "node_id = 'home'"))
        assert found == approx(shares, abs=0.03)
    assert [(row["node_id"], row["fork"]) for row in output.rows("signs")] == [("home", 1)]
    assert [row["node_id"] for row in output.rows("baseline_control_points")] == ["home"]


def test_the_percentages_on_a_sign_add_up_to_100(job, tmp_path):
    exits = {f"exit{i}": (1000 * math.cos(i), 1000 * math.sin(i), "exit") for i in range(6)}
    links = [("home", name, 600) for name in exits]
    network = write_network(tmp_path / "sixths", {"home": (0, 0, 3600), **exits}, links)
    output = job("plan", network, *OBEDIENT)
    exact = sorted(100 * row["share"] for row in output.rows("directions"))
    assert sum(map(round, exact)) != 100, "these shares would add up however they were rounded"
    (sign,) = output.rows("signs")
    shown = sorted(map(int, re.findall(r"(\d+)% take", sign["message"])))
    assert sum(shown) == 100 and shown == approx(exact, abs=1)


def test_long_times_stay_apart_in_the_summary(job, tmp_path):
    nodes = {"home": (0, 0, 12000), "out": (1000, 0, "exit")}
    output = job("plan", write_network(tmp_path / "slow", nodes, [("home", "out", 60)]))
    (line,) = [line for line in output["text"].splitlines() if line.startswith("  Unchanged")]
    assert re.fullmatch(r"  Unchanged +(\d{5} \(\d{5}\) +){3}\d{5} to \d{5}", line)


def test_with_no_forks_everyone_is_sent_one_way(job, fork):
    output = job("plan", fork, *OBEDIENT, "--max-forks", 0)
    assert output.runs("min_100") == approx([121, 121, 61, 61], rel=0.01)
    assert {row["share"] for layer in ("directions", "baseline_directions")
            for row in output.rows(layer)} == {1}
    assert job("evaluate", output.path)["simulated"] == output["simulated"]


def test_directions_that_nobody_follows_save_nothing(job, fork):
    output = job("plan", fork, "--follow", 0, "--informed", 0)
    assert output.runs("min_100") == approx([121, 121, 61, 61], rel=0.01)


def test_evaluate_drives_the_edited_plan_with_the_same_drivers(plan, job, fork):
    output = plan(fork, *OBEDIENT)
    assert output.runs("min_100") == approx(BY_HAND[:2] * 2, rel=0.02)
    edit(output.path, "update roads set direction = 'ab' where name = 'home-near'")
    assert job("evaluate", output.path).runs("min_100") == approx(BY_HAND, rel=0.02)


def test_a_study_has_the_four_runs_of_each_scenario(run, fork, tmp_path):
    (tmp_path / "study.toml").write_text(
        'format = 1\nroads = "fork"\nfollow = 100\ninformed = 0\n[[scenario]]\nname = "a"\n'
        '[[scenario]]\nname = "b"\nmax-forks = 0\n[[scenario]]\nname = "c"\nno-simulation = true\n')
    run("study", tmp_path / "study.toml", "-o", tmp_path / "out")
    with open(tmp_path / "out" / "study.csv", encoding="utf-8-sig") as file:
        a, b, c = ([row[f"{stage}_{drivers}_100"] for stage in ("baseline", "plan")
                    for drivers in ("own", "directed")] for row in csv.DictReader(file))
    assert list(map(float, a)) == approx(BY_HAND, rel=0.02)
    assert list(map(float, b)) == approx([121, 121, 61, 61], rel=0.01)
    assert c == [""] * 4


def test_without_the_simulation_the_best_case_is_the_same_and_says_what_it_is(job, fork):
    whole, bare = job("plan", fork), job("plan", fork, "--no-simulation")
    for key in ("baseline_min", "plan_min", "bound_min", "routes_min", "plan_90_min", "reversed_km"):
        assert bare[key] == whole[key]
    for output in (bare, job("evaluate", bare.path), job("plan", fork, "--step", 60)):
        assert output["simulated"] is None and "These are best cases" in output["text"]
        assert [output.rows(layer) for layer in ("directions", "districts", "queues", "signs")] == [[]] * 4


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


@pytest.mark.parametrize("option, value", [("--follow", 101), ("--informed", -1), ("--max-forks", -1)])
def test_a_figure_out_of_range_is_refused(refused, fork, option, value):
    assert option in refused("plan", fork, f"{option}={value}")


def test_districts_hold_every_vehicle_once_and_the_stranded_apart(plan, tmp_path):
    nodes = {"west": (-2000, 0, "exit"), "a": (-1000, 0, 100.5), "b": (-1000, 1000, 50), "c": (1000, 0, 200),
             "east": (2000, 0, "exit"), "island": (0, 3000, 7), "pier": (1000, 3000, 0)}
    links = [("a", "west", 600), ("b", "a", 600), ("c", "east", 600), ("a", "c", 600),
             ("island", "pier", 600)]
    output = plan(write_network(tmp_path / "net", nodes, links), *OBEDIENT)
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
