"""An entry as its source states it, and a library of entries."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from mlbib_core.base.diagnostics import Diagnostic, Location, Report
from mlbib_core.model.value import EMPTY, Value, as_values


class Entry:
    """An entry as its source states it. Field names are the schema's, in lower case; a string stands for its TeX."""

    csl_type = ""  # for an entry from CSL data, its type there; CSL has more types than biblatex
    states_csl_type = False  # that type is not just the default, `document`
    _fields: dict[str, Value] | None = None

    def __init__(
        self,
        key: str,
        type: str,
        location: Location,
        fields: Mapping[str, Value | str] | None = None,
        flaws: Sequence[Diagnostic] = (),
    ) -> None:
        self.key = key
        self.type = type
        self.location = location
        self._stated = fields
        self._flaws = list(flaws)
        self._lines: dict[str, int] = {}  # of the fields, where the reader knows them
        self._variables: dict[str, str] = {}

    @property
    def fields(self) -> Mapping[str, Value]:
        if self._fields is None:
            self._fields = self._read_values()
        return self._fields

    def filled_fields(self) -> dict[str, Value]:
        """The fields that are not empty."""
        fields = self.fields
        if EMPTY in fields.values():
            return {name: value for name, value in fields.items() if value is not EMPTY}
        return dict(fields)

    def _read_values(self) -> dict[str, Value]:
        return as_values(self._read_fields() if self._stated is None else self._stated)

    def _read_fields(self) -> Mapping[str, Value | str]:
        """A lazy reader parses here, and adds the flaws that it finds."""
        return {}

    @property
    def variables(self) -> Mapping[str, str]:
        """For an entry from CSL data, the field that holds each variable. Several variables may fit one field."""
        _ = self.fields
        return self._variables

    @property
    def flaws(self) -> Sequence[Diagnostic]:
        """What is wrong with the entry. It is reported only when the entry is used."""
        _ = self.fields  # reading them finds flaws
        return self._flaws

    def add_flaw(self, code: str, message: str, location: Location | None = None) -> None:
        self._flaws.append(Diagnostic(code, message, location or self.location, self.key))

    def fields_with(self, macros: Mapping[str, str]) -> Mapping[str, str]:
        """The fields' TeX, with a style's texts for the macros (`jan`, `cacm`) that the source leaves undefined."""
        return {name: value.source for name, value in self.fields.items()}

    def flaws_with(self, macros: Mapping[str, str]) -> Sequence[Diagnostic]:
        return self.flaws

    def location_of(self, field: str) -> Location:
        return Location(self.location.file, self._lines.get(field, self.location.line))

    def may_hold(self, string: str) -> bool:
        """Whether a value may hold the string. A reader can often tell without looking at each."""
        return not self.csl_type and any(string in value.sample() for value in self.fields.values())

    def copied(self, key: str, flaws: Iterable[Diagnostic]) -> Entry:
        """The same entry under another key, with other flaws."""
        from copy import copy

        _ = self.fields
        entry = copy(self)
        entry.key, entry._flaws = key, list(flaws)
        return entry

    @property
    def stem(self) -> str:
        """The name of its file, without folder and extension."""
        return re.split(r"[/\\]", self.location.file)[-1].rsplit(".", 1)[0]

    def aliases(self) -> list[str]:
        """The other keys, from biblatex's `ids`."""
        return self.keys("ids")

    def keys(self, field: str) -> list[str]:
        """The keys that a field lists."""
        return split_keys(self.fields[field].sample()) if field in self.fields else []


def split_keys(value: str) -> list[str]:
    return [key for part in re.split("[,;]", value) if (key := part.strip(" {}"))]


class Library:
    """The entries of some sources, in the order in which they were read."""

    def __init__(self) -> None:
        self.files: list[str] = []
        self.preambles: list[str] = []
        self.report = Report()  # about whole files; always reported
        self._outside_entries = Report()
        self._deferred: list[Callable[[], Report]] = []
        self.commented_out: dict[str, Location] = {}
        self.shared_keys: dict[str, list[str]] = {}  # a folded alias that several entries have, to their keys
        self._entries: dict[str, Entry] = {}
        self._repeats: dict[str, list[Entry]] = {}  # by key, the entries after the first
        self._other_keys: dict[str, Entry] | None = None

    @property
    def outside_entries(self) -> Report:
        """The flaws of text in no entry. They are reported when all entries are listed, or one is missed."""
        while self._deferred:
            self._outside_entries.extend(self._deferred.pop(0)())
        return self._outside_entries

    def defer_outside_entries(self, find: Callable[[], Report]) -> None:
        self._deferred.append(find)

    def add(self, entry: Entry) -> None:
        """Add an entry. Of two with one key the first stands."""
        first = self._entries.setdefault(entry.key, entry)
        self._other_keys = None
        if first is entry:
            return
        self._repeats.setdefault(entry.key, []).append(entry)
        message = f"this entry is ignored, because the one at {first.location} has the same key"
        if entry.stem != first.stem:
            message += f"; cite it as '{entry.stem}:{entry.key}'"
        first.add_flaw("duplicate-key", message, entry.location)

    def with_last_of_equal_keys(self) -> Library:
        """The library as pandoc's citeproc reads it."""
        if not self._repeats:
            return self
        from copy import copy

        library = copy(self)
        library._entries, library._repeats, library._other_keys = dict(self._entries), {}, None
        for key, (*others, last) in self._repeats.items():
            others.insert(0, self._entries[key])
            library._repeats[key] = others
            winner = library._entries[key] = last.copied(key, last.flaws)
            for entry in others:
                message = f"this entry is ignored, because the one at {last.location} has the same key"
                winner.add_flaw("duplicate-key", message, entry.location)
        return library

    def in_source(self, stem: str, key: str) -> Entry | None:
        """The entry that `STEM:KEY` means. One that another's key hides is copied under that longer key."""
        first = self._entries.get(key)
        if first is None or first.stem == stem:
            return first
        hidden = next((entry for entry in self._repeats.get(key, ()) if entry.stem == stem), None)
        return hidden and hidden.copied(
            f"{stem}:{key}", (flaw for flaw in hidden.flaws if flaw.code != "duplicate-key")
        )

    def put_first(self, other: Library) -> None:
        """Take in another library's entries, which replace those with the same keys."""
        self._entries = other._entries | {
            key: entry for key, entry in self._entries.items() if key not in other._entries
        }
        self._other_keys = None
        self._repeats = other._repeats | {key: rest for key, rest in self._repeats.items() if key not in other._entries}
        self.shared_keys |= other.shared_keys
        self.report.extend(other.report)
        self._outside_entries.extend(other.outside_entries)

    def unused_key(self, location: Location) -> str:
        """A key for an entry that has none."""
        stem = re.sub(r"\W+", "-", re.split(r"[/\\]", location.file)[-1])
        key = f"{stem}-{location.line}"
        return f"{key}-{len(self._entries)}" if key in self._entries else key

    def get(self, key: str) -> Entry | None:
        """The entry with this key; failing that, by `STEM:KEY`, by an alias, or by its key in another case."""
        if entry := self._entries.get(key):
            return entry
        stem, _, rest = key.partition(":")
        if entry := self.in_source(stem, rest):
            return entry
        if self._other_keys is None:
            backwards = list(self._entries.values())[::-1]
            self._other_keys = {entry.key.casefold(): entry for entry in backwards}
            self._other_keys.update((alias.casefold(), entry) for entry in backwards for alias in entry.aliases())
        return self._other_keys.get(key.casefold())

    def keys(self) -> list[str]:
        """The keys of the entries that can be listed, which biblatex's `@xdata` cannot."""
        return [key for key, entry in self._entries.items() if entry.type != "xdata"]

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries.values())

    def __len__(self) -> int:
        return len(self._entries)
