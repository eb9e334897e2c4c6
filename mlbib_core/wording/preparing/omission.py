"""The option `omit`: fields that a list leaves out, under any of their names."""

from __future__ import annotations

from collections.abc import Iterable

from mlbib_core.model.date import Date
from mlbib_core.model.schema import CSL_VARIABLES, FIELDS, SYNONYMS, parts_of
from mlbib_core.model.value import DateValue, Value
from mlbib_core.model.work import Work

_OF_CSL = {
    name: field.name
    for variable, field in CSL_VARIABLES.items()
    if (name := variable.lower()) not in FIELDS or not FIELDS[name].variables
}
_IMPLIED = {"month": "day", "year": "date"}  # besides the fields that belong to one


def field_named(name: str) -> str:
    """biblatex's name for a field, which may be typed as BibTeX or CSL names it."""
    name = _OF_CSL.get(name, name)
    return FIELDS[name].name if name in FIELDS else name


def omitted_fields(names: Iterable[str]) -> frozenset[str]:
    """The fields that these names of fields or of CSL's variables stand for."""
    pending = list(names)
    fields: set[str] = set()
    while pending:
        if (name := pending.pop()) not in fields:
            fields.add(name)
            pending += (*parts_of(name), *(table.get(name, name) for table in (_IMPLIED, SYNONYMS, _OF_CSL)))
    return frozenset(fields - {"langid"})  # it still chooses the terms


def without_fields(work: Work, fields: frozenset[str]) -> Work:
    """A view of the work without the fields. Leaving out `month` or `day` shortens a `date`."""
    changes: dict[str, Value | None] = dict.fromkeys(fields.intersection(work.fields))
    if "day" in fields and "date" not in fields and "date" in work.fields and (date := work.date()):
        start = _shortened(date, fields)
        end = date.end and _shortened(date.end, fields)
        changes["date"] = DateValue(start._replace(end=None if end == start else end))
    return work.with_fields(changes) if changes else work


def _shortened(date: Date, fields: frozenset[str]) -> Date:
    date = date._replace(day=None, end=None)
    return date._replace(month=None, season="", month_text=()) if "month" in fields else date
