"""Describes Sphinx's LaTeX document to the planner, and adds to its preamble what the plan asks for."""

from __future__ import annotations

import re
from collections.abc import Iterable

from sphinx.builders.latex import LaTeXBuilder

from mlbib_core.latex.document import LatexDocument, Passage
from mlbib_core.latex.fonts import CJK_LETTERS
from mlbib_core.latex.methods import LoadedLanguage
from mlbib_core.latex.planner import Plan, plan_document
from mlbib_core.latex.preamble import LIST_DEFINITIONS, font_substitution
from mlbib_core.processor import OutputContext

_ENGINES = {"xelatex": "xetex", "lualatex": "luatex"}
_CJK_SETUP = re.compile(r"CJK|ctex|luatexja|kotex")
_ENCODINGS = re.compile(r"\[([^\]]*)\]\s*\{fontenc\}")
_DECLARED = re.compile(r"\\DeclareUnicodeCharacter\{([0-9A-F]{4,5})\}|\\newunicodechar\{(.)\}")


def prepare_document(builder: LaTeXBuilder, passages: Iterable[Passage], output_context: OutputContext) -> Plan:
    """The plan for the passages, once the builder's preamble has its lines."""
    context = builder.context
    # An earlier build by the same builder has made its own additions.
    parts = ("preamble", "passoptionstopackages", "fontenc", "extrapackages")
    context.update(context.setdefault("mlbib", {part: context[part] for part in parts}))
    plan = plan_document(_described(builder, output_context), passages, output_context)
    lines = plan.preamble + plan.workarounds
    if plan.font_encodings:
        context["fontenc"] += f"\n\\usepackage[{','.join(plan.repertoire.font_encodings)}]{{fontenc}}"
        if context["fontpkg"] and "fontpkg" not in builder.config.latex_elements:  # Sphinx's own are Latin only
            lines += (font_substitution(name) for name in plan.font_encodings if name != "T5")
    context["passoptionstopackages"] = "\n".join([context["passoptionstopackages"], *plan.options])
    context["extrapackages"] += "\n" + LIST_DEFINITIONS
    # polyglossia loads bidi for a right-to-left language, and that must follow all other packages.
    context["preamble"] = "\n".join([context["preamble"], *lines])
    return plan


def _described(builder: LaTeXBuilder, output_context: OutputContext) -> LatexDocument:
    context = builder.context
    stated = "\n".join(str(value) for value in builder.config.latex_elements.values())
    has_cjk = "platex" in context["latex_engine"] or _CJK_SETUP.search(stated + context["fontenc"]) is not None
    loader = "babel" if context["babel"] else "polyglossia" if context["polyglossia"] else ""
    main = output_context.languages.get(builder.config.language)
    return LatexDocument(
        main,
        _ENGINES.get(context["latex_engine"], "pdftex"),
        [LoadedLanguage(loader, builder.babel.get_language(), main)] if loader else [],
        loader,
        font_encodings=[name.strip() for names in _ENCODINGS.findall(context["fontenc"]) for name in names.split(",")],
        characters=frozenset(character or chr(int(code, 16)) for code, character in _DECLARED.findall(stated)),
        scripts=frozenset(CJK_LETTERS if has_cjk else ()),
        sets_fonts=True,
        preamble=stated,
    )
