"""Describes pandoc's LaTeX document to the planner."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from functools import partial

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.latex.document import EIGHT_BIT_SCRIPTS, LatexDocument, Passage
from mlbib_core.latex.fonts import CJK_LETTERS
from mlbib_core.latex.planner import Plan, plan_document
from mlbib_core.processor import OutputContext

from ..elements import Element, stringify
from .parts import WORDS, children, pairs_of

Variables = Mapping[str, Sequence[str]]  # those of pandoc's template, which outrank the metadata

_ENGINES = {"pdflatex": "pdftex", "xelatex": "xetex", "tectonic": "xetex", "lualatex": "luatex"}
_FONT_SETUP = lazy_pattern(
    r"\\(?:babelfont|set\w*(?:main|roman)\w*font|newfontfamily|define(?:fallback|font)family|newunicodechar"
    r"|DeclareUnicodeCharacter)|CJK|ctex|luatexja|kotex"
)


def plan_for(
    document: Element,
    variables: Variables,
    output_format: str,
    parts: list[Element],
    output_context: OutputContext,
    *,
    travels: bool = False,
) -> Plan:
    """The plan for the citations and entries."""
    languages = output_context.languages
    described = _described(document["meta"], variables, output_format, output_context)._replace(travels=travels)
    if described.main.script != "Latn":
        described = described._replace(own_text=stringify([document["meta"].get("title"), document["blocks"]]))
    texts: dict[str, list[str]] = {}
    _gather(parts, described.main.tag, texts)
    passages = [Passage(text, languages.get(tag)) for tag, own in texts.items() for text in _telling(own)]
    return plan_document(described, passages, output_context)


def printable_scripts(meta: Element, variables: Variables) -> frozenset[str]:
    """The scripts of a document that is known to be for pdfLaTeX; else none."""
    sets_up = _setting(meta, variables, "CJKmainfont") or _FONT_SETUP.search(
        _setting(meta, variables, "header-includes")
    )
    return EIGHT_BIT_SCRIPTS if _engine(meta, variables) == "pdftex" and not sets_up else frozenset()


def _setting(meta: Element, variables: Variables, name: str) -> str:
    return "\n".join(variables[name]) if name in variables else stringify(meta.get(name))


def _engine(meta: Element, variables: Variables) -> str:
    return _ENGINES.get(os.path.basename(_setting(meta, variables, "pdf-engine")), "")


def _described(meta: Element, variables: Variables, output_format: str, output_context: OutputContext) -> LatexDocument:
    """ConTeXt needs no languages loaded."""
    setting, is_latex = partial(_setting, meta, variables), output_format != "context"
    fonts = meta["babelfonts"]["c"] if meta.get("babelfonts", {}).get("t") == "MetaMap" else {}
    named = (f"\\babelfont[{name}]{{rm}}{{{stringify(font)}}}" for name, font in fonts.items())
    return LatexDocument(
        output_context.languages.get(setting("lang") or "en"),
        _engine(meta, variables) if is_latex else "context",
        loader="babel" if is_latex else "",
        font_encodings=re.findall(r"\w+", setting("fontenc")) or ["T1"],
        scripts=frozenset(CJK_LETTERS * bool(setting("CJKmainfont"))),
        sets_fonts=bool(setting("mainfontfallback") or _FONT_SETUP.search(setting("header-includes"))),
        main_font=setting("mainfont"),
        preamble=setting("header-includes") + "".join(named),
        has_fallback_font=bool(setting("mainfontfallback")),
        templated=is_latex,
        is_sans=output_format == "beamer" and not setting("mainfont"),
    )


def _gather(elements: list[Element], tag: str, texts: dict[str, list[str]]) -> None:
    """Add the words of the elements to those of their languages."""
    own = texts.setdefault(tag, [])
    for each in elements:
        if each["t"] in WORDS:
            own.append(each.get("c", " "))
        elif each["t"] == "Code":
            own.append(each["c"][1])
        elif inner := children(each):
            pairs = pairs_of(each)
            _gather(inner, dict(pairs).get("lang", tag) if pairs else tag, texts)


def _telling(words: list[str]) -> list[str]:
    """The different words beyond ASCII, and the characters of all others, which tell the planner as much."""
    different = dict.fromkeys(words)
    in_ascii = "".join(sorted(set("".join(filter(str.isascii, different)))))
    return [in_ascii, *(word for word in different if not word.isascii())] if words else []
