"""The working records of a run: a list, and a citation with the lists that its works are in."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.records import NamedTuple, Record, field
from mlbib_core.base.text import Text, concat, plain
from mlbib_core.languages import Language
from mlbib_core.model.citation import Citation, CitationItem, RenderedCitation
from mlbib_core.model.name import NameList
from mlbib_core.model.reference import BackLink, Reference
from mlbib_core.model.schema import VERBATIM_FIELDS
from mlbib_core.model.work import Work
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.manuscript import AnchorNames, ListRequest, Place
from mlbib_core.styles.protocol import Rendering


class PlacedList(Record):
    """A list of references. Each stage of a run fills in some of its fields."""

    place: Place
    request: ListRequest
    configuration: Configuration
    series: object  # equal for the lists that share their labels
    shown: bool = True
    index: int = 0  # among the document's lists
    scope: Collection[int] | None = None  # the indexes of the run's citations that it serves; None: all
    has_shorthand_list: bool = False  # the document has a list of abbreviations
    is_local: bool = False  # its filter looks at its own page
    keys: dict[str, None] = field(default_factory=dict)
    skipped: set[str] = field(default_factory=set)  # those of its keys that the style cites, but the list leaves out
    sets: dict[str, str] = field(default_factory=dict)  # for each member of a set that it holds, the set's key
    original: PlacedList | None = None  # the list that it repeats in other forms
    rendering: Rendering = field(init=False)  # of its whole series
    positions: Mapping[str, int] = field(init=False)  # of the works in that rendering
    references: Mapping[str, Reference] = field(default_factory=dict)  # as the style made them, not finished
    start: int = 1
    numbers: Mapping[str, int] = field(default_factory=dict)  # where the host numbers the items
    anchors: Mapping[str, str] = field(default_factory=dict)
    cited_at: dict[str, list[BackLink]] = field(default_factory=dict)

    @classmethod
    def standalone(cls, place: Place, configuration: Configuration) -> PlacedList:
        """A list that no reader sees, for references that stand by themselves, as in footnotes."""
        return cls(place, ListRequest(restart=True), configuration, object(), shown=False, index=-1)

    @property
    def is_standalone(self) -> bool:
        return self.index < 0

    def key_for(self, typed: str) -> str | None:
        """The entry that a key in a citation means here, whether or not the list holds it."""
        prefix = self.request.key_prefix
        entry = self.configuration.library.get(typed[len(prefix) :]) if typed.startswith(prefix) else None
        return entry.key if entry else None

    def holder_of(self, typed: str) -> str | None:
        """The key under which the list holds what a citation names: the entry's own, or that of its set."""
        if typed in self.keys and not self.request.key_prefix:
            return typed
        key = self.key_for(typed)
        return key if key in self.keys else self.sets.get(key or "")

    def mark(self, key: str) -> Text:
        """The number or label that cites a work, if the list shows any such thing."""
        if self.request.marker != "label":
            return (str(self.numbers[key]),) if key in self.numbers else ()
        bare = self.references[key].bare_label if key in self.references else ()
        return bare and concat(self.request.label_prefix, bare)

    def name_anchors(self, names: AnchorNames) -> None:
        if self.shown:
            self.anchors = {key: names.reference(self.place, key) for key in self.references}

    def address(self, key: str) -> str:
        """Where a link to a work leads; nowhere if the list does not show it."""
        return f"{self.place.page}#{self.anchors[key]}" if key in self.anchors else ""


class CitedWork(NamedTuple):
    """One work of a citation. If it is `known`, the item has the entry's own key; `target` is its list."""

    item: CitationItem
    configuration: Configuration
    known: bool = False
    target: PlacedList | None = None
    around: str = ""  # the language of the sentence, where that is not the document's

    @property
    def work(self) -> Work:
        """The work as its list shows it."""
        return self.configuration.as_listed(self.configuration.work(self.item.key))

    @property
    def mark(self) -> Text:
        return self.target.mark(self.item.key) if self.target else ()

    @property
    def language(self) -> Language:
        """The language of its terms."""
        if self.around and self.configuration.options.citation_language == "document":
            return self.configuration.languages.get(self.around)
        return self.configuration.citation_language or self.work.language

    def plain_fields(self) -> dict[str, str | list[tuple[str, ...]]]:
        """The work's fields as plain text, for a user's template. A name is its first, von, last and junior parts."""
        work = self.work
        values = {
            name: _name_parts(work.names(name)) if name in ("author", "editor") else field_text(work, name)
            for name in (*work.fields, "year")
        }
        return {name: value for name, value in values.items() if value}


class Piece:
    """Neighbouring works of a citation that the style of one list words together."""

    __slots__ = ("citation", "placed_list", "rendered")
    rendered: RenderedCitation

    def __init__(self, placed_list: PlacedList, citation: Citation) -> None:
        self.placed_list = placed_list
        self.citation = citation


class PlacedCitation:
    """A citation at its place. It has `pieces` if styles word it."""

    cites: Sequence[CitedWork] = ()
    pieces: Sequence[Piece] = ()

    def __init__(self, place: Place, citation: Citation, shown: bool) -> None:
        self.place = place
        self.citation = citation
        self.shown = shown


def field_text(work: Work, name: str) -> str:
    """A field as plain text. The year may also come from `date`."""
    if name == "year" and not work.has("year") and (date := work.date()) and date.year is not None:
        return str(date.year)
    return work.verbatim(name) if name in VERBATIM_FIELDS else work.string(name)


def _name_parts(people: NameList) -> list[tuple[str, ...]]:
    parts = [
        ((), (), name.full(), ()) if name.org or name.is_cjk else (name.first, name.von, name.last, name.junior)
        for name in people.names
    ]
    return [*(tuple(map(plain, each)) for each in parts), *[("", "", "others", "")] * people.others]


@contextmanager
def blamed_on(location: Location) -> Iterator[None]:
    """Give this location to an error that names none."""
    try:
        yield
    except MlbibError as error:
        if not error.diagnostic.location.file:
            error.diagnostic = error.diagnostic._replace(location=location)
        raise
