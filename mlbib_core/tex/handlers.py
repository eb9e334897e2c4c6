"""What each command makes of its arguments."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Node, Span, Text, concat, link, map_strings, plain, spans, wrap
from mlbib_core.tex import commands
from mlbib_core.tex.macros import as_typed
from mlbib_core.tex.maths.formulas import delimited_formula, maths_text, scientific_tex
from mlbib_core.tex.parser import TexParser
from mlbib_core.tex.symbols import ACCENTS, NUMBERED_ACCENTS, accented, symbol, verbatim
from mlbib_core.tex.tokens import command_name, tokenize

_STAR = lazy_pattern(r"\*")
_LETTER = lazy_pattern("[A-Za-z]")
_SPACES = lazy_pattern(" +")
_ENVIRONMENT_ARGUMENTS = dict.fromkeys(("itemize", "enumerate", "quote", "center", "sloppypar"), 0) | {"CJK": 2}
_DIMENSION = lazy_pattern(
    r" ?=? ?[-+]?[\d.,]* ?(?:(?:true)?(?:p[tc]|e[mx]|[cm]m|in|[bs]p|mu) ?)?"
    r"(?:(?:plus|minus) ?[\d.]+ ?(?:fil+|[a-z]{2}) ?)*"
)
_CHARACTER_CODE = lazy_pattern(r"\d{1,7} ?")


def run_command(parser: TexParser, token: str) -> Node | Text:
    """The text of the command or formula that the token starts."""
    if token[0] == "$":
        return delimited_formula(parser, token, token)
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
            stream.typed_arguments(commands.IGNORED[name], options=True)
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
    stream = parser.stream
    source = [token, stream.take(_STAR) if token[-1] != " " and parser.raw_tex else ""]
    arguments: list[Text] = []
    parts: list[Node | Text] = []  # all up to the last argument with a language switch, which TeX must not see
    while stream.peek() == "{" or (stream.peek() == "[" and (token[-1] != " " or arguments)):
        if stream.peek() == "[":
            if (option := stream.option()) is None:
                break
            if stream.peek() != "{" and not parser.raw_tex:
                stream.push(["[", *option, "]"])
                break
            source += ("[", *option, "]")
            continue
        tokens = stream.argument()
        stream.push([*tokens, "}"])
        arguments.append(parser.group(protect=True))
        source += ("{", *tokens, "}")
        if parser.must_read(tokens):
            parts += (as_typed("".join(source[: -len(tokens) - 1]), concat(*arguments[:-1])), arguments[-1])
            source, arguments = ["}"], []
    if not (arguments or parts) and (unit := _unit(name)):
        return Span("raw", (unit,), "".join(source))
    # A name with capitals and nothing to work on is a logo or an acronym, and reads best as itself.
    is_logo = not any(arguments) and not parts and not name.islower()
    if not (is_logo and "TeX" in name):
        parser.report_unknown(name, "its name" if is_logo else "only its arguments' text")
    if parser.raw_tex and token[-1] == " " and len(source) == 2 and not is_logo:  # it may be an accent
        source.append(letter := stream.take(_LETTER))
        arguments.append(concat(letter))
    return concat(*parts, as_typed("".join(source), wrap("protected", name) if is_logo else concat(*arguments)))


def _unit(name: str) -> str:
    from mlbib_core.tex.maths.quantities import symbol_of

    return (symbol_of(name) or "").lstrip("\\")


def _scientific(parser: TexParser, name: str) -> Text:
    parser.stream.push([*tokenize(scientific_tex(parser, name)), "}"])
    return parser.group(protect=True)


def _wrapper(parser: TexParser, name: str) -> Text:
    parser.stream.typed_arguments(commands.WRAPPERS[name], options=True)
    while parser.stream.option() is not None:
        pass
    return parser.argument(protect=True)


def _guillemets(parser: TexParser, name: str) -> Text:
    r"""What stands between `\og` and `\fg`, or `\guillemets` and `\endguillemets`, in French marks."""
    stream = parser.stream
    if name in ("fg", "endguillemets"):
        return (NBSP + "»",)
    if stream.stack[-2:] == ["}", "{"]:
        del stream.stack[-2:]
    stream.take(_SPACES)
    for index in range(len(stream.stack) - 2, max(len(stream.stack) - 200, 0) - 1, -1):
        if stream.stack[index].rstrip() in ("\\fg", "\\endguillemets", "\\end"):
            if (before := stream.stack[index + 1]).endswith(" ") and before[0] != "\\":
                stream.stack[index + 1] = before.rstrip(" ") or "\\relax"
            if stream.stack[index][-1] == " " and "guillemets" in stream.stack[index]:  # it keeps the space after it
                stream.stack[index : index + 1] = [" ", stream.stack[index].rstrip()]
            break
    return ("«" + NBSP,)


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
    text = parser.argument(protect=True)
    return link(address, wrap("protected", plain(text)) if any(span.kind == "link" for span in spans(text)) else text)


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
    stream = parser.stream
    typed = _word(parser)
    environment = typed.rstrip("*")
    if name == "end":
        stream.push(["\\endguillemets"] * (environment == "guillemets") + ["}"] * bool(parser.depth))
        return ()
    if environment in commands.FORMULAS and (formula := stream.environment(typed)) is not None:
        return maths_text(parser, formula)
    if environment in _ENVIRONMENT_ARGUMENTS:
        stream.typed_arguments(_ENVIRONMENT_ARGUMENTS[environment])
    elif environment.isalpha():
        stream.push([f"\\{environment} "])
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
    **dict.fromkeys((*commands.QUANTITIES, *commands.CHEMISTRY), _scientific),
    **dict.fromkeys(commands.WRAPPERS, _wrapper),
    **dict.fromkeys(("og", "fg", "guillemets", "endguillemets"), _guillemets),
    "textgreek": _greek,
    "accent": _numbered_accent,
    "href": _href,
    "ifmmode": _outside_maths,
    "nth": _number,
    "(": lambda parser, _: delimited_formula(parser, "\\(", "\\)"),
    "[": lambda parser, _: delimited_formula(parser, "\\[", "\\]"),
    "ensuremath": lambda parser, _: maths_text(parser, parser.stream.argument()),
}
