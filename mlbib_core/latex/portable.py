"""LaTeX for a host that escapes plain text itself, and does not know which engine will read it."""

from __future__ import annotations

import unicodedata
from collections.abc import Container, Iterable, Iterator, Mapping

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.latex.characters import (
    BEYOND_ASCII,
    SPACES,
    TIGHT_COLON,
    UNSPACED_COLON,
    escape,
    raised_or_lowered,
    stray_sign,
    with_bound_punctuation,
)
from mlbib_core.latex.methods import ChosenMethod, MethodChooser
from mlbib_core.latex.scripts import font_script, has_greek_word, letter_script, script_runs
from mlbib_core.tex.writing.alphabet import formula, spelling

# pandoc writes these marks as backticks, which babel's Hungarian leaves undefined in other languages.
_OPENING_QUOTE = lazy_pattern("([“‘])")
# What may need more than typing, in any language in Latin letters but French and Hungarian.
_NOT_PLAIN = lazy_pattern("[^\x00-\x7f\u00a0À-ÖØ-öø-ž–—‘’“”]|[ĦħĲĳĸĿŀŉŦŧ]| [:;?!]")


Strays = Mapping[str, frozenset[str]]  # by a language's script, the characters that its font may lack


def is_plain(text: str, active: ChosenMethod | None, methods: MethodChooser, strays: Strays) -> bool:
    """A quick test for text that `marked_pieces` would leave as it is."""
    in_latin = (active.language if active else methods.main).script == "Latn"
    return in_latin and "Latn" not in strays and methods.main.base not in ("fr", "hu") and not _NOT_PLAIN.search(text)


def marked_pieces(
    text: str, active: ChosenMethod | None, methods: MethodChooser, strays: Strays
) -> Iterator[tuple[bool, str]]:
    """The pieces of `portable_pieces`, with letters of another script in a language of theirs."""
    language = active.language if active else methods.main
    delicate = TIGHT_COLON if language.base == methods.main.base == "fr" else None
    delicate = _OPENING_QUOTE if methods.main.base == "hu" else delicate
    for script, run in script_runs(with_bound_punctuation(text), language):
        own = methods.for_script(script) if script else None
        yield from [(True, own.method.opening)] if own else []
        for index, stretch in enumerate(delicate.split(run) if delicate else [run]):
            if index % 2:
                yield True, UNSPACED_COLON if stretch == ":" else stretch
            else:
                yield from portable_pieces(stretch, script or language.script, strays.get(language.script, ()))
        yield from [(True, own.method.closing)] if own else []


def verbatim_method(text: str, active: ChosenMethod | None, methods: MethodChooser) -> ChosenMethod | None:
    """The method for an address or code, which stays in one piece, if it is foreign to the language around it."""
    runs = script_runs(text, active.language if active else methods.main)
    return next((methods.for_script(script) for script, _ in runs if script), None)


def is_rare(character: str) -> bool:
    """Whether a sign, or a Latin letter with its marks, is one that TeX's standard fonts may lack."""
    if character in SPACES or font_script(character[0]) not in ("", "Latn"):
        return False
    visible = unicodedata.category(character[0])[0] not in "CZM" and not "ﬀ" <= character <= "ﬆ"
    is_spelt = spelling(character) and not _is_stacked(character)
    return visible and not (is_spelt or formula(character) or raised_or_lowered(character))


def _is_stacked(letter: str) -> bool:
    """Whether it is a Vietnamese letter with two marks, which TeX's accent commands would set side by side."""
    return "Ạ" <= letter <= "ỹ" and len(unicodedata.normalize("NFD", letter)) > 2


def label_width(labels: Iterable[str]) -> float:
    """The width in em that the widest label needs, roughly."""
    return max((sum(map(_width, label)) + 0.5 for label in labels), default=0)


def _width(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 1.1
    return 0.3 if not character.isalnum() else 0.85 if character.isupper() or character in "mw" else 0.55


def portable_pieces(text: str, script: str, strays: Container[str] = ()) -> Iterator[tuple[bool, str]]:
    """Text for an unknown engine: stretches to type, and (marked true) commands for what pdfLaTeX would refuse."""
    greek_is_text = script == "Grek" or has_greek_word(text)
    typed: list[str] = []
    for index, part in enumerate(BEYOND_ASCII.split(text)):
        for piece in [part] if index % 2 or not strays else part:
            command = _portable_command(piece, greek_is_text) if index % 2 else None
            if piece in strays and not command:
                command = stray_sign(piece)
            elif piece in strays and spelling(piece) and not is_rare(piece):
                command = f"\\ifdefined\\mlbibsign{stray_sign(piece)}\\else{command}\\fi{{}}"
            if command:
                yield from ((False, "".join(typed)), (True, command))
                typed.clear()
            else:
                typed.append(piece)
    yield False, "".join(typed)


def _portable_command(character: str, greek_is_text: bool) -> str | None:
    script = letter_script(character[0])
    if character in SPACES:
        return None if character in "\u00a0\u202f" else SPACES[character]
    if script == "Latn" and (found := spelling(character)):
        if _is_stacked(character):
            return f"\\ifdefined\\mlbibletters{{\\mlbibletters{{{character}}}}}\\else{found.command}\\fi{{}}"
        return None if found.typable else found.command
    if command := raised_or_lowered(character):
        return f"{command}{{{escape(unicodedata.normalize('NFKC', character).replace('−', '-'))}}}"
    if is_rare(character):
        # Where the preamble lacks the command, this prints the letter as it is.
        return f"{{\\csname mlbibletters\\endcsname{{{character}}}}}"
    return None if script == "Grek" and greek_is_text else formula(character)
