"""What each command makes of its arguments."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable

from mlbib_core.base.text import Node, Span, Text, concat, link, map_strings, plain, wrap
from mlbib_core.tex import commands
from mlbib_core.tex.parser import TexParser
from mlbib_core.tex.symbols import ACCENTS, NUMBERED_ACCENTS, accented, symbol, verbatim
from mlbib_core.tex.tokens import command_name, tokenize

_STAR = re.compile(r"\*")
_DIMENSION = re.compile(r" ?=? ?[-+]?[\d.,]* ?(?:(?:true)?(?:p[tc]|e[mx]|[cm]m|in|[bs]p|mu) ?)?")
_CHARACTER_CODE = re.compile(r"\d{1,7} ?")


def run_command(parser: TexParser, token: str) -> Node | Text:
    """The text of the command that was just read, with its arguments."""
    name = command_name(token)
    stream = parser.stream
    if name in parser.macros.computed:
        count, compute = parser.macros.computed[name]
        stream.push(tokenize(compute(parser.language, *["".join(stream.argument()) for _ in range(count)])))
        return ()
    if name in parser.macros.table:
        parser.expand(name)
        return ()
    if name in ACCENTS:
        return _accent(parser, name)
    if name in commands.LOGOS:
        letters = commands.LOGOS[name]
        return Span("logo", (letters,), "\\" + name) if name in commands.TEX_LOGOS else wrap("protected", letters)
    if name in commands.FONTS:
        return parser.argument(protect=True, kind=commands.FONTS[name])
    if name in commands.DECLARATIONS:
        return parser.nested(kind=commands.DECLARATIONS[name])
    if handler := _HANDLERS.get(name):
        return handler(parser, name)
    if name in commands.IGNORED:
        if commands.IGNORED[name]:
            stream.take(_STAR)
        for _ in range(commands.IGNORED[name]):
            stream.argument()
        return ()
    if "TeX" not in name and (character := symbol(name)) is not None:
        return character
    return _unknown(parser, token, name)


def _accent(parser: TexParser, name: str) -> Text:
    base = parser.argument(protect=False)
    if len(base) == 1 and isinstance(base[0], Span) and base[0].kind == "protected":
        base = base[0].children
    if base and not isinstance(base[0], str):
        return base
    return concat(accented(name, plain(base[:1])), base[1:])


def _unknown(parser: TexParser, token: str, name: str) -> Node | Text:
    if not name.isalpha():
        return name
    if name.startswith("text") and parser.languages.identify(name[4:]).exact_name:  # polyglossia's \textgerman
        parser.stream.option()
        return _in_language(parser, name[4:], parser.argument)
    source = [token]
    arguments: list[Text] = []
    while parser.stream.peek() == "{" or (len(source) == 1 and token[-1] != " " and parser.stream.peek() == "["):
        if parser.stream.peek() == "[":
            if (option := parser.stream.option()) is None:
                break
            if parser.stream.peek() != "{":
                parser.stream.push(["[", *option, "]"])
                break
            source += ("[", *option, "]")
            continue
        tokens = parser.stream.argument()
        source += ("{", *tokens, "}")
        parser.stream.push([*tokens, "}"])
        arguments.append(parser.group(protect=True))
    # A name with capitals and nothing to work on is a logo or an acronym, and reads best as itself.
    is_logo = not any(arguments) and not name.islower()
    if not (is_logo and "TeX" in name):
        parser.report_unknown(name, "its name" if is_logo else "only its arguments' text")
    text = wrap("protected", name) if is_logo else concat(*arguments)
    return Span("raw", text, "".join(source))


def _in_language(parser: TexParser, identifier: str, read: Callable[..., Text]) -> Text:
    language = parser.languages.identify(identifier).language or parser.languages.find(identifier)
    if language is None:
        parser.warn("unknown-language", f"'{identifier[:80]}' is not a known language", once=identifier.lower())
        return read()
    return read(kind="lang", language=language)


def _word(parser: TexParser) -> str:
    return "".join(parser.stream.argument()).strip()


def _foreign(parser: TexParser, name: str) -> Text:
    parser.stream.option()
    return _in_language(parser, _word(parser), parser.argument if name == "foreignlanguage" else parser.nested)


def _greek(parser: TexParser, name: str) -> Text:
    """babel's command, which takes Latin letters for Greek ones, or polyglossia's."""
    from mlbib_core.tex.greek import from_latin_letters

    parser.stream.option()
    parser.stream.push([*tokenize(from_latin_letters("".join(parser.stream.argument()))), "}"])
    return parser.group(protect=True, kind="lang", language=parser.languages.get("el"))


def _page_term(parser: TexParser, name: str) -> str:
    return parser.language.term("page", short=True, plural=name == "ppno")


def _quotation(parser: TexParser, name: str) -> Text:
    parser.stream.take(_STAR)
    return parser.argument(protect=True, kind="quoted")


def _url(parser: TexParser, name: str) -> Text:
    parser.stream.take(_STAR)
    typed = parser.stream.delimited()
    if name == "verb":
        return wrap("monospace", typed)
    address = verbatim(typed)
    shown = wrap("protected", address)
    return link(address, shown) if name == "url" or "://" in address else wrap("monospace", address)


def _href(parser: TexParser, name: str) -> Text:
    parser.stream.option()
    address = verbatim(_word(parser))
    return link(address, parser.argument(protect=True))


def _cite(parser: TexParser, name: str) -> Node:
    parser.stream.take(_STAR)
    notes = [option for option in (parser.stream.option(), parser.stream.option()) if option is not None]
    keys = ",".join(key.strip() for key in verbatim(_word(parser)).split(","))
    parser.stream.push([*(notes[-1] if notes else ()), "}"])
    return Span("cite", (), keys, plain(parser.group()))


def _sort_hint(parser: TexParser, name: str) -> Node:
    return Span("sort", (), plain(parser.argument()))


def _dimension(parser: TexParser, name: str) -> Text:
    if name == "hspace":
        parser.stream.take(_STAR)
    size = _word(parser) if name == "hspace" else parser.stream.take(_DIMENSION)
    return (" ",) if name in ("hspace", "hskip") and re.match(r"[^-]*[1-9]", size) else ()


def _character(parser: TexParser, name: str) -> str:
    code = _word(parser) if name == "symbol" else parser.stream.take(_CHARACTER_CODE).strip()
    if not code and parser.stream.peek()[:1] == "`":
        parser.stream.take(re.compile("`"))
        return _word(parser)[-1:]
    if code.isdecimal() and len(code) < 8 and int(code) <= sys.maxunicode and chr(int(code)).isprintable():
        return chr(int(code))
    return code[-1:] if code.startswith("`") else code


def _numbered_accent(parser: TexParser, name: str) -> Text:
    accent = NUMBERED_ACCENTS.get(parser.stream.take(_CHARACTER_CODE).strip())
    return _accent(parser, accent) if accent else ()


def _case(parser: TexParser, name: str) -> Text:
    change = parser.language.upper if "pper" in name else parser.language.lower
    return wrap("protected", map_strings(parser.argument(), change))


def _environment(parser: TexParser, name: str) -> Text:
    """An environment, read as a group that begins with the declaration of the same name."""
    environment = _word(parser).rstrip("*")
    if name == "end":
        parser.stream.push(["}"] if parser.depth else [])
        return ()
    parser.stream.push([f"\\{environment} "] if environment.isalpha() else [])
    return parser.group()


def _outside_maths(parser: TexParser, name: str) -> Text:
    r"""Skip to the second branch of `\ifmmode … \else … \fi`."""
    while parser.stream.stack and command_name(parser.stream.stack.pop()) not in ("else", "fi"):
        pass
    return ()


def _number(parser: TexParser, name: str) -> str:
    typed = plain(parser.argument())
    if name == "nth" and typed.isdecimal() and len(typed) < 10:
        return parser.language.ordinal(int(typed))
    return typed


_HANDLERS: dict[str, Callable[[TexParser, str], Node | Text]] = {
    **dict.fromkeys(("foreignlanguage", "selectlanguage", "otherlanguage"), _foreign),
    **dict.fromkeys(commands.QUOTATIONS, _quotation),
    **dict.fromkeys(("url", "path", "verb"), _url),
    **dict.fromkeys(commands.CITATIONS, _cite),
    **dict.fromkeys(commands.SORT_HINTS, _sort_hint),
    **dict.fromkeys((*commands.DIMENSIONS, "hspace"), _dimension),
    **dict.fromkeys(("char", "symbol"), _character),
    **dict.fromkeys(("MakeUppercase", "MakeLowercase", "uppercase", "lowercase"), _case),
    **dict.fromkeys(("begin", "end"), _environment),
    **dict.fromkeys(("pno", "ppno"), _page_term),
    "textgreek": _greek,
    "accent": _numbered_accent,
    "href": _href,
    "ifmmode": _outside_maths,
    "nth": _number,
    "(": lambda parser, _: parser.formula("\\(", "\\)"),
    "[": lambda parser, _: parser.formula("\\[", "\\]"),
    "ensuremath": lambda parser, _: parser.maths(parser.stream.argument()),
}
