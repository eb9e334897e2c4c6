"""What a translation's reference shows of its original, under the option `translations`."""

from __future__ import annotations

from mlbib_core.base.text import Text, plain
from mlbib_core.model.work import Work
from mlbib_core.styles.builtin.fields import Fields
from mlbib_core.wording.dates import date_in_words


class Translation:
    """Each method gives nothing for a work that has no original, or under a layout that does not show its piece."""

    def __init__(self, fields: Fields, *, shows_original: bool = True) -> None:
        self._fields = fields
        self._layout = fields.job.options.translations
        self._original: Fields | None = None
        if shows_original and (original := fields.work.original):
            self._original = Fields(original.seen_in(fields.language), fields.job, fields.manner)

    def leading_original(self) -> Work | None:
        """The original, if it prints in full before the translation. One that is in the list is cited instead."""
        original = self._original
        if original is None or self._layout != "original-first" or self._listed() or not original.work.has("title"):
            return None
        return original.work

    def original_title(self) -> Text:
        if self._original is None or self._layout == "author" or self.leading_original():
            return ()
        title = self._original.whole_title()
        return () if plain(title) == plain(self._fields.whole_title()) else title

    def bracketed_title(self) -> Text:
        title = self.original_title()
        return ("[", *title, "]") if title else ()

    def source_language(self) -> Text:
        """`from English`. biblatex's `origtitle` alone does not tell the language."""
        if self._original is None or self._layout == "author":
            return ()
        original = self._original.work
        if original.language.base == self._fields.work.language.base or not (original.key or original.states_language):
            return ()
        return (self._fields.language.name_of(original.language, "from"),)

    def publication(self, font: str = "") -> Text:
        """`originally published as …`, unless the original prints elsewhere. `font` is that of a book's title."""
        fields, original = self._fields, self._original
        if original is None or self._layout in ("author", "title") or self._listed() or self.leading_original():
            return ()
        title, imprint = fields.font("title", original.whole_title(), font), self._imprint(original)
        if not title:
            return fields.marks.introduced(fields.term("original-edition"), imprint) if imprint else ()
        published = fields.marks.words(title, fields.marks.parenthesized(imprint))
        return fields.phrase("originally-published-as", title=published)

    def citation(self) -> Text:
        """`translation of [3]`, if the original is in the list."""
        return self._fields.phrase("translation-of", title=self._listed()) if self._original else ()

    def _listed(self) -> Text:
        return self._fields.listed(self._original.work) if self._original else ()

    def _imprint(self, original: Fields) -> Text:
        source = original.whole_title("journal") or original.items("publisher") or original.items("institution")
        date = date_in_words(original.work.date(), original.language, short=original.manner.short_months)
        return self._fields.marks.clauses(source, original.items("location"), date)
