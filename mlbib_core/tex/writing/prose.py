"""Finds the stretches of TeX source that are running text, and escapes what LaTeX would misread in them."""

from __future__ import annotations

import re
from collections.abc import Callable

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.tex import commands
from mlbib_core.tex.braces import closing_index
from mlbib_core.tex.symbols import verbatim

_NOT_PROSE = lazy_pattern(
    r"\\(?:verb\*?|url|path)(?P<delimiter>[^\sA-Za-z{]).{0,500}?(?P=delimiter)"
    r"|(?P<dollars>\$\$?)(?:[^$\\]|\\.)++(?P=dollars)|\\\((?:(?!\\\().)*?\\\)|\\\[(?:(?!\\\[).)*?\\\]"
    r"|\\begin ?\{(?P<environment>(?:display)?math|equation\*?|tabular|array|verbatim)\}(?:(?!\\begin).)*?"
    r"\\end ?\{(?P=environment)\}"
    r"|\\(?P<command>[A-Za-z]+)\*? ?(?:\[[^][]*\](?=\{))*|\\.",
    re.DOTALL,
)
_TAKES_PROSE = frozenset({*commands.FONTS, *commands.QUOTATIONS, "foreignlanguage", "textcolor", "acro", "begin"})
_BARE_SIGN = lazy_pattern(r"[&%#_^$]")

# A sign of an address, as it is or escaped for TeX. A tilde after the host or before a bracket is a tie.
_ESCAPE = r"\\[_%&#$-]|\\~\{\}|\\text(?:asciitilde|underscore)(?:\{\}| )?|\$\\sim\$"
_SIGN = rf"""[^\s\\{{}}<>"~$`“”«»\u3000-\u303f\uff00-\uffef]|{_ESCAPE}|\{{(?:{_ESCAPE}|\\?~|_)?\}}"""
_ADDRESS = (
    rf"(?<![A-Za-z0-9@/.-])(?:(?:https?|ftp)://|(?P<www>www\.))(?:(?!/)(?:{_SIGN}))++(?:/(?:{_SIGN}|\\?~(?=\w))*+)?"
)


def map_prose(source: str, change: Callable[[str], str], *, keep: frozenset[str] = frozenset()) -> str:
    """The source with its running text changed: all but commands, formulas, and arguments that may be verbatim.

    The arguments of the commands in `keep` stay too.
    """
    pieces: list[str] = []
    position = 0
    for start, end in _opaque_ranges(source, keep):
        pieces += (change(source[position:start]), source[start:end])
        position = end
    return "".join(pieces) + change(source[position:])


def _opaque_ranges(source: str, keep: frozenset[str] = frozenset()) -> list[tuple[int, int]]:
    ranges = []
    end = 0
    while found := _NOT_PROSE.search(source, end):
        end, name = found.end(), found["command"]
        while name and (name in keep or name not in _TAKES_PROSE) and source.startswith("{", end):
            end = (closing_index(source, end) or len(source)) + 1
            if name == "href":  # its second argument is text
                break
        ranges.append((found.start(), end))
    return ranges


def substitute_in_prose(
    pattern: str, replace: Callable[[re.Match[str]], str], source: str, *, keep: frozenset[str] = frozenset()
) -> str:
    """Like `re.sub`, but for the matches inside a command's argument or a formula. A match may hold commands."""
    ranges = _opaque_ranges(source, keep)[::-1]

    def outside(found: re.Match[str]) -> str:
        while ranges and ranges[-1][1] <= found.start():
            ranges.pop()
        return found[0] if ranges and ranges[-1][0] < found.start() else replace(found)

    return re.sub(pattern, outside, source)


def with_signs_escaped(source: str) -> str:
    """The source with a backslash before each bare `&`, `%`, `#`, `_`, `^` and `$` of its running text."""
    if not _BARE_SIGN.search(source):
        return source
    return map_prose(source, lambda prose: _BARE_SIGN.sub(r"\\\g<0>", prose).replace("\\^", r"\textasciicircum{}"))


def has_address(source: str) -> bool:
    return "://" in source or "www." in source


def with_addresses_marked(source: str, *, only_misread: bool = False) -> str:
    r"""The source with `\url` around each bare address; with `only_misread`, around those that TeX would garble."""

    def marked(found: re.Match[str]) -> str:
        typed = _without_closing_marks(found[0])
        if (only_misread or found["www"]) and not re.search("(?<!\\\\)[~_%&#]|--", typed):
            return found[0]
        return f"\\url{{{verbatim(typed)}}}{found[0][len(typed) :]}"

    return substitute_in_prose(_ADDRESS, marked, source) if has_address(source) else source


def _without_closing_marks(address: str) -> str:
    """An address without the sentence's punctuation after it. A bracket that it opens itself is its own."""
    address = address.rstrip(".,;:!?'’")
    for opening, closing in ("()", "[]"):
        surplus = address.count(closing) - address.count(opening)
        if surplus > 0:
            address = address.rsplit(closing, surplus)[0].rstrip(".,;:!?'’")
    return address
