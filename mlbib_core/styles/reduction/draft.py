"""The BibTeX that a style reads, and an entry on its way to it."""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping
from typing import NamedTuple

from mlbib_core.base.marks import YEAR, pieces
from mlbib_core.base.options import Options
from mlbib_core.base.text import Text
from mlbib_core.formats.bibtex.spelling.fields import PlainFields
from mlbib_core.languages import Language, Languages
from mlbib_core.model.schema import BIBTEX_FIELDS, BIBTEX_TYPES
from mlbib_core.model.work import Work


class BibtexDialect(NamedTuple):
    """The BibTeX that a style reads: its types, fields and macros, and the list that the entry stands in."""

    options: Options
    languages: Languages
    language: Language  # the document's
    listed: Container[str]  # the keys of the list
    types: Container[str] = BIBTEX_TYPES
    fields: Container[str] = BIBTEX_FIELDS
    macros: Mapping[str, str] = {}
    defined: frozenset[str] | None = None  # for a library that must stand alone: the commands of its preamble
    for_tex: bool = False  # LaTeX gets what the style writes, so all that BibTeX reads well stays as it is
    guesses_case: bool = True  # a guess of a title's language may keep its letter case
    keeps_language: bool = False  # the style stays in one entry's language until another states its own
    babel_name: Callable[[Language], str] | None = None  # the name by which a document loads a language, if it does


class Draft:
    """The fields of one entry as marked TeX, and the sentences that its note gains."""

    def __init__(self, work: Work, dialect: BibtexDialect) -> None:
        self.work = work
        self.dialect = dialect
        self.source = PlainFields(work.without_marks(), dialect.macros, dialect.defined, for_tex=dialect.for_tex)
        self.fields = self.source.all(dialect.fields)
        if work.has_marks:
            self.fields = {name: self._marked_field(name, text) for name, text in self.fields.items()}
        self.notes: list[Text] = []

    def knows(self, field: str) -> bool:
        return field in self.dialect.fields

    def take(self, field: str) -> Text:
        """Remove a field that the style does not know, for use in one that it does."""
        return () if self.knows(field) else self.fields.pop(field, ())

    def fill(self, field: str, text: Text) -> None:
        """Give a field this value, unless it has one."""
        if text and not self.fields.get(field):
            self.replace(field, text)

    def replace(self, field: str, text: Text) -> None:
        """Give a field this value. It counts as the field's own, unless it is made of others."""
        self.fields[field] = self._marked_field(field, text) if self.work.has_marks and not any(pieces(text)) else text

    def _marked_field(self, field: str, text: Text) -> Text:
        if field in ("year", "month", "day"):
            return self.work.mark("date", text, YEAR * (field == "year"))
        return self.work.mark("langid" if field == "language" else field, text)
