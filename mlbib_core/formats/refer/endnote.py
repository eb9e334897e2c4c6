"""What EndNote's tags mean for each type, and what CNKI, PubMed and others put into them."""

from __future__ import annotations

import re
from collections.abc import Callable

from mlbib_core.formats.exported_values import ISBN, ISSN, full_pages, is_archive
from mlbib_core.formats.tagged import meanings
from mlbib_core.model.schema import NAME_FIELDS, SYNONYMS, field_of_variable

_TYPES = {
    "article": "journal article, magazine article, newspaper article, electronic article",
    "book": "book, edited book, electronic book, classical work, ancient text, catalog",
    "incollection": "book section, electronic book section, encyclopedia, dictionary",
    "inproceedings": "conference paper, conference proceedings",
    "techreport": "report, government document",
    "online": "web page, blog, electronic source, online database, online multimedia",
    "unpublished": "unpublished work, manuscript",
    "dataset": "dataset, aggregated database",
    "legislation": "statute, bill, legal rule or regulation, hearing",
    "movie": "film or broadcast, audiovisual material",
    "image": "figure, chart or table",
    "thesis": "thesis", "patent": "patent", "software": "computer program", "booklet": "pamphlet",
    "standard": "standard", "periodical": "serial", "jurisdiction": "case", "letter": "personal communication",
    "artwork": "artwork", "audio": "music, podcast", "map": "map",
}  # fmt: skip
TYPES = {name: type for type, names in _TYPES.items() for name in names.split(", ")}

# RIS's tags for those of EndNote whose meaning may depend on the type.
_RIS_TAGS = {
    "B": "T2", "S": "T3", "V": "VL", "N": "M1", "6": "NV", "7": "ET", "9": "M3", "&": "SE", "E": "A2", "?": "A4",
    "]": "C7", "1": "C1", "3": "C3", "#": "C5", "$": "C6", "(": "OP",
}  # fmt: skip
# Where EndNote's own export differs from its RIS, or a field has no variable.
_MOVES = {
    "article": {"isbn": "issn", "refer-5d": "eid", "refer-26": "eid"},
    "inproceedings": {"translator": "organization"},
    "thesis": {"volume": "type"},
    "techreport": {"isbn": "number"},
    "standard": {"isbn": "number"},
    "patent": {"isbn": "number", "publisher": "holder"},
    "online": {"booktitle": "organization", "number": "urldate"},
}
# These have their places by the rules for all of Refer's dialects.
_SETTLED = ("container-title", "collection-title", "event-title", "issue", "accessed", "publisher-place")
_CHINESE_DEGREES = {"博士": "Ph.D. thesis", "硕士": "Master's thesis"}


def adjust(fields: dict[str, str], type: str, stated_type: str, field_of: Callable[[str], str]) -> None:
    """Move an EndNote record's values to the fields that its type means by their tags."""
    for old, new in _MOVES.get(type, {}).items():
        keeps = old == "isbn" and type != "patent" and ISBN.search(fields.get(old, ""))
        if old in fields and new not in fields and not keeps:
            fields[new] = fields.pop(old)
    _move_by_type(fields, type, meanings.TYPES.get(meanings.CODES_BY_NAME.get(stated_type.lower(), ""), ""), field_of)
    if subtype := re.match("magazine|newspaper", stated_type.lower()):
        fields["entrysubtype"] = subtype[0]
    if type == "thesis" and fields.get("type") in _CHINESE_DEGREES:
        fields["type"] = _CHINESE_DEGREES[fields["type"]]
    if type == "patent" and "holder" in fields:
        fields["holder"] = f"{{{fields['holder']}}}"
    if type == "article" and _abbreviates(fields.get("note", ""), fields.get("journal") or fields.get("booktitle", "")):
        fields["shortjournal"] = fields.pop("note")  # EndNote's alternate title
    for name, pattern in (("issn", ISSN), ("isbn", ISBN)):
        if numbers := pattern.findall(fields.get(name, "")):  # without remarks such as `(Electronic)`
            fields[name] = ", ".join(dict.fromkeys(numbers))
    if "pages" in fields:
        fields["pages"] = full_pages(fields["pages"])
    if fields.get("shorttitle") == re.sub("[{}]", "", fields.get("title", "")):
        del fields["shorttitle"]


def _move_by_type(fields: dict[str, str], type: str, csl_type: str, field_of: Callable[[str], str]) -> None:
    for tag, ris_tag in _RIS_TAGS.items():
        old, variables = field_of(tag), meanings.special_meanings(csl_type, ris_tag)
        if old not in fields or not variables or variables[0] in _SETTLED:
            continue
        new = field_of_variable(variables[0], type) if variables[0] else ""
        new = SYNONYMS[new] if SYNONYMS.get(new) in fields else new
        if new == old or (old.startswith("refer-") and (new in NAME_FIELDS or new in fields)):
            continue
        if new and new not in fields:
            fields[new] = fields.pop(old)
        elif not old.startswith("refer-") and old != "number":
            fields[spare_field(tag)] = fields.pop(old)
    is_likely = csl_type in meanings.ARCHIVED_TYPES
    if is_archive(fields.get(field_of("~"), ""), fields.get(field_of("M"), ""), is_likely=is_likely):
        for tag, name in (("~", "archive"), ("M", "archive_location")):
            fields |= {name: fields.pop(field_of(tag))} if field_of(tag) in fields else {}


def spare_field(tag: str) -> str:
    """The field for a tag with no agreed meaning, which prints in no style."""
    return "refer-" + (tag.lower() if tag.isalnum() else f"{ord(tag):x}")


def _abbreviates(short: str, whole: str) -> bool:
    """Whether each word of `short` begins with the letters of one of `whole`, in their order."""
    words = iter(re.findall(r"\w+", whole.lower()))
    parts = re.findall(r"\w+", short.lower())
    return bool(parts) and all(any(word.startswith(part[:3]) for word in words) for part in parts)
