"""Turns the core's links, which name keys, into links that name places in the project."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from mlbib_core.base.text import Kind, Node, Span, Text, concat, plain
from mlbib_core.model.entry import split_keys
from mlbib_core.model.reference import Reference
from mlbib_core.writers.text import to_text

from .citing import compose
from .formatter import Formatter, Formatters
from .forms import Form
from .homes import Cited, Homes
from .listings import Listing
from .records import Place, Target
from .settings import Settings


def replaced(text: Text, kind: Kind, replacement: Callable[[Span], Node | Text]) -> Text:
    """The text with something else for each outermost span of one kind."""
    if all(isinstance(node, str) for node in text):
        return text
    return concat(*[
        node if isinstance(node, str)
        else replacement(node) if node.kind == kind
        else node.holding(replaced(node.children, kind, replacement))
        for node in text
    ])  # fmt: skip


class Linker:
    def __init__(self, settings: Settings, formatters: Formatters, homes: Homes) -> None:
        self._settings = settings
        self._formatters = formatters
        self._homes = homes
        self._tooltip_sources: dict[Listing, Mapping[str, Reference]] = {}
        self._tooltips: dict[tuple[Listing, str], str] = {}

    def composed(self, role: str, cites: Sequence[Cited], form: Form, *, tooltips: bool = True) -> Text:
        def link(span: Span) -> Node | Text:
            cited = cites[int(span.value)]
            return self._link(cited.home, cited.key, span.children, tooltips)

        return replaced(compose(role, cites, form), "ref", link)

    def styled(self, text: Text, homes: Mapping[str, Listing | None], *, tooltips: bool = True) -> Text:
        """A citation that a style has worded. It knows nothing of label prefixes."""

        def link(span: Span) -> Node | Text:
            home, shown = homes.get(span.value), span.children
            reference = home.references.get(span.value) if home else None
            if home and reference and span.value in home.marks and plain(shown) == plain(reference.mark):
                shown = home.marks[span.value]
            return self._link(home, span.value, shown, tooltips)

        return replaced(text, "ref", link)

    def mentions(self, text: Text, formatter: Formatter, place: Place, own: Listing | None = None) -> Text:
        """A reference's text with its citations of other works. Those may be in its `own` list, another, or none."""

        def mention(span: Span) -> Text:
            cites = [self._mentioned(typed, formatter, place, own) for typed in split_keys(span.value)]
            if not cites:
                return ()
            if own and formatter.cites_itself and all(each.home is own for each in cites):
                return self.styled(span.children, {each.key: own for each in cites}, tooltips=False)
            cites[-1] = cites[-1]._replace(target=cites[-1].target._replace(post=span.detail))
            return self.composed("p", cites, Form("", self._settings.form.brackets), tooltips=False)

        return replaced(text, "cite", mention)

    def _mentioned(self, typed: str, formatter: Formatter, place: Place, own: Listing | None) -> Cited:
        entry = formatter.library.get(typed)
        if entry is None:
            return Cited(Target(typed), formatter)
        home = own if own and entry.key in own.keys else self._homes.nearest(place, entry.key)
        return Cited(Target(typed), formatter, entry.key, home)

    def _link(self, home: Listing | None, key: str, shown: Text, tooltip: bool) -> Node | Text:
        if home is None or key not in home.ids:
            return shown
        title = self._tooltip(home, key) if tooltip and self._settings.tooltips else ""
        return Span("ref", shown, f"{home.place.docname}#{home.ids[key]}", title)

    def _tooltip(self, home: Listing, key: str) -> str:
        if (home, key) not in self._tooltips:
            if home not in self._tooltip_sources:
                style = self._settings.tooltips_style
                other = self._formatters.standalone(home.formatter, style).references(home.keys) if style else {}
                self._tooltip_sources[home] = {**home.references, **other}
            reference = self._tooltip_sources[home][key]
            text = self.mentions(reference.standalone or reference.text, home.formatter, home.place, home)
            self._tooltips[home, key] = to_text(text)
        return self._tooltips[home, key]
