"""The result on the map, and editing it."""

import re
import time

import pytest
from qgis.core import (
    QgsDateTimeRange,
    QgsExpression,
    QgsExpressionContext,
    QgsGeometry,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProcessingException,
    QgsRectangle,
    QgsRenderContext,
    QgsVectorLayerTemporalContext,
    QgsVectorLayerUtils,
)
from qgis.PyQt.QtCore import QDateTime, QSize, Qt


def named(project, name):
    (layer,) = project.mapLayersByName(name)
    return layer


def colours_of(layer, metres=None):
    """Of the whole layer, or of so wide a view of its first feature."""
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    centre = next(layer.getFeatures()).geometry().boundingBox().center()
    settings.setExtent(
        QgsRectangle.fromCenterAndSize(centre, metres, metres / 2) if metres else layer.extent().buffered(100)
    )
    settings.setOutputSize(QSize(300, 200))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    return {image.pixelColor(x, y).name() for x in range(300) for y in range(200)}


def outline(group):
    """Its layers by name, in brackets if they are off, and its folders as dictionaries."""

    def entry(node):
        if node.children():
            return {node.name(): outline(node)}
        return node.name() if node.isVisible() else [node.name()]

    return [entry(node) for node in group.children()]


def test_layers_arrive_in_one_group(process, village, project):
    process("plan", village, load=True)
    (group,) = project.layerTreeRoot().children()
    assert group.name() == "Evacuation plan: plán"
    assert outline(group) == [
        ["Problems to check"],
        "Measures, by rank",
        {"For the police": ["Officers", "Barriers", "Signs"]},
        "Exits and the stranded",
        {"Where it jams": [["Bottlenecks"], ["Queues"], ["Traffic over time"]]},
        "Corridors to reverse",
        "Roads",
        ["One way out"],
        {"Surroundings": ["Zone"]},
        "Districts",
    ]
    assert (
        named(project, "Roads")
        .editorWidgetSetup(named(project, "Roads").fields().indexOf("direction"))
        .type()
        == "ValueMap"
    )


def test_the_file_alone_carries_the_styles(process, village, add_layer):
    path = process("plan", village)["OUTPUT"]
    for table, colour in {
        "corridors": "#d55e00",
        "roads": "#d55e00",
        "bottlenecks": "#f0e442",
        "nodes": "#009e73",
        "traffic": "#8b0000",
        "one_way_out": "#a3217a",
    }.items():
        assert colour in colours_of(add_layer(f"{path}|layername={table}")), table
    assert "#0057b8" in colours_of(add_layer(f"{path}|layername=signs"), metres=300)
    assert "#0057b8" not in colours_of(add_layer(f"{path}|layername=signs"), metres=3000)
    labels = {"corridors": r"Corridor 1\n\w", "measures": r"1\. Reverse", "districts": r"District 1 \w",
              "signs": r"\w", "roads": r"\w"}
    for table, label in labels.items():
        layer = add_layer(f"{path}|layername={table}")
        context = QgsExpressionContext()
        context.setFeature(next(layer.getFeatures()))
        text = QgsExpression(layer.labeling().settings().fieldName).evaluate(context)
        assert layer.labelsEnabled() and re.match(label, text), table


@pytest.mark.parametrize(
    "algorithm, tables", [("plan", ["roads", "districts", "queues", "traffic"]), ("convert", ["roads"])]
)
def test_every_feature_is_drawn(process, village, add_layer, algorithm, tables):
    path = process(algorithm, village)["OUTPUT"]
    for table in tables:
        layer = add_layer(f"{path}|layername={table}")
        renderer = layer.renderer().clone()
        assert renderer.type() == "RuleRenderer"
        context = QgsRenderContext()
        renderer.startRender(context, layer.fields())
        used = set()
        for feature in layer.getFeatures():
            context.expressionContext().setFeature(feature)
            keys = renderer.legendKeysForFeature(feature, context) - {renderer.rootRule().ruleKey()}
            assert keys, table
            used |= keys
        renderer.stopRender(context)
        assert len(used) >= (1 if table == "districts" else 2), table


@pytest.fixture
def far_from_greenwich():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "EST5")
        time.tzset()
        yield
    time.tzset()


def test_a_frame_shows_its_own_traffic_alone(process, village, add_layer, far_from_greenwich):
    traffic = add_layer(f"{process('plan', village)['OUTPUT']}|layername=traffic")
    traffic.loadDefaultStyle()  # As the desktop does. The constructor alone resets the temporal settings.
    context = QgsVectorLayerTemporalContext()
    context.setLayer(traffic)
    start = QDateTime.fromString("2000-01-01T00:05:00Z", Qt.ISODate)
    frame = QgsDateTimeRange(start, start.addSecs(300), True, False)
    shown = traffic.getFeatures(traffic.temporalProperties().createFilterString(context, frame))
    expected = {spell.id() for spell in traffic.getFeatures("start_min < 10 AND end_min > 5")}
    assert expected and {spell.id() for spell in shown} == expected


@pytest.mark.parametrize("saved", [False, True])
def test_evaluate_sees_edits_and_ignores_a_filter(process, village, project, tmp_path, saved):
    planned = process("plan", village, load=True)
    roads = named(project, "Roads")
    roads.setSubsetString("corridor IS NOT NULL")
    roads.startEditing()
    for road in roads.getFeatures():
        roads.changeAttributeValue(road.id(), roads.fields().indexOf("direction"), "unchanged")
    assert not saved or roads.commitChanges()
    scored = process("evaluate", {"PLAN": roads, "OUTPUT": str(tmp_path / "edited.gpkg")})
    assert scored["REVERSED_KM"] == 0
    assert scored["PLAN_MIN"] == pytest.approx(planned["BASELINE_MIN"], rel=0.005)
    assert scored["PLAN_OWN_MIN_90"] == pytest.approx(planned["BASELINE_OWN_MIN_90"], rel=0.005)
    assert roads.isModified() != saved


def test_evaluate_sees_an_unsaved_new_road(process, inputs, project, town):
    inputs["ROADS"].setSubsetString("name <> 'Tern Causeway'")
    assert process("plan", inputs, load=True)["STRANDED"] > 1000
    roads = named(project, "Roads")
    ends = [next(roads.getFeatures(f"name = '{name}'")) for name in ("Lighthouse Road", "Quay Parade")]
    bridge = QgsVectorLayerUtils.createFeature(roads)
    bridge.setGeometry(QgsGeometry.fromPolyline([road.geometry().vertexAt(0) for road in ends]))
    roads.startEditing()
    roads.addFeature(bridge)
    assert process("evaluate", {"PLAN": roads, "OUTPUT": str(town / "bridged.gpkg")})["STRANDED"] < 1000


def test_evaluate_refuses_other_layers(process, inputs):
    with pytest.raises(QgsProcessingException, match="no part of a plan"):
        process("evaluate", {"PLAN": inputs["ROADS"], "OUTPUT": inputs["OUTPUT"]})


@pytest.mark.parametrize("how", ["filter", "delete"])
def test_a_converted_network_is_planned_as_shown(process, inputs, project, town, how):
    process("convert", {"ROADS": inputs["ROADS"], "OUTPUT": str(town / "network.gpkg")}, load=True)
    roads = named(project, "Roads")
    assert process("plan", {**inputs, "ROADS": roads})["STRANDED"] == 0
    if how == "filter":
        roads.setSubsetString("name <> 'Tern Causeway'")
    else:
        roads.startEditing()
        roads.deleteFeatures([road.id() for road in roads.getFeatures("name = 'Tern Causeway'")])
    assert process("plan", {**inputs, "ROADS": roads})["STRANDED"] > 1000


def test_the_sample_town_runs_as_it_is_offered(process, project):
    from contraflow import sample

    offered = sample.add_town(project)
    results = process("plan", {**offered, "NO_SIMULATION": True, "OUTPUT": "TEMPORARY_OUTPUT"})
    assert results["PLAN_MIN"] < 0.8 * results["BASELINE_MIN"]
