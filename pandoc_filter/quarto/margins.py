"""References in the margin of a PDF. Quarto leaves a placeholder for each, which the filter fills."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from mlbib_core.base.text import Span, join
from mlbib_core.processor import Processor, Reference, Result

from ..elements import Element, attributes, element
from ..inlines import InlineConverter

_PLACEHOLDER = re.compile(r'\{\?quarto-cite:(.*?)\}|#cite\(<(.*?)>, form: "full"\)')


def fill_margins(
    blocks: list[Element], result: Result, converter: InlineConverter, processor: Processor
) -> list[Element]:
    """Put each reference in the place of its placeholder. Returns the new elements."""
    listed = {each.key: each for bibliography in result.bibliographies for each in bibliography.references}
    filled = []
    for inlines in list(_with_placeholders(blocks)):
        replaced = []
        for inline in inlines:
            if inline["t"] != "RawInline":
                replaced.append(inline)
                continue
            kind, rest = inline["c"]
            while found := _PLACEHOLDER.search(rest):
                span = _reference(found[1] or found[2], listed, converter, processor)
                replaced += (element("RawInline", [kind, rest[: found.start()].removesuffix("\\protect")]), span)
                filled.append(span)
                rest = rest[found.end() :]
            replaced.append(element("RawInline", [kind, rest]))
        inlines[:] = replaced
    return filled


def _reference(
    typed: str, listed: Mapping[str, Reference], converter: InlineConverter, processor: Processor
) -> Element:
    """A reference as a span; an empty one for an unknown key, which the text shows already."""
    entry, inlines = processor.configuration.library.get(typed), []
    if reference := listed.get(entry.key if entry else typed):
        language = reference.language
        text = Span("lang", join(" ", (reference.label, reference.standalone or reference.text)), language.tag)
        inlines = converter.write((text._replace(rtl=language.rtl), " "), processor.configuration.language.rtl)
    return element("Span", [attributes(), inlines])


def _with_placeholders(value: Any) -> Iterator[list[Element]]:
    """The lists of inlines that hold any."""
    if isinstance(value, dict):
        yield from _with_placeholders(value.get("c"))
    elif isinstance(value, list):
        if any(
            type(each) is dict and each.get("t") == "RawInline" and _PLACEHOLDER.search(each["c"][1]) for each in value
        ):
            yield value
        for each in value:
            yield from _with_placeholders(each)
