"""The preamble lines that give each script of the references an installed font."""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from mlbib_core.base.diagnostics import Report
from mlbib_core.languages import Language
from mlbib_core.languages.scripts import scripts_within
from mlbib_core.latex import font_macros
from mlbib_core.latex.characters import BEYOND_ASCII, Repertoire
from mlbib_core.latex.document import LatexDocument, Passage
from mlbib_core.latex.font_advice import USE_XELATEX, beyond_pdflatex, warn_of_no_font
from mlbib_core.latex.fonts import (
    CJK_SCRIPTS,
    FONTS,
    SLANTED_SCRIPTS,
    Font,
    characters_of,
    fonts_of_tex,
    fontspec_font,
    installed_fonts,
)
from mlbib_core.latex.methods import LoadedLanguage
from mlbib_core.latex.portable import is_rare
from mlbib_core.latex.scripts import font_script, opentype_script
from mlbib_core.tex.writing.alphabet import LOOK_ALIKES, spelling

_FREEFONT_SCRIPTS = ("Cyrl", "Grek", "Arab", "Hebr")  # those of Sphinx's main font
_MOST_LETTERS = 400  # that fontconfig is asked about

_VIETNAMESE = (
    r"\ifdefined\Umathchar\else\ifcsname T@T5\endcsname"
    r"\protected\def\mlbibletters#1{\fontencoding{T5}\selectfont#1}\fi\fi"
)
_LOOK_ALIKE = r"\expandafter\providecommand\csname u8:\detokenize{{{}}}\endcsname{{{}}}"
_SCALES = {"Noto": "0.92"}  # beside Latin letters of the same size, these fonts look large and dark


class FontSetup(NamedTuple):
    """Preamble lines, and the characters that must each look for a font, by the script of their language."""

    lines: list[str]
    strays: Mapping[str, frozenset[str]] = {}


def declared_fonts(
    document: LatexDocument, added: Sequence[LoadedLanguage], passages: Sequence[Passage], report: Report
) -> FontSetup:
    """A font for each language that has none in a known preamble, whose main font is FreeSerif."""
    letters = _letters_by_script(passages)
    lines: dict[str, None] = {}
    chosen: dict[str, list[Font]] = {}
    fontless = []
    for each in dict.fromkeys([*document.loaded[:1], *added]):
        marker, _, language = each
        script, is_main = language.script, each in document.loaded
        by_package = script in CJK_SCRIPTS and "Hani" in document.scripts
        if script == "Latn" or document.has_font_for(language) or (by_package and (marker == "babel" or is_main)):
            continue
        if is_main and _have(document.named_fonts, _alphabet(language)):
            continue
        if script not in _FREEFONT_SCRIPTS:
            own = _letters_of(script, letters) or _alphabet(language) * is_main
            fonts = chosen[script] = installed_fonts(script, own, for_body=is_main) if own else []
            fontless += [language] * (bool(own) and not fonts and not by_package)
            lines[_declaration(each, fonts or [fontspec_font(FONTS.get(script, FONTS["Latn"])[0], script)])] = None
        elif script in ("Arab", "Hebr") or marker == "polyglossia":  # which stops at Sphinx's other fonts
            lines[_declaration(each, [fontspec_font("FreeSerif", script, by_file=True, for_body=is_main)])] = None
    warn_of_no_font(fontless, document, report)
    if strays := _strays(passages, chosen, document):
        offers = (font_macros.candidate(*each) for each in _for_strays(strays))
        return FontSetup([*lines, *font_macros.block(list(offers))], strays)
    return FontSetup(list(lines))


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
) -> FontSetup:
    """Fonts for a preamble that is not known whole. TeX takes one only where the document's own lacks the letters."""
    main = document.main
    letters = _letters_by_script([*passages, Passage(document.own_text, main)])
    for script in ("Latn", *document.scripts):
        letters.pop(script, None)
    own = "" if {"Latn", *document.scripts} & {*scripts_within(main.script)} else _alphabet(main)
    own = own and (_letters_of(main.script, letters) or own)
    rare = rare_letters(passages)
    eight_bit = [_VIETNAMESE] * (bool(rare) and "T5" in repertoire.font_encodings)
    eight_bit += (_LOOK_ALIKE.format(sign, LOOK_ALIKES[sign]) for sign in rare if sign in LOOK_ALIKES)
    if document.engine == "pdftex":
        foreign = "".join(each for counts in _letters_by_script(passages).values() for each in counts)
        foreign = "".join(each for each in foreign if font_script(each) in letters)
        _warn_under_pdflatex(document, own[:1] + foreign, rare, repertoire, report)
        return FontSetup(eight_bit)
    others = (each for each in added if each.language is not main)
    used = {each: found for each in others if (found := _letters_of(each.language.script, letters))}
    wanted = {each.language.script: found for each, found in used.items()} | ({main.script: own} if own else {})
    fonts = {
        script: installed_fonts(script, found, for_body=script == main.script, sans=document.is_sans)
        for script, found in wanted.items()
    }
    for script, candidates in fonts.items() if document.travels else ():
        candidates += (each for each in fonts_of_tex(script, for_body=script == main.script) if each not in candidates)
    strays = _strays(passages, fonts, document)
    if not (fonts or rare or strays):
        return FontSetup([])
    if not document.sets_fonts:
        needy = dict.fromkeys([*[main] * bool(own and not document.main_font), *(each.language for each in used)])
        fontless = [each for each in needy if not (fonts[each.script] or document.has_font_for(each))]
        warn_of_no_font(fontless, document, report)
    offers = [*_for_strays({"": frozenset("".join(rare)), **strays}, sans=document.is_sans)]
    offers += ((script, _scaled(font, script)) for script, candidates in fonts.items() for font in candidates)
    lines = [font_macros.candidate(*each) for each in offers]
    for (_, name, language), found in used.items():
        line = font_macros.in_language(name, language.script, _samples(found))
        lines.append(font_macros.unless_cjk_package(line) if language.script in CJK_SCRIPTS else line)
    if own:
        lines += _main_font_lines(document, fonts[main.script], own)
    lines = font_macros.block(lines, for_luatex=not document.has_fallback_font)
    foreign_samples = (found[0] for each, found in used.items() if each.language.script != main.script)
    samples = [*foreign_samples, *(part[-1] for part in rare[:20] if not spelling(part))]
    return FontSetup([*lines, *eight_bit, *[_pdflatex_check(samples)] * bool(samples and not document.engine)], strays)


def _main_font_lines(document: LatexDocument, fonts: Sequence[Font], letters: str) -> list[str]:
    script = document.main.script
    lines = [font_macros.candidate(font_macros.MAIN, _scaled(font, script)) for font in fonts]
    if script in SLANTED_SCRIPTS and not (document.sets_fonts or document.has_font_for(document.main)):
        lines.append(font_macros.in_place_of_standard_font(script, sans=document.is_sans))
    line = font_macros.in_main_language(_samples(letters))
    return [*lines, font_macros.unless_cjk_package(line) if script in CJK_SCRIPTS else line]


def _scaled(font: Font, script: str) -> Font:
    """A font whose size suits the text. pandoc's template would match the height of lower-case letters."""
    if script in SLANTED_SCRIPTS:
        return font
    return font.with_option(f"Scale={_SCALES.get(font.name.partition(' ')[0], '1')}")


def _strays(
    passages: Sequence[Passage], chosen: Mapping[str, Sequence[Font]], document: LatexDocument
) -> dict[str, frozenset[str]]:
    """For each script, the signs and single letters that a font lacks in which its languages may be set."""
    texts: dict[str, set[str]] = defaultdict(set)
    for text, language, _ in passages:
        texts[language.script].update(text)
    named = [characters_of(Font(name, "")) for name in document.named_fonts]
    found = {}
    for script, characters in texts.items():
        own = {each for each in characters if font_script(each) in scripts_within(script)}
        # Other scripts are set as languages of their own, and a letter that joins cannot change its font.
        single = {each for each in characters if not font_script(each) and unicodedata.category(each)[0] not in "CZM"}
        single |= own if script in (*SLANTED_SCRIPTS, *CJK_SCRIPTS) else set()
        fonts = [*named, *map(characters_of, chosen.get(script, ())[:1])]
        if lacking := {each for font in fonts if font & (own or {"a"}) for each in single - font} - set("\\^~"):
            found[script] = frozenset(lacking)
    return found


def _for_strays(strays: Mapping[str, frozenset[str]], *, sans: bool = False) -> list[tuple[str, Font]]:
    """The font for stray signs and Latin letters that the document's own font may lack too."""
    letters = {each for found in strays.values() for each in found if font_script(each) in ("", "Latn")}
    wanted = "".join(sorted(letters))
    return [("Latn", font) for font in installed_fonts("Latn", wanted, sans=sans)] if wanted else []


def _have(fonts: Iterable[str], letters: str) -> bool:
    """Whether one of the fonts has the letters, or is unknown and so may have them."""
    return any(not known or set(letters) <= known for known in (characters_of(Font(name, "")) for name in fonts))


def _alphabet(language: Language) -> str:
    """Some letters of a language's script, from its name for itself."""
    own = scripts_within(language.script)
    return "".join(dict.fromkeys(each for each in language.name_of(language) if font_script(each) in own))


def cjk_package_lines(document: LatexDocument, passages: Sequence[Passage]) -> list[str]:
    """For xeCJK, which sets all East Asian letters in one font: a second font, and the spaces of Korean."""
    may_have = "Hani" in document.scripts or document.templated  # a class such as ctexart loads it unseen
    if not may_have or document.engine in ("pdftex", "luatex"):
        return []
    letters = _letters_by_script(passages)
    scripts = [each.language.script for each in passages if each.language.script in CJK_SCRIPTS]
    found = "".join(_letters_of(script, letters) for script in dict.fromkeys(scripts))
    if not found or "fallback" in document.preamble.lower():
        return []
    script = next((each for each in scripts if each != document.main.script), scripts[0])
    lines = [r"\xeCJKsetup{CJKspace=true}"] * ("Kore" in scripts)
    lines += (
        f"\\IfFontExistsTF{{{name}}}{{\\xeCJKsetup{{AutoFallBack=true}}"
        f"\\setCJKfallbackfamilyfont{{\\CJKrmdefault}}{{{name}}}}}{{}}"
        for name, _ in installed_fonts(script, found)[:1]
    )
    return [f"\\ifdefined\\setCJKfallbackfamilyfont{line}\\fi" for line in lines]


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
        if not (each in LOOK_ALIKES or spelling(each))
        and not any(repertoire.tables.command(each, name) for name in latin)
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
