"""The footnotes of one page: references in footnotes, a note style's citations, and the author's own among them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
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
    OwnFootnote,
    Page,
    Place,
)
from mlbib_core.processor.pieces import makes_note, split, with_locators
from mlbib_core.processor.placed import CitedWork, PlacedCitation, PlacedList
from mlbib_core.styles.citing import unknown_key


class PageNotes:
    """Numbers a page's footnotes before the styles run, and gives them their texts afterwards."""

    def __init__(
        self, page: Page, anchors: AnchorNames, scheme: CitationScheme, alone: Callable[[], Configuration]
    ) -> None:
        self._alone = alone  # gives the configuration for references that lean on no others
        self._page = page
        self._anchors = anchors
        self._scheme = scheme
        self._numbers = (number for number in count(1) if str(number) not in page.fixed_numbers)
        self._own: dict[str, int] = {}
        self._waiting: list[Footnote] = []
        self.placed: dict[Place, list[Footnote]] = {}
        self._references: dict[CitationItem, Footnote] = {}
        self._styled: dict[Place, Footnote] = {}
        # The works come from lists that nobody sees. Each page has its own, so that no first note says `ibid.`
        self.lists: dict[Configuration, PlacedList] = {}

    @property
    def own_numbers(self) -> Mapping[str, int]:
        """The new numbers of the author's footnotes, which keep theirs on a page that has no others."""
        return self._own if self._references or self._styled else {}

    def number(self, citations: Mapping[Place, PlacedCitation]) -> None:
        """Make and number the footnotes, and give pieces to the citations that a note style words."""
        in_note_style = []
        for position, part in enumerate(self._page.parts):
            place = Place(self._page.name, position)
            if position in self._page.hidden:
                continue
            if isinstance(part, OwnFootnote) and part.anchor not in self._own:
                self._own[part.anchor] = next(self._numbers)
            elif isinstance(part, FootnoteList):
                self.placed[place], self._waiting = self._waiting, []
            elif (placed := citations.get(place)) and makes_note(placed.citation.form, placed.cites):
                in_note_style.append(placed)
                if not placed.citation.in_note:
                    self._styled[place] = self._new(place, next(cite for cite in placed.cites if cite.known))
            elif placed and placed.citation.form.footnote:
                # A work has one footnote on a page, and another for each distinct text around it.
                for cite in placed.cites:
                    if cite.known and cite.item not in self._references:
                        self._list_for(self._alone(), cite.item.key)
                        is_reference = not (cite.item.prefix or cite.item.suffix)
                        self._references[cite.item] = self._new(place, cite, is_reference=is_reference)
        for placed in in_note_style:
            self._split(placed)

    def marks(self, placed: PlacedCitation) -> Text:
        """What stands in the line for a citation whose references are footnotes."""
        form = placed.citation.form
        textual = form.shows == "textual"
        marks = [self._mark(self._references[cite.item]) if cite.known else () for cite in placed.cites]
        if self._scheme.template and any(marks):
            return self._scheme.template(form, placed.cites, marks)
        parts = [
            join(self._scheme.text_reference_sep, (authors(cite, form, self._scheme) if textual else (), mark))
            if mark
            else unknown_key(cite.item.key)
            for cite, mark in zip(placed.cites, marks, strict=True)
        ]
        return separated(parts, self._scheme.brackets.get("textual", Brackets()) if textual else Brackets(sep=""))

    def take(self, placed: PlacedCitation, note: Text) -> Text:
        """Put a style's note into the citation's footnote, if it has one. Returns the mark."""
        if not (footnote := self._styled.get(placed.place)):
            return ()
        footnote.text = note
        return self._mark(footnote)

    def fill(self, linker: Linker) -> None:
        """Give their texts to the footnotes that print references."""
        if self._references:
            placed_list = self._list_for(self._alone())
            finisher = linker.for_list(placed_list)
        for item, note in self._references.items():
            if reference := placed_list.references.get(item.key):
                note.reference = reference = finished(reference, placed_list, finisher)
                text, note.language = reference.standalone or reference.text, reference.language
            else:  # the style prints no such entry
                cite = CitedWork(CitationItem(item.key), placed_list.configuration, True)
                text = finisher.finish(compose(CitationForm("bare"), [cite], CitationScheme()), note.language)
            note.text = join(" ", (item.prefix, _continued(text, after_key(item))))

    def _split(self, placed: PlacedCitation) -> None:
        note = self._styled.get(placed.place)
        number = note.number if note else self._own.get(placed.citation.note_anchor, 0)
        cites = with_locators(placed.cites, placed.cites[0].configuration.language)
        citation = placed.citation._replace(note_number=number)
        placed.pieces = split(citation, cites, lambda cite: self._list_for(cite.configuration, cite.item.key))

    def _list_for(self, configuration: Configuration, *keys: str) -> PlacedList:
        if configuration not in self.lists:
            self.lists[configuration] = PlacedList.standalone(Place(self._page.name, 0), configuration)
        self.lists[configuration].keys.update(dict.fromkeys(keys))
        return self.lists[configuration]

    def _new(self, place: Place, cite: CitedWork, *, is_reference: bool = False) -> Footnote:
        anchor = self._anchors.footnote(place, cite.item.key, is_reference=is_reference)
        self._waiting.append(Footnote(anchor, next(self._numbers), cite.configuration.language))
        return self._waiting[-1]

    def _mark(self, note: Footnote) -> Text:
        note.marks.append(self._anchors.unique(self._page.name, f"{note.anchor}-mark"))
        return (Span("footnote", (str(note.number),), note.anchor, note.marks[-1]),)


def _continued(text: Text, more: Text) -> Text:
    """A reference that goes on with more text. Its final period moves, unless that may end an abbreviation."""
    if more and text and isinstance(last := text[-1], str) and last.endswith(".") and not last[-2:-1].isalpha():
        return concat(text[:-1], last[:-1], ", ", more, "" if plain(more).endswith((".", "!", "?")) else ".")
    return join(" ", (text, more))
