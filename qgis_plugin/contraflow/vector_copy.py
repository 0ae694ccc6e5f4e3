"""Copies a vector layer, as QGIS shows it, to a GeoPackage.

QGIS's writer differs from one version to the next, and has put values in the wrong columns. So it is given
only whole numbers, reals and text under names that cannot clash, and what it wrote is read back without it.
"""
import json
import math
import sqlite3
from typing import Any, Callable, Dict, Iterator, List, Optional, Set, Tuple, Union

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsProcessingException,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, QMetaType, Qt, QTime, QVariant

from .layers import COPY_TABLE, OSM_FORMATS, name_of, path_of, read_only, temporary
from .program import stop_if_cancelled

Cell = Union[None, int, float, str]

# Below the ids that QGIS gives to unsaved features, which count down from -2.
FIRST_SPARE_ID = -(2**40)
NO_ID = -1


def _plain(value: Any) -> Any:
    """Qt's and QGIS's own types, as something that JSON has."""
    if isinstance(value, QVariant):
        return None if value.isNull() else value.value()
    if isinstance(value, (QDate, QTime, QDateTime)):
        return value.toString(Qt.DateFormat.ISODate) or None
    if isinstance(value, (QByteArray, bytes)):
        return bytes(value).hex().upper() or None
    return value.asWkt() if isinstance(value, QgsGeometry) else str(value)


def _text(value: Any) -> Optional[str]:
    if not isinstance(value, (str, int, float, list, dict)):
        value = _plain(value)
    if value is None:
        return None
    if isinstance(value, str):
        return value.replace("\0", " ")
    return json.dumps(value, ensure_ascii=False, default=_plain)


def _real(value: Any) -> Optional[float]:
    if isinstance(value, QVariant):
        value = _plain(value)
    number = math.nan if value is None or value == "" else float(value)
    return None if math.isnan(number) else number


def _whole(value: Any) -> Optional[int]:
    if isinstance(value, int):
        return int(value)
    number = _real(value)
    if number is not None and not number.is_integer():
        raise ValueError(value)
    return None if number is None else int(number)


def _column_type(field: Any) -> Tuple[str, Callable[[Any], Cell]]:
    """The type's name in a memory layer, and what turns a value into it."""
    types = QMetaType.Type
    if int(field.type()) in (types.Double, types.Float):
        return "double", _real
    if field.isNumeric() or int(field.type()) == types.Bool:
        return "long", _whole
    return "string", _text


def _unused(name: str, taken: Set[str]) -> str:
    """The name, with a number after it if need be. It is then taken too."""
    found, number = name, 1
    while found.lower() in taken:
        number += 1
        found = f"{name}_{number}"
    taken.add(found.lower())
    return found


class VectorCopy:
    """It is made on the main thread, where it takes a snapshot of the layer. Any thread may write it."""

    def __init__(self, layer: Any, ids: Optional[Set[int]], context: Any) -> None:
        self.name = name_of(layer)
        self.path = temporary(self.name, ".gpkg")
        self.renamed: Dict[str, str] = {}
        self.doubts: List[str] = []
        self._source = QgsVectorLayerFeatureSource(layer)
        self._ids = ids
        # OpenStreetMap's ways and relations may share an id, and asking for an id finds only one of them.
        self._finds_by_id = not path_of(layer).lower().endswith(OSM_FORMATS)
        self._format = (layer.wkbType(), layer.crs(), context.transformContext())

        self._originals: List[str] = layer.fields().names()
        taken = {"", *(name.lower() for name in self._originals)}
        self._geometry_column = _unused("contraflow_geom", taken)
        # The copy keeps the feature ids, so that the program's messages point at the right features. Their
        # column must be the first, or QGIS 3.44 shifts the others.
        self._columns = [_unused("contraflow_fid", taken)]
        seen = {""}
        for name in self._originals:
            if name.lower() in seen:
                self.renamed[name] = _unused(name, taken)
                self.doubts.append(
                    f"{self.name}: its field “{name}” is called “{self.renamed[name]}” here, since only case "
                    "sets it apart from another. Check that the right one was used."
                )
            seen.add(name.lower())
            self._columns.append(self.renamed.get(name, name))

        types = [_column_type(field) for field in layer.fields()]
        self._converters = [converter for _, converter in types]
        # The way to make a field that every version of QGIS accepts is to take it from a layer.
        models = QgsVectorLayer("None?field=long:long&field=double:double&field=string:string", "", "memory")
        self._fields = QgsFields()
        for column, type_name in zip(self._columns, ["long", *(name for name, _ in types)]):
            field = models.fields().field(type_name)
            field.setName(column)
            field.setLength(0)
            field.setPrecision(0)
            self._fields.append(field)

    def write(self, feedback: Any) -> None:
        feedback.setProgressText(f"Copying {self.name}")
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        options.layerName = COPY_TABLE
        options.fileEncoding = "UTF-8"
        options.layerOptions = [
            f"FID={self._columns[0]}",
            f"GEOMETRY_NAME={self._geometry_column}",
            "SPATIAL_INDEX=NO",
        ]
        writer = QgsVectorFileWriter.create(self.path, self._fields, *self._format, options)
        checksum = 0
        try:
            self._require(writer.hasError() == QgsVectorFileWriter.WriterError.NoError)
            for row, geometry in self._rows():
                stop_if_cancelled(feedback)
                feature = QgsFeature(self._fields)
                feature.setGeometry(geometry)
                feature.setAttributes(list(row))
                self._require(writer.addFeature(feature))
                checksum += hash(row)
        finally:
            del writer
        self._require(checksum == self._checksum_of_file())

    def close(self) -> None:
        del self._source

    def _rows(self) -> Iterator[Tuple[Tuple[Cell, ...], Any]]:
        request = QgsFeatureRequest()
        if self._ids is not None and self._finds_by_id:
            request.setFilterFids(list(self._ids))
        used = {NO_ID}
        features = self._source.getFeatures(request)
        for feature in features:
            if self._ids is not None and feature.id() not in self._ids:
                continue
            number = FIRST_SPARE_ID - len(used) if feature.id() in used else feature.id()
            used.add(number)
            yield (number, *self._cells(feature)), feature.geometry()
        self._require(features.isValid() and (self._ids is None or self._ids <= used))

    def _cells(self, feature: Any) -> Iterator[Cell]:
        values = feature.attributes()
        self._require(len(values) == len(self._converters))
        for name, convert, value in zip(self._originals, self._converters, values):
            try:
                yield None if value is None else convert(value)
            except (TypeError, ValueError):
                raise QgsProcessingException(
                    f"{self.name}, feature {feature.id()}: “{value}” does not fit the type of the field "
                    f"“{name}”. Correct that value."
                ) from None

    def _checksum_of_file(self) -> Optional[int]:
        columns = ", ".join('"{}"'.format(name.replace('"', '""')) for name in self._columns)
        try:
            with read_only(self.path) as file:
                return sum(map(hash, file.execute(f"SELECT {columns} FROM {COPY_TABLE}")))
        except sqlite3.Error:
            return None

    def _require(self, succeeded: bool) -> None:
        if not succeeded:
            raise QgsProcessingException(
                f"QGIS could not make a true copy of {self.name} for the program. "
                "Check that the disk has room, or export the layer as a GeoPackage and pick that."
            )
