"""Reads the tokens of one value into rich text."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable
from itertools import accumulate
from typing import Protocol

from mlbib_core import limits
from mlbib_core.languages import Language, Languages
from mlbib_core.tex import commands, maths
from mlbib_core.tex.macros import Expander, Macros, RunawayError
from mlbib_core.tex.quotes import Paired, Quoter, pair_straight_quotes, shorthands
from mlbib_core.tex.switches import Group, find_groups
from mlbib_core.tex.symbols import ACCENTS, NUMBERED_ACCENTS, accented, symbol, verbatim, with_dashes
from mlbib_core.tex.tokens import Stream, command_name, tokenize
from mlbib_core.text import NBSP, Kind, Node, Span, Text, concat, link, map_strings, plain, wrap

_STAR = re.compile(r"\*")
_DIMENSION = re.compile(r" ?=? ?[-+]?[\d.,]* ?(?:(?:true)?(?:p[tc]|e[mx]|[cm]m|in|[bs]p|mu) ?)?")
_CHARACTER_CODE = re.compile(r"\d{1,7} ?")
_LOW_QUOTE = re.compile(r"(?<![^\s{(]),,(?=\S)")
_GUILLEMETS = re.compile(r"<<([^<>]{1,500})>>")
_PRICE = re.compile(r"\d[^\\^_=]* [^\\^_=]*|\d[\d.,]*[-–/]+")
_LONGEST_FORMULA = 2000  # in tokens


class Warn(Protocol):
    def __call__(self, code: str, message: str, *, once: str = "") -> None: ...


class TooDeepError(Exception):
    """Groups are nested beyond the limit."""


class _Opening(str):
    """The `[` of a switch's group."""

    group: Group


class _Closing(str):
    """The `]` of a switch's group, with the marker and the identifier."""


class Parser:
    def __init__(self, macros: Macros, languages: Languages, language: Language, warn: Warn, raw_tex: bool) -> None:
        self._macros = macros
        self._expander = Expander(macros)
        self._languages = languages
        self._language = language
        self._warn = warn
        self._raw_tex = raw_tex
        self._stream = Stream([])
        self._depth = 0
        self._protected = False
        self._typewriter = False
        self._unclosed_formulas = 0

    def parse(self, source: str) -> Text:
        if ",," in source and "''" in source:
            source = _LOW_QUOTE.sub("``", source)
        if "<<" in source and self._language.quotes[0].startswith("«"):
            source = _GUILLEMETS.sub(lambda found: f"``{found[1].strip(' ~')}''", source)
        tokens = self._tokens(source)
        _refuse_if_too_deep(tokens)
        if '"' in source:
            pair_straight_quotes(tokens, self._language)
        self._stream = Stream(tokens)
        parts = [self._sequence()]
        while self._stream.stack:  # a closing brace that nothing opened
            self._stream.stack.pop()
            parts.append(self._sequence())
        return _trimmed(concat(*parts))

    def _tokens(self, source: str) -> list[str]:
        marks: list[tuple[int, str]] = []
        for group in find_groups(source, self._languages, self._warn) if "]" in source else ():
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
        stack = self._stream.stack
        quoter = Quoter()
        nodes = quoter.nodes
        while stack:
            token = stack.pop()
            first = token[0]
            if token == "}" or type(token) is _Closing:
                stack.append(token)
                break
            if first == "\\":
                nodes += concat(self._command(token))
            elif first == "{":
                nodes += self._braces()
            elif first in "`'\"":
                self._quotation_mark(token, quoter)
            elif first == "$":
                nodes += self._formula(token, token)
            elif type(token) is _Opening:
                nodes.append(self._switch(token.group))
            elif first == "~":
                nodes.append(NBSP)
            elif "--" in token and not self._typewriter:
                nodes.append(with_dashes(token))
            else:
                nodes.append(token)
        return quoter.text()

    def _nested(self, *, protect: bool = False, kind: Kind | None = None, language: Language | None = None) -> Text:
        """A sequence one level down."""
        self._depth += 1
        if self._depth > limits.NESTING:
            raise TooDeepError
        outer = (self._protected, self._typewriter, self._language)
        self._protected |= protect
        self._typewriter |= kind == "monospace"
        self._language = language or self._language
        text = self._sequence()
        self._protected, self._typewriter, self._language = outer
        self._depth -= 1
        if kind:
            text = wrap(kind, text, language.tag if language else "")
        return wrap("protected", text) if protect and not self._protected and _has_case(text) else text

    def _group(self, *, protect: bool = False, kind: Kind | None = None, language: Language | None = None) -> Text:
        """The rest of a group whose opening has been read."""
        text = self._nested(protect=protect, kind=kind, language=language)
        if self._stream.stack:
            self._stream.stack.pop()
        return text

    def _argument(self, *, protect: bool = False, kind: Kind | None = None, language: Language | None = None) -> Text:
        if self._stream.peek() == "{":
            self._stream.stack.pop()
        else:
            self._stream.push([*self._stream.argument(), "}"])
        return self._group(protect=protect, kind=kind, language=language)

    def _braces(self) -> Text:
        """Braces keep letter case, except around one accent or symbol: BibTeX's special character."""
        head = self._stream.peek()
        if head[:1] != "\\":
            return self._group(protect=True)
        text = self._group(protect=True)
        inner = (
            text[0].children if len(text) == 1 and isinstance(text[0], Span) and text[0].kind == "protected" else text
        )
        name = command_name(head)
        if len(inner) == 1 and isinstance(inner[0], str) and len(inner[0]) <= 2 and name not in self._macros.table:
            return inner
        if inner and isinstance(raw := inner[0], Span) and raw.kind == "raw" and raw.value.rstrip() == head.rstrip():
            # An unknown declaration must not outlast its group.
            return concat(Span("raw", (), "{"), text, Span("raw", (), "}"))
        return text

    def _switch(self, group: Group) -> Node:
        alternatives: list[Node] = []
        stack = self._stream.stack
        while True:
            text = _trimmed(self._group(language=group.language))
            alternatives.append(Span("lang", text, group.language.tag, group.identifier))
            if group.marker == ":":
                return alternatives[0]
            skipped = 2 if self._stream.peek() == " " else 1
            following = stack[-skipped] if len(stack) >= skipped else ""
            if type(following) is not _Opening or following.group.marker != group.marker:
                return Span("switch", tuple(alternatives), group.marker)
            group = following.group
            del stack[-skipped:]

    def _quotation_mark(self, token: str, quoter: Quoter) -> None:
        following = self._stream.peek()
        if type(token) is Paired:
            token = token.mark
        elif token == '"':
            meaning = shorthands(self._language).get(following[:1])
            if meaning is None or type(following) is not str:
                quoter.nodes.append(token)
                return
            if following.startswith("--"):  # the dashes of Russian typography
                self._stream.stack[-1] = "—" + following[2:].removeprefix("-").removeprefix("*")
                return
            self._stream.take(re.compile("."))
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

    def _formula(self, opener: str, closer: str) -> Text:
        tokens = self._stream.until(closer, _LONGEST_FORMULA) if self._unclosed_formulas < 20 else None
        if tokens and opener == "$" and self._stream.peek()[:1].isdigit() and _PRICE.fullmatch("".join(tokens)):
            self._stream.push([*tokens, closer])  # from $5 to $10
            return (opener,)
        if tokens is None:
            self._unclosed_formulas += 1
            return (opener.lstrip("\\"),)
        return self._maths(tokens)

    def _maths(self, tokens: list[str]) -> Text:
        stream = self._stream
        floor = len(stream.stack)
        stream.push(tokens)
        expanded = []
        while len(stream.stack) > floor:
            token = stream.stack.pop()
            if token[0] == "\\" and command_name(token) in self._macros.table:
                self._expand(command_name(token))
            else:
                expanded.append(token)
        _refuse_if_too_deep(expanded)
        formula, unknown = maths.sanitized(expanded)
        for name in unknown:
            self._report_unknown(name)
        text: Text = (maths.formula_span(formula),) if formula else ()
        return (Span("raw", text, f"${''.join(expanded)}$"),) if unknown else text

    def _expand(self, name: str) -> None:
        try:
            self._expander.expand(name, self._stream)
        except RunawayError as error:
            self._warn("limit", str(error))

    def _command(self, token: str) -> Node | Text:
        name = command_name(token)
        stream = self._stream
        if name in self._macros.computed:
            count, compute = self._macros.computed[name]
            stream.push(tokenize(compute(self._language, *["".join(stream.argument()) for _ in range(count)])))
            return ()
        if name in self._macros.table:
            self._expand(name)
            return ()
        if name in ACCENTS:
            return self._accent(name)
        if name in commands.LOGOS:
            letters = commands.LOGOS[name]
            return Span("logo", (letters,), "\\" + name) if name in commands.TEX_LOGOS else wrap("protected", letters)
        if name in commands.FONTS:
            return self._argument(protect=True, kind=commands.FONTS[name])
        if name in commands.DECLARATIONS:
            return self._nested(kind=commands.DECLARATIONS[name])
        if handler := _HANDLERS.get(name):
            return handler(self, name)
        if name in commands.IGNORED:
            if commands.IGNORED[name]:
                stream.take(_STAR)
            for _ in range(commands.IGNORED[name]):
                stream.argument()
            return ()
        if "TeX" not in name and (character := symbol(name)) is not None:
            return character
        return self._unknown(token, name)

    def _accent(self, name: str) -> Text:
        base = self._argument(protect=False)
        if len(base) == 1 and isinstance(base[0], Span) and base[0].kind == "protected":
            base = base[0].children
        if base and not isinstance(base[0], str):
            return base
        return concat(accented(name, plain(base[:1])), base[1:])

    def _unknown(self, token: str, name: str) -> Node | Text:
        if not name.isalpha():
            return name
        if name.startswith("text") and self._languages.identify(name[4:]).exact_name:  # polyglossia's \textgerman
            self._stream.option()
            return self._in_language(name[4:], self._argument)
        source = [token]
        arguments: list[Text] = []
        while self._stream.peek() == "{" or (len(source) == 1 and token[-1] != " " and self._stream.peek() == "["):
            if self._stream.peek() == "[":
                if (option := self._stream.option()) is None:
                    break
                if self._stream.peek() != "{":
                    self._stream.push(["[", *option, "]"])
                    break
                source += ("[", *option, "]")
                continue
            tokens = self._stream.argument()
            source += ("{", *tokens, "}")
            self._stream.push([*tokens, "}"])
            arguments.append(self._group(protect=True))
        # A name with capitals and nothing to work on is a logo or an acronym, and reads best as itself.
        is_logo = not any(arguments) and not name.islower()
        if not (is_logo and "TeX" in name):
            self._report_unknown(name, "its name" if is_logo else "only its arguments' text")
        text = wrap("protected", name) if is_logo else concat(*arguments)
        return Span("raw", text, "".join(source))

    def _report_unknown(self, name: str, printed: str = "only its arguments' text") -> None:
        if not self._raw_tex:
            message = f"\\{name} is unknown, so {printed} prints; a @preamble can define it"
            self._warn("unknown-command", message, once=name)

    def _in_language(self, identifier: str, read: Callable[..., Text]) -> Text:
        language = self._languages.identify(identifier).language or self._languages.find(identifier)
        if language is None:
            self._warn("unknown-language", f"'{identifier[:80]}' is not a known language", once=identifier.lower())
            return read()
        return read(kind="lang", language=language)

    def _word(self) -> str:
        return "".join(self._stream.argument()).strip()

    def _foreign(self, name: str) -> Text:
        self._stream.option()
        return self._in_language(self._word(), self._argument if name == "foreignlanguage" else self._nested)

    def _quotation(self, name: str) -> Text:
        self._stream.take(_STAR)
        return self._argument(protect=True, kind="quoted")

    def _url(self, name: str) -> Text:
        self._stream.take(_STAR)
        typed = self._stream.delimited()
        if name == "verb":
            return wrap("monospace", typed)
        address = verbatim(typed)
        shown = wrap("protected", address)
        return link(address, shown) if name == "url" or "://" in address else wrap("monospace", address)

    def _href(self, name: str) -> Text:
        self._stream.option()
        address = verbatim(self._word())
        return link(address, self._argument(protect=True))

    def _cite(self, name: str) -> Node:
        self._stream.take(_STAR)
        notes = [option for option in (self._stream.option(), self._stream.option()) if option is not None]
        keys = ",".join(key.strip() for key in verbatim(self._word()).split(","))
        self._stream.push([*(notes[-1] if notes else ()), "}"])
        return Span("cite", (), keys, plain(self._group()))

    def _sort_hint(self, name: str) -> Node:
        return Span("sort", (), plain(self._argument()))

    def _dimension(self, name: str) -> Text:
        if name == "hspace":
            self._stream.take(_STAR)
        size = self._word() if name == "hspace" else self._stream.take(_DIMENSION)
        return (" ",) if name in ("hspace", "hskip") and re.match(r"[^-]*[1-9]", size) else ()

    def _character(self, name: str) -> str:
        code = self._word() if name == "symbol" else self._stream.take(_CHARACTER_CODE).strip()
        if not code and self._stream.peek()[:1] == "`":
            self._stream.take(re.compile("`"))
            return self._word()[-1:]
        if code.isdecimal() and len(code) < 8 and int(code) <= sys.maxunicode and chr(int(code)).isprintable():
            return chr(int(code))
        return code[-1:] if code.startswith("`") else code

    def _numbered_accent(self, name: str) -> Text:
        accent = NUMBERED_ACCENTS.get(self._stream.take(_CHARACTER_CODE).strip())
        return self._accent(accent) if accent else ()

    def _case(self, name: str) -> Text:
        change = self._language.upper if "pper" in name else self._language.lower
        return wrap("protected", map_strings(self._argument(), change))

    def _environment(self, name: str) -> Text:
        """An environment is a group that begins with the declaration of the same name."""
        environment = self._word().rstrip("*")
        if name == "end":
            self._stream.push(["}"] if self._depth else [])
            return ()
        self._stream.push([f"\\{environment} "] if environment.isalpha() else [])
        return self._group()

    def _outside_maths(self, name: str) -> Text:
        r"""Of `\ifmmode … \else … \fi`, text takes the second branch."""
        while self._stream.stack and command_name(self._stream.stack.pop()) not in ("else", "fi"):
            pass
        return ()

    def _number(self, name: str) -> str:
        typed = plain(self._argument())
        if name == "nth" and typed.isdecimal() and len(typed) < 10:
            return self._language.ordinal(int(typed))
        return typed


_HANDLERS: dict[str, Callable[[Parser, str], Node | Text]] = {
    **dict.fromkeys(("foreignlanguage", "selectlanguage", "otherlanguage"), Parser._foreign),
    **dict.fromkeys(commands.QUOTATIONS, Parser._quotation),
    **dict.fromkeys(("url", "path", "verb"), Parser._url),
    **dict.fromkeys(commands.CITATIONS, Parser._cite),
    **dict.fromkeys(commands.SORT_HINTS, Parser._sort_hint),
    **dict.fromkeys((*commands.DIMENSIONS, "hspace"), Parser._dimension),
    **dict.fromkeys(("char", "symbol"), Parser._character),
    **dict.fromkeys(("MakeUppercase", "MakeLowercase", "uppercase", "lowercase"), Parser._case),
    **dict.fromkeys(("begin", "end"), Parser._environment),
    "accent": Parser._numbered_accent,
    "href": Parser._href,
    "ifmmode": Parser._outside_maths,
    "nth": Parser._number,
    "(": lambda parser, _: parser._formula("\\(", "\\)"),
    "[": lambda parser, _: parser._formula("\\[", "\\]"),
    "ensuremath": lambda parser, _: parser._maths(parser._stream.argument()),
}


def _refuse_if_too_deep(tokens: list[str]) -> None:
    if len(tokens) > limits.NESTING and max(accumulate((t == "{") - (t == "}") for t in tokens)) > limits.NESTING:
        raise TooDeepError


def _has_case(text: Text) -> bool:
    """Whether there is anything for braces to protect."""
    if len(text) == 1 and isinstance(text[0], Span) and text[0].kind in ("protected", "logo", "math"):
        return False
    letters = plain(text)
    return letters.lower() != letters.upper()


def _trimmed(text: Text) -> Text:
    """Without outer spaces, or the double ones that a command which prints nothing leaves."""
    nodes = [re.sub("  +", " ", node) if isinstance(node, str) and "  " in node else node for node in text]
    if nodes and isinstance(first := nodes[0], str):
        nodes[0] = first.lstrip(" ")
    if nodes and isinstance(last := nodes[-1], str):
        nodes[-1] = last.rstrip(" ")
    return tuple(node for node in nodes if node)
