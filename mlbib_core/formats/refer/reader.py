"""Reads Refer databases, with Tib's translations and EndNote's further tags."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Literal

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, Report
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.bibtex.fields import balanced
from mlbib_core.formats.exported_values import csl_name, split_people
from mlbib_core.formats.keys import KeyedEntry, KeyParts
from mlbib_core.formats.library import SourceLibrary
from mlbib_core.formats.refer import troff as troff_markup
from mlbib_core.formats.refer.fields import field_name, interpret
from mlbib_core.formats.refer.records import Record, TaggedField, is_endnote, record_extents, split_records
from mlbib_core.languages import month_number
from mlbib_core.model.entry import Entry
from mlbib_core.model.forms import base_field
from mlbib_core.model.names.syntax import split_list
from mlbib_core.model.schema import NAME_FIELDS, VERBATIM_FIELDS
from mlbib_core.model.value import Form, TexValue, Value

_OF_A_TRANSLATION = frozenset("abcdeijnoprstv")
_PROSE = ("note", "annote", "abstract", "url", "file", "isbn")
_SEPARATORS = {
    **dict.fromkeys((*NAME_FIELDS, "author_transliteration"), " and "),
    "keywords": ", ",
    **dict.fromkeys(_PROSE, " "),
}
_TEX_SIGN = lazy_pattern(r"\{\\|\\[^f(\[*]\w{0,20}\{")
_BARE = lazy_pattern(r"(\\.)|([&%#])|\\\Z")  # a final backslash would escape the brace that closes the value
_TIB_WORD = lazy_pattern(r"(?<![^\s(])\|([A-Za-z][\w-]*)\|")
_JOINED_WORDS = lazy_pattern(r"(?<!\S)[^\s\\{}]+(?:\\ [^\s\\{},]+)+")
_TITLE = lazy_pattern(r"%T[^\S\n]*\S")
_KEY = lazy_pattern(r"\n%([LF])[^\S\n]*(\S.*)")
_ENDNOTE_TAG = lazy_pattern(r"\n%[089@][^\S\n]*\S")
_CLUES = [lazy_pattern(rf"\n%[{tags}](.+)") for tags in ("AQ", "E", "T")]
_FORMS: tuple[tuple[str, Literal["translation", "transliteration"]], ...] = (
    ("title", "translation"),
    ("author", "transliteration"),
)
_WORD = lazy_pattern(r"(?<![\w\\])[^\W_]+")


def read(text: str, path: str, library: SourceLibrary) -> None:
    file = _ReferFile(text, path)
    library.defer_outside_entries(file.loose_text)
    extents = record_extents(text)
    if extents is None:
        _add_read(split_records(text, _ignore), file, library)
        return
    line, counted = 1, 0
    for start, end in extents:
        line, counted = line + text.count("\n", counted, start), start
        if text.count("\n%T", start, end) + text.startswith("%T", start) != 1 or not _TITLE.search(text, start, end):
            _add_read(split_records(text[start:end], _ignore, line), file, library)  # perhaps several, or none
            continue
        entry = _UnreadEntry(_stated_key(text, start, end), Location(path, line), text, start, end)
        entry.file = file
        library.add_record(entry)


def _ignore(line: int, start: str) -> None:
    """Loose text is looked for only when it is to be reported."""


class _ReferFile:
    def __init__(self, text: str, path: str) -> None:
        self._text = text
        self.path = path

    @cached_property
    def is_troff(self) -> bool:
        text = self._text
        return ("\\" in text or "\n." in text) and troff_markup.SIGN.search(text) is not None

    def loose_text(self) -> Report:
        report = Report()

        def report_loose(line: int, start: str) -> None:
            message = f"'{start[:60]}' belongs to no field, so it is ignored; a field begins with % and a letter"
            report.warn("syntax", message, Location(self.path, line))

        for _ in split_records(self._text, report_loose):
            pass
        return report


def _stated_key(text: str, start: int, end: int) -> str:
    keys = dict(reversed(_KEY.findall("\n" + text[start:end])))
    is_call_number = "L" in keys and (text.startswith("%0", start) or _ENDNOTE_TAG.search(text, start, end))
    return _as_key(keys.get("F", "") if is_call_number or "L" not in keys else keys["L"]) if keys else ""


def _as_key(typed: str) -> str:
    return "-".join(re.findall(r"[^\s{},\\]+", typed))


def _add_read(records: Iterable[Record], file: _ReferFile, library: SourceLibrary) -> None:
    pairs = []
    for record in records:
        library.preambles += (" ".join(field.lines) for field in record if field.tag == "\\")
        entries = _entries(record, file)
        if len(entries) > 1:
            pairs.append(entries)
        for entry in entries:
            library.add_record(entry)
    if pairs:
        library.make_keys()
    for work, translation in pairs:
        translation.values["translates"] = work.key


class _UnreadEntry(KeyedEntry):
    """The one work of a usual record."""

    file: _ReferFile

    def clue(self) -> str:
        for pattern in _CLUES:
            if found := pattern.search(self._text, max(self._start - 1, 0), self._end):
                return found[1]
        return ""

    def _read_record(self, source: str) -> None:
        record = [field for record in split_records(source, _ignore, self.location.line) for field in record]
        work = _entries(record, self.file)[0]
        Entry.__init__(self, work.key, work.type, work.location, work.fields, work.flaws)
        self._lines, self.key_parts, self.other_keys = work._lines, work.key_parts, work.other_keys
        self.numbered, self.is_numbered = work.numbered, work.is_numbered


class _ReferEntry(KeyedEntry):
    """One work of a record that is read: the original, or its translation."""

    _is_read = True

    def __init__(self, location: Location, markup: str) -> None:
        Entry.__init__(self, "", "misc", location)
        self.values: dict[str, str] = {}
        self._text, self._start, self._end = "", 0, 0
        self._markup = markup
        self._repeated: dict[str, list[str]] = {}

    def mentions(self, string: str) -> bool:
        return True

    def clue(self) -> str:
        return self.key_parts.family

    def _read_fields(self) -> Mapping[str, Value | str]:
        fields: dict[str, Value | str] = dict(self.values)
        for name, kind in _FORMS:
            if name in fields and (form := fields.pop(f"{name}_{kind}", "")):
                fields[name] = TexValue(self.values[name]).with_forms(Form(kind, TexValue(str(form))))
        return fields

    def _report(self, code: str, message: str, line: int) -> None:
        self.add_flaw(code, message, self.location._replace(line=line))

    def add(self, name: str, field: TaggedField) -> None:
        if name in self._lines and name not in _SEPARATORS and not name.startswith("refer-"):
            message = f"this %{field.tag} is ignored, because the one at {self.location_of(name)} comes first"
            self._report("duplicate-field", message, field.line)
        elif sum(map(len, field.lines)) > limits.VALUE_LENGTH:
            self._report("limit", f"%{field.tag} is left out, because it {limits.TOO_LONG}", field.line)
        elif value := self._value(name, field):
            self._lines.setdefault(name, field.line)
            self._repeated.setdefault(name, []).append(value)

    def close(self, stated_type: str, fallback_type: str = "misc") -> None:
        self.values.update((name, _SEPARATORS.get(name, "; ").join(values)) for name, values in self._repeated.items())
        others = self.values.get("author_transliteration")
        if others and len(split_list(others)) != len(split_list(self.values.get("author", ""))):
            self.values["refer-h"] = self.values.pop("author_transliteration")  # they cannot be paired
        self.type = interpret(self.values, stated_type, fallback_type)
        # A value may have been cut inside a group.
        self.values.update((name, balanced(value)) for name, value in self.values.items())

    def _value(self, name: str, field: TaggedField) -> str:
        joined = " ".join(" ".join(field.lines).split())
        if name in VERBATIM_FIELDS and self._markup != "troff":
            return joined
        if base_field(name) in NAME_FIELDS and self._markup == "plain":
            return " and ".join(map(_endnote_name, split_people(joined)))
        if self._markup == "troff":
            value = troff_markup.from_troff(field.lines, lambda escape: self._unknown(escape, field.line))
        elif self._markup == "tex":
            value = self._from_tex(joined, field.line)
        else:
            value = troff_markup.literal(", ".join(filter(None, field.lines)) if name == "keywords" else joined)
        if name in NAME_FIELDS:
            if value and field.tag in "Qq":
                return f"{{{value}}}"
            return _JOINED_WORDS.sub(lambda found: "{" + found[0].replace("\\ ", " ") + "}", value)
        return _protected(value) if name == "title" and not (self._markup == "tex" and "{" in value) else value

    def _unknown(self, escape: str, line: int) -> None:
        self._report("unknown-command", f"troff's {escape} is unknown, so its name prints", line)

    def _from_tex(self, value: str, line: int) -> str:
        def undefined(found: re.Match[str]) -> str:
            if not month_number(found[1]):
                message = f"{found[0]} is defined only in Tib's own files, so it prints as it stands"
                self._report("undefined-string", message, line)
            return found[1]

        value = re.sub(r"\\[be]group\b ?", "", _TIB_WORD.sub(undefined, value))
        return balanced(_BARE.sub(lambda found: found[1] or (found[2] and "\\" + found[2]) or "", value))


def _entries(record: Record, file: _ReferFile) -> tuple[_ReferEntry, ...]:
    """The record's work, then its translation if it has one."""
    record = [field for field in record if field.tag != "\\" and any(field.lines)]
    if not record:
        return ()
    endnote = is_endnote(record)
    uses_tex = any(_TEX_SIGN.search(line) for field in record for line in field.lines)
    markup = "tex" if uses_tex else "plain" if endnote else "troff" if file.is_troff else "tex"
    translated = [field for field in record if field.tag in _OF_A_TRANSLATION]
    work = _ReferEntry(Location(file.path, record[0].line), markup)
    translation = _ReferEntry(Location(file.path, (translated or record)[0].line), markup)
    stated_type = ""
    first = {field.tag: field for field in reversed(record)}
    own_keys = [next((first[tag] for tag in tags if tag in first), None) for tags in ("F" if endnote else "LF", "lf")]
    for field in record:
        of_translation = bool(translated) and field.tag.islower()
        entry = translation if of_translation else work
        if field is own_keys[of_translation]:
            entry.key = _as_key(" ".join(field.lines))
        elif field.tag == "0":
            stated_type = field.lines[0]
        elif of_translation:
            entry.add("translator" if field.tag == "a" else field_name(field.tag.upper(), False), field)
        elif field.tag == "B" and "T" not in first and not endnote:  # the whole book is meant
            entry.add("title", field)
        else:
            entry.add("language" if field.tag == "l" else field_name(field.tag, endnote), field)
    work.close(stated_type)
    work.take_key(work.key)
    work.key_parts, work.numbered = _key_parts(work.values), "" if work.key else _stem(work.values, work.values)
    work.is_numbered = bool(translated) or not endnote
    if not translated:
        work.other_keys = [work.values["callnumber"]] if "callnumber" in work.values and not work.key else []
        return (work,)
    translation.close("", work.type)
    if "title" in work.values:
        translation.values.setdefault("title", work.values["title"])
    translation.key_parts, translation.is_numbered = work.key_parts, True
    translation.numbered = _stem(work.values, translation.values)
    if work.key and not translation.key:  # citing the record shows both works, so its key is the translation's
        translation.take_key(work.key)
        work.key, work.numbered = "", f"{work.key}-original"
    translation.take_key(translation.key)
    return work, translation


def _endnote_name(typed: str) -> str:
    """A name as BibTeX spells it. An organisation's stands in braces."""
    if "]" in typed:  # a language switch, or a name that is in doubt
        return troff_markup.literal(typed)
    name = {part: troff_markup.literal(text) for part, text in csl_name(typed).items()}
    if "literal" in name:
        return "others" if name["literal"] == "others" else f"{{{name['literal']}}}"
    given, _, suffix = name["given"].partition(", ")
    return ", ".join(filter(None, (name["family"], suffix, given)))


def _protected(title: str) -> str:
    """The title with braces around acronyms, and around names if it is in sentence case. Refer has no such marks."""
    words = _WORD.findall(title)
    if "$" in title or title.isupper() or "]" in title:
        return title
    in_sentence_case = any(word.islower() and len(word) > 5 for word in words)

    def protect(found: re.Match[str]) -> str:
        word = found[0]
        keeps = word[1:] != word[1:].lower() or (in_sentence_case and found.start() and word[0].isupper())
        return f"{{{word}}}" if keeps else word

    return _WORD.sub(protect, title)


def _key_parts(named: Mapping[str, str]) -> KeyParts:
    year = re.search(r"\d{4}", named.get("year", ""))
    details = " ".join(named.get(name, "") for name in ("journal", "booktitle", "volume", "pages", "doi"))
    family = _stem(named, {}) if named.keys() & {"author", "editor"} else ""
    return KeyParts(family, year[0] if year else "", re.sub(r"\\[A-Za-z]+|[{}]", "", named.get("title", "")), details)


def _stem(named: Mapping[str, str], dated: Mapping[str, str]) -> str:
    """A key such as `quill2003`: the first author's family name or the title's first word, and the year."""
    source = (named.get("author") or named.get("editor") or "").split(" and ")[0].split(",")[0]
    bare = re.sub(r"\\[A-Za-z](?= )|\\[A-Za-z]+(?=\{)|[^\w\s]", "", source or named.get("title", ""))
    words = bare.split() or ["record"]
    word = words[-1] if source and source[0] != "{" else words[0]
    letters = (each for each in unicodedata.normalize("NFD", word.lower()) if not unicodedata.combining(each))
    year = re.search(r"\d{4}", dated.get("year", ""))
    return unicodedata.normalize("NFC", "".join(letters))[:40] + (year[0] if year else "")
