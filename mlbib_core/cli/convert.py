"""`mlbib convert`: writes a library in another format."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from mlbib_core.base.terminal import print_diagnostics, progress
from mlbib_core.cli.common import add_options, emit, options_from
from mlbib_core.formats import read_library
from mlbib_core.model.output import OutputContext
from mlbib_core.model.work import Work
from mlbib_core.processor import Configuration, Processor

_OPTIONS = (
    "lang", "reference-language", "default-language", "guess-language", "translations", "title-case", "terms",
    "language-files", "encoding", "raw-tex", "strict",
)  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a .bib file or another source")
    parser.add_argument("--to", choices=("xml", "bibtex", "csl-json"), required=True, help="the output's format")
    parser.add_argument("--xpath", metavar="EXPR", help="convert only the entries that this selects in the XML tree")
    parser.add_argument("-o", "--output", metavar="OUT", help="write to this file, not to standard output")
    add_options(parser, _OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    options = options_from(arguments)
    library = read_library(arguments.files, encoding=options.encoding)
    processor = Processor(library, options)
    processor.report.extend(library.outside_entries)
    with progress(processor.describe_progress):
        works = all_works(processor.configuration)
        if arguments.xpath is not None:
            from mlbib_core.formats.xml.writer import select

            works = select(works, arguments.xpath, processor.output_context)
        output = export(works, arguments.to, processor.output_context)
    print_diagnostics(processor.report, options.strict)
    emit(output, arguments.output, library.files)
    return 0


def all_works(configuration: Configuration) -> list[Work]:
    """The library's works whole, without what a list would add or leave out."""
    works = (configuration.work(entry.key) for entry in configuration.catalog.library)
    return [work.seen_in(configuration.reference_language or work.language) for work in works]


def export(works: Sequence[Work], to: str, context: OutputContext) -> str:
    """The works as a library in another format. A writer is handed the wording that it needs from the styles."""
    if to == "xml":
        from mlbib_core.formats.xml import writer as xml

        return xml.export(works, context)
    if to == "bibtex":
        from mlbib_core.formats.bibtex import writer as bibtex
        from mlbib_core.styles.reduction.reducer import reduce_for_export

        return bibtex.export(works, context, reduce_for_export)
    from mlbib_core.formats.csl import writer as csl
    from mlbib_core.styles.csl.variables import csl_item

    return csl.export(works, context, csl_item)
