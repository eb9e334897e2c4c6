"""The words that a style prints by itself, such as `Consulté le`, and the language that they are in."""

from __future__ import annotations

from collections.abc import Callable, Set
from functools import cached_property

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.styles.csl.loading.source import StyleElement

WORD = lazy_pattern(r"(?:https?://|www\.)\S*|<[^<>]*>|([^\W\d_]+)")
# These belong to no language, and nor do acronyms.
_NEUTRAL = frozenset(
    ("doi", "isbn", "issn", "url", "arxiv", "pubmed", "et", "al", "ibid", "idem", "op", "online", "internet", "web")
)
_PRINTED = ("prefix", "suffix", "delimiter", "value")


def words_in(text: str) -> set[str]:
    """The words of a style's text that are of some language, in small letters."""
    found = (word for word in WORD.findall(text) if word and not (1 < len(word) < 7 and word.isupper()))
    return set(map(str.lower, found)) - _NEUTRAL


def digit_order(date: StyleElement) -> tuple[str, ...]:
    """The order of a date in figures whose day and month could be taken for each other; nothing for any other."""
    parts = {part.get("name"): part.get("form") for part in date.children}
    order = tuple(parts)
    is_ambiguous = "day" in parts and parts.get("month", "").startswith("numeric") and order[0] != "year"
    return order[:2] if is_ambiguous else ()


class OwnWords:
    """The words of one style."""

    def __init__(self, root: StyleElement) -> None:
        self._root = root
        self._locales = root.find_all("locale")

    @cached_property
    def _elements(self) -> list[StyleElement]:
        """All that holds in every language."""
        parts = (child for child in self._root.children if child.name != "info" and not child.get("lang"))
        return [element for part in parts for element in part.walk()]

    @cached_property
    def words(self) -> set[str]:
        texts = {element.attributes.get(name, "") for element in self._elements for name in _PRINTED}
        return set().union(*map(words_in, texts.union(element.text for element in self._elements)))

    @cached_property
    def has_digit_dates(self) -> bool:
        return any(element.name == "date" and digit_order(element) for element in self._elements)

    def language(self, document: str, vocabulary: Callable[[str], Set[str]]) -> str:
        """The tag of the language that the style is written in. `vocabulary` gives the words of a language's terms.

        One that states no `default-locale` is English, unless its words are rather the document's or its one locale's.
        """
        if stated := self._root.get("default-locale"):
            return stated
        own = {locale.get("lang") for locale in self._locales} - {""}
        candidates = [tag for tag in (*(own if len(own) == 1 else ()), document) if tag.partition("-")[0] != "en"]
        usual = document if document.partition("-")[0] == "en" else "en"
        if not candidates or not self.words:
            return usual
        foreign = {word for word in self.words if not word.isascii()}

        def known(tag: str) -> int:
            return len(self.words & vocabulary(tag)) + (0 if tag == usual else len(foreign))

        return max((usual, *candidates), key=known)
