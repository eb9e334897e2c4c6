"""Writes characters so that one LaTeX document prints them, given its engine and encodings."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.languages.scripts import scripts_within
from mlbib_core.latex.encodings import WITHOUT_LATIN, EncodingTables
from mlbib_core.latex.scripts import LATIN_ONLY_SIGNS, has_greek_word, letter_script
from mlbib_core.tex.writing.alphabet import CYRILLIC_ENCODINGS, LOOK_ALIKES, TIED_LETTERS, Spelling, formula, spelling

_ESCAPES = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "`": r"\textasciigrave{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\UseTextSymbol{T1}{\textquotedbl}",
}  # fmt: skip
_SPECIAL = lazy_pattern(r"""[#$%&_{}\\^~`<>|"\x00-\x1f\x7f]|-(?=-)|,(?=,)|'(?=')""")
SPACES = {
    "\u00a0": "~", "\u202f": r"\,", "\u2009": r"\,", "\u200a": r"\,", "\u00ad": r"\-", "\u200b": r"\hspace{0pt}",
    "\u2010": "-", "\u2011": r"\mbox{-}", "\u2028": " ", "\u2029": " ", "\u0085": " ",
}  # fmt: skip
# Two tied letters, a letter with its combining marks, or any other character beyond ASCII.
BEYOND_ASCII = lazy_pattern(f"({TIED_LETTERS}|[^\\W\\d_][\u0300-\u036f]+|[^\x00-\x7f])")
# As in `3(2):10`. French packages would put a space before it, under each engine in another way.
TIGHT_COLON = lazy_pattern(r"(?<=\S)(:)(?=\S)")
UNSPACED_COLON = r"{\csname NoAutoSpacing\endcsname\string:}"
_BINDING_SPACE = lazy_pattern(r"(?<=«)(?<![^\s(]«) | (?=[»:;?!](?![\w»:;]))")
_NOT_LATIN = WITHOUT_LATIN | {*CYRILLIC_ENCODINGS}
_WELL_KNOWN = ("OT1", "T1", "T2A", "LGR")  # `spelling` has their letters
_NONE: frozenset[str] = frozenset()

OnMissing = Callable[[str], None]  # hears of each character that the document cannot print
_Piece = tuple[str, str]  # the font encoding that it needs, if any, and its TeX


def escape(text: str) -> str:
    """Text in which no ASCII character is markup, or forms a ligature with the next."""
    return _SPECIAL.sub(lambda found: _ESCAPES.get(found[0]) or (" " if found[0] < "!" else found[0] + "{}"), text)


def stray_sign(character: str) -> str:
    """A character in a font that has it. Where the preamble lacks the command, it prints as it is."""
    escaped = "\\" * (character in "#$%&_{}") + character
    return f"{{\\csname mlbibsign\\endcsname{{{escaped}}}}}"


def with_bound_punctuation(text: str) -> str:
    """The text with no-break spaces in `« mot » : quoi ?`."""
    return _BINDING_SPACE.sub("\u00a0", text)


class Repertoire(NamedTuple):
    """What a document can read and print. The default is XeLaTeX or LuaLaTeX with its standard fonts."""

    engine: str = "xetex"
    own_fonts: bool = False  # it chooses OpenType fonts, which may have any letter
    codec: str = "utf-8"
    font_encodings: tuple[str, ...] = ("OT1",)  # the one in use comes last
    tables: EncodingTables = EncodingTables()
    declared: frozenset[str] = frozenset()  # the characters and scripts that its preamble sets up
    may_define_more: bool = False  # so a character that nothing is known to set up stays as it is
    active_tilde: bool = False  # one of its languages makes an accent of `~`
    strays: Mapping[str, frozenset[str]] = {}  # by a language's script, the characters that its font may lack

    @property
    def unicode_engine(self) -> bool:
        return self.engine != "pdftex"

    def under(self, encoding: str) -> Repertoire:
        """The repertoire where a language has switched to a Latin font encoding, if the document has that."""
        others = tuple(name for name in self.font_encodings if name != encoding)
        return self._replace(font_encodings=(*others, encoding)) if encoding in self.font_encodings else self

    def spell(self, text: str, script: str, on_missing: OnMissing) -> str:
        """Plain text as TeX. `script` is that of the language in force, which has chosen the font."""
        encoding = self._encoding_for(script)
        if not (strays := self.strays.get(script, _NONE)).isdisjoint(text):
            whole = self._replace(strays={})
            runs = ((is_stray, "".join(run)) for is_stray, run in groupby(text, strays.__contains__))
            return "".join(
                "".join(map(stray_sign, run)) if is_stray else whole.spell(run, script, on_missing)
                for is_stray, run in runs
            )
        if text.isascii() and encoding != "LGR":
            spelt = escape(text)
        else:
            spelt = _in_encodings(self._pieces(text, script, on_missing, self._ascii), encoding)
        return spelt.replace("-{}-", r"-\kern0pt-") if self.engine == "luatex" else spelt  # braces part no ligature

    def respell(self, source: str, script: str, on_missing: OnMissing) -> str:
        """TeX source with its markup as it is, and each character beyond ASCII as the document can take it."""

        def markup(part: str, encoding: str) -> Iterator[_Piece]:
            yield "" if part.isspace() else encoding, part

        return _in_encodings(self._pieces(source, script, on_missing, markup), self._encoding_for(script))

    def in_latin(self, source: str, script: str) -> str:
        """TeX source whose letters must print as Latin ones."""
        encoding = self._encoding_for(script)
        return _in_encodings([(self._latin_encoding(), source)], encoding) if encoding == "LGR" else source

    def _pieces(
        self, text: str, script: str, on_missing: OnMissing, spell_ascii: Callable[[str, str], Iterator[_Piece]]
    ) -> Iterator[_Piece]:
        greek_is_text = script == "Grek" or has_greek_word(text)
        for index, part in enumerate(BEYOND_ASCII.split(text)):
            if not index % 2:
                yield from spell_ascii(part, self._encoding_for(script)) if part else ()
            elif part in SPACES:
                yield "", r"\nobreakspace{}" if part == "\u00a0" and self.active_tilde else SPACES[part]
            elif (as_maths := self._as_maths(part)) and not (greek_is_text and letter_script(part) == "Grek"):
                yield "", as_maths
            elif self.unicode_engine:
                yield "", part
            else:
                yield from self._eight_bit(part, script, on_missing)

    def _as_maths(self, character: str) -> str | None:
        in_font = self.unicode_engine and self.own_fonts and letter_script(character[0]) == "Grek"
        return None if in_font or character in self.declared else formula(character)

    def _latin_encoding(self) -> str:
        return next((name for name in reversed(self.font_encodings) if name not in _NOT_LATIN), "OT1")

    def _encoding_for(self, script: str) -> str:
        if self.unicode_engine:
            return ""
        own = {"Cyrl": CYRILLIC_ENCODINGS, "Grek": ("LGR",)}.get(script)
        if own:
            return next((name for name in own if name in self.font_encodings), self.font_encodings[-1])
        return self._latin_encoding() if script else self.font_encodings[-1]

    def _ascii(self, text: str, encoding: str) -> Iterator[_Piece]:
        for latin, run in groupby(text, lambda sign: sign.isalpha() or sign in LATIN_ONLY_SIGNS):
            needed = self._latin_encoding() if encoding == "LGR" else encoding
            yield needed if latin else "", escape("".join(run))

    def _eight_bit(self, character: str, script: str, on_missing: OnMissing) -> Iterator[_Piece]:
        encoding = self._encoding_for(script)
        own_script = letter_script(character[0])
        found = spelling(character)
        needed = self._needed(found, own_script, encoding) if found else None
        typable = found and needed is not None and self._is_typable(character, found, needed, encoding)
        rarer = [name for name in (encoding, *reversed(self.font_encodings)) if name not in _WELL_KNOWN]
        if self._is_set_up(character, own_script, script):
            yield encoding, character
        elif piece := self._from_table(
            character, [encoding] if typable and encoding in rarer else rarer * (not typable)
        ):
            yield piece
        elif found and needed is not None:
            yield needed, character if typable else found.command
        elif piece := self._from_table(character, ("TS1", encoding, *self.font_encodings, "T1")):
            yield piece
        elif character in LOOK_ALIKES:
            yield "", LOOK_ALIKES[character]
        elif self._may_print(character):
            yield encoding, character
        else:
            yield from self._substitute(character, script, encoding, on_missing)

    def _may_print(self, character: str) -> bool:
        """Whether the document may print a character that nothing known sets up, as it would under BibTeX."""
        is_plain = character == unicodedata.normalize("NFKC", character) and character.isprintable()
        return self.may_define_more and is_plain and (self.codec == "ascii" or self._reads(character))

    def _from_table(self, character: str, encodings: Iterable[str]) -> _Piece | None:
        """The character in the first of the encodings whose table has it. LaTeX finds TS1's signs by itself."""
        for name in encodings:
            if command := self.tables.command(character, name):
                return "" if name == "TS1" else name, character if self.codec == "utf-8" else command
        return None

    def _is_set_up(self, character: str, own_script: str, script: str) -> bool:
        """Whether a package or the preamble deals with a character that no standard encoding has."""
        if not own_script and unicodedata.east_asian_width(character[0]) in "WF":
            own_script = "Hani"
        by_language = own_script in scripts_within(script) and own_script not in ("", "Latn", "Cyrl", "Grek")
        return (by_language or character in self.declared or own_script in self.declared) and self._reads(character)

    def _needed(self, found: Spelling, own_script: str, encoding: str) -> str | None:
        """The font encoding to print in; None if the document has none that will do."""
        if not found.encodings:
            return "" if own_script != "Latn" else self._latin_encoding() if encoding == "LGR" else encoding
        # LaTeX itself declares T1.
        return next((name for name in (encoding, *self.font_encodings, "T1") if name in found.encodings), None)

    def _is_typable(self, character: str, found: Spelling, needed: str, encoding: str) -> bool:
        loaded = needed in ("", encoding, *self.font_encodings)
        # The 8-bit input encodings read some signs as mathematics.
        reliable = self.codec == "utf-8" or bool(letter_script(character[0])) or character in "«»„“”‘’–—"
        return found.typable and loaded and reliable and self._reads(character)

    def _reads(self, character: str) -> bool:
        return character.encode(self.codec, "ignore").decode(self.codec) == character

    def _substitute(self, character: str, script: str, encoding: str, on_missing: OnMissing) -> Iterator[_Piece]:
        if unicodedata.category(character[0]) in ("Cf", "Cc"):  # invisible
            return
        simpler = unicodedata.normalize("NFKC", character)
        if command := raised_or_lowered(character):
            yield "", f"{command}{{{self.spell(simpler, script, on_missing)}}}"
        elif simpler != character:
            yield encoding, self.spell(simpler, script, on_missing)
        else:
            from anyascii import anyascii

            if not (substitute := anyascii(character)) or unicodedata.category(character[0])[0] != "P":
                on_missing(character)
            yield from self._ascii(substitute or "?" * character[0].isalpha(), encoding)


def _in_encodings(pieces: Iterable[_Piece], current: str) -> str:
    """The pieces, with one switch around each stretch that needs another font encoding."""
    result: list[str] = []
    active = current
    pending: list[str] = []  # pieces that suit any encoding
    for needed, piece in (*pieces, (current, "")):
        if not needed and piece:
            pending.append(piece)
            continue
        if needed != active:
            result += ("}" * (active != current), *pending)
            pending = [f"{{\\fontencoding{{{needed}}}\\selectfont " * (needed != current)]
            active = needed
        result += (*pending, piece)
        pending = []
    return "".join(result)


def raised_or_lowered(character: str) -> str | None:
    """The command that makes a character such as `⁴` or `₂` from an ordinary one."""
    kind = unicodedata.decomposition(character[0]).partition(" ")[0]
    return None if spelling(character) else {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}.get(kind)
