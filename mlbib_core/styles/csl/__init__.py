"""An engine for CSL 1.0.2, which chooses the locale entry by entry."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mlbib_core.styles.protocol import Style


def load_csl(name: str, search_path: Sequence[str]) -> Style:
    """The style of a `.csl` file, or of a bare name such as `apa`."""
    # Readers and writers of CSL data import this package too, and need none of the engine.
    from mlbib_core.styles.csl.loading.finding import read_style
    from mlbib_core.styles.csl.style import CslStyle

    return CslStyle(read_style(name, search_path))
