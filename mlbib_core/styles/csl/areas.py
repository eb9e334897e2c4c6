"""A style's <citation> or <bibliography>, compiled: its options, sort keys and layouts."""

from __future__ import annotations

from functools import cache

from mlbib_core.languages import Language
from mlbib_core.styles.csl.elements.compiler import ElementCompiler
from mlbib_core.styles.csl.elements.context import Context
from mlbib_core.styles.csl.elements.decoration import fonts_of
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.output.tokens import CLOSE, Tokens, literal
from mlbib_core.styles.csl.sorting import KeyElement


class StyleLayout:
    """A <layout>. `locales` are those for which CSL-M's attribute `locale` reserves it."""

    def __init__(self, element: StyleElement, compiler: ElementCompiler) -> None:
        self.locales = element.get("locale").split()
        self.has_several_fields = len(element.children) > 1
        self.prefix = literal(element.get("prefix"))
        self.suffix = literal(element.get("suffix"))
        self.delimiter = literal(element.get("delimiter"))
        self._fonts = fonts_of(element.attributes)
        self._whole = cache(lambda shape: compiler.render_of(element.children, shape))
        self._fields = cache(lambda shape: [compiler.render_of([child], shape) for child in element.children])
        self._in_pieces = cache(lambda shape, parts: [compiler.with_pieces.render_of(part, shape) for part in parts])
        self._children = tuple(element.children)

    def render(self, context: Context) -> Tokens:
        if context.item.phraser:
            return next(iter(context.item.phraser(self._in_pieces(context.item.shape, (self._children,)), context)), ())
        return self._whole(context.item.shape)(context)

    def fields(self, context: Context) -> list[Tokens]:
        """The output of each child that has any."""
        if context.item.phraser:
            return context.item.phraser(self._in_pieces(context.item.shape, tuple(zip(self._children))), context)
        return [tokens for field in self._fields(context.item.shape) if (tokens := field(context))]

    def in_fonts(self, tokens: Tokens) -> Tokens:
        return self._fonts + tokens + (CLOSE,) * len(self._fonts) if tokens else ()


class Area:
    """A <citation> or a <bibliography>."""

    def __init__(self, element: StyleElement, compiler: ElementCompiler) -> None:
        self.options = compiler.options
        keys, layouts = element.find_all("sort", "key"), element.find_all("layout")
        is_numbered = "citation-number" in compiler.macros.usage(layouts).printed
        self.keys = [KeyElement(key, compiler, is_numbered) for key in keys]
        self.sorts_by_number = compiler.macros.usage(keys[:1]).printed == {"citation-number"}
        self._layouts = [StyleLayout(layout, compiler) for layout in layouts]
        self.has_several_layouts = len(layouts) > 1
        self.usual_layout = next((layout for layout in self._layouts if not layout.locales), self._layouts[-1])

    def layout_for(self, language: Language) -> StyleLayout:
        """The layout for a work in this language: that of its dialect, else of the language, else the usual one."""
        if not self.has_several_layouts:
            return self.usual_layout
        exact = (layout for tag in language.lineage for layout in self._layouts if tag in layout.locales)
        related = (each for each in self._layouts if language.base in [tag.partition("-")[0] for tag in each.locales])
        return next(exact, None) or next(related, self.usual_layout)
