import json
import shutil
from pathlib import Path

import pytest
from osgeo import ogr
from plan_tables import edit, rows


@pytest.fixture
def evaluated(run, tmp_path):
    def evaluate(path):
        done = run("evaluate", path, "-o", tmp_path / "again.gpkg", "--overwrite", "--json")
        return json.loads(done.stdout)

    return evaluate


@pytest.mark.parametrize("options, minutes", [
    (["--step", 60, "--method", "none"], 22),
    (["--step", 60, "--method", "fhfe", "--degree", 70], 11),
    (["--step", 60, "--method", "sa"], 11),
    (["--step", 60], 11),
    (["--method", "none"], 23)])
def test_the_five_node_example_has_the_papers_times(planned, sample_data, options, minutes):
    assert planned(sample_data / "five-node", *options)["plan_min"] == pytest.approx(minutes)


def test_turning_b_to_d_by_hand_takes_14_steps(planned, evaluated, sample_data):
    planned(sample_data / "five-node", "--step", 60, "--method", "fhfe", "--degree", 70)
    edit(planned.path, "update roads set direction = 'ab' where from_node = 'B' and to_node = 'D'")
    assert evaluated(planned.path)["plan_min"] == 14


def test_an_edit_that_strands_people_is_reported_as_that(planned, evaluated, sample_data):
    planned(sample_data / "five-node")
    edit(planned.path, "update roads set direction = 'ba' where from_node = 'A'")
    summary = evaluated(planned.path)
    assert (summary["stranded_by_plan"], summary["evacuees"]) == (40, 20)
    assert summary["text"].startswith("This plan strands 40 vehicles")


@pytest.fixture(scope="module")
def town_plan(run, town, tmp_path_factory):
    path = tmp_path_factory.mktemp("town") / "plan.gpkg"
    return path, json.loads(run("plan", *town, "--seed", 5, "--threads", 4, "-o", path, "--json").stdout)


def test_the_towns_layers_agree_with_its_summary(town_plan):
    path, summary = town_plan
    assert summary["plan_min"] < 0.8 * summary["baseline_min"]
    query = "select count(*), sum(length_m), min(lost_min) from corridors"
    count, metres, least_lost = rows(path, query)[0]
    assert (count, metres / 1000) == pytest.approx((summary["corridors"], summary["reversed_km"]))
    assert least_lost > 0
    assert rows(path, "select max(clear_min) from nodes") == [(pytest.approx(summary["routes_min"]),)]
    assert rows(path, "select max(baseline), max(plan) from curve")[0] == pytest.approx(
        (summary["evacuees"],) * 2)
    assert rows(path, "select distinct stage from bottlenecks") == [("before",), ("after",)]
    times = [row[0] for row in rows(path, "select plan_min from tradeoff order by reversed_km")]
    assert len(times) >= 5 and times == sorted(times, reverse=True)
    assert (times[0], times[-1]) == (summary["baseline_min"], pytest.approx(summary["plan_min"], rel=0.01))


def test_the_towns_districts_hold_every_vehicle_once(town_plan):
    path, summary = town_plan
    districts = dict(rows(path, "select district, vehicles from districts"))
    assert 1 < len(districts) <= 36
    assert sum(districts.values()) == pytest.approx(summary["evacuees"] + summary["stranded"])
    assert districts == pytest.approx(dict(rows(
        path, "select district, sum(evacuees + stranded) from nodes "
        "where evacuees + stranded > 0 group by 1")))
    file = ogr.Open(str(path))
    outlines = {row["district"]: row.geometry().Clone() for row in file.GetLayer("districts")}
    for home in file.ExecuteSQL("select * from nodes where evacuees + stranded > 0"):
        assert [key for key, outline in outlines.items()
                if outline.Contains(home.geometry())] == [home["district"]]


def test_the_towns_simulated_layers_agree_with_its_summary(town_plan):
    path, summary = town_plan
    run = summary["simulated"]["plan"]["directed"]
    assert rows(path, "select max(min_100) from districts union all select max(sim_min) from nodes") == [
        (pytest.approx(run["min_100"]),)] * 2
    assert rows(path, "select max(base_own), max(base_dir), max(plan_own), max(plan_dir) from curve") == [
        pytest.approx((summary["evacuees"],) * 4)]
    measures = rows(path, "select officers, barriers, min_90 from measures order by rank")
    assert [sum(row[i] for row in measures) for i in (0, 1)] == [summary["officers"], summary["barriers"]]
    assert measures[-1][2] == pytest.approx(run["min_90"])
    assert rows(path, "select count(*) from signs") == [(run["signs"],)]


def test_one_seed_gives_one_plan_and_schedule_on_any_number_of_threads(planned, town, town_plan):
    results = []
    for path, summary in (town_plan, (planned.path, planned(*town, "--seed", 5, "--threads", 1))):
        assert {"reading", "scenario", "corridors", "routes", "simulation",
                "writing"} <= set(summary["timings"])
        assert all(seconds >= 0 for seconds in summary["timings"].values())
        assert min(summary["work"][kind] for kind in ("searches", "pushes", "moves")) > 0
        results.append((summary | {"timings": None},
                        rows(path, "select direction, veh_ab, sim_veh from roads"),
                        rows(path, "select * from departures"),
                        rows(path, "select * from measures")))
    assert results[0] == results[1]


def test_a_larger_budget_is_never_slower(best_case, town):
    budgets = (0, 1, 3, 100)
    summaries = [best_case(*town, "--max-km", km) for km in budgets]
    assert all(summary["reversed_km"] <= km for summary, km in zip(summaries, budgets))
    times = [summary["plan_min"] for summary in summaries]
    assert times == sorted(times, reverse=True) and times[2] < times[0]


@pytest.mark.parametrize("saved", ["version-1.gpkg", "version-2.gpkg", "version-3.gpkg"])
def test_a_file_of_every_format_version_opens(run, evaluated, tmp_path, saved):
    copy = shutil.copy(Path(__file__).parent / "formats" / saved, tmp_path / "saved.gpkg")
    stored = json.loads(rows(copy, "select value from settings where key = 'summary'")[0][0])
    summary = evaluated(copy)
    for key in ("evacuees", "baseline_min", "plan_min", "bound_min", "reversed_km", "corridors"):
        assert summary[key] == pytest.approx(stored[key]), key
    run("report", copy, "-o", tmp_path / "report.html")


@pytest.mark.parametrize(
    "statement", ["update closures set factor = 0.123", "update departure_curve set minute = 2 * minute"]
)
def test_edited_conditions_are_not_reported_with_the_old_times(run, tmp_path, statement):
    copy = shutil.copy(Path(__file__).parent / "formats" / "version-1.gpkg", tmp_path / "saved.gpkg")
    edit(copy, statement)
    assert "was edited" in run("report", copy, "-o", tmp_path / "report.html", status=2).stderr


def test_the_export_of_an_edited_plan_warns_that_its_results_are_old(run, planned, sample_data, tmp_path):
    planned(sample_data / "five-node")
    command = ["export", planned.path, "--to", "geojson", "-o", tmp_path / "layers", "--overwrite"]
    assert "was edited" not in run(*command).stderr
    edit(planned.path, "update roads set direction = 'unchanged'")
    assert "was edited" in run(*command).stderr
