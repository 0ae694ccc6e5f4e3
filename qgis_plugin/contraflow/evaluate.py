from typing import Any

from qgis.core import QgsProcessing, QgsProcessingException, QgsProcessingParameterVectorLayer

from . import layers, saved_files
from .algorithm import Algorithm
from .arguments import Arguments, Parameters, layer_of


class Evaluate(Algorithm):
    def name(self) -> str:
        return "evaluate"

    def displayName(self) -> str:
        return "Evaluate an edited plan"

    def shortHelpString(self) -> str:
        return (
            "Times a plan again after you have changed it, with exactly the measures that it then has.\n"
            "In the plan's <b>Roads</b> layer, pick a road's <b>direction</b>, close it, or correct its "
            "lanes. Add or delete points in <b>Officers</b>, and diversions in <b>Barriers</b>. Edits count "
            "whether they are saved or not. The whole plan is timed, whatever is selected or filtered."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        self.add(
            QgsProcessingParameterVectorLayer(
                "PLAN", "Roads of the plan", [QgsProcessing.SourceType.TypeVectorLine]
            ),
            "The Roads layer of a plan's group, or the plan's GeoPackage.",
        )
        self.add_plan_outputs()

    def arguments(self, parameters: Parameters, context: Any) -> Arguments:
        layer = layer_of(self, parameters, "PLAN", context)
        if not saved_files.is_ours(layers.path_of(layer)):
            raise QgsProcessingException(
                "That layer is no part of a plan. Pick the Roads layer of a plan's group."
            )
        arguments = Arguments(self, parameters, context)
        arguments.words.append(arguments.saved_file(layer))
        return arguments
