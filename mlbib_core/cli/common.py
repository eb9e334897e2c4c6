"""What the commands share: flags from the options table, and one way to print results and faults."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, NoReturn

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.base.files import replace_file
from mlbib_core.base.options import DECLARED, Options, updated
from mlbib_core.base.terminal import guarded, print_diagnostics, write_output

__all__ = [
    "ArgumentParser", "add_documents", "add_edited_file", "add_options", "emit", "guarded", "listed", "options_from",
    "print_diagnostics",
]  # fmt: skip


class ArgumentParser(argparse.ArgumentParser):
    """Reports a wrong flag or value in one line, with the nearest right one."""

    def __init__(self, **settings: object) -> None:
        # An abbreviation that works today could become ambiguous with a later flag.
        super().__init__(**{"allow_abbrev": False} | settings)  # type: ignore[arg-type]

    def print_help(self, file: Any = None) -> None:
        """A console's encoding may lack the ellipsis."""
        stream = file or sys.stdout
        text, encoding = self.format_help(), getattr(stream, "encoding", None) or "utf-8"
        if not "…".encode(encoding, "ignore"):
            text = text.replace("…", "...")
        self._print_message(text.encode(encoding, "replace").decode(encoding), stream)

    def error(self, message: str) -> NoReturn:
        hint = ""
        if unknown := re.match(r"unrecognized arguments:.*? (-[\w-]+)", message):
            message, hint = f"there is no option '{unknown[1]}'", did_you_mean(unknown[1], self._option_string_actions)
        elif choice := re.search(r"invalid choice: '(.*?)' \(choose from (.*)\)", message):
            hint = did_you_mean(choice[1], re.findall(r"[\w-]+", choice[2]))
        raise MlbibError("usage", message + (hint or f"; see {self.prog} --help"))


def add_options(parser: argparse.ArgumentParser, only: Collection[str] | None = None) -> None:
    """Add `--lang` and a flag for each option, or only for those named, such as `lang` and `order`."""
    group = parser.add_argument_group("bibliography options")
    if only is None or "lang" in only:
        group.add_argument("--lang", metavar="ID", help="the document's language (default: English)")
    for option in DECLARED:
        if only is not None and option.name not in only:
            continue
        if option.metavar:
            action = "append" if option.metavar.endswith("…") else "store"
            group.add_argument(f"--{option.name}", action=action, metavar=option.metavar, help=option.summary)
        else:
            group.add_argument(f"--{option.name}", action=argparse.BooleanOptionalAction, help=option.summary)


def add_edited_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a .bib, CSL JSON or CSL YAML file")
    target = parser.add_mutually_exclusive_group()
    target.add_argument("-o", "--output", metavar="OUT", help="write to this file, not to standard output")
    target.add_argument("--in-place", action="store_true", help="replace the file")


def add_documents(parser: argparse.ArgumentParser, purpose: str) -> None:
    summary = f"{purpose}: Markdown, Quarto, reST, MyST, .tex, .aux or .docx"
    parser.add_argument("--cited-in", nargs="+", action="extend", metavar="DOC", help=summary)


def listed(heading: str, keys: Sequence[str]) -> str:
    """A line of a summary, such as `Unsure (2): a, b`; nothing if there are no keys."""
    import textwrap

    line = f"{heading} ({len(keys):,}): {', '.join(keys)}"
    filled = textwrap.fill(line, 100, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
    return f"{filled}\n" if keys else ""


def options_from(arguments: argparse.Namespace, defaults: Options | None = None) -> Options:
    values = {}
    for option in DECLARED:
        if (value := getattr(arguments, option.attribute, None)) is not None:
            # A repeated flag is joined by the separator that its help shows, as in `NAME;…`.
            values[option.name] = option.metavar[-2].join(value) if isinstance(value, list) else value
    options = updated(defaults or Options(), values)
    return replace(options, lang=lang) if (lang := getattr(arguments, "lang", None)) else options


def emit(output: str, path: str | None = None, sources: Sequence[str] = ()) -> None:
    """Write to a file, or else to standard output; in UTF-8, whatever the locale."""
    content = output.encode("utf-8", "replace")
    if path and path != "-":
        replace_file(path, content, sources)
    else:
        write_output(content)
