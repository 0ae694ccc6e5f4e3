"""Any input as a CSV file or a workbook, and files in archives."""

import csv
import io
import os
import zipfile

import pytest
from osgeo import ogr
from pytest import approx
from tiny_files import UTM, around, box, degrees, line, names, point, system, utm


def write_table(path, rows, sheet="data"):
    """A workbook gets a sheet of notes too, and every table a title."""
    rows = [["Our data"], *rows]
    if path.suffix in (".xlsx", ".ods"):
        book = ogr.GetDriverByName(path.suffix[1:].upper()).CreateDataSource(str(path))
        for name, cells in [("notes", [["Made", "today"]]), (sheet, rows)]:
            layer = book.CreateLayer(name)
            for i in range(max(map(len, cells))):
                layer.CreateField(ogr.FieldDefn(f"Field{i + 1}"))
            for row in cells:
                feature = ogr.Feature(layer.GetLayerDefn())
                for i, cell in enumerate(row):
                    feature.SetField(i, str(cell))
                layer.CreateFeature(feature)
        return path
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows(rows)
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("table.csv", text.getvalue())
            archive.writestr("table-Metadata.csv", "a,b\n")
    else:
        path.write_bytes(text.getvalue().encode("utf-16"))
    return path


@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".ods", ".zip"])
def test_every_input_as_a_table(tmp_path, layer, plan, ending):
    street = {"highway": "residential", "oneway": "no", "lanes": 2}
    inputs = {
        "roads": [(line((0, 0), (500, 0), (3000, 0)), street), (line((500, 0), (500, 300)), street)],
        "--zone": [(box(-100, -400, 900, 400), {"share": 50})],
        "--population": [(box(0, -100, 800, 300), {"pop": 1200})],
        "--exits": [(point(2000, 5), {"holds": 5000})],
        "--closures": [(box(1000, -50, 1100, 50), {"factor": 0.5})],
        "--responders": [(point(500, 300), {"name": "Clinic"})],
    }
    curve = [["minute", "percent"], [30, 100]]
    layers = ["--departures", write_table(tmp_path / "plain.csv", curve)]
    tables = ["--departures", write_table(tmp_path / f"curve{ending}", curve), "--crs", UTM]
    for option, features in inputs.items():
        rows = [["", *features[0][1], "outline"]]
        rows += [[i, *columns.values(), wkt] for i, (wkt, columns) in enumerate(features)]
        flag = [option] if option != "roads" else []
        layers += [*flag, layer(features)]
        tables += [*flag, write_table(tmp_path / f"{option.strip('-')}{ending}", rows)]
    expected, output = plan(*layers), plan(*tables)
    assert output["people"] == approx(600)
    assert output["baseline_min"] == approx(expected["baseline_min"])


@pytest.mark.parametrize(
    "x, y", [("POINT_X", "POINT_Y"), ("lon_dd", "lat_dd"), ("Longitud", "Latitud"), ("xcoord", "ycoord")]
)
def test_coordinates_by_their_names(tmp_path, plan, village, x, y):
    path = write_table(tmp_path / "people.csv", [[y, x, "pop"], [*degrees(200, 9)[::-1], 30]])
    assert plan(village, "--population", path, around())["people"] == 30


def test_the_user_names_the_columns(tmp_path, plan, village, refused):
    path = write_table(tmp_path / "people.csv", [["E", "N", "pop"], [*utm(200, 9), 30]])
    path.with_suffix(".prj").write_text(system(UTM).ExportToWkt())
    assert "--geometry-columns" in refused("plan", village, "--population", path, around())
    assert plan(village, "--population", path, around(), "--geometry-columns", "shape,e,n")["people"] == 30


@pytest.mark.parametrize("form", ["ewkt", "ewkb", "geojson"])
def test_shapes_that_name_their_system(tmp_path, plan, village, form):
    wkb = ogr.CreateGeometryFromWkt(point(200, 9)).ExportToWkb(ogr.wkbNDR).hex()
    cells = {
        "ewkt": "SRID=32632;" + point(200, 9),
        "ewkb": "0101000020" + (32632).to_bytes(4, "little").hex() + wkb[10:],
        "geojson": '{{"type": "Point", "coordinates": [{}, {}]}}'.format(*degrees(200, 9)),
    }
    path = write_table(tmp_path / "people.csv", [["pop", "where"], [30, cells[form]]])
    assert plan(village, "--population", path, around())["people"] == 30


def test_roads_by_the_coordinates_of_their_ends(tmp_path, convert):
    rows = [["to_lon", "to_lat", "from_lon", "from_lat", "oneway"], [*degrees(900, 0), *degrees(0, 0), "yes"]]
    (row,) = convert(write_table(tmp_path / "roads.csv", rows)).rows("roads")
    assert (row["length_m"], row["lanes_ba"]) == approx((900, 0), rel=1e-3)


def test_a_shape_that_is_cut_off_is_refused(tmp_path, village, refused):
    rows = [["pop", "WKT"], [5, box(0, 0, 9, 9)], [30, box(0, 0, 9, 9)[:-9]]]
    path = write_table(tmp_path / "people.xlsx", rows)
    message = refused("plan", village, "--population", path, around(), "--crs", UTM)
    assert names(message, "sheet data, row 4", "WKT")


def test_json_with_nan_is_refused(tmp_path, village, refused):
    (tmp_path / "people.json").write_text('[{"lon": 9, "lat": 47, "pop": NaN}]')
    message = refused("plan", village, "--population", tmp_path / "people.json", around())
    assert names(message, "people.json", "NaN")


def test_names_in_an_archive(tmp_path, layer, convert, refused):
    layer([(line((0, 0), (500, 0)), {})], "city.gpkg", name="streets")
    layer([(line((0, 0), (900, 0)), {})], "city.gpkg", name="rivers")
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.write(tmp_path / "city.gpkg", "city.gpkg")
    assert "all.zip:city:streets" in refused("convert", tmp_path / "all.zip:city")
    for name in ("all.zip:city:streets", "all.zip:streets"):
        assert convert(tmp_path / name)["road_km"] == approx(0.5, rel=1e-3)


def test_a_zipped_shapefile_among_others_needs_its_columns(tmp_path, layer, refused):
    layer([(line((0, 0), (500, 0)), {"oneway": "yes"})], "roads.shp")
    layer([(point(0, 0), {})], "schools.shp")
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for part in [*tmp_path.glob("roads.[sp]*"), *tmp_path.glob("schools.*")]:
            archive.write(part, "data/" + part.name)
    for name in ("all.zip", "all.zip:roads"):
        assert "roads.dbf" in refused("convert", tmp_path / name)


@pytest.mark.posix
def test_a_missing_database_of_systems_is_named(tmp_path, run, village):
    environment = {**os.environ, "PROJ_DATA": str(tmp_path), "PROJ_LIB": str(tmp_path)}
    done = run("convert", village, "-o", tmp_path / "out.gpkg", status=1, env=environment)
    assert names(done.stderr, "proj.db", "PROJ_DATA")
