r"""nbst styles: XSLT 1.0 with templates by language, which write `\bibitem`s."""

from __future__ import annotations

from mlbib_core.styles.nbst.style import NbstStyle


def load_nbst(path: str) -> NbstStyle:
    return NbstStyle(path)
