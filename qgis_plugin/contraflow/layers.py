"""Tells whether a layer is no more than its file. The program then gets that file, and otherwise a copy."""
import os
import re
import sqlite3
from contextlib import closing
from pathlib import PurePath
from typing import Any, Dict, Optional
from urllib.parse import quote

from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProcessingUtils, QgsProviderRegistry

PLAIN_FORMATS = (".shp", ".gpkg", ".geojson")
# The program for Windows lacks some that QGIS reads, such as netCDF.
PLAIN_RASTERS = (".tif", ".tiff", ".gpkg", ".vrt", ".asc", ".img", ".bil", ".flt", ".adf")
OSM_FORMATS = (".osm", ".pbf", ".osm.gz", ".osm.bz2")
COPY_TABLE = "layer"


def source_of(layer: Any) -> Dict[str, Any]:
    return dict(QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()))


def path_of(layer: Any) -> str:
    return str(source_of(layer).get("path") or "") if layer is not None else ""


def same_file(first: str, second: str) -> bool:
    return os.path.exists(first) and os.path.exists(second) and os.path.samefile(first, second)


def temporary(name: str, suffix: str) -> str:
    return str(QgsProcessingUtils.generateTempFilename((re.sub(r"\W+", "_", name)[:40] or "layer") + suffix))


def name_of(layer: Any) -> str:
    return str(layer.name()).strip() or "The layer with no name"


def sqlite_uri(path: PurePath) -> str:
    """SQLite refuses a host in a URI, so a Windows share keeps its server's name in the path."""
    text = path.as_posix()
    return "file://" + quote(os.fsencode(text if text.startswith("/") else f"/{text}"), safe="/:")


def read_only(path: str) -> "closing[sqlite3.Connection]":
    return closing(sqlite3.connect(f"{sqlite_uri(PurePath(os.path.abspath(path)))}?mode=ro", uri=True))


def unopened_file(value: Any, context: Any) -> Optional[str]:
    """A file or folder that was named by its path, and of which the project has no layer."""
    if isinstance(value, str) and os.path.exists(value):
        layer = QgsProcessingUtils.mapLayerFromString(value, context, False)
        if layer is None or context.project() is None or context.project().mapLayer(layer.id()) is None:
            return os.path.abspath(value)
    return None


def picks_features(value: Any) -> bool:
    """Whether a parameter's value asks for only some of its layer's features."""
    return isinstance(value, QgsProcessingFeatureSourceDefinition) and bool(
        value.selectedFeaturesOnly or value.featureLimit >= 0 or getattr(value, "filterExpression", "")
    )


def is_narrowed(layer: Any, value: Any) -> bool:
    return bool(layer.subsetString()) or picks_features(value)


def plain_file(layer: Any, value: Any, as_roads: bool) -> Optional[str]:
    if layer.providerType() != "ogr" or is_narrowed(layer, value) or layer.isModified():
        return None
    names = layer.fields().names()
    if layer.crs() != layer.dataProvider().crs() or names != layer.dataProvider().fields().names():
        return None
    # The program ignores case, and would take one such field for the other.
    if len({name.lower() for name in names}) < len(names):
        return None
    source = source_of(layer)
    name = source.pop("layerName", None)
    path = os.path.abspath(str(source.pop("path", "")))
    if not os.path.isfile(path):
        return None
    # The program reads an extract's junctions exactly, which QGIS's view of it has lost.
    if as_roads and path.lower().endswith(OSM_FORMATS):
        return path
    if not path.lower().endswith(PLAIN_FORMATS) or any(
        part not in (None, "", []) for part in source.values()
    ):
        return None
    if path.lower().endswith(".gpkg"):
        return f"{path}:{name}" if name else None
    return path


def plain_raster(layer: Any) -> Optional[str]:
    provider = layer.dataProvider()
    if layer.providerType() != "gdal" or not os.path.isfile(layer.source()) or layer.crs() != provider.crs():
        return None
    if not layer.source().lower().endswith(PLAIN_RASTERS):
        return None
    if any(provider.userNoDataValues(band + 1) for band in range(layer.bandCount())):
        return None
    return os.path.abspath(path_of(layer))
