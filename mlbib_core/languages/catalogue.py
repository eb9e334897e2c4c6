"""The list of babel's languages, and the other shipped files."""

from __future__ import annotations

import os
from functools import cache

from mlbib_core.base.records import NamedTuple

_FOLDER = os.path.dirname(__file__)
_DATA = os.path.join(_FOLDER, "data")
ROOT = "root"  # the file of defaults that hold no word of any language


class LanguageListing(NamedTuple):
    """What is known of a language before its file is read."""

    tag: str
    script: str = ""
    codes: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    polyglossia: str = ""  # with its options in square brackets
    context: str = ""
    english_name: str = ""
    own_name: str = ""


@cache
def listings() -> dict[str, LanguageListing]:
    """The catalogue's languages, by tag."""
    with open(os.path.join(_FOLDER, "catalogue.txt"), encoding="utf-8") as lines:
        rows = [[cell.strip() for cell in line.split("|")] for line in lines if not line.startswith("#")]
    return {
        tag: LanguageListing(tag, script, tuple(codes.split()), tuple(names.split()), *rest)
        for tag, script, codes, names, *rest in rows
    }


@cache
def shipped_tags() -> frozenset[str]:
    """The tags that have a language file."""
    return frozenset(name.removesuffix(".toml") for name in os.listdir(_DATA) if name.endswith(".toml")) - {ROOT}


def shipped_path(tag: str) -> str:
    return os.path.join(_DATA, f"{tag}.toml")
