"""Compiles the content of templates. Only text is ever produced, as marked strings."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import NamedTuple, Protocol

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.xml import xpath
from mlbib_core.formats.xml.parser import Element
from mlbib_core.languages import Languages
from mlbib_core.styles.nbst import defaults, marked
from mlbib_core.styles.nbst.expressions import LAST, POSITION, Scope, alternatives, quoted, value_template, variable
from mlbib_core.styles.nbst.grammar import SELF, language_expression
from mlbib_core.styles.nbst.rules import Rules, identified
from mlbib_core.styles.nbst.source import StyleNode
from mlbib_core.styles.nbst.stylesheet import Stylesheet

LANGUAGE = "_language"  # the parameter that every template passes on
OUTSIDE = "outside"  # the variant that runs until an entry is reached, or a language is chosen

_EDGE = lazy_pattern(r"\A[ \t]*\n[ \t\n]*|(?<![ \t\n])[ \t]*\n[ \t\n]*\Z")
_LEAF = " | ".join(f"self::{test}" for test in ("text()", *defaults.ATOMS))
_DIRECTIONS = ("ascending", "descending")


class InstructionContext(NamedTuple):
    """Where an instruction stands."""

    variant: str
    scope: Scope
    mode: str = ""
    imports: range = range(0)

    def with_own_focus(self) -> InstructionContext:
        return self._replace(scope=self.scope._replace(passed_focus=False))

    def pattern(self, source: str) -> str:
        return " | ".join(map(self.alternative, alternatives(source)))

    def alternative(self, pattern: xpath.Expression) -> str:
        return self.with_own_focus().scope.tested(pattern, "nodes").replace("(/)", "/", pattern == xpath.parse("/"))


class Templates(Protocol):
    """What an instruction needs of the compiler: the stylesheet, and the compiled names of modes and templates."""

    sheet: Stylesheet
    rules: Rules
    languages: Languages
    focused: set[str]  # the named templates that use position() or last()

    def mode(self, name: str, variant: str, precedences: range | None = None) -> str: ...

    def template_name(self, name: str, variant: str) -> str: ...


class Instructions:
    def __init__(self, compiler: Templates) -> None:
        self._compiler = compiler
        self._sheet = compiler.sheet
        self._add = compiler.sheet.add
        self._temporaries = (f"_{number}" for number in count())

    def content(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        for child in node.content:
            if isinstance(child, str):
                self._literal(parent, _EDGE.sub(marked.SOFT, marked.from_style(child)))
                continue
            place = self._at(child, place)
            if child.name in ("variable", "param"):
                kind = self.bind(parent, child.name, variable(child.get("name")), child, place)
                variables = {**place.scope.variables, child.get("name"): "any" if child.name == "param" else kind}
                place = place._replace(scope=place.scope._replace(variables=variables))
            elif handler := _HANDLERS.get(child.name):
                if child.name in ("apply-templates", "apply-imports", "call-template", "for-each"):
                    self._print(parent, f"f:step({self._sheet.site})")
                handler(self, parent, child, place)

    def bind(
        self, parent: Element, instruction: str, name: str, node: StyleNode, place: InstructionContext
    ) -> xpath.Type:
        place = self._at(node, place)
        element = self._add(parent, instruction, name=name)
        if "select" not in node.attributes:
            self.content(element, node, place)
            return "string"
        expression = xpath.parse(node.get("select"))
        element.set("select", place.scope.bound(expression))
        return place.scope.type_of(expression)

    def _at(self, node: StyleNode, place: InstructionContext) -> InstructionContext:
        self._sheet.stand_at(node.location)
        return place._replace(scope=place.scope._replace(site=self._sheet.site))

    def _print(self, parent: Element, expression: str) -> None:
        self._add(parent, "value-of", select=expression)

    def _text(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        self._literal(parent, marked.from_style("".join(map(str, node.content))))

    def _literal(self, parent: Element, text: str) -> None:
        """Print a text. First in a body it is an expression, whose line libxslt names in an endless recursion."""
        if len(parent) and not parent[-1].tag.endswith(("}param", "}sort")):
            self._add(parent, "text").text = text
        else:
            self._print(parent, quoted(text))

    def _value_of(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        self._print(parent, place.scope.printed(xpath.parse(node.get("select"))))

    def _copy_of(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        scope, expression = place.scope, xpath.parse(node.get("select"))
        self._print(parent, f"f:copies({scope.language}, {scope.nodes(expression)}, {scope.printed(expression)})")

    def _copy(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        language = place.scope.language
        self._print(parent, f"concat(f:opening({language}, .), f:node-text({_LEAF}, {language}))")
        self.content(self._add(parent, "if", test=f"(self::* or not(..)) and not({_LEAF})"), node, place)
        self._print(parent, f"f:closing({language}, .)")

    def _inline(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        """The content of an element whose tags are left out, in a scope of its own."""
        self.content(self._add(parent, "if", test="true()"), node, place)

    def _call_function(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        argument = node.get("argument")
        nodes = "." if argument == "." else f"., {place.scope.printed(xpath.parse(argument))}"
        self._print(parent, f"f:{node.get('function')}({place.scope.language}, {nodes})")

    def _conditional(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        element = self._add(parent, node.name)
        if "test" in node.attributes:
            element.set("test", place.scope.tested(xpath.parse(node.get("test")), "boolean"))
        self.content(element, node, place)

    def _message(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        site, name = self._sheet.site, next(self._temporaries)
        self.content(self._add(parent, "variable", name=name), node, place)
        self._sheet.stand_at(node.location)
        function = "stop" if node.get("terminate") == "yes" else "warn"
        self._print(parent, f"f:{function}(., string(${name}), {site})")

    def _number(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        name = next(self._temporaries)
        element = self._add(self._add(parent, "variable", name=name), "number")
        for attribute, value in node.attributes.items():
            if attribute in ("count", "from"):
                element.set(attribute, place.pattern(value))
            elif attribute == "value":
                element.set(attribute, place.scope.tested(xpath.parse(value), "number"))
            else:
                element.set(attribute, value if attribute == "level" else _in_braces(value, place))
        self._print(parent, f"string(${name})")

    def _for_each(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        element = self._add(parent, "for-each", select=place.scope.tested(xpath.parse(node.get("select")), "nodes"))
        self._sorts(element, node, place)
        self.content(element, node, place.with_own_focus())

    def _sorts(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        for sort in node.children("sort"):
            scope = self._at(sort, place).with_own_focus().scope
            direction = sort.get("order", "ascending")
            order = sort.get("language") or sort.get("lang")
            if direction not in _DIRECTIONS and "{" not in direction:
                direction, order = "ascending", direction
            key = xpath.parse(sort.get("select", "."))
            order, data_type, case_order = (
                f"string({scope.tested(value_template(setting))})"
                for setting in (order, sort.get("data-type"), sort.get("case-order"))
            )
            arguments = f"{scope.located(order)}, {data_type}, {case_order}"
            value = "''" if scope.type_of(key) == "nodes" else scope.printed(key)
            element = self._add(parent, "sort", select=f"f:sort-key({scope.nodes(key)}, {value}, {arguments})")
            element.set("order", _in_braces(direction, place))
            element.set("data-type", _in_braces(sort.get("data-type", "text"), place))
        self._sheet.stand_at(node.location)

    def _apply_templates(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        select = place.scope.tested(xpath.parse(node.get("select", "node()")), "nodes")
        mode = node.get("mode")
        if "use-language" not in node.attributes and place.variant != OUTSIDE:
            element = self._add(parent, "apply-templates", select=select, mode=self._compiler.mode(mode, place.variant))
            self._sorts(element, node, place)
            self._pass(element, node, place)
            return
        arguments = self._evaluated_arguments(parent, node, place)
        fixed = "" if node.get("use-language", SELF) == SELF else self._language(parent, node, place)
        loop = self._add(parent, "for-each", select=select)
        self._sorts(loop, node, place)
        arguments |= {POSITION: "position()", LAST: "last()"}

        def apply(branch: Element, variant: str) -> Element:
            return self._add(branch, "apply-templates", select=".", mode=self._compiler.mode(mode, variant))

        self._jump(loop, fixed or self._language(loop, node, place), apply, arguments)

    def _apply_imports(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        mode = self._compiler.mode(place.mode, place.variant, place.imports)
        element = self._add(parent, "apply-templates", select=".", mode=mode)
        self._arguments(element, {LANGUAGE: f"${LANGUAGE}", **_focus(place)})

    def _call_template(self, parent: Element, node: StyleNode, place: InstructionContext) -> None:
        name = node.get("name")
        focus = _focus(place) if name in self._compiler.focused else {}

        def call(branch: Element, variant: str) -> Element | None:
            if compiled := self._compiler.template_name(name, variant):
                return self._add(branch, "call-template", name=compiled)
            self._print(branch, f"f:lacks-template({quoted(name)})")
            return None

        if "use-language" in node.attributes or place.variant == OUTSIDE:
            arguments = self._evaluated_arguments(parent, node, place) | focus
            self._jump(parent, self._language(parent, node, place), call, arguments)
        elif (element := call(parent, place.variant)) is not None:
            self._arguments(element, focus)
            self._pass(element, node, place)

    def _pass(self, call: Element, node: StyleNode, place: InstructionContext) -> None:
        self._arguments(call, {LANGUAGE: f"${LANGUAGE}"})
        for argument in node.children("with-param"):
            self.bind(call, "with-param", variable(argument.get("name")), argument, place)

    def _arguments(self, call: Element, arguments: dict[str, str]) -> None:
        for name, value in arguments.items():
            self._add(call, "with-param", name=name, select=value)

    def _evaluated_arguments(self, parent: Element, node: StyleNode, place: InstructionContext) -> dict[str, str]:
        arguments = {}
        for argument in node.children("with-param"):
            name = next(self._temporaries)
            self.bind(parent, "variable", name, argument, place)
            arguments[variable(argument.get("name"))] = f"${name}"
        self._sheet.stand_at(node.location)
        return arguments

    def _language(self, parent: Element, node: StyleNode, place: InstructionContext) -> str:
        """A variable that holds the tag of the language that the instruction changes to."""
        stated = node.get("use-language")
        if "use-language" not in node.attributes:
            value = "f:listed-language(.)"
        elif stated == SELF:
            value = "f:own-language(.)"
        elif isinstance(expression := language_expression(stated), xpath.String):
            value = quoted(identified(stated, self._compiler.languages, node).tag)
        else:
            value = f"f:identify(string({place.scope.tested(expression, 'string')}))"
        name = next(self._temporaries)
        self._add(parent, "variable", name=name, select=value)
        return f"${name}"

    def _jump(
        self, parent: Element, language: str, call: Callable[[Element, str], Element | None], arguments: dict[str, str]
    ) -> None:
        """Make the call in the variant for a language, and mark what it prints as being in that language."""
        variant = next(self._temporaries)
        self._add(parent, "variable", name=variant, select=f"f:variant({language})")
        self._print(parent, f"f:enter({language})")
        choice = self._add(parent, "choose")
        for tag in ("", *self._compiler.rules.tags, OUTSIDE):
            if (element := call(self._add(choice, "when", test=f"${variant} = '{tag}'"), tag)) is not None:
                self._arguments(element, {LANGUAGE: language, **arguments})
        self._add(self._add(parent, "if", test=language), "text").text = marked.LEAVE


def _focus(place: InstructionContext) -> dict[str, str]:
    return {POSITION: f"${POSITION}", LAST: f"${LAST}"} if place.scope.passed_focus else {}


def _in_braces(template: str, place: InstructionContext) -> str:
    expression = value_template(template)
    return template if isinstance(expression, xpath.String) else f"{{{place.scope.tested(expression)}}}"


# Attributes, comments and processing instructions add no text, and a fallback is never needed.
_HANDLERS: dict[str, Callable[[Instructions, Element, StyleNode, InstructionContext], None]] = {
    "": Instructions._inline,
    "apply-imports": Instructions._apply_imports,
    "apply-templates": Instructions._apply_templates,
    "call-template": Instructions._call_template,
    "copy": Instructions._copy,
    "copy-of": Instructions._copy_of,
    "element": Instructions._inline,
    "for-each": Instructions._for_each,
    "number": Instructions._number,
    "text": Instructions._text,
    "value-of": Instructions._value_of,
    defaults.CALL: Instructions._call_function,
    **dict.fromkeys(("choose", "if", "otherwise", "when"), Instructions._conditional),
    **dict.fromkeys(("message", "warning"), Instructions._message),
}
