"""The biblatex type and fields of a CSL item, by which the styles that are not CSL print it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any, cast

from mlbib_core.base.text import VERBATIM_KINDS, Node, Span, Text, concat, join, plain
from mlbib_core.formats.csl.values import CslName, DateParts, date_from_json, names_from_json, value_from_json
from mlbib_core.tex.encode import escape, to_source

TYPES = {
    "article": "online", "article-journal": "article", "article-magazine": "article", "article-newspaper": "article",
    "bill": "legislation", "book": "book", "broadcast": "video", "chapter": "incollection", "classic": "book",
    "collection": "misc", "dataset": "dataset", "document": "misc", "entry": "inreference",
    "entry-dictionary": "inreference", "entry-encyclopedia": "inreference", "event": "misc", "figure": "image",
    "graphic": "artwork", "hearing": "legislation", "interview": "misc", "legal_case": "jurisdiction",
    "legislation": "legislation", "manuscript": "unpublished", "map": "misc", "motion_picture": "movie",
    "musical_score": "book", "pamphlet": "booklet", "paper-conference": "inproceedings", "patent": "patent",
    "performance": "performance", "periodical": "periodical", "personal_communication": "letter", "post": "online",
    "post-weblog": "online", "regulation": "legislation", "report": "report", "review": "article",
    "review-book": "article", "software": "software", "song": "audio", "speech": "unpublished", "standard": "standard",
    "thesis": "thesis", "treaty": "legal", "webpage": "online",
}  # fmt: skip
# Crossref puts its own types in the CSL JSON that it serves for a DOI.
_OTHER_TYPES = {
    "journal-article": "article-journal", "book-chapter": "chapter", "book-section": "chapter", "book-part": "chapter",
    "proceedings-article": "paper-conference", "proceedings": "book", "monograph": "book", "edited-book": "book",
    "reference-book": "book", "reference-entry": "entry-encyclopedia", "dissertation": "thesis",
    "posted-content": "article", "other": "document",
}  # fmt: skip
_TYPE_SPELLINGS = {name.replace("_", "-"): name for name in TYPES} | _OTHER_TYPES

# Where several variables share a field, the first that is there has it.
_FIELDS = {
    "title": "title", "title-short": "shorttitle", "container-title-short": "shortjournal",
    "collection-title": "series", "volume": "volume", "part-number": "part", "number-of-volumes": "volumes",
    "issue": "number", "number": "number", "collection-number": "number", "edition": "edition", "version": "version",
    "chapter-number": "chapter", "page": "pages", "number-of-pages": "pagetotal", "genre": "type",
    "publisher": "publisher", "authority": "institution", "publisher-place": "location", "jurisdiction": "location",
    "event-title": "eventtitle", "event": "eventtitle", "event-place": "venue", "medium": "howpublished",
    "original-title": "origtitle", "original-publisher": "origpublisher", "original-publisher-place": "origlocation",
    "status": "pubstate", "note": "note", "annote": "annotation", "abstract": "abstract", "keyword": "keywords",
    "citation-label": "shorthand", "call-number": "library", "language": "langid", "ISBN": "isbn", "ISSN": "issn",
    "PMID": "pmid", "PMCID": "pmcid",
}  # fmt: skip
_CONTAINERS = {
    "article": "journaltitle", "incollection": "booktitle", "inproceedings": "booktitle", "inreference": "booktitle",
    "book": "maintitle", "online": "organization",
}  # fmt: skip
_PUBLISHERS = {"thesis": "institution", "report": "institution", "online": "organization", "misc": "organization"}
_NAMES = {
    "author": "author", "editor": "editor", "translator": "translator", "container-author": "bookauthor",
}  # fmt: skip
_STAND_INS = ("composer", "performer", "host", "interviewer", "illustrator", "organizer", "chair", "producer")
_EDITORS = ("editor-translator", "compiler", "director", "editorial-director")
_DATES = {"issued": "", "accessed": "url", "original-date": "orig", "event-date": "event"}
_LISTS = ("publisher", "institution", "organization", "location", "origpublisher", "origlocation")
_RECASED = ("title", "shorttitle", "booktitle", "maintitle", "origtitle", "eventtitle", "type")

_WORD = re.compile(r"[^\W_]+")
_AND = re.compile(r"(?<= )(and)(?= )", re.IGNORECASE)
_IN_A_NAME = re.compile(r"[,;，；、]|(?<![^ ])(?:(?i:and)|with|others|al\.?)(?![^ ])")


def with_standard_type(item: Mapping[str, Any]) -> Mapping[str, Any]:
    """The item, with CSL's own name for a type that is written as `BOOK`, `legal-case` or `journal-article`."""
    kind = item.get("type")
    if not isinstance(kind, str) or kind in TYPES:
        return item
    return {**item, "type": _TYPE_SPELLINGS.get(re.sub("[_ ]", "-", kind.strip().lower()), kind)}


def entry_type(item: Mapping[str, Any]) -> str:
    kind = TYPES.get(str(item.get("type")), "misc")
    return "collection" if kind == "book" and item.get("editor") and not item.get("author") else kind


def tex_fields(item: Mapping[str, Any], kind: str) -> dict[str, str]:
    """`item` has the standard names for its variables."""
    fields: dict[str, str] = {}
    for field, text in _texts(item, kind):
        if field not in fields:
            fields[field] = _tex(field, text)
    fields.update(_names(item))
    for variable, prefix in _DATES.items():
        fields.update((prefix + part, value) for part, value in _date(item.get(variable)) if value)
    for variable in ("URL", "DOI"):
        if isinstance(address := item.get(variable), str):
            fields[variable.lower()] = re.sub(r"[\\{}]", lambda found: f"%{ord(found[0]):02X}", address.strip())
    if item.get("type") in ("article-magazine", "article-newspaper"):
        fields["entrysubtype"] = item["type"].removeprefix("article-")
    return fields


def _texts(item: Mapping[str, Any], kind: str) -> Iterator[tuple[str, Text]]:
    targets = {"container-title": _CONTAINERS.get(kind, "howpublished"), **_FIELDS}
    if not (kind == "online" and "container-title" in item):
        targets["publisher"] = _PUBLISHERS.get(kind, "publisher")
    if kind == "article":
        targets["number"] = "eid"
    if "volume-title" in item:
        whole = "container-title" if targets["container-title"] == "booktitle" else "title"
        targets["volume-title"], targets[whole] = targets[whole], "maintitle"
    for variable, field in targets.items():
        if variable in item and (text := value_from_json(variable, item[variable])):
            yield field, cast(Text, text)


def _tex(field: str, text: Text) -> str:
    if field == "langid":
        return re.sub(r"[\\{}]", "", plain(text))
    source = " ".join(
        filter(None, re.split("[ \t\n]", to_source(_with_capitals_kept(text) if field in _RECASED else text)))
    )
    if field == "pages":
        return re.sub(r"(?<=\w) ?(?:-\{\}-|[-–]) ?(?=\w)", "--", source)
    return _AND.sub(r"{\1}", source) if field in _LISTS else source


def _with_capitals_kept(text: Text, *, at_start: bool = True) -> Text:
    """CSL stores titles in sentence case, so their capitals are meant, and BibTeX's styles must leave them."""
    nodes: list[Node] = []
    for node in text:
        if isinstance(node, Span):
            keeps = node.kind in VERBATIM_KINDS
            nodes.append(node if keeps else node.holding(_with_capitals_kept(node.children, at_start=at_start)))
        else:
            position = 0
            for word in _WORD.finditer(node):
                letters = word[0][1:] if at_start and not word.start() else word[0]
                if letters != letters.lower():
                    nodes += (node[position : word.start()], Span("protected", (word[0],)))
                    position = word.end()
            nodes.append(node[position:])
        at_start = False
    return concat(*nodes)


def _names(item: Mapping[str, Any]) -> dict[str, str]:
    fields = {field: _name_list(item[variable]) for variable, field in _NAMES.items() if variable in item}
    if not fields.get("editor") and (role := next((role for role in _EDITORS if role in item), None)):
        fields["editor"] = _name_list(item[role])
        if role in ("compiler", "director"):
            fields["editortype"] = role
    if not fields.get("author") and (role := next((role for role in _STAND_INS if role in item), None)):
        fields["author"] = _name_list(item[role])
    if fields.get("author") and (collaborators := _name_list(item.get("contributor"))):
        fields["author"] += " with " + collaborators
    return fields


def _name_list(value: object) -> str:
    people = names_from_json(value)
    return " and ".join([*map(_name, people.names), *["others"] * people.others])


def _name(name: CslName) -> str:
    """Keywords keep each part where the item has it, whatever its letter case."""
    parts = {
        "org": name.literal,
        "last": name.family,
        "first": name.given,
        "von": join(" ", (name.dropping_particle, name.non_dropping_particle)),
        "junior": name.suffix,
        "useprefix": ("true",) if name.non_dropping_particle else (),
    }
    return ", ".join(f"{keyword} => {_name_part(text)}" for keyword, text in parts.items() if text)


def _name_part(text: Text) -> str:
    source = to_source(text).strip()
    return f"{{{source}}}" if _IN_A_NAME.search(source) else source


def _date(value: object) -> Iterator[tuple[str, str]]:
    date = date_from_json(value)
    if date.literal or not date.start.year:
        yield "year", to_source(date.literal)
        return
    ends = [date.start, *([date.end] if date.end else [])]
    yield "date", "/".join(_iso(end) + "~" * date.circa if end.year else "" for end in ends)
    if isinstance(date.start.season, str) and not date.start.month:
        yield "month", escape(date.start.season)


def _iso(parts: DateParts) -> str:
    year = parts.year + (parts.year < 0)  # ISO 8601 counts 1 BC as the year 0000
    month = parts.month or (20 + parts.season if parts.season and isinstance(parts.season, int) else 0)
    return "-" * (year < 0) + f"{abs(year):04}" + "".join(f"-{part:02}" for part in (month, parts.day) if part)
