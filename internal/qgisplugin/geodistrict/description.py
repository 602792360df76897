"""The verbs and their settings, as the program described them when it packed the plugin."""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).parent
ICON = str(FOLDER / "icon.svg")


@dataclass(frozen=True)
class Parameter:
    key: str
    label: str
    help: str
    widget: str
    default: str
    choices: list[str]
    parent: str
    required: bool
    advanced: bool

    @property
    def name(self) -> str:
        return self.key.upper()


@dataclass(frozen=True)
class Verb:
    name: str
    title: str
    help: str
    parameters: list[Parameter]


def read_verbs() -> list[Verb]:
    entries = json.loads((FOLDER / "algorithms.json").read_text(encoding="utf-8"))
    return [Verb(e["verb"], e["title"], e["help"], [Parameter(**p) for p in e["parameters"]]) for e in entries]
