"""The one entry point: a manuscript in; citations, references, links and diagnostics out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import count
from typing import TYPE_CHECKING, TypeVar, final

from mlbib_core.base.diagnostics import NOWHERE, Report
from mlbib_core.base.options import Options
from mlbib_core.base.records import replace
from mlbib_core.model.citation import Citation, CitationForm, CitationItem
from mlbib_core.model.entry import Library
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Reference
from mlbib_core.processor.citations import CitationWriter
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.contents.requested import choose_works
from mlbib_core.processor.links import Linker
from mlbib_core.processor.lookup import ListFinder, check_labels, find_cites, warn_unknown
from mlbib_core.processor.manuscript import (
    AnchorNames,
    CitationScheme,
    FootnoteList,
    ListRequest,
    Manuscript,
    Page,
    Place,
    Result,
)
from mlbib_core.processor.pieces import split_styled
from mlbib_core.processor.placed import PlacedCitation, PlacedList, blamed_on
from mlbib_core.processor.series import render_lists
from mlbib_core.styles import load_style
from mlbib_core.styles.protocol import Style

if TYPE_CHECKING:
    from mlbib_core.processor.footnotes import PageNotes

_NEVER = 10**9 - 1
_Part = TypeVar("_Part", Citation, ListRequest)


@final
class Processor:
    """Makes bibliographies from one library. Several runs share what has been read, decoded and compiled.

    `load` gives the style that some options name. With `keeps_marks`, the results say which field each piece is.
    """

    def __init__(
        self,
        library: Library,
        options: Options,
        load: Callable[[Options], Style] = load_style,
        *,
        keeps_marks: bool = False,
    ) -> None:
        self._keeps_marks = keeps_marks
        self._load = load
        self.library = library
        self.options = options
        self.report = Report()
        self._styles: dict[tuple[str, ...], Style] = {}
        self._configurations: dict[tuple[Library, str], Configuration] = {}
        self._stage = "reading"
        self.configuration = self._configured(ListRequest())
        self.output_context = OutputContext(library, options, self.configuration.languages, self.report)

    def resolve(self, manuscript: Manuscript) -> Result:
        """Fill a document's lists and word its citations. The diagnostics are those of all runs so far."""
        default = self.configuration
        earlier = _cited_before(self.options.cited_before)
        citations = [*earlier, *(PlacedCitation(*found) for found in _parts(manuscript.pages, Citation))]
        every_list = list(self._placed_lists(manuscript.pages, len(earlier)))
        lists = [placed_list for placed_list in every_list if not placed_list.request.labels]
        for placed_list in lists:
            placed_list.has_shorthand_list = len(lists) < len(every_list)
        links_back = any(placed_list.configuration.options.back_links for placed_list in lists)
        anchors = manuscript.anchors or AnchorNames(for_citations=links_back)

        nocite = self._uncited_keys(manuscript.nocite)
        finder = choose_works(lists, citations, nocite)
        find_cites(citations, finder, default)
        notes = self._numbered_footnotes(manuscript, citations, anchors)
        split_styled(citations, lists, manuscript, default)

        self._stage = "formatting"
        # A page's list takes its labels from the document's, so that one comes first.
        by_rank = sorted(lists, key=lambda placed_list: placed_list.request.scope == "page")
        render_lists([*by_rank, *(each for page in notes.values() for each in page.lists.values())], citations, default)
        for placed_list in (each for each in every_list if each.request.labels):
            from mlbib_core.processor.shorthand_lists import fill_shorthand_list

            fill_shorthand_list(placed_list, citations, nocite, self._standalone_list)
        for placed_list in sorted(every_list, key=lambda each: bool(each.original or each.request.labels)):
            placed_list.name_anchors(anchors)
        if manuscript.checks_labels:
            check_labels(lists, citations, self.report)

        self._stage = "writing"
        linker = Linker(finder, manuscript.scheme)
        writer = CitationWriter(linker, manuscript.scheme, anchors, default, self._standalone_list)
        for page in notes.values():
            page.fill(linker)
        return Result(
            citations=[writer.write(placed, notes.get(placed.place.page)) for placed in citations[len(earlier) :]],
            bibliographies=[linker.bibliography(placed_list) for placed_list in every_list],
            footnotes={place: each for page in notes.values() for place, each in page.placed.items()},
            own_numbers={name: page.own_numbers for name, page in notes.items()},
            diagnostics=list(self.report),
        )

    def run(
        self, citations: Sequence[Citation] = (), nocite: Sequence[str] = (), lists: Sequence[ListRequest] = ()
    ) -> Result:
        """Resolve a document of one page, which has one list by default. Locators are stated, not in the suffixes."""
        page = Page([*citations, *(lists or [ListRequest()])])
        return self.resolve(Manuscript([page], nocite, AnchorNames(), finds_locators=False))

    def references_alone(self, keys: Sequence[str], request: ListRequest) -> Mapping[str, Reference]:
        """The references of these works under a list's options, such that none leans on another."""
        bibliography = Linker(ListFinder(), CitationScheme()).bibliography(self._standalone_list(keys, request))
        return {reference.key: reference for reference in bibliography.references}

    def describe_progress(self) -> str:
        """How far a run has come; another thread may ask."""
        return f"{self._stage} {self.configuration.catalog.size:,} of {len(self.library):,} entries"

    def _style_for(self, options: Options) -> Style:
        """The style that the options name, loaded once."""
        name = (options.style, options.preset, *options.search_path)
        if name not in self._styles:
            self._styles[name] = self._load(options)
        return self._styles[name]

    def _configured(self, request: ListRequest) -> Configuration:
        options, library = request.options or self.options, self.library if request.library is None else request.library
        # A preset replaces a default, but not the same value if the user has set it.
        memo = (library, repr((options, type(options.forms), type(options.romanise))))
        if memo not in self._configurations:
            self.report.extend(library.report)
            with blamed_on(request.location):
                self._configurations[memo] = Configuration(
                    library, options, self.report, self._style_for(options), self._keeps_marks
                )
        return self._configurations[memo]

    def _alone(self, request: ListRequest) -> Configuration:
        options = replace(request.options or self.options, min_crossrefs=_NEVER, min_translations=_NEVER)
        return self._configured(request._replace(options=options))

    def _standalone_list(self, keys: Sequence[str], request: ListRequest) -> PlacedList:
        placed_list = PlacedList.standalone(Place("", 0), self._alone(request))
        placed_list.keys = dict.fromkeys(keys)
        render_lists([placed_list], (), self.configuration)
        return placed_list

    def _placed_lists(self, pages: Iterable[Page], skipped: int) -> Iterator[PlacedList]:
        """`skipped` of the run's citations come before the pages' own."""
        restarts, index, on_page = 0, count(), range(skipped)
        for page in pages:
            on_page = range(on_page.stop, on_page.stop + sum(isinstance(part, Citation) for part in page.parts))
            for place, request, shown in _parts([page], ListRequest):
                configuration = self._configured(request)
                restarts += request.restart
                scope = on_page if isinstance(request.scope, str) else request.scope
                if skipped and scope is not None and scope is not on_page:
                    scope = [each + skipped for each in scope]
                series = (restarts, id(configuration.style))
                yield PlacedList(place, request, configuration, series, shown, next(index), scope)

    def _uncited_keys(self, nocite: Sequence[str]) -> list[str]:
        configuration, keys = self.configuration, []
        for typed in nocite:
            if work := configuration.catalog.get(typed):
                keys.append(work.key)
            elif typed != "*":
                warn_unknown(configuration, typed, NOWHERE)
        if "*" in nocite:
            configuration.report_outside_entries()
            keys += configuration.library.keys()
        return keys

    def _numbered_footnotes(
        self, manuscript: Manuscript, citations: Iterable[PlacedCitation], anchors: AnchorNames
    ) -> dict[str, PageNotes]:
        """The footnotes of each page that has a place for them."""
        pages = [page for page in manuscript.pages if any(type(part) is FootnoteList for part in page.parts)]
        if not pages:
            return {}
        from mlbib_core.processor.footnotes import PageNotes

        by_place = {placed.place: placed for placed in citations}
        alone = cache(lambda: self._alone(ListRequest()))
        notes = {page.name: PageNotes(page, anchors, manuscript.footnote_scheme, alone) for page in pages}
        for page_notes in notes.values():
            page_notes.number(by_place)
        return notes


def _cited_before(keys: Sequence[str]) -> list[PlacedCitation]:
    """The option `cited-before`, as a citation that no style words and no reader sees."""
    citation = Citation([CitationItem(key) for key in keys], form=CitationForm("nothing"))
    return [PlacedCitation(Place("", -1), citation, shown=False)] if keys else []


def _parts(pages: Iterable[Page], kind: type[_Part]) -> Iterator[tuple[Place, _Part, bool]]:
    """The parts of one kind, each with its place and whether it is shown."""
    for page in pages:
        for position, part in enumerate(page.parts):
            if isinstance(part, kind):
                yield Place(page.name, position), part, position not in page.hidden
