"""The preamble lines that give each script of the references an installed font."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from mlbib_core.base.diagnostics import Report
from mlbib_core.languages.scripts import scripts_within
from mlbib_core.latex.characters import BEYOND_ASCII, Repertoire
from mlbib_core.latex.document import LatexDocument, Passage
from mlbib_core.latex.font_advice import USE_XELATEX, beyond_pdflatex, warn_of_no_font
from mlbib_core.latex.fonts import CJK_SCRIPTS, FONTS, SLANTED_SCRIPTS, Font, fontspec_font, installed_fonts
from mlbib_core.latex.methods import LoadedLanguage
from mlbib_core.latex.portable import is_rare
from mlbib_core.latex.scripts import font_script, opentype_script
from mlbib_core.tex.writing.alphabet import LOOK_ALIKES

_FREEFONT_SCRIPTS = ("Cyrl", "Grek", "Arab", "Hebr")  # those of Sphinx's main font
_MOST_LETTERS = 400  # that fontconfig is asked about

# `\mlbibfont{SCRIPT}{LETTERS}` takes that script's font if the current one lacks any of the letters. The hook calls it
# whenever babel enters a language, after a return to the document's own font.
_FALLBACK = r"""\ifdefined\Umathchar\ifdefined\mlbibfont\else\ifdefined\newfontfamily\makeatletter
\def\mlbib@declare#1#2#3{\ifcsname mlbib@#1\endcsname\else
  \IfFontExistsTF{#2}{\expandafter\newfontfamily\csname mlbib@#1\endcsname{#2}[#3]}{}\fi}
\def\mlbibfont#1#2{\@tfor\mlbib@letter:=#2\do{\iffontchar\font\expandafter`\mlbib@letter\space\else
  \let\mlbib@own\f@family\csname mlbib@#1\endcsname\let\mlbib@taken\f@family\@break@tfor\fi}}
\protected\def\mlbibletters#1{\mlbibfont{Latn}{#1}#1}
\ifdefined\AddBabelHook\AddBabelHook{mlbibfonts}{afterextras}{%
  \ifx\f@family\mlbib@taken\fontfamily\mlbib@own\selectfont\fi\csname mlbib@in@\languagename\endcsname}\fi"""
_END_OF_FALLBACK = r"\makeatother\fi\fi\fi"
_VIETNAMESE = (
    r"\ifdefined\Umathchar\else\ifcsname T@T5\endcsname"
    r"\protected\def\mlbibletters#1{\fontencoding{T5}\selectfont#1}\fi\fi"
)
_LOOK_ALIKE = r"\expandafter\providecommand\csname u8:\detokenize{{{}}}\endcsname{{{}}}"
_UNLESS_CJK_PACKAGE = r"\ifdefined\CJKfamily\else\ifdefined\ltjsetparameter\else{}\fi\fi"


def declared_fonts(
    document: LatexDocument, added: Sequence[LoadedLanguage], passages: Sequence[Passage], report: Report
) -> list[str]:
    """A font for each language that has none in a known preamble, whose main font is FreeSerif."""
    letters = _letters_by_script(passages)
    lines: dict[str, None] = {}
    fontless = []
    for each in added:
        marker, _, language = each
        script = language.script
        by_package = script in CJK_SCRIPTS and "Hani" in document.scripts
        if script == "Latn" or document.has_font_for(language) or (by_package and marker == "babel"):
            continue
        if script not in _FREEFONT_SCRIPTS:
            fonts = installed_fonts(script, own) if (own := _letters_of(script, letters)) else []
            fontless += [language] * (bool(own) and not fonts and not by_package)
            lines[_declaration(each, fonts or [fontspec_font(FONTS.get(script, FONTS["Latn"])[0], script)])] = None
        elif script in ("Arab", "Hebr") or marker == "polyglossia":  # which stops at Sphinx's other fonts
            lines[_declaration(each, [fontspec_font("FreeSerif", script, by_file=True)])] = None
    warn_of_no_font(fontless, document, report)
    return list(lines)


def _declaration(loaded: LoadedLanguage, fonts: Sequence[Font]) -> str:
    """The line that gives a language the first of the fonts that TeX finds."""
    marker, name, language = loaded
    by_script = language.script in _FREEFONT_SCRIPTS
    command = f"\\{opentype_script(language.script).lower() if by_script else name}font"

    def choice(font: Font) -> str:
        if marker == "babel":
            return "".join(f"\\babelfont[{name}]{{{each}}}[{font.options}]{{{font.name}}}" for each in ("rm", "sf"))
        return "".join(f"\\newfontfamily{command}{each}{{{font.name}}}[{font.options}]" for each in ("", "sf", "tt"))

    line = f"\\PackageWarning{{mlbib}}{{Text in {name} needs the font {fonts[0].name}}}"
    line += choice(Font("lmroman10-regular.otf", "")) if marker == "polyglossia" else ""  # or it would stop
    for font in reversed(fonts):
        line = f"\\IfFontExistsTF{{{font.name}}}{{{choice(font)}}}{{{line}}}"
    return line if marker == "babel" else f"\\ifdefined{command}\\else{line}\\fi"


def fallback_fonts(
    document: LatexDocument,
    added: Sequence[LoadedLanguage],
    passages: Sequence[Passage],
    repertoire: Repertoire,
    report: Report,
) -> list[str]:
    """Fonts for a preamble that is not known whole. TeX takes one only where the document's own lacks the letters."""
    letters = _letters_by_script(passages)
    for script in ("Latn", *scripts_within(document.main.script), *document.scripts):
        letters.pop(script, None)
    rare = rare_letters(passages)
    used = {each: own for each in added if (own := _letters_of(each.language.script, letters))}
    eight_bit = [_VIETNAMESE] * (bool(rare) and "T5" in repertoire.font_encodings)
    eight_bit += (_LOOK_ALIKE.format(sign, LOOK_ALIKES[sign]) for sign in rare if sign in LOOK_ALIKES)
    if document.engine == "pdftex":
        foreign = "".join(each for counts in letters.values() for each in counts)
        _warn_under_pdflatex(document, foreign, rare, repertoire, report)
        return eight_bit
    if not (used or rare):
        return []
    wanted = {each.language.script: own for each, own in used.items()} | ({"Latn": "".join(rare)} if rare else {})
    fonts = {script: installed_fonts(script, own) for script, own in wanted.items()}
    if not document.sets_fonts:
        fontless = [
            each.language for each in used if not (fonts[each.language.script] or document.has_font_for(each.language))
        ]
        warn_of_no_font(fontless, document, report)
    lines = [r"\ifdefined\directlua\else"] * document.has_fallback_font + [_FALLBACK]
    for script, candidates in fonts.items():
        scale = ",Scale=1" * (script not in SLANTED_SCRIPTS)  # pandoc's template matches the height of the lower case
        lines += (f"\\mlbib@declare{{{script}}}{{{font.name}}}{{{font.options}{scale}}}" for font in candidates)
    for (_, name, language), own in used.items():
        line = f"\\@namedef{{mlbib@in@{name}}}{{\\mlbibfont{{{language.script}}}{{{_samples(own)}}}}}"
        lines.append(_UNLESS_CJK_PACKAGE.replace("{}", line) if language.script in CJK_SCRIPTS else line)
    samples = [*(own[0] for own in used.values()), *(part[-1] for part in rare[:20])]
    return [
        *lines,
        _END_OF_FALLBACK + r"\fi" * document.has_fallback_font,
        *eight_bit,
        *[_pdflatex_check(samples)] * (not document.engine),
    ]


def rare_letters(passages: Sequence[Passage]) -> list[str]:
    """The signs and Latin letters of the passages that TeX's standard fonts may lack."""
    words = " ".join(each.text for each in passages if not each.text.isascii())
    return [part for part in dict.fromkeys(BEYOND_ASCII.findall(words)) if is_rare(part)]


def _warn_under_pdflatex(
    document: LatexDocument, foreign: str, rare: Sequence[str], repertoire: Repertoire, report: Report
) -> None:
    missing: list[str] = []
    repertoire.spell(foreign, "", missing.append)
    latin = (document.font_encodings[-1], "TS1", "T5")
    missing += (
        each
        for each in rare
        if each not in LOOK_ALIKES and not any(repertoire.tables.command(each, name) for name in latin)
    )
    if missing and not document.sets_fonts:
        report.warn("tex-font", f"{beyond_pdflatex(missing)}; {USE_XELATEX}")


def _pdflatex_check(letters: Sequence[str]) -> str:
    """A line that stops pdfLaTeX with the cure, if the document has not defined one of the letters."""
    error = f"\\PackageError{{mlbib}}{{pdflatex cannot print all letters of the references; {USE_XELATEX}}}{{}}"
    tests = "".join(f"\\ifcsname u8:\\detokenize{{{each}}}\\endcsname\\else1\\fi" for each in dict.fromkeys(letters))
    return f"\\ifdefined\\Umathchar\\else\\ifdefined\\CJK\\else\\ifnum0{tests}>0 {error}\\fi\\fi\\fi"


def _letters_by_script(passages: Sequence[Passage]) -> dict[str, Counter[str]]:
    letters: dict[str, Counter[str]] = defaultdict(Counter)
    for character, count in Counter("".join(each.text for each in passages if not each.text.isascii())).items():
        if script := font_script(character):
            letters[script][character] = count
    return letters


def _letters_of(script: str, letters: Mapping[str, Counter[str]]) -> str:
    """The letters in a language's script, the most frequent first."""
    counts = sum((letters.get(each, Counter()) for each in scripts_within(script)), Counter())
    return "".join(letter for letter, _ in counts.most_common(_MOST_LETTERS))


def _samples(letters: str) -> str:
    """The letters by which TeX judges a font: the most frequent, and the two that are furthest apart in Unicode."""
    return "".join(dict.fromkeys((letters[0], min(letters), max(letters))))
