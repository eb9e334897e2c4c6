"""What EndNote's tags mean for each type, and what CNKI, PubMed and others put into them."""

from __future__ import annotations

import re

from mlbib_core.formats.exported_values import ISBN, ISSN, full_pages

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

# Where a type gives a tag another meaning. A field that begins with `refer-` prints in no style.
_MOVES = {
    "article": {"edition": "refer-7", "type": "refer-9", "isbn": "issn", "refer-26": "eid"},
    "incollection": {"refer-26": "chapter"},
    "inproceedings": {"translator": "organization", "type": "refer-9"},
    "thesis": {"booktitle": "refer-b", "volume": "type"},
    "techreport": {"isbn": "number", "translator": "refer-3f"},
    "standard": {"isbn": "number", "volume": "number"},
    "patent": {"isbn": "number", "translator": "refer-3f", "publisher": "holder", "volume": "refer-v"},
    "software": {"edition": "version"},
    "dataset": {"edition": "version"},
    "online": {"booktitle": "organization", "volume": "refer-v", "number": "urldate"},
    "jurisdiction": {"translator": "refer-3f"},
}
_CHINESE_DEGREES = {"博士": "Ph.D. thesis", "硕士": "Master's thesis"}


def adjust(fields: dict[str, str], type: str, stated_type: str) -> None:
    """Move an EndNote record's values to the fields that its type means by their tags."""
    for old, new in _MOVES.get(type, {}).items():
        keeps = old == "isbn" and type != "patent" and ISBN.search(fields.get(old, ""))
        if old in fields and new not in fields and not keeps:
            fields[new] = fields.pop(old)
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


def _abbreviates(short: str, whole: str) -> bool:
    """Whether each word of `short` begins with the letters of one of `whole`, in their order."""
    words = iter(re.findall(r"\w+", whole.lower()))
    parts = re.findall(r"\w+", short.lower())
    return bool(parts) and all(any(word.startswith(part[:3]) for word in words) for part in parts)
