"""Compiles a style's rendering elements to functions, each for the works of one shape."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial

from mlbib_core.base.records import NamedTuple
from mlbib_core.styles.csl.elements.conditions import Condition, Test
from mlbib_core.styles.csl.elements.context import Context, Render
from mlbib_core.styles.csl.elements.dates import compile_date
from mlbib_core.styles.csl.elements.decoration import Attributes, applied, decorated, decoration, without
from mlbib_core.styles.csl.elements.numbers import compile_label
from mlbib_core.styles.csl.elements.texts import TextCompiler
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.loading.usage import Shape, StyleMacros
from mlbib_core.styles.csl.names.element import NamesElement, RoleFormat
from mlbib_core.styles.csl.output.links import split_prefix
from mlbib_core.styles.csl.output.tokens import Tokens, literal
from mlbib_core.styles.csl.phrasing.pieces import as_piece


class Compiled(NamedTuple):
    """An element's function, and what the group around it must know: it is empty if all its variables are."""

    render: Render | None = None  # None if it never prints
    misses: bool = False  # it asks for a variable that the shape lacks
    has_variable: bool = False  # it may print a variable or a group …
    has_fixed_text: bool = False  # … and it may print without either


_NOTHING = Compiled()
_MISSING = Compiled(misses=True)


class ElementCompiler:
    """Serves <citation> or <bibliography>, since each hands its own options down into the macros.

    With `in_pieces`, the functions tell what each element prints from the affixes around it, for phrasing.
    """

    def __init__(self, macros: StyleMacros, options: Attributes, texts: TextCompiler, in_pieces: bool = False) -> None:
        self.options = options
        self.macros = macros
        self._texts = texts
        self._compiled_macros: dict[tuple[str, Shape, RoleFormat | None], Compiled] = {}
        # These are the same for every shape.
        self._leaf = cache(self._compile_piece if in_pieces else self._compile_leaf)
        self._decoration = cache(lambda element: decoration(element.attributes))
        self._names_element = cache(lambda element, form: NamesElement(element, form, options, in_pieces))
        self._condition = cache(Condition)
        self._role_format = cache(lambda element: RoleFormat(element, options, texts.fonts))

    @cached_property
    def with_pieces(self) -> ElementCompiler:
        return ElementCompiler(self.macros, self.options, self._texts, in_pieces=True)

    def render_of(self, elements: Sequence[StyleElement], shape: Shape) -> Render:
        """The function of some elements outside any group."""
        return self._sequence(elements, shape, None).render or (lambda _: ())

    def _element(self, element: StyleElement, shape: Shape, outer: RoleFormat | None, delimiter: Tokens) -> Compiled:
        """`outer` is the format of the <names> that it stands in for. A group's `delimiter` reaches into <choose>."""
        name, attributes = element.name, element.attributes
        if name == "choose":
            return self._choose(element, shape, lambda children: self._sequence(children, shape, outer, delimiter))
        if name == "conditions":
            return _NOTHING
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
            return _NOTHING if name == "label" else _MISSING
        return Compiled(applied(self._decoration(element), group.render), group.misses, True) if group.render else group

    def _compile_leaf(self, element: StyleElement) -> Compiled:
        if element.name == "label":
            return Compiled(compile_label(element.attributes), has_fixed_text=True)
        if element.name == "date":
            return Compiled(compile_date(element, self._texts.implicit_year_suffix), has_variable=True)
        is_variable = "variable" in element.attributes
        return Compiled(self._texts.compile(element), has_variable=is_variable, has_fixed_text=not is_variable)

    def _compile_piece(self, element: StyleElement) -> Compiled:
        if "value" in element.attributes:
            return self._compile_leaf(element)
        prefix, resolver = split_prefix(element.get("prefix"))
        around = {"prefix": prefix, "suffix": element.get("suffix"), "display": element.get("display")}
        bare = StyleElement(element.name, {**without(element.attributes, *around), "prefix": resolver})
        bare.children = element.children
        compiled = self._compile_leaf(bare)
        return compiled._replace(render=compiled.render and decorated(as_piece(element, compiled.render), around))

    def _macro(self, name: str, shape: Shape, outer: RoleFormat | None) -> Compiled:
        key = (name, shape & self.macros.usage_of(name).all, outer)
        if key not in self._compiled_macros:
            self._compiled_macros[key] = _group(self._sequence(self.macros.elements[name].children, shape, outer))
        return self._compiled_macros[key]

    def _sequence(
        self, elements: Sequence[StyleElement], shape: Shape, outer: RoleFormat | None, delimiter: Tokens = ()
    ) -> Compiled:
        live: list[Compiled] = []
        misses = False
        for element in elements:
            child = self._element(element, shape, outer, delimiter)
            misses |= child.misses
            if child.render:
                live.append(child)
        if len(live) < 2:
            return (_MISSING if misses else _NOTHING) if not live else Compiled(live[0].render, misses, *live[0][2:])
        renders, _, has_variable, has_fixed_text = zip(*live, strict=True)
        return Compiled(_all_of(renders, delimiter), misses, any(has_variable), any(has_fixed_text))

    def _substitute(self, elements: Sequence[StyleElement], shape: Shape, outer: RoleFormat) -> Compiled:
        """The first output among the children of a <substitute>, which those of a <choose> in it count as."""
        for index, element in enumerate(elements, 1):
            if element.name == "choose":
                child = self._choose(element, shape, lambda branch: self._substitute(branch, shape, outer))
            else:
                child = self._element(element, shape, outer, ())
            if child.render:
                rest = _on_demand(partial(self._substitute, elements[index:], shape, outer))
                return Compiled(_first_of(child.render, rest), has_variable=True)
        return _NOTHING

    def _names(self, element: StyleElement, shape: Shape, outer: RoleFormat | None) -> Compiled:
        roles = [role for role in element.get("variable").split() if role in shape]
        alternatives = element.find_all("substitute")[0].children if element.find("substitute") else []
        if not roles and not alternatives:
            return _MISSING
        own = self._role_format(element)
        form = outer if outer and own.is_bare else own
        compile_substitute = partial(self._substitute, alternatives, shape, form)
        if not (substitute := _on_demand(compile_substitute) if roles else compile_substitute().render):
            return _MISSING
        return Compiled(self._names_element(element, form).compile(roles, substitute), has_variable=True)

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
            return _NOTHING

        def render(context: Context) -> Tokens:
            for test, body in branches:
                if test is None or test(context):
                    context.called += body.misses
                    return body.render(context) if body.render else ()
            return ()

        return Compiled(render, False, True, any(body.has_fixed_text for _, body in branches))


def _on_demand(compile_element: Callable[[], Compiled]) -> Render:
    """An element that is compiled when it first runs, since most works never need it."""
    compiled: list[Render | None] = []

    def render(context: Context) -> Tokens:
        if not compiled:
            compiled.append(compile_element().render)
        return compiled[0](context) if compiled[0] else ()

    return render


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


def _first_of(first: Render, rest: Render) -> Render:
    def render(context: Context) -> Tokens:
        # Names that an empty subsequent-author-substitute replaces have had their turn.
        if (tokens := first(context)) or (context.leans_on_previous and not context.author):
            return tokens
        return rest(context)

    return render


def _group(content: Compiled) -> Compiled:
    """A group or a macro prints nothing if it asks for variables and all are empty."""
    body, misses = content.render, content.misses
    if body is None or (misses and not content.has_variable):
        return _MISSING if misses else _NOTHING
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
