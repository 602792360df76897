"""Finds the geodistrict program, runs it without a shell, and passes on what it says."""

from __future__ import annotations

import json
import shutil
from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback
from qgis.PyQt.QtCore import QCoreApplication, QProcess, QProcessEnvironment

from .description import FOLDER

# The key of the program's path in Processing's options.
OPTION = "GEODISTRICT_PROGRAM"

# The exit status of a run that is done, and has found problems.
FLAGGED = 3

POLL_MILLISECONDS = 100
# How long the program gets to clear up. Killing it is safe too, and on Windows is the only way.
GRACE_MILLISECONDS = 3000


def find() -> str:
    """Returns the program that the options name, or else the one that installed the plugin, or one on PATH."""
    record = FOLDER / "program.txt"
    recorded = record.read_text(encoding="utf-8") if record.exists() else ""
    chosen = ProcessingConfig.getSetting(OPTION)
    for candidate in [chosen] if chosen else [recorded, "geodistrict"]:
        path = shutil.which(str(candidate))
        if path:
            return str(Path(path).absolute())
    raise QgsProcessingException(
        f"The geodistrict program was not found at {chosen or recorded or 'any folder of PATH'}. "
        'Run "geodistrict qgis install" again, or give its path under '
        "Settings > Options > Processing > Providers > geodistrict."
    )


def stop_if_cancelled(feedback: QgsProcessingFeedback) -> None:
    if feedback.isCanceled():
        raise QgsProcessingException("Cancelled. The output folder is as it was.")


def run(path: str, arguments: list[str], folder: Path, feedback: QgsProcessingFeedback) -> None:
    """Runs the program in a folder, and raises its error if it does not finish."""
    stop_if_cancelled(feedback)
    process = _start(path, [*arguments, "--log-format=json", "--progress"], folder)
    errors: list[str] = []
    while process.state() != QProcess.NotRunning:
        process.waitForFinished(POLL_MILLISECONDS)
        QCoreApplication.processEvents()  # qgis_process learns of Ctrl-C by an event
        if feedback.isCanceled():
            process.terminate()
            if not process.waitForFinished(GRACE_MILLISECONDS):
                process.kill()
                process.waitForFinished()
        while process.canReadLine():
            errors += _relay(bytes(process.readLine()).decode(errors="replace"), feedback)

    if process.exitStatus() == QProcess.NormalExit and process.exitCode() in (0, FLAGGED):
        feedback.pushConsoleInfo(bytes(process.readAllStandardOutput()).decode(errors="replace"))
        for finding in errors:
            feedback.pushWarning(finding)
        return
    stop_if_cancelled(feedback)
    raise QgsProcessingException("\n".join(errors) or "The system ended geodistrict, perhaps for lack of memory.")


def _start(path: str, arguments: list[str], folder: Path) -> QProcess:
    # A variable would be a setting that the dialog does not show.
    environment = QProcessEnvironment.systemEnvironment()
    for name in environment.keys():
        if name.startswith("GEODISTRICT_"):
            environment.remove(name)
    process = QProcess()
    process.setProcessEnvironment(environment)
    process.setWorkingDirectory(str(folder))
    process.setReadChannel(QProcess.StandardError)
    process.start(path, arguments)
    if not process.waitForStarted():
        raise QgsProcessingException(f"Cannot start {path}: {process.errorString()}")
    process.closeWriteChannel()
    return process


def _relay(line: str, feedback: QgsProcessingFeedback) -> list[str]:
    """Shows a line of the program's log, or returns it if it is an error."""
    try:
        record = json.loads(line)
        level, message = record["level"], record["msg"]
    except (ValueError, KeyError, TypeError):
        return [line.rstrip()]  # a crash is plain text
    if level == "ERROR":
        return [message]
    if level == "WARN":
        feedback.pushWarning(message)
    elif message == "phase":
        feedback.setProgressText(record["phase"].capitalize())
    elif message == "progress":
        feedback.setProgress(record["percent"])
    return []
