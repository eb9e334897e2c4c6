"""Keeps each phrase in one language: what stands in one with a style's own word takes that word's language."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.styles.csl.elements.context import Context
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.output.tokens import SpanStart, Token
from mlbib_core.styles.csl.phrasing.own_words import WORD, digit_order, words_in
from mlbib_core.styles.csl.phrasing.pieces import Printed, printed_pieces

_SPACE = lazy_pattern(r"[\s’'°º-]*")
_COLON = lazy_pattern(r"\s*:\s*")
_BEFORE_ACCESS = lazy_pattern(r"[\s:,=]*[(\[]?")
_ABBREVIATION_END = lazy_pattern(r"\.\s*:?\s*")
_INSIDE_PHRASES = ("volume", "part-number", "number-of-volumes")  # as in `vol. 5 of`
_LONGEST_ABBREVIATION = 4
_SHORTEST_TELLING = 5  # letters of a word that tell English from the style's language


class _Member(NamedTuple):
    """A word of the style, or a piece that a locale words; `gap` is the text before it."""

    gap: str
    word: str = ""
    piece: Printed | None = None


class PhraseLanguages:
    """Finds the phrases of renderings in a locale that is not `native`, the style's own.

    `is_the_readers` says that the locale is the document's.
    """

    def __init__(self, locale: Locale, native: Locale, english: Callable[[], Locale], is_the_readers: bool) -> None:
        self._locale = locale
        self._native = native
        self._english = english
        self._is_the_readers = is_the_readers

    def mend(self, tokens: list[Token], context: Context) -> dict[StyleElement, Locale]:
        """The elements that must print in another locale. A date that only needs another order gets that here."""
        locales: dict[StyleElement, Locale] = {}
        phrases = list(_phrases(self._members(tokens, context)))
        for phrase in phrases:
            if len(phrase) == 1 and (alone := phrase[0].piece) and self._is_misread(alone, phrases):
                locales[alone.element] = self._native
            elif pieces := [member.piece for member in phrase if member.piece]:
                words = words_in(" ".join(self._own_text(member, context) for member in phrase))
                locale = self._of_words(words) if words - self._locale.vocabulary else self._of_dates(pieces, tokens)
                locales |= {piece.element: locale for piece in pieces} if locale else {}
        return locales

    def _is_misread(self, piece: Printed, phrases: list[list[_Member]]) -> bool:
        """Whether a date in digits has no label, and another order than the style's own words around it suggest."""
        if piece.element.name != "date" or piece.element.get("form") != "numeric" or self._is_the_readers:
            return False
        orders = {digit_order(locale.dates["numeric"]) for locale in (self._locale, self._native)}
        words = words_in(" ".join(member.word for phrase in phrases for member in phrase))
        has_own_words = words - self._locale.vocabulary and self._of_words(words) is self._native
        return len(orders) == 2 and () not in orders and bool(has_own_words)

    def _own_text(self, member: _Member, context: Context) -> str:
        """What the style itself has put into a member: a word, a term for all languages, or a date's affixes."""
        if member.piece is None:
            return member.word
        element = member.piece.element
        if element.name != "date":
            return member.piece.text if member.piece.term(context) in self._locale.universal_terms else ""
        pattern = self._locale.universal_dates.get(element.get("form"), element)
        affixes = (part.get(name) for part in pattern.children for name in ("prefix", "suffix"))
        return " ".join(affix for affix in (*affixes, pattern.get("delimiter")) if affix.strip() in member.piece.text)

    def _of_words(self, words: set[str]) -> Locale | None:
        """The style's locale, unless the words are plainly English."""
        unknown = {word for word in words - self._native.vocabulary if len(word) >= _SHORTEST_TELLING}
        locale = self._english() if unknown and not unknown.isdisjoint(self._english().vocabulary) else self._native
        return None if locale.language.base == self._locale.language.base else locale

    def _of_dates(self, pieces: Sequence[Printed], tokens: list[Token]) -> Locale | None:
        """The style's locale, if a term would make readers take a date's day for its month."""
        usual = digit_order(self._locale.dates["numeric"])
        for piece in pieces if usual and len(pieces) > 1 else ():
            pattern = self._locale.universal_dates.get(piece.element.get("form"), piece.element)
            if pattern.name != "date" or digit_order(pattern) in ((), usual):
                continue
            if not self._is_the_readers and digit_order(self._native.dates["numeric"]) != usual:
                return self._native
            places = [at for at in range(piece.start, piece.end) if str(tokens[at]).isdecimal()]
            if len(places) == 3:
                tokens[places[0]], tokens[places[1]] = tokens[places[1]], tokens[places[0]]
        return None

    def _members(self, tokens: Sequence[Token], context: Context) -> Iterator[_Member]:
        """The style's words and the worded pieces. A field's value and a new block count as punctuation."""
        gap, done, last = "", 0, ""
        for piece in (*printed_pieces(tokens), None):
            own = "".join(map(_characters, tokens[done : piece.start if piece else None]))
            # A part stands between commas within its volume's phrase: `vol. 5, pt. 2, of`.
            opens_part = last == "volume" and piece and piece.term(context) in ("part", "part-number")
            if opens_part or (last == "part-number" and own[2:3].islower()):
                own = own.removeprefix(",")
            position = 0
            for found in WORD.finditer(own):
                if found[1]:
                    yield _Member(gap + own[position : found.start()], found[1])
                    gap, position = "", found.end()
            gap += own[position:]
            if piece and _is_worded(piece, context):
                yield _Member(gap, piece=piece)
                gap = ""
            elif piece and piece.variable not in _INSIDE_PHRASES:
                gap += "|"
            done, last = (piece.end, piece.variable) if piece else (done, last)


def _characters(token: Token) -> str:
    return token if isinstance(token, str) else "|" if isinstance(token, SpanStart) and token.kind == "block" else ""


def _is_worded(piece: Printed, context: Context) -> bool:
    """Whether a locale has a say in a piece: a term, an ordinal, a list of names, or a date that is no bare year."""
    element = piece.element
    if element.name == "date":
        return not piece.text.isdecimal()
    return element.name == "names" or "ordinal" in element.get("form") or bool(piece.term(context))


def _phrases(members: Iterator[_Member]) -> Iterator[list[_Member]]:
    phrase: list[_Member] = []
    for member in members:
        if phrase and not _continues(phrase[-1], member):
            yield phrase
            phrase = []
        phrase.append(member)
    yield phrase


def _continues(before: _Member, member: _Member) -> bool:
    if before.piece and before.piece.element.name == "names":  # a word after them may start the next statement
        return len(member.word) > 1 and member.word.islower() and bool(_SPACE.fullmatch(member.gap))
    if _SPACE.fullmatch(member.gap):  # an abbreviation's stop may end a sentence too
        return not (before.piece and before.piece.text.endswith(".") and member.word[:1].isupper())
    if member.piece and member.piece.element.name == "names":
        return False
    if member.piece and member.piece.variable == "accessed" and _BEFORE_ACCESS.fullmatch(member.gap):
        return not (before.piece and before.piece.variable)
    if _COLON.fullmatch(member.gap):
        return not (before.piece and before.piece.variable)  # after a label, not after a date
    return 0 < len(before.word) <= _LONGEST_ABBREVIATION and bool(_ABBREVIATION_END.fullmatch(member.gap))
