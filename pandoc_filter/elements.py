"""pandoc's JSON elements, kept as plain dictionaries: building objects for a whole document costs more than the job."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

from mlbib_core.base.text import Kind

Element: TypeAlias = dict[str, Any]

SPACES = ("Space", "SoftBreak", "LineBreak")
TEX_FORMATS = ("latex", "beamer", "context")
FONT_ELEMENTS: dict[Kind, str] = {
    "italic": "Emph",
    "bold": "Strong",
    "smallcaps": "SmallCaps",
    "underline": "Underline",
    "superscript": "Superscript",
    "subscript": "Subscript",
}


def element(kind: str, content: object) -> Element:
    return {"t": kind, "c": content}


def attributes(identifier: str = "", classes: Iterable[str] = (), pairs: Iterable[tuple[str, str]] = ()) -> list[Any]:
    return [identifier, [*classes], [*map(list, pairs)]]


def take_pairs(pairs: list[Any], *names: str) -> list[Any]:
    """Take the attributes of these names out of an element's list, and return them."""
    taken = [pair for pair in pairs if pair[0] in names]
    pairs[:] = [pair for pair in pairs if pair[0] not in names]
    return taken


def words(string: str) -> list[Element]:
    """A string as `Str` and `Space` elements."""
    inlines: list[Element] = []
    for word in string.split(" "):
        if word:
            inlines.append({"t": "Str", "c": word})
        inlines.append({"t": "Space"})
    inlines.pop()
    return inlines


def expanded(value: Any) -> Any:
    """A copy of an element or a list of them, with pandoc's own elements in place of `Words`."""
    if isinstance(value, dict):
        return {name: expanded(item) for name, item in value.items()}
    if not isinstance(value, list):
        return value
    runs = (words(item["c"]) if type(item) is dict and item.get("t") == "Words" else [expanded(item)] for item in value)
    return [item for run in runs for item in run]


def stringify(value: object) -> str:
    """The text of an element or a list of them."""
    if isinstance(value, list):
        return "".join(map(stringify, value))
    if not isinstance(value, dict):
        return ""
    kind, content = value.get("t"), value.get("c", [])
    if kind in ("Str", "Words", "MetaString"):
        return str(content)
    if kind in SPACES:
        return " "
    if kind in ("Code", "Math", "RawInline", "RawBlock", "CodeBlock"):
        return str(content[1])
    if kind == "Quoted":
        mark = "'" if content[0]["t"] == "SingleQuote" else '"'
        return mark + stringify(content[1]) + mark
    return "" if kind == "Note" else stringify(content)


def plain_value(value: Element) -> Any:
    """A metadata value as tables, lists, flags and strings."""
    kind, content = value["t"], value["c"]
    if kind == "MetaMap":
        return {name: plain_value(item) for name, item in content.items()}
    if kind == "MetaList":
        return [plain_value(item) for item in content]
    return content if kind == "MetaBool" else stringify(value).strip()
