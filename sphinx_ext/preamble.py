"""Adds to Sphinx's LaTeX preamble the languages and encodings that the references need."""

from __future__ import annotations

import re
from collections.abc import Iterable

from sphinx.builders.latex import LaTeXBuilder

from mlbib_core.languages import Language
from mlbib_core.latex.characters import Repertoire
from mlbib_core.latex.installation import InstalledLanguages
from mlbib_core.latex.methods import Loaded, Switchboard
from mlbib_core.latex.speller import Target
from mlbib_core.model.output import OutputContext

_PACKAGES = frozenset({"url", "hyperref", "amsmath", "amssymb"})
_EIGHT_BIT_SCRIPTS = ("Latn", "Cyrl", "Grek")
# Sphinx's fonts for XeLaTeX and LuaLaTeX have these, by polyglossia's names for them.
_FREEFONT_SCRIPTS = {"Cyrl": "cyrillic", "Grek": "greek", "Arab": "arabic", "Hebr": "hebrew"}
_CJK_FONTS = {
    "Hans": "Noto Serif CJK SC",
    "Hant": "Noto Serif CJK TC",
    "Jpan": "Noto Serif CJK JP",
    "Kore": "Noto Serif CJK KR",
}
_CJK_SETUP = re.compile(r"CJK|ctex|luatexja|kotex")
_ENCODINGS = re.compile(r"\[([^\]]*)\]\s*\{fontenc\}")
_DECLARED = re.compile(r"\\DeclareUnicodeCharacter\{([0-9A-F]{4,5})\}|\\newunicodechar\{(.)\}")

# The argument is the widest label; with none, references hang. A project's own preamble may redefine it.
# Projects that come from sphinxcontrib-bibtex may wrap the list in a raw `thebibliography`, which then needs an item.
_DEFINITIONS = r"""\makeatletter
\newenvironment{mlbiblist}[1]{\if@newlist\if@inlabel\else\item[]\fi\fi\list{}{\settowidth\labelwidth{#1}%
  \ifdim\labelwidth>0pt \leftmargin\dimexpr\labelwidth+\labelsep\relax\else\leftmargin1.5em \itemindent-1.5em \fi
  \def\makelabel##1{##1\hfil}}\sloppy\frenchspacing}{\endlist}
\makeatother
\DeclareRobustCommand\mlbibnumber[1]{{\ifdefined\textdir\textdir TLT\fi#1}}
\providecommand\newblock{\hskip.11em plus.33em minus.07em}"""
# The package bidi would replace Sphinx's chapter heads with those of the standard classes.
_KEEP_CHAPTER_HEADS = r"""\makeatletter
\let\mlbib@chapterhead\@makechapterhead \let\mlbib@schapterhead\@makeschapterhead
\AtBeginDocument{\let\@makechapterhead\mlbib@chapterhead \let\@makeschapterhead\mlbib@schapterhead}
\makeatother"""


def prepare_document(builder: LaTeXBuilder, used: Iterable[Language], output_context: OutputContext) -> Target:
    """Load the languages that can be set, and tell what the document then offers."""
    context, languages = builder.context, output_context.languages
    context.update(_as_configured(builder))
    stated = "\n".join(str(value) for value in builder.config.latex_elements.values())
    unicode_engine = context["latex_engine"] in ("xelatex", "lualatex")
    has_cjk = "platex" in context["latex_engine"] or _CJK_SETUP.search(stated + context["fontenc"]) is not None
    marker = "babel" if context["babel"] else "polyglossia" if context["polyglossia"] else ""
    main = languages.get(builder.config.language)
    scripts = ("Latn", *_FREEFONT_SCRIPTS, *_CJK_FONTS) if unicode_engine else _EIGHT_BIT_SCRIPTS
    wanted = [
        language
        for language in dict.fromkeys(used)
        if marker and language is not main and (language.script in scripts or _has_own_font(language, stated))
    ]
    loaded = [Loaded(marker, builder.babel.get_language(), main)] if marker else []
    encodings = [name.strip() for names in _ENCODINGS.findall(context["fontenc"]) for name in names.split(",")]
    if wanted:
        installed = InstalledLanguages(wanted, marker, languages, output_context.report)
        others = [Loaded(marker, method.name, each) for each in wanted if (method := installed.method(each))]
        loaded += others
        lines = installed.declarations()
        if unicode_engine:
            lines += (_font(each, has_cjk) for each in others if not _has_own_font(each.language, stated))
        elif added := [name for name in installed.font_encodings() if name not in encodings]:
            encodings = [*added, *(encodings or ["OT1"])]
            context["fontenc"] += f"\n\\usepackage[{','.join(encodings)}]{{fontenc}}"
            if context["fontpkg"] and "fontpkg" not in builder.config.latex_elements:
                lines += map(_substitution, added)
        if any(each.language.rtl for each in others) and not main.rtl and "bidi" not in stated:
            if marker == "babel":
                bidi = "basic" if context["latex_engine"] == "lualatex" else "default"
                context["passoptionstopackages"] += f"\n\\PassOptionsToPackage{{bidi={bidi}}}{{babel}}"
            else:
                lines.insert(0, _KEEP_CHAPTER_HEADS)
        # polyglossia loads bidi for a right-to-left language, and that must follow all other packages.
        context["preamble"] = "\n".join([context["preamble"], *filter(None, dict.fromkeys(lines))])
    if not unicode_engine and main.script in ("Cyrl", "Grek"):  # babel loads the main language's encoding
        encodings.insert(0, "T2A" if main.script == "Cyrl" else "LGR")
    context["extrapackages"] += "\n" + _DEFINITIONS

    characters = {character or chr(int(code, 16)) for code, character in _DECLARED.findall(stated)}
    declared = frozenset({*characters, *(("Hani", "Kana", "Hang") if has_cjk else ())})
    repertoire = Repertoire(unicode_engine, True, font_encodings=tuple(encodings or ["OT1"]), declared=declared)
    return Target(Switchboard(languages, loaded, main), repertoire, _PACKAGES)


def _as_configured(builder: LaTeXBuilder) -> dict[str, str]:
    """The parts of the preamble that get additions, without those of an earlier build by the same builder."""
    parts = ("preamble", "passoptionstopackages", "fontenc", "extrapackages")
    original: dict[str, str] = builder.context.setdefault("mlbib", {part: builder.context[part] for part in parts})
    return original


def _has_own_font(language: Language, preamble: str) -> bool:
    name = re.escape(language.name)
    return re.search(rf"\\{name}font|\\babelfont\[[^]]*{name}", preamble) is not None


def _substitution(encoding: str) -> str:
    """Sphinx's fonts for pdfLaTeX are Latin only. Left to itself, LaTeX would fall back on one upright face."""
    family = f"{{{encoding}}}{{\\rmdefault}}"
    shapes = (
        f"\\DeclareFontShape{family}{{{series}}}{{{shape}}}{{<->ssub*cmr/{standard}/{shape}}}{{}}"
        for series, standard in (("m", "m"), ("b", "bx"))
        for shape in ("n", "it", "sc")
    )
    return "\n".join([f"\\DeclareFontFamily{family}{{}}", *shapes])


def _font(loaded: Loaded, has_cjk: bool) -> str:
    """The line that gives a language a font with its script, if it needs one. TeX finds out whether that exists."""
    marker, name, language = loaded
    script = _FREEFONT_SCRIPTS.get(language.script, "")
    if language.script in _CJK_FONTS and not (has_cjk and marker == "babel"):
        file = font = _CJK_FONTS[language.script]
        options = ""
    elif script == "arabic" or (script and marker == "polyglossia"):
        # FreeSerif's italic has no Arabic. And polyglossia stops at Sphinx's other fonts, which declare few scripts.
        file, font = "FreeSerif.otf", "FreeSerif"
        italic = "" if script == "arabic" else "Italic"
        faces = f"UprightFont=*,BoldFont=*Bold,ItalicFont=*{italic},BoldItalicFont=*Bold{italic}"
        options = f"[Script={script.title()},Extension=.otf,{faces}]"
    else:
        return ""
    missing = "" if has_cjk and not script else f"\\PackageWarning{{mlbib}}{{Text in {name} needs the font {font}}}"
    if marker == "babel":
        found = "".join(f"\\babelfont[{name}]{{{family}}}{options}{{{font}}}" for family in ("rm", "sf"))
        return f"\\IfFontExistsTF{{{file}}}{{{found}}}{{{missing}}}"
    command = f"\\{script or name}font"
    found, stand_in = (
        "".join(f"\\newfontfamily{command}{family}{face}" for family in ("", "sf", "tt"))
        for face in (f"{{{font}}}{options}", "{lmroman10-regular.otf}")
    )
    return f"\\ifdefined{command}\\else\\IfFontExistsTF{{{file}}}{{{found}}}{{{missing}{stand_in}}}\\fi"
