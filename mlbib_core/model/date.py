"""Dates, from biblatex's ISO forms and from the ways people type `year`, `month` and `day`."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Text, plain, sort_text
from mlbib_core.languages import Language, month_number
from mlbib_core.languages.years import converted_year, read_year
from mlbib_core.model.schema import MONTH_NAMES

SEASONS = ("spring", "summer", "autumn", "winter")

_ISO = lazy_pattern(r"(-?\d{1,4})(?:-(\d\d?)(?:-(\d\d?)(?:[T ]\d\d?:[^/~?%]*)?)?)?([~?%]?)")
_YEAR_FIRST = lazy_pattern(r"(\d{4})\s?[/.年년]\s?(\d\d?)(?:\s?[/.月월]\s?(?:(\d\d?)[.日일]?)?)?/*")
_YEAR_LAST = lazy_pattern(r"(?:(\d\d?)([./-])\s?)?(\d\d?)[./-]\s?(\d{4})")
_YEARS = lazy_pattern(r"(\d{4})\s?[-–—]+\s?(\d{4})")
_WORDED_YEARS = lazy_pattern(r"(\d{1,4})年?\s?[-–—~～]+\s?(\d{1,4}\s?[^\W\d].*)")
_YEAR = lazy_pattern(r"[-−–]?\d{1,4}")
_SOME_YEAR = lazy_pattern(r"(?<!\d)\d{4}(?!\d)")
_WORD = lazy_pattern(r"(\d{1,9})(?:st|nd|rd|th|er)?|([^\W\d_]+)|[-–—/]+")
_USUAL_MONTHS: dict[Text, int] = {(name,): number for number, name in enumerate(MONTH_NAMES, 1)}
_DAYS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


class Date(NamedTuple):
    """A date or a range. What could not be understood is kept as typed, in `year_text` or `month_text`."""

    year: int | None = None  # negative before Christ; with `year_text`, the year that it holds
    month: int | None = None
    day: int | None = None
    season: str = ""  # one of SEASONS, in place of a month
    end: Date | None = None  # of a range; a Date with no year leaves the range open
    circa: bool = False
    uncertain: bool = False
    year_text: Text = ()  # prints in place of the year: `1968–90`, `in press`
    month_text: Text = ()  # prints in place of the month and day
    day_first: bool = False  # typed as `10~Jan` in BibTeX's month field
    sort_hint: str = ""  # what sorting sees, where \noopsort changes the year

    def iso(self) -> str:
        """The date as biblatex spells it; nothing if it is kept as typed, or has no year."""
        if self.year_text or not (self.year or (self.end and self.end.year)):
            return ""
        doubt = "%" if self.circa and self.uncertain else "~" * self.circa + "?" * self.uncertain
        return "/".join(_iso_point(point) + doubt if point.year else "" for point in (self, self.end) if point)


def _iso_point(date: Date) -> str:
    year = (date.year or 0) + ((date.year or 0) < 0)  # ISO 8601 counts 1 BC as the year 0000
    month = date.month or (21 + SEASONS.index(date.season) if date.season else 0)
    return "-" * (year < 0) + f"{abs(year):04}" + "".join(f"-{part:02}" for part in (month, date.day) if part)


def parse_date(source: str, typed: Text, language: Language | None) -> Date:
    """A whole date: `source` is the field, and `typed` its decoded text."""
    return read_edtf(source.strip("{} ")) or _spelled(plain(typed), language) or _literal(typed)


def read_edtf(source: str) -> Date | None:
    """A date or a range in ISO 8601's extended form, which biblatex and CSL share; None for any other text."""
    if date := _iso(source):
        return date
    ends = [end.strip() for end in re.split("/|--|–|_", source)]
    if len(ends) == 2 and not _YEAR_LAST.fullmatch(source):  # `3/2006` is a month
        start, end = (Date() if end in ("", "..") else _iso(end) for end in ends)
        if start and end and start != end and (start.year or end.year) and not _YEAR_FIRST.fullmatch(source):
            return start._replace(end=end)
        if start and start == end and start.day:  # two times of one day
            return start
    if found := re.fullmatch(r"(\d\d)(\d|X)X", source):  # biblatex's unspecified digits
        return Date(int(source.replace("X", "0")), end=Date(int(source.replace("X", "9"))))
    if (found := re.fullmatch(r"(.*?)(?:-XX|-00){1,2}", source)) and (date := _iso(found[1])):
        return date
    return None


def parse_parts(year: Text, month: Text, day: Text, language: Language | None) -> Date:
    """A date from BibTeX's separate fields."""
    typed = plain(year).strip()
    if len(year) == 1 and isinstance(year[0], str) and len(typed) == 4 and typed.isdecimal() and not day:
        number = _USUAL_MONTHS.get(month) if month else None
        if number or not month:
            return Date(int(typed), number)
    if _YEAR.fullmatch(typed):
        date = Date(int(typed.replace("−", "-").replace("–", "-")))
    elif typed:
        # `2001/02` may be two years, so only a date that is whole is read as one.
        whole = len(re.findall(r"\d+", typed)) != 2 or not re.fullmatch(r"\d{4}\W+\d\d?", typed)
        date = (whole and (_iso(typed) or _spelled(typed, language))) or _literal(year)
    else:
        date = Date()
    if (hint := sort_text(year)) != plain(year):
        date = date._replace(sort_hint=hint)
    if month and not date.month:
        date = _with_month(date, plain(month), language) or date._replace(month_text=month)
    if day and not date.day:
        days = [int(number) for number in re.findall(r"\d{1,9}", plain(day))]
        if date.month and not date.end and 0 < len(days) <= 2 and all(_exists(date.month, number) for number in days):
            end = Date(date.year, date.month, days[1]) if days[1:] else None
            return date._replace(day=days[0], end=end)
        return date._replace(month=None, season="", end=None, month_text=(*day, " ", *month) if month else day)
    return date


def _literal(typed: Text) -> Date:
    found = _SOME_YEAR.search(plain(typed))
    return Date(int(found[0]) if found else None, year_text=typed)


def _exists(month: int | None, day: int | None) -> bool:
    return month is None or (1 <= month <= 12 and (day is None or 1 <= day <= _DAYS[month - 1]))


def _checked(year: str, month: str | None, day: str | None) -> Date | None:
    date = Date(int(year), int(month) if month else None, int(day) if day else None)
    return date if _exists(date.month, date.day) else None


def _iso(source: str) -> Date | None:
    if not (found := _ISO.fullmatch(source)) or (found[2] and len(found[1]) < 3):
        return None
    year, month, day, doubt = found.groups()
    if month and not day and 21 <= int(month) <= 24:
        date: Date | None = Date(int(year), season=SEASONS[int(month) - 21])
    else:
        date = _checked(year, month, day)
    if date and int(year) <= 0 and len(year.lstrip("-")) == 4:  # ISO 8601 counts 1 BC as the year 0000
        date = date._replace(year=int(year) - 1)
    return date._replace(circa=doubt in "~%", uncertain=doubt in "?%") if date and doubt else date


def _spelled(typed: str, language: Language | None) -> Date | None:
    if found := _YEAR_FIRST.fullmatch(typed):
        return _checked(*found.groups())
    if number := read_year(typed):
        return Date(number)
    if number := converted_year(typed):
        return Date(number, year_text=(typed,), sort_hint=str(number))
    if found := _YEARS.fullmatch(typed):
        return Date(int(found[1]), end=Date(int(found[2])))
    if found := _YEAR_LAST.fullmatch(typed):
        day, separator, month, year = found.groups()
        if day and int(month) > 12:
            day, month = month, day
        elif day and int(day) <= 12 and int(day) != int(month) and separator != ".":
            return None  # 01/02/2024 is one day in London and another in Boston
        return _checked(year, month, day)
    if (found := _WORDED_YEARS.fullmatch(typed)) and (end := read_year(found[2])):
        return Date(int(found[1]) * (-1 if end < 0 else 1), end=Date(end))  # `1990–1995 гг.`, `60–50 BCE`
    if len(years := _SOME_YEAR.findall(typed)) == 1 and re.search(r"[^\W\d]{3}", typed):
        date = _with_month(Date(int(years[0])), typed.replace(years[0], " ").strip(" /-,"), language)
        return date._replace(day_first=False) if date else None
    return None


def _with_month(date: Date, typed: str, language: Language | None) -> Date | None:
    """The date with what a month field says: `9`, `Sept.`, `10 Jan`, `May–Jun`, `June 3–5`, `Spring`."""
    sides: list[tuple[list[int], list[int]]] = [([], [])]  # of a range: each has its months and its numbers
    for found in _WORD.finditer(typed):
        word = (found[2] or "").lower()
        if found[1]:
            sides[-1][1].append(int(found[1]))
        elif not word:
            sides.append(([], []))
        elif word in (*SEASONS, "fall") and word == typed.strip().lower():
            return date._replace(season="autumn" if word == "fall" else word)
        elif number := month_number(word, language):
            sides[-1][0].append(number)
        elif word not in ("de", "of", "月", "월", "г", "года", "р", "року", "r", "roku"):
            return None
    if not any(months for months, _ in sides):
        sides = [(numbers, []) for _, numbers in sides]
        if len(sides) == 2 and sides[0][0] >= sides[1][0]:
            return None
    if len(sides) > 2 or any(len(months) > 1 or len(days) > 1 or not (months or days) for months, days in sides):
        return None
    named = next(months[0] for months, _ in sides if months)
    points = [(months[0] if months else named, days[0] if days else None) for months, days in sides]
    if len(points) == 2 and (points[0][1] is None) != (points[1][1] is None):  # `10-Jan` is a day, not a range
        if points[0][0] != points[1][0]:
            return None
        points = [(named, points[0][1] or points[1][1])]
    if not all(_exists(*point) for point in points):
        return None
    end = date.end
    if points[1:]:
        end = Date(end.year if end else date.year, *points[1])
    month, day = points[0]
    return date._replace(month=month, day=day, end=end, day_first=bool(day) and typed.lstrip()[0].isdigit())
