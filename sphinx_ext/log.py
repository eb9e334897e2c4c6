"""Passes diagnostics to Sphinx's logger, under the warning types that `suppress_warnings` knows."""

from __future__ import annotations

import os
from collections.abc import Container, Iterable

from sphinx.config import Config
from sphinx.util import logging

from mlbib_core.base.diagnostics import NOWHERE, Diagnostic, Location, MlbibError
from mlbib_core.base.options import Options

_LOGGER = logging.getLogger("mlbib.sphinx")
_TYPE = "bibtex"
# sphinxcontrib-bibtex's names. Any other code is its own subtype, with underscores.
_SUBTYPES = {
    "unknown-citation": "key_not_found",
    "unlisted-citation": "key_not_found",
    "missing-source": "bibfile_error",
    "syntax": "bibfile_data_error",
    "duplicate-key": "bibfile_data_error",
    "duplicate-field": "bibfile_data_error",
    "undefined-string": "bibfile_data_error",
    "bad-filter": "filter_syntax_error",
    "bad-list-type": "list_type_error",
}


def _emit(diagnostic: Diagnostic) -> None:
    code, message, location, key, severity = diagnostic
    (_LOGGER.error if severity == "error" else _LOGGER.warning)(
        "%s",
        f"{key}: {message} [{code}]" if key else f"{message} [{code}]",
        # Sphinx takes a location without a colon for the name of a document.
        location=f"{location.file}:{location.line or 1}" if location.file else None,
        type=_TYPE,
        subtype=_subtype(code),
    )


def _subtype(code: str) -> str:
    return _SUBTYPES.get(code) or code.replace("-", "_")


class Log:
    """The diagnostics of one build, each told once."""

    def __init__(self, config: Config, srcdir: str) -> None:
        self.failed = False
        self.warnings = 0
        self.sources: Container[str] = ()
        self.cited_at: dict[str, Location] = {}  # for an entry's key, its first citation
        self._suppressed = config.suppress_warnings
        self._srcdir = srcdir
        self._told: set[Diagnostic] = set()

    def add(self, diagnostic: Diagnostic) -> None:
        subtype = _subtype(diagnostic.code)
        if diagnostic.severity == "info" or logging.is_suppressed_warning(_TYPE, subtype, self._suppressed):
            return
        if diagnostic not in self._told:
            self._told.add(diagnostic)
            self.failed |= diagnostic.severity == "error"
            self.warnings += diagnostic.severity == "warning"
            _emit(diagnostic)

    def warn(self, code: str, message: str, location: Location, key: str = "") -> None:
        self.add(Diagnostic(code, message, location, key))

    def stop(self, error: MlbibError) -> None:
        """An error that leaves nothing to show fails the build even if its message is suppressed."""
        self.add(error.diagnostic)
        self.failed = True

    def enforce(self, options: Options, since: int = 0) -> None:
        """Under `strict`, fail the build if there are more warnings than there were."""
        if options.strict and self.warnings > since:
            self.stop(MlbibError("strict", "there are warnings, and the option strict is set"))

    def relay(self, diagnostics: Iterable[Diagnostic], listed_at: Location = NOWHERE) -> None:
        """Tell the core's findings. One about an entry also names the line that cites or lists the entry."""
        for diagnostic in diagnostics:
            if diagnostic in self._told:
                continue
            told = diagnostic
            use = self.cited_at.get(diagnostic.key, listed_at)
            if not diagnostic.location.file:
                told = diagnostic._replace(location=use)
            elif diagnostic.key and use.file and diagnostic.location.file in self.sources:
                verb = "cited" if diagnostic.key in self.cited_at else "listed"
                told = diagnostic._replace(message=f"{diagnostic.message} ({verb} at {self.short(use)})")
            self.add(told)
            self._told.add(diagnostic)

    def short(self, location: Location) -> str:
        return str(location).removeprefix(self._srcdir + os.sep)
