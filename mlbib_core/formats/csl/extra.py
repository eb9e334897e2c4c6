"""Reads the variables that Zotero's users and plugins keep in its field Extra, which CSL calls `note`."""

from __future__ import annotations

import json
import re
from typing import Any

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Text, map_strings
from mlbib_core.formats.csl.variables import VARIABLES, holds_names

JURIS_M = "mlzsync1"  # the variable for Juris-M's data: a table, or the text that could not be read as one

_SPELLINGS = {name.lower().replace("_", "-"): name for name in (*VARIABLES, "type", "CSTR")}
_LINE = lazy_pattern(r"\{:([\w-]{1,60}):([^{}]*)\}|^([\w -]{1,60}):[ \t](.*)\n?", re.MULTILINE)
_JURIS_M_START = lazy_pattern(r"mlzsync1:\d{0,9}")
# CSL-M's styles read `original-container-title` and the like; the plugin Cite Non-English writes the others.
_OTHER_VARIABLE = lazy_pattern(r"(?:original|cne)-[a-z0-9-]+")
_ANY_VARIABLE = lazy_pattern("[a-z_-]+|[A-Z]+")  # what citeproc-js takes for one


def standard_name(name: str) -> str:
    """CSL's own spelling of a variable such as `Original Date` or `doi`; nothing for an unknown one."""
    return _SPELLINGS.get(name.lower().replace("_", "-").replace(" ", "-"), "")


def split_note(note: str | Text) -> tuple[str | Text, dict[str, Any]]:
    """The note without its `name: value` lines, and the variables that they give."""
    found: dict[str, Any] = {}

    def take(line: re.Match[str]) -> str:
        typed, value = line[1] or line[3], (line[2] or line[4] or "").strip()
        name = standard_name(typed) or (typed.lower() if _OTHER_VARIABLE.fullmatch(typed.lower()) else "")
        if name in ("", "note"):
            if not name and _ANY_VARIABLE.fullmatch(typed):  # a style may read it, but it may be a remark too
                found.setdefault(typed, value)
            return line[0]
        if holds_names(name):
            found.setdefault(name, []).append(value)
        else:
            found.setdefault(name, value)
        return ""

    def rest(string: str) -> str:
        return _LINE.sub(take, _without_juris_m(string, found))

    return (rest(note).strip() if isinstance(note, str) else map_strings(note, rest)), found


def _without_juris_m(note: str, found: dict[str, Any]) -> str:
    if not (start := _JURIS_M_START.search(note)):
        return note
    try:
        found[JURIS_M], end = json.JSONDecoder(strict=False).raw_decode(note, start.end())
    except (ValueError, RecursionError):
        found[JURIS_M] = note[start.end() :].partition("\n")[0] or "?"
        end = start.end() + len(found[JURIS_M])
    return note[: start.start()] + note[end:].removeprefix("\n")
