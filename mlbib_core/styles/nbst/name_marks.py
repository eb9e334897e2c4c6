"""Follows the names that are highlighted or have further forms through a style, which may print them part by part."""

from __future__ import annotations

from collections import Counter

from mlbib_core.base.text import Node, Span, Text, concat, spans, wrap
from mlbib_core.languages import Language
from mlbib_core.model.name import Name
from mlbib_core.wording.names import beside_text


class NameMarks:
    """A mark is a `bold` span whose value numbers its name."""

    def __init__(self) -> None:
        self._names: dict[str, Name] = {}

    def around(self, name: Name | None, text: Text) -> Text:
        """A name or one of its parts, marked if its reference will add to it."""
        if name is None or not (name.highlighted or name.beside):
            return text
        self._names[str(id(name))] = name
        return wrap("bold", text, str(id(name)))

    def resolved(self, text: Text, language: Language, *, is_label: bool) -> Text:
        """The text with each name in bold and followed by its further forms, as it asks. A label gets neither."""
        if not self._names:
            return text
        parts_left = Counter(span.value for span in spans(text) if span.kind == "bold")

        def resolve(nodes: Text) -> Text:
            result: list[Node | Text] = []
            for node in _joined(nodes, parts_left):
                if isinstance(node, str):
                    result.append(node)
                elif node.kind == "bold" and (name := self._names.get(node.value)):
                    parts_left[node.value] -= 1
                    result.append(wrap("bold", node.children) if name.highlighted and not is_label else node.children)
                    result.append(() if is_label or parts_left[node.value] else beside_text(name, language))
                else:
                    result.append(node.holding(resolve(node.children)))
            return concat(*result)

        return resolve(text)


def _joined(nodes: Text, parts_left: Counter[str]) -> list[Node]:
    """The nodes, with one mark around the parts of a name that only spaces and punctuation separate."""
    joined: list[Node] = []
    for node in nodes:
        gap = joined[-1] if joined and isinstance(joined[-1], str) and not joined[-1].strip(" \u00a0,.-") else ""
        at = len(joined) - 1 - bool(gap)
        before = joined[at] if at >= 0 else ""
        if isinstance(node, Span) and isinstance(before, Span) and _mark(node) == _mark(before) != "":
            joined[at:] = [node.holding(concat(before.children, gap, node.children))]
            parts_left[node.value] -= 1
        else:
            joined.append(node)
    return joined


def _mark(span: Span) -> str:
    return span.value if span.kind == "bold" else ""
