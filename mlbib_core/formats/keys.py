"""Keys for the records of exports that state none. A made key depends on its own record alone."""

from __future__ import annotations

import re
import unicodedata
import zlib
from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from mlbib_core.model.entry import Entry, Library

_SMALL_WORDS = frozenset({
    "a", "an", "and", "as", "at", "by", "for", "from", "in", "is", "of", "on", "the", "to", "with",
    "das", "der", "des", "die", "ein", "eine", "und", "zur", "de", "du", "el", "et", "l", "la", "le", "les",
    "un", "une",
})  # fmt: skip
_TITLE_WORDS = 3
_LONGEST_WORD = 12
_LONGEST_CJK_WORD = 4
_LATIN_EXTRAS = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe", "ß": "ss", "þ": "th"})


class KeyParts(NamedTuple):
    """What a record's key is made from."""

    family: str  # of the first author or editor
    year: str
    title: str
    details: str  # what tells works apart that agree in the rest, such as pages and a DOI

    def short(self) -> str:
        """A key such as `quill2003`. Without a name, the title's first word stands."""
        words = _words(self.family) or _words(self.title)[:1] or ["record"]
        return "".join(words)[:40] + self.year

    def usual(self) -> str:
        """A key such as `quill2003OldWeirs`."""
        words = [word for word in _words(self.title) if word not in _SMALL_WORDS]
        if words and words[0] >= "\u2e80":  # these scripts set no spaces
            return self.short() + words[0][:_LONGEST_CJK_WORD]
        return self.short() + "".join(word[:_LONGEST_WORD].capitalize() for word in words[:_TITLE_WORDS])

    def long(self) -> str:
        """A key such as `quill2003OldWeirs-5c1e`."""
        return f"{self.usual()}-{zlib.crc32(''.join(_words(self.title + self.details)).encode()) % 2**16:04x}"


class KeyedEntry(Entry):
    """An entry of an export. `add_with_keys` settles its key, which is at first the one that it states, if any."""

    key_parts = KeyParts("", "", "", "")
    other_keys: Sequence[str] = ()

    def aliases(self) -> list[str]:
        return list(self.other_keys)

    def take_key(self, key: str) -> None:
        self.key = key
        self._flaws = [flaw._replace(key=key) for flaw in self._flaws]


def add_with_keys(entries: Sequence[KeyedEntry], library: Library) -> None:
    """Add a file's records. One with no key gets one, and answers to its shorter and longer forms too."""
    taken = {entry.key.casefold() for entry in (*library, *entries)}
    keyless = [entry for entry in entries if not entry.key]
    uses = Counter(entry.key_parts.usual().casefold() for entry in keyless)
    numbers: dict[str, count[int]] = {}
    for entry in keyless:
        parts = entry.key_parts
        key = parts.usual()
        if uses[key.casefold()] > 1 or key.casefold() in taken:
            key = parts.long()
        while key.casefold() in taken:  # the same record again
            key = f"{parts.long()}-{next(numbers.setdefault(parts.long(), count(2)))}"
        taken.add(key.casefold())
        entry.take_key(key)
    made = set(keyless)
    for entry in entries:
        parts, others = entry.key_parts, entry.other_keys
        if entry in made or entry.key.isdigit():  # EndNote's record numbers change from library to library
            others = [parts.short(), parts.usual(), parts.long(), *others]
        entry.other_keys = [key for key in others if key.casefold() not in taken]
        library.add(entry)
    _note_shared_keys(library)


def _note_shared_keys(library: Library) -> None:
    """Tell the library which short keys fit several records, so that citing one gives a warning."""
    owners: dict[str, list[str]] = {}
    for entry in library:
        for key in dict.fromkeys(map(str.casefold, entry.aliases())) if isinstance(entry, KeyedEntry) else ():
            owners.setdefault(key, []).append(entry.key)
    library.shared_keys = {key: keys for key, keys in owners.items() if len(keys) > 1}


def _words(text: str) -> list[str]:
    """The text's words in lower case, with no accents on Latin letters."""
    text = unicodedata.normalize("NFD", text[:400].lower().translate(_LATIN_EXTRAS))
    text = unicodedata.normalize("NFC", re.sub("(?<=[a-z])[\u0300-\u036f]+", "", text))
    return re.findall(r"[^\W_]+", text)
