"""What the zip holds, and the formats that its own GDAL reads."""

import json
import re
import subprocess
import tarfile
from pathlib import Path

import pytest
import xlwt
from osgeo import gdal, ogr, osr

gdal.UseExceptions()

ROOT = Path(__file__).resolve().parents[2]
WINDOWS_OWN = {"advapi32", "kernel32", "msvcrt", "ntdll", "ole32", "oleaut32", "psapi", "shell32", "user32",
               "ws2_32", "bcrypt"}


def test_it_needs_no_library_that_windows_lacks(plugin):
    def imports(name):
        listing = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", plugin / name], text=True)
        return set(re.findall(r"dll name: (\S+)\.dll", listing.lower())) - WINDOWS_OWN

    assert imports("contraflow.exe") == {"libgeos_c"}
    assert imports("libgeos_c.dll") == set()


def test_the_plugin_and_the_program_are_of_one_version(run, plugin):
    version = re.search(r"(?m)^version=(.*)", (plugin / "metadata.txt").read_text())[1]
    assert run("--version").stdout.startswith(f"contraflow {version} ")
    assert (plugin / "__init__.py").exists() and (plugin / "town/roads.shp").exists()


def test_every_library_has_its_licence(plugin):
    folder = plugin / "licences"
    packages = re.findall(r"(?m)^windows-(?:source|headers) (.*)", (ROOT / "packages.txt").read_text())
    assert "geos" in packages
    for package in packages:
        assert f"  {package} " in (folder / "README.txt").read_text()
        notice = (folder / f"{package}.txt").read_text()
        assert "Copyright" in notice or "public domain" in notice
        for text in re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", notice):
            assert (folder / f"common-licenses/{text}.txt").exists(), (package, text)


@pytest.mark.parametrize("library, source", [("geos", "./capi/geos_ts_c.cpp"), ("freexl", "src/freexl.c")])
def test_a_library_that_asks_for_it_has_its_source(plugin, library, source):
    with tarfile.open(plugin / f"licences/sources/{library}.tar.xz") as archive:
        assert source in archive.getnames()


@pytest.fixture
def names_read(run, tmp_path):
    def read(roads, *options):
        run("convert", roads, *options, "-o", tmp_path / "out.gpkg")
        file = ogr.Open(str(tmp_path / "out.gpkg"))
        return [road["name"] for road in file.GetLayer("roads")]

    return read


def write_road(path, driver, name, options=()):
    line = {"type": "LineString", "coordinates": [[9, 47], [9.01, 47]]}
    feature = {"type": "Feature", "geometry": line, "properties": {"name": name}}
    gdal.VectorTranslate(str(path), json.dumps(feature), format=driver, layerName="roads",
                         layerCreationOptions=list(options))
    return path


@pytest.mark.parametrize("ending, driver", [
    ("shp", "ESRI Shapefile"), ("gpkg", "GPKG"), ("geojson", "GeoJSON"), ("geojsonl", "GeoJSONSeq"),
    ("gdb", "OpenFileGDB"), ("fgb", "FlatGeobuf"), ("gml", "GML"), ("kml", "KML"), ("sqlite", "SQLite"),
    ("tab", "MapInfo File"), ("mif", "MapInfo File"),
])
def test_a_format_of_layers(names_read, tmp_path, ending, driver):
    assert names_read(write_road(tmp_path / f"roads.{ending}", driver, "High Street")) == ["High Street"]


@pytest.mark.parametrize("encoding, name", [("CP1251", "Улица"), ("ISO-8859-2", "Łódź"), ("CP932", "港通り")])
def test_a_shapefile_in_a_code_page(names_read, tmp_path, encoding, name):
    path = write_road(tmp_path / "roads.shp", "ESRI Shapefile", name, [f"ENCODING={encoding}"])
    assert name.encode(encoding) in path.with_suffix(".dbf").read_bytes()
    assert names_read(path) == [name]


@pytest.mark.parametrize("encoding, name", [("windows-1251", "Улица"), ("shift_jis", "港通り")])
def test_a_csv_file_in_a_code_page(names_read, tmp_path, encoding, name):
    path = tmp_path / "roads.csv"
    path.write_bytes(f'name,wkt\n{name},"SRID=4326;LINESTRING (9 47, 9.01 47)"\n'.encode(encoding))
    assert names_read(path, "--encoding", encoding) == [name]


def test_an_old_excel_workbook(names_read, tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("roads")
    for row, cells in enumerate([("name", "wkt"), ("Улица", "SRID=4326;LINESTRING (9 47, 9.01 47)")]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(tmp_path / "港.xls")
    assert names_read(tmp_path / "港.xls") == ["Улица"]


@pytest.mark.parametrize("ending, driver, options", [
    ("tif", "GTiff", ["COMPRESS=LZW"]), ("tif", "GTiff", ["COMPRESS=DEFLATE"]), ("asc", "AAIGrid", []),
    ("img", "HFA", []), ("bil", "EHdr", []), ("grd", "GS7BG", []), ("gpkg", "GPKG", []), ("vrt", "VRT", []),
])
def test_a_format_of_rasters(run, town, ending, driver, options):
    cells = gdal.GetDriverByName("GTiff").Create(str(town / "cells.tif"), 2, 5, 1, gdal.GDT_Int16)
    cells.SetGeoTransform([524000, 200, 0, 3654000, 0, -200])
    cells.SetProjection(osr.GetUserInputAsWKT("EPSG:32618"))
    cells.GetRasterBand(1).Fill(7)
    cells.FlushCache()
    gdal.Translate(str(town / f"people.{ending}"), cells, format=driver, creationOptions=options)
    done = run("plan", town / "roads.shp", "--population", town / f"people.{ending}", "--crs", "EPSG:32618",
               "--zone", town / "zone.geojson", "--method", "none", "--no-simulation",
               "-o", town / "out.gpkg", "--json")
    assert json.loads(done.stdout)["people"] == pytest.approx(70)
