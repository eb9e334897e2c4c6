"""Takes the place of sphinxcontrib-bibtex, which a tool or another extension may load before or after this one."""

from __future__ import annotations

from types import ModuleType

from sphinx.application import Sphinx
from sphinx.extension import Extension

from .settings import SETTINGS

_OLD = "sphinxcontrib.bibtex"
_VERSION = "2.7.0"  # whose interface this extension has, for `needs_extensions`


def take_over(app: Sphinx) -> None:
    """Undo what the old extension has registered, and mark it as loaded, so that Sphinx never sets it up."""
    if _OLD in app.extensions:
        for name in SETTINGS:
            app.config._options.pop(name, None)
        for listeners in app.events.listeners.values():
            listeners[:] = [listener for listener in listeners if not _is_old(listener.handler)]
        transforms = app.registry.post_transforms
        transforms[:] = [transform for transform in transforms if not _is_old(transform)]
    app.extensions[_OLD] = Extension(
        _OLD, ModuleType(_OLD), version=_VERSION, parallel_read_safe=True, parallel_write_safe=True
    )


def _is_old(code: object) -> bool:
    return f"{getattr(code, '__module__', '')}.".startswith(f"{_OLD}.")
