"""A list of references for a document that mlbib's preamble lines have prepared."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.base.text import Text, plain
from mlbib_core.latex.speller import LatexSpeller

_WIDEST_LABEL = 12  # characters; a longer label pushes its own first line aside


def reference_list(rows: Sequence[tuple[Text, str]], speller: LatexSpeller) -> str:
    """An `mlbiblist` environment of labels and the TeX beside them. Its margin suits the widest label."""
    widest = max((label for label, _ in rows), key=lambda label: len(plain(label)))
    margin = speller.label(widest) if len(plain(widest)) <= _WIDEST_LABEL else "n" * _WIDEST_LABEL
    items = "".join(f"\\item[{{{speller.label(label)}}}]{body}\n\n" for label, body in rows)
    return f"\\begin{{mlbiblist}}{{{margin}}}\n{items}\\end{{mlbiblist}}"
