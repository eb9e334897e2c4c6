"""Spells a finished bibliography in an output format. Each writer is imported only when it is asked for."""

from __future__ import annotations

from importlib import import_module

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography

FORMATS = ("text", "html", "latex", "context", "fo", "docbook", "texinfo")  # modules with a function `write`


def write(bibliography: Bibliography, to: str, context: OutputContext) -> str:
    if to not in FORMATS:
        raise MlbibError("bad-option", f"there is no format '{to}'{did_you_mean(to, FORMATS)}")
    return str(import_module(f"{__name__}.{to}").write(bibliography, context))
