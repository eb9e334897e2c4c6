"""Gives each citation its finished text."""

from __future__ import annotations

from mlbib_core.base.text import Span, Text, concat, join
from mlbib_core.model.citation import RenderedCitation
from mlbib_core.processor.composing import capitalized, compose, in_list_order
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.footnotes import PageNotes
from mlbib_core.processor.links import Linker
from mlbib_core.processor.manuscript import AnchorNames, Brackets, CitationScheme
from mlbib_core.processor.placed import PlacedCitation, PlacedList


class CitationWriter:
    """Words the citations of one run, and notes in the lists where each work is cited."""

    def __init__(self, linker: Linker, scheme: CitationScheme, anchors: AnchorNames, default: Configuration) -> None:
        self._linker = linker
        self._scheme = scheme
        self._anchors = anchors
        self._default = default

    def write(self, placed: PlacedCitation, notes: PageNotes | None) -> RenderedCitation:
        """`notes` are those of its page, if the processor numbers them."""
        form, cites = placed.citation.form, placed.cites
        keys = [cite.item.key for cite in cites if cite.known]
        if not (placed.shown and cites) or (form.tentative and not keys):
            return RenderedCitation((), keys=keys)
        text, note = self._styled(placed) if placed.pieces else (self._composed(placed, notes), ())
        raised = bool(placed.pieces) and not form.footnote and (_is_raised(text) or bool(note and not text))
        if notes and placed.pieces:
            text, note = concat(text, notes.take(placed, note)), ()
        if form.capitalized:
            text = capitalized(text, cites[0])
        if (anchor := self._anchors.citation(placed.place)) and form.shows != "nothing":
            for listing, key in dict.fromkeys((cite.target, cite.item.key) for cite in cites if cite.target):
                listing.cited_at.setdefault(key, []).append(f"{placed.place.page}#{anchor}")
        return RenderedCitation(text, note, keys, anchor, raised)

    def _composed(self, placed: PlacedCitation, notes: PageNotes | None) -> Text:
        form = placed.citation.form
        text = (
            notes.marks(placed) if notes and form.footnote else compose(form, in_list_order(placed.cites), self._scheme)
        )
        return self._finished(text, placed, placed.cites[0].configuration, None)

    def _styled(self, placed: PlacedCitation) -> tuple[Text, Text]:
        """The text in the line, and that of the note."""
        shows = placed.citation.form.shows
        texts, notes = [], []
        for piece in placed.pieces:
            text, note = (
                part and self._finished(part, placed, piece.listing.configuration, piece.listing)
                for part in piece.rendered[:2]
            )
            brackets = None if piece.listing.is_standalone else self._scheme.brackets.get(shows)
            texts.append(_rebracketed(text, brackets) if brackets else text)
            notes.append(note)
        if len(texts) == 1:
            return texts[0], notes[0]
        return join(", " if shows == "textual" else " ", texts), join(" ", notes)

    def _finished(
        self, text: Text, placed: PlacedCitation, configuration: Configuration, own: PlacedList | None
    ) -> Text:
        lang = placed.citation.lang
        around = configuration.languages.get(lang) if lang else self._default.language
        return self._linker.for_citation(placed.place, placed.cites, configuration, own).finish(text, around)


def _is_raised(text: Text) -> bool:
    first = text[0] if text else ""
    return isinstance(first, Span) and (first.kind == "superscript" or _is_raised(first.children))


def _rebracketed(text: Text, wanted: Brackets) -> Text:
    """The citation in other brackets, if it ends in the style's own."""
    opening = {")": "(", "]": "["}.get(text[-1][-1]) if text and isinstance(text[-1], str) else None
    for index, node in enumerate(text):
        if opening and isinstance(node, str) and opening in node:
            opened = concat(text[:index], node.replace(opening, wanted.left, 1), text[index + 1 :])
            return concat(opened[:-1], str(opened[-1])[:-1], wanted.right)
    return text
