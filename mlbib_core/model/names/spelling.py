"""Spells names as a `.bib` value that reads back as the same names."""

from __future__ import annotations

import re
from collections.abc import Container

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Span, Text, plain
from mlbib_core.model.name import Name, NameList, is_cjk
from mlbib_core.tex.writing.encode import escape, to_source

_SPLITS_A_NAME = lazy_pattern(r"[,，،;；、=]|(?<![^ ])(?:(?i:and)|with|others|al\.?|\\&)(?![^ ])")


def spell_names(people: NameList, inverted: bool = True, unparsed: Container[Name] = ()) -> str:
    """The names in BibTeX's own forms where those suffice, else by keyword.

    `inverted` prefers `Last, First`. A name in `unparsed` holds in `first` a whole name that is yet to be split.
    """

    def spelled(name: Name) -> str:
        source = _spell(name, inverted, name in unparsed)
        source = source.join(name.brackets) if name.brackets else source
        return f"[{source}] : {name.identifier}" if name.identifier else source

    names = " and ".join([*map(spelled, people.names), *["others"] * people.others])
    return " with ".join(filter(None, (names, " and ".join(map(spelled, people.collaborators)))))


def _spell(name: Name, inverted: bool, is_unparsed: bool) -> str:
    keywords = {
        "abbr": _part(name.abbr),
        "gender": name.gender,
        "sortingkey": _kept_whole(escape(name.sortingkey)),
        "useprefix": "" if name.useprefix is None else str(name.useprefix).lower(),
    }
    if is_unparsed:
        return ", ".join([to_source(name.first), *(f"{key} => {value}" for key, value in keywords.items() if value)])
    if name.org:
        parts = {"org": _in_braces(name.last)}
    else:
        parts = {part: _part(getattr(name, part)) for part in ("first", "von", "last", "junior")}
    if not any(keywords.values()) and (positional := parts.get("org") or _positional(**parts, inverted=inverted)):
        return positional
    return ", ".join(f"{keyword} => {value}" for keyword, value in (parts | keywords).items() if value)


def _positional(first: str, von: str, last: str, junior: str, inverted: bool) -> str:
    """The name in one of BibTeX's forms, if that is sure to give the same parts again."""
    if not last or not all(word[0].islower() for word in von.split()):
        return ""
    family = f"{von} {last}".lstrip()
    words = re.split("[ ~]", last)
    if not first:
        return family if len(words) == 1 and not junior and last[0] != "{" else ""
    if not all(word[:1].isupper() for word in words[:-1]):
        return ""
    natural = (von or len(words) == 1) and all(word[:1].isupper() for word in re.split("[ ~]", first))
    if natural and not (inverted or junior or is_cjk(last)):
        return f"{first} {family}"
    return ", ".join(filter(None, (family, junior, first)))


def _in_braces(text: Text) -> str:
    match text:
        case (Span(kind="protected"),) if plain(text):
            return to_source(text)
    source = to_source(text).strip()
    return "{{}" + source + "}" if source.startswith("\\") else "{" + source + "}"


def _part(text: Text) -> str:
    return _kept_whole(to_source(text).strip())


def _kept_whole(source: str) -> str:
    return f"{{{source}}}" if _SPLITS_A_NAME.search(source) and source[0] + source[-1] != "{}" else source
