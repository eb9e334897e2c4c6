"""Reads pandoc's `Cite` elements as citations, and fills them with the results."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.base.text import plain
from mlbib_core.processor import Citation, CitationForm, CitationItem, Mode, Processor, RenderedCitation

from .elements import Element, attributes, element, stringify
from .inlines import InlineConverter
from .metadata import Metadata
from .notes import drop_second_period, place_marks
from .survey import FoundCitation

_MODES: dict[str, Mode] = {
    "NormalCitation": "normal",
    "AuthorInText": "author-in-text",
    "SuppressAuthor": "suppress-author",
}


def citation_for(found: FoundCitation, converter: InlineConverter, processor: Processor) -> Citation:
    """A `Cite` element as the processor takes it."""
    items = [
        CitationItem(
            typed["citationId"],
            _MODES[typed["citationMode"]["t"]],
            converter.read(typed["citationPrefix"]),
            # The space in `@key [ and others]` asks for no comma.
            converter.read(typed["citationSuffix"], keeps_first_space=typed["citationMode"]["t"] == "AuthorInText"),
        )
        for typed in found.element["c"][0]
    ]
    return Citation(
        items,
        found.note_number,
        found.in_note,
        found.lang and processor.configuration.languages.get(found.lang).tag,
        starts_note=found.starts_note,
        form=CitationForm(found.part) if found.part else CitationForm(),
        ends_sentence=found.in_note and _ends_sentence(found),
        heading=found.heading,
        resets_positions=found.resets_positions,
    )


def _ends_sentence(found: FoundCitation) -> bool:
    index = next(index for index, inline in enumerate(found.siblings) if inline is found.element)
    following = stringify(found.siblings[index + 1 : index + 3]).lstrip()
    return not following or following[0].isupper()


def fill_citations(
    places: Sequence[FoundCitation],
    citations: Sequence[RenderedCitation],
    converter: InlineConverter,
    metadata: Metadata,
    processor: Processor,
) -> None:
    """Put each citation's text and footnote into its element, and mend the punctuation around it."""
    configuration = processor.configuration
    # Last to first, since a citation in another's prefix or suffix is copied from there.
    for found, rendered in zip(reversed(places), reversed(citations), strict=True):
        rtl = (configuration.languages.get(found.lang) if found.lang else configuration.language).rtl
        content = converter.write(rendered.text, rtl)
        if rendered.anchor:
            content.insert(0, element("Span", [attributes(rendered.anchor), []]))
        if rendered.note:
            content.append(element("Note", [element("Para", converter.write(rendered.note, rtl))]))
        found.element["c"][1] = content
    _fit_punctuation(list(zip(places, citations, strict=True)), metadata, configuration.language.tag in ("en", "en-US"))


def _fit_punctuation(
    pairs: list[tuple[FoundCitation, RenderedCitation]], metadata: Metadata, into_quotes: bool
) -> None:
    marks, movable, ending_in_period = set(), set(), set()
    paragraphs: dict[int, list[Element]] = {}
    moves_notes, moves_raised = (metadata.flag("notes-after-punctuation", default) for default in (True, False))
    for found, rendered in pairs:
        cite = id(found.element)
        if rendered.raised:
            marks.add(cite)
        if moves_notes if rendered.note else rendered.raised and moves_raised:
            movable.add(cite)
        if not (rendered.note or rendered.raised) and plain(rendered.text[-1:]).rstrip("”’»").endswith("."):
            ending_in_period.add(cite)
        if cite in marks or cite in movable or cite in ending_in_period:
            paragraphs[id(found.siblings)] = found.siblings
    for siblings in paragraphs.values():
        drop_second_period(siblings, ending_in_period)
        place_marks(siblings, marks, movable, into_quotes)
