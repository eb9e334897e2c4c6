"""The lines that a plan adds to a document's preamble."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.latex.fonts import FONTS
from mlbib_core.latex.methods import LoadedLanguage

# A template may load no language package, or polyglossia.
_ENSURE_BABEL = r"""\ifdefined\babelprovide\else\ifdefined\setotherlanguage\let\babelprovide\setotherlanguage\else
  \PassOptionsToPackage{bidi=\ifdefined\directlua basic\else default\fi}{babel}\usepackage[english]{babel}\fi\fi"""
# XeTeX does not hyphenate a word that touches the direction mark with which babel ends a fragment.
WORD_END = r"\nobreak\hspace{0pt}"
_XETEX_HOOK = r"\ifdefined\XeTeXversion\AddBabelHook{mlbib}{foreign}{\def\BabelText##1{##1" + WORD_END + r"}}\fi"
# At its first use of Thai and the like under XeTeX, babel 3.84 selects the language twice, which is an error.
_EARLY_SETUP = r"\ifdefined\XeTeXversion\csname bbl@provide@lsys\endcsname{NAME}\fi"
# When babel 3.84 leaves Cyrillic or Greek, it changes the font back but not the meaning of accents and symbols.
_ENCODING_HOOK = (
    r"\ifdefined\Umathchar\else\AddBabelHook{mlbib}{afterextras}"
    r"{\fontencoding{\csname f@encoding\endcsname}\selectfont}\fi"
)
# Latin Modern has no Cyrillic, and what LaTeX would take for it has neither italic nor bold.
_CYRILLIC_FONTS = (
    r"\ifcsname T@T2A\endcsname"
    + "".join(f"\\DeclareFontFamilySubstitution{{T2A}}{{lm{family}}}{{cm{family}}}" for family in ("r", "ss", "tt"))
    + r"\fi"
)
# The argument is the widest label; with none, references hang. A project's own preamble may redefine it.
# Documents that come from sphinxcontrib-bibtex may wrap the list in a raw `thebibliography`, which then needs an item.
LIST_DEFINITIONS = r"""\makeatletter
\newenvironment{mlbiblist}[1]{\if@newlist\if@inlabel\else\item[]\fi\fi\list{}{\settowidth\labelwidth{#1}%
  \ifdim\labelwidth>0pt \leftmargin\dimexpr\labelwidth+\labelsep\relax\else\leftmargin1.5em \itemindent-1.5em \fi
  \def\makelabel##1{##1\hfil}}\sloppy\frenchspacing}{\endlist}
\makeatother
\DeclareRobustCommand\mlbibnumber[1]{{\ifdefined\textdir\textdir TLT\fi#1}}
\providecommand\newblock{\hskip.11em plus.33em minus.07em}"""
# The package bidi would replace Sphinx's chapter heads with those of the standard classes.
KEEP_CHAPTER_HEADS = r"""\makeatletter
\let\mlbib@chapterhead\@makechapterhead \let\mlbib@schapterhead\@makeschapterhead
\AtBeginDocument{\let\@makechapterhead\mlbib@chapterhead \let\@makeschapterhead\mlbib@schapterhead}
\makeatother"""


def language_lines(added: Sequence[LoadedLanguage], *, guarded: bool) -> list[str]:
    """Lines that load the languages, unless the document has. `guarded` allows for a template without babel."""
    # Without `import`, babel cannot fail even where the file is compiled by another installation.
    lines = [
        f"\\ifcsname date{name}\\endcsname\\else\\babelprovide{{{name}}}\\fi"
        if marker == "babel"
        else f"\\setotherlanguage{{{name}}}"
        for marker, name in dict.fromkeys(each[:2] for each in added)
    ]
    return [_ENSURE_BABEL, *lines] if guarded and lines else lines


def babel_workarounds(added: Sequence[LoadedLanguage], encodings: Sequence[str]) -> list[str]:
    """Lines against babel's and LaTeX's own faults with these languages and font encodings."""
    if not any(each.marker == "babel" for each in added):
        return []
    hooks = [_XETEX_HOOK, *[_ENCODING_HOOK] * bool(encodings)]
    hooks += (_EARLY_SETUP.replace("NAME", each.name) for each in added if each.language.script not in FONTS)
    return [*(f"\\ifdefined\\AddBabelHook{hook}\\fi" for hook in hooks), *[_CYRILLIC_FONTS] * ("T2A" in encodings)]


def bidi_option(engine: str) -> str:
    """The line that lets babel set right-to-left text."""
    return f"\\PassOptionsToPackage{{bidi={'basic' if engine == 'luatex' else 'default'}}}{{babel}}"


def font_substitution(encoding: str) -> str:
    """Computer Modern for an encoding that the main font lacks. LaTeX itself would take one upright face."""
    family = f"{{{encoding}}}{{\\rmdefault}}"
    shapes = (
        f"\\DeclareFontShape{family}{{{series}}}{{{shape}}}{{<->ssub*cmr/{standard}/{shape}}}{{}}"
        for series, standard in (("m", "m"), ("b", "bx"))
        for shape in ("n", "it", "sc")
    )
    return "\n".join([f"\\DeclareFontFamily{family}{{}}", *shapes])
