"""Puts the pieces of a reference together. Missing pieces leave no trace, and no mark is doubled."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import NBSP, Node, Span, Text, concat, join, plain
from mlbib_core.languages import Language
from mlbib_core.languages.scripts import letters_by_script

_SENTENCE_ENDS = frozenset(".?!…。？！．؟")
_GREEK_LETTER = lazy_pattern("[ά-ώ]")
_NEW_BLOCK = Span("newblock", (" ",))
_PAUSES = ",;:，；：、،؛"


class Phrase(tuple[Node, ...]):
    """Text that begins with a language's own word, so it takes a capital at the start of a sentence. Fields do not."""

    __slots__ = ()


def is_romanised(text: str) -> bool:
    """Whether all letters of the text are Latin."""
    return text.isascii() or letters_by_script(text).keys() <= {"Latn"}


def last_character(text: Text) -> str:
    """The character that the text ends in, or nothing if it prints nothing. A Greek `;` counts as `?`."""
    for node in reversed(text):
        if isinstance(node, str):
            if node:
                return "?" if node[-1] == ";" and _GREEK_LETTER.search(plain(text)) else node[-1]
        elif node.kind in ("cite", "math", "link"):  # whatever these end in, it is not punctuation
            return "]"
        elif last := last_character(node.children):
            return last
    return ""


def without_final_pause(text: Text) -> Text:
    """The text without the comma, colon or semicolon that catalogues leave at the end of a field."""
    if not text:
        return text
    last = text[-1]
    if isinstance(last, str):
        return concat(text[:-1], last.rstrip(_PAUSES + " \u00a0"))
    return (*text[:-1], last.holding(without_final_pause(last.children)))


def without_period(text: Text) -> Text:
    """A reference without its full stop, so that a sentence can go on after it."""
    if not text or last_character(text) not in (".", "。", "．"):
        return text
    last = text[-1]
    if isinstance(last, str):
        return concat(text[:-1], last[:-1])
    return (*text[:-1], last.holding(without_period(last.children)))


def capitalized(text: Text, capitalize: Callable[[str], str]) -> Text:
    """The text with a capital first, unless it starts in a font, another language or braces."""
    first = text[0] if text else ""
    if isinstance(first, str):
        return (capitalize(first), *text[1:]) if first else text
    return (first.holding(capitalized(first.children, capitalize)), *text[1:]) if first.kind == "field" else text


def tidied(text: Text) -> Text:
    """A field as a piece of a reference: nothing if it prints nothing."""
    if text and isinstance(end := text[-1], str) and end[-1:].isalnum():
        return text
    last = last_character(text)
    if last and (last in _PAUSES or last.isspace()):
        text = without_final_pause(text)
        last = last_character(text)
    return text if last else ()


def joined(separator: str, parts: Iterable[Text]) -> Text:
    """Like `text.join`, but the result is a phrase if its first part is."""
    first: Text = ()
    text = first
    for part in parts:
        if part and text:
            text = (*text, separator, *part)
        elif part:
            first = text = part
    return Phrase(text) if type(first) is Phrase and text is not first else text


def enumerated(items: Sequence[Text], language: Language, etal: Text = ()) -> Text:
    """`A, B and C`; or, given the words for it, `A, B et al.`"""
    if len(items) == 1 and not etal:
        return items[0]
    if language.stated("repeats-and"):
        whole = reduce(lambda first, second: language.phrase("and", first=first, second=second), items)
        return concat(whole, language.space, etal) if etal else whole
    if language.comma_between(map(plain, items)) != language.list_comma:
        return concat(join(language.comma + language.space, items), etal)
    head = join(language.list_comma + language.space, items if etal else items[:-1])
    if language.serial_comma and len(items) + bool(etal) > 2:
        head = concat(head, language.comma)
    return concat(head, language.space, etal) if etal else language.phrase("and", first=head, second=items[-1])


def tied(word: Text, number: Text) -> Text:
    """As in BibTeX, only a short number is kept on the line of its word."""
    return joined(NBSP if len(plain(number)) < 3 else " ", (word, number))


class Punctuation(NamedTuple):
    """The marks between pieces, each with its space."""

    capitalize: Callable[[str], str]
    comma: str = ", "
    semicolon: str = "; "
    colon: str = ": "
    period: str = ". "
    space: str = " "
    parentheses: tuple[str, str] = ("(", ")")
    marks_blocks: bool = False  # whether the space between two blocks is a `newblock` span
    dash: str = ""  # with its space; ISBD has one after the full stop between two sentences

    @classmethod
    def of(cls, language: Language, sample: str = "") -> Punctuation:
        """The language's marks, unless a sample of the text that they divide shows it to be romanised."""
        if language.script != "Latn" and sample and is_romanised(sample):
            return cls(language.capitalize)
        space = language.space
        marks = (language.comma + space, language.semicolon + space, language.colon + space, language.period + space)
        return cls(language.capitalize, *marks, space, language.parentheses)

    def clauses(self, *parts: Text) -> Text:
        return joined(self.comma, parts)

    def words(self, *parts: Text) -> Text:
        return joined(self.space, parts)

    def introduced(self, lead: Text, text: Text) -> Text:
        """Two pieces with a colon between them, for which a question or exclamation mark may stand."""
        ended = lead and text and last_character(lead) in _SENTENCE_ENDS - {".", "．"}
        return joined(self.space if ended else self.colon, (lead, text))

    def parenthesized(self, text: Text) -> Text:
        return (self.parentheses[0], *text, self.parentheses[1]) if text else ()

    def capitalized(self, text: Text) -> Text:
        return capitalized(text, self.capitalize) if type(text) is Phrase else text

    def blocks(self, *parts: Text) -> Text:
        r"""Sentences that BibTeX's styles part with \newblock: the names, the title, the source, a note."""
        return self.sentences(*parts, as_blocks=self.marks_blocks)

    def sentences(self, *parts: Text, as_blocks: bool = False) -> Text:
        """The parts as sentences, the last one left open. The first keeps its case, for it may continue another."""
        nodes: list[Node] = []
        previous: Text = ()
        is_phrase = False
        for part in parts:
            if not part:
                continue
            if previous:
                separator = self.space if last_character(previous) in _SENTENCE_ENDS else self.period
                if as_blocks and separator.endswith(" "):
                    nodes += (*concat(separator[:-1]), _NEW_BLOCK)
                else:
                    nodes.append(separator + self.dash)
                nodes += self.capitalized(part) if type(part) is Phrase else part
            else:
                nodes += part
                is_phrase = type(part) is Phrase
            previous = part
        return Phrase(nodes) if is_phrase else tuple(nodes)

    def closed(self, text: Text) -> Text:
        """A whole reference: with a capital and a full stop."""
        return concat(self.capitalized(text), "" if last_character(text) in _SENTENCE_ENDS else self.period.rstrip())
