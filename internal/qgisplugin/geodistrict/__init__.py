"""Runs the geodistrict program from QGIS's Processing toolbox. The plugin itself plans nothing."""

from .provider import Plugin


def classFactory(_interface: object) -> Plugin:
    return Plugin()
