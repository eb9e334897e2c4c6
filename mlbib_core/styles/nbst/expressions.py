"""Rewrites a style's XPath for libxslt, according to what the value is for: a test, or text that may be printed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.xml import xpath
from mlbib_core.formats.xml.xpath import Call, Expression, Number, Operation, Path, Signature, String, Type, Variable
from mlbib_core.styles.nbst import marked

_TEXT = Signature("string", ("string",), 1, 1)
# Each of these is a method of `Functions`, which takes and gives marked strings.
_OWN = {
    **dict.fromkeys(("abbreviate", "addperiod", "firstcapitalize", "lowercase", "sentencecase", "uppercase"), _TEXT),
    **dict.fromkeys(("term", "ordinal", "language-name"), Signature("string", ("string",), 1, 2)),
    "bst": Signature("string", ("string",), 2, 2),
    **dict.fromkeys(("date", "whole-title"), Signature("string", ("string",), 0, 1)),
    "join": Signature("string", ("string",), 2, xpath.MANY),
    "phrase": Signature("string", ("string",), 3, 4),
}
FUNCTIONS = {
    **xpath.FUNCTIONS,
    **_OWN,
    **dict.fromkeys(("element-available", "function-available"), Signature("boolean", ("string",), 1, 1)),
    **dict.fromkeys(("system-property", "unparsed-entity-uri"), _TEXT),
    "current": Signature("nodes"),
    "format-number": Signature("string", ("number", "string"), 2, 3),
    "generate-id": Signature("string", ("nodes",), 0, 1),
    "key": Signature("nodes", ("string", "any"), 2, 2),
}
_FALLIBLE = ("bst", "date", "language-name", "ordinal", "phrase", "term", "whole-title")
ID_KEY = "_id"
POSITION, LAST = "_position", "_last"

_HERE = Path((xpath.Step("."),))
_PLACE = lazy_pattern(r"""\{\{|\}\}|\{((?:[^'"{}]|'[^']*'|"[^"]*")*)\}|[{}]|[^{}]+""")
_PATTERN_STEP = lazy_pattern(r"(?:child::|attribute::|@)?(?:[^.:][^:]*|xml:\w+)|")


def value_template(source: str) -> Expression:
    """An attribute in which expressions stand in braces."""
    parts: list[Expression] = []
    for found in _PLACE.finditer(source):
        if found[0] in ("{", "}"):
            raise xpath.XPathError("a brace has no partner")
        text = found[0][0] if found[0] in ("{{", "}}") else found[0]
        parts.append(String(text) if found[1] is None else xpath.parse(found[1]))
    if len(parts) == 1 and isinstance(parts[0], String):
        return parts[0]
    return Call("concat", (*parts, String(""), String("")))


def alternatives(pattern: str) -> list[Expression]:
    """The patterns that `|` joins."""
    found: list[Expression] = []
    rest: Expression | None = xpath.parse(pattern)
    while rest is not None:
        rest, last = (rest.left, rest.right) if isinstance(rest, Operation) and rest.operator == "|" else (None, rest)
        path = last if isinstance(last, Path) else Path((), start=last)
        starts_well = path.start is None or (isinstance(path.start, Call) and path.start.name in ("id", "key"))
        if not starts_well or path.filters or not all(_PATTERN_STEP.fullmatch(step.test) for step in path.steps):
            raise xpath.XPathError("a pattern may step only to children and attributes")
        found.insert(0, last)
    return found


def quoted(string: str) -> str:
    if "'" not in string or '"' not in string:
        return f'"{string}"' if "'" in string else f"'{string}'"
    return "concat(" + ', "\'", '.join(f"'{part}'" for part in string.split("'")) + ")"


class Scope(NamedTuple):
    """Where an expression stands. `language` is XPath for the current language's tag."""

    variables: Mapping[str, Type]
    language: str
    passed_focus: bool = False  # position() and last() are parameters, since a change of language loses libxslt's
    site: int = 0  # the stylesheet's number for the line

    def located(self, argument: str) -> str:
        """An argument of a function that may fail. It notes the line, which libxslt does not always report."""
        return f"f:at({self.site}, {argument})"

    def type_of(self, expression: Expression) -> Type:
        if isinstance(expression, Variable):
            return self.variables.get(expression.name, "any")
        return xpath.type_of(expression, FUNCTIONS)

    def bound(self, expression: Expression) -> str:
        """The value of a variable, which may be put to either use."""
        if self.type_of(expression) == "string":
            return self.printed(expression)
        return self.tested(expression, "nodes")

    def tested(self, expression: Expression, wanted: Type = "any") -> str:
        """The value as XSLT defines it, with ordinary strings."""
        match expression:
            case String(value):
                return quoted(value)
            case Number(digits):
                return digits
            case Variable(name):
                return self._tested_variable(variable(name), self.type_of(expression), wanted)
            case Operation(operator, left, right):
                use: Type = "nodes" if operator == "|" else "boolean" if operator in xpath.LOGICAL else "any"
                return f"({self.tested(left, use)} {operator} {self.tested(right, use)})"
            case Path():
                return self._path(expression)
        return self._tested_call(expression)

    def printed(self, expression: Expression) -> str:
        """The value as a marked string."""
        kind = self.type_of(expression)
        match expression:
            case String(value):
                return quoted(marked.from_style(value))
            case Variable(name) if kind == "string":
                return f"f:within-limit(string(${variable(name)}))"
            case Variable(name) if kind == "any":
                return f"f:any-text(${variable(name)}, string(${variable(name)}), {self.language})"
            case Call(name, arguments) if kind == "string" and (call := self._printed_call(name, arguments)):
                return call
        if kind == "nodes":
            return f"f:node-text({self.tested(expression, 'nodes')}, {self.language})"
        return f"string({self.tested(expression)})"

    def nodes(self, expression: Expression) -> str:
        """The value if it may be nodes, for a function that makes use of them."""
        return self.tested(expression, "nodes") if self.type_of(expression) in ("nodes", "any") else "''"

    def _tested_variable(self, name: str, kind: Type, wanted: Type) -> str:
        if wanted in ("nodes", "boolean") or kind in ("nodes", "number", "boolean"):
            return f"${name}"
        if kind == "string" or wanted == "string":
            return f"f:ordinary(string(${name}))"
        return f"f:any-ordinary(${name}, string(${name}), exsl:object-type(${name}))"

    def _tested_call(self, call: Call) -> str:
        match call:
            case Call(name) if name in _OWN:
                return f"f:ordinary({self.printed(call)})"
            case Call("position" | "last") if self.passed_focus:
                return f"${POSITION if call.name == 'position' else LAST}"
            case Call("id", (keys,)):  # without a DTD, libxml2 knows no ids
                return f"key('{ID_KEY}', {self.tested(keys)})"
            case Call("key", (String(name), value)):
                return f"key('{variable(name)}', {self.tested(value)})"
            case Call("function-available", (String(name),)):
                return "true()" if name in FUNCTIONS else "false()"
            case Call("element-available", (name_argument,)):
                return f"f:is-instruction(string({self.tested(name_argument)}))"
        signature = FUNCTIONS[call.name]
        arguments = (self.tested(argument, signature.parameter(at)) for at, argument in enumerate(call.arguments))
        return f"{call.name}({', '.join(arguments)})"

    def _printed_call(self, name: str, arguments: tuple[Expression, ...]) -> str:
        first, *rest = arguments or (_HERE,)
        if name == "string":
            return self.printed(first)
        if name == "concat":
            return f"concat({', '.join(map(self.printed, arguments))})"
        if name == "abbreviate":
            return f"f:abbreviate({self.language}, {self.printed(first)}, {self.nodes(first)})"
        if name in _OWN:
            language = self.located(self.language) if name in _FALLIBLE else self.language
            entry = ["."] * (name in ("bst", "date", "sentencecase", "whole-title"))
            return f"f:{name}({', '.join([language, *entry, *map(self.printed, arguments)])})"
        if name == "substring":
            others = [f"number({self.tested(argument, 'number')})" for argument in rest]
        elif name in ("substring-before", "substring-after", "normalize-space", "translate"):
            others = [f"string({self.tested(argument, 'string')})" for argument in rest[:1]]
            others += map(self.printed, rest[1:])
        else:
            return ""
        return f"f:{name}({', '.join([self.printed(first), *others])})"

    def _path(self, path: Path) -> str:
        inner = self._replace(passed_focus=False)

        def filtered(start: str, predicates: tuple[Expression, ...]) -> str:
            return start + "".join(f"[{inner.tested(predicate, 'boolean')}]" for predicate in predicates)

        steps = [filtered(step.test, step.predicates) for step in path.steps]
        if path.start is not None:
            start = self.tested(path.start, "nodes")
            steps.insert(0, filtered(f"({start})" if isinstance(path.start, Path) else start, path.filters))
        return "/" * path.absolute + "/".join(steps) if steps else "(/)"


def variable(name: str) -> str:
    """The name of one of the style's variables or keys in the compiled form, which declares none of its prefixes."""
    return "v." + name.replace(":", "..")
