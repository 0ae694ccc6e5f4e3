from typing import Any

from qgis.core import QgsProcessingException, QgsRasterLayer

from .algorithm import Algorithm
from .arguments import Arguments, Parameters, layer_of
from .options import OPTIONS


class Plan(Algorithm):
    options = OPTIONS

    def name(self) -> str:
        return "plan"

    def displayName(self) -> str:
        return "Plan an evacuation"

    def shortHelpString(self) -> str:
        return (
            "Simulates how long it takes to drive everyone out of a zone. Finds the posts, the barriers and "
            "the reversals that shorten it.\n"
            "<b>Roads</b> should reach well beyond the zone. An OpenStreetMap extract works as it is.\n"
            "<b>Population</b> is a census layer or a raster. With neither, give a head count under "
            "Advanced Parameters.\n"
            "<b>The zone</b> is a layer, or a circle around a point that you click on the map.\n"
            "<b>Shelters</b> are optional. Without them, people are safe at the zone's edge.\n"
            "<b>Advanced Parameters</b> has a fire's or flood's arrival, how drivers behave, and which "
            "roads may be reversed.\n"
            "The answer appears beside the map. Read its warnings."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_controls()
        self.add_plan_outputs()

    def with_rasters_apart(self, parameters: Parameters, context: Any) -> Parameters:
        """Scripts may give a raster in place of a layer. The dialog cannot, and still offer a selection."""
        for name in ("POPULATION", "HAZARD"):
            if parameters.get(name) and parameters.get(f"{name}_RASTER"):
                continue
            if isinstance(layer_of(self, parameters, name, context), QgsRasterLayer):
                parameters = {**parameters, name: None, f"{name}_RASTER": parameters[name]}
        return parameters

    def checkParameterValues(self, parameters: Parameters, context: Any) -> Any:
        return super().checkParameterValues(self.with_rasters_apart(parameters, context), context)

    def arguments(self, parameters: Parameters, context: Any) -> Arguments:
        parameters = self.with_rasters_apart(parameters, context)
        if parameters.get("POPULATION") and parameters.get("POPULATION_RASTER"):
            raise QgsProcessingException("Give a population layer or a population raster, not both.")
        if parameters.get("HAZARD") and parameters.get("HAZARD_RASTER"):
            raise QgsProcessingException("Give the hazard as polygons or as a raster, not both.")
        if parameters.get("ZONE") and parameters.get("CENTRE"):
            raise QgsProcessingException("Give a zone layer or a point, not both.")
        if parameters.get("DEPARTURE_CURVE") and self.parameterAsEnum(parameters, "DEPARTURES", context):
            raise QgsProcessingException("Give a published departure curve or your own, not both.")
        return super().arguments(parameters, context)
