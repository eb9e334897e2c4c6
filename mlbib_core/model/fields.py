"""What the names of fields say about their values."""

from __future__ import annotations

import re

NAME_FIELDS = frozenset({
    "afterword", "annotator", "author", "bookauthor", "commentator", "editor", "editora", "editorb", "editorc",
    "foreword", "holder", "introduction", "namea", "nameb", "namec", "shortauthor", "shorteditor", "sortname",
    "translator",
})  # fmt: skip
VERBATIM_FIELDS = frozenset({"doi", "eprint", "file", "pdf", "url", "verba", "verbb", "verbc"})
LANGUAGE_FIELDS = ("langid", "hyphenation", "language")
KEY_FIELDS = frozenset({"crossref", "entryset", "ids", "related", "translates", "xdata", "xref"})

_HOUSEKEEPING = re.compile(
    r"abstract|annot.*|comments?|remark|review|keywords?|acknowledge?ments?|bib.*|bdsk.*|date-.*|timestamp|owner"
    r"|groups|options|execute|mendeley.*|copyright|rights|(?:local|ads|pdf)-?url|.+file|subject|tableofcontents"
)


def is_housekeeping(field: str) -> bool:
    """Whether a field holds notes to oneself or a program's records, which no built-in style prints."""
    return _HOUSEKEEPING.fullmatch(field) is not None
