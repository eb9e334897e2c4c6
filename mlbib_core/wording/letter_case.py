"""Changes the letter case of rich text, language by language."""

from __future__ import annotations

import re

from mlbib_core.base.text import VERBATIM_KINDS, Node, Span, Text, plain
from mlbib_core.languages import Language, Languages

_WORD = re.compile(r"\w+(?:['’]\w+)*")
_BEFORE_SENTENCE = re.compile(r"(?:[:?!.]\s+|[“‘«„])[^\w\s]{0,3}\Z")
_LONE_LETTER = re.compile(r"\w(?:['’]\w+)?")


def language_around(text: Text, language: Language, languages: Languages) -> Language:
    """The language of the whole of a text, which a span may set."""
    while len(text) == 1 and isinstance(only := text[0], Span):
        if only.kind == "lang":
            language = languages.get(only.value)
        text = only.children
    return language


def uppercase(text: Text, language: Language, languages: Languages) -> Text:
    """All in capitals, braces or not, except for maths, logos and addresses."""
    nodes: list[Node] = []
    for node in text:
        if isinstance(node, str):
            node = language.upper(node)
        elif node.kind == "protected" or (node.kind not in VERBATIM_KINDS and node.kind != "link"):
            inner = languages.get(node.value) if node.kind == "lang" else language
            node = node.holding(uppercase(node.children, inner, languages))
        nodes.append(node)
    return tuple(nodes)


def sentence_case(text: Text, language: Language, languages: Languages, *, opening: bool = True) -> Text:
    """A text in `language` with its capitalised words in lower case; if it is `opening`, the first keeps its capital.

    As in BibTeX, braces and a colon protect. So does all that cannot be mere title case: a capital inside a word,
    a lone letter, the start of a sentence or quotation, and another language.
    """
    return _Lowering(language, languages, opening).text(text)


class _Lowering:
    def __init__(self, language: Language, languages: Languages, opening: bool) -> None:
        self._language = language
        self._languages = languages
        self._opening = opening  # whether the next word starts a sentence

    def text(self, text: Text) -> Text:
        nodes: list[Node] = []
        for index, node in enumerate(text):
            if isinstance(node, str):
                following = plain(text[index + 1 : index + 2])[:1] if index + 1 < len(text) else ""
                nodes.append(self._string(node, continues=following.isupper()))
            elif node.kind in VERBATIM_KINDS or self._is_foreign(node):
                shown = plain(node.children)
                self._opening = self._opening and not shown and node.kind != "cite"
                nodes.append(node)
            else:
                self._opening |= node.kind == "quoted"
                nodes.append(node.holding(self.text(node.children)))
        return tuple(nodes)

    def _is_foreign(self, span: Span) -> bool:
        return span.kind == "lang" and self._languages.get(span.value).base != self._language.base

    def _string(self, string: str, continues: bool) -> str:
        """`continues` says that a capital follows at once, as in `Mc{D}onald`."""
        if string[1:].islower() and (self._opening or not string[0].isupper()):  # in sentence case already
            self._opening = _BEFORE_SENTENCE.search(string[-8:]) is not None
            return string
        pieces: list[str] = []
        done = gap = 0
        for found in _WORD.finditer(string):
            word, (start, end) = found[0], found.span()
            if word[0].isupper():
                opens = self._opening or (start - gap > 1 and _BEFORE_SENTENCE.search(string, gap, start))
                if not opens and not (continues and end == len(string)) and self._is_ordinary(word):
                    pieces += (string[done:start], self._language.lower(word))
                    done = end
            self._opening, gap = False, end
        self._opening = self._opening or _BEFORE_SENTENCE.search(string, gap) is not None
        return "".join(pieces) + string[done:]

    def _is_ordinary(self, word: str) -> bool:
        if _LONE_LETTER.fullmatch(word):
            return word.lower() in self._language.articles
        return word[1:].islower()
