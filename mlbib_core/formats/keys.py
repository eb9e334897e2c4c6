"""Keys for the records of exports that state none. A made key depends on its own record alone."""

from __future__ import annotations

import re
import unicodedata
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from mlbib_core.base.diagnostics import Location
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.model.entry import Entry
from mlbib_core.model.value import Value

_SMALL_WORDS = frozenset({
    "a", "an", "and", "as", "at", "by", "for", "from", "in", "is", "of", "on", "the", "to", "with",
    "das", "der", "des", "die", "ein", "eine", "und", "zur", "de", "du", "el", "et", "l", "la", "le", "les",
    "un", "une",
})  # fmt: skip
_CLUE_WORD = lazy_pattern(r"\d+|[^\W\d_]{2,}|[^\W\x00-\u2e7f]")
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


class OnceRead:
    """An attribute of a record that is known when the record is read."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, record: KeyedEntry, owner: type) -> Any:
        record.read()
        return vars(record)[self._name]


class KeyedEntry(Entry):
    """A record that lies unread in a file's text. Its key is at first the one that it states, if any."""

    type = OnceRead()
    key_parts: KeyParts = OnceRead()  # type: ignore[assignment]
    other_keys: Sequence[str] = ()  # those that it answers to besides the made ones, once it is read
    numbered = ""  # the start of a key that counts the records before it, as `lee2001-2` does
    is_numbered = False  # that is its main key, rather than one more
    _aliases: Sequence[str] = ()
    _is_read = False

    def __init__(self, key: str, location: Location, text: str, start: int, end: int) -> None:
        # An export has a great many records and few are cited, so this sets no more than it must.
        self.key = key
        self.location = location
        self._flaws = []
        self._text, self._start, self._end = text, start, end

    def read(self) -> None:
        if not self._is_read:
            self._is_read, key, earlier = True, self.key, self._flaws
            self._read_record(self._text[self._start : self._end])
            self.take_key(key)
            self._flaws += earlier

    def _read_record(self, source: str) -> None:
        """Make the record an entry, with its `key_parts`."""
        raise NotImplementedError

    def _read_values(self) -> dict[str, Value]:
        self.read()
        return super()._read_values()

    def clue(self) -> str:
        """The line, found quickly, whose words a made key is likely to begin with."""
        return ""

    def mentions(self, string: str) -> bool:
        return self._text.find(string, self._start, self._end) >= 0

    def aliases(self) -> list[str]:
        return list(self._aliases)

    def take_key(self, key: str, aliases: Sequence[str] = ()) -> None:
        self.key, self._aliases = key, aliases or self._aliases
        self._flaws = [flaw._replace(key=key) for flaw in self._flaws]


class KeyMaker:
    """Makes keys for the records that need them. Only those with the same name and year compete for one."""

    def __init__(self, stated: Iterable[str], shared_keys: dict[str, list[str]]) -> None:
        self._stated = stated
        self._shared_keys = shared_keys
        self._records: list[KeyedEntry] = []
        self._done: set[KeyedEntry] = set()
        self._by_key: dict[str, KeyedEntry] = {}  # by folded key or alias
        self._numbers: Counter[str] = Counter()
        self._looked_at = 0

    def add(self, record: KeyedEntry) -> None:
        self._records.append(record)

    def make_all(self) -> None:
        self._make([record for record in self._records if record not in self._done])

    def find(self, key: str) -> KeyedEntry | None:
        """The record that answers to a key, if its clue leads to it."""
        folded = key.casefold()
        if folded not in self._by_key and self._looked_at <= len(self._records):  # beyond that, reading all is quicker
            for record in self._suspects(key):
                short = record.key_parts.short()
                fits = folded.startswith(short.casefold()) or folded in map(str.casefold, record.other_keys)
                if fits and record not in self._done:
                    rivals = [each for each in self._suspects(short) if each.key_parts.short() == short]
                    if record not in rivals:
                        return None
                    self._make([each for each in rivals if each not in self._done])
        return self._by_key.get(folded)

    def _suspects(self, key: str) -> list[KeyedEntry]:
        words = re.findall(r"\d+|[^\W\d_]+", _folded(key[:200])) or [""]
        starts = {words[0][:length] for length in range(len(words[0]) + 1)}.union(words)
        places = sorted({place for start in starts for place in self._places.get(start, ())})
        self._looked_at += len(places) // 20  # a look costs far less than reading
        year = next((word for word in words if len(word) == 4 and word.isdigit()), "")
        records = [record for place in places if (record := self._records[place]).mentions(year)]
        self._looked_at += len(records)
        return records

    @cached_property
    def _places(self) -> dict[str, list[int]]:
        """The records' places by the words of their clues. Those whose clue is unclear stand under no word."""
        places: dict[str, list[int]] = {}
        clues = _folded("\n".join([record.clue()[:80] for record in self._records]))
        for place, clue in enumerate(clues.replace("'", "").replace("’", "").split("\n")):
            words = _CLUE_WORD.findall(clue.partition(",")[0])
            for word in words if words and "&" not in clue and "\\" not in clue else ("",):
                places.setdefault(word, []).append(place)
        return places

    @cached_property
    def _stated_keys(self) -> set[str]:
        return set(map(str.casefold, self._stated))

    @cached_property
    def _taken(self) -> set[str]:
        return set(self._stated_keys)

    def _make(self, records: Sequence[KeyedEntry]) -> None:
        self._done.update(records)
        keyless = [record for record in records if not record.key]
        uses = Counter((record.location.file, record.key_parts.usual().casefold()) for record in keyless)
        for record in keyless:
            key = record.key_parts.usual()
            if record.is_numbered:
                key = self._counted(record.numbered, self._taken)
            elif uses[record.location.file, key.casefold()] > 1 or key.casefold() in self._taken:
                key = self._counted(record.key_parts.long(), self._taken)  # the same record may come again
            self._taken.add(key.casefold())
            self._by_key[key.casefold()] = record
            record.take_key(key)
        for record in records:
            if not record.is_numbered:
                parts, numbered = (
                    record.key_parts,
                    [self._counted(record.numbered, self._stated_keys)] if record.numbered else [],
                )
                self._add_aliases(record, [parts.short(), parts.usual(), parts.long(), *numbered, *record.other_keys])

    def _counted(self, start: str, taken: set[str]) -> str:
        while True:
            self._numbers[start] += 1
            key = start if self._numbers[start] == 1 else f"{start}-{self._numbers[start]}"
            if key.casefold() not in taken:
                return key

    def _add_aliases(self, record: KeyedEntry, keys: Sequence[str]) -> None:
        """The library is told which keys fit several records, so that citing one gives a warning."""
        aliases = {key.casefold(): key for key in keys if key.casefold() not in self._taken}
        record.take_key(record.key, list(aliases.values()))
        for alias in aliases:
            if (first := self._by_key.setdefault(alias, record)) is not record:
                self._shared_keys.setdefault(alias, [first.key]).append(record.key)


def _folded(text: str) -> str:
    """The text in lower case, with no accents on Latin letters."""
    if text.isascii():
        return text.lower()
    text = unicodedata.normalize("NFD", text.lower().translate(_LATIN_EXTRAS))
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f](?<=[a-z].)[\u0300-\u036f]*", "", text))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", _folded(text[:400]))
