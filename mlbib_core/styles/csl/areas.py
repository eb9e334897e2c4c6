"""A style's <citation> or <bibliography>, compiled: its options, sort keys and layouts."""

from __future__ import annotations

from collections.abc import Iterable

from mlbib_core.languages import Language
from mlbib_core.styles.csl.context import Context
from mlbib_core.styles.csl.decoration import fonts_of
from mlbib_core.styles.csl.elements import Compiler, Preferences
from mlbib_core.styles.csl.sorting import SortKey
from mlbib_core.styles.csl.source import Element
from mlbib_core.styles.csl.tokens import CLOSE, Tokens, joined, literal


def printed_variables(style: Element, elements: Iterable[Element]) -> set[str]:
    """The variables that some elements can print, directly or through macros."""
    macros = {macro.get("name"): macro for macro in style.find_all("macro")}
    variables: set[str] = set()
    waiting = list(elements)
    while waiting:
        for element in waiting.pop().walk():
            if element.get("macro") in macros:
                waiting.append(macros.pop(element.get("macro")))
            elif element.name in ("text", "number", "key"):
                variables.add(element.get("variable"))
    return variables


class StyleLayout:
    """A <layout>. `locales` are those for which CSL-M's attribute `locale` reserves it."""

    def __init__(self, element: Element, compiler: Compiler) -> None:
        self.locales = element.get("locale").split()
        self.fields = [compiler.element(child) for child in element.children]
        self.prefix = literal(element.get("prefix"))
        self.suffix = literal(element.get("suffix"))
        self.delimiter = literal(element.get("delimiter"))
        self._fonts = fonts_of(element.attributes)

    def render(self, context: Context) -> Tokens:
        return joined((), [field(context) for field in self.fields])

    def in_fonts(self, tokens: Tokens) -> Tokens:
        return self._fonts + tokens + (CLOSE,) * len(self._fonts) if tokens else ()


class Area:
    def __init__(self, style: Element, element: Element, preferences: Preferences, implicit_year_suffix: bool) -> None:
        compiler = Compiler(style, element, preferences, implicit_year_suffix)
        self.options = compiler.options
        keys = element.find_all("sort", "key")
        is_numbered = "citation-number" in printed_variables(style, element.find_all("layout"))
        self.keys = [SortKey(key, compiler, is_numbered) for key in keys]
        self.sorts_by_number = printed_variables(style, keys[:1]) - {""} == {"citation-number"}
        self._layouts = [StyleLayout(layout, compiler) for layout in element.find_all("layout")]
        self.usual_layout = next((layout for layout in self._layouts if not layout.locales), self._layouts[-1])

    def layout_for(self, language: Language) -> StyleLayout:
        """The layout for a work in this language: that of its dialect, else of the language, else the usual one."""
        if len(self._layouts) == 1:
            return self.usual_layout
        exact = (layout for tag in language.lineage for layout in self._layouts if tag in layout.locales)
        related = (each for each in self._layouts if language.base in [tag.partition("-")[0] for tag in each.locales])
        return next(exact, None) or next(related, self.usual_layout)
