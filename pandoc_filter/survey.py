"""One walk through a document, which finds its citations, its sections and the places for its lists."""

from __future__ import annotations

from typing import Any, Literal, get_args

from mlbib_core.base.records import NamedTuple

from .elements import Element, stringify

Part = Literal["full", "author", "title", "year"]

_LEAVES = frozenset({"Str", "Words", "Space", "SoftBreak", "Code", "CodeBlock", "Math", "RawInline", "RawBlock"})


def heading_text(inlines: Any) -> str:
    """A heading's words, without the number that Quarto has put before them."""
    if (
        isinstance(inlines, list)
        and inlines
        and inlines[0]["t"] == "Span"
        and "header-section-number" in inlines[0]["c"][0][1]
    ):
        inlines = inlines[1:]
    return stringify(inlines).strip()


class Section:
    """What a heading governs, or the whole document."""

    def __init__(self, level: int, parent: Section | None, lang: str, first_citation: int) -> None:
        self.level = level
        self.parent = parent
        self.lang = lang
        self.title = ""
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
    heading: str
    resets_positions: bool
    part: Part | None  # what a span around it asks for, as in `[@key]{.year}`


class FoundList(NamedTuple):
    """A div that is to hold references, and where it stands."""

    element: Element
    siblings: list[Element]
    section: Section
    lang: str


class Survey:
    """The citations and the places for lists that a document holds, in reading order.

    `chapter` is a heading over the whole, which has gone into the metadata.
    """

    def __init__(self, document: Element, *, chapter: str | None = None) -> None:
        self.citations: list[FoundCitation] = []
        self.lists: list[FoundList] = []  # the divs of class `mlbib`
        self.refs: FoundList | None = None  # the div `#refs`
        self._section = Section(0, None, "", 0)
        self._notes = 0
        self._resets_positions = False  # whether the next citation does
        self._parts: dict[int, Part] = {}  # by the `id` of a `Cite`
        self._note_opening: Element | None = None  # the first inline of the latest footnote
        if chapter is not None:
            self._section = Section(1, self._section, "", 0)
            self._section.title = chapter
        self._walk(
            [value for name, value in document["meta"].items() if name not in ("nocite", "references")], "", False
        )
        self._walk(document["blocks"], "", False)
        self.last_section = self._section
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
            self._visit_citation(item, siblings, lang, in_note)
        elif kind == "Note":
            self._notes += not in_note
            first: Element = item["c"][0] if item["c"] else {"t": ""}
            self._note_opening = first["c"][0] if first["t"] in ("Para", "Plain") and first["c"] else None
            self._walk(item["c"], lang, True)
        elif kind == "Header" and not in_note:
            self._visit_heading(item, lang)
        elif kind in ("Div", "Span"):
            self._visit_container(item, siblings, lang, in_note)
        elif kind == "MetaMap":
            self._walk(list(item["c"].values()), lang, in_note)
        elif type(content) is list:
            self._walk(content, lang, in_note)

    def _visit_citation(self, item: Element, siblings: list[Element], lang: str, in_note: bool) -> None:
        part = self._parts.get(id(item))
        self._notes += not (in_note or part)
        if item["c"][0]:
            place = (self._notes, in_note, item is self._note_opening, lang or self._section.lang, self._section.title)
            self.citations.append(FoundCitation(item, siblings, *place, self._resets_positions and not part, part))
            self._resets_positions &= bool(part)
        for typed in item["c"][0]:  # as in `[@a, quoting @b]`, where a note style must make no second note
            self._walk([typed["citationPrefix"], typed["citationSuffix"]], lang, True)

    def _visit_heading(self, item: Element, lang: str) -> None:
        level, (_, classes, pairs), inlines = item["c"]
        self._close_sections(level)
        parent = self._section
        own = dict(pairs).get("lang") or parent.lang
        self._section = parent.last_child = Section(level, parent, own, len(self.citations))
        self._section.title = heading_text(inlines)
        self._resets_positions |= "reset-citation-positions" in classes
        self._walk(inlines, lang, False)

    def _visit_container(self, item: Element, siblings: list[Element], lang: str, in_note: bool) -> None:
        (identifier, classes, pairs), children = item["c"]
        lang = dict(pairs).get("lang") or lang
        if item["t"] == "Div":
            place = FoundList(item, siblings, self._section, lang or self._section.lang)
            if "mlbib" in classes:
                self.lists.append(place)
            elif self.refs is None and (identifier == "refs" or identifier.endswith("__refs")):  # see --file-scope
                self.refs = place
        elif part := next((name for name in classes if name in get_args(Part)), None):
            cites = [child for child in children if child["t"] == "Cite"]
            self._parts.update(dict.fromkeys(map(id, cites), part))
            if cites:
                classes.remove(part)  # templates style a document's own title and author by these classes
        self._walk(children, lang, in_note)

    def _close_sections(self, level: int) -> None:
        """End the sections that a heading of this level ends."""
        while self._section.level >= level:
            self._section.citations = range(self._section.citations.start, len(self.citations))
            if self._section.parent is None:
                break
            self._section = self._section.parent
