"""Citations under GB/T 7714's numeric system."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from mlbib_core.base.marks import LOCATOR, marked
from mlbib_core.base.text import Text, concat, join, plain, wrap
from mlbib_core.model.citation import Citation, CitationItem
from mlbib_core.styles.builtin.style import OwnLanguageCiter
from mlbib_core.styles.citing import unknown_key, with_suffix


class GbtCiter(OwnLanguageCiter):
    """Raised numbers with ranges, `[1,3-5]`, and a page after the bracket."""

    def cite(self, citation: Citation) -> Text:
        pieces: list[Text] = []
        for run in _runs(list(citation.items)):
            first, last = run[0], run[-1]
            lead = first.prefix
            if first is citation.items[0] and first.mode == "author-in-text" and first.key in self._by_key:
                lead = join(" ", (lead, self.authors(citation, first.key)))
            known = [item.key for item in run if item.key in self._by_key]
            raised = concat("[", self._numbers(known), "]", self._place(citation, last)) if known else ()
            unknown = join(" ", (unknown_key(item.key) for item in run if item.key not in self._by_key))
            text = join(" ", (concat(lead, wrap("superscript", raised)), unknown))
            pieces.append(concat(" " if pieces and lead else "", with_suffix(text, last.suffix)))
        return concat(*pieces)

    def _numbers(self, keys: list[str]) -> Text:
        numbered = sorted({(int(plain(self._by_key[key].mark)), key) for key in keys})
        ranges = []
        for _, group in groupby(enumerate(numbered), lambda pair: pair[1][0] - pair[0]):
            marks = [wrap("ref", self._by_key[key].mark, key) for _, (_, key) in group]
            ranges.append(concat(marks[0], "-", marks[-1]) if len(marks) > 1 else marks[0])
        return join(",", ranges)

    def _place(self, citation: Citation, item: CitationItem) -> Text:
        if item.label in ("", "page"):
            return marked(LOCATOR, item.locator.replace("–", "-"))
        return self.locator(citation, item)


def _runs(items: list[CitationItem]) -> Iterator[list[CitationItem]]:
    """The items that can share a bracket. One with a locator needs its own, and words break a run."""
    run: list[CitationItem] = []
    for item in items:
        if run and (item.prefix or item.locator or run[-1].locator or run[-1].suffix):
            yield run
            run = []
        run.append(item)
    yield run
