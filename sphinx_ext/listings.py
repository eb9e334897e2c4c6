"""Decides which works each `bibliography` directive lists."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from mlbib_core.base.text import Text
from mlbib_core.model.reference import Reference
from mlbib_core.processor.selection import with_companions

from .filters import Candidate, Filter, FilterError
from .formatter import Formatter
from .log import Log
from .records import CitationRecord, ListRecord, Place


@dataclass(eq=False)
class Listing:
    """One directive's list, which gains its fields stage by stage."""

    place: Place
    record: ListRecord
    formatter: Formatter
    shown: bool  # false inside an `only` directive that this builder leaves out
    is_local: bool = False  # its filter looks at its own page
    keys: dict[str, None] = field(default_factory=dict)
    start: int = 1
    references: Mapping[str, Reference] = field(default_factory=dict)
    marks: dict[str, Text] = field(default_factory=dict)  # what cites each work, if the list shows any such thing
    ids: dict[str, str] = field(default_factory=dict)

    def key_for(self, typed: str) -> str | None:
        """The entry that a key as typed in a role means here, whether or not the list holds it."""
        prefix = self.record.keyprefix
        entry = self.formatter.library.get(typed[len(prefix) :]) if typed.startswith(prefix) else None
        return entry.key if entry else None


class Selector:
    """`citations` are the project's uses of `cite` roles, in reading order."""

    def __init__(self, citations: Sequence[tuple[Place, CitationRecord]], files: Sequence[str], log: Log) -> None:
        self._typed = [(place.docname, target.key) for place, record in citations for target in record.targets]
        self._files = files
        self._log = log
        self._cited: dict[tuple[Formatter, str], dict[str, set[str]]] = {}

    def fill(self, listing: Listing) -> None:
        """Give the list its keys: the cited ones in the order of citation, then the others in that of the files."""
        cited = self._citing_pages(listing)
        try:
            chosen = self._filtered(listing, listing.record.filter, cited)
        except FilterError as error:
            message = f"syntax error in :filter: expression ({listing.record.filter}): {error}; the option is ignored"
            self._log.warn("bad-filter", message, listing.record.location)
            chosen = self._filtered(listing, "cited", cited)
        if listing.record.filter == "True":
            self._log.relay(listing.formatter.library.strays)
        chosen.update(_with_companions(listing.formatter, self._named(listing)))
        in_order = (*cited, *listing.formatter.library.keys())
        listing.keys = {key: None for key in in_order if key in chosen}

    def _citing_pages(self, listing: Listing) -> dict[str, set[str]]:
        """For each cited work, the pages that cite it. A work that others bring with them counts as cited."""
        memo = (listing.formatter, listing.record.keyprefix)
        if memo not in self._cited:
            pages: dict[str, list[str]] = {}
            for docname, typed in self._typed:
                if key := listing.key_for(typed):
                    pages.setdefault(docname, []).append(key)
            everywhere = _with_companions(listing.formatter, (key for keys in pages.values() for key in keys))
            cited = self._cited[memo] = {key: set() for key in everywhere}
            for docname, keys in pages.items():
                for key in _with_companions(listing.formatter, keys):
                    cited[key].add(docname)
        return self._cited[memo]

    def _filtered(self, listing: Listing, expression: str, cited: Mapping[str, set[str]]) -> set[str]:
        test = Filter(expression)
        listing.is_local = test.is_local
        files = self._own_files(listing.record)
        docname, setting = listing.place.docname, listing.formatter.quiet_setting
        nowhere: frozenset[str] = frozenset()
        return {
            entry.key
            for entry in listing.formatter.library
            if (files is None or entry.location.file in files)
            and test.accepts(Candidate(entry, docname, entry.key in cited, cited.get(entry.key, nowhere), setting))
        }

    def _own_files(self, record: ListRecord) -> Sequence[str] | None:
        for path in record.files:
            if path not in self._files:
                message = f"{path} not found or not configured in bibtex_bibfiles or mlbib_bibfiles"
                self._log.warn("missing-source", message, record.location)
        return record.files or None

    def _named(self, listing: Listing) -> Iterator[str]:
        for typed in listing.record.keys:
            if entry := listing.formatter.library.get(typed):
                yield entry.key
            else:
                warn_unknown(self._log, listing.formatter, typed, listing.record)


def warn_unknown(log: Log, formatter: Formatter, typed: str, record: CitationRecord | ListRecord) -> None:
    message = f'could not find bibtex key "{typed}"{formatter.setting.catalog.explain_missing(typed)}'
    log.warn("unknown-citation", message, record.location)


def _with_companions(formatter: Formatter, keys: Iterable[str]) -> Iterable[str]:
    return with_companions(map(formatter.work, keys), formatter.setting.catalog, formatter.options)
