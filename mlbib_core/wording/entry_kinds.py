"""Reduces the many entry types of BibTeX, biblatex and Zotero to the kinds that styles lay out differently."""

from __future__ import annotations

from mlbib_core.model.catalog import Catalog
from mlbib_core.model.entry import split_keys
from mlbib_core.model.work import Work

_TYPES_BY_KIND = {
    "article": "article review suppperiodical newspaper",
    "periodical": "periodical",
    "book": "book mvbook collection mvcollection reference mvreference",
    "excerpt": "inbook bookinbook suppbook",  # BibTeX's: the title is the book's
    "contribution": "incollection suppcollection inreference",  # it has its own title, inside a book
    "paper": "inproceedings conference",
    "proceedings": "proceedings mvproceedings",
    "booklet": "booklet",
    "manual": "manual",
    "thesis": "thesis phdthesis mastersthesis bachelorsthesis",
    "report": "report techreport",
    "patent": "patent",
    "unpublished": "unpublished",
    "legal": "jurisdiction legislation legal",
    "standalone": "software dataset standard artwork audio commentary image movie music performance video map",
    "set": "set",
}
_KINDS = {name: kind for kind, names in _TYPES_BY_KIND.items() for name in names.split()}
PARTS = frozenset({"article", "contribution", "paper"})
ONLINE_TYPES = ("online", "electronic", "www", "webpage")


def kind_of(work: Work) -> str:
    """One of the kinds above, or `misc`."""
    kind = _KINDS.get(work.type, "misc")
    if kind == "excerpt" and work.raw("booktitle") not in ("", work.raw("title"), work.raw("series")):
        return "contribution"
    if kind == "misc" and work.has("journal") and (work.has("volume") or work.has("pages")):
        return "article"
    return kind


def is_newspaper(work: Work) -> bool:
    return "newspaper" in (work.type, work.raw("entrysubtype"))


def principal_field(work: Work) -> str:
    """The field of names by which a work is listed and cited, or nothing. A book's editor does not head its parts."""
    if work.names("author"):
        return "author"
    kind = kind_of(work)
    if kind in PARTS and (work.has("booktitle") or work.has("journal") or work.parent) and work.has("title"):
        return ""
    return next((field for field in ("editor", "holder") if work.names(field)), "")


def set_members(work: Work, catalog: Catalog) -> list[Work]:
    """The works of one of biblatex's sets."""
    return [member for member in map(catalog.get, split_keys(work.raw("entryset"))) if member]
