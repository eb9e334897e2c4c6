"""The strings that a running style builds, in which its own TeX is told from the text of fields.

Fields stay ordinary text. In the style's own text, each character that means something to TeX is replaced by a
stand-in. Before TeX is read, the two change places, so the decoder obeys the style and passes the fields through.
Spans travel as marks around their text. Stand-ins and marks are Unicode's noncharacters, which no field holds.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from mlbib_core.base import limits
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Node, Span, Text, concat
from mlbib_core.tex.writing.encode import escape

_SPECIALS = "\\{}$&#^_~%-`'\"[]<>,"
_STAND_INS = "".join(chr(0xFDD0 + index) for index in range(len(_SPECIALS)))
LEAVE = "\ufde3"  # ends what a change of language printed; it starts like a span
OPEN = "\ufde4"  # follows the digits of the span's number
CLOSE = "\ufde5"
FIELD = "\ufde6"  # a field starts, which must not lengthen a command before it
SOFT = "\ufde7"  # a line break in the style's layout: a space, unless punctuation stands against it
_DIGITS = "".join(chr(0xFDE8 + digit) for digit in range(8))
_MARKS = LEAVE + OPEN + CLOSE + FIELD + _DIGITS

_FROM_STYLE = str.maketrans(_SPECIALS, _STAND_INS)
_RESTORE = str.maketrans(_STAND_INS + SOFT, _SPECIALS + " ", _MARKS)
_EXCHANGE = str.maketrans(_SPECIALS + _STAND_INS, _STAND_INS + _SPECIALS)
_TO_DIGITS = str.maketrans("01234567", _DIGITS)
_UNMARK = str.maketrans("", "", _MARKS)

SPAN_MARK = lazy_pattern(f"([{_DIGITS}]+{OPEN}|{CLOSE}|{LEAVE})")
_ANY = lazy_pattern("[\ufdd0-\ufdef]")
_MARK_RUN = lazy_pattern(f"([{_MARKS}]+)")
_VISIBLE = lazy_pattern(f"[^{_MARKS}{SOFT} \t\n\r]")
_BLANK = f"{SOFT} \t\n\r"
_GAP = lazy_pattern(f"[{_BLANK}][{_BLANK}{_MARKS}]*")
_TEX = lazy_pattern("[" + "\\{$".translate(_FROM_STYLE) + "]")
_COMMAND_BEFORE_FIELD = lazy_pattern(rf"\\[A-Za-z]*(?={FIELD})")
# TeX would drop a space that an instruction prints after \bbljan, and no style means it to. Definitions stay.
_WORD_BEFORE_SPACE = lazy_pattern(r"\\bbl[a-z]+(?=[ \n]+[^ \n{[#])")
_CLOSE_BLOCK = lazy_pattern(r"\\newblock(?<![ \n\\{]\\newblock)(?![A-Za-z])")
_LAYOUT = lazy_pattern(f"{SOFT}[{SOFT} ]*")
_CLOSING = lazy_pattern(rf"(?:[{_MARKS}]{{1,40}})?[.,;:!?)\]}}~]")
_AFTER_LAST_WORD = _MARKS + _BLANK + "}".translate(_FROM_STYLE)


def from_style(tex: str) -> str:
    return tex.translate(_FROM_STYLE)


def ordinary(marked: str) -> str:
    """The characters that tests, string functions and sorting see."""
    return marked if marked.isascii() else marked.translate(_RESTORE)


def with_provisional_text(span: Span) -> Span:
    """The span, with its keys as text if it is a citation, which is rendered only after the style has run."""
    return span.holding((f"[{span.value}]",)) if span.kind == "cite" else span


def is_blank(marked: str) -> bool:
    return _VISIBLE.search(marked) is None


def has_tex(marked: str) -> bool:
    return _TEX.search(marked) is not None


def last_character(marked: str) -> str:
    return marked.rstrip(_AFTER_LAST_WORD)[-1:]


def to_tex(marked: str) -> str:
    """The style's TeX, in which now the fields' special characters have the stand-ins."""

    def layout(found: re.Match[str]) -> str:
        opened = found.string[found.start() - 1 : found.start()] in ("(", "[", "{", "~")
        return "" if opened or _CLOSING.match(found.string, found.end()) else "\n"

    tex = _COMMAND_BEFORE_FIELD.sub(r"\g<0> ", marked.translate(_EXCHANGE)).replace(FIELD, "")
    tex = _WORD_BEFORE_SPACE.sub(r"\g<0>{}", _LAYOUT.sub(layout, tex))
    return _CLOSE_BLOCK.sub(r" \g<0>", tex)


def cut(marked: str, start: int, end: int) -> str:
    """A slice by the positions of ordinary characters. The marks stay, so that what is left keeps its spans."""
    pieces = _MARK_RUN.split(marked)
    position = 0
    for index in range(0, len(pieces), 2):
        piece = pieces[index]
        pieces[index] = piece[max(start - position, 0) : max(end - position, 0)]
        position += len(piece)
    return "".join(pieces) if any(pieces[::2]) else ""


def normalized(marked: str) -> str:
    def gap(found: re.Match[str]) -> str:
        inner = first is not None and first.start() < found.start() and found.end() < len(marked)
        return " " * inner + "".join(_MARK_RUN.findall(found[0]))

    first = _VISIBLE.search(marked)
    return _GAP.sub(gap, marked) if first else ""


def translated(marked: str, old: str, new: str) -> str:
    new = new.translate(_UNMARK)
    table: dict[int, str] = {}
    for index, character in enumerate(old):
        for form in {character, from_style(character), SOFT if character == " " else character}:
            table.setdefault(ord(form), new[index : index + 1])
    result = marked.translate(table)
    return result if ordinary(result) else ""


class Spans:
    """The spans that one run's marks stand for."""

    def __init__(self) -> None:
        self._by_mark: dict[str, Span] = {}
        self._marks: dict[object, str] = {}
        self.entered: dict[str, str] = {}  # the marks of changes of language, and their tags

    def opening(self, span: Span) -> str:
        return self._mark((span.kind, span.value, span.detail, bool(span.children)), span)

    def entering(self, tag: str) -> str:
        mark = self._mark(tag, Span("lang", ("",), tag))
        self.entered[mark] = tag
        return mark

    def _mark(self, key: object, span: Span) -> str:
        if key not in self._marks:
            mark = self._marks[key] = f"{len(self._marks):o}".translate(_TO_DIGITS) + OPEN
            self._by_mark[mark] = span
        return self._marks[key]

    def marked(self, text: Text) -> str:
        return "".join([node if isinstance(node, str) else self._marked_span(node) for node in text])

    def _marked_span(self, span: Span) -> str:
        span = with_provisional_text(span)
        return self.opening(span) + self.marked(span.children) + CLOSE

    def text(self, marked: str) -> Text:
        """Rich text whose strings still tell the style's characters from others."""
        return self._nested(SPAN_MARK.split(marked.replace(FIELD, "")), marks_only=True)

    def restored(self, decoded: Text) -> Text:
        """Decoded TeX with the fields' characters and spans back in it."""
        pieces: list[Node] = []
        for node in decoded:
            if not isinstance(node, str):
                pieces.append(self._restored_span(node))
            elif node.isascii():
                pieces.append(node)
            else:
                pieces += SPAN_MARK.split(node)
        return self._nested(pieces, marks_only=False)

    def _restored_span(self, span: Span) -> Span:
        value = span.value
        if _ANY.search(value):
            if span.kind in ("math", "raw"):  # these reach TeX as they are
                value = "".join(_safe_in_tex(value))
            value = ordinary(value)
        return Span(span.kind, self.restored(span.children), value, ordinary(span.detail))

    def _nested(self, pieces: list[str] | list[Node], marks_only: bool) -> Text:
        """Text from strings and marks, which may have lost their partners, since a style can cut anywhere."""
        nodes: list[Node] = []
        around: list[tuple[Span, list[Node]]] = []

        def close() -> list[Node]:
            span, outer = around.pop()
            if len(around) >= limits.NESTING:
                outer += nodes
            elif nodes or not span.children:
                outer.append(span.holding(concat(*nodes)))
            return outer

        for piece in pieces:
            if not isinstance(piece, str):
                nodes.append(piece)
            elif piece in self._by_mark:
                around.append((self._by_mark[piece], nodes))
                nodes = []
            elif piece in (CLOSE, LEAVE):
                nodes = close() if around else nodes
            elif piece:
                nodes.append(piece if marks_only else ordinary(piece))
        while around:
            nodes = close()
        return concat(*nodes)


def _safe_in_tex(value: str) -> Iterator[str]:
    for character in value:
        yield escape(ordinary(character)) if character in _STAND_INS else character
