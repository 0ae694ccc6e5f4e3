"""What every layer of a scenario may be: in metres without saying so, empty, or with columns of its own."""

import json

import pytest
from osgeo import ogr
from tiny_files import UTM, around, box, line, point, road

LAYERS = {
    "roads": [road((0, 0), (500, 0), (3000, 0)), road((500, 0), (500, 300))],
    "--zone": [(box(-100, -400, 900, 400), {})],
    "--population": [(box(-100, -400, 900, 400), {"pop": 900})],
    "--exits": [(point(2000, 0), {})],
    "--closures": [(line((700, -50), (700, 50)), {"factor": 0.5})],
    "--responders": [(point(100, 0), {})],
    "--crossovers": [(line((400, 0), (500, 100)), {})],
    "--hazard": [(box(-100, -400, 300, 400), {"arrival_min": 20})],
}


def bare_geojson(path, features):
    """It names no coordinate system."""
    shapes = [json.loads(ogr.CreateGeometryFromWkt(wkt).ExportToJson()) for wkt, _ in features]
    rows = [{"type": "Feature", "properties": row, "geometry": at} for (_, row), at in zip(features, shapes)]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": rows}))
    return path


@pytest.mark.parametrize("bare", LAYERS)
def test_the_crs_holds_for_a_geojson_in_metres(layer, plan, refused, tmp_path, bare):
    def arguments(files):
        return [files["roads"], *[word for pair in list(files.items())[1:] for word in pair]]

    proper = {name: layer(features) for name, features in LAYERS.items()}
    given = arguments(proper | {bare: bare_geojson(tmp_path / "bare.geojson", LAYERS[bare])})
    assert plan(*given, "--crs", UTM)["text"] == plan(*arguments(proper))["text"]
    message = refused("plan", *given)
    assert "bare.geojson" in message and "--crs" in message


@pytest.mark.parametrize("name", ["none.csv", "none.geojson", "none.gpkg"])
@pytest.mark.parametrize("option", list(LAYERS)[1:])
def test_a_layer_with_no_rows_is_never_silent(layer, plan, refused, village, tmp_path, option, name):
    empty = tmp_path / name
    if name == "none.csv":
        empty.write_text("name,WKT,pop,arrival_min\n")
    else:
        layer([], name)
    given = [village, option, empty]
    given += [] if option == "--zone" else [around()]
    given += [] if option == "--population" else ["--people", 100]
    if option in ("--closures", "--crossovers"):
        assert name in plan(*given).remark("no_rows")
    else:
        assert name in refused("plan", *given)


@pytest.mark.parametrize(
    "columns, closed",
    [({"status": "Reopened"}, 0), ({"active": 0}, 0), ({"active": 1}, 1), ({"status": "open"}, 1)]
)
def test_a_closure_that_is_lifted_closes_nothing(layer, plan, village, columns, closed):
    closures = layer([(line((100, -50), (100, 50)), columns)])
    output = plan(village, "--people", 100, around(), "--closures", closures)
    assert (output["stranded"] > 0, "closures_lifted" in output.warning_codes) == (closed, not closed)


def test_a_hazards_column_can_be_named(layer, plan, refused, village):
    fire = layer([(box(-100, -400, 900, 400), {"Fire ETA": 25})])
    given = village, "--people", 100, around(), "--hazard", fire
    assert "--hazard-field" in refused("plan", *given)
    assert plan(*given, "--hazard-field", "Fire ETA").places("nodes", "hazard_min")[0, 0] == 25
