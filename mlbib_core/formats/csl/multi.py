"""Juris-M's `multi`, which holds the forms of a variable or name. Other ways to state forms are brought to it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any, Literal

from mlbib_core.formats.csl.extra import JURIS_M
from mlbib_core.formats.csl.variables import NAME_VARIABLES, holds_names
from mlbib_core.languages.scripts import letters_by_script

FormKind = Literal["transliteration", "translation"]

_ZOTERO_FIELDS = {
    **dict.fromkeys(("title", "caseName", "nameOfAct", "subject"), "title"),
    **dict.fromkeys(
        ("publicationTitle", "bookTitle", "proceedingsTitle", "encyclopediaTitle", "dictionaryTitle", "websiteTitle",
         "blogTitle", "forumTitle", "programTitle", "reporter", "code"),
        "container-title",
    ),
    **dict.fromkeys(("publisher", "university", "institution", "company", "distributor", "label"), "publisher"),
    **dict.fromkeys(("series", "seriesTitle"), "collection-title"),
    **dict.fromkeys(("conferenceName", "meetingName"), "event-title"),
    "shortTitle": "title-short", "journalAbbreviation": "container-title-short", "place": "publisher-place",
    "court": "authority",
}  # fmt: skip
_CNE_VARIABLES = {"journal": "container-title", "series": "collection-title"}
_CNE_TAGS = {"original": "und-x-original", "romanized": "und-Latn", "english": "en"}
_CNE_FIELD = re.compile(r"cne-([a-z-]+?)-(original|romanized|english)(-short)?")
_CNE_NAME = re.compile(r"cne-(?:creator|author)-(\d{1,4})-(last|first)-(original|romanized)")
_READING = re.compile(r"-(?:Hira|Kana|Hrkt)\b")
_PLAIN_TAG = re.compile(r"[a-z]{2,3}(?:-(?:Han[st]|[A-Z]{2}))*")


def table(value: object, *path: str) -> Mapping[str, Any]:
    """The table at a path in JSON data; an empty one if there is anything else."""
    for key in path:
        value = value.get(key) if isinstance(value, Mapping) else None
    return value if isinstance(value, Mapping) else {}


def is_reading(tag: str) -> bool:
    """Whether a tag marks Japanese kana, which serve for sorting and do not print."""
    return _READING.search(tag) is not None


def is_latin(string: str) -> bool:
    counts = letters_by_script(string)
    return 2 * counts.get("Latn", 0) >= sum(counts.values())


def kind_of_form(tag: str, form: str, main: str, language: str) -> FormKind:
    """What a form is. A tag with a script or a scheme, or in the work's own `language`, marks a transliteration."""
    if tag == "und" or not _PLAIN_TAG.fullmatch(tag):
        return "translation" if tag == "und" else "transliteration"
    is_other_script = is_latin(form) != is_latin(main)
    if re.fullmatch("[a-z]{2}(?:[-_].*)?", language):
        return "transliteration" if tag[:2] == language[:2] and is_other_script else "translation"
    return "transliteration" if is_other_script and is_latin(main) else "translation"


def with_forms_gathered(item: dict[str, Any], from_note: Mapping[str, Any]) -> dict[str, Any]:
    """The item with `multi` on itself and on its names, for the forms that its other variables give."""
    texts: dict[str, dict[str, Any]] = {}
    people: dict[tuple[str, int], dict[str, Any]] = {}
    creators = list(_creators(item))
    _from_juris_m(table(item, JURIS_M), creators, texts, people)
    _from_cne(item, creators, texts, people)
    if _has_english_version(item, from_note):
        _from_english_version(item, from_note, texts, people)
    gathered = dict(item)
    if isinstance(item.get(JURIS_M), Mapping):
        del gathered[JURIS_M]
        if rest := {name: data for name, data in item[JURIS_M].items() if name.startswith(("extra", "xtra")) and data}:
            gathered.setdefault("custom", rest)
    if texts:
        stated = table(item, "multi", "_keys")
        keys = {**stated, **{name: {**table(stated, name), **forms} for name, forms in texts.items()}}
        gathered["multi"] = {**table(item, "multi"), "_keys": keys}
    for variable in {variable for variable, _ in people}:
        gathered[variable] = list(item[variable])
    for (variable, index), forms in people.items():
        name = gathered[variable][index]
        gathered[variable][index] = {**name, "multi": {"_key": {**table(name, "multi", "_key"), **forms}}}
    return gathered


def _creators(item: Mapping[str, Any]) -> Iterator[tuple[str, int]]:
    """The places of an item's names in Zotero's order, as far as CSL shows it: the authors, then the others."""
    for variable in sorted(item.keys() & NAME_VARIABLES, key=[*dict.fromkeys(("author", *item))].index):
        names = item[variable] if isinstance(item[variable], list) else []
        yield from ((variable, index) for index, name in enumerate(names) if isinstance(name, Mapping))


def _from_juris_m(
    data: Mapping[str, Any],
    creators: list[tuple[str, int]],
    texts: dict[str, dict[str, Any]],
    people: dict[tuple[str, int], dict[str, Any]],
) -> None:
    for field, forms in table(data, "multifields", "_keys").items():
        texts.setdefault(_ZOTERO_FIELDS.get(field, field), {}).update(table(forms))
    for index, place in enumerate(creators):
        for tag, name in table(data, "multicreators", str(index), "_key").items():
            parts = {"family": table(name).get("lastName"), "given": table(name).get("firstName")}
            whole = table(name).get("name") or (not parts["given"] and parts["family"])
            people.setdefault(place, {})[tag] = {"literal": whole} if whole else parts


def _from_cne(
    item: Mapping[str, Any],
    creators: list[tuple[str, int]],
    texts: dict[str, dict[str, Any]],
    people: dict[tuple[str, int], dict[str, Any]],
) -> None:
    numbered: dict[int, dict[str, dict[str, Any]]] = {}
    for variable, value in item.items():
        if found := _CNE_NAME.fullmatch(variable):
            form = numbered.setdefault(int(found[1]), {}).setdefault(_CNE_TAGS[found[3]], {})
            form["family" if found[2] == "last" else "given"] = value
        elif found := _CNE_FIELD.fullmatch(variable):
            name = _CNE_VARIABLES.get(found[1], found[1]) + (found[3] or "")
            texts.setdefault(name, {})[_CNE_TAGS[found[2]]] = value
    by_parts = {_parts(item[variable][index]): (variable, index) for variable, index in creators}
    for number, forms in numbered.items():
        # Zotero's order is lost where roles alternate, so a form that repeats a name is the surer sign.
        matching = [by_parts[parts] for parts in map(_parts, forms.values()) if parts in by_parts]
        for place in (matching or creators[number : number + 1])[:1]:
            people.setdefault(place, {}).update(forms)


def _parts(name: Mapping[str, Any]) -> str:
    return "".join(str(name.get(part) or "") for part in ("family", "given", "literal"))


def _has_english_version(item: Mapping[str, Any], from_note: Mapping[str, Any]) -> bool:
    """Whether Extra's `original-…` lines give a work's English version, as Chinese journals' styles have it."""
    if "original-title" not in from_note or item.keys() & {"translator", "original-date"}:
        return False
    return "Hani" in letters_by_script(str(item.get("title"))) and is_latin(from_note["original-title"])


def _from_english_version(
    item: Mapping[str, Any],
    from_note: Mapping[str, Any],
    texts: dict[str, dict[str, Any]],
    people: dict[tuple[str, int], dict[str, Any]],
) -> None:
    for name, value in from_note.items():
        variable = name.removeprefix("original-")
        if variable == name or variable not in item:
            continue
        if not holds_names(name):
            texts.setdefault(variable, {}).setdefault("en", value)
        elif isinstance(item[variable], list):
            for index, (own, english) in enumerate(zip(item[variable], value, strict=False)):
                if isinstance(own, Mapping):
                    people.setdefault((variable, index), {})["en"] = english
