"""Multilingual bibliographies. What `__all__` names is the public interface; every submodule is private."""

from mlbib_core.api import format_bibliography, process
from mlbib_core.base.diagnostics import Diagnostic, MlbibError
from mlbib_core.base.options import Options
from mlbib_core.base.version import VERSION as __version__
from mlbib_core.formats import read_library
from mlbib_core.model.citation import Citation, CitationItem
from mlbib_core.writers.html import to_html
from mlbib_core.writers.text import to_text

__all__ = [
    "Citation",
    "CitationItem",
    "Diagnostic",
    "MlbibError",
    "Options",
    "__version__",
    "format_bibliography",
    "process",
    "read_library",
    "to_html",
    "to_text",
]
