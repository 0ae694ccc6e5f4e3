"""The posts of a plan, and its export to SUMO, driven in the real simulator."""

import json
import os
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest
from plan_tables import edit, rows

SCRIPT = Path(__file__).resolve().parents[2] / "benchmarks" / "simulate.py"
RUNS = {"baseline": ("baseline", "own"), "baseline_directed": ("baseline", "directed"),
        "plan_own": ("plan", "own"), "plan": ("plan", "directed")}


@pytest.fixture(scope="module")
def exported(run, town, tmp_path_factory):
    """A folder with the town's plan, for half its vehicles, and its export; and the plan's summary."""
    folder = tmp_path_factory.mktemp("exported")
    done = run("plan", *town, "--people-per-vehicle", "4.2", "--follow", "100", "--informed", "0",
               "-o", folder / "plan.gpkg", "--json")
    run("export", folder / "plan.gpkg", "--to", "sumo", "-o", folder / "sumo")
    return folder, json.loads(done.stdout)


@pytest.mark.slow
def test_directions_and_reversals_halve_the_towns_time_in_sumo(program):
    done = subprocess.run([sys.executable, SCRIPT, "town"], env={**os.environ, "CONTRAFLOW": str(program)},
                          capture_output=True, encoding="utf-8", timeout=1500)
    assert done.returncode == 0, done.stderr
    near, gain, free = (line.split(": ")[1] for line in done.stdout.splitlines()[-3:])
    assert near == "4 of 4"
    assert float(gain.split()[0]) <= 0.5
    assert float(free.split()[0]) <= 1.1


@pytest.mark.parametrize("name", ["baseline", "plan"])
def test_sumo_gets_everyone_out_in_about_our_time(exported, tmp_path, name):
    folder, summary = exported
    subprocess.run(["sumo", "-c", folder / "sumo" / f"{name}.sumocfg", "--time-to-teleport", "-1",
                    "--end", "36000", "--tripinfo-output", tmp_path / "trips.xml"],
                   check=True, capture_output=True)
    trips = ElementTree.parse(tmp_path / "trips.xml").iter("tripinfo")
    minutes = sorted(float(trip.get("arrival")) / 60 for trip in trips)
    assert len(minutes) == pytest.approx(summary["evacuees"], abs=1)
    stage, drivers = RUNS[name]
    ours = summary["simulated"][stage][drivers]["min_90"]
    assert ours == pytest.approx(minutes[int(0.9 * len(minutes))], rel=0.25)


@pytest.mark.parametrize("name", RUNS)
def test_each_run_has_its_lanes_and_no_unregulated_junction(exported, name):
    folder, _ = exported
    network = ElementTree.parse(folder / "sumo" / f"{name}.net.xml").getroot()
    assert "unregulated" not in {node.get("type") for node in network.iter("junction")}
    lanes = "new_ln" if RUNS[name][0] == "plan" else "lanes"
    wanted = rows(folder / "plan.gpkg",
                  f"""select road_id, {lanes}_ab from roads where {lanes}_ab > 0
                      union select -road_id, {lanes}_ba from roads where {lanes}_ba > 0""")
    assert {int(edge.get("id")): len(edge.findall("lane")) for edge in network.iter("edge")
            if edge.get("function") is None} == dict(wanted)


def test_the_plan_loads_car_by_car(exported):
    subprocess.run(["sumo", "-c", exported[0] / "sumo" / "plan.sumocfg", "--mesosim", "false", "--end", "10"],
                   check=True, capture_output=True)


@pytest.mark.parametrize("name, posts", [("baseline", None), ("plan", "control_points"),
                                         ("baseline_directed", "baseline_control_points")])
def test_sumo_has_lights_only_near_our_signals_and_our_officers(exported, name, posts):
    folder, _ = exported
    plan = folder / "plan.gpkg"
    ours = {node for node, in rows(plan, "select node_id from nodes where control like '%signal'")}
    officers = {row[0] for row in (rows(plan, f"select node_id from {posts} where directs") if posts else [])}
    assert officers or not posts
    junctions = ElementTree.parse(folder / "sumo" / f"{name}.net.xml").iter("junction")
    lights = {int(node.get("id")) for node in junctions if node.get("type").startswith("traffic_light")}
    assert ours | officers <= lights
    # The nodes of one intersection are run together.
    near = ours | officers
    short = rows(plan, "select from_node, to_node from roads where length_m <= 40 or roundabout")
    for _ in range(6):
        near |= {node for ends in short if near & set(ends) for node in ends}
    assert lights <= near


def test_posts_tell_their_streams_and_hours(exported):
    folder, summary = exported
    posts = rows(folder / "plan.gpkg", "select reason, streams, vehicles, start_min, end_min "
                                       "from control_points order by rank")
    assert len(posts) == summary["officers"]
    assert sum("corridor" in post[0] for post in posts) >= summary["corridors"]
    busy = [post for post in posts if post[2] > 0]
    assert busy
    for _, streams, vehicles, start_min, end_min in busy:
        counts = [int(line.rsplit(": ", 1)[1].replace(",", "")) for line in streams.splitlines()]
        assert sum(counts) == pytest.approx(vehicles, abs=len(counts))
        assert 0 <= start_min < end_min <= summary["simulated"]["plan"]["directed"]["min_100"]


@pytest.mark.parametrize("setup_min, method, warned",
                         [(1, "fhfe", True), (0, "fhfe", False), (1, "none", False)])
def test_the_export_warns_that_sumo_has_no_setup_time(run, sample_data, tmp_path, setup_min, method, warned):
    run("plan", sample_data / "five-node", "--method", method, "--setup-min", setup_min, "--no-simulation",
        "-o", tmp_path / "plan.gpkg")
    done = run("export", tmp_path / "plan.gpkg", "--to", "sumo", "-o", tmp_path / "sumo", "--json")
    remarks = [(remark["level"], remark["code"]) for remark in json.loads(done.stdout)["remarks"]]
    assert (("warning", "setup_not_simulated") in remarks) == warned


def test_a_roads_name_stays_text_and_a_road_may_have_none(run, planned, sample_data, tmp_path):
    planned(sample_data / "five-node")
    edit(planned.path, """update roads set name = case road_id when 2 then '"/><é&' else '' end""")
    run("export", planned.path, "--to", "sumo", "-o", tmp_path / "sumo")
    network = ElementTree.parse(tmp_path / "sumo" / "plan.net.xml")
    assert {edge.get("name") for edge in network.iter("edge")} == {None, '"/><é&'}


def test_without_netconvert_the_export_says_what_to_install(run, planned, sample_data, tmp_path):
    planned(sample_data / "five-node")
    done = run("export", planned.path, "--to", "sumo", "-o", tmp_path / "sumo", status=2,
               env={**os.environ, "PATH": str(tmp_path), "WINEPATH": ""})
    assert "install the package sumo" in done.stderr
    assert not list(tmp_path.glob("sumo/*"))


@pytest.mark.parametrize("east, north", [((10.018, 60), (10, 60.009)), ((3291, 60), (10, 3341))])
def test_degrees_or_feet_of_no_named_system_become_metres(run, planned, tmp_path, east, north):
    folder = tmp_path / "net"
    folder.mkdir()
    (folder / "node.csv").write_text("node_id,x_coord,y_coord,evacuees,exit\no,10,60,10,0\n"
                                     "e,{},{},0,1\nn,{},{},0,1\n".format(*east, *north))
    (folder / "link.csv").write_text("link_id,from_node_id,to_node_id,length\n1,o,e,1000\n2,o,n,1000\n")
    planned(folder)
    run("export", planned.path, "--to", "sumo", "-o", tmp_path / "sumo")
    bounds = ElementTree.parse(tmp_path / "sumo" / "plan.net.xml").find("location").get("convBoundary")
    assert [float(number) for number in bounds.split(",")] == pytest.approx([0, 0, 1000, 1000], rel=0.01)
