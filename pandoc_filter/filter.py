"""The filter's job on a document in pandoc's JSON: citations are resolved and lists inserted, as citeproc would."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.base.terminal import print_diagnostics, progress
from mlbib_core.base.text import Span, plain
from mlbib_core.processor import (
    Bibliography,
    Citation,
    CitationItem,
    ListRequest,
    Manuscript,
    Mode,
    Page,
    Processor,
    Reference,
    RenderedCitation,
)

from .elements import TEX_FORMATS, Element, attributes, element, words
from .inlines import InlineConverter
from .lists import in_own_language, is_mlbib_attribute, requests_for
from .metadata import Metadata
from .notes import drop_period_after_first, place_marks
from .survey import FoundCitation, Survey

_MODES: dict[str, Mode] = {
    "NormalCitation": "normal",
    "AuthorInText": "author-in-text",
    "SuppressAuthor": "suppress-author",
}
# These have a citation syntax of their own, which pandoc writes in place of ours unless `--citeproc` is given.
_FORMATS_THAT_CITE = ("markdown", "org")


def run_filter(document: Element, output_format: str) -> None:
    """Change the document in place, and print the warnings."""
    metadata = Metadata(document["meta"])
    options = metadata.options()
    processor = Processor(metadata.library(options), options)
    with progress(processor.describe_progress):
        inserted = _Filter(document, metadata, processor, output_format).run()
        if inserted and output_format in (*TEX_FORMATS, "typst", "odt", "opendocument"):
            from .typesetting import adapt

            adapt(document, output_format, inserted, processor.output_context)
    print_diagnostics(processor.report, options.strict)


class _Filter:
    """One run over one document."""

    def __init__(self, document: Element, metadata: Metadata, processor: Processor, output_format: str) -> None:
        self._document = document
        self._metadata = metadata
        self._processor = processor
        self._survey = Survey(document)
        self._hides_citations = output_format in _FORMATS_THAT_CITE
        self._listing = not metadata.flag("suppress-bibliography", False)
        self._inlines = InlineConverter(
            output_format,
            external_links=metadata.flag("link-bibliography", True),
            citation_links=self._listing and metadata.flag("link-citations", False),
        )

    def run(self) -> list[Element]:
        """Returns the elements that it filled."""
        survey = self._survey
        # What no div of class `mlbib` takes goes to the usual place, so that no citation lacks its reference.
        rest = ListRequest(in_own_language(self._processor.options, survey.refs), rest=True)
        requests = [*requests_for(survey.lists, self._processor.options), rest]
        page = Page([*map(self._citation, survey.citations), *requests])
        result = self._processor.resolve(Manuscript([page], self._metadata.nocite()))
        self._fill_citations(result.citations)
        inserted = [found.element for found in survey.citations]
        for index, bibliography in enumerate(result.bibliographies):
            div = survey.lists[index].element if index < len(survey.lists) else None
            if div:
                pairs = div["c"][0][2]
                pairs[:] = [pair for pair in pairs if not is_mlbib_attribute(pair[0])]
            if bibliography.references and self._listing:
                inserted.append(self._fill_list(div or self._usual_place(), bibliography))
        return inserted

    def _citation(self, found: FoundCitation) -> Citation:
        items = []
        for typed in found.element["c"][0]:
            prefix, suffix = (self._inlines.read(typed[affix]) for affix in ("citationPrefix", "citationSuffix"))
            items.append(CitationItem(typed["citationId"], _MODES[typed["citationMode"]["t"]], prefix, suffix))
        lang = found.lang and self._processor.configuration.languages.get(found.lang).tag
        return Citation(items, found.note_number, found.in_note, lang, starts_note=found.starts_note)

    def _fill_citations(self, citations: Sequence[RenderedCitation]) -> None:
        configuration = self._processor.configuration
        notes: set[int] = set()
        marks: set[int] = set()
        paragraphs: dict[int, list[Element]] = {}
        # Last to first, since a citation in another's prefix or suffix is copied from there.
        for found, rendered in zip(reversed(self._survey.citations), reversed(citations), strict=True):
            rtl = (configuration.languages.get(found.lang) if found.lang else configuration.language).rtl
            content = found.element["c"][1] = self._inlines.write(rendered.text, rtl)
            if rendered.note:
                content.append(element("Note", [element("Para", self._inlines.write(rendered.note, rtl))]))
                notes.add(id(found.element))
            if found.starts_note and plain(rendered.text).rstrip("”’»").endswith("."):
                drop_period_after_first(found.siblings)
            if rendered.raised:
                marks.add(id(found.element))
                paragraphs[id(found.siblings)] = found.siblings
            if self._hides_citations:
                found.element.update(element("Span", [attributes(), content]))
        movable = marks if self._metadata.flag("notes-after-punctuation", False) else set()
        if self._metadata.value("notes-after-punctuation") is None:
            movable = notes
        for siblings in paragraphs.values():
            place_marks(siblings, marks, movable, configuration.language.tag in ("en", "en-US"))

    def _usual_place(self) -> Element:
        if self._survey.refs:
            return self._survey.refs.element
        blocks = self._document["blocks"]
        if title := self._metadata.value("reference-section-title"):
            typed = self._document["meta"]["reference-section-title"]
            inlines = typed["c"] if typed["t"] == "MetaInlines" else words(str(title))
            blocks.append(element("Header", [1, attributes("bibliography", ["unnumbered"]), inlines]))
        elif blocks and blocks[-1]["t"] == "Header" and "unnumbered" not in blocks[-1]["c"][1][1]:
            blocks[-1]["c"][1][1].append("unnumbered")
        taken = any(place.element["c"][0][0] == "refs" for place in self._survey.lists)
        blocks.append(div := element("Div", [attributes("refs-rest" if taken else "refs"), []]))
        return div

    def _fill_list(self, div: Element, bibliography: Bibliography) -> Element:
        (_, classes, pairs), blocks = div["c"]
        layout = bibliography.layout
        wanted = ["references", "csl-bib-body", *["hanging-indent"] * layout.hanging_indent]
        classes += [name for name in wanted if name not in classes]
        stated = dict(pairs)
        for name, spacing in (("entry-spacing", layout.entry_spacing), ("line-spacing", layout.line_spacing)):
            if spacing != 1 and name not in stated:
                pairs.append([name, str(spacing)])
        blocks += [self._entry(reference, bibliography.language.rtl) for reference in bibliography.references]
        return div

    def _entry(self, reference: Reference, rtl_around: bool) -> Element:
        language = reference.language
        text = reference.text
        if reference.label:
            text = (Span("block", (*reference.label, " "), "left-margin"), Span("block", text, "right-inline"))
        pairs = self._inlines.language_pairs(language.tag, language.rtl, rtl_around)
        paragraph = element("Para", self._inlines.write(text, language.rtl))
        return element("Div", [attributes(reference.anchor, ["csl-entry"], pairs), [paragraph]])
