"""How 8-bit LaTeX spells the characters beyond ASCII, and which font encodings have them."""

from __future__ import annotations

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.tex.symbols import ACCENTS, symbol

FONT_ENCODINGS = {"Cyrl": "T2A", "Grek": "LGR"}  # the usual one for each script beside Latin
CYRILLIC_ENCODINGS = ("T2A", "T2B", "T2C")


class Spelling(NamedTuple):
    """A character as a LaTeX command."""

    command: str
    encodings: tuple[str, ...] = ()  # the font encodings that have it; empty if it works in any
    typable: bool = True  # whether LaTeX also knows the character itself


def _table(pairs: str) -> dict[str, str]:
    return dict(pair.split(":") for pair in pairs.split())


_T1 = ("T1",)
_WITH_GUILLEMETS = ("T1", "OT4", "T5", "LGR", *CYRILLIC_ENCODINGS)
_LETTERS = _table("ß:ss æ:ae Æ:AE œ:oe Œ:OE ø:o Ø:O ł:l Ł:L ı:i ȷ:j")
_T1_LETTERS = _table("ð:dh Ð:DH þ:th Þ:TH đ:dj Đ:DJ ŋ:ng Ŋ:NG")
_MARKS = {
    "–": Spelling("--"),
    "—": Spelling("---"),
    "‘": Spelling(r"\textquoteleft{}"),
    "’": Spelling("'"),
    "“": Spelling(r"\textquotedblleft{}"),
    "”": Spelling(r"\textquotedblright{}"),
    "«": Spelling(r"\guillemotleft{}", _WITH_GUILLEMETS),
    "»": Spelling(r"\guillemotright{}", _WITH_GUILLEMETS),
    "‹": Spelling(r"\guilsinglleft{}", _T1),
    "›": Spelling(r"\guilsinglright{}", _T1),
    "„": Spelling(r"\quotedblbase{}", ("T1", "OT4", *CYRILLIC_ENCODINGS)),
    "‚": Spelling(r"\quotesinglbase{}", _T1),
    "¡": Spelling(r"\textexclamdown{}"),
    "¿": Spelling(r"\textquestiondown{}"),
    "…": Spelling(r"\dots{}"),
}
# The signs of romanisation, for which 8-bit TeX has only these look-alikes.
LOOK_ALIKES = {
    "ʹ": r"\ensuremath{'}", "ʺ": r"\ensuremath{''}", "ʾ": r"\textquoteright{}", "ʼ": r"\textquoteright{}",
    "ʿ": r"\textquoteleft{}", "ʻ": r"\textquoteleft{}",
}  # fmt: skip
TIED_LETTERS = "[A-Za-z](?:\u0361[A-Za-z]|\ufe20[A-Za-z]\ufe21)"
_TEXT_SYMBOLS = _table(
    "§:S ¶:P †:dag ‡:ddag ©:copyright ®:textregistered ™:texttrademark £:pounds €:texteuro ¥:textyen ¢:textcent "
    "°:textdegree ±:textpm ×:texttimes ÷:textdiv µ:textmu ·:textperiodcentered •:textbullet ½:textonehalf "
    "¼:textonequarter ¾:textthreequarters ª:textordfeminine º:textordmasculine ‰:textperthousand №:textnumero "
    "¬:textlnot ´:textasciiacute ¨:textasciidieresis ¯:textasciimacron ¤:textcurrency ¦:textbrokenbar "
    "‖:textbardbl ␣:textvisiblespace ℃:textcelsius"
)
_MATHS = (
    "leq geq neq approx equiv sim simeq propto ll gg infty partial nabla sum prod int surd in ni subset supset "
    "subseteq supseteq cup cap wedge vee forall exists emptyset mp cdots circ ast star oplus otimes perp parallel "
    "rightarrow leftarrow leftrightarrow uparrow downarrow Rightarrow Leftarrow Leftrightarrow mapsto langle rangle "
    "aleph hbar ell sharp flat natural alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa "
    "lambda mu nu xi pi rho sigma varsigma tau upsilon chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon "
    "Phi Psi Omega"
)
_OTHER_MATHS = {"−": "-", "′": "'", "″": "''", "φ": r"\varphi", "ϕ": r"\phi", "⋅": r"\cdot", "∅": r"\emptyset"}

_LATIN_ACCENTS = {ACCENTS[name][0]: name for name in (*"`'^~=u.\"rHvdckb", "textcommabelow")}
_GREEK_ACCENTS = {
    "\u0301": "acctonos", "\u0308": "accdialytika", "\u0300": "accvaria", "\u0342": "accperispomeni",
    "\u0313": "accpsili", "\u0314": "accdasia",
}  # fmt: skip
_GREEK_LETTER = lazy_pattern(r"GREEK (SMALL|CAPITAL) LETTER (FINAL )?([A-Z]+)")
_CYRILLIC = _table(
    "а:a б:b в:v г:g д:d е:e ё:yo ж:zh з:z и:i й:ishrt к:k л:l м:m н:n о:o п:p р:r с:s т:t у:u ф:f х:h ц:c ч:ch "
    "ш:sh щ:shch ъ:hrdsn ы:ery ь:sftsn э:erev ю:yu я:ya ђ:dje ѕ:dze і:ii ї:yi ј:je љ:lje њ:nje ћ:tshe џ:dzhe "
    "є:ie ў:ushrt ґ:gup ғ:ghcrs җ:zhdsc ҙ:zdsc қ:kdsc ҡ:kbeak ң:ndsc ҫ:sdsc ү:y ұ:yhcrs ҳ:hdsc ҷ:chrdsc "
    "һ:shha ә:schwa ө:otld"
)


@cache
def spelling(character: str) -> Spelling | None:
    """The command for a character, or a letter with combining marks; None if no standard font encoding has it."""
    if re.fullmatch(TIED_LETTERS, character):
        return Spelling(f"\\t{{{character[0]}{character[2]}}}", typable=False)
    if character in _MARKS:
        return _MARKS[character]
    if name := _LETTERS.get(character) or _T1_LETTERS.get(character):
        return Spelling(f"{{\\{name}}}", _T1 if character in _T1_LETTERS else ())
    if name := _TEXT_SYMBOLS.get(character):
        return Spelling(f"\\{name}{{}}")
    if name := _CYRILLIC.get(character.lower()):
        command = f"cyr{name}"
        return Spelling(f"{{\\{command.upper() if character.isupper() else command}}}", ("T2A",))
    base, *marks = list(unicodedata.normalize("NFD", character))
    if "α" <= base.lower() <= "ω":
        return _greek(base, marks, typable=len(character) == 1)
    return _accented(character, base, marks) if marks else None


@cache
def formula(character: str) -> str | None:
    """A sign or Greek letter as mathematics, which every document has a font for."""
    if not (character in _OTHER_MATHS or "Α" <= character <= "ϵ" or "\u2100" <= character <= "\u27ff"):
        return None
    command = _OTHER_MATHS.get(character) or next((f"\\{n}" for n in _MATHS.split() if symbol(n) == character), None)
    return f"\\ensuremath{{{command}}}" if command else None


def _accented(character: str, base: str, marks: list[str]) -> Spelling | None:
    inner = Spelling(base) if base.isascii() and base.isalpha() else spelling(base) if base.isalpha() else None
    if inner is None or any(mark not in _LATIN_ACCENTS for mark in marks):
        return None
    command, encodings = inner.command, inner.encodings
    for mark in marks:
        if command in ("i", "j") and unicodedata.combining(mark) == unicodedata.combining("\u0301"):
            command = "\\" + command
        command = f"\\{_LATIN_ACCENTS[mark]}{{{command}}}"
    if "\u0328" in marks:  # the ogonek
        encodings = ("T1", "OT4") if character in ("ą", "ę", "Ą", "Ę") else encodings or _T1
    return Spelling(command, encodings, len(character) == 1 and (character < "\u0180" or character in "ȘșȚț"))


def _greek(base: str, marks: list[str], *, typable: bool) -> Spelling | None:
    found = _GREEK_LETTER.fullmatch(unicodedata.name(base, ""))
    subscript = r"\ypogegrammeni" * marks.count("\u0345")
    accents = [_GREEK_ACCENTS.get(mark) for mark in marks if mark != "\u0345"]
    if not found or None in accents:
        return None
    name = ("var" if found[2] else "") + found[3].lower().replace("lamda", "lambda")
    letter = f"\\text{name.title() if found[1] == 'CAPITAL' else name}"
    command = "".join(f"\\{accent}" for accent in accents) + letter + subscript
    return Spelling(f"{{{command}}}", ("LGR",), typable)
