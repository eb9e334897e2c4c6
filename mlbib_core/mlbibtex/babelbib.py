"""The package babelbib. Its own styles run wherever it can serve; elsewhere its settings become options."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.files import read_bytes
from mlbib_core.base.option_values import FONT_ELEMENTS
from mlbib_core.base.options import Options
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.languages import Languages
from mlbib_core.latex.methods import LoadedLanguage
from mlbib_core.mlbibtex.preamble import Preamble
from mlbib_core.mlbibtex.scanner import SourceCommand, decoded
from mlbib_core.mlbibtex.search import find_tex_file

_FONTS = {
    "italic": ("emph", "textit", "textsl", "itshape", "slshape", "em"),
    "bold": ("textbf", "bfseries"),
    "smallcaps": ("textsc", "scshape"),
    "uppercase": ("MakeUppercase", "uppercase"),
    "monospace": ("texttt", "ttfamily", "url"),
    "normal": ("textnormal", "textrm", "textup", "relax", "mbox", "normalfont"),
}
_FONT_OF = {command: font for font, commands in _FONTS.items() for command in commands}
_OWN_OPTIONS = lazy_pattern(r"(?:fix|var)language|date\w+|(?:no)?(?:languagenames|annote|isbn|issn)")
_MACROS = ("\\btxISBN", "\\btxISSN", "\\btxauthorcolon")


class Babelbib(NamedTuple):
    """What the package can do in one document."""

    languages: Mapping[str, Sequence[str]]  # the babel names that it knows, each with the keywords that it lacks
    fallback: str  # the language of entries that state none
    is_fixed: bool  # all keywords are in one language


def find_babelbib(preamble: Preamble, loaded: Sequence[LoadedLanguage], folders: Sequence[str]) -> Babelbib | None:
    """The package, if the document loads it and it has keywords for the languages that every list needs."""
    if "babelbib" not in preamble.packages or not loaded or not (path := find_tex_file("babelbib.sty", folders)):
        return None
    files = dict(re.findall(r"^ *\\inputbdf\{(\w+)\}\{(\w+)\}", decoded(read_bytes(path)), re.M))
    names = {each.name for each in loaded if each.marker == "babel"}
    own = (
        find_tex_file(f"{each}.bdf", folders)
        for each in preamble.packages["babelbib"]
        if not _OWN_OPTIONS.fullmatch(each)
    )
    definitions = "".join([*preamble.definitions, *(decoded(read_bytes(each)) for each in own if each)])
    names &= {*files, *re.findall(r"\\bibs([A-Za-z]+)", definitions)}
    gaps = {name: _missing_keywords(os.path.join(os.path.dirname(path), f"{files.get(name)}.bdf")) for name in names}
    fallback = _last_argument(preamble, "setbtxfallbacklanguage") or loaded[0].name
    is_fixed = _is_set(preamble, "fixlanguage", "varlanguage")
    fixed = (_last_argument(preamble, "selectbiblanguage") or loaded[0].name) if is_fixed else fallback
    return Babelbib(gaps, fallback, is_fixed) if {fallback, fixed} <= names else None


def babelbib_options(preamble: Preamble, options: Options, languages: Languages, report: Report) -> Options:
    """The options that come nearest to the package's settings. Those that none can express are reported."""
    changes: dict[str, object] = {"fonts": (fonts := dict(options.fonts))}
    if _is_set(preamble, "fixlanguage", "varlanguage"):
        changes["reference_language"] = "document"
    for command in preamble.babelbib:
        if command.name == "setbibliographyfont":
            fonts |= _font(command, preamble, report)
        elif command.name == "declarebtxcommands":
            _ignore(command, "mlbib has its own terms, which the option --terms changes", report)
        elif not languages.find(name := command.arguments[0]):
            _ignore(command, f"'{name}' is not a known language{languages.suggestion(name)}", report)
        elif command.name == "selectbiblanguage":
            changes["reference_language"] = name
        elif options.style.startswith("bab"):
            changes["default_language"] = name
    if options.style.startswith("bab") and "babelbib" in preamble.packages:
        changes["annotations"] = _is_set(preamble, "annote", "noannote")
        changes["omit"] = [name for name in ("isbn", "issn") if _is_set(preamble, f"no{name}", name)]
        ignored = [name for name in _MACROS if name in preamble.definitions]
        if ignored := ignored + ["datenumeric"] * ("datenumeric" in preamble.options_of("babelbib")):
            message = f"{' and '.join(ignored)} cannot apply where mlbib words a reference itself"
            report.warn("babelbib", message, preamble.locations["babelbib"])
    return replace(options, **changes)  # type: ignore[arg-type]


def _missing_keywords(path: str) -> list[str]:
    """The commands that a language's file defines as errors."""
    text = decoded(read_bytes(path)) if os.path.isfile(path) else ""
    return re.findall(r"\\def(\\\w+)[#\d]*\{[\s%]*\\PackageError", text)


def _is_set(preamble: Preamble, option: str, opposite: str) -> bool:
    return [each for each in preamble.options_of("babelbib") if each in (option, opposite)][-1:] == [option]


def _last_argument(preamble: Preamble, name: str) -> str:
    return next((each.arguments[0] for each in reversed(preamble.babelbib) if each.name == name), "")


def _font(command: SourceCommand, preamble: Preamble, report: Report) -> dict[str, str]:
    element, typed = command.arguments
    if element.lower() not in FONT_ELEMENTS:
        _ignore(command, f"the elements are {', '.join(FONT_ELEMENTS)}, not '{element}'", report)
        return {}
    definition = preamble.definitions.get(typed, typed)
    fonts = [_FONT_OF[name] for name in re.findall(r"\\([A-Za-z]+)", definition) if name in _FONT_OF]
    if typed and not fonts:
        _ignore(command, f"'{typed}' is none of the fonts {', '.join(_FONTS)}", report)
        return {}
    if len(set(fonts)) > 1:
        report.warn("babelbib", f"an element takes one font, so '{typed}' gives only {fonts[0]}", command.location)
    return {element.lower(): fonts[0] if fonts else "normal"}


def _ignore(command: SourceCommand, reason: str, report: Report) -> None:
    report.warn("babelbib", f"\\{command.name} is ignored: {reason}", command.location)
