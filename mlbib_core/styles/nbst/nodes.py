"""What the nodes of a style's tree print, and how they sort."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, TypeAlias

from mlbib_core.base.marks import marked
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Span, Text, concat, join, plain, sort_text
from mlbib_core.collation import Order, find_order
from mlbib_core.formats.xml.parser import Element
from mlbib_core.languages import Language
from mlbib_core.model.name import Name
from mlbib_core.model.names.customs import without_unsorted_prefix
from mlbib_core.model.schema import MONTH_MACROS, NAME_FIELDS
from mlbib_core.model.work import Work
from mlbib_core.styles.builtin.sorting import Sorter
from mlbib_core.styles.nbst.tree import Tree
from mlbib_core.styles.protocol import Job
from mlbib_core.wording.initials import abbreviated
from mlbib_core.wording.punctuation import enumerated

# An element, or lxml's string for an attribute or a text node, which knows its parent.
XmlNode: TypeAlias = Any

_WORD = lazy_pattern(r"[^\W\d_]{2}|[^\W\d_\x00-\x7f]")
_ATOMS = ("math", "logo", "cite", "sort")


def element_of(node: XmlNode) -> Element | None:
    """The element itself, or the one that an attribute or text belongs to. None for a string that the style made."""
    if not isinstance(node, str):
        return node if isinstance(node, Element) else None
    parent: Element | None = node.getparent() if hasattr(node, "getparent") else None
    return parent.getparent() if parent is not None and node.is_tail else parent  # type: ignore[attr-defined]


class Nodes:
    def __init__(self, tree: Tree, job: Job) -> None:
        self._tree = tree
        self._job = job
        self._orders: dict[str, tuple[Order, Sorter]] = {}

    def work(self, node: XmlNode) -> Work | None:
        """The work of the nearest entry or original."""
        return next((self._tree.works[each] for each in _upwards(node) if each in self._tree.works), None)

    def listed_language(self, node: XmlNode) -> Language | None:
        """The language that the options give the reference that a node belongs to."""
        chain = list(_upwards(node))
        return self._tree.languages[chain[-2]] if len(chain) > 1 else None

    def own_language(self, node: XmlNode) -> Language | None:
        return next((self._tree.languages[each] for each in _upwards(node) if each in self._tree.languages), None)

    def name(self, node: XmlNode) -> Name | None:
        return next((self._tree.names[each] for each in _upwards(node) if each in self._tree.names), None)

    def text(self, node: XmlNode, around: Language) -> Text:
        """The content of a node, in a span if its language is not that of the text around it."""
        text = self._text(node, around)
        marks = () if getattr(node, "is_attribute", False) else map(self._tree.marks.get, _upwards(node))
        mark = next(filter(None, marks), None)
        return marked(mark[0], text, mark[1]) if mark else text

    def _text(self, node: XmlNode, around: Language) -> Text:
        if isinstance(node, str):
            parent = element_of(node)
            content = None if parent is None or node.is_attribute else self._tree.contents.get(parent)  # type: ignore[attr-defined]
            return _within((str(node),), content.language if content else around, around)
        if not isinstance(node, Element):  # a namespace
            return ()
        if content := self._tree.contents.get(node):
            span = self._tree.spans.get(node)
            return (span,) if span and span.kind in _ATOMS else _within(content.text, content.language, around)
        if node.tag in NAME_FIELDS:
            return self.names(node, around)
        if node.tag in ("name", "personname") and (name := self.name(node)):
            return name.marked(name.full(), around)
        if node.tag in MONTH_MACROS and not len(node):
            return (around.month(MONTH_MACROS.index(node.tag) + 1),)
        return concat(node.text or "", *(self.text(child, around) for child in node))

    def spans_around(self, node: XmlNode, around: Language) -> list[Span]:
        """The markup that an element stands for, the outer first."""
        span = self._tree.spans.get(node) if isinstance(node, Element) else None
        if span is None or span.kind in _ATOMS:
            return []
        language = self._tree.contents[node].language
        return [span] if span.kind == "lang" or language is around else [Span("lang", (span,), language.tag), span]

    def names(self, field: Element, around: Language, *, abbreviate: bool = False) -> Text:
        forms: dict[bool, list[Text]] = {False: [], True: []}
        for element in field.iterchildren("name"):
            name = self._tree.names[element]
            form = name.marked((abbreviated(name) if abbreviate else name).full(), around)
            forms["collaborator" in element.attrib].append(form)
        text = enumerated(forms[False], around, () if field.find("others") is None else (around.term("etal"),))
        if not forms[True]:
            return text
        return join(" ", (text, around.phrase("with", names=enumerated(forms[True], around, ()))))

    def separator(self, element: Element, language: Language) -> str:
        """What stands before a name, `others` or a last page."""
        if element.tag == "lastpage":
            return "–"
        if element.tag == "others":
            return " " + language.term("etal")
        role = element.get("collaborator")
        before = [each for each in islice(element.itersiblings(preceding=True), 2) if each.get("collaborator") == role]
        following = element.getnext()
        if role and not before:
            return f" {plain(language.phrase('with', names='')).strip()} "
        people = (self._tree.names.get(each) for field in element.iterancestors(*NAME_FIELDS) for each in field)
        mark = language.comma_between(plain(name.full()) for name in people if name)
        if mark != language.list_comma or (following is not None and following.get("collaborator") == role):
            return mark + language.space
        comma = language.comma if language.serial_comma and len(before) > 1 else ""
        name = plain(self._tree.names[element].full()) if element in self._tree.names else ""  # Spanish `y` or `e`
        return comma + plain(language.phrase("and", first="", second=name)).removesuffix(name)

    def sort_key(self, node: XmlNode | None, string: str, order_name: str, lower_first: bool) -> str:
        """The key of a node, or else of the string."""
        order, sorter = self._order(order_name)
        if not isinstance(node, Element):
            string = string if node is None else str(node)
        elif node in self._tree.works:
            return _flattened(sorter.key(self._tree.works[node]))
        elif node.tag in NAME_FIELDS:
            return _flattened(tuple(_name_key(self._tree.names[each], order) for each in node.iterchildren("name")))
        elif node.tag in ("name", "personname", "last", "othername") and (name := self.name(node)):
            whole = node.tag != "last"
            return _flattened(_name_key(name, order) if whole else order.name_key(_sorted_as(name, name.last)))
        elif node.tag == "month":
            return node.get("number", "").zfill(2)
        else:
            string = sort_text(self.text(node, self._job.language))
        return order.key(string.swapcase() if lower_first else string)

    def _order(self, order_name: str) -> tuple[Order, Sorter]:
        if order_name not in self._orders:
            job = self._job
            order = find_order(order_name, job.languages, job.report) if order_name else job.order
            self._orders[order_name] = (order, Sorter(replace(job, order=order)))
        return self._orders[order_name]


def _upwards(node: XmlNode) -> Iterator[Element]:
    element = element_of(node)
    while element is not None:
        yield element
        element = element.getparent()


def _within(text: Text, language: Language, around: Language) -> Text:
    if language is around or not _WORD.search(plain(text)):
        return text
    return (Span("lang", text, language.tag),)


def _sorted_as(name: Name, family: Text) -> str:
    return name.sortingkey or without_unsorted_prefix(sort_text(family), name.language)


def _name_key(name: Name, order: Order) -> tuple[str, str]:
    return order.name_key(_sorted_as(name, name.family())), order.key(sort_text(name.first))


def _flattened(key: object) -> str:
    """A string that compares as the nested tuples of strings and numbers do."""
    if isinstance(key, tuple):
        return "".join(["\2" + _flattened(part) for part in key]) + "\0\0"
    return f"{key + 2**64:021}" if isinstance(key, int) else str(key).replace("\0", "\0\1") + "\0\0"
