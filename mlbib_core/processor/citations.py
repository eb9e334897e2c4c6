"""Gives each citation its finished text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from mlbib_core.base.records import replace
from mlbib_core.base.text import Span, Text, concat, join
from mlbib_core.languages import Language
from mlbib_core.model.citation import RenderedCitation
from mlbib_core.model.reference import BackLink
from mlbib_core.processor.composing import after_key, capitalized, compose, in_list_order, in_running_text
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.links import Linker
from mlbib_core.processor.manuscript import AnchorNames, Brackets, CitationScheme, ListRequest
from mlbib_core.processor.placed import CitedWork, PlacedCitation, PlacedList, blamed_on
from mlbib_core.styles.citing import unknown_key

if TYPE_CHECKING:
    from mlbib_core.processor.footnotes import PageNotes


class CitationWriter:
    """Words the citations of one run, and notes in the lists where each work is cited.

    `list_for` gives a list of one work under some options, for a full citation that no other list can supply.
    """

    def __init__(
        self,
        linker: Linker,
        scheme: CitationScheme,
        anchors: AnchorNames,
        default: Configuration,
        list_for: Callable[[Sequence[str], ListRequest], PlacedList],
    ) -> None:
        self._list_for = list_for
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
            for placed_list, key in dict.fromkeys((cite.target, cite.item.key) for cite in cites if cite.target):
                placed_list.cited_at.setdefault(key, []).append(
                    BackLink(f"{placed.place.page}#{anchor}", placed.citation.heading)
                )
        return RenderedCitation(text, note, keys, anchor, raised)

    def _composed(self, placed: PlacedCitation, notes: PageNotes | None) -> Text:
        form = placed.citation.form
        if form.shows == "full":
            return join("; ", (self._in_full(cite, placed) for cite in placed.cites))
        with blamed_on(placed.citation.location):
            text = (
                notes.marks(placed)
                if notes and form.footnote
                else compose(form, in_list_order(placed.cites), self._scheme)
            )
        return self._finished(text, placed, placed.cites[0].configuration, None)

    def _in_full(self, cite: CitedWork, placed: PlacedCitation) -> Text:
        """A work's whole reference as part of a sentence, with the text around its key."""
        key, placed_list, text = cite.item.key, cite.target, unknown_key(cite.item.key)
        if cite.known:
            options = cite.configuration.options
            for style in (options.style, "plain"):  # a note style may have no list
                if not (placed_list and key in placed_list.references):
                    placed_list = self._list_for(
                        [key], ListRequest(replace(options, style=style), library=cite.configuration.source)
                    )
            assert placed_list is not None
            reference = placed_list.references[key]
            text = self._linker.for_list(placed_list).finish(
                in_running_text(reference), self._around(placed, placed_list.configuration)
            )
        return join(" ", (cite.item.prefix, join(", ", (text, after_key(cite.item)))))

    def _styled(self, placed: PlacedCitation) -> tuple[Text, Text]:
        """The text in the line, and that of the note."""
        shows = placed.citation.form.shows
        texts, notes = [], []
        for piece in placed.pieces:
            placed_list, (text, note, *_) = piece.placed_list, piece.rendered
            text = text and self._finished(text, placed, placed_list.configuration, placed_list)
            note = note and self._finished(note, placed, placed_list.configuration, placed_list)
            brackets = self._scheme.brackets.get(shows)
            texts.append(_rebracketed(text, brackets) if brackets and not placed_list.is_standalone else text)
            notes.append(note)
        if len(texts) == 1:
            return texts[0], notes[0]
        return join(", " if shows == "textual" else " ", texts), join(" ", notes)

    def _finished(
        self, text: Text, placed: PlacedCitation, configuration: Configuration, own: PlacedList | None
    ) -> Text:
        finisher = self._linker.for_citation(placed.place, placed.cites, configuration, own)
        return finisher.finish(text, self._around(placed, configuration))

    def _around(self, placed: PlacedCitation, configuration: Configuration) -> Language:
        lang = placed.citation.lang
        return configuration.languages.get(lang) if lang else self._default.language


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
