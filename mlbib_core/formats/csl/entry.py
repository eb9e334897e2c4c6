"""An entry that is a CSL item. Its TeX fields are made when they are first used."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import Any

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, did_you_mean
from mlbib_core.formats.csl.fields import TYPES, entry_type, tex_fields, with_standard_type
from mlbib_core.formats.csl.values import (
    DATE_VARIABLES,
    NAME_VARIABLES,
    VARIABLES,
    date_from_json,
    names_from_json,
    normalized,
    value_from_json,
)
from mlbib_core.model.entry import Entry, split_keys

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")

Markup = Callable[[str], Callable[[str], str]]


class _LimitError(Exception):
    """A value went beyond a limit; the argument says which."""


class CslEntry(Entry):
    """`lines` has the line of each variable, where that is known."""

    def __init__(self, key: str, item: Mapping[str, Any], location: Location, lines: dict[str, int]) -> None:
        item = with_standard_type(item)
        super().__init__(key, entry_type(item), location, csl=item)
        self._item = item
        self._lines = lines

    def _read_fields(self) -> Mapping[str, str]:
        item = normalized(self._item)
        self._check(item)
        return tex_fields(item, self.type)

    def location_of(self, field: str) -> Location:
        return super().location_of("language" if field == "langid" else field)

    def aliases(self) -> list[str]:
        """Zotero's ids are addresses, and it keeps the key that people cite in `citation-key`."""
        others = (self._item.get(name) for name in ("citation-key", "other-ids"))
        return [key for keys in others if isinstance(keys, str) for key in split_keys(keys)]

    def _check(self, item: Mapping[str, Any]) -> None:
        if (kind := str(item.get("type", "document"))) not in TYPES:
            message = f"'{kind[:80]}' is not a type of CSL{did_you_mean(kind, TYPES)}"
            self.add_flaw("csl-data", message, self.location_of("type"))
        for variable, value in item.items():
            if variable in VARIABLES and isinstance(value, (list, dict)) and (loss := _loss(variable, value)):
                self.add_flaw("csl-data", loss, self.location_of(variable))


def _loss(variable: str, value: list[Any] | dict[str, Any]) -> str:
    """What cannot be used of a list or table, and why."""
    if _has_text(value) and not value_from_json(variable, value):
        wanted = "names" if variable in NAME_VARIABLES else "a date" if variable in DATE_VARIABLES else "text"
        return f"{variable} is left out, because it is not {wanted} in CSL's form"
    if variable in NAME_VARIABLES and isinstance(value, list):
        for number, name in enumerate(value, 1):
            if _has_text(name) and not names_from_json(name):
                return f"name {number} of {variable} is left out, because it has no family, given or literal"
    if variable in DATE_VARIABLES and isinstance(value, dict):
        listed = value.get("date-parts") or [[value.get(part) for part in ("year", "month", "day")]]
        start = listed[0] if isinstance(listed, list) and isinstance(listed[0], list) else []
        read = date_from_json(value).start
        parts = {"year": read.year, "month": read.month or read.season, "day": read.day}
        for (part, kept), stated in zip(parts.items(), start, strict=False):
            if stated and str(stated).strip("0") and not kept:
                return f"the {part} of {variable} is left out, because '{str(stated)[:80]}' is not a {part}"
    return ""


def _has_text(value: object) -> bool:
    if isinstance(value, (list, dict)):
        return any(map(_has_text, value.values() if isinstance(value, dict) else value))
    return bool(value)


def cleaned(item: Mapping[str, Any], markup: Markup | None = None) -> tuple[dict[str, Any], list[str]]:
    """The item with strings as `read_text` leaves them, and why any variable is left out.

    `markup` gives, for a variable, what turns its strings into CSL's markup.
    """
    kept: dict[str, Any] = {}
    faults = []
    for variable, value in item.items():
        try:
            kept[_string(str(variable))] = _value(value, markup(str(variable)) if markup else None, 1)
        except _LimitError as error:
            faults.append(f"{str(variable)[:80]} is left out, because it {error}")
    return kept, faults


def _value(value: object, markup: Callable[[str], str] | None, depth: int) -> object:
    if isinstance(value, str):
        return markup(_string(value)) if markup else _string(value)
    if depth > limits.NESTING:
        raise _LimitError(limits.TOO_DEEP)
    if isinstance(value, list):
        return [_value(inner, markup, depth + 1) for inner in value]
    if isinstance(value, dict):
        return {_string(str(name)): _value(inner, markup, depth + 1) for name, inner in value.items()}
    return value


def _string(value: str) -> str:
    if len(value) > limits.VALUE_LENGTH:
        raise _LimitError(limits.TOO_LONG)
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub("", value))
