"""A CSL item as JSON or YAML gives it: cleaned, and with the standard names for its type and variables."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import Any

from mlbib_core.base import limits
from mlbib_core.base.text import Text, map_strings, plain
from mlbib_core.formats.characters import without_controls
from mlbib_core.formats.csl.extra import split_note, standard_name
from mlbib_core.formats.csl.markup import parse_mixed
from mlbib_core.formats.csl.multi import with_forms_gathered
from mlbib_core.formats.csl.variables import DATE_VARIABLES, VARIABLES
from mlbib_core.model.schema import CSL_TYPES

Parse = Callable[[str], Text]  # reads the markup of an item's strings

# Crossref puts its own types in the CSL JSON that it serves for a DOI.
_CROSSREF_TYPES = {
    "journal-article": "article-journal", "book-chapter": "chapter", "book-section": "chapter", "book-part": "chapter",
    "proceedings-article": "paper-conference", "proceedings": "book", "monograph": "book", "edited-book": "book",
    "reference-book": "book", "reference-entry": "entry-encyclopedia", "dissertation": "thesis",
    "posted-content": "article", "other": "document",
}  # fmt: skip
_TYPE_SPELLINGS = {name.replace("_", "-"): name for name in CSL_TYPES} | _CROSSREF_TYPES
_OLDER_NAMES = {"shortTitle": "title-short", "journalAbbreviation": "container-title-short"}


class _LimitError(Exception):
    """A value went beyond a limit; the argument says which."""


def string_of(value: object) -> str:
    """The characters of a string, a number, rich text or a list of strings; nothing for anything else."""
    if isinstance(value, list):
        return ", ".join(string_of(item) for item in value if isinstance(item, (str, tuple)))
    if isinstance(value, tuple):
        value = plain(value)
    return str(value).strip(" \t\n") if isinstance(value, (str, int, float)) and value is not False else ""


def text_of(value: object, parse: Parse) -> Text:
    """A value as rich text. One that is rich text already may still hold CSL's tags."""
    return parse_mixed(value) if isinstance(value, tuple) else parse(string_of(value))


def is_true(value: object) -> bool:
    return string_of(value).lower() not in ("", "false", "0")


def standard_type(stated: object) -> str:
    """CSL's own name for a type that is written as `BOOK`, `legal-case` or `journal-article`."""
    name = string_of(stated)
    return _TYPE_SPELLINGS.get(re.sub("[_ ]", "-", name.lower()), name) or "document"


def normalized(item: Mapping[str, Any]) -> dict[str, Any]:
    """The item with the standard names for its variables, and with those that `name: value` lines in `note` give."""
    values: dict[str, Any] = {}
    for name, value in item.items():
        standard = name if name in VARIABLES else _OLDER_NAMES.get(name) or standard_name(name) or name
        if value not in (None, "", []) and (standard == name or standard not in values):
            values[standard] = value
    embedded: dict[str, Any] = {}
    if ":" in string_of(note := values.get("note")):
        values["note"], embedded = split_note(note if isinstance(note, tuple) else string_of(note))
        embedded = cleaned(embedded)[0]
        # Reference managers cannot store a range or a season, nor every type, so there the note corrects the field.
        values = embedded | values | {name: embedded[name] for name in embedded.keys() & {*DATE_VARIABLES, "type"}}
    states_forms = embedded or any(name.startswith("cne-") for name in values)
    return with_forms_gathered(values, embedded) if states_forms else values


def cleaned(item: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The item with strings as `read_text` leaves them, and why any variable is left out."""
    kept: dict[str, Any] = {}
    faults = []
    for variable, value in item.items():
        try:
            kept[_cleaned_string(str(variable))] = _cleaned_value(value, 1)
        except _LimitError as error:
            faults.append(f"{str(variable)[:80]} is left out, because it {error}")
    return kept, faults


def _cleaned_value(value: object, depth: int) -> object:
    if isinstance(value, tuple) and all(isinstance(node, str) for node in value):
        value = "".join(value)
    if isinstance(value, str):
        return _cleaned_string(value)
    if depth > limits.NESTING:
        raise _LimitError(limits.TOO_DEEP)
    if isinstance(value, tuple):
        return map_strings(value, _cleaned_string, frozenset())
    if isinstance(value, list):
        return [_cleaned_value(inner, depth + 1) for inner in value]
    if isinstance(value, dict):
        return {_cleaned_string(str(name)): _cleaned_value(inner, depth + 1) for name, inner in value.items()}
    return value


def _cleaned_string(value: str) -> str:
    if len(value) > limits.VALUE_LENGTH:
        raise _LimitError(limits.TOO_LONG)
    return unicodedata.normalize("NFC", without_controls(value))
