"""Finds the keys that documents cite. pandoc reads the formats that are its own."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from mlbib_core.base.diagnostics import Location, MlbibError, Report
from mlbib_core.base.files import find_file, read_text
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.mlbibtex.auxiliary import read_aux

_MARKDOWN = (".md", ".markdown", ".qmd", ".rmd", ".txt", ".mdown", ".pandoc")
_PANDOC_FORMATS = {".docx": "docx+citations", ".ipynb": "ipynb+citations", ".org": "org"}
_CROSS_REFERENCE = lazy_pattern(
    r"(?i)(?:fig|tbl|sec|eq|lst|thm|lem|cor|prp|cnj|def|exm|exr|sol|rem|alg|tip|nte|wrn|imp|cau)[-:]"
)
_AT_KEY = lazy_pattern(r"(?<![\w@])@(\w+(?:[:.#$%&+?<>~/-]\w+)*)")
_ROLE = lazy_pattern(r"(?<!`)(?::(?:foot)?cite(?::\w+)?:|\{(?:foot)?cite(?::\w+)?\})`([^`]+)`")
_LIST_DIRECTIVE = lazy_pattern(
    r"(?m)^( *)\.\. bibliography::.*((?:\n(?:\1 .*)?$)*)|^ *(?:`{3,}|:{3,})\{bibliography\}.*((?:\n(?! *[`:]{3}).*)*)"
)
_NOT_TEXT_IN_RST = lazy_pattern(
    r"(?m)``(?s:.+?)``|^( *)(?:\.\. (?:code|code-block|sourcecode|raw)::.*"
    r"|\.\.(?: (?![\[|_]|\S+::).*)?|(?!\.\. )\S.*::)$"
    r"(?:\n(?:\1 .*| *)$)*"
)
_NOT_TEXT_IN_MYST = lazy_pattern(r"(?ms)<!--.*?-->|^%[^\n]*|(?<!`)``(?!`)[^\n]+?``(?!`)")
_FENCE = lazy_pattern(r"\s*(`{3,}|~{3,})([^`]*)")
_NOT_TEXT_IN_TEX = lazy_pattern(
    r"(?s)\\begin\{((?:[vV]erbatim|lstlisting|minted|comment|filecontents)\*?)\}.*?\\end\{\1\}"
    r"|\\verb\*?([^\sA-Za-z])[^\n]*?\2|\\[\\%]|%[^\n]*"
)
_TEX_CITATION = lazy_pattern(r"\\([A-Za-z]*(?:[cC]ite|cquote)[A-Za-z]*|bibentry)\*?")
_TEX_ARGUMENT = lazy_pattern(
    r"[ \t]*\n?[ \t]*(?:\{([^{}]*)\}|\[((?:[^\[\]{}]|\{[^{}]*\})*)\]|\((?:[^(){}]|\{[^{}]*\})*\)|<[^<>]*>)"
)
_NOT_CITING = lazy_pattern(r"^(?:bibcite|Declare|At|set|mk|new)|(?:text|style|reset|delim|setup|font|sep|dash|paren)$")
_INCLUSIONS = {
    "tex": lazy_pattern(r"\\(?:input|include|subfile)\s*\{([^{}#\\]+)\}"),
    "rst": lazy_pattern(r"(?m)^ *\.\. include:: +([^<\s].*)"),
    "markdown": lazy_pattern(r"\{\{< *include +\"?([^\s\">]+)|(?:```|:::)\{include\} +(\S+)"),
}


class CitedKey(NamedTuple):
    """A key as a document has it; `*` stands for all."""

    key: str
    location: Location
    is_certain: bool = True  # otherwise it may be a cross-reference or a handle, and counts only if an entry has it
    doi: str = ""  # a reference manager's citation in Word has these, and often only a number for a key
    title: str = ""


def cited_keys(documents: Iterable[str], report: Report) -> list[CitedKey]:
    """Each key that the documents and the files that they include cite, at its first place."""
    reader = _DocumentReader(report)
    found: dict[str, CitedKey] = {}
    for name in documents:
        path = find_file(name, (), "document")
        for cited in reader.read(path, os.path.dirname(path)):
            if cited.key not in found or cited.is_certain > found[cited.key].is_certain:
                found[cited.key] = cited
    return list(found.values())


class _Document:
    """A document's text, from which what holds no citation can be blanked out."""

    def __init__(self, text: str, path: str) -> None:
        self.text = text
        self.path = path
        self._starts = [0, *(found.end() for found in re.finditer("\n", text))]

    def at(self, position: int) -> Location:
        return Location(self.path, bisect_right(self._starts, position))

    def without(self, pattern: re.Pattern[str]) -> str:
        def blanked(found: re.Match[str]) -> str:
            first, end, rest = found[0].partition("\n")
            is_paragraph = first.endswith("::") and not first.lstrip().startswith("..")  # before a literal block
            return (first if is_paragraph else " " * len(first)) + end + re.sub(".", " ", rest)

        return pattern.sub(blanked, self.text)


class _DocumentReader:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._seen: set[str] = set()

    def read(self, path: str, root: str) -> Iterator[CitedKey]:
        if os.path.realpath(path) in self._seen:
            return
        self._seen.add(os.path.realpath(path))
        extension = os.path.splitext(path)[1].lower()
        if extension in _PANDOC_FORMATS:
            yield from _in_pandoc_file(path, _PANDOC_FORMATS[extension], self._report)
            return
        if extension == ".aux":
            yield from self._in_aux(path)
            return
        document = _Document(read_text(path, self._report), path)
        if extension in (".tex", ".ltx"):
            kind, text = "tex", document.without(_NOT_TEXT_IN_TEX)
            yield from (CitedKey(key, document.at(position)) for key, position in _in_tex(text))
        elif extension in (".rst", ".rest", ".inc"):
            kind, text = "rst", document.without(_NOT_TEXT_IN_RST)
            yield from _in_roles(text, document)
        elif extension in _MARKDOWN:
            kind, text = "markdown", _without_code(document.without(_NOT_TEXT_IN_MYST))
            yield from _in_markdown(text, document)
        else:
            message = "citations can be found only in Markdown, Quarto, reST, MyST, .tex, .aux and .docx files"
            raise MlbibError("usage", message, Location(path))
        for found in _INCLUSIONS[kind].finditer(text):
            name = found[found.lastindex or 0].strip()
            names = (f"{name}.tex", name) if kind == "tex" else (name.lstrip("/"), name)
            paths = (os.path.join(folder, each) for folder in (os.path.dirname(path), root) for each in names)
            if (included := next(filter(os.path.isfile, paths), None)) is None:
                message = f"cannot find '{name}', so any citations in it are missing"
                self._report.warn("missing-file", message, document.at(found.start()))
            elif included.lower().endswith((*_MARKDOWN, ".tex", ".ltx", ".rst", ".rest", ".inc")):
                yield from self.read(included, root)

    def _in_aux(self, path: str) -> Iterator[CitedKey]:
        data = read_aux(path, "utf-8", self._report)
        # Some packages cite an entry of their own that holds their settings.
        yield from (CitedKey(key, at, not key.endswith(("Control", "-control"))) for key, at in data.citations.items())
        for name, _ in data.files if data.uses_biblatex else ():
            document = _Document(read_text(name, Report()), name)
            for found in re.finditer(r"\\abx@aux@cite(?:\{\d+\}(?=\{))?\{([^{}]+)\}", document.text):
                yield CitedKey(found[1], document.at(found.start()))


def _in_tex(text: str) -> Iterator[tuple[str, int]]:
    """The keys of LaTeX's, natbib's, biblatex's, csquotes' and ConTeXt's commands, with their positions."""
    for found in _TEX_CITATION.finditer(text):
        name, position = found[1], found.end()
        if _NOT_CITING.search(name):
            continue
        skips = "volcite" in name.lower() or name.startswith(("foreign", "hyphen"))  # a volume or a language
        groups: list[str] = []
        bracketed = ""
        while (len(groups) <= skips or name.endswith("cites")) and (argument := _TEX_ARGUMENT.match(text, position)):
            position, bracketed = argument.end(), argument[2] or bracketed
            groups += [argument[1]] if argument[1] is not None else []
        lists = groups[1::2] if skips else groups or [bracketed] * (name in ("cite", "nocite"))
        keys = (key.strip() for keys in lists for key in keys.split(","))
        yield from ((key.lstrip("*") or key, found.start()) for key in keys if key and not re.search(r"[#\\]", key))


def _in_roles(text: str, document: _Document) -> Iterator[CitedKey]:
    """The keys of Sphinx's roles, and those that its lists ask for."""
    for found in _ROLE.finditer(text):
        for key in re.findall(r"[^\s,]+", re.sub(r"\{[^{}]*\}", " ", found[1])):
            yield CitedKey(key, document.at(found.start()))
    for found in _LIST_DIRECTIVE.finditer(text):
        for line in map(str.strip, (found[2] or found[3] or "").split("\n")):
            # A filter may choose any entry.
            chooses = line in (":all:", ":notcited:") or (line.startswith(":filter:") and "docname" not in line)
            if chooses and not re.match(r":filter:\s*(?:False|cited)\b", line):
                yield CitedKey("*", document.at(found.start()))
            elif re.fullmatch(r"[^\s:]\S*", line) and line != "---":
                yield CitedKey(line, document.at(found.start()))


def _without_code(text: str) -> str:
    """Markdown with its blocks of code blanked out. MyST's directives have the same fences, and hold text."""
    lines = text.split("\n")
    fences: list[tuple[str, bool]] = []  # those that are open, and whether each holds code
    for number, line in enumerate(lines):
        is_code = bool(fences) and fences[-1][1]
        if found := _FENCE.fullmatch(line):
            if fences and not found[2].strip() and found[1].startswith(fences[-1][0]):
                fences.pop()
            elif not is_code:
                fences.append((found[1], not re.match(r"\s*\{(?!code|\.)", found[2])))
        elif is_code:
            lines[number] = " " * len(line)
    return "\n".join(lines)


def _in_markdown(text: str, document: _Document) -> Iterator[CitedKey]:
    roles = list(_in_roles(text, document))
    yield from roles
    if not re.search(r"(?<!\w)@|\\\w*cite", document.text) or (roles and "[@" not in text):
        return
    lines = {found[1]: found.start() for found in reversed(list(_AT_KEY.finditer(document.text)))}
    # pandoc alone takes a cell of Quarto's for a paragraph.
    source = re.sub(r"(?m)^( *`{3,})\{(\w+)[^\n}]*\}", r"\1\2", document.text)
    for key in _keys_in(_read_by_pandoc(document.path, "markdown", source)):
        position = lines[key] if key in lines else max(document.text.find(key), 0)
        yield CitedKey(key, document.at(position), not _CROSS_REFERENCE.match(key))
    for caption in re.finditer(r"(?m)^(?:#|//|%%)\| *(?:\w+-(?:sub)?cap:|- ).*", document.text):
        yield from (CitedKey(key, document.at(caption.start()), False) for key in _AT_KEY.findall(caption[0]))


def _in_pandoc_file(path: str, format: str, report: Report) -> Iterator[CitedKey]:
    try:
        tree = _read_by_pandoc(path, format)
    except MlbibError:
        tree = _read_by_pandoc(path, format.partition("+")[0])  # a fault of the document stops this too
        message = "this pandoc is too old to read a reference manager's citations, so only typed ones count"
        report.warn("missing-program", message, Location(path))
    references = tree["meta"].get("references", {}).get("c", ())
    items = [
        {name: _plain(value) for name, value in each["c"].items()} for each in references if each["t"] == "MetaMap"
    ]
    by_id = {item.get("id"): item for item in items}
    for key in _keys_in(tree["blocks"] if format.startswith("docx") else tree):
        item = by_id.get(key, {})
        stated = re.search(r"(?i)citation key: *(\S+)", item.get("note", ""))
        key = item.get("citation-key") or (stated[1] if stated else key)
        doi = item.get("DOI") or item.get("doi", "")
        yield CitedKey(key, Location(path), not _CROSS_REFERENCE.match(key), doi, item.get("title", ""))
    if format.startswith("docx"):  # citations that are typed as in Markdown
        text = _plain(tree["blocks"])
        certain = {key for group in re.findall(r"\[[^\[\]]*\]", text) for key in _AT_KEY.findall(group)}
        yield from (CitedKey(key, Location(path), key in certain) for key in _AT_KEY.findall(text))


def _read_by_pandoc(path: str, format: str, source: str | None = None) -> Any:
    if pandoc := shutil.which("pandoc"):
        command = [pandoc]
    elif quarto := shutil.which("quarto"):
        command = [quarto, "pandoc"]
    else:
        message = "finding this document's citations needs pandoc, which is not on the PATH; install it, or use --cite"
        raise MlbibError("missing-program", message, Location(path))
    command += ["--from", format, "--to", "json", *([os.path.abspath(path)] if source is None else [])]
    run = subprocess.run(command, input=(source or "").encode("utf-8", "replace"), capture_output=True, check=False)
    if run.returncode:
        cause = run.stderr.decode("utf-8", "replace")[:300]
        raise MlbibError("syntax", f"pandoc cannot read the document: {cause}", Location(path))
    try:
        return json.loads(run.stdout)
    except RecursionError:
        raise MlbibError("limit", "the document is nested too deeply", Location(path)) from None


def _elements(tree: Any) -> Iterator[dict[str, Any]]:
    """The tables of pandoc's JSON, in the order of the text."""
    pending = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, dict):
            yield node
            pending += reversed(node.values())
        elif isinstance(node, list):
            pending += reversed(node)


def _keys_in(tree: Any) -> Iterator[str]:
    for node in _elements(tree):
        if isinstance(node.get("citationId"), str):
            yield node["citationId"]
        elif node.get("t") in ("RawInline", "RawBlock") and node["c"][0] in ("tex", "latex"):
            yield from (key for key, _ in _in_tex(node["c"][1]))


def _plain(tree: Any) -> str:
    spaces = ("Space", "SoftBreak", "LineBreak", "Para", "Plain")
    return "".join(
        node["c"] if node.get("t") in ("Str", "MetaString") else " " * (node.get("t") in spaces)
        for node in _elements(tree)
    ).strip()
