"""The networks with known answers. benchmarks/run.py has the largest."""
import csv

import pytest


@pytest.fixture(scope="module")
def known(reference):
    with open(reference / "cases" / "expected.csv") as file:
        return {row["case"]: row for row in csv.DictReader(file)}


@pytest.mark.parametrize("case, routes_ratio", [
    ("liechtenstein", 1.05), ("baltimore", 1.05), ("porto-alegre", 1.05), ("chicago-sketch", 1.1),
    pytest.param("sydney", 1.1, marks=pytest.mark.slow)])
def test_plans_are_near_the_bound_and_their_routes_near_them(
        best_case, check_plan, reference, known, case, routes_ratio):
    summary = best_case(reference / "cases" / case)
    check_plan(best_case.path, summary)
    assert summary["baseline_min"] == pytest.approx(float(known[case]["baseline_min"]), rel=0.01)
    assert summary["bound_min"] == pytest.approx(float(known[case]["bound_min"]), rel=0.01)
    assert summary["plan_min"] <= 1.02 * float(known[case]["bound_min"])
    assert summary["plan_min"] <= summary["routes_min"] <= routes_ratio * summary["plan_min"]
    if case != "chicago-sketch":  # There the simple planner stops 3% short of the bound.
        simple = float(known[case]["simple_km"]) + float(known[case]["simple_corridors"])
        assert summary["reversed_km"] + summary["corridors"] <= 0.9 * simple


@pytest.mark.parametrize("method", ["fhfe", "sa", "none"])
def test_every_method_writes_a_plan_that_checks(best_case, check_plan, reference, method):
    summary = best_case(reference / "cases" / "liechtenstein", "--method", method)
    check_plan(best_case.path, summary)
    assert summary["bound_min"] < summary["plan_min"] <= summary["baseline_min"]
