"""What LaTeX's own log says of a job: the engine, the source's name, and the packages that a class brought in."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.files import read_bytes
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.mlbibtex.scanner import decoded

_ENGINES = {"XeTeX": "xetex", "LuaTeX": "luatex", "LuaHBTeX": "luatex", "LuajitTeX": "luatex"}
_DEFINED = lazy_pattern(r"defining Unicode char U\+((?:10|[0-9A-F])?[0-9A-F]{4})\b")
_ENCODING_TABLE = lazy_pattern(
    r"UTF-8 mapping file for font encoding.*\n(?:.*\n){1,6}?(?: +(?:re)?defining Unicode.*\n)+"
)
_LINE_WIDTH = 79  # TeX breaks longer lines anywhere


class Transcript(NamedTuple):
    engine: str = ""
    source: str = ""
    packages: frozenset[str] = frozenset()
    languages: tuple[str, ...] = ()  # babel's definition files
    modified: float = 0
    font_encodings: tuple[str, ...] = ()  # beyond those that LaTeX itself declares
    characters: frozenset[str] = frozenset()  # those defined apart from the font encodings
    is_japanese: bool = False  # the engine is pTeX or upTeX, which print Japanese by themselves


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
        tuple(dict.fromkeys(re.findall(r"^Now handling font encoding (\w+)", text, re.M))),
        frozenset(chr(int(code, 16)) for code in _DEFINED.findall(_ENCODING_TABLE.sub("", text))),
        banner[1].endswith("pTeX"),
    )
