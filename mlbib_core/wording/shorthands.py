"""The option `shorthands`: a work is cited by its abbreviation, and the reader is told so once."""

from __future__ import annotations

from mlbib_core.base.text import Text, concat
from mlbib_core.languages import Language
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.value import NamesValue
from mlbib_core.model.work import Work
from mlbib_core.wording.punctuation import Phrase, Punctuation, without_period


def shorthand_of(work: Work) -> Text:
    return work.text("shorthand")


def as_shorthand(work: Work) -> Work:
    """A view of the work whose one author is its shorthand, for a style that knows only how to cite authors."""
    name = Name(work.reference_language, shorthand_of(work.without_marks()), org=True)
    return work.with_fields({"author": NamesValue(NameList((name,))), "shortauthor": None})


def introduction(work: Work, language: Language, *, as_sentence: bool = False) -> Text:
    """` (hereafter cited as CT)`, or the entry's own `shorthandintro`."""
    work, marks = work.seen_in(language), Punctuation.of(language)
    words = work.text("shorthandintro") or Phrase(language.phrase("cited-as", title=shorthand_of(work)))
    return marks.closed(words) if as_sentence else concat(marks.space, marks.parenthesized(without_period(words)))
