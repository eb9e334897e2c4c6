"""Build with `sphinx-build -D language=fr demo/site OUT`; `en` and `de` work too."""

project = "mlbib"
author = copyright = "the mlbib authors"
extensions = ["mlbib.sphinx", "myst_parser"]

mlbib_bibfiles = ["../library.bib"]
mlbib_style = "plain"

locale_dirs = ["locales"]
gettext_compact = "site"
latex_engine = "xelatex"
html_theme_options = {"nosidebar": True}
