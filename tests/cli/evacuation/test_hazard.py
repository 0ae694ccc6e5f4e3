"""When the danger arrives: who is caught, by how much, and in which queue. All are worked by hand."""

import re

import pytest
from pytest import approx
from tiny_files import box, edit, line, point, write_network, write_raster

TOWN = box(-100, -100, 2100, 100)
FARM = box(-100, 1900, 1100, 2100)
NEVER = -9999


@pytest.fixture
def valley(tmp_path):
    """The town's 600 vehicles get out at 10 a minute from minute 2 to 62, and the farm's 100 from 1 to 11.

    Each road has room for 133, so the town's queue backs up from the narrow road onto the wide one.
    """
    nodes = {"town": (0, 0, 600), "bend": (1000, 0, 0), "pass": (2000, 0, "exit"),
             "farm": (0, 2000, 100), "ford": (1000, 2000, "exit")}
    links = [("town", "bend", 1800), ("bend", "pass", 600), ("farm", "ford", 600)]
    return write_network(tmp_path / "valley", nodes, links)


@pytest.fixture(params=["polygons", "raster"])
def hazard(request, layer, tmp_path):
    """Reaches the town's roads and the farm's at these minutes."""

    def write(town, farm):
        if request.param == "raster":
            rows = [[minute] * 3 for minute in (farm, NEVER, town)]
            return write_raster(tmp_path / "fire.tif", rows, -500, 2500, 1000, nodata=NEVER)
        return layer([(area, {"arrival_min": minute}) for area, minute in ((TOWN, town), (FARM, farm))
                      if minute != NEVER])

    return write


def districts(output, column):
    return {row["vehicles"]: row[column] for row in output.rows("districts")}


def test_those_who_are_not_out_in_time_are_caught(plan, valley, hazard):
    output = plan(valley, "--hazard", hazard(town=30, farm=20))
    assert output.runs("caught") == approx([320] * 4, abs=2)
    assert districts(output, "caught") == approx({600: 320, 100: 0}, abs=2)
    assert districts(output, "margin_min") == approx({600: -32, 100: 9}, abs=0.2)
    assert output.runs("latest_order_min") == approx([-32] * 4, abs=0.2)
    assert re.search(r"\b3[23] min", output["text"].splitlines()[0])


def test_the_order_can_wait_for_the_least_margin(plan, valley, hazard):
    output = plan(valley, "--hazard", hazard(town=100, farm=20.5))
    assert output.runs("caught") == [0] * 4
    assert output.runs("latest_order_min") == approx([9.5] * 4, abs=0.2)
    assert re.search(r"\b9 min", output["text"].splitlines()[0])


def test_a_district_that_it_never_reaches_has_no_margin(plan, valley, hazard):
    output = plan(valley, "--hazard", hazard(town=100, farm=NEVER))
    assert districts(output, "margin_min") == {600: approx(38, abs=0.2), 100: None}


def test_the_queues_that_it_finds_are_listed_and_it_closes_no_road(plan, valley, hazard):
    output = plan(valley, "--hazard", hazard(town=30, farm=20))
    found = {row["name"]: row["at_hazard"]
             for row in output.rows("queues", "stage = 'after' and at_hazard > 0")}
    assert found == approx({"town-bend": 133, "bend-pass": 133}, abs=2)
    assert output.runs("min_100") == approx([62] * 4, abs=0.2) and output.runs("stranded") == [0] * 4


def test_those_who_have_passed_it_are_safe_and_the_earliest_polygon_counts(plan, valley, layer):
    fire = layer([(box(400, -100, 600, 100), {"arrival_min": minute}) for minute in (50, 30, 40)])
    # By minute 30, 280 are out and 133 are on the narrow road.
    assert plan(valley, "--hazard", fire).runs("caught") == approx([187] * 4, abs=2)


@pytest.mark.parametrize("closes, latest", [(200, 38), (70, 8), (40, 0)])
def test_the_order_cannot_wait_until_a_road_has_closed(plan, valley, layer, closes, latest):
    flood = layer([(line((1500, -50), (1500, 50)), {"start_min": closes})])
    output = plan(valley, "--hazard", layer([(TOWN, {"arrival_min": 100})]), "--closures", flood)
    assert output.runs("latest_order_min") == approx([latest] * 4, abs=0.2)


def test_those_with_no_way_out_are_caught(plan, valley, layer):
    flood = layer([(line((500, 1950), (500, 2050)), {"factor": 0})])
    output = plan(valley, "--hazard", layer([(FARM, {"arrival_min": 500})]), "--closures", flood)
    assert output.runs("caught") == [100] * 4 and districts(output, "caught") == {600: 0, 100: 100}


def test_evaluate_keeps_it_and_obeys_an_edit(plan, job, valley, layer):
    output = plan(valley, "--hazard", layer([(TOWN, {"arrival_min": 30})]))
    assert job("evaluate", output.path)["simulated"] == output["simulated"]
    edit(output.path, "update roads set hazard_min = 6 where name = 'farm-ford'")
    assert job("evaluate", output.path).runs("caught") == approx([320 + 50] * 4, abs=3)


def test_planning_a_plan_again_keeps_it(plan, valley, layer):
    output = plan(valley, "--hazard", layer([(TOWN, {"arrival_min": 30})]))
    assert plan(output.path).runs("caught") == approx([320] * 4, abs=3)
    assert "hazard_unused" in plan(output.path, "--no-simulation").warning_codes


def test_without_a_hazard_nobody_is_said_to_be_safe(plan, valley):
    output = plan(valley)
    assert "caught" not in output["simulated"]["plan"]["directed"] and "hazard" not in output["text"]
    assert districts(output, "caught") == districts(output, "margin_min") == {600: None, 100: None}


@pytest.mark.parametrize("area, minute, doubt", [(box(5000, 5000, 6000, 6000), 30, "hazard_elsewhere"),
                                                 (TOWN, 7200, "hazard_units")])
def test_a_doubtful_hazard_draws_a_warning(plan, valley, layer, area, minute, doubt):
    assert doubt in plan(valley, "--hazard", layer([(area, {"arrival_min": minute})])).warning_codes


def test_a_raster_whose_zeros_may_mean_never_draws_a_warning(plan, valley, tmp_path):
    fire = write_raster(tmp_path / "fire.tif", [[0] * 3, [0] * 3, [90] * 3], -500, 2500, 1000)
    assert "hazard_at_once" in plan(valley, "--hazard", fire).warning_codes


@pytest.mark.parametrize("features, cause", [
    ([(TOWN, {"minute": 30})], "arrival_min"),
    ([(TOWN, {"arrival_min": 30}), (FARM, {"arrival_min": None})], "feature 2: arrival_min"),
    ([(TOWN, {"arrival_min": "08:30"})], "08:30"),
    ([(point(0, 0), {"arrival_min": 30})], "polygons")])
def test_a_bad_hazard_is_refused(refused, valley, layer, features, cause):
    message = refused("plan", valley, "--hazard", layer(features, "fire.gpkg"))
    assert "fire.gpkg" in message and cause in message


@pytest.mark.parametrize("option", [["--no-simulation"], ["--step", 60]])
def test_it_needs_the_simulation(refused, valley, layer, option):
    fire = layer([(TOWN, {"arrival_min": 30})])
    assert option[0] in refused("plan", valley, "--hazard", fire, *option)
