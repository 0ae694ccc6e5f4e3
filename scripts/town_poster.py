"""The README's map: the sample town's plan in its stored styles, on a QGIS print layout."""
import math
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsLayoutExporter,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsMapLayerLegendUtils,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
    QgsTextFormat,
    QgsUnitTypes,
)
from qgis.PyQt.QtGui import QColor, QFont

WIDTH_MM, HEIGHT_MM = 280, 165
FONT = "Liberation Sans"

# The legend's layers, each with the first words of the entries that it keeps.
KEYS = {
    "Corridors to reverse": ("",),
    "Districts": ("90%",),
    "Roads": ("Carries",),
    "Officers": ("",),
    "Barriers": ("Diversion", "Stop oncoming"),
    "Exits and the stranded": ("Exit",),
    "Zone": ("",),
}


def place(item: Any, x: float, y: float) -> None:
    item.layout().addLayoutItem(item)
    item.attemptMove(QgsLayoutPoint(x, y))


def add_text(layout: Any, text: str, y: float, font: Any) -> None:
    label = QgsLayoutItemLabel(layout)
    label.setText(text)
    label.setFont(font)
    label.setFontColor(QColor("#1f2933"))
    place(label, 7, y)
    label.attemptResize(QgsLayoutSize(75, 30))


def add_legend(layout: Any) -> None:
    legend = QgsLayoutItemLegend(layout)
    legend.setAutoUpdateModel(False)
    root = legend.model().rootGroup()
    root.removeAllChildren()
    for name, starts in KEYS.items():
        for layer in QgsProject.instance().mapLayersByName(name):
            node = root.addLayer(layer)
            QgsLegendRenderer.setNodeLegendStyle(node, QgsLegendStyle.Hidden)
            items = layer.renderer().legendSymbolItems()
            QgsMapLayerLegendUtils.setLegendNodeOrder(
                node, [i for i, item in enumerate(items) if item.label().startswith(starts)]
            )
            legend.model().refreshLayerLegend(node)
    legend.setStyleFont(QgsLegendStyle.SymbolLabel, QFont(FONT, 9))
    legend.setStyleMargin(QgsLegendStyle.Symbol, QgsLegendStyle.Top, 1.2)
    legend.setSymbolHeight(3)
    legend.setBackgroundEnabled(False)
    place(legend, 5, 82)


def add_scale(layout: Any, view: Any) -> None:
    scale = QgsLayoutItemScaleBar(layout)
    scale.setLinkedMap(view)
    scale.setStyle("Line Ticks Up")
    scale.setUnits(QgsUnitTypes.DistanceKilometers)
    scale.setUnitLabel("km")
    scale.setUnitsPerSegment(1)
    scale.setNumberOfSegments(2)
    scale.setNumberOfSegmentsLeft(0)
    scale.setHeight(1.5)
    scale.setLabelBarSpace(1)
    text = QgsTextFormat()
    text.setFont(QFont(FONT))
    text.setSize(8)
    scale.setTextFormat(text)
    place(scale, WIDTH_MM - 55, HEIGHT_MM - 13)


def match_font(layer: Any, points: float, weight: Any) -> None:
    settings = layer.labeling().settings()
    text = settings.format()
    text.setFont(QFont(FONT, weight=weight))
    text.setSize(points)
    settings.setFormat(text)
    layer.labeling().setSettings(settings)


def save(path: Path, results: dict[str, Any]) -> None:
    project = QgsProject.instance()
    match_font(project.mapLayersByName("Corridors to reverse")[0], 10, QFont.Bold)
    match_font(project.mapLayersByName("Districts")[0], 8, QFont.Normal)
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(WIDTH_MM, HEIGHT_MM))
    view = QgsLayoutItemMap(layout)
    place(view, 0, 0)
    view.attemptResize(QgsLayoutSize(WIDTH_MM, HEIGHT_MM))
    roads = project.mapLayersByName("Roads")[0].extent()
    view.zoomToExtent(
        QgsRectangle(
            roads.xMinimum() - 4500, roads.yMinimum() - 1000, roads.xMaximum() + 900, roads.yMaximum() + 700
        )
    )
    view.setBackgroundColor(project.backgroundColor())
    runs = ("BASELINE_OWN", "PLAN_DIRECTED")
    minutes = {run: math.ceil(results[f"{run}_MIN_90"] - 0.05) for run in runs}
    add_text(layout, "Port Merrow", 7, QFont(FONT, 20, QFont.Bold))
    add_text(
        layout,
        "90% of this made-up town are out in\n"
        f"{minutes['BASELINE_OWN']} minutes if nothing is done,\n"
        f"and in {minutes['PLAN_DIRECTED']} with this plan,\n"
        f"which reverses {results['REVERSED_KM']:.1f} km of road.",
        18,
        QFont(FONT, 11),
    )
    add_legend(layout)
    add_scale(layout, view)
    settings = QgsLayoutExporter.ImageExportSettings()
    settings.dpi = 150
    if QgsLayoutExporter(layout).exportToImage(str(path), settings) != QgsLayoutExporter.Success:
        raise OSError(f"{path} could not be written")
