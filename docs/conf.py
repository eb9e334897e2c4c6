from mlbib_core import __version__

project = "mlbib"
author = copyright = "the mlbib authors"
version = release = __version__

extensions = ["myst_parser"]
myst_heading_anchors = 3
exclude_patterns = ["_build"]
