"""The program must get what QGIS shows, whatever lies in the file."""

import json
from pathlib import PureWindowsPath

import pytest
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsRasterLayer,
    QgsRasterRange,
    QgsVectorLayerJoinInfo,
)


def people_in(features):
    return sum(feature["population"] for feature in features)


def test_plain_layers_give_the_command_lines_answer(process, inputs, town, run, log):
    results = process("plan", {**inputs, "METHOD": 0, "REPORT": str(town / "zpráva.html")})
    expected = json.loads(
        run(
            "plan",
            town / "roads.shp",
            "--population",
            town / "census.gpkg",
            "--zone",
            town / "zone.geojson",
            "-o",
            town / "direct.gpkg",
            "--no-simulation",
            "--json",
        ).stdout
    )
    for key in ("baseline_min", "plan_min", "reversed_km", "stranded"):
        assert results[key.upper()] == expected[key]
    assert "Tern Causeway" in (town / "zpráva.html").read_text()
    assert str(town / "roads.shp") in log.command
    assert any(0 < percent < 100 for percent in log.percents)


def test_only_selected_features_count(process, inputs, summary_of):
    census = inputs["POPULATION"]
    census.selectByExpression("population > 100")
    selected = QgsProcessingFeatureSourceDefinition(census.id(), True)
    people = summary_of(process("plan", {**inputs, "POPULATION": selected}))["people"]
    assert people == pytest.approx(people_in(census.selectedFeatures()))
    assert people < people_in(census.getFeatures())


def test_a_filter_counts(process, inputs, summary_of):
    inputs["POPULATION"].setSubsetString("population < 40")
    people = summary_of(process("plan", inputs))["people"]
    assert people == pytest.approx(people_in(inputs["POPULATION"].getFeatures()))


def test_a_copied_layer_keeps_its_feature_ids(process, inputs, add_layer):
    inputs["ROADS"].setSubsetString("highway <> 'tertiary'")
    names = {str(road.id()): road["name"] for road in inputs["ROADS"].getFeatures()}
    network = add_layer(f"{process('convert', inputs)['OUTPUT']}|layername=roads")
    found = {road["source_id"]: road["name"] for road in network.getFeatures()}
    assert "0" in found and found.items() <= names.items()


@pytest.mark.parametrize("name", ["", " ", "..."])
def test_a_layer_needs_no_name(process, inputs, add_layer, name):
    inputs["ROADS"].setSubsetString("highway <> 'tertiary'")
    inputs["ROADS"].setName(name)
    assert add_layer(f"{process('convert', inputs)['OUTPUT']}|layername=roads").featureCount() > 100


def test_a_plan_on_a_windows_share_has_no_host_in_its_uri(process, village):
    from contraflow import layers, saved_files

    assert layers.sqlite_uri(PureWindowsPath(r"\\host\gis\a #1.gpkg")) == "file:////host/gis/a%20%231.gpkg"
    assert layers.sqlite_uri(PureWindowsPath(r"Z:\gis\é?.gpkg")) == "file:///Z:/gis/%C3%A9%3F.gpkg"
    # A path that starts with two slashes gives SQLite the same form here.
    assert saved_files.is_ours("/" + process("plan", village)["OUTPUT"])


def test_a_path_means_the_open_layer_with_its_edits(process, inputs):
    """The dialog names a layer by its path."""
    roads = inputs["ROADS"]
    roads.startEditing()
    roads.deleteFeatures([road.id() for road in roads.getFeatures("name = 'Tern Causeway'")])
    assert process("plan", {**inputs, "ROADS": roads.source()})["STRANDED"] > 1000


def test_unsaved_edits_count_and_an_invalid_polygon_keeps_its_people(process, inputs, summary_of):
    census = inputs["POPULATION"]
    before = people_in(census.getFeatures())
    census.startEditing()
    bow_tie = QgsFeature(census.fields())
    bow_tie.setGeometry(
        QgsGeometry.fromWkt(
            "POLYGON((524000 3653500, 524400 3653900, 524400 3653500, 524000 3653900, 524000 3653500))"
        )
    )
    bow_tie["population"] = 1000
    census.addFeature(bow_tie)
    assert summary_of(process("plan", inputs))["people"] == pytest.approx(before + 1000)


def test_a_joined_table_gives_the_population(process, inputs, town, add_layer, summary_of):
    census = inputs["POPULATION"]
    (town / "night.csv").write_text(
        "block,n\n" + "".join(f"{each['block']},7\n" for each in census.getFeatures())
    )
    join = QgsVectorLayerJoinInfo()
    join.setJoinLayer(add_layer(town / "night.csv"))
    join.setJoinFieldName("block")
    join.setTargetFieldName("block")
    census.addJoin(join)
    people = summary_of(process("plan", {**inputs, "POPULATION_FIELD": "night_n"}))["people"]
    assert people == pytest.approx(7 * census.featureCount())


def test_a_coordinate_system_set_in_qgis_counts(process, inputs, town, add_layer):
    expected = process("plan", inputs)["BASELINE_MIN"]
    gdal.VectorTranslate(str(town / "wrong.shp"), str(town / "roads.shp"), options="-a_srs EPSG:32617")
    roads = add_layer(town / "wrong.shp")
    roads.setCrs(QgsCoordinateReferenceSystem("EPSG:32618"))
    assert process("plan", {**inputs, "ROADS": roads})["BASELINE_MIN"] == pytest.approx(expected)


@pytest.mark.parametrize("name", ["POPULATION", "POPULATION_RASTER"])
def test_a_raster_gives_the_population(process, inputs, raster, summary_of, name):
    results = process("plan", {**inputs, "POPULATION": None, "POPULATION_FIELD": None, name: raster})
    assert summary_of(results)["people"] == pytest.approx(545)


def test_nodata_set_in_qgis_is_not_people(process, inputs, raster, summary_of):
    layer = QgsRasterLayer(raster, "people")
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(99, 99)])
    results = process(
        "plan", {**inputs, "POPULATION": None, "POPULATION_FIELD": None, "POPULATION_RASTER": layer}
    )
    assert summary_of(results)["people"] == pytest.approx(50)


def test_a_clicked_point_is_the_centre_of_the_zone(process, inputs, summary_of):
    results = process(
        "plan", {**inputs, "ZONE": None, "CENTRE": "527800,3653000 [EPSG:32618]", "RADIUS_KM": 1.9}
    )
    island = inputs["POPULATION"].getFeatures("x(centroid($geometry)) > 527000")
    assert summary_of(results)["people"] == pytest.approx(people_in(island), rel=0.01)


def test_shelters_are_the_exits(process, inputs, town, add_layer):
    results = process("plan", {**inputs, "EXITS": str(town / "shelters.geojson")})
    assert len(list(add_layer(f"{results['OUTPUT']}|layername=nodes").getFeatures("exit = 1"))) == 3


def test_a_zone_and_a_point_together_are_refused(process, inputs):
    with pytest.raises(QgsProcessingException, match="not both"):
        process("plan", {**inputs, "CENTRE": "527800,3653000 [EPSG:32618]"})
