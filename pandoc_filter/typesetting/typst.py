"""Gives Typst finished citations, and each language with its direction and one font."""

from __future__ import annotations

from mlbib_core.latex.fonts import SLANTED_SCRIPTS, installed_family
from mlbib_core.latex.scripts import font_script
from mlbib_core.processor import OutputContext

from ..elements import Element, attributes, element, stringify, take_pairs
from .parts import children, descendants, language_marks


def adapt_for_typst(meta: Element, parts: list[Element], output_context: OutputContext, rtl: bool) -> None:
    # Unless `--citeproc` is given, pandoc hands the citations and sources to Typst's own processor.
    for name in ("bibliography", "nocite", "csl"):
        meta.pop(name, None)
    for citation in [each for each in descendants(parts) if each["t"] == "Cite"]:
        citation.update(element("Span", [attributes(), citation["c"][1]]))
    marks = [(each, pairs, output_context.languages.get(dict(pairs)["lang"])) for each, pairs in language_marks(parts)]
    _name_fonts([(marked, language.script) for marked, _, language in marks])
    # It passes on the language of a span only from 3.10 on, and then beside ours, which Typst refuses.
    for marked, pairs, language in marks:
        if marked["t"] == "Span":
            take_pairs(pairs, "lang")
            if language.rtl or rtl:  # Unicode's isolates keep a fragment from drawing its neighbours into its direction
                opening, closing = (element("Str", mark) for mark in ("\u2067" if language.rtl else "\u2066", "\u2069"))
                children(marked)[:] = [opening, *children(marked), closing]
            code = language.tag.partition("-")[0]
            if len(code) in (2, 3) and code.isascii() and code.isalpha() and not language.romanised:
                pairs.append(["typst:text:lang", f'"{code}"'])


def _name_fonts(marks: list[tuple[Element, str]]) -> None:
    """Name a font after the document's own for each script. Typst would search for one letter by letter."""
    for script in dict.fromkeys(script for _, script in marks if script not in SLANTED_SCRIPTS):
        own = [marked for marked, each in marks if each == script]
        letters = "".join(each for each in dict.fromkeys(stringify(own)) if font_script(each) not in ("", "Latn"))
        if not (family := letters and installed_family(script, letters)):
            continue
        opening = f'#context text(font: (text.font, "{family}").flatten())['
        for marked in own:
            for holder in children(marked) if marked["t"] == "Div" else [marked]:
                if inlines := children(holder):
                    inlines[:] = [
                        element("RawInline", ["typst", opening]),
                        *inlines,
                        element("RawInline", ["typst", "];"]),
                    ]
