"""What LaTeX's own log says of a job: the engine, the source's name, and the packages that a class brought in."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.files import read_bytes
from mlbib_core.mlbibtex.scanner import decoded

_ENGINES = {"XeTeX": "xetex", "LuaTeX": "luatex", "LuaHBTeX": "luatex", "LuajitTeX": "luatex"}
_LINE_WIDTH = 79  # TeX breaks longer lines anywhere


class Transcript(NamedTuple):
    engine: str = ""
    source: str = ""
    packages: frozenset[str] = frozenset()
    languages: tuple[str, ...] = ()  # babel's definition files
    modified: float = 0


def read_transcript(path: str) -> Transcript:
    """What the log says; nothing if there is no such log."""
    try:
        modified = os.path.getmtime(path)
        text = decoded(read_bytes(path))
    except (OSError, MlbibError):
        return Transcript()
    if not (banner := re.match(r"This is ([\w-]+)", text)):
        return Transcript()
    first_line = re.search(rf"^\*\*(.{{{_LINE_WIDTH - 2}}}\n(?:.{{{_LINE_WIDTH}}}\n)*.*|.*)", text, re.M)
    typed = first_line[1].replace("\n", "") if first_line else ""
    named = re.search(r"\\input\s*\{?([^{}]*)", typed)
    return Transcript(
        _ENGINES.get(banner[1], "pdftex"),
        (named[1] if named else typed).strip().replace('"', ""),
        frozenset(re.findall(r"^Package: (\S+)", text, re.M)),
        tuple(re.findall(r"^Language: (\S+)", text, re.M)),
        modified,
    )
