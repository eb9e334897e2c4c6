"""`mlbib sort`: sorts the lines of standard input."""

from __future__ import annotations

import argparse
import sys

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.files import decode
from mlbib_core.base.terminal import print_diagnostics
from mlbib_core.cli.common import add_options, emit, options_from
from mlbib_core.collation import find_order
from mlbib_core.processor.configuration import load_languages, named_language


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_options(parser, only=("lang", "order", "language-files", "encoding", "strict"))


def run(arguments: argparse.Namespace) -> int:
    options = options_from(arguments)
    report = Report()
    languages = load_languages(options, report)
    language = named_language(languages, options.lang or "en", "lang")
    order = find_order(options.order or language, languages, report)
    text = decode(sys.stdin.buffer.read(), "<stdin>", report, options.encoding)
    lines = sorted(text.removesuffix("\n").split("\n"), key=order.name_key) if text else []
    print_diagnostics(report, options.strict)
    emit("".join(f"{line}\n" for line in lines))
    return 0
