"""The `bibliography` and `footbibliography` directives. Each leaves a placeholder that is filled after reading."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from docutils.parsers.rst.states import RSTState
from sphinx.util.docutils import SphinxDirective

from mlbib_core.base.diagnostics import Diagnostic, Location, did_you_mean

from .records import FLAWS, RECORD, ListRecord, NotesRecord, Record, located

_FILTERS = {"all": "True", "notcited": "not cited", "cited": "cited"}
_KINDS = ("citation", "bullet", "enumerated")
_ENUMTYPES = ("arabic", "loweralpha", "upperalpha", "lowerroman", "upperroman")


def _start(value: str) -> int | None:
    return None if value == "continue" else directives.positive_int(value)


LIST_OPTIONS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(_FILTERS, directives.flag),
    **dict.fromkeys(("filter", "list", "enumtype", "labelprefix", "keyprefix", "labels"), directives.unchanged),
    "start": _start,
}


class _OpenOptions(dict[str, Callable[[str], Any]]):
    """Lets any other option through to the core, which knows its own and suggests the nearest."""

    def __missing__(self, name: str) -> Callable[[str], Any]:
        return directives.unchanged


class _Directive(SphinxDirective):
    @property
    def location(self) -> Location:
        return located(*self.get_source_info())

    def header(self, text: str) -> list[nodes.Node]:
        """A header is in the page's own markup, except that a reST directive also works in a MyST page."""
        if not text:
            return []
        if text.lstrip().startswith(".. ") and not isinstance(self.state, RSTState):
            text = f"``````{{eval-rst}}\n{text}\n``````"
        return self.parse_text_to_nodes(text)


class BibliographyDirective(_Directive):
    """A list of references."""

    optional_arguments = 1
    final_argument_whitespace = True
    has_content = True
    option_spec: ClassVar[dict[str, Callable[[str], Any]]] = _OpenOptions(LIST_OPTIONS)

    def run(self) -> list[nodes.Node]:
        names = self.arguments[0].split() if self.arguments else ()
        self._flaws: list[Diagnostic] = []
        record = ListRecord(
            location=self.location,
            files=tuple(os.path.realpath(self.env.relfn2path(name)[1]) for name in names),
            filter=self._filter(),
            keys=tuple(key for line in self.content for key in line.replace(",", " ").split()),
            kind=self._choice("list", _KINDS),
            enumtype=self._choice("enumtype", _ENUMTYPES),
            start=self.options.get("start", 1),
            labelprefix=self.options.get("labelprefix", ""),
            labels=self.options.get("labels", ""),
            keyprefix=self.options.get("keyprefix", ""),
            options={name: value for name, value in self.options.items() if name not in LIST_OPTIONS},
        )
        placeholder = _placeholder(record)
        placeholder[FLAWS] = self._flaws
        return [*self.header(self.config.bibtex_bibliography_header), placeholder]

    def _filter(self) -> str:
        flags = [flag for flag in _FILTERS if flag in self.options]
        if "filter" not in self.options:
            return _FILTERS[flags[0] if flags else "cited"]
        for flag in flags:
            self._warn("filter-overrides", f":filter: overrides :{flag}:")
        return str(self.options["filter"])

    def _choice(self, option: str, choices: tuple[str, ...]) -> str:
        typed: str = self.options.get(option, choices[0])
        if typed in choices:
            return typed
        message = f"unknown bibliography {option} type '{typed}'{did_you_mean(typed, choices)}"
        self._warn("bad-list-type", message)
        return choices[0]

    def _warn(self, code: str, message: str) -> None:
        self._flaws.append(Diagnostic(code, message, self.location))


class FootBibliographyDirective(_Directive):
    """The place for the footnotes made so far."""

    def run(self) -> list[nodes.Node]:
        # The header waits inside the placeholder, because it shows only above some footnotes.
        return [_placeholder(NotesRecord(self.location), *self.header(self.config.bibtex_footbibliography_header))]


def _placeholder(record: Record, *children: nodes.Node) -> nodes.container:
    placeholder = nodes.container("", *children)
    placeholder[RECORD] = record
    return placeholder
