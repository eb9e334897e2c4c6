"""Reads what a style wrote back into rich text."""

from __future__ import annotations

import re
from collections.abc import Container
from functools import cached_property, partial

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Node, Span, Text, concat, plain, spans
from mlbib_core.languages import Language
from mlbib_core.styles.bbl.items import split_items
from mlbib_core.styles.bbl.reader import ItemDecoder, WrittenReference, listed_items
from mlbib_core.styles.nbst import marked
from mlbib_core.styles.protocol import Job
from mlbib_core.tex.writing.encode import escape

_WORD = lazy_pattern(r"\\bbl[A-Za-z]+ *")
_CARRIER = r"\mlbibown"  # an unknown command, which under `raw-tex` keeps its argument both as typed and as text


class OutputReader:
    """Decodes the marked strings of one run."""

    def __init__(self, job: Job, spans: marked.Spans) -> None:
        self._job = job
        self._spans = spans

    @cached_property
    def _fragment_decoder(self) -> ItemDecoder:
        return ItemDecoder(self._job, "")

    def fragment(self, value: str, language: Language) -> Text:
        """A marked string that a function needs as text while the style still runs."""
        source = self._with_language_commands(marked.to_tex(value), language.tag)
        work = next(iter(self._job.works.values()))
        return self._spans.restored(_unprotected(self._fragment_decoder.decode(source, work, language)))

    def references(self, output: str, style: str, own_words: Container[str] = ()) -> list[WrittenReference]:
        r"""The references in a style's output, each in the language that was current at its `\bibitem`.

        `own_words` are the commands such as `\bbland` that the document defines, which its TeX then gets.
        """
        bbl = split_items(marked.to_tex(output))
        decoder = ItemDecoder(self._job, bbl.before)
        entered: list[str] = []
        self._follow(bbl.before, entered)
        tags: dict[str, str] = {}
        items = [item._replace(key=marked.ordinary(item.key).strip()) for item in bbl.items]
        for item in items:
            tags.setdefault(item.key, entered[-1] if entered else "")
            self._follow(item.head + item.body, entered)
        written = []
        for work, item in listed_items(items, self._job, style):
            if tags[work.key]:
                work = work.seen_in(self._job.languages.get(tags[work.key]))
            label, text = (
                self._spans.restored(
                    decoder.decode(self._with_language_commands(tex, work.reference_language.tag), work)
                )
                if tex
                else ()
                for tex in (item.label, _WORD.sub(partial(_carried, own_words), item.body) if own_words else item.body)
            )
            text = _with_own_words(text) if own_words else text
            written.append(WrittenReference(work, label, _without_other_entries(text, work.key)))
        return written

    def _follow(self, tex: str, entered: list[str]) -> None:
        for mark in marked.SPAN_MARK.findall(tex):
            if mark in self._spans.entered:
                entered.append(self._spans.entered[mark])
            elif mark == marked.LEAVE and entered:
                entered.pop()

    def _with_language_commands(self, tex: str, tag: str) -> str:
        r"""TeX in which each change to another language is a command, so that `\bbljan` and quotations follow it."""
        pieces = marked.SPAN_MARK.split(tex)
        while len(pieces) > 1 and not pieces[-1].strip() and pieces[-2] in self._spans.entered:
            del pieces[-2:]  # the next reference's
        around: list[str] = []
        for index in range(1, len(pieces), 2):
            if inner := self._spans.entered.get(pieces[index]):
                pieces[index] = "" if inner == tag else f"\\foreignlanguage{{{inner}}}{{"
                around.append(tag)
                tag = inner
            elif pieces[index] == marked.LEAVE:
                inner, tag = tag, around.pop() if around else tag
                pieces[index] = "" if inner == tag else "}"
        return "".join(pieces)


def _carried(own_words: Container[str], word: re.Match[str]) -> str:
    return f"{_CARRIER}{{{word[0]}}}" if word[0].rstrip() in own_words else word[0]


def _with_own_words(text: Text) -> Text:
    """The text with the document's commands, and with mlbib's word for a language in which it has not defined one."""
    nodes: list[Node] = []
    for node in text:
        if isinstance(node, Span) and node.kind == "raw" and node.value.startswith(_CARRIER):
            command = node.value.removeprefix(_CARRIER).strip("{} ")
            word = escape(plain(node.children))
            nodes.append(node._replace(value=f"{{\\providecommand{command}{{{word}}}{command}}}"))
        else:
            nodes.append(node if isinstance(node, str) else node.holding(_with_own_words(node.children)))
    return tuple(nodes)


def _without_other_entries(text: Text, key: str) -> Text:
    """The text without the fields of other entries, which had no template and so no reference of their own."""
    if not any(span.kind == "work" for span in spans(text)):
        return text
    nodes: list[Node | Text] = []
    for node in text:
        if isinstance(node, str):
            nodes.append(node)
        elif node.kind != "work":
            nodes.append(node.holding(_without_other_entries(node.children, key)))
        elif node.value == key:
            nodes.append(_without_other_entries(node.children, key))
    return concat(*nodes)


def _unprotected(text: Text) -> Text:
    r"""The text without the protection that the braces of a style's `\emph{…}` would give. Fields keep theirs."""
    nodes: list[Node | Text] = []
    for node in text:
        if isinstance(node, str):
            nodes.append(node)
        else:
            inner = _unprotected(node.children)
            is_font = node.kind == "protected" and len(inner) == 1 and not isinstance(inner[0], str)
            nodes.append(inner if is_font else node.holding(inner))
    return concat(*nodes)
