"""Turns an algorithm's parameters into the program's arguments. It reads layers, so on the main thread."""
from typing import Any, Dict, List, Optional, Set, Union

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorLayer,
)

from . import layers, saved_files
from .controls import VECTOR_KINDS
from .options import Option
from .raster_copy import RasterCopy
from .vector_copy import VectorCopy

Parameters = Dict[str, Any]


def layer_of(algorithm: Any, parameters: Parameters, name: str, context: Any) -> Any:
    value = parameters.get(name)
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    return algorithm.parameterAsLayer({name: value}, name, context)


class Arguments:
    def __init__(self, algorithm: Any, parameters: Parameters, context: Any) -> None:
        self.algorithm = algorithm
        self.parameters = parameters
        self.context = context
        self.words: List[str] = []
        self.copies: Dict[str, Union[VectorCopy, RasterCopy]] = {}  # Still to be written, by parameter.
        self.layer_names: Dict[str, str] = {}  # By the path of the copy.

    def add(self, options: List[Option]) -> None:
        # Layers come first, since a copy may have to rename a field that another option names.
        files = {each.name: self._file(each) for each in options if each.kind in (*VECTOR_KINDS, "raster")}
        for option in options:
            if option.kind == "switch":
                if self.algorithm.parameterAsBoolean(self.parameters, option.name, self.context):
                    self.words.append(f"--{option.flag}")
                continue
            values = [files[option.name]] if option.name in files else self._values(option)
            self.words += [f"--{option.flag}={each}" if option.flag else each for each in values if each]

    def saved_file(self, layer: Any, kept_roads: Optional[Set[int]] = None) -> str:
        path = saved_files.as_edited(layer, self.context.project(), kept_roads)
        if not layers.same_file(path, layers.path_of(layer)):
            self.layer_names[path] = layers.name_of(layer)
        return path

    def _values(self, option: Option) -> List[str]:
        asked = (self.parameters, option.name, self.context)
        if option.kind == "choice":
            return [option.choices[self.algorithm.parameterAsEnum(*asked)][0]]
        if option.kind == "crs":
            return [self.algorithm.parameterAsCrs(*asked).toWkt()]
        if option.kind == "centre":
            return [self._circle(option.name)] if self.parameters.get(option.name) else []
        text = self.algorithm.parameterAsString(*asked)
        if not text or option.kind == "radius":
            return []
        if option.kind == "whole":
            return [str(round(float(text)))]
        if option.kind == "field":
            return [self._field(option.of, text)]
        if option.kind == "pairs":
            pairs = (pair.partition("=") for pair in text.split(","))
            return [role.strip() + sign + self._field("ROADS", name.strip()) for role, sign, name in pairs]
        if option.kind == "join":
            own, _, other = text.partition("=")
            return [f"{self._field('POPULATION', own)}={self._field('BOUNDARIES', other or own)}"]
        return [text]

    def _field(self, layer_parameter: str, name: str) -> str:
        copy = self.copies.get(layer_parameter)
        return copy.renamed.get(name, name) if isinstance(copy, VectorCopy) else name

    def _circle(self, name: str) -> str:
        if not self.algorithm.parameterAsPointCrs(self.parameters, name, self.context).isValid():
            raise QgsProcessingException(
                "The circle's point has no coordinate system. Click it on the map, or "
                "write it as longitude,latitude [EPSG:4326]."
            )
        degrees = QgsCoordinateReferenceSystem("EPSG:4326")
        centre = self.algorithm.parameterAsPoint(self.parameters, name, self.context, degrees)
        radius = self.algorithm.parameterAsDouble(self.parameters, "RADIUS_KM", self.context)
        return f"{centre.x():.7f},{centre.y():.7f},{radius}"

    def _file(self, option: Option) -> str:
        """Empty if the parameter is."""
        name, value = option.name, self.parameters.get(option.name)
        if not value:
            return ""
        if option.kind == "raster":
            raster = self.algorithm.parameterAsRasterLayer(self.parameters, name, self.context)
            if raster is None:
                raise QgsProcessingException(self.algorithm.invalidRasterError(self.parameters, name))
            return layers.plain_raster(raster) or self._copy(name, RasterCopy(raster, self.context))
        if path := layers.unopened_file(value, self.context):
            return path
        layer = layer_of(self.algorithm, self.parameters, name, self.context)
        if not isinstance(layer, QgsVectorLayer) or not layer.isValid():
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name))
        as_roads = option.kind == "roads"
        if as_roads and saved_files.is_ours(layers.path_of(layer)):
            if layers.source_of(layer).get("layerName") not in (None, "roads"):
                raise QgsProcessingException(
                    f"{layers.name_of(layer)} is a result. Pick the Roads layer of its group."
                )
            return self.saved_file(layer, self._ids(name) if layers.is_narrowed(layer, value) else None)
        if path := layers.plain_file(layer, value, as_roads):
            return path
        ids = self._ids(name) if layers.picks_features(value) else None
        return self._copy(name, VectorCopy(layer, ids, self.context))

    def _copy(self, name: str, copy: Union[VectorCopy, RasterCopy]) -> str:
        self.copies[name] = copy
        self.layer_names[copy.path] = copy.name
        return copy.path

    def _ids(self, name: str) -> Set[int]:
        """Invalid shapes included: the program repairs them, where Processing would drop their people."""
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name))
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        return {feature.id() for feature in source.getFeatures(QgsFeatureRequest(), unchecked)}
