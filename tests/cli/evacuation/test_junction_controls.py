"""Signals and signs: how they are read, stored and corrected, and what they cost."""

import pytest
from pytest import approx
from tiny_files import around, edit, write_network, write_osm

SIGNAL = {"highway": "traffic_signals"}
STOP = {"highway": "stop"}


@pytest.fixture
def crossing(tmp_path, convert):
    """Gives the control of a crossing at (0, 0), and the signs on its approaches."""

    def read(node_tags, side="residential"):
        ways = [([(-500, 0), (0, 0), (500, 0)], {"highway": "primary", "name": "Main"}),
                ([(0, -500), (0, -200), (0, -40), (0, -15), (0, 0)], {"highway": side, "name": "South"}),
                ([(0, 0), (0, 15), (0, 500)], {"highway": side, "name": "North"})]
        output = convert(write_osm(tmp_path / "map.osm", ways, node_tags=node_tags))
        signs = {(row["name"], way): row[f"yield_{way}"] for row in output.rows("roads")
                 for way in ("ab", "ba")
                 if row[f"yield_{way}"]}
        return [row["control"] for row in output.rows("nodes") if row["control"]], signs

    return read


@pytest.mark.parametrize("node_tags, controls, signs", [
    ({}, [], {}),
    ({(0, 0): SIGNAL}, ["signal"], {}),
    ({(0, -15): SIGNAL}, ["signal"], {}),
    ({(0, -200): SIGNAL}, [], {}),
    ({(0, -15): SIGNAL | {"traffic_signals": "pedestrian_crossing"}}, [], {}),
    ({(0, 0): STOP}, ["all_way_stop"], {}),
    ({(0, 0): STOP | {"stop": "minor"}}, ["stop"], {}),
    ({(0, -15): STOP, (0, 15): {"highway": "give_way"}}, [],
     {("South", "ab"): "stop", ("North", "ba"): "give_way"}),
    ({(0, -200): STOP}, [], {}),
    ({(0, -15): STOP | {"direction": "forward"}}, [], {("South", "ab"): "stop"}),
    ({(0, 15): {"highway": "give_way", "direction": "backward"}}, [], {("North", "ba"): "give_way"}),
    ({(0, 15): {"highway": "give_way", "direction": "forward"}}, [], {}),
    ({(0, -200): STOP | {"direction": "backward"}}, [], {("South", "ba"): "stop"}),
    ({(0, -15): SIGNAL | {"traffic_signals:direction": "forward"}}, ["signal"], {}),
    ({(0, -15): SIGNAL | {"traffic_signals:direction": "backward"}}, [], {}),
    ({(0, 0): SIGNAL | {"traffic_signals": "emergency"}}, [], {}),
    ({(0, 0): SIGNAL | {"traffic_signals": "tram_priority"}}, [], {}),
    ({(0, -15): SIGNAL | {"traffic_signals": "ramp_meter"}}, [], {}),
    ({(0, -15): SIGNAL | {"crossing": "traffic_signals"}}, ["signal"], {}),
    ({(0, -40): SIGNAL | {"crossing": "traffic_signals"}}, [], {}),
    ({(0, -15): SIGNAL | {"crossing_ref": "puffin"}}, [], {}),
    ({(0, -15): {"highway": "mini_roundabout"}}, ["mini_roundabout"], {})])
def test_an_extract_gives_signals_and_signs(crossing, node_tags, controls, signs):
    assert crossing(node_tags) == (controls, signs)


def test_main_roads_that_cross_are_taken_to_have_a_signal_unless_a_sign_stands_there(crossing):
    assert crossing({}, side="secondary") == (["assumed_signal"], {})
    assert crossing({(0, -15): STOP}, side="secondary") == ([], {("South", "ab"): "stop"})


@pytest.fixture
def junction(tmp_path):
    """920 vehicles drive straight over a junction whose side road is empty, on roads for 1,840 an hour."""

    def write(control):
        nodes = {"home": (-1000, 0, 920), "x": (0, 0, 0), "side": (0, 1000, 0), "out": (1000, 0, "exit")}
        links = [("home", "x", 1840), ("side", "x", 1840), ("x", "out", 1840)]
        return write_network(tmp_path / "net", nodes, links, ctrl_type={"x": control})

    return write


def minutes(output):
    return output["simulated"]["baseline"]["own"]["min_100"]


# An all-way stop passes 920 an hour from one approach. A signal passes 1,900 an hour of green, and its two
# phases lose 5 s each in a cycle of 90.
@pytest.mark.parametrize("word, control, expected", [
    ("none", None, 32), ("4_stop", "all_way_stop", 62),
    ("Signal", "signal", 2 + 60 * 920 / (1900 * 40 / 90))])
def test_gmns_gives_the_control_and_only_the_simulation_pays_for_it(plan, junction, word, control, expected):
    output = plan(junction(word))
    assert output.rows("nodes", "node_id = 'x'")[0]["control"] == control
    assert minutes(output) == approx(expected, rel=0.01)
    assert output["baseline_min"] == approx(32, rel=0.002)


# The side roads of a signal take 10 s of its cycle, and the change of phases another 10.
@pytest.mark.parametrize("node_tags, vph", [
    ({}, 1500), ({(1000, 0): STOP}, 920), ({(1000, 0): STOP | {"stop": "minor"}}, 1500),
    ({(990, 0): STOP}, 900), ({(1010, 0): STOP}, 1500), ({(990, 0): SIGNAL}, 1900 * 70 / 90)])
def test_traffic_stops_although_the_side_roads_are_left_out(tmp_path, plan, job, run, node_tags, vph):
    ways = [([(0, 0), (990, 0), (1000, 0), (1010, 0), (9000, 0)], {"highway": "primary"}),
            ([(0, -300), (0, 0), (0, 300)], {"highway": "primary"}),
            ([(1000, -50), (1000, 0), (1000, 50)], {"highway": "service"})]
    path = write_osm(tmp_path / "map.osm", ways, node_tags=node_tags)
    output = plan(path, "--people", 6000, around(km=0.5), "--departures", "at-once", "--max-officers", 0)
    assert minutes(output) == approx(60 * 6000 / vph, rel=0.015)
    assert minutes(job("evaluate", output.path)) == approx(minutes(output))
    run("export", output.path, "--to", "sumo", "-o", tmp_path / "sumo")


def test_an_unknown_control_draws_a_warning(plan, junction):
    assert '"lights"' in plan(junction("lights")).remark("unknown_control")


def test_a_control_can_be_corrected_and_is_exported(plan, job, run, refused, junction, tmp_path):
    output = plan(junction("none"))
    edit(output.path, "update nodes set control = 'all_way_stop' where node_id = 'x'")
    edited = job("evaluate", output.path)
    assert minutes(edited) == approx(62, rel=0.01)
    run("export", edited.path, "--to", "gmns", "-o", tmp_path / "exported")
    assert minutes(plan(tmp_path / "exported")) == approx(62, rel=0.01)
    edit(output.path, "update nodes set control = 'lights' where node_id = 'x'")
    assert 'control "lights"' in refused("evaluate", output.path)
