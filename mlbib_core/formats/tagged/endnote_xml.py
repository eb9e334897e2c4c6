"""Reads the XML that EndNote exports, and that Mendeley and Zotero write too.

Each record is parsed alone when it is used, so a broken one costs only itself, and no entity can be declared.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import escape, unescape
from typing import TYPE_CHECKING

from mlbib_core.base.diagnostics import Location
from mlbib_core.formats.library import SourceLibrary
from mlbib_core.formats.tagged import meanings, ris
from mlbib_core.formats.tagged.records import TaggedRecord, TaggedValue, add_records

if TYPE_CHECKING:
    from mlbib_core.formats.xml.parser import Element

# RIS's tag for an element, or for the elements in it.
_TAGS = {
    "authors": "AU", "secondary-authors": "A2", "tertiary-authors": "A3", "subsidiary-authors": "A4",
    "translated-authors": "TA", "title": "TI", "secondary-title": "T2", "tertiary-title": "T3", "alt-title": "J2",
    "short-title": "ST", "translated-title": "TT", "full-title": "JO", "abbr-1": "JA", "pages": "SP", "volume": "VL",
    "number": "M1", "issue": "IS", "num-vols": "NV", "secondary-volume": "SV", "edition": "ET", "section": "SE",
    "keywords": "KW", "year": "PY", "pub-dates": "DA", "access-date": "Y2", "pub-location": "CY", "publisher": "PB",
    "orig-pub": "OP", "isbn": "SN", "accession-num": "AN", "call-num": "CN", "electronic-resource-num": "DO",
    "abstract": "AB", "notes": "N1", "research-notes": "RN", "work-type": "M3", "remote-database-name": "DB",
    "language": "LA", "related-urls": "UR", "web-urls": "UR", "misc2": "M3",
    **{f"custom{number}": f"C{number}" for number in range(1, 8)},
}  # fmt: skip
_ABOUT_THE_EXPORT = ("database", "source-app", "foreign-keys", "rec-number", "alt-periodical")
_FACES = {"italic": "i", "superscript": "sup", "subscript": "sub"}
_WITH_MARKUP = ("TI", "T2", "ST", "TT", "AB")
_BOUNDARY = re.compile(r"<(?:record[\s>]|(/record\s*>))", re.IGNORECASE)
_TEXT = r"\s*+(?:<style[^>]*>)?([^<\n]+)"
_KEYS = [re.compile(pattern + _TEXT) for pattern in ("<foreign-keys>\\s*<key[^>]*>", "<rec-number>")]
# Exporters leave bare ampersands, and refer to control characters.
_NOT_XML = re.compile(r"(?s)<!\[CDATA\[.*?\]\]>|&(?!(?:amp|lt|gt|quot|apos);)(?:#\w{1,8};|\w{1,30};)?")


def read(text: str, path: str, library: SourceLibrary) -> None:
    def key(start: int, end: int) -> str:
        """The record's number, as in pandoc."""
        for pattern in _KEYS:
            if found := pattern.search(text, start, end):
                return found[1].strip()
        return ""

    add_records(text, path, library, _EndNoteXml(), _extents(text), key)
    if not re.search(r"(?i)</records\s*>|<records\s*/>", text[-1000:]):
        where = Location(path, text.rstrip().count("\n") + 1)
        library.report.warn("syntax", "the list of records is not closed, so the file may be cut short", where)


def _extents(text: str) -> Iterator[tuple[int, int]]:
    start = None
    for found in _BOUNDARY.finditer(text):
        if start is not None:
            yield start, found.end() if found[1] else found.start()
        start = None if found[1] else found.start()
    if start is not None:
        yield start, len(text)


class _EndNoteXml:
    name = "endnote"
    clues = tuple(re.compile(start + _TEXT) for start in (r"<authors>\s*<author[^>]*>", "<author>", "<title>"))

    def record(self, source: str, location: Location) -> TaggedRecord:
        from lxml import etree

        parser = etree.XMLParser(
            recover=True, resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
        )
        root = etree.fromstring(_NOT_XML.sub(_mended, source), parser)
        record = TaggedRecord(() if root is None else _values(root, "", location.line - 1), location)
        for fault in list(parser.error_log)[:1]:
            message = f"the record is not well-formed XML, so a part may be lost: {fault.message.strip()}"
            record.faults.append(("syntax", message, location.line + fault.line - 1))
        if record.peek("JO") == record.peek("T2"):
            record.take_all("JO")
        if re.fullmatch(r"[^\s,{}]+", record.peek("label")):  # where those who write in LaTeX keep a key
            record.other_keys.append(record.take("label"))
        ris.fill_item(record, ris.code_of_name(record, record.take("ref-type")))
        return record


def _mended(found: re.Match[str]) -> str:
    if found[0][0] == "<":
        return found[0]
    character = unescape(found[0]) if found[0].endswith(";") else found[0]
    # A line end stays a reference, so that lines are still counted rightly.
    return "&#10;" if character in "\r\n" and character else re.sub("[\x00-\x08\x0b-\x1f]", "", escape(character))


def _values(parent: Element, inherited: str, lines_before: int) -> Iterator[TaggedValue]:
    from mlbib_core.formats.xml.parser import line_of

    for element in parent:
        name = str(element.tag).lower()
        tag, line = _TAGS.get(name, inherited), lines_before + line_of(element)
        if name == "ref-type":
            stated, number = element.get("name", ""), (element.text or "").strip()
            yield TaggedValue(
                name, [stated if stated.lower() in meanings.CODES_BY_NAME or not number else number], line
            )
        elif name in _ABOUT_THE_EXPORT:
            continue
        elif tag not in _WITH_MARKUP and any(child.tag != "style" for child in element):
            yield from _values(element, tag or name * name.endswith("-urls"), lines_before)
        else:
            lines = [each.strip() for each in _text(element, tag in _WITH_MARKUP).splitlines()]
            yield TaggedValue(tag or name, list(filter(None, lines)), line)


def _text(element: Element, with_markup: bool) -> str:
    """An element's text, with CSL's tags for the faces that set a part of it off."""
    pieces = [element.text or ""]
    for child in element:
        text = "".join(map(str, child.itertext()))
        for face in child.get("face", "").split() if with_markup and len(element) > 1 and text.strip() else ():
            text = f"<{_FACES[face]}>{text}</{_FACES[face]}>" if face in _FACES else text
        is_layout = "\n" in (child.tail or "") and not (child.tail or "").strip()
        pieces += (text, "" if is_layout else child.tail or "")
    return "".join(pieces)
