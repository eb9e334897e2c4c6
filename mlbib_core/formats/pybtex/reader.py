"""Reads the two formats that pybtex has beside `.bib`: BibTeXML and its own YAML. Their values are TeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.bibtex.entry import tidy
from mlbib_core.model.entry import Entry, Library
from mlbib_core.model.schema import NAME_FIELDS

if TYPE_CHECKING:
    from mlbib_core.formats.xml.parser import Element

_KEYWORDS = {"first": "first", "middle": "first", "prelast": "von", "last": "last", "lineage": "junior"}
_SEPARATOR = lazy_pattern(r"(?<!\\),|(?<= )(?:and|with)(?= )")
_YAML_ENTRY = lazy_pattern(r"^( +)(?=[^\s#-].*:)", re.MULTILINE)


class _RawField(NamedTuple):
    name: str
    value: str | None  # None for one that is not text
    line: int


class _PybtexEntry(Entry):
    """An entry of BibTeXML or pybtex's YAML, with the line of each field."""

    def __init__(self, key: str, type: str, location: Location, fields: Iterable[_RawField]) -> None:
        values: dict[str, str] = {}
        super().__init__(key, type.lower(), location, values)
        for name, value, line in fields:
            where = location._replace(line=line)
            if value is None:
                self.add_flaw("syntax", f"{name[:80]} is left out, because it is not text", where)
            elif len(value) > limits.VALUE_LENGTH:
                self.add_flaw("limit", f"{name[:80]} is left out, because it {limits.TOO_LONG}", where)
            elif name not in values:
                values[name], self._lines[name] = tidy(value), line
            elif name in NAME_FIELDS:  # BibTeXML may give each person an element
                values[name] += " and " + tidy(value)
            else:
                message = f"this {name} is ignored, because the one at {self.location_of(name)} comes first"
                self.add_flaw("duplicate-field", message, where)


def read(text: str, path: str, library: Library) -> None:
    if text.lstrip().startswith("<"):
        _read_xml(text, path, library)
    else:
        _read_yaml(text, path, library)


def _name(parts: Mapping[str, str]) -> str:
    """A name from pybtex's parts, by keyword, so that each part stays what it is."""
    joined: dict[str, str] = {}
    for part, keyword in _KEYWORDS.items():
        if value := parts.get(part, "").strip():
            joined[keyword] = f"{joined.get(keyword, '')} {value}".strip()
    if list(joined) == ["last"] and (joined["last"] == "others" or joined["last"].startswith("{")):
        return joined["last"]
    return ", ".join(f"{keyword} => " + _SEPARATOR.sub(r"{\g<0>}", value) for keyword, value in joined.items())


def _read_xml(text: str, path: str, library: Library) -> None:
    from mlbib_core.formats.xml.parser import line_of, parse_xml

    root = parse_xml(text, path)
    if _tag(root) != "file":
        message = f"this is not BibTeXML, whose root is <file>, not <{_tag(root)}>"
        raise MlbibError("source-format", message, Location(path, line_of(root)))
    for element in root:
        location = Location(path, line_of(element))
        if _tag(element) != "entry":
            continue
        if not len(element):
            library.report.warn("syntax", "the entry is ignored, because it is empty", location, element.get("id", ""))
            continue
        fields = (_RawField(_tag(field), _xml_value(field), line_of(field)) for field in element[0])
        entry = _PybtexEntry(element.get("id") or library.unused_key(location), _tag(element[0]), location, fields)
        if not element.get("id"):
            entry.add_flaw("syntax", "the entry has no id, so it cannot be cited by one")
        library.add(entry)


def _tag(element: Element) -> str:
    return str(element.tag).rpartition("}")[2].lower()


def _xml_value(element: Element) -> str:
    if people := [child for child in element if _tag(child) == "person"]:
        return " and ".join(filter(None, map(_xml_value, people)))
    if parts := {_tag(child): _xml_value(child) for child in element if _tag(child) in _KEYWORDS}:
        return _name(parts)
    return "".join(map(str, element.itertext()))


def _read_yaml(text: str, path: str, library: Library) -> None:
    from mlbib_core.formats.safe_yaml import YamlMapping, read_parts

    def tables(document: object) -> list[Any]:
        if (
            not isinstance(document, YamlMapping)
            or not isinstance(document.get("entries") or {}, dict)
            or "entries" not in document
        ):
            message = "this is not pybtex's YAML, which has its entries by key under 'entries:'"
            raise MlbibError("source-format", message, Location(path, getattr(document, "line", 1)))
        if isinstance(preamble := document.get("preamble"), str):
            library.preambles.append(tidy(preamble))
        return [document["entries"]]

    for table in read_parts(text, path, library.report, tables, _YAML_ENTRY):
        if not isinstance(table, YamlMapping):
            continue
        listed = [(key, value, table.lines.get(key, table.line)) for key, value in table.items()]
        for key, record, line in (*listed, *((key, YamlMapping(line), line) for key, line in table.repeated)):
            if isinstance(record, YamlMapping):
                kind = record.get("type")
                fields = _yaml_fields(record)
                library.add(_PybtexEntry(key, kind if isinstance(kind, str) else "misc", Location(path, line), fields))
            else:
                message = "the entry is ignored, because it is not a table of fields"
                library.report.warn("syntax", message, Location(path, line), key[:80])


def _yaml_fields(record: Any) -> Iterator[_RawField]:
    for name, value in record.items():
        if name.lower() in NAME_FIELDS and isinstance(value, list):
            names = list(map(_yaml_name, value))
            value = value if None in names else " and ".join(filter(None, names))
        if name != "type" and value is not None:
            yield _RawField(
                name.lower(), value if isinstance(value, str) else None, record.lines.get(name, record.line)
            )
    yield from (_RawField(name.lower(), "", line) for name, line in record.repeated if name.lower() not in NAME_FIELDS)


def _yaml_name(person: object) -> str | None:
    if isinstance(person, dict) and all(
        part in _KEYWORDS and isinstance(value or "", str) for part, value in person.items()
    ):
        return _name({part: value or "" for part, value in person.items()})
    return person if isinstance(person, str) else None
