"""The one entry point: a manuscript in; citations, references, links and diagnostics out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

from mlbib_core.base.diagnostics import NOWHERE, Report
from mlbib_core.base.options import Options
from mlbib_core.model.citation import Citation
from mlbib_core.model.entry import Library
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Reference
from mlbib_core.processor.choosing import choose_works
from mlbib_core.processor.citations import CitationWriter
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.footnotes import PageNotes
from mlbib_core.processor.links import Linker
from mlbib_core.processor.lookup import check_labels, find_cites, warn_unknown
from mlbib_core.processor.manuscript import AnchorNames, FootnoteList, ListRequest, Manuscript, Page, Place, Result
from mlbib_core.processor.pieces import split_styled
from mlbib_core.processor.placed import PlacedCitation, PlacedList, blamed_on
from mlbib_core.processor.series import render_lists
from mlbib_core.styles import load_style
from mlbib_core.styles.protocol import Style

_NEVER = 10**9 - 1


class Processor:
    """Makes bibliographies from one library. Several runs share what has been read, decoded and compiled."""

    def __init__(self, library: Library, options: Options) -> None:
        self.library = library
        self.options = options
        self.report = Report()
        self._styles: dict[tuple[str, ...], Style] = {}
        self._configurations: dict[tuple[Library, str], Configuration] = {}
        self._stage = "reading"
        self.configuration = self.setting = self._configured(options, library)
        self.output_context = OutputContext(library, options, self.configuration.languages, self.report)

    def resolve(self, manuscript: Manuscript) -> Result:
        """Fill a document's lists and word its citations. The diagnostics are those of all runs so far."""
        default, anchors = self.configuration, manuscript.anchors or AnchorNames()
        citations = list(_placed_citations(manuscript.pages))
        lists = list(self._placed_lists(manuscript.pages))

        finder = choose_works(lists, citations, self._uncited_keys(manuscript.nocite))
        find_cites(citations, finder, default)
        notes = self._numbered_footnotes(manuscript, citations, anchors)
        split_styled(citations, lists, manuscript, default)

        self._stage = "formatting"
        render_lists([*lists, *(each for page in notes.values() for each in page.lists.values())], citations, default)
        for listing in lists:
            listing.name_anchors(anchors)
        if manuscript.checks_labels:
            check_labels(lists, citations, self.report)

        self._stage = "writing"
        linker = Linker(finder, manuscript.scheme)
        writer = CitationWriter(linker, manuscript.scheme, anchors, default)
        return Result(
            citations=[writer.write(placed, notes.get(placed.place.page)) for placed in citations],
            bibliographies=[linker.bibliography(listing) for listing in lists],
            footnotes=dict(each for page in notes.values() for each in page.footnotes(linker)),
            own_numbers={name: page.own_numbers for name, page in notes.items()},
            diagnostics=list(self.report),
        )

    def run(
        self, citations: Sequence[Citation] = (), nocite: Sequence[str] = (), lists: Sequence[ListRequest] = ()
    ) -> Result:
        """Resolve a document of one page, which has one list by default. Locators are stated, not in the suffixes."""
        return self.resolve(Manuscript([Page([*citations, *(lists or [ListRequest()])])], nocite, finds_locators=False))

    def references_alone(self, keys: Sequence[str], request: ListRequest) -> Mapping[str, Reference]:
        """The references of these works under a list's options, such that none leans on another."""
        options = _without_companions(request.options or self.options)
        alone = ListRequest(options, location=request.location, library=request.library)
        return {each.key: each for each in self.run(nocite=keys, lists=[alone]).bibliographies[0].references}

    def describe_progress(self) -> str:
        """How far a run has come; another thread may ask."""
        return f"{self._stage} {self.configuration.catalog.size:,} of {len(self.library):,} entries"

    def style_for(self, options: Options) -> Style:
        """The style that the options name, loaded once."""
        name = (options.style, *options.search_path)
        if name not in self._styles:
            self._styles[name] = load_style(options)
        return self._styles[name]

    def _configured(self, options: Options, library: Library) -> Configuration:
        memo = (library, repr(options))
        if memo not in self._configurations:
            self.report.extend(library.report)
            self._configurations[memo] = Configuration(library, options, self.report, self.style_for(options))
        return self._configurations[memo]

    def _placed_lists(self, pages: Iterable[Page]) -> Iterator[PlacedList]:
        index = restarts = 0
        for page in pages:
            for position, request in enumerate(page.parts):
                if isinstance(request, ListRequest):
                    with blamed_on(request.location):
                        configuration = self._configured(
                            request.options or self.options,
                            self.library if request.library is None else request.library,
                        )
                    restarts += request.restart
                    series = (restarts, id(configuration.style))
                    yield PlacedList(
                        Place(page.name, position), request, configuration, series, position not in page.hidden, index
                    )
                    index += 1

    def _uncited_keys(self, nocite: Sequence[str]) -> list[str]:
        keys = []
        for typed in nocite:
            if entry := self.library.get(typed):
                keys.append(entry.key)
            elif typed != "*":
                warn_unknown(self.configuration, typed, NOWHERE)
        if "*" in nocite:
            self.configuration.report_strays()
            keys += self.library.keys()
        return keys

    def _numbered_footnotes(
        self, manuscript: Manuscript, citations: Iterable[PlacedCitation], anchors: AnchorNames
    ) -> dict[str, PageNotes]:
        """The footnotes of each page that has a place for them."""
        pages = [page for page in manuscript.pages if any(type(part) is FootnoteList for part in page.parts)]
        by_place = {placed.place: placed for placed in citations} if pages else {}
        alone = cache(lambda: self._configured(_without_companions(self.options), self.library))
        notes = {page.name: PageNotes(page, anchors, manuscript.footnote_scheme) for page in pages}
        for page_notes in notes.values():
            page_notes.number(by_place, alone)
        return notes


def _placed_citations(pages: Iterable[Page]) -> Iterator[PlacedCitation]:
    for page in pages:
        for position, part in enumerate(page.parts):
            if isinstance(part, Citation):
                yield PlacedCitation(Place(page.name, position), part, position not in page.hidden)


def _without_companions(options: Options) -> Options:
    return replace(options, min_crossrefs=_NEVER, min_translations=_NEVER)
