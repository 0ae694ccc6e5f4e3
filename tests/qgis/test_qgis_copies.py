"""A copy of a layer has every value in its column. The copies are read with GDAL, as the program does."""

import json
import random

import pytest
from osgeo import gdal, ogr
from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerJoinInfo,
)
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, QTime


@pytest.fixture
def copy_of(qgis_app, project, log):
    """What the program would get for a parameter's value: each feature's values and shape, by its id."""

    def copy(value, parameter="POPULATION"):
        context = QgsProcessingContext()
        context.setProject(project)
        algorithm = qgis_app.processingRegistry().createAlgorithmById("contraflow:plan")
        pending = algorithm.arguments({parameter: value}, context).copies[parameter]
        pending.write(log)
        file = gdal.OpenEx(pending.path)
        return {row.GetFID(): (row.items(), wkt_of(row.GetGeometryRef())) for row in file.GetLayer(0)}

    return copy


def wkt_of(geometry):
    return geometry.ExportToIsoWkt() if geometry and not geometry.IsEmpty() else None


def as_shown(features):
    return {
        feature.id(): (
            {name: None if feature[name] == NULL else feature[name] for name in feature.fields().names()},
            wkt_of(feature.hasGeometry() and ogr.CreateGeometryFromWkb(bytes(feature.geometry().asWkb()))),
        )
        for feature in features
    }


def values_in(copy):
    return [values for values, _ in copy.values()]


def in_memory(fields, rows):
    layer = QgsVectorLayer("&field=".join(["Point?crs=EPSG:32618", *fields]), "t", "memory")
    assert layer.fields().count() == len(fields)
    for number, row in enumerate(rows):
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(f"POINT({524000 + number} 3653500)"))
        feature.setAttributes(list(row))
        assert layer.dataProvider().addFeature(feature)
    return layer


def as_geojson(path, rows):
    point = {"type": "Point", "coordinates": [-74.742, 33.02]}
    features = [{"type": "Feature", "properties": row, "geometry": point} for row in rows]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def a_memory_layer(layer):
    copy = layer.materialize(QgsFeatureRequest())
    return copy, copy.getFeatures()


def a_selection(layer):
    layer.selectByExpression("$id % 3 = 0")
    return QgsProcessingFeatureSourceDefinition(layer.id(), True), layer.getSelectedFeatures()


def the_first_few(layer):
    return QgsProcessingFeatureSourceDefinition(layer.id(), False, 7), list(layer.getFeatures())[:7]


def a_filter(layer):
    assert layer.setSubsetString("fid % 2 = 0")
    return layer, layer.getFeatures()


def unsaved_edits(layer):
    layer.startEditing()
    first, second, third = list(layer.getFeatures())[:3]
    last = layer.fields().count() - 1
    assert layer.changeAttributeValue(first.id(), last, NULL) and layer.deleteFeature(second.id())
    assert layer.changeGeometry(third.id(), first.geometry()) and layer.addFeature(second)
    assert layer.renameAttribute(last, "renamed") and layer.deleteAttribute(last - 1)
    return layer, layer.getFeatures()


def a_virtual_field(layer):
    layer.addExpressionField("$id / 4", in_memory(["quarter:double"], []).fields().at(0))
    assert next(layer.getFeatures("$id = 2"))["quarter"] == 0.5
    return layer, layer.getFeatures()


@pytest.mark.parametrize("source", ["roads.shp", "census.gpkg|layername=census"])
@pytest.mark.parametrize(
    "change", [a_memory_layer, a_selection, the_first_few, a_filter, unsaved_edits, a_virtual_field]
)
def test_every_value_stays_in_its_column(copy_of, town, add_layer, source, change):
    value, features = change(add_layer(f"{town}/{source}"))
    expected = as_shown(features)
    assert len(expected) > 5 and copy_of(value) == expected


def test_a_geopackage_that_was_opened_by_its_path_alone(copy_of, town, add_layer):
    census = add_layer(town / "census.gpkg")
    assert copy_of(census) == as_shown(census.getFeatures())


@pytest.mark.parametrize("cached", [False, True])
def test_joined_fields(copy_of, inputs, project, cached):
    census = inputs["POPULATION"]
    rows = [(each["block"], each.id() * 2) for each in census.getFeatures("$id % 5 > 0")]
    join = QgsVectorLayerJoinInfo()
    join.setJoinLayer(project.addMapLayer(in_memory(["block:string", "n:integer"], rows)))
    join.setJoinFieldName("block")
    join.setTargetFieldName("block")
    join.setUsingMemoryCache(cached)
    census.addJoin(join)
    copy = copy_of(census)
    assert copy == as_shown(census.getFeatures())
    assert [copy[number][0]["t_n"] for number in (4, 5)] == [8, None]


@pytest.mark.parametrize("seed", range(10))
def test_random_tables_with_awkward_names(copy_of, seed):
    dice = random.Random(seed)
    names = ["fid", "geom", "geometry", "ogc_fid", "rowid", "contraflow_fid", "contraflow_geom", "select"]
    names += ['a "b"', "it's", "lanes:forward", "人口", "x" * 80]
    pools = {
        "string": ["", "7", "a", "a", " Порт ", "'\"\n", "y" * 3000],
        "long": [0, -1, 7, 7, 2**53 + 1],
        "integer": [0, 7, 7, -666666666],
        "double": [0.0, 0.1, 7.0, 1e300, -1 / 3],
    }
    types = [dice.choice(list(pools)) for _ in names]
    dice.shuffle(names)
    rows = [[dice.choice([None, *pools[each]]) for each in types] for _ in range(30)]
    layer = in_memory([f"f{i}:{each}(0)" for i, each in enumerate(types)], rows)
    assert layer.dataProvider().renameAttributes(dict(enumerate(names)))
    layer.updateFields()
    assert values_in(copy_of(layer)) == [dict(zip(names, row)) for row in rows]


def test_lists_and_maps_become_json(copy_of, add_layer, tmp_path):
    nested = {"names": {"primary": "Quai d'Été"}, "rules": [{"when": {"mode": ["car"]}}], "lanes": [2, 3]}
    nested |= {"kinds": ["a,b", "c"], "speeds": [30.5, 50.5]}
    layer = add_layer(as_geojson(tmp_path / "nested.geojson", [{**nested, "n": 1}, {"n": 2}]))
    layer.setSubsetString("n > 0")
    full, empty = values_in(copy_of(layer))
    assert {name: json.loads(full[name]) for name in nested} == nested and full["n"] == 1
    assert empty == {**dict.fromkeys(nested), "n": 2}


def test_flags_dates_and_bytes(copy_of):
    day, noon = QDate(2020, 4, 1), QTime(12, 0)
    fields = ["flag:boolean", "day:date", "hour:time", "moment:datetime", "blob:binary", "n:double"]
    full = (True, day, noon, QDateTime(day, noon), QByteArray(b"\0\xff"), 1.5)
    layer = in_memory(fields, [full, [None] * 6])
    assert [list(row.values()) for row in values_in(copy_of(layer))] == [
        [1, "2020-04-01", "12:00:00", "2020-04-01T12:00:00", "00FF", 1.5],
        [None] * 6,
    ]


def test_a_value_that_does_not_fit_its_field_is_named(copy_of):
    layer = in_memory(["people:integer"], [(1,)])
    layer.startEditing()
    layer.changeAttributeValue(1, 0, "many")
    with pytest.raises(QgsProcessingException, match="t, feature 1: “many” .* “people”"):
        copy_of(layer)


@pytest.mark.parametrize("field, people", [("pop", 100), ("POP", 2000), ("pop_2", 30)])
def test_names_that_differ_only_by_case(process, inputs, add_layer, town, summary_of, log, field, people):
    census = add_layer(as_geojson(town / "cases.geojson", [{"pop": 100, "POP": 2000, "pop_2": 30}]))
    results = process("plan", {**inputs, "POPULATION": census, "POPULATION_FIELD": field})
    assert summary_of(results)["people"] == pytest.approx(people)
    assert "“POP” is called “POP_3”" in log.warnings[0]


@pytest.fixture
def osm_zone(inputs, town):
    """A way and a relation with the same id: the zone's bounding box, cut in two."""
    box = inputs["ZONE"].extent()
    west, middle, east = box.xMinimum(), box.center().x(), box.xMaximum()
    corners = [(x, y) for x in (west, middle, east) for y in (box.yMinimum(), box.yMaximum())]
    nodes = "".join(f'<node id="{i + 1}" lon="{x}" lat="{y}"/>' for i, (x, y) in enumerate(corners))
    left, right = ("".join(f'<nd ref="{first + i}"/>' for i in (0, 2, 3, 1, 0)) for first in (1, 3))
    (town / "areas.osm").write_text(
        f'<osm version="0.6">{nodes}<way id="1">{left}<tag k="landuse" v="residential"/></way>'
        f'<way id="2">{right}</way><relation id="1"><member type="way" ref="2" role="outer"/>'
        '<tag k="type" v="multipolygon"/><tag k="landuse" v="retail"/></relation></osm>'
    )
    return f"{town}/areas.osm|layername=multipolygons"


@pytest.mark.parametrize("selected", [False, True])
def test_an_osm_polygon_layer_is_a_zone(process, inputs, osm_zone, add_layer, copy_of, summary_of, selected):
    zone = add_layer(osm_zone)
    if selected:
        zone.selectAll()
        zone = QgsProcessingFeatureSourceDefinition(zone.id(), True)
    assert sorted(row["landuse"] for row in values_in(copy_of(zone, "ZONE"))) == ["residential", "retail"]
    results = process("plan", {**inputs, "ZONE": zone})
    assert summary_of(results)["people"] == pytest.approx(45989)


def test_the_town_through_copies_is_the_town_by_its_paths(process, inputs, town, summary_of, log):
    copies = {name: inputs[name].materialize(QgsFeatureRequest()) for name in ("ROADS", "POPULATION", "ZONE")}
    copied = summary_of(process("plan", {**inputs, **copies}))
    assert log.command.count(town.name) == 1
    expected = summary_of(process("plan", inputs))
    assert expected["people"] == pytest.approx(45989)
    for key in ("people", "evacuees", "baseline_min", "plan_min", "reversed_km"):
        assert copied[key] == pytest.approx(expected[key]), key


def test_a_copy_with_no_coordinate_system_is_given_none(process, inputs, summary_of):
    census = inputs["POPULATION"].materialize(QgsFeatureRequest())
    census.setCrs(QgsCoordinateReferenceSystem())
    with pytest.raises(QgsProcessingException, match="Coordinate system of layers that have none"):
        process("plan", {**inputs, "POPULATION": census})
    results = process("plan", {**inputs, "POPULATION": census, "CRS": "EPSG:32618"})
    assert summary_of(results)["people"] == pytest.approx(45989)


@pytest.mark.parametrize("fault", ["shifts the columns", "loses a feature"])
def test_a_faulty_writer_gives_an_error_and_no_number(copy_of, monkeypatch, fault):
    from contraflow import vector_copy

    class FaultyWriter:
        SaveVectorOptions = QgsVectorFileWriter.SaveVectorOptions
        WriterError = QgsVectorFileWriter.WriterError

        def __init__(self, *arguments):
            self.writer = QgsVectorFileWriter.create(*arguments)
            self.hasError = self.writer.hasError

        def addFeature(self, feature):
            number, first, second = feature.attributes()
            if fault == "loses a feature":
                return number == 2 or self.writer.addFeature(feature)
            feature.setAttributes([number, second, first])
            return self.writer.addFeature(feature)

    FaultyWriter.create = FaultyWriter
    monkeypatch.setattr(vector_copy, "QgsVectorFileWriter", FaultyWriter)
    with pytest.raises(QgsProcessingException, match="could not make a true copy of t"):
        copy_of(in_memory(["people:integer", "homes:integer"], [(5, 2), (9, 4)]))
