"""What a compiled style calls for XSLT's own work: printing nodes, cutting strings, sorting and changing language."""

from __future__ import annotations

import math
from collections.abc import Sequence

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Diagnostic, Location, MlbibError
from mlbib_core.base.text import Span, Text, sort_text
from mlbib_core.formats.xml.parser import Element
from mlbib_core.languages import Language
from mlbib_core.model.schema import MONTH_MACROS
from mlbib_core.styles.nbst import marked
from mlbib_core.styles.nbst.grammar import INSTRUCTIONS
from mlbib_core.styles.nbst.instructions import OUTSIDE
from mlbib_core.styles.nbst.marked import ordinary
from mlbib_core.styles.nbst.nodes import Nodes, XmlNode, element_of
from mlbib_core.styles.nbst.output import OutputReader
from mlbib_core.styles.nbst.rules import Rules, identified
from mlbib_core.styles.nbst.tree import Tree
from mlbib_core.styles.protocol import Job

_LONGEST_STRING = 32 * limits.VALUE_LENGTH  # a variable may hold a whole list
# Calls and loops. Real styles take a few for each element, or for each character that they walk through.
_STEPS = 200_000
_STEPS_PER_ELEMENT = 100


class Runtime:
    """One run. A language is passed as its tag, which is empty outside all entries."""

    def __init__(self, job: Job, tree: Tree, rules: Rules, locations: Sequence[Location]) -> None:
        self.job = job
        self.nodes = Nodes(tree, job)
        self.spans = marked.Spans()
        self.warnings: list[Diagnostic] = []
        self.site = 0  # of the last call that may have failed
        self._steps_left = _STEPS + sum(_STEPS_PER_ELEMENT + 10 * len(each.text or "") for each in tree.root.iter())
        self._rules = rules
        self._locations = locations
        self.reader = OutputReader(job, self.spans)

    def language(self, tag: str) -> Language:
        return self.job.languages.get(tag) if tag else self.job.language

    def text(self, value: str, language: Language) -> Text:
        """A marked string as rich text; the style's TeX in it is read."""
        if not marked.has_tex(value):
            return self.spans.text(value)
        text = self.reader.fragment(value, language)
        return (*[" "] * ordinary(value).startswith(" "), *text, *[" "] * ordinary(value).endswith(" "))

    # Values

    def node_text(self, nodes: list[XmlNode], tag: str) -> str:
        if not nodes:
            return ""
        language = self.language(tag) if tag else self.nodes.listed_language(nodes[0]) or self.job.language
        text = self.spans.marked(self.nodes.text(nodes[0], language))
        return text and marked.FIELD + text

    def any_text(self, value: object, string: str, tag: str) -> str:
        if isinstance(value, list) and value and element_of(value[0]) is not None:
            return self.node_text(value, tag)
        return self.within_limit(string)

    def any_ordinary(self, value: object, string: str, kind: str) -> object:
        return ordinary(string) if kind in ("string", "RTF") else value

    def ordinary(self, value: str) -> str:
        return ordinary(value)

    def within_limit(self, value: str) -> str:
        if len(value) > _LONGEST_STRING:
            raise MlbibError("limit", "a variable has grown beyond the limit of 32 MB; is a recursion endless?")
        return value

    def copies(self, tag: str, value: object, string: str) -> str:
        if not (isinstance(value, list) and value and element_of(value[0]) is not None):
            return string
        return "".join(
            self.opening(tag, [each]) + self.node_text([each], tag) + self.closing(tag, [each]) for each in value
        )

    def opening(self, tag: str, nodes: list[XmlNode]) -> str:
        return "".join(map(self.spans.opening, self.nodes.spans_around(nodes[0], self.language(tag)))) if nodes else ""

    def closing(self, tag: str, nodes: list[XmlNode]) -> str:
        return marked.CLOSE * len(self.nodes.spans_around(nodes[0], self.language(tag))) if nodes else ""

    # XPath's string functions

    def substring(self, value: str, start: float, length: float | None = None) -> str:
        first = _rounded(start)
        last = math.inf if length is None else first + _rounded(length)
        if not first < last:  # also if either is NaN
            return ""
        return marked.cut(value, *(int(min(max(place - 1, 0), len(value))) for place in (first, last)))

    def substring_before(self, value: str, mark: str) -> str:
        return marked.cut(value, 0, max(ordinary(value).find(mark), 0))

    def substring_after(self, value: str, mark: str) -> str:
        start = ordinary(value).find(mark)
        return marked.cut(value, start + len(mark), len(value)) if start >= 0 else ""

    def normalize_space(self, value: str) -> str:
        return marked.normalized(value)

    def translate(self, value: str, old: str, new: str) -> str:
        return marked.translated(value, old, new)

    def is_instruction(self, name: str) -> bool:
        return name.rpartition(":")[2] in INSTRUCTIONS

    def sort_key(self, value: object, string: str, order: str, data_type: str, case_order: str) -> str:
        node = value[0] if isinstance(value, list) and value and element_of(value[0]) is not None else None
        string = sort_text(self.spans.restored((string,)))
        if data_type != "number":
            # libxslt compares bytes, and a key may hold some that XML does not allow.
            return (
                self.nodes.sort_key(node, string, order, case_order == "lower-first")
                .encode("utf-8", "surrogatepass")
                .hex()
            )
        if isinstance(node, Element):
            first = node.find("firstpage")
            return node.get("number") or sort_text(self.nodes.text(node if first is None else first, self.job.language))
        return string if node is None else str(node)

    # Languages

    def listed_language(self, nodes: list[XmlNode]) -> str:
        return language.tag if nodes and (language := self.nodes.listed_language(nodes[0])) else ""

    def own_language(self, nodes: list[XmlNode]) -> str:
        return language.tag if nodes and (language := self.nodes.own_language(nodes[0])) else ""

    def identify(self, identifier: str) -> str:
        document = self.job.language  # its name may be a tag that nothing else knows
        return (document if identifier == document.name else identified(identifier, self.job.languages)).tag

    def variant(self, tag: str) -> str:
        return self._rules.nearest(self.language(tag)) if tag else OUTSIDE

    def enter(self, tag: str) -> str:
        return tag and self.spans.entering(tag)

    def lacks_template(self, name: str) -> str:
        raise MlbibError("bad-style", f"there is no template '{name}' for this language; add one that states none")

    # The templates of `defaults`

    def separator(self, tag: str, nodes: list[Element]) -> str:
        return self.nodes.separator(nodes[0], self.language(tag))

    def soft_space(self, tag: str, nodes: list[Element]) -> str:
        return marked.SOFT

    def genitive_month(self, tag: str, nodes: list[Element]) -> str:
        return self.language(tag).month(MONTH_MACROS.index(nodes[0].tag) + 1, genitive=True)

    def unmatched(self, tag: str, nodes: list[Element], text: str) -> str:
        """What an entry without a template prints, marked so that it counts only inside its own reference."""
        if "\\bibitem" in ordinary(text):
            return text
        return self.spans.opening(Span("work", ("",), nodes[0].get("id", ""))) + text + marked.CLOSE

    # Messages

    def step(self, site: float) -> str:
        self._steps_left -= 1
        if self._steps_left < 0:
            message = "the style goes beyond the limit of steps; its calls seem to multiply without end"
            raise MlbibError("limit", message, self._locations[int(site)])
        return ""

    def at(self, site: float, value: str) -> str:
        self.site = int(site)
        return value

    def warn(self, nodes: list[XmlNode], message: str, site: float) -> str:
        work = self.nodes.work(nodes[0]) if nodes else None
        where = work.location if work else self._locations[int(site)]
        self.warnings.append(
            Diagnostic("style-warning", " ".join(ordinary(message).split()), where, work.key if work else "")
        )
        return ""

    def stop(self, nodes: list[XmlNode], message: str, site: float) -> str:
        work = self.nodes.work(nodes[0]) if nodes else None
        raise MlbibError("style-stop", ordinary(message), self._locations[int(site)], work.key if work else "")


def _rounded(number: float) -> float:
    return math.floor(number + 0.5) if math.isfinite(number) else number
