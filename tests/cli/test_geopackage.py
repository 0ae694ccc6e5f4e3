"""Our GeoPackages are valid, and keep the coordinate system of the roads."""

import resource
import sqlite3
from contextlib import closing

import pytest
from osgeo import gdal, ogr
from osgeo_utils.samples import validate_gpkg
from tiny_files import around, system

UNNAMED = "+proj=tmerc +lat_0=1 +lon_0=3.3 +k=0.9999 +x_0=7 +ellps=GRS80 +units=m"


def validate(path):
    validate_gpkg.check(str(path))
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("pragma integrity_check").fetchall() == [("ok",)]
        assert database.execute("pragma foreign_key_check").fetchall() == []


def test_a_plan_is_valid_and_stays_so_when_gdal_adds_to_it(job, village):
    path = job("plan", village, "--people", 900, around()).path
    validate(path)
    file = ogr.Open(str(path), 1)
    roads = file.GetLayerByName("roads")
    assert roads.CreateField(ogr.FieldDefn("checked", ogr.OFTString)) == 0
    assert file.CopyLayer(roads, "copy").GetFeatureCount() == roads.GetFeatureCount() > 0
    file.ExecuteSQL("DELLAYER:nodes")
    file.ExecuteSQL("VACUUM")
    del roads, file
    picture = gdal.GetDriverByName("MEM").Create("", 4, 4)
    picture.SetGeoTransform((0, 1, 0, 4, 0, -1))
    picture.SetProjection("EPSG:4326")
    options = ["APPEND_SUBDATASET=YES", "RASTER_TABLE=picture"]
    assert gdal.GetDriverByName("GPKG").CreateCopy(str(path), picture, options=options)
    validate(path)


@pytest.mark.parametrize("text, epoch", [
    ("EPSG:4326", 0), ("EPSG:3735", 0), ("ESRI:102003", 0), ("OGC:CRS84", 0), (UNNAMED, 0),
    ("EPSG:4979", 0), ("EPSG:8857", 0), ("EPSG:7415", 0), ("EPSG:9000", 2021.5), ("EPSG:4326", 2021.5),
])
def test_the_roads_keep_their_coordinate_reference_system(convert, tmp_path, text, epoch):
    given = system(text)
    given.SetCoordinateEpoch(epoch)
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(tmp_path / "roads.gpkg"))
    layer = source.CreateLayer("roads", given, ogr.wkbLineString)
    feature = ogr.Feature(layer.GetLayerDefn())
    end = 1.01 if given.IsGeographic() else 900
    feature.SetGeometry(ogr.CreateGeometryFromWkt(f"LINESTRING (1 1, 1 {end})"))
    layer.CreateFeature(feature)
    del layer, source

    path = convert(tmp_path / "roads.gpkg").path
    files = [ogr.Open(str(name)) for name in (tmp_path / "roads.gpkg", path)]
    before, after = (file.GetLayerByName("roads").GetSpatialRef() for file in files)
    assert after.IsSame(before) and after.GetCoordinateEpoch() == epoch
    assert after.GetAuthorityCode(None) == before.GetAuthorityCode(None)
    validate(path)


def test_the_threads_change_nothing(job, sample_data):
    town = sample_data / "town"
    arguments = [town / "roads.shp", "--people", 900, "--zone", town / "zone.geojson", "--method", "none"]
    one, many = (job("plan", *arguments, "--threads", threads) for threads in (1, 4))
    assert one.rows("districts") and one.rows("one_way_out")
    for layer in one.rows("gpkg_contents"):
        assert one.rows(layer["table_name"]) == many.rows(layer["table_name"])


@pytest.mark.posix
def test_a_disk_that_fills_in_mid_write(run, sample_data, tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000))

    done = run("convert", sample_data / "town" / "roads.shp", "-o", tmp_path / "network.gpkg",
               status=1, preexec_fn=small_disk)
    assert "could not be written" in done.stderr and list(tmp_path.iterdir()) == []
