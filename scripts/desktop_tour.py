"""Runs inside the QGIS desktop: installs the plugin's zip, plans the sample town, and takes pictures.

scripts/pictures starts it, with the zip in $PLUGIN_ZIP and the folder for the pictures in $PICTURES.
"""
import os
import shutil
import traceback
from pathlib import Path
from typing import Any, Callable, Iterator

import pyplugin_installer
from qgis.core import QgsProject, QgsTemporalNavigationObject
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtGui import QImage
from qgis.PyQt.QtWidgets import QDockWidget, QToolBar
from qgis.utils import iface, plugins

import town_poster

PICTURES = Path(os.environ["PICTURES"])

# A tour yields whenever it must let QGIS work, and goes on once what it yielded is true.
Tour = Iterator[Callable[[], bool]]


def settle() -> Tour:
    for _ in range(4):
        yield lambda: not iface.mapCanvas().isDrawing()


def picture(widget: Any, name: str) -> None:
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB888)
    image.save(str(PICTURES / f"{name}.png"))


def layer_named(name: str) -> Any:
    return QgsProject.instance().mapLayersByName(name)[0]


def node_of(name: str) -> Any:
    return QgsProject.instance().layerTreeRoot().findLayer(layer_named(name))


def install() -> Tour:
    window = iface.mainWindow()
    window.resize(1600, 900)
    pyplugin_installer.instance().installFromZipFile(os.environ["PLUGIN_ZIP"])
    for dock in window.findChildren(QDockWidget):
        dock.setVisible(dock.objectName() == "Layers")
    for bar in window.findChildren(QToolBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
        bar.setVisible(bar.objectName() in ("mFileToolBar", "mMapNavToolBar", "mPluginToolBar"))
    window.resizeDocks([window.findChild(QDockWidget, "Layers")], [330], Qt.Orientation.Horizontal)
    yield from settle()
    iface.messageBar().clearWidgets()


def run(dialog: Any, name: str, results: dict[str, Any]) -> Tour:
    dialog.resize(900, 885)
    yield from settle()
    picture(dialog, f"{name}-dialog")
    dialog.runButton().click()
    yield dialog.wasExecuted
    yield from settle()
    picture(dialog, f"{name}-log")
    results.update(dialog.results())
    shutil.copy(results["REPORT"], PICTURES / f"{name}-report.html")
    dialog.close()
    yield from settle()


def show_only(*names: str) -> None:
    """Of the plan's layers."""
    for node in node_of("Districts").parent().findLayers():
        node.setItemVisibilityChecked(node.name() in names)
        node.setExpanded(node.name() in names[:1])


def look_at(extent: Any, name: str) -> Tour:
    iface.messageBar().clearWidgets()
    iface.mapCanvas().setExtent(extent)
    iface.mapCanvas().refresh()
    yield from settle()
    picture(iface.mainWindow(), name)


def animate(name: str, minutes: tuple[int, ...]) -> Tour:
    show_only("Traffic over time", "Exits and the stranded", "Zone")
    dock = iface.mainWindow().findChild(QDockWidget, "Temporal Controller")
    dock.show()
    iface.mainWindow().resizeDocks([dock], [115], Qt.Orientation.Vertical)
    controller = iface.mapCanvas().temporalController()
    controller.setNavigationMode(QgsTemporalNavigationObject.NavigationMode.Animated)
    yield from settle()
    for minute in minutes:
        controller.setCurrentFrameNumber(int(60 * minute / controller.frameDuration().seconds()))
        yield from settle()
        picture(iface.mainWindow(), f"{name}-traffic-{minute}")


def sample_town() -> Tour:
    yield from install()
    plugin = plugins["contraflow"]
    plugin.actions[-1].trigger()
    results: dict[str, Any] = {}
    yield from run(plugin.dialog, "qgis", results)
    node_of("Land").parent().setExpanded(False)
    whole = layer_named("Districts").extent()
    whole.combineExtentWith(layer_named("Corridors to reverse").extent())
    whole.scale(1.1)
    yield from look_at(whole, "qgis-map")
    town_poster.save(PICTURES / "town-plan.png", results)
    for name in ("ContraflowAnswer", "ResultsViewer"):
        iface.mainWindow().findChild(QDockWidget, name).hide()
    corridor = next(layer_named("Corridors to reverse").getFeatures("corridor = 2"))
    end = next(layer_named("Exits and the stranded").getFeatures(f"node_id = {corridor['from_node']}"))
    yield from look_at(end.geometry().boundingBox().buffered(230), "qgis-street")
    show_only("Queues", "Exits and the stranded", "Zone")
    yield from look_at(whole, "qgis-queues")
    yield from animate("qgis", (0, 60))


def follow(tour: Tour, ready: Callable[[], bool] = lambda: True) -> None:
    try:
        if ready():
            ready = next(tour)
        QTimer.singleShot(300, lambda: follow(tour, ready))
    except StopIteration:
        os._exit(0)
    except Exception:
        (PICTURES / "failure.txt").write_text(traceback.format_exc())
        os._exit(1)
