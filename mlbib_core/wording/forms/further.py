"""Puts a field's further forms after the piece that is marked as that field, outside its italics and quotations."""

from __future__ import annotations

import re
from collections.abc import Sequence

from mlbib_core.base.marks import Extent, extents, marked
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Kind, Span, Text, concat, join, plain, wrap
from mlbib_core.wording.forms.choice import FurtherForms
from mlbib_core.wording.forms.finder import ORIGINAL, ROMANISED

_WHOLE: frozenset[Kind] = frozenset({"math", "logo", "raw", "cite", "host"})
_FONTS: frozenset[Kind] = frozenset({"italic", "bold", "smallcaps", "underline"})
_OPENING_MARKS = '“‘„‚«»‹›”"《〈『「'
_PERIOD_IN_QUOTES = lazy_pattern(r"[.,][”’]+\Z")
_CLOSING = lazy_pattern(r'([.,;:]?)((?:[\u00a0\u202f]?[”’“‘»«›‹"》〉』」])+)')


def with_further_forms(text: Text, further: Sequence[FurtherForms], work: str = "") -> Text:
    """The text with the further forms of each field that it shows. In a citation, `work` is the key of their work."""
    printed, marks = plain(text), list(extents(text, work))
    places = [(place, forms) for forms in further if (place := _place(forms, marks, printed))]
    for (start, end), forms in sorted(places, key=lambda each: -each[0][1]):
        text = _inserted(text, end, _spelled(forms, _title_font(text, start, end)))
    return text


def _place(forms: FurtherForms, marks: Sequence[Extent], printed: str) -> tuple[int, int] | None:
    """Where a field first prints, up to the end of its subtitle and closing quotes, but without a period."""
    own = [mark for mark in marks if mark.field in (forms.field, forms.subtitle)]
    first = next((mark for mark in own if mark.field == forms.field), None)
    if first is None:
        return None
    start, end = first[:2]
    for mark in own:
        if mark.start >= end and not _has_letters(printed[end : mark.start]):
            end = mark.end
    if inside_quotes := _PERIOD_IN_QUOTES.search(printed, start, end):
        return start, inside_quotes.start()
    end = start + len(printed[start:end].rstrip(".。,;: "))
    closing = _CLOSING.match(printed, end)
    return start, closing.end() if closing and not closing[1] else end


def _has_letters(string: str) -> bool:
    return any(map(str.isalnum, string))


def _title_font(text: Text, start: int, end: int) -> Kind | None:
    """Whether the style set the title at this place in italics or in quotation marks."""
    for node in text:
        length = len(plain((node,)))
        if isinstance(node, Span) and start >= 0 and end <= length:
            if node.kind in ("italic", "quoted"):
                return node.kind
            if font := _title_font(node.children, start, end):
                return font
        start, end = start - length, end - length
    before = plain(text)[: start + len(plain(text))]
    return "quoted" if before.rstrip("\u00a0\u202f([¿¡").endswith(tuple(_OPENING_MARKS)) else None


def _inserted(text: Text, offset: int, further: Text) -> Text:
    length = 0
    for index, node in enumerate(text):
        start, length = length, length + len(plain((node,)))
        if length < offset:
            continue
        if isinstance(node, Span) and _goes_on(node, offset - start):
            inner = node.holding(_inserted(node.children, offset - start, further))
            return (*text[:index], inner, *text[index + 1 :])
        break
    before, after = _split(text, offset)
    if closing := _CLOSING.match(plain(after)):  # American styles put the comma inside the quotes
        before, after = concat(before, closing[2]), concat(closing[1], _split(after, closing.end())[1])
    # The style left out its period after the title's own question mark.
    lacks_stop = re.search(r"[?!？！]\W{0,3}\Z", plain(before)) and re.match(r"\s+[^\s(\[]|\Z", plain(after))
    return concat(before, further, "." if lacks_stop else "", after)


def _goes_on(span: Span, offset: int) -> bool:
    """Whether a span holds more than the title that ends at `offset`, and cannot be broken there as a font can."""
    if span.kind in _FONTS | _WHOLE:
        return False
    return span.kind in ("block", "ref", "work") or _has_letters(plain(span.children)[offset:])


def _split(text: Text, offset: int) -> tuple[Text, Text]:
    """The text before and after a place. Punctuation leaves the spans that end there."""
    for index, node in enumerate(text):
        if offset > (length := len(plain((node,)))):
            offset -= length
        elif isinstance(node, str):
            return concat(text[:index], node[:offset]), concat(node[offset:], text[index + 1 :])
        elif node.kind in _WHOLE:
            return text[: index + 1], text[index + 1 :]
        else:
            head, tail = _split(node.children, offset)
            tail = (node.holding(tail),) if _has_letters(plain(tail)) else tail
            return (*text[:index], node.holding(head)), concat(tail, text[index + 1 :])
    return text, ()


def _spelled(forms: FurtherForms, font: Kind | None) -> Text:
    """` 河流 [Rivers]`. A romanisation in the brackets is set as the style set the title."""
    bracketed = ((kind, marked(forms.field, text, kind)) for kind, text in forms.bracketed)
    inside = join("; ", (wrap(font, text) if font and kind == ROMANISED else text for kind, text in bracketed))
    return concat(forms.beside and (" ", *marked(forms.field, forms.beside, ORIGINAL)), inside and (" [", *inside, "]"))
