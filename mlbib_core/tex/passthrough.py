"""Under `raw-tex`, keeps as typed the commands that mlbib can render but has no reason to change.

Each becomes a `raw` span. Its children are the rendering, for other outputs and for sorting. Its detail defines the
command, in case the document does not.
"""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Node, Span, Text, concat
from mlbib_core.tex import commands
from mlbib_core.tex.handlers import run_command
from mlbib_core.tex.macros import as_typed
from mlbib_core.tex.parser import TexParser
from mlbib_core.tex.symbols import COMMON_SYMBOLS, symbol
from mlbib_core.tex.tokens import command_name

# LaTeX's own commands, by their number of arguments.
_OF_LATEX = {
    **dict.fromkeys((
        "tiny", "scriptsize", "footnotesize", "small", "normalsize", "large", "Large", "LARGE", "huge", "Huge",
        "sffamily", "rmfamily", "selectfont", "boldmath", "unboldmath", "nobreak", "allowbreak", "linebreak", "newline",
        "hfil", "hfill", "strut", "quad", "qquad", "enspace", "negthinspace", "frenchspacing", "LaTeXe", "newblock",
        "slash", "-", "/", "@",
    ), 0),
    **dict.fromkeys((
        "mbox", "hbox", "fbox", "smash", "rlap", "llap", "textsf", "textrm", "textsl", "phantom", "hphantom",
        "vphantom", "hspace", "vspace", "index", "label", "fontencoding",
    ), 1),
    **dict.fromkeys(("fontsize", "rule", "raisebox"), 2),
}  # fmt: skip
# Some classes have dropped the first, and the second cannot stand in an argument.
_RESPELLED = {"sf": "\\sffamily ", "par": "\\endgraf "}
_TAKE_NO_OPTION = frozenset({"mbox", "hbox", "fbox", "textsf", "textrm", "textsl"})
_NATBIB = frozenset({"citep", "citet", "citealp", "citealt", "citeA", "citeN", "citeNP"})
_OWN_ENVIRONMENTS = frozenset({"otherlanguage", "guillemets", *commands.DECLARATIONS, *commands.FORMULAS})
_GLUE = lazy_pattern(r" ?-?[\d.]+ ?(?:[a-z]{2}(?: ?(?:plus|minus) ?[\d.]+ ?(?:fil+|[a-z]{2}))*)? ?")


def pass_command(parser: TexParser, token: str) -> Node | Text:
    """The command that was just read as a `raw` span, or else as `run_command` gives it."""
    name = command_name(token)
    stream = parser.stream
    if name in _RESPELLED and name not in parser.macros.table:
        return Span("raw", concat(run_command(parser, token)), _RESPELLED[name])
    if token[0] == "$" or (arguments := _arguments(parser, name)) is None:
        return run_command(parser, token)
    fallback = _fallback(parser, name)
    if parser.must_read(arguments):
        return _around_last_argument(parser, token, arguments, fallback)
    stream.push([*arguments, "}"])
    text = concat(run_command(parser, token), parser.group())
    return as_typed(token + "".join(arguments), text, fallback)


def needs_latex(span: Span) -> bool:
    """Whether another TeX format, such as ConTeXt, is better served by a `raw` span's rendering than by its source."""
    found = re.match(r"\\([A-Za-z]+|.)", span.value)
    name = found[1] if found else ""
    return bool(span.detail) or ((name in _OF_LATEX or name == "begin") and not span.value.endswith("{"))


def _arguments(parser: TexParser, name: str) -> list[str] | None:
    """The tokens that go with a command that passes. Nothing is read for any other."""
    stream, macros = parser.stream, parser.macros
    if name in macros.computed:
        return None
    if macro := macros.table.get(name):
        count = macro.parameters - (macro.default is not None)
        return stream.typed_arguments(count, options=macro.default is not None) if name in macros.passing else None
    if name in _OF_LATEX:
        has_option = name == "linebreak" or bool(_OF_LATEX[name] and name not in _TAKE_NO_OPTION)
        if name == "hbox" and stream.peek() != "{":
            return None
        return stream.typed_arguments(_OF_LATEX[name], options=has_option)
    if name in commands.OF_PACKAGES or name in _NATBIB:
        return stream.typed_arguments(commands.OF_PACKAGES[name][0] if name not in _NATBIB else 1, options=True)
    if name in commands.DIMENSIONS:
        size = stream.take(_GLUE)
        if size and name in ("raise", "lower") and command_name(stream.peek() or " ") != "hbox":
            stream.push([size])
            return None
        return [size if size.endswith(" ") else size + " "] if size else None
    if name == "\\":  # exporters also double the backslash of an escaped sign
        return [] if stream.peek()[:1] == " " else None
    if name == "begin":
        return _environment(parser)
    return [] if name in commands.LOGOS.keys() - commands.TEX_LOGOS or _is_packages_letter(name) else None


def _environment(parser: TexParser) -> list[str] | None:
    stream = parser.stream
    head = stream.typed_arguments(1)
    name = "".join(head[1:-1])
    body = None if name.rstrip("*") in _OWN_ENVIRONMENTS else stream.environment(name)
    if body is None or parser.must_read(body):
        stream.push([*head, *([] if body is None else [*body, "\\end", *head])])
        return None
    return [*head, *body, "\\end", *head]


def _is_packages_letter(name: str) -> bool:
    r"""Whether a command such as tipa's `\textschwa` is a letter that LaTeX can set only by that command."""
    if not name.startswith("text") or name in COMMON_SYMBOLS or name in commands.FONTS:
        return False
    character = symbol(name) or ""
    return len(character) == 1 and "\u0250" <= character <= "\u02ff"


def _fallback(parser: TexParser, name: str) -> str:
    if name in parser.macros.table or name in commands.OF_PACKAGES:
        return parser.macros.fallback(name)
    meaning = "\\cite" if name in _NATBIB else commands.LOGOS.get(name, "").replace("ε", "e")
    if _is_packages_letter(name):  # hyperref defines it too, but only for bookmarks
        return f"\\ProvideTextCommandDefault{{\\{name}}}{{{symbol(name)}}}"
    return f"\\providecommand{{\\{name}}}{{{meaning}}}" if meaning and name not in _OF_LATEX else ""


def _around_last_argument(parser: TexParser, token: str, arguments: list[str], fallback: str) -> Text:
    """A command whose last argument holds a language switch, which TeX must not see."""
    depth = 0
    for start in reversed(range(len(arguments))):
        depth += (arguments[start] == "}") - (arguments[start] == "{")
        if not depth:
            break
    if arguments[start] != "{" or parser.must_read(arguments[:start]):
        parser.stream.push(arguments)
        return concat(run_command(parser, token))
    parser.stream.push(arguments[start + 1 :])
    opening = Span("raw", (), token + "".join(arguments[: start + 1]), fallback)
    return concat(opening, parser.group(protect=True), Span("raw", (), "}", fallback))
