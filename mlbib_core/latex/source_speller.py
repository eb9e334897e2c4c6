"""Adds language marks to the TeX that a `.bst` style wrote, and spells its letters for the document."""

from __future__ import annotations

import re
from dataclasses import dataclass

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.languages.scripts import UPRIGHT, scripts_within
from mlbib_core.latex.characters import UNSPACED_COLON
from mlbib_core.latex.methods import ChosenMethod, differs
from mlbib_core.latex.polyglossia import in_direction
from mlbib_core.latex.scripts import font_script
from mlbib_core.latex.speller import LatexSpeller
from mlbib_core.model.reference import Reference

_GROUPING = lazy_pattern(r"(\\foreignlanguage\{[\w-]+\}\{|\\[\\{}]|[{}])")
# A colon between volume and pages; or else an address or formula, which must stay as it is.
_PAGES_COLON = lazy_pattern(
    r"(\\\w*(?:url|ref|doi|path|cite|print)\w*\s*\{[^}]*\}|\$[^$]*\$)|(?<=[\d)]):(?=\d|\\penalty)", re.I
)
_SLANT_DECLARATION = lazy_pattern(r"\\(?:em|it|sl|itshape|slshape)(?![A-Za-z])")
_SLANT_COMMAND = lazy_pattern(r"\\(?:emph|textit|textsl|BibEmph)\s*\Z")
_BEYOND_GREEK = lazy_pattern(r"[^\x00-\u052f](?:[^\x00-\u052f]| (?=[^\x00-\u052f]))*")
_OTHER_LETTER = r"[\u0386-\u1dff\u1f00-\u1fff\u3040-\ud7af]"
_OTHER_LETTERS = lazy_pattern(f"({_OTHER_LETTER}(?: ?{_OTHER_LETTER})*)")
_NATBIB_LABEL = lazy_pattern(r"(\\bibitem\s*\[)([^{}()\\]*)(\([^()]*\))([^{}()\\]*)(\]\s*\{)")


@dataclass
class _TexGroup:
    """A pair of braces that is open."""

    method: ChosenMethod | None
    closing: str = ""
    is_slanted: bool = False


class SourceSpeller(LatexSpeller):
    r"""Spells TeX that has `\foreignlanguage` around its foreign fragments."""

    def source(self, reference: Reference, source: str) -> str:
        """The TeX of a whole reference, set in its language."""
        choice = self._usable(self._methods.for_reference(reference) or self._default_method(reference.language))
        if choice and choice.language.base == "fr":
            source = _PAGES_COLON.sub(lambda found: found[1] or UNSPACED_COLON, source)
        body = self.fragments(source, choice)
        if not (choice and choice.language.rtl != self._document.main.rtl):
            return self._around(body, choice)
        # Once the paragraph has begun, the label stays in its column.
        body = in_direction(body, choice, self._document)
        return "\\leavevmode" + self._around(body, choice)

    def fragments(self, source: str, around: ChosenMethod | None = None) -> str:
        """TeX that stands in the language `around`, or else in the main one."""
        pieces = []
        groups = [_TexGroup(around or self._methods.main_method)]
        for index, part in enumerate(_GROUPING.split(source)):
            group = groups[-1]
            if not index % 2:
                group.is_slanted |= _SLANT_DECLARATION.search(part) is not None
                pieces.append(self._respelt(_upright(part) if group.is_slanted else part, group.method))
            elif part == "}":
                pieces.append(groups.pop().closing if groups[1:] else part)
            elif identifier := part.removeprefix("\\foreignlanguage{")[:-2]:
                language = self._output_context.languages.get(identifier)
                inner = self._methods.choose(language, identifier) or self._default_method(language, identifier)
                inner = self._usable(inner)
                opening, closing = inner.method[2:4] if inner and differs(inner, group.method) else ("{", "}")
                pieces.append(opening)
                groups.append(_TexGroup(inner or group.method, closing, group.is_slanted))
            else:
                if part == "{":
                    is_slanted = group.is_slanted or _SLANT_COMMAND.search(pieces[-1]) is not None
                    groups.append(_TexGroup(group.method, "}", is_slanted))
                pieces.append(part)
        return "".join(pieces)

    def source_label(self, source: str) -> str:
        """What stands before an item's key. Its words in other scripts get their languages, as in a citation."""
        main = self._methods.main_method
        if main and main.language.rtl and (found := _NATBIB_LABEL.fullmatch(source)):
            latin = self._methods.for_script("Latn")
            marked = (
                latin.method.opening + part + latin.method.closing if latin and index % 2 and _is_latin(part) else part
                for index, part in enumerate(found.groups())
            )
            source = "".join(marked)
        pieces = []
        for index, part in enumerate(_OTHER_LETTERS.split(source)):
            script = font_script(part[0]) if index % 2 and main else ""
            is_foreign = main and script and script not in scripts_within(main.language.script)
            own = self._usable(self._methods.for_script(script)) if is_foreign else None
            spelt = self._respelt(part, own or main)
            pieces.append(own.method.opening + spelt + own.method.closing if own else spelt)
        return "".join(pieces)

    def _usable(self, choice: ChosenMethod | None) -> ChosenMethod | None:
        """The method, but none for 8-bit Greek, which would print the style's Latin letters as Greek."""
        return None if choice and choice.language.script == "Grek" and not self._repertoire.unicode_engine else choice


def _is_latin(source: str) -> bool:
    return any(map(str.isalpha, source)) and not _OTHER_LETTERS.search(source)


def _upright(source: str) -> str:
    """The source with the words of scripts that have no italics taken out of the slanted font."""
    return _BEYOND_GREEK.sub(
        lambda run: f"\\textup{{{run[0]}}}" if any(font_script(each) in UPRIGHT for each in run[0]) else run[0], source
    )
