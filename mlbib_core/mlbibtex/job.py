"""One run: from a job's `.aux` files and preamble to its `.bbl`."""

from __future__ import annotations

import os
from argparse import Namespace
from dataclasses import replace

from mlbib_core.base.diagnostics import Diagnostic, Location, MlbibError, Report
from mlbib_core.base.files import decode, read_bytes, replace_file
from mlbib_core.base.options import Options
from mlbib_core.base.terminal import counted, progress
from mlbib_core.cli.common import options_from
from mlbib_core.formats import read_library
from mlbib_core.mlbibtex.auxiliary import AuxData, read_aux
from mlbib_core.mlbibtex.babelbib import babelbib_options
from mlbib_core.mlbibtex.bbl import BblProcessor
from mlbib_core.mlbibtex.document import JobSource, read_job_source
from mlbib_core.mlbibtex.search import find_source, find_style
from mlbib_core.model.citation import Citation, CitationItem
from mlbib_core.model.entry import Library
from mlbib_core.processor.configuration import load_languages
from mlbib_core.styles import BUILTIN


class BibtexRun:
    """One run of the program. `progress` and `notes` gather lines for the log, in BibTeX's words."""

    def __init__(self, aux: str, arguments: Namespace) -> None:
        self.name = aux.removesuffix(".aux")
        self.report = Report()
        self.progress: list[str] = []
        self.notes: list[str] = []
        self._aux = aux
        self._arguments = arguments
        self._folders = list(dict.fromkeys(["", os.path.dirname(aux)]))

    def failed(self) -> bool:
        return any(diagnostic.severity == "error" for diagnostic in self.report)

    def run(self) -> None:
        """Write the `.bbl`. An error that is raised leaves the old `.bbl` as it was."""
        document = read_job_source(self.name, self.report)
        self._folders = list(dict.fromkeys([*self._folders, os.path.dirname(document.path)]))
        request = self._request(document)
        if not self._is_complete(request):
            return
        options = self._options(document, request)
        processor = BblProcessor(self._library(request, document, options), options)
        try:
            with progress(processor.describe_progress):
                text = self._bbl(processor, document, request)
        finally:
            self.report.extend(processor.report)
        if options.strict and (warnings := sum(each.severity == "warning" for each in self.report)):
            raise MlbibError("strict", f"{counted(warnings, 'warning')}, and the option strict is set")
        # A list that lacks a chapter's citations is better than none, but must not replace a whole one.
        if not (request.missing_files and os.path.exists(self.name + ".bbl")):
            replace_file(self.name + ".bbl", text.encode(document.codec, "replace"), processor.library.files)

    def _request(self, document: JobSource) -> AuxData:
        request = read_aux(self._aux, document.codec, self.report)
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

    def _options(self, document: JobSource, request: AuxData) -> Options:
        """What the document says, under what the command line says."""
        options = Options(raw_tex=True, search_path=self._folders)
        languages = load_languages(options_from(self._arguments, options), self.report)
        loaded = document.languages(languages, request.first_language)
        where = Location() if self._arguments.style else request.style_location
        style = find_style(self._arguments.style or request.style, self._folders, where)
        self.progress.append(f"The built-in style: {style}" if style in BUILTIN else f"The style file: {style}")
        # Under a .bst style, the package itself obeys the settings that mlbib cannot.
        report = Report() if style.endswith(".bst") else self.report
        options = babelbib_options(document.preamble, options, languages, report)
        options = options_from(self._arguments, replace(options, lang=loaded[0].language.tag if loaded else "en"))
        return replace(options, style=style)

    def _library(self, request: AuxData, document: JobSource, options: Options) -> Library:
        paths = [find_source(name, self._folders, where) for name, where in request.sources.items()]
        self.progress += (f"Database file #{number}: {path}" for number, path in enumerate(paths, 1))
        return read_library(paths, encoding=options.encoding or _inherited_encoding(paths, document.codec))

    def _bbl(self, processor: BblProcessor, document: JobSource, request: AuxData) -> str:
        library = processor.library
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
        bibliography = processor.run(citations, ["*"] if everything else []).bibliographies[0]
        languages = processor.output_context.languages
        loaded = document.languages(languages, request.first_language)
        return processor.bbl(bibliography, document.described(languages, loaded, processor.options.lang), cited_as)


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
