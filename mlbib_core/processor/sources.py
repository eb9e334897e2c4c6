"""Makes a library from files, and from the entries that a document holds itself."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mlbib_core import formats
from mlbib_core.model.entry import Library


def read_library(
    paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    *,
    encoding: str = "",
    search_path: Sequence[str] = (),
    items: Sequence[Mapping[str, Any]] = (),
) -> Library:
    """Read one source or several. `items` are CSL data, which outrank the sources' entries, as under citeproc."""
    paths = [paths] if isinstance(paths, (str, os.PathLike)) else paths
    library = formats.read_library(paths, encoding=encoding, search_path=search_path)
    if items:
        from mlbib_core.formats.csl.reader import add_items

        add_items(list(items), "references", own := Library())
        library.put_first(own)
    return library
