"""Decodes a field's TeX markup to rich text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Report
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Span, Text, concat
from mlbib_core.languages import Language, Languages
from mlbib_core.tex.switches import has_switch
from mlbib_core.tex.symbols import accented, with_dashes

if TYPE_CHECKING:
    from mlbib_core.tex.macros import Computed, MacroTable
    from mlbib_core.tex.parser import Warn

_SIGN = lazy_pattern(r"""[\\{}$~"`'\]\n\t]""")
_HTML = lazy_pattern(r"<[<A-Za-z/]|&[\w#]+;")
_FOREIGN_SIGNS = ("<", ";", "less", "mathsemicolon", "\\lt", "://", "www.")  # of HTML, or of a bare address
_ACCENT = lazy_pattern(r"""(?:(\{)|(?<![{\\]))\\(["'`^~=.])(?:([A-Za-z])|\{([A-Za-z])\})(?(1)\})""")
_COMMAND_WORD = lazy_pattern(r"\\[A-Za-z]")
_GROUP = lazy_pattern(r"\{([^{}]*)\}")
_VERBATIM = r"\\verb(.).{0,200}?\1|\\string ?\\\w+"
_WHITE_SPACE = lazy_pattern(r"[ \t\n]{2,}|[\t\n]")


def is_bare(source: str) -> bool:
    """Whether a value holds no markup, and so is its own text."""
    # This runs for every value, and one pattern with all these branches would take several times as long.
    if "--" in source or _SIGN.search(source) or "  " in source or ",," in source:
        return False
    return not ("://" in source or "www." in source or (("<" in source or "&" in source) and _HTML.search(source)))


class Decoder:
    """Decodes values with the macros of `definitions`: TeX texts such as a library's preambles."""

    reads_keys = True  # `\bibstring` prints its key's words

    def __init__(
        self, languages: Languages, report: Report, definitions: Sequence[str] = (), raw_tex: bool = False
    ) -> None:
        self.languages = languages
        self.report = report
        self.raw_tex = raw_tex
        self._definitions = definitions
        self._added: Sequence[str] = ()
        self._computed: Computed = {}

    @cached_property
    def macros(self) -> MacroTable:
        from mlbib_core.tex.macros import MacroTable

        return MacroTable(self._definitions, self._added, self._computed)

    @property
    def may_cite_by_macro(self) -> bool:
        return bool(self._definitions or self._added) and self.macros.may_cite

    def with_definitions(self, *definitions: str, computed: Computed | None = None) -> Decoder:
        """A decoder for what a style wrote, with the style's commands. The computed ones win over all others."""
        decoder = Decoder(self.languages, self.report, self._definitions, self.raw_tex)
        decoder._added = [*self._added, *definitions]
        decoder._computed = {**self._computed, **(computed or {})}
        return decoder

    def decode(self, source: str, language: Language, warn: Warn) -> Text:
        """The rich text of TeX that stands in `language`. `warn(code, message, once=…)` hears of its flaws."""
        if is_bare(source):
            return (source,) if source else ()
        if text := _simple_text(source):
            return text
        return self._parsed(source, language, warn)

    def _parsed(self, source: str, language: Language, warn: Warn) -> Text:
        # Many libraries never need the parser.
        from mlbib_core.tex.handlers import run_command
        from mlbib_core.tex.parser import TexParser, TooDeepError

        source = _WHITE_SPACE.sub(" ", source) if "  " in source or not source.isprintable() else source
        is_field = not self._added
        if is_field and any(sign in source for sign in _FOREIGN_SIGNS):
            from mlbib_core.tex.html import html_as_tex
            from mlbib_core.tex.writing.prose import with_addresses_marked

            source = with_addresses_marked(html_as_tex(source))
        try:
            if not self.raw_tex:
                return TexParser(run_command, self.macros, self.languages, language, warn, False).parse(source)
            from mlbib_core.tex.macros import as_typed, is_program
            from mlbib_core.tex.passthrough import pass_command

            text = TexParser(pass_command, self.macros, self.languages, language, warn, True).parse(source)
            is_opaque = is_field and not has_switch(source) and is_program(re.sub(_VERBATIM, "", source))
            return (as_typed(source, text),) if is_opaque else text
        except TooDeepError:
            warn("limit", f"a value {limits.TOO_DEEP}, so it prints without its markup")
            bare = " ".join(re.sub(r"\\[A-Za-z]+|[\\{}\[\]]", "", source).split())
            return (bare,) if bare else ()


def _simple_text(source: str) -> Text:
    """The text of the commonest values, whose only markup is accents, dashes, ties and plain groups; else nothing."""
    if "\\" in source:
        if _COMMAND_WORD.search(source):
            return ()
        source = _ACCENT.sub(_accented, source).replace(" \\& ", " & ")
    if "{" not in source:
        text = with_dashes(source).replace("~", NBSP)
        return (text,) if is_bare(text) and text[0] != " " != text[-1] else ()
    pieces = _GROUP.split(with_dashes(source).replace("~", NBSP))
    if not is_bare("|".join(pieces)) or "  " in (whole := "".join(pieces)) or whole != whole.strip(" "):
        return ()
    return concat(*[
        Span("protected", (piece,)) if index % 2 and piece.lower() != piece.upper() else piece
        for index, piece in enumerate(pieces)
    ])  # fmt: skip


def _accented(found: re.Match[str]) -> str:
    return accented(found[2], found[3] or found[4])
