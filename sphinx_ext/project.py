"""Hands the whole project to the processor, and sorts what comes back by page and placeholder."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TypeVar

from sphinx.builders import Builder
from sphinx.environment import BuildEnvironment

from mlbib_core.base.text import Node, Span, Text, spans
from mlbib_core.processor import (
    Bibliography,
    Footnote,
    Language,
    ListRequest,
    Manuscript,
    Page,
    Place,
    Processor,
    Reference,
    Result,
    to_text,
)

from .ids import Ids
from .log import Log
from .parts import PartMaker
from .records import CitationRecord, ListRecord, PageRecords, Record
from .results import CitationResult, Item, ListResult, PageResult, Preview, replaced
from .schemes import find_foot_scheme, find_scheme
from .settings import Settings, shows_previews

_Kind = TypeVar("_Kind", CitationRecord, ListRecord)


class Project:
    """The citations and lists of one build."""

    def __init__(self, builder: Builder, pages: Mapping[str, PageRecords], settings: Settings, log: Log) -> None:
        config = self._config = builder.config
        self._builder = builder
        self._records = {docname: pages[docname] for docname in _reading_order(builder.env) if docname in pages}
        self._log = log
        self._ids = Ids(self._records, settings, log, one_file=builder.name == "singlehtml")
        self._schemes = (
            find_scheme(config.bibtex_reference_style, config.mlbib_brackets),
            find_foot_scheme(config.bibtex_foot_reference_style),
        )
        maker = PartMaker(settings, log)
        self.processor = Processor(maker.library(settings.options.encoding), settings.options)
        self._pages = {docname: self._page(docname, maker) for docname in self._records}
        self._lists: list[tuple[Place, ListRequest, Bibliography]] = []
        self._rtl = self.processor.configuration.language.rtl
        self._tooltips: dict[str, str] = {}  # by a reference's address

    def resolve(self) -> dict[str, PageResult]:
        """What each page gets."""
        manuscript = Manuscript(list(self._pages.values()), (), self._ids, *self._schemes, checks_labels=True)
        result = self.processor.resolve(manuscript)
        pages = {docname: PageResult() for docname in self._pages}
        for (place, record), bibliography in zip(self._all(ListRecord), result.bibliographies, strict=True):
            request = self._pages[place.page].parts[place.position]
            assert isinstance(request, ListRequest)
            self._lists.append((place, request, bibliography))
            if place.position not in self._pages[place.page].hidden:
                pages[place.page].filled[place.position] = self._list(place, record, request, bibliography)
                self._note_tooltips(place, request, bibliography)
        for (place, _), citation in zip(self._all(CitationRecord), result.citations, strict=True):
            if citation.anchor:
                text = self._for_nodes(citation.text, tooltips=True)
                pages[place.page].filled[place.position] = CitationResult(
                    place.page, citation.anchor, text, citation.raised
                )
        for place, footnotes in result.footnotes.items():
            is_directive = bool(footnotes) and place.position < len(self._pages[place.page].parts) - 1
            id = self._ids.templated(place, "bibtex_footbibliography_id") if is_directive else ""
            pages[place.page].filled[place.position] = ListResult(
                place.page, id, "footnotes", [*map(self._footnote, footnotes)], rtl=self._rtl
            )
        for docname, numbers in result.own_numbers.items():
            pages[docname].own_numbers = {id: str(number) for id, number in numbers.items()}
        if shows_previews(self._builder):
            self._add_previews(pages, result)
        self._note_uses(result)
        return pages

    def report(self) -> None:
        """Pass the diagnostics on, and fail the build if `strict` says so."""
        self._log.relay(self.processor.report)
        if self.processor.options.strict:
            self._log.enforce_strict()
        for _, request, bibliography in self._lists:
            if request.options and request.options.strict:
                self._log.enforce_strict({reference.key for reference in bibliography.references})

    def _all(self, kind: type[_Kind]) -> Iterator[tuple[Place, _Kind]]:
        for docname, page in self._records.items():
            for position, record in enumerate(page.records):
                if isinstance(record, kind):
                    yield Place(docname, position), record

    def _page(self, docname: str, maker: PartMaker) -> Page:
        page, folder = self._records[docname], os.path.dirname(self._builder.env.doc2path(docname))
        for flaw in page.flaws:
            self._log.add(flaw)
        hidden = {position for position, record in enumerate(page.records) if not self._is_shown(record)}
        return Page(
            [maker.part(record, folder, page.title) for record in page.records], docname, hidden, page.fixed_numbers
        )

    def _is_shown(self, record: Record) -> bool:
        try:
            return all(map(self._builder.tags.eval_condition, record.conditions))
        except Exception:  # Sphinx reports the faulty condition, and shows what is under it
            return True

    def _list(self, place: Place, record: ListRecord, request: ListRequest, bibliography: Bibliography) -> ListResult:
        id = self._ids.templated(place, "bibtex_bibliography_id")
        # docutils' own links back, within the page, would say again what the option says.
        linked_page = "" if request.options and request.options.back_links else place.page
        items = [self._item(reference, linked_page) for reference in bibliography.references]
        layout = bibliography.layout
        return ListResult(
            place.page, id, record.kind, items, record.enumtype, layout.start, layout.hanging_indent, self._rtl
        )

    def _item(self, reference: Reference, docname: str) -> Item:
        label, language = reference.label and reference.bare_label, reference.language
        backrefs = [
            id for page, _, id in (each.address.rpartition("#") for each in reference.cited_at) if page == docname
        ]
        text = self._for_nodes(reference.text)
        return Item(reference.anchor, label, text, language.tag, language.rtl, backrefs, reference)

    def _footnote(self, note: Footnote) -> Item:
        text, language = self._for_nodes(note.text, tooltips=note.reference is None), note.language
        return Item(note.anchor, (str(note.number),), text, language.tag, language.rtl, [*note.marks], note.reference)

    def _note_tooltips(self, place: Place, request: ListRequest, bibliography: Bibliography) -> None:
        cited = [each for each in bibliography.references if each.cited_at and self._config.bibtex_tooltips]
        restyled: Mapping[str, Reference] = {}
        if cited and request.options and (style := self._config.bibtex_tooltips_style):
            request = request._replace(options=replace(request.options, style=style))
            restyled = self.processor.references_alone([each.key for each in cited], request)
        for reference in cited:
            shown = restyled.get(reference.key, reference)
            self._tooltips[f"{place.page}#{reference.anchor}"] = to_text(shown.standalone or shown.text)

    def _add_previews(self, pages: Mapping[str, PageResult], result: Result) -> None:
        """Give each page the references and footnotes that its citations link to."""
        previews = {
            f"{place.page}#{each.anchor}": _preview(each.standalone or each.text, each.language)
            for place, _, bibliography in self._lists
            for each in bibliography.references
            if each.cited_at
        }
        for place, footnotes in result.footnotes.items():
            pages[place.page].previews |= {
                f"{place.page}#{note.anchor}": _preview(note.text, note.language) for note in footnotes
            }
        for page in pages.values():
            citations = (each for each in page.filled.values() if isinstance(each, CitationResult))
            links = (span.value for each in citations for span in spans(each.text) if span.kind == "ref")
            page.previews |= {address: previews[address] for address in links if address in previews}

    def _for_nodes(self, text: Text, *, tooltips: bool = False) -> Text:
        """The text with its links as `results.py` describes them."""

        def link(span: Span) -> Node | Text:
            title = self._tooltips.get(span.detail, "") if tooltips else ""
            return Span("ref", span.children, span.detail, title) if span.detail else span.children

        return replaced(replaced(text, "cite", lambda span: span.children), "ref", link)

    def _note_uses(self, result: Result) -> None:
        for (_, record), citation in zip(self._all(CitationRecord), result.citations, strict=True):
            for key in citation.keys:
                self._log.uses.setdefault(key, ("cited", record.location))
        for _, request, bibliography in self._lists:
            for reference in bibliography.references:
                self._log.uses.setdefault(reference.key, ("listed", request.location))


def _preview(text: Text, language: Language) -> Preview:
    """Links to other references go, since their addresses are relative to another page."""
    return Preview(replaced(text, "ref", lambda span: span.children), language.tag, language.rtl)


def _reading_order(env: BuildEnvironment) -> list[str]:
    """The pages as the tables of contents order them, then the others by name."""
    seen: dict[str, None] = {}
    waiting = [*sorted(env.found_docs, reverse=True), env.config.root_doc]
    while waiting:
        if (docname := waiting.pop()) not in seen:
            seen[docname] = None
            waiting += reversed(env.toctree_includes.get(docname, ()))
    return list(seen)
