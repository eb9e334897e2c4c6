"""The engine's output before it is assembled: rich text laid flat, so that neighbours can see each other."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import TypeAlias

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Kind, Span, Text, plain
from mlbib_core.styles.csl.loading.source import StyleElement


class SpanStart(NamedTuple):
    """The start of a span, which the matching `CLOSE` ends."""

    kind: Kind
    value: str = ""
    detail: str = ""


class PieceStart:
    """The start of what one element of the style printed, which `PIECE_END` ends. Only phrasing looks at them."""

    def __init__(self, element: StyleElement) -> None:
        self.element = element


class Marker(Enum):
    CLOSE = auto()
    TERM = auto()  # the next string is a term, which takes a capital at the start of a note
    KIND = auto()  # the next string is mlbib's word for a kind of work, which takes a capital after a full stop
    APART = auto()  # a new clause, which takes a comma if the style has set nothing before it
    PIECE_END = auto()
    JOINED = auto()  # the next string continues a value, so its punctuation stays as it was typed
    BREAK = auto()  # in a sort key: what comes before is compared first
    SOFT_QUOTE_END = auto()  # during assembly, the `CLOSE` of a quotation that lets punctuation in …
    HARD_QUOTE_END = auto()  # … and of one that does not


CLOSE, TERM, KIND, APART, PIECE_END, JOINED, BREAK, SOFT_QUOTE_END, HARD_QUOTE_END = Marker

TITLE_START = SpanStart("protected", detail="marks")  # of a title that may take its language's title marks
BODY_START = SpanStart("protected", detail="body")  # of an organisation, which takes a family name's capitals
NOCASE_START = SpanStart("protected", detail="nocase")  # of a span that pandoc leaves in its output

# A `Span` among the tokens is a whole that nothing looks into, such as a formula.
Token: TypeAlias = str | SpanStart | Span | Marker | PieceStart
Tokens: TypeAlias = tuple[Token, ...]

_OPAQUE: frozenset[Kind] = frozenset({"math", "logo", "raw", "cite", "host", "sort"})
_APOSTROPHE = lazy_pattern(r"(?<=[^\W\d_])'")


def flatten(text: Text) -> Tokens:
    if not text or (len(text) == 1 and type(text[0]) is str):
        return text if text and text[0] else ()
    tokens: list[Token] = []
    _flatten_into(tokens, text)
    if JOINED in tokens:
        tokens.remove(JOINED)
    return tuple(tokens)


def _flatten_into(tokens: list[Token], text: Text) -> None:
    for node in text:
        if isinstance(node, str):
            tokens += (JOINED, node) if node else ()
        elif node.kind in _OPAQUE:
            tokens.append(node)
        elif node.children:
            tokens.append(SpanStart(node.kind, node.value, node.detail))
            _flatten_into(tokens, node.children)
            tokens.append(CLOSE)


def literal(text: str) -> Tokens:
    """A string of a style or a locale."""
    if "'" in text:
        text = _APOSTROPHE.sub("’", text)
    return (text,) if text else ()


def within(kind: Kind, tokens: Tokens, value: str = "") -> Tokens:
    return (SpanStart(kind, value), *tokens, CLOSE) if tokens else ()


def with_mark(field: str, tokens: Tokens, part: str = "") -> Tokens:
    return (SpanStart("field", field, part), *tokens, CLOSE) if tokens else ()


def marked_like(value: Tokens, tokens: Tokens) -> Tokens:
    """Tokens that were made from the characters of a value, with the value's mark if it has one."""
    return (mark, *tokens, CLOSE) if tokens and (mark := mark_of(value)) else tokens


def mark_of(tokens: Tokens) -> SpanStart | None:
    """The first mark among the tokens."""
    return next((token for token in tokens if type(token) is SpanStart and token.kind == "field"), None)


def joined(delimiter: Tokens, pieces: Iterable[Tokens]) -> Tokens:
    """The pieces that are not empty, with the delimiter between them."""
    tokens: list[Token] = []
    for piece in pieces:
        if piece:
            tokens += delimiter + piece if tokens else piece
    return tuple(tokens)


def characters(tokens: Tokens) -> str:
    text = ""
    for token in tokens:
        if type(token) is str:
            text += token
        elif type(token) is Span:
            text += plain((token,))
    return text


def with_strings(tokens: Tokens, change: Callable[[str], str]) -> Tokens:
    """The tokens with each string changed; nothing, if no text is left."""
    changed = [change(token) if isinstance(token, str) else token for token in tokens]
    has_text = any(token and isinstance(token, (str, Span)) for token in changed)
    return tuple(filter(None, changed)) if has_text else ()


def stripped(tokens: Tokens) -> Tokens:
    """The tokens without the white space at both ends."""
    if not tokens:
        return tokens
    first, last = tokens[0], tokens[-1]
    if type(first) is str and type(last) is str and first == first.strip() != "" and last == last.strip() != "":
        return tokens
    result = list(tokens)
    for indexes, strip in ((range(len(result)), str.lstrip), (reversed(range(len(result))), str.rstrip)):
        for index in indexes:
            if isinstance(token := result[index], str):
                result[index] = token = strip(token)
            if token and isinstance(token, (str, Span)):
                break
    return tuple(filter(None, result))


def needs_no_space(character: str) -> bool:
    """Whether it is a space itself, or of Chinese or Japanese, which set none."""
    return character.isspace() or is_wide(character)


def is_wide(character: str) -> bool:
    """Whether it is of Chinese or Japanese."""
    return "\u3000" <= character <= "\u9fff" or "\uff00" <= character <= "\uffef"
