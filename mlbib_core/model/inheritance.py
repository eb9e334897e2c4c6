"""Which of a parent's fields an entry takes, under BibTeX's and biblatex's rules together."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from mlbib_core.model.schema import BOOK_PART_KINDS, DECLARED, SYNONYMS, entry_type, parts_of

_NEVER = frozenset(field.name for field in DECLARED if not field.is_inherited)
_OF_THE_TITLE = frozenset(parts_of("title"))
_WHOLE_TITLE = ("title", *parts_of("title", "subtitle", "addon"))
_OF_THE_DATE = frozenset(parts_of("date"))


def inherited(
    child_type: str, child: Mapping[str, object], parent_type: str, parent: Mapping[str, object]
) -> Iterator[tuple[str, str]]:
    """Each field that the child gains, with its name in the parent."""
    prefix = _title_prefix(child_type, parent_type)
    container = prefix + "title"
    if prefix and not any(name in child or name in parent for name in (container, SYNONYMS.get(container))):
        yield from ((prefix + name, name) for name in _WHOLE_TITLE if name in parent)
    if prefix == "book" and "author" in parent and "bookauthor" not in child and "bookauthor" not in parent:
        yield "bookauthor", "author"
    for name in parent:
        if name in child or name in _NEVER or SYNONYMS.get(name) in child or "+an" in name:
            continue
        if name in _OF_THE_TITLE and "title" in child:
            continue
        if (name in _OF_THE_DATE and "date" in child) or (name == "date" and "year" in child):
            continue
        yield name, name


def _title_prefix(child_type: str, parent_type: str) -> str:
    if parent_type.startswith("mv"):
        return "main"
    if parent_type == "periodical":
        return "journal"
    child_is_part, parent_is_part = (entry_type(name).kind in BOOK_PART_KINDS for name in (child_type, parent_type))
    return "book" if child_is_part and not parent_is_part else ""
