"""Bad input ends with status 2 and a sentence, and leaves the old output alone; `refused` checks all that."""

import os
import subprocess
import threading
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
from osgeo import gdal
from pytest import approx
from tiny_files import UTM, around, box, names, point, road, system, utm, write_osm, write_raster


@pytest.mark.parametrize("option", ["--population", "--zone", "--exits", "--profile"])
def test_a_missing_file(refused, village, option):
    rest = ([] if option == "--population" else ["--people", 5]) + ([] if option == "--zone" else [around()])
    assert "error: nowhere.gpkg: " in refused("plan", village, option, "nowhere.gpkg", *rest)


@pytest.mark.parametrize(
    "name", ["roads.osm", "roads.pbf", "roads.shp", "roads.gpkg", "roads.geojson", "roads.zip"]
)
@pytest.mark.parametrize(
    "content", [None, b"", b"<html>Not found</html>"], ids=["missing", "empty", "web page"]
)
def test_roads_that_are_none(refused, tmp_path, name, content):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    assert refused("convert", tmp_path / name).startswith(f"error: {tmp_path / name}: ")


@pytest.mark.parametrize(
    "name, part",
    [
        ("a.shp", "a.shp"),
        ("a.shp", "a.dbf"),
        ("a.shp", "a.shx"),
        ("a.gpkg", "a.gpkg"),
        ("a.geojson", "a.geojson"),
    ],
)
def test_a_cut_off_layer(layer, refused, tmp_path, name, part):
    path = layer([road((10 * i, 0), (10 * i + 10, 0)) for i in range(300)], name)
    os.truncate(tmp_path / part, (tmp_path / part).stat().st_size * 3 // 4)
    assert str(path) in refused("convert", path)


@pytest.mark.parametrize("name", ["a.gpkg", "a.sqlite", "a.fgb", "a.shp", "a.geojson", "a.gml"])
@pytest.mark.parametrize("lost", [10, 2000, 4096])
def test_a_layer_that_lacks_only_its_last_bytes(layer, refused, tmp_path, name, lost):
    whole = layer([road((10 * i, 0), (10 * i + 10, 0)) for i in range(300)])
    path = tmp_path / name
    gdal.VectorTranslate(str(path), str(whole))
    os.truncate(path, path.stat().st_size - lost)
    assert str(path) in refused("convert", path)


@pytest.mark.parametrize("text", ["[{}]", "[[{}]]", "{} = 1", "x = {{ {} = 1 }}"])
@pytest.mark.parametrize("part", ["a", '"a,="', "'#'", '"\\""'])
def test_a_toml_key_of_very_many_parts(run, refused, village, tmp_path, text, part):
    path = tmp_path / "deep.toml"
    path.write_text("\n" + text.format(".".join([part] * 50_000)))
    assert f"{path}, line 2" in refused("convert", village, "--profile", path)
    assert f"{path}, line 2" in run("study", path, "-o", tmp_path / "study", status=2).stderr


@pytest.mark.parametrize("part", [".shx", ".dbf"])
def test_a_shapefile_that_lacks_a_part(layer, refused, part):
    path = layer([road((0, 0), (10, 0))], "roads.shp")
    path.with_suffix(part).unlink()
    assert f"roads{part}" in refused("convert", path)


def test_a_cut_off_raster(refused, village, tmp_path):
    path = write_raster(tmp_path / "people.tif", [[1] * 100] * 100, 0, 500, 10)
    os.truncate(path, path.stat().st_size // 2)
    assert str(path) in refused("plan", village, "--population", path, around())


def test_no_roads_in_the_zone(refused, village, tmp_path):
    extract = write_osm(tmp_path / "map.osm", [([(0, 0), (900, 0)], {"highway": "primary"})])
    for roads, zone in (village, "--around=47,9,1"), (extract, "--around=47,9,1"), (village, around(0, 2000)):
        message = refused("plan", roads, "--people", 5, zone)
        assert names(message, roads, "longitude 9.0")


def test_no_exit(layer, refused, village):
    assert "--exits" in refused("plan", village, "--people", 5, around(km=9))
    assert names(refused("plan", village, "--people", 5), "--zone", "--around")
    far_off = layer([(point(0, 4000), {})])
    assert str(far_off) in refused("plan", village, "--people", 5, "--exits", far_off)
    inbound = layer([road((3000, 0), (0, 0), oneway="yes")])
    assert str(inbound) in refused("plan", inbound, "--people", 5, around())


def test_no_people(layer, refused, village):
    assert names(refused("plan", village, around()), "--population", "--people")
    for feature in (point(0, 0), {"pop": 0}), (box(5000, 0, 5100, 100), {"pop": 9}):
        people = layer([feature])
        assert str(people) in refused("plan", village, "--population", people, around())


@pytest.mark.parametrize("column", ["lanes", "capacity", "lane_cap"])
def test_a_negative_capacity(layer, refused, column):
    message = refused("convert", layer([road((0, 0), (9, 0), id=12, **{column: -2})]))
    assert names(message, f"column {column}", "road 12", -2)


def test_a_step_too_fine_for_memory(refused, village):
    assert "--step" in refused("plan", village, "--people", 100_000, around(), "--step", 0.001)


def test_a_mapping_for_roads_that_have_no_columns(refused, sample_data):
    assert "--field" in refused("convert", sample_data / "five-node", "--field", "lanes=x")


def virtual_layer(path, source, inner=""):
    layer = f'<OGRVRTLayer name="village"><SrcDataSource>{source}</SrcDataSource>{inner}</OGRVRTLayer>'
    path.write_text(f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>")
    return path


@pytest.mark.parametrize("count, limit", [(30_000_000, "20,000,000"), (200_000_000, "100,000,000")])
def test_a_layer_beyond_the_limits(refused, village, tmp_path, count, limit):
    path = virtual_layer(tmp_path / "huge.vrt", village, f"<FeatureCount>{count}</FeatureCount>")
    assert limit in refused("convert", path)


def test_a_continent_of_cells_costs_only_the_zone(layer, plan, refused, village, tmp_path):
    path = tmp_path / "continent.tif"
    side = 100_000
    file = gdal.GetDriverByName("GTiff").Create(
        str(path), side, side, 1, gdal.GDT_Byte, ["TILED=YES", "SPARSE_OK=YES"]
    )
    west, north = utm(-5 * side, 5 * side)
    file.SetGeoTransform((west, 10, 0, north, 0, -10))
    file.SetSpatialRef(system(UTM))
    file.GetRasterBand(1).WriteRaster(side // 2, side // 2, 2, 1, bytes([3, 4]))
    del file
    assert plan(village, "--population", path, around())["people"] == 7
    everyone = ["--exits", layer([(point(3000, 0), {})])]
    assert "5,000,000,000" in refused("plan", village, "--population", path, *everyone)


def test_a_large_layer_is_read_through_its_index(layer, plan, village, tmp_path):
    layer([road((90_000, 0), (91_000, 0))], "village.gpkg", name="far")
    subprocess.run(["ogr2ogr", "-append", "-nln", "village", village, village, "far"], check=True)
    path = virtual_layer(tmp_path / "large.vrt", village, "<FeatureCount>1000000</FeatureCount>")
    output = plan(path, "--people", 1200, around())
    assert output["baseline_min"] == approx(120.4, abs=0.01)
    assert output.remark("clipped")


@pytest.mark.parametrize("prefix", ["", "/vsicurl/"])
def test_nothing_is_downloaded(refused, tmp_path, prefix):
    requests = []

    class Handler(SimpleHTTPRequestHandler):
        def send_head(self):
            requests.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        source = f"{prefix}http://127.0.0.1:{server.server_port}/roads.geojson"
        refused("convert", virtual_layer(tmp_path / "remote.vrt", source))
        server.shutdown()
    assert requests == []
