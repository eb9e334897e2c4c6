"""Turns tokens into rich text: punctuation where pieces meet, then quotation marks and spans."""

from __future__ import annotations

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Kind, Node, Span, Text, concat, plain, wrap
from mlbib_core.formats.csl.markup import INNER
from mlbib_core.languages import Language, Languages
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.output.tokens import (
    APART,
    CLOSE,
    HARD_QUOTE_END,
    JOINED,
    KIND,
    NOCASE_START,
    SOFT_QUOTE_END,
    TITLE_START,
    SpanStart,
    Token,
    Tokens,
    characters,
    is_wide,
)
from mlbib_core.wording.typography import in_title_marks

_BREAKABLE = lazy_pattern(" (?=[;?!»])|(?<=«) ")  # pandoc makes these spaces narrow and unbreakable
_SENTENCE_START = lazy_pattern(r"[.?!]\s+[(\[]?\Z")
_MENDED = frozenset(".,;:!? ")
_ENTERS_QUOTES = frozenset(".,!?")
# Pairs of marks of which only one is printed.
_KEEP_FIRST = frozenset({"..", ",,", ";;", "::", "!!", "??", ":.", ";.", "!.", "?.", ";:", "!:", "?:", "  "})
_KEEP_SECOND = frozenset({":!", ":?", ";!", ";?", " ,", " ."})
_PAIRS = _KEEP_FIRST | _KEEP_SECOND
_FONTS: tuple[Kind, ...] = ("italic", "bold", "smallcaps", "underline")
_UNDOES: dict[Kind, tuple[Kind, ...]] = {"baseline": ("superscript", "subscript"), "no-underline": ("underline",)}


def assemble(tokens: Tokens, locale: Locale, languages: Languages, own_marks: bool = False) -> Text:
    """The tokens as rich text. With `own_marks`, the commas of the locale's language replace the style's."""
    if len(tokens) == 1 and type(only := tokens[0]) is str:
        return (only,)
    punctuator = _Punctuator(locale)
    punctuator.add(tokens)
    if locale.options.compatibility.punctuates_as_pandoc:
        punctuator.tokens[:] = [
            _BREAKABLE.sub("\u202f", each) if type(each) is str else each for each in punctuator.tokens
        ]
    if own_marks:
        localize_commas(punctuator.tokens, locale.language)
    return _tree(punctuator.tokens, locale, languages)


def localize_commas(tokens: list[Token], language: Language) -> None:
    """Change the commas and semicolons that stand between values, outside foreign fragments."""
    opened: list[SpanStart] = []
    has_own_space = False  # the mark before is a full-width one
    for index, token in enumerate(tokens):
        if isinstance(token, SpanStart):
            opened.append(token)
        elif token is CLOSE or token is SOFT_QUOTE_END or token is HARD_QUOTE_END:
            opened.pop()
        elif isinstance(token, str):
            text = token.lstrip(" ") if has_own_space else token
            if not text.strip(" ,;.()[]") and not any(span.kind == "lang" for span in opened):
                for mark, own in ((",", language.comma), (";", language.semicolon)):
                    text = text.replace(f"{mark} ", own + language.space).replace(mark, own)
            tokens[index], has_own_space = text, text != token and is_wide(text[-1:])


class _Punctuator:
    """Copies tokens, and mends the punctuation where one string meets the next."""

    def __init__(self, locale: Locale) -> None:
        self._follows_pandoc = locale.options.compatibility.punctuates_as_pandoc
        # A title that ends in one of these takes no comma inside its quotation marks.
        self._final_marks = ".!?:;" if self._follows_pandoc else ".:;"
        self.tokens: list[Token] = []
        self._locale = locale
        self._opened: list[SpanStart] = []
        self._start = 0  # nothing before this is touched: an opening quotation mark or something opaque is there

    def add(self, tokens: Tokens) -> None:
        copied, joined = self.tokens, False
        if KIND in tokens:
            tokens = self._with_capitals(tokens)
        for token in tokens:
            if type(token) is str:
                if not joined and token[:1] in _MENDED and copied:
                    last = copied[-1]
                    if type(last) is not str or not last or last[-1] + token[0] in _PAIRS:
                        token = self._mend(token)
                joined = False
                if token:
                    copied.append(token)
            elif token is CLOSE:
                span = self._opened.pop()
                copied.append(self._quotation_end(span) if span.kind == "quoted" else CLOSE)
            elif isinstance(token, (SpanStart, Span)):
                copied.append(token)
                if type(token) is SpanStart:
                    self._opened.append(token)
                if token.kind == "quoted" or (type(token) is Span and token.kind not in ("sort", "raw")):
                    self._start = len(copied)
            elif token is APART:
                if characters(tuple(copied))[-1:].isalnum() and not self._follows_pandoc:
                    copied.append(self._locale.language.comma + self._locale.language.space)
            else:
                joined = token is JOINED

    def _with_capitals(self, tokens: Tokens) -> Tokens:
        """The tokens with a capital for each kind of work that starts a sentence."""
        changed = list(tokens)
        for index, token in enumerate(tokens[:-1]):
            if (
                token is KIND
                and isinstance(word := tokens[index + 1], str)
                and _SENTENCE_START.search(characters(tokens[:index]))
            ):
                changed[index + 1] = self._locale.language.capitalize(word)
        return tuple(changed)

    def _quotation_end(self, span: SpanStart) -> Token:
        # One that was typed with curly marks has a value. The style's punctuation keeps out of the field's font.
        if span.value or self._follows_pandoc:
            is_shut = any(outer.kind in _FONTS for outer in self._opened)
        else:
            is_shut = any(outer.kind == "lang" and not self._is_own(outer.value) for outer in self._opened)
        return SOFT_QUOTE_END if self._locale.usual.punctuation_in_quote and not is_shut else HARD_QUOTE_END

    def _is_own(self, tag: str) -> bool:
        return tag.partition("-")[0] == self._locale.language.base

    def _last(self) -> tuple[int, str, int, bool]:
        """The latest string and its place; where punctuation can enter a quotation after it; whether one ends there."""
        entrance, is_quoted = 0, False
        for index in range(len(self.tokens) - 1, self._start - 1, -1):
            token = self.tokens[index]
            if isinstance(token, str) and token:
                return index, token, entrance, is_quoted
            if type(token) is Span and token.kind == "raw" and token.children:
                return 0, plain(token.children).rstrip(" :;"), 0, True
            if token is SOFT_QUOTE_END or token is HARD_QUOTE_END:
                if not (is_quoted and self._follows_pandoc):  # pandoc enters only the outermost quotation
                    entrance = index if token is SOFT_QUOTE_END or entrance else 0
                is_quoted = True
        return 0, "", 0, False

    def _mend(self, text: str) -> str:
        """What remains of a string that starts with punctuation or a space."""
        while text[:1] in _MENDED and not (text[0] == "." and text[1:2].isalnum()):  # `.NET` is a word
            index, last, entrance, is_quoted = self._last()
            pair = last[-1:] + text[0]
            enters = entrance and text[0] in _ENTERS_QUOTES
            if pair in _KEEP_SECOND and (enters or not is_quoted):
                self.tokens[index] = last[:-1]
            elif pair in _KEEP_FIRST and not (is_quoted and pair == "  "):
                text = text[1:]
                if text[:1] != " ":
                    break
            elif enters and text[0] == "," and len(last) > 1 and last[-1] in self._final_marks:
                text = text[1:]
            elif enters:
                self.tokens.insert(entrance, text[0])
                text = text[1:]
            else:
                break
        return text


def _tree(tokens: list[Token], locale: Locale, languages: Languages) -> Text:
    nodes: list[Node] = []
    opened: list[tuple[SpanStart, list[Node]]] = []
    for token in tokens:
        if type(token) is str or type(token) is Span:
            nodes.append(token)
        elif type(token) is SpanStart:
            opened.append((token, nodes))
            nodes = []
        else:
            children = (nodes[0],) if len(nodes) == 1 and nodes[0] else concat(*nodes)
            span, nodes = opened.pop()
            if span is TITLE_START:
                nodes += _with_title_marks(children, opened, locale)
            elif span is NOCASE_START:
                nodes += wrap("nocase", children)
            elif span.kind == "quoted":
                opening, closing = _marks(span, [outer for outer, _ in opened], locale, languages)
                nodes += (opening, *children, closing)
            elif span.kind == "protected" or (
                span.kind in _UNDOES and not any(outer.kind in _UNDOES[span.kind] for outer, _ in opened)
            ):
                nodes += children
            elif children:
                nodes.append(Span(span.kind, children, span.value, span.detail))
    return concat(*nodes)


def _with_title_marks(title: Text, opened: list[tuple[SpanStart, list[Node]]], locale: Locale) -> Text:
    """A title in italics takes the marks of a book. One in quotation marks takes those of a part in their place."""
    for index, (span, nodes) in enumerate(opened):
        if span.kind == "quoted" and (marked := in_title_marks(title, locale.language, locale.options, is_part=True)):
            opened[index] = (SpanStart("protected"), nodes)
            return marked
    is_italic = any(span.kind == "italic" for span, _ in opened)
    return (in_title_marks(title, locale.language, locale.options, is_part=False) if is_italic else ()) or title


def _marks(quotation: SpanStart, around: list[SpanStart], locale: Locale, languages: Languages) -> tuple[str, ...]:
    """The locale's marks, or in a foreign fragment those of its language unless they were typed curly."""
    quotations = [span for span in (*around, quotation) if span.kind == "quoted"]
    is_inner = (len(quotations) % 2 == 0) != (quotations[0].value == INNER and locale.quotes[0] != "‘")
    tag = next((span.value for span in reversed(around) if span.kind == "lang"), "")
    language = languages.get(tag) if tag and not locale.options.compatibility.keeps_csl_locales else locale.language
    marks = locale.quotes if quotation.value or language.base == locale.language.base else language.quotes
    if quotation.value and marks[0] in "《〈":  # a style's title marks would make a title of a quoted phrase
        marks, is_inner = language.quotes, quotation.value == INNER
    return marks[2:] if is_inner else marks[:2]
