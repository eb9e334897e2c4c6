"""The options `max-names`, `min-names` and `max-cite-names`: how many of a work's people are named."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping

from mlbib_core.base.options import Options
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import plain
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.schema import NAME_FIELDS
from mlbib_core.model.value import NamesValue, Value
from mlbib_core.model.work import Work


class NameLimit(NamedTuple):
    """A list of more than `most` names shows only `shown`."""

    most: int
    shown: int

    @classmethod
    def of(cls, options: Options, *, in_citation: bool = False) -> NameLimit | None:
        """The limit that the options set, if any."""
        stated = options.max_cite_names if in_citation else options.max_names
        most = sys.maxsize if stated == "all" else int(stated or 0)
        return cls(most, min(options.min_names or most, most)) if most else None

    def count(self, people: NameList) -> int:
        """How many of these people are named."""
        return self.shown if len(people.names) + people.others > self.most else len(people.names)


def shortened(people: NameList, count: int, *, skips: bool = True) -> NameList:
    """The first names and the highlighted ones. If it `skips`, an ellipsis stands for several between them."""
    names = people.names
    kept: list[Name] = []
    start = 0
    for index, name in enumerate(names):
        if index < count or name.highlighted:
            between = names[start:index]
            kept += (Name(name.language, ("…",), org=True),) if skips and len(between) > 1 else between
            kept.append(name)
            start = index + 1
    return people._replace(names=tuple(kept), others=people.others or start < len(names))


def with_limited_names(work: Work, limit: NameLimit, *, skips: bool) -> Work:
    """A view of the work with its long lists of people cut, for a style that knows no limit of the user's."""
    changes: dict[str, Value | None] = {}
    for field in NAME_FIELDS.intersection(work.fields):
        people = work.without_marks().names(field)
        if (count := limit.count(people)) < len(people.names):
            changes[field] = NamesValue(shortened(people, count, skips=skips))
    return work.with_fields(changes) if changes else work


def telling_counts(works: Mapping[str, tuple[NameList, str]], limit: NameLimit) -> dict[str, int]:
    """How many names each work needs so as not to read like other people's. `works` have their people and year."""
    rivals: dict[tuple[str, str], dict[str, NameList]] = {}
    for key, (people, year) in works.items():
        if people:
            rivals.setdefault((year, plain(people.names[0].last)), {})[key] = people
    return {key: _count(own, each.values(), limit) for each in rivals.values() for key, own in each.items()}


def _count(people: NameList, rivals: Iterable[NameList], limit: NameLimit) -> int:
    count = limit.count(people)
    for rival in rivals:
        pairs = zip(people.names, rival.names, strict=False)
        differing = (index for index, (own, other) in enumerate(pairs) if plain(own.last) != plain(other.last))
        shared = next(differing, min(len(people.names), len(rival.names)))
        is_same = shared == len(people.names) == len(rival.names)
        if not is_same and limit.count(rival) < len(rival.names) and shared >= limit.count(rival):
            count = max(count, shared + 1)
    return count
