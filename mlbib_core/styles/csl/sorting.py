"""The element <sort>."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import groupby
from typing import TypeVar

from mlbib_core.formats.csl.variables import DATE_VARIABLES, NAME_VARIABLES
from mlbib_core.styles.csl.context import Context, Render
from mlbib_core.styles.csl.dates import date_key
from mlbib_core.styles.csl.elements import ElementCompiler
from mlbib_core.styles.csl.name_lists import EtAl, NameListFormat
from mlbib_core.styles.csl.source import StyleElement
from mlbib_core.styles.csl.tokens import BREAK, Tokens, characters
from mlbib_core.styles.csl.usage import Shape
from mlbib_core.styles.protocol import Job

_T = TypeVar("_T")


class KeyElement:
    """A <key>."""

    def __init__(self, element: StyleElement, compiler: ElementCompiler, is_numbered: bool) -> None:
        # CSL puts every empty value last. pandoc puts an empty macro first, and where that shifts all the numbers of a
        # list, a document must keep the numbers that it had.
        self._nothing = ("",) if is_numbered and element.get("macro") else ()
        self.descending = element.get("sort") == "descending"
        self._attributes = element.attributes
        self._renders = cache(partial(_compile_key, element, compiler))

    def value(self, context: Context, job: Job) -> tuple[str, ...]:
        """A work's value. A name's parts are compared one by one, so that `Li, Zoe` precedes `Lia, Al`."""
        context.sort_key = self._attributes
        tokens = self._renders(context.item.shape)(context)
        if job.options.preset == "citeproc":  # it compares word by word, and puts an empty macro first
            text = characters(tuple(" " if token is BREAK else token for token in tokens), sorting=True)
            words = re.findall(r"[^\s'’,ʾʿ]+", job.language.lower(text))
            return tuple(map(job.order.key, words)) or (("",) if "macro" in self._attributes else ())
        key = job.order.name_key if BREAK in tokens else job.order.key
        parts: list[str] = []
        start = 0
        for end in [index for index, token in enumerate(tokens) if token is BREAK] + [len(tokens)] * bool(tokens):
            text = characters(tokens[start:end], sorting=True) if start < end else ""
            parts.append(key(job.language.lower(text)) if text else "")
            start = end + 1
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
        return compiler.render_of([StyleElement("text", {"variable": variable}, element.location)], shape)
    demotion = {name: value for name, value in compiler.options.items() if name == "demote-non-dropping-particle"}
    in_full, et_al = NameListFormat(None, None, demotion, {}), EtAl({}, None)

    def render(context: Context) -> Tokens:
        people = context.item.names(variable)
        return in_full.render(people, et_al, context) if people else ()

    return render


def sort(things: Sequence[_T], keys: Sequence[KeyElement], context: Callable[[_T], Context], job: Job) -> list[_T]:
    """The things in order, empty values last. A key is worked out only for those that earlier keys leave tied."""
    if len(things) < 2 or not keys:
        return list(things)
    valued = [(keys[0].value(context(thing), job), thing) for thing in things]
    ranked = sorted((pair for pair in valued if pair[0]), key=lambda pair: pair[0], reverse=keys[0].descending)
    ranked += (pair for pair in valued if not pair[0])
    result: list[_T] = []
    for _, tied in groupby(ranked, lambda pair: pair[0]):
        result += sort([thing for _, thing in tied], keys[1:], context, job)
    return result
