"""Makes an order from its definition.

Each character, digraph or exception stands for elements of three weights: letter, accent and case. The weights are
characters, so one `str.translate` spells a text's elements, and three slices of the result are the key's levels.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from mlbib_core.base.records import NamedTuple
from mlbib_core.collation.defaults import ACCENTS, ALPHABETS, BASE_LETTERS
from mlbib_core.collation.order import LazyTable, Order
from mlbib_core.languages import Language
from mlbib_core.languages.files.schema import OrderDefinition
from mlbib_core.languages.scripts import script_of, scripts_within

# Letter weights. Those below 0x10 occur at no other level, so they can be searched for in a text's weights.
_END_OF_LEVEL = "\x00"
_NO_LETTER = "\x01"
_FIRST_SEPARATOR = 0x02
_FIRST_DIGIT = 0x10
_FIRST_LETTER = 0x20
_OWN_SCRIPT = 0x1000  # plus the code point, for letters that no alphabet lists
_OTHER_ALPHABETS = 0x50000
_OTHER_SCRIPTS = 0x60000
_LAST_LETTER = 0x3FFFF

# Accent weights: 1 is a bare letter, a definition's go up to 99, and then come the marks.
_FIRST_MARK = 100
_CAPITAL, _SMALL = "\x10", "\x11"
_FIRST_PLACEHOLDER = 0x100000  # a private-use character stands for each digraph or exception found
_HIRAGANA_TO_KATAKANA = 0x60


class CollationElement(NamedTuple):
    """One unit of comparison: a letter of the alphabet, a digit, a separator, or a bare accent."""

    letter: str
    weight: int = 1
    capital: bool = False


class GeneratedOrder(Order):
    """Compares letters, then accents, then case with capitals first. Punctuation is ignored."""

    def __init__(self, definition: OrderDefinition, language: Language) -> None:
        super().__init__(definition.surnames)
        self._definition = definition
        self._lower = language.lower
        self._own_scripts = scripts_within(language.script)
        self._ranks = _ranks(definition, self._own_scripts)
        self._accents = slice(-2, None, -3) if definition.accents == "right-to-left" else slice(1, None, 3)
        self._exceptions = {self._lower(re.sub(r"[|*]", "", word)): word.rstrip("*") for word in definition.exceptions}
        self._sequences = _sequence_pattern(definition, language)
        self._placeholder_texts: list[str] = []
        self._placeholders = LazyTable(self._new_placeholder)
        self._weights: LazyTable[int] = LazyTable(lambda code: self._weigh(self._elements(chr(code))))
        self._space = self._weigh(self._elements(" "))
        self._two_spaces = self._space[:1] * 2

    def key(self, text: str) -> str:
        weights = self._with_placeholders(text).translate(self._weights)
        letters = weights[::3]
        # Spaces count once, and only between words.
        if self._space and (self._two_spaces in letters or letters.strip(self._two_spaces) != letters):
            weights = self._space.join(filter(None, weights.split(self._space)))
            letters = weights[::3]
        return _END_OF_LEVEL.join((letters.replace(_NO_LETTER, ""), weights[self._accents], weights[2::3]))

    def letters(self, key: str) -> str:
        return key.partition(_END_OF_LEVEL)[0]

    def section(self, text: str) -> list[CollationElement]:
        """The text's collation elements."""
        return [element for character in self._with_placeholders(text) for element in self._elements(character)]

    def _with_placeholders(self, text: str) -> str:
        """The text composed, with one placeholder for each sequence that is read as a whole."""
        text = unicodedata.normalize("NFC", text)
        return self._sequences.sub(self._placeholder, text) if self._sequences else text

    def _placeholder(self, match: re.Match[str]) -> str:
        return self._placeholders[match[0]]

    def _new_placeholder(self, sequence: str) -> str:
        self._placeholder_texts.append(sequence)
        code = _FIRST_PLACEHOLDER + len(self._placeholder_texts) - 1
        self._weights.pop(code, None)  # an earlier text may have held this very character
        return chr(code)

    def _elements(self, character: str) -> list[CollationElement]:
        index = ord(character) - _FIRST_PLACEHOLDER
        written = self._placeholder_texts[index] if 0 <= index < len(self._placeholder_texts) else character
        small = self._lower(written)
        if small in self._exceptions:
            return self._exception(written, self._exceptions[small])
        replacement = self._definition.replacements.get(written) or self._definition.replacements.get(small)
        if replacement:
            elements = [CollationElement(letter, replacement[1]) for letter in self._split(self._lower(replacement[0]))]
        elif small in self._ranks:
            elements = [CollationElement(small)]
        elif small in BASE_LETTERS:
            letters, mark = BASE_LETTERS[small]
            elements = [element for part in letters + mark for element in self._elements(part)]
        elif len(written) > 1:  # a digraph whose capitals do not lead back to it
            return [element for part in written for element in self._elements(part)]
        else:
            return self._unlisted(written, small)
        return [element._replace(capital=small != written) for element in elements]

    def _exception(self, written: str, sectioned: str) -> list[CollationElement]:
        elements, start = [], 0
        for piece in sectioned.split("|"):
            elements += self.section(written[start : start + len(piece)])
            start += len(piece)
        return elements

    def _split(self, text: str) -> list[str]:
        """A replacement's text as letters of the alphabet, the longest first."""
        letters = []
        while text:
            letters.append(max((each for each in self._ranks if text.startswith(each)), key=len, default=text[0]))
            text = text[len(letters[-1]) :]
        return letters

    def _unlisted(self, character: str, small: str) -> list[CollationElement]:
        """The elements of a character that neither the definition nor the defaults name."""
        category = unicodedata.category(character)
        if character.isspace():
            return [CollationElement(" ")] if " " in self._ranks else []
        if category == "Nd":
            return [CollationElement(str(unicodedata.digit(character)))]
        if category[0] not in "LMN":
            return []
        # One step at a time, so that `ǻ` is an accented `å` where that is a letter.
        codes = [code for code in unicodedata.decomposition(character).split() if not code.startswith("<")]
        if codes:
            return [element for code in codes for element in self._elements(chr(int(code, 16)))]
        if character in ACCENTS:
            return [CollationElement("", _FIRST_MARK + ACCENTS.index(character))]
        if category[0] == "M" and unicodedata.combining(character) not in (0, 9, 103, 118):  # these spell vowels
            return [CollationElement("", _FIRST_MARK + ord(character))]
        if (category == "Lm" and script_of(character) in ("", "Arab")) or "\ufe00" <= character <= "\ufe0f":
            return []  # the marks of transliteration, such as ʿ, the tatweel and variation selectors
        if "ぁ" <= character <= "ゖ":
            return [CollationElement(chr(ord(character) + _HIRAGANA_TO_KATAKANA))]
        return [CollationElement(small[0], capital=small != character)]

    def _weigh(self, elements: Iterable[CollationElement]) -> str:
        return "".join(
            self._letter_weight(letter) + chr(0x10 + weight) + (_CAPITAL if capital else _SMALL)
            for letter, weight, capital in elements
        )

    def _letter_weight(self, letter: str) -> str:
        if not letter:
            return _NO_LETTER
        if letter in self._ranks:
            return chr(self._ranks[letter])
        block = _OWN_SCRIPT if script_of(letter) in self._own_scripts else _OTHER_SCRIPTS
        return chr(block + min(ord(letter), _LAST_LETTER))


def _ranks(definition: OrderDefinition, own_scripts: tuple[str, ...]) -> dict[str, int]:
    """The letter weight of each separator, digit and letter that has a stated place."""
    scripts = {*own_scripts, *(script_of(letter[0]) for letter in definition.alphabet)}
    own = list(definition.alphabet)
    others: list[str] = []
    for script, letters in ALPHABETS.items():
        if script in scripts:
            _insert_missing(own, letters)
        else:
            others += letters
    return {
        **{letter: rank for rank, letter in enumerate(others, _OTHER_ALPHABETS)},
        **{digit: rank for rank, digit in enumerate("0123456789", _FIRST_DIGIT)},
        **{letter: rank for rank, letter in enumerate(own, _FIRST_LETTER)},
        **{separator: rank for rank, separator in enumerate(definition.separators, _FIRST_SEPARATOR)},
    }


def _insert_missing(alphabet: list[str], default: str) -> None:
    """Puts each default letter that the alphabet lacks just before the one that follows it by default."""
    position = len(alphabet)
    for letter in reversed(default):
        if letter in alphabet:
            position = alphabet.index(letter)
        else:
            alphabet.insert(position, letter)


def _sequence_pattern(definition: OrderDefinition, language: Language) -> re.Pattern[str] | None:
    """Matches exceptions, then digraphs and replaced sequences. `cS` is no digraph: its capital starts another word."""

    def cases(sequence: str) -> set[str]:
        return {sequence, language.capitalize(sequence), language.upper(sequence)}

    choices = []
    for exception in sorted(definition.exceptions, key=len, reverse=True):
        end = "" if exception.endswith("*") else r"\b"
        for word in cases(language.lower(re.sub(r"[|*]", "", exception))):
            # The test for a word's start comes last, so that the search can skip to likely first letters.
            choices.append(rf"{re.escape(word)}(?<!\w.{{{len(word)}}}){end}")
    sequences = [each for each in (*definition.alphabet, *definition.replacements) if len(each) > 1]
    for sequence in sorted(sequences, key=len, reverse=True):
        choices += map(re.escape, cases(sequence))
    return re.compile("|".join(choices)) if choices else None
