"""Describes pandoc's LaTeX document to the planner."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping, Sequence

from mlbib_core.latex.document import LatexDocument, Passage
from mlbib_core.latex.fonts import CJK_LETTERS
from mlbib_core.latex.planner import Plan, plan_document
from mlbib_core.processor import OutputContext

from .elements import Element, stringify
from .typesetting_parts import children, pairs_of

Variables = Mapping[str, Sequence[str]]  # those of pandoc's template, which outrank the metadata

_ENGINES = {"pdflatex": "pdftex", "xelatex": "xetex", "tectonic": "xetex", "lualatex": "luatex"}
_FONT_SETUP = re.compile(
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
    texts = dict.fromkeys(each for part in parts for each in _texts(part, main.tag))
    return plan_document(document, (Passage(text, languages.get(tag)) for text, tag in texts), output_context)


def _texts(parent: Element, tag: str) -> Iterator[tuple[str, str]]:
    """The words of each element, with their language."""
    tag = dict(pairs_of(parent)).get("lang", tag)
    yield " ".join([stringify(each) for each in children(parent) if each["t"] in ("Str", "Code")]), tag
    for each in children(parent):
        if children(each):
            yield from _texts(each, tag)
