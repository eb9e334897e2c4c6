"""The `mlbib` program: a filter when pandoc runs it, and otherwise the subcommands."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.terminal import guarded, write_output

_DEEPEST_DOCUMENT = 10_000  # in Python's stack frames; pandoc nests lists and quotations without limit
_CORE_COMMANDS = ("format", "convert", "merge", "check", "tag", "romanise", "sort", "languages")
_OWN_COMMANDS = {"bundle": "bundle.command", "lua": "lua_command", "quarto": "quarto.command"}


def main() -> int:
    words = sys.argv[1:]
    # pandoc passes one word, the output format, and sets PANDOC_VERSION.
    if len(words) == 1 and "PANDOC_VERSION" in os.environ and not _is_command(words[0]):
        from .piped import PipedInput

        return guarded(lambda: _filter(PipedInput().take, words[0]))
    if len(words) <= 1 and not any(map(_is_command, words)) and sys.stdin and not sys.stdin.isatty():
        piped = sys.stdin.buffer.read()  # as in `pandoc -t json | mlbib html | pandoc -f json`
        if piped.strip():
            return guarded(lambda: _filter(lambda: piped, "".join(words)))

    from mlbib_core import cli

    return cli.main(words, {name: f"{__package__}.{module}" for name, module in _OWN_COMMANDS.items()})


def _is_command(word: str) -> bool:
    return word.startswith("-") or word in (*_CORE_COMMANDS, *_OWN_COMMANDS)


def _filter(read: Callable[[], bytes], output_format: str) -> int:
    from . import compact_json
    from .filter import run_filter

    sys.setrecursionlimit(_DEEPEST_DOCUMENT)
    try:
        document = compact_json.loads(read())
    except ValueError:
        document = None
    if not isinstance(document, dict) or not {"meta", "blocks"} <= document.keys():
        raise MlbibError("usage", "standard input is not a pandoc document in JSON; see mlbib --help")
    run_filter(document, output_format)
    for chunk in compact_json.chunks(document):
        write_output(chunk)
    sys.stderr.flush()
    os._exit(0)  # pandoc waits for the exit, and freeing a large document object by object takes a while
