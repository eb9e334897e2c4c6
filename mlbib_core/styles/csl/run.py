"""One run of a compiled style: the records of its works, and their variables in each locale."""

from __future__ import annotations

from typing import NamedTuple

from mlbib_core.base.text import Text, wrap
from mlbib_core.languages import Language
from mlbib_core.styles.csl.areas import Area, StyleLayout
from mlbib_core.styles.csl.assembly import assemble
from mlbib_core.styles.csl.context import Context, Item, Record
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.source import Element
from mlbib_core.styles.csl.tokens import Tokens
from mlbib_core.styles.protocol import Job


class Program(NamedTuple):
    """A compiled style."""

    citation: Area
    bibliography: Area | None
    locales: list[Element]
    makes_notes: bool
    mark_variable: str  # `citation-number` or `citation-label` if citations print one of them


class Run:
    def __init__(self, program: Program, job: Job) -> None:
        self.program = program
        self.job = job
        self.records = {key: Record(work, number) for number, (key, work) in enumerate(job.works.items(), 1)}
        self._locales: dict[str, Locale] = {}
        self._items: dict[tuple[str, str], Item] = {}

    def locale(self, language: Language) -> Locale:
        if language.tag not in self._locales:
            job = self.job
            overridden = [
                term
                for identifier, terms in job.options.terms.items()
                if job.languages.get(identifier).tag in language.lineage
                for term in terms
            ]
            # An entry that is just `english` is British in a British document.
            dialect = job.language if language.tag in job.language.lineage else language
            self._locales[language.tag] = Locale(language, dialect, self.program.locales, overridden)
        return self._locales[language.tag]

    def start(self, area: Area, record: Record, language: Language) -> tuple[StyleLayout, Context]:
        """The layout for a work, and a fresh context in the language, unless the layout has a language of its own."""
        layout = area.layout_for(record.work.language)
        if layout.locales and language.base not in [tag.partition("-")[0] for tag in layout.locales]:
            language = self.job.languages.get(layout.locales[0])
        key = (record.work.key, language.tag)
        if key not in self._items:
            self._items[key] = Item(record, self.locale(language), self.job)
        return layout, Context(self._items[key])

    def text(self, tokens: Tokens, locale: Locale, around: Language) -> Text:
        """Tokens that were rendered in a locale, as text that stands in the language `around`."""
        text = assemble(tokens, locale, self.job.languages)
        return text if locale.language.tag == around.tag else wrap("lang", text, locale.language.tag)
