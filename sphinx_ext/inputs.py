"""A digest of all that a build's citations depend on, by which the next build knows that nothing has changed."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator
from hashlib import sha256

from sphinx.application import Sphinx

from mlbib_core.base.pandoc_data import data_folders
from mlbib_core.base.version import VERSION

from .settings import SETTINGS, stated_options


def digest(value: object) -> str:
    """A short stand-in for a value whose `repr` shows all of it."""
    return sha256(repr(value).encode("utf-8", "replace")).hexdigest()


def inputs_digest(app: Sphinx, paths: Iterable[str]) -> str:
    """A digest of the settings, of when each page was read, of the installed packages, and of these paths."""
    config = app.config
    settings = [config[name] for name in (*SETTINGS, "language", "root_doc", "suppress_warnings")]
    packages = [os.stat(path).st_mtime_ns for path in sys.path if path.endswith("-packages") and os.path.isdir(path)]
    build = (VERSION, app.builder.name, sorted(app.tags), sorted(app.env.all_docs.items()), packages)
    return digest((settings, sorted(stated_options(config)), build, [(path, _content(path)) for path in paths]))


def watched_paths(files: Iterable[str], folders: Iterable[str]) -> list[str]:
    """The files that a build has read, and the folders in which a new file could take the place of one."""
    styles = (os.path.join(folder, "csl") for folder in data_folders())
    return sorted({*map(os.path.abspath, files), *folders, *data_folders(), *styles, *_own_code()})


def _own_code() -> Iterator[str]:
    """The project's Python files, which may define styles. Installed packages count by their folder."""
    if "pybtex.plugin" in sys.modules:
        for name, module in list(sys.modules.items()):
            path = getattr(module, "__dict__", {}).get("__file__")
            if path and not name.startswith("mlbib") and not path.startswith((sys.prefix, sys.base_prefix)):
                yield path


def _content(path: str) -> object:
    try:
        if os.path.isdir(path):
            return sorted(entry.name for entry in os.scandir(path) if entry.is_file())
        with open(path, "rb") as file:
            return sha256(file.read()).digest()
    except (OSError, ValueError):
        return None
