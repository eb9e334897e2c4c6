"""Which templates apply in a language, and which of them wins."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.formats.xml import xpath
from mlbib_core.languages import Language, Languages
from mlbib_core.styles.nbst.expressions import alternatives
from mlbib_core.styles.nbst.source import Declaration, StyleNode, StyleSource

_ANY_ENTRY = xpath.parse("/mlbiblio/*")


class Rule(NamedTuple):
    pattern: xpath.Expression
    template: Declaration


def identified(identifier: str, languages: Languages, node: StyleNode | None = None) -> Language:
    named = languages.identify(identifier)
    if language := named.language or (None if named.candidates else languages.find(identifier)):
        return language
    message = f"'{identifier}' names no single language{languages.suggestion(identifier)}"
    raise node.fault(message) if node else MlbibError("bad-style", message)


class Rules:
    """A style's templates, with their languages resolved."""

    def __init__(self, source: StyleSource, languages: Languages) -> None:
        self._templates: list[tuple[Declaration, str]] = []
        seen: dict[tuple[str, str, str], StyleNode] = {}
        for template in source.of_kind("template"):
            node = template.node
            tag = identified(node.get("language"), languages, node).tag if "language" in node.attributes else ""
            self._templates.append((template, tag))
            first = seen.setdefault((node.get("name"), tag, node.location.file), node)
            if node.get("name") and first is not node:
                raise node.fault(f"the template '{node.get('name')}' is already defined at {first.location}")
        self.tags = sorted({tag for _, tag in self._templates if tag})

    def nearest(self, language: Language) -> str:
        """The tag of the nearest language that has templates of its own, or nothing."""
        return next((tag for tag in language.lineage if tag in self.tags), "")

    def named(self, name: str, lineage: tuple[str, ...]) -> Declaration | None:
        fitting = (each for each in self._ranked(lineage) if each[1].node.get("name") == name)
        return max(reversed(list(fitting)), key=lambda each: each[0], default=(None, None))[1]

    def matching(self, mode: str, lineage: tuple[str, ...], precedences: range | None) -> list[Rule]:
        """A mode's rules, the weakest first. Language counts most, then imports, then priority, then order."""
        ranked: list[tuple[tuple[float, ...], Rule]] = []
        for rank, template in self._ranked(lineage):
            node = template.node
            if "match" not in node.attributes or node.get("mode") != mode:
                continue
            if precedences is None or template.precedence in precedences:
                for pattern in alternatives(node.get("match")):
                    priority = float(node.get("priority") or _default_priority(pattern))
                    ranked.append(((1, *rank, priority), Rule(pattern, template)))
                    if pattern == xpath.parse("misc"):  # a type that has no template prints as misc
                        ranked.append(((0, *rank, priority), Rule(_ANY_ENTRY, template)))
        return [rule for _, rule in sorted(ranked, key=lambda each: each[0])]

    def _ranked(self, lineage: tuple[str, ...]) -> Iterable[tuple[tuple[int, int], Declaration]]:
        tags = (*lineage, "")
        return (((-tags.index(tag), each.precedence), each) for each, tag in self._templates if tag in tags)


def _default_priority(pattern: xpath.Expression) -> float:
    match pattern:
        case xpath.Path((xpath.Step(test, ()),), False, None):
            return -0.5 if re.search(r"\*$|\(\)$", test) else 0
    return 0.5


def matched_names(rules: Iterable[Rule]) -> set[str]:
    """What the patterns end in: `emph`, `text()`, or `month/*` where any child of a named element matches."""
    names = set()
    for pattern, _ in rules:
        if isinstance(pattern, xpath.Path) and pattern.steps:
            *parent, last = (step.test.removeprefix("child::") for step in pattern.steps[-2:])
            names.add(f"{parent[0]}/*" if last in ("*", "node()") and parent and parent[0] else last)
    return names
