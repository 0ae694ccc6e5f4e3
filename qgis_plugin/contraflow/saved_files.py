"""Plans and networks that the program wrote. It needs all of such a file, whichever layer was picked."""
import os
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any, List, Optional, Set

from qgis.core import QgsProcessingException, QgsVectorLayer

from .layers import name_of, path_of, read_only, same_file, source_of, temporary


def tables_in(path: str) -> Set[str]:
    try:
        with read_only(path) as file:
            return {name for name, in file.execute("SELECT table_name FROM gpkg_contents")}
    except sqlite3.Error:
        return set()


def is_ours(path: str) -> bool:
    return path.lower().endswith(".gpkg") and {"roads", "nodes", "settings"} <= tables_in(path)


def open_layers(path: str, project: Any) -> List[Any]:
    layers = project.mapLayers().values() if project else []
    return [
        layer for layer in layers if isinstance(layer, QgsVectorLayer) and same_file(path_of(layer), path)
    ]


def as_edited(layer: Any, project: Any, kept_roads: Optional[Set[int]] = None) -> str:
    """The layer's file, or a copy with the unsaved edits of all its layers and only the kept roads."""
    path = path_of(layer)
    edited = {each.id(): each for each in [layer, *open_layers(path, project)] if each.isModified()}
    if not edited and kept_roads is None:
        return os.path.abspath(path)
    copy = temporary(Path(path).stem, ".gpkg")
    with read_only(path) as original, closing(sqlite3.connect(copy)) as target:
        original.backup(target)
    if kept_roads is not None:
        roads = QgsVectorLayer(f"{copy}|layername=roads")
        _require(roads.dataProvider().deleteFeatures(list(set(roads.allFeatureIds()) - kept_roads)), layer)
    for each in edited.values():
        _apply_edits(each, copy, kept_roads if each is layer else None)
    return copy


def _apply_edits(layer: Any, copy: str, kept: Optional[Set[int]]) -> None:
    edits = layer.editBuffer()
    target = QgsVectorLayer(f"{copy}|layername={source_of(layer).get('layerName') or 'roads'}")
    provider = target.dataProvider()
    # Edits name their columns by position.
    _require(not edits.addedAttributes() and not edits.deletedAttributeIds(), layer)
    _require(provider.fields().names() == layer.dataProvider().fields().names(), layer)
    present = set(target.allFeatureIds())
    values = {key: value for key, value in edits.changedAttributeValues().items() if key in present}
    shapes = {key: value for key, value in edits.changedGeometries().items() if key in present}
    added = [feature for key, feature in edits.addedFeatures().items() if kept is None or key in kept]
    for feature in added:
        feature.setAttribute(0, None)  # The file numbers its own features.
    _require(
        provider.changeAttributeValues(values)
        and provider.changeGeometryValues(shapes)
        and provider.deleteFeatures(list(present & set(edits.deletedFeatureIds())))
        and provider.addFeatures(added)[0],
        layer,
    )


def _require(succeeded: bool, layer: Any) -> None:
    if not succeeded:
        raise QgsProcessingException(
            f"The edits of {name_of(layer)} could not be copied. Save them, and run again."
        )
