"""The layout of babelbib's styles: BibTeX's, with a colon after the names and every title in italics."""

from __future__ import annotations

from types import MappingProxyType

from mlbib_core.base.text import Text
from mlbib_core.model.name import Name
from mlbib_core.styles.builtin.bibtex import BibtexPrinter
from mlbib_core.wording.punctuation import Phrase


class BabelbibPrinter(BibtexPrinter):
    """`Quint, Ilse: Title. Publisher, 2001.`"""

    FONTS = MappingProxyType({"title": "italic", "etal": "italic", "isbn": "uppercase", "issn": "uppercase"})
    JOURNAL_FONT = ""
    HAS_BABELBIBS_WORDS = True
    INVERTS_FIRST_NAME = True
    PARTICLE_LAST = True

    def parent_editor(self, name: Name, *, leading: bool) -> Text:
        return self.name(name, leading=leading)

    def parent_key(self) -> Text:
        return self.font("title", self.field("key"))

    def genre(self) -> Text:
        genre = super().genre()
        return genre if isinstance(genre, Phrase) else self.lowered(genre)

    def with_role(self, names: Text, role: Text) -> Text:
        return self.marks.words(names, self.marks.parenthesized(role))

    def book_names(self, field: str) -> Text:
        return self.names(self.work.names(field), leading=True)

    def after_names(self, names: Text, title: Text) -> Text:
        return self.marks.introduced(names, title)

    def headed(self, heading: Text, body: Text) -> Text:
        return self.marks.introduced(heading, self.marks.capitalized(body))

    def description(self) -> Text:
        return self.marks.clauses(super().description(), self.extent_of_whole(), *self.standard_numbers())

    def closing(self) -> list[Text]:
        return [self.marks.clauses(*self.online(), self.note()), self.remark("addendum")]
