"""The TeX with which a document takes another font, but only where its own lacks the letters."""

from __future__ import annotations

from mlbib_core.latex.fonts import SLANTED_SCRIPTS, Font, shaping_options

MAIN = "main"  # stands for a script, and names the font of the document's own language

# `\mlbib@take{SCRIPT}` loads that script's font at its first use, and selects it. `\mlbibfont{SCRIPT}{LETTERS}` does so
# if the current font lacks any of the letters. `\mlbibshaped{SCRIPT}{OPTIONS}{LETTERS}` also has a font that was
# loaded for Latin letters join the script's. `\mlbibsign{X}` prints one character in the first font that has it.
_FONTS = r"""\ifdefined\Umathchar\ifdefined\mlbibfont\else\ifdefined\fontspec
\def\mlbib@scripts{}\def\mlbib@own{\familydefault}
\def\mlbib@declare#1#2#3{\@ifundefined{mlbib@#1}{\@namedef{mlbib@#1}{}\edef\mlbib@scripts{\mlbib@scripts{#1}}}{}%
  \expandafter\g@addto@macro\csname mlbib@#1\endcsname{\@ifundefined{TU+mlbib#1}{%
    \IfFontExistsTF{#2}{{\fontspec{#2}[Ligatures=TeX,NFSSFamily=mlbib#1,#3]}}{}}{}}}
\def\mlbib@load#1{\csname mlbib@#1\endcsname\expandafter\global\expandafter\let\csname mlbib@#1\endcsname\relax
  \@ifundefined{TU+mlbib#1}\@gobble\@firstofone}
\def\mlbib@take#1{\mlbib@load{#1}{\let\mlbib@own\f@family\fontfamily{mlbib#1}\selectfont\let\mlbib@taken\f@family}}
\def\mlbib@test#1{\global\let\mlbib@lacking\@gobble\@tfor\mlbib@letter:=#1\do{%
  \iffontchar\font\expandafter`\mlbib@letter\space\else\global\let\mlbib@lacking\@firstofone\fi}}
\def\mlbibfont#1#2{\mlbib@test{#2}\mlbib@lacking{\mlbib@take{#1}}}
\def\mlbibshaped#1#2#3{\mlbib@test{#3}\ifx\f@family\mlbib@standard\let\mlbib@lacking\@firstofone\fi
  \mlbib@lacking{\mlbib@take{#1}}\edef\mlbib@letter{\noexpand\in@{\detokenize{script=latn}}{\fontname\font}}\mlbib@letter
  \ifin@\ifx\f@family\mlbib@taken\else\let\mlbib@own\f@family\addfontfeatures{#2}\let\mlbib@taken\f@family\fi\fi}
\protected\def\mlbibsign#1{\mlbib@test{#1}\mlbib@lacking{\fontfamily\mlbib@own\selectfont
  \expandafter\@tfor\expandafter\mlbib@script\expandafter:\expandafter=\mlbib@scripts\do{\mlbibfont\mlbib@script{#1}}}#1}
\let\mlbibletters\mlbibsign
\def\mlbib@home{}
\def\mlbib@enter{\ifx\f@family\mlbib@taken\fontfamily\mlbib@own\selectfont\fi
  \mlbib@home\csname mlbib@in@\languagename\endcsname}
\ifdefined\AddBabelHook\AddBabelHook{mlbibfonts}{afterextras}{\mlbib@enter}\fi"""
_END = r"\fi\fi\fi"
# Headings and footnotes go back to the default families, so in the main language these change too.
_MAIN = r"""\def\mlbib@mainfamily{mlbibmain}
\def\mlbib@cover#1#2{{\fontfamily#1\selectfont\mlbib@test{#2}}\mlbib@lacking{\mlbib@load{main}{%
  \expandafter\let\csname mlbib\string#1\endcsname#1\let#1\mlbib@mainfamily}}}
\def\mlbib@uncover#1{\ifx#1\mlbib@mainfamily\expandafter\let\expandafter#1\csname mlbib\string#1\endcsname\fi}
\def\mlbib@home{\mlbib@uncover\rmdefault\mlbib@uncover\sfdefault
  \ifx\f@family\mlbib@mainfamily\fontfamily\familydefault\selectfont\fi}
\def\mlbib@begin{\@namedef{mlbib@in@\languagename}{\mlbib@cover\rmdefault{LETTERS}\mlbib@cover\sfdefault{LETTERS}%
  \mlbibfont{main}{LETTERS}}\mlbib@enter}
\ifx\@onlypreamble\@notprerr\mlbib@begin\else\AtBeginDocument{\mlbib@begin}\fi"""
_REPLACING = (
    r"\edef\mlbib@letter{\DEFAULT}\def\mlbib@script{STANDARD}"
    r"\ifx\mlbib@letter\mlbib@script\mlbib@load{SCRIPT}{\def\DEFAULT{mlbibSCRIPT}\let\mlbib@standard\DEFAULT"
    r"\normalfont}\fi"
)
_UNLESS_CJK_PACKAGE = r"\ifdefined\CJKfamily\else\ifdefined\ltjsetparameter\else{}\fi\fi"


def block(lines: list[str], *, for_luatex: bool = True) -> list[str]:
    """The other lines of this module with what they need. They do nothing under pdfLaTeX, or a second time."""
    opening, closing = ("", "") if for_luatex else (r"\ifdefined\directlua\else", r"\fi")
    return [r"\makeatletter" + opening + _FONTS, *lines, _END + closing + r"\makeatother"]


def candidate(script: str, font: Font) -> str:
    """Offers a font for a script. The first that TeX finds is taken."""
    return f"\\mlbib@declare{{{script}}}{{{font.name}}}{{{font.options}}}"


def in_language(name: str, script: str, letters: str) -> str:
    """Has a language take a script's font where the current one lacks any of the letters."""
    options = "" if script in SLANTED_SCRIPTS else ",".join(shaping_options(script))
    command = f"\\mlbibshaped{{{script}}}{{{options}}}" if options else f"\\mlbibfont{{{script}}}"
    return f"\\@namedef{{mlbib@in@{name}}}{{{command}{{{letters}}}}}"


def in_main_language(letters: str) -> str:
    """The same for the document's own language, with the font that is offered for `MAIN`."""
    return _MAIN.replace("LETTERS", letters)


def in_place_of_standard_font(script: str, *, sans: bool) -> str:
    """Sets the whole document in a script's font, which has Latin letters too, if nothing has replaced Latin Modern."""
    assert script in SLANTED_SCRIPTS
    default, standard = ("sfdefault", "lmss") if sans else ("rmdefault", "lmr")
    return _REPLACING.replace("DEFAULT", default).replace("STANDARD", standard).replace("SCRIPT", script)


def unless_cjk_package(line: str) -> str:
    return _UNLESS_CJK_PACKAGE.replace("{}", line)
