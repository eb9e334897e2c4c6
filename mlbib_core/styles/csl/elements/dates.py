"""The element <date>."""

from __future__ import annotations

import re
from collections.abc import Sequence
from weakref import WeakKeyDictionary

from mlbib_core.base.marks import YEAR
from mlbib_core.base.text import plain, sort_text
from mlbib_core.model.date import SEASONS, Date
from mlbib_core.styles.csl.elements.context import Context, Render
from mlbib_core.styles.csl.elements.decoration import Attributes, decorated, decoration, without
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.output.tokens import Tokens, characters, flatten, joined, literal, with_mark, with_strings
from mlbib_core.styles.csl.placing.placement import SEASON

_NAMES = ("year", "month", "day")
_YEAR_OFFSET = 10**10  # makes every year positive and of one length


def date_key(date: Date, names: Sequence[str] = _NAMES) -> str:
    """A text that sorts as the date does, given only the parts that are named."""
    if date.sort_hint and (hinted := re.match(r"-?\d{1,4}(?!\d)", date.sort_hint)):
        return date_key(Date(int(hinted[0])), names) + date.sort_hint[hinted.end() :]
    if not date.year and date.year_text:
        return sort_text(date.year_text)
    keys = []
    for end in (date._replace(month=0, day=0),) if date.year_text else filter(None, (date, date.end)):
        year, month, day = (value or 0 if name in names else 0 for name, value in zip(_NAMES, end[:3], strict=True))
        keys.append(f"{_YEAR_OFFSET + year:011}{month:02}{day:02}" if end.year else "9")
    return " ".join(dict.fromkeys(keys))


class _DatePart:
    """A <date-part>."""

    def __init__(self, attributes: Attributes) -> None:
        self.name = attributes["name"]
        self.rank = _NAMES.index(self.name)
        self.form = attributes.get("form", "")
        self.prefix = literal(attributes.get("prefix", ""))
        self.suffix = literal(attributes.get("suffix", ""))
        self.range_delimiter = literal(attributes.get("range-delimiter", "–"))
        self.has_day = self.precedes_day = False  # in its format
        self.decorate = decoration(without(attributes, "prefix", "suffix"))

    def value(self, date: Date) -> object:
        """False if the date lacks this part."""
        return date[self.rank] or (self.name == "month" and (date.season or date.month_text))

    def text(self, date: Date, locale: Locale) -> str:
        number = date[:3][self.rank] or 0
        if self.name == "year":
            if self.form == "short":
                return f"{abs(number) % 100:02}"
            return f"{abs(number)}{locale.text('bc') if number < 0 else locale.text('ad') if number < 1000 else ''}"
        if not number:
            return locale.text(f"season-0{SEASONS.index(date.season) + 1}") if date.season else plain(date.month_text)
        if self.form == "numeric-leading-zeros":
            return f"{number:02}"
        if self.name == "month" and self.form != "numeric":
            # A month before its day stays as the locale has it. The Finnish one spells the ending as a suffix.
            if characters(self.suffix)[:1].isalpha() or (date.day and self.precedes_day):
                return locale.text(f"month-{number:02}", self.form or "long")
            return locale.month(number, self.form or "long", genitive=bool(date.day) and self.has_day)
        if self.form == "ordinal" and (number == 1 or not locale.ordinal_first_day_only):
            return locale.ordinal(number, f"month-{date.month or 0:02}")
        return str(number)


class _DateFormat:
    """The parts of a date in their order."""

    def __init__(self, parts: Sequence[Attributes], attributes: Attributes, *, is_localized: bool = False) -> None:
        self.parts = [_DatePart(part) for part in parts]
        self.names = [part.name for part in self.parts]
        for index, part in enumerate(self.parts):
            part.has_day, part.precedes_day = "day" in self.names, not is_localized and "day" in self.names[index:]
        self._delimiter = literal(attributes.get("delimiter", ""))
        self._decorate = decoration(attributes)
        # `February 5`, as styles for English spell it out
        self.is_english = self.names[:2] == ["month", "day"] and not is_localized and "num" not in self.parts[0].form

    def in_own_order(self, date: Date, context: Context, variable: str) -> Tokens:
        """An English format's date as the locale's language writes it. A year that may take a letter stays in place."""
        conventions, has_year = context.item.conventions, "year" in self.names
        is_plain = date.month and date.day and not date.end and (variable == "accessed" or not has_year)
        if not is_plain or conventions.native not in ("", "en") or conventions.is_csl_m:
            return ()
        first, last = self.parts[0], self.parts[-1]
        words = context.locale.language.date(
            date.year if has_year else None, date.month, date.day, short=first.form == "short"
        )
        return self._decorate(first.prefix + literal(words) + last.suffix, context)

    def render(self, date: Date, context: Context, takes_suffix: bool) -> Tokens:
        start, end = date, date.end
        if end and not end.year and context.item.conventions.is_csl_m:
            end = None  # such styles print what a running serial needs from its volume
        differing = end and [part for part in self.parts if part.value(start) != part.value(end)]
        if end is None or not differing:
            return self._decorate(self._run(self.parts, start, context, takes_suffix), context)
        largest = min(differing, key=lambda part: part.rank)
        ranged = [index for index, part in enumerate(self.parts) if part.rank >= largest.rank]
        first, last = ranged[0], ranged[-1] + 1
        pieces = (
            self._run(self.parts[:first], start, context, takes_suffix),
            self._run(self.parts[first:last], start, context, takes_suffix and not end.year, suffix=False)
            + largest.range_delimiter
            + self._run(self.parts[first:last], end, context, takes_suffix, prefix=False),
            self._run(self.parts[last:], start, context, takes_suffix),
        )
        return self._decorate(joined(self._delimiter, pieces), context)

    def _run(
        self,
        parts: Sequence[_DatePart],
        date: Date,
        context: Context,
        takes_suffix: bool,
        *,
        prefix: bool = True,
        suffix: bool = True,
    ) -> Tokens:
        """Some parts of one date. The affix that would touch a range's delimiter can be left out."""
        present = [part for part in parts if part.value(date)]
        pieces = []
        for part in present:
            tokens = literal(part.text(date, context.locale))
            if part.name == "year" and context.marked_date:
                tokens = with_mark(context.marked_date, tokens, YEAR)
            if takes_suffix and part.name == "year":
                tokens += context.implicit_year_suffix()
            if tokens := part.decorate(tokens, context):
                before = part.prefix if prefix or part is not present[0] else ()
                pieces.append(before + tokens + (part.suffix if suffix or part is not present[-1] else ()))
        return pieces[0] if len(pieces) == 1 else joined(self._delimiter, pieces)


def _localized(element: StyleElement, locale: Locale) -> _DateFormat:
    pattern = locale.dates[element.get("form")]
    wanted = (element.get("date-parts") or "year-month-day").split("-")
    own = {part.get("name"): without(part.attributes, "prefix", "suffix") for part in element.children}
    parts = [{**part.attributes, **own.get(part.get("name"), {})} for part in pattern.children]
    return _DateFormat(
        [part for part in parts if part["name"] in wanted],
        without(pattern.attributes, "prefix", "suffix"),
        is_localized=True,
    )


def compile_date(element: StyleElement, implicit_year_suffix: bool) -> Render:
    variable = element.get("variable")
    fixed = None
    if not element.get("form"):
        fixed = _DateFormat([part.attributes for part in element.children], {"delimiter": element.get("delimiter")})
    by_locale: WeakKeyDictionary[Locale, _DateFormat] = WeakKeyDictionary()

    def render(context: Context) -> Tokens:
        context.called += 1
        date = context.item.date(variable)
        if date is None or variable in context.suppressed or (context.is_compared and variable == "accessed"):
            return ()
        form = fixed or by_locale.get(context.locale)
        if form is None:
            form = by_locale[context.locale] = _localized(element, context.locale)
        takes_suffix = implicit_year_suffix and (variable == "issued" or context.item.conventions.is_csl_m)
        if context.state.work.has_marks:
            context.marked_date = context.item.field_of(variable)
        if context.sort_key is not None:
            is_shown = date.year_text or any(part.value(date) for part in form.parts)
            tokens: Tokens = (date_key(date, form.names), " ") if is_shown else ()
        elif not date.year_text:
            tokens = form.in_own_order(date, context, variable) if form.is_english and context.locale.is_mended else ()
            tokens = tokens or form.render(date, context, takes_suffix)
            if variable == "accessed":
                tokens = with_strings(tokens, context.locale.language.accessed_date)
        elif "year" in form.names or not form.names:
            tokens = flatten(context.state.work.mark(context.marked_date, date.year_text, YEAR))
            tokens += context.implicit_year_suffix() if takes_suffix else ()
        else:
            tokens = ()
        if tokens:
            context.used(variable)
            if date.season and "month" in form.names:
                context.note(variable, SEASON)
        return with_mark(context.marked_date, tokens) if context.marked_date else tokens

    return decorated(render, element.attributes)
