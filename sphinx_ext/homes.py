"""Finds the list that each citation leads to, and reports what would confuse a reader."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mlbib_core.base.text import plain

from .formatter import Formatter
from .listings import Listing, warn_unknown
from .log import Log
from .records import CitationRecord, Place, Target


class Cited(NamedTuple):
    """A target and what it means. With no `key` it is unknown; with no `home` it is cited in a footnote alone."""

    target: Target
    formatter: Formatter
    key: str = ""
    home: Listing | None = None


class Homes:
    def __init__(self, listings: Sequence[Listing], default: Formatter, log: Log) -> None:
        self._listings = listings
        self._default = default
        self._log = log
        self._holders: dict[str, list[tuple[Listing, str]]] = {}
        self._ambiguous: set[str] = set()

    def resolve(self, place: Place, record: CitationRecord) -> list[Cited]:
        return [self._cited(place, record, target) for target in record.targets]

    def nearest(self, place: Place, key: str) -> Listing | None:
        """The list for a work that a reference cites."""
        holders = [listing for listing in self._listings if key in listing.keys]
        return _best(holders, place)[0] if holders else None

    def _cited(self, place: Place, record: CitationRecord, target: Target) -> Cited:
        if record.domain != "footcite" and (holders := dict(self._holders_of(target.key))):
            home, *rivals = _best(holders, place)
            is_ambiguous = rivals and home.place.docname != place.docname and record.role != "empty"
            if is_ambiguous and target.key not in self._ambiguous:
                self._ambiguous.add(target.key)
                message = (
                    f'duplicate citation for key "{target.key}": it is also listed at '
                    f"{self._log.short(rivals[0].record.location)}, and {place.docname} has no list of its own for it"
                )
                self._log.warn("duplicate-citation", message, home.record.location)
            return Cited(target, home.formatter, holders[home], home)
        if record.domain == "any":  # other domains may know it
            return Cited(target, self._default)
        entry = self._default.library.get(target.key)
        if entry is None or entry.type == "xdata":
            warn_unknown(self._log, self._default, target.key, record)
        elif record.domain == "footcite" or self._default.makes_notes(entry.key):
            return Cited(target, self._default, entry.key)
        else:
            message = (
                f'could not find bibtex key "{target.key}" in any bibliography directive; '
                f"its entry is at {self._log.short(entry.location)}"
            )
            self._log.warn("unlisted-citation", message, record.location)
        return Cited(target, self._default)

    def _holders_of(self, typed: str) -> list[tuple[Listing, str]]:
        if typed not in self._holders:
            meanings = ((listing, listing.key_for(typed)) for listing in self._listings)
            self._holders[typed] = [(listing, key) for listing, key in meanings if key and key in listing.keys]
        return self._holders[typed]


def _best(holders: Iterable[Listing], place: Place) -> list[Listing]:
    """The lists that suit a citation equally well. The first is the next one on its page, or else the last one."""

    def fitness(listing: Listing) -> tuple[bool, ...]:
        here = listing.place.docname == place.docname
        return listing.shown, listing.record.kind == "citation", here, here or not listing.is_local

    top = max(map(fitness, holders))
    best = [listing for listing in holders if fitness(listing) == top]
    later = [listing for listing in best if listing.place.docname == place.docname and listing.place >= place]
    return later or best[::-1]


def check_page(own: Sequence[Listing], cited: Iterable[Cited], log: Log) -> None:
    """Warn of a work that a page lists twice, and of a label that means two works on it."""
    labelled = [listing for listing in own if listing.shown and listing.record.kind == "citation"]
    listed = [(listing, key) for listing in labelled for key in listing.references]
    typed_keys: set[str] = set()
    for listing, key in listed:
        typed = listing.record.keyprefix + key
        if typed in typed_keys:
            log.warn("duplicate-local-citation", f'duplicate local citation for key "{typed}"', listing.record.location)
        typed_keys.add(typed)
    owners: dict[str, str] = {}
    for listing, key in (*listed, *((each.home, each.key) for each in cited if each.home)):
        label = plain(listing.marks.get(key, ()))
        if label and listing.record.kind == "citation" and owners.setdefault(label, key) != key:
            message = (
                f'duplicate label "{label}" for keys "{owners[label]}" and "{key}"; :labelprefix: tells them apart'
            )
            log.warn("duplicate-label", message, listing.record.location)
