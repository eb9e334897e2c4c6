"""Reads a style and the files that it includes or imports into one list of declarations."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from lxml import etree

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, MlbibError, Report, did_you_mean
from mlbib_core.base.files import read_text
from mlbib_core.formats.xml.parser import Element, line_of, parse_xml


class StyleNode(NamedTuple):
    """An element of a style. `name` is empty outside the style's namespace, where only the content counts."""

    name: str
    attributes: dict[str, str]
    content: tuple[StyleNode | str, ...]
    location: Location
    local_name: str

    def get(self, attribute: str, default: str = "") -> str:
        return self.attributes.get(attribute, default)

    def children(self, name: str) -> list[StyleNode]:
        return [child for child in self.content if isinstance(child, StyleNode) and child.name == name]

    def descendants(self) -> list[StyleNode]:
        """The node itself, and all nodes inside it."""
        return [self, *(node for child in self.content if isinstance(child, StyleNode) for node in child.descendants())]

    def fault(self, message: str) -> MlbibError:
        return MlbibError("bad-style", message, self.location)


class Declaration(NamedTuple):
    """A child of a root. A greater `precedence` wins; `imports` holds the precedences of what its file imports."""

    node: StyleNode
    precedence: int
    imports: range


class StyleSource:
    """A style's declarations, and the `files` that they come from."""

    def __init__(self, path: str) -> None:
        self.files: list[str] = []
        self.declarations: list[Declaration] = []
        self.report = Report()
        self._precedence = 0
        self._reading: list[str] = []
        self._seen: set[str] = set()
        self._import(path)

    def of_kind(self, *names: str) -> list[Declaration]:
        return [declaration for declaration in self.declarations if declaration.node.name in names]

    def _import(self, path: str) -> None:
        lowest = self._precedence
        nodes = self._include(path)
        self.declarations += (Declaration(node, self._precedence, range(lowest, self._precedence)) for node in nodes)
        self._precedence += 1

    def _include(self, path: str) -> list[StyleNode]:
        """A file's declarations and those that it includes. A file that has been read adds nothing."""
        real = os.path.realpath(path)
        if real in self._seen:
            return []
        self._seen.add(real)
        self.files.append(path)
        self._reading.append(real)
        nodes = []
        root = _read(path, self.report)
        for child in root.content:
            if isinstance(child, str):
                raise root.fault(f"the text '{child.strip()[:40]}' stands outside any template")
            if child.name == "include":
                nodes += self._include(self._target(child))
            elif child.name == "import":
                self._import(self._target(child))
            else:
                nodes.append(child)
        self._reading.pop()
        return nodes

    def _target(self, node: StyleNode) -> str:
        href = node.get("href")
        if not href:
            raise node.fault(f"nbst:{node.name} needs the attribute href")
        if re.match(r"[A-Za-z][A-Za-z0-9+.-]+:|[/\\]{2}", href):
            raise node.fault(f"'{href}' is an address, and a style includes only files, by their paths")
        path = os.path.join(os.path.dirname(node.location.file), href)
        if not os.path.isfile(path):
            folder = os.path.dirname(path) or "."
            hint = did_you_mean(os.path.basename(href), os.listdir(folder)) if os.path.isdir(folder) else ""
            raise MlbibError("missing-file", f"cannot find the included style '{href}'{hint}", node.location)
        if os.path.realpath(path) in self._reading:
            raise node.fault(f"including '{href}' closes a cycle")
        if len(self._reading) >= limits.NESTING:
            raise MlbibError("limit", f"'{href}' {limits.TOO_DEEP}", node.location)
        return path


def _read(path: str, report: Report) -> StyleNode:
    root = parse_xml(read_text(path, report), path)
    name = etree.QName(root)
    if name.localname != "bst":
        raise MlbibError("bad-style", "this is no nbst style: its root is not nbst:bst", Location(path, line_of(root)))
    return _node(root, name.namespace, path, keeps_space=False)


def _node(element: Element, namespace: str | None, path: str, keeps_space: bool) -> StyleNode:
    tag = etree.QName(element)
    name = tag.localname if tag.namespace == namespace else ""
    stated = element.get("{http://www.w3.org/XML/1998/namespace}space")
    keeps_space = name == "text" or (stated == "preserve" if stated else keeps_space)
    pieces: list[StyleNode | str] = [element.text or ""]
    for child in element:
        pieces += (_node(child, namespace, path, keeps_space), child.tail or "")
    is_text = keeps_space and name not in ("bst", "choose", "apply-templates", "call-template")
    content = [
        piece for piece in pieces if isinstance(piece, StyleNode) or (piece if is_text else piece.strip(" \t\n"))
    ]
    attributes = {str(key): str(value) for key, value in element.items() if not str(key).startswith("{")}
    return StyleNode(name, attributes, tuple(content), Location(path, line_of(element)), tag.localname)
