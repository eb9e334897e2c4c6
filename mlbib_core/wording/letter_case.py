"""Changes the letter case of rich text, language by language."""

from __future__ import annotations

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import VERBATIM_KINDS, Kind, Node, Span, Text, plain
from mlbib_core.languages import Language, Languages

_WORD = lazy_pattern(r"\w+(?:['’]\w+)*")
_AFTER_STOP = lazy_pattern(r"[:?!.]\s\W{0,6}\Z")
_AFTER_STOP_OR_QUOTE = lazy_pattern(r"(?:[:?!.]\s\W{0,6}|[“‘«„][^\w\s]{0,3})\Z")
_KEEPS_CASE: frozenset[Kind] = VERBATIM_KINDS | {"link"}
_LONE_LETTER = lazy_pattern(r"\w(?:['’]\w+)?")


def language_around(text: Text, language: Language, languages: Languages) -> Language:
    """The language of the whole of a text, which a span may set."""
    while len(text) == 1 and isinstance(only := text[0], Span):
        if only.kind == "lang":
            language = languages.get(only.value)
        text = only.children
    return language


def recased(
    text: Text, language: Language, languages: Languages, *, upper: bool, keep: frozenset[Kind] = VERBATIM_KINDS
) -> Text:
    """The text in capitals or in small letters, except inside spans of the kinds in `keep`."""
    nodes: list[Node] = []
    for node in text:
        if isinstance(node, str):
            node = language.upper(node) if upper else language.lower(node)
        elif node.kind not in keep:
            inner = languages.get(node.value) if node.kind == "lang" else language
            node = node.holding(recased(node.children, inner, languages, upper=upper, keep=keep))
        nodes.append(node)
    return tuple(nodes)


def uppercase(text: Text, language: Language, languages: Languages) -> Text:
    """The text in capitals, braces or not, except for maths, logos and addresses."""
    return recased(text, language, languages, upper=True, keep=_KEEPS_CASE.difference(("protected",)))


def title_in_sentence_case(
    title: Text, around: Language, languages: Languages, *, opening: bool = True, as_csl: bool = False
) -> Text:
    """A title in sentence case if its language changes case, and otherwise as it is.

    `as_csl` copies citeproc: a sentence gains a capital that it was typed without, and a quotation starts none.
    """
    language = language_around(title, around, languages)
    return _Lowering(language, languages, opening, as_csl).text(title) if language.changes_case else title


def sentence_case(text: Text, language: Language, languages: Languages, *, opening: bool = True) -> Text:
    """A text in `language` with its capitalised words in lower case; if it is `opening`, the first keeps its capital.

    As in BibTeX, braces and a colon protect. So does all that cannot be mere title case: a capital inside a word or
    beside a digit, a lone letter, the start of a sentence or quotation, and another language.
    """
    return _Lowering(language, languages, opening, False).text(text)


class _Lowering:
    def __init__(self, language: Language, languages: Languages, opening: bool, as_csl: bool) -> None:
        self._language = language
        self._languages = languages
        self._opening = opening  # whether the next word starts a sentence
        self._as_csl = as_csl
        self._before_sentence = _AFTER_STOP if as_csl else _AFTER_STOP_OR_QUOTE

    def text(self, text: Text) -> Text:
        nodes: list[Node] = []
        for index, node in enumerate(text):
            if isinstance(node, str):
                following = plain(text[index + 1 : index + 2])[:1] if index + 1 < len(text) else ""
                nodes.append(self._string(node, continues=following.isupper()))
            elif node.kind in _KEEPS_CASE or self._is_foreign(node):
                shown = plain(node.children)
                self._opening = shown.endswith((":", "?", "!")) or (self._opening and not shown and node.kind != "cite")
                nodes.append(node)
            else:
                self._opening |= node.kind == "quoted" and not self._as_csl
                nodes.append(node.holding(self.text(node.children)))
        return tuple(nodes)

    def _is_foreign(self, span: Span) -> bool:
        return span.kind == "lang" and self._languages.get(span.value).base != self._language.base

    def _string(self, string: str, continues: bool) -> str:
        """`continues` says that a capital follows at once, as in `Mc{D}onald`."""
        is_lowered = string[1:].islower() and (self._opening or not string[0].isupper())
        if is_lowered and not self._as_csl:
            self._opening = self._before_sentence.search(string[-8:]) is not None
            return string
        pieces: list[str] = []
        done = gap = 0
        for found in _WORD.finditer(string):
            word, (start, end) = found[0], found.span()
            if self._opening or (start - gap > 1 and self._before_sentence.search(string, gap, start)):
                if self._as_csl and word.islower():
                    pieces += (string[done:start], self._language.capitalize(word))
                    done = end
            elif word[0].isupper() and not (continues and end == len(string)) and self._is_ordinary(word):
                pieces += (string[done:start], self._language.lower(word))
                done = end
            self._opening, gap = False, end
        self._opening = self._opening or self._before_sentence.search(string, gap) is not None
        return "".join(pieces) + string[done:]

    def _is_ordinary(self, word: str) -> bool:
        if _LONE_LETTER.fullmatch(word):
            return word.lower() in self._language.articles
        return word[1:].islower() and not any(map(str.isdigit, word))
