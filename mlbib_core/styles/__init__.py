"""Finds a style by its name. Each kind is imported only when it is asked for."""

from __future__ import annotations

import os

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.base.files import find_file
from mlbib_core.base.options import Default, Options
from mlbib_core.base.pandoc_data import users_default_style
from mlbib_core.styles.protocol import Style

BUILTIN = (
    "plain", "unsrt", "alpha", "unsrtalpha", "abbrv",
    "babplain", "babunsrt", "babalpha", "bababbrv", "babplai3", "bababbr3", "babamspl",
    "author-year", "gb-t-7714", "gb-t-7714-2015", "gb-t-7714-2025", "gost",
)  # fmt: skip


def load_style(options: Options) -> Style:
    """The style that the options name. A bare name is a built-in style, else pybtex's, else a CSL style."""
    name = options.style
    if options.preset == "citeproc" and isinstance(name, Default) and (own := users_default_style()):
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
    if name not in BUILTIN or options.preset == "sphinxcontrib-bibtex":
        from mlbib_core.styles.pybtex import load_plugin

        if style := load_plugin(name.removeprefix("pybtex:")):
            return style
    if name in BUILTIN:
        from mlbib_core.styles.builtin import load_builtin

        return load_builtin(name)
    return _load_unprefixed(name, options)


def _load_csl(name: str, options: Options) -> Style:
    from mlbib_core.styles.csl import load_csl

    return load_csl(name, options.search_path)


def _load_unprefixed(name: str, options: Options) -> Style:
    """A CSL style by its bare name, or in a file with another extension."""
    hint = did_you_mean(name, BUILTIN)
    if name and not name.startswith("pybtex:"):
        try:
            return _load_csl(name, options)
        except MlbibError as error:
            if error.diagnostic.code != "unknown-style" or error.diagnostic.location.file:
                raise
            hint = hint or "".join(error.diagnostic.message.partition(";")[1:])
    raise MlbibError("unknown-style", f"there is no style '{name}'{hint}")
