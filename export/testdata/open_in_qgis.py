"""Opens an output folder in headless QGIS, and prints as JSON what QGIS found.

usage: open_in_qgis.py FOLDER PICTURES [ZOOM...]

Draws the project's first view to PICTURES/1.png, and the view magnified about
the middle stop to PICTURES/ZOOM.png. The base map is pointed at a blank local
tile before the project is loaded, so nothing is fetched.
"""

import json
import os
import sys
import tempfile
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsCoordinateTransform,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor, QImage

os.environ["QT_QPA_PLATFORM"] = "offscreen"  # read when the application starts

TILES = "https://tile.openstreetmap.org/"


def load(folder, scratch):
    tile = QImage(256, 256, QImage.Format_RGB32)
    tile.fill(QColor("#f2efe9"))
    tile.save(f"{scratch}/tile.png")
    text = (folder / "plan.qgs").read_text(encoding="utf-8")
    assert TILES in text, "the project has no base map"
    text = text.replace(TILES, f"file://{scratch}/tile.png?")
    assert "url=http" not in text
    with tempfile.NamedTemporaryFile("w", suffix=".qgs", dir=folder, encoding="utf-8") as copy:
        copy.write(text)
        copy.flush()
        project = QgsProject.instance()
        assert project.read(copy.name), project.error()
    return project


def describe(layer):
    found = {"Name": layer.name(), "Valid": layer.isValid(), "CRS": layer.crs().authid()}
    if isinstance(layer, QgsVectorLayer) and layer.isValid():
        features = list(layer.getFeatures())
        found.update(
            Geometry=QgsWkbTypes.displayString(layer.wkbType()),
            Count=layer.featureCount(),
            Keys=[str(f[0]) for f in features],
            Types={f.name(): f.typeName() for f in layer.fields()},
            Aliases={f.name(): f.alias() for f in layer.fields()},
            Style=layer.renderer() and layer.renderer().dump(),
            Label=layer.labeling().settings().fieldName if layer.labelsEnabled() else "",
        )
    return found


def draw(project, extent, path):
    settings = QgsMapSettings()
    settings.setLayers(project.layerTreeRoot().checkedLayers())
    settings.setDestinationCrs(project.crs())
    settings.setOutputSize(QSize(1300, 1000))
    settings.setOutputDpi(96)
    settings.setExtent(extent)
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(str(path))
    labels = job.takeLabelingResults()
    return {
        "Errors": [e.message for e in job.errors()],
        "Labels": [label.labelText for label in labels.labelsWithinRect(settings.visibleExtent())],
    }


def inspect(folder, pictures, zooms, scratch):
    project = load(folder, scratch)
    nodes = project.layerTreeRoot().findLayers()
    found = {
        "CRS": project.crs().authid(),
        "Layers": [{**describe(node.layer()), "Visible": node.isVisible()} for node in nodes],
        "Alone": {p.name: describe(QgsVectorLayer(str(p))) for p in [*folder.glob("*.geojson"), *folder.glob("*.vrt")]},
        "Packaged": {
            p.stem: describe(QgsVectorLayer(f"{package}|layername={p.stem}", p.stem))
            for package in folder.glob("plan.gpkg")
            for p in folder.glob("*.geojson")
        },
    }
    whole = QgsRectangle(project.viewSettings().defaultViewExtent())
    found["Views"] = [draw(project, whole, pictures / "1.png")]
    stops = project.mapLayer("geodistrict_stops")
    for zoom in zooms:
        middle = stops.getFeature(stops.featureCount() // 2).geometry().asPoint()
        centre = QgsCoordinateTransform(stops.crs(), project.crs(), project).transform(middle)
        extent = QgsRectangle.fromCenterAndSize(centre, whole.width() / float(zoom), whole.height() / float(zoom))
        found["Views"].append(draw(project, extent, pictures / f"{zoom}.png"))
    return found


with tempfile.TemporaryDirectory() as profile:
    app = QgsApplication([], False, profile)
    app.initQgis()
    print(json.dumps(inspect(Path(sys.argv[1]).resolve(), Path(sys.argv[2]), sys.argv[3:], profile)), flush=True)
os._exit(0)  # QGIS can crash while Python takes it down
