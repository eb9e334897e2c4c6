"""Styles that know only plain BibTeX: `.bst` files and pybtex's plugins. pybtex is imported only to run one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mlbib_core.styles.protocol import Style

if TYPE_CHECKING:
    from mlbib_core.styles.bst.style import BstStyle


def load_bst(name: str, search_path: Sequence[str]) -> BstStyle:
    from mlbib_core.styles.bst.program import find_bst
    from mlbib_core.styles.bst.style import BstStyle

    return BstStyle(find_bst(name, search_path))


def load_plugin(name: str) -> Style | None:
    """The formatting style that is installed or registered with pybtex under this name, if there is one."""
    from pybtex.plugin import PluginNotFound, find_plugin

    try:
        plugin = find_plugin("pybtex.style.formatting", name) if name[:1] not in ("", ".") else None
    except PluginNotFound:
        return None

    from mlbib_core.styles.pybtex.plugin import PluginStyle

    return PluginStyle(name, plugin) if plugin else None
