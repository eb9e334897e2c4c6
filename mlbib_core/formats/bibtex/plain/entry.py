"""An entry as a plain BibTeX style sees it, and the way by which its languages get into what the style writes."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from mlbib_core.base.text import Node, Span, Text, plain
from mlbib_core.model.name import Name
from mlbib_core.model.work import Work
from mlbib_core.tex.braces import is_balanced
from mlbib_core.tex.marked import with_commands

_NOT_PRINTED = re.compile(r"\\(?:url|href|path|doi|cite[A-Za-z]*|bibinfo|bibfield|begin|end|btxlanguagename) ?\{[^{}]*")


@dataclass
class PlainEntry:
    """Styles cut, count and compare their fields, so they get them without marks; `marked` adds those afterwards."""

    work: Work
    type: str
    texts: dict[str, Text]  # as in `tex_text`
    people: dict[str, Name]  # by their TeX
    kept_titles: frozenset[str]  # the values that must keep their letter case
    fields: dict[str, str] = field(init=False)
    _formatted: dict[str, set[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.fields = {name: plain(text) for name, text in self.texts.items()}

    @property
    def key(self) -> str:
        return self.work.key

    def note_name(self, source: str, formatted: str) -> None:
        """Remember a form that the style gave to a name."""
        name = self.people.get(source.strip())
        if name and name.language.tag != self.work.reference_language.tag:
            self._formatted.setdefault(source.strip(), set()).add(formatted.strip(" ~,"))

    def marked(self, written: str) -> str:
        r"""What a style wrote, with `\foreignlanguage` around the foreign fields and names that it left whole."""
        wanted = [[text] for text in self.texts.values() if any(isinstance(node, Span) for node in text)]
        for source, formatted in self._formatted.items():
            name = self.people[source]
            longest_first = sorted(formatted, key=lambda form: (-len(form), form))
            wanted.append(
                [name.marked((form,), self.work.reference_language) for form in longest_first if len(form) > 1]
            )
        if not wanted:
            return written
        unclaimed = _folded(written)
        hidden = {place for found in _NOT_PRINTED.finditer(written) for place in range(found.start() + 1, found.end())}
        claims: dict[int, Text] = {}
        for forms in sorted(filter(None, wanted), key=lambda forms: -len(plain(forms[0]))):
            for form in forms:
                source = plain(form)
                if is_balanced(source) and (start := _find(unclaimed, _folded(source), hidden)) >= 0:
                    claims[start] = _respelled(form, written[start : start + len(source)])
                    unclaimed = unclaimed[:start] + "\0" * len(source) + unclaimed[start + len(source) :]
                    break
        for start in sorted(claims, reverse=True):
            written = written[:start] + with_commands(claims[start]) + written[start + len(plain(claims[start])) :]
        return written


def _folded(text: str) -> str:
    """In small letters, with each character in its place."""
    return text.replace("İ", "i").lower()


def _find(text: str, words: str, hidden: set[int]) -> int:
    start = text.find(words)
    while start >= 0:
        before, after = text[start - 1 : start], text[start + len(words) :][:1]
        if not (start in hidden or before.isalnum() or before == "\\" or after.isalnum()):
            break
        start = text.find(words, start + 1)
    return start


def _respelled(text: Text, letters: str) -> Text:
    """The text's spans over other characters of the same number."""
    nodes: list[Node] = []
    for node in text:
        length = len(plain((node,)))
        own, letters = letters[:length], letters[length:]
        nodes.append(own if isinstance(node, str) else node.holding(_respelled(node.children, own)))
    return tuple(nodes)
