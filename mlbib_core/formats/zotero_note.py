"""The forms that Juris-M and Cite Non-English keep in Zotero's Extra, where a `.bib` export has them in `note`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.csl.extra import JURIS_M, split_note
from mlbib_core.formats.csl.multi import is_latin, is_reading, kind_of_form, table, with_forms_gathered
from mlbib_core.model.names.syntax import split_list
from mlbib_core.model.schema import CSL_VARIABLES, LANGUAGE_FIELDS, fields_feeding
from mlbib_core.tex import verbatim
from mlbib_core.tex.writing.encode import escape

_VARIABLES = (
    "title",
    "title-short",
    "container-title",
    "publisher",
    "publisher-place",
    "collection-title",
    "event-title",
)
_ROLES = ("author", "editor", "translator")
# The export has lost the note's line ends, so a value runs on to the next line that has a name.
_CNE_LINE = lazy_pattern(r"(?<!\S)(cne-[A-Za-z0-9-]+): *(.*?)(?= cne-[A-Za-z0-9-]+:| Citation Key:| tex\.\w+:|\Z) ?")


def with_forms_from_note(fields: Mapping[str, str]) -> dict[str, str]:
    """The fields, with multiscript fields in place of those lines."""
    note = fields["note"]
    stated: dict[str, Any] = {name: verbatim(value) for name, value in _CNE_LINE.findall(note)}
    note = _CNE_LINE.sub("", note).strip()
    if (start := note.find(JURIS_M)) >= 0:
        rest, found = split_note(verbatim(note[start:]))
        stated[JURIS_M] = table(found, JURIS_M)
        note = f"{note[:start]} {escape(str(rest))}".strip()
    people = {role: split_list(fields[role]) for role in _ROLES if role in fields}
    item = with_forms_gathered(
        stated | {role: [{"literal": name} for name in names] for role, names in people.items()}, {}
    )
    forms = {}
    if "title" in fields and table(item, "multi", "_keys", "title-short"):  # a form needs a main value
        fields = {"shorttitle": fields["title"], **fields}
    if "language" in item and fields.keys().isdisjoint(LANGUAGE_FIELDS):
        forms["langid"] = escape(item["language"])
    for variable in _VARIABLES:
        choices = (CSL_VARIABLES[variable].name, *fields_feeding(variable))
        field = next((field for field in choices if field in fields), "")
        main = verbatim(fields.get(field, ""))
        for tag, form in table(item, "multi", "_keys", variable).items():
            if field and isinstance(form, str) and form != main and not is_reading(tag):
                language = "" if tag.startswith("und") else "_" + tag.lower()
                forms[f"{field}_{kind_of_form(tag, form, main, '')}{language}"] = escape(form)
    for role, names in people.items():
        others = [_other_name(typed, name) for typed, name in zip(names, item[role], strict=True)]
        if others != names:
            forms[f"{role}_transliteration"] = " and ".join(others)
    return {**forms, **fields, "note": note}


def _other_name(typed: str, name: Mapping[str, Any]) -> str:
    """The first of a name's forms that is in another script than the typed one; failing that, the typed one."""
    for tag, form in table(name, "multi", "_key").items():
        parts = [escape(str(form[part])) for part in ("literal", "family", "given") if form.get(part)]
        if parts and not is_reading(tag) and is_latin(typed) != is_latin("".join(parts)):
            return ", ".join(f"{{{part}}}" if "," in part or len(parts) == 1 else part for part in parts)
    return typed
