"""Groups the cites of one citation and collapses them: `Doe 2000a, b, 2001` and `1–3`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from mlbib_core.base.marks import LABEL, YEAR_LETTER
from mlbib_core.base.records import NamedTuple
from mlbib_core.styles.csl.elements.context import Cite, Context
from mlbib_core.styles.csl.elements.decoration import Attributes
from mlbib_core.styles.csl.output.tokens import SpanStart, Tokens, characters, literal

_DASH: Tokens = ("–",)
_LABEL = SpanStart("field", LABEL)
_LETTER = SpanStart("field", YEAR_LETTER)


class RenderedCite(NamedTuple):
    """A rendered cite, without its affixes. One whose key is unknown has no context."""

    cite: Cite
    context: Context | None
    tokens: Tokens
    delimiter: Tokens = ()  # before it

    @property
    def is_bare(self) -> bool:
        source = self.cite.source
        return self.context is not None and not (source.locator or source.prefix or source.suffix)


class Collapser:
    """Applies `collapse` and the options for groups. `without_author` renders a cite again without its names."""

    def __init__(
        self,
        options: Attributes,
        delimiter: Tokens,
        in_text: bool,
        without_author: Callable[[RenderedCite], RenderedCite],
    ) -> None:
        def stated(name: str, default: Tokens) -> Tokens:
            return literal(options[name]) if name in options else default

        self._collapse = options.get("collapse", "")
        self._groups = self._collapse.startswith("year") or "cite-group-delimiter" in options
        self._without_author = without_author
        self._delimiter = delimiter
        self._in_group = stated("cite-group-delimiter", (", ",) if in_text else delimiter)
        self._between_suffixes = stated("year-suffix-delimiter", stated("cite-group-delimiter", delimiter))
        self._after_collapse = stated("after-collapse-delimiter", delimiter)

    def arrange(self, pieces: Sequence[RenderedCite], *, may_move: bool) -> list[RenderedCite]:
        """The pieces that are printed, each with the delimiter before it."""
        pieces = [piece._replace(delimiter=self._delimiter) for piece in pieces]
        if self._collapse == "citation-number":
            return list(self._ranges(pieces, lambda context: context.state.number, self._after_collapse))
        if not self._groups:
            return pieces
        result: list[RenderedCite] = []
        delimiter = self._delimiter
        for group in _by_author(pieces, may_move):
            result += (group[0]._replace(delimiter=delimiter), *self._collapsed(group)[1:])
            delimiter = self._after_collapse if len(group) > 1 or self._collapse == "year" else self._delimiter
        return result

    def _collapsed(self, group: list[RenderedCite]) -> list[RenderedCite]:
        if not self._collapse or len(group) == 1:
            return [piece._replace(delimiter=self._in_group) for piece in group]
        years = [self._without_author(piece) for piece in group]
        result = [group[0]]
        has_locator = self._collapse == "year" and any(piece.cite.source.locator for piece in group)
        for before, piece in pairwise(years):
            if self._collapse != "year" and piece.context and _share_year(before, piece):
                result.append(piece._replace(tokens=piece.context.year_suffix, delimiter=self._between_suffixes))
            elif piece.tokens or not piece.is_bare:
                has_tail = has_locator or before.cite.source.locator
                result.append(piece._replace(delimiter=self._after_collapse if has_tail else self._in_group))
        if self._collapse != "year-suffix-ranged":
            return result
        return list(self._ranges(result, lambda context: context.state.year_suffix, None))

    def _ranges(
        self, pieces: list[RenderedCite], rank: Callable[[Context], int], after: Tokens | None
    ) -> Iterator[RenderedCite]:
        """Of three or more pieces whose ranks follow each other, only the ends."""
        runs: list[list[RenderedCite]] = []
        for piece in pieces:
            if runs and _continues(runs[-1][-1], piece, rank, self._collapse):
                runs[-1].append(piece)
            else:
                runs.append([piece])
        follows_range = False
        for run in runs:
            yield run[0]._replace(delimiter=after) if follows_range and after is not None else run[0]
            follows_range = len(run) > 2
            yield from [run[-1]._replace(delimiter=_DASH)] if follows_range else run[1:]


def _continues(before: RenderedCite, piece: RenderedCite, rank: Callable[[Context], int], collapse: str) -> bool:
    if not (before.context and piece.context) or rank(piece.context) != rank(before.context) + 1:
        return False
    if collapse != "citation-number":
        return piece.tokens == piece.context.year_suffix
    first, second = before.cite.source, piece.cite.source
    are_numbers = _LABEL in before.tokens and _LABEL in piece.tokens
    return are_numbers and not (first.locator or first.suffix or second.locator or second.prefix)


def _share_year(first: RenderedCite, second: RenderedCite) -> bool:
    """Whether two cites without their names differ only in their year-suffixes."""
    if not (first.context and second.context and second.is_bare) or first.cite.source.locator:
        return False
    if not (first.context.year_suffix and second.context.year_suffix):
        return False
    return _without_letter(first.tokens) == _without_letter(second.tokens)


def _without_letter(tokens: Tokens) -> str:
    return characters(tuple(token for before, token in pairwise(("", *tokens)) if before != _LETTER))


def _by_author(pieces: Sequence[RenderedCite], may_move: bool) -> list[list[RenderedCite]]:
    """The cites in groups of the same names. One with a prefix starts afresh, and one with a suffix stands alone."""
    groups: list[list[RenderedCite]] = []
    reachable: dict[str | None, list[RenderedCite]] = {}
    for piece in pieces:
        author = characters(piece.context.author) if piece.context else None
        source = piece.cite.source
        if source.prefix or source.suffix or author is None or (author not in reachable and not may_move):
            reachable.clear()
        if author not in reachable:
            reachable[author] = []
            groups.append(reachable[author])
        reachable[author].append(piece)
        if source.suffix:
            reachable.clear()
    return groups
