"""Juris-M's `multi`, which holds the forms of a variable or name. Other ways to state forms are brought to it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any, Literal

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.csl.extra import JURIS_M, standard_name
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
    **dict.fromkeys(("court", "issuingAuthority", "legislativeBody", "regulatoryBody"), "authority"),
    **dict.fromkeys(("conferenceDate", "signingDate"), "event-date"),
    **dict.fromkeys(("openingDate", "publicationDate"), "available-date"),
    **dict.fromkeys(("reportNumber", "documentNumber", "docketNumber", "billNumber"), "number"),
    "pages": "page", "numPages": "number-of-pages", "seriesNumber": "collection-number", "versionNumber": "version",
    "filingDate": "submitted", "archiveLocation": "archive_location", "history": "references",
    "bookAuthor": "container-author", "seriesEditor": "collection-editor", "commenter": "contributor",
    "testimonyBy": "author",
}  # fmt: skip
_CNE_VARIABLES = {"journal": "container-title", "series": "collection-title"}
_CNE_TAGS = {"original": "und-x-original", "romanized": "und-Latn", "english": "en"}
_CNE_FIELD = lazy_pattern(r"cne-([a-z-]+?)-(original|romanized|english)(-?[sS]hort)?")
_CNE_NAME = lazy_pattern(r"cne-(?:creator|author)-(\d{1,4})-(last|first)-(original|romanized)")
_READING = lazy_pattern(r"-(?:Hira|Kana|Hrkt)\b")
_PLAIN_TAG = lazy_pattern(r"[a-z]{2,3}(?:-(?:Han[st]|[A-Z]{2}))*")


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
    item = _with_extras(item, table(item, JURIS_M))
    forms = _FormCollector(item)
    forms.add_juris_m(table(item, JURIS_M))
    forms.add_cne()
    if _has_english_version(item, from_note):
        forms.add_english_version(from_note)
    gathered = forms.merged()
    if isinstance(item.get(JURIS_M), Mapping):
        del gathered[JURIS_M]
    return gathered


def _with_extras(item: dict[str, Any], data: Mapping[str, Any]) -> dict[str, Any]:
    """The item with the fields and people that Juris-M has and Zotero lacks. What has no variable goes to `custom`."""
    item, fields, people = dict(item), {}, []
    for field, value in table(data, "extrafields").items():
        if (variable := _variable_of(field)) and variable not in NAME_VARIABLES:
            if variable == "jurisdiction" and isinstance(value, str):  # the length of a code, the code, and a name
                value = value[3 + int(value[:3]) :] or value[3:] if value[:3].isdecimal() else value
            item.setdefault(variable, value)
        else:
            fields[field] = value
    creators = data.get("extracreators")
    for creator in creators if isinstance(creators, list) else table(creators).values():
        role = _variable_of(str(table(creator).get("creatorType")))
        if role in NAME_VARIABLES and isinstance(item.get(role, []), list):
            item[role] = [*item.get(role, ()), _zotero_name(creator)]
        else:
            people.append(creator)
    if rest := {name: value for name, value in (("extrafields", fields), ("extracreators", people)) if value}:
        item.setdefault("custom", rest)
    return item


def _variable_of(field: str) -> str:
    return _ZOTERO_FIELDS.get(field) or standard_name(re.sub("(?<=[a-z])(?=[A-Z])", "-", field))


def _zotero_name(name: object) -> dict[str, Any]:
    parts = {"family": table(name).get("lastName"), "given": table(name).get("firstName")}
    whole = table(name).get("name") or (not parts["given"] and parts["family"])
    return {"literal": whole} if whole else parts


def _has_english_version(item: Mapping[str, Any], from_note: Mapping[str, Any]) -> bool:
    """Whether Extra's `original-…` lines give a work's English version, as Chinese journals' styles have it."""
    if "original-title" not in from_note or item.keys() & {"translator", "original-date"}:
        return False
    return "Hani" in letters_by_script(str(item.get("title"))) and is_latin(from_note["original-title"])


class _FormCollector:
    """The forms of one item, each under its tag: of texts by variable, and of names by variable and place."""

    def __init__(self, item: Mapping[str, Any]) -> None:
        self._item = item
        self._added: dict[str, Any] = {}  # variables that count unless the item has them
        self._texts: defaultdict[str, dict[str, Any]] = defaultdict(dict)
        self._people: defaultdict[tuple[str, int], dict[str, Any]] = defaultdict(dict)
        # Zotero's order of creators, as far as CSL shows it: the authors, then the others.
        roles = [role for role in dict.fromkeys(("author", *item)) if role in NAME_VARIABLES]
        self._creators = [(role, index) for role in roles for index in self._places(role)]

    def _places(self, role: str) -> list[int]:
        names = self._item.get(role)
        return [index for index, name in enumerate(names) if table(name)] if isinstance(names, list) else []

    def add_juris_m(self, data: Mapping[str, Any]) -> None:
        for field, forms in table(data, "multifields", "_keys").items():
            self._texts[_variable_of(field) or field].update(table(forms))
        for number, place in enumerate(self._creators):
            for tag, name in table(data, "multicreators", str(number), "_key").items():
                self._people[place][tag] = _zotero_name(name)

    def add_cne(self) -> None:
        numbered: dict[int, dict[str, dict[str, Any]]] = {}
        for variable, value in self._item.items():
            if found := _CNE_NAME.fullmatch(variable):
                form = numbered.setdefault(int(found[1]), {}).setdefault(_CNE_TAGS[found[3]], {})
                form["family" if found[2] == "last" else "given"] = value
            elif found := _CNE_FIELD.fullmatch(variable):
                name = _CNE_VARIABLES.get(found[1], found[1])
                if found[3] and name in self._item:  # a form needs a main value, so the whole title stands in
                    self._added.setdefault(f"{name}-short", self._item[name])
                self._texts[name + "-short" * bool(found[3])][_CNE_TAGS[found[2]]] = value
            elif variable == "cne-original-language":
                self._added["language"] = value
        by_spelling = {_spelling(self._item[role][index]): (role, index) for role, index in self._creators}
        for number, forms in numbered.items():
            # Zotero's order is lost where roles alternate, so a form that repeats a name is the surer sign.
            matching = [by_spelling[name] for name in map(_spelling, forms.values()) if name and name in by_spelling]
            for place in (matching or self._creators[number : number + 1])[:1]:
                self._people[place].update(forms)

    def add_english_version(self, from_note: Mapping[str, Any]) -> None:
        for name, value in from_note.items():
            variable = name.removeprefix("original-")
            if variable == name or variable not in self._item:
                continue
            if holds_names(name):
                for index, english in zip(self._places(variable), value, strict=False):
                    self._people[variable, index]["en"] = english
            else:
                self._texts[variable].setdefault("en", value)

    def merged(self) -> dict[str, Any]:
        """A copy of the item, with these forms beside those that it had."""
        item = {**self._item, **{name: value for name, value in self._added.items() if name not in self._item}}
        if self._texts:
            stated = table(item, "multi", "_keys")
            added = {variable: {**table(stated, variable), **forms} for variable, forms in self._texts.items()}
            item["multi"] = {**table(item, "multi"), "_keys": {**stated, **added}}
        item |= {role: list(item[role]) for role in {role for role, _ in self._people}}
        for (role, index), forms in self._people.items():
            name = item[role][index]
            item[role][index] = {**name, "multi": {"_key": {**table(name, "multi", "_key"), **forms}}}
        return item


def _spelling(name: Mapping[str, Any]) -> str:
    return "".join(str(name.get(part) or "") for part in ("family", "given", "literal"))
