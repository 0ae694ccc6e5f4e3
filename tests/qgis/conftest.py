"""Real QGIS without a screen, with the plugin's provider registered."""

import json
import os
import shlex
import shutil
import sqlite3
import sys
import warnings
from contextlib import closing
from pathlib import Path

import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"
sys.path += [f"{sys.prefix}/share/qgis/python", f"{sys.prefix}/share/qgis/python/plugins"]
sys.path.append(str(Path(__file__).resolve().parents[2] / "qgis_plugin"))

with warnings.catch_warnings():
    # QGIS's own modules are not clean of these, and replace the hook that shows them.
    warnings.simplefilter("ignore")
    from osgeo import gdal, osr
    from qgis.core import Qgis, QgsApplication, QgsProcessingFeedback, QgsProject, QgsVectorLayer

assert Qgis.QGIS_VERSION.startswith(os.environ.get("EXPECTED_QGIS", "")), "another QGIS was imported"
# Newer versions of GDAL warn unless one chooses.
gdal.DontUseExceptions()


@pytest.fixture(scope="session")
def qgis_app(tmp_path_factory):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        application = QgsApplication([], True, str(tmp_path_factory.mktemp("profile")))
        application.initQgis()
        from processing.core.Processing import Processing

        Processing.initialize()
    import contraflow

    plugin = contraflow.classFactory(None)
    plugin.initProcessing()
    yield application
    application.processingRegistry().removeProvider(plugin.provider)


@pytest.fixture(autouse=True)
def project(qgis_app, program, monkeypatch):
    monkeypatch.setenv("CONTRAFLOW", str(program))
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture
def town(sample_data, tmp_path):
    """A copy, since QGIS writes to a GeoPackage that it opens. Its path is an awkward one."""
    return shutil.copytree(sample_data / "town", tmp_path / "Порт Merrów's -town 港")


@pytest.fixture
def add_layer(project):
    def add(source, provider="ogr"):
        layer = QgsVectorLayer(str(source), Path(str(source)).stem, provider)
        assert layer.isValid()
        return project.addMapLayer(layer)

    return add


@pytest.fixture
def inputs(town, add_layer):
    """The town, timed as it is and no more, which is quick. `village` is for whole plans."""
    return {
        "METHOD": 1,
        "NO_SIMULATION": True,
        "ROADS": add_layer(town / "roads.shp"),
        "ZONE": add_layer(town / "zone.geojson"),
        "POPULATION": add_layer(f"{town}/census.gpkg|layername=census"),
        "POPULATION_FIELD": "population",
        "OUTPUT": str(town / "plán.gpkg"),
    }


def village_roads():
    """A grid of streets with a dead end, and two main roads to the west. In metres from its corner."""
    roads = [
        ("High Road", "primary", [(0, 0), (-1500, 0)]),
        ("Mill <b>Road</b>", "primary", [(0, 600), (-3000, 900)]),
        ("Far Lane", "residential", [(600, 300), (900, 300)]),
        ("Far Close", "residential", [(900, 300), (900, 700)]),
        ("Far Close", "residential", [(900, 300), (900, -100)]),
    ]
    for i in (0, 300, 600):
        for j in (0, 300):
            roads.append((f"Street {i}", "tertiary", [(j, i), (j + 300, i)]))
            roads.append((f"Avenue {i}", "tertiary", [(i, j), (i, j + 300)]))
    lanes = {"primary": 2, "tertiary": 6, "residential": 4}
    return [({"name": name, "highway": kind, "lanes": lanes[kind]}, points) for name, kind, points in roads]


@pytest.fixture(scope="session")
def write_shapes():
    """Writes GeoJSON from pairs of fields and points, in the village's metres. A ring is a polygon."""

    def write(path, shapes):
        features = []
        for fields, points in shapes:
            line = [(500000 + x, 3650000 + y) for x, y in points]
            kind, coordinates = ("Polygon", [line]) if line[0] == line[-1] else ("LineString", line)
            geometry = {"type": kind, "coordinates": coordinates}
            features.append({"type": "Feature", "properties": fields, "geometry": geometry})
        crs = {"type": "name", "properties": {"name": "EPSG:32618"}}
        path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
        return str(path)

    return write


@pytest.fixture
def village(tmp_path, write_shapes):
    """Parameters for a place that is planned and simulated in a moment."""
    ring = [(-1000, -500), (1500, -500), (1500, 1500), (-1000, 1500), (-1000, -500)]
    return {
        "ROADS": write_shapes(tmp_path / "streets.geojson", village_roads()),
        "ZONE": write_shapes(tmp_path / "zone.geojson", [({}, ring)]),
        "PEOPLE": 4200,
        "DEPARTURES": 4,  # All at once, so that the roads set the time.
        "SETUP_MIN": 0,
        "OUTPUT": str(tmp_path / "plán.gpkg"),
    }


@pytest.fixture
def raster(town):
    """Two columns of cells downtown: 10 people in each on the left, and 99 on the right."""
    file = gdal.GetDriverByName("GTiff").Create(str(town / "people.tif"), 2, 5, 1, gdal.GDT_Byte)
    file.SetGeoTransform([524000, 200, 0, 3654000, 0, -200])
    file.SetProjection(osr.GetUserInputAsWKT("EPSG:32618"))
    file.WriteRaster(0, 0, 2, 5, bytes([10, 99] * 5))
    return str(town / "people.tif")


@pytest.fixture
def before_the_program(program, monkeypatch, tmp_path):
    """Has the plugin run some lines of shell each time that it starts the program."""

    def wrap(script):
        wrapper = tmp_path / "wrapper"
        wrapper.write_text(f'#!/bin/sh\n{script}\nexec {shlex.quote(str(program))} "$@"\n')
        wrapper.chmod(0o755)
        monkeypatch.setenv("CONTRAFLOW", str(wrapper))

    return wrap


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.warnings = []
        self.percents = []
        self.command = self.summary = ""
        self.progressChanged.connect(self.percents.append)

    def pushWarning(self, text):
        self.warnings.append(text)

    def pushCommandInfo(self, text):
        self.command = self.command or text
        self.summary = text


@pytest.fixture
def log():
    return Log()


@pytest.fixture
def process(log):
    """`process("plan", parameters)` runs an algorithm, and with `load=True` puts its result on the map."""
    import processing

    def run_algorithm(name, parameters, load=False):
        runner = processing.runAndLoadResults if load else processing.run
        return runner(
            name if not isinstance(name, str) else f"contraflow:{name}", dict(parameters), feedback=log
        )

    return run_algorithm


@pytest.fixture
def summary_of():
    def read(results):
        with closing(sqlite3.connect(results["OUTPUT"])) as file:
            return json.loads(file.execute("SELECT value FROM settings WHERE key = 'summary'").fetchone()[0])

    return read
