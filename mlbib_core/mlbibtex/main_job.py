"""Finds the job that LaTeX ran, for one with no preamble of its own, as chapterbib, multibib and bibunits make."""

from __future__ import annotations

import os
import re
from pathlib import Path

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.files import read_bytes
from mlbib_core.mlbibtex.scanner import decoded

_LEVELS = 4  # of folders above a job's, in which the main one may lie


def find_main_job(job: str) -> str:
    """The nearest job whose log or `.aux` file names this one's `.aux` file; else the only job beside it."""
    own = Path(os.path.abspath(job + ".aux"))
    for folder in dict.fromkeys([*own.parents[: _LEVELS + 1], Path.cwd()]):
        name = re.escape(Path(os.path.relpath(own, folder)).as_posix())
        mention = re.compile(rf"""(?:[`'"{{(]|= ?|\./){name}""")
        for extension in (".log", ".aux"):
            others = (path for path in _newest_first(folder, extension) if path.with_suffix(".aux") != own)
            if main := next((path for path in others if mention.search(_unbroken(path))), None):
                return os.path.relpath(main.with_suffix(""))
    beside = _newest_first(own.parent, ".log")
    return os.path.relpath(beside[0].with_suffix("")) if len(beside) == 1 else ""


def _newest_first(folder: Path, extension: str) -> list[Path]:
    """The files of one kind that belong to LaTeX jobs."""
    try:
        found = [path for path in folder.glob("*" + extension) if path.with_suffix(".aux").is_file()]
        return sorted(found, key=lambda path: path.stat().st_mtime, reverse=True)
    except OSError:
        return []


def _unbroken(path: Path) -> str:
    """A file's text on one line, since TeX breaks the lines of its log anywhere."""
    try:
        return decoded(read_bytes(str(path))).replace("\n", "")
    except MlbibError:
        return ""
