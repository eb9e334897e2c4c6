"""Adds to Sphinx's LaTeX preamble the languages and encodings that the references need."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from sphinx.builders.latex import LaTeXBuilder

from mlbib_core.languages import Language
from mlbib_core.writers import Surroundings
from mlbib_core.writers.latex_text import Target
from mlbib_core.writers.tex_characters import Repertoire
from mlbib_core.writers.tex_installation import InstalledLanguages
from mlbib_core.writers.tex_methods import Loaded, Switchboard

_PACKAGES = frozenset({"url", "hyperref", "amsmath", "amssymb"})
_EIGHT_BIT_SCRIPTS = ("Latn", "Cyrl", "Grek")
# Sphinx's fonts for XeLaTeX and LuaLaTeX have these, by polyglossia's names for them.
_FREEFONT_SCRIPTS = {"Cyrl": "cyrillic", "Grek": "greek", "Arab": "arabic", "Hebr": "hebrew"}
_CJK_SCRIPTS = ("Hani", "Hans", "Hant", "Jpan", "Kana", "Kore", "Hang")
_CJK_SETUP = re.compile(r"CJK|ctex|luatexja|kotex")
_ENCODINGS = re.compile(r"\[([^\]]*)\]\s*\{fontenc\}")
_DECLARED = re.compile(r"\\DeclareUnicodeCharacter\{([0-9A-F]{4,5})\}|\\newunicodechar\{(.)\}")

# The argument is the widest label; with none, references hang. A project's own preamble may redefine it.
_LIST = r"""\newenvironment{mlbiblist}[1]{\list{}{\settowidth\labelwidth{#1}%
  \ifdim\labelwidth>0pt \leftmargin\dimexpr\labelwidth+\labelsep\relax\else\leftmargin1.5em \itemindent-1.5em \fi
  \def\makelabel##1{##1\hfil}}\sloppy\frenchspacing}{\endlist}
\providecommand\newblock{\hskip.11em plus.33em minus.07em}"""


def prepare_document(builder: LaTeXBuilder, used: Iterable[Language], surroundings: Surroundings) -> Target:
    """Load the languages that can be set, and tell what the document then offers."""
    context, languages = builder.context, surroundings.languages
    context.update(_as_configured(builder))
    stated = "\n".join(str(value) for value in builder.config.latex_elements.values())
    unicode_engine = context["latex_engine"] in ("xelatex", "lualatex")
    has_cjk = "platex" in context["latex_engine"] or _CJK_SETUP.search(stated + context["fontenc"]) is not None
    marker = "babel" if context["babel"] else "polyglossia" if context["polyglossia"] else ""
    main = languages.get(builder.config.language)
    others = [language for language in dict.fromkeys(used) if language is not main]

    def has_font(language: Language) -> bool:
        if not unicode_engine:
            return language.script in _EIGHT_BIT_SCRIPTS
        own_font = re.search(rf"\\{re.escape(language.name)}font|\\babelfont\[[^]]*{re.escape(language.name)}", stated)
        return language.script in ("Latn", *_FREEFONT_SCRIPTS) or own_font is not None

    wanted = [language for language in others if marker and has_font(language)]
    loaded = [Loaded(marker, builder.babel.get_language(), main)] if marker else []
    encodings = [name.strip() for names in _ENCODINGS.findall(context["fontenc"]) for name in names.split(",")]
    if wanted:
        installed = InstalledLanguages(wanted, marker, languages, surroundings.report)
        loaded += (Loaded(marker, method.name, each) for each in wanted if (method := installed.method(each)))
        fonts = _script_fonts(wanted) if marker == "polyglossia" else []
        # polyglossia loads bidi for a right-to-left language, and that must follow all other packages.
        context["preamble"] = "\n".join([context["preamble"], *installed.declarations(), *fonts])
        if marker == "babel" and any(language.rtl for language in wanted) and "bidi" not in stated:
            bidi = "basic" if context["latex_engine"] == "lualatex" else "default"
            context["passoptionstopackages"] += f"\n\\PassOptionsToPackage{{bidi={bidi}}}{{babel}}"
        if not unicode_engine and (added := [name for name in installed.font_encodings() if name not in encodings]):
            encodings = [*added, *(encodings or ["OT1"])]
            context["fontenc"] += f"\n\\usepackage[{','.join(encodings)}]{{fontenc}}"
    if not unicode_engine and main.script in ("Cyrl", "Grek"):  # babel loads the main language's encoding
        encodings.insert(0, "T2A" if main.script == "Cyrl" else "LGR")
    context["extrapackages"] += "\n" + _LIST

    declared = {character or chr(int(code, 16)) for code, character in _DECLARED.findall(stated)}
    repertoire = Repertoire(
        unicode_engine,
        own_fonts=True,
        font_encodings=tuple(encodings or ["OT1"]),
        declared=frozenset({*declared, *(_CJK_SCRIPTS if has_cjk else ())}),
    )
    if unicode_engine and not has_cjk and "fontpkg" not in builder.config.latex_elements:
        for language in others:
            if language.script in _CJK_SCRIPTS and not has_font(language):
                message = f"Sphinx's fonts lack {language.name}; load xeCJK or luatexja-fontspec in latex_elements"
                surroundings.report.warn("tex-font", message, once=language.base)
    return Target(Switchboard(languages, loaded, main), repertoire, _PACKAGES)


def _as_configured(builder: LaTeXBuilder) -> dict[str, str]:
    """The parts of the preamble that get additions, without those of an earlier build by the same builder."""
    parts = ("preamble", "passoptionstopackages", "fontenc", "extrapackages")
    original: dict[str, str] = builder.context.setdefault("mlbib", {part: builder.context[part] for part in parts})
    return original


def _script_fonts(languages: Sequence[Language]) -> list[str]:
    """polyglossia stops at a font that does not declare the script in use, as some of Sphinx's do not."""
    scripts = dict.fromkeys(_FREEFONT_SCRIPTS[each.script] for each in languages if each.script in _FREEFONT_SCRIPTS)
    faces = "Extension=.otf,UprightFont=*,ItalicFont=*Italic,BoldFont=*Bold,BoldItalicFont=*BoldItalic"
    return [
        f"\\ifdefined\\{script}font\\else"
        + "".join(
            f"\\newfontfamily\\{script}font{family}{{FreeSerif}}[Script={script.title()},{faces}]"
            for family in ("", "sf", "tt")
        )
        + "\\fi"
        for script in scripts
    ]
