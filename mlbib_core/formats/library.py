"""The library that sources are read into. Records that state no key get theirs when they are asked for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mlbib_core.model.entry import Entry, Library

if TYPE_CHECKING:
    from mlbib_core.formats.keys import KeyedEntry, KeyMaker


class SourceLibrary(Library):
    """A made key needs its record read, and a large export has many records that nobody cites."""

    _maker: KeyMaker | None = None

    @property
    def count_read(self) -> int:
        """How many entries were added, with those whose key another has."""
        return len(self._entries) + sum(map(len, self._repeats.values()))

    def all_entries(self) -> list[Entry]:
        """The entries file by file, with those whose key an earlier one has."""
        files = {path: index for index, path in enumerate(self.files)}
        entries = [*self, *(entry for repeats in self._repeats.values() for entry in repeats)]
        return sorted(entries, key=lambda entry: (files[entry.location.file], entry.location.line))

    def add_record(self, record: KeyedEntry) -> None:
        if record.key:
            self.add(record)
            if not record.key.isdigit():  # EndNote's record numbers change from library to library
                return
        else:  # it keeps its place in the order
            self._entries[f"\0{len(self._entries)}"] = record
        if self._maker is None:
            from mlbib_core.formats.keys import KeyMaker

            self._maker = KeyMaker(self._entries, self.shared_keys)
        self._maker.add(record)

    def make_keys(self) -> None:
        """Give all records their keys now."""
        if self._maker:
            self._maker.make_all()
            entries, self._entries = self._entries, {}
            for entry in entries.values():
                self._entries.setdefault(entry.key, entry)
            self._maker = self._other_keys = None

    def get(self, key: str) -> Entry | None:
        entry = super().get(key)
        if entry is None and self._maker and (entry := self._maker.find(key)) is None:
            self.make_keys()
            return super().get(key)
        return entry

    def keys(self) -> list[str]:
        self.make_keys()
        return super().keys()

    def __iter__(self) -> Iterator[Entry]:
        self.make_keys()
        return super().__iter__()
