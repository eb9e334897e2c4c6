"""The program's side of its exchange with `mlbib.lua`, which runs through one field of the metadata."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mlbib_core.base.diagnostics import Diagnostic, MlbibError
from mlbib_core.base.patterns import lazy_pattern

from .elements import Element, element, plain_value

_FIELD = "mlbib:lua"
_SOURCE_TYPES = {"json": ".json", "yaml": ".yaml", "research-info": ".ris"}  # by a part of the media type
_PARENT = lazy_pattern(r"<link\b(?=[^>]*independent-parent)[^>]*\bhref=[\"']([^\"']+)")


class PandocNeeded(Exception):
    """The run cannot go on until pandoc has fetched some addresses, or read some Markdown, which has names."""

    def __init__(self, fetch: Sequence[str] = (), read: Mapping[str, str] | None = None) -> None:
        super().__init__(fetch, read)
        self.fetch, self.read = fetch, read


class LuaLink:
    """What the Lua front end knows of pandoc's run, and what it has fetched so far."""

    def __init__(self, message: dict[str, Any]) -> None:
        self.resource_path: list[str] = message.get("resource-path", [])
        self.data_folder: str = message.get("data-dir", "")
        self.variables: dict[str, list[str]] = message.get("variables") or {}
        self.folder: str = message["folder"]  # temporary; fetched styles lie there under their own names
        self._fetched: dict[str, dict[str, str]] = message.get("fetched") or {}
        self.quarto: dict[str, Any] = message.get("quarto") or {}  # `project`, `input`, and whether as the `extension`
        self._read: dict[str, str] = message.get("read") or {}  # pandoc's JSON, by name
        self._addresses: dict[str, str] = {}  # by the path of the copy

    @classmethod
    def taken_from(cls, meta: Element) -> LuaLink | None:
        """The link, if the Lua front end made this run. Its field leaves the metadata."""
        return cls(plain_value(meta.pop(_FIELD))) if _FIELD in meta else None

    def require(self, addresses: Iterable[str]) -> None:
        """Stop, unless pandoc has tried all these addresses."""
        if missing := [address for address in dict.fromkeys(addresses) if address not in self._fetched]:
            raise PandocNeeded(missing)

    def read_markdown(self, texts: Mapping[str, str]) -> dict[str, Element]:
        """Each text as a pandoc document. Stops, unless pandoc has read them all."""
        if missing := {name: text for name, text in texts.items() if name not in self._read}:
            raise PandocNeeded(read=missing)
        return {name: json.loads(self._read[name]) for name in texts}

    def copy_of(self, address: str, what: str, extension: str = "") -> str:
        """The path of a fetched file. Its name is the address's, which gives a source its format and its stem."""
        self.require([address])
        fetched = self._fetched[address]
        if "failure" in fetched:
            raise MlbibError("missing-file", f"pandoc cannot fetch the {what} '{address}': {fetched['failure']}")
        last = re.split("[?#]", address)[0].rstrip("/").rpartition("/")[2]
        name = "data" if address.startswith("data:") else re.sub(r"[^\w.-]", "_", last)[-100:].lstrip(".")
        if not extension and not re.search(r"\.(?:bib\w*|json|ya?ml|ris|enw|nbib|ref\w*|xml)\Z", name.lower()):
            extension = next((each for part, each in _SOURCE_TYPES.items() if part in fetched["type"]), ".bib")
        folder = self.folder if extension == ".csl" else f"{fetched['path']}.d"
        path = os.path.join(folder, name.removesuffix(extension) + extension)
        os.makedirs(folder, exist_ok=True)
        with open(fetched["path"], "rb") as source, open(path, "wb") as copy:
            copy.write(source.read())
        self._addresses[path] = address[:200]
        return path

    def fetch_parent(self, dependent_style: str) -> bool:
        """Put a dependent style's parent where styles are looked for. False if that has been done, or it has none."""
        with open(dependent_style, encoding="utf-8", errors="replace") as file:
            link = _PARENT.search(file.read())
        if not link or link[1][:200] in self._addresses.values():
            return False
        self.copy_of(link[1], "parent style", ".csl")
        return True

    def answer(
        self,
        meta: Element,
        warnings: Iterable[Diagnostic] = (),
        error: Diagnostic | None = None,
        needed: PandocNeeded | None = None,
    ) -> None:
        """Leave the run's outcome in the metadata."""
        answer = {"warnings": _strings(map(self._worded, warnings))}
        if error:
            answer["error"] = element("MetaString", self._worded(error))
        if needed:
            answer["fetch"] = _strings(needed.fetch)
            texts = {name: element("MetaString", text) for name, text in (needed.read or {}).items()}
            answer["read"] = element("MetaMap", texts)
        meta[_FIELD] = element("MetaMap", answer)

    def _worded(self, diagnostic: Diagnostic) -> str:
        message = str(diagnostic)
        for path, address in self._addresses.items():
            message = message.replace(path, address)
        return message


def _strings(values: Iterable[str]) -> Element:
    return element("MetaList", [element("MetaString", value) for value in values])
