"""Describes pandoc's LaTeX document to the planner. A filter sees the metadata, but not the engine or `-V`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from mlbib_core.latex.document import LatexDocument, Passage, scripts_with_fonts
from mlbib_core.latex.planner import Plan, plan_document
from mlbib_core.processor import OutputContext

from .elements import Element, stringify
from .typesetting_parts import children, pairs_of

_FONT_SETUP = re.compile(r"\\(?:babelfont|set\w*(?:main|roman)\w*font|newfontfamily|define(?:fallback|font)family)")


def plan_for(meta: Element, output_format: str, parts: list[Element], output_context: OutputContext) -> Plan:
    """The plan for the citations and entries. ConTeXt needs no languages loaded."""
    languages = output_context.languages
    fonts = meta.get("babelfonts", {})
    named = [*(fonts["c"] if fonts.get("t") == "MetaMap" else ()), *["ja", "ko"] * ("CJKmainfont" in meta)]
    encodings = re.findall(r"\w+", stringify(meta.get("fontenc"))) or ["T1"]
    document = LatexDocument(
        languages.get(stringify(meta.get("lang")) or "en"),
        loader="" if output_format == "context" else "babel",
        font_encodings=encodings,
        scripts=scripts_with_fonts(map(languages.get, named), encodings),
        sets_fonts="mainfontfallback" in meta or bool(_FONT_SETUP.search(stringify(meta.get("header-includes")))),
        main_font=stringify(meta.get("mainfont")),
    )
    texts = (each for part in parts for each in _texts(part, document.main.tag))
    return plan_document(document, (Passage(text, languages.get(tag)) for text, tag in texts), output_context)


def _texts(parent: Element, tag: str) -> Iterator[tuple[str, str]]:
    """The words of each element, with their language."""
    tag = dict(pairs_of(parent)).get("lang", tag)
    yield " ".join([stringify(each) for each in children(parent) if each["t"] in ("Str", "Code")]), tag
    for each in children(parent):
        if children(each):
            yield from _texts(each, tag)
