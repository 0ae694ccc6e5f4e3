"""What we write can be corrected, read back and exported."""

import csv
import json
import os

import pytest
from osgeo import ogr
from pytest import approx
from tiny_files import ORIGIN, around, degrees, edit, line, point, road

TIMES = ("evacuees", "stranded", "baseline_min", "plan_min", "bound_min", "reversed_km")
AWKWARD_FILE = "Straße 'x' \"y\" 東: 1.geojson"
NAMES = [
    "Rue de l'Église",
    'The "Old" Road, 1,5',
    "東京通り",
    "<script>alert(1)</script>",
    "=1+cmd|x",
    "'; DROP TABLE roads; --",
]


@pytest.fixture
def named(layer, job):
    """The plan of a chain of roads with awkward names and columns, in a folder of an awkward name."""
    columns = {
        "highway": "primary",
        "Route No": "007",
        "width": 7.5,
        "length_m": "long",
        "geom": 4,
        "direction": "N",
    }
    roads = [road((150 * i, 0), (150 * i + 150, 0), name=name, **columns) for i, name in enumerate(NAMES)]
    # Windows allows no double quote or colon in a file's name.
    file = "Straße 'x' 東; 1.geojson" if "CONTRAFLOW_UNDER_WINE" in os.environ else AWKWARD_FILE
    path = layer(roads + [road((900, 0), (3000, 0), name="Out", **columns)], file)
    return job("plan", path, "--people", 4000, around(), "--departures", "at-once", "--setup-min", 0)


def test_a_converted_network_plans_as_its_source_does(convert, job, sample_data):
    town = sample_data / "town"
    scenario = ["--population", town / "census.gpkg", "--zone", town / "zone.geojson", "--method", "none",
                "--no-simulation"]
    network = convert(town / "roads.shp")
    assert "direction" not in network.rows("roads")[0]
    direct, again = job("plan", town / "roads.shp", *scenario), job("plan", network.path, *scenario)
    assert [again[key] for key in TIMES] == approx([direct[key] for key in TIMES], rel=1e-4)


@pytest.mark.parametrize(
    "change, minutes", [("lanes_ab = 2", 60.4), ("cap_ab = 300", 240.4), ("lanes_ab = 3, cap_ab = 900", 80.4)]
)
def test_corrected_lanes_and_capacities_count(convert, plan, village, change, minutes):
    network = convert(village).path
    edit(network, f"update roads set {change} where name = 'High Street'")
    output = plan(network, "--people", 1200, around())
    assert output["baseline_min"] == approx(minutes, rel=1e-3)
    assert output.problems("assumed_lanes") == []


def test_roads_can_be_deleted_and_drawn(convert, plan, village):
    network = convert(village).path
    edit(network, "delete from roads where name = 'High Street' and length_m > 1000")
    file = ogr.Open(str(network), 1)
    feature = ogr.Feature(file.GetLayer("roads").GetLayerDefn())
    feature.SetGeometry(ogr.CreateGeometryFromWkt(line((2, 150), (-3000, 150))))
    feature["class"] = "primary"
    file.GetLayer("roads").CreateFeature(feature)
    del file
    output = plan(network, "--people", 1200, around())
    assert output["stranded"] == 0
    assert [place for place, is_exit in output.places("nodes", "exit").items() if is_exit] == [(-3000, 150)]


def test_a_negative_correction_is_refused(convert, refused, village):
    network = convert(village).path
    edit(network, "update roads set cap_ab = -5 where road_id = 2")
    assert 'roads feature 2: cap_ab "-5" is negative' in refused("plan", network, "--people", 9, around())


def test_the_source_attributes_stay_with_the_roads(named, job):
    for output in named, job("evaluate", named.path):
        roads = output.rows("roads")
        assert [row["name"] for row in roads] == [row["src_name"] for row in roads] == NAMES + ["Out"] * 2
        columns = ("Route No", "width", "src_length_m", "src_geom", "src_direction")
        assert {tuple(row[name] for name in columns) for row in roads} == {("007", 7.5, "long", 4, "N")}


def test_evaluate_keeps_the_zone_and_the_problems(layer, plan, job, village):
    first = plan(village, "--population", layer([(point(-800, 0), {"pop": 400})]), around())
    second = job("evaluate", first.path)
    assert second.places("problems", "kind") == first.places("problems", "kind")
    assert len(second.problems("far_from_road")) == len(second.rows("zone")) == 1


def test_warnings_about_the_data_stay_until_the_data_is_replaced(layer, convert, plan, job):
    lane = road((800, 0), (800, 300), maxspeed="brisk")
    roads = layer([road((0, 0), (800, 0), (3000, 0)), lane, (None, {})])
    far = layer([(point(-800, 0), {"pop": 400})])
    network = convert(roads)
    of_roads = network.warning_codes
    assert {"no_geometry", "unreadable"} <= of_roads
    first = plan(network.path, "--population", far, around())
    assert of_roads | {"far_from_road"} <= first.warning_codes
    second = job("evaluate", job("evaluate", first.path).path)
    assert sorted(second["warnings"]) == sorted(first["warnings"])
    third = job("plan", second.path, "--method", "none")
    assert third.warning_codes == first.warning_codes and len(third.problems("far_from_road")) == 1
    assert plan(second.path, "--people", 400).warning_codes == first.warning_codes - {"far_from_road"}
    edit(second.path, "delete from remarks where code = 'no_geometry'")
    assert job("evaluate", second.path).warning_codes == first.warning_codes - {"no_geometry"}


def test_characters_that_garble_text_reach_no_output(run, layer, plan, tmp_path):
    name = "A\ufffe\u202e\x1b\x85\u2066\uffffב\u200f\u202f Road"
    roads = layer([road((0, 0), (800, 0), (3000, 0), name=name)])
    planned = plan(roads, "--people", 4000, around(), "--title", name)
    study = tmp_path / "study.toml"
    study.write_text(f"format = 1\nroads = '{roads.name}'\npeople = 40\naround = [{around()[9:]}]\n"
                     f"[[scenario]]\nname = {json.dumps(name.replace('A', 'A' + chr(0)))}\n")
    run("study", study, "-o", tmp_path / "study")
    run("report", planned.path, "-o", tmp_path / "report.html")
    for kind in ("gmns", "sumo"):
        run("export", planned.path, "--to", kind, "-o", tmp_path / kind)
    for file in ("study/study.csv", "study/study.html", "report.html", "gmns/link.csv", "sumo/plan.net.xml"):
        text = (tmp_path / file).read_text(encoding="utf-8")
        assert "Aב\u200f\u202f Road" in text, file
        assert not set(text) & set("\0\ufffe\u202e\x1b\x85\u2066\uffff"), file


def test_gmns_control_types_are_those_of_its_schema(run, convert, village, tmp_path):
    network = convert(village)
    words = ["free", "give_way", "stop", "all_way_stop", "signal", "mini_roundabout"]
    for number, word in enumerate(words, 1):
        edit(network.path, f"update nodes set control = '{word}' where fid = {number}")
    run("export", network.path, "--to", "gmns", "-o", tmp_path / "gmns")
    with open(tmp_path / "gmns" / "node.csv", encoding="utf-8", newline="") as file:
        written = {node["ctrl_type"] for node in csv.DictReader(file)}
    assert written - {""} == {"none", "yield", "stop", "4_stop", "signal"}


@pytest.mark.parametrize(
    "kind, suffix, first", [("shapefile", "shp", ORIGIN), ("geojson", "geojson", degrees(0, 0))]
)
def test_export_of_layers(run, named, tmp_path, kind, suffix, first):
    folder = tmp_path / "export"
    summary = json.loads(run("export", named.path, "--to", kind, "-o", folder, "--json").stdout)
    assert sorted(path.name for path in folder.iterdir()) == summary["files"]
    assert {f"nodes.{suffix}", f"problems.{suffix}", "routes.csv"} <= set(summary["files"])
    file = ogr.Open(str(folder / f"roads.{suffix}"))
    roads = list(file.GetLayer())
    assert roads[0].geometry().GetPoint_2D(0) == approx(first, abs=1e-6)
    for column in "name", "direction", "new_cap_ab", "Route No":
        assert [row[column] for row in roads] == [row[column] for row in named.rows("roads")]
    assert ("src_length_m" in "".join(summary["warnings"])) == (kind == "shapefile")


def test_an_exported_shapefile_is_a_road_layer_again(run, named, convert, tmp_path):
    run("export", named.path, "--to", "shapefile", "-o", tmp_path / "export")
    again = convert(tmp_path / "export" / "roads.shp")
    first, second = ([(row["cap_ab"], row["cap_ba"]) for row in one.rows("roads")] for one in (named, again))
    assert second == first


@pytest.mark.parametrize("case", ["town", "five-node"])
def test_gmns_reads_back_with_the_same_times(run, job, sample_data, tmp_path, case):
    source = sample_data / case
    town = [source / "roads.shp", "--population", source / "census.gpkg", "--zone", source / "zone.geojson"]
    first = job("plan", *(town if case == "town" else [source]), "--no-simulation")
    run("export", first.path, "--to", "gmns", "-o", tmp_path / "gmns")
    second = job("plan", tmp_path / "gmns", "--no-simulation")
    assert [second[key] for key in TIMES] == approx([first[key] for key in TIMES], rel=1e-6)
    for guess in ("ln_guessed", "sp_guessed"):
        assert len(second.rows("roads", guess)) == len(first.rows("roads", guess))


def test_gmns_holds_the_plan_and_keeps_text_as_text(run, named, plan, tmp_path):
    run("export", named.path, "--to", "gmns", "-o", tmp_path / "gmns")
    with open(tmp_path / "gmns" / "link.csv", encoding="utf-8", newline="") as file:
        links = list(csv.DictReader(file))
    assert "'=1+cmd|x" in [link["name"] for link in links]
    assert [(link["lanes"], link["new_lanes"]) for link in links if link["name"] == "Out"] == [
        ("1", "2"),
        ("1", "0"),
    ] * 2
    assert [row["name"] for row in plan(tmp_path / "gmns").rows("roads")] == NAMES + ["Out"] * 2


def test_gmns_holds_the_officers_and_diversions(run, job, sample_data, tmp_path):
    planned = job("plan", sample_data / "five-node", "--method", "none", "--no-simulation")
    road = planned.rows("roads")[1]
    file = ogr.Open(str(planned.path), update=True)
    file.ExecuteSQL(f"INSERT INTO barriers (kind, closes) VALUES ('divert', {-road['road_id']})")
    file.ExecuteSQL(f"INSERT INTO control_points (node_id) VALUES ('{road['from_node']}')")
    del file
    run("export", planned.path, "--to", "gmns", "-o", tmp_path / "gmns")

    def marked(table, column):
        with open(tmp_path / "gmns" / table, encoding="utf-8", newline="") as text:
            return [row for row in csv.DictReader(text) if row[column] != "0"]

    assert [row["node_id"] for row in marked("node.csv", "officer")] == [str(road["from_node"])]
    assert [(row["road_id"], row["from_node_id"]) for row in marked("link.csv", "diverted")] == [
        (str(road["road_id"]), str(road["to_node"]))
    ]


def test_export_replaces_only_its_own_files_and_only_if_asked(run, named, village, tmp_path):
    folder = tmp_path / "export"
    folder.mkdir()
    (folder / "notes.txt").write_text("mine")
    (folder / "node.csv").write_text("old")
    assert "--overwrite" in run("export", named.path, "--to", "gmns", "-o", folder, status=2).stderr
    assert len(list(folder.iterdir())) == 2
    run("export", named.path, "--to", "gmns", "-o", folder, "--overwrite")
    assert {path.name for path in folder.iterdir()} > {
        "config.csv",
        "link.csv",
        "node.csv",
        "notes.txt",
    }
    assert (folder / "notes.txt").read_text() == "mine" and (folder / "node.csv").read_text() != "old"
    assert (
        "must be one of: geojson, gmns, shapefile"
        in run("export", named.path, "--to", "kml", "-o", folder, status=2).stderr
    )
    assert "it is no plan" in run("export", village, "--to", "gmns", "-o", folder, status=2).stderr
