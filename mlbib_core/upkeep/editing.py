"""Adds fields to the entries of a source, and changes no other byte of it."""

from __future__ import annotations

import os
import re
import stat
import unicodedata
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

from mlbib_core.base.diagnostics import Location, MlbibError, Report
from mlbib_core.base.files import decode, encoding_of, find_file, read_bytes, replace_file
from mlbib_core.base.terminal import write_output
from mlbib_core.formats import library_from_text
from mlbib_core.formats.recognition import reader_of
from mlbib_core.model.entry import Entry
from mlbib_core.upkeep.slots import LINE_END, NewText, Slot, in_bibtex, in_json, in_yaml

Additions = Mapping[str, Mapping[str, str]]  # by key, the new fields: TeX in a `.bib` file, or else CSL's strings


class SourceEditor:
    """One reading of a `.bib`, CSL JSON or CSL YAML file. `command` names the program in messages."""

    def __init__(self, name: str, encoding: str, command: str, *, in_place: bool = False) -> None:
        self.path = path = find_file(name, (), "source")
        self._encoding = encoding
        self._in_place = in_place
        if not os.path.isfile(path):
            raise MlbibError("usage", f"{command} needs a file, not a pipe or a folder", Location(path))
        if in_place:
            self._refuse_read_only()
        self._data = read_bytes(path)
        report = Report()
        text = decode(self._data, path, report, encoding)
        reader = reader_of(text, extension := os.path.splitext(path)[1].lower())
        if reader not in ("", "csl.reader"):
            message = f"{command} writes only into .bib, CSL JSON and CSL YAML files; convert this one first"
            raise MlbibError("source-format", message, Location(path))
        self.is_csl = bool(reader)
        self._find_slots = in_bibtex if not reader else in_json if extension == ".json" else in_yaml
        self.library = library_from_text(text, path)
        self.library.report.extend(report)
        self._codec, self._errors = self._lossless_encoding()
        self._text = self._data.decode(self._codec, self._errors)

    def write(self, additions: Additions, output: str | None) -> set[str]:
        """Write the result, and return the keys of the entries that have their new fields in it.

        The result is read back first. An entry that would not gain just its fields is left alone.
        """
        slots = self._slots()
        edits = {
            key: slots[key].insertions(fields, self._can_write) for key, fields in additions.items() if key in slots
        }
        content = self._edited(edits)
        if failed := self._failures(content, edits):
            edits = {key: insertions for key, insertions in edits.items() if key not in failed}
            if self._failures(content := self._edited(edits), edits):
                message = "the result would not read back as it should, so nothing is written"
                raise MlbibError("output", message, Location(self.path))
        if self._in_place:
            if edits:
                self._replace(content)
        elif output and output != "-":
            replace_file(output, content, [self.path])
        else:
            write_output(content)
        return set(edits)

    def _lossless_encoding(self) -> tuple[str, str]:
        """An encoding and error handler that read the bytes so that writing them gives the same bytes."""
        data = self._data
        codec = encoding_of(data, self.path, Report(), self._encoding)
        if codec in ("utf-16", "utf-32"):  # these would drop the mark, and write in this machine's byte order
            codec += "-le" if data.startswith(b"\xff\xfe") else "-be"
        errors = "surrogatepass" if codec.endswith(("-le", "-be")) else "surrogateescape"
        try:
            if data.decode(codec, errors).encode(codec, errors) == data:
                return codec, errors
        except UnicodeError:
            pass
        raise MlbibError("encoding", f"the file is not whole {codec}, so it is left alone", Location(self.path))

    def _can_write(self, character: str) -> bool:
        """A file that is not in the encoding that it was read in gets nothing but ASCII."""
        if character.isascii() or self._is_misread:
            return character.isascii()
        return bool(character.encode(self._codec, "ignore"))

    @cached_property
    def _is_misread(self) -> bool:
        return re.search("[\udc80-\udcff]", self._text) is not None

    def _slots(self) -> dict[str, Slot]:
        """Each entry's slot, by key: the one on its line, or of several there the one with its key."""
        line_starts = [0, *(found.end() for found in LINE_END.finditer(self._text))]
        by_line: dict[int, list[Slot]] = defaultdict(list)
        by_key: dict[tuple[int, str], Slot] = {}
        for slot in self._find_slots(self._text):
            line = bisect_right(line_starts, slot.start)
            by_line[line].append(slot)
            by_key.setdefault((line, unicodedata.normalize("NFC", slot.key)), slot)
        slots = {}
        for entry in self.library:
            line = entry.location.line
            # In YAML, an item may begin on the line after its dash.
            found = by_key.get((line, entry.key)) or by_key.get((line + 1, entry.key))
            # A key that is missing, or in an old encoding, cannot be compared.
            unclear = [each for each in by_line[line][:50] if not re.fullmatch("[!-~]+", each.key)]
            if found := found or (unclear[0] if len(unclear) == 1 else None):
                slots[entry.key] = found
        return slots

    def _edited(self, edits: Mapping[str, list[NewText]]) -> bytes:
        pieces, done = [], 0
        for each in sorted((each for listed in edits.values() for each in listed), key=lambda each: each.position):
            pieces += [self._text[done : each.position], each.text]
            done = each.position + each.replaced
        text = "".join(pieces) + self._text[done:]
        return text.encode(self._codec, self._errors)

    def _failures(self, content: bytes, edits: Mapping[str, list[NewText]]) -> set[str]:
        """The keys of the entries that the content does not have as it should."""
        if not edits:
            return set()
        result = library_from_text(decode(content, self.path, Report(), self._encoding), self.path)
        if len(result) != len(self.library):
            return {entry.key for entry in self.library if result.get(entry.key) is None} or set(edits)
        pairs = zip(self.library, result, strict=True)  # a made-up key may have moved with its line
        return {old.key for old, new in pairs if not _has_gained(old, new, len(edits.get(old.key, ())))}

    def _refuse_read_only(self) -> None:
        # The superuser may write anything, so the mode counts too.
        if not os.access(self.path, os.W_OK) or not os.stat(self.path).st_mode & (stat.S_IWUSR | stat.S_IWGRP):
            raise MlbibError("output", "the file is read-only, so it is left alone; use -o OUT", Location(self.path))

    def _replace(self, content: bytes) -> None:
        self._refuse_read_only()
        if read_bytes(self.path) != self._data:
            message = "the file has changed since it was read, so it is left alone; run the command again"
            raise MlbibError("output", message, Location(self.path))
        replace_file(self.path, content, in_place=True)


def _has_gained(old: Entry, new: Entry, count: int) -> bool:
    """Whether an entry has all that it had, this many fields more, and no new flaw."""
    before, after = old.filled_fields(), new.filled_fields()
    keeps = all(name in after and after[name].source == value.source for name, value in before.items())
    return keeps and old.type == new.type and len(after) - len(before) == count and len(new.flaws) <= len(old.flaws)
