"""Merges libraries into one, in which each work has one entry and answers to all its keys."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.options import Options
from mlbib_core.base.text import plain
from mlbib_core.formats.bibtex import biblatex
from mlbib_core.formats.bibtex.biblatex import WrittenEntry
from mlbib_core.formats.library import SourceLibrary
from mlbib_core.model import schema
from mlbib_core.model.entry import Entry, Library, split_keys
from mlbib_core.model.forms import base_field
from mlbib_core.model.value import TexValue
from mlbib_core.model.work import Work
from mlbib_core.processor import Processor
from mlbib_core.upkeep.comparison import Comparison, report_differences
from mlbib_core.upkeep.duplicates import doi_key, find_duplicates, letters, title_of
from mlbib_core.upkeep.exporting import Export, all_works

_DATE = ("date", *schema.parts_of("date"))
_TIME_STAMPS = ("timestamp", "date-added", "date-modified", "creationdate", "modificationdate", "owner")


class Merged(NamedTuple):
    """The text of a merged library, and what was done to make it."""

    text: str
    read: int
    written: int
    joined: list[tuple[str, str]]  # each key that no longer has an entry of its own, with that of its work
    report: Report


def merge(sources: Library, options: Options) -> Merged:
    library, former_keys = _with_distinct_keys(sources)
    processor = Processor(library, options)
    processor.report.extend(sources.outside_entries)
    export, comparison = Export(all_works(processor.configuration), processor), Comparison(processor)
    entries, _ = export.biblatex_entries(comparison)
    by_key = {entry.work.key: entry for entry in entries}
    joined, changed = [], set()
    duplicates = find_duplicates([entry.work for entry in entries], former_keys)
    firsts = {each.second.key: each.first.key for each in duplicates if not each.doubt}
    for duplicate in duplicates:
        first, second = by_key[duplicate.first.key], by_key[duplicate.second.key]
        if duplicate.doubt:
            second.work.warn("duplicate-work", f"{duplicate.described()}, so both stay")
            continue
        _Union(first, second, firsts).make()
        first.aliases += [second.key, *second.aliases]
        joined.append((second.work.key, first.key))
        changed.add(first.key)
    gone = {key for key, _ in joined}
    kept = [entry for entry in entries if entry.work.key not in gone]
    biblatex.settle_keys(kept)
    for key, old in former_keys.items():
        entry = by_key[firsts.get(key, key)]
        if firsts.get(old, old) == entry.work.key:  # the old key still means this work
            entry.aliases = [alias for alias in entry.aliases if alias != key]
        else:
            message = f"the entry at {by_key[old].work.location} has this key too, so this one becomes '{key}'"
            processor.report.warn("key-changed", message + "; change its citations", by_key[key].work.location, old)
    unchanged = (entry for entry in kept if entry.key not in changed)
    report_differences(export.differences(kept, unchanged, comparison))
    _check_macros(library, processor.report)
    pairs = [(key, first) for key, first in joined if former_keys.get(key) != first]
    return Merged(export.biblatex_text(kept), len(entries), len(kept), pairs, processor.report)


def _with_distinct_keys(sources: Library) -> tuple[Library, dict[str, str]]:
    """The library with the entries that an equal key hid, each under `STEM:KEY`; and their former keys by the new."""
    assert isinstance(sources, SourceLibrary)
    entries = sources.all_entries()
    taken = {entry.key for entry in entries}
    keys: dict[Entry, str] = {}
    by_file: dict[str, dict[str, str]] = {}  # what each file means by the keys that it has
    for entry in entries:
        key = entry.key
        if sources.get(key) is not entry:
            longer = re.sub(r"[^\w.-]+", "-", entry.stem) + f":{key}"
            key = next(each for number in count(1) if (each := f"{longer}-{number}".removesuffix("-1")) not in taken)
            taken.add(key)
        keys[entry] = key
        by_file.setdefault(entry.location.file, {}).setdefault(entry.key, key)
    moved = {file: {old: new for old, new in own.items() if old != new} for file, own in by_file.items()}
    library = Library()
    library.files, library.preambles, library.report = sources.files, sources.preambles, sources.report
    for entry in entries:
        copy = entry.copied(keys[entry], (flaw for flaw in entry.flaws if flaw.code != "duplicate-key"))
        _follow(copy, moved[entry.location.file])
        library.add(copy)
    return library, {key: entry.key for entry, key in keys.items() if key != entry.key}


def _follow(entry: Entry, moved: Mapping[str, str]) -> None:
    """Let an entry's links and citations go on meaning the entries of its own file."""

    def listed(keys: str) -> str:
        typed = split_keys(keys)
        return keys if moved.keys().isdisjoint(typed) else ",".join(moved.get(key, key) for key in typed)

    fields = dict(entry.fields)
    for name, value in fields.items() if moved else ():
        if name in schema.KEY_FIELDS and name != "ids":
            source = listed(value.source)
        elif value.may_cite(False):
            citation = r"(\\\w*cite\w*\*?(?:\[[^\]]*\])*\{)([^{}]*)"
            source = re.sub(citation, lambda found: found[1] + listed(found[2]), value.source)
        else:
            continue
        if source != value.source:
            fields[name] = TexValue(source)
    entry._fields = fields


def _check_macros(library: Library, report: Report) -> None:
    """Two libraries may each define a command in their own way."""
    definitions: dict[str, str] = {}
    for preamble in library.preambles:
        for name, body in re.findall(r"\\(?:def|newcommand\*?)\s*\{?(\\[A-Za-z]+)\}?([^\s{]*\{[^{}]*\})", preamble):
            if definitions.setdefault(name, body) != body:
                report.warn("merge-conflict", f"two preambles define {name} in different ways; keep one of them")


class _Union:
    """Adds to the first entry what only the second states, and reports where they disagree."""

    def __init__(self, first: WrittenEntry, second: WrittenEntry, joined: Mapping[str, str]) -> None:
        self._joined = joined
        self._first, self._second = first, second
        self._one, self._other = first.work, second.work

    def make(self) -> None:
        one, other, fields = self._one, self._other, self._first.fields
        if schema.entry_type(one.type)[1:] != schema.entry_type(other.type)[1:]:
            self._conflict("the type", one.type, other.type, "")
        self._dates()
        self._titles()
        for name, source in self._second.fields.items():
            if name in (*_DATE, "title", "subtitle", "csl") or not source:
                continue
            if name in schema.LANGUAGE_FIELDS and one.states_language and other.states_language:
                if one.language.base != other.language.base:
                    self._conflict("the language", one.language.name, other.language.name, name)
            elif (own := next((each for each in schema.in_both_spellings(name) if fields.get(each)), "")) or one.has(
                name
            ):
                self._compare(own or name, name)
            elif not self._is_stated_elsewhere(name):
                self._take(name)

    def _take(self, name: str) -> None:
        self._first.fields[name] = self._second.fields[name]
        if name in self._second.macros:
            self._first.macros[name] = self._second.macros[name]

    def _dates(self) -> None:
        """A date that only adds the month or day is no conflict."""
        one, other = self._one.date(), self._other.date()
        if not other:
            return
        old, new = (date.iso() or plain(date.year_text) if date else "" for date in (one, other))
        has_own = any(name in self._second.fields for name in _DATE)
        if has_own and (not one or (new.startswith(old + "-") and not one.month_text)):
            for name in _DATE:
                self._first.fields.pop(name, None)
            for name in filter(self._second.fields.__contains__, _DATE):
                self._take(name)
        elif one and not old.startswith(new):
            self._conflict("the date", old, new, "date" if self._other.has("date") else "year")

    def _titles(self) -> None:
        old, new = title_of(self._one), title_of(self._other)
        if not old or (not self._one.has("subtitle") and letters(old) == letters(self._other.string("title"))):
            for name in ("title", "subtitle"):
                if name in self._second.fields and name not in self._first.fields:
                    self._take(name)
        elif not letters(old).startswith(letters(new)):
            self._conflict("the title", old, new, "title")

    def _is_stated_elsewhere(self, name: str) -> bool:
        """One library's `institution` is another's `publisher`, and its `issue` their `number`."""
        declared = schema.FIELDS.get(name)
        if declared is None or declared.kind in ("names", "keys") or not self._other.has(name):
            return False
        variable, text = schema.variable_of(declared.name, self._one.type)[0], letters(self._other.string(name))
        rivals: Sequence[str] = schema.fields_feeding(variable) if variable else ()
        if declared.role in ("subtitle", "addon"):
            return text in letters(self._one.string(declared.owner))
        return any(letters(self._one.string(rival)) == text for rival in rivals)

    def _compare(self, own: str, name: str) -> None:
        old, new = self._text(self._one, self._first, own), self._text(self._other, self._second, name)
        if name in ("keywords", "groups") and own in self._first.fields:
            words = map(str.strip, f"{self._first.fields[own]},{self._second.fields[name]}".split(","))
            self._first.fields[own] = ", ".join(dict.fromkeys(filter(None, words)))
        elif name in schema.NAME_FIELDS and self._one.has(own):
            if not _says_no_more(self._one, self._other, name):
                self._conflict(name, old, new, name)
        elif name in schema.KEY_FIELDS:  # the two may name entries that are joined too
            if self._joined.get(old, old) != self._joined.get(new, new):
                self._conflict(name, old, new, name)
        elif name not in _TIME_STAMPS and (doi_key(old) or letters(old)) != (doi_key(new) or letters(new)):
            self._conflict(name, old, new, name)

    @staticmethod
    def _text(work: Work, entry: WrittenEntry, name: str) -> str:
        if name in schema.NAME_FIELDS and work.has(name):
            return " and ".join(plain(each.full()) for each in work.names(name).names)
        declared = schema.FIELDS.get(name)
        is_text = declared and declared.kind in ("text", "list") and base_field(name) == name and work.has(name)
        return work.string(name) if is_text else entry.fields.get(name) or work.raw(name)

    def _conflict(self, what: str, old: str, new: str, field: str) -> None:
        message = f"{what} '{new[:200]}' is dropped, because '{self._first.key}' has '{old[:200]}'"
        self._other.warn("merge-conflict", message, field)


def _says_no_more(one: Work, other: Work, field: str) -> bool:
    """Whether the second list of names has the first's people, with no more of their given names."""
    first, second = one.names(field), other.names(field)
    if len(second.names) > len(first.names) or (len(second.names) < len(first.names) and not second.others):
        return False
    for old, new in zip(first.names, second.names, strict=False):
        whole, short = (list(map(letters, re.findall(r"[^\s.-]+", plain(name.first)))) for name in (old, new))
        fits = len(short) <= len(whole) and all(map(str.startswith, whole, short))
        if not (fits and letters(plain(old.family())) == letters(plain(new.family()))) and (
            letters(plain(old.full())) != letters(plain(new.full()))
        ):
            return False
    return True
