"""Reads CSL JSON and CSL YAML, and the items of pandoc's `references`."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.csl.entry import CslEntry
from mlbib_core.formats.csl.item import Parse, cleaned, string_of
from mlbib_core.formats.csl.markdown import parse_markdown
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.model.entry import Library

_LIST_NAMES = ("references", "items")
_JSON_LIST = lazy_pattern(rf'"(?:{"|".join(_LIST_NAMES)})"\s*:\s*\[')
_JSON_GAP = lazy_pattern(r"[\s,]*")
_JSON_BRACKET = lazy_pattern(r'"(?:[^"\\\n]|\\.)*+"|[\[\]{}]')
_YAML_ITEM = lazy_pattern(r"^( *)-(?=\s)", re.MULTILINE)
_ID = lazy_pattern(r"""\bid["']?: *["']?([^\s"',{}]{1,200})""")
_MOST_BROKEN = 200  # Python counts the lines from the file's start for each


def read(text: str, path: str, library: Library) -> None:
    if path.lower().endswith(".json"):
        _read_json(text, path, library)
    else:
        _read_yaml(text, path, library)


def add_items(items: Iterable[Any], path: str, library: Library) -> None:
    """Add CSL JSON items that stand in the file `path`, at lines that are not known. A tuple is rich text."""
    for item in items:
        _add(item, Location(path), library)


def _add(
    item: object,
    location: Location,
    library: Library,
    parse: Parse = parse_markup,
    *,
    is_clean: bool = False,
) -> CslEntry | None:
    if not isinstance(item, Mapping):
        library.outside_entries.warn("csl-data", "an item is ignored, because it is not a table of variables", location)
        return None
    variables, faults = (item, []) if is_clean else cleaned(item)
    key = string_of(variables.get("id")) or string_of(variables.get("citation-key"))
    entry = CslEntry(key or library.unused_key(location), variables, location, getattr(item, "lines", {}), parse)
    if not key:
        entry.add_flaw("csl-data", "the item has no id, so it cannot be cited by one")
    for fault in faults:
        entry.add_flaw("limit", fault)
    library.add(entry)
    return entry


def _report_broken(source: str, code: str, fault: str, location: Location, library: Library) -> None:
    """Report an item that cannot be read. Its key is not certain, so this does not wait until it is cited."""
    key = found[1] if (found := _ID.search(source)) else ""
    library.report.warn(code, f"the item is ignored, because {fault}", location, key)


def _read_json(text: str, path: str, library: Library) -> None:
    decode = json.JSONDecoder(strict=False, parse_constant=str, parse_float=_number).raw_decode
    position, in_list, is_wrapped = _first_item(text, 0, path)
    line, counted, broken = 1, 0, 0
    while (start := _after_gap(text, position)) < len(text):
        line += text.count("\n", counted, start)
        counted = start
        if text[start] == "]":
            if is_wrapped and (position := _after_wrapper(text, start + 1)) < 0:
                return
            position = _after_gap(text, position if is_wrapped else start + 1)
            if text[position : position + 1] not in ("[", "{", ""):
                where = Location(path, line + text.count("\n", start, position))
                message = f"'{text[position : position + 40].splitlines()[0]}' follows the end of the list, so the rest"
                library.report.warn("syntax", f"{message} of the file is ignored", where)
                return
            # Two exports may have been joined into one file.
            position, in_list, is_wrapped = _first_item(text, position, path)
            continue
        try:
            item, position = decode(text, start)
        except (ValueError, RecursionError) as error:
            position = _after_broken_item(text, start)
            code, fault, at = _json_fault(error)
            where = Location(path, line + text.count("\n", start, min(max(at, start), position)))
            if (broken := broken + 1) > _MOST_BROKEN:
                raise MlbibError(code, f"more than {_MOST_BROKEN} items are broken; here {fault}", where) from None
            _report_broken(text[start:position], code, fault, where, library)
        else:
            for each in item if isinstance(item, list) else (item,):  # such as a list after a lone item
                _add(each, Location(path, line), library, is_clean=_is_clean(text[start:position]))
    if in_list and not broken and start == len(text):
        where = Location(path, text.rstrip().count("\n") + 1)
        library.report.warn("syntax", "the list of items is not closed, so the file may be cut short", where)


def _number(source: str) -> int | str:
    """A JSON number with a point. `2001.0` is 2001; other fractions keep their digits, as in version `1.10`."""
    whole, _, fraction = source.partition(".")
    return int(whole) if set(fraction) == {"0"} else source


def _first_item(text: str, position: int, path: str) -> tuple[int, bool, bool]:
    """Where the items start, whether they stand in a list, and whether that stands in a table."""
    start = _after_gap(text, position)
    if text.startswith("[", start):
        return start + 1, True, False
    if text[start : start + 1] not in ("{", ""):
        where = Location(path, text.count("\n", 0, start) + 1)
        raise MlbibError("source-format", "this is not CSL JSON, which is a list of items in square brackets", where)
    found = _JSON_LIST.search(text, start)
    return (found.end(), True, True) if found else (start, False, False)


def _after_wrapper(text: str, position: int) -> int:
    """Where the table ends that holds the list of items; -1 if it does not."""
    depth = 1
    for found in _JSON_BRACKET.finditer(text, position):
        depth += (found[0] == "{") - (found[0] == "}")
        if not depth:
            return found.end()
    return -1


def _after_gap(text: str, position: int) -> int:
    found = _JSON_GAP.match(text, position)
    return found.end() if found else position


def _is_clean(source: str) -> bool:
    """Whether an item's JSON is sure to be within the limits, with no escape that could hide a control character."""
    brackets = source.count("[") + source.count("{")
    return len(source) <= limits.VALUE_LENGTH and brackets <= limits.NESTING and not re.search(r"\\[ubfr]", source)


def _json_fault(error: Exception) -> tuple[str, str, int]:
    if isinstance(error, json.JSONDecodeError):
        return "syntax", f"the JSON is not well formed: {error.msg.removesuffix(' at').lower()}", error.pos
    if isinstance(error, RecursionError):
        return "limit", f"the JSON {limits.TOO_DEEP}", 0
    return "syntax", "a number has too many digits", 0


def _after_broken_item(text: str, start: int) -> int:
    """Where the next item starts a line as this one does; failing that, where the brackets balance."""
    before = text[max(start - 80, 0) : start].rpartition("\n")[2]
    indentation = before.replace("[", " ")
    if not indentation.strip() and (following := text.find(f"\n{indentation}{{", start)) >= 0:
        return following
    depth = 0
    for found in _JSON_BRACKET.finditer(text, start):
        depth += (found[0] == "{") - (found[0] == "}")
        if depth <= 0 and found[0] == "}":
            return found.end()
    return len(text)


def _read_yaml(text: str, path: str, library: Library) -> None:
    from mlbib_core.formats.safe_yaml import read_parts

    lists = read_parts(text, path, library.report, lambda document: [_yaml_items(document, path)], _YAML_ITEM)
    for item in (item for items in lists if isinstance(items, list) for item in items):
        entry = _add(item, Location(path, getattr(item, "line", 0)), library, parse_markdown)
        if entry is None:
            continue
        for variable, line in item.repeated:
            message = f"this {variable} is ignored, because the one at {entry.location_of(variable)} comes first"
            entry.add_flaw("duplicate-field", message, Location(path, line))


def _yaml_items(document: object, path: str) -> list[Any]:
    if isinstance(document, dict):
        lists = (document[name] or [] for name in _LIST_NAMES if name in document)
        document = [document] if "id" in document else next(lists, document)
    if not isinstance(document, list):
        message = "this is not CSL YAML, which is a list of items, alone or under 'references:'"
        raise MlbibError("source-format", message, Location(path, getattr(document, "line", 1)))
    return document
