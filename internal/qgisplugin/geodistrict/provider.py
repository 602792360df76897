"""Puts the algorithms in the toolbox."""

from __future__ import annotations

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from . import program
from .algorithm import Algorithm
from .description import ICON, read_verbs


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "geodistrict"

    def name(self) -> str:
        return "geodistrict"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        label = "Program (if empty, the one that installed this plugin)"
        ProcessingConfig.addSetting(Setting(self.name(), program.OPTION, label, "", valuetype=Setting.FILE))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(program.OPTION)

    def loadAlgorithms(self) -> None:
        for verb in read_verbs():
            self.addAlgorithm(Algorithm(verb))


class Plugin:
    def __init__(self) -> None:
        self.provider: Provider | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
