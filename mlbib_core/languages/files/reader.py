"""Reads language files into settings: flat tables with keys such as `quotes` and `terms.page`."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from functools import cache
from typing import Any, TypeAlias

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.languages.catalogue import shipped_path
from mlbib_core.languages.files.checks import SettingError
from mlbib_core.languages.files.schema import LANGUAGE_FILE, TERMS_OPTION
from mlbib_core.languages.vocabulary import TERMS

Settings: TypeAlias = Mapping[str, Any]

# The tables whose keys are inherited one by one. Any other value is inherited whole.
_SECTIONS = (
    "methods",
    "punctuation",
    "dates",
    "names",
    "csl",
    "terms",
    "phrases",
    "language-names",
    "required",
    "orders",
    "romanisation",
)
_SIZE_LIMIT = 1 << 20


def read_file(path: str) -> Settings:
    """The checked settings of a language file."""
    try:
        document = tomllib.loads(_source(path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        raise MlbibError(
            "bad-language-file", f"not TOML: {error}", Location(path, int(line[1]) if line else 0)
        ) from None
    try:
        # A later format has other keys, so its number is checked before them.
        checked = LANGUAGE_FILE({"format": 1, **document})
    except SettingError as error:
        raise file_error(path, ".".join(error.keys), error.message) from None
    return _flattened(checked)


def _flattened(tables: Mapping[str, Any]) -> Settings:
    settings: dict[str, Any] = {}
    for name, value in tables.items():
        if name in _SECTIONS:
            settings.update({f"{name}.{key}": item for key, item in value.items()})
            settings.update({f"csl.terms.{key}": item for key, item in settings.pop("csl.terms", {}).items()})
        else:
            settings[name] = _flattened(value) if name == "babelbib" else value
    return settings


@cache
def shipped_settings(tag: str) -> Settings:
    return read_file(shipped_path(tag))


def option_settings(language: str, terms: object) -> Settings:
    """The settings that one language's part of the option `terms` stands for."""
    try:
        checked = TERMS_OPTION(terms)
    except SettingError as error:
        raise MlbibError("bad-terms", f"option terms: {'.'.join([language, *error.keys])}: {error.message}") from None
    return {f"{'terms' if name in TERMS else 'phrases'}.{name}": forms for name, forms in checked.items()}


def file_error(path: str, key: str, message: str) -> MlbibError:
    return MlbibError("bad-language-file", message, Location(path), key)


def _source(path: str) -> str:
    try:
        with open(path, "rb") as file:
            data = file.read(_SIZE_LIMIT + 1)
    except OSError as error:
        raise MlbibError("missing-file", f"cannot read the language file: {error.strerror}", Location(path)) from None
    if len(data) > _SIZE_LIMIT:
        raise file_error(path, "", "a language file is limited to 1 MB")
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        place = Location(path, data.count(b"\n", 0, error.start) + 1)
        raise MlbibError("bad-language-file", "not UTF-8; save the file in that encoding", place) from None
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
