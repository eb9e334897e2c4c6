"""Works as a stored tree. The elements are for reading and editing; `spelling` keeps what they cannot say."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

from lxml import etree

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Node, Text, concat, join, wrap
from mlbib_core.formats.xml import stored
from mlbib_core.formats.xml.fields import ISO_DATES, LITERAL_FIELDS, named_element, write_date, write_name, write_pages
from mlbib_core.formats.xml.markup import MarkupWriter, legal
from mlbib_core.formats.xml.parser import Element
from mlbib_core.formats.xml.values import ValueReader, month_macro
from mlbib_core.languages import Languages, month_number
from mlbib_core.model.entry import Entry, Library
from mlbib_core.model.forms import base_field, multiscript_fields
from mlbib_core.model.schema import DATE_FIELDS, LANGUAGE_FIELDS, MONTH_MACROS, NAME_FIELDS
from mlbib_core.model.value import DateValue, ListValue, NamesValue, TexValue, Value
from mlbib_core.model.work import Work
from mlbib_core.model.xdata import granular_keys
from mlbib_core.tex import Decoder

_MACRO = lazy_pattern("\ufdd0([^\ufdd0]*)\ufdd0")


class _MacroMarks(Mapping[str, str]):
    """Defines every macro as its own name between marks, to show where an entry uses one that styles define."""

    def __getitem__(self, name: str) -> str:
        return f"\ufdd0{name}\ufdd0"

    def __iter__(self) -> Iterator[str]:
        return iter(())

    def __len__(self) -> int:
        return 0


class Exporter:
    """Builds the tree of some of a library's works."""

    def __init__(self, library: Library, languages: Languages) -> None:
        self._library = library
        self._languages = languages
        self._writer = MarkupWriter(languages)
        # TeX that cannot be decoded is kept, so there is nothing to report.
        self._decoder = Decoder(languages, Report(), library.preambles)

    def tree(self, works: Sequence[Work]) -> tuple[Element, dict[Element, Work]]:
        """The root, and the work of each of its children that is one."""
        root = etree.Element("mlbiblio", version=str(stored.VERSION))
        for preamble in self._library.preambles:
            etree.SubElement(root, "preamble").text = legal(preamble)
        keys = {work.key for work in works}
        elements = {self._entry(root, work, _from_absent_works(work, keys)): work for work in works}
        for entry in self._data_entries([work.entry for work in works], keys):
            self._entry(root, Work(entry, self._decoder, works[0].language), {})
        return root, elements

    def _data_entries(self, queue: list[Entry], seen: set[str]) -> Iterator[Entry]:
        """The `@xdata` entries that the others take fields from."""
        for entry in queue:
            granular = [
                key for value in entry.fields.values() if "xdata=" in value.sample() for key in granular_keys(value)
            ]
            for data in filter(None, map(self._library.get, (*entry.keys("xdata"), *granular))):
                if data.type == "xdata" and data.key not in seen:
                    seen.add(data.key)
                    queue.append(data)
                    yield data

    def _entry(self, root: Element, work: Work, gained: Mapping[str, Value]) -> Element:
        entry = work.entry
        not_types, not_fields = stored.reserved_names()
        element = named_element(root, entry.type, "entry", "type", not_types)
        element.set("id", legal(entry.key))
        fields = {**entry.fields, **gained}
        for name, value in list(fields.items()):
            fields.update(multiscript_fields(name, value.forms, fields))
        own = Work(Entry(entry.key, entry.type, entry.location, fields), self._decoder, work.language)
        marked = entry.fields_with(_MacroMarks())
        spellings = []
        self._writer.fonts_protect = not entry.csl_type
        if entry.csl_type:
            element.set("csl-type", legal(entry.csl_type))
        stating = self._field_that_states_language(work, fields)
        if stating:
            element.set("language", work.language.name)
            if entry.csl_type:  # CSL styles see the tag as it was typed
                stating = ""
            elif (stating, source := fields[stating].source) != ("language", work.language.name):
                spellings.append(_spelling(stating, source, (), stored.checksum(work.language.name)))
        for name, value in fields.items():
            if name in stored.LINKS:
                element.set(name, legal(value.source))
            elif name != stating:
                field = named_element(element, name, "field", "name", not_fields)
                if value:
                    self._fill(field, own, name)
                if variables := [variable for variable, holder in entry.variables.items() if holder == name]:
                    field.set("variable", legal(" ".join(variables)))
                macros = [] if marked.get(name, value.source) == value.source else _MACRO.findall(marked[name])
                if macros != month_macro(field).split() or (value.is_tex and not _says_all(field, name, value)):
                    spellings.append(_spelling(name, value.source, macros, stored.checksum(field)))
        element.extend(spellings)
        return element

    def _field_that_states_language(self, work: Work, fields: Mapping[str, Value]) -> str:
        for name in LANGUAGE_FIELDS:
            if fields.get(name) and self._languages.find(fields[name].sample().strip("{}")) is work.language:
                return name
        return ""

    def _fill(self, field: Element, work: Work, name: str) -> None:
        value = work.fields[name]
        if value.language and base_field(name) == name:
            field.set("language", legal(value.language))
        if name in LITERAL_FIELDS:
            field.text = legal(value.verbatim())
        elif base_field(name) in NAME_FIELDS or isinstance(value, NamesValue):
            self._fill_names(field, work, name)
        elif isinstance(value, DateValue):
            write_date(field, value.date(work.context_of(name)), self._writer)
        elif name in DATE_FIELDS and ISO_DATES.fullmatch(value.source):
            field.text = value.source
        elif isinstance(value, ListValue):
            items = value.items(work.context_of(name)) or [work.source_text(name)]
            self._writer.fill(field, join(" and ", map(_as_one_item, items)))
        elif name == "pages":
            write_pages(field, work.source_text(name), self._writer)
        elif name == "month" and (number := _month(value.sample(), work)):
            etree.SubElement(field, MONTH_MACROS[number - 1])
        else:
            self._writer.fill(field, work.source_text(name))

    def _fill_names(self, field: Element, work: Work, name: str) -> None:
        people = work.names(name)
        if "," in work.raw(name) and "=" not in work.raw(name):
            field.set("inverted", "yes")
        for index, person in enumerate((*people.names, *people.collaborators)):
            element = write_name(field, person, self._writer, collaborator=index >= len(people.names))
            if person.identifier:
                element.set("language", person.language.name)
            for form in person.forms:
                write_name(element, form, self._writer, collaborator=False)
                if form.identifier:
                    element[-1].set("language", legal(form.identifier))
        if people.others:
            etree.SubElement(field, "others")


def _says_all(field: Element, name: str, value: Value) -> bool:
    """Whether the element gives the value's TeX back."""
    return ValueReader(lambda *_: None).read(name, field).source == value.source


def _as_one_item(item: Text) -> Text:
    """An item of a list, with its own `and` protected."""
    nodes: list[Node | Text] = []
    for node in item:
        pieces = re.split("(?i)(?<= )(and)(?= )", node) if isinstance(node, str) else [node]
        nodes += (wrap("protected", (piece,), "item") if index % 2 else piece for index, piece in enumerate(pieces))
    return concat(*nodes)


def _month(source: str, work: Work) -> int | None:
    if re.fullmatch("0?[1-9]|1[0-2]", source):
        return int(source)
    return month_number(source, work.language) if source.rstrip(".").isalpha() else None


def _spelling(field: str, source: str, macros: Sequence[str], check: str) -> Element:
    attributes = {"field": field, "tex": source, **({"macros": " ".join(macros)} if macros else {}), "check": check}
    return etree.Element(stored.SPELLING, {name: legal(value) for name, value in attributes.items()})


def _from_absent_works(work: Work, keys: set[str]) -> dict[str, Value]:
    """The fields that a work inherits from one that is left out of the tree, and would otherwise lose."""
    gained = {}
    for name, (owner, _) in work.origins.items():
        giver = work.original if owner is work.original or work.parent is None else work.parent
        if giver and not {giver.key, owner.key} <= keys and not work.entry.fields.get(name):
            foreign = name in NAME_FIELDS and owner.language is not work.language
            gained[name] = TexValue(f"[{work.raw(name)}] : {owner.language.name}") if foreign else work.fields[name]
    return gained
