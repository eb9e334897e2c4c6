"""Passes diagnostics to Sphinx's logger, under the warning types that `suppress_warnings` knows."""

from __future__ import annotations

import os
from collections.abc import Container, Iterable

from sphinx.config import Config
from sphinx.util import logging

from mlbib_core.base.diagnostics import NOWHERE, Diagnostic, Location, MlbibError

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
# Where that extension warns too, or stops.
_OLD_WARNINGS = frozenset({
    *_SUBTYPES.keys() - {"syntax"}, "duplicate-citation", "duplicate-local-citation", "duplicate-label", "duplicate-id",
    "filter-overrides", "malformed-citation", "missing-field",
})  # fmt: skip
# That extension's wording, which users search for and filter by, in place of the start of the core's.
_NOT_FOUND = {
    "unknown-citation": ("no entry has this key", 'could not find bibtex key "{key}"'),
    "unlisted-citation": ("no list holds this key", 'could not find bibtex key "{key}" in any bibliography directive'),
}


def _emit(diagnostic: Diagnostic) -> None:
    code, message, location, key, severity, _ = diagnostic
    text = f"{key}: {message} [{code}]" if key else f"{message} [{code}]"
    if severity == "info":
        _LOGGER.info("%s", f"{location}: note: {text}" if location.file else f"note: {text}")
        return
    (_LOGGER.error if severity == "error" else _LOGGER.warning)(
        "%s",
        text,
        # Sphinx takes a location without a colon for the name of a document.
        location=f"{location.file}:{location.line or 1}" if location.file else None,
        type=_TYPE,
        subtype=_subtype(code),
    )


def _subtype(code: str) -> str:
    return _SUBTYPES.get(code) or code.replace("-", "_")


class Log:
    """The diagnostics of one build, each told once."""

    def __init__(self, config: Config, srcdir: str, *, silent: bool = False) -> None:
        self.failed = False
        self.lenient = False  # warn only where sphinxcontrib-bibtex would; the rest is mere information
        self.sources: Container[str] = ()
        self.uses: dict[str, tuple[str, Location]] = {}  # for an entry's key, where it is first `cited`, or `listed`
        self._suppressed = config.suppress_warnings
        self._srcdir = srcdir
        self._silent = silent
        self._told: dict[Diagnostic, None] = {}

    @property
    def told(self) -> list[Diagnostic]:
        return list(self._told)

    def add(self, diagnostic: Diagnostic) -> None:
        subtype = _subtype(diagnostic.code)
        if diagnostic.severity == "info" or logging.is_suppressed_warning(_TYPE, subtype, self._suppressed):
            return
        if self.lenient and diagnostic.severity == "warning" and diagnostic.code not in _OLD_WARNINGS:
            diagnostic = diagnostic._replace(severity="info")
        if diagnostic not in self._told:
            self._told[diagnostic] = None
            self.failed |= diagnostic.severity == "error"
            self.repeat([diagnostic])

    def repeat(self, diagnostics: Iterable[Diagnostic]) -> None:
        """Tell diagnostics as they are, such as those of an earlier build."""
        for diagnostic in () if self._silent else diagnostics:
            _emit(diagnostic)

    def warn(self, code: str, message: str, location: Location, key: str = "") -> None:
        self.add(Diagnostic(code, message, location, key))

    def stop(self, error: MlbibError) -> None:
        """An error that leaves nothing to show fails the build even if its message is suppressed."""
        self.add(error.diagnostic)
        self.failed = True

    def enforce_strict(self, keys: Container[str] | None = None) -> None:
        """Fail the build if there has been a warning; given keys, one about these entries."""
        if any(told.severity == "warning" and (keys is None or told.key in keys) for told in self._told):
            self.stop(MlbibError("strict", "there are warnings, and the option strict is set"))

    def relay(self, diagnostics: Iterable[Diagnostic]) -> None:
        """Tell the core's findings. One about an entry also names the line that cites or lists the entry."""
        for diagnostic in diagnostics:
            code, message, location, key, *_ = diagnostic
            verb, use = self.uses.get(key, ("", NOWHERE))
            if code in _NOT_FOUND:
                message, key = message.replace(_NOT_FOUND[code][0], _NOT_FOUND[code][1].format(key=key), 1), ""
            elif use.file and location.file in self.sources:
                message = f"{message} ({verb} at {use})"
            message = message.replace(f"at {self._srcdir}{os.sep}", "at ")
            self.add(Diagnostic(code, message, location if location.file else use, key, diagnostic.severity))
