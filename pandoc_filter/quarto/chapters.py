"""A book's chapters as Markdown, as near to what Quarto will render as their files show."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from hashlib import md5
from pathlib import Path
from typing import Any

from ..elements import Element, stringify

_BLOCK = re.compile(
    r"^(?P<fence>[ \t]*`{3,})(?P<cell>[ \t]*\{[a-zA-Z])?(?P<code>.*?)^(?P=fence)[ \t]*$"
    r"|^[ \t]*\{\{< *include +[\"']?(?P<include>[^\n]+?)[\"']? *>\}\}[ \t]*$",
    re.M | re.S,
)
_CAPTION = re.compile(r"^(?:#|//|%%)\| *[\w-]*cap: *[\"']?(.*?)[\"']? *$")
_IN_STRING = re.compile(r"\[(?:[^\[\]@\"']* )?-?@[^\[\]\"']+\]")
_AS_TYPED = str.maketrans({"–": "--", "—": "---", "’": "'", "…": "...", "\u00a0": " "})


def chapter_names(meta: Element, project: Path) -> list[str]:
    """The files of a book, in order, from its folder. Quarto has read their names as Markdown."""
    items = meta["book"]["c"].get("render", {"c": []})["c"]
    names = [stringify(_with_underscores(item["c"]["file"]["c"])) for item in items if "file" in item["c"]]
    return [name if (project / name).exists() else name.translate(_AS_TYPED) for name in names]


def _with_underscores(inlines: list[Element]) -> list[object]:
    mark = {"t": "Str", "c": "_"}
    return [[mark, each, mark] if type(each) is dict and each["t"] == "Emph" else each for each in inlines]


def source_of(name: str, project: Path) -> str:
    """A chapter's text with its includes. Its cells have not run."""
    text = _read(project / name)
    if name.endswith(".ipynb"):
        return "\n\n".join(_notebook_parts(_parsed(text)))
    return _with_includes(text, (project / name).parent, project, 0)


def markdown_of(name: str, project: Path, source: str) -> str:
    """What a chapter's cells gave when they were frozen; or else its source, with a guess at what they will cite."""
    frozen = _parsed(_read(project / "_freeze" / Path(name).with_suffix("") / "execute-results" / "html.json"))
    if frozen and frozen.get("hash") == md5(_read(project / name).encode(), usedforsecurity=False).hexdigest():
        return _with_includes(frozen.get("result", {}).get("markdown", ""), (project / name).parent, project, 0)
    return _BLOCK.sub(lambda found: "\n\n".join(_cited_by(found["code"])) if found["cell"] else found[0], source)


def _with_includes(text: str, folder: Path, project: Path, depth: int) -> str:
    def expanded(found: re.Match[str]) -> str:
        if not (name := found["include"]) or depth > 20:  # Quarto reports a file that includes itself
            return found[0]
        path = project / name[1:] if name.startswith("/") else folder / name
        return _with_includes(_read(path), folder, project, depth + 1)

    return _BLOCK.sub(expanded, text)


def _cited_by(code: str) -> Iterator[str]:
    """A cell's captions, and the citations in its strings."""
    for line in code.splitlines():
        if caption := _CAPTION.match(line):
            yield caption[1]
        elif re.match(r"[^#]*[\"']", line):
            yield from _IN_STRING.findall(line)


def _notebook_parts(notebook: dict[str, Any]) -> Iterator[str]:
    for cell in notebook.get("cells", ()):
        source = "".join(cell.get("source", ""))
        if cell.get("cell_type") != "code":
            yield source
            continue
        yield from (caption[1] for caption in map(_CAPTION.match, source.splitlines()) if caption)
        for output in cell.get("outputs", ()):
            is_markdown = re.search(r"(?m)^#\| *output: *asis", source) and output.get("name") == "stdout"
            yield "".join(output.get("text", "") if is_markdown else output.get("data", {}).get("text/markdown", ""))


def _parsed(text: str) -> dict[str, Any]:
    try:
        value = json.loads(text)
    except ValueError:
        return {}
    return value if isinstance(value, dict) else {}


def _read(path: Path) -> str:
    """A file's text; nothing if it cannot be read, which Quarto reports in its turn."""
    try:
        return path.read_text("utf-8-sig", "replace")
    except OSError:
        return ""
