"""What reading notes of each page. These records are all that the environment's pickle holds of a bibliography."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from docutils import nodes

from mlbib_core.base.diagnostics import Diagnostic, Location

# Placeholders are standard nodes, so that any extension can visit and copy them. These attributes tell them apart.
RECORD = "mlbib_record"  # while the page is read: its record
FLAWS = "mlbib_flaws"  # and the faults in its role or directive
PLACE = "mlbib_place"  # afterwards: its page's name, and its index among that page's records


def ancestors(node: nodes.Element) -> Iterator[nodes.Element]:
    while node := node.parent:
        yield node


def located(source: str | None, line: int | None) -> Location:
    """The place that docutils reports. For a translated paragraph, it is that of the original."""
    if translated := re.fullmatch(r"(.*):(\d+):<translated>", str(source)):
        return Location(translated[1], int(translated[2]))
    return Location(str(source or ""), line or 0)


class TypedKey(NamedTuple):
    """`{pre}key{post}`, as typed."""

    key: str
    pre: str = ""
    post: str = ""


class CitationRecord(NamedTuple):
    """One use of a role. `domain` is `cite`, `footcite`, or `any` for a reference that may turn out to be a key."""

    domain: str
    role: str
    targets: tuple[TypedKey, ...]
    location: Location
    footnote: str = ""  # the id of the author's own footnote that it stands in
    conditions: tuple[str, ...] = ()  # of the `only` directives around it


class ListRecord(NamedTuple):
    """One `bibliography` directive."""

    location: Location
    files: tuple[str, ...]  # none means all
    filter: str
    keys: tuple[str, ...]
    kind: str  # citation, bullet or enumerated
    enumtype: str
    start: int | None  # None continues the page's previous list
    labelprefix: str
    labels: str
    keyprefix: str
    options: Mapping[str, str]
    conditions: tuple[str, ...] = ()


class NotesRecord(NamedTuple):
    """A place for the footnotes made so far: a `footbibliography` directive, or the end of the page."""

    location: Location
    conditions: tuple[str, ...] = ()


class OwnFootnoteRecord(NamedTuple):
    """A mention of one of the author's automatically numbered footnotes, which share their numbers with ours."""

    id: str
    conditions: tuple[str, ...] = ()


Record = CitationRecord | ListRecord | NotesRecord | OwnFootnoteRecord


class PageRecords(NamedTuple):
    """What reading has found in a document that cites or lists something."""

    records: tuple[Record, ...]  # in the order of the text
    title: str
    flaws: tuple[Diagnostic, ...]  # which are reported in every build, and count under `strict`
    ids: frozenset[str]  # that its own elements have
    fixed_numbers: frozenset[str]  # of the footnotes that the author numbered
    headings: Mapping[str, nodes.Element]  # the titles and captions that hold citations, by the id that they name


class RecordId(NamedTuple):
    """A page's name, and an index among its records."""

    docname: str
    position: int
