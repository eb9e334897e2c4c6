"""The filter's job on a document in pandoc's JSON: citations are resolved and lists inserted, as citeproc would."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from mlbib_core.base.diagnostics import Diagnostic, MlbibError
from mlbib_core.base.terminal import fail_if_strict, print_diagnostics, progress, warnings_among
from mlbib_core.processor import ListRequest, Manuscript, Page, Processor

from . import formats, invocation
from .bundle import FOLDER_VARIABLE, is_done
from .citations import citation_for, fill_citations
from .elements import TEX_FORMATS, Element
from .inlines import InlineConverter
from .list_divs import fill_list, keep_labels_in_column, usual_place
from .list_requests import in_own_language, requests_for
from .lua_link import LuaLink, PandocNeeded
from .metadata import Metadata
from .sources import processor_for
from .survey import Survey

if TYPE_CHECKING:
    from .bundle.bundler import Bundler
    from .quarto.book import Book

_NEEDS_EXTENSION = (
    "in an HTML book, each chapter is numbered alone and the page of references is citeproc's; "
    "run 'mlbib quarto', and set 'filters: [mlbib]' in place of mlbib.lua"
)
_TYPESET_FORMATS = (*TEX_FORMATS, "typst", "odt", "opendocument", "docx", "texinfo")


def run_filter(document: Element, output_format: str) -> None:
    """Change the document in place; it may then hold the `Words` of `compact_json`.

    Warnings are printed, or handed to the Lua front end.
    """
    if lua := LuaLink.taken_from(document["meta"]):
        _run_for_lua(document, output_format, lua)
    elif not is_done():
        processor = _run(document, output_format, None)
        print_diagnostics(processor.report, processor.options.strict)


def _run_for_lua(document: Element, output_format: str, lua: LuaLink) -> None:
    warnings = []
    try:
        book = _book(document, output_format, lua)
        processor = _run(document, output_format, lua, book)
        warnings = warnings_among(filter(book.concerns, processor.report) if book else processor.report)
        if not book and _is_html_book(document, output_format, lua):
            warnings.append(Diagnostic("quarto-book", _NEEDS_EXTENSION))
        fail_if_strict(warnings, processor.options.strict)
        lua.answer(document["meta"], warnings)
    except PandocNeeded as needed:
        lua.answer(document["meta"], needed=needed)
    except MlbibError as error:
        lua.answer(document["meta"], warnings, error.diagnostic)


def _is_html_book(document: Element, output_format: str, lua: LuaLink) -> bool:
    """Whether the document is a chapter of a book that Quarto renders chapter by chapter."""
    book = document["meta"].get("book") if lua.quarto.get("project") and output_format.startswith("html") else None
    return bool(book and book["t"] == "MetaMap" and "render" in book["c"])


def _book(document: Element, output_format: str, lua: LuaLink) -> Book | None:
    if not (lua.quarto.get("extension") and _is_html_book(document, output_format, lua)):
        return None
    from .quarto.book import Book

    return Book(document, lua)


def _run(document: Element, output_format: str, lua: LuaLink | None, book: Book | None = None) -> Processor:
    metadata = book.metadata(document["meta"]) if book else Metadata(document["meta"])
    pandoc_words = invocation.command_line() or []
    variables = invocation.variables(pandoc_words) if output_format in _TYPESET_FORMATS else None
    if lua:  # which, in pandoc 2.17, is not told the engine
        variables = (variables or {}) | lua.variables
    scripts: frozenset[str] = frozenset()
    if output_format in ("latex", "beamer"):
        from .typesetting.document import printable_scripts

        scripts = printable_scripts(document["meta"], variables or {})
    processor = processor_for(metadata, lua, scripts)
    with progress(processor.describe_progress):
        survey = Survey(document, chapter=book.title if book else None)
        bundler = _bundler(processor)
        inserted = _insert(document, survey, metadata, processor, output_format, book, bundler)
        if bundler:
            bundler.typeset(document, inserted, variables)
        elif inserted and output_format in _TYPESET_FORMATS:
            from .typesetting.fitting import adapt

            adapt(document, output_format, inserted, processor.output_context, variables)
            invocation.warn_of_natbib(pandoc_words, document["meta"], processor.report)
        citeproc_is_on = invocation.asks_for_citeproc(pandoc_words)
        if citeproc_is_on:
            formats.leave_nothing_to_citeproc(document["meta"])
        if citeproc_is_on or formats.has_own_citations(output_format):
            formats.hide_citations([found.element for found in survey.citations], output_format)
    return processor


def _bundler(processor: Processor) -> Bundler | None:
    """What `mlbib bundle` needs done, if that has started pandoc."""
    if not (folder := os.environ.get(FOLDER_VARIABLE)):
        return None
    from .bundle.bundler import Bundler

    return Bundler(folder, processor)


def _insert(
    document: Element,
    survey: Survey,
    metadata: Metadata,
    processor: Processor,
    output_format: str,
    book: Book | None,
    bundler: Bundler | None,
) -> list[Element]:
    """Fill the citations and lists, and return their elements."""
    lists_are_shown = not metadata.flag("suppress-bibliography", False)
    converter = InlineConverter(
        output_format,
        external_links=metadata.flag("link-bibliography", True),
        citation_links=lists_are_shown and metadata.flag("link-citations", False),
        nests_italics=processor.options.compatibility.nests_italics,
    )
    citations = [citation_for(found, converter, processor) for found in survey.citations]
    # What no div of class `mlbib` takes goes to the usual place, so that no citation lacks its reference.
    rest = ListRequest(in_own_language(processor.options, survey.refs), rest=True, is_placed=bool(survey.refs))
    page = Page([*citations, *requests_for(survey.lists, processor.options), rest])
    nocite = metadata.nocite()
    result = book.resolve(processor, page, nocite) if book else processor.resolve(Manuscript([page], nocite))
    if bundler:
        result = bundler.reworded(rest, result, lists_are_shown=lists_are_shown)

    fill_citations(survey.citations, result.citations, converter, metadata, processor)
    inserted = [found.element for found in survey.citations]
    places = [*survey.lists, None]
    if output_format in ("latex", "typst") and metadata.value("citation-location") == "margin":
        from .quarto.margins import fill_margins

        if margins := fill_margins(document["blocks"], result, converter, processor):
            inserted += margins
            places.pop()  # as under citeproc, the margin takes the place of the usual list
    for own_place, bibliography in zip(places, result.bibliographies, strict=False):
        if bibliography.references and lists_are_shown:
            place = own_place or usual_place(document, survey)
            fill_list(place.element, bibliography, converter)
            formats.fit_list(place, output_format)
            if "html" in output_format or "epub" in output_format:
                keep_labels_in_column(place.element, bibliography)
            inserted.append(place.element)
    if book:
        book.fit_page(document, inserted, converter)
    return inserted
