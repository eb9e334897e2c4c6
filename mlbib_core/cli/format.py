"""`mlbib format`: prints a bibliography."""

from __future__ import annotations

import argparse
import os

from mlbib_core.base.terminal import print_diagnostics, progress
from mlbib_core.cli.common import add_options, emit, options_from
from mlbib_core.formats import read_library
from mlbib_core.model.entry import split_keys
from mlbib_core.processor import Processor
from mlbib_core.writers import FORMATS, write

_BY_EXTENSION = {
    ".html": "html",
    ".htm": "html",
    ".tex": "latex",
    ".bbl": "latex",
    ".fo": "fo",
    ".dbk": "docbook",
    ".texi": "texinfo",
    ".texinfo": "texinfo",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a .bib file or another source")
    parser.add_argument("--cite", action="append", metavar="KEY", help="list this work; may be repeated (default: all)")
    parser.add_argument("--to", choices=FORMATS, help="the output's format (default: by OUT's extension, else text)")
    parser.add_argument("-o", "--output", metavar="OUT", help="write to this file, not to standard output")
    parser.add_argument("--csl", dest="csl", metavar="FILE", help="a CSL style, as pandoc names it")
    add_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.csl and not arguments.style:
        arguments.style = f"csl:{arguments.csl}"
    options = options_from(arguments)
    to = arguments.to or _BY_EXTENSION.get(os.path.splitext(arguments.output or "")[1].lower(), "text")
    library = read_library(arguments.files, encoding=options.encoding)
    keys = [key for typed in arguments.cite or ["*"] for key in ([typed] if library.get(typed) else split_keys(typed))]
    processor = Processor(library, options)
    with progress(processor.describe_progress):
        output = write(processor.run(nocite=keys).bibliographies[0], to, processor.output_context)
    print_diagnostics(processor.report, options.strict)
    emit(output, arguments.output, library.files)
    return 0
