"""Chooses the cited works of a library, with the entries that they need."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from mlbib_core.base.diagnostics import Diagnostic
from mlbib_core.model.catalog import Catalog
from mlbib_core.model.schema import KEY_FIELDS
from mlbib_core.model.work import Work
from mlbib_core.model.xdata import granular_keys
from mlbib_core.processor.contents.brought_along import cited_in_fields
from mlbib_core.upkeep.documents import CitedKey
from mlbib_core.upkeep.duplicates import doi_key, letters, title_of


class Selection:
    """`works` are in the library's order. `unknown` has a warning for each key that no entry has."""

    def __init__(self, cited: Iterable[CitedKey], catalog: Catalog) -> None:
        self._catalog = catalog
        self.unknown: list[Diagnostic] = []
        self.spellings: dict[str, list[str]] = {}  # by a work's key, the other keys by which it is cited
        chosen: dict[str, Work] = {}
        for each in cited:
            if each.key == "*":
                chosen |= {work.key: work for entry in catalog.library if (work := catalog.get(entry.key))}
            elif work := self._find(each):
                chosen[work.key] = work
                if work.key != each.key and not each.title:
                    self.spellings.setdefault(work.key, []).append(each.key)
            elif each.is_certain:
                name = f"'{each.title[:80]}'" if each.title else "this key"
                message = f"no entry has {name}{'' if each.title else catalog.explain_missing(each.key)}"
                self.unknown.append(Diagnostic("unknown-citation", message, each.location, each.key))
        queue = list(chosen.values())
        for work in queue:
            for needed in self._needed_by(work):
                if needed.key not in chosen:
                    chosen[needed.key] = needed
                    queue.append(needed)
        places = {entry.key: place for place, entry in enumerate(catalog.library)}
        self.works = sorted(chosen.values(), key=lambda work: places.get(work.key, len(places)))

    def _find(self, cited: CitedKey) -> Work | None:
        """A reference manager's number for a work means nothing to the library."""
        if not (cited.title and cited.key.isdigit()) and (work := self._catalog.get(cited.key)):
            return work
        clues = (doi_key(cited.doi), letters(cited.title))
        return next((self._by_content[clue] for clue in clues if clue and clue in self._by_content), None)

    @cached_property
    def _by_content(self) -> dict[str, Work]:
        works = [work for entry in self._catalog.library if (work := self._catalog.get(entry.key))]
        found: dict[str, list[Work]] = {}
        for work in works:
            for clue in (doi_key(work.verbatim("doi")), letters(title_of(work))):
                found.setdefault(clue, []).append(work)
        return {clue: fitting[0] for clue, fitting in found.items() if len(fitting) == 1}

    def _needed_by(self, work: Work) -> Iterator[Work]:
        entry = work.entry
        keys = [key for field in entry.fields if field in KEY_FIELDS and field != "ids" for key in entry.keys(field)]
        if entry.may_hold("xdata="):
            keys += (key for value in entry.fields.values() for key in granular_keys(value))
        yield from filter(None, map(self._catalog.get, keys))
        yield from (other for other in (work.parent, work.original) if other and other.key)
        yield from cited_in_fields(work, self._catalog)
