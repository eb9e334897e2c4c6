"""Exports works as CSL JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from mlbib_core.base.options import Options
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Span, Text, plain
from mlbib_core.formats.csl.dates import date_to_json
from mlbib_core.formats.csl.encode import to_markup
from mlbib_core.formats.csl.fields import Lines
from mlbib_core.formats.csl.form_export import item_with_forms
from mlbib_core.formats.csl.names import names_to_json
from mlbib_core.formats.csl.variables import JSON_SUFFIX, VERBATIM_VARIABLES
from mlbib_core.model import schema
from mlbib_core.model.date import Date
from mlbib_core.model.name import NameList
from mlbib_core.model.output import OutputContext
from mlbib_core.model.work import Work

ItemMaker = Callable[[Work, Options], Mapping[str, Any]]  # gives a work's `id`, `type` and typed variables

_OF_EXPORTS = ("ris-", "medline-", "endnote-", "refworks-", "wos-")  # the tags that have no variable
# What these fields say lives on in another shape: as a date, a term, a role, a link or inherited variables.
_RESHAPED = lazy_pattern(
    r"(?:url|orig|event)?(?:date|year|month|day)|editor[abc]?type|type|pubstate|series|issue|location|entrysubtype"
    r"|doi|crossref|xdata|translates|langid|hyphenation|language|eprint(?:type|class)|archiveprefix|primaryclass"
    r"|title|pages|note|abstract|annote|annotation"
)


def export(works: Sequence[Work], context: OutputContext, make_item: ItemMaker) -> str:
    """The works as a list of items. Each field that CSL has no place for is reported once."""

    def item_of(work: Work) -> dict[str, Any]:
        return _item(work, make_item(work, context.options))

    items = []
    losses: dict[str, list[Work]] = {}
    for work in works:
        if work.type != "xdata":
            items.append(item_with_forms(work, item_of))
            for field in _lost_fields(work, items[-1]):
                losses.setdefault(field, []).append(work)
    for field, (first, *others) in losses.items():
        also = f", here and in {len(others)} more" if others else ""
        first.warn("not-exported", f"{field} is left out{also}, because CSL JSON has no place for it", field)
    return json.dumps(items, ensure_ascii=False, indent=2) + "\n"


def _item(work: Work, typed: Mapping[str, Any]) -> dict[str, Any]:
    written: dict[str, Any] = {}
    for variable, value in typed.items():
        if isinstance(value, NameList):
            written[variable] = names_to_json(value)
        elif isinstance(value, Date):
            written[variable] = date_to_json(value)
        elif isinstance(value, str):
            written[variable] = value
        elif variable != "citation-key" or work.entry.csl_type:
            written[variable] = _text(variable, value, work)
    for variable, field in work.entry.variables.items():
        if field.endswith(JSON_SUFFIX):
            written[variable] = _json_value(work.verbatim(field))
    for variable in [variable for variable in written if variable.startswith(_OF_EXPORTS)]:
        written.setdefault("custom", {})[variable] = written.pop(variable)  # CSL's place for what it has no name for
    return written


def _json_value(source: str) -> object:
    try:
        return json.loads(source)
    except (ValueError, RecursionError):  # it was edited in an XML export
        return source


def _text(variable: str, text: Text, work: Work) -> str:
    if variable in VERBATIM_VARIABLES:
        return plain(text)
    if isinstance(value := work.value(work.entry.variables.get(variable, "")), Lines):
        text = value.lines
    if len(text) == 1 and isinstance(only := text[0], Span) and only.kind == "lang":
        text = only.children
    if work.entry.csl_type:
        return to_markup(text, protect="all")
    return to_markup(text, protect="small" if "title" in variable and work.language.changes_case else "none")


def _lost_fields(work: Work, item: Mapping[str, Any]) -> list[str]:
    """The work's fields whose words the item does not hold."""
    if work.entry.csl_type:
        return []
    exported = _letters(re.sub(r"</?(?:[ib]|su[bp]|span[^<>]*)>", "", " ".join(_strings(item))))

    def is_kept(field: str) -> bool:
        if field in schema.NAME_FIELDS:
            return all(_letters(plain(name.last)) in exported for name in work.names(field).names)
        if field in schema.VERBATIM_FIELDS:
            return _letters(work.verbatim(field)) in exported
        return all(_letters(plain(text)) in exported for text in work.items(field) if plain(text) != "others")

    return [field for field in work.fields if not (_RESHAPED.fullmatch(field) or is_kept(field))]


def _strings(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, (list, dict)):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _strings(inner)


def _letters(string: str) -> str:
    return re.sub(r"[\W_]+", "", string.casefold())
