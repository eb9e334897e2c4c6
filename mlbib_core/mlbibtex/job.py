"""One run: from a job's `.aux` files and preamble to its `.bbl`."""

from __future__ import annotations

import os
from argparse import Namespace

from mlbib_core.base.diagnostics import Diagnostic, Location, MlbibError, Report
from mlbib_core.base.files import decode, read_bytes, replace_file
from mlbib_core.base.options import Options
from mlbib_core.base.terminal import counted, progress
from mlbib_core.formats import read_library
from mlbib_core.latex.methods import MethodChooser
from mlbib_core.mlbibtex.auxiliary import AuxData, read_aux
from mlbib_core.mlbibtex.bbl import BstBbl, VerbatimBst, beyond_cite, own_bbl, verbatim_style
from mlbib_core.mlbibtex.document import JobSource, read_job_source
from mlbib_core.mlbibtex.search import find_source
from mlbib_core.mlbibtex.settings import RunSettings, settings_for, with_package_options
from mlbib_core.model.citation import Citation, CitationItem
from mlbib_core.model.entry import Library
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.processor import ListRequest, Processor
from mlbib_core.styles import BUILTIN, load_style
from mlbib_core.styles.protocol import Style


class BibtexRun:
    """One run of the program. `progress` and `notes` gather lines for the log, in BibTeX's words."""

    def __init__(self, aux: str, arguments: Namespace) -> None:
        self.name = os.path.splitext(aux)[0]
        self.report = Report()
        self._bst: VerbatimBst | None = None  # the style, if its TeX stays as it is
        self.progress: list[str] = []
        self.notes: list[str] = []
        self._aux = aux
        self._arguments = arguments
        self._folders = list(dict.fromkeys(["", os.path.dirname(aux)]))

    def failed(self) -> bool:
        return any(diagnostic.severity == "error" for diagnostic in self.report)

    def run(self) -> None:
        """Write the `.bbl`. An error that is raised leaves the old `.bbl` as it was."""
        document = self._document()
        self._folders = list(dict.fromkeys([*self._folders, os.path.dirname(document.path)]))
        request = self._request(document)
        if request.package:
            self._arguments = with_package_options(self._arguments, request.package)
        if not self._is_complete(request):
            return
        settings = settings_for(document, request, self._arguments, self._folders, self.report)
        options, style = settings.options, settings.options.style
        self.progress.append(f"The built-in style: {style}" if style in BUILTIN else f"The style file: {style}")
        library = self._library(request, document, options)
        self._bst = verbatim_style(options) if self._keeps_tex(options) and not request.package else None
        processor = Processor(library, options, lambda each: self._style(each, style, document))
        try:
            with progress(processor.describe_progress):
                text = self._bbl(processor, settings, document, request)
        finally:
            self.report.extend(each for each in processor.report if not _asks_in_vain(each, processor))
        if options.strict and (warnings := sum(each.severity == "warning" for each in self.report)):
            raise MlbibError("strict", f"{counted(warnings, 'warning')}, and the option strict is set")
        # A list that lacks a chapter's citations is better than none, but must not replace a whole one.
        if not (request.missing_files and os.path.exists(self.name + ".bbl")):
            codec = "utf-8" if document.codec == "ascii" else document.codec
            replace_file(self.name + ".bbl", text.encode(codec, "replace"), library.files)

    def _style(self, options: Options, named: str, document: JobSource) -> Style:
        if self._bst and options.style == named:
            return self._bst
        style = load_style(options)
        if options.style.endswith(".nbst") and options.raw_tex:
            from mlbib_core.styles.nbst.style import NbstStyle

            assert isinstance(style, NbstStyle)
            style.own_words = frozenset(name for name in document.preamble.definitions if name.startswith("\\bbl"))
        return style

    def _document(self) -> JobSource:
        return read_job_source(self.name, self.report)

    def _keeps_tex(self, options: Options) -> bool:
        """Whether the document can take what a `.bst` style writes as it is."""
        return True

    def _request(self, document: JobSource) -> AuxData:
        request = read_aux(self._aux, document.codec, self.report)
        if document.job != self.name:  # a chapter's file has the languages that the chapter selects
            request.first_language = read_aux(document.job + ".aux", document.codec, Report()).first_language
        for path, depth in request.files:
            self.progress.append(f"{f'A level-{depth}' if depth else 'The top-level'} auxiliary file: {path}")
        self.notes += (f"I couldn't open auxiliary file {name}" for name in request.missing_files)
        return request

    def _is_complete(self, request: AuxData) -> bool:
        """Whether there is enough to write a list, which may be empty."""
        if request.uses_biblatex:
            message = "the document uses biblatex, which needs biber; mlbibtex serves \\bibliography"
            raise MlbibError("aux-incomplete", message, Location(self._aux))
        has_style = bool(request.style or self._arguments.style)
        for present, written, typed in (
            (request.citations, "\\citation commands", "\\cite or \\nocite"),
            (request.sources, "\\bibdata command", "\\bibliography"),
            (has_style, "\\bibstyle command", "\\bibliographystyle"),
        ):
            if not present:
                self.notes.append(f"I found no {written}---while reading file {self._aux}")
                message = f"the document has no {typed}"
                self.report.add(Diagnostic("aux-incomplete", message, Location(self._aux), severity="error"))
        return bool(request.sources) and has_style

    def _library(self, request: AuxData, document: JobSource, options: Options) -> Library:
        paths = [find_source(name, self._folders, where) for name, where in request.sources.items()]
        self.progress += (f"Database file #{number}: {path}" for number, path in enumerate(paths, 1))
        library = read_library(paths, encoding=options.encoding or _inherited_encoding(paths, document.codec))
        # BibTeX knows no comments, and so reads entries that stand after `%` or in `@comment`.
        for key, where in library.commented_out.items() if "*" in request.citations else ():
            if not library.get(key):
                message = "this entry is commented out, so it is not listed; BibTeX would list it"
                self.report.warn("commented-out", message, where, key)
        return library

    def _bbl(self, processor: Processor, settings: RunSettings, document: JobSource, request: AuxData) -> str:
        library, output_context = processor.library, processor.output_context
        loaded = document.languages(output_context.languages, request.first_language)
        described = document.described(output_context.languages, loaded, processor.options.lang)
        if request.package:
            from mlbib_core.mlbibtex.package.answer import package_bbl

            return package_bbl(request.package, request.citations, processor, described)
        cited_as: dict[str, str] = {}
        citations = []
        everything = False
        for key, where in request.citations.items():
            if key == "*":
                everything = True
                continue
            entry = library.get(key)
            if entry and cited_as.setdefault(entry.key, key) != key:
                message = f"the entry is cited as '{cited_as[entry.key]}' too, and LaTeX can know it by one key only"
                self.report.warn("cited-twice", message, where, key)
            # As in BibTeX, what is first cited after \nocite{*} keeps the order of the sources.
            if not (entry and everything):
                citations.append(Citation([CitationItem(key)], location=where))
        if self._bst:
            self._bst.babel_name = MethodChooser(output_context.languages, loaded, described.main).name_of
        listed = ListRequest(keys=list(cited_as))  # LaTeX needs an item for each, even if it is marked `skipbib`
        result = processor.run(citations, ["*"] if everything else [], [listed])
        bibliography = result.bibliographies[0]
        if self._bst is None:
            if processor.configuration.style.words_citations and (reason := beyond_cite(result, described)):
                message = f"the style '{processor.options.style}' {reason}, which \\cite cannot follow; "
                message += "load \\usepackage{mlbib}, whose file 'mlbibtex --sty' writes"
                self.report.warn("tex-citations", message, request.style_location)
            return own_bbl(bibliography, described, output_context, cited_as)

        def built_in(work: Work) -> Reference | None:
            if not settings.built_in:
                return None
            self.report.extend(settings.ignored or ())
            return processor.references_alone([work.key], ListRequest(options=settings.built_in)).get(work.key)

        return BstBbl(self._bst, bibliography, described, output_context, cited_as).text(settings.babelbib, built_in)


def _asks_in_vain(diagnostic: Diagnostic, processor: Processor) -> bool:
    """Whether one of babelbib's styles misses a language that the entry has, such as one that is not loaded."""
    if diagnostic.code != "style-warning" or not diagnostic.message.startswith("empty language"):
        return False
    work = processor.configuration.catalog.get(diagnostic.key)
    return bool(work and work.states_language)


def _inherited_encoding(paths: list[str], codec: str) -> str:
    """The sources' encoding: an 8-bit document's own, unless they show another, since BibTeX copies bytes."""
    if codec in ("utf-8", "ascii"):
        return ""
    for path in paths:
        data, report = read_bytes(path), Report()
        decode(data, path, report)
        if not data.isascii() and not list(report):
            return ""
    return codec
