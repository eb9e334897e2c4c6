"""Checks a style before it runs, so that a fault is named with its line even in a template that no entry reaches."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.formats.xml import xpath
from mlbib_core.styles.nbst.expressions import FUNCTIONS, alternatives, value_template
from mlbib_core.styles.nbst.source import StyleNode, StyleSource

SELF = "*self*"
DOCUMENT_LANGUAGE = "document-language"


class _Syntax(NamedTuple):
    """Attributes and children are words; `*` among the children stands for text and any instruction."""

    required: str = ""
    optional: str = ""
    children: str = "*"


_BINDING = _Syntax("name", "select")
INSTRUCTIONS = {
    "apply-imports": _Syntax(children=""),
    "apply-templates": _Syntax("", "select mode use-language", "sort with-param"),
    "attribute": _Syntax("name", "namespace"),
    "call-template": _Syntax("name", "use-language", "with-param"),
    "choose": _Syntax(children="when otherwise"),
    "comment": _Syntax(),
    "copy": _Syntax("", "use-attribute-sets"),
    "copy-of": _Syntax("select", children=""),
    "element": _Syntax("name", "namespace use-attribute-sets"),
    "fallback": _Syntax(),
    "for-each": _Syntax("select", children="sort *"),
    "if": _Syntax("test"),
    "message": _Syntax("", "terminate"),
    "number": _Syntax("", "level count from value format lang letter-value grouping-separator grouping-size", ""),
    "processing-instruction": _Syntax("name"),
    "text": _Syntax("", "disable-output-escaping", "text"),
    "value-of": _Syntax("select", "disable-output-escaping", ""),
    "variable": _BINDING,
    "warning": _Syntax(),
}
_PARTS = {
    "otherwise": _Syntax(),
    "param": _BINDING,
    "sort": _Syntax("", "select order language lang data-type case-order", ""),
    "when": _Syntax("test"),
    "with-param": _BINDING,
}
_DECLARATIONS = {
    "decimal-format": _Syntax(
        "",
        "name decimal-separator grouping-separator infinity minus-sign NaN percent per-mille zero-digit digit "
        "pattern-separator",
        "",
    ),
    "key": _Syntax("name match use", children=""),
    "param": _BINDING,
    "template": _Syntax("", "name match mode priority language", "param *"),
    "variable": _BINDING,
}
# They shape markup in the result or blank text in the tree, and there is neither.
_WITHOUT_EFFECT = ("attribute-set", "namespace-alias", "output", "preserve-space", "strip-space")
_VALUE_TEMPLATES = {"sort": _PARTS["sort"].optional, "number": INSTRUCTIONS["number"].optional}
_EXPRESSIONS = ("select", "test", "use", "value")
_PATTERNS = ("match", "count", "from")
_CHOICES = {"data-type": ("text", "number"), "case-order": ("upper-first", "lower-first"), "terminate": ("yes", "no"),
            "level": ("single", "multiple", "any")}  # fmt: skip


def language_expression(use_language: str) -> xpath.Expression:
    """An identifier, a variable or an expression in braces."""
    return xpath.parse(use_language) if use_language.startswith("$") else value_template(use_language)


def expressions_of(node: StyleNode) -> Iterator[xpath.Expression]:
    for attribute, value in node.attributes.items() if node.name else ():
        try:
            if attribute in _EXPRESSIONS:
                yield xpath.parse(value)
            elif attribute in _PATTERNS:
                yield from alternatives(value)
            elif attribute == "use-language":
                yield language_expression(value)
            elif attribute in _VALUE_TEMPLATES.get(node.name, "").split():
                yield value_template(value)
        except xpath.XPathError as error:
            raise node.fault(f'in {attribute}="{value}", {error}') from None


class Checker:
    def __init__(self, source: StyleSource) -> None:
        self._source = source
        self._globals = {DOCUMENT_LANGUAGE, *(each.node.get("name") for each in source.of_kind("variable", "param"))}
        self._templates = {each.node.get("name") for each in source.of_kind("template")}
        self._keys = {each.node.get("name") for each in source.of_kind("key")}

    def check(self) -> None:
        for node, _, _ in self._source.declarations:
            if node.name in _DECLARATIONS:
                self._node(node, _DECLARATIONS[node.name], frozenset())
            elif node.name and node.name not in _WITHOUT_EFFECT:
                hint = did_you_mean(node.name, [*_DECLARATIONS, "include", "import"])
                raise node.fault(f"nbst:{node.name} cannot stand outside a template{hint}")
            elif not node.name and node.local_name in (*_DECLARATIONS, "include", "import"):
                raise _outside_namespace(node)

    def _node(self, node: StyleNode, form: _Syntax, local: frozenset[str]) -> None:
        if node.name:
            self._attributes(node, form)
            self._expressions(node, local)
            self._meaning(node)
        allowed = form.children.split()
        for child in node.content:
            if isinstance(child, str):
                if "*" not in allowed and "text" not in allowed:
                    raise node.fault(f"nbst:{node.name} cannot hold the text '{child.strip()[:40]}'")
                continue
            self._node(child, self._form(child, node, allowed), local)
            if child.name in ("variable", "param"):
                if child.get("name") in local:
                    raise child.fault(f"${child.get('name')} already has a value in this template")
                local |= {child.get("name")}

    def _form(self, child: StyleNode, parent: StyleNode, allowed: list[str]) -> _Syntax:
        if child.name in allowed and child.name in _PARTS:
            return _PARTS[child.name]
        if "*" in allowed and child.name in INSTRUCTIONS:
            return INSTRUCTIONS[child.name]
        known = (*INSTRUCTIONS, *_PARTS, *_DECLARATIONS, "include", "import")
        if child.name and child.name not in known:
            raise child.fault(f"there is no instruction nbst:{child.name}{did_you_mean(child.name, known)}")
        if not child.name and child.local_name in known:
            raise _outside_namespace(child)
        if child.name or "*" not in allowed:
            raise child.fault(f"<{child.local_name}> cannot stand in <{parent.local_name}>")
        message = f"a style writes TeX text, so the tags of <{child.local_name}> are left out"
        self._source.report.warn("style-markup", message, child.location, once=child.location.file)
        return _Syntax()

    def _attributes(self, node: StyleNode, form: _Syntax) -> None:
        known = f"{form.required} {form.optional}".split()
        for name, value in node.attributes.items():
            if name not in known:
                raise node.fault(f"nbst:{node.name} has no attribute '{name}'{did_you_mean(name, known)}")
            if name in _CHOICES and value not in _CHOICES[name] and "{" not in value:
                raise node.fault(f"{name} takes {' or '.join(_CHOICES[name])}, not '{value}'")
            is_label = name in ("name", "mode") and node.name not in ("element", "attribute", "processing-instruction")
            if is_label and not xpath.is_name(value):
                raise node.fault(f"'{value}' cannot be a {name}")
        for name in form.required.split():
            if name not in node.attributes:
                raise node.fault(f"nbst:{node.name} needs the attribute {name}")

    def _expressions(self, node: StyleNode, local: frozenset[str]) -> None:
        for expression in expressions_of(node):
            try:
                for part in xpath.walk(expression):
                    self._call(part)
                xpath.check(expression, FUNCTIONS, self._globals | local)
            except xpath.XPathError as error:
                raise node.fault(f"in nbst:{node.name}, {error}") from None

    def _call(self, part: xpath.Expression) -> None:
        match part:
            case xpath.Call("document"):
                raise xpath.XPathError("document() is refused: a style reads no file but its includes")
            case xpath.Call("key", (xpath.String(name), _)) if name not in self._keys:
                raise xpath.XPathError(f"there is no key '{name}'{did_you_mean(name, self._keys)}")

    def _meaning(self, node: StyleNode) -> None:
        name = node.get("name")
        parts = [child.name if isinstance(child, StyleNode) else "" for child in node.content]
        if node.name == "template" and not name and "match" not in node.attributes:
            raise node.fault("nbst:template needs the attribute match or name")
        if node.name == "template" and not re.fullmatch(r"\s*-?(?:\d+\.?\d*|\.\d+)\s*", node.get("priority", "0")):
            raise node.fault(f"priority takes a number, not '{node.get('priority')}'")
        if node.name == "call-template" and name not in self._templates:
            raise node.fault(f"there is no template '{name}'{did_you_mean(name, self._templates)}")
        if node.name in ("for-each", "apply-templates"):
            found = xpath.type_of(xpath.parse(node.get("select", "*")), FUNCTIONS)
            if found not in ("nodes", "any"):
                raise node.fault(f"in nbst:{node.name}, select gives a {found}, not nodes")
        if node.name == "choose" and (parts[:1] != ["when"] or "otherwise" in parts[:-1]):
            raise node.fault("nbst:choose holds one or more nbst:when, and then at most one nbst:otherwise")
        if node.name in ("variable", "param", "with-param") and "select" in node.attributes and parts:
            raise node.fault(f"nbst:{node.name} has either select or content, not both")
        leading = {"template": "param", "for-each": "sort"}.get(node.name)
        if leading and leading in parts[parts.count(leading) :]:
            raise node.fault(f"nbst:{leading} must come first in nbst:{node.name}")


def _outside_namespace(node: StyleNode) -> Exception:
    return node.fault(f"<{node.local_name}> is not in the namespace of the root; write nbst:{node.local_name}")
