"""Finds the commands of a LaTeX source that TeX would obey: past comments and definitions, and into its input files."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, MlbibError, Report
from mlbib_core.base.files import read_bytes
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.mlbibtex.search import first_file
from mlbib_core.tex.braces import closing_index

_NOT_OBEYED = lazy_pattern(
    r"\\begin *\{(verbatim\*?|Verbatim|lstlisting|minted|comment|filecontents\*?)\}.*?(?:\\end\{\1\}|\Z)"
    r"|\\verb\*?([^A-Za-z\n])[^\n]*?(?:\2|$)|%[^\n]*|(\\[^A-Za-z])",
    re.S | re.M,
)
_TOKEN = lazy_pattern(r"\\([A-Za-z@]+|.)|[{}]", re.S)
_SPACE = lazy_pattern(r"\s*")
_STAR = lazy_pattern(r"\s*\*?")
_BARE_NAME = lazy_pattern(r"[^\s{}\\]+")
_PARAMETERS = lazy_pattern(r"[^{}]{0,200}")

_DEFINITIONS = frozenset({"newcommand", "renewcommand", "providecommand", "DeclareRobustCommand"})
# Each command's arguments: o is optional and m mandatory; n is a file name, which needs no braces, and p is \def's
# parameter text. The commands that only hide their arguments are here so that those are skipped.
_SIGNATURES = {
    **dict.fromkeys(_DEFINITIONS, "moom"),
    **dict.fromkeys(("def", "gdef", "edef", "xdef"), "mpm"),
    **dict.fromkeys(("newenvironment", "renewenvironment"), "moomm"),
    **dict.fromkeys(("NewDocumentCommand", "RenewDocumentCommand"), "mmm"),
    "let": "mm",
    "newif": "m",
    "input": "n",
}
# Commands that begin like TeX's conditionals, but take their branches as arguments and have no \fi.
_NO_CONDITIONALS = lazy_pattern(
    r"if(?:f|thenelse|language|toggle|bool(?:expr)?|(?:cs)?(?:def(?!ined)|undef)\w*|str\w+|blank|num\w+|dim\w+|babel\w*)"
)
_ENGINE_TESTS = {
    "ifpdftex": {"pdftex"}, "ifxetex": {"xetex"}, "ifluatex": {"luatex"}, "ifluahbtex": {"luatex"},
    "iftutex": {"xetex", "luatex"}, "iftrue": {"pdftex", "xetex", "luatex"}, "iffalse": set(),
}  # fmt: skip
_MOST_FILES = 1000


class SourceCommand(NamedTuple):
    """A command with its arguments; an optional one that is absent is empty."""

    name: str
    arguments: Sequence[str]
    location: Location
    certain: bool  # false inside a condition that only TeX can decide
    in_preamble: bool


def decoded(data: bytes, codec: str = "latin-1") -> str:
    """The text of a file that TeX reads or writes: UTF-8 if it is that, or else in the 8-bit codec."""
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode(codec, "replace")
    return re.sub("\r\n?", "\n", text).replace("\0", "")


class _ScannedFile:
    """A file's text without comments and verbatim passages, and a position in it."""

    def __init__(self, text: str, path: str) -> None:
        self.text = _NOT_OBEYED.sub(lambda found: found[3] or "\n" * found[0].count("\n"), text)
        self.position = 0
        self._path = path
        self._line = 1
        self._counted = 0

    def location(self) -> Location:
        self._line += self.text.count("\n", self._counted, self.position)
        self._counted = self.position
        return Location(self._path, self._line)

    def skip(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self.text, self.position)
        self.position = found.end() if found else self.position
        return found[0] if found else ""

    def argument(self, kind: str) -> str:
        self.skip(_SPACE)
        opening = self.text[self.position : self.position + 1]
        if kind == "p":
            return self.skip(_PARAMETERS)
        if opening == ("[" if kind == "o" else "{"):
            return self._group()
        if kind == "m":
            self.position += opening == "="  # \let\a=\b
            return self.skip(_TOKEN) if opening != "}" else ""
        return self.skip(_BARE_NAME) if kind == "n" else ""

    def _group(self) -> str:
        start, end = self.position, closing_index(self.text, self.position)
        self.position = len(self.text) if end is None else end + 1
        return self.text[start + 1 : end or 0].strip()


class SourceScanner:
    """Yields the commands in `signatures`, and definitions as `def`. `engine` is pdftex, xetex or luatex."""

    def __init__(self, signatures: Mapping[str, str], engine: str, folders: Sequence[str], report: Report) -> None:
        self._signatures = {**_SIGNATURES, "begin": "m", "end": "m", **signatures}
        self._engine = engine
        self._folders = folders
        self._report = report
        self._seen: set[str] = set()
        self._conditions: list[bool | None] = []  # None where either branch may be the one
        self._false = self._undecided = self._braces = 0
        self._in_preamble = True
        self._ended = False

    def scan_file(self, path: str, depth: int = 0) -> Iterator[SourceCommand]:
        if os.path.realpath(path) in self._seen:
            return
        self._seen.add(os.path.realpath(path))
        try:
            data = read_bytes(path)
        except MlbibError as error:
            self._report.add(error.diagnostic._replace(severity="warning"))
        else:
            yield from self.scan(decoded(data), path, depth)

    def scan(self, text: str, path: str, depth: int = 0) -> Iterator[SourceCommand]:
        source = _ScannedFile(text, path)
        while not self._ended and (token := _TOKEN.search(source.text, source.position)):
            source.position = token.end()
            name = token[1]
            if name is None:
                self._braces = max(0, self._braces + (1 if token[0] == "{" else -1))
            elif name == "endinput" and self._is_certain():
                return
            elif name in self._signatures:
                location = source.location()
                source.skip(_STAR)
                arguments = [source.argument(kind) for kind in self._signatures[name]]
                if not self._false:
                    command = SourceCommand(name, arguments, location, self._is_certain(), self._in_preamble)
                    yield from self._obey(command, depth)
            elif self._in_preamble:
                self._condition(name)

    def _is_certain(self) -> bool:
        return not (self._false or self._undecided or self._braces)

    def _condition(self, name: str) -> None:
        if name in ("else", "fi") and self._conditions:
            outcome = self._conditions.pop()
            self._count(outcome, -1)
            if name == "fi":
                return
            outcome = None if outcome is None else not outcome
        elif name.lower() in _ENGINE_TESTS:
            outcome = self._engine in _ENGINE_TESTS[name.lower()]
        elif name.startswith("if") and not _NO_CONDITIONALS.fullmatch(name):
            outcome = None
        else:
            return
        self._conditions.append(outcome)
        self._count(outcome, 1)

    def _count(self, outcome: bool | None, step: int) -> None:
        self._false += step * (outcome is False)
        self._undecided += step * (outcome is None)

    def _obey(self, command: SourceCommand, depth: int) -> Iterator[SourceCommand]:
        name, arguments = command.name, command.arguments
        if name in ("begin", "end"):
            if arguments[0] == "document":
                self._in_preamble = False
                self._ended = name == "end"
        elif name in _DEFINITIONS or name.endswith("def"):
            yield command._replace(name="def", arguments=[arguments[0], arguments[-1]])
        elif name == "input":
            yield from self._follow(command, [arguments[0] + ".tex", arguments[0]], depth)
        elif name not in _SIGNATURES:
            yield command
            if name == "documentclass" and arguments[1] == "subfiles":
                yield from self._follow(command, [arguments[0] + ".tex", arguments[0]], depth)
            # A class or package that lies with the document is a part of its preamble.
            extension = {"documentclass": ".cls", "LoadClass": ".cls", "usepackage": ".sty", "RequirePackage": ".sty"}
            for each in arguments[-1].split(",") if name in extension else ():
                yield from self._follow(command, [each.strip() + extension[name]], depth)
            if name in ("include", "InputIfFileExists"):
                yield from self._follow(command, [arguments[0] + ".tex", arguments[0]], depth)

    def _follow(self, command: SourceCommand, names: list[str], depth: int) -> Iterator[SourceCommand]:
        """The commands of an input file. One that is not here belongs to the installation, or is missing."""
        paths = (os.path.join(folder, name.replace('"', "")) for folder in self._folders for name in names)
        if (path := first_file(paths)) is None:
            return
        if depth >= limits.NESTING or len(self._seen) >= _MOST_FILES:
            self._report.warn("limit", f"'{path}' is not read: the inputs are too deep or too many", command.location)
        else:
            yield from self.scan_file(path, depth + 1)
