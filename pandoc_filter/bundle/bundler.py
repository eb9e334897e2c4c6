"""The filter's part in a bundle: natbib's commands for the citations, and a `thebibliography` for the list."""

from __future__ import annotations

import re
from collections.abc import Sequence

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.text import Text, plain
from mlbib_core.cli.publishing import for_publisher
from mlbib_core.latex.natbib import NatbibCiter, NatbibLabel, citer_for, without_links
from mlbib_core.processor import (
    Bibliography,
    Citation,
    CitationForm,
    CitationItem,
    Language,
    ListRequest,
    Manuscript,
    Page,
    Processor,
    Reference,
    Result,
)

from .. import formats
from ..elements import Element, attributes, element, stringify, take_pairs
from ..inlines import InlineConverter
from ..typesetting.document import Variables, plan_for
from ..typesetting.fitting import adapt
from ..typesetting.parts import children, generated_parts, pairs_of
from .handover import Handover

_FONT_SETTINGS = ("mainfont", "sansfont", "monofont", "mathfont", "CJKmainfont", "babelfonts")


class Bundler:
    """Changes one run of the filter, and leaves its `Handover` in a folder."""

    def __init__(self, folder: str, processor: Processor) -> None:
        self._folder = folder
        self._processor = processor
        self._keys: list[str] = []  # of the works that are cited or listed
        self._heads: list[Text] = []  # a `\bibitem` for each reference, if natbib makes the citations
        self._is_numbered = False
        self._preamble: list[str] = []
        self._notes: list[str] = []

    def reworded(self, request: ListRequest, result: Result, *, lists_are_shown: bool) -> Result:
        """The result with natbib's commands for its citations, where natbib can follow the style."""
        lists = [each for each in result.bibliographies if each.references]
        cited = (key for each in result.citations for key in each.keys)
        self._keys = list(dict.fromkeys([*cited, *(each.key for listed in lists for each in listed.references)]))
        if not self._keys:
            return result
        citer = None
        if reason := self._obstacle(lists if lists_are_shown else [], result):
            self._notes.append(f"natbib cannot follow {reason}, so the citations stand in the text as finished words")
        else:
            citer = self._citer(request, result, lists[0])
        citations = [
            each._replace(
                text=citer.commands(each) if citer else without_links(each.text), note=without_links(each.note)
            )
            for each in result.citations
        ]
        bibliographies = [
            listed._replace(references=tuple(_as_item(each, keeps_label=not citer) for each in listed.references))
            for listed in result.bibliographies
        ]
        return result._replace(citations=citations, bibliographies=bibliographies)

    def _obstacle(self, lists: Sequence[Bibliography], result: Result) -> str:
        style = f"the style '{self._processor.options.style}', which"
        if self._processor.configuration.style.makes_notes:
            return f"{style} cites in notes"
        if len(lists) != 1:
            return f"a document with {'several lists' if lists else 'no list'}"
        references = lists[0].references
        if any(each.mark for each in references):
            counts = all(plain(each.mark) == str(number) for number, each in enumerate(references, 1))
            return "" if counts else f"{style} labels its works otherwise than 1, 2, 3"
        has_years = any(re.search(r"\d{4}", plain(each.text)) for each in result.citations)
        return "" if has_years or not result.citations else f"{style} cites without the year"

    def _citer(self, request: ListRequest, result: Result, bibliography: Bibliography) -> NatbibCiter:
        references = bibliography.references
        # The same works give the same names and year letters, so a second run can ask for each work's own.
        forms = (CitationForm("author"), CitationForm("year"))
        asked = [Citation([CitationItem(each.key)], form=form) for each in references for form in forms]
        answers = self._processor.resolve(Manuscript([Page([*asked, ListRequest(request.options)])])).citations
        labels = {}
        for number, (each, names, year) in enumerate(zip(references, answers[::2], answers[1::2], strict=True), 1):
            narrative = without_links(names.text)
            in_brackets = each.authors if each.authors_language else narrative
            same = plain(in_brackets) == plain(narrative)
            labels[each.key] = NatbibLabel(
                narrative if same else in_brackets, narrative, without_links(year.text), number
            )
        citer = citer_for(result.citations, labels, numeric=bool(references[0].mark))
        self._heads = [label.head(key) for key, label in labels.items()]
        self._is_numbered = bool(references[0].mark)
        has_two_names = any(each.names != each.narrative_names for each in labels.values())
        self._preamble = citer.settings.preamble(has_two_names=has_two_names)
        if references[0].mark:
            margin = re.sub(r"[^][().1]", "", plain(references[0].label)).replace("1", "#1")
            self._preamble.append(f"\\renewcommand\\bibnumfmt[1]{{{margin}}}")
        return citer

    def typeset(self, document: Element, inserted: list[Element], variables: Variables | None) -> None:
        """Fit the filled citations and list to LaTeX, and leave the handover."""
        context, meta = self._processor.output_context, document["meta"]
        converter = InlineConverter("latex", external_links=False, citation_links=False, nests_italics=False)
        rtl = self._processor.configuration.language.rtl
        heads = [element("Span", [attributes(), converter.write(head, rtl)]) for head in self._heads]
        for entry in generated_parts([each for each in inserted if each["t"] == "Div"]) if self._is_numbered else ():
            _turn_inside(entry, self._processor.configuration.language)
        trial = Report()
        as_pdflatex = {**(variables or {}), "pdf-engine": ["pdflatex"]}
        plan_for(document, as_pdflatex, "latex", generated_parts([*inserted, *heads]), context._replace(report=trial))
        needs_unicode = any(each.code == "tex-font" for each in trial)
        needs_unicode |= any(name in as_pdflatex or stringify(meta.get(name)) for name in _FONT_SETTINGS)
        if inserted:
            adapt(document, "latex", [*inserted, *heads], context, variables, travels=True)
        if heads:
            self._make_environment(document, next(each for each in inserted if each["t"] == "Div"), heads)
        if variables is None:  # a defaults file may have pandoc write natbib's commands itself
            formats.hide_citations(inserted, "latex")
        formats.leave_nothing_to_citeproc(meta)
        library = for_publisher(self._processor, self._keys)
        Handover(self._preamble, library, needs_unicode, self._notes).leave_in(self._folder)

    def _make_environment(self, document: Element, div: Element, heads: list[Element]) -> None:
        entries = generated_parts([div])
        own = [block for block in children(div) if not any(block is each for each in entries)]
        blocks = [*own, element("RawBlock", ["latex", f"\\begin{{thebibliography}}{{{len(heads)}}}"])]
        for head, entry in zip(heads, entries, strict=True):
            blocks += (element("Plain", children(head)), *children(entry))
        div["c"] = [attributes(), [*blocks, element("RawBlock", ["latex", "\\end{thebibliography}"])]]
        document["meta"]["csl-refs"] = element("MetaBool", False)
        place = next((index for index, block in enumerate(document["blocks"]) if block is div), None)
        if own or place is None or (place and document["blocks"][place - 1]["t"] == "Header"):
            self._preamble.append(r"\renewcommand\bibsection{}")  # the document has its own heading


def _as_item(reference: Reference, *, keeps_label: bool) -> Reference:
    """The reference with no links to others, and without a label that natbib prints."""
    if keeps_label:
        return reference._replace(text=without_links(reference.text))
    text = reference.unnumbered if reference.mark and not reference.label else reference.text
    return reference._replace(text=without_links(text), label=())


def _turn_inside(entry: Element, main: Language) -> None:
    """Have an entry of the other direction turn within its paragraph, so that natbib's number stays in its column."""
    pairs = pairs_of(entry)
    if dict(pairs).get("dir", "ltr") != ("rtl" if main.rtl else "ltr"):
        own = take_pairs(pairs, "lang", "dir")
        pairs.append(["lang", main.tag])
        for inlines in map(children, children(entry)):
            inlines[:] = [element("Span", [attributes(pairs=own), inlines[:]])]
