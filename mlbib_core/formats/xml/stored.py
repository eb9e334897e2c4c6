"""What the writer and the reader of stored trees agree on. Files of every released version must stay readable."""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from lxml import etree

from mlbib_core.formats.xml.markup import content_of
from mlbib_core.formats.xml.parser import Element

VERSION = 1
LINKS = ("crossref", "translates")  # the fields that are attributes of their entry
# Children of an entry that are not fields.
SPELLING = "spelling"
CSL_ITEM = "csl-item"  # only early exports have it


@cache
def reserved_names() -> tuple[frozenset[str], frozenset[str]]:
    """The names that the schema takes for something else, where an entry stands and where a field does."""
    schema = etree.fromstring(Path(__file__).with_name("mlbiblio.xsd").read_bytes())
    kinds = {child.get("name", ""): child.get("type") for child in schema.iterchildren("{*}element")}
    types = frozenset(name for name, kind in kinds.items() if kind == "entry")
    others = {"mlbiblio", "preamble", "entry", "field", SPELLING, CSL_ITEM}
    return frozenset(kinds) - types, types | others


def checksum(*contents: Element | str) -> str:
    """Tells whether something has been edited since it was written. Layout and the order of attributes don't count."""
    pieces = (piece for content in contents for piece in ([content] if isinstance(content, str) else _pieces(content)))
    return f"{zlib.crc32(chr(0).join(pieces).encode()):08x}"


def entry_checksum(entry: Element) -> str:
    """The same for an entry's type, attributes and fields."""
    return checksum(*_tag(entry), *(child for child in entry if child.tag != CSL_ITEM))


def _tag(element: Element) -> list[str]:
    return [element.tag, *sorted(f"{name!s}={value!s}" for name, value in element.items())]


def _pieces(element: Element) -> Iterator[str]:
    yield from _tag(element)
    for piece in content_of(element):
        if not isinstance(piece, str):
            yield from _pieces(piece)
        elif piece != " ":
            yield piece
    yield "/"
