"""What a LaTeX document loads and sets, as far as it bears on its bibliography."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from mlbib_core.base.diagnostics import Location
from mlbib_core.mlbibtex.scanner import SourceCommand

_FONT_COMMANDS = ("setmainfont", "setromanfont", "babelfont", "newfontfamily", "setCJKmainfont", "setmainjfont")
_BABELBIB_COMMANDS = {
    "selectbiblanguage": "m", "setbtxfallbacklanguage": "m", "setbibliographyfont": "mm", "declarebtxcommands": "mm",
}  # fmt: skip
SIGNATURES = {
    **dict.fromkeys(("documentclass", "LoadClass", "usepackage", "RequirePackage", "babelprovide"), "om"),
    **dict.fromkeys(("setmainlanguage", "setdefaultlanguage", "setotherlanguage", "setotherlanguages"), "om"),
    **dict.fromkeys(("PassOptionsToPackage", "DeclareUnicodeCharacter", "newunicodechar"), "mm"),
    **dict.fromkeys(("include", "InputIfFileExists", "inputencoding"), "m"),
    **dict.fromkeys((*_FONT_COMMANDS, "selectlanguage"), ""),
    **_BABELBIB_COMMANDS,
}


class DeclaredLanguage(NamedTuple):
    r"""A language that a command loads: `\babelprovide`, or one of polyglossia's."""

    marker: str
    name: str
    options: list[str]
    main: bool


@dataclass
class Preamble:
    """The class, packages and settings of a document."""

    class_name: str = ""
    class_options: list[str] = field(default_factory=list)
    packages: dict[str, list[str]] = field(default_factory=dict)  # with their options, in the order of loading
    locations: dict[str, Location] = field(default_factory=dict)  # of each package
    declared: list[DeclaredLanguage] = field(default_factory=list)
    characters: set[str] = field(default_factory=set)  # that it defines for itself
    definitions: dict[str, str] = field(default_factory=dict)
    babelbib: list[SourceCommand] = field(default_factory=list)
    sets_fonts: bool = False
    changes_language: bool = False

    def options_of(self, package: str) -> list[str]:
        """The class's options, which every package sees, then its own."""
        return [*self.class_options, *self.packages[package]] if package in self.packages else []


def read_preamble(commands: Iterable[SourceCommand], logged: Container[str] | None = None) -> Preamble:
    """What the commands set. `logged`, the packages that LaTeX did load, decides what the scanner could not."""
    preamble = Preamble()
    passed: dict[str, list[str]] = {}
    for command in commands:
        name, arguments = command.name, command.arguments
        if name in _BABELBIB_COMMANDS:
            preamble.babelbib.append(command)
        elif name == "selectlanguage":
            preamble.changes_language = True
        elif name == "def":
            preamble.definitions[arguments[0]] = arguments[1]
            preamble.sets_fonts |= arguments[0] == "\\mlbibfont"  # the pandoc filter has provided them
        elif not command.in_preamble:
            continue
        elif name == "PassOptionsToPackage":
            for package in _items(arguments[1]):
                passed.setdefault(package, []).extend(_items(arguments[0]))
        elif name in ("usepackage", "RequirePackage"):
            for package in _items(arguments[1]):
                if command.certain or logged is None or package in logged:
                    preamble.packages.setdefault(package, []).extend([*passed.pop(package, ()), *_items(arguments[0])])
                    preamble.locations.setdefault(package, command.location)
        else:
            _note(preamble, command)
    return preamble


def _note(preamble: Preamble, command: SourceCommand) -> None:
    name, arguments = command.name, command.arguments
    if name == "documentclass" and arguments[1] == "subfiles":
        return  # the scanner goes on in the main document
    if name == "documentclass":
        preamble.class_options, preamble.class_name = _items(arguments[0]), arguments[1]
    elif name in _FONT_COMMANDS:
        preamble.sets_fonts = True
    elif name == "babelprovide":
        options = _items(arguments[0])
        preamble.declared.append(DeclaredLanguage("babel", arguments[1], options, "main" in options))
    elif name.startswith("set"):
        options = _items(arguments[0])
        preamble.declared += (
            DeclaredLanguage("polyglossia", each, options, "other" not in name) for each in _items(arguments[1])
        )
    elif name == "inputencoding":
        preamble.packages.setdefault("inputenc", []).append(arguments[0])
    elif name == "newunicodechar":
        preamble.characters.add(arguments[0])
    elif name == "DeclareUnicodeCharacter" and re.fullmatch("(?:10|[0-9A-F])?[0-9A-F]{1,4}", arguments[0]):
        preamble.characters.add(chr(int(arguments[0], 16)))


def _items(text: str) -> list[str]:
    """A list's items, without the spaces and braces that LaTeX ignores."""
    return list(filter(None, re.sub(r"[\s{}]", "", text).split(",")))
