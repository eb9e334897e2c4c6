"""Finds the people of the option `highlight`, however an entry spells or abbreviates their names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from mlbib_core.base.text import plain
from mlbib_core.model.name import Name
from mlbib_core.model.schema import NAME_FIELDS
from mlbib_core.model.value import NamesValue, TexValue, Value
from mlbib_core.model.work import Work
from mlbib_core.wording.forms.finder import FormFinder
from mlbib_core.wording.initials import given_words

_WITHOUT_STROKES = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"})
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})


class Highlighter:
    """Marks the names that the option `highlight` lists. `typed` are those names, as a `.bib` file has them."""

    def __init__(self, typed: Sequence[str], finder: FormFinder) -> None:
        self._finder = finder
        self._typed = typed
        self._people: dict[str, list[Name]] = {}  # under each spelling that a name must share with them
        self._known: dict[Name, bool] = {}

    def highlighted(self, work: Work) -> Work:
        """A view of the work in which these people's names are marked."""
        if not self._typed:
            return work
        if not self._people:
            context = work.context_of("")._replace(warn=lambda *_, **__: None)
            for person in (name for typed in self._typed for name in TexValue(typed).names(context).names):
                for spelling in _spellings(person):
                    self._people.setdefault(spelling, []).append(person)
        changes: dict[str, Value | None] = {}
        for field in NAME_FIELDS.intersection(work.fields):
            people = self._finder.with_name_forms(work, field)
            if any(map(self._is_wanted, (*people.names, *people.collaborators))):
                marked = people.changed(lambda name: name._replace(highlighted=True) if self._is_wanted(name) else name)
                changes[field] = NamesValue(marked)
        return work.with_fields(changes) if changes else work

    def _is_wanted(self, name: Name) -> bool:
        if (is_wanted := self._known.get(name)) is None:
            is_wanted = self._known[name] = any(
                _is_same_person(person, form)
                for form in (name, *name.forms)
                for spelling in _spellings(form)
                for person in self._people.get(spelling, ())
            )
        return is_wanted


def _spellings(name: Name) -> set[str]:
    """All that `_is_same_person` may find equal in two names."""
    texts = set(map(plain, (name.full(), name.first + name.family(), name.last, name.family())))
    return {_folded(each) for text in texts for each in (text, text.lower().translate(_SPELT_OUT))}


def _is_same_person(wanted: Name, name: Name) -> bool:
    if wanted.is_cjk or name.org or wanted.org:
        return _match(plain(wanted.full()), plain(name.full()))
    if _match(plain(wanted.first + wanted.family()), plain(name.first + name.family())):  # however they are parted
        return True
    if not _match(plain(wanted.last), plain(name.last)) and not _match(plain(wanted.family()), plain(name.family())):
        return False
    if not wanted.first or not name.first:
        return not wanted.first
    # A middle name that only one of them has does not tell them apart.
    return all(_is_same_word(*pair) for pair in zip(_given(wanted), _given(name), strict=False))


def _given(name: Name) -> list[tuple[str, bool]]:
    """Each word of the given name, and whether it is an abbreviation."""
    words: list[tuple[str, bool]] = []
    for word in given_words(plain(name.first), name.language):
        if word.letters.isupper() and len(word.letters) <= 3 and not plain(name.last).isupper():
            words += ((letter, True) for letter in word.letters)
        else:
            words.append((word.letters, word.is_abbreviated or len(word.letters) == 1))
    return words


def _is_same_word(one: tuple[str, bool], other: tuple[str, bool]) -> bool:
    return _match(one[0], other[0]) or any(
        is_abbreviated and _folded(whole).startswith(_folded(start))
        for (start, is_abbreviated), (whole, _) in ((one, other), (other, one))
    )


def _match(one: str, other: str) -> bool:
    """Whether two spellings differ only in case, accents and punctuation. `Müller` is `Muller` and `Mueller`."""
    return _folded(one) == _folded(other) or _folded(one.lower().translate(_SPELT_OUT)) == _folded(
        other.lower().translate(_SPELT_OUT)
    )


@lru_cache(maxsize=4096)
def _folded(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text.casefold().translate(_WITHOUT_STROKES)))
