"""Multilingual bibliographies. What `__all__` names is the public interface; every submodule is private."""

from importlib import import_module
from typing import TYPE_CHECKING

from mlbib_core.base.version import VERSION as __version__

if TYPE_CHECKING:
    from mlbib_core.api import format_bibliography, process
    from mlbib_core.base.diagnostics import Diagnostic, MlbibError
    from mlbib_core.base.options import Options
    from mlbib_core.formats import read_library
    from mlbib_core.model.citation import Citation, CitationItem
    from mlbib_core.writers.html import to_html
    from mlbib_core.writers.text import to_text

__all__ = [
    "Citation", "CitationItem", "Diagnostic", "MlbibError", "Options", "__version__", "format_bibliography", "process",
    "read_library", "to_html", "to_text",
]  # fmt: skip

# Each name is imported on first use, so that a host which needs only `base` does not pay for the whole core.
_MODULES = {
    "format_bibliography": "api",
    "process": "api",
    "Diagnostic": "base.diagnostics",
    "MlbibError": "base.diagnostics",
    "Options": "base.options",
    "read_library": "formats",
    "Citation": "model.citation",
    "CitationItem": "model.citation",
    "to_html": "writers.html",
    "to_text": "writers.text",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
