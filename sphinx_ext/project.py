"""Resolves the whole project: fills every list, then words every citation."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from sphinx.builders import Builder
from sphinx.environment import BuildEnvironment

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.text import Span, Text, concat, plain, spans
from mlbib_core.model.reference import Reference

from .citing import capitalized, in_list_order
from .footnotes import Footnotes
from .formatter import Formatters
from .homes import Cited, Homes, check_page
from .ids import Ids
from .links import Linker
from .listings import Listing, Selector
from .log import Log
from .records import CitationRecord, Flaw, ListRecord, NotesRecord, OwnFootnote, Page, Place, Record
from .results import CitationResult, Item, ListResult, PageResult
from .settings import Settings
from .styled import Piece, assembled, is_styled, makes_note, pieces, rebracketed


class _Use(NamedTuple):
    """A citation, and the pieces in which its works reach the styles of their lists."""

    record: CitationRecord
    cites: Sequence[Cited]
    pieces: Sequence[Piece]


class Project:
    def __init__(self, builder: Builder, pages: Mapping[str, Page], settings: Settings, log: Log) -> None:
        self._builder = builder
        self._pages = {docname: pages[docname] for docname in _reading_order(builder.env) if docname in pages}
        self._settings = settings
        self._log = log
        self._ids = Ids(self._pages, settings, log, one_file=builder.name == "singlehtml")
        self._listings: dict[Place, Listing] = {}
        self._uses: dict[Place, _Use] = {}
        self._styled: dict[int, Text] = {}  # by the identity of a piece
        self._lists: dict[Place, ListResult] = {}
        self.formatters = Formatters(settings, log)

    def resolve(self) -> dict[str, PageResult]:
        for _, flaw in self._records():
            if isinstance(flaw, Flaw):
                self._log.add(flaw.diagnostic)
        citations = [(place, record) for place, record in self._records() if isinstance(record, CitationRecord)]
        self._select([(place, record) for place, record in citations if record.domain == "cite"])
        homes = Homes(list(self._listings.values()), self.formatters.default, self._log)
        served: dict[Listing | None, list[Piece]] = {}
        for place, record in citations:
            cites = homes.resolve(place, record)
            self._uses[place] = use = _Use(
                record, cites, list(pieces(record, cites)) if record.domain == "cite" else []
            )
            for piece in use.pieces:
                if not piece.cites[0].formatter.makes_notes(piece.cites[0].key):  # notes are worded page by page
                    served.setdefault(piece.cites[0].home, []).append(piece)
            for cited in cites:
                if cited.key:
                    self._log.cited_at.setdefault(cited.key, record.location)
        self.formatters.relay()
        for docname in self._pages:
            self._format_lists(docname, served)
        linker = Linker(self._settings, self.formatters, homes)
        results = {docname: self._page(docname, linker) for docname in self._pages}
        self.formatters.relay()
        return results

    def _records(self, *docnames: str) -> Iterator[tuple[Place, Record]]:
        for docname in docnames or self._pages:
            for position, record in enumerate(self._pages[docname].records):
                yield Place(docname, position), record

    def _is_shown(self, record: Record) -> bool:
        try:
            return all(map(self._builder.tags.eval_condition, record.conditions))
        except Exception:  # Sphinx reports the faulty condition, and shows what is under it
            return True

    def _listings_on(self, docname: str) -> list[Listing]:
        return [self._listings[place] for place, record in self._records(docname) if isinstance(record, ListRecord)]

    def _select(self, citations: Sequence[tuple[Place, CitationRecord]]) -> None:
        selector = Selector(citations, self._settings.files, self._log)
        for place, record in self._records():
            if isinstance(record, ListRecord):
                with _blamed_on(record.location):
                    folder = os.path.dirname(self._builder.env.doc2path(place.docname))
                    listing = Listing(place, record, self.formatters.for_list(record, folder), self._is_shown(record))
                    selector.fill(listing)
                self._listings[place] = listing

    def _format_lists(self, docname: str, served: Mapping[Listing | None, Sequence[Piece]]) -> None:
        next_number = 1
        for count, listing in enumerate(self._listings_on(docname), 1):
            record, own = listing.record, served.get(listing, ())
            warnings = self._log.warnings
            with _blamed_on(record.location):
                result = listing.formatter.run(listing.keys, [piece.citation for piece in own])
            self.formatters.relay(record.location)
            self._log.enforce(listing.formatter.options, since=warnings)
            self._styled.update({id(piece): each.text for piece, each in zip(own, result.citations, strict=True)})
            bibliography = result.bibliographies[0]
            listing.references = {reference.key: reference for reference in bibliography.references}
            listing.start = record.start or next_number
            for number, reference in enumerate(bibliography.references, listing.start):
                if mark := _mark(record, reference, number):
                    listing.marks[reference.key] = mark
            if not listing.shown:
                continue
            if record.kind == "enumerated":
                next_number = listing.start + len(listing.references)
            list_id = self._ids.templated(docname, "bibtex_bibliography_id", count, record.location)
            for key in listing.references:
                typed = record.keyprefix + key
                stated = self._ids.templated(docname, "bibtex_cite_id", count, record.location, typed)
                listing.ids[key] = stated or self._ids.free(docname, f"cite-{typed}")
            hanging = bibliography.layout.hanging_indent
            self._lists[listing.place] = ListResult(
                docname, list_id, record.kind, [], record.enumtype, listing.start, hanging
            )

    def _page(self, docname: str, linker: Linker) -> PageResult:
        page = self._pages[docname]
        result = PageResult()
        footnotes = Footnotes(docname, page, self._ids, self._settings.foot_form)
        texts: dict[int, Text] = {}
        cited: list[Cited] = []
        for place, record in self._records(docname):
            if not self._is_shown(record):
                continue
            if isinstance(record, OwnFootnote):
                footnotes.pass_own(record)
            elif isinstance(record, NotesRecord):
                result.filled[place.position] = footnotes.flush(record, implicit=record is page.records[-1])
            elif isinstance(record, CitationRecord):
                use = self._uses[place]
                cited += use.cites
                if record.domain == "footcite" or makes_note(record, use.cites):
                    footnotes.cite(place, record, use.cites)
                elif record.domain == "cite" or any(each.key for each in use.cites):
                    texts[place.position] = self._wording(use, linker)
        texts.update(footnotes.write(self.formatters, linker))
        backrefs: dict[str, list[str]] = {}
        for position, text in sorted(texts.items()):
            id = self._ids.free(docname, f"citation-{position + 1}")
            result.filled[position] = CitationResult(docname, id, text, self._clings(Place(docname, position), text))
            for address in dict.fromkeys(span.value for span in spans(text) if span.kind == "ref"):
                backrefs.setdefault(address, []).append(id)
        listings = self._listings_on(docname)
        for listing in listings:
            if listing.shown:
                result.filled[listing.place.position] = self._lists[listing.place]
                self._lists[listing.place].items = list(_items(listing, linker, backrefs))
        check_page(listings, cited, self._log)
        result.own_numbers = footnotes.own_numbers
        return result

    def _clings(self, place: Place, text: Text) -> bool:
        """Whether the style has made a raised mark of a citation that the author may have typed as a word."""
        record, cites, _ = self._uses[place]
        raised = bool(text) and isinstance(text[0], Span) and text[0].kind in ("host", "superscript")
        return raised and record.domain == "cite" and is_styled(record, cites, self._settings.form)

    def _wording(self, use: _Use, linker: Linker) -> Text:
        role, form = use.record.role, self._settings.form
        if not is_styled(use.record, use.cites, form):
            return linker.composed(role, in_list_order(use.cites), form)
        texts = [rebracketed(self._styled[id(piece)], role, form) for piece in use.pieces]
        text = linker.styled(assembled(role, texts, use.cites), {cited.key: cited.home for cited in use.cites})
        return capitalized(text, use.cites[0]) if role.startswith("c") else text


def _mark(record: ListRecord, reference: Reference, number: int) -> Text:
    if record.kind == "citation":
        # An author-year style has a mark too, for outputs that need one; only a number serves without a label.
        mark = reference.mark if reference.label or plain(reference.mark).isdigit() else ()
        mark = mark or concat(plain(reference.label).strip("[]().: "))
        return mark and concat(record.labelprefix, mark)
    return (str(number),) if record.kind == "enumerated" and record.enumtype == "arabic" else ()


def _items(listing: Listing, linker: Linker, backrefs: Mapping[str, list[str]]) -> Iterator[Item]:
    for key, reference in listing.references.items():
        id, language = listing.ids[key], reference.language
        text = linker.mentions(reference.text, listing.formatter, listing.place, listing)
        own_backrefs = backrefs.get(f"{listing.place.docname}#{id}", [])
        label = listing.marks.get(key, ()) if reference.label else ()
        yield Item(id, label, text, language.tag, language.rtl, own_backrefs, reference)


@contextmanager
def _blamed_on(location: Location) -> Iterator[None]:
    """Give an error that names no place that of the directive."""
    try:
        yield
    except MlbibError as error:
        code, message, own, key, _ = error.diagnostic
        raise MlbibError(code, message, own if own.file else location, key) from None


def _reading_order(env: BuildEnvironment) -> list[str]:
    """The pages as the tables of contents order them, then the others by name."""
    seen: dict[str, None] = {}
    waiting = [*sorted(env.found_docs, reverse=True), env.config.root_doc]
    while waiting:
        if (docname := waiting.pop()) not in seen:
            seen[docname] = None
            waiting += reversed(env.toctree_includes.get(docname, ()))
    return list(seen)
