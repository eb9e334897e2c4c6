"""Finds the entries of a `.bib` file in one fast pass. A broken entry ends where the next one begins."""

from __future__ import annotations

import re
from functools import cached_property

from mlbib_core.base.diagnostics import Diagnostic, Location, Report, Severity
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.bibtex.entry import BibEntry, BibFile, tidy
from mlbib_core.formats.bibtex.fields import parse_fields, parse_value
from mlbib_core.formats.bibtex.strings import PREDEFINED, ExpansionError, Strings
from mlbib_core.model.entry import Library
from mlbib_core.model.schema import FIELDS

# The type, the opening delimiter, and, without taking it, a key of the usual kind.
_HEAD = lazy_pattern(r"""@(?<![\w\\]@)[ \t]*+([^\W\d][\w:.+-]*+)?\s*+([{(])\s*+(?=([^\s,{}="]++),|)""")
_KEY = lazy_pattern(r"([^\s,{}]*+)\s*+,")
_ODD_KEY = {
    "}": lazy_pattern(r"((?:[^,={}\n]|\{[^,={}\n]*+\})*+)(?:,|(?=\s*+\})|\n(?!\s*+=))"),
    ")": lazy_pattern(r"([^,=)\n]*+)(?:,|(?=\s*+\))|\n(?!\s*+=))"),
}
_KEY_BEFORE_FIELD = lazy_pattern(r"([^\s,;={}]++)[ \t;]++(?=\w++\s*+=)")
_BRACED_KEY = lazy_pattern(r"([^\s,=]++)\s*+,")  # BibTeX does not pair the braces of a key
_LOST_HEAD = lazy_pattern(r"\n[ \t]*+(?:@(?!(?i:comment))\w++[ \t]++|[A-Za-z]++[{(])[^\s,={}]++[ \t]*+,\s*+\w++\s*+=")
_COMMENT = lazy_pattern(r"@comment\s*\{[^{}]*\}", re.IGNORECASE)
_BRACE = lazy_pattern("[{}]")
_QUOTED_HEADS = 20  # how many things that look like an entry's head one value may hold


class BibReader:
    def __init__(self, library: Library) -> None:
        self._library = library
        self._strings = Strings()
        self._offset = 0

    def read(self, text: str, path: str) -> None:
        _Scan(BibFile(text, path, self._offset, self._strings), self._library).run()
        self._offset += len(text) + 1


class _Scan:
    def __init__(self, source: BibFile, library: Library) -> None:
        self._source = source
        self._text = source.text
        self._library = library
        self._heads = list(_HEAD.finditer(source.text))
        self._limits = [*(head.start() for head in self._heads[1:]), len(source.text)]
        self._unparsed: list[tuple[int, int]] = []  # from where the fields of each such entry begin, to its limit
        self._outside_entries = Report()
        self._has_entry = self._has_commented_entry = False
        self._location = source.location

    def run(self) -> None:
        text = self._text
        done = comment_end = 0
        self._look_for_lost_entries(0, self._heads[0].start() if self._heads else len(text))
        for index, head in enumerate(self._heads):
            at = head.start()
            if at < done:
                if at < comment_end:
                    self._note_commented_out(index)
                continue
            kind = (head[1] or "").lower()
            if text[at - 1] != "\n" and self._is_commented_out(at):
                self._note_commented_out(index)
            elif kind == "comment":
                done = comment_end = self._end_of_comment(head)
            elif kind == "preamble":
                done = self._preamble(index)
            elif kind == "string":
                done = self._string(index)
            elif kind and head[3] and head[2] == "{" and not self._surplus(at, limit := self._limits[index]):
                # Nearly all entries are like this, and nothing more is done for them until they are cited.
                start = head.end(3) + 1
                self._library.add(BibEntry(head[3], kind, self._source, at, start, limit, "}"))
                self._unparsed.append((start, limit))
                self._has_entry = True
            elif kind or _KEY.match(text, head.end(), self._limits[index]):
                done = self._entry(index, kind or "misc")
        self._library.defer_outside_entries(self._all_outside_entries)
        if not self._has_entry and not any(map(_defines, self._heads)):
            # A library may be empty yet; other text suggests a file of the wrong kind.
            has_text = re.search(r"^[ \t]*[^%\s]", _COMMENT.sub("", text[:100_000]), re.M) or self._has_commented_entry
            message = "no BibTeX entry was found in this file" + ", outside comments" * self._has_commented_entry
            from mlbib_core.formats.recognition import likely_format

            hint = "" if self._has_commented_entry else likely_format(text, ".bib")
            message += hint
            severity: Severity = "warning" if has_text or hint else "info"
            self._library.report.add(Diagnostic("no-entries", message, Location(self._source.path), "", severity))

    def _note_commented_out(self, index: int) -> None:
        """BibTeX knows no comments, so it would read such an entry."""
        head = self._heads[index]
        if head[1] and not _defines(head) and (key := _KEY.match(self._text, head.end(), self._limits[index])):
            self._library.commented_out.setdefault(key[1], self._location(head.start()))
            self._has_commented_entry = True

    def _is_commented_out(self, at: int) -> bool:
        return self._text[max(at - 200, 0) : at].rpartition("\n")[2].lstrip().startswith("%")

    def _surplus(self, start: int, end: int) -> int:
        """How many more braces open than close. Deleting rare bytes is quicker than counting them."""
        stretch = self._text[start:end].encode("ascii", "ignore")
        return len(stretch.replace(b"}", b"")) - len(stretch.replace(b"{", b""))

    def _extent(self, index: int, start: int) -> tuple[int, int | None]:
        """The limit within which the body at `start` lies, and where it ends if it had to be parsed to tell."""
        head = self._heads[index]
        limit = self._limits[index]
        surplus = self._surplus(head.start(), limit)
        if not surplus and head[2] == "{":
            return limit, None
        closer = _closer(head)
        body = parse_fields(self._text, start, limit, closer)
        if body.faults:  # perhaps what looked like the next head stands inside a value or a comment
            for later in range(index + 1, min(index + 1 + _QUOTED_HEADS, len(self._heads))):
                surplus += self._surplus(self._heads[later].start(), self._limits[later])
                if surplus <= 0:
                    longer = parse_fields(self._text, start, self._limits[later], closer)
                    if not longer.faults:
                        return self._limits[later], longer.end
                    break
        return limit, body.end

    def _entry(self, index: int, kind: str) -> int:
        text = self._text
        head = self._heads[index]
        limit = self._limits[index]
        found = _KEY.match(text, head.end(), limit)
        if not found or not _is_key(found[1]):
            found = _ODD_KEY[_closer(head)].match(text, head.end(), limit)
        found = found or _KEY_BEFORE_FIELD.match(text, head.end(), limit) or _BRACED_KEY.match(text, head.end(), limit)
        key, start = (found[1].strip(), found.end()) if found else ("", head.end())
        limit, end = self._extent(index, start)
        made_key = key or self._library.unused_key(self._location(head.start()))
        entry = BibEntry(made_key, kind, self._source, head.start(), start, limit, _closer(head))
        if not key:
            entry.add_flaw("no-key", "the entry has no key, so this one is made up for it")
        if found and found.re.pattern == _KEY_BEFORE_FIELD.pattern:
            entry.add_flaw("syntax", "a comma is missing after the key")
        if not head[1]:
            entry.add_flaw("syntax", "the entry has no type, so it is read as @misc")
        self._library.add(entry)
        self._has_entry = True
        if end is None:
            self._unparsed.append((start, limit))
        else:
            self._look_for_lost_entries(end, limit)
        return end or start

    def _all_outside_entries(self) -> Report:
        for start, limit in self._unparsed:
            if _LOST_HEAD.search(self._text, start, limit):
                self._look_for_lost_entries(parse_fields(self._text, start, limit, "}").end, limit)
        return self._outside_entries

    def _look_for_lost_entries(self, start: int, end: int) -> None:
        """An entry that lacks its @ or its opening brace lies in the text between the others."""
        for found in _LOST_HEAD.finditer("\n" + self._text[start:end]):
            message = "this looks like an entry, but does not begin like '@book{key,', so it is skipped"
            self._outside_entries.warn("syntax", message, self._location(start + found.start()))

    def _string(self, index: int) -> int:
        head = self._heads[index]
        limit, _ = self._extent(index, head.end())
        body = parse_fields(self._text, head.end(), limit, _closer(head))
        for position, message in body.faults:
            self._outside_entries.warn("syntax", f"@string: {message}", self._location(position))
        for name, value, position in body.fields:
            self._source.strings.define(name, value, self._source.offset + position)
        self._look_for_lost_entries(body.end, limit)
        return body.end

    def _preamble(self, index: int) -> int:
        head = self._heads[index]
        closing = self._closings.get(head.start(2)) if self._surplus(head.start(), self._limits[index]) else None
        limit = closing or self._limits[index]
        parsed = parse_value(self._text, head.end(), limit)
        location = self._location(head.start())
        if parsed is None or not self._text.startswith(_closer(head), parsed[1]):
            self._outside_entries.warn("syntax", "this @preamble is not one closed value, and is skipped", location)
            return head.end()
        try:
            value, _ = self._source.strings.expand(parsed[0], self._source.offset + head.start(), PREDEFINED)
            self._library.preambles.append(tidy(value))
        except ExpansionError as error:
            self._library.report.warn("limit", f"this @preamble is left out, because it {error}", location)
        return parsed[1]

    def _end_of_comment(self, head: re.Match[str]) -> int:
        """A comment in braces may hold entries. One that is never closed holds nothing."""
        if head[2] == "{":
            following = _HEAD.search(self._text, head.end())
            if following and self._surplus(head.start(), following.start()) > 0:
                return self._closings.get(head.start(2), 0)
        return 0

    @cached_property
    def _closings(self) -> dict[int, int]:
        """For the opening brace of each comment and preamble, the position after its partner."""
        wanted = {head.start(2) for head in self._heads if (head[1] or "").lower() in ("comment", "preamble")}
        closings = {}
        opened: list[tuple[int, int]] = []
        depth = 0
        for found in _BRACE.finditer(self._text):
            if found[0] == "{":
                if found.start() in wanted:
                    opened.append((found.start(), depth))
                depth += 1
            else:
                depth -= 1
                if opened and opened[-1][1] == depth:
                    closings[opened.pop()[0]] = found.end()
        return closings


def _defines(head: re.Match[str]) -> bool:
    return (head[1] or "").lower() in ("string", "preamble")


def _is_key(word: str) -> bool:
    """Whether a word before the first comma is a key, and not the first field of an entry that has none."""
    name, sign, value = word.partition("=")
    return not sign or bool(re.search(r"\?|//", word)) or not (name.lower() in FIELDS or value.startswith('"'))


def _closer(head: re.Match[str]) -> str:
    return "}" if head[2] == "{" else ")"
