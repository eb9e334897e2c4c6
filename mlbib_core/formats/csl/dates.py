"""Reads and writes CSL's dates."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.csl.encode import to_markup
from mlbib_core.formats.csl.item import Parse, is_true, string_of, text_of
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.model.date import SEASONS, Date, read_edtf

_SEASONS = {name: name for name in SEASONS} | {"fall": "autumn"}
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_PRESENT = lazy_pattern(r"(?<=[-–/]) ?(?:present|\.\.)\Z", re.IGNORECASE)
_CIRCA = lazy_pattern(r"^(?:circa|ca?\.?) ?(?=\d)|[~?%]")


def date_from_json(value: object, parse: Parse = parse_markup) -> Date:
    """From `date-parts`, `raw`, `literal`, an EDTF string, or the `year`, `month` and `day` of pandoc's YAML."""
    if isinstance(value, list):
        ends = [date_from_json(item, parse) for item in value[:2] if not isinstance(item, list)]
        return ends[0]._replace(end=ends[1]) if len(ends) == 2 else ends[0] if ends else Date()
    if not isinstance(value, Mapping):
        return date_from_text(string_of(value), parse)
    start, *rest = (_from_parts(*numbers[:3]) for numbers in stated_parts(value))
    if years := re.fullmatch(r"([0-9]{4})_([0-9]{4})", string_of(value.get("literal"))):  # pandoc's spelling of a range
        date = Date(int(years[1]), end=Date(int(years[2])))
    elif literal := text_of(value.get("literal"), parse):
        date = Date(start.year, year_text=literal)
    elif any(start):
        date = start._replace(end=rest[0] if rest and rest[0] != start else None)
    else:
        date = date_from_text(string_of(value.get("raw") or value.get("edtf")), parse)
    if (season := string_of(value.get("season"))) and not date.month:
        named = SEASONS[_integer(season) - 1] if _integer(season) in (1, 2, 3, 4) else _SEASONS.get(season.lower())
        date = date._replace(season=named) if named else date._replace(month_text=(season,))
    return date._replace(circa=True) if any(date) and is_true(value.get("circa")) else date


def stated_parts(date: Mapping[str, Any]) -> list[list[object]]:
    """The year, month and day of each end of a date, as they are typed."""
    listed = date.get("date-parts") or [[date.get(part) for part in ("year", "month", "day")]]
    if not isinstance(listed, list) or not isinstance(listed[0], list):
        return [listed if isinstance(listed, list) else [listed]]
    return [numbers for numbers in listed[:2] if isinstance(numbers, list)]


def _integer(value: object) -> int:
    return int(found[1]) if (found := re.fullmatch(r"(-?[0-9]{1,9})(?:\.0)?", string_of(value))) else 0


def _named_month(word: str) -> int:
    stem = word.lower().rstrip(".")
    return next((number for number, name in enumerate(_MONTHS, 1) if len(stem) > 2 and name.startswith(stem)), 0)


def _from_parts(year: object = None, month: object = None, day: object = None) -> Date:
    """Months 13 to 24 are seasons. A part that is out of range is left out, with all that follow it."""
    date = Date(_integer(year) or None)
    number = _integer(month) or _named_month(string_of(month))
    if 13 <= number <= 24:
        return date._replace(season=SEASONS[(number - 13) % 4])
    if 0 < number <= 12:
        return date._replace(month=number, day=_integer(day) if 0 < _integer(day) <= 31 else None)
    return date


def date_from_text(source: str, parse: Parse = parse_markup) -> Date:
    """A date or a range in EDTF or in English words. Any other text is kept as a literal."""
    if (date := read_edtf(source)) and date.year:
        return date._replace(circa=date.circa or date.uncertain, uncertain=False)  # CSL has one word for both
    text, doubts = _CIRCA.subn("", source.removesuffix(".0"))
    text = _PRESENT.sub("", text)
    if found := re.fullmatch(r"(\d{4})/(\d\d?)(?:/(\d\d?))?", text):
        text = "-".join(filter(None, found.groups()))
    iso = re.search(r"\d{4}-\d\d?\b", text)
    ends = re.split(r"/|–| - " if iso else r"/|–|(?<=[\w ])-", text)
    if len(ends) <= 2 and None not in (parts := [_end_from_text(end.strip()) for end in ends]):
        start, end = parts[0] or Date(), parts[1] if len(parts) > 1 else None
        if end and end.year:  # `3–5 May 2001` and `May 3–5, 2001` state once what both ends share
            month = start.month or (end.month if start.day else None)
            start = start._replace(year=start.year or end.year, month=month)
            end = end._replace(month=end.month or (month if end.day else None))
        if start.year and (start.month or not start.day):
            return start._replace(end=end if end != start else None, circa=bool(doubts))
    return Date(year_text=parse(source))


def _end_from_text(text: str) -> Date | None:
    if len(text) > 2 and (point := read_edtf(text)):
        return point
    date = Date()
    for word in re.findall(r"[^\s,.]+", text.lower()):
        month = _named_month(word)
        number = _integer(re.sub(r"(?<=\d)(?:st|nd|rd|th)$", "", word))
        if month and not date.month:
            date = date._replace(month=month)
        elif word in _SEASONS:
            date = date._replace(season=_SEASONS[word])
        elif word in ("bc", "bce", "ad", "ce") and (year := date.year or date.day):
            date = date._replace(year=-year if word[0] == "b" else year, day=date.day if date.year else None)
        elif 0 < number <= 31 and not date.day:
            date = date._replace(day=number)
        elif number > 31 and not date.year:
            date = date._replace(year=number)
        else:
            return None
    return date


def date_to_json(date: Date) -> dict[str, Any]:
    written: dict[str, Any] = {}
    if date.year_text:
        written["literal"] = to_markup(date.year_text)
    elif date.year:
        written["date-parts"] = [_parts(end, in_range=date.end is not None) for end in (date, date.end) if end]
    if date.month_text:
        written["season"] = to_markup(date.month_text)
    elif date.season and not date.end:
        written["season"] = SEASONS.index(date.season) + 1
    if date.circa or date.uncertain:
        written["circa"] = True
    return written


def _parts(date: Date, *, in_range: bool) -> list[int]:
    """An open range ends in the year 0. `season` holds only one, so a range has its seasons as months 21 to 24."""
    season = 21 + SEASONS.index(date.season) if in_range and date.season else 0
    return [date.year or 0, *filter(None, (date.month or season, date.day))]
