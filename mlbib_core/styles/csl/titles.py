"""A work's titles as CSL stores them: whole, and in sentence case."""

from __future__ import annotations

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Span, Text, concat, wrap
from mlbib_core.model.schema import BOOK_PART_KINDS, FIELDS, entry_type
from mlbib_core.model.work import Work
from mlbib_core.wording.entry_kinds import is_letter, is_post
from mlbib_core.wording.letter_case import title_in_sentence_case
from mlbib_core.wording.titles import whole_title, with_addon

_MEETING = lazy_pattern(
    r"(?i:\b(?:proceedings|conference|symposium|workshop|congress|colloquium|meeting|convention)\b|\b(?:proc|conf|symp)\.)"
    r"|\b[A-Z]{2,}\S* ?(?:['’]|19|20)\d\d\b"
)
_SMALL_WORD = lazy_pattern(r"(?<!\S)[a-z]{4,}")


class Titles:
    """A work's titles. BibTeX stores English ones in title case, and CSL in sentence case."""

    def __init__(self, work: Work, keep_case: bool, *, as_pandoc: bool = True) -> None:
        self._work = work
        self._as_pandoc = as_pandoc  # an addition is part of its title, and the names of events are lowered too
        self._keep_case = keep_case or work.sentence_cased
        self._is_part = entry_type(work.type).kind in BOOK_PART_KINDS

    def of(self, field: str) -> Text:
        """The title in a field, with its subtitle and addition. A periodical's name keeps its case."""
        work = self._work
        if field in ("eventtitle", "series", "appentry"):
            return self.single(field)
        if field == "booktitle" and not self._is_part and work.same(field, "title"):  # it is there for children
            return ()
        is_named = work.has("issuetitle") if self._as_pandoc else not work.has("journaltitle")
        is_periodical = field == "title" and work.type == "periodical" and is_named
        return self.whole(field.removesuffix("title"), cased=field != "journaltitle" and not is_periodical)

    def short(self) -> Text:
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
        if prefix + "titleaddon" not in work.fields or not self._as_pandoc:
            return title
        return with_addon(title, read(prefix + "titleaddon"), work.language_of(prefix + "title"))

    def single(self, field: str) -> Text:
        """One field, in sentence case if its language changes case."""
        work = self._work
        if not (text := work.text(field)) or self._keep_case or self._is_name(field):
            return text
        language = work.language_of(field)
        lowered = title_in_sentence_case(text, language, work.languages, as_csl=True)
        # Asked last, because it may have to guess the language.
        return text if lowered != text and language.changes_case and work.keeps_case(field) else lowered

    def _is_name(self, field: str) -> bool:
        """Whether a title is the name of an event, a series, a site or a law, whose capitals no style could restore."""
        if self._as_pandoc:
            return False
        kind = entry_type(self._work.type).kind
        if field in ("eventtitle", "series") or kind == "legal":
            return True
        whole = FIELDS[field].owner or field
        if whole == "maintitle" and kind in ("article", "misc"):  # a newspaper or a site
            return True
        if whole == "title" and is_letter(self._work):
            return True
        if whole == "title" and is_post(self._work):  # it stands as it was posted, unless it is in title case
            return len(_SMALL_WORD.findall(self._work.string("title"))) > 1
        is_of_meeting = whole in ("booktitle", "maintitle") or (whole == "title" and kind == "proceedings")
        return is_of_meeting and _MEETING.search(self._work.string(whole)) is not None


def _before_colon(title: Text) -> Text:
    if len(title) == 1 and isinstance(only := title[0], Span) and only.kind == "lang":
        return wrap("lang", _before_colon(only.children), only.value)
    for index, node in enumerate(title):
        if isinstance(node, str) and (": " in node or node.endswith(":")):
            return concat(title[:index], node.partition(": ")[0].rstrip(": \u00a0\u202f"))
    return ()
