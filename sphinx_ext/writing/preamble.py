"""Describes Sphinx's LaTeX document to the planner, and adds to its preamble what the plan asks for."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

from sphinx.builders.latex import LaTeXBuilder

from mlbib_core.base.options import Options
from mlbib_core.latex.document import EIGHT_BIT_SCRIPTS, LatexDocument, Passage
from mlbib_core.latex.fonts import CJK_LETTERS
from mlbib_core.latex.methods import LoadedLanguage
from mlbib_core.latex.planner import Plan, plan_document
from mlbib_core.latex.preamble import LIST_DEFINITIONS, font_substitution, main_language_lines
from mlbib_core.processor import OutputContext

_ENGINES = {"xelatex": "xetex", "lualatex": "luatex"}
_CJK_SETUP = re.compile(r"CJK|ctex|luatexja|kotex")
_ENCODINGS = re.compile(r"\[([^\]]*)\]\s*\{fontenc\}")
_POLYGLOSSIA = re.compile(r"polyglossia|bidi|\\set(?:main|other)language|\\newfontfamily\s*\{?\\[a-z]+font\b")
# XeTeX ends a colour at the wrong end of right-to-left text.
_IN_BLACK = r"\makeatletter\def\py@TitleColor{}\def\py@NormalColor{}\makeatother\hypersetup{hidelinks}"
_DECLARED = re.compile(r"\\DeclareUnicodeCharacter\{([0-9A-F]{4,5})\}|\\newunicodechar\{(.)\}")


def prepare_document(builder: LaTeXBuilder, passages: Iterable[Passage], output_context: OutputContext) -> Plan:
    """The plan for the passages, once the builder's preamble has its lines."""
    context = builder.context
    # An earlier build by the same builder has made its own additions.
    parts = ("preamble", "passoptionstopackages", "fontenc", "extrapackages", "multilingual", "classoptions")
    context.update(context.setdefault("mlbib", {part: context[part] for part in parts}))
    document = _described(builder, output_context)
    if name := _name_for_babel(builder, document, output_context):
        document = document._replace(loader="babel", loaded=[LoadedLanguage("babel", name, document.main)])
        context["classoptions"] = context["classoptions"].removesuffix("," + builder.babel.get_language())
        context["multilingual"] = main_language_lines(name, document)
    plan = plan_document(document, passages, output_context)
    lines = plan.preamble + plan.workarounds
    if document.main.rtl and document.engine == "xetex" and "color" not in document.preamble.lower():
        lines.append(_IN_BLACK)
    if plan.font_encodings:
        context["fontenc"] += f"\n\\usepackage[{','.join(plan.repertoire.font_encodings)}]{{fontenc}}"
        if context["fontpkg"] and "fontpkg" not in builder.config.latex_elements:  # Sphinx's own are Latin only
            lines += (font_substitution(name) for name in plan.font_encodings if name != "T5")
    context["passoptionstopackages"] = "\n".join([context["passoptionstopackages"], *plan.options])
    context["extrapackages"] += "\n" + LIST_DEFINITIONS
    # polyglossia loads bidi for a right-to-left language, and that must follow all other packages.
    context["preamble"] = "\n".join([context["preamble"], *lines])
    return plan


def with_printable_scripts(options: Options, builder: LaTeXBuilder) -> Options:
    """The options, such that under pdfLaTeX romanised forms stand in for the scripts that it lacks."""
    if builder.context["latex_engine"] in _ENGINES or _DECLARED.search(_stated(builder)):
        return options
    return replace(options, printable_scripts=EIGHT_BIT_SCRIPTS | _scripts(builder))


def _stated(builder: LaTeXBuilder) -> str:
    return "\n".join(str(value) for value in builder.config.latex_elements.values())


def _scripts(builder: LaTeXBuilder) -> frozenset[str]:
    """Those for which the engine or a package provides."""
    context = builder.context
    has_cjk = "platex" in context["latex_engine"] or _CJK_SETUP.search(_stated(builder) + context["fontenc"])
    return frozenset(CJK_LETTERS if has_cjk else ())


def _name_for_babel(builder: LaTeXBuilder, document: LatexDocument, output_context: OutputContext) -> str:
    """The main language's name where babel must take polyglossia's place, which the author has not asked for.

    Sphinx gives polyglossia English for a language that it does not know, and loads it too early for Arabic and Hebrew.
    """
    main = document.main
    is_served = main.script in ("Latn", "Cyrl", "Grek") or "Hani" in document.scripts
    is_chosen = not builder.config.latex_elements.keys().isdisjoint(("babel", "polyglossia"))
    if is_served or is_chosen or document.loader != "polyglossia" or _POLYGLOSSIA.search(document.preamble):
        return ""
    return next((each.name for each in output_context.languages.methods(main.tag) if each.marker == "babel"), "")


def _described(builder: LaTeXBuilder, output_context: OutputContext) -> LatexDocument:
    context = builder.context
    stated = _stated(builder)
    loader = "babel" if context["babel"] else "polyglossia" if context["polyglossia"] else ""
    main = output_context.languages.get(builder.config.language)
    return LatexDocument(
        main,
        _ENGINES.get(context["latex_engine"], "pdftex"),
        [LoadedLanguage(loader, builder.babel.get_language(), main)] if loader else [],
        loader,
        font_encodings=[name.strip() for names in _ENCODINGS.findall(context["fontenc"]) for name in names.split(",")],
        characters=frozenset(character or chr(int(code, 16)) for code, character in _DECLARED.findall(stated)),
        scripts=_scripts(builder),
        sets_fonts=True,
        preamble=stated,
    )
