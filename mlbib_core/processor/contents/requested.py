"""Chooses the works of each list."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain

from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.base.records import NamedTuple
from mlbib_core.model.work import Work
from mlbib_core.processor.configuration import Configuration, named_language
from mlbib_core.processor.contents.brought_along import with_companions
from mlbib_core.processor.contents.exclusions import RepeatFinder, in_choosing_order, leave_out
from mlbib_core.processor.lookup import ListFinder, warn_unknown
from mlbib_core.processor.placed import PlacedCitation, PlacedList, blamed_on

# The types that biblatex reads as another.
_TYPE_ALIASES = {
    "phdthesis": "thesis", "mastersthesis": "thesis", "techreport": "report", "conference": "inproceedings",
    "electronic": "online", "www": "online",
}  # fmt: skip
# For each way to select works, the values that a work answers to.
_SELECTORS: dict[str, Callable[[Work], Iterable[str]]] = {
    "languages": lambda work: (*work.language.lineage, work.language.base),
    "keywords": lambda work: map(str.casefold, work.keywords()),
    "types": lambda work: (work.type, _TYPE_ALIASES.get(work.type, "")),
}


def choose_works(lists: Sequence[PlacedList], citations: Sequence[PlacedCitation], nocite: Sequence[str]) -> ListFinder:
    """Give each list its keys. Returns the index of the lists by their works."""
    chooser, finder, repeats = _Chooser(citations, nocite), ListFinder(), RepeatFinder()
    for placed_list in in_choosing_order(lists):
        with blamed_on(placed_list.request.location):
            if placed_list.request.filter is not None:
                keys = chooser.by_filter(placed_list, placed_list.request.filter)
            else:
                keys = chooser.by_selectors(placed_list, finder)
        placed_list.keys = dict.fromkeys(keys)
        leave_out(placed_list)
        placed_list.original = repeats.original_of(placed_list)
        if placed_list.original:  # citations lead to the first of the two
            placed_list.series = object()
        else:
            finder.add(placed_list)
    return finder


def _check_keyword(keyword: str, placed_list: PlacedList) -> None:
    """Warn of a keyword that no entry has, cited or not."""
    configuration = placed_list.configuration
    typed = (entry.fields.get(name) for entry in configuration.library for name in ("keywords", "keyword"))
    known = {word.strip(" {}") for value in typed if value for word in re.split("[,;]", value.verbatim())}
    if keyword.casefold() not in map(str.casefold, known):
        message = f"no entry has the keyword '{keyword[:80]}'{did_you_mean(keyword, sorted(known))}"
        configuration.report.warn("unknown-keyword", message, placed_list.request.location)


class _Pool:
    """Works with those that they bring along, in order. Many lists can select from it in linear time."""

    def __init__(self, configuration: Configuration, keys: Iterable[str]) -> None:
        catalog = configuration.catalog
        self.works = with_companions(filter(None, map(catalog.get, keys)), configuration)
        self._keys = list(self.works)
        self._indexes: dict[str, dict[str, list[int]]] = {}

    def select(self, wanted: Mapping[str, Sequence[str]]) -> Iterable[str]:
        """The keys of the works that have one of the values of each selector."""
        found = [
            {position for value in values for position in self._index(selector).get(value, ())}
            for selector, values in wanted.items()
            if values
        ]
        return (self._keys[position] for position in sorted(set.intersection(*found))) if found else self._keys

    def _index(self, selector: str) -> dict[str, list[int]]:
        if selector not in self._indexes:
            index = self._indexes[selector] = {}
            for position, work in enumerate(self.works.values()):
                for value in _SELECTORS[selector](work):
                    index.setdefault(value, []).append(position)
        return self._indexes[selector]


class _CitationIndex(NamedTuple):
    """The works that citations name or bring along, as a filter sees them."""

    positions: dict[str, int]  # in the order of first citation
    pages: dict[str, set[str]]  # that cite each
    by_page: dict[str, Mapping[str, Work]]


class _Chooser:
    def __init__(self, citations: Sequence[PlacedCitation], nocite: Sequence[str]) -> None:
        self._citations = citations
        self._nocite = nocite
        self._all_cited = cache(lambda configuration: _Pool(configuration, chain(self._keys(), nocite)))
        self._positions = cache(lambda library: {key: index for index, key in enumerate(library.keys())})
        self._cited: dict[tuple[Configuration, str], _CitationIndex] = {}

    def by_selectors(self, placed_list: PlacedList, finder: ListFinder) -> Iterable[str]:
        """The cited works in a list's scope that have its languages, keywords and types."""
        request, configuration = placed_list.request, placed_list.configuration
        if request.rest and finder:
            untaken = (key for index, key in self._mentions() if not finder.serving(index, key))
            pool = _Pool(configuration, chain(untaken, (key for key in self._nocite if not finder.holding(key))))
        elif placed_list.scope is not None:
            pool = _Pool(configuration, self._keys(placed_list.scope))
        else:
            pool = self._all_cited(configuration)
        wanted = {
            "languages": [named_language(configuration.languages, name, "languages").tag for name in request.languages],
            "keywords": [keyword.casefold() for keyword in request.keywords],
            "types": [name.lower() for name in request.types],
        }
        for keyword in request.keywords:
            if not any(pool.select({"keywords": [keyword.casefold()]})):
                _check_keyword(keyword, placed_list)
        return pool.select(wanted)

    def by_filter(self, placed_list: PlacedList, expression: str) -> Iterable[str]:
        """The entries that a list's filter takes or that it names: the cited ones first, then in the files' order."""
        from mlbib_core.processor.contents.expressions import FilterError

        request, configuration = placed_list.request, placed_list.configuration
        library, report = configuration.library, configuration.report
        try:
            chosen = self._filtered(placed_list, expression)
        except FilterError as error:
            message = f"syntax error in :filter: expression ({expression}): {error}; the option is ignored"
            report.warn("bad-filter", message, request.location)
            chosen = self._filtered(placed_list, "cited")
        if expression == "True":
            configuration.report_outside_entries()
        for key in request.keys:
            if not library.get(key):
                warn_unknown(configuration, key, request.location)
        chosen.update(_Pool(configuration, request.keys).works)
        cited, in_files = self._cited_works(placed_list).positions, self._positions(library)
        return sorted(chosen & in_files.keys(), key=lambda key: (cited.get(key, len(cited)), in_files[key]))

    def _filtered(self, placed_list: PlacedList, expression: str) -> set[str]:
        from mlbib_core.processor.contents.expressions import Candidate, EntryFilter

        test, page, configuration = EntryFilter(expression), placed_list.place.page, placed_list.configuration
        placed_list.is_local = test.is_local
        cited = self._cited_works(placed_list)
        pages = cited.pages
        library, files = configuration.library, placed_list.request.files
        keys = cited.by_page.get(page, ()) if test.needs_cited_here else pages if test.needs_cited else library.keys()
        nowhere: frozenset[str] = frozenset()
        return {
            entry.key
            for entry in filter(None, map(library.get, keys))
            if (not files or entry.location.file in files)
            and test.accepts(Candidate(entry, page, entry.key in pages, pages.get(entry.key, nowhere), configuration))
        }

    def _cited_works(self, placed_list: PlacedList) -> _CitationIndex:
        memo = configuration, prefix = placed_list.configuration, placed_list.request.key_prefix
        if memo not in self._cited:
            typed: dict[str, list[str]] = {}
            for index, key in self._mentions():
                if key.startswith(prefix):
                    typed.setdefault(self._citations[index].place.page, []).append(key[len(prefix) :])
            pages: dict[str, set[str]] = {key: set() for key in _Pool(configuration, chain(*typed.values())).works}
            works: dict[str, Mapping[str, Work]] = {
                page: _Pool(configuration, keys).works for page, keys in typed.items()
            }
            for page, keys in works.items():
                for key in keys:
                    pages[key].add(page)
            self._cited[memo] = _CitationIndex({key: index for index, key in enumerate(pages)}, pages, works)
        return self._cited[memo]

    def _mentions(self, scope: Iterable[int] | None = None) -> Iterator[tuple[int, str]]:
        """The index and each key, as typed, of the citations that put works into lists."""
        for index in range(len(self._citations)) if scope is None else scope:
            citation = self._citations[index].citation
            if not (citation.form.footnote or citation.form.tentative):
                for item in citation.items:
                    yield index, item.key

    def _keys(self, scope: Iterable[int] | None = None) -> Iterator[str]:
        return (key for _, key in self._mentions(scope))
