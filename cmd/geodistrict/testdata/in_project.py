"""Runs the plugin on the layers of a project, as the dialog does, and checks what it loads.

Usage, in a town's folder: in_project.py PLUGINS_FOLDER
"""

import importlib
import os
import sys

from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)


def expect(what, got, want):
    if got != want:
        sys.exit(f"{what}: got {got}, want {want}")


def run(verb, **values):
    context = QgsProcessingContext()
    context.setProject(project)
    feedback = QgsProcessingFeedback()
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"geodistrict:{verb}")
    usual = {"DEPOT": "4.70,50.88", "DEADLINE": "90m", "EFFORT": "0.01", "OUT": "out"}
    _, done = algorithm.run({**usual, **values}, context, feedback)
    if not done:
        sys.exit(feedback.textLog())


def groups():
    return [group.name() for group in project.layerTreeRoot().findGroups()]


def layer(name):
    (found,) = project.mapLayersByName(name)
    return found


application = QgsApplication([], False)
application.initQgis()
sys.path += [os.path.join(application.pkgDataPath(), "python", "plugins"), sys.argv[1]]
plugin = importlib.import_module("geodistrict").classFactory(None)
plugin.initProcessing()
project = QgsProject.instance()
address = f"file://{os.getcwd()}/customers.csv?xField=lon&yField=lat&crs=EPSG:4326"
customers = project.addMapLayer(QgsVectorLayer(address, "Shops", "delimitedtext"))

run("plan", CUSTOMERS=customers.id(), PREVIOUS="out")
(group,) = project.layerTreeRoot().findGroups()
expect("the top layers", [node.name() for node in group.children()[:3]], ["Depot", "Unserved customers", "Stops"])
expect("invalid layers", [node.name() for node in group.children() if not node.layer().isValid()], [])
expect("hidden layers", [node.name() for node in group.children() if not node.isVisible()], ["Customers per km²"])
expect("the districts' style", layer("Districts").renderer().type(), "categorizedSymbol")
expect("stops", layer("Stops").featureCount(), 200)

stops = layer("Stops").id()
layer("Districts").setOpacity(0.5)
group.setName("Monday")
customers.selectByIds(sorted(customers.allFeatureIds())[:30])
run("plan", CUSTOMERS=QgsProcessingFeatureSourceDefinition(customers.id(), True))
expect("groups after a second run", groups(), ["Monday"])
expect("the layer of stops", layer("Stops").id(), stops)
expect("selected stops", (layer("Stops").featureCount(), len(list(layer("Stops").getFeatures()))), (30, 30))
expect("the user's opacity", layer("Districts").opacity(), 0.5)
expect("layers that the plan no longer has", project.mapLayersByName("Land that changed hands"), [])

# An edit that is not saved yet counts.
districts = layer("Districts")
districts.startEditing()
districts.deleteFeature(next(districts.getFeatures()).id())
run("check", CUSTOMERS=customers.id(), DISTRICTS=districts.id(), REGION="region.geojson")
expect("groups after a check", groups(), ["geodistrict check: out", "Monday"])
expect("a gap is found", "gap" in [problem["kind"] for problem in layer("Problems").getFeatures()], True)
districts.rollBack()

for _ in range(2):
    run("plan", CUSTOMERS=customers.id(), OUT="TEMPORARY_OUTPUT")
expect("groups after temporary runs", groups(), ["geodistrict plan", "geodistrict check: out", "Monday"])

scans = [f"r{n // 20},2026-03-02 {8 + n // 12}:{5 * (n % 12):02},{4.7 + n / 1000},50.88" for n in range(40)]
with open("records.csv", "w", encoding="utf-8") as file:
    file.write("\n".join(["route,time,lon,lat", *scans]))
run("learn", RECORDS="records.csv")
expect("the group of learn", groups()[0], "geodistrict learn: out")
expect("the style of stop times", layer("Stop times").renderer().classAttribute(), "slowness")
expect("legs on the map", sum(square["stops"] for square in layer("Stop times").getFeatures()), 38)

print("all is as expected", flush=True)
os._exit(0)  # QGIS may crash if Python frees its objects in the wrong order
