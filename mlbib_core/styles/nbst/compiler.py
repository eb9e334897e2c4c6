"""Compiles nbst to XSLT 1.0.

Templates are chosen by language when the style is compiled, not while it runs: each language that has templates of
its own gets a *variant* of the style, with its own modes and names, and `use-language` jumps between variants.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from mlbib_core.base.diagnostics import Location
from mlbib_core.formats.xml import xpath
from mlbib_core.formats.xml.parser import Element
from mlbib_core.languages import Language, Languages
from mlbib_core.styles.nbst import defaults
from mlbib_core.styles.nbst.expressions import ID_KEY, LAST, POSITION, Scope, quoted, variable
from mlbib_core.styles.nbst.grammar import DOCUMENT_LANGUAGE, expressions_of
from mlbib_core.styles.nbst.instructions import LANGUAGE, OUTSIDE, InstructionContext, Instructions
from mlbib_core.styles.nbst.rules import Rules, matched_names
from mlbib_core.styles.nbst.source import Declaration, StyleNode, StyleSource
from mlbib_core.styles.nbst.stylesheet import Stylesheet


class _Mode(NamedTuple):
    name: str
    variant: str
    precedences: range | None


class XsltCompiler:
    """Builds a style's XSLT, compiling each template when something first refers to it."""

    def __init__(self, source: StyleSource, languages: Languages, document_language: Language) -> None:
        self.rules = Rules(source, languages)
        self.sheet = Stylesheet(Location(source.files[0]))
        self.languages = languages
        self.focused = _users_of_focus(source)
        self._document_language = document_language
        self._instructions = Instructions(self)
        self._names: dict[object, str] = {}
        self._pending: list[Callable[[], None]] = []
        self._declare(source)
        start = self.sheet.add(self.sheet.root, "template", match="/")
        self.sheet.add(start, "apply-templates", select=".", mode=self.mode("", OUTSIDE))
        while self._pending:
            self._pending.pop()()

    def mode(self, name: str, variant: str, precedences: range | None = None) -> str:
        mode = _Mode(name, variant, precedences)
        return self._once(mode, lambda compiled: self._matching_templates(mode, compiled))

    def template_name(self, name: str, variant: str) -> str:
        """A template's compiled name; nothing if it exists only for other languages."""
        template = self.rules.named(name, self._lineage(variant))
        if template is None:
            return ""
        return self._once((name, variant), lambda compiled: self._template(template, variant, "", name=compiled))

    def _once(self, key: object, build: Callable[[str], None]) -> str:
        if key not in self._names:
            name = self._names[key] = f"t{len(self._names)}"
            self._pending.append(lambda: build(name))
        return self._names[key]

    def _lineage(self, variant: str) -> tuple[str, ...]:
        if variant == OUTSIDE:
            return self._document_language.lineage
        return self.languages.get(variant).lineage if variant else ()

    def _declare(self, source: StyleSource) -> None:
        sheet = self.sheet
        place = InstructionContext(OUTSIDE, Scope({}, "f:listed-language(.)"))
        sheet.add(sheet.root, "variable", name=LANGUAGE, select="''")
        sheet.add(sheet.root, "key", name=ID_KEY, match="/mlbiblio/*", use="@id")
        # The later of two declarations wins, and imported ones come first.
        variables = {each.node.get("name"): each.node for each in source.of_kind("variable", "param")}
        stated = variables.get(DOCUMENT_LANGUAGE)
        if stated is None or stated.name == "param":
            variables.pop(DOCUMENT_LANGUAGE, None)
            tag = quoted(self._document_language.name)
            sheet.add(sheet.root, "variable", name=variable(DOCUMENT_LANGUAGE), select=tag)
        for node in variables.values():
            self._instructions.bind(sheet.root, "variable", variable(node.get("name")), node, place)
        for node, _, _ in source.of_kind("key", "decimal-format"):
            sheet.stand_at(node.location)
            attributes = node.attributes
            if node.name == "key":
                use = place.scope.tested(xpath.parse(node.get("use")))
                attributes = {"name": variable(node.get("name")), "match": place.pattern(node.get("match")), "use": use}
            sheet.add(sheet.root, node.name, **attributes)

    def _matching_templates(self, mode: _Mode, compiled: str) -> None:
        rules = self.rules.matching(mode.name, self._lineage(mode.variant), mode.precedences)
        built_in = defaults.templates(mode.name, matched_names(rules), self.sheet.locations[0])
        patterns = InstructionContext(OUTSIDE, Scope({}, "f:listed-language(.)"))
        own = [(patterns.alternative(pattern), template) for pattern, template in rules]
        for priority, (match, template) in enumerate(built_in + own):
            self._template(template, mode.variant, mode.name, match=match, mode=compiled, priority=str(priority))

    def _template(self, template: Declaration, variant: str, mode_name: str, /, **attributes: str) -> None:
        sheet = self.sheet
        node = template.node
        sheet.stand_at(node.location)
        element: Element = sheet.add(sheet.root, "template", **attributes)
        sheet.add(element, "param", name=LANGUAGE, select="''")
        focused = _uses_focus(node, self.focused)
        if focused:
            sheet.add(element, "param", name=POSITION, select="position()")
            sheet.add(element, "param", name=LAST, select="last()")
        scope = Scope({}, "f:listed-language(.)" if variant == OUTSIDE else f"${LANGUAGE}", focused)
        self._instructions.content(element, node, InstructionContext(variant, scope, mode_name, template.imports))


def _uses_focus(template: StyleNode, focused: set[str]) -> bool:
    """Whether a template, or one of these that it calls, may ask for position() or last()."""
    return any(
        node.name == "apply-imports"
        or (node.name == "call-template" and node.get("name") in focused)
        or any(
            isinstance(part, xpath.Call) and part.name in ("position", "last")
            for expression in expressions_of(node)
            for part in xpath.walk(expression)
        )
        for node in template.descendants()
    )


def _users_of_focus(source: StyleSource) -> set[str]:
    named = [each.node for each in source.of_kind("template") if each.node.get("name")]
    focused: set[str] = set()
    while more := {
        node.get("name") for node in named if node.get("name") not in focused and _uses_focus(node, focused)
    }:
        focused |= more
    return focused
