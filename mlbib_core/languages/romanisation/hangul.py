"""Korean in Latin letters, by the Revised Romanization of 2000 or by McCune-Reischauer. Both spell sounds."""

from __future__ import annotations

import re

from mlbib_core.base.records import NamedTuple

_WORD = re.compile("[가-힣]+")
_INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
_FINALS = (
    "", "ㄱ", "ㄲ", "ㄱㅅ", "ㄴ", "ㄴㅈ", "ㄴㅎ", "ㄷ", "ㄹ", "ㄹㄱ", "ㄹㅁ", "ㄹㅂ", "ㄹㅅ", "ㄹㅌ", "ㄹㅍ", "ㄹㅎ",
    "ㅁ", "ㅂ", "ㅂㅅ", "ㅅ", "ㅆ", "ㅇ", "ㅈ", "ㅊ", "ㅋ", "ㅌ", "ㅍ", "ㅎ",
)  # fmt: skip
_I = 20  # the place of ㅣ among the vowels
# How a syllable ends before a consonant. Of two letters the first counts, unless they are listed.
_SOUNDS = {
    "k": "ㄱ ㄲ ㅋ ㄹㄱ",
    "n": "ㄴ",
    "t": "ㄷ ㅅ ㅆ ㅈ ㅊ ㅌ ㅎ",
    "l": "ㄹ",
    "m": "ㅁ ㄹㅁ",
    "p": "ㅂ ㅍ ㄹㅍ",
    "ng": "ㅇ",
}
_ENDINGS = {final: sound for sound, finals in _SOUNDS.items() for final in finals.split()}
_NASALS = {"k": "ng", "t": "n", "p": "m"}
_ASPIRATED = {"ㄱ": "ㅋ", "ㄷ": "ㅌ", "ㅈ": "ㅊ", "ㄴ": "ㄴ", "ㅅ": "ㅅ"}  # after ㅎ


class HangulScheme(NamedTuple):
    """The letters of a scheme, in Unicode's order."""

    initials: list[str]
    vowels: list[str]
    surnames: dict[str, str]  # those whose customary spelling is not the scheme's
    marks_voicing: bool  # and so all changes of sound, in a given name too

    def __call__(self, text: str, part: str = "") -> str:
        """`part` is `family` or `given` for a part of a person's name."""
        if part == "family" and text in self.surnames:
            return self.surnames[text]
        return _WORD.sub(lambda word: self._word(word[0], part == "given"), text)

    def _word(self, word: str, is_given: bool) -> str:
        if is_given and not self.marks_voicing:
            return "".join(self._word(syllable, False) for syllable in word)
        spelt, final, before = "", "", ""
        for index, syllable in enumerate(word):
            start, rest = divmod(ord(syllable) - 0xAC00, 588)
            vowel = self.vowels[rest // 28]
            ending, initial = _meeting(final, _INITIALS[start], rest // 28 == _I)
            letters = self._initial(initial, ending, vowel, is_first=not index)
            if self.marks_voicing and not is_given:
                ending = {("l", "h"): "r", ("t", "s"): "s"}.get((ending, letters), ending)
            if is_given and index:  # a consonant that is carried over stays with its own syllable
                is_carried = _INITIALS[start] == "ㅇ"
                ending, letters = (ending + letters + "-", "") if is_carried else (ending + "-", letters)
            elif self.marks_voicing and (ending, letters) == ("n", "g"):
                letters = "’g"
            elif self.marks_voicing and not ending + letters and vowel == "e" and before in ("a", "o"):
                vowel = "ë"
            spelt += ending + letters + vowel
            final, before = _FINALS[rest % 28], vowel
        return spelt + _ending(final)

    def _initial(self, initial: str, ending: str, vowel: str, *, is_first: bool) -> str:
        letters = self.initials[_INITIALS.index(initial)].strip("-")
        if initial == "ㄹ" and ending == "l":
            return "l"
        if not self.marks_voicing:
            return letters
        is_voiced = not is_first and ending not in _NASALS and not (ending == "l" and initial in "ㄷㅈ")
        if is_voiced and initial in "ㄱㄷㅂㅈ":
            return "gdbj"["ㄱㄷㅂㅈ".index(initial)]
        if initial in "ㄲㄸㅃㅉ" and ending == letters[0]:  # no letter stands three times
            return letters[1:]
        return "sh" if (initial, vowel) == ("ㅅ", "wi") else letters


def _ending(final: str) -> str:
    return final and (_ENDINGS.get(final) or _ENDINGS[final[0]])


def _meeting(final: str, initial: str, before_i: bool) -> tuple[str, str]:
    """The sound that ends a syllable, and the letter that starts the next, as they are spoken together."""
    if final.endswith("ㅎ") and initial in (*_ASPIRATED, "ㅇ"):
        final, initial = final[:-1] or "ㄴ" * (initial == "ㄴ"), _ASPIRATED.get(initial, initial)
    if before_i and final[-1:] in ("ㄷ", "ㅌ") and initial in "ㅇㅎ":
        return _ending(final[:-1]), "ㅈ" if final[-1] + initial == "ㄷㅇ" else "ㅊ"
    if initial == "ㅇ" and final not in ("", "ㅇ"):
        return _ending(final[:-1]), final[-1]
    ending = _ending(final)
    if {ending, initial} in ({"n", "ㄹ"}, {"l", "ㄴ"}):
        return "l", "ㄹ"
    if initial == "ㄹ" and ending not in ("", "l"):
        initial = "ㄴ"
    return (_NASALS.get(ending, ending) if initial in "ㄴㅁ" else ending), initial


REVISED = HangulScheme(
    ["g", "kk", "n", "d", "tt", "r", "m", "b", "pp", "s", "ss", "-", "j", "jj", "ch", "k", "t", "p", "h"],
    ["a", "ae", "ya", "yae", "eo", "e", "yeo", "ye", "o", "wa", "wae",
     "oe", "yo", "u", "wo", "we", "wi", "yu", "eu", "ui", "i"],
    {"김": "Kim", "이": "Lee", "박": "Park", "최": "Choi"},
    marks_voicing=False,
)  # fmt: skip
MCCUNE_REISCHAUER = HangulScheme(
    ["k", "kk", "n", "t", "tt", "r", "m", "p", "pp", "s", "ss", "-", "ch", "tch", "ch’", "k’", "t’", "p’", "h"],
    ["a", "ae", "ya", "yae", "ŏ", "e", "yŏ", "ye", "o", "wa", "wae",
     "oe", "yo", "u", "wŏ", "we", "wi", "yu", "ŭ", "ŭi", "i"],
    {"이": "Yi"},
    marks_voicing=True,
)  # fmt: skip
