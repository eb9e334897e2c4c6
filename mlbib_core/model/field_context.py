"""What reading a field's value depends on: its languages, the library's macros, and where its warnings go."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Node, Span, Text, concat, plain
from mlbib_core.languages import Language
from mlbib_core.model.name import Name
from mlbib_core.tex import Decoder
from mlbib_core.tex.switches import choose_alternatives
from mlbib_core.tex.writing.encode import to_source

if TYPE_CHECKING:
    from mlbib_core.tex.parser import Warn

_BIBSTRING = lazy_pattern(r"\\bib(cp|lc|uc|)([lsx]?)string\s*\{(\w+)\}")


def has_keys(source: str) -> bool:
    r"""Whether TeX holds a `\bibstring`, which prints in the language of the reference."""
    return _BIBSTRING.search(source) is not None


class FieldContext(NamedTuple):
    """The surroundings of one field of one work."""

    decoder: Decoder
    language: Language  # the field's
    entry_language: Language
    reference_language: Language
    warn: Warn
    useprefix: bool = False  # biblatex's option, as the entry sets it

    def decode(self, source: str, language: Language | None = None) -> Text:
        if "string" in source and self.decoder.reads_keys and has_keys(source):
            from mlbib_core.languages.keys import key_words

            def words(found: re.Match[str]) -> str:
                case, form, key = found.groups()
                text = key_words(key, self.reference_language, short=form != "l")
                language = self.reference_language
                return {"cp": language.capitalize, "uc": language.upper, "lc": language.lower}.get(case, str)(text)

            source = _BIBSTRING.sub(words, source)
        return self.decoder.decode(source, language or self.language, self.warn)

    def choose(self, text: Text) -> Text:
        """The text with only those alternatives of its switches that print."""
        return choose_alternatives(text, self.reference_language, self.entry_language, self.decoder.languages)

    def complete(self, text: Text) -> Text:
        """Rich text from a reader, which knows no languages and renders no formulae, as decoding would give it."""
        if len(text) == 1 and isinstance(text[0], str):
            return text
        return concat(*(node if isinstance(node, str) else self._complete_span(node) for node in text))

    def place(self, name: Name) -> Name:
        """A reader's name, with its language."""
        if name.language:
            return name
        stated = self._find(name.identifier) if name.identifier else None
        last, first = (self.choose(self.complete(part)) for part in (name.last, name.first))
        return name._replace(
            last=last,
            first=first,
            language=stated or self.decoder.languages.by_script(plain(last or first), self.language),
            identifier=name.identifier if stated else "",
            forms=tuple(map(self.place, name.forms)),
        )

    def _complete_span(self, span: Span) -> Node | Text:
        if span.kind in ("math", "logo", "raw") and not span.children:
            return self.decode(to_source((span,)))
        span = span.holding(self.complete(span.children))
        if span.kind != "lang":
            return span
        language = self._find(span.value)
        return span._replace(value=language.tag) if language else span.children

    def _find(self, identifier: str) -> Language | None:
        language = self.decoder.languages.find(identifier)
        if language is None:
            self.warn("unknown-language", f"'{identifier[:80]}' is not a known language", once=identifier.lower())
        return language
