"""The element <text>, unless it calls a macro, and the fonts of <number>."""

from __future__ import annotations

from mlbib_core.base.marks import LABEL
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Span, plain, sort_text
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.formats.csl.variables import NUMBER_VARIABLES
from mlbib_core.model.schema import entry_type
from mlbib_core.styles.csl.elements.context import Context, Render
from mlbib_core.styles.csl.elements.decoration import Attributes, decorated, decoration, with_font, without
from mlbib_core.styles.csl.elements.numbers import as_typed, compile_number, with_counter
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.output import links
from mlbib_core.styles.csl.output.tokens import (
    CLOSE,
    TERM,
    TITLE_START,
    Tokens,
    characters,
    flatten,
    marked_like,
    with_mark,
    within,
)
from mlbib_core.styles.csl.placing.placement import DATED
from mlbib_core.wording.entry_kinds import principal_field
from mlbib_core.wording.punctuation import Phrase, Punctuation
from mlbib_core.wording.titles import without_article

# The elements of the option `fonts`, by variable.
_FONT_ELEMENTS = {
    "title": "title", "title-short": "title", "volume": "volume", "ISBN": "isbn", "ISSN": "issn", "URL": "url",
    "container-title": "journal", "container-title-short": "journal",
}  # fmt: skip
_TITLES = ("title", "title-short", "container-title", "container-title-short", "volume-title", "reviewed-title")
_RECASED = ("title", "container-title", "collection-title", "event-title", "volume-title")
# Zotero's lists have these categories, where pandoc's have the variable's name.
_ABBREVIATED_AS = {
    **dict.fromkeys(("publisher", "authority"), "institution-part"),
    **dict.fromkeys(("publisher-place", "event-place", "archive-place", "jurisdiction"), "place"),
    **dict.fromkeys(("genre", "event", "event-title", "medium"), "title"),
}
_AROUND = ("prefix", "suffix", "display")
_PERIODICALS = ("article-journal", "article-magazine", "article-newspaper", "review", "review-book")


class Preferences(NamedTuple):
    """The user's options that change what a style compiles to."""

    fonts: tuple[tuple[str, str], ...] = ()
    keeps_title_case: bool = False


class TextCompiler:
    """Serves one area. With `implicit_year_suffix`, the style leaves it to the engine where that letter goes."""

    def __init__(self, preferences: Preferences, range_format: str, implicit_year_suffix: bool) -> None:
        self.fonts = dict(preferences.fonts)
        self.implicit_year_suffix = implicit_year_suffix
        self._keeps_title_case = preferences.keeps_title_case
        self._range_format = range_format

    def compile(self, element: StyleElement) -> Render:
        attributes = element.attributes
        if element.name == "number":
            return compile_number(with_font(attributes, self._font(attributes["variable"])), self._range_format)
        if "variable" in attributes:
            return self._variable(attributes)
        if "term" in attributes:
            return decorated(self._term(attributes), attributes)
        value = flatten(parse_markup(attributes["value"]))
        return decorated(lambda _: value, attributes)

    def _term(self, attributes: Attributes) -> Render:
        key = (attributes["term"], attributes.get("form", "long"), attributes.get("plural") == "true")
        stands_for_year = key[0] == "no date" and self.implicit_year_suffix

        def render(context: Context) -> Tokens:
            if not (term := context.locale.term(*key)):
                return ()
            if context.signs and key[0] == "no date":
                context.signs.discard(("event-date", DATED))
            if stands_for_year and not context.item.conventions.is_csl_m and (suffix := context.implicit_year_suffix()):
                # `n.d.a`, but not `undateda`
                return (TERM, *term, " ", *suffix) if characters(term)[-1:].isalpha() else (TERM, *term, *suffix)
            return (TERM, *term)

        return render

    def _font(self, variable: str) -> str | None:
        return self.fonts.get(_FONT_ELEMENTS.get(variable, ""))

    def _variable(self, attributes: Attributes) -> Render:
        variable = attributes["variable"]
        if variable == "year-suffix":
            return _year_suffix(attributes)
        resolver = ""
        if variable in links.RESOLVERS and "prefix" in attributes:
            prefix, resolver = links.split_prefix(attributes["prefix"])
            attributes = {**attributes, "prefix": prefix}
        value = self._value(variable, attributes.get("form") == "short", resolver)
        font = self._font(variable)
        if self._keeps_title_case and "title" in variable:
            attributes = without(attributes, "text-case")
            if font != "uppercase":
                value = _protected(value)
        decorate = _with_annex if variable in _RECASED and attributes.get("form") != "short" else _without_annex
        in_font = decorate(variable, value, with_font(attributes, font))
        if font is None or _FONT_ELEMENTS[variable] != "journal":
            return in_font
        as_styled = decorate(variable, value, attributes)
        return lambda context: (in_font if context.item.type in _PERIODICALS else as_styled)(context)

    def _value(self, variable: str, short: bool, resolver: str) -> Render:
        is_title, is_recased = variable in _TITLES, variable in _RECASED
        is_number = variable in NUMBER_VARIABLES

        def render(context: Context) -> Tokens:
            context.called += 1
            if variable in context.suppressed:
                return ()
            tokens = _short_form(variable, context) if short else context.text(variable)
            if not tokens:
                return ()
            context.used(variable)
            if context.sort_key is not None and variable in ("title", "title-short"):
                return _as_sorted(tokens, context)
            if is_recased:
                context.last_title = variable
            if is_title and context.item.takes_own_marks:
                tokens = (TITLE_START, *tokens, CLOSE)
            if is_number:
                return with_counter(variable, as_typed(variable, tokens, context, self._range_format), context)
            if variable in links.RESOLVERS:
                context.has_link = True
                return marked_like(tokens, links.linked(variable, characters(tokens), resolver))
            if variable in ("title", "title-short") and context.title_link:
                context.has_title = True
                return links.title_link(tokens, context.title_link)
            if variable == "citation-label":
                return with_mark(
                    LABEL, tokens + context.implicit_year_suffix() if self.implicit_year_suffix else tokens
                )
            return tokens

        return render


def _without_annex(variable: str, value: Render, attributes: Attributes) -> Render:
    return decorated(value, attributes)


def _with_annex(variable: str, value: Render, attributes: Attributes) -> Render:
    """A title, with biblatex's addition to it, which stands outside its font and quotation marks."""
    usual = decorated(value, attributes)

    def render(context: Context) -> Tokens:
        if variable not in context.item.annexes or context.sort_key is not None:
            return usual(context)
        if not (title := decorated(value, without(attributes, *_AROUND))(context)):
            return ()
        work = context.item.mapping.work
        addon, marks = work.text(context.item.annexes[variable]), Punctuation.of(work.reference_language)
        if plain(addon).startswith(("(", "[")) or entry_type(work.type).kind == "legal":
            separator = " "
        elif context.shows_forms and (variable == "title" or plain(addon)[:1].isupper()):
            separator, addon = marks.period, marks.capitalized(Phrase(addon))
        else:
            separator = marks.comma
        around = decoration({name: attributes[name] for name in _AROUND if name in attributes})
        return around((*title, separator, *flatten(addon)), context)

    return render


def _as_sorted(title: Tokens, context: Context) -> Tokens:
    """A title in a sort key. One that stands in an author's place has no article there."""
    work = context.state.work
    if context.locale.options.compatibility.keeps_sort_keys or (principal_field(work) and not context.in_substitute):
        return title
    typed = "".join(sort_text((token,)) for token in title if isinstance(token, (str, Span)))
    return (without_article(work, "title", typed),)


def _short_form(variable: str, context: Context) -> Tokens:
    """The work's own short form; else that of the user's list of abbreviations; else the long one."""
    if short := context.text(f"{variable}-short"):
        return short
    long, abbreviations = context.text(variable), context.item.conventions.abbreviations
    if not abbreviations or not long:
        return long
    category = "number" if variable in NUMBER_VARIABLES else variable
    for each in (category, _ABBREVIATED_AS.get(variable, category)):
        if found := abbreviations.short_form(each, characters(long)):
            return marked_like(long, flatten(parse_markup(found)))
    return long


def _year_suffix(attributes: Attributes) -> Render:
    """The variable year-suffix. Unlike others, its absence suppresses no group."""
    in_fonts = decoration(without(attributes, "prefix", "suffix"))
    decorate = decoration(attributes)

    def render(context: Context) -> Tokens:
        if not (letter := context.text("year-suffix")):
            return ()
        context.found += 1
        context.year_suffix = in_fonts(letter, context)
        return decorate(letter, context)

    return render


def _protected(render: Render) -> Render:
    return lambda context: within("protected", render(context))
