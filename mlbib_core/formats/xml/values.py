"""Reads a field's element as a typed value."""

from __future__ import annotations

import re

from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Text, concat, join, plain, wrap
from mlbib_core.formats.bibtex.strings import PREDEFINED
from mlbib_core.formats.characters import without_controls
from mlbib_core.formats.xml.fields import ISO_DATES, LITERAL_FIELDS, NAME_PARTS
from mlbib_core.formats.xml.markup import Complain, MarkupReader, content_of
from mlbib_core.formats.xml.parser import Element
from mlbib_core.model.date import SEASONS, Date, parse_date
from mlbib_core.model.forms import base_field
from mlbib_core.model.name import NO_LANGUAGE, Name, NameList
from mlbib_core.model.names.spelling import spell_names
from mlbib_core.model.schema import DATE_FIELDS, LIST_FIELDS, MONTH_MACROS, NAME_FIELDS
from mlbib_core.model.value import DateValue, ListValue, NamesValue, TextValue, TexValue, Value, VerbatimValue
from mlbib_core.tex.writing.encode import to_source

_BRACKETS = {"yes": ("[", "]"), "surmised": ("[", "?]")}
_AND = lazy_pattern(" and ", re.IGNORECASE)


def month_macro(field: Element) -> str:
    """`apr` for `<month><apr/></month>`; nothing for any other field."""
    pieces = [piece for piece in content_of(field) if piece != " "] if field.tag == "month" else []
    is_macro = len(pieces) == 1 and not isinstance(pieces[0], str) and pieces[0].tag in MONTH_MACROS
    return field[0].tag if is_macro else ""


class _PagesValue(TextValue):
    """A range of pages, which BibTeX's styles know by its hyphens."""

    @property
    def source(self) -> str:
        return re.sub("[-–]+", "--", super().source)


class ValueReader:
    """Reads the fields of one entry. As in TeX, a font protects letter case, unless the entry came from CSL data."""

    def __init__(self, complain: Complain, *, from_csl: bool = False) -> None:
        self._complain = complain
        self._from_csl = from_csl
        self._markup = MarkupReader(complain, fonts_protect=not from_csl)

    def read(self, name: str, field: Element) -> Value:
        if name in LITERAL_FIELDS:
            return VerbatimValue(without_controls(" ".join("".join(map(str, field.itertext())).split())))
        tags = {child.tag for child in field}
        if tags & {"name", "others"}:
            return self._names(field)
        if name == "month" and tags.intersection(MONTH_MACROS):
            return TextValue(self._markup.read(field, {macro: PREDEFINED[macro] for macro in MONTH_MACROS}))
        if name == "pages" and tags & {"firstpage", "lastpage"}:
            pages = self._parts(field, ("firstpage", "lastpage"))
            return _PagesValue(
                join("-" if self._from_csl else "–", map(pages.get, ("firstpage", "lastpage"), ((), ())))
            )
        text = self._markup.read(field)
        if base_field(name) in NAME_FIELDS:  # typed by hand as in a `.bib` file
            return TexValue(to_source(text))
        if name in DATE_FIELDS and {"literal", "season"}.intersection(field.attrib):
            return DateValue(_date(field, text))
        if name in DATE_FIELDS and ISO_DATES.fullmatch(typed := plain(text).replace(NBSP, "~")):
            return VerbatimValue(typed)
        return ListValue(*_items(text)) if base_field(name) in LIST_FIELDS else TextValue(text)

    def _children(self, element: Element, allowed: tuple[str, ...]) -> list[Element]:
        children = []
        for piece in content_of(element):
            if isinstance(piece, str):
                if stray := piece.strip()[:80]:
                    self._complain(element, f"the text '{stray}' between the parts of <{element.tag}> is ignored")
            elif piece.tag in allowed:
                children.append(piece)
            else:
                self._complain(piece, f"<{piece.tag}> is no part of <{element.tag}>{did_you_mean(piece.tag, allowed)}")
        return children

    def _parts(self, element: Element, allowed: tuple[str, ...]) -> dict[str, Text]:
        parts: dict[str, Text] = {}
        for child in self._children(element, allowed):
            parts[child.tag] = join(" ", (parts.get(child.tag, ()), self._markup.read(child)))
        return parts

    def _names(self, field: Element) -> Value:
        children = self._children(field, ("name", "others"))
        people: tuple[list[Name], list[Name]] = ([], [])
        for child in children:
            if child.tag == "name" and (name := self._name(child)):
                people[bool(people[1]) or child.get("collaborator") == "yes"].append(name)
        names = NameList(tuple(people[0]), any(child.tag == "others" for child in children), tuple(people[1]))
        inverted = field.get("inverted") == "yes"
        unparsed = {name for name in (*people[0], *people[1]) if name.org and name.first}
        return TexValue(spell_names(names, inverted, unparsed)) if unparsed else NamesValue(names, inverted=inverted)

    def _name(self, element: Element) -> Name | None:
        name = Name(
            NO_LANGUAGE,
            (),
            identifier=element.get("language", ""),
            sortingkey=element.get("sortingkey", ""),
            gender=element.get("gender", "").lower()[:1],
            useprefix=element.get("useprefix") == "yes" if element.get("useprefix") else None,
            brackets=_BRACKETS.get(element.get("supplied", ""), ()),
            comma_suffix=element.get("comma-suffix") == "yes",
            comma_particle=element.get("comma-particle") == "yes",
            static_ordering=element.get("static-ordering") == "yes",
        )
        if not len(element):
            typed = self._markup.read(element)
            return name._replace(first=typed, org=True) if typed else None
        for child in self._children(element, ("personname", "othername", "name")):
            if child.tag == "name":
                name = name._replace(forms=(*name.forms, *filter(None, [self._name(child)])))
            elif child.tag == "othername":
                whole = self._markup.read(child)
                name = name._replace(last=whole if self._from_csl else wrap("protected", whole), org=True)
            else:
                name = self._person(name, child)
        return name if name.last or name.first else None

    def _person(self, name: Name, element: Element) -> Name:
        first, von, last, junior = map(self._parts(element, NAME_PARTS).get, NAME_PARTS, [()] * 4)
        abbr = next((part.get("abbr", "") for part in element if part.get("abbr")), "")
        if not last and not self._from_csl:
            first, last = (), first
        name = name._replace(first=first, von=von, last=last, junior=junior, abbr=concat(abbr))
        if dropping := next((part.get("dropping") for part in element.iterchildren("von")), None):
            return name.with_particles((dropping,), (plain(von).removeprefix(dropping).strip(),))
        return name


def _items(text: Text) -> list[Text]:
    items: list[Text] = [()]
    for node in text:
        first: str | Text
        if isinstance(node, str):
            first, *rest = _AND.split(node)
        else:
            first, rest = node.children if node.value == "item" else (node,), []
        items[-1:] = [concat(items[-1], first), *map(concat, rest)]
    return items


def _date(field: Element, text: Text) -> Date:
    """A date that biblatex's notation cannot say: one in words, or with a season of its own."""
    date = Date(year_text=text) if field.get("literal") == "yes" else parse_date(plain(text), text, None)
    season = field.get("season", "")
    return date._replace(season=season) if season in SEASONS else date._replace(month_text=concat(season))
