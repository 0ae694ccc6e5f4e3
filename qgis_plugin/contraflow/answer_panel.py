"""The panel beside the map. The log is closed with the dialog, so the answer and its warnings stay here."""
from html import escape
from typing import Any, Dict, List

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QDockWidget, QTextBrowser

from . import figures
from .wording import Answer

NAME = "ContraflowAnswer"
WIDTH_IN_LETTERS = 58
VERBS = {"reverse": "Reverse", "divert": "Close", "officer": "Officer at"}


def _rows(table: figures.Table) -> str:
    def row(label: str, cells: List[str]) -> str:
        right = "".join(f'<td align="right">{cell}</td>' for cell in cells)
        return f'<tr><td style="white-space: nowrap">{label}</td>{right}</tr>'

    title = f'<th align="left" colspan="{1 + len(table.columns)}" style="padding-top: 8px">{table.title}</th>'
    return f"<tr>{title}</tr>" + row("", table.columns) + "".join(row(*each) for each in table.rows.items())


def _measures(summary: Dict[str, Any]) -> str:
    def row(measure: Dict[str, Any]) -> str:
        saves = "" if measure["saves_min"] is None else f"{measure['saves_min']:.1f}&nbsp;min"
        words = f"<b>{VERBS[measure['kind']]}</b> {escape(measure['place'])}"
        if saves and (measure["saves_never_min"] or 0) > 1 > measure["saves_min"]:
            words += f". <i>Saves {measure['saves_never_min']:.0f} min if no one loses patience.</i>"
        cells = f'<td width="74%">{words}</td><td align="right" width="20%">{saves}</td>'
        return f"<tr><td>{measure['rank']}.</td>{cells}</tr>"

    rows = "".join(map(row, summary.get("measures", [])))
    title = '<tr><th align="left" colspan="2">What to do</th><th align="right">Saves</th></tr>'
    return f'<table width="98%" cellspacing="0" cellpadding="2">{title}{rows}</table>' if rows else ""


def _how_to_read(summary: Dict[str, Any]) -> str:
    if not summary.get("simulated"):
        return ""
    informed, usual = summary["simulated"]["baseline"]["own"]["range_90"]
    return (
        "<p>Control is the plan's officers and diversions. The best case has perfect routing, and no delay "
        "at junctions. If nothing is done, 90% are out in "
        f"{informed:,.0f} min if all steer round jams, and in {usual:,.0f} min if no one loses patience.</p>"
    )


def page(answer: Answer) -> str:
    """The program's text opens with its answer, and a plan's closes with what was assumed."""
    paragraphs = [escape(each) for each in answer.text.split("\n\n")]
    text = f"<p><b>{paragraphs[0]}</b></p>{_measures(answer.summary)}"
    tables = figures.tables(answer.summary)
    if tables:
        text += f'<table width="98%" cellspacing="0" cellpadding="2">{"".join(map(_rows, tables))}</table>'
    for warning in answer.warnings:
        text += f'<p style="background: #fff3cd; color: #1f2933"><b>Warning:</b> {escape(warning)}</p>'
    return text + (f"{_how_to_read(answer.summary)}<p>{paragraphs[-1]}</p>" if tables else "")


def close(window: Any) -> None:
    for panel in window.findChildren(QDockWidget, NAME):
        window.removeDockWidget(panel)
        panel.deleteLater()


def make(title: str, answer: Answer, layer: Any, window: Any) -> Any:
    """A panel in place of the last one. It goes with the layer whose answer it shows."""
    close(window)
    panel = QDockWidget(title.replace("&", "&&"), window)
    panel.setObjectName(NAME)
    text = QTextBrowser(panel)
    text.setHtml(page(answer))
    panel.setWidget(text)
    layer.willBeDeleted.connect(panel.deleteLater)
    return panel


def show(title: str, answer: Answer, layer: Any, iface: Any) -> None:
    panel = make(title, answer, layer, iface.mainWindow())
    # The Results Viewer opens with each report, and would leave a few lines below it.
    iface.addTabifiedDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, panel, ["ResultsViewer"], True)
    width = WIDTH_IN_LETTERS * panel.fontMetrics().averageCharWidth()
    iface.mainWindow().resizeDocks([panel], [width], Qt.Orientation.Horizontal)
