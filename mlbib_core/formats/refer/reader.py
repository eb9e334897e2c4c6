"""Reads Refer databases, with Tib's translations and EndNote's further tags."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from itertools import count

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.bibtex.fields import balanced
from mlbib_core.formats.exported_values import csl_name, split_people
from mlbib_core.formats.keys import KeyedEntry, KeyParts, add_with_keys
from mlbib_core.formats.refer import troff as troff_markup
from mlbib_core.formats.refer.fields import field_name, interpret
from mlbib_core.formats.refer.records import Record, TaggedField, is_endnote, split_records
from mlbib_core.languages import month_number
from mlbib_core.model.entry import Library
from mlbib_core.model.schema import NAME_FIELDS, VERBATIM_FIELDS
from mlbib_core.model.value import Form, TexValue, Value

_OF_A_TRANSLATION = frozenset("abcdeijnoprstv")
_PROSE = ("note", "annote", "abstract", "url", "file", "isbn")
_SEPARATORS = {**dict.fromkeys(NAME_FIELDS, " and "), "keywords": ", ", **dict.fromkeys(_PROSE, " ")}
_TEX_SIGN = lazy_pattern(r"\{\\|\\[^f(\[*]\w{0,20}\{")
_BARE = lazy_pattern(r"(\\.)|([&%#])|\\\Z")  # a final backslash would escape the brace that closes the value
_TIB_WORD = lazy_pattern(r"(?<![^\s(])\|([A-Za-z][\w-]*)\|")
_JOINED_WORDS = lazy_pattern(r"(?<!\S)[^\s\\{}]+(?:\\ [^\s\\{},]+)+")
_WORD = lazy_pattern(r"(?<![\w\\])[^\W_]+")


def read(text: str, path: str, library: Library) -> None:
    def report_loose(line: int, start: str) -> None:
        message = f"'{start[:60]}' belongs to no field, so it is ignored; a field begins with % and a letter"
        library.outside_entries.warn("syntax", message, Location(path, line))

    troff = troff_markup.SIGN.search(text) is not None
    records = [_entries(record, path, troff, library) for record in split_records(text, report_loose)]
    keys = _KeyMaker({entry.key for entry in library} | {entry.key for entries in records for entry in entries})
    for entries in filter(None, records):
        keys.complete(*entries)
    add_with_keys([entry for entries in records for entry in entries], library)
    if text.strip() and not any(records):
        library.report.warn("no-entries", "the file holds no Refer record", Location(path))


class _ReferEntry(KeyedEntry):
    """One work of a record: the original, or its translation."""

    def __init__(self, location: Location, markup: str) -> None:
        self.values: dict[str, str] = {}
        self.is_endnote = False
        super().__init__("", "misc", location)
        self._markup = markup
        self._repeated: dict[str, list[str]] = {}

    def _read_fields(self) -> Mapping[str, Value | str]:
        fields: dict[str, Value | str] = dict(self.values)
        if "title" in fields and (translation := self.values.get("title_translation")):
            fields["title"] = TexValue(self.values["title"]).with_forms(Form("translation", TexValue(translation)))
            del fields["title_translation"]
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
        self.type = interpret(self.values, stated_type, fallback_type)
        # A value may have been cut inside a group.
        self.values.update((name, balanced(value)) for name, value in self.values.items())

    def _value(self, name: str, field: TaggedField) -> str:
        joined = " ".join(" ".join(field.lines).split())
        if name in VERBATIM_FIELDS and self._markup != "troff":
            return joined
        if name in NAME_FIELDS and self._markup == "plain":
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


def _entries(record: Record, path: str, troff: bool, library: Library) -> tuple[_ReferEntry, ...]:
    """The record's work, then its translation if it has one. Their keys are those that the record states."""
    library.preambles += (" ".join(field.lines) for field in record if field.tag == "\\")
    record = [field for field in record if field.tag != "\\" and any(field.lines)]
    if not record:
        return ()
    endnote = is_endnote(record)
    uses_tex = any(_TEX_SIGN.search(line) for field in record for line in field.lines)
    markup = "tex" if uses_tex else "plain" if endnote else "troff" if troff else "tex"
    translated = [field for field in record if field.tag in _OF_A_TRANSLATION]
    work = _ReferEntry(Location(path, record[0].line), markup)
    translation = _ReferEntry(Location(path, (translated or record)[0].line), markup)
    stated_type = ""
    first = {field.tag: field for field in reversed(record)}
    own_keys = [next((first[tag] for tag in tags if tag in first), None) for tags in ("F" if endnote else "LF", "lf")]
    for field in record:
        of_translation = bool(translated) and field.tag.islower()
        entry = translation if of_translation else work
        if field is own_keys[of_translation]:
            entry.key = "-".join(re.findall(r"[^\s{},\\]+", " ".join(field.lines)))
        elif field.tag == "0":
            stated_type = field.lines[0]
        elif of_translation:
            entry.add("translator" if field.tag == "a" else field_name(field.tag.upper(), False), field)
        elif field.tag == "B" and "T" not in first and not endnote:  # the whole book is meant
            entry.add("title", field)
        else:
            entry.add("language" if field.tag == "l" else field_name(field.tag, endnote), field)
    work.close(stated_type)
    work.is_endnote = endnote
    if not translated:
        return (work,)
    translation.close("", work.type)
    if "title" in work.values:
        translation.values.setdefault("title", work.values["title"])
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


class _KeyMaker:
    """Makes up the keys that records do not state."""

    def __init__(self, taken: set[str]) -> None:
        self._taken = {key.casefold() for key in taken}
        self._uses: Counter[str] = Counter()

    def complete(self, work: _ReferEntry, translation: _ReferEntry | None = None) -> None:
        if translation is None and work.is_endnote:
            # Its key is made later, and must not depend on its place. A numbered one still finds it.
            work.key_parts = _key_parts(work.values)
            labels = [work.values["callnumber"]] if "callnumber" in work.values else []
            work.other_keys = [] if work.key else [self._unused(_stem(work.values, work.values)), *labels]
            work.take_key(work.key)
            return
        if translation is None:
            work.take_key(work.key or self._unused(_stem(work.values, work.values)))
            return
        if work.key and not translation.key:  # citing the record shows both works, so its key is the translation's
            translation.key, work.key = work.key, self._unused(f"{work.key}-original")
        work.take_key(work.key or self._unused(_stem(work.values, work.values)))
        translation.take_key(translation.key or self._unused(_stem(work.values, translation.values)))
        translation.values["translates"] = work.key

    def _unused(self, stem: str) -> str:
        for use in count(self._uses[stem] + 1):
            key = stem if use == 1 else f"{stem}-{use}"
            if key.casefold() not in self._taken:
                break
        self._uses[stem] = use
        self._taken.add(key.casefold())
        return key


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
