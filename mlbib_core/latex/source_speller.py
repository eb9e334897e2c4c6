"""Adds language marks to the TeX that a `.bst` style wrote, and spells its letters for the document."""

from __future__ import annotations

import re

from mlbib_core.latex.characters import UNSPACED_COLON
from mlbib_core.latex.methods import ChosenMethod, differs
from mlbib_core.latex.speller import LatexSpeller
from mlbib_core.model.reference import Reference

_GROUPING = re.compile(r"(\\foreignlanguage\{[\w-]+\}\{|\\[\\{}]|[{}])")
# A colon between volume and pages; or else an address or formula, which must stay as it is.
_PAGES_COLON = re.compile(
    r"(\\\w*(?:url|ref|doi|path|cite|print)\w*\s*\{[^}]*\}|\$[^$]*\$)|(?<=[\d)]):(?=\d|\\penalty)", re.I
)


class SourceSpeller(LatexSpeller):
    r"""Spells TeX that has `\foreignlanguage` around its foreign fragments."""

    def source(self, reference: Reference, source: str) -> str:
        """The TeX of a whole reference, set in its language."""
        choice = self._usable(self._methods.for_reference(reference) or self._default_method(reference.language))
        if choice and choice.language.base == "fr":
            source = _PAGES_COLON.sub(lambda found: found[1] or UNSPACED_COLON, source)
        body = self._around(self.fragments(source, choice), choice)
        return "\\leavevmode" * bool(choice and choice.language.rtl != self._document.main.rtl) + body

    def fragments(self, source: str, around: ChosenMethod | None = None) -> str:
        """TeX that stands in the language `around`, or else in the main one."""
        pieces = []
        groups = [(around or self._methods.main_method, "")]  # the method in force in each, and what closes it
        for index, part in enumerate(_GROUPING.split(source)):
            active = groups[-1][0]
            if not index % 2:
                pieces.append(self._respelt(part, active))
            elif part == "}":
                pieces.append(groups.pop()[1] if groups[1:] else part)
            elif identifier := part.removeprefix("\\foreignlanguage{")[:-2]:
                language = self._output_context.languages.get(identifier)
                inner = self._methods.choose(language, identifier) or self._default_method(language, identifier)
                inner = self._usable(inner)
                opening, closing = inner.method[2:4] if inner and differs(inner, active) else ("{", "}")
                pieces.append(opening)
                groups.append((inner or active, closing))
            else:
                pieces.append(part)
                groups += [(active, "}")] if part == "{" else []
        return "".join(pieces)

    def source_label(self, source: str) -> str:
        return self._respelt(source, self._methods.main_method)

    def _usable(self, choice: ChosenMethod | None) -> ChosenMethod | None:
        """The method, but none for 8-bit Greek, which would print the style's Latin letters as Greek."""
        return None if choice and choice.language.script == "Grek" and not self._repertoire.unicode_engine else choice
