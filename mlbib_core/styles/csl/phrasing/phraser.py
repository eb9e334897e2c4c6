"""Renders a layout in a locale whose phrases or labels need mending."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.styles.csl.elements.context import Context, Render
from mlbib_core.styles.csl.output.tokens import BREAK, PIECE_END, PieceStart, Token, Tokens, characters
from mlbib_core.styles.csl.phrasing.labels import place_labels
from mlbib_core.styles.csl.phrasing.phrases import PhraseLanguages


class Phraser:
    """Serves one locale. `labels` are the phrases that its language words in an order of its own."""

    def __init__(self, languages: PhraseLanguages | None, labels: frozenset[str], is_native: bool) -> None:
        self._languages = languages
        self._labels = labels
        self._is_native = is_native

    def render(self, renders: Sequence[Render], context: Context) -> list[Tokens]:
        """The output of each function that has any. They must have been compiled to print in pieces."""
        before = dict(vars(context))
        tokens = _rendered(renders, context)
        if self._languages and (locales := self._languages.mend(tokens, context)):
            vars(context).clear()
            vars(context).update(before, element_locales=locales)
            mended = _rendered(renders, context)
            self._languages.mend(mended, context)
            tokens = mended if characters(tuple(mended)) != characters(tuple(tokens)) else tokens
        if self._labels:
            place_labels(tokens, context, self._labels, self._is_native)
        outputs: list[list[Token]] = [[]]
        for token in tokens:
            if token is BREAK:
                outputs.append([])
            elif token and token is not PIECE_END and not isinstance(token, PieceStart):
                outputs[-1].append(token)
        return [tuple(output) for output in outputs if output]


def _rendered(renders: Sequence[Render], context: Context) -> list[Token]:
    return [token for render in renders for token in (*render(context), BREAK)]
