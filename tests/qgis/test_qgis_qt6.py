"""No QGIS 4 is at hand, so these check the plugin's names against the real PyQt 6, and against its rules."""

import ast
import subprocess
from pathlib import Path

import qgis.core

SOURCES = sorted((Path(__file__).resolve().parents[2] / "qgis_plugin/contraflow").glob("*.py"))


def names_from(package):
    """Such as ("QtCore", "Qt.DateFormat.ISODate"), for all that the plugin takes from the package."""
    for source in SOURCES:
        nodes = list(ast.walk(ast.parse(source.read_text())))
        modules = {
            alias.name: node.module.split(".")[-1]
            for node in nodes
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith(package)
            for alias in node.names
        }
        for node in nodes:
            name = ast.unparse(node) if isinstance(node, (ast.Name, ast.Attribute)) else ""
            if "(" not in name and name.split(".")[0] in modules:
                yield modules[name.split(".")[0]], name


def test_pyqt6_has_every_name_of_qt_that_the_plugin_uses():
    names = set(names_from("qgis.PyQt"))
    assert ("QtCore", "Qt.DateFormat.ISODate") in names
    # QGIS puts QAction back among the widgets.
    uses = [f"{'QtGui' if name == 'QAction' else module}.{name}" for module, name in names]
    script = "\n".join(["from PyQt6 import QtCore, QtGui, QtWidgets", *uses])
    done = subprocess.run(["/usr/bin/python3", "-c", script], capture_output=True, text=True, env={})
    assert done.returncode == 0, done.stderr


def test_every_constant_of_qgis_is_named_through_its_enum():
    """PyQt 6 has QgsX.Enum.Value alone, where PyQt 5 also has QgsX.Value."""
    names = [name.split(".") for _, name in names_from("qgis.core")]
    assert ["Qgis", "MessageLevel", "Info"] in names
    pairs = [parts for parts in names if len(parts) == 2]
    assert [pair for pair in pairs if isinstance(getattr(getattr(qgis.core, pair[0]), pair[1]), int)] == []
