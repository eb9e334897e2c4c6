"""A rendering in pieces: what each element printed, told from the style's own words and punctuation around it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mlbib_core.base.records import NamedTuple
from mlbib_core.styles.csl.elements.context import Context, Render
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.output.tokens import PIECE_END, PieceStart, Token, Tokens, characters, within


class Printed(NamedTuple):
    """An element's output, which lies between the tokens at `start` and `end`."""

    element: StyleElement
    start: int
    end: int
    text: str

    @property
    def variable(self) -> str:
        """The variable whose value it is."""
        return "" if self.element.name == "label" else self.element.get("variable")

    def term(self, context: Context) -> str:
        """The term that it is, if it is one."""
        if self.element.name != "label":
            return self.element.get("term")
        return context.cite.label if self.element.get("variable") == "locator" else self.element.get("variable")


def as_piece(element: StyleElement, render: Render) -> Render:
    """An element's function, which encloses its output and takes the locale that the context has for the element."""
    start = PieceStart(element)

    def enclosed(context: Context) -> Tokens:
        usual = context.locale
        context.locale = own = context.element_locales.get(element, usual)
        tokens = render(context)
        context.locale = usual
        if own is not usual and any(map(str.isalpha, characters(tokens))):
            tokens = within("lang", tokens, own.language.tag)
        return (start, *tokens, PIECE_END) if tokens else ()

    return enclosed


def printed_pieces(tokens: Sequence[Token]) -> Iterator[Printed]:
    start = 0
    for index, token in enumerate(tokens):
        if isinstance(token, PieceStart):
            start = index
        elif token is PIECE_END and isinstance(opening := tokens[start], PieceStart):
            yield Printed(opening.element, start, index, characters(tuple(tokens[start:index])))
