"""The order of a list: by names, year and title, as in BibTeX, with biblatex's fields for overriding each."""

from __future__ import annotations

import re
import sys
from typing import NamedTuple, TypeAlias

from mlbib_core.model.name import Name
from mlbib_core.model.work import Work
from mlbib_core.styles.builtin.names import has_particle_last
from mlbib_core.styles.entry_kinds import kind_of, principal_field, set_members
from mlbib_core.styles.protocol import Job
from mlbib_core.text import plain, sort_text

_Keys: TypeAlias = tuple[str, ...]
_USUAL_PRESORT = "mm"
_BIBTEX_ARTICLES = ("A", "An", "The")  # an entry that states no language may be English in any document
_LEADING_YEAR = re.compile(r"\d{1,4}")


class SortKey(NamedTuple):
    presort: str
    letters: _Keys  # of all parts of all names, so that a first name counts before a surname's accents do
    names: _Keys
    year: tuple[int, str]
    title: str


def representative(work: Work, job: Job) -> Work:
    """The work whose names and year stand for this one: of a set, its first member."""
    members = set_members(work, job.catalog) if work.type == "set" and not work.has("author") else ()
    return members[0].seen_in(work.reference_language) if members else work


def without_article(work: Work, field: str) -> str:
    """A title or organisation as it sorts."""
    text = sort_text(work.text(field))
    first, _, rest = text.replace("\u00a0", " ").partition(" ")
    articles = work.language_of(field).articles
    is_article = first.lower() in articles or (not work.states_language and first in _BIBTEX_ARTICLES)
    return rest if rest and is_article else text


class Sorter:
    """`particle_last` sorts `van Gogh` under G, and `initials` looks no further into a first name than it prints."""

    def __init__(self, job: Job, *, particle_last: bool = False, initials: bool = False) -> None:
        self._job = job
        self._order = job.order
        self._particle_last = particle_last
        self._initials = initials

    def key(self, listed: Work, stand_in: str = "") -> SortKey:
        """`stand_in` is the text that heads the reference in place of names."""
        work = representative(listed, self._job)
        order = self._order
        title = order.key(self._text(work, "sorttitle") or without_article(work, "title"))
        if sortkey := self._text(listed, "sortkey"):
            names: _Keys = (order.key(sortkey),)
        elif not (names := self._names(work)):
            stand_in = stand_in or self._nameless(work)
            names = (order.key(stand_in) if stand_in else title,)
        presort = order.key(listed.raw("presort") or _USUAL_PRESORT)
        return SortKey(presort, tuple(map(order.letters, names)), names, self._year(work), title)

    def _text(self, work: Work, field: str) -> str:
        return sort_text(work.text(field)) if field in work.fields else ""

    def _nameless(self, work: Work) -> str:
        organization = without_article(work, "organization") if kind_of(work) in ("manual", "proceedings") else ""
        return organization or self._text(work, "key")

    def _names(self, work: Work) -> _Keys:
        people = work.names("sortname") or work.names(principal_field(work))
        keys = [key for name in people.names for key in self._name(name, work)]
        return (*keys, self._order.key("et al")) if people.others else tuple(keys)

    def _name(self, name: Name, work: Work) -> _Keys:
        """The keys of the family name, the given name and what follows."""
        order = self._order
        if name.sortingkey:
            family, _, given = name.sortingkey.partition(",")
            return order.name_key(family), order.key(given or plain(name.first)), ""
        family = sort_text(name.last)
        given = plain(name.initials()) if self._initials else sort_text(name.first)
        if name.is_cjk:  # a name typed as one word must sort with those typed as two
            return order.name_key(family + given), "", ""
        if name.von and has_particle_last(name, work, self._particle_last):
            given = f"{given} {sort_text(name.von)}"
        elif name.von:
            family = sort_text(name.family())
        return order.name_key(family), order.key(given), order.key(plain(name.junior)) if name.junior else ""

    def _year(self, work: Work) -> tuple[int, str]:
        """Undated works come first, and those with words for a year, such as `in press`, last."""
        date = work.date()
        if hint := self._text(work, "sortyear") or (date.sort_hint if date else ""):
            year = _LEADING_YEAR.match(hint)
            return (int(year[0]), self._order.key(hint[year.end() :])) if year else (sys.maxsize, self._order.key(hint))
        if date and date.year is not None:
            return date.year, self._order.key(plain(date.year_text).removeprefix(str(date.year)))
        return (sys.maxsize if work.has("pubstate") or (date and date.year_text) else -sys.maxsize), ""
