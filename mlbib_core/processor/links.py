"""Finishes references and citations, which gives each link its address and words the citations inside references."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from mlbib_core.base.marks import LABEL, with_pieces
from mlbib_core.base.text import Span, Text, concat
from mlbib_core.languages import Language
from mlbib_core.model.citation import Citation, CitationForm, CitationItem
from mlbib_core.model.entry import split_keys
from mlbib_core.model.reference import Bibliography, Reference
from mlbib_core.processor.back_links import with_back_links
from mlbib_core.processor.composing import compose
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.lookup import ListFinder
from mlbib_core.processor.manuscript import CitationScheme, Place
from mlbib_core.processor.pieces import is_styled, with_locators
from mlbib_core.processor.placed import CitedWork, PlacedList
from mlbib_core.wording.finishing import Finisher


class Linker:
    """Makes the finishers of one run."""

    def __init__(self, finder: ListFinder, scheme: CitationScheme) -> None:
        self._finder = finder
        self._scheme = scheme

    def for_citation(
        self, place: Place, cites: Sequence[CitedWork], configuration: Configuration, own: PlacedList | None = None
    ) -> Finisher:
        """A finisher for a citation of these works. `own` is the list whose style has worded it."""
        lists = {cite.item.key: cite.target for cite in cites}
        return self._finisher(lambda key: lists.get(key) or self._finder.nearest(place, key), configuration, own)

    def for_list(self, placed_list: PlacedList) -> Finisher:
        """A finisher for a list's references. The works that they cite may be in that list, in another, or in none."""

        def list_of(key: str) -> PlacedList | None:
            is_own = (key in placed_list.keys or key in placed_list.sets) and not placed_list.is_standalone
            return placed_list if is_own else self._finder.nearest(placed_list.place, key)

        return self._finisher(list_of, placed_list.configuration, placed_list)

    def bibliography(self, placed_list: PlacedList) -> Bibliography:
        """A list as the host gets it."""
        finisher = self.for_list(placed_list)
        references = tuple(
            [finished(reference, placed_list, finisher) for reference in placed_list.references.values()]
        )
        if placed_list.configuration.options.back_links:
            references = tuple(with_back_links(each, placed_list.configuration.language) for each in references)
        return Bibliography(
            references,
            placed_list.configuration.language,
            placed_list.rendering.layout._replace(start=placed_list.start),
        )

    def _finisher(
        self, list_of: Callable[[str], PlacedList | None], configuration: Configuration, own: PlacedList | None
    ) -> Finisher:
        def link(span: Span) -> Span:
            if span.detail or not (placed_list := list_of(span.value)):
                return span
            shown = _with_prefix(span.children, placed_list.request.label_prefix)
            return Span("ref", shown, span.value, placed_list.address(span.value))

        def cite_of(typed: str) -> CitedWork:
            if not (entry := configuration.library.get(typed)):
                return CitedWork(CitationItem(typed), configuration)
            placed_list = list_of(entry.key)
            key = placed_list.sets.get(entry.key, entry.key) if placed_list else entry.key
            return CitedWork(CitationItem(key), configuration, True, placed_list)

        def mention(span: Span, language: Language) -> Text:
            cites = [cite_of(typed) for typed in split_keys(span.value)]
            if cites and span.detail:
                cites[-1] = cites[-1]._replace(item=cites[-1].item._replace(suffix=(", " + span.detail,)))
            return self._mention(cites, language, own) if cites else ()

        return Finisher(
            configuration.languages, mention, configuration.options.raw_tex, link, configuration.keeps_marks
        )

    def _mention(self, cites: Sequence[CitedWork], language: Language, own: PlacedList | None) -> Text:
        """A citation inside a reference. Only the style of the same series knows the works' labels."""
        form = CitationForm()
        scheme = self._scheme if self._scheme.kind == "style" else CitationScheme("suited", self._scheme.brackets)
        lists = [cite.target for cite in cites if cite.known]
        if own and all(each and each.series == own.series for each in lists) and is_styled(form, cites, scheme):
            items = [cite.item for cite in with_locators(cites, language)]
            return own.rendering.mention(Citation(items, in_note=True, lang=language.tag))
        return compose(form, cites, scheme)


def _with_prefix(text: Text, prefix: str) -> Text:
    """A style's text with a list's prefix, of which no style knows, before its label."""
    return with_pieces(text, lambda span: concat(prefix, span) if span.value == LABEL else span) if prefix else text


def finished(reference: Reference, placed_list: PlacedList, finisher: Finisher) -> Reference:
    """A reference with its texts finished, its anchor, and the places that cite it."""
    key, language = reference.key, reference.language
    if prefix := placed_list.request.label_prefix:
        label = _with_prefix(reference.label, prefix)
        reference = reference._replace(label=label, mark=placed_list.mark(key) or reference.mark)
    texts = [part and finisher.finish(part, language) for part in reference[1:7]]
    if reference.authors_language not in (None, language):
        texts[3] = finisher.finish(reference.authors, reference.authors_language or language)
    if letter := reference.year_letter:  # a writer may cite the year in another language
        texts[4] = finisher.finish(reference.year[:-1], language) + letter
    anchor, cited_at = placed_list.anchors.get(key, ""), (placed_list.original or placed_list).cited_at.get(key, ())
    return Reference._make((reference.work, *texts, anchor, cited_at, reference.authors_language))
