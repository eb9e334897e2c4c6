"""What the processor gives a style, and what it takes back."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from itertools import groupby
from types import MappingProxyType
from typing import Protocol

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.options import Options
from mlbib_core.base.records import FrozenRecord, NamedTuple
from mlbib_core.base.text import Text
from mlbib_core.collation import Order
from mlbib_core.languages import Language, Languages
from mlbib_core.model.catalog import Catalog
from mlbib_core.model.citation import Citation, RenderedCitation
from mlbib_core.model.reference import Layout, Reference
from mlbib_core.model.work import Work


class Job(FrozenRecord):
    """One run of a style."""

    # Every work to list, by key, in the order of first citation. Each is seen in its reference's language.
    works: Mapping[str, Work]
    # In document order. Keys are those of `works`; any other is unknown, has been reported, and prints as `key?`.
    citations: Sequence[Citation]
    options: Options
    language: Language  # the document's
    languages: Languages
    order: Order
    catalog: Catalog
    report: Report
    ranks: Mapping[str, tuple[int, ...]]
    citation_language: Language | None  # None where each work is cited in its own
    first_number: int = 1
    counts_down: Container[str] = ()  # the keys of the works whose lists are numbered downwards
    shorthands: Container[str] = ()  # the keys of those that are cited by their shorthands
    people: Callable[[str], Work] | None = None  # gives a work with all its names, where `works` have them cut
    adds_to: Callable[[str], bool] = lambda key: False  # whether the processor will add to a work's reference
    spells_and: bool = False  # whether running text joins names by the word, where the style has a sign
    is_trial: bool = False  # it only asks what the style prints of a work, and its result is in no list

    def arranged(self, works: Iterable[Work]) -> list[Work]:
        """Works in the style's order, regrouped by list and `language-groups`. A style numbers them after this."""
        return sorted(works, key=lambda work: self.ranks[work.key])

    def numbers(self, works: Sequence[Work]) -> list[int]:
        """The numbers of works that are arranged."""
        numbers: list[int] = []
        for is_reversed, run in groupby(works, lambda work: work.key in self.counts_down):
            first = self.first_number + len(numbers)
            numbers += range(first, first + len(list(run)))[:: -1 if is_reversed else 1]
        return numbers

    def language_around(self, citation: Citation) -> Language:
        """The language of the sentence that cites."""
        return self.languages.get(citation.lang) if citation.lang else self.language

    def language_of(self, citation: Citation, work: Work | None = None) -> Language:
        """The language of a citation's terms, for one of its works."""
        if self.citation_language is None and work:
            return work.language
        if citation.lang and self.options.citation_language in ("document", "entry"):
            return self.languages.get(citation.lang)
        return self.citation_language or self.language


class Rendering(NamedTuple):
    """A style's result. Its texts are not finished: they may hold `quoted`, `protected` and `cite` spans."""

    references: Sequence[Reference]  # in the list's order; empty if the style has no bibliography
    citations: Sequence[RenderedCitation]  # one for each of the job's; links to references are `ref` spans
    mention: Callable[[Citation], Text]  # renders a citation that stands inside a reference
    layout: Layout = Layout()
    # The authors or the year of one work, as its citations have them; nothing if the style has no form of its own.
    part: Callable[[Citation], Text] = lambda citation: ()


class Style(Protocol):
    """A way to format references and citations. A style inherits this class, and states the traits that differ."""

    numeric: bool = False  # its labels are numbers, which run on from list to list
    sorts: bool = True  # otherwise its list is in the order of first citation
    makes_notes: bool = False  # its citations are footnotes
    words_citations: bool = False  # it defines how citations look, which BibTeX's kind leaves to the document
    narrative_and: str = "style"  # the default of that option: `word` if its citations' ampersand is not for sentences
    forms: str = "apa"  # the preset of the option `forms` that its family of styles uses
    abbreviates: bool = False  # it applies the option `abbreviations` itself
    limits_names: bool = False  # it applies `max-names` itself; any other style is given lists that are cut
    default_language: str = ""  # the tag that applies where the document states no language
    macros: Mapping[str, str] = MappingProxyType({})  # texts for @string names that the sources leave undefined

    def render(self, job: Job) -> Rendering:
        """The references and citations of a job."""

    def locator_words(self, language: Language) -> Mapping[str, str] | None:
        """The label that each word for a locator means, if the style has its own words."""
        return None
