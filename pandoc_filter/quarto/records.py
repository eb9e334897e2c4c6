"""What is known of each chapter of a book. Quarto renders one chapter at a time, so this lies in its scratch folder."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path

from mlbib_core.base.diagnostics import Diagnostic
from mlbib_core.base.files import replace_file
from mlbib_core.base.version import VERSION

from ..elements import Element
from ..lua_link import LuaLink
from .chapters import markdown_of, source_of
from .outline import outline_of


@dataclass
class ChapterRecord:
    """A chapter's outline, and how its page stands."""

    source: str  # a digest of the text that the outline was made from
    outline: Element  # from that text; its blocks are the rendered ones, once the chapter has been rendered
    inherited: Element = field(default_factory=dict)  # the project's settings, as its page was given them
    lang: str = ""  # in which its page was rendered
    printed: str = ""  # a digest of the labels and lists on its page …
    due: str = ""  # … and of those that it should have by now


def digest(value: object) -> str:
    return sha256(ascii(value).encode()).hexdigest()[:20]


def load_records(names: list[str], project: Path, lua: LuaLink) -> dict[str, ChapterRecord]:
    """A record for each chapter. pandoc reads those that are new or changed, which raises `PandocNeeded` at first."""
    try:
        stored = json.loads((_folder(project) / "chapters.json").read_bytes())
        records = {name: ChapterRecord(**each) for name, each in stored.items()}
    except (OSError, ValueError, TypeError, AttributeError):
        records = {}
    sources = {name: source_of(name, project) for name in names}
    digests = {name: digest((VERSION, source)) for name, source in sources.items()}
    changed = [name for name in names if name not in records or records[name].source != digests[name]]
    documents = lua.read_markdown({name: markdown_of(name, project, sources[name]) for name in changed})
    for name, document in documents.items():
        record = records.setdefault(name, ChapterRecord("", {}))
        record.source, record.outline = digests[name], outline_of(document)
    return {name: records[name] for name in names}


def save_records(records: dict[str, ChapterRecord], project: Path) -> None:
    """Store the records, and what `finish-book.lua` must say if no further chapter is rendered."""
    os.makedirs(folder := _folder(project), exist_ok=True)
    replace_file(str(folder / "chapters.json"), json.dumps(records, default=vars).encode())
    stale = [name for name, record in records.items() if record.printed and record.printed != record.due]
    message = f"labels or lists are now out of date in {', '.join(stale)}; run 'quarto render' for the whole book"
    replace_file(str(folder / "notice.txt"), f"{Diagnostic('stale-chapters', message)}\n".encode() if stale else b"")


def _folder(project: Path) -> Path:
    return project / ".quarto" / "mlbib"
