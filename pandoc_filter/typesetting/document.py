"""Describes pandoc's LaTeX document to the planner."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.latex.document import LatexDocument, Passage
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
    meta: Element, variables: Variables, output_format: str, parts: list[Element], output_context: OutputContext
) -> Plan:
    """The plan for the citations and entries. ConTeXt needs no languages loaded."""

    def setting(name: str) -> str:
        return "\n".join(variables[name]) if name in variables else stringify(meta.get(name))

    languages = output_context.languages
    is_latex = output_format != "context"
    fonts = meta.get("babelfonts", {})
    named = (f"\\babelfont[{name}]" for name in (fonts["c"] if fonts.get("t") == "MetaMap" else ()))
    main = languages.get(setting("lang") or "en")
    document = LatexDocument(
        main,
        _ENGINES.get(os.path.basename(setting("pdf-engine")), "") if is_latex else "context",
        loader="babel" if is_latex else "",
        font_encodings=re.findall(r"\w+", setting("fontenc")) or ["T1"],
        scripts=frozenset([*CJK_LETTERS * bool(setting("CJKmainfont")), main.script]),
        sets_fonts=bool(setting("mainfontfallback") or _FONT_SETUP.search(setting("header-includes"))),
        main_font=setting("mainfont"),
        preamble=setting("header-includes") + "".join(named),
        has_fallback_font=bool(setting("mainfontfallback")),
        templated=is_latex,
    )
    texts: dict[str, list[str]] = {}
    _gather(parts, main.tag, texts)
    passages = [Passage(text, languages.get(tag)) for tag, own in texts.items() for text in _telling(own)]
    return plan_document(document, passages, output_context)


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
