"""Japanese kana in Latin letters, by the modified Hepburn scheme."""

from __future__ import annotations

import re
import unicodedata

_ROWS = {
    "": "あいうえお", "k": "かきくけこ", "g": "がぎぐげご", "s": "さしすせそ", "z": "ざじずぜぞ", "t": "たちつてと",
    "d": "だぢづでど", "n": "なにぬねの", "h": "はひふへほ", "b": "ばびぶべぼ", "p": "ぱぴぷぺぽ", "m": "まみむめも",
    "r": "らりるれろ",
}  # fmt: skip
_OTHERS = "し=shi じ=ji ち=chi つ=tsu ぢ=ji づ=zu ふ=fu や=ya ゆ=yu よ=yo わ=wa ゐ=i ゑ=e を=o ゔ=vu ゕ=ka ゖ=ke ん=n"
_SYLLABLES = {
    kana: start + vowel for start, row in _ROWS.items() for kana, vowel in zip(row, "aiueo", strict=True)
} | dict(pair.split("=") for pair in _OTHERS.split())
_SMALL = dict(zip("ぁぃぅぇぉゃゅょゎ", ("a", "i", "u", "e", "o", "ya", "yu", "yo", "wa"), strict=True))
_PARTICLES = {"は": "wa", "へ": "e"}
_MACRONS = dict(zip("aiueo", "āīūēō", strict=True))
_MARKS = str.maketrans({"・": " ", "、": ", ", "。": ". ", "「": " “", "」": "” ", "『": " “", "』": "” "})
_AS_HIRAGANA = {code: code - 0x60 for code in (*range(0x30A1, 0x30F7), 0x30FD, 0x30FE)}
_RUN = re.compile("[ぁ-ゖゝゞ][ぁ-ゖゝゞー]*|[ァ-ヶヽヾ][ァ-ヶヽヾー]*")
# うえ, and うら or うち after a `u`, begin a word of their own in names: Inoue, Matsuura, Mizuuchi.
_LONG = re.compile("ee|oo|ou(?!e)|(?<=[yj])uu|(?<=[sc]h)uu|uu(?!e|ra|chi)")


def hepburn(text: str, part: str = "") -> str:
    """The kana of a text. Words are parted only where the text parts them, or changes between its two kinds of kana."""
    text = re.sub("[\uff01-\uff9f\u3000]+", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)

    def spelt(run: re.Match[str]) -> str:
        follows_word = text[: run.start()][-1:].isalnum()
        return " " * follows_word + (_PARTICLES.get(run[0]) or _word(run[0]))

    return re.sub(" +", " ", _RUN.sub(spelt, text).translate(_MARKS)).replace("” ,", "”,").strip() or text


def _word(kana: str) -> str:
    syllables: list[str] = []
    hiragana = re.sub(
        "(.)([ゝゞ])", lambda found: found[1] * 2 + "\u3099" * (found[2] == "ゞ"), kana.translate(_AS_HIRAGANA)
    )
    for letter in unicodedata.normalize("NFC", hiragana):
        if letter in _SMALL and syllables:
            syllables[-1] = _with_small(syllables[-1], _SMALL[letter])
        else:
            syllables.append(_SYLLABLES.get(letter) or _SMALL.get(letter, letter))
    word = "".join("ん" if syllable == "n" else syllable for syllable in syllables)
    word = re.sub("っ+(?=(.?))", lambda found: "t" if found[1] == "c" else found[1].strip("aiueoんー"), word)
    word = re.sub("ん(?=[aiueoy])", "n’", word).replace("ん", "n")
    word = _LONG.sub(lambda vowels: _MACRONS[vowels[0][0]], word)
    return re.sub("(.)ー+", lambda found: _MACRONS.get(found[1], found[1]), word)


def _with_small(syllable: str, small: str) -> str:
    """`きゃ` is kya and `しゃ` sha; in loanwords, `ファ` is fa, `ウィ` wi and `クォ` kwo."""
    start = syllable[:-1]
    if small == syllable[-1]:
        return syllable + "ー"
    if syllable in ("u", "ku", "gu"):
        return start + "w" * (len(small) == 1) + small
    if syllable[-1] == "i":
        return start + ("" if start in ("sh", "ch", "j") else "y") + small[-1]
    return start + small
