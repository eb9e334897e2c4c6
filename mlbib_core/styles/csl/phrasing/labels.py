"""Puts labels where the language has them, whatever the style's order: `第2版`, `9. köt.`, `Irmaklar içinde`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import plain
from mlbib_core.languages import Language
from mlbib_core.languages.patterns import PART
from mlbib_core.languages.vocabulary import PHRASES
from mlbib_core.styles.csl.elements.context import Context
from mlbib_core.styles.csl.elements.numbers import is_numeric
from mlbib_core.styles.csl.output.tokens import CLOSE, Token, characters
from mlbib_core.styles.csl.phrasing.pieces import Printed, printed_pieces

# A language's phrase, the terms by which CSL's styles say it, and the variables that these label.
_LABELLED = (
    ("edition", "edition", "edition"),
    ("volume", "volume", "volume collection-number"),
    ("number", "issue number collection-number", "issue number collection-number"),
    ("pages", "page page-first", "page page-first"),
    ("chapter", "chapter chapter-number", "chapter chapter-number"),
    ("part", "part part-number", "part part-number"),
    ("volumes-count", "volume number-of-volumes", "number-of-volumes"),
    ("pages-count", "page number-of-pages", "number-of-pages"),
    ("accessed", "accessed retrieved", "accessed"),
)
_PHRASE_OF = {
    (term, variable): phrase
    for phrase, terms, variables in _LABELLED
    for term in terms.split()
    for variable in variables.split()
}
_USUALLY_AFTER = ("edition", "volumes-count", "pages-count")  # CSL's styles put other labels before their numbers
_GAP = lazy_pattern(r"\s*[.:]?\s*")
_PLACE = "\ufffc"


def unusual_phrases(language: Language) -> frozenset[str]:
    """The phrases in which a language does not have its label on the usual side, with a space."""

    def is_unusual(phrase: str) -> bool:
        forms = language.stated(f"phrases.{phrase}") or {}
        pattern = forms.get("short") or forms.get("long")
        if not pattern:
            return False
        before, *_, after = PART.split(pattern)
        own, other = (after, before[::-1]) if phrase in _USUALLY_AFTER else (before[::-1], after)
        return _has_letters(other) or not own.lstrip(".:")[:1].isspace()

    return frozenset(filter(is_unusual, ("in", *(row[0] for row in _LABELLED))))


def place_labels(tokens: list[Token], context: Context, phrases: frozenset[str], is_native: bool) -> None:
    """Reword the labels of these phrases. A style that `is_native` keeps those that it has on the right side."""
    pieces = list(printed_pieces(tokens))

    def is_free(label: Printed) -> bool:
        return label.element not in context.element_locales and not context.locale.is_the_styles(label.term(context))

    for label, dash, count in zip(pieces, pieces[1:], pieces[2:], strict=False):  # APA's `Vols. 1–5`
        is_run = count.variable == label.term(context) == "number-of-volumes"
        if is_run and tokens[dash.start - 2 : dash.start] == [" ", "1"] and "volume" in phrases and is_free(label):
            _reword(tokens, "volume", label, count._replace(start=dash.start - 2), context, is_native)
    for first, second in pairwise(pieces):
        for label, number in ((first, second), (second, first)):
            variable = context.cite.label if number.variable == "locator" else number.variable
            phrase = _PHRASE_OF.get((label.term(context), variable), "")
            if phrase in phrases and is_free(label) and _GAP.fullmatch(_between(tokens, first, second)):
                _reword(tokens, phrase, label, number, context, is_native)
    if "in" in phrases:
        word = next((piece for piece in pieces if piece.term(context) == "in" and is_free(piece)), None)
        _move_in(tokens, word, pieces, context.locale.language)


def _reword(
    tokens: list[Token], phrase: str, label: Printed, number: Printed, context: Context, is_native: bool
) -> None:
    language, typed = context.locale.language, characters(context.text(number.variable))
    is_countable = typed.isdecimal() and len(typed) < 10 if phrase == "edition" else is_numeric(typed)
    if phrase != "accessed" and not is_countable:
        return
    is_plural = not typed.isdecimal() or (phrase.endswith("count") and typed != "1")
    is_short = label.element.get("form") in ("short", "symbol")
    before, after = _around(language, phrase, short=is_short, plural=is_plural and phrase != "accessed")
    if is_native and _has_letters(after) == (number.start < label.start):
        return
    starts_sentence = characters(tuple(tokens[: min(label.start, number.start)])).endswith(". ")
    _clear(tokens, *((label.start, number.start) if label.start < number.start else (number.end, label.end)))
    if phrase == "edition":
        place = next(at for at in range(number.start, number.end) if isinstance(tokens[at], str))
        _clear(tokens, number.start, number.end)
        tokens[place] = language.ordinal(int(typed), term="edition")
    # The words take the places of the piece's own ends, so that no other piece moves.
    tokens[number.start] = language.capitalize(before) if label.text[:1].isupper() or starts_sentence else before
    tokens[number.end] = after


def _move_in(tokens: list[Token], label: Printed | None, pieces: Sequence[Printed], language: Language) -> None:
    """Move `in` behind the title that it stands before, and out of that title's font."""
    later = [piece for piece in pieces if label and piece.start > label.end]
    title = next((piece for piece in later if piece.variable.startswith("container-title")), None)
    before, after = _around(language, "in")
    if label is None or title is None or not _has_letters(after):
        return
    if _GAP.fullmatch(_between(tokens, label, later[0])):
        _clear(tokens, label.start, later[0].start)
        end = title.end + 1
        while end < len(tokens) and tokens[end] is CLOSE:
            end += 1
        tokens.insert(end, after)
        tokens[title.start] = before


def _around(language: Language, phrase: str, *, short: bool = False, plural: bool = False) -> tuple[str, str]:
    """What a phrase has before and after its one part."""
    parts = dict.fromkeys(PHRASES[phrase], _PLACE)
    text = language.phrase(phrase, short=short, plural=plural, gender="", **parts)
    before, _, after = plain(text).partition(_PLACE)
    return before, after


def _between(tokens: list[Token], first: Printed, second: Printed) -> str:
    return characters(tuple(tokens[first.end : second.start]))


def _clear(tokens: list[Token], start: int, end: int) -> None:
    """Empty the strings of a stretch. Its spans stay, and so does every token's place."""
    tokens[start:end] = ["" if isinstance(token, str) else token for token in tokens[start:end]]


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))
