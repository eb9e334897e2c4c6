"""The expressions that choose a list's entries. They have Python's syntax, but are interpreted and never run."""

from __future__ import annotations

import ast
import operator
import re
from collections.abc import Callable, Set
from typing import Any, NamedTuple

from mlbib_core.base import limits
from mlbib_core.base.text import join, plain
from mlbib_core.languages import Languages
from mlbib_core.model.entry import Entry
from mlbib_core.model.name import Name
from mlbib_core.model.work import Work
from mlbib_core.processor.configuration import Configuration, is_in_language
from mlbib_core.processor.placed import field_text


class FilterError(Exception):
    """The expression cannot be read, or makes no sense for some entry."""


class Candidate(NamedTuple):
    """An entry, as a list on the page `docname` sees it."""

    entry: Entry
    docname: str
    cited: bool
    docnames: Set[str]
    configuration: Configuration

    def value(self, name: str) -> object:
        """What a name in an expression stands for. The usual names leave the entry unparsed."""
        if name in ("cited", "docname", "docnames"):
            return getattr(self, name)
        if name in ("type", "key"):
            return getattr(self.entry, name).lower()
        work = self.configuration.quiet_catalog.get(self.entry.key)
        assert work is not None
        if name == "language":
            return _LanguageName(work, self.configuration.languages)
        if name in ("author", "editor"):
            people = work.names(name)
            return " and ".join([*map(_family_first, people.names), *["others"] * people.others])
        return field_text(work, name.lower())


def _family_first(name: Name) -> str:
    return plain(join(", ", (name.family(), name.junior, name.first)))


class _LanguageName(str):
    """The name of a work's language. It equals every spelling of that language, and of the one it is a dialect of."""

    work: Work
    languages: Languages

    def __new__(cls, work: Work, languages: Languages) -> _LanguageName:
        name = super().__new__(cls, work.language.name)
        name.work, name.languages = work, languages
        return name

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, str):
            return False
        if not other:
            return not self.work.states_language
        if language := self.languages.find(other):
            return is_in_language(self.work, language)
        raise FilterError(f"'{other}' is not a known language{self.languages.suggestion(other)}")

    __hash__ = str.__hash__


def _is_in(item: Any, collection: Any) -> bool:
    if isinstance(item, _LanguageName) and not isinstance(collection, str):
        return any(item == member for member in sorted(collection))
    return item in collection


def _matches(text: Any, pattern: Any) -> bool:
    if not (isinstance(text, str) and isinstance(pattern, str)):
        raise FilterError("% needs a string on each side")
    try:
        return re.search(pattern, text, re.IGNORECASE) is not None
    except (re.error, OverflowError, RecursionError) as error:
        raise FilterError(f"'{pattern}' is not a regular expression: {error}") from None


_OPERATORS: dict[type[ast.AST], Callable[[Any, Any], object]] = {
    ast.Mod: _matches,
    ast.BitOr: operator.or_,
    ast.BitAnd: operator.and_,
    ast.Eq: operator.eq,
    ast.NotEq: lambda left, right: not operator.eq(left, right),
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: _is_in,
    ast.NotIn: lambda item, collection: not _is_in(item, collection),
}

_Evaluator = Callable[[Candidate], object]


class EntryFilter:
    """A compiled expression. `is_local` says that it looks at its list's page."""

    def __init__(self, expression: str) -> None:
        try:
            tree = ast.parse(expression.replace("\n", " ").strip(), mode="eval")
        except SyntaxError as error:
            raise FilterError(error.msg) from None
        except (ValueError, RecursionError, MemoryError):
            raise FilterError("it cannot be parsed") from None
        self._term = _compiled(tree.body, 0)
        self.is_local = any(isinstance(node, ast.Name) and node.id == "docname" for node in ast.walk(tree))
        # What it demands of every entry spares a look at the whole library for each of many lists.
        is_conjunction = isinstance(tree.body, ast.BoolOp) and isinstance(tree.body.op, ast.And)
        demands = set(map(ast.unparse, getattr(tree.body, "values", ()) if is_conjunction else [tree.body]))
        self.needs_cited = "cited" in demands
        self.needs_cited_here = "docname in docnames" in demands

    def accepts(self, candidate: Candidate) -> bool:
        try:
            return bool(self._term(candidate))
        except TypeError as error:
            raise FilterError(str(error)) from None


def _compiled(node: ast.expr, depth: int) -> _Evaluator:
    if depth > limits.NESTING:
        raise FilterError(f"it {limits.TOO_DEEP}")

    def parts(*children: ast.expr) -> list[_Evaluator]:
        return [_compiled(child, depth + 1) for child in children]

    match node:
        case ast.Constant(value=value):
            return lambda candidate: value
        case ast.Name(id=name):
            return lambda candidate: candidate.value(name)
        case ast.Set(elts=members):
            terms = parts(*members)
            return lambda candidate: frozenset(term(candidate) for term in terms)
        case ast.BoolOp(op=connective, values=values):
            terms, combine = parts(*values), all if isinstance(connective, ast.And) else any
            return lambda candidate: combine(term(candidate) for term in terms)
        case ast.UnaryOp(op=ast.Not(), operand=operand):
            (negated,) = parts(operand)
            return lambda candidate: not negated(candidate)
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]) if type(sign) in _OPERATORS:
            (first, second), apply = parts(left, right), _OPERATORS[type(sign)]
            return lambda candidate: apply(first(candidate), second(candidate))
        case ast.Compare(ops=[_, _, *_]):
            raise FilterError("comparisons cannot be chained; join them with 'and'")
    raise FilterError(f"a filter has no such operation as the one at column {node.col_offset + 1}")
