"""Respells troff's markup in a Refer database as TeX, with which language switches share their syntax."""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Callable

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.tex.writing.encode import escape

# What only troff would write.
SIGN = lazy_pattern(
    r"\\(?:\*[^\s{]|f[BIRP1-4]|f[(\[]|s[-+0]|\([^\s\\]{2}(?![^\n]{0,200}\\\))|\[[^\s\\\]]+\]|0|o')"
    r"|[\d ]\\-[\d ]|^\.(?:[IB] |CW |UX$|ul$|br$)",
    re.MULTILINE,
)

_ESCAPE = lazy_pattern(
    r"""\\(?:(?P<kind>[*f])(?:\((?P<two>..)|\[(?P<long>[^\]\\ ]*)\]|(?P<one>.))"""
    r"""|\((?P<glyph>..)|\[(?P<long_glyph>[^\]\\ ]+)\]|o'(?P<overstruck>(?:\\.|[^'\\]){1,9})'"""
    r"""|s[-+]?(?:\(\d\d|\[[-+]?\d+\]|[1-3]\d|\d)|[hvx]'[^']{0,80}'|["#].*|(?P<single>.))"""
)
_REQUEST = lazy_pattern(r"""\.(?:(I|B|CW|SM) +(?:"([^"]*)"|(\S+)) ?(.*)|UX|[a-z]{2}(?: .*)?|\\".*)""")
_SPECIAL = lazy_pattern(r"[\\{}$~^&%#_]")
_FONTS = {"I": "emph", "2": "emph", "B": "textbf", "3": "textbf", "BI": "textbf", "4": "textbf",
          "C": "texttt", "CW": "texttt", "CR": "texttt"}  # fmt: skip
_ACCENTS = {
    "'": "\u0301", "`": "\u0300", "^": "\u0302", "~": "\u0303", ":": "\u0308", ",": "\u0327", "v": "\u030c",
    "C": "\u030c", "o": "\u030a", "_": "\u0304", ".": "\u0323", "hook": "\u0328", "/": "\u0338",
}  # fmt: skip
_STROKED = {"o": "ø", "O": "Ø", "l": "ł", "L": "Ł"}
_SINGLE = {
    "-": "–", "e": r"\textbackslash{}", "\\": r"\textbackslash{}", " ": "\\ ", "0": "\\ ", "~": "~", "'": "´",
    **dict.fromkeys("&|^%:/,)cz", ""),
}  # fmt: skip
_GLYPHS = {
    "em": "—", "en": "–", "hy": "-", "mi": "−", "lq": "“", "rq": "”", "oq": "‘", "cq": "’", "aq": "'", "dq": '"',
    "Bq": "„", "bq": "‚", "Fo": "«", "Fc": "»", "fo": "‹", "fc": "›", "ss": "ß", "ae": "æ", "AE": "Æ", "oe": "œ",
    "OE": "Œ", "IJ": "Ĳ", "ij": "ĳ", ".i": "ı", "-D": "Ð", "Sd": "ð", "TP": "Þ", "Tp": "þ", "r?": "¿", "r!": "¡",
    "ff": "ff", "fi": "fi", "fl": "fl", "Fi": "ffi", "Fl": "ffl", "co": "©", "rg": "®", "tm": "™", "sc": "§",
    "ps": "¶", "dg": "†", "dd": "‡", "de": "°", "bu": "•", "ct": "¢", "Po": "£", "Eu": "€", "Ye": "¥", "fm": "′",
    "sd": "″", "12": "½", "14": "¼", "34": "¾", "pl": "+", "eq": "=", "mu": "×", "di": "÷", "+-": "±", "<=": "≤",
    ">=": "≥", "!=": "≠", "~~": "≈", "->": "→", "<-": "←", "if": "∞", "sr": "√", "**": "∗", "sl": "/", "rs": "\\",
    "ul": "_", "ba": "|", "or": "|", "at": "@", "sh": "#", "Do": "$", "ti": "~", "ha": "^", "aa": "´", "ts": "ς",
    "lB": "[", "rB": "]", "lC": "{", "rC": "}",
    **{f"*{latin}": greek for latin, greek in zip("abgdezyhiklmncoprstufxqw", "αβγδεζηθικλμνξοπρστυφχψω", strict=True)},
    **{f"*{latin}": greek for latin, greek in zip("ABGDEZYHIKLMNCOPRSTUFXQW", "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ", strict=True)},
}  # fmt: skip
# The strings of the macro packages ms and me.
_STRINGS = {
    "Q": "“", "U": "”", "lq": "“", "rq": "”", "-": "—", "8": "ß", "3": "ȝ", "q": "ǫ", "?": "¿", "!": "¡", "ae": "æ",
    "Ae": "Æ", "oe": "œ", "Oe": "Œ", "D-": "Ð", "d-": "ð", "Th": "Þ", "th": "þ", "Tm": "™", "R": "®",
}  # fmt: skip


def literal(text: str) -> str:
    """Text in which only quotation marks, dashes and language switches keep the meaning that they have in TeX."""
    return _SPECIAL.sub(lambda found: escape(found[0]), text)


def from_troff(lines: list[str], unknown: Callable[[str], None]) -> str:
    """A field's lines as TeX text. `unknown` hears of each escape that is not understood."""
    source = "\n".join([lines[0], *map(_inline_request, lines[1:])]).replace("\\c\n", "").replace("\\\n", "")
    return " ".join(_TroffReader(source, unknown).run().split())


def _inline_request(line: str) -> str:
    if not (found := _REQUEST.fullmatch(line)):
        return line
    if found[1]:
        words = found[3] or found[2]
        return (words if found[1] == "SM" else f"\\f[{found[1]}]{words}\\fP") + found[4]
    return "UNIX" if line == ".UX" else ""


def _accented(letter: str, accent: str) -> str:
    """The one character that is the letter with the accent, or nothing."""
    if accent == "/":
        return _STROKED.get(letter, "")
    composed = unicodedata.normalize("NFC", letter + _ACCENTS.get(accent, "?"))
    return composed if letter.isalpha() and len(composed) == 1 else ""


def _glyph(name: str) -> str:
    if re.fullmatch("u[0-9A-F]{4,6}(?:_[0-9A-F]{4,6})*", name):
        codes = [int(code, 16) for code in name[1:].split("_")]
        text = unicodedata.normalize("NFC", "".join(map(chr, codes))) if max(codes) <= sys.maxunicode else ""
        return text if text.isprintable() or text.isspace() else ""
    return _GLYPHS.get(name) or (_accented(name[1], name[0]) if len(name) == 2 else "")


class _TroffReader:
    def __init__(self, source: str, unknown: Callable[[str], None]) -> None:
        self._source = source
        self._unknown = unknown
        self._position = 0
        self._pieces: list[str] = []
        self._font = self._previous_font = ""
        self._level = 0  # in half lines above the baseline

    def run(self) -> str:
        while found := _ESCAPE.search(self._source, self._position):
            self._add(self._source[self._position : found.start()])
            self._position = found.end()
            self._escape(found)
        self._add(self._source[self._position :])
        self._restyle("", 0)
        return "".join(self._pieces)

    def _add(self, text: str) -> None:
        if text:
            self._pieces.append(literal(text))

    def _escape(self, found: re.Match[str]) -> None:
        name = found["two"] or found["long"] or found["one"] or ""
        if found["kind"] == "f":
            font = self._previous_font if name in ("P", "") else _FONTS.get(name, "")
            self._previous_font = self._font
            self._restyle(font, self._level)
        elif found["kind"] and name in _ACCENTS:
            self._accent(name)
        elif found["kind"]:
            self._known(_STRINGS.get(name, ""), name, found)
        elif name := found["glyph"] or found["long_glyph"]:
            self._known(_glyph(name), name, found)
        elif overstruck := found["overstruck"]:
            signs = sorted(overstruck.replace("\\(aa", "'").replace("\\(ga", "`").replace("\\", ""), key=str.isalpha)
            self._known(_accented(signs[1], signs[0]) if len(signs) == 2 else "", overstruck, found)
        elif (single := found["single"]) in ("u", "d"):
            self._restyle(self._font, self._level + (1 if single == "u" else -1))
        elif single in _SINGLE:
            self._pieces.append(_SINGLE[single])
        elif single:
            self._add(single)

    def _known(self, text: str, name: str, found: re.Match[str]) -> None:
        if not text:
            self._unknown(found[0])
        self._add(text or name)

    def _restyle(self, font: str, level: int) -> None:
        script = "textsuperscript" if level > 0 else "textsubscript" if level else ""
        closing = "}" * (bool(self._font) + bool(self._level))
        self._pieces.append(closing + "".join(f"\\{command}{{" for command in (font, script) if command))
        self._font, self._level = font, level

    def _accent(self, accent: str) -> None:
        """Put an accent on the likelier of its two neighbours. Some macro packages type it first, and some last."""
        last = self._pieces[-1] if self._pieces else ""
        before = _accented(last[-1:], accent)
        after = _accented(self._source[self._position : self._position + 1], accent)
        if after and (not before or after <= "ÿ" < before):
            self._add(after)
            self._position += 1
        elif before:
            self._pieces[-1] = last[:-1] + before
        elif last[-1:].isalpha():
            self._add(_ACCENTS[accent])
        else:
            self._unknown(f"\\*{accent}")
