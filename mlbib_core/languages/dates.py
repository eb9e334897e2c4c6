"""Dates as one language writes them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.languages.patterns import PART

Year: TypeAlias = int | str | None
Month: TypeAlias = int | str | None
DateParts: TypeAlias = tuple[Year, Month, int | None]

_ENGLISH = "january february march april may june july august september october november december"
_ENGLISH_NUMBERS = {name[:end]: number for number, name in enumerate(_ENGLISH.split(), 1) for end in (3, 4, None)}
_NEGATIVE = lazy_pattern(r"[-−]0*([1-9][0-9]*)")
_YEAR_WITH_ITS_TEXT = lazy_pattern(r"^[^{]*\{year\}[^{]*|[^}]*\{year\}[^{]*$")


def month_number(word: str, language: Calendar | None = None) -> int | None:
    """The month that a word names in English or else in the language: in full or short, in either case form."""
    word = word.strip().rstrip(".")
    return _ENGLISH_NUMBERS.get(word.lower()) or (
        language.month_numbers.get(language.lower(word)) if language else None
    )


class Calendar(ABC):
    """The part of a `Language` that writes months and dates."""

    lower: Callable[[str], str]
    _first_day: str | None
    _days: str | None

    @abstractmethod
    def _values(self, key: str) -> Iterator[Any]:
        """A setting's values from the nearest source to the last resort. Each source is read only if it is reached."""

    @cached_property
    def _months(self) -> Mapping[str, Sequence[str]]:
        months: dict[str, Sequence[str]] = {}
        for source in self._values("months"):
            months = {**source, **months}
            if "long" in months:
                break
        months.setdefault("genitive", months["long"])
        months.setdefault("short-genitive", months.get("short", months["genitive"]))
        months.setdefault("short", months["long"])
        return months

    @cached_property
    def month_numbers(self) -> Mapping[str, int]:
        """By every form of the months' names, in lower case and without a final period."""
        return {
            self.lower(name).rstrip("."): number
            for names in self._months.values()
            for number, name in enumerate(names, 1)
        }

    def month(self, number: int, *, short: bool = False, genitive: bool = False) -> str:
        form = ("short-genitive" if short else "genitive") if genitive else ("short" if short else "long")
        return self._months[form][number - 1]

    def date(self, year: Year, month: Month = None, day: int | None = None, *, short: bool = False) -> str:
        """A date with the month by name. A negative year is before Christ. A month may be text, such as a season."""
        return self._fill(year, month, self._day(day), short)

    def date_range(self, start: DateParts, end: DateParts, *, short: bool = False) -> str:
        """Two dates, each a year, a month and a day, with what they share said once. Either may be all None."""
        (year, month, day), (end_year, end_month, end_day) = start, end
        if start == end:
            return self.date(*start, short=short)
        if year == end_year and month and end_month and bool(day) == bool(end_day):
            pattern = self._pattern("day" if day else "month")
            if month == end_month:
                usual = "{first}.–{last}" if "{day}." in pattern else "{first}–{last}"
                days = {"first": self._day(day), "last": self._day(end_day)}
                both = PART.sub(lambda place: days[place[1]], self._days or usual)
                return self._fill(year, month, both, short)
            if pattern.startswith("{year}"):
                end = (None, end_month, end_day)
            else:
                start = (None, month, day)
        first, last = self.date(*start, short=short), self.date(*end, short=short)
        return f"{first} – {last}".strip() if " " in first else f"{first}–{last}"

    def _pattern(self, name: str) -> str:
        pattern: str = next(self._values(f"dates.{name}"))
        return pattern

    def _day(self, day: int | None) -> str:
        return self._first_day if day == 1 and self._first_day else str(day or "")

    def _fill(self, year: Year, month: Month, day: str, short: bool) -> str:
        year = "" if year is None else str(year)
        if negative := _NEGATIVE.fullmatch(year):
            year = self._pattern("before-christ").replace("{year}", negative[1])
        if not month:
            return year
        pattern = self._pattern("day" if day else "month")
        if not year:
            pattern = _YEAR_WITH_ITS_TEXT.sub("", pattern)
        elif year.endswith("."):
            pattern = pattern.replace("{year}.", "{year}")
        values = {"year": year, "day": day, "month-number": str(month)}
        for place in ("month", "genitive"):
            values[place] = (
                month if isinstance(month, str) else self.month(month, short=short, genitive=place == "genitive")
            )
        return PART.sub(lambda place: values[place[1]], pattern)
