"""Spells finished text, and exports works. Each writer is imported only when it is asked for."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import NamedTuple

from mlbib_core.diagnostics import MlbibError, Report, did_you_mean
from mlbib_core.languages import Languages
from mlbib_core.model.entry import Library
from mlbib_core.model.work import Work
from mlbib_core.options import Options
from mlbib_core.references import Bibliography

FORMATS = ("text", "html", "latex", "context", "fo", "docbook")  # modules with `write(bibliography, surroundings)`
EXPORTS = ("xml", "bibtex", "csl-json")  # modules with `export(works, surroundings)`


class Surroundings(NamedTuple):
    """What a writer may need beside the references or works themselves."""

    library: Library
    options: Options
    languages: Languages
    report: Report


def write(bibliography: Bibliography, to: str, surroundings: Surroundings) -> str:
    return str(import_module(_module(to, FORMATS)).write(bibliography, surroundings))


def export(works: Sequence[Work], to: str, surroundings: Surroundings) -> str:
    return str(import_module(_module(to, EXPORTS)).export(works, surroundings))


def _module(name: str, known: Sequence[str]) -> str:
    if name not in known:
        raise MlbibError("bad-option", f"there is no format '{name}'{did_you_mean(name, known)}")
    return f"{__name__}.{name.replace('-', '_')}"
