"""What a document's metadata says: options, sources, and citeproc's own settings."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import Any

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.options import Options, updated
from mlbib_core.processor import Library, add_items, read_library

from .elements import Element, stringify
from .references import csl_data

PREFIX = "mlbib-"


class Metadata:
    """A document's metadata, read as plain values."""

    def __init__(self, meta: dict[str, Element]) -> None:
        self._meta = meta

    def value(self, name: str) -> Any:
        return _plain(self._meta[name]) if name in self._meta else None

    def flag(self, name: str, default: bool) -> bool:
        value = self.value(name)
        return default if value is None else str(value).lower() not in ("false", "no", "off", "0")

    def strings(self, name: str) -> list[str]:
        value = self.value(name)
        values = value if isinstance(value, list) else [value] if value else []
        if not all(isinstance(item, str) for item in values):
            raise MlbibError("bad-option", f"the metadata field {name} takes a name or a list of names")
        return [item for item in values if item]

    def options(self) -> Options:
        folders = [folder for path in self.strings("resource-path") for folder in path.split(os.pathsep)]
        base = Options(lang="".join(self.strings("lang")[:1]), search_path=(*folders, "."))
        typed = {name: self.value(name) for name in self._meta if re.match("mlbib[-_]", name)}
        if styles := self.strings("csl") or self.strings("citation-style"):
            typed = {PREFIX + "style": "csl:" + styles[-1]} | typed
        return updated(base, typed, PREFIX)

    def library(self, options: Options) -> Library:
        library = read_library(self.strings("bibliography"), encoding=options.encoding, search_path=options.search_path)
        if "references" in self._meta and isinstance(items := csl_data(self._meta["references"]), list):
            own = Library()
            add_items(items, "references", own)
            library.put_first(own)  # as under citeproc, the document's own entries win
        return library

    def nocite(self) -> list[str]:
        return list(_keys(self._meta.get("nocite")))


def _plain(value: Element) -> Any:
    kind, content = value["t"], value["c"]
    if kind == "MetaMap":
        return {name: _plain(item) for name, item in content.items()}
    if kind == "MetaList":
        return [_plain(item) for item in content]
    return content if kind == "MetaBool" else stringify(value).strip()


def _keys(value: object) -> Iterator[str]:
    if isinstance(value, list):
        for item in value:
            yield from _keys(item)
    elif isinstance(value, dict):
        if value.get("t") == "Cite":
            yield from (citation["citationId"] for citation in value["c"][0])
        elif value.get("t") in ("MetaString", "Str"):  # from -M, or from a format that has no citation syntax
            yield from re.findall(r"@([^\s,;\]]+)", value["c"])
        else:
            yield from _keys(value.get("c"))
