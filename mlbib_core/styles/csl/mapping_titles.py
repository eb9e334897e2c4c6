"""Which of an entry's titles are its CSL title, its container's and its volume's."""

from __future__ import annotations

from collections.abc import Iterable

from mlbib_core.base.text import Span, Text, concat, plain, wrap
from mlbib_core.model.work import Work
from mlbib_core.styles.csl.mapping_case import sentence_case
from mlbib_core.wording.entry_kinds import kind_of

# Kinds of work, as `kind_of` names them.
PARTS = ("excerpt", "contribution", "paper")
BOOKS = ("book", "proceedings")


def joined(mark: str, parts: Iterable[Text]) -> Text:
    """The parts with a mark and a space between them; a part that ends in a mark needs no other."""
    text: Text = ()
    for part in filter(None, parts):
        ended = plain(text).endswith(tuple("!?.,:;！？。：")) and mark.strip()[0] != ";"
        text = concat(text, " " if ended else mark, part) if text else part
    return text


class Titles:
    def __init__(self, work: Work, keep_case: bool) -> None:
        self._work = work
        self._keep_case = keep_case
        self._is_part = kind_of(work) in PARTS
        self._is_volume = work.has("maintitle") and not self._is_part

    def title(self) -> Text:
        if self._work.type == "periodical" and self._work.has("issuetitle"):
            return self.whole("issue")
        return self.whole("main" if self._is_volume else "")

    def short(self) -> Text:
        if self._is_volume:
            return ()
        if short := self.single("shorttitle"):
            return short
        title = self.single("title")
        if self._work.has("subtitle") or self._work.has("titleaddon"):
            return _before_colon(title) or title
        return _before_colon(title)

    def volume(self) -> Text:
        return self.whole("book" if self._is_part else "") if self._work.has("maintitle") else ()

    def container(self) -> Text:
        work = self._work
        if work.type == "periodical":
            return self.whole("", cased=False) if work.has("issuetitle") else ()
        book = (self.whole("main") or self.whole("book")) if self._is_part else ()
        if title := book or self.whole("journal", cased=False):
            return title
        return () if kind_of(work) in BOOKS or work.raw("booktitle") == work.raw("title") else self.whole("book")

    def whole(self, prefix: str, *, cased: bool = True) -> Text:
        """A title with its subtitle and addition."""
        work = self._work
        read = self.single if cased else work.text
        if not (title := read(prefix + "title")):
            return ()
        language = work.language_of(prefix + "title")
        title = joined(language.colon + language.space, (title, read(prefix + "subtitle")))
        return joined(language.period + language.space, (title, read(prefix + "titleaddon")))

    def single(self, field: str) -> Text:
        """One field, in sentence case if its language changes case."""
        text = self._work.text(field)
        language = self._work.language_of(field)
        if not text or self._keep_case or not language.changes_case:
            return text
        if len(text) == 1 and isinstance(only := text[0], Span) and only.kind == "lang" and only.value == language.tag:
            return (only.holding(sentence_case(only.children)),)
        return sentence_case(text)


def _before_colon(title: Text) -> Text:
    if len(title) == 1 and isinstance(only := title[0], Span) and only.kind == "lang":
        return wrap("lang", _before_colon(only.children), only.value)
    for index, node in enumerate(title):
        if isinstance(node, str) and (": " in node or node.endswith(":")):
            return concat(title[:index], node.partition(": ")[0].rstrip(": \u00a0\u202f"))
    return ()
