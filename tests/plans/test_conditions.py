"""The conditions of a real evacuation on the sample town, through the program and its files."""
import json

import pytest
from osgeo import ogr
from plan_tables import rows

TYPICAL = [0, 4, 16, 34, 56, 76, 90, 97, 99, 100]  # Percent, by quarter hour.


def entries(path, road_ids):
    """The spans of minutes in which vehicles are on any of these roads."""
    times = {road: (ab, ba) for road, ab, ba in rows(path, "select road_id, time_ab_s, time_ba_s from roads")}
    query = "select road_ids, start_min, end_min from routes join departures using (route_id)"
    for legs, start, end in rows(path, query):
        minutes = 0
        for leg in map(int, legs.split()):
            drive = times[abs(leg)][leg < 0] / 60
            if abs(leg) in road_ids:
                yield start + minutes, end + minutes + drive
            minutes += drive


@pytest.fixture(scope="module")
def causeway(sample_data, tmp_path_factory):
    """Writes a closure of the causeway with these properties, and gives its path."""
    roads = ogr.Open(str(sample_data / "town" / "roads.shp"))
    layer = roads.GetLayer()
    layer.SetAttributeFilter("name like '%Causeway%'")
    line = max((feature.GetGeometryRef().Clone() for feature in layer), key=lambda shape: shape.Length())
    crs = {"type": "name", "properties": {"name": f"EPSG:{layer.GetSpatialRef().GetAuthorityCode(None)}"}}

    def write(geometry=json.loads(line.ExportToJson()), **properties):
        path = tmp_path_factory.mktemp("condition") / "condition.geojson"
        feature = {"type": "Feature", "properties": properties, "geometry": geometry}
        path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": [feature]}))
        return path

    write.middle = {"type": "Point", "coordinates": line.Centroid().GetPoint_2D()}
    return write


def test_nobody_leaves_before_the_curve_has_them_ready(best_case, town):
    summary = best_case(*town, "--departures", "typical")
    assert 135 < summary["bound_min"] <= summary["routes_min"]
    assert summary["routes_min"] <= 1.1 * summary["plan_min"]
    for quarter, percent in enumerate(TYPICAL):
        early = rows(best_case.path, f"""
            select from_node from routes join departures using (route_id) join nodes on node_id = from_node
            group by from_node
            having sum(vehicles * max(0, min(1, ({15 * quarter} - departures.start_min)
                   / (end_min - departures.start_min)))) > evacuees * {percent / 100} + 1e-6""")
        assert early == []


def test_no_route_uses_a_road_while_it_is_closed(best_case, town, causeway):
    summary = best_case(*town, "--closures", causeway(start_min=20, end_min=80))
    closed = {road for road, in rows(best_case.path, "select road_id from closures")}
    spans = list(entries(best_case.path, closed))
    assert all(end <= 20 + 1e-6 or start >= 80 - 1e-6 for start, end in spans)
    assert any(end <= 20 for _, end in spans) and any(start >= 80 for start, _ in spans)
    assert summary["stranded"] == summary["stranded_baseline"]


def test_a_flood_strands_islanders_and_the_plan_saves_some(best_case, run, town, causeway, tmp_path):
    summary = best_case(*town, "--closures", causeway(start_min=30))
    assert 0 < summary["stranded"] < 0.9 * summary["stranded_baseline"]
    in_zone = "select sum(length_m) / 1000 from roads where corridor > 0 and min(time_ab_s, time_ba_s) > 0"
    assert rows(best_case.path, in_zone)[0][0] < 20  # Every road that the bound uses would be 36.
    assert summary["evacuees"] + summary["stranded"] == pytest.approx(summary["people"] / 2.1)
    assert "cannot get out before their roads close" in summary["warnings"][0]
    mapped, = rows(best_case.path, "select sum(amount) from problems where kind = 'stranded'")[0]
    assert mapped == pytest.approx(summary["stranded"])
    closed = {road for road, in rows(best_case.path, "select road_id from closures")}
    assert max(end for _, end in entries(best_case.path, closed)) <= 30 + 1e-6

    again = json.loads(run("evaluate", best_case.path, "-o", tmp_path / "again.gpkg", "--json").stdout)
    for key in ("stranded", "stranded_baseline", "plan_min"):
        assert again[key] == pytest.approx(summary[key], rel=0.02), key


def test_responders_keep_a_way_in_at_a_stated_cost(best_case, town, causeway):
    free = best_case(*town)
    summary = best_case(*town, "--responders", causeway(causeway.middle))
    cost = max(0, summary["plan_min"] - free["plan_min"])
    assert summary["responders_min"] == pytest.approx(cost, abs=0.01)
    assert summary["bound_min"] == pytest.approx(free["bound_min"], rel=0.001)
    onward = {}
    for a, b, ab, ba in rows(best_case.path, "select from_node, to_node, new_cap_ab, new_cap_ba from roads"):
        onward.setdefault(a, []).extend([b] * (ab > 0))
        onward.setdefault(b, []).extend([a] * (ba > 0))
    reached = [node for node, in rows(best_case.path, "select node_id from nodes where outside")]
    for node in reached:
        reached.extend(onward.pop(node, []))
    assert rows(best_case.path, "select node_id from nodes where responder")[0][0] in reached
    assert rows(best_case.path, "select count(*) from responders")[0][0] > 0


@pytest.mark.parametrize("method", ["auto", "fhfe"])
def test_all_at_once_make_a_plan_that_checks(planned, check_plan, town, sample_data, causeway, method):
    summary = planned(
        *town, "--method", method, *(["--no-simulation"] if method == "fhfe" else []),
        "--departures", "typical", "--capacity-factor", 0.86, "--keep-lanes", 1,
        "--closures", causeway(factor=0.5, start_min=30, end_min=90),
        "--responders", causeway(causeway.middle), "--exits", sample_data / "town" / "shelters.geojson")
    check_plan(planned.path, summary)
    assert summary["bound_min"] <= summary["routes_min"] and summary["plan_min"] <= summary["baseline_min"]
    if method == "auto":
        for stage in ("baseline", "plan"):
            assert all(summary["simulated"][stage][run]["min_100"] >= summary["bound_min"]
                       for run in ("own", "directed"))


@pytest.mark.parametrize("case", ["liechtenstein", pytest.param("porto-alegre", marks=pytest.mark.slow)])
def test_routes_under_typical_departures_are_near_the_plans_time(best_case, check_plan, reference, case):
    summary = best_case(reference / "cases" / case, "--departures", "typical")
    check_plan(best_case.path, summary)
    assert summary["plan_min"] <= min(1.02 * summary["bound_min"], summary["routes_min"])
    assert summary["routes_min"] <= 1.1 * summary["plan_min"]


@pytest.mark.parametrize("holds", ["", "100"])
def test_the_summary_counts_who_gets_out_before_it_counts_minutes(planned, tmp_path, holds):
    # 600 vehicles pass B, and a causeway of 10 a minute each way that nobody may enter after minute 20.
    folder = tmp_path / "island"
    folder.mkdir()
    (folder / "config.csv").write_text("dataset_name,long_length,speed\nisland,meter,kph\n")
    (folder / "node.csv").write_text(
        f"node_id,x_coord,y_coord,evacuees,exit,holds\nA,0,0,600,0,\nB,9,0,0,{int(bool(holds))},{holds}\n"
        "C,5000,0,0,1,\n")
    (folder / "link.csv").write_text(
        "link_id,from_node_id,to_node_id,directed,length,lanes,capacity,travel_time_s,road_id\n"
        "1,A,B,true,9,1,60000,0,1\n2,B,C,true,5000,1,600,300,2\n3,C,B,true,5000,1,600,300,2\n")
    (folder / "road_closure.csv").write_text("road_id,factor,start_min,end_min\n2,0,25,\n")
    sheltered = int(holds or 0)

    summary = planned(folder)
    assert summary["stranded_baseline"] == pytest.approx(400 - sheltered, abs=8)
    assert summary["stranded"] == pytest.approx(200 - sheltered, abs=8)
    assert summary["stranded_by_plan"] == 0
    assert "cannot get out under the plan" in summary["text"].splitlines()[0]
    assert "Everyone out" not in summary["text"]
    for stage, stranded in (("baseline", 400), ("plan", 200)):
        for run in ("own", "directed"):
            assert summary["simulated"][stage][run]["stranded"] == pytest.approx(stranded - sheltered, abs=8)
    assert "cannot help" not in planned(folder, "--method", "none")["text"]
