"""XPath 1.0 as syntax trees. libxml2 evaluates expressions; this says what is wrong with one, and takes it apart."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.base.patterns import lazy_pattern

Type = Literal["nodes", "string", "number", "boolean", "any"]


class XPathError(Exception):
    """A faulty expression; the argument says why."""


class String(NamedTuple):
    value: str


class Number(NamedTuple):
    digits: str


class Variable(NamedTuple):
    name: str


class Call(NamedTuple):
    name: str
    arguments: tuple[Expression, ...]


class Operation(NamedTuple):
    """Negation is subtraction from zero."""

    operator: str
    left: Expression
    right: Expression


class Step(NamedTuple):
    """`test` is as typed, with its axis: `title`, `@id`, `..`, `self::text()`. It is empty between two slashes."""

    test: str
    predicates: tuple[Expression, ...] = ()


class Path(NamedTuple):
    """Steps from the context node, from the root, or from the nodes of `start` that pass `filters`."""

    steps: tuple[Step, ...]
    absolute: bool = False
    start: Expression | None = None
    filters: tuple[Expression, ...] = ()


Expression: TypeAlias = String | Number | Variable | Call | Operation | Path


class Signature(NamedTuple):
    """The last parameter repeats up to `most` arguments."""

    result: Type
    parameters: tuple[Type, ...] = ()
    least: int = 0
    most: int = 0

    def parameter(self, index: int) -> Type:
        return self.parameters[min(index, len(self.parameters) - 1)]


MANY = 1000
FUNCTIONS: dict[str, Signature] = {
    **dict.fromkeys(("last", "position"), Signature("number")),
    **dict.fromkeys(("true", "false"), Signature("boolean")),
    **dict.fromkeys(("count", "sum"), Signature("number", ("nodes",), 1, 1)),
    **dict.fromkeys(("name", "local-name", "namespace-uri"), Signature("string", ("nodes",), 0, 1)),
    **dict.fromkeys(("string", "normalize-space"), Signature("string", ("string",), 0, 1)),
    **dict.fromkeys(("starts-with", "contains"), Signature("boolean", ("string",), 2, 2)),
    **dict.fromkeys(("substring-before", "substring-after"), Signature("string", ("string",), 2, 2)),
    **dict.fromkeys(("boolean", "not"), Signature("boolean", ("boolean",), 1, 1)),
    **dict.fromkeys(("floor", "ceiling", "round"), Signature("number", ("number",), 1, 1)),
    "id": Signature("nodes", ("any",), 1, 1),
    "concat": Signature("string", ("string",), 2, MANY),
    "substring": Signature("string", ("string", "number"), 2, 3),
    "string-length": Signature("number", ("string",), 0, 1),
    "translate": Signature("string", ("string",), 3, 3),
    "lang": Signature("boolean", ("string",), 1, 1),
    "number": Signature("number", ("number",), 0, 1),
}
LOGICAL = ("or", "and")
COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")

_PRECEDENCE = (("or",), ("and",), ("=", "!="), ("<", "<=", ">", ">="), ("+", "-"), ("*", "div", "mod"))
_LEVELS = {operator: level for level, operators in enumerate(_PRECEDENCE) for operator in operators}
_AXES = (
    "ancestor", "ancestor-or-self", "attribute", "child", "descendant", "descendant-or-self", "following",
    "following-sibling", "namespace", "parent", "preceding", "preceding-sibling", "self",
)  # fmt: skip
_NODE_TYPES = ("comment", "node", "processing-instruction", "text")
_NAME = lazy_pattern(r"[^\W\d][\w.-]*(?::(?:[^\W\d][\w.-]*|\*))?")
_NUMBER = lazy_pattern(r"[0-9]+\.?[0-9]*|\.[0-9]+")
_TOKEN = lazy_pattern(rf"""'[^']*'|"[^"]*"|{_NUMBER.pattern}|\$?{_NAME.pattern}|//|::|\.\.|[!<>]=|\S""")


@lru_cache(maxsize=4096)
def parse(source: str) -> Expression:
    parser = _XPathParser(_TOKEN.findall(source))
    try:
        expression = parser.expression()
    except RecursionError:
        raise XPathError(f"it {limits.TOO_DEEP}") from None
    parser.expect("")
    return expression


def is_name(word: str) -> bool:
    return _NAME.fullmatch(word) is not None and not word.endswith("*")


def operands(expression: Expression) -> Iterator[Expression]:
    match expression:
        case Call(_, arguments):
            yield from arguments
        case Operation(_, left, right):
            yield from (left, right)
        case Path(steps, _, start, filters):
            yield from (() if start is None else (start,))
            yield from (*filters, *(predicate for step in steps for predicate in step.predicates))


def walk(expression: Expression) -> Iterator[Expression]:
    yield expression
    for operand in operands(expression):
        yield from walk(operand)


def type_of(expression: Expression, functions: Mapping[str, Signature]) -> Type:
    match expression:
        case String():
            return "string"
        case Variable():
            return "any"
        case Call(name):
            return functions[name].result
        case Path() | Operation("|"):
            return "nodes"
        case Operation(operator) if operator in LOGICAL or operator in COMPARISONS:
            return "boolean"
    return "number"


def check(expression: Expression, functions: Mapping[str, Signature], variables: Collection[str]) -> None:
    """Refuse unknown functions and variables, wrong numbers of arguments, and values where nodes must stand."""
    for part in reversed(list(walk(expression))):
        must_be_nodes: list[Expression] = []
        match part:
            case Variable(name) if name not in variables:
                raise XPathError(f"there is no variable ${name}{did_you_mean(name, variables)}")
            case Call(name, arguments):
                signature = _signature(name, len(arguments), functions)
                must_be_nodes += (each for at, each in enumerate(arguments) if signature.parameter(at) == "nodes")
            case Operation("|", left, right):
                must_be_nodes += (left, right)
            case Path(start=start) if start is not None:
                must_be_nodes.append(start)
        for operand in must_be_nodes:
            if (found := type_of(operand, functions)) not in ("nodes", "any"):
                raise XPathError(f"a {found} stands where nodes are needed")


def _signature(name: str, count: int, functions: Mapping[str, Signature]) -> Signature:
    if name not in functions:
        raise XPathError(f"there is no function {name}(){did_you_mean(name, functions)}")
    _, _, least, most = signature = functions[name]
    if not least <= count <= most:
        wanted = str(least) if least == most else f"at least {least}" if most == MANY else f"{least} to {most}"
        raise XPathError(f"{name}() takes {wanted} argument{'' if wanted == '1' else 's'}, not {count}")
    return signature


class _XPathParser:
    def __init__(self, tokens: list[str]) -> None:
        self._stack = ["", "", *reversed(tokens)]
        self._depth = 0

    def _peek(self) -> str:
        return self._stack[-1]

    def _accept(self, *tokens: str) -> str:
        return self._stack.pop() if self._peek() in tokens else ""

    def _fault(self, wanted: str) -> XPathError:
        if self._peek() in ("'", '"'):
            return XPathError("a quotation mark is never closed")
        return XPathError(f"expected {wanted}, but " + (f"found '{self._peek()}'" if self._peek() else "it ends"))

    def expect(self, token: str) -> None:
        if self._peek() != token:
            raise self._fault(f"'{token}'" if token else "an operator or the end")
        self._stack.pop()

    def _deeper(self) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise XPathError(f"it {limits.TOO_DEEP}")

    def expression(self, level: int = 0) -> Expression:
        depth = self._depth
        self._deeper()
        if self._accept("-"):
            left: Expression = Operation("-", Number("0"), self.expression(len(_PRECEDENCE)))
        else:
            left = self._path()
            while self._accept("|"):
                self._deeper()
                left = Operation("|", left, self._path())
        while _LEVELS.get(self._peek(), -1) >= level:
            self._deeper()
            operator = self._stack.pop()
            left = Operation(operator, left, self.expression(_LEVELS[operator] + 1))
        self._depth = depth
        return left

    def _path(self) -> Expression:
        start = self._primary()
        if start is not None:
            filters, steps = self._predicates(), self._further_steps()
            return Path(steps, False, start, filters) if filters or steps else start
        if self._peek() == "/" and not (self._stack[-2] in (".", "..", "@", "*") or _NAME.fullmatch(self._stack[-2])):
            self._stack.pop()
            return Path((), absolute=True)
        if self._peek() in ("/", "//"):
            return Path(self._further_steps(), absolute=True)
        return Path((self._step(), *self._further_steps()))

    def _primary(self) -> Expression | None:
        token = self._peek()
        if len(token) > 1 and token[0] in "'\"$":
            self._stack.pop()
            return Variable(token[1:]) if token[0] == "$" else String(token[1:-1])
        if _NUMBER.fullmatch(token):
            return Number(self._stack.pop())
        if self._accept("("):
            inner = self.expression()
            self.expect(")")
            return inner
        if not (_NAME.fullmatch(token) and self._stack[-2] == "(") or token in _NODE_TYPES:
            return None
        del self._stack[-2:]
        arguments = [] if self._peek() == ")" else [self.expression()]
        while self._accept(","):
            arguments.append(self.expression())
        self.expect(")")
        return Call(token, tuple(arguments))

    def _further_steps(self) -> tuple[Step, ...]:
        steps = []
        while slash := self._accept("/", "//"):
            steps += [Step("")] * (slash == "//") + [self._step()]
        return tuple(steps)

    def _step(self) -> Step:
        if dots := self._accept(".", ".."):
            return Step(dots)
        test = self._accept("@")
        if not test and self._stack[-2] == "::":
            if self._peek() not in _AXES:
                raise XPathError(f"there is no axis '{self._peek()}'{did_you_mean(self._peek(), _AXES)}")
            test = self._stack.pop() + self._stack.pop()
        if self._peek() != "*" and not _NAME.fullmatch(self._peek()):
            raise self._fault("a name or a value")
        name = self._stack.pop()
        if ":" in name and not name.startswith("xml:"):
            raise XPathError(f"'{name}' has a prefix, and the tree has no namespaces")
        if name in _NODE_TYPES and self._accept("("):
            name += f"({self._stack.pop()})" if self._peek()[:1] in ("'", '"') else "()"
            self.expect(")")
        return Step(test + name, self._predicates())

    def _predicates(self) -> tuple[Expression, ...]:
        predicates = []
        while self._accept("["):
            predicates.append(self.expression())
            self.expect("]")
        return tuple(predicates)
