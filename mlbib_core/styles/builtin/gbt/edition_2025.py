"""China's GB/T 7714-2025, as far as it differs from the edition of 2015."""

from __future__ import annotations

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Text
from mlbib_core.languages import Language
from mlbib_core.styles.builtin.gbt.layout import NETWORK_CODES, GbtPrinter
from mlbib_core.wording.punctuation import Punctuation

# A comma or colon with no space after it belongs to a number, as in `1,000` or `1:25000`.
_HALF_WIDTH = lazy_pattern(r"[,:;]\s|\s?\(\s?|[)!?]\s?")


class Gbt2025Printer(GbtPrinter):
    """The layout `Quint I，Mercer T. Title[M]. Leeds：Publisher，2001.`"""

    FAMILY_IN_CAPITALS = False
    INITIALS_HYPHEN = "-"
    YEAR_DASH = "—"

    def punctuation(self, language: Language) -> Punctuation:
        return Punctuation(language.capitalize, comma="，", semicolon="；", colon="：", parentheses=("（", "）"))

    def with_standard_marks(self, string: str) -> str:
        return _HALF_WIDTH.sub(lambda found: chr(ord(found[0].strip()) + 0xFEE0), string)

    def heading(self) -> Text:
        """The names. A standard is known by its number alone."""
        return () if self._is_numbered_standard() else super().heading()

    def _is_numbered_standard(self) -> bool:
        return self.code == "S" and self.work.has("number")

    def printed_code(self) -> str:
        return self.code

    def with_number(self, title: Text) -> Text:
        if self._is_numbered_standard():
            return self.marks.words(self.number("number"), title)
        return super().with_number(title)

    def article_date(self) -> Text:
        """The year; or the day on which an article came out ahead of its issue."""
        is_placed = any(map(self.work.has, ("volume", "number", "issue", "pages")))
        return self.full_date() if not is_placed and (date := self.work.date()) and date.day else self.year()

    def publication(self) -> Text:
        if self._is_numbered_standard() and not self.work.has("booktitle"):
            return ()
        if self.code == "P":
            return self.with_pages(self.full_date())
        is_dated_by_day = self.code == "A" or (self.code == "R" and not self.publisher())
        imprint = self.with_pages(self.imprint(self.full_date() if is_dated_by_day else self.year()))
        return self.marks.sentences(imprint, self.field("dimensions") if self.code == "CM" else ())

    def with_access(self, text: Text) -> Text:
        """The text with the day of access, which only a work that may change on the network has."""
        return super().with_access(text) if self.code in NETWORK_CODES else text
