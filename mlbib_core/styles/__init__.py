"""Finds a style by its name. Each kind is imported only when it is asked for."""

from __future__ import annotations

import os

from mlbib_core.base.diagnostics import MlbibError, nearest
from mlbib_core.base.files import find_file
from mlbib_core.base.options import Default, Options
from mlbib_core.base.pandoc_data import users_default_style
from mlbib_core.styles.builtin import BUILTIN, load_builtin
from mlbib_core.styles.protocol import Style

__all__ = ["BUILTIN", "load_style"]


def load_style(options: Options) -> Style:
    """The style that the options name. A bare name is a built-in style, else pybtex's, else a CSL style."""
    name = options.style
    if options.compatibility.takes_pandocs_style and isinstance(name, Default) and (own := users_default_style()):
        name = "csl:" + own
    extension = os.path.splitext(name)[1].lower()
    if name.startswith("csl:") or extension == ".csl":
        return _load_csl(name.removeprefix("csl:"), options)
    if extension == ".nbst":
        from mlbib_core.styles.nbst import load_nbst

        return load_nbst(find_file(name, options.search_path, "style"))
    if extension == ".bst":
        from mlbib_core.styles.bst.style import load_bst

        return load_bst(name, options.search_path)
    if name not in BUILTIN or options.compatibility.prefers_pybtex_styles:
        from mlbib_core.styles.pybtex import load_plugin

        if style := load_plugin(name.removeprefix("pybtex:")):
            return style
    if name in BUILTIN:
        return load_builtin(name)
    return _load_unprefixed(name, options)


def _load_csl(name: str, options: Options) -> Style:
    from mlbib_core.styles.csl import load_csl

    return load_csl(name, options.search_path)


def _load_unprefixed(name: str, options: Options) -> Style:
    """A CSL style by its bare name, or in a file with another extension."""
    from mlbib_core.styles.csl.loading.finding import advice_on_collection

    suggestion, advice = nearest(name, BUILTIN), ""
    if name and not name.startswith("pybtex:"):
        try:
            return _load_csl(name, options)
        except MlbibError as error:
            if error.diagnostic.code != "unknown-style" or error.diagnostic.location.file:
                raise
            suggestion, advice = suggestion or error.diagnostic.suggestion, advice_on_collection()
    raise MlbibError("unknown-style", f"there is no style '{name}'{advice}", suggestion=suggestion)
