"""Words citations by the templates of a reference style that was written for sphinxcontrib-bibtex."""

from __future__ import annotations

import re
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from pybtex import richtext
from pybtex.database import Entry, Person
from pybtex.style import FormattedEntry

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.text import NBSP, Kind, Span, Text, concat, join, link, plain, wrap
from mlbib_core.processor import CitationForm, CitedWork

from .parts import form_of
from .roles import CITE_ROLES

_FONTS: dict[str, Kind] = {
    "em": "italic", "i": "italic", "emph": "italic", "strong": "bold", "b": "bold", "tt": "monospace",
    "sup": "superscript", "sub": "subscript",
}  # fmt: skip
_SYMBOLS = {"nbsp": NBSP, "ndash": "–", "newblock": " "}
# pybtex reads a field as TeX, so these characters pass through it as private ones.
_SPECIAL, _PRIVATE = "\\{}%~$#_^&", "".join(map(chr, range(0xF8E0, 0xF8EA)))
_HIDDEN, _SHOWN = str.maketrans(_SPECIAL, _PRIVATE), str.maketrans(_PRIVATE, _SPECIAL)


class ReferenceTemplates:
    """Runs a reference style on mlbib's works. Calling it gives a citation's text."""

    def __init__(self, name: str, style: Any) -> None:
        self._name = name
        self._style = style
        self._format = import_module("sphinxcontrib.bibtex.style.referencing").format_references
        self._old = import_module("sphinxcontrib.bibtex.style.template")
        self._roles = {form_of(role): role for role in CITE_ROLES}

    def __call__(self, form: CitationForm, cites: Sequence[CitedWork], marks: Sequence[Text]) -> Text:
        role = self._roles[form._replace(footnote=False, tentative=False)]
        references = [self._reference(str(index), cite, form) for index, cite in enumerate(cites) if cite.known]
        try:
            formatted = self._format(self._style, role, references)
        except Exception as error:  # the style is the user's code, and may fail in any way
            message = f"the reference style {self._name} failed for the role {role}: {type(error).__name__}: {error}"
            raise MlbibError("style-plugin", message) from error
        unknown = (wrap("bold", f"{cite.item.key}?") for cite in cites if not cite.known)
        return join(" ", (self._text(formatted, cites, marks), *unknown))

    def _reference(self, index: str, cite: CitedWork, form: CitationForm) -> tuple[Any, Any, Any]:
        """A work as the templates expect it. Its index stands where they keep the target of its link."""
        entry = _entry(cite)
        pre, post = plain(cite.item.prefix), re.sub(r"^, ", "", plain(cite.item.suffix))
        info = (
            self._old.FootReferenceInfo(key=cite.item.key, document=None, refname=index)
            if form.footnote
            else self._old.SphinxReferenceInfo(None, "", "", index, None, pre, post)
        )
        return entry, FormattedEntry(entry.key, richtext.Text(), plain(cite.mark) or entry.key), info

    def _text(self, part: Any, cites: Sequence[CitedWork], marks: Sequence[Text]) -> Text:
        if isinstance(part, richtext.Symbol):
            return (_SYMBOLS.get(part.name, ""),)
        if isinstance(part, richtext.String):
            return (str(part).translate(_SHOWN),)
        if isinstance(part, self._old.FootReferenceText):
            return marks[int(part.info[0].refname)]
        inner = concat(*(self._text(child, cites, marks) for child in part.parts))
        if isinstance(part, self._old.SphinxReferenceText):
            return (Span("ref", inner, cites[int(part.info[0].citation_id)].item.key),)
        if isinstance(part, richtext.HRef):
            return link(str(part.url).translate(_SHOWN), inner)
        return wrap(_FONTS[part.name], inner) if isinstance(part, richtext.Tag) and part.name in _FONTS else inner


def _entry(cite: CitedWork) -> Any:
    entry = Entry(cite.work.type)
    entry.key = cite.item.key
    for field, value in cite.plain_fields().items():
        if isinstance(value, str):
            entry.fields[field] = value.translate(_HIDDEN)
            continue
        for first, von, last, junior in value:
            given, _, middle = first.partition(" ")
            parts = (part.translate(_HIDDEN) for part in (given, middle, von, last, junior))
            entry.add_person(Person("", *parts), field)
    return entry
