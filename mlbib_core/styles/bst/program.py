"""Finds a `.bst` file and reads it with pybtex's parser, keeping the line of each name."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from pybtex.bibtex.bst import BstParser, strip_comment
from pybtex.scanner import PrematureEOF, PybtexSyntaxError

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, MlbibError, Report
from mlbib_core.base.files import find_file, read_text
from mlbib_core.tex.kpathsea import find_tex_files, folders_in

UNCLOSED_STRING = "a string is not closed on its line"


class Identifier(NamedTuple):
    """A name in a program; a `quoted` one is pushed, not run."""

    name: str
    line: int
    quoted: bool = False


class BstCommand(NamedTuple):
    """A command such as FUNCTION. Each argument is a list of identifiers, strings, integers and lists."""

    name: str
    arguments: list[list[Any]]
    line: int


class BstProgram:
    """The commands and macros of a `.bst` file."""

    def __init__(self, path: str) -> None:
        self.path = path
        # Comments in old styles are in all sorts of encodings, and deserve no warning.
        lines = map(strip_comment, read_text(path, Report()).split("\n"))
        kept = list(takewhile(lambda line: line.strip() != "\\endinput", lines))  # docstrip writes one
        # BibTeX reports a string that is not closed on its line, and skips it.
        self.unclosed_strings = [number for number, line in enumerate(kept, 1) if line.count('"') % 2]
        for number in self.unclosed_strings:
            kept[number - 1] = kept[number - 1].rpartition('"')[0]
        self.source = "\n".join(kept)
        try:
            self.commands = list(_ProgramParser(self.source, path).commands())
        except MlbibError:
            if self.unclosed_strings:  # it took a brace with it
                raise MlbibError("bst-syntax", UNCLOSED_STRING, Location(path, self.unclosed_strings[0])) from None
            raise
        self.macros = {
            name[0].name: text[0]
            for command in self.commands
            if command.name == "macro"
            for name, text in (command.arguments,)
        }

    def declared(self, command: str) -> frozenset[str]:
        """The names in the first argument of each such command: the fields of `entry`, or the functions."""
        return frozenset(word.name for each in self.commands if each.name == command for word in each.arguments[0])


def find_bst(name: str, search_path: Sequence[str]) -> str:
    """The path of a style: in the search path, else where BibTeX would find it."""
    folders = [*(search_path or ("",)), *folders_in("BSTINPUTS")]
    try:
        return find_file(name, folders, "style")
    except MlbibError:
        if installed := find_tex_files([name], "bst"):
            return next(iter(installed.values()))
        raise


class _ProgramParser(BstParser):  # type: ignore[misc]
    def __init__(self, source: str, path: str) -> None:
        super().__init__(source)
        self._path = path
        self._opened: list[int] = []  # the line of each brace that is not closed yet

    def commands(self) -> Iterator[BstCommand]:
        try:
            for name, *arguments in self.parse():
                yield self._checked(BstCommand(name.lower(), arguments, self.lineno))
        except PrematureEOF:
            raise self._fault("this brace is never closed", self._opened[0] if self._opened else 0) from None
        except PybtexSyntaxError:
            wanted = "a name, number, string or brace" if self._opened else "a command, such as FUNCTION or ITERATE,"
            raise self._fault(f"{wanted} is expected here", self.lineno) from None

    def parse_group(self) -> Iterator[Any]:
        self._opened.append(self.lineno)
        if len(self._opened) > limits.NESTING:
            raise MlbibError("limit", f"the style {limits.TOO_DEEP}", Location(self._path, self.lineno))
        patterns = [self.NAME, self.STRING, self.INTEGER, self.LBRACE, self.RBRACE]
        while (token := self.required(patterns)).pattern is not self.RBRACE:
            if token.pattern is self.LBRACE:
                yield list(self.parse_group())
            elif token.pattern is self.NAME:
                yield Identifier(token.value.removeprefix("'").lower(), self.lineno, token.value.startswith("'"))
            elif token.pattern is self.STRING:
                yield token.value[1:-1]
            elif token.pattern is self.INTEGER and re.fullmatch(r"#-?\d{1,10}", token.value):
                yield int(token.value[1:])
            else:
                raise self._fault("a number is too long", self.lineno)
        self._opened.pop()

    def _checked(self, command: BstCommand) -> BstCommand:
        name, arguments, line = command
        wanted = self.COMMANDS[name.upper()]
        if len(arguments) != wanted:
            raise self._fault(f"{name.upper()} takes {wanted} argument{'s' * (wanted != 1)} in braces", line)
        names = arguments[:1] if name in ("function", "macro") else arguments
        if not all(isinstance(word, Identifier) for argument in names for word in argument):
            raise self._fault(f"{name.upper()} takes names here", line)
        if name in ("function", "macro", "execute", "iterate", "reverse") and len(arguments[0]) != 1:
            raise self._fault(f"{name.upper()} takes one name", line)
        if name == "macro" and [type(text) for text in arguments[1]] != [str]:
            raise self._fault("MACRO takes one string after the name", line)
        return command

    def _fault(self, message: str, line: int) -> MlbibError:
        return MlbibError("bst-syntax", message, Location(self._path, line))
