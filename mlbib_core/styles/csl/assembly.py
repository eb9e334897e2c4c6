"""Turns tokens into rich text: punctuation where pieces meet, then quotation marks and spans."""

from __future__ import annotations

from mlbib_core.languages import Languages
from mlbib_core.readers.csl_markup import INNER
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.tokens import CLOSE, JOINED, Open, Token, Tokens
from mlbib_core.text import Kind, Node, Span, Text, concat

_PUNCTUATION = frozenset(".,;:!?")
_ENTERS_QUOTES = frozenset(".,!?")
# Pairs of marks of which only one is printed.
_KEEP_FIRST = frozenset({"..", ",,", ";;", "::", "!!", "??", ":.", ";.", "!.", "?.", ";:", "!:", "?:", "  "})
_KEEP_SECOND = frozenset({":!", ":?", ";!", ";?"})
_UNDOES: dict[Kind, tuple[Kind, ...]] = {"baseline": ("superscript", "subscript"), "no-underline": ("underline",)}


def assemble(tokens: Tokens, locale: Locale, languages: Languages) -> Text:
    return _tree(_punctuated(tokens, locale.punctuation_in_quote), locale, languages)


def _punctuated(tokens: Tokens, into_quotes: bool) -> list[Token]:
    result: list[Token] = []
    opened: list[Kind] = []
    last = ""  # the latest string, if nothing opaque came after it
    last_index = 0
    quote_end = -1  # where the innermost quotation that ended since then ends
    joined = False
    for token in tokens:
        if isinstance(token, str):
            while token and last and not joined and (token[0] in _PUNCTUATION or token[0] == " "):
                pair = last[-1] + token[0]
                moves = quote_end >= 0 and into_quotes and token[0] in _ENTERS_QUOTES
                if pair in _KEEP_FIRST and not (pair == "  " and quote_end >= 0):
                    token = token[1:]
                    if pair == "  " or token[:1] != " ":
                        break
                    continue
                if pair in _KEEP_SECOND and (moves or quote_end < 0):
                    result[last_index] = last[:-1]
                if not moves:
                    break
                result.insert(quote_end, token[0])
                last, last_index, quote_end, token = token[0], quote_end, quote_end + 1, token[1:]
            joined = False
            if token:
                last, last_index, quote_end = token, len(result), -1
                result.append(token)
        elif token is CLOSE:
            if opened.pop() == "quoted" and quote_end < 0:
                quote_end = len(result)
            result.append(token)
        elif isinstance(token, Open):
            opened.append(token.kind)
            if token.kind == "quoted":
                last = ""
            result.append(token)
        elif isinstance(token, Span):
            last = last if token.kind == "sort" else ""
            result.append(token)
        elif token is JOINED:
            joined = True
    return result


def _tree(tokens: list[Token], locale: Locale, languages: Languages) -> Text:
    nodes: list[Node] = []
    opened: list[tuple[Open, list[Node]]] = []
    for token in tokens:
        if isinstance(token, (str, Span)):
            nodes.append(token)
        elif isinstance(token, Open):
            opened.append((token, nodes))
            nodes = []
        else:
            children = concat(*nodes)
            span, nodes = opened.pop()
            if span.kind == "quoted":
                opening, closing = _marks(span, [outer for outer, _ in opened], locale, languages)
                nodes += (opening, *children, closing)
            elif span.kind == "protected" or (
                span.kind in _UNDOES and not any(outer.kind in _UNDOES[span.kind] for outer, _ in opened)
            ):
                nodes += children
            elif children:
                nodes.append(Span(span.kind, children, span.value, span.detail))
    return concat(*nodes)


def _marks(quotation: Open, around: list[Open], locale: Locale, languages: Languages) -> tuple[str, ...]:
    """The locale's marks, or in a foreign fragment those of its language."""
    quotations = [span for span in (*around, quotation) if span.kind == "quoted"]
    is_inner = (len(quotations) % 2 == 0) != (quotations[0].value == INNER and locale.quotes[0] != "‘")
    tag = next((span.value for span in reversed(around) if span.kind == "lang"), "")
    language = languages.get(tag) if tag else locale.language
    marks = locale.quotes if language.base == locale.language.base else language.quotes
    return marks[2:] if is_inner else marks[:2]
