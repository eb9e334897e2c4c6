"""Reads mlbib's own XML tree."""

from __future__ import annotations

import json
from collections.abc import Mapping

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, MlbibError, did_you_mean
from mlbib_core.formats.bibtex.strings import PREDEFINED
from mlbib_core.formats.characters import without_controls
from mlbib_core.formats.xml import stored
from mlbib_core.formats.xml.parser import XML_LANG, Element, line_of, parse_xml
from mlbib_core.formats.xml.values import ValueReader, month_macro
from mlbib_core.model.entry import Entry, Library
from mlbib_core.model.schema import LANGUAGE_FIELDS
from mlbib_core.model.value import TexValue, Value, VerbatimValue

_ATTRIBUTES = ("id", "type", "csl-type", "language", XML_LANG, *stored.LINKS)


def read(text: str, path: str, library: Library) -> None:
    if not text.strip():
        return
    root = parse_xml(text, path)
    _check_format(root, Location(path, line_of(root)))
    for element in root:
        where = Location(path, line_of(element))
        if element.tag == "preamble":
            library.preambles.append("".join(map(str, element.itertext())))
        elif element.tag.startswith("{"):
            library.outside_entries.warn("xml-content", f"<{element.tag}> is in a namespace, so it is no entry", where)
        else:
            key = element.get("id", "").strip()
            entry = _entry(key or library.unused_key(where), element, where)
            if not key:
                entry.add_flaw("no-key", "the entry has no id, so this one is made up for it")
            library.add(entry)
    if stray := _loose_text(root):
        library.outside_entries.warn("xml-content", f"the text '{stray[0]}' is in no entry", Location(path, stray[1]))


def _entry(key: str, element: Element, where: Location) -> Entry:
    """Early exports keep an entry from CSL data as its item, which counts until the entry is edited."""
    entry = XmlEntry(key, element, where)
    if (stored_item := element.find(stored.CSL_ITEM)) is None:
        return entry
    try:
        item = json.loads(stored_item.get("json", ""))
    except (ValueError, RecursionError):
        item = None
    if stored_item.get("check") != stored.entry_checksum(element):
        entry.complain(stored_item, "the entry was edited, so its fields count and <csl-item> is ignored; delete it")
    elif not isinstance(item, dict):
        entry.complain(stored_item, "<csl-item> holds no JSON object, so it is ignored")
    else:
        from mlbib_core.formats.csl.entry import CslEntry

        return CslEntry(key, item, where, {})
    return entry


def _check_format(root: Element, where: Location) -> None:
    if root.tag != "mlbiblio":
        raise MlbibError("source-format", f"the root element is <{root.tag}>, not <mlbiblio>", where)
    version = root.get("version", "1")
    if version not in map(str, range(1, stored.VERSION + 1)):
        message = f"the tree has version '{version}', and this mlbib reads up to {stored.VERSION}; upgrade mlbib"
        raise MlbibError("source-format", message, where)


def _loose_text(element: Element) -> tuple[str, int] | None:
    """The first text between an element's children, and its line."""
    for owner, text in ((element, element.text), *((child, child.tail) for child in element)):
        if text and text.strip():
            return " ".join(text.split())[:80], line_of(owner)
    return None


def _field_name(element: Element) -> str:
    return (element.get("name", "field") if element.tag == "field" else element.tag).lower()


class XmlEntry(Entry):
    """An entry of the tree. Its fields are read when they are first used."""

    def __init__(self, key: str, element: Element, location: Location) -> None:
        kind = element.get("type", "misc") if element.tag == "entry" else element.tag
        super().__init__(key, kind.lower(), location)
        self._element = element
        self._macros: dict[str, list[str]] = {}
        self.csl_type = element.get("csl-type", "")
        self.states_csl_type = bool(self.csl_type)

    def fields_with(self, macros: Mapping[str, str]) -> Mapping[str, str]:
        fields = dict(super().fields_with(macros))
        for name, used in self._macros.items():
            done, rest = "", fields[name]
            for macro in used:
                usual = PREDEFINED.get(macro, macro)
                if (start := rest.find(usual)) >= 0 or (start := rest.lower().find(macro)) >= 0:
                    end = start + len(usual)
                    done, rest = done + rest[:start] + macros.get(macro, rest[start:end]), rest[end:]
            fields[name] = done + rest
        return fields

    def aliases(self) -> list[str]:
        return super().aliases() if self._element.find("ids") is not None else []

    def complain(self, element: Element, message: str, code: str = "xml-content") -> None:
        self.add_flaw(code, message, Location(self.location.file, line_of(element)))

    def _read_fields(self) -> dict[str, Value]:
        spellings = {spelling.get("field", ""): spelling for spelling in self._element.iterchildren(stored.SPELLING)}
        children = [child for child in self._element if child.tag not in (stored.SPELLING, stored.CSL_ITEM)]
        fields = self._attribute_fields(spellings, {_field_name(child) for child in children})
        reader = ValueReader(self.complain, from_csl=bool(self.csl_type))
        for child in children:
            name = _field_name(child)
            if name in fields:
                message = f"this {name} is ignored, because the one at {self.location_of(name)} comes first"
                self.complain(child, message, "duplicate-field")
                continue
            spelling = spellings.get(name)
            if spelling is not None and spelling.get("check") == stored.checksum(child):
                value: Value = TexValue(without_controls(spelling.get("tex", "")))
                length, macros = len(value.source), spelling.get("macros", "")
            else:
                value = reader.read(name, child)
                length, macros = sum(map(len, child.itertext())), month_macro(child)
            if length > limits.VALUE_LENGTH:
                self.complain(child, f"{name} is left out, because it {limits.TOO_LONG}", "limit")
                continue
            fields[name] = value.in_language(language) if (language := child.get("language")) else value
            self._variables.update(dict.fromkeys(child.get("variable", "").split(), name))
            self._lines[name] = line_of(child)
            if macros:
                self._macros[name] = macros.split()
        if stray := _loose_text(self._element):
            self.add_flaw("xml-content", f"the text '{stray[0]}' is in no field", self.location._replace(line=stray[1]))
        return fields

    def _attribute_fields(self, spellings: Mapping[str, Element], present: set[str]) -> dict[str, Value]:
        element = self._element
        for name in map(str, element.keys()):
            if name not in _ATTRIBUTES:
                self.complain(element, f"the attribute '{name}' is ignored{did_you_mean(name, _ATTRIBUTES)}")
        fields: dict[str, Value] = {
            name: TexValue(element.get(name, "")) for name in stored.LINKS if name in element.attrib
        }
        language = element.get("language") or element.get(XML_LANG)
        if language and not (self.csl_type and present.intersection(LANGUAGE_FIELDS)):
            # The attribute stands for the field that is spelled and has no element.
            name = next((name for name in LANGUAGE_FIELDS if name in spellings and name not in present), "language")
            unchanged = name in spellings and spellings[name].get("check") == stored.checksum(language)
            fields[name] = TexValue(spellings[name].get("tex", language)) if unchanged else VerbatimValue(language)
        return fields
