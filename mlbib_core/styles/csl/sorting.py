"""The element <sort>."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from typing import TypeVar

from mlbib_core.base.text import Span, sort_text
from mlbib_core.formats.csl.variables import DATE_VARIABLES, NAME_VARIABLES
from mlbib_core.styles.csl.elements.compiler import ElementCompiler
from mlbib_core.styles.csl.elements.context import Context, Render
from mlbib_core.styles.csl.elements.dates import date_key
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.loading.usage import Shape
from mlbib_core.styles.csl.names.lists import EtAl, NameListFormat
from mlbib_core.styles.csl.output.tokens import BREAK, Tokens
from mlbib_core.styles.protocol import Job

_T = TypeVar("_T")


class Collator:
    """The sort keys of texts in a job's order, whatever their case. Names and dates recur, so they are remembered."""

    def __init__(self, job: Job) -> None:
        self.by_words = job.options.compatibility.sorts_by_words
        self.key = lru_cache(256)(lambda text: text and job.order.key(job.language.lower(text)))
        self.name_key = lru_cache(1024)(lambda text: text and job.order.name_key(job.language.lower(text)))


class KeyElement:
    """A <key>."""

    def __init__(self, element: StyleElement, compiler: ElementCompiler, is_numbered: bool) -> None:
        # CSL puts every empty value last. pandoc puts an empty macro first, and where that shifts all the numbers of a
        # list, a document must keep the numbers that it had.
        self._nothing = ("",) if is_numbered and element.get("macro") else ()
        self.descending = element.get("sort") == "descending"
        self._attributes = element.attributes
        self._renders = cache(partial(_compile_key, element, compiler))

    def value(self, context: Context, collator: Collator) -> tuple[str, ...]:
        """A work's value. A name's parts are compared one by one, so that `Li, Zoe` precedes `Lia, Al`."""
        context.sort_key = self._attributes
        tokens = self._renders(context.item.shape)(context)
        texts = [""]
        for token in tokens:
            if type(token) is str:
                texts[-1] += token
            elif token is BREAK:
                texts.append("")
            elif type(token) is Span:
                texts[-1] += sort_text((token,))
        if collator.by_words:  # as pandoc does, which also puts every empty macro first
            words = re.findall(r"[^\s'’,ʾʿ]+", " ".join(texts))
            return tuple(map(collator.key, words)) or (("",) if "macro" in self._attributes else ())
        parts = list(map(collator.name_key if len(texts) > 1 else collator.key, texts))
        while parts and not parts[-1]:
            parts.pop()
        return tuple(parts) or self._nothing


def _compile_key(element: StyleElement, compiler: ElementCompiler, shape: Shape) -> Render:
    if macro := element.get("macro"):  # here it keeps its fixed text even where its variables are empty
        return compiler.render_of(compiler.macros.elements[macro].children, shape)
    variable = element.get("variable")
    if variable in DATE_VARIABLES:
        return lambda context: (date_key(date),) if (date := context.item.date(variable)) else ()
    if variable not in NAME_VARIABLES:
        return compiler.render_of([StyleElement("text", {"variable": variable})], shape)
    demotion = {name: value for name, value in compiler.options.items() if name == "demote-non-dropping-particle"}
    in_full, et_al = NameListFormat(None, None, demotion, {}), EtAl({}, None)

    def render(context: Context) -> Tokens:
        people = context.item.names(variable)
        return in_full.render(people, et_al, context) if people else ()

    return render


def sort(
    things: Sequence[_T], keys: Sequence[KeyElement], context: Callable[[_T], Context], collator: Collator
) -> list[_T]:
    """The things in order, empty values last. A key is worked out only for those that earlier keys leave tied."""
    if len(things) < 2 or not keys:
        return list(things)
    key, later = keys[0], keys[1:]
    tied: dict[tuple[str, ...], list[_T]] = {}
    for thing in things:
        tied.setdefault(key.value(context(thing), collator), []).append(thing)
    empty = tied.pop((), [])
    result: list[_T] = []
    for group in (*(tied[value] for value in sorted(tied, reverse=key.descending)), empty):
        result += sort(group, later, context, collator) if len(group) > 1 else group
    return result
