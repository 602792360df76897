"""Makes a widget of each setting, and a flag of each widget's value."""

from __future__ import annotations

import html
import os
from pathlib import Path
from typing import Any, Dict

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterPoint,
    QgsProcessingParameterString,
)

from . import inputs
from .description import Parameter

# What Processing passes to an algorithm: a value of any type for each parameter's name.
Values = Dict[str, Any]

LAYER_TYPES = {"points": QgsProcessing.TypeVectorPoint, "polygons": QgsProcessing.TypeVectorPolygon}


def define(p: Parameter) -> QgsProcessingParameterDefinition:
    definition = _widget(p)
    definition.setHelp(html.escape(p.help))
    if p.advanced:
        definition.setFlags(definition.flags() | QgsProcessingParameterDefinition.FlagAdvanced)
    return definition


def _widget(p: Parameter) -> QgsProcessingParameterDefinition:
    optional = not p.required
    if p.widget in LAYER_TYPES:
        return QgsProcessingParameterFeatureSource(p.name, p.label, [LAYER_TYPES[p.widget]], optional=optional)
    if p.widget == "field":
        return QgsProcessingParameterField(p.name, p.label, parentLayerParameterName=p.parent.upper(), optional=True)
    if p.widget == "position":
        return QgsProcessingParameterPoint(p.name, p.label, optional=optional)
    if p.widget == "switch":
        return QgsProcessingParameterBoolean(p.name, p.label, defaultValue=p.default == "true")
    if p.widget in ("choice", "choices"):
        # By their words and not their numbers, so that a saved model outlives a new choice.
        return QgsProcessingParameterEnum(
            p.name,
            p.label,
            p.choices,
            allowMultiple=p.widget == "choices",
            defaultValue=p.default or None,
            optional=not p.default,
            usesStaticStrings=True,
        )
    if p.widget in ("file", "folder"):
        behaviour = QgsProcessingParameterFile.File if p.widget == "file" else QgsProcessingParameterFile.Folder
        return QgsProcessingParameterFile(p.name, p.label, behaviour, optional=optional)
    if p.widget == "output":
        return QgsProcessingParameterFolderDestination(p.name, p.label)
    return QgsProcessingParameterString(p.name, p.label, p.default or None, optional=optional and not p.default)


def text_of(
    algorithm: QgsProcessingAlgorithm,
    p: Parameter,
    values: Values,
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
    scratch: Path,
) -> str:
    """Returns the value as its flag takes it, or "" if there is none. A layer may be copied to scratch."""
    if values.get(p.name) in (None, "", []):
        return ""
    if p.widget in LAYER_TYPES:
        return inputs.file_of(algorithm, p, values, context, feedback, scratch)
    if p.widget == "position":
        point = algorithm.parameterAsPoint(values, p.name, context, inputs.WGS84)
        return f"{point.x():.9f},{point.y():.9f}"
    if p.widget == "switch":
        return "true" if algorithm.parameterAsBoolean(values, p.name, context) else "false"
    if p.widget == "choices":
        return ",".join(algorithm.parameterAsEnumStrings(values, p.name, context))
    if p.widget in ("file", "folder"):
        return os.path.abspath(str(algorithm.parameterAsFile(values, p.name, context)))
    if p.widget == "output":
        return os.path.abspath(str(algorithm.parameterAsString(values, p.name, context)))
    return str(algorithm.parameterAsString(values, p.name, context))
