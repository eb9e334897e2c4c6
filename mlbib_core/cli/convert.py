"""`mlbib convert`: writes a library, or its cited works, in another format."""

from __future__ import annotations

import argparse

from mlbib_core.base.diagnostics import NOWHERE
from mlbib_core.base.terminal import print_diagnostics, progress
from mlbib_core.cli.common import add_documents, add_options, emit, options_from
from mlbib_core.formats import read_library
from mlbib_core.model.entry import split_keys
from mlbib_core.processor import Processor
from mlbib_core.upkeep.documents import CitedKey, cited_keys
from mlbib_core.upkeep.exporting import EXTENSIONS, Export, all_works
from mlbib_core.upkeep.selection import Selection

_OPTIONS = (
    "lang", "reference-language", "default-language", "guess-language", "translations", "title-case", "terms",
    "language-files", "encoding", "raw-tex", "strict", "omit", "forms", "romanise", "style",
)  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a .bib file or another source")
    parser.add_argument("--to", choices=EXTENSIONS, required=True, help="the output's format")
    parser.add_argument("--cite", action="append", metavar="KEY", help="convert only this work; may be repeated")
    add_documents(parser, "convert only the works that these documents cite")
    parser.add_argument("--xpath", metavar="EXPR", help="convert only the entries that this selects in the XML tree")
    parser.add_argument("-o", "--output", metavar="OUT", help="write to this file, not to standard output")
    add_options(parser, _OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    options = options_from(arguments)
    library = read_library(arguments.files, encoding=options.encoding)
    processor = Processor(library, options)
    report, aliases = processor.report, {}
    with progress(processor.describe_progress):
        if is_part := bool(arguments.cite or arguments.cited_in):
            keys = (
                key for typed in arguments.cite or () for key in ([typed] if library.get(typed) else split_keys(typed))
            )
            cited = [*(CitedKey(key, NOWHERE) for key in keys), *cited_keys(arguments.cited_in or (), report)]
            selection = Selection(cited, processor.configuration.catalog)
            works, aliases = selection.works, selection.spellings
            report.extend(selection.unknown)
            if not cited:
                report.warn("no-entries", "the documents cite nothing, so the export is empty")
        else:
            report.extend(library.outside_entries)
            works = all_works(processor.configuration)
        export = Export(works, processor, aliases, is_part=is_part)
        if arguments.xpath is not None:
            from mlbib_core.formats.xml.writer import select

            export.works = list(select(export.works, arguments.xpath, processor.output_context))
        output = export.checked_text(arguments.to, only_by_style=bool(arguments.style))
    print_diagnostics(report, options.strict)
    emit(output, arguments.output, library.files)
    return 0
