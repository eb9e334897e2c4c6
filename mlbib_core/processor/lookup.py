"""Finds the list that each citation leads to, and reports what would confuse a reader."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from mlbib_core.base.diagnostics import Location, Report
from mlbib_core.base.text import plain
from mlbib_core.model.citation import CitationItem
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.manuscript import Place
from mlbib_core.processor.placed import CitedWork, PlacedCitation, PlacedList


class ListFinder:
    """An index of the lists by the works that they hold."""

    def __init__(self) -> None:
        self._sole: PlacedList | None = None  # most documents have one list, which needs no index
        self._by_key: dict[str, list[PlacedList]] = {}
        self._by_page: dict[tuple[str, str], list[PlacedList]] = {}  # and key; only lists that have no scope
        self._unscoped: dict[str, list[PlacedList]] = {}
        self._by_citation: dict[int, list[PlacedList]] = {}  # those that have a scope
        self._spellings: dict[object, PlacedList] = {}  # one list for each way to read a typed key
        self._elsewhere: dict[str, list[PlacedList]] = {}

    def __bool__(self) -> bool:
        return bool(self._sole or self._spellings)

    def add(self, placed_list: PlacedList) -> None:
        if not self and placed_list.scope is None:
            self._sole = placed_list
            return
        for each in filter(None, (self._sole, placed_list)):
            self._index(each)
        self._sole = None

    def _index(self, placed_list: PlacedList) -> None:
        request = placed_list.request
        self._elsewhere.clear()
        self._spellings.setdefault((request.key_prefix, placed_list.configuration.library), placed_list)
        for index in placed_list.scope or ():
            self._by_citation.setdefault(index, []).append(placed_list)
        for key in (*placed_list.keys, *placed_list.sets):
            self._by_key.setdefault(key, []).append(placed_list)
            if placed_list.scope is None:
                self._unscoped.setdefault(request.key_prefix + key, []).append(placed_list)
                self._by_page.setdefault((placed_list.place.page, request.key_prefix + key), []).append(placed_list)

    def holding(self, key: str) -> Sequence[PlacedList]:
        """The lists that hold an entry."""
        if self._sole:
            return (self._sole,) if key in self._sole.keys or key in self._sole.sets else ()
        return self._by_key.get(key, ())

    def nearest(self, place: Place, key: str) -> PlacedList | None:
        """The list for a work that a reference or a footnote mentions."""
        return next(iter(_best(self.holding(key), place)), None)

    def serving(self, index: int, typed: str, place: Place = Place("", 0)) -> Sequence[PlacedList]:  # noqa: B008
        """The lists that suit the citation with this index best, and equally well."""
        if self._sole:
            return (self._sole,) if self._sole.holder_of(typed) else ()
        lists = [each for each in self._by_citation.get(index, ()) if each.holder_of(typed)]
        names = [each.request.key_prefix + key for each in self._spellings.values() if (key := each.key_for(typed))]
        for name in names:
            lists += self._by_page.get((place.page, name), ())
        if not any(each.shown and each.request.marker == "label" for each in lists):
            for name in names:
                if name not in self._elsewhere:
                    self._elsewhere[name] = _best(self._unscoped.get(name, ()), Place("\0", 0))[:2][::-1]
                lists += self._elsewhere[name]
        return lists if len(lists) < 2 else _best(list(dict.fromkeys(lists)), place)


def _best(lists: Sequence[PlacedList], place: Place) -> list[PlacedList]:
    """The lists that suit a place equally well. The first is the next one on its page, or else the last one."""

    def fitness(placed_list: PlacedList) -> tuple[bool, ...]:
        request, here = placed_list.request, placed_list.place.page == place.page
        return (
            placed_list.shown,
            request.marker == "label",
            placed_list.scope is not None,
            here,
            here or not placed_list.is_local,
        )

    top = max(map(fitness, lists), default=())
    best = sorted(
        (placed_list for placed_list in lists if fitness(placed_list) == top), key=lambda placed_list: placed_list.index
    )
    return [
        placed_list for placed_list in best if placed_list.place.page == place.page and placed_list.place >= place
    ] or best[::-1]


def find_cites(citations: Sequence[PlacedCitation], finder: ListFinder, default: Configuration) -> None:
    """Give each citation its works and their lists."""
    for index, placed in enumerate(citations):
        placed.cites = [_cite(index, placed, item, finder, default) for item in placed.citation.items]


def _cite(
    index: int, placed: PlacedCitation, item: CitationItem, finder: ListFinder, default: Configuration
) -> CitedWork:
    form, page, report = placed.citation.form, placed.place.page, default.report
    if lists := () if form.footnote else finder.serving(index, item.key, placed.place):
        placed_list = lists[0]
        if len(lists) > 1 and placed_list.place.page != page and form.shows != "nothing":
            message = (
                f'duplicate citation for key "{item.key}": it is also listed at {lists[1].request.location}, '
                f"and {page} has no list of its own for it"
            )
            report.warn("duplicate-citation", message, placed_list.request.location, once=item.key)
        key = placed_list.holder_of(item.key) or item.key
        return CitedWork(
            item if key == item.key else item._replace(key=key),
            placed_list.configuration,
            True,
            placed_list,
            placed.citation.lang,
        )
    if form.tentative:
        return CitedWork(item, default)
    entry = default.library.get(item.key)
    if entry is None or entry.type == "xdata":
        warn_unknown(default, item.key, placed.citation.location)
    elif (
        form.footnote
        or form.shows in ("title", "full")
        or default.style.makes_notes
        or default.work(entry.key).is_unlisted
    ):
        return CitedWork(item._replace(key=entry.key), default, True, None, placed.citation.lang)
    else:
        message = f"no list holds this key; its entry is at {entry.location}"
        report.warn("unlisted-citation", message, placed.citation.location, item.key)
    return CitedWork(item, default)


def warn_unknown(configuration: Configuration, key: str, location: Location) -> None:
    """Report a key that no entry has, after the text that could not be read, where its entry may be."""
    configuration.report_outside_entries()
    message = f"no entry has this key{configuration.catalog.explain_missing(key)}"
    configuration.report.warn("unknown-citation", message, location, key)


def check_labels(lists: Iterable[PlacedList], citations: Iterable[PlacedCitation], report: Report) -> None:
    """Warn of a work that a page lists twice, and of a label that means two works on a page."""
    listed = [
        (placed_list.place.page, placed_list, key)
        for placed_list in lists
        if placed_list.shown and placed_list.request.marker == "label" and not placed_list.original
        for key in placed_list.references
    ]
    first: dict[tuple[str, str], PlacedList] = {}
    for page, placed_list, key in listed:
        typed = placed_list.request.key_prefix + key
        if first.setdefault((page, typed), placed_list) is not placed_list:
            report.warn(
                "duplicate-local-citation", f'duplicate local citation for key "{typed}"', placed_list.request.location
            )
    cited = [
        (placed.place.page, cite.target, cite.item.key)
        for placed in citations
        for cite in placed.cites
        if placed.shown and cite.target and cite.target.request.marker == "label"
    ]
    owners: dict[tuple[str, str], str] = {}
    for page, placed_list, key in (*listed, *cited):
        if (label := plain(placed_list.mark(key))) and (owner := owners.setdefault((page, label), key)) != key:
            message = f'duplicate label "{label}" for keys "{owner}" and "{key}"; :labelprefix: tells them apart'
            report.warn("duplicate-label", message, placed_list.request.location)
