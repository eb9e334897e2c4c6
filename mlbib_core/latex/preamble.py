"""The lines that a plan adds to a document's preamble."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.latex.document import LatexDocument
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
# `\mlbibturned` holds an entry of the other direction, which then hangs from its own side; `\mlbibfill` ends its text.
# Documents that come from sphinxcontrib-bibtex may wrap the list in a raw `thebibliography`, which then needs an item.
LIST_DEFINITIONS = r"""\makeatletter
\newenvironment{mlbiblist}[1]{\if@newlist\if@inlabel\else\item[]\fi\fi\list{}{\settowidth\labelwidth{#1}%
  \ifdim\labelwidth>0pt \leftmargin\dimexpr\labelwidth+\labelsep\relax\else\leftmargin1.5em \itemindent-1.5em \fi
  \def\makelabel##1{\mbox{##1}\hfil}}\sloppy\frenchspacing
  \let\mlbibturned\mlbib@turned\def\mlbibfill{\nobreak\hfill\null}}{\endlist}
\let\mlbibturned\@firstofone\let\mlbibfill\relax
\def\mlbib@turned#1{{\ifdim\itemindent<0pt \parshape2 \@totalleftmargin\linewidth\dimexpr\@totalleftmargin
  \ifdim\@totalleftmargin=0pt -\else+\fi\itemindent\relax\linewidth\fi#1\par}}
\makeatother
\DeclareRobustCommand\mlbibnumber[1]{{\ifdefined\textdir\textdir TLT\fi#1}}
\providecommand\newblock{\hskip.11em plus.33em minus.07em}"""
# `\mlbibparagraph{SIDE}{SIDE}` begins an entry that runs in the first direction, in a list that runs in the second.
# A list's margin is on the left under XeTeX, and on the document's side under LuaTeX; this moves it to the entry's.
# In XeTeX a box inherits the direction of its line, so a paragraph from left to right must say that it is one.
DIRECTIONS = r"""\makeatletter\providecommand\mlbibparagraph[2]{%
  \ifdefined\directlua\if#1#2\else\mlbib@mirror\fi\else\if#1R\mlbib@mirror\fi\fi
  \leavevmode\ifdefined\XeTeXversion\if#1L\beginL\fi\fi}
\def\mlbib@mirror{\ifnum\parshape=1 \parshape1 \dimexpr\@totalleftmargin-\leftmargin\relax\linewidth
  \else\ifdefined\cslhangindent\cslhangindent-\cslhangindent\fi\fi}\makeatother"""
# A frame that may break does not count what lies below the first line of its last box.
COUNTED_DEPTH = r"\vadjust{\nobreak\hrule height0pt}"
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


def encoding_line(added: Sequence[str], default: str) -> str:
    """The line that loads font encodings under pdfLaTeX, and leaves the default one as it is unless one is given."""
    names = ",".join([*added, default or "\\encodingdefault"])
    loading = f"\\edef\\mlbibencodings{{\\noexpand\\usepackage[{names}]{{fontenc}}}}"
    return f"\\ifdefined\\Umathchar\\else{loading}\\expandafter\\mlbibencodings\\fi"


def main_language_lines(name: str, document: LatexDocument) -> str:
    """The lines that load babel with a main language from its `.ini` file."""
    options = f"[bidi={'basic' if document.engine == 'luatex' else 'default'},layout=lists.contents.footnotes]"
    return f"\\usepackage{options * document.main.rtl}{{babel}}\n\\babelprovide[import,main]{{{name}}}"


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
