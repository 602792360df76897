"""One verb of the program, as a Processing algorithm."""

from __future__ import annotations

import html
import tempfile
from pathlib import Path

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputHtml,
    QgsProcessingOutputVectorLayer,
    QgsProcessingUtils,
)
from qgis.PyQt.QtGui import QIcon

from . import parameters, program, results
from .description import ICON, Verb
from .parameters import Values

# The layers that a model can pass on to its next step, by verb.
OUTPUTS = {
    "plan": ["districts", "routes", "stops"],
    "route": ["districts", "routes", "stops"],
    "design": ["districts"],
    "check": ["problems"],
    "learn": ["stop_times"],
}

# The layers of the verbs that add to a folder, and write no project.
ADDED = {"check": results.FINDINGS, "learn": results.STOP_TIMES}


class Algorithm(QgsProcessingAlgorithm):
    def __init__(self, verb: Verb) -> None:
        super().__init__()
        self.verb = verb
        self.is_check = verb.name == "check"
        self.folder = Path()
        self.outputs: dict[str, str] = {}

    def createInstance(self) -> Algorithm:
        return Algorithm(self.verb)

    def name(self) -> str:
        return self.verb.name

    def displayName(self) -> str:
        return self.verb.title

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def shortHelpString(self) -> str:
        return html.escape(self.verb.help)

    def initAlgorithm(self, _configuration: Values | None = None) -> None:
        for p in self.verb.parameters:
            self.addParameter(parameters.define(p))
        for stem in OUTPUTS[self.verb.name]:
            self.addOutput(QgsProcessingOutputVectorLayer(f"{stem.upper()}_LAYER", stem.replace("_", " ").capitalize()))
        if not self.is_check:
            self.addOutput(QgsProcessingOutputHtml("REPORT", "Report"))

    def processAlgorithm(
        self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, str]:
        path = program.find()
        with tempfile.TemporaryDirectory(prefix="geodistrict") as name:
            scratch = Path(name)
            settings = self.verb.parameters
            texts = {p.key: parameters.text_of(self, p, values, context, feedback, scratch) for p in settings}
            # A value that is left at its default gives way to the settings file.
            changed = [p.key for p in settings if texts[p.key] not in ("", p.default)]
            flags = [f"--{key.replace('_', '-')}={texts[key]}" for key in changed]
            program.run(path, [self.verb.name, *flags], scratch, feedback)
        self.folder = Path(texts["out"])
        self.outputs = {"OUT": str(self.folder)}
        for stem in OUTPUTS[self.verb.name]:
            self.outputs[f"{stem.upper()}_LAYER"] = str(self.folder / f"{stem}.geojson")
        if not self.is_check:
            self.outputs["REPORT"] = str(self.folder / ("driven.html" if self.verb.name == "learn" else "report.html"))
        return self.outputs

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> dict[str, str]:
        """Loads the layers. Unlike the run, this is on the thread that may change the project."""
        if context.project() is None:
            return self.outputs
        # A folder holds one plan or design, and one of each addition. A temporary one is new on each run.
        if Path(QgsProcessingUtils.tempFolder()) in self.folder.parents:
            key, title = self.verb.name, f"geodistrict {self.verb.name}"
        elif self.verb.name in ADDED:
            key, title = f"{self.verb.name} in {self.folder}", f"geodistrict {self.verb.name}: {self.folder.name}"
        else:
            key, title = f"plan in {self.folder}", f"geodistrict: {self.folder.name}"
        layers = ADDED.get(self.verb.name) or results.layers_of_project(self.folder)
        results.show(context.project(), key, title, self.folder, layers, feedback)
        return self.outputs
