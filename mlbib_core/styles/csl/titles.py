"""Which of a work's titles are its CSL title, its container's and its volume's."""

from __future__ import annotations

from mlbib_core.base.text import Span, Text, concat, wrap
from mlbib_core.model.schema import BOOK_PART_KINDS, entry_type
from mlbib_core.model.work import Work
from mlbib_core.wording.letter_case import title_in_sentence_case
from mlbib_core.wording.titles import whole_title, with_addon

BOOK_KINDS = ("book", "proceedings")


class Titles:
    """A work's titles. BibTeX stores English ones in title case, and CSL in sentence case."""

    def __init__(self, work: Work, keep_case: bool) -> None:
        self._work = work
        self._keep_case = keep_case or work.sentence_cased
        self._kind = entry_type(work.type).kind
        self._is_part = self._kind in BOOK_PART_KINDS
        self._is_volume = "maintitle" in work.fields and not self._is_part

    def title(self) -> Text:
        if self._work.type == "periodical" and self._work.has("issuetitle"):
            return self.whole("issue")
        return self.whole("main" if self._is_volume else "")

    def short(self) -> Text:
        if self._is_volume:
            return ()
        if short := self.single("shorttitle"):
            return short
        if self._work.has("subtitle") or self._work.has("titleaddon"):
            return _before_colon(title := self.single("title")) or title
        return _before_colon(self.single("title")) if ":" in self._work.string("title") else ()

    def volume(self) -> Text:
        return self.whole("book" if self._is_part else "") if self._work.has("maintitle") else ()

    def container(self) -> Text:
        work = self._work
        if work.type == "periodical":
            return self.whole("", cased=False) if work.has("issuetitle") else ()
        book = (self.whole("main") or self.whole("book")) if self._is_part else ()
        if title := book or self.whole("journal", cased=False):
            return title
        return () if self._kind in BOOK_KINDS or work.same("booktitle", "title") else self.whole("book")

    def whole(self, prefix: str, *, cased: bool = True) -> Text:
        """A title with its subtitle and addition."""
        work = self._work
        if not work.has(prefix + "title"):
            return ()
        read = self.single if cased else work.text
        title = whole_title(work, prefix, read)
        if prefix + "titleaddon" not in work.fields:
            return title
        return with_addon(title, read(prefix + "titleaddon"), work.language_of(prefix + "title"))

    def single(self, field: str) -> Text:
        """One field, in sentence case if its language changes case."""
        work = self._work
        if not (text := work.text(field)) or self._keep_case:
            return text
        language = work.language_of(field)
        lowered = title_in_sentence_case(text, language, work.languages, as_csl=True)
        # Asked last, because it may have to guess the language.
        return text if lowered != text and language.changes_case and work.keeps_case(field) else lowered


def _before_colon(title: Text) -> Text:
    if len(title) == 1 and isinstance(only := title[0], Span) and only.kind == "lang":
        return wrap("lang", _before_colon(only.children), only.value)
    for index, node in enumerate(title):
        if isinstance(node, str) and (": " in node or node.endswith(":")):
            return concat(title[:index], node.partition(": ")[0].rstrip(": \u00a0\u202f"))
    return ()
