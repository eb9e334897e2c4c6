"""The commands that BibTeX's styles write and LaTeX packages define: natbib, harvard, babelbib, apacite and others."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, partial
from typing import TypeAlias

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import plain
from mlbib_core.languages import Language
from mlbib_core.model.schema import MONTH_MACROS
from mlbib_core.model.work import Work
from mlbib_core.tex.macros import MacroTable, is_program
from mlbib_core.tex.writing.encode import escape, to_source
from mlbib_core.wording.numbers import edition_number
from mlbib_core.wording.suffixes import suffix_letters

# A command's number of arguments, and what makes its TeX from the language in force and those arguments.
Computed: TypeAlias = tuple[int, Callable[..., str]]

SAME_NAMES = "———"

_ORDINALS = ("first", "second", "third", "fourth", "fifth")

# Words: the commands of MlBibTeX and makebst (`\bbl…`), of apacite and of the French styles, by term and form.
_WORDS = {
    "and": "bbland harvardand andname", "etal": "bbletal BOthers", "in": "bblin inname", "in capital": "BIn Inname",
    "of": "bblof ofname", "editor": "bbleditor editorname", "editor plural": "bbleditors editornames",
    "editor short": "bbled", "editor short plural": "bbleds", "editor short capital": "BED",
    "editor short plural capital": "BEDS", "edited-by": "bbledby", "edition": "bbledition editionname",
    "edition short": "bbledn BEd", "volume": "bblvolume volumename", "volume capital": "Volumename",
    "volume short": "bblvol", "volume short capital": "bblVol BVOL", "number": "bblnumber numbername",
    "number capital": "Numbername", "number short": "bblno", "number short capital": "BNUM",
    "page": "bblpage pagename", "page plural": "bblpages pagesname", "page short": "bblp BPG",
    "page short plural": "bblpp BPGS", "page short capital": "bblP", "page short plural capital": "bblPp",
    "chapter": "bblchapter chaptername", "chapter short": "bblchap BCHAP", "techreport short": "bbltechrep BTR",
    "techreport": "bbltechreport technicalreportname",
    "mastersthesis capital": "bblmthesis mastersthesisname BUMTh BMTh",
    "phdthesis capital": "bblphdthesis phdthesisname BUPhD BPhD", "no-date short": "bibnodate",
    "translator short capital": "BTRANS BTRANSS",
}  # fmt: skip
# babelbib's words, each of which is `\btx…long`, `\btx…short` and the same with a capital B.
_BABELBIB_WORDS = {
    "and": "and", "etal": "etal", "in": "in", "inseries": "in", "ofseries": "of", "editor": "editor",
    "editors": "editor plural", "volume": "volume", "jvolume": "volume", "number": "number", "edition": "edition",
    "chapter": "chapter", "page": "page", "pages": "page plural", "techrep": "techreport",
}  # fmt: skip

# What a style may define otherwise: (arguments, meaning) and the commands that have it.
_DEFAULTS = {
    (0, ""): "BIBdecl BIBentryALTinterwordspacing BIBentrySTDinterwordspacing EOS BBOQ BBCQ CurrentBib APACrefauthors "
             "APACrefURL APACrefDOI btxfallbacklanguage btxfnamespaceshort quotation latintext string "
             "makeatletter makeatother LTRbibitems resetlatinfont bigskip ifshowURL",
    (0, " "): "btxfnamespacelong",
    (0, "("): "harvardyearleft BBOP",
    (0, ")"): "harvardyearright BBCP",
    (0, ","): "BCBL BCBT",
    (0, ":"): "btxauthorcolon",
    (0, ".~"): "BPBI",
    (0, ".-"): "BHBI",
    (0, r"\mlbibword{ampersand}"): "BBA",
    (0, "ISBN"): "btxISBN bblisbn",
    (0, "ISSN"): "btxISSN bblissn",
    (0, "URL "): "urlprefix",
    (0, "Computer software manual"): "bibcomputersoftwaremanual",
    (1, ""): "btxselectlanguage urlstyle APACinsertmetastar PrintBackRefs AX",
    (1, "#1"): "citename btxkeywordlanguage btxurldatefont btxpublisherfont APACyear APACexlab APAChowpublished "
               "BIBand latin lr Wrapquotes ifbtxprintISBN ifbtxprintISSN btxlastnamefont",
    (1, " #1"): "btxannotation",
    (1, "(#1)"): "APACrefYear APACrefnote",
    (1, r"\ (#1)"): "btxprintamslanguage",
    (1, r"URL: \url{#1}"): "harvardurl",
    (1, r"\cite{#1}"): "citeasnoun citeN citeNP citeA shortcite",
    (2, "#2"): "APACrefatitle",
    (2, r"\emph{#2}"): "APACrefbtitle",
}  # fmt: skip
# Styles define these with TeX's boxes, conditions and category codes, which mean nothing outside TeX.
_FIXED = {
    (0, SAME_NAMES): "bysame sameauthors SCduplicate",
    (0, ""): "EndOfBibitem BIBentryALTinterwordspacing BIBentrySTDinterwordspacing BibitemOpen "
             "mciteBstWouldAddEndPunctfalse",
    (0, "."): "mciteBstWouldAddEndPuncttrue",
    (0, "---~"): "BibDash",
    (1, ""): "dinatlabel selectlanguageifdefined",
    (1, "#1"): "natexlab",
    (1, "{ MR #1}"): "MR",
    (1, r"\textsuperscript{#1}"): "etalchar",
    (2, "#2"): "bibinfo bibfield",
    (2, r"\foreignlanguage{#1}{#2}"): "BIBforeignlanguage",
    (2, r"\href{#1}{#2}"): "Eprint",
    (3, ""): "mciteSetBstMidEndSepPunct",
}  # fmt: skip

_DOI = lazy_pattern(r"\\doi\}?(?:\[1\]|#1)\{([^{}\\#]{0,40})#1\}")
_BABELBIB_FONT = lazy_pattern(r"\\providebibliographyfont\*?\{([A-Za-z]+)\}\{([^{}]*)\}")
_BABELBIB_FONTS = ("name", "title", "jtitle", "etal", "journal", "volume", "ISBN", "ISSN", "url")
_FONTS = {
    "normal": "", "italic": r"\emph", "bold": r"\textbf", "smallcaps": r"\textsc", "uppercase": r"\MakeUppercase",
    "monospace": r"\texttt",
}  # fmt: skip

# What cannot be a macro, because its arguments are not groups or its name is not all letters.
_REWRITES = tuple(
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\vrule(?:\s*(?:height|depth|width)\s*-?[\d.]+\s*[a-z]{2})+", SAME_NAMES),
        (r"\\rule(?:\[[^\]]{0,20}\])?\{[1-9][^{}]{0,20}\}\{[^{}]{0,20}\}", SAME_NAMES),
        (r"\\underline\{\\hspace\*?\{[^{}]{0,20}\}\}", SAME_NAMES),
        (r"\\hskip\s*1em plus\s*0\.5em minus\s*0\.4em\\relax", " "),
        (r"\\href@noop\s*\{\}", ""),
        (r"\\urldef\s*\\tempurl\s*(\\url\{[^{}]*\})\s*\\show(?:URL|DOI)\s*\{\\tempurl\}", r"\1"),
        (r"\\mn@doi\s*\[([^\]]{0,300})\]\s*\{([^{}]*)\}", r"\\href{https://doi.org/\2}{\1}"),
        (r"\\mn@doi", r"\\doi"),
        (r"\\mn@eprint\s*\{([^{}]*)\}\s*", r"\1:"),
        (r"\s{0,9}\\BibitemShut\s*\{(?:Stop|NoStop)\}", "."),
        (r"\s{0,9}\\relax\s*(?=\\mciteBstWould)", ""),
        (r"\\bgroup(?![A-Za-z]) ?", "{"),
        (r"\\egroup(?![A-Za-z]) ?", "}"),
        (r"(?<!\\)\\\n", r"\\ "),
    )
)  # fmt: skip


def rewritten(source: str) -> str:
    """A style's TeX with its rules, glue and private commands replaced by what the decoder knows."""
    for pattern, replacement in _REWRITES:
        source = pattern.sub(replacement, source)
    return source


def definitions(before: str, fonts: Mapping[str, str]) -> tuple[str, ...]:
    """The macros for a list whose style wrote `before` ahead of its items. `fonts` is the option."""
    before = re.sub(r"\\penalty ?\\@[mM]\b", "", before)  # no reason to take a macro for a program
    stated = dict(_BABELBIB_FONT.findall(before))
    chosen = "".join(
        rf"\providecommand\btx{element}font[1]{{{_font(element, stated, fonts)}{{#1}}}}" for element in _BABELBIB_FONTS
    )
    # A style that defines \doi also says what comes before the number.
    word = found[1] if (found := _DOI.search(before)) else ""
    doi = rf"\def\doi#1{{{word}\href{{https://doi.org/#1}}{{#1}}}}" if re.search(r"\\doi(?![A-Za-z])", before) else ""
    return _defaults(), chosen, before, _defined("renewcommand", (*_simplified(before), *_FIXED.items())), doi


def _simplified(before: str) -> Iterator[tuple[tuple[int, str], str]]:
    """Each macro that is a TeX program, with the meaning that such ones mostly have: their last argument, or none."""
    for name, macro in MacroTable([before]).table.items():
        if macro.default is None and is_program("".join(macro.body)) and f"\\{name}[" not in _defaults():
            yield (macro.parameters, f"#{macro.parameters}" if macro.parameters else ""), name


def _font(element: str, stated: Mapping[str, str], fonts: Mapping[str, str]) -> str:
    if element != "url" and (font := fonts.get("title" if element == "jtitle" else element.lower())):
        return _FONTS[font]
    return stated.get(element, r"\url" if element == "url" else "")


def _defined(how: str, table: Iterable[tuple[tuple[int, str], str]]) -> str:
    return "".join(
        f"\\{how}\\{name}[{count}]{{{meaning}}}" for (count, meaning), names in table for name in names.split()
    )


@cache
def _defaults() -> str:
    return _defined("providecommand", (*_DEFAULTS.items(), *_words()))


def _words() -> Iterator[tuple[tuple[int, str], str]]:
    for word, names in _WORDS.items():
        yield (0, rf"\mlbibword{{{word}}}"), names
    for stem, word in _BABELBIB_WORDS.items():
        for form in ("long", "short"):
            yield (1, rf"\mlbibword{{{word} {form} babelbib}}"), f"btx{stem}{form}"
            yield (1, rf"\mlbibword{{{word} {form} capital babelbib}}"), f"Btx{stem}{form}"
    yield (1, r"\mlbibword{mastersthesis capital babelbib}"), "btxmastthesis"
    yield (1, r"\mlbibword{phdthesis capital babelbib}"), "btxphdthesis"
    for number, month in enumerate(MONTH_MACROS, 1):
        yield (0, rf"\APACmonth{{{number}}}"), f"bbl{month} {month}name"
        yield (1, rf"\APACmonth{{{number}}}"), f"btxmon{month}long btxmon{month}short"
    for number, word in enumerate(_ORDINALS, 1):
        yield (0, rf"\PrintOrdinal{{{number}}}"), f"bbl{word} bbl{word}o"


def _word(language: Language, request: str) -> str:
    """A term as TeX. `request` is its name, then any of `short`, `plural`, `capital` and `babelbib`."""
    name, *form = request.split()
    language = language.for_babelbib() if "babelbib" in form else language
    if name == "of":  # it is no term, since many languages have no such word
        pattern = plain(language.phrase("volume-of-series", volume="\0", series="\0"))
        word = pattern.split("\0")[1].replace(language.term("volume"), "").strip(" \u00a0.")
    elif name == "edited-by":
        word = plain(language.phrase(name, names="\0")).replace("\0", "").strip()
    else:
        word = language.term(name, short="short" in form, plural="plural" in form)
    return escape(language.capitalize(word) if "capital" in form else word)


def _month(language: Language, month: str) -> str:
    month = month.strip()
    return escape(language.month(int(month))) if re.fullmatch("0?[1-9]|1[0-2]", month) else month


def _month_and_year(language: Language, _period: str, month: str, year: str, form: str) -> str:
    day, _, month = month.strip().rpartition("~")
    if re.fullmatch("0?[1-9]|1[0-2]", month) and re.fullmatch("(?:[12]?[1-9]|[123]0|31)?", day):
        date = language.date("\0", int(month), int(day) if day else None, short=form == "short")
        return escape(date).replace("\0", year)
    return f"{day}{'~' * bool(day)}{month} {year}"


def _ordinal(language: Language, edition: str) -> str:
    number = edition_number(edition)
    return escape(language.ordinal(number, term="edition")) if number else edition


def _edition(language: Language, edition: str, _period: str, *, short: bool, capital: bool) -> str:
    phrase = language.for_babelbib().phrase("edition", short=short, ordinal="\0")
    written = to_source(phrase).replace("\0", _ordinal(language, edition))
    return language.capitalize(written) if capital else written


def _accessed(language: Language, date: str) -> str:
    return ", " + to_source(language.phrase("accessed", date="\0")).replace("\0", date)


def _letter(_language: Language, number: str) -> str:
    return suffix_letters(int(number)) if re.fullmatch("[1-9][0-9]{0,3}", number.strip()) else number


def _listed(separator: str, *parts: str) -> str:
    return separator.join(part for part in parts if part.strip())


def _journal(_language: Language, journal: str, volume: str, number: str, pages: str) -> str:
    issue = (volume and rf"\emph{{{volume}}}") + (number and f"({number})")
    return _listed(", ", journal and rf"\emph{{{journal}}}", issue, pages)


_COMPUTED: dict[str, Computed] = {
    "mlbibword": (1, _word),
    "btxprintmonthyear": (4, _month_and_year),
    "btxandcomma": (1, lambda language, _: "," * language.serial_comma),
    "btxurldatecomment": (1, _accessed),
    **{
        f"{initial}txeditionnum{form}": (2, partial(_edition, short=form == "short", capital=initial == "B"))
        for initial in "bB"
        for form in ("long", "short")
    },
    "APACmonth": (1, _month),
    "PrintOrdinal": (1, _ordinal),
    "BCnt": (1, _letter),
    "BCntIP": (1, lambda language, number: "-" + _letter(language, number)),
    "BCntND": (1, lambda language, number: "-" + _letter(language, number)),
    "APACrefYearMonthDay": (3, lambda _, year, month, day: f"({_listed(', ', year, _listed('~', month, day))})"),
    "APACjournalVolNumPages": (4, _journal),
    "APACaddressPublisher": (2, lambda _, *parts: _listed(": ", *parts)),
    "APACaddressInstitution": (2, lambda _, *parts: _listed(": ", *parts)),
    "APACaddressSchool": (2, lambda _, address, school: _listed(", ", school, address)),
    "APACtypeAddressSchool": (3, lambda _, kind, address, school: f"({_listed(', ', kind, school, address)})"),
    "APACbVolEdTR": (2, lambda _, *parts: f"({_listed('; ', *parts)})"),
}


def computed(current: Callable[[], Work], keep_case: bool) -> dict[str, Computed]:
    """The commands whose text depends on the language, their arguments or the work that `current` gives."""

    def title(_language: Language, changed: str, kept: str) -> str:
        return changed if current().language.changes_case and not keep_case else kept

    def language_name(language: Language, _name: str) -> str:
        return escape(language.name_of(current().language))

    return _COMPUTED | {"btxifchangecase": (2, title), "btxlanguagename": (1, language_name)}
