"""Decides which citations the styles word themselves, and splits those into a piece for each style."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from mlbib_core.languages import Language
from mlbib_core.model.citation import Citation, CitationForm, CitationItem
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.manuscript import CitationScheme, Manuscript
from mlbib_core.processor.placed import CitedWork, Piece, PlacedCitation, PlacedList
from mlbib_core.wording.locators import split_locator


def makes_note(form: CitationForm, cites: Sequence[CitedWork]) -> bool:
    """Whether a note style words a citation."""
    return _is_whole(form) and any(cite.known and cite.configuration.style.makes_notes for cite in cites)


def is_styled(form: CitationForm, cites: Sequence[CitedWork], scheme: CitationScheme) -> bool:
    """Whether the styles of its works' lists word a citation, rather than the scheme."""
    if form.footnote or not _is_whole(form):
        return False
    known = [cite for cite in cites if cite.known]
    if not all(cite.target and cite.target.request.marker == "label" for cite in known):
        return False
    if scheme.kind == "suited":
        return bool(known) and all(cite.configuration.style.words_citations for cite in known)
    return scheme.kind == "style"


def _is_whole(form: CitationForm) -> bool:
    return form.shows in ("parenthetical", "textual") and not form.tentative


def split_styled(
    citations: Iterable[PlacedCitation], lists: Sequence[PlacedList], manuscript: Manuscript, default: Configuration
) -> None:
    """Give pieces to each citation that the styles of its lists word. The first list's style prints unknown keys."""
    fallback = next(
        (placed_list for placed_list in lists if not (placed_list.request.key_prefix or placed_list.original)), None
    )
    for placed in citations:
        citation, cites = placed.citation, placed.cites
        usual = next((cite.target for cite in cites if cite.target), fallback)
        if usual and not placed.pieces and is_styled(citation.form, cites, manuscript.scheme):
            if manuscript.finds_locators:
                cites = with_locators(
                    cites, default.languages.get(citation.lang) if citation.lang else default.language
                )
            placed.pieces = split(citation, cites, lambda cite: cite.target or usual)  # noqa: B023 (called at once)


def with_locators(cites: Sequence[CitedWork], language: Language) -> list[CitedWork]:
    """The cites with the locators taken out of their suffixes, which are typed in this language."""

    def located(cite: CitedWork) -> CitedWork:
        configuration = cite.configuration
        return cite._replace(
            item=split_locator(cite.item, language, configuration.languages, configuration.locator_words(language))
        )

    return [located(cite) if cite.item.suffix else cite for cite in cites]


def split(citation: Citation, cites: Sequence[CitedWork], list_of: Callable[[CitedWork], PlacedList]) -> list[Piece]:
    """The runs of works in one series. A textual citation names each work's author, so there each is a piece."""
    textual = citation.form.shows == "textual"
    usual = next((cite for cite in cites if cite.known), None)
    runs: list[tuple[PlacedList, list[CitationItem]]] = []
    for cite in cites:
        placed_list = list_of(cite if cite.known else usual or cite)
        if not runs or runs[-1][0].series != placed_list.series or (textual and runs[-1][1][-1].key != cite.item.key):
            runs.append((placed_list, []))
        runs[-1][1].append(cite.item._replace(mode="author-in-text") if textual else cite.item)
    return [Piece(placed_list, citation._replace(items=items)) for placed_list, items in runs]
