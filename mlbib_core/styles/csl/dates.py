"""The element <date>."""

from __future__ import annotations

from collections.abc import Sequence
from weakref import WeakKeyDictionary

from mlbib_core.formats.csl.values import CslDate, DateParts
from mlbib_core.styles.csl.context import Context, Render
from mlbib_core.styles.csl.decoration import Attributes, decorated, decoration, without
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.source import Element
from mlbib_core.styles.csl.tokens import Tokens, characters, flatten, joined, literal

_NAMES = ("year", "month", "day")
_YEAR_OFFSET = 10**10  # makes every year positive and of one length


def date_key(date: CslDate, names: Sequence[str] = _NAMES) -> str:
    """A text that sorts as the date does, given only the parts that are named."""
    if not date.start.year and date.literal:
        return characters(flatten(date.literal), sorting=True)
    keys = []
    for end in (date.start,) if date.end is None else (date.start, date.end):
        year, month, day = (value if name in names else 0 for name, value in zip(_NAMES, end[:3], strict=True))
        keys.append(f"{_YEAR_OFFSET + year:011}{month:02}{day:02}" if end.year else "9")
    return " ".join(dict.fromkeys(keys))


class _Part:
    """A <date-part>."""

    def __init__(self, attributes: Attributes) -> None:
        self.name = attributes["name"]
        self.rank = _NAMES.index(self.name)
        self.form = attributes.get("form", "")
        self.prefix = literal(attributes.get("prefix", ""))
        self.suffix = literal(attributes.get("suffix", ""))
        self.range_delimiter = literal(attributes.get("range-delimiter", "–"))
        self.decorate = decoration(without(attributes, "prefix", "suffix"))

    def value(self, date: DateParts) -> int | str:
        return date[self.rank] or (date.season if self.name == "month" else 0)

    def text(self, date: DateParts, locale: Locale) -> str:
        if self.name == "year":
            if self.form == "short":
                return f"{abs(date.year) % 100:02}"
            return f"{abs(date.year)}{locale.text('bc') if date.year < 0 else locale.text('ad') * (date.year < 1000)}"
        if self.name == "month" and not date.month:
            return date.season if isinstance(date.season, str) else locale.text(f"season-0{date.season}")
        number = date.month if self.name == "month" else date.day
        if self.form == "numeric-leading-zeros":
            return f"{number:02}"
        if self.name == "month" and self.form != "numeric":
            return locale.text(f"month-{number:02}", self.form or "long")
        if self.form == "ordinal" and (number == 1 or not locale.ordinal_first_day_only):
            return locale.ordinal(number, f"month-{date.month:02}")
        return str(number)


class _Format:
    """The parts of a date in their order."""

    def __init__(self, parts: Sequence[Attributes], attributes: Attributes) -> None:
        self.parts = [_Part(part) for part in parts]
        self.names = [part.name for part in self.parts]
        self._delimiter = literal(attributes.get("delimiter", ""))
        self._decorate = decoration(attributes)

    def render(self, date: CslDate, context: Context, takes_suffix: bool) -> Tokens:
        start, end = date.start, date.end
        differing = [part for part in self.parts if end and part.value(start) != part.value(end)]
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
        parts: Sequence[_Part],
        date: DateParts,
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
            if takes_suffix and part.name == "year":
                tokens += context.implicit_year_suffix()
            if tokens := part.decorate(tokens, context):
                before = part.prefix if prefix or part is not present[0] else ()
                pieces.append(before + tokens + (part.suffix if suffix or part is not present[-1] else ()))
        return joined(self._delimiter, pieces)


def _localized(element: Element, locale: Locale) -> _Format:
    pattern = locale.dates[element.get("form")]
    wanted = (element.get("date-parts") or "year-month-day").split("-")
    own = {part.get("name"): without(part.attributes, "prefix", "suffix") for part in element.children}
    parts = [{**part.attributes, **own.get(part.get("name"), {})} for part in pattern.children]
    return _Format([part for part in parts if part["name"] in wanted], without(pattern.attributes, "prefix", "suffix"))


def compile_date(element: Element, implicit_year_suffix: bool) -> Render:
    variable = element.get("variable")
    takes_suffix = implicit_year_suffix and variable == "issued"
    fixed = None
    if not element.get("form"):
        fixed = _Format([part.attributes for part in element.children], {"delimiter": element.get("delimiter")})
    by_locale: WeakKeyDictionary[Locale, _Format] = WeakKeyDictionary()

    def render(context: Context) -> Tokens:
        context.called += 1
        date = context.item.date(variable)
        if date is None or variable in context.suppressed or (context.is_compared and variable == "accessed"):
            return ()
        form = fixed or by_locale.get(context.locale)
        if form is None:
            form = by_locale[context.locale] = _localized(element, context.locale)
        if context.sort_key is not None:
            is_shown = date.literal or any(part.value(date.start) for part in form.parts)
            tokens: Tokens = (date_key(date, form.names), " ") if is_shown else ()
        elif not date.literal:
            tokens = form.render(date, context, takes_suffix)
        elif "year" in form.names or not form.names:
            tokens = flatten(date.literal) + (context.implicit_year_suffix() if takes_suffix else ())
        else:
            tokens = ()
        if tokens:
            context.used(variable)
        return tokens

    return decorated(render, element.attributes)
