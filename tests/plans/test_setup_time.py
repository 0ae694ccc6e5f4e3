import json

import pytest
from plan_tables import rows


@pytest.fixture
def bridge(tmp_path):
    """1,200 vehicles, and a road of one minute that takes 10 a minute each way."""
    (tmp_path / "node.csv").write_text("node_id,x_coord,y_coord,evacuees,exit\n1,0,0,1200,0\n2,1000,0,0,1\n")
    (tmp_path / "link.csv").write_text(
        "link_id,from_node_id,to_node_id,directed,length,lanes,capacity,travel_time_s\n"
        "1,1,2,true,1000,1,600,60\n2,2,1,true,1000,1,600,60\n")
    (tmp_path / "config.csv").write_text("long_length,speed\nmeter,kph\n")
    return tmp_path / "link.csv"


@pytest.mark.parametrize("setup, minutes", [(0, 61), (30, 76), (60, 91)])
def test_reversed_lanes_carry_nothing_until_they_are_set_up(run, planned, check_plan, bridge, setup, minutes):
    summary = planned(bridge, "--setup-min", setup)
    assert (summary["baseline_min"], summary["plan_min"]) == pytest.approx((121, minutes), rel=0.002)
    assert summary["plan_min"] <= summary["routes_min"] * 1.001 <= 1.02 * minutes
    check_plan(planned.path, summary)
    early = f"""select total(vehicles * (min(end_min, {setup}) - start_min) / (end_min - start_min))
                from departures where start_min < {setup}"""
    assert rows(planned.path, early)[0][0] <= 10 * setup + 0.01
    assert (f"open after {setup} min" in summary["text"]) == (setup > 0)
    again = json.loads(run("evaluate", planned.path, "-o", bridge.with_name("again.gpkg"), "--json").stdout)
    assert again["plan_min"] == pytest.approx(summary["plan_min"])


def test_nothing_is_reversed_that_would_open_too_late(planned, bridge):
    assert planned(bridge, "--setup-min", 130)["corridors"] == 0
