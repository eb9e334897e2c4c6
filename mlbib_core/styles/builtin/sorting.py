"""The order of a list: by names, year and title, as in BibTeX, with biblatex's fields for overriding each."""

from __future__ import annotations

import sys
from functools import cached_property
from typing import TypeAlias

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import plain, sort_text
from mlbib_core.collation import Order
from mlbib_core.model.name import Name
from mlbib_core.model.names.customs import without_unsorted_prefix
from mlbib_core.model.work import Work
from mlbib_core.styles.protocol import Job
from mlbib_core.wording.entry_kinds import kind_of, principal_field
from mlbib_core.wording.initials import initials
from mlbib_core.wording.names import has_particle_last
from mlbib_core.wording.titles import without_article

_Keys: TypeAlias = tuple[str, ...]
_USUAL_PRESORT = "mm"
_LEADING_YEAR = lazy_pattern(r"\d{1,4}")


class _TitleKey:
    """A title's sort key, which is made only if it has to break a tie."""

    def __init__(self, work: Work, order: Order) -> None:
        self._work = work
        self._order = order

    @cached_property
    def key(self) -> str:
        work = self._work
        return self._order.key(sort_text(work.text("sorttitle")) or without_article(work, "title"))

    def __lt__(self, other: _TitleKey) -> bool:
        return self.key < other.key

    def __str__(self) -> str:
        return self.key


class WorkKey(NamedTuple):
    """What a work sorts by, in order of weight."""

    presort: str
    letters: _Keys  # of all parts of all names, so that a first name counts before a surname's accents do
    names: _Keys
    year: tuple[int, str]
    title: _TitleKey


class Sorter:
    """`particle_last` sorts `van Gogh` under G, and `initials` looks no further into a first name than it prints."""

    def __init__(self, job: Job, *, particle_last: bool = False, initials: bool = False) -> None:
        self._order = job.order
        self._particle_last = particle_last
        self._initials = initials
        self._usual_presort = job.order.key(_USUAL_PRESORT)
        self._known_names: dict[tuple[object, ...], tuple[_Keys, _Keys]] = {}  # authors recur

    def key(self, work: Work, stand_in: str = "") -> WorkKey:
        """`stand_in` is the text that heads the reference in place of names."""
        order = self._order
        title = _TitleKey(work, order)
        sortkey = self._text(work, "sortkey")
        field = "sortname" if "sortname" in work.fields else "" if stand_in else principal_field(work)
        if field and not sortkey:
            letters, names = self._names(work, field)
        else:
            words = sortkey or stand_in or self._nameless(work)
            names = (order.key(words) if words else title.key,)
            letters = (order.letters(names[0]),)
        presort = order.key(work.verbatim("presort")) if "presort" in work.fields else self._usual_presort
        return WorkKey(presort, letters, names, self._year(work), title)

    def _text(self, work: Work, field: str) -> str:
        return sort_text(work.text(field)) if field in work.fields else ""

    def _nameless(self, work: Work) -> str:
        organization = without_article(work, "organization") if kind_of(work) in ("manual", "proceedings") else ""
        return organization or self._text(work, "key")

    def _names(self, work: Work, field: str) -> tuple[_Keys, _Keys]:
        """The first levels of the names' keys, and the whole keys."""
        source = (people := work.names(field), work.fields.get("options"))
        if (known := self._known_names.get(source)) is None:
            keys = [key for name in people.names for key in self._name(name, work)]
            keys += [self._order.key("et al")] * people.others  # BibTeX sorts these words as if they were a name
            known = self._known_names[source] = (tuple(map(self._order.letters, keys)), tuple(keys))
        return known

    def _name(self, name: Name, work: Work) -> _Keys:
        """The keys of the family name, the given name and what follows."""
        order = self._order
        if name.sortingkey:
            family, _, given = name.sortingkey.partition(",")
            return order.name_key(family), order.key(given or plain(name.first)), ""
        family = sort_text(name.last)
        given = plain(initials(name)) if self._initials else sort_text(name.first)
        if name.is_cjk:  # a name typed as one word must sort with those typed as two
            return order.name_key(family + given), "", ""
        if name.von and has_particle_last(name, work, self._particle_last):
            given = f"{given} {sort_text(name.von)}"
        elif name.von:
            family = sort_text(name.family())
        family = without_unsorted_prefix(family, name.language)
        return order.name_key(family), order.key(given), order.key(plain(name.junior)) if name.junior else ""

    def _year(self, work: Work) -> tuple[int, str]:
        """Undated works come first, and those with words for a year, such as `in press`, last."""
        date = work.date()
        if hint := self._text(work, "sortyear") or (date.sort_hint if date else ""):
            year = _LEADING_YEAR.match(hint)
            return (int(year[0]), self._order.key(hint[year.end() :])) if year else (sys.maxsize, self._order.key(hint))
        if date and date.year is not None:
            return date.year, plain(date.year_text).removeprefix(str(date.year))
        return (sys.maxsize if work.has("pubstate") or (date and date.year_text) else -sys.maxsize), ""
