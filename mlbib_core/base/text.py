"""Rich text: a tuple of strings and spans, shared by readers, styles and writers."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Literal, TypeAlias

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple

Kind = Literal[
    # Fonts. Italic inside italic turns upright when the text is finished; likewise bold and small capitals.
    "italic", "bold", "smallcaps", "monospace", "underline", "superscript", "subscript",
    "no-italic", "no-bold", "no-smallcaps", "no-underline", "baseline",
    "lang",  # value: BCP 47 tag; detail: the identifier as typed, which narrows the multilingual methods
    "math",  # value: TeX, without delimiters; children: a rendering for outputs that have no maths
    "link",  # value: the address
    "ref",  # a link to the reference whose key is the value
    "cite",  # a citation inside a reference; value: keys with commas; detail: its note; children: its rendering
    "logo",  # value: a command that every TeX format knows, such as \TeX; children: its letters
    "raw",  # value: TeX that only TeX outputs get, and only under `raw-tex`; children: its arguments' text
    "block",  # value: a CSL display, such as `block` or `indent`
    "newblock",  # children: the space between two blocks of a reference, where BibTeX's styles write \newblock
    "nocase",  # changes nothing; pandoc marks a text that kept its letter case, and its preset does so too
    "host",  # an element of the host document, which the adapter finds again by the value; children: its text
    "footnote",  # a footnote's mark; value: the note's anchor; detail: the mark's own; children: its number
    # Marks, which `base/marks.py` describes. Finishing removes them, unless the host has asked to keep them.
    "field",  # value: the field that the children came from; detail: which name or part of it
    "work",  # value: the key of the work whose fields the children are
    # The kinds below are structure. Finishing removes them, so no writer sees them.
    "quoted",  # takes the marks of the language that it stands in
    "protected",  # keeps its letter case
    "switch",  # value: `!` or `*`; children: one `lang` span an alternative
    "sort",  # prints nothing; value: the text that sorting sees here
]  # fmt: skip


class Span(NamedTuple):
    """A marked stretch of text. `Kind` says what the other fields mean."""

    kind: Kind
    children: Text = ()
    value: str = ""
    detail: str = ""
    rtl: bool = False  # finishing sets it on `lang` spans

    def holding(self, children: Text) -> Span:
        return Span(self.kind, children, self.value, self.detail, self.rtl)


Node: TypeAlias = str | Span
Text: TypeAlias = tuple[Node, ...]

NBSP = "\u00a0"
_LINKABLE = lazy_pattern(r"(?:https?://|ftp://|mailto:)[^\x00-\x1f\x7f]+\Z", re.IGNORECASE)


def concat(*parts: Node | Text) -> Text:
    """One text from strings, spans and texts. Neighbouring strings merge, and empty ones go."""
    if len(parts) == 1 and type(only := parts[0]) is str:
        return (only,) if only else ()
    nodes: list[Node] = []
    pending = ""  # CPython grows a local string in place, so many small pieces take linear time
    for part in parts:
        if type(part) is str:
            pending += part
            continue
        for node in part if type(part) is tuple or not isinstance(part, (str, Span)) else (part,):
            if isinstance(node, str):
                pending += node
            elif pending:
                nodes += (pending, node)
                pending = ""
            else:
                nodes.append(node)
    return (*nodes, pending) if pending else tuple(nodes)


def join(separator: Node | Text, parts: Iterable[Node | Text]) -> Text:
    """The parts that are not empty, with the separator between them."""
    pieces: list[Node | Text] = []
    for part in parts:
        if part:
            pieces += (separator, part)
    return concat(*pieces[1:])


def wrap(kind: Kind, content: str | Text, value: str = "") -> Text:
    """The content inside a span, or nothing if there is no content."""
    if not content:
        return ()
    return (Span(kind, (content,) if isinstance(content, str) else content, value),)


def link(address: str, content: str | Text) -> Text:
    """A link, if the address is http, https, ftp or mailto; otherwise only the content."""
    return wrap("link", content, address) if _LINKABLE.match(address) else concat(content)


def plain(text: Text) -> str:
    """The characters alone. Quotations that are not finished have no marks yet."""
    if len(text) == 1 and isinstance(only := text[0], str):
        return only
    string = ""
    for node in text:
        string += node if isinstance(node, str) else plain(node.children)
    return string


def own_words(text: Text) -> str:
    """The characters outside spans of other languages; those inside, if there are no other letters."""
    text = concat(*(node.children if isinstance(node, Span) and node.kind == "field" else node for node in text))
    words = "".join(
        node if isinstance(node, str) else "" if node.kind == "lang" else plain(node.children) for node in text
    )
    if any(map(str.isalpha, words)):
        return words
    return "".join(own_words(node.children) for node in text if not isinstance(node, str))


def sort_text(text: Text) -> str:
    r"""The characters that sorting sees: those of `plain`, with \noopsort's hints in their places."""
    string = ""
    for node in text:
        string += node if isinstance(node, str) else node.value if node.kind == "sort" else sort_text(node.children)
    return string


def spans(text: Text) -> Iterator[Span]:
    """Every span, outer ones first."""
    for node in text:
        if not isinstance(node, str):
            yield node
            yield from spans(node.children)


VERBATIM_KINDS: frozenset[Kind] = frozenset(
    {"protected", "math", "logo", "raw", "cite", "host", "footnote", "monospace"}
)


def map_strings(text: Text, change: Callable[[str], str], skip: frozenset[Kind] = VERBATIM_KINDS) -> Text:
    """The text with each string changed, in reading order, except inside spans of the kinds in `skip`."""
    return tuple(
        change(node) if isinstance(node, str)
        else node if node.kind in skip
        else node.holding(map_strings(node.children, change, skip))
        for node in text
    )  # fmt: skip
