"""The characters of 8-bit font encodings, from the tables that the TeX installation has for them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.tex.kpathsea import find_tex_files

# In these, ASCII letters print as others or not at all.
WITHOUT_LATIN = frozenset({"LGR", "X2", "OT2", "OT6", "LAE", "LFE", "LHE", "T3", "TS1", "TS3", "PD1", "PU", "U"})
LANGUAGE_ENCODINGS = {"vi": "T5"}  # the Latin ones to which babel's definition files switch

_MATHEMATICAL = ("OML", "OMS", "OMX")
_DECLARATION = lazy_pattern(r"^\\DeclareUnicodeCharacter\{([0-9A-F]{4})\}\s*\{(.*)\}[^}]*?(?:%.*)?$", re.M)


class EncodingTables:
    """The tables of some encodings. They are read when a character is first looked up."""

    def __init__(self, encodings: Iterable[str] = ()) -> None:
        self._encodings = [name for name in dict.fromkeys(encodings) if name not in _MATHEMATICAL]

    def command(self, character: str, encoding: str) -> str | None:
        """What prints the character in an encoding, if that has it."""
        return self._tables.get(encoding, {}).get(character)

    @cached_property
    def _tables(self) -> dict[str, dict[str, str]]:
        files = {encoding: f"{encoding.lower()}enc.dfu" for encoding in self._encodings}
        paths = (find_tex_files(files.values()) if files else None) or {}
        return {encoding: _read(paths[name]) for encoding, name in files.items() if name in paths}


def _read(path: str) -> dict[str, str]:
    try:
        text = Path(path).read_text("utf-8", "replace")
    except OSError:
        return {}
    return {
        chr(int(code, 16)): "{" + re.sub(r"\\@tabacckludge ?", r"\\a", command) + "}"
        for code, command in _DECLARATION.findall(text)
    }
