"""Loads an output folder's layers into a group of the project, or refreshes the group that has them."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from qgis.core import (
    QgsDataProvider,
    QgsLayerTreeGroup,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)

# The property by which a later run knows our groups and layers, however they are renamed.
MARK = "geodistrict/result"


@dataclass(frozen=True)
class Layer:
    stem: str
    title: str
    # The file's name in the folder, with any options for GDAL.
    source: str
    visible: bool = True
    expanded: bool = True


# What check adds to a folder. It writes no project to list them.
FINDINGS = [
    Layer("problems", "Problems", "problems.vrt"),
    Layer("problem_areas", "Land with problems", "problem_areas.vrt", expanded=False),
    Layer("on_time", "Days on time", "on_time.vrt"),
]

# What learn adds.
STOP_TIMES = [Layer("stop_times", "Stop times", "stop_times.geojson")]


def layers_of_project(folder: Path) -> list[Layer]:
    """Returns the program's layers in the folder's project, from the top down."""
    layers = []
    for node in ElementTree.parse(folder / "plan.qgs").iter("layer-tree-layer"):
        program, _, stem = node.get("id", "").partition("_")
        if program == "geodistrict" and node.get("providerKey") == "ogr":
            visible, expanded = node.get("checked") == "Qt::Checked", node.get("expanded") == "1"
            layers.append(Layer(stem, node.get("name", stem), node.get("source", ""), visible, expanded))
    return layers


def show(
    project: QgsProject, key: str, title: str, folder: Path, layers: list[Layer], feedback: QgsProcessingFeedback
) -> None:
    """Makes the group of that key show the layers. Those that it has keep their place and their style."""
    group = _group(project.layerTreeRoot(), key, title)
    loaded = {node.customProperty(MARK): node.layer() for node in group.findLayers() if node.customProperty(MARK)}
    present = [layer for layer in layers if (folder / f"{layer.stem}.geojson").exists()]
    for position, layer in enumerate(present):
        source = str(folder / layer.source)
        old = loaded.pop(layer.stem, None)
        if old is None:
            _add(project, group, position, layer, source)
        elif old.isEditable():
            feedback.pushWarning(f"{old.name()} is being edited, so it was not refreshed.")
        else:
            _refresh(old, source)
    for stale in loaded.values():
        if stale is not None and not stale.isEditable():
            project.removeMapLayer(stale.id())


def _refresh(layer: QgsVectorLayer, source: str) -> None:
    geometry = layer.geometryType()
    layer.reload()  # or GDAL would keep serving the file that was replaced
    layer.setDataSource(source, layer.name(), "ogr", QgsDataProvider.ProviderOptions())
    if layer.geometryType() != geometry:  # an empty file has none, and so no style
        layer.loadDefaultStyle()
    layer.triggerRepaint()


def _group(root: QgsLayerTreeGroup, key: str, title: str) -> QgsLayerTreeGroup:
    for group in root.findGroups(True):
        if group.customProperty(MARK) == key:
            return group
    group = root.insertGroup(0, title)
    group.setCustomProperty(MARK, key)
    return group


def _add(project: QgsProject, group: QgsLayerTreeGroup, position: int, layer: Layer, source: str) -> None:
    added = QgsVectorLayer(source, layer.title, "ogr")  # it takes the style that lies beside its file
    project.addMapLayer(added, False)
    node = group.insertLayer(min(position, len(group.children())), added)
    node.setCustomProperty(MARK, layer.stem)
    node.setItemVisibilityChecked(layer.visible)
    node.setExpanded(layer.expanded and layer.visible)
