"""Given names cut to their initials."""

from __future__ import annotations

from collections.abc import Iterator

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import NBSP, Text, concat, plain
from mlbib_core.languages import Language
from mlbib_core.model.name import Name

_WORD = lazy_pattern(r"([-‐]?)\s*([^\s.\-‐]+)(\.?)((?<=\.)\??\])?")
NO_INITIALS = "ʿʾʻʼ"  # ayn and hamza in romanised names
_TIES = ("\u0361", "\ufe20")


class GivenWord(NamedTuple):
    """One word of a given name."""

    start: int
    hyphenated: bool  # a hyphen joins it to the word before
    typed: str  # with its period, if it has one
    letters: str  # without that period, and without a bracket or quotation mark before it
    initial: str  # a letter or a digraph; empty for a number, and in a script without capitals

    @property
    def is_abbreviated(self) -> bool:
        return self.typed.rstrip("?]").endswith(".")

    def in_brackets(self, short: str) -> str:
        """A short form of the word, with the square brackets that a supplied name opens or closes here."""
        closes = self.typed.endswith("]") and "[" not in self.typed[1:]
        return "[" * self.typed.startswith("[") + short + ("?]" if self.typed.endswith("?]") else "]") * closes


def given_words(given: str, language: Language) -> Iterator[GivenWord]:
    """The words of a given name, each with its initial."""
    for found in _WORD.finditer(given):
        hyphen, word, period, bracket = found.groups()
        letters = word.lstrip("([‘’“\"'" + NO_INITIALS)
        letters = letters if "[" in letters else letters.removesuffix("]").removesuffix("?")
        yield GivenWord(
            found.start(2), bool(hyphen), word + period + (bracket or ""), letters, _initial(letters, language)
        )


def initials(name: Name) -> Text:
    """The given name cut to `J.-P.` or `Zs.`, as BibTeX's styles do. Scripts without capitals have no initials."""
    given = plain(name.first)
    if name.abbr or given.lower() == given.upper():
        return name.abbr or name.first
    pieces: list[str] = []
    for word in given_words(given, name.language):
        letters = word.letters
        if not letters and "]" not in word.typed and "[" not in word.typed:
            continue
        if not word.initial or (word.is_abbreviated and len(letters) <= 2 and letters.istitle()):
            short = letters + "." * word.is_abbreviated  # `Yu.` and `Th.` are initials already
        elif letters.isupper() and letters.isalpha() and 1 < len(letters) <= 3 and not plain(name.last).isupper():
            short = NBSP.join(letter + "." for letter in letters)  # `JR`
        else:
            short = word.initial + "."
        pieces += ("-" if word.hyphenated else NBSP, word.in_brackets(short))
    return concat(*pieces[1:])


def abbreviated(name: Name) -> Name:
    """The name with initials for its given name."""
    return name._replace(first=initials(name))


def has_own_initials(name: Name) -> bool:
    """Whether its initials are other than its given names' first letters, which BibTeX's kind of style takes."""
    words = plain(name.first).replace("-", " ").split()
    return any(word[0] in NO_INITIALS for word in words) or plain(name.abbr).count(".") > len(words) > 0


def _initial(word: str, language: Language) -> str:
    if not word[:1].isalpha() or word.lower() == word.upper():
        return ""
    initial = language.initial(word)
    if initial.endswith(_TIES) and word != initial:  # ALA-LC ties the two letters that spell one: `I͡U`
        return initial + language.initial(word[len(initial) :])
    # Two capitals at the start of a word, as in `TSerendorjiin`, ask for a two-letter initial.
    asks_for_two = (
        len(initial) == 1 and len(word) > 3 and word[1].isupper() and word[0].isupper() and word[2:].islower()
    )
    return word[:2].capitalize() if asks_for_two else initial
