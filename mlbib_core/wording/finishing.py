"""Turns a style's text into what writers spell: structure goes, and each language span knows its direction."""

from __future__ import annotations

from collections.abc import Callable

from mlbib_core.base.marks import MARKS
from mlbib_core.base.text import Kind, Node, Span, Text, concat, plain
from mlbib_core.languages import Language, Languages
from mlbib_core.wording.links import separate_links
from mlbib_core.wording.typography import has_upright_letters, italic_where_possible

_STRUCTURE: frozenset[str] = frozenset({"protected", "switch", "sort"})
_OPPOSITES: dict[Kind, Kind] = {"italic": "no-italic", "bold": "no-bold", "smallcaps": "no-smallcaps"}
_RESETS: dict[Kind, Kind] = {reset: font for font, reset in _OPPOSITES.items()}


class Finisher:
    """Finishes texts.

    `mention` renders a `cite` span, and `link` completes a `ref` span. `raw_tex` keeps TeX, and `keeps_marks` marks.
    """

    def __init__(
        self,
        languages: Languages,
        mention: Callable[[Span, Language], Text],
        raw_tex: bool = False,
        link: Callable[[Span], Span] = lambda span: span,
        keeps_marks: bool = False,
    ) -> None:
        self._dropped = _STRUCTURE | (set() if keeps_marks else MARKS) | (set() if raw_tex else {"raw"})
        self._link = link
        self._languages = languages
        self._mention = mention

    def finish(self, text: Text, language: Language, active: frozenset[Kind] = frozenset(), quotes: int = 0) -> Text:
        """`active` holds the fonts and links around the text, and `quotes` counts the quotations."""
        if len(text) == 1 and isinstance(text[0], str):
            return text
        parts: list[Node | Text] = list(text)
        for index, node in enumerate(text):
            if not isinstance(node, str):
                parts[index] = self._span(node, language, active, quotes)
        return concat(*parts)

    def _span(self, span: Span, language: Language, active: frozenset[Kind], quotes: int) -> Node | Text:
        kind = span.kind
        if kind in self._dropped:
            return self.finish(span.children, language, active, quotes)
        if kind == "quoted":
            marks = language.quotes[2:] if quotes % 2 else language.quotes[:2]
            return concat(marks[0], self.finish(span.children, language, active, quotes + 1), marks[1])
        if kind == "lang":
            return self._foreign(span, language, active, quotes)
        if kind == "cite":
            # A title that cites its own work would otherwise never end.
            shown = (span.value,) if "cite" in active else self._mention(span, language)
            return span.holding(self.finish(shown, language, active | {"cite"}, quotes))
        if kind in ("link", "ref"):
            return self._linked(span, language, active, quotes)
        return self._font(span, language, active, quotes)

    def _foreign(self, span: Span, language: Language, active: frozenset[Kind], quotes: int) -> Node | Text:
        """A language span, unless it changes nothing."""
        inner = self._languages.get(span.value)
        children = self.finish(span.children, inner, active, quotes)
        while len(children) == 1 and isinstance(only := children[0], Span) and only.kind == "lang":
            if only.value != language.tag:
                return children
            children, inner = only.children, language
        if inner.tag == language.tag or not children:
            return children
        return Span("lang", children, inner.tag, span.detail, inner.rtl)

    def _linked(self, span: Span, language: Language, active: frozenset[Kind], quotes: int) -> Node | Text:
        """A link, unless it stands in another."""
        if span.kind == "ref":
            span = self._link(span)
        elif span.value.count("://") > 1 and (links := separate_links(span)):
            return self.finish(links, language, active, quotes)
        children = self.finish(span.children, language, active | {"link"}, quotes)
        return children if "link" in active or not children else span.holding(children)

    def _font(self, span: Span, language: Language, active: frozenset[Kind], quotes: int) -> Node | Text:
        """A font, which inside itself turns into its opposite; or any span that needs only its content finished."""
        kind = span.kind
        if kind == "italic" and has_upright_letters(plain(span.children)):
            return self.finish(italic_where_possible(span.children), language, active, quotes)
        if kind in _OPPOSITES and kind in active:
            kind = _OPPOSITES[kind]
        if kind in _RESETS:
            if _RESETS[kind] not in active:
                return self.finish(span.children, language, active, quotes)
            active -= {_RESETS[kind]}
        elif kind in _OPPOSITES:
            active |= {kind}
        children = self.finish(span.children, language, active, quotes) if span.children else ()
        return Span(kind, children, span.value, span.detail) if children or span.value else ()
