"""Dates as one language writes them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias

from mlbib_core.languages.patterns import PART

Year: TypeAlias = int | str | None
Month: TypeAlias = int | str | None
DateParts: TypeAlias = tuple[Year, Month, int | None]

_NEGATIVE = re.compile(r"[-−]0*([1-9][0-9]*)")
_YEAR_WITH_ITS_TEXT = re.compile(r"^[^{]*\{year\}[^{]*|[^}]*\{year\}[^{]*$")


class Calendar:
    """One language's months and date patterns. `values` gives a setting from each of its sources in turn."""

    def __init__(
        self, values: Callable[[str], Iterator[Any]], first_day: str | None, lower: Callable[[str], str]
    ) -> None:
        self._values = values
        self._first_day = first_day
        self._lower = lower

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
    def _numbers(self) -> Mapping[str, int]:
        return {
            self._lower(name).rstrip("."): number
            for names in self._months.values()
            for number, name in enumerate(names, 1)
        }

    def month_number(self, word: str) -> int | None:
        """The month that has this name in any of its forms, given without a final period."""
        return self._numbers.get(self._lower(word))

    def month(self, number: int, short: bool, genitive: bool) -> str:
        form = ("short-genitive" if short else "genitive") if genitive else ("short" if short else "long")
        return self._months[form][number - 1]

    def date(self, year: Year, month: Month, day: int | None, short: bool) -> str:
        return self._fill(year, month, self._day(day), short)

    def range(self, start: DateParts, end: DateParts, short: bool) -> str:
        (year, month, day), (end_year, end_month, end_day) = start, end
        if start == end:
            return self.date(*start, short)
        if year == end_year and month and end_month and bool(day) == bool(end_day):
            pattern = self._pattern("day" if day else "month")
            if month == end_month:
                period = "." if "{day}." in pattern else ""
                return self._fill(year, month, f"{self._day(day)}{period}–{self._day(end_day)}", short)
            if pattern.startswith("{year}"):
                end = (None, end_month, end_day)
            else:
                start = (None, month, day)
        first, last = self.date(*start, short), self.date(*end, short)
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
            values[place] = month if isinstance(month, str) else self.month(month, short, place == "genitive")
        return PART.sub(lambda place: values[place[1]], pattern)
