"""The footnotes of one page: references in footnotes, a note style's citations, and the author's own among them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count

from mlbib_core.base.text import Span, Text, concat, join, plain
from mlbib_core.model.citation import CitationForm, CitationItem
from mlbib_core.processor.composing import after_key, authors, compose, separated
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.links import Linker, finished
from mlbib_core.processor.manuscript import (
    AnchorNames,
    Brackets,
    CitationScheme,
    Footnote,
    FootnoteList,
    ListRequest,
    OwnFootnote,
    Page,
    Place,
)
from mlbib_core.processor.pieces import makes_note, split, with_locators
from mlbib_core.processor.placed import CitedWork, PlacedCitation, PlacedList
from mlbib_core.styles.citing import unknown_key


@dataclass
class _Draft:
    """A footnote that has its number. One with a `listing` prints a reference from there."""

    anchor: str
    number: int
    cite: CitedWork
    listing: PlacedList | None = None
    text: Text = ()
    marks: list[str] = field(default_factory=list)


class PageNotes:
    """Numbers a page's footnotes before the styles run, and gives them their texts afterwards."""

    def __init__(self, page: Page, anchors: AnchorNames, scheme: CitationScheme) -> None:
        self._page = page
        self._anchors = anchors
        self._scheme = scheme
        self._numbers = (number for number in count(1) if str(number) not in page.fixed_numbers)
        self._own: dict[str, int] = {}
        self._waiting: list[_Draft] = []
        self._placed: dict[Place, list[_Draft]] = {}
        self._references: dict[CitationItem, _Draft] = {}
        self._styled: dict[Place, _Draft] = {}
        # The works come from lists that nobody sees. Each page has its own, so that no first note says `ibid.`
        self.lists: dict[Configuration, PlacedList] = {}

    @property
    def own_numbers(self) -> Mapping[str, int]:
        """The new numbers of the author's footnotes, which keep theirs on a page that has no others."""
        return self._own if self._references or self._styled else {}

    def number(self, citations: Mapping[Place, PlacedCitation], alone: Callable[[], Configuration]) -> None:
        """`alone` gives the configuration for references that lean on no others."""
        in_note_style = []
        for position, part in enumerate(self._page.parts):
            place = Place(self._page.name, position)
            if position in self._page.hidden:
                continue
            if isinstance(part, OwnFootnote) and part.anchor not in self._own:
                self._own[part.anchor] = next(self._numbers)
            elif isinstance(part, FootnoteList):
                self._placed[place], self._waiting = self._waiting, []
            elif (placed := citations.get(place)) and makes_note(placed.citation.form, placed.cites):
                in_note_style.append(placed)
                if not placed.citation.in_note:
                    self._styled[place] = self._new(place, next(cite for cite in placed.cites if cite.known))
            elif placed and placed.citation.form.footnote:
                # A work has one footnote on a page, and another for each distinct text around it.
                for cite in placed.cites:
                    if cite.known and cite.item not in self._references:
                        self._references[cite.item] = self._new(place, cite, self._list_for(cite, alone(), place))
        for placed in in_note_style:
            self._split(placed)

    def marks(self, placed: PlacedCitation) -> Text:
        """What stands in the line for a citation whose references are footnotes."""
        form = placed.citation.form
        textual = form.shows == "textual"
        parts = [
            join(
                self._scheme.text_reference_sep,
                (authors(cite, form) * textual, self._mark(self._references[cite.item])),
            )
            if cite.known
            else unknown_key(cite.item.key)
            for cite in placed.cites
        ]
        return separated(parts, self._scheme.brackets.get("textual", Brackets()) if textual else Brackets(sep=""))

    def take(self, placed: PlacedCitation, note: Text) -> Text:
        """Put a style's note into the citation's footnote, if it has one. Returns the mark."""
        if not (draft := self._styled.get(placed.place)):
            return ()
        draft.text = note
        return self._mark(draft)

    def footnotes(self, linker: Linker) -> Iterator[tuple[Place, list[Footnote]]]:
        """Each place for footnotes, with those that it holds."""
        for place, drafts in self._placed.items():
            yield place, [_footnote(draft, linker) for draft in drafts]

    def _split(self, placed: PlacedCitation) -> None:
        draft = self._styled.get(placed.place)
        number = draft.number if draft else self._own.get(placed.citation.note_anchor, 0)
        citation = placed.citation._replace(note_number=number)
        cites = with_locators(placed.cites, placed.cites[0].configuration.language)
        placed.pieces = split(citation, cites, lambda cite: self._list_for(cite, cite.configuration, placed.place))

    def _list_for(self, cite: CitedWork, configuration: Configuration, place: Place) -> PlacedList:
        if configuration not in self.lists:
            listing = PlacedList(
                place, ListRequest(restart=True), configuration, object(), shown=False, for_footnotes=True
            )
            self.lists[configuration] = listing
        self.lists[configuration].keys[cite.item.key] = None
        return self.lists[configuration]

    def _new(self, place: Place, cite: CitedWork, listing: PlacedList | None = None) -> _Draft:
        is_reference = listing is not None and not (cite.item.prefix or cite.item.suffix)
        anchor = self._anchors.footnote(place, cite.item.key, is_reference=is_reference)
        self._waiting.append(_Draft(anchor, next(self._numbers), cite, listing))
        return self._waiting[-1]

    def _mark(self, draft: _Draft) -> Text:
        draft.marks.append(self._anchors.unique(self._page.name, f"{draft.anchor}-mark"))
        return (Span("host", (str(draft.number),), draft.anchor, draft.marks[-1]),)


def _footnote(draft: _Draft, linker: Linker) -> Footnote:
    cite, listing, language = draft.cite, draft.listing, draft.cite.configuration.language
    if listing is None:
        return Footnote(draft.anchor, draft.number, draft.text, language, draft.marks)
    finisher = linker.for_list(listing)
    if reference := listing.references.get(cite.item.key):
        reference = finished(reference, listing, finisher)
        text, language = reference.standalone or reference.text, reference.language
    else:  # the style prints no such entry
        bare = cite._replace(item=CitationItem(cite.item.key))
        text = finisher.finish(compose(CitationForm("bare"), [bare], CitationScheme()), language)
    text = join(" ", (cite.item.prefix, _continued(text, after_key(cite))))
    return Footnote(draft.anchor, draft.number, text, language, draft.marks, reference)


def _continued(text: Text, more: Text) -> Text:
    """A reference that goes on with more text. Its final period moves, unless that may end an abbreviation."""
    if more and text and isinstance(last := text[-1], str) and last.endswith(".") and not last[-2:-1].isalpha():
        return concat(text[:-1], last[:-1], ", ", more, "" if plain(more).endswith((".", "!", "?")) else ".")
    return join(" ", (text, more))
