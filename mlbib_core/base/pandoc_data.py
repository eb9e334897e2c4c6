"""Where pandoc keeps a user's own files."""

from __future__ import annotations

import os


def data_folders() -> list[str]:
    """The places of pandoc's user data directory. It uses the first that exists, or else the first."""
    if windows := os.environ.get("APPDATA"):
        return [os.path.join(windows, "pandoc")]
    shared = os.environ.get("XDG_DATA_HOME") or os.path.expanduser("~/.local/share")
    return [os.path.join(shared, "pandoc"), os.path.expanduser("~/.pandoc")]


def data_folder() -> str:
    folders = data_folders()
    return next(filter(os.path.isdir, folders), folders[0])


def users_default_style(folder: str = "") -> str:
    """The path of the user's `default.csl`, which replaces pandoc's own; empty if there is none."""
    path = os.path.join(folder or data_folder(), "default.csl")
    return path if os.path.isfile(path) else ""
