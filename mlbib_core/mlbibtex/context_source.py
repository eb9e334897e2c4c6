"""Reads a ConTeXt document's citations, sources and language. ConTeXt writes no `.aux` file that has them."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from mlbib_core.base.diagnostics import Location
from mlbib_core.base.files import read_bytes
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.mlbibtex.scanner import decoded
from mlbib_core.model.citation import Citation, CitationItem, Mode
from mlbib_core.tex.braces import closing_index

_EXTENSIONS = (".tex", ".mkiv", ".mkxl", ".mkvi")
_START = lazy_pattern(r"\\start(?:text|document|product|component)(?![A-Za-z])")
_NOT_OBEYED = lazy_pattern(r"\\starttyping.*?\\stoptyping|\\type\{[^}]*\}|%[^\n]*|(\\[^A-Za-z])", re.S)
_COMMAND = lazy_pattern(r"\\([a-z]+)(?![A-Za-z])[ \t]*")
_SETTING = lazy_pattern(r"(\w+)\s*=\s*(?:\{([^{}]*)\}|([^,]*))")
_NEXT_ARGUMENT = lazy_pattern(r"\s*(?=\[)")
_FILE_NAME = lazy_pattern(r"[\[{]?\s*([^\s\[\]{}%]+)")
_MODES: dict[str, Mode] = {"authoryears": "author-in-text", "authornum": "author-in-text", "year": "suppress-author"}
_MOST_FILES = 200


class ContextCitation(NamedTuple):
    """A citation, with its two arguments as typed. The first is empty if the keys stand alone."""

    options: str
    keys: str
    citation: Citation


@dataclass
class ContextSource:
    """What a document and its components ask for."""

    path: str
    language: str = "en"
    style: str = "plain"
    sources: dict[str, Location] = field(default_factory=dict)
    keys: dict[str, Location] = field(default_factory=dict)  # cited or not; `*` means all
    citations: list[ContextCitation] = field(default_factory=list)
    preloads: bool = False  # it reads the `.bbl` before its text, and so takes commands from it, not a list
    files: set[str] = field(default_factory=set)


def read_context_source(job: str) -> ContextSource | None:
    """The job's source, if that is a ConTeXt document."""
    path = next(filter(os.path.isfile, (job + extension for extension in _EXTENSIONS)), None)
    text = _text_of(path) if path else ""
    start = _START.search(text)
    if not (path and start) or "\\documentclass" in text[: start.start()]:
        return None
    source = ContextSource(path, preloads=".bbl" in text[: start.start()])
    _scan(path, source)
    return source


def _text_of(path: str) -> str:
    return _NOT_OBEYED.sub(lambda found: found[1] or "\n" * found[0].count("\n"), decoded(read_bytes(path)))


def _scan(path: str, source: ContextSource) -> None:
    source.files.add(os.path.realpath(path))
    text, line, counted = _text_of(path), 1, 0
    for found in _COMMAND.finditer(text):
        name = found[1]
        line, counted = line + text.count("\n", counted, found.start()), found.start()
        if name in ("input", "component", "environment", "product", "project"):
            _follow(_FILE_NAME.match(text, found.end()), source, is_setup=name in ("environment", "project"))
        elif name.endswith(("cite", "citation", "publications", "language", "bibtex")) or "btx" in name:
            _note(name, _arguments(text, found.end()), Location(path, line), source)


def _follow(name: re.Match[str] | None, source: ContextSource, *, is_setup: bool) -> None:
    stem = os.path.join(os.path.dirname(source.path), name[1]) if name else ""
    paths = [stem + extension for extension in _EXTENSIONS] + [stem] * stem.endswith(_EXTENSIONS)
    path = next(filter(os.path.isfile, paths), None) if name else None
    if path and os.path.realpath(path) not in source.files and len(source.files) < _MOST_FILES:
        source.preloads |= is_setup and ".bbl" in _text_of(path)
        _scan(path, source)


def _arguments(text: str, position: int) -> list[str]:
    """Up to two arguments in brackets, or one in braces."""
    arguments: list[str] = []
    while len(arguments) < 2:
        gap = _NEXT_ARGUMENT.match(text, position)
        start = gap.end() if gap else position
        if not (gap or (not arguments and text.startswith("{", start))) or (end := closing_index(text, start)) is None:
            break
        arguments.append(text[start + 1 : end])
        position = end + 1
    return arguments


def _note(name: str, arguments: list[str], where: Location, source: ContextSource) -> None:
    settings = {key: (braced or bare).strip() for each in arguments for key, braced, bare in _SETTING.findall(each)}
    words = [each.strip() for each in arguments if "=" not in each]
    if name in ("cite", "citation", "nocite", "usecitation", "hiddencite") and words:
        keys = [key.strip().rpartition("::")[2] for key in arguments[-1].split(",") if key.strip()]
        source.keys.update({key: where for key in keys if key not in source.keys})
        if name in ("cite", "citation") and keys:
            mode = _MODES.get(settings.get("alternative") or words[0] * (len(words) > 1), "normal")
            items = [CitationItem(key, mode) for key in keys]
            prefix, suffix = settings.get("lefttext"), settings.get("righttext") or settings.get("extras")
            items[0] = items[0]._replace(prefix=(prefix,) if prefix else ())
            items[-1] = items[-1]._replace(suffix=(", " + suffix.lstrip(", "),) if suffix else ())
            options = arguments[0] if len(arguments) > 1 else ""
            source.citations.append(ContextCitation(options, arguments[-1], Citation(items, location=where)))
    elif name in ("usebtxdataset", "setupbibtex"):
        names = settings.get("database", "") if name == "setupbibtex" else "".join(words[-1:])
        source.sources.update({each.strip(): where for each in names.split(",") if each.strip()})
    elif name == "mainlanguage" and words:
        source.language = words[0]
    elif name == "usebtxdefinitions" and words:
        source.style = "author-year" if words[0] in ("apa", "chicago") else "plain"
    elif name.endswith("publications") and (settings.get("method") == "dataset" or settings.get("criterium") == "all"):
        source.keys.setdefault("*", where)
