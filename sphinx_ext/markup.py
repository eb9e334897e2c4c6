"""The one node of the extension's own. It enters a page only as that is written."""

from docutils import nodes


class Markup(nodes.inline):
    """What docutils has no node for. `html.py` and `latex.py` say which attributes each reads."""
