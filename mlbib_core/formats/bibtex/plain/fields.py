"""A work's fields one by one, as TeX that holds no switch and that LaTeX can set."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping

from mlbib_core.base.text import Span, Text, concat, plain, spans, wrap
from mlbib_core.formats.bibtex.strings import PREDEFINED
from mlbib_core.model.schema import KEY_FIELDS, LANGUAGE_FIELDS, NAME_FIELDS, SYNONYMS, VERBATIM_FIELDS, is_housekeeping
from mlbib_core.model.work import Work
from mlbib_core.tex import commands
from mlbib_core.tex.braces import is_balanced
from mlbib_core.tex.marked import as_tex

_NOT_PROSE = frozenset({*KEY_FIELDS, *LANGUAGE_FIELDS, *NAME_FIELDS, *VERBATIM_FIELDS, "date", "urldate", "options"})
_WITHOUT_LANGUAGE = frozenset({"month", "year", "pages", "volume", "number", "edition", "key", "isbn", "issn"})
_BARE_SIGN = re.compile(r"""(?<!\\)[&%#_^$"]""")
_FORMULA = re.compile(r"(?<!\\)\$[^$&%#]{1,500}\$")
_SUSPECT = re.compile(r"""[&%#_"]|\\(?:mkbib|enquote)""")
# A formula, an escaped sign, or a command whose argument may be verbatim or a key.
_NOT_TEXT = re.compile(
    r"\$[^$]*\$|\\\(.*?\\\)|\\[^A-Za-z]"
    r"|\\(?!emph|text(?:it|bf|sc|tt)|mkbib)[A-Za-z]+ ?(?:\[[^][]*\])?(?:\{(?:[^{}]|\{[^{}]*\})*\}|([|=+!]).*?\1)+"
)
# Styles may treat any other field as verbatim.
_PROSE = frozenset({
    *NAME_FIELDS, "title", "subtitle", "booktitle", "journal", "journaltitle", "series", "publisher", "institution",
    "organization", "school", "address", "location", "howpublished", "number", "type", "note", "addendum",
})  # fmt: skip
_COMMAND = re.compile(r"\\([A-Za-z]+)")
# mlbib knows these, and LaTeX without packages does not.
_OF_PACKAGES = frozenset({
    *commands.CONVENTIONAL, *commands.QUOTATIONS, *commands.CITATIONS, *commands.LOGOS, *commands.SORT_HINTS,
    *(name for name in commands.FONTS if name.startswith("mkbib")), "foreignlanguage", "selectlanguage", "path", "nth",
}) - {"cite", "noopsort", *commands.TEX_LOGOS}  # fmt: skip


class PlainFields:
    """A work's fields under a style's `macros`; `defined` are the commands of an output that must stand alone."""

    def __init__(self, work: Work, macros: Mapping[str, str], defined: frozenset[str] | None) -> None:
        self._work = work
        self._macros = {} if macros.items() <= PREDEFINED.items() else {**PREDEFINED, **macros}
        self._defined = defined
        self._sources: dict[int, Mapping[str, str]] = {}

    def all(self, printed: Container[str]) -> dict[str, Text]:
        """Every field, the empty ones too, which BibTeX tells from missing ones. Unprinted records stay as they are."""
        work = self._work
        fields: dict[str, Text] = {}
        for name, value in {**work.entry.fields, **work.fields}.items():
            if name not in work.fields:
                fields |= {} if value else {name: ()}  # one that has a value was left out on purpose
            elif not is_housekeeping(name) or name in printed or SYNONYMS.get(name, name) in printed:
                fields[name] = self.get(name)
            else:
                fields[name] = concat(value.source)
        return fields

    def get(self, name: str) -> Text:
        work = self._work
        if name in _NOT_PROSE:
            return concat(self._source(name))
        if self._has_switch(name) or self.must_rewrite(name):
            return self.of_text(name, work.text(name))
        language = work.language_of(name)
        if language.tag == work.reference_language.tag or name in _WITHOUT_LANGUAGE:
            return concat(self._source(name))
        return wrap("lang", self._source(name), language.tag)

    def of_text(self, name: str, text: Text) -> Text:
        keeps = "title" in name and self._work.language_of(name).changes_case
        if len(text) == 1 and isinstance(only := text[0], Span) and only.kind == "lang" and not only.detail:
            return (only.holding(as_tex(only.children, keep_foreign_case=keeps)),)
        return as_tex(text, keep_foreign_case=keeps)

    def must_rewrite(self, name: str) -> bool:
        source = self._work.raw(name)
        if self._defined is None:
            return bool(_SUSPECT.search(source)) and self._misleads_latex(name, source)
        used = _OF_PACKAGES.intersection(_COMMAND.findall(source))
        return not used <= self._defined or bool(_BARE_SIGN.search(_FORMULA.sub("", source))) or not is_balanced(source)

    def _misleads_latex(self, name: str, source: str) -> bool:
        """Whether LaTeX would misread a value. Outside English, a `"` depends on the languages that it has loaded."""
        if "\\mkbib" in source or ("\\enquote" in source and not self._work.fields[name].is_tex):
            return True
        signs = "&%#_" if self._work.language_of(name).base == "en" else '&%#_"'
        return name in _PROSE and not set(signs).isdisjoint(_NOT_TEXT.sub("", source))

    def _has_switch(self, name: str) -> bool:
        if not self._work.has_switch(name):
            return False
        text = self._work.source_text(name)
        return any(span.kind == "lang" for span in spans(text)) and plain(text) != self._work.raw(name)

    def _source(self, name: str) -> str:
        """The value's TeX, with the style's texts for its macros."""
        value = self._work.fields[name]
        owner, there = self._work.origins.get(name, (self._work, name))
        if not self._macros or owner.entry.fields.get(there) is not value:
            return value.source
        if id(owner.entry) not in self._sources:
            self._sources[id(owner.entry)] = owner.entry.fields_with(self._macros)
        return self._sources[id(owner.entry)].get(there, value.source)
