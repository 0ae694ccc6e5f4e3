"""A result's group in the Layers panel, with each layer in the style that the file holds for it."""
import itertools
from pathlib import Path
from typing import Any, Dict, List, NamedTuple

from qgis.core import QgsVectorLayer

from .layers import path_of, source_of
from .saved_files import tables_in

# The custom property that tells our groups from the user's.
MARK = "contraflow/result"


class Entry(NamedTuple):
    table: str
    name: str
    folder: str = ""
    shown: bool = True
    unfolded: bool = False


# From the top.
LAYERS = [
    Entry("problems", "Problems to check", shown=False),
    Entry("measures", "Measures, by rank"),
    Entry("control_points", "Officers", "For the police", unfolded=True),
    Entry("barriers", "Barriers", "For the police", unfolded=True),
    Entry("signs", "Signs", "For the police"),
    Entry("nodes", "Exits and the stranded", unfolded=True),
    Entry("closures", "Closures", unfolded=True),
    Entry("bottlenecks", "Bottlenecks", "Where it jams", shown=False),
    Entry("queues", "Queues", "Where it jams", shown=False),
    Entry("traffic", "Traffic over time", "Where it jams", shown=False),
    Entry("corridors", "Corridors to reverse", unfolded=True),
    Entry("responders", "Responders' way in", unfolded=True),
    Entry("roads", "Roads"),
    Entry("shut_links", "Gates and private roads", shown=False),
    Entry("one_way_out", "One way out", shown=False),
    Entry("zone", "Zone", "Surroundings"),
    Entry("places", "Place names", "Surroundings"),
    Entry("shores", "Rivers and shores", "Surroundings"),
    Entry("water", "Water", "Surroundings"),
    Entry("districts", "Districts", unfolded=True),
]


def _results(project: Any) -> List[Any]:
    return [group for group in project.layerTreeRoot().findGroups(True) if group.customProperty(MARK)]


def _title(path: str, kind: str, project: Any) -> str:
    """Processing calls every temporary file OUTPUT."""
    title = kind if Path(path).stem == "OUTPUT" else f"{kind}: {Path(path).stem}"
    taken = {group.name() for group in _results(project)}
    titles = itertools.chain([title], (f"{title} ({number})" for number in itertools.count(2)))
    return next(each for each in titles if each not in taken)


def add(roads: Any, project: Any) -> Any:
    """Puts the roads and the other layers of their file in a group, which it returns."""
    path = path_of(roads)
    tables = tables_in(path)
    root = project.layerTreeRoot()
    placed = root.findLayer(roads.id())
    title = _title(path, "Evacuation plan" if "corridors" in tables else "Road network", project)
    # Two plans on one map would read as one.
    for earlier in _results(project):
        earlier.setItemVisibilityChecked(False)
        earlier.setExpanded(False)
    group = root.insertGroup(0, title)
    group.setCustomProperty(MARK, True)
    folders: Dict[str, Any] = {"": group}
    for entry in (each for each in LAYERS if each.table in tables):
        layer = roads if entry.table == "roads" else QgsVectorLayer(f"{path}|layername={entry.table}")
        if layer.featureCount() == 0:
            continue
        # Dialogs list layers by their names alone, and the roads are what is picked there.
        twin = layer is roads and any(each is not roads for each in project.mapLayersByName(entry.name))
        layer.setName(f"{entry.name} of {title}" if twin else entry.name)
        layer.loadDefaultStyle()
        project.addMapLayer(layer, False)
        if entry.folder not in folders:
            folders[entry.folder] = group.addGroup(entry.folder)
        node = folders[entry.folder].addLayer(layer)
        node.setItemVisibilityChecked(entry.shown)
        node.setExpanded(entry.unfolded)
    if not any(source_of(node.layer()).get("layerName") == "districts" for node in group.findLayers()):
        group.findLayer(roads.id()).setExpanded(True)
    # In an empty project the panel shows a group folded, and hears only of a change.
    for name, folder in folders.items():
        folder.setExpanded(False)
        folder.setExpanded(name != "Surroundings")
    if placed is not None:
        placed.parent().removeChildNode(placed)
    return group


def remove(layers: List[Any], project: Any) -> None:
    """With the groups that this leaves empty."""
    for layer in layers:
        node = project.layerTreeRoot().findLayer(layer.id())
        group = node.parent() if node else None
        project.removeMapLayer(layer.id())
        while group is not None and group.parent() is not None and not group.children():
            emptied, group = group, group.parent()
            group.removeChildNode(emptied)


def roads_to_evaluate(project: Any) -> Any:
    """Of the plan that is being edited, else of the topmost that is shown. None if no plan is open."""
    nodes = [
        node
        for group in _results(project)
        for node in group.findLayers()
        if node.layer() is not None
        and source_of(node.layer()).get("layerName") == "roads"
        and "direction" in node.layer().fields().names()
    ]
    nodes.sort(key=lambda node: (not node.layer().isEditable(), not node.isVisible()))
    return nodes[0].layer() if nodes else None
