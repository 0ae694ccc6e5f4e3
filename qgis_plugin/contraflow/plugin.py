"""The provider, the toolbar button and the menu."""
from typing import Any, Dict, List

import processing
from qgis.core import QgsApplication, QgsProcessingException, QgsProject
from qgis.PyQt.QtGui import QColor, QIcon
from qgis.PyQt.QtWidgets import QAction, QMessageBox

from . import answer_panel, layer_tree, program, sample
from .algorithm import ICON
from .provider import Provider

MENU = "&Contraflow"
SEA = "#dfecf3"


class Plugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: Any = None
        self.actions: List[Any] = []
        self.dialog: Any = None
        self.last_plan: Dict[str, Any] = {}

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        for algorithm in map(self.provider.algorithm, ("plan", "evaluate", "convert")):
            self.add_action(
                f"{algorithm.displayName()}…",
                lambda _, name=algorithm.name(): self.open(name, self.first_values(name)),
            )
        self.add_action("Try the sample town…", lambda _: self.try_sample())
        self.actions[0].setIcon(QIcon(ICON))
        self.iface.addToolBarIcon(self.actions[0])
        QgsProject.instance().cleared.connect(self.forget)

    def unload(self) -> None:
        if self.actions:
            QgsProject.instance().cleared.disconnect(self.forget)
            answer_panel.close(self.iface.mainWindow())
        for action in self.actions:
            self.iface.removePluginMenu(MENU, action)
            self.iface.removeToolBarIcon(action)
            action.deleteLater()
        QgsApplication.processingRegistry().removeProvider(self.provider)

    def add_action(self, text: str, slot: Any) -> None:
        action = QAction(text, self.iface.mainWindow())
        action.triggered.connect(slot)
        self.iface.addPluginToMenu(MENU, action)
        self.actions.append(action)

    def has_program(self) -> bool:
        """Says what is missing before anyone fills in a dialog."""
        try:
            program.find()
        except QgsProcessingException as error:
            QMessageBox.warning(self.iface.mainWindow(), "Contraflow", str(error))
            return False
        return True

    def first_values(self, algorithm: str) -> Dict[str, Any]:
        """QGIS would offer the first line layer by name, which after a run is one of the result's."""
        if algorithm == "evaluate":
            roads = layer_tree.roads_to_evaluate(QgsProject.instance())
            return {} if roads is None else {"PLAN": roads}
        return self.last_plan if algorithm == "plan" else {}

    def remember(self, dialog: Any) -> None:
        """All but the outputs, so that no file is replaced unasked."""
        values = dialog.createProcessingParameters()
        self.last_plan = {name: value for name, value in values.items() if name not in ("OUTPUT", "REPORT")}

    def forget(self) -> None:
        self.last_plan = {}

    def open(self, algorithm: str, parameters: Dict[str, Any]) -> None:
        if self.has_program():
            dialog = self.dialog = processing.createAlgorithmDialog(f"contraflow:{algorithm}", parameters)
            if algorithm == "plan":
                dialog.algorithmFinished.connect(lambda *_: self.remember(dialog))
            dialog.show()
            # From QGIS 4.2 on it is a widget, and this raises the window or the dock that it is in.
            if hasattr(dialog, "showWidget"):
                dialog.showWidget()

    def try_sample(self) -> None:
        if not self.has_program():
            return
        project = QgsProject.instance()
        was_empty = project.count() == 0
        parameters = sample.add_town(project)
        canvas = self.iface.mapCanvas()
        if was_empty:
            project.setCrs(parameters["ROADS"].crs())
            project.setBackgroundColor(QColor(SEA))
            canvas.setCanvasColor(QColor(SEA))
        zone = parameters["ZONE"]
        canvas.setExtent(canvas.mapSettings().layerExtentToOutputExtent(zone, zone.extent()))
        canvas.refresh()
        self.open("plan", parameters)
