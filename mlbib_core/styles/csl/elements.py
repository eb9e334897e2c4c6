"""Compiles a style's rendering elements to functions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.formats.csl.values import NUMBER_VARIABLES
from mlbib_core.styles.csl import links
from mlbib_core.styles.csl.conditions import compile_condition
from mlbib_core.styles.csl.context import Context, Render
from mlbib_core.styles.csl.dates import compile_date
from mlbib_core.styles.csl.decoration import Attributes, decorated, decoration, with_font, without
from mlbib_core.styles.csl.names import Names
from mlbib_core.styles.csl.numbers import as_typed, compile_label, compile_number
from mlbib_core.styles.csl.source import Element
from mlbib_core.styles.csl.tokens import TERM, Tokens, characters, flatten, literal, within

# The elements of the option `fonts`, by variable.
_FONT_ELEMENTS = {
    "title": "title", "title-short": "title", "volume": "volume", "ISBN": "isbn", "ISSN": "issn", "URL": "url",
    "container-title": "journal", "container-title-short": "journal",
}  # fmt: skip
_PERIODICALS = ("article-journal", "article-magazine", "article-newspaper", "review", "review-book")


class Preferences(NamedTuple):
    """The user's options that change what a style compiles to."""

    fonts: tuple[tuple[str, str], ...] = ()
    keeps_title_case: bool = False


class Compiler:
    """Serves <citation> or <bibliography>, since each hands its own options down into the macros."""

    def __init__(self, style: Element, area: Element, preferences: Preferences, implicit_year_suffix: bool) -> None:
        self.options: Attributes = style.attributes | area.attributes
        self._macros = {macro.get("name"): macro for macro in style.find_all("macro")}
        self._compiled: dict[str, Render] = {}
        self._fonts = dict(preferences.fonts) if area.name == "bibliography" else {}
        self._keeps_title_case = preferences.keeps_title_case
        self._implicit_year_suffix = implicit_year_suffix
        self._range_format = style.get("page-range-format")

    def macro(self, name: str) -> Render:
        if name not in self._compiled:
            self._compiled[name] = self._group(self._macros[name].children)
        return self._compiled[name]

    def sort_macro(self, name: str) -> Render:
        """As a sort key, a macro keeps its fixed text even where its variables are empty."""
        return self.sequence(self._macros[name].children)

    def sequence(self, elements: Sequence[Element], delimiter: Tokens = ()) -> Render:
        children = [self.element(element, delimiter) for element in elements]
        if len(children) == 1:
            return children[0]

        def render(context: Context) -> Tokens:
            tokens: Tokens = ()
            for child in children:
                if piece := child(context):
                    tokens += delimiter + piece if tokens and delimiter and not _sets_itself_off(piece) else piece
            return tokens

        return render

    def element(self, element: Element, delimiter: Tokens = ()) -> Render:
        """`delimiter` is that of the group around, which reaches into a <choose>."""
        attributes = element.attributes
        match element.name:
            case "choose":
                return _choose(element, lambda children: self.sequence(children, delimiter))
            case "group":
                return decorated(self._group(element.children, literal(element.get("delimiter"))), attributes)
            case "names":
                found = element.find("substitute")
                return Names(element, self._first(found.children) if found else None, self.options, self._fonts).render
            case "date":
                return compile_date(element, self._implicit_year_suffix)
            case "number":
                return compile_number(with_font(attributes, self._font(attributes["variable"])), self._range_format)
            case "label":
                return compile_label(attributes)
        return self._text(attributes)

    def _group(self, elements: Sequence[Element], delimiter: Tokens = ()) -> Render:
        """A group or a macro prints nothing if it asks for variables and all are empty."""
        body = self.sequence(elements, delimiter)

        def render(context: Context) -> Tokens:
            called, found = context.called, context.found
            tokens = body(context)
            if not tokens or (context.found == found and context.called != called):
                return ()
            context.found += 1
            return tokens

        return render

    def _first(self, elements: Sequence[Element]) -> Render:
        """The first output among the children of a <substitute>, which those of a <choose> in it count as."""
        children = [_choose(each, self._first) if each.name == "choose" else self.element(each) for each in elements]

        def render(context: Context) -> Tokens:
            for child in children:
                # Names that an empty subsequent-author-substitute replaces have had their turn.
                if (tokens := child(context)) or (context.leans_on_previous and not context.author):
                    return tokens
            return ()

        return render

    def _text(self, attributes: Attributes) -> Render:
        if "macro" in attributes:
            return decorated(self.macro(attributes["macro"]), attributes)
        if "variable" in attributes:
            return self._variable(attributes)
        if "term" in attributes:
            return decorated(self._term(attributes), attributes)
        value = flatten(parse_markup(attributes["value"]))
        return decorated(lambda _: value, attributes)

    def _term(self, attributes: Attributes) -> Render:
        key = (attributes["term"], attributes.get("form", "long"), attributes.get("plural") == "true")
        stands_for_year = key[0] == "no date" and self._implicit_year_suffix

        def render(context: Context) -> Tokens:
            if not (term := context.locale.term(*key)):
                return ()
            if stands_for_year and (suffix := context.implicit_year_suffix()):
                # `n.d.a`, but not `undateda`
                return (TERM, *term, " ", *suffix) if characters(term)[-1:].isalpha() else (TERM, *term, *suffix)
            return (TERM, *term)

        return render

    def _font(self, variable: str) -> str | None:
        return self._fonts.get(_FONT_ELEMENTS.get(variable, ""))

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
        in_font = decorated(value, with_font(attributes, font))
        if font is None or _FONT_ELEMENTS[variable] != "journal":
            return in_font
        as_styled = decorated(value, attributes)
        return lambda context: (in_font if context.item.type in _PERIODICALS else as_styled)(context)

    def _value(self, variable: str, short: bool, resolver: str) -> Render:
        short_variable = f"{variable}-short" if short else ""
        is_number = variable in NUMBER_VARIABLES
        takes_suffix = variable == "citation-label" and self._implicit_year_suffix

        def render(context: Context) -> Tokens:
            context.called += 1
            if variable in context.suppressed:
                return ()
            tokens = (short and context.text(short_variable)) or context.text(variable)
            if not tokens:
                return ()
            context.used(variable)
            if is_number:
                return as_typed(variable, tokens, context, self._range_format)
            if variable in links.RESOLVERS:
                context.has_link = True
                return links.linked(variable, characters(tokens), resolver)
            if variable == "title" and context.title_link:
                return links.title_link(tokens, context.title_link)
            return tokens + context.implicit_year_suffix() if takes_suffix else tokens

        return render


def _choose(element: Element, compile_branch: Callable[[Sequence[Element]], Render]) -> Render:
    # Most branches of a large style are never taken, so each is compiled when it first is.
    branches = [(compile_condition(branch), branch) for branch in element.children]
    bodies: dict[Element, Render] = {}

    def render(context: Context) -> Tokens:
        for test, branch in branches:
            if test(context):
                if branch not in bodies:
                    bodies[branch] = compile_branch(branch.children)
                return bodies[branch](context)
        return ()

    return render


def _sets_itself_off(piece: Tokens) -> bool:
    """As in pandoc, a piece whose prefix is punctuation takes no delimiter, which would only pile up with it."""
    return isinstance(first := piece[0], str) and first[:2] in (", ", ". ", "; ")


def _year_suffix(attributes: Attributes) -> Render:
    """Unlike other variables, its absence suppresses no group."""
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
