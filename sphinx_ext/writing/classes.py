"""The LaTeX classes of a Japanese project under XeLaTeX and LuaLaTeX."""

from __future__ import annotations

from sphinx.application import Sphinx
from sphinx.config import Config


def choose_classes(app: Sphinx, config: Config) -> None:
    """Take the standard classes. Sphinx's own choice for Japanese stops any engine but pLaTeX."""
    is_default = config.latex_docclass == {"manual": "jsbook", "howto": "jreport"}
    if is_default and config.latex_engine in ("xelatex", "lualatex"):
        config.latex_docclass = {}
