"""Puts a title's further forms after it in a style's output, outside its italics and quotation marks.

Styles change a title's case and punctuation, but not its letters, so those find it whatever the engine.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, partial

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Kind, Span, Text, concat, join, plain, wrap
from mlbib_core.model.work import Work
from mlbib_core.wording.entry_kinds import principal_field
from mlbib_core.wording.forms.choice import FurtherForms
from mlbib_core.wording.forms.finder import ROMANISED

# Fields in whose text a shorter one must not be looked for, in the usual order of print.
_PRINTED = (
    "title", "booktitle", "maintitle", "journaltitle", "issuetitle", "eventtitle", "series", "publisher", "institution",
    "organization",
)  # fmt: skip
_WHOLE: frozenset[Kind] = frozenset({"math", "logo", "raw", "cite", "host"})
_FONTS: frozenset[Kind] = frozenset({"italic", "bold", "smallcaps", "underline"})
_OPENING_MARKS = '“‘„‚«»‹›”"《〈『「'
_CLOSING = lazy_pattern(r'([.,;:]?)((?:[\u00a0\u202f]?[”’“‘»«›‹"》〉』」])+)')


def with_further_forms(text: Text, work: Work, further: Sequence[FurtherForms]) -> Text:
    """The text with the further forms of each field that it shows in full."""
    places = sorted(_places(plain(text), work, further), key=lambda place: -place[1])
    for start, end, forms in places:
        text = _inserted(text, end, _spelled(forms, _title_font(text, start, end)))
    return text


@cache
def _folded(character: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", character.casefold()))).replace("ı", "i")


def _letters(string: str) -> str:
    return "".join(map(_folded, string))


def _places(printed: str, work: Work, further: Sequence[FurtherForms]) -> Iterator[tuple[int, int, FurtherForms]]:
    """Where each field starts and ends. Longer fields are found first, and equal ones in their order."""
    offsets = [offset for offset, character in enumerate(printed) for _ in _folded(character)]
    occurrences = partial(_occurrences, letters=_letters(printed), offsets=offsets, printed=printed)
    by_field = {forms.field: forms for forms in further}
    typed = {field: work.string(field) for field in _PRINTED} | {forms.field: plain(forms.first) for forms in further}
    titles = occurrences(typed["title"])
    taken: list[tuple[int, int]] = []
    for field in sorted(typed, key=lambda field: -len(_letters(typed[field]))):
        found = occurrences(typed[field])
        free = [place for place in found if not any(start < place[1] and place[0] < end for start, end in taken)]
        if field == "title" and len(free) > [*map(_letters, typed.values())].count(_letters(typed[field])):
            taken += [free.pop(0)] if _is_an_authors_name(typed[field], work) else []
        # In a note, what stands before the title may belong to another work.
        free.sort(key=lambda place: bool(titles) and place[0] < titles[0][0])
        taken += free[:1]
        if free and field in by_field:
            yield free[0][0], _past_own_marks(printed, free[0][1], typed[field]), by_field[field]


def _is_an_authors_name(title: str, work: Work) -> bool:
    """Whether the title, such as an autobiography's, is spelt by a name that stands before it."""
    people = work.names(principal_field(work)).names
    spellings = (parts for name in people for parts in (name.last, name.last + name.first, name.first + name.last))
    return _letters(title) in map(_letters, map(plain, spellings))


def _occurrences(string: str, letters: str, offsets: list[int], printed: str) -> list[tuple[int, int]]:
    """The stretches of `printed` that spell the string as whole words. `offsets` are the places of its `letters`."""
    wanted = _letters(string)
    places = []
    index = letters.find(wanted) if wanted else -1
    while index >= 0:
        start, end = offsets[index], offsets[index + len(wanted) - 1] + 1
        if not any(edge.lower() != edge.upper() for edge in (printed[start - 1 : start], printed[end : end + 1])):
            places.append((start, end))
        index = letters.find(wanted, index + 1)
    return places


def _past_own_marks(printed: str, end: int, title: str) -> int:
    """The place after the question mark, bracket or combining mark that the title ends in, and after closing quotes."""
    tail = title[max(index for index, character in enumerate(title) if _folded(character)) + 1 :]
    for character in tail.rstrip(".。"):
        end += printed[end : end + 1] == character
    closing = _CLOSING.match(printed, end)
    return closing.end() if closing and not closing[1] else end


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
    return span.kind in ("block", "ref") or bool(_letters(plain(span.children)[offset:]))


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
            tail = (node.holding(tail),) if _letters(plain(tail)) else tail
            return (*text[:index], node.holding(head)), concat(tail, text[index + 1 :])
    return text, ()


def _spelled(forms: FurtherForms, font: Kind | None) -> Text:
    """` 河流 [Rivers]`. A romanisation in the brackets is set as the style set the title."""
    inside = join("; ", (wrap(font, text) if font and kind == ROMANISED else text for kind, text in forms.bracketed))
    return concat(forms.beside and (" ", *forms.beside), inside and (" [", *inside, "]"))
