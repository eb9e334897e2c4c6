"""The filter's job on a document in pandoc's JSON: citations are resolved and lists inserted, as citeproc would."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from mlbib_core.base.terminal import print_diagnostics, progress
from mlbib_core.base.text import Span, Text, plain
from mlbib_core.model.citation import Citation, CitationItem, Mode, RenderedCitation
from mlbib_core.model.reference import Bibliography, Reference
from mlbib_core.processor import ListRequest, Processor
from mlbib_core.wording.locators import split_locator

from .elements import TEX_FORMATS, Element, attributes, element, words
from .inlines import Anchors, Inlines
from .lists import in_own_language, is_ours, requests_for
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
    def __init__(self, document: Element, metadata: Metadata, processor: Processor, output_format: str) -> None:
        self._document = document
        self._metadata = metadata
        self._processor = processor
        self._survey = Survey(document)
        self._inlines = Inlines(output_format, metadata.flag("link-bibliography", True))
        self._hides_citations = output_format in _FORMATS_THAT_CITE
        self._listing = not metadata.flag("suppress-bibliography", False)
        self._linking = self._listing and metadata.flag("link-citations", False)
        self._anchors: list[dict[str, str]] = []  # for each list, by key

    def run(self) -> list[Element]:
        """Returns the elements that it filled."""
        survey = self._survey
        # What no div of class `mlbib` takes goes to the usual place, so that no citation lacks its reference.
        rest = ListRequest(in_own_language(self._processor.options, survey.refs), rest=True)
        requests = [*requests_for(survey.lists, self._processor), rest]
        result = self._processor.run(list(map(self._citation, survey.citations)), self._metadata.nocite(), requests)
        self._name_anchors(result.bibliographies)
        self._fill_citations(result.citations)
        inserted = [found.element for found in survey.citations]
        for index, bibliography in enumerate(result.bibliographies):
            div = survey.lists[index].element if index < len(survey.lists) else None
            if div:
                pairs = div["c"][0][2]
                pairs[:] = [pair for pair in pairs if not is_ours(pair[0])]
            if bibliography.references and self._listing:
                inserted.append(self._fill_list(div or self._usual_place(), bibliography, index))
        return inserted

    def _citation(self, found: FoundCitation) -> Citation:
        setting = self._processor.setting
        language = setting.languages.get(found.lang) if found.lang else setting.language
        items = []
        for typed in found.element["c"][0]:
            prefix, suffix = (self._inlines.read(typed[affix]) for affix in ("citationPrefix", "citationSuffix"))
            item = CitationItem(typed["citationId"], _MODES[typed["citationMode"]["t"]], prefix, suffix)
            items.append(split_locator(item, language, setting.languages))
        lang = language.tag if found.lang else ""
        return Citation(items, found.note_number, found.in_note, lang, starts_note=found.starts_note)

    def _name_anchors(self, bibliographies: Sequence[Bibliography]) -> None:
        seen: Counter[str] = Counter()
        for bibliography in bibliographies:
            keys = [reference.key for reference in bibliography.references]
            seen.update(keys)
            # Many keys end in `-2`, so a second anchor takes two hyphens.
            self._anchors.append({key: f"ref-{key}" + f"--{seen[key]}" * (seen[key] > 1) for key in keys})

    def _anchors_in(self, lists: Mapping[str, int], usual: int = 0) -> Anchors:
        def anchor(key: str) -> str:
            nearest = (self._anchors[lists.get(key, usual)], *self._anchors) if self._linking else ()
            return next((anchors[key] for anchors in nearest if key in anchors), "")

        return anchor

    def _fill_citations(self, citations: Sequence[RenderedCitation]) -> None:
        setting = self._processor.setting
        notes: set[int] = set()
        marks: set[int] = set()
        paragraphs: dict[int, list[Element]] = {}
        # Last to first, since a citation in another's prefix or suffix is copied from there.
        for found, rendered in zip(reversed(self._survey.citations), reversed(citations), strict=True):
            rtl = (setting.languages.get(found.lang) if found.lang else setting.language).rtl
            anchors = self._anchors_in(rendered.lists)
            content = found.element["c"][1] = self._inlines.write(rendered.text, anchors, rtl)
            if rendered.note:
                content.append(element("Note", [element("Para", self._inlines.write(rendered.note, anchors, rtl))]))
                notes.add(id(found.element))
            if found.starts_note and plain(rendered.text).rstrip("”’»").endswith("."):
                drop_period_after_first(found.siblings)
            if (rendered.note and not rendered.text) or _is_raised(rendered.text):
                marks.add(id(found.element))
                paragraphs[id(found.siblings)] = found.siblings
            if self._hides_citations:
                found.element.update(element("Span", [attributes(), content]))
        movable = marks if self._metadata.flag("notes-after-punctuation", False) else set()
        if self._metadata.value("notes-after-punctuation") is None:
            movable = notes
        for siblings in paragraphs.values():
            place_marks(siblings, marks, movable, setting.language.tag in ("en", "en-US"))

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

    def _fill_list(self, div: Element, bibliography: Bibliography, index: int) -> Element:
        (_, classes, pairs), blocks = div["c"]
        layout = bibliography.layout
        wanted = ["references", "csl-bib-body", *["hanging-indent"] * layout.hanging_indent]
        classes += [name for name in wanted if name not in classes]
        stated = dict(pairs)
        for name, spacing in (("entry-spacing", layout.entry_spacing), ("line-spacing", layout.line_spacing)):
            if spacing != 1 and name not in stated:
                pairs.append([name, str(spacing)])
        anchors = self._anchors_in({}, index)
        for reference in bibliography.references:
            blocks.append(
                self._entry(reference, self._anchors[index][reference.key], anchors, bibliography.language.rtl)
            )
        return div

    def _entry(self, reference: Reference, anchor: str, anchors: Anchors, rtl_around: bool) -> Element:
        language = reference.language
        text = reference.text
        if reference.label:
            text = (Span("block", (*reference.label, " "), "left-margin"), Span("block", text, "right-inline"))
        pairs = self._inlines.language_pairs(language.tag, language.rtl, rtl_around)
        paragraph = element("Para", self._inlines.write(text, anchors, language.rtl))
        return element("Div", [attributes(anchor, ["csl-entry"], pairs), [paragraph]])


def _is_raised(text: Text) -> bool:
    first = text[0] if text else ""
    return isinstance(first, Span) and (first.kind == "superscript" or _is_raised(first.children))
