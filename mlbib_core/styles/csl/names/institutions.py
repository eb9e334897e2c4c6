"""CSL-M's <institution>: the name of an organisation, whose units are parted by `|`."""

from __future__ import annotations

from mlbib_core.base.text import Text, plain
from mlbib_core.styles.csl.elements.context import Context
from mlbib_core.styles.csl.elements.decoration import decoration, with_font
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.output.tokens import Tokens, flatten, joined, literal


class InstitutionFormat:
    """An <institution>. `delimiter` is that of the names, which also parts units unless the element has its own."""

    def __init__(self, element: StyleElement, delimiter: str, font: str | None) -> None:
        self._lengths = (element.get("institution-parts") or "long").split("-")
        self._separator = literal(element.get("part-separator", element.get("delimiter", delimiter)))
        self._reverses = element.get("reverse-order") == "true"
        self._first = int(element.get("use-first") or element.get("substitute-use-first") or 0)
        self._last, self._stop_first, self._stop_last = (
            int(element.get(name) or 0) for name in ("use-last", "stop-first", "stop-last")
        )
        self._decorate = decoration(with_font(element.attributes, font))
        self._parts = {
            (part.get("name"), part.get("if-short") == "true"): decoration(part.attributes) for part in element.children
        }

    def render(self, name: Text, context: Context) -> Tokens:
        typed = plain(name)
        units = self._chosen([unit.strip() for unit in typed.split("|")])
        abbreviated = context.item.conventions.abbreviations.short_form
        short = [abbreviated("institution-part", unit) or unit for unit in units]
        short = [whole] if (whole := abbreviated("institution-entire", typed)) else short
        has_short = short != units
        pieces = []
        for length in self._lengths if has_short else ("long",):
            is_as_typed = length == "long" and "|" not in typed
            tokens = joined(self._separator, map(literal, short if length == "short" else units))
            tokens = flatten(name) if is_as_typed else tokens
            decorate = self._parts.get((length, has_short)) or self._parts.get((length, False))
            pieces.append(decorate(tokens, context) if decorate else tokens)
        return self._decorate(joined((" ",), pieces), context)

    def _chosen(self, units: list[str]) -> list[str]:
        """The units that print. They are typed from the largest, and print from the smallest."""
        units = units[::-1]
        chosen = units
        if self._first or self._last:
            chosen = units[: len(units) - self._stop_last][: self._first]
            chosen += units[self._first or self._stop_first :][-self._last :] if self._last else ()
        return (chosen[::-1] if self._reverses else chosen) or units[-1:]
