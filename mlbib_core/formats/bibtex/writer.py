"""Exports works as a library that plain BibTeX accepts, and that LaTeX sets without packages."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from typing import TypeAlias

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import plain, spans
from mlbib_core.formats.bibtex.spelling.entry import PlainEntry
from mlbib_core.formats.bibtex.strings import PREDEFINED
from mlbib_core.model.forms import forms_of_names, multiscript_fields
from mlbib_core.model.name import is_cjk
from mlbib_core.model.output import OutputContext
from mlbib_core.model.schema import MONTH_MACROS, NAME_FIELDS, SYNONYMS
from mlbib_core.model.work import Work
from mlbib_core.tex.braces import is_balanced, is_special, segments
from mlbib_core.tex.writing.alphabet import spelling
from mlbib_core.tex.writing.fallbacks import fallback_commands, fallback_definitions
from mlbib_core.tex.writing.marked import braced

# From a work, the keys that may be parents, and the commands that the preamble defines.
Reduce: TypeAlias = Callable[[Work, OutputContext, Container[str], frozenset[str]], PlainEntry]

_DEFINITION = lazy_pattern(r"\\(?:[gex]?def|let|\w+[cC]ommand\*?)\s*\{?\s*\\([A-Za-z]+)")
_NOT_IN_A_KEY = lazy_pattern(r"[\s,{}%#\\~]+")
_NOT_IN_A_FIELD_NAME = lazy_pattern(r"""[\s"#%'(),={}]+|^(?=\d)""")
_MACROS_BY_MONTH = {PREDEFINED[macro]: macro for macro in MONTH_MACROS}
_MONTH = lazy_pattern(rf"\b({'|'.join(_MACROS_BY_MONTH)})\b")
_WORD = lazy_pattern(r"(?<![\\\w])[^\W\d_]+")
_LABEL_LETTERS = 3  # styles cut names to initials, and family names to this many letters


def export(works: Sequence[Work], output_context: OutputContext, reduce: Reduce) -> str:
    """The works as a `.bib` file. `reduce` words what BibTeX has no field for."""
    works = [work for work in works if work.type != "xdata"]
    keys = written_keys(works)
    preambles = [preamble for preamble in output_context.library.preambles if is_balanced(preamble)]
    defined = frozenset(_DEFINITION.findall("".join(preambles)))
    # BibTeX follows no chain of crossrefs, so only the entries at a chain's top can be parents.
    parents = {work.key for work in works if not (work.parent and work.parent.key in keys)}
    entries = {
        work.key: reduce(_without_form_addons(_with_one_date(work)), output_context, parents, defined) for work in works
    }
    for work in works:
        _report_losses(work)
    referred = {entry.fields["crossref"] for entry in entries.values() if "crossref" in entry.fields}
    written = [_entry(entries[key], entries, keys) for key in sorted(entries, key=referred.__contains__)]
    needed = fallback_definitions(fallback_commands("".join(written)) - defined)
    return "\n".join([*(f"@preamble{{{{{preamble}}}}}\n" for preamble in (*preambles, *needed)), *written])


def _with_one_date(work: Work) -> Work:
    """The work without the `year`, `month` and `day` that its `date` overrules."""
    for overruled in (("year", "month", "day"), ("year",)) if work.has("date") else ():
        if (shorter := work.with_fields(dict.fromkeys(overruled))).date() == work.date():
            return shorter
    return work


def _without_form_addons(work: Work) -> Work:
    """The work without a `titleaddon` that is its title in another script, which must not merge with that title."""
    addons = [form.field for value in work.fields.values() for form in value.forms if form.field.endswith("addon")]
    return work.with_fields(dict.fromkeys(addons)) if addons else work


def _report_losses(work: Work) -> None:
    for name in filter(work.owns, work.fields):
        if work.has_switch(name) and any(span.kind == "switch" for span in spans(work.source_text(name))):
            message = f"BibTeX has no switches, so {name} keeps only its {work.reference_language.name} text"
            work.warn("not-exported", message, name)
        people = work.names(name).names if name in NAME_FIELDS else ()
        for part in ("gender", "sortingkey"):
            if any(getattr(person, part) for person in people):
                work.warn("not-exported", f"BibTeX's names have no {part}, so {name} loses it", name)


def written_keys(works: Sequence[Work]) -> dict[str, str]:
    """Each work's key in the output. To BibTeX, keys that differ only in case are the same."""
    keys: dict[str, str] = {}
    taken: dict[str, int] = {}
    for work in sorted(works, key=lambda work: _NOT_IN_A_KEY.search(work.key) is not None):
        key = _NOT_IN_A_KEY.sub("-", work.key)
        while (count := taken.get(key.lower(), 0)) > 0:
            taken[key.lower()] += 1
            key = f"{key}-{count + 1}"
        taken[key.lower()] = 1
        keys[work.key] = key
        if key != work.key:
            work.warn("key-changed", f"BibTeX cannot take this key, so it is written as '{key}'")
    return keys


def _entry(entry: PlainEntry, entries: Mapping[str, PlainEntry], keys: Mapping[str, str]) -> str:
    lines = "".join(f"  {name} = {value},\n" for name, value in dict(_fields(entry, entries, keys)).items())
    return f"@{entry.type}{{{keys[entry.key]},\n{lines}}}\n"


def _fields(entry: PlainEntry, entries: Mapping[str, PlainEntry], keys: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    parent = entries[entry.fields["crossref"]].fields if "crossref" in entry.fields else {}
    for name, value in (*sorted(entry.fields.items(), key=lambda field: field[0] != "author"), *_forms(entry)):
        if (parent.get(name) == value and name not in entry.work.entry.fields) or not (value or name in parent):
            continue
        if name.startswith("cne-") and entry.work.entry.csl_type:  # Zotero's spelling of the forms, which follow
            continue
        if not is_balanced(value):
            value = (
                value.replace("{", "%7B").replace("}", "%7D") if name in ("url", "doi") else re.sub("[{}]", "", value)
            )
        if name == "crossref":
            value = keys[value]
        elif name == "edition" and entry.work.language.base != "en" and entry.work.raw(name).isdecimal():
            value = entry.work.raw(name)  # an English ordinal would stand before a foreign word
        elif name in ("author", "editor"):
            value = _with_whole_letters(value)
        elif name == "title" and value in entry.kept_titles and _would_change(value):
            value = plain(braced((value,)))
        yield _NOT_IN_A_FIELD_NAME.sub("-", name), _month(value) if name == "month" else f"{{{value}}}"


def _forms(entry: PlainEntry) -> Iterator[tuple[str, str]]:
    """The other forms of the fields, in biblatex's multiscript fields."""
    work = entry.work
    for name, value in work.fields.items():
        forms = (*value.forms, *(forms_of_names(work.names(name)) if name in NAME_FIELDS else ()))
        if not forms:
            continue
        # A field that BibTeX lacks has moved: to its synonym, to a field of the same text, or after its title.
        same = (other for other, source in entry.fields.items() if source == value.source)
        target = name if name in entry.fields else next(same, SYNONYMS.get(name, ""))
        if target not in entry.fields:
            if not (name.endswith("subtitle") and work.has(name.replace("subtitle", "title"))):
                work.warn("not-exported", f"BibTeX has no {name}, so its other forms are left out", name)
            continue
        subtitle = work.value(name.replace("title", "subtitle")) if name.endswith("title") else None
        subtitles = dict(multiscript_fields(target, subtitle.forms, {})) if subtitle else {}
        addons = {form.field: form.value.source for form in forms if form.field.endswith("addon")}
        yield from addons.items()
        for field, form in multiscript_fields(target, forms, entry.fields | addons):
            yield field, ": ".join(part.source for part in (form, subtitles.get(field)) if part)


def _would_change(title: str) -> bool:
    """Whether a style that puts titles in sentence case would find a capital to lower."""
    exposed = "".join(segment if segment[0] != "{" or is_special(segment) else "_" for segment in segments(title))
    return exposed[1:] != exposed[1:].lower()


def _month(value: str) -> str:
    """With macros for the months, so that each style prints them in its own way."""
    pieces = _MONTH.split(value)
    if not all(map(is_balanced, pieces)):
        return f"{{{value}}}"
    written = (_MACROS_BY_MONTH[piece] if index % 2 else f"{{{piece}}}" for index, piece in enumerate(pieces) if piece)
    return " # ".join(written) or "{}"


def _with_whole_letters(names: str) -> str:
    """BibTeX cuts names by bytes. A letter of several bytes survives that only as one of its special characters."""
    if names.isascii():
        return names
    return "".join(_protected(segment) for segment in segments(names.replace("’", "'")))


def _protected(segment: str) -> str:
    if segment[0] != "{":
        return _WORD.sub(lambda word: _protected_word(word[0]), segment)
    letters = segment[1:-1]
    if is_special(segment) or letters[:_LABEL_LETTERS].isascii():
        return segment
    # A special character counts only outside other braces.
    if is_cjk(letters) or not (first := _WORD.match(letters)):
        return f"{{\\relax {letters}}}"
    rest = letters[first.end() :]
    return _protected_word(first[0]) + (plain(braced((rest,))) if rest else "")


def _protected_word(word: str) -> str:
    if word[:_LABEL_LETTERS].isascii():
        return word
    commands = [letter if letter.isascii() else _special(letter) for letter in word]
    if all(commands):
        return "".join(commands)
    # Other alphabets have two bytes a letter, so a cut after three units falls between letters.
    if all(len(letter.encode()) == 2 for letter in word[1:2]):
        return f"{{\\relax {word[0]}}}{word[1:]}"
    return (
        f"{{\\relax {word}}}"
        if is_cjk(word)
        else "".join(letter if letter.isascii() else f"{{\\relax {letter}}}" for letter in word[:_LABEL_LETTERS])
        + word[_LABEL_LETTERS:]
    )


def _special(letter: str) -> str:
    found = spelling(letter) if unicodedata.name(letter, "").startswith("LATIN") else None
    return "" if found is None else found.command if found.command.startswith("{") else f"{{{found.command}}}"
