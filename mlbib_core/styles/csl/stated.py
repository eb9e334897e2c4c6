"""The variables of a work that came as CSL data, in the model's types."""

from __future__ import annotations

from typing import Any

from mlbib_core.base.text import Text, concat, wrap
from mlbib_core.formats.csl import values
from mlbib_core.model.date import SEASONS, Date
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.work import Work


def variables_of(work: Work) -> dict[str, Any]:
    return values.normalized(work.entry.csl) if work.entry.csl is not None else {}


def stated_variable(work: Work, variable: str) -> Text | NameList | Date | None:
    value = values.value_from_json(variable, variables_of(work)[variable])
    if isinstance(value, values.CslNames):
        return NameList(tuple(_name(name, work) for name in value.names), value.others)
    if isinstance(value, values.CslDate):
        end = _date(value.end) if value.end else None
        return _date(value.start)._replace(end=end, year_text=value.literal, circa=value.circa) if value else None
    is_foreign = work.language.tag != work.reference_language.tag
    is_prose = variable in values.TEXT_VARIABLES - values.VERBATIM_VARIABLES
    return wrap("lang", value, work.language.tag) if is_foreign and is_prose else value


def _name(name: values.CslName, work: Work) -> Name:
    return Name(
        language=work.language,
        last=name.literal or name.family,
        first=name.given,
        junior=name.suffix,
        org=bool(name.literal),
        comma_suffix=name.comma_suffix,
        comma_particle=name.comma_dropping_particle,
        static_ordering=name.static_ordering,
    ).with_particles(name.dropping_particle, name.non_dropping_particle)


def _date(parts: values.DateParts) -> Date:
    date = Date(parts.year or None, parts.month or None, parts.day or None)
    if isinstance(parts.season, str):
        return date._replace(month_text=concat(parts.season))
    return date._replace(season=SEASONS[parts.season - 1]) if parts.season else date
