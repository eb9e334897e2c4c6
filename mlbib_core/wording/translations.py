"""What a translation's reference says of its translators and its original."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from functools import partial

from mlbib_core.base.text import Span, Text, plain, wrap
from mlbib_core.model.name import NameList
from mlbib_core.model.work import Work
from mlbib_core.wording.biblatex import list_text
from mlbib_core.wording.dates import date_in_words
from mlbib_core.wording.names import credit
from mlbib_core.wording.punctuation import Phrase, Punctuation, tidied
from mlbib_core.wording.titles import whole_title

_ITALIC = partial(wrap, "italic")


class Translation:
    """The pieces of one work's reference, in its language. Each is empty where the work or the layout has none.

    `layout` is the option `translations`, and `listed` holds the keys of the list. `short` abbreviates terms.
    """

    def __init__(self, work: Work, layout: str, listed: Container[str] = (), *, short: bool = False) -> None:
        self._work = work
        self._layout = layout
        self._short = short
        self._language = work.reference_language
        self._is_listed = bool(work.original and work.original.key in listed)
        shows_original = work.original and layout != "author"
        self.original = work.original.seen_in(self._language) if work.original and shows_original else None

    def leading_original(self) -> Work | None:
        """The original, if it prints in full before the translation. One that is in the list is cited instead."""
        leads = self._layout == "original-first" and not self._is_listed
        return self.original if leads and self.original and self.original.has("title") else None

    def original_title(self) -> Text:
        """The original's title, unless it is the translation's too, or the whole original prints."""
        if self.original is None or self.leading_original():
            return ()
        title = tidied(whole_title(self.original))
        return () if plain(title) == plain(tidied(whole_title(self._work))) else title

    def bracketed_title(self, kind: str, usual: Sequence[str] = "[]") -> Text:
        """`kind` is the option `original-brackets`, and `usual` are the style's own."""
        opening, closing = {"square": "[]", "round": self._language.parentheses}.get(kind, usual)
        title = self.original_title()
        return (opening, *title, closing) if title else ()

    def source_language(self) -> str:
        """The `English` of `translated from English`. biblatex's `origtitle` alone does not tell it."""
        original = self.original
        if original is None or original.language.base == self._work.language.base:
            return ""
        return self._language.name_of(original.language, "from") if original.key or original.states_language else ""

    def translated_by(self, people: NameList, names: Text = ()) -> Text:
        """`translated from English by …`, or what is known of that. `names` are the people as a style writes them."""
        source = self.source_language()
        if not people:
            return self._phrase("translated-from-language", language=(source,)) if source else ()
        phrase = "translated-from" if source else "translated-by"
        return credit(phrase, people, self._language, names, short=self._short, source=source)

    def publication(self, marks: Punctuation | None = None, font: Callable[[Text], Text] = _ITALIC) -> Text:
        """`originally published as …`, unless the original prints elsewhere. `font` sets a book's title."""
        if self.original is None or self._layout == "title" or self._is_listed or self.leading_original():
            return ()
        marks = marks or Punctuation.of(self._language)
        details = imprint(self.original, marks, short=self._short)
        if title := font(tidied(whole_title(self.original))):
            return self._phrase("originally-published-as", title=marks.words(title, marks.parenthesized(details)))
        return details and marks.introduced(
            Phrase((self._language.term("original-edition", short=self._short),)), details
        )

    def citation(self) -> Text:
        """`translation of [3]`, if the original is in the list."""
        original = self._work.original
        return (
            self._phrase("translation-of", title=(Span("cite", (), original.key),))
            if original and self._is_listed
            else ()
        )

    def _phrase(self, name: str, **parts: Text) -> Text:
        return Phrase(self._language.phrase(name, short=self._short, plural=False, gender="", **parts))


def imprint(work: Work, marks: Punctuation, *, short: bool = False) -> Text:
    """Where and when a work came out: its journal or publisher, place and date."""
    source = tidied(whole_title(work, "journal")) or list_text(work, "publisher") or list_text(work, "institution")
    date = work.mark("date", date_in_words(work.date(), work.reference_language, short=short))
    return marks.clauses(source, list_text(work, "location"), date)
