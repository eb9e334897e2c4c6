"""The option `sort`: an order by fields, or by citation, in place of the style's."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import plain, sort_text
from mlbib_core.model.schema import DATE_KINDS, NAME_FIELDS
from mlbib_core.model.work import Work
from mlbib_core.processor.configuration import Configuration
from mlbib_core.styles.builtin.sorting import Sorter
from mlbib_core.styles.protocol import Job

_OWN_WORDS = ("cited", "entrytype", "entrykey")
_DIGITS = lazy_pattern(r"([0-9]{1,18})")


def sort_ranks(keys: Iterable[str], configuration: Configuration, job: Job) -> dict[str, tuple[int, ...]]:
    """Each work's rank under each field of the option. Works that lack a field come last, in either direction.

    `job` has the works in the order of first citation.
    """
    ranks: dict[str, tuple[int, ...]] = dict.fromkeys(keys, ())
    sorter, cited = Sorter(job), {key: index for index, key in enumerate(job.works)}
    for typed in configuration.options.sort:
        field = configuration.known_field(typed.removeprefix("-"), "sort", "style", *_OWN_WORDS)
        values = {
            key: (cited[key],) if field == "cited" else _value(job.works[key], field, sorter, job) for key in ranks
        }
        distinct = sorted(set(filter(None, values.values())), reverse=typed.startswith("-"))
        places = {value: place for place, value in enumerate(distinct)}
        ranks = {key: (*rank, places.get(values[key], len(places))) for key, rank in ranks.items()}
    return ranks


def _value(work: Work, field: str, sorter: Sorter, job: Job) -> tuple[Any, ...]:
    """What a work sorts by; nothing if it lacks the field."""
    if field in ("entrytype", "entrykey"):
        return (work.type if field == "entrytype" else work.key,)
    if field == "author":  # or whoever stands in the author's place
        return sorter.key(work)[1:3]
    if field == "title":
        return (sorter.key(work).title.key,) if work.has("title") else ()
    if field in ("date", "year"):  # `in press` is later than any year
        date, year = work.date(), sorter.key(work).year
        day = (date.month or 0, date.day or 0) if date and field == "date" else (0, 0)
        return (year[0], *day) if date or year[0] > 0 else ()
    if field.endswith("date") and (kind := field.removesuffix("date")) in DATE_KINDS:
        return (date.year or 0, date.month or 0, date.day or 0) if (date := work.date(kind)) else ()
    if field in NAME_FIELDS:
        return tuple(job.order.key(plain(part)) for name in work.names(field).names for part in (name.last, name.first))
    parts = _DIGITS.split(text) if (text := sort_text(work.text(field))) else []  # volume 9 comes before 10
    return tuple(int(part) if index % 2 else job.order.key(part) for index, part in enumerate(parts))
