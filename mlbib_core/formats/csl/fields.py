"""The fields of a CSL item: each variable as a typed value, under the name that the schema has for it."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import VERBATIM_KINDS, Node, Span, Text, concat, map_strings
from mlbib_core.formats.csl.dates import date_from_json
from mlbib_core.formats.csl.html import with_entities_read
from mlbib_core.formats.csl.item import Parse, string_of, text_of
from mlbib_core.formats.csl.markdown import parse_markdown, unescaped
from mlbib_core.formats.csl.multi import is_reading, kind_of_form, table
from mlbib_core.formats.csl.names import names_from_json
from mlbib_core.formats.csl.variables import (
    CAPITAL,
    DATE_VARIABLES,
    JSON_SUFFIX,
    VARIABLES,
    VERBATIM_VARIABLES,
    holds_names,
)
from mlbib_core.model import schema
from mlbib_core.model.value import DateValue, Form, ListValue, NamesValue, TextValue, Value, VerbatimValue

# Styles that are not CSL know few roles, so the first of these stands in for a missing author or editor.
_STAND_INS = {
    "author": ("composer", "performer", "host", "interviewer", "illustrator", "organizer", "chair", "producer"),
    "editor": ("editor-translator", "compiler", "director", "editorial-director"),
}
_RECASED = (*schema.with_role("title"), "shorttitle", "origtitle", "type")
# Where several variables fit one field, the first has it.
_KINDS = ("names", "date", "list", "verbatim", "text")
_BY_KIND = sorted(schema.CSL_VARIABLES, key=lambda variable: _KINDS.index(schema.CSL_VARIABLES[variable].kind))
_RANKS = {name: rank for rank, name in enumerate(dict.fromkeys(("container-title", *_BY_KIND)))}
_WORD = lazy_pattern(r"[^\W_]+")
_SPACES = lazy_pattern(r"[ \t\n]{2,}|[\t\n]")


class Lines(TextValue):
    """Text of several lines, which print as one."""

    def __init__(self, text: Text) -> None:
        super().__init__(_on_one_line(text))
        self.lines = text


class _Pages(TextValue):
    """Pages, whose ranges BibTeX knows by their hyphens."""

    @property
    def source(self) -> str:
        return re.sub(r"(?<=\w) ?(?:-\{\}-|[-–]) ?(?=\w)", "--", super().source)


def fields_of(item: Mapping[str, Any], type: str, parse: Parse) -> tuple[dict[str, Value], dict[str, str]]:
    """The fields of an item that has the standard names, and which of them holds each variable."""
    fields: dict[str, Value] = {}
    variables: dict[str, str] = {}
    special = _special_fields(item, type)
    for variable in sorted(
        item.keys() - {"id", "type", "multi"}, key=lambda name: (_RANKS.get(name, len(_RANKS)), name)
    ):
        field = special.get(variable, schema.field_of_variable(variable, type) if variable in VARIABLES else "")
        if not field or field in fields:
            field = re.sub(r"[^\w-]", "-", schema.spare_field(variable))
        field, value = _field(field, variable, item[variable], parse)
        if field in fields:
            field = f"csl{len(fields)}-{field}"
        if value:
            fields[field], variables[variable] = value, field
    if "multi" in item:
        _add_forms(fields, variables, item, parse)
    if "author" in fields and (others := names_from_json(item.get("contributor"), parse)):
        authors = next(item[variable] for variable, field in variables.items() if field == "author")
        fields["author"] = NamesValue(names_from_json(authors, parse)._replace(collaborators=others.names))
    for role in ("compiler", "director"):
        if variables.get(role) == "editor":
            fields["editortype"] = VerbatimValue(role)
    return fields, {variable: variables[variable] for variable in item if variable in variables}


def _add_forms(fields: dict[str, Value], variables: Mapping[str, str], item: Mapping[str, Any], parse: Parse) -> None:
    """Give the fields the forms and the languages that `multi` has for their variables."""
    for variable, field in variables.items():
        if not isinstance(value := fields[field], TextValue):
            continue
        seen = {main := string_of(item[variable])}
        own = string_of(table(item, "multi", "main").get(variable))
        for tag, stated in table(item, "multi", "_keys", variable).items():
            if not (typed := string_of(stated)) or typed in seen:
                continue
            seen.add(typed)
            form = _text_value(field, text_of(stated, parse))
            if not is_reading(tag):
                kind = kind_of_form(tag, typed, main, own or string_of(item.get("language")))
                language = "" if tag.startswith("und") else tag.partition("-x-")[0]
                value = value.with_forms(Form(kind, form.in_language(language)))
            elif field == "title":
                fields["sorttitle"] = form
        fields[field] = value.in_language(own)


def _special_fields(item: Mapping[str, Any], type: str) -> dict[str, str]:
    """The variables whose field depends on what else the item has. An empty name asks for a spare field."""
    # Such an `original-title` is the English version's, and does not make the work a translation.
    english = {name: table(forms).get("en") for name, forms in table(item, "multi", "_keys").items()}
    fields = {f"original-{name}": "" for name, form in english.items() if form == item.get(f"original-{name}")}
    for field, roles in _STAND_INS.items():
        if field not in item and (role := next((role for role in roles if role in item), None)):
            fields[role] = field
    if type == "online" and "container-title" in item:
        fields["publisher"] = "publisher"
    if "volume-title" in item:
        is_part = schema.field_of_variable("container-title", type) == "booktitle"
        whole, field = ("container-title", "booktitle") if is_part else ("title", "title")
        fields |= {"volume-title": field, whole: "maintitle"}
    return fields


def _field(field: str, variable: str, stated: object, parse: Parse) -> tuple[str, Value]:
    """A variable's value, and the field's name, which some kinds of value change."""
    if holds_names(variable) or (variable not in VARIABLES and _are_names(stated)):
        return field, NamesValue(names_from_json(stated, parse))
    if variable in DATE_VARIABLES or (isinstance(stated, dict) and stated.keys() & {"date-parts", "raw"}):
        date = date_from_json(stated, parse)
        if date.year_text and not (date.year or date.circa) and schema.parts_of(field):
            # As BibTeX's `year`, it may yet be understood in the work's own language.
            return field.removesuffix("date") + "year", TextValue(date.year_text)
        return field, DateValue(date)
    if variable not in VARIABLES and isinstance(stated, (list, dict, bool)):
        return field + JSON_SUFFIX, VerbatimValue(json.dumps(stated, ensure_ascii=False, default=str))
    if variable in VERBATIM_VARIABLES or variable in ("page", "other-ids"):
        stated = unescaped(string_of(stated)) if parse is parse_markdown else string_of(stated)
        if variable != "page":
            stated = re.sub("&(?:amp;)*(?:amp|lt|gt);", lambda found: with_entities_read(found[0]), stated)
            return field, VerbatimValue(stated) if field in schema.VERBATIM_FIELDS else TextValue(stated)
        return field, _Pages(text_of((stated,), parse))
    return field, _text_value(field, text_of(stated, parse))


def _are_names(stated: object) -> bool:
    return isinstance(stated, list) and all(isinstance(name, dict) for name in stated) and bool(names_from_json(stated))


def _text_value(field: str, text: Text) -> Value:
    if field in schema.LIST_FIELDS:
        return ListValue(_on_one_line(text))
    if field in _RECASED:
        return TextValue(_with_capitals_kept(_on_one_line(text)))
    return (
        Lines(text) if any(isinstance(node, str) and "\n" in node for node in text) else TextValue(_on_one_line(text))
    )


def _on_one_line(text: Text) -> Text:
    return map_strings(text, lambda string: _SPACES.sub(" ", string))


def _with_capitals_kept(text: Text, *, at_start: bool = True) -> Text:
    """CSL stores titles in sentence case, so their capitals are meant, and BibTeX's styles must leave them."""
    nodes: list[Node] = []
    for node in text:
        if isinstance(node, Span):
            keeps = node.kind in VERBATIM_KINDS
            nodes.append(node if keeps else node.holding(_with_capitals_kept(node.children, at_start=at_start)))
        else:
            position = 0
            for word in _WORD.finditer(node):
                letters = word[0][1:] if at_start and not word.start() else word[0]
                if letters != letters.lower():
                    nodes += (node[position : word.start()], Span("protected", (word[0],), CAPITAL))
                    position = word.end()
            nodes.append(node[position:])
        at_start = False
    return concat(*nodes)
