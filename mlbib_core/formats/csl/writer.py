"""Exports works as CSL JSON."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from mlbib_core.base.options import Options
from mlbib_core.base.text import Span, Text, plain
from mlbib_core.formats.csl.encode import to_markup
from mlbib_core.formats.csl.values import (
    DATE_VARIABLES,
    NAME_VARIABLES,
    VERBATIM_VARIABLES,
    CslDate,
    CslName,
    CslNames,
    DateParts,
    normalized,
)
from mlbib_core.model.output import OutputContext
from mlbib_core.model.work import Work
from mlbib_core.styles.csl.mapping import csl_item

_NAME_PARTS = ("family", "given", "dropping_particle", "non_dropping_particle", "suffix", "literal")


def export(works: Sequence[Work], output_context: OutputContext) -> str:
    items = [_item(work, output_context.options) for work in works if work.type != "xdata"]
    return json.dumps(items, ensure_ascii=False, indent=2) + "\n"


def _item(work: Work, options: Options) -> dict[str, Any]:
    item = csl_item(work, options)
    written: dict[str, Any] = {"id": item["id"], "type": item["type"]}
    if work.entry.csl is not None:
        # YAML may spell names and dates in ways that CSL JSON has not.
        for variable, value in normalized(work.entry.csl).items():
            if variable in DATE_VARIABLES and not (isinstance(value, dict) and "raw" in value):
                value = _date(item.get(variable, CslDate()))
            elif variable in NAME_VARIABLES and not (
                isinstance(value, list) and all(isinstance(name, dict) for name in value)
            ):
                value = _names(item.get(variable, CslNames()))
            if value or value == 0:
                written.setdefault(variable, value)
        return written
    for variable, value in item.items():
        if isinstance(value, CslNames):
            written[variable] = _names(value)
        elif isinstance(value, CslDate):
            written[variable] = _date(value)
        elif variable not in written and variable != "citation-key":
            written[variable] = _text(variable, value, work)
    return written


def _text(variable: str, text: Text, work: Work) -> str:
    if variable in VERBATIM_VARIABLES:
        return plain(text)
    if len(text) == 1 and isinstance(only := text[0], Span) and only.kind == "lang" and only.value == work.language.tag:
        text = only.children
    return to_markup(text, cased="title" in variable and work.language.changes_case)


def _names(people: CslNames) -> list[dict[str, Any]]:
    return [*map(_name, people.names), *[{"literal": "others"}] * people.others]


def _name(name: CslName) -> dict[str, Any]:
    written: dict[str, Any] = {
        part.replace("_", "-"): to_markup(text) for part in _NAME_PARTS if (text := getattr(name, part))
    }
    if name.comma_suffix:
        written["comma-suffix"] = True
    if name.given and name.language and name.language.family_first and name.language.script == "Latn":
        written["static-ordering"] = True
    return written


def _date(date: CslDate) -> dict[str, Any]:
    written: dict[str, Any] = {}
    if date.literal:
        written["literal"] = to_markup(date.literal)
    elif date.start.year:
        written["date-parts"] = [_parts(end, in_range=date.end is not None) for end in (date.start, date.end) if end]
    if date.start.season and not (date.end and isinstance(date.start.season, int)):
        written["season"] = date.start.season
    if date.circa:
        written["circa"] = True
    return written


def _parts(parts: DateParts, *, in_range: bool) -> list[int]:
    """An open range ends in the year 0. `season` holds only one, so a range has its seasons as months 21 to 24."""
    season = 20 + parts.season if in_range and parts.season and isinstance(parts.season, int) else 0
    return [parts.year, *filter(None, (parts.month or season, parts.day))]
