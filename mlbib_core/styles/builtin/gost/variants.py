"""Two descendants of GOST's layout: Russia's full description of 2018, and Ukraine's reference of 2015."""

from __future__ import annotations

from collections.abc import Mapping
from typing import ClassVar

from mlbib_core.base.text import NBSP, Text, concat, join, plain
from mlbib_core.languages import Language
from mlbib_core.model.name import Name, NameList
from mlbib_core.styles.builtin.gost.layout import COLON, SEMICOLON, GostPrinter
from mlbib_core.wording.initials import initials
from mlbib_core.wording.punctuation import Punctuation, joined

_CITIES = {
    "М.": "Москва",
    "Л.": "Ленинград",
    "СПб.": "Санкт-Петербург",
    "Пг.": "Петроград",
    "Н. Новгород": "Нижний Новгород",
}
# The kind of content and of access, by biblatex-gost's key for the medium.
_CONTENTS = {"text": "content-text", "eresource": "content-electronic"}


class Gost2018Printer(GostPrinter):
    """GOST R 7.0.100-2018: `Quint, I. Title / I. Quint, T. Mercer // Journal. – 2001. – Vol. 4, no. 2. – P. 11–19.`"""

    OMITTED_IDENTIFIERS = ()
    DOI_LABEL = "DOI "
    REPEATS_AUTHORS = True

    def punctuation(self, language: Language) -> Punctuation:
        return super().punctuation(language)._replace(dash=f"–{NBSP}")

    def heading(self) -> Text:
        """The first author alone."""
        leads = self.authors_lead() and (authors := self.work.names("author"))
        return self.field("heading") or (self.marked_name(authors.names[0], leading=True) if leads else ())

    def headed(self, heading: Text, body: Text) -> Text:
        return self.marks._replace(dash="").blocks(heading, body)

    def name(self, name: Name, *, leading: bool) -> Text:
        if not leading or name.is_cjk or not name.first:
            return super().name(name, leading=False)
        return join(", ", (name.family(), initials(name), name.junior))

    def names_shown(self, people: NameList) -> int:
        """Four authors, or three of more; two of any other role, or one of more."""
        most, shown = (4, 3) if people == self.work.names("author") else (2, 1)
        return shown if len(people.names) + people.others > most else most

    def title_with_medium(self) -> Text:
        return self.font("title", self.whole_title()) if self.content() else super().title_with_medium()

    def content(self) -> Text:
        key = _CONTENTS.get(self.work.verbatim("media"))
        return self.word(key) if key else ()

    def whole_title(self, prefix: str = "", *, lower: bool = False) -> Text:
        title = super().whole_title(prefix, lower=lower)
        is_site = prefix == "book" and self.work.has("url") and self.kind == "misc"
        return joined(COLON, (title, self.word("site"))) if title and is_site else title

    def imprint(self) -> Text:
        """Places are written out, and a book says so if its place or publisher is unknown."""
        places = [
            (_CITIES[plain(place)],) if plain(place) in _CITIES else place for place in self.work.items("location")
        ]
        place = self.items("location", SEMICOLON)
        if places != self.work.items("location"):
            place = self.work.mark("location", join(SEMICOLON, places))
        publisher = self.items("publisher", SEMICOLON)
        if self.kind == "book" and bool(place) != bool(publisher):
            place = place or concat("[", self.marks.capitalized(self.term("no-place")), "]")
            publisher = publisher or concat("[", self.term("no-publisher"), "]")
        return joined(COLON, (place, publisher))


class DstuPrinter(GostPrinter):
    """DSTU 8302:2015: `Quint I. Title. Journal. 2001. Vol. 4, no. 2. P. 11–19.`, with the journal in italics."""

    FONTS: ClassVar[Mapping[str, str]] = {"journal": "italic"}
    HOST_FONT = "italic"
    ETAL_BRACKETS = ("", "")

    def in_host(self, own: Text, host: Text) -> Text:
        return self.marks.sentences(own, host)
