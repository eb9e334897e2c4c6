"""A work's titles as CSL stores them: whole, and in sentence case."""

from __future__ import annotations

from mlbib_core.base.text import Span, Text, concat, wrap
from mlbib_core.model.schema import BOOK_PART_KINDS, entry_type
from mlbib_core.model.work import Work
from mlbib_core.wording.letter_case import title_in_sentence_case
from mlbib_core.wording.titles import whole_title, with_addon


class Titles:
    """A work's titles. BibTeX stores English ones in title case, and CSL in sentence case."""

    def __init__(self, work: Work, keep_case: bool) -> None:
        self._work = work
        self._keep_case = keep_case or work.sentence_cased
        self._is_part = entry_type(work.type).kind in BOOK_PART_KINDS

    def of(self, field: str) -> Text:
        """The title in a field, with its subtitle and addition. A periodical's name keeps its case."""
        work = self._work
        if field == "eventtitle":
            return self.single(field)
        if field == "booktitle" and not self._is_part and work.same(field, "title"):  # it is there for children
            return ()
        is_periodical = field == "title" and work.type == "periodical" and work.has("issuetitle")
        return self.whole(field.removesuffix("title"), cased=field != "journaltitle" and not is_periodical)

    def short(self) -> Text:
        if "maintitle" in self._work.fields and not self._is_part:
            return ()
        if short := self.single("shorttitle"):
            return short
        if self._work.has("subtitle") or self._work.has("titleaddon"):
            return _before_colon(title := self.single("title")) or title
        return _before_colon(self.single("title")) if ":" in self._work.string("title") else ()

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
