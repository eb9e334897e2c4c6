"""One walk through a document, which finds its citations, its sections and the places for its lists."""

from __future__ import annotations

from typing import Any, NamedTuple

from .elements import Element

_LEAVES = frozenset({"Str", "Space", "SoftBreak", "Code", "CodeBlock", "Math", "RawInline", "RawBlock"})


class Section:
    """What a heading governs, or the whole document."""

    def __init__(self, level: int, parent: Section | None, lang: str, first_citation: int) -> None:
        self.level = level
        self.parent = parent
        self.lang = lang
        self.citations = range(first_citation, first_citation)  # indexes, with those of its subsections
        self.last_child: Section | None = None


class FoundCitation(NamedTuple):
    """A `Cite` element, and where it stands."""

    element: Element
    siblings: list[Element]
    note_number: int
    in_note: bool
    starts_note: bool
    lang: str


class FoundList(NamedTuple):
    """A div that is to hold references, and where it stands."""

    element: Element
    section: Section
    lang: str


class Survey:
    """The citations and the places for lists that a document holds, in reading order."""

    def __init__(self, document: Element) -> None:
        self.citations: list[FoundCitation] = []
        self.lists: list[FoundList] = []  # the divs of class `mlbib`
        self.refs: FoundList | None = None  # the div `#refs`
        self._section = Section(0, None, "", 0)
        self._notes = 0
        self._note_opening: Element | None = None  # the first inline of the latest footnote
        self._walk(
            [value for name, value in document["meta"].items() if name not in ("nocite", "references")], "", False
        )
        self._walk(document["blocks"], "", False)
        self._close_sections(0)

    def _walk(self, items: list[Any], lang: str, in_note: bool) -> None:
        for item in items:
            if type(item) is list:
                self._walk(item, lang, in_note)
            elif type(item) is dict and item.get("t") not in _LEAVES:
                self._visit(item, items, lang, in_note)

    def _visit(self, item: Element, siblings: list[Element], lang: str, in_note: bool) -> None:
        kind, content = item.get("t"), item.get("c")
        if kind == "Cite":
            self._notes += not in_note
            if item["c"][0]:
                in_notes = (self._notes, in_note, item is self._note_opening)
                self.citations.append(FoundCitation(item, siblings, *in_notes, lang or self._section.lang))
            for typed in item["c"][0]:  # as in `[@a, quoting @b]`, where a note style must make no second note
                self._walk([typed["citationPrefix"], typed["citationSuffix"]], lang, True)
        elif kind == "Note":
            self._notes += not in_note
            first: Element = item["c"][0] if item["c"] else {"t": ""}
            self._note_opening = first["c"][0] if first["t"] in ("Para", "Plain") and first["c"] else None
            self._walk(item["c"], lang, True)
        elif kind == "Header" and not in_note:
            level, (_, _, pairs), inlines = item["c"]
            self._close_sections(level)
            parent = self._section
            own = dict(pairs).get("lang") or parent.lang
            self._section = parent.last_child = Section(level, parent, own, len(self.citations))
            self._walk(inlines, lang, in_note)
        elif kind in ("Div", "Span"):
            (identifier, classes, pairs), children = item["c"]
            lang = dict(pairs).get("lang") or lang
            place = FoundList(item, self._section, lang or self._section.lang)
            if kind == "Div" and "mlbib" in classes:
                self.lists.append(place)
            elif kind == "Div" and identifier == "refs" and self.refs is None:
                self.refs = place
            self._walk(children, lang, in_note)
        elif kind == "MetaMap":
            self._walk(list(item["c"].values()), lang, in_note)
        elif type(content) is list:
            self._walk(content, lang, in_note)

    def _close_sections(self, level: int) -> None:
        """End the sections that a heading of this level ends."""
        while self._section.level >= level:
            self._section.citations = range(self._section.citations.start, len(self.citations))
            if self._section.parent is None:
                break
            self._section = self._section.parent
