"""`mlbib bundle`: a Markdown document as the LaTeX files that a journal or arXiv takes.

The command runs pandoc with the filter. The variable `FOLDER_VARIABLE` tells the filter so, and names a folder in which
it leaves a `Handover`.
"""

import os

FOLDER_VARIABLE = "MLBIB_BUNDLE"
HANDOVER = "handover.json"


def is_done() -> bool:
    """Whether the filter has run for this bundle already, as it has if the author's own options name it."""
    return FOLDER_VARIABLE in os.environ and os.path.exists(os.path.join(os.environ[FOLDER_VARIABLE], HANDOVER))
