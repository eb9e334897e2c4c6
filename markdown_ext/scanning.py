"""Finds the citations and lists in a page's tree, and brackets each with comments, which `filling` replaces."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from markdown import Markdown
from markdown.util import AtomicString

from mlbib_core import Bibliographer, Citation, Location

KEPT = 0x100000  # private characters from here on stand for markup in a citation, which comes back as it was

_COMMAND = re.compile(r"^\\(?:full_)?bibliography *$", re.M)
_ATOM = re.compile("\x02([0-9]+)\x03|\x02wzxhzdk:([0-9]+)\x03|.", re.S)  # an escape, stashed HTML, or a character


class Atom(NamedTuple):
    """One character as the reader of citations sees it, and what it stands for in the tree."""

    shown: str
    source: str | Element


class ScannedPage:
    """A page's citations and commands in reading order. A comment names each by its index in `parts`."""

    def __init__(self, name: str = "", file: str = "", source: str = "") -> None:
        self.name = name
        self.parts: list[Citation | str] = []
        self._file = file
        self._source = source
        self._position = 0

    def locate(self, key: str) -> Location:
        """Where the next citation of a key stands in the source."""
        found = self._source.find(f"@{key}", self._position)
        found = self._source.find(f"@{key}") if found < 0 else found
        self._position = found + 1
        return Location(self._file, found >= 0 and self._source.count("\n", 0, found) + 1)


class Scanner:
    """One walk through a tree. Under a note style it adds the citations' footnotes, and numbers them with the rest."""

    def __init__(self, md: Markdown, bibliographer: Bibliographer, page: ScannedPage) -> None:
        self._md = md
        self._bibliographer = bibliographer
        self._page = page
        self._heading = ""
        self._notes: list[Element] = []  # in the order of their first marks
        self._own: dict[str, Element] = {}  # the author's, by their addresses

    def scan(self, root: Element) -> None:
        listed = root.find("div[@class='footnote']/ol")
        self._own = {f"#{note.get('id')}": note for note in ([] if listed is None else listed)}
        self._walk(root, None)
        for note in self._own.values():  # one that has no mark
            self._visit_note(note)
        if self._bibliographer.makes_notes and self._notes:
            if listed is None:
                SubElement(division := SubElement(root, "div", {"class": "footnote"}), "hr")
                listed = SubElement(division, "ol")
            listed[:] = self._notes

    def _visit_note(self, note: Element) -> int:
        if note not in self._notes:
            self._notes.append(note)
            self._walk(note, note)
        return self._notes.index(note) + 1

    def _walk(self, element: Element, note: Element | None) -> None:
        if (own := self._own.get(element.get("href", ""))) is not None:
            number = self._visit_note(own)
            element.text = str(number) if self._bibliographer.makes_notes else element.text
        if element.tag in ("a", "code", "pre") or element.get("class") == "footnote":
            return
        if re.fullmatch("h[1-6]", str(element.tag)):
            self._heading = re.sub(r"\x02.*?\x03|\s*\{[:#.].*\}\s*$", "", "".join(element.itertext()))
        if any(re.search(r"@|\\\w*bibliography", text or "") for text in (element.text, *(c.tail for c in element))):
            _refill(element, list(self._marked(element, note)))
        else:
            for child in element:
                self._walk(child, note)

    def _marked(self, element: Element, note: Element | None) -> Iterator[str | Element]:
        """An element's content, with comments around each citation and command, and around markup within these."""
        atoms = list(self._atoms(element))
        text = "".join(atom.shown or chr(KEPT + index % 0xFFF0) for index, atom in enumerate(atoms))
        found: list[tuple[int, int, Citation | str]] = [*self._bibliographer.find_citations(text)]
        found += [(*each.span(), each[0].strip()) for each in _COMMAND.finditer(text) if element.tag == "p"]
        position = 0
        for start, end, part in [*sorted(found, key=lambda each: each[0]), (len(text), len(text), "")]:
            for atom in atoms[position:start]:
                if not isinstance(atom.source, str):
                    self._walk(atom.source, note)
                yield atom.source
            if start < position or not part:
                continue
            if isinstance(part, Citation):
                following = re.sub("^[\\s\U00100000-\U0010fffd]+", "", text[end:])[:1]
                part = self._placed(part, note)._replace(
                    starts_note=note is not None and not start and (element is note or element is note[0]),
                    ends_sentence=note is not None and (not following or following.isupper()),
                )
            self._page.parts.append(part)
            yield self._comment(f"mlbib:{len(self._page.parts) - 1}")
            for index, (shown, source) in enumerate(atoms[start:end], start):
                yield from (source,) if shown else (self._comment(f"kept:{index % 0xFFF0}"), source, self._comment("/"))
            yield self._comment("/mlbib")
            position = end

    def _placed(self, citation: Citation, note: Element | None) -> Citation:
        """The citation with its place. One that makes a footnote gets an empty one."""
        if note is None and self._bibliographer.makes_notes and citation.form.shows == "parenthetical":
            name = f"mlbib-{len(self._page.parts)}"
            self._notes.append(item := Element("li", id=f"fn:{name}"))
            # As an element, the link would have MkDocs look for its target, which is not there yet.
            back = self._md.htmlStash.store(f'&#160;<a class="footnote-backref" href="#fnref:{name}">↩</a>')
            SubElement(item, "p").text = self._comment(f"note:{len(self._page.parts)}") + back
        location = self._page.locate(citation.items[0].key)
        return citation._replace(
            note_number=len(self._notes), in_note=note is not None, heading=self._heading, location=location
        )

    def _atoms(self, element: Element) -> Iterator[Atom]:
        for piece in (element.text, *(each for child in element for each in (child, child.tail))):
            if isinstance(piece, (Element, AtomicString)):
                yield Atom("", piece)
            for found in _ATOM.finditer(piece) if type(piece) is str else ():
                if found[1]:
                    yield from (Atom("\\", ""), Atom(chr(int(found[1])), found[0]))
                elif found[2]:  # an entity counts as its character
                    shown = html.unescape(str(self._md.htmlStash.rawHtmlBlocks[int(found[2])]))
                    yield Atom(shown if len(shown) == 1 and shown not in "@[];" else "", found[0])
                else:
                    yield Atom(found[0], found[0])

    def _comment(self, words: str) -> str:
        return self._md.htmlStash.store(f"<!--{words}-->")


def _refill(element: Element, content: list[str | Element]) -> None:
    element[:] = [piece for piece in content if not isinstance(piece, str)]
    texts: list[list[str]] = [[]]
    for piece in content:
        texts[-1].append(piece) if isinstance(piece, str) else texts.append([])
    element.text = "".join(texts[0])
    for child, tail in zip(element, texts[1:], strict=True):
        child.tail = "".join(tail)
