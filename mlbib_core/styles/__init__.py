"""Finds a style by its name. Each kind is imported only when it is asked for."""

from __future__ import annotations

import os

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.base.files import find_file
from mlbib_core.base.options import Options
from mlbib_core.styles.protocol import Style

BUILTIN = (
    "plain", "unsrt", "alpha", "unsrtalpha", "abbrv",
    "babplain", "babunsrt", "babalpha", "bababbrv", "babplai3", "bababbr3", "babamspl",
    "author-year", "gb-t-7714", "gost",
)  # fmt: skip


def load_style(options: Options) -> Style:
    name = options.style
    extension = os.path.splitext(name)[1].lower()
    if name in BUILTIN:
        from mlbib_core.styles.builtin import load_builtin

        return load_builtin(name)
    if name.startswith("csl:") or extension == ".csl":
        from mlbib_core.styles.csl import load_csl

        return load_csl(name.removeprefix("csl:"), options.search_path)
    if extension == ".nbst":
        from mlbib_core.styles.nbst import load_nbst

        return load_nbst(find_file(name, options.search_path, "style"))

    if extension == ".bst":
        from mlbib_core.styles.bst.style import load_bst

        return load_bst(name, options.search_path)

    from mlbib_core.styles.pybtex import load_plugin

    if style := load_plugin(name.removeprefix("pybtex:")):
        return style
    raise MlbibError("unknown-style", f"there is no style '{name}'{did_you_mean(name, BUILTIN)}")
