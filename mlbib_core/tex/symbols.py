"""Accents and symbols. The frequent ones are here; the long table comes from pylatexenc when one is missed."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

from mlbib_core.base.patterns import lazy_pattern

# Each accent's combining mark, and what it prints over nothing.
ACCENTS = {
    "`": "\u0300`", "'": "\u0301´", "^": "\u0302^", "~": "\u0303~", "=": "\u0304¯", "u": "\u0306˘", ".": "\u0307˙",
    '"': '\u0308"', "h": "\u0309", "r": "\u030a˚", "H": "\u030b˝", "v": "\u030cˇ", "d": "\u0323.", "c": "\u0327¸",
    "k": "\u0328˛", "b": "\u0331_", "t": "\u0361", "textcommabelow": "\u0326,", "textsubdot": "\u0323.",
    "textsubbar": "\u0331_", "textogonekcentered": "\u0328˛", "U": "\u0306˘", "G": "\u030f", "acctonos": "\u0301΄",
    "accdialytika": "\u0308¨", "accpsili": "\u0313᾿", "accdasia": "\u0314῾", "accoxia": "\u0301΄",
    "accvaria": "\u0300`", "accperispomeni": "\u0342῀",
}  # fmt: skip
# Their places in TeX's own fonts, as \accent names them.
NUMBERED_ACCENTS = dict(zip(map(str, (*range(18, 25), 94, 95, 125, 126, 127)), "`'vu=rc^.H~\"", strict=True))

COMMON_SYMBOLS = {
    **{character: character for character in "&%$#_{}"},
    " ": " ", "\\": " ", ",": "\u202f", ";": " ", ":": " ", "": "", "|": "‖", "par": " ", "item": " ",
    "newline": " ", "space": " ",
    "linebreak": " ", "break": " ", "quad": " ", "qquad": " ", "enspace": " ", "thinspace": "\u202f",
    "nobreakspace": "\u00a0", "ss": "ß", "SS": "SS", "o": "ø", "O": "Ø", "l": "ł", "L": "Ł", "i": "ı", "j": "ȷ",
    "ae": "æ", "AE": "Æ", "oe": "œ", "OE": "Œ", "aa": "å", "AA": "Å", "slash": "/", "dots": "…", "ldots": "…",
    "textendash": "–", "textemdash": "—", "textbackslash": "\\", "backslash": "\\", "textasciitilde": "~",
    "textasciicircum": "^", "textbraceleft": "{", "textbraceright": "}", "lbrace": "{", "rbrace": "}",
    "textquotedbl": '"', "dq": '"', "textquotesingle": "'", "textasciigrave": "`", "textless": "<", "textgreater": ">",
    "textunderscore": "_", "textbar": "|", "textdollar": "$", "lq": "‘", "rq": "’", "lbrack": "[", "rbrack": "]",
    "glqq": "„", "grqq": "“", "glq": "‚", "grq": "‘", "flqq": "«", "frqq": "»", "flq": "‹", "frq": "›",
    "guillemetleft": "«", "guillemetright": "»", "S": "§", "P": "¶", "euro": "€", "pounds": "£", "copyright": "©",
    "dag": "†", "ddag": "‡", "textvisiblespace": "␣", "textcompwordmark": "", "cdots": "⋯", "to": "→", "le": "≤",
    "ge": "≥", "ne": "≠", "epsilon": "ϵ", "varepsilon": "ε", "Upsilon": "Υ", "mu": "μ", "textmu": "µ",
    "textminus": "−", "textthorn": "þ", "textfinalsigma": "ς", "textslash": "/", "textplus": "+", "textequals": "=",
    "textpercent": "%", "textampersand": "&", "texthash": "#", "textnumbersign": "#", "textapprox": "≈",
    "textprime": "′", "prime": "′", "textsurd": "√", "texthyphen": "-", "textmugreek": "μ", "degree": "°",
    "nobreakdash": "", "negthinspace": "", "checkmark": "✓", "times": "×", "pm": "±",
}  # fmt: skip

_GREEK = lazy_pattern(r"(?:text|up)(var)?([A-Za-z][a-z]+)")


def accented(accent: str, base: str) -> str:
    """The text with the accent on its first letter."""
    if not base.strip():
        return ACCENTS[accent][1:] + base
    letter = {"ı": "i", "ȷ": "j"}.get(base[0], base[0])
    return unicodedata.normalize("NFC", letter + ACCENTS[accent][0] + base[1:])


def with_dashes(string: str) -> str:
    return string.replace("---", "—").replace("--", "–")


def symbol(name: str) -> str | None:
    if name in COMMON_SYMBOLS:
        return COMMON_SYMBOLS[name]
    if len(name) > 2 and name.isupper() and not name.startswith("CYR"):  # an acronym; spare it the tables' loading
        return None
    return _spelled_by(name) or _greek(name) or _mathematical(name)


@lru_cache(maxsize=4096)
def _spelled_by(name: str) -> str | None:
    for table in _spellings():
        for form in ("\\%s", "\\%s{}", "{\\%s}", "\\ensuremath{\\%s}", "\\cyrchar\\%s"):
            if (code := table.get(form % name)) and not unicodedata.combining(chr(code)):
                return unicodedata.normalize("NFC", chr(code))
    return None


@cache
def _spellings() -> list[dict[str, int]]:
    """Each table from spelling to character. Of several characters with one spelling, the lowest stands."""
    from pylatexenc.latexencode import get_builtin_conversion_rules

    tables = (get_builtin_conversion_rules(rules)[0].rule for rules in ("defaults", "unicode-xml"))
    return [{table[code]: code for code in sorted(table, reverse=True)} for table in tables]


def _mathematical(name: str) -> str | None:
    r"""Signs such as \times, which the first table knows only by their names in text."""
    character = getattr(_text_conversions().get_macro_spec(name), "simplify_repl", None)
    return character if isinstance(character, str) and len(character) == 1 else None


@cache
def _text_conversions() -> Any:
    from pylatexenc.latex2text import get_default_latex_context_db

    return get_default_latex_context_db()


def _greek(name: str) -> str | None:
    r"""\textalpha and \upalpha, which the table has only in part."""
    if not (found := _GREEK.fullmatch(name)):
        return None
    letter = found[2].upper().replace("LAMBDA", "LAMDA").replace("OMIKRON", "OMICRON")
    final = "FINAL " if found[1] and letter == "SIGMA" else ""
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if found[2].istitle() else 'SMALL'} LETTER {final}{letter}")
    except KeyError:
        return None


_ESCAPE = lazy_pattern(
    r"\$\\sim\$|\\(?:text(?:underscore|asciitilde|tilde|less|greater|backslash|bar)|[~^])(?:\{\}| )?"
    r"|\\{1,2}[_%&#$]|\\-|\\(?:relax|allowbreak) ?|\\?[{}]"
)
_ESCAPED_WORDS = {
    "sim": "~", "textasciitilde": "~", "texttilde": "~", "textunderscore": "_", "textless": "<", "textgreater": ">",
    "textbackslash": "\\", "textbar": "|", "relax": "", "allowbreak": "",
}  # fmt: skip
_HTML_AMPERSAND = lazy_pattern(r"&\}?(?:amp(?:;|\$\\mathsemicolon\$))+")
_WRAPPED = lazy_pattern(
    r"\\(?:url|path|doi|nolinkurl|texttt) ?(?:\{(.*)\}|\|(.*)\|)|\\href ?\{([^{}]*)\}.*|<(\S+://.*)>"
)


def verbatim(source: str) -> str:
    r"""A URL or DOI without the escapes and braces that were typed for TeX's sake, or a \url around it."""
    source = source.strip()
    if "amp" in source:
        source = _HTML_AMPERSAND.sub("&", source)
    if found := _WRAPPED.fullmatch(source):
        source = next(group for group in found.groups() if group is not None)
    return _ESCAPE.sub(_unescaped, source).strip() if "\\" in source or "{" in source else source


def _unescaped(found: re.Match[str]) -> str:
    escape = found[0]
    if word := re.search("[a-z]+", escape):
        return _ESCAPED_WORDS[word[0]]
    return "" if escape in ("{", "}", r"\-") else escape.lstrip("\\")[0]
