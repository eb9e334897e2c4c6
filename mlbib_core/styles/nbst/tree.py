"""The tree that a style runs on: the listed works, with what they inherit, as their references print them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from lxml import etree

from mlbib_core.base.marks import YEAR
from mlbib_core.base.text import Span, Text, concat, plain
from mlbib_core.formats.xml.fields import LITERAL_FIELDS, named_element, write_name, write_pages
from mlbib_core.formats.xml.markup import MarkupWriter, legal
from mlbib_core.formats.xml.parser import XML_LANG, Element
from mlbib_core.languages import Language, Languages
from mlbib_core.model.date import Date
from mlbib_core.model.name import Name
from mlbib_core.model.schema import LANGUAGE_FIELDS, LIST_FIELDS, MONTH_MACROS, NAME_FIELDS, SYNONYMS, parts_of
from mlbib_core.model.work import Work
from mlbib_core.styles.nbst.marked import with_provisional_text
from mlbib_core.styles.nbst.visible_fields import VisibleFields
from mlbib_core.tex.switches import choose_alternatives
from mlbib_core.wording.biblatex import list_text
from mlbib_core.wording.dates import date_in_words, year_alone
from mlbib_core.wording.numbers import edition_number, page_range

_NOT_TYPES = NAME_FIELDS | {"mlbiblio", "name", "original"}
_NOT_FIELDS = frozenset({"original", "name", "mlbiblio"})
_SAID_OTHERWISE = frozenset({"crossref", "translates", *parts_of("date"), *LANGUAGE_FIELDS})


class Content(NamedTuple):
    """What an element prints, and the language that this is in."""

    text: Text
    language: Language


class Tree(MarkupWriter):
    """The XML tree and what its elements stand for. `listed` has the works in their references' languages."""

    def __init__(
        self, works: Iterable[Work], listed: Mapping[str, Work], languages: Languages, visible: VisibleFields
    ) -> None:
        super().__init__(languages)
        self._visible = visible
        self._language = languages.get("en")
        self.contents: dict[Element, Content] = {}
        self.spans: dict[Element, Span] = {}
        self.names: dict[Element, Name] = {}
        self.works: dict[Element, Work] = {}  # of entries and their originals
        self.languages: dict[Element, Language] = {}  # of the elements that `*self*` stops at
        self.marks: dict[Element, tuple[str, ...]] = {}  # of fields and names
        self.root = etree.Element("mlbiblio")
        for work in works:
            entry = named_element(self.root, work.type, "entry", "type", _NOT_TYPES)
            self.languages[entry] = listed[work.key].reference_language
            self._entry(entry, work)
            if work.original and "original" in visible.names:
                original = etree.SubElement(entry, "original")
                self.languages[original] = work.original.language
                self._entry(original, work.original.seen_in(work.reference_language))

    def fill(self, element: Element, text: Text) -> None:
        self.contents[element] = Content(text, self._language)
        super().fill(element, text)

    def _content(self, element: Element, span: Span) -> None:
        self.spans[element] = span
        around = self._language
        if span.kind == "lang":
            self._language = self.languages[element] = self._languages.get(span.value)
        self.fill(element, with_provisional_text(span).children)
        self._language = around

    def _entry(self, entry: Element, work: Work) -> None:
        self.works[entry] = work
        if work.key:
            entry.set("id", legal(work.key))
        entry.set("language", work.language.name)
        entry.set(XML_LANG, work.language.tag)
        for name, target in (("crossref", work.parent), ("translates", work.original)):
            if target and target.key:
                entry.set(name, legal(target.key))
        for name in work.fields:
            if name not in _SAID_OTHERWISE and self._visible.includes(name):
                self._field(entry, work, name)
            # A style that knows only BibTeX's name for a field finds biblatex's too, and the reverse.
            if (other := SYNONYMS.get(name)) and other not in work.fields and other in self._visible.names:
                self._field(entry, work, other)
        if date := work.date():
            self._language = work.reference_language
            self._date(entry, date)
            for part in entry.iterchildren("year", "month", "day") if work.has_marks else ():
                self._mark(part, work, "date", YEAR * (part.tag == "year"))

    def _mark(self, element: Element, work: Work, field: str, part: str = "") -> None:
        if work.has_marks:
            self.marks[element] = (work.marked_as(field), part)

    def _field(self, entry: Element, work: Work, name: str) -> None:
        self._language = work.language_of(name)
        if name in NAME_FIELDS:
            self._names(entry, work, name)
            return
        if name in LITERAL_FIELDS:
            self._language = work.reference_language
            text = concat(work.verbatim(name))
        elif name in LIST_FIELDS and work.items(name)[1:]:
            text = list_text(work.without_marks().seen_in(self._language), name)
        else:
            text = work.source_text(name)
            if work.has_switch(name):
                text = choose_alternatives(
                    text, work.reference_language, work.language, self._languages, as_switch=True
                )
        if not text:
            return
        field = named_element(entry, name, "field", "name", _NOT_FIELDS)
        # `sentencecase` must know which title it is given.
        self._mark(field, work.with_marks() if "title" in name and not work.has_marks else work, name)
        if self._language is not work.language and name not in LITERAL_FIELDS:
            field.set("language", self._language.name)
            self.languages[field] = self._language
        if name == "pages":
            self.contents[field] = Content(text := page_range(text), self._language)
            write_pages(field, text, self)
        else:
            self.fill(field, text)
        if name == "edition" and (number := edition_number(plain(text))):
            field.set("number", str(number))

    def _names(self, entry: Element, work: Work, role: str) -> None:
        if not (people := work.names(role)):
            return
        field = etree.SubElement(entry, role)
        for index, name in enumerate((*people.names, *people.collaborators)):
            if index == len(people.names) and people.others:
                etree.SubElement(field, "others")
            self._language = name.language
            element = write_name(field, name, self, collaborator=index >= len(people.names))
            element.set("language", name.language.name)
            self.names[element], self.marks[element] = name, name.mark
            self.languages[element] = name.language
        if people.others and not people.collaborators:
            etree.SubElement(field, "others")

    def _date(self, entry: Element, date: Date) -> None:
        """`year`, `month` and `day`, however the entry states them."""
        language = self._language
        if year := date_in_words(year_alone(date), language):
            hint = (Span("sort", (), date.sort_hint),) if date.sort_hint and not date.year_text else ()
            number = {} if date.year is None else {"number": str(date.year)}
            self.fill(etree.SubElement(entry, "year", number), (*hint, *year))
        end = date.end if date.end and date.end.year == date.year else None
        if date.month and not (end and end.month != date.month):
            month = etree.SubElement(entry, "month", number=str(date.month))
            etree.SubElement(month, MONTH_MACROS[date.month - 1])
            if date.day:
                self.child(entry, "day", (f"{date.day}–{end.day}" if end and end.day else str(date.day),))
        elif date.month or date.season or date.month_text:
            rest = date._replace(year=None, year_text=(), circa=False, uncertain=False)
            text = date_in_words(rest._replace(end=end and end._replace(year=None)), language)
            self.fill(etree.SubElement(entry, "month", {"number": str(date.month)} if date.month else {}), text)
