"""Turns the settings of the package babelbib into options."""

from __future__ import annotations

import re
from dataclasses import replace

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.options import FONT_ELEMENTS, Options
from mlbib_core.languages import Languages
from mlbib_core.mlbibtex.preamble import Preamble
from mlbib_core.mlbibtex.scanner import SourceCommand

_FONTS = {
    "italic": ("emph", "textit", "textsl", "itshape", "slshape", "em"),
    "bold": ("textbf", "bfseries"),
    "smallcaps": ("textsc", "scshape"),
    "uppercase": ("MakeUppercase", "uppercase"),
    "monospace": ("texttt", "ttfamily", "url"),
    "normal": ("textnormal", "textrm", "textup", "relax", "mbox", "normalfont"),
}
_FONT_OF = {command: font for font, commands in _FONTS.items() for command in commands}


def babelbib_options(preamble: Preamble, options: Options, languages: Languages, report: Report) -> Options:
    fixed = "fixlanguage" in preamble.options_of("babelbib")
    reference_language = "document" if fixed else options.reference_language
    fonts = dict(options.fonts)
    for command in preamble.babelbib:
        if command.name == "setbibliographyfont":
            fonts |= _font(command, preamble, report)
        elif command.name == "declarebtxcommands":
            _ignore(command, "mlbib has its own terms, which the option --terms changes", report)
        elif languages.find(name := command.arguments[0]):
            reference_language = name
        else:
            _ignore(command, f"'{name}' is not a known language{languages.suggestion(name)}", report)
    return replace(options, reference_language=reference_language, fonts=fonts)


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
