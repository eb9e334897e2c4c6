"""Multilingual bibliographies. What `__all__` names is the public interface; every submodule is private."""

from importlib import import_module
from typing import TYPE_CHECKING

from mlbib_core.base.version import VERSION as __version__

if TYPE_CHECKING:
    from mlbib_core.api.bibliographer import Bibliographer, FormattedPage, read_options
    from mlbib_core.api.calls import format_bibliography, process
    from mlbib_core.api.results import Fragment, to_html, to_tree
    from mlbib_core.api.syntax import CitationMatch
    from mlbib_core.base.diagnostics import Diagnostic, Location, MlbibError
    from mlbib_core.base.options import Options
    from mlbib_core.base.text import Text
    from mlbib_core.model.citation import Citation, CitationForm, CitationItem, RenderedCitation
    from mlbib_core.model.entry import Library
    from mlbib_core.model.reference import Bibliography, Reference
    from mlbib_core.processor.manuscript import ListRequest, Page
    from mlbib_core.processor.sources import read_library
    from mlbib_core.writers.text import to_text

__all__ = [
    "Bibliographer", "Bibliography", "Citation", "CitationForm", "CitationItem", "CitationMatch", "Diagnostic",
    "FormattedPage", "Fragment", "Library", "ListRequest", "Location", "MlbibError", "Options", "Page", "Reference",
    "RenderedCitation", "Text", "__version__", "format_bibliography", "process", "read_library", "read_options",
    "to_html", "to_text", "to_tree",
]  # fmt: skip

# Each name is imported on first use, so that a host which needs only `base` does not pay for the whole core.
_NAMES = {
    "api.bibliographer": "Bibliographer FormattedPage read_options",
    "api.calls": "format_bibliography process",
    "api.results": "Fragment to_html to_tree",
    "api.syntax": "CitationMatch",
    "base.diagnostics": "Diagnostic Location MlbibError",
    "base.options": "Options",
    "base.text": "Text",
    "model.citation": "Citation CitationForm CitationItem RenderedCitation",
    "model.entry": "Library",
    "model.reference": "Bibliography Reference",
    "processor.manuscript": "ListRequest Page",
    "processor.sources": "read_library",
    "writers.text": "to_text",
}
_MODULES = {name: module for module, names in _NAMES.items() for name in names.split()}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
