"""An entry that came as a CSL item. Its variables become fields when it is first used."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from mlbib_core.base.diagnostics import Location, did_you_mean
from mlbib_core.formats.csl.dates import date_from_json, stated_parts
from mlbib_core.formats.csl.extra import JURIS_M
from mlbib_core.formats.csl.fields import fields_of
from mlbib_core.formats.csl.item import Parse, normalized, standard_type, string_of
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.formats.csl.names import names_from_json
from mlbib_core.formats.csl.variables import DATE_VARIABLES, NAME_VARIABLES, VARIABLES
from mlbib_core.model.entry import Entry, split_keys
from mlbib_core.model.schema import CSL_TYPES
from mlbib_core.model.value import Value, VerbatimValue


class CslEntry(Entry):
    """A CSL item as an entry. `lines` has the line of each variable, where that is known."""

    def __init__(
        self, key: str, item: Mapping[str, Any], location: Location, lines: dict[str, int], parse: Parse = parse_markup
    ) -> None:
        stated = normalized(item) if "type:" in string_of(item.get("note")).lower() else item
        self.csl_type = standard_type(stated.get("type"))
        self.states_csl_type = bool(stated.get("type"))
        type = CSL_TYPES.get(self.csl_type, "misc")
        is_edited = type == "book" and item.get("editor") and not item.get("author")
        super().__init__(key, "collection" if is_edited else type, location)
        self._item = item
        self._lines = dict(lines)
        self._parse = parse

    def _read_fields(self) -> Mapping[str, Value]:
        item = normalized(self._item)
        fields, self._variables = fields_of(item, self.type, self._parse)
        self._check(item)
        self._lines |= {field: self._lines[name] for name, field in self._variables.items() if name in self._lines}
        if self.csl_type in ("article-magazine", "article-newspaper"):
            fields["entrysubtype"] = VerbatimValue(self.csl_type.removeprefix("article-"))
        if aliases := [alias for alias in self.aliases() if alias != self.key]:
            fields["ids"] = VerbatimValue(", ".join(aliases))
        return fields

    def aliases(self) -> list[str]:
        """The item's other keys. Zotero's ids are addresses, and the key that people cite is `citation-key`."""
        item = normalized(self._item) if "key:" in string_of(self._item.get("note")).lower() else self._item
        return [key for name in ("citation-key", "other-ids") for key in split_keys(string_of(item.get(name)))]

    def _check(self, item: Mapping[str, Any]) -> None:
        if self.csl_type not in CSL_TYPES:
            message = f"'{self.csl_type[:80]}' is not a type of CSL{did_you_mean(self.csl_type, CSL_TYPES)}"
            self.add_flaw("csl-data", message, self.location_of("type"))
        if JURIS_M in item:
            message = "Juris-M's data in note is left out, because it is not well-formed JSON"
            self.add_flaw("csl-data", message, self.location_of("note"))
        for variable, value in item.items():
            if variable not in VARIABLES or not isinstance(value, (list, dict)):
                continue
            if variable not in self._variables and _has_text(value):
                wanted = "names" if variable in NAME_VARIABLES else "a date" if variable in DATE_VARIABLES else "text"
                loss = f"{variable} is left out, because it is not {wanted} in CSL's form"
            else:
                loss = _lost_part(variable, value)
            if loss:
                self.add_flaw("csl-data", loss, self.location_of(variable))


def _lost_part(variable: str, value: list[Any] | dict[str, Any]) -> str:
    """Which name or part of a date cannot be used, and why."""
    if variable in NAME_VARIABLES and isinstance(value, list):
        for number, name in enumerate(value, 1):
            is_usual = isinstance(name, dict) and isinstance(name.get("family"), str) and name["family"].strip()
            if not is_usual and _has_text(name) and not names_from_json(name):
                return f"name {number} of {variable} is left out, because it has no family, given or literal"
    if variable in DATE_VARIABLES and isinstance(value, dict) and not (date := date_from_json(value)).year_text:
        parts = {"year": date.year, "month": date.month or date.season, "day": date.day}
        for (part, kept), stated in zip(parts.items(), stated_parts(value)[0], strict=False):
            if stated and str(stated).strip("0") and not kept:
                return f"the {part} of {variable} is left out, because '{str(stated)[:80]}' is not a {part}"
    return ""


def _has_text(value: object) -> bool:
    if isinstance(value, (list, dict)):
        return any(map(_has_text, value.values() if isinstance(value, dict) else value))
    return bool(value)
