"""`mlbib merge`: writes one library from several."""

from __future__ import annotations

import argparse
import sys

from mlbib_core.base.terminal import counted, print_diagnostics, progress
from mlbib_core.cli.common import add_options, emit, listed, options_from
from mlbib_core.formats import read_library
from mlbib_core.upkeep.merging import merge


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a source; in a conflict, an earlier one wins")
    parser.add_argument("-o", "--output", metavar="OUT", help="write to this file, not to standard output")
    add_options(parser, ("lang", "default-language", "language-files", "encoding", "strict"))


def run(arguments: argparse.Namespace) -> int:
    options = options_from(arguments)
    library = read_library(arguments.files, encoding=options.encoding)
    with progress(lambda: f"merging {len(library):,} entries"):
        merged = merge(library, options)
    print_diagnostics(merged.report, options.strict)
    emit(merged.text, arguments.output, library.files)
    sys.stderr.write(f"Merged {counted(merged.read, 'entry', 'entries')} into {merged.written:,}.\n")
    sys.stderr.write(listed("Joined", [f"{key} → {first}" for key, first in merged.joined]))
    return 0
