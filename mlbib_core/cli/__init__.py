"""The subcommands of `mlbib`. Each is a module with `add_arguments(parser)` and `run(arguments)`."""

from __future__ import annotations

import argparse
from collections.abc import Mapping, Sequence
from importlib import import_module
from types import MappingProxyType

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.base.files import protecting_inputs
from mlbib_core.base.version import VERSION
from mlbib_core.cli.common import ArgumentParser, guarded

COMMANDS = {
    "format": "print a bibliography",
    "convert": "write a library, or its cited works, as biblatex, plain BibTeX, CSL JSON or XML",
    "merge": "write one library from several, with one entry for each work",
    "check": "list a library's faults, missing fields, duplicates and entries with no language",
    "tag": "write the languages that mlbib can guess into a library",
    "romanise": "write drafts of the missing romanised forms into a library",
    "sort": "sort the lines of standard input in a language's order",
    "languages": "list the languages, or show what an identifier reaches",
    "bundle": "turn a Markdown document into the LaTeX files that a journal or arXiv takes",
    "lua": "print the path of the Lua front end for pandoc, or install it",
    "quarto": "install the extension for Quarto in a project",
}

_DESCRIPTION = """\
Multilingual bibliographies. As a pandoc filter, mlbib stands where --citeproc stood:

  pandoc --filter mlbib --bibliography refs.bib article.md -o article.html"""


def main(words: Sequence[str], elsewhere: Mapping[str, str] = MappingProxyType({})) -> int:
    """Run a subcommand. `elsewhere` names the modules of those that belong to the pandoc filter."""
    return guarded(lambda: _run(words, elsewhere))


def _run(words: Sequence[str], elsewhere: Mapping[str, str]) -> int:
    parser = ArgumentParser(
        prog="mlbib",
        description=_DESCRIPTION,
        epilog="'mlbib COMMAND --help' lists a command's options.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"mlbib {VERSION}")
    if not words:
        words = ["--help"]
    elif words[0] not in COMMANDS and not words[0].startswith("-"):
        hint = did_you_mean(words[0], COMMANDS) or "; see mlbib --help"
        raise MlbibError("usage", f"there is no command '{words[0]}'{hint}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary[0].upper() + summary[1:] + ".")
        if name == words[0]:
            module = import_module(elsewhere.get(name, f"{__name__}.{name}"))
            module.add_arguments(command)
            # A command with this default hands what follows `--` to another program.
            end = words.index("--") if "--" in words and command.get_default("passed_on") is not None else len(words)
            arguments = command.parse_intermixed_args(words[1:end])
            arguments.passed_on = words[end + 1 :]
            with protecting_inputs():
                return int(module.run(arguments))
    parser.parse_args(words)  # --help and --version exit here, and anything else is an error
    return 2
