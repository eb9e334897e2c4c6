"""What a document's metadata says: options, sources, and citeproc's own settings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.options import Options, updated

from .elements import Element, plain_value
from .references import csl_data

PREFIX = "mlbib-"


class Metadata:
    """A document's metadata, read as plain values."""

    def __init__(self, meta: dict[str, Element]) -> None:
        self._meta = meta

    def value(self, name: str) -> Any:
        return plain_value(self._meta[name]) if name in self._meta else None

    def flag(self, name: str, default: bool) -> bool:
        value = self.value(name)
        return default if value is None else str(value).lower() not in ("false", "f", "no", "off", "0")

    def strings(self, name: str) -> list[str]:
        value = self.value(name)
        values = value if isinstance(value, list) else [value] if value else []
        if not all(isinstance(item, str) for item in values):
            raise MlbibError("bad-option", f"the metadata field {name} takes a name or a list of names")
        return [item for item in values if item]

    def options(self, search_path: Sequence[str]) -> Options:
        """The options, from the fields with mlbib's prefix and from citeproc's own."""
        base = Options(
            lang="".join((self.strings("lang") or self.strings("locale"))[:1]), search_path=tuple(search_path)
        )
        typed = {}
        if styles := self.strings("csl") or self.strings("citation-style"):
            typed[PREFIX + "style"] = "csl:" + styles[-1]
        if abbreviations := self.strings("citation-abbreviations"):
            typed[PREFIX + "abbreviations"] = abbreviations[-1]
        return updated(
            base, typed | {name: self.value(name) for name in self._meta if re.match("mlbib[-_]", name)}, PREFIX
        )

    def references(self) -> list[Any]:
        """The entries that the document holds itself, as CSL data."""
        items = csl_data(self._meta["references"]) if "references" in self._meta else None
        return items if isinstance(items, list) else []

    def nocite(self) -> list[str]:
        return list(_keys(self._meta.get("nocite")))


def _keys(value: object) -> Iterator[str]:
    if isinstance(value, list):
        for item in value:
            yield from _keys(item)
    elif isinstance(value, dict):
        if value.get("t") == "Cite":
            yield from (citation["citationId"] for citation in value["c"][0])
        elif value.get("t") in ("MetaString", "Str", "Words"):  # from -M, or from a format that has no citation syntax
            yield from re.findall(r"@([^\s,;\]]+)", value["c"])
        else:
            yield from _keys(value.get("c"))
