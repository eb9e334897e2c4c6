from mlbib_core import __version__

project = "mlbib"
author = copyright = "the mlbib authors"
version = release = __version__

extensions = ["myst_parser", "mlbib.sphinx"]
html_theme = "furo"
mlbib_bibfiles = ["gallery.bib"]
myst_heading_anchors = 3
exclude_patterns = ["_build"]
suppress_warnings = ["bibtex.duplicate_label"]  # each list of the gallery has its own [1]
