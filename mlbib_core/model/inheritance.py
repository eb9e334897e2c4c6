"""Which of a parent's fields an entry takes, under BibTeX's and biblatex's rules together."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

_NEVER = frozenset({
    "crossref", "entryset", "entrysubtype", "execute", "ids", "label", "options", "presort", "related",
    "relatedoptions", "relatedstring", "relatedtype", "shorthand", "shorthandintro", "sortkey", "translates",
    "xdata", "xref",
})  # fmt: skip
_OF_THE_TITLE = frozenset({"subtitle", "titleaddon", "shorttitle", "sorttitle", "indextitle", "indexsorttitle"})
_PARTS = frozenset({
    "inbook", "bookinbook", "suppbook", "incollection", "suppcollection", "inreference", "inproceedings", "conference",
})  # fmt: skip

# Pairs of names for one field, BibTeX's first.
_PAIRS = (
    ("journal", "journaltitle"),
    ("address", "location"),
    ("school", "institution"),
    ("annote", "annotation"),
    ("archiveprefix", "eprinttype"),
    ("primaryclass", "eprintclass"),
)
SYNONYMS = dict(_PAIRS) | {second: first for first, second in _PAIRS}


def inherited(
    child_type: str, child: Mapping[str, str], parent_type: str, parent: Mapping[str, str]
) -> Iterator[tuple[str, str]]:
    """Each field that the child gains, with its name in the parent."""
    prefix = _title_prefix(child_type, parent_type)
    container = prefix + "title"
    if prefix and not any(name in child or name in parent for name in (container, SYNONYMS.get(container))):
        yield from ((prefix + name, name) for name in ("title", "subtitle", "titleaddon") if name in parent)
    if prefix == "book" and "author" in parent and "bookauthor" not in child and "bookauthor" not in parent:
        yield "bookauthor", "author"
    for name in parent:
        if name in child or name in _NEVER or SYNONYMS.get(name) in child:
            continue
        if name in _OF_THE_TITLE and "title" in child:
            continue
        if (name in ("date", "year", "month", "day") and "date" in child) or (name == "date" and "year" in child):
            continue
        yield name, name


def _title_prefix(child_type: str, parent_type: str) -> str:
    if parent_type.startswith("mv"):
        return "main"
    if parent_type == "periodical":
        return "journal"
    return "book" if child_type in _PARTS and parent_type not in _PARTS else ""
