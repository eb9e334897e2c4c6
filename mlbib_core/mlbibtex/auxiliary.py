"""Reads what LaTeX asks of BibTeX from a job's `.aux` files."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Diagnostic, Location, Report
from mlbib_core.base.files import read_bytes
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.mlbibtex.package.records import PackageRequest
from mlbib_core.mlbibtex.scanner import decoded

_COMMAND = lazy_pattern(
    r"^[ \t]*\\(citation|bibdata|bibstyle|@input|babel@aux|abx@aux@\w+) *\{([^}\n]*)(\}?)|^%mlbib (\w+)(.*)", re.M
)


@dataclass
class AuxData:
    """What the `.aux` files ask for. Names are in their first order, each with the place that first gives it."""

    files: list[tuple[str, int]] = field(default_factory=list)  # each `.aux` file, and how deep it is nested
    missing_files: list[str] = field(default_factory=list)
    citations: dict[str, Location] = field(default_factory=dict)
    sources: dict[str, Location] = field(default_factory=dict)
    style: str = ""
    style_location: Location = field(default_factory=Location)
    first_language: str = ""  # the one that babel selected when the document began
    uses_biblatex: bool = False
    package: PackageRequest | None = None  # if the document loads mlbib.sty


def read_aux(path: str, codec: str, report: Report) -> AuxData:
    """An `.aux` file with those nested in it. `codec` is the input encoding, in which LaTeX writes keys."""
    reader = _AuxReader(os.path.dirname(path), codec, report)
    reader.read(path, 0)
    return reader.request


class _AuxReader:
    def __init__(self, folder: str, codec: str, report: Report) -> None:
        self.request = AuxData()
        self._folder = folder
        self._codec = codec
        self._report = report
        self._seen: set[str] = set()

    def read(self, path: str, depth: int) -> None:
        self._seen.add(os.path.realpath(path))
        self.request.files.append((path, depth))
        text = decoded(read_bytes(path), self._codec)
        line, counted = 1, 0
        for found in _COMMAND.finditer(text):
            line += text.count("\n", counted, found.start())
            counted = found.start()
            where = Location(path, line)
            if found[4]:
                self.request.package = self.request.package or PackageRequest()
                if not self.request.package.add(found[4], found[5], where):
                    self._fault("aux-syntax", "a line of mlbib.sty is broken; run LaTeX again", where)
            elif found[3]:
                self._command(found[1], found[2].strip(), where, depth)
            else:
                self._fault("aux-syntax", f"\\{found[1]} lacks its closing brace; run LaTeX again", where)

    def _command(self, name: str, argument: str, where: Location, depth: int) -> None:
        request = self.request
        items = filter(None, map(str.strip, argument.split(",")))
        if name == "citation":
            for key in items:
                request.citations.setdefault(key, where)
        elif name == "bibdata" and not request.sources:
            request.sources = dict.fromkeys(items, where)
        elif name == "bibstyle" and not request.style:
            request.style, request.style_location = argument, where
        elif name in ("bibdata", "bibstyle"):
            typed = "bibliography" if name == "bibdata" else "bibliographystyle"
            self._fault("aux-syntax", f"the document has a second \\{typed}, which is ignored", where)
        elif name == "@input":
            self._follow(argument.strip('"'), where, depth + 1)
        elif name == "babel@aux":
            request.first_language = request.first_language or argument
        else:
            request.uses_biblatex = True

    def _follow(self, name: str, where: Location, depth: int) -> None:
        path = next(filter(os.path.isfile, (os.path.join(self._folder, name), name)), None)
        if path is None:
            self.request.missing_files.append(name)
            self._fault("missing-aux", f"cannot find '{name}', so its citations are missing; run LaTeX again", where)
        elif depth > limits.NESTING:
            self._fault("limit", f"'{name}' {limits.TOO_DEEP}", where)
        elif os.path.realpath(path) not in self._seen:
            self.read(path, depth)

    def _fault(self, code: str, message: str, where: Location) -> None:
        self._report.add(Diagnostic(code, message, where, severity="error"))
