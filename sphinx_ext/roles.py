"""The `cite` and `footcite` roles. They only leave a placeholder, since labels depend on every page."""

from __future__ import annotations

import re

from docutils import nodes
from sphinx.util.docutils import ReferenceRole

from mlbib_core.base.diagnostics import Diagnostic, Location

from .records import FLAWS, RECORD, CitationRecord, TypedKey, located

# What each role shows. In a role's name, `c` adds a capital, `par` brackets, and `s` all authors.
FOOTCITE_ROLES = {"p": "parenthetical", "ps": "parenthetical", **dict.fromkeys(("t", "ts", "ct", "cts"), "textual")}
CITE_ROLES = {
    **FOOTCITE_ROLES,
    **dict.fromkeys(("alp", "alps"), "bare"),
    **dict.fromkeys(("label", "labelpar"), "label"),
    **dict.fromkeys(("year", "yearpar"), "year"),
    **dict.fromkeys(("author", "authors", "authorpar", "authorpars", "cauthor", "cauthors"), "author"),
    "title": "title",
    "full": "full",
    "empty": "nothing",
}

_TARGET = re.compile(r" ?(?:\{([^{}]*)\} ?)?([^{}\s,]+) ?(?:\{([^{}]*)\} ?)?(?:,|\Z)")


def parse_targets(typed: str) -> tuple[TypedKey, ...]:
    """The parts of `{pre}key{post},key`, or nothing if the text has another form."""
    typed = " ".join(typed.split())
    targets = []
    position = 0
    while found := _TARGET.match(typed, position):
        targets.append(TypedKey(found[2], (found[1] or "").strip(), (found[3] or "").strip()))
        position = found.end()
    return tuple(dict.fromkeys(targets)) if position == len(typed) else ()


class CiteRole(ReferenceRole):
    """Any of the roles."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        if self.disabled:
            return [nodes.Text(self.title.removeprefix("!"))], []
        domain, _, role = self.name.lower().partition(":")
        node = placeholder(domain, role or "p", self.target, self.title, located(*self.get_source_info()))
        node.rawsource = self.rawtext
        return [node], []


def placeholder(domain: str, role: str, typed: str, shown: str, location: Location) -> nodes.inline:
    """The node that stands for a citation until its page is written."""
    node = nodes.inline(typed, shown, classes=["bibtex-citation"])
    if targets := parse_targets(typed):
        node[RECORD] = CitationRecord(domain, role, targets, location)
    else:
        message = f"'{typed}' is not a list of keys such as {{see}}key{{p. 4}},other"
        node[FLAWS] = [Diagnostic("malformed-citation", message, location)]
    return node
