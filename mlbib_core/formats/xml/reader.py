"""Reads mlbib's own XML tree."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, MlbibError, did_you_mean
from mlbib_core.formats.bibtex.strings import PREDEFINED
from mlbib_core.formats.xml import stored
from mlbib_core.formats.xml.fields import month_macro, source_of
from mlbib_core.formats.xml.parser import XML_LANG, Element, line_of, parse_xml
from mlbib_core.model.entry import Entry, Library
from mlbib_core.model.fields import LANGUAGE_FIELDS

_ATTRIBUTES = ("id", "type", "language", XML_LANG, *stored.LINKS)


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
            library.strays.warn("xml-content", f"<{element.tag}> is in a namespace, so it is no entry", where)
        else:
            key = element.get("id", "").strip()
            entry = XmlEntry(key or library.unused_key(where), element, where)
            if not key:
                entry.add_flaw("no-key", "the entry has no id, so this one is made up for it")
            library.add(entry)
    if stray := _loose_text(root):
        library.strays.warn("xml-content", f"the text '{stray[0]}' is in no entry", Location(path, stray[1]))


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
    """Its fields are read when they are first used."""

    def __init__(self, key: str, element: Element, location: Location) -> None:
        kind = element.get("type", "misc") if element.tag == "entry" else element.tag
        super().__init__(key, kind.lower(), location)
        self._element = element
        self._macros: dict[str, list[str]] = {}
        self.csl = self._csl_item()

    def fields_with(self, macros: Mapping[str, str]) -> Mapping[str, str]:
        fields = dict(self.fields)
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

    def _complain(self, element: Element, message: str, code: str = "xml-content") -> None:
        self.add_flaw(code, message, Location(self.location.file, line_of(element)))

    def _read_fields(self) -> dict[str, str]:
        spellings = {spelling.get("field", ""): spelling for spelling in self._element.iterchildren(stored.SPELLING)}
        children = [child for child in self._element if child.tag not in (stored.SPELLING, stored.CSL_ITEM)]
        fields = self._attribute_fields(spellings, {_field_name(child) for child in children})
        for child in children:
            name = _field_name(child)
            if name in fields:
                message = f"this {name} is ignored, because the one at {self.location_of(name)} comes first"
                self._complain(child, message, "duplicate-field")
                continue
            spelling = spellings.get(name)
            if spelling is not None and spelling.get("check") == stored.checksum(child):
                source, macros = spelling.get("tex", ""), spelling.get("macros", "")
            else:
                source, macros = source_of(name, child, self._complain), month_macro(child)
            if len(source) > limits.VALUE_LENGTH:
                self._complain(child, f"{name} is left out, because it {limits.TOO_LONG}", "limit")
                continue
            fields[name] = source
            self._lines[name] = line_of(child)
            if macros:
                self._macros[name] = macros.split()
        if stray := _loose_text(self._element):
            self.add_flaw("xml-content", f"the text '{stray[0]}' is in no field", self.location._replace(line=stray[1]))
        return fields

    def _attribute_fields(self, spellings: Mapping[str, Element], present: set[str]) -> dict[str, str]:
        element = self._element
        for name in map(str, element.keys()):
            if name not in _ATTRIBUTES:
                self._complain(element, f"the attribute '{name}' is ignored{did_you_mean(name, _ATTRIBUTES)}")
        fields = {name: value for name in stored.LINKS if (value := element.get(name)) is not None}
        if language := element.get("language") or element.get(XML_LANG):
            # The attribute stands for the field that is spelled and has no element.
            name = next((name for name in LANGUAGE_FIELDS if name in spellings and name not in present), "language")
            unchanged = name in spellings and spellings[name].get("check") == stored.checksum(language)
            fields[name] = spellings[name].get("tex", language) if unchanged else language
        return fields

    def _csl_item(self) -> Mapping[str, Any] | None:
        element = self._element.find(stored.CSL_ITEM)
        if element is None:
            return None
        if element.get("check") != stored.entry_checksum(self._element):
            self._complain(element, "the entry was edited, so its fields count and <csl-item> is ignored; delete it")
            return None
        try:
            item = json.loads(element.get("json", ""))
        except (ValueError, RecursionError):
            item = None
        if not isinstance(item, dict):
            self._complain(element, "<csl-item> holds no JSON object, so it is ignored")
            return None
        return item
