"""Dates of every shape, in words and in figures."""

from __future__ import annotations

import re

from mlbib_core.base.marks import YEAR
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Text, plain
from mlbib_core.languages import Language, month_number
from mlbib_core.languages.dates import DateParts
from mlbib_core.model.date import Date
from mlbib_core.model.work import Work
from mlbib_core.wording.biblatex import keyed_text

_WORD = lazy_pattern(r"[^\W\d_]{3,}\.?")


def date_in_words(date: Date | None, language: Language, *, short: bool = False) -> Text:
    if date is None:
        return ()
    month = _month(date, language, short)
    if date.year_text:
        if not month:
            return date.year_text
        return (language.date(plain(date.year_text), month, date.day, short=short),)
    if date.end:
        end = (date.end.year, _month(date.end, language, short), date.end.day)
        start: DateParts = (date.year, month, date.day)
        if date.month_text:
            spelled = language.date(language.date_range((date.year, None, None), (end[0], None, None)), month)
        else:
            spelled = language.date_range(start, end, short=short)
    elif date.day_first and date.month and _puts_month_first(language, date.month):
        spelled = language.date(date.year, f"{date.day}{NBSP}{language.month(date.month, short=short)}")
    else:
        spelled = language.date(date.year, month, date.day, short=short)
    if not spelled:
        return ()
    spelled += "?" * date.uncertain
    return language.phrase("circa", short=True, date=spelled) if date.circa else language.raised(spelled)


def year_alone(date: Date | None) -> Date | None:
    """The date without its months and days, or None if that leaves nothing."""
    if date is None or (date.year is None and not date.year_text and not date.end):
        return None
    end = Date(date.end.year) if date.end and date.end.year != date.year else None
    return Date(date.year, end=end, circa=date.circa, uncertain=date.uncertain, year_text=date.year_text)


def cited_year(work: Work, language: Language) -> Text:
    """The year or years by which a citation names a work; failing those, `in press` or `n.d.`"""
    work = work.seen_in(language)
    year = work.mark("date", date_in_words(year_alone(work.date()), language), YEAR)
    return year or keyed_text(work, "pubstate") or (language.term("no-date", short=True),)


def date_in_figures(date: Date | None, language: Language, separator: str, *, year_first: bool) -> Text:
    """`2003-09-01` or `01.09.2003`. What figures cannot say is said in words."""
    if date is None or date.year is None or date.year < 1 or not date.month or date.end or date.year_text:
        return date_in_words(date, language, short=True)
    figures = [f"{date.year:04}", *(f"{part:02}" for part in (date.month, date.day) if part)]
    return (separator.join(figures if year_first else reversed(figures)),)


def _month(date: Date, language: Language, short: bool) -> int | str | None:
    if date.season:
        return language.term(date.season)
    if not date.month_text:
        return date.month

    def translated(word: re.Match[str]) -> str:
        """BibTeX's month macros give English names in any entry."""
        number = month_number(word[0])
        return language.month(number, short=short) if number else word[0]

    return _WORD.sub(translated, plain(date.month_text))


def _puts_month_first(language: Language, month: int) -> bool:
    return language.date(1, month, 1).startswith(language.month(month))
