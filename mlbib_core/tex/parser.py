"""Reads the tokens of one value into rich text: groups, switches and quotations."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import accumulate
from typing import Protocol

from mlbib_core.base import limits
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Kind, Node, Span, Text, concat, plain, wrap
from mlbib_core.languages import Language, Languages
from mlbib_core.tex.macros import Expander, MacroTable, RunawayError
from mlbib_core.tex.quotes import PairedQuote, QuotationBuilder, pair_straight_quotes, shorthands, with_tex_quotes
from mlbib_core.tex.switches import SwitchGroup, find_groups, has_switch
from mlbib_core.tex.symbols import with_dashes
from mlbib_core.tex.tokens import Stream, command_name, tokenize

_DECLARATION = lazy_pattern(r"\\(?:[A-Za-z]+ ?\w?|(?:color|font)[^\\]*)")
_NEVER_AS_TYPED = ("\\foreignlanguage", "\\enquote", "\\mkbib")
_STYLE_CHANGE = lazy_pattern(r"\\(?:color|font|tiny|small|[a-z]+size|[lL][aA][rR]|[hH]uge|[a-z]{2}family)[^\\]*")


class Warn(Protocol):
    def __call__(self, code: str, message: str, *, once: str = "") -> None: ...


class TooDeepError(Exception):
    """Groups are nested beyond the limit."""


class _Opening(str):
    """The `[` of a switch's group."""

    group: SwitchGroup


class _Closing(str):
    """The `]` of a switch's group, with the marker and the identifier."""


class TexParser:
    """Reads one value, and leaves its commands and formulas to `run_command`."""

    def __init__(
        self,
        run_command: Callable[[TexParser, str], Node | Text],
        macros: MacroTable,
        languages: Languages,
        language: Language,
        warn: Warn,
        raw_tex: bool,
    ) -> None:
        self._run_command = run_command
        self.macros = macros
        self._expander = Expander(macros)
        self.languages = languages
        self.language = language
        self.warn = warn
        self.raw_tex = raw_tex
        self.stream: Stream = Stream([])
        self.depth = 0
        self._protected = False
        self._typewriter = False
        self.unclosed_formulas = 0

    def parse(self, source: str) -> Text:
        source = with_tex_quotes(source, self.language)
        tokens = self._tokens(source)
        refuse_if_too_deep(tokens)
        if '"' in source:
            pair_straight_quotes(tokens, self.language)
        self.stream = Stream(tokens)
        parts = [self._sequence()]
        while self.stream.stack:  # a closing brace that nothing opened
            self.stream.stack.pop()
            parts.append(self._sequence())
        text = _trimmed(concat(*parts) if parts[1:] else parts[0])
        return _scoped(text) if self.raw_tex and _has_declaration(text, _STYLE_CHANGE) else text

    def _tokens(self, source: str) -> list[str]:
        if not has_switch(source):
            return tokenize(source)
        marks: list[tuple[int, str]] = []
        for group in find_groups(source, self.languages, self.warn):
            opening = _Opening("[")
            opening.group = group
            marks += ((group.start, opening), (group.close, _Closing(source[group.close : group.end])))
        tokens: list[str] = []
        position = 0
        for start, mark in sorted(marks):
            tokens += (*tokenize(source[position:start]), mark)
            position = start + len(mark)
        return tokens + tokenize(source[position:])

    def _sequence(self) -> Text:
        """Everything up to the end of the group, which is left unread."""
        stack = self.stream.stack
        quoter = QuotationBuilder()
        nodes = quoter.nodes
        while stack:
            token = stack.pop()
            first = token[0]
            if token == "}" or type(token) is _Closing:
                stack.append(token)
                break
            if first in "\\$":
                nodes += concat(self._run_command(self, token))
            elif first == "{":
                nodes += self._braces()
            elif first in "`'\"":
                self._quotation_mark(token, quoter)
            elif type(token) is _Opening:
                nodes.append(self._switch(token.group))
            elif first == "~":
                nodes.append(NBSP)
            elif "--" in token and not self._typewriter:
                nodes.append(with_dashes(token))
            else:
                nodes.append(token)
        return quoter.text()

    def nested(self, *, protect: bool = False, kind: Kind | None = None, language: Language | None = None) -> Text:
        """A sequence one level down."""
        self.depth += 1
        if self.depth > limits.NESTING:
            raise TooDeepError
        outer = (self._protected, self._typewriter, self.language)
        self._protected |= protect
        self._typewriter |= kind == "monospace"
        self.language = language or self.language
        text = self._sequence()
        self._protected, self._typewriter, self.language = outer
        self.depth -= 1
        if kind:
            text = wrap(kind, text, language.tag if language else "")
        return wrap("protected", text) if protect and not self._protected and _has_case(text) else text

    def group(self, *, protect: bool = False, kind: Kind | None = None, language: Language | None = None) -> Text:
        """The rest of a group whose opening has been read."""
        text = self.nested(protect=protect, kind=kind, language=language)
        if self.stream.stack:
            self.stream.stack.pop()
        return text

    def argument(self, *, protect: bool = False, kind: Kind | None = None, language: Language | None = None) -> Text:
        if self.stream.peek() == "{":
            self.stream.stack.pop()
        else:
            self.stream.push([*self.stream.argument(), "}"])
        return self.group(protect=protect, kind=kind, language=language)

    def _braces(self) -> Text:
        """A group, which keeps its letter case unless it is one accent or symbol: BibTeX's special character."""
        stack = self.stream.stack
        head = stack[-1] if stack else ""
        if len(stack) > 1 and stack[-2] == "}" and head[0].isalpha() and "--" not in head:  # most often, one word
            del stack[-2:]
            return (head,) if self._protected or head.lower() == head.upper() else (Span("protected", (head,)),)
        text = self.group(protect=True)
        if head[:1] != "\\" and not self.raw_tex:
            return text
        inner = (
            text[0].children if len(text) == 1 and isinstance(text[0], Span) and text[0].kind == "protected" else text
        )
        name = command_name(head)
        is_letter = len(inner) == 1 and isinstance(inner[0], str) and len(inner[0]) <= 2
        if is_letter and head[:1] == "\\" and name not in self.macros.table:
            return inner
        return _scoped(text) if _has_declaration(inner) else text

    def _switch(self, group: SwitchGroup) -> Node:
        alternatives: list[Node] = []
        stack = self.stream.stack
        while True:
            text = _trimmed(self.group(language=group.language))
            alternatives.append(Span("lang", text, group.language.tag, group.identifier))
            if group.marker == ":":
                return alternatives[0]
            skipped = 2 if self.stream.peek() == " " else 1
            following = stack[-skipped] if len(stack) >= skipped else ""
            if type(following) is not _Opening or following.group.marker != group.marker:
                return Span("switch", tuple(alternatives), group.marker)
            group = following.group
            del stack[-skipped:]

    def _quotation_mark(self, token: str, quoter: QuotationBuilder) -> None:
        following = self.stream.peek()
        if type(token) is PairedQuote:
            token = token.mark
        elif token == '"':
            meaning = shorthands(self.language).get(following[:1])
            if meaning is None or type(following) is not str:
                quoter.nodes.append(token)
                return
            if following.startswith("--"):  # the dashes of Russian typography
                self.stream.stack[-1] = "—" + following[2:].removeprefix("-").removeprefix("*")
                return
            self.stream.take(re.compile("."))
            if meaning not in ("``", "''"):
                quoter.nodes.append(meaning)
                return
            token = meaning
        last = quoter.nodes[-1] if quoter.nodes else ""
        if token[0] == "'":
            quoter.close(len(token), following[:1].isalpha())
        elif token == "`" and isinstance(last, str) and last.endswith(("!", "?")):
            quoter.nodes[-1] = last[:-1] + ("¡" if last[-1] == "!" else "¿")
        else:
            quoter.open(len(token))

    @staticmethod
    def must_read(tokens: list[str]) -> bool:
        """Whether the tokens hold what cannot pass to TeX as typed: a change of language, or biblatex's markup."""
        return any(type(token) is _Opening or token.startswith(_NEVER_AS_TYPED) for token in tokens)

    def report_unknown(self, name: str, printed: str = "only its arguments' text") -> None:
        if not self.raw_tex:
            message = f"\\{name} is unknown, so {printed} prints; a @preamble can define it"
            self.warn("unknown-command", message, once=name)

    def expand(self, name: str) -> None:
        try:
            self._expander.expand(name, self.stream)
        except RunawayError as error:
            self.warn("limit", str(error))


def refuse_if_too_deep(tokens: list[str]) -> None:
    if len(tokens) > limits.NESTING and max(accumulate((t == "{") - (t == "}") for t in tokens)) > limits.NESTING:
        raise TooDeepError


def _has_declaration(text: Text, command: re.Pattern[str] = _DECLARATION) -> bool:
    return any(isinstance(node, Span) and node.kind == "raw" and command.fullmatch(node.value) for node in text)


def _scoped(text: Text) -> Text:
    """The text in TeX's braces, so that a declaration that passes as typed does not outlast it."""
    return (Span("raw", (), "{"), *text, Span("raw", (), "}"))


def _has_case(text: Text) -> bool:
    """Whether there is anything for braces to protect."""
    if len(text) == 1 and isinstance(text[0], Span) and text[0].kind in ("protected", "logo", "math"):
        return False
    letters = plain(text)
    return letters.lower() != letters.upper()


def _trimmed(text: Text) -> Text:
    """The text without outer spaces, or the double ones that a command which prints nothing leaves."""
    nodes = [re.sub("  +", " ", node) if isinstance(node, str) and "  " in node else node for node in text]
    if nodes and isinstance(first := nodes[0], str):
        nodes[0] = first.lstrip(" ")
    if nodes and isinstance(last := nodes[-1], str):
        nodes[-1] = last.rstrip(" ")
    return tuple(node for node in nodes if node)
