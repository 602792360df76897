"""Hands a layer to the program as a file in longitude and latitude."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
    QgsFields,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)

from .description import Parameter

WGS84 = QgsCoordinateReferenceSystem("EPSG:4326")


def file_of(
    algorithm: QgsProcessingAlgorithm,
    p: Parameter,
    values: dict[str, Any],
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
    scratch: Path,
) -> str:
    """Returns the path of the layer's own file, or the name of a copy in scratch."""
    source = algorithm.parameterAsSource(values, p.name, context)
    if source is None:
        raise QgsProcessingException(algorithm.invalidSourceError(values, p.name))
    # A selection or a limit comes as another type. The program looks beside a districts
    # file for the plan that it came from, so a copy is the second choice.
    if isinstance(values[p.name], (str, QgsVectorLayer)):
        path = _own_file(algorithm.parameterAsVectorLayer(values, p.name, context))
        if path:
            return path
    # A table may have its coordinates in columns, which the program finds.
    is_table = source.wkbType() == QgsWkbTypes.NoGeometry
    if not is_table and not source.sourceCrs().isValid():
        raise QgsProcessingException(f"The layer {source.sourceName()} has no coordinate system. Set one in QGIS.")
    name = p.key + (".csv" if is_table else ".geojson")
    feedback.setProgressText(f"Copying the {p.key}")
    _copy(source, scratch / name, context, feedback)
    return name


def _own_file(layer: QgsVectorLayer | None) -> str:
    """Returns the GeoJSON file that holds just what the layer shows, or ""."""
    if layer is None or layer.providerType() != "ogr" or layer.crs() != WGS84:
        return ""
    path, *options = layer.source().split("|")
    fields = layer.fields()
    is_whole = all(option.startswith("option:") for option in options) and not layer.subsetString()
    has_more = any(fields.fieldOrigin(i) != QgsFields.OriginProvider for i in range(fields.count()))
    if is_whole and not has_more and not layer.isModified() and path.endswith(".geojson") and Path(path).is_file():
        return str(Path(path).absolute())
    return ""


def _copy(
    source: QgsProcessingFeatureSource, path: Path, context: QgsProcessingContext, feedback: QgsProcessingFeedback
) -> None:
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(path.suffix)
    options.fileEncoding = "UTF-8"
    transforms = context.transformContext()
    writer = QgsVectorFileWriter.create(str(path), source.fields(), source.wkbType(), WGS84, transforms, options)
    to_degrees = QgsCoordinateTransform(source.sourceCrs(), WGS84, transforms)
    # Invalid polygons pass, since the program repairs them and check reports them.
    features = source.getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource.FlagSkipGeometryValidityChecks)
    try:
        for feature in features:
            if feedback.isCanceled():
                return
            geometry = feature.geometry()
            try:
                geometry.transform(to_degrees)
            except QgsCsException as error:
                where = f"Feature {feature.id()} of {source.sourceName()}"
                raise QgsProcessingException(f"{where} lies outside the layer's coordinate system.") from error
            feature.setGeometry(geometry)
            if not writer.addFeature(feature):
                raise QgsProcessingException(f"Cannot copy {source.sourceName()}: {writer.errorMessage()}")
    finally:
        del writer  # the only way to close its file
