"""What a host does with a result: it walks it as a tree, or has it written with its own addresses."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from mlbib_core.base.text import Node, Span, Text, concat, plain
from mlbib_core.model.reference import Bibliography
from mlbib_core.writers import html

Address: TypeAlias = Callable[[str, str], str]  # from a page's name and an anchor; nothing means no link

_FONTS = (
    "italic", "bold", "smallcaps", "monospace", "underline", "superscript", "subscript",
    "no-italic", "no-bold", "no-smallcaps", "no-underline", "baseline",
)  # fmt: skip


class Fragment(NamedTuple):
    """A stretch of a citation or reference. What it states holds for all its children; one with none is a string."""

    text: str  # all its characters
    children: tuple[Fragment, ...] = ()
    font: str = ""
    lang: str = ""
    dir: str = ""  # `ltr` or `rtl`, beside `lang`
    link: str = ""
    field: str = ""
    key: str = ""  # of the work that it links to or belongs to
    math: str = ""  # a formula's TeX; the children are a rendering
    display: str = ""  # CSL's `block`, `indent`, `left-margin` or `right-inline`


def to_tree(text: Text, address: Address | None = None) -> tuple[Fragment, ...]:
    """A citation's or reference's text as a tree. By default a link to a reference is `page#anchor`."""
    fragments: list[Fragment] = []
    for node in text:
        if isinstance(node, str):
            fragments.append(Fragment(node))
            continue
        bare = Fragment(plain(node.children), to_tree(node.children, address))
        stated = _stating(bare, node, address)
        fragments += bare.children if stated == bare else (stated,)
    return tuple(fragments)


def _stating(fragment: Fragment, span: Span, address: Address | None) -> Fragment:
    if span.kind in _FONTS:
        return fragment._replace(font=span.kind)
    if span.kind == "lang":
        return fragment._replace(lang=span.value, dir="rtl" if span.rtl else "ltr")
    if span.kind == "ref":
        return fragment._replace(key=span.value, link=_target(span, address) if address else span.detail)
    names = {"link": "link", "field": "field", "work": "key", "math": "math", "block": "display"}
    return fragment._replace(**{names[span.kind]: span.value}) if span.kind in names else fragment  # type: ignore[arg-type]


def to_html(text: Text | Bibliography, address: Address | None = None) -> str:
    """A text or a whole list as HTML. By default a link to a reference is `#ref-KEY`."""
    if isinstance(text, Bibliography):
        return html.list_html(with_linked_references(text, address))
    return html.to_html(with_links(text, address))


def with_linked_references(bibliography: Bibliography, address: Address | None) -> Bibliography:
    """A list whose links lead to the host's addresses."""
    references = (each._replace(text=with_links(each.text, address)) for each in bibliography.references)
    return bibliography._replace(references=tuple(references))


def with_links(text: Text, address: Address | None) -> Text:
    """A text whose links to references and citations lead to the host's addresses."""
    if address is None:
        return text
    parts: list[Node | Text] = []
    for node in text:
        if isinstance(node, str):
            parts.append(node)
        elif node.kind != "ref":
            parts.append(node.holding(with_links(node.children, address)))
        else:
            parts.append(Span("link", node.children, target) if (target := _target(node, address)) else node.children)
    return concat(*parts)


def _target(span: Span, address: Address) -> str:
    page, _, anchor = span.detail.partition("#")
    return anchor and address(page, anchor)
