"""Compiles a style's rendering elements to functions, each for the works of one shape."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from mlbib_core.styles.csl.conditions import Condition, Test
from mlbib_core.styles.csl.context import Context, Render
from mlbib_core.styles.csl.dates import compile_date
from mlbib_core.styles.csl.decoration import Attributes, decorated
from mlbib_core.styles.csl.names import NamesElement, RoleFormat
from mlbib_core.styles.csl.numbers import compile_label
from mlbib_core.styles.csl.source import StyleElement
from mlbib_core.styles.csl.texts import TextCompiler
from mlbib_core.styles.csl.tokens import Tokens, literal
from mlbib_core.styles.csl.usage import Shape, StyleMacros


class Compiled(NamedTuple):
    """An element's function, and what the group around it must know: it is empty if all its variables are."""

    render: Render | None = None  # None if it never prints
    misses: bool = False  # it asks for a variable that the shape lacks
    has_variable: bool = False  # it may print a variable or a group …
    has_fixed_text: bool = False  # … and it may print without either


_MISSING = Compiled(misses=True)


class ElementCompiler:
    """Serves <citation> or <bibliography>, since each hands its own options down into the macros."""

    def __init__(self, macros: StyleMacros, options: Attributes, texts: TextCompiler) -> None:
        self.options = options
        self.macros = macros
        self._texts = texts
        self._compiled_macros: dict[tuple[str, Shape, RoleFormat | None], Compiled] = {}
        # These are the same for every shape.
        self._leaf = cache(self._compile_leaf)
        self._condition = cache(Condition)
        self._role_format = cache(lambda element: RoleFormat(element, options, texts.fonts))

    def render_of(self, elements: Sequence[StyleElement], shape: Shape) -> Render:
        """The function of some elements outside any group."""
        return self._sequence(elements, shape, None).render or (lambda _: ())

    def _element(self, element: StyleElement, shape: Shape, outer: RoleFormat | None, delimiter: Tokens) -> Compiled:
        """`outer` is the format of the <names> that it stands in for. A group's `delimiter` reaches into <choose>."""
        name, attributes = element.name, element.attributes
        if name == "choose":
            return self._choose(element, shape, lambda children: self._sequence(children, shape, outer, delimiter))
        if name == "conditions":
            return Compiled()
        if name == "names":
            return self._names(element, shape, outer)
        if name == "group":
            group = _group(self._sequence(element.children, shape, outer, literal(element.get("delimiter"))))
        elif name == "text" and "macro" in attributes:
            group = self._macro(attributes["macro"], shape, outer)
        else:
            variable = attributes.get("variable")
            if variable is None or variable in shape or f"{variable}-{attributes.get('form')}" in shape:
                return self._leaf(element)
            return Compiled() if name == "label" else _MISSING
        return Compiled(decorated(group.render, attributes), group.misses, True) if group.render else group

    def _compile_leaf(self, element: StyleElement) -> Compiled:
        if element.name == "label":
            return Compiled(compile_label(element.attributes), has_fixed_text=True)
        if element.name == "date":
            return Compiled(compile_date(element, self._texts.implicit_year_suffix), has_variable=True)
        is_variable = "variable" in element.attributes
        return Compiled(self._texts.compile(element), has_variable=is_variable, has_fixed_text=not is_variable)

    def _macro(self, name: str, shape: Shape, outer: RoleFormat | None) -> Compiled:
        key = (name, shape & self.macros.usage_of(name).all, outer)
        if key not in self._compiled_macros:
            self._compiled_macros[key] = _group(self._sequence(self.macros.elements[name].children, shape, outer))
        return self._compiled_macros[key]

    def _sequence(
        self, elements: Sequence[StyleElement], shape: Shape, outer: RoleFormat | None, delimiter: Tokens = ()
    ) -> Compiled:
        return _combined([self._element(each, shape, outer, delimiter) for each in elements], _all_of, delimiter)

    def _substitute(self, elements: Sequence[StyleElement], shape: Shape, outer: RoleFormat) -> Compiled:
        """The children of a <substitute>, which those of a <choose> in it count as."""
        children = [
            self._choose(each, shape, lambda branch: self._substitute(branch, shape, outer))
            if each.name == "choose"
            else self._element(each, shape, outer, ())
            for each in elements
        ]
        return _combined(children, _first_of, ())

    def _names(self, element: StyleElement, shape: Shape, outer: RoleFormat | None) -> Compiled:
        roles = [role for role in element.get("variable").split() if role in shape]
        found = element.find("substitute")
        if not roles and not found:
            return _MISSING
        own = self._role_format(element)
        form = outer if outer and own.is_bare else own
        if not roles and found and not self._substitute(found.children, shape, form).render:
            return _MISSING
        # Where the names are there, what would stand in for them is seldom needed.
        substitute = cache(lambda: self._substitute(found.children, shape, form).render if found else None)
        return Compiled(NamesElement(element, roles, form, substitute, self.options).render, has_variable=True)

    def _choose(
        self, element: StyleElement, shape: Shape, compile_branch: Callable[[Sequence[StyleElement]], Compiled]
    ) -> Compiled:
        branches: list[tuple[Test | None, Compiled]] = []
        for branch in element.children:
            test = self._condition(branch).for_shape(shape)
            if test is True and not branches:
                return compile_branch(branch.children)
            if test is not False:
                branches.append((None if test is True else test, compile_branch(branch.children)))
            if test is True:
                break
        if not branches:
            return Compiled()

        def render(context: Context) -> Tokens:
            for test, body in branches:
                if test is None or test(context):
                    context.called += body.misses
                    return body.render(context) if body.render else ()
            return ()

        return Compiled(render, False, True, any(body.has_fixed_text for _, body in branches))


def _combined(
    children: list[Compiled], combine: Callable[[Sequence[Render], Tokens], Render], delimiter: Tokens
) -> Compiled:
    if len(children) < 2:
        return children[0] if children else Compiled()
    renders, *flags = zip(*children, strict=True)
    live = [render for render in renders if render]
    return Compiled(combine(live, delimiter) if live[1:] else live[0] if live else None, *map(any, flags))


def _all_of(children: Sequence[Render], delimiter: Tokens) -> Render:
    def render(context: Context) -> Tokens:
        tokens: Tokens = ()
        for child in children:
            if piece := child(context):
                # As in pandoc, a piece whose prefix is punctuation takes no delimiter, which would pile up with it.
                if tokens and delimiter and not (type(piece[0]) is str and piece[0][:2] in (", ", ". ", "; ")):
                    tokens += delimiter
                tokens += piece
        return tokens

    return render


def _first_of(children: Sequence[Render], delimiter: Tokens) -> Render:
    def render(context: Context) -> Tokens:
        for child in children:
            # Names that an empty subsequent-author-substitute replaces have had their turn.
            if (tokens := child(context)) or (context.leans_on_previous and not context.author):
                return tokens
        return ()

    return render


def _group(content: Compiled) -> Compiled:
    """A group or a macro prints nothing if it asks for variables and all are empty."""
    body, misses = content.render, content.misses
    if body is None or (misses and not content.has_variable):
        return Compiled(misses=misses)
    if not content.has_fixed_text:
        return content

    def render(context: Context) -> Tokens:
        called, found = context.called, context.found
        tokens = body(context)
        if not tokens or (context.found == found and (misses or context.called != called)):
            return ()
        context.found += 1
        return tokens

    return Compiled(render, misses, has_variable=True)
