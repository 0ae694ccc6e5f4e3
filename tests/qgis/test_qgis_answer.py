"""The two-by-two answer: in Processing's outputs, and in the panel beside the map."""

import re

import pytest
from osgeo import gdal, osr
from qgis.core import QgsProcessingException, QgsRasterLayer, QgsRasterRange
from qgis.PyQt.QtCore import QCoreApplication, QEvent
from qgis.PyQt.QtGui import QTextDocument
from qgis.PyQt.QtWidgets import QDockWidget, QMainWindow

EVERYWHERE = [(-4000, -1000), (2000, -1000), (2000, 2000), (-4000, 2000), (-4000, -1000)]


@pytest.fixture
def panel_of(summary_of):
    """The text that the panel shows for a run, with a space between its cells."""

    def text(results, warnings=()):
        from contraflow import answer_panel, wording

        summary = summary_of(results)
        document = QTextDocument()
        document.setHtml(answer_panel.page(wording.Answer(summary["text"], [], [*warnings], summary)))
        return " ".join(document.toPlainText().split())

    return text


def test_the_outputs_are_the_summarys_figures(process, village, summary_of, qgis_app, tmp_path):
    planned = process("plan", village)
    scored = process("evaluate", {"PLAN": planned["OUTPUT"], "OUTPUT": str(tmp_path / "again.gpkg")})
    for name, results in {"plan": planned, "evaluate": scored}.items():
        summary = summary_of(results)
        for stage in ("baseline", "plan"):
            assert results[f"{stage.upper()}_90_MIN"] == summary[f"{stage}_90_min"]
            for way in ("own", "directed"):
                for key in ("min_90", "min_100", "stranded"):
                    assert results[f"{stage}_{way}_{key}".upper()] == summary["simulated"][stage][way][key]
        declared = qgis_app.processingRegistry().algorithmById(f"contraflow:{name}").outputDefinitions()
        assert set(results) <= {each.name() for each in declared}


def test_the_panel_has_the_numbers_that_the_program_prints(process, village, summary_of, panel_of):
    results = process("plan", village)
    text = summary_of(results)["text"]
    runs = ("Nothing done", "Traffic control alone", "Reversals alone", "The plan")
    printed = [re.search(run + r" +(\d+) +(\d+)", text) for run in runs]
    shown = panel_of(results)
    assert shown.startswith(text.splitlines()[0])
    for title, group in (("90% are out", 1), ("all are out", 2)):
        times = [found[group] for found in printed]
        assert re.search(r"Minutes until {} \D+ {} {} \d+ \D+ {} {}".format(title, *times), shown)


def test_a_best_case_alone_is_called_one(process, village, panel_of):
    results = process("plan", {**village, "NO_SIMULATION": True})
    assert "PLAN_DIRECTED_MIN_90" not in results
    shown = panel_of(results)
    assert "are out Best case Unchanged" in shown and "No control" not in shown and "takes longer" in shown


def test_times_that_leave_people_out_say_so(process, village, panel_of, write_shapes, tmp_path):
    lane = [(700, 200), (800, 200), (800, 400), (700, 400), (700, 200)]
    results = process("plan", {**village, "CLOSURES": write_shapes(tmp_path / "shut.geojson", [({}, lane)])})
    left = f"{results['STRANDED']:,.0f}"
    shown = panel_of(results)
    assert results["STRANDED"] > 100
    assert f"Vehicles left behind No control With control Best case Unchanged {left} {left} {left}" in shown
    assert "Minutes until all the rest are out" in shown


def test_names_stay_text_in_the_panel(process, village, panel_of):
    assert "Warning: Mill <b>Road</b> & Co" in panel_of(process("plan", village), ["Mill <b>Road</b> & Co"])


def test_a_panel_goes_with_the_next_answer_or_with_its_layer(village, add_layer, project):
    from contraflow import answer_panel, wording

    def titles():
        QCoreApplication.sendPostedEvents(None, QEvent.DeferredDelete)
        return [panel.windowTitle() for panel in window.findChildren(QDockWidget)]

    window = QMainWindow()
    layers = {title: add_layer(village["ROADS"]) for title in ("first", "second")}
    for title, layer in layers.items():
        answer_panel.make(title, wording.Answer("Done.", [], [], {}), layer, window)
    assert titles() == ["second"]
    project.removeMapLayer(layers["first"])
    assert titles() == ["second"]
    project.removeMapLayer(layers["second"])
    assert titles() == []


def test_a_hazard_tells_who_is_caught(process, village, panel_of, write_shapes, tmp_path, project):
    hazard = write_shapes(tmp_path / "fire.geojson", [({"arrival_min": 20}, EVERYWHERE)])
    results = process("plan", {**village, "HAZARD": hazard}, load=True)
    assert 0 < results["PLAN_DIRECTED_CAUGHT"] < results["BASELINE_OWN_CAUGHT"] < 2000
    caught = f"{results['BASELINE_OWN_CAUGHT']:,.0f}"
    assert f"Vehicles caught by the hazard No control With control Unchanged {caught}" in panel_of(results)
    legend = project.mapLayersByName("Districts")[0].renderer().legendSymbolItems()
    assert "Hazard margin: Too late" in [item.label() for item in legend]


@pytest.fixture
def arrivals(tmp_path):
    """A raster by which the hazard is everywhere at minute 20."""
    file = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "fire.tif"), 1, 1, 1, gdal.GDT_Byte)
    file.SetGeoTransform([496000, 6000, 0, 3652000, 0, -3000])
    file.SetProjection(osr.GetUserInputAsWKT("EPSG:32618"))
    file.WriteRaster(0, 0, 1, 1, bytes([20]))
    return str(tmp_path / "fire.tif")


@pytest.mark.parametrize("name", ["HAZARD", "HAZARD_RASTER"])
def test_a_raster_gives_the_hazard_unless_qgis_calls_it_nodata(process, village, arrivals, name):
    layer = QgsRasterLayer(arrivals, "fire")
    assert process("plan", {**village, name: layer})["PLAN_DIRECTED_CAUGHT"] > 100
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(20, 20)])
    assert process("plan", {**village, name: layer})["PLAN_DIRECTED_CAUGHT"] == 0


def test_two_hazards_are_refused(process, village, arrivals):
    with pytest.raises(QgsProcessingException, match="not both"):
        process("plan", {**village, "HAZARD": village["ZONE"], "HAZARD_RASTER": arrivals})
