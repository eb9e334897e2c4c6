"""How a host describes its document, and what it gets back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Container, Mapping, Sequence
from types import MappingProxyType
from typing import Any, Literal

from mlbib_core.base.diagnostics import NOWHERE, Diagnostic, Location
from mlbib_core.base.options import Options
from mlbib_core.base.records import NamedTuple, Record, field
from mlbib_core.base.text import Text
from mlbib_core.languages import Language
from mlbib_core.model.citation import Citation, CitationForm, RenderedCitation
from mlbib_core.model.entry import Library
from mlbib_core.model.reference import Bibliography, Reference


class Place(NamedTuple):
    """A page's name, and an index among its parts."""

    page: str
    position: int


class ListRequest(NamedTuple):
    """A list of references that a document asks for. By default it holds all cited works."""

    options: Options | None = None  # None: the document's

    # It chooses among the cited works …
    scope: Collection[int] | Literal["page"] | None = None  # the citations that it serves; None: all, and `nocite`
    rest: bool = False  # it takes only what no other list took
    is_placed: bool = False  # for the rest: the author wants it, so a list of everything in other forms repeats it
    languages: Sequence[str] = ()
    keywords: Sequence[str] = ()
    types: Sequence[str] = ()
    # … or, given a filter, among all entries.
    filter: str | None = None
    files: Sequence[str] = ()  # the sources in which the filter looks; none means all
    keys: Sequence[str] = ()  # listed whatever the filter says, and even if they are marked `skipbib` or are in a set
    key_prefix: str = ""  # what citations put before a key to mean this list

    restart: bool = False  # it shares neither numbers nor labels with the lists before it
    labels: str = ""  # `shorthand` makes it a list of abbreviations, which takes no work from another list
    label_prefix: str = ""
    marker: Literal["label", "number", "letter", "bullet"] = "label"  # the style's label, or what the host sets
    start: int | None = 1  # where the host counts the items: the first; None continues the page's previous such list

    location: Location = NOWHERE
    library: Library | None = None  # None: the processor's


class FootnoteList:
    """A place for the footnotes made since the previous one. The processor numbers those of a page that has one."""


class OwnFootnote(NamedTuple):
    """A mention of one of the author's footnotes, which are numbered together with the processor's."""

    anchor: str


Part = Citation | ListRequest | FootnoteList | OwnFootnote


class Page(NamedTuple):
    """What one file of the output holds, in the order of its text."""

    parts: Sequence[Part]
    name: str = ""
    hidden: Container[int] = ()  # the positions of parts that count, but that this output leaves out
    fixed_numbers: Container[str] = ()  # of the footnotes that the author numbered


class Brackets(NamedTuple):
    """What stands around and between the works of a citation."""

    left: str = "["
    right: str = "]"
    sep: str = ", "
    sep2: str | None = None  # between just two
    last_sep: str | None = None


class CitationScheme(NamedTuple):
    """How citations are worded. `style` leaves it to the style; `suited` does so if the style defines its citations."""

    kind: Literal["style", "suited", "label", "author_year", "super", "foot"] = "style"
    brackets: Mapping[str, Brackets] = MappingProxyType({})  # by what a form shows, where they are not the usual ones
    text_reference_sep: str = " "
    author_year_sep: str = ", "
    pre_text_sep: str = " "
    post_text_sep: str = ", "
    # The user's own code, which then words a citation from its form, its `CitedWork`s and their footnotes' marks.
    template: Callable[[CitationForm, Sequence[Any], Sequence[Text]], Text] | None = None


class AnchorNames:
    """Names the targets of links, as citeproc does. A host with other rules overrides the methods."""

    def __init__(self, *, for_citations: bool = False) -> None:
        self._for_citations = for_citations
        self._counts: Counter[tuple[str, str]] = Counter()

    def reference(self, place: Place, key: str) -> str:
        """The anchor of a work in the list at this place."""
        return self.unique(place.page, f"ref-{key}")

    def citation(self, place: Place) -> str:
        """The anchor of a citation, or nothing if no link may lead back to it."""
        return self.unique(place.page, f"citation-{place.position + 1}") if self._for_citations else ""

    def footnote(self, place: Place, key: str, *, is_reference: bool) -> str:
        """The anchor of a footnote that the citation at this place makes; it may be just the work's reference."""
        return self.unique(place.page, f"footcite-{key}")

    def unique(self, page: str, wanted: str) -> str:
        """An anchor like the wanted one that is not yet taken on the page."""
        self._counts[page, wanted] += 1
        # Many keys end in `-2`, so a second anchor takes two hyphens.
        return f"{wanted}--{self._counts[page, wanted]}" if self._counts[page, wanted] > 1 else wanted


class Manuscript(NamedTuple):
    """A document as the processor sees it: its pages in reading order, and how they cite."""

    pages: Sequence[Page]
    nocite: Sequence[str] = ()  # keys to list without citing; `*` means all
    anchors: AnchorNames | None = None
    scheme: CitationScheme = CitationScheme()
    footnote_scheme: CitationScheme = CitationScheme("foot", text_reference_sep="")
    finds_locators: bool = True  # suffixes are as the author typed them, and may begin with a locator
    checks_labels: bool = False  # warn of a work that a page lists twice, and of a label with two meanings


class Footnote(Record):
    """A footnote that the processor has made and numbered."""

    anchor: str
    number: int
    language: Language
    text: Text = ()
    marks: list[str] = field(default_factory=list)  # the anchors of its marks in the text
    reference: Reference | None = None  # the one that it prints, unless a note style has worded it


class Result(NamedTuple):
    """A rendered citation for each citation and a bibliography for each list, both in reading order."""

    citations: Sequence[RenderedCitation]
    bibliographies: Sequence[Bibliography]
    diagnostics: Sequence[Diagnostic]
    footnotes: Mapping[Place, Sequence[Footnote]]  # for each `FootnoteList`
    own_numbers: Mapping[str, Mapping[str, int]]  # by page and anchor, where the author's footnotes get new numbers
