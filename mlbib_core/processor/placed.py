"""The working records of a run: a list, and a citation with the lists that its works are in."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.text import Text, concat
from mlbib_core.languages import Language
from mlbib_core.model.citation import Citation, CitationItem, RenderedCitation
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.manuscript import AnchorNames, ListRequest, Place
from mlbib_core.styles.protocol import Rendering


@dataclass(eq=False)
class PlacedList:
    """A list of references. Each stage of a run fills in some of its fields."""

    place: Place
    request: ListRequest
    configuration: Configuration
    series: object  # equal for the lists that share their labels
    shown: bool = True
    index: int = 0  # among the document's lists
    is_local: bool = False  # its filter looks at its own page
    keys: dict[str, None] = field(default_factory=dict)
    rendering: Rendering = field(init=False)  # of its whole series
    positions: Mapping[str, int] = field(init=False)  # of the works in that rendering
    references: Mapping[str, Reference] = field(default_factory=dict)  # as the style made them, not finished
    start: int = 1
    numbers: Mapping[str, int] = field(default_factory=dict)  # where the host numbers the items
    anchors: Mapping[str, str] = field(default_factory=dict)
    cited_at: dict[str, list[str]] = field(default_factory=dict)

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

    @property
    def work(self) -> Work:
        return self.configuration.work(self.item.key)

    @property
    def mark(self) -> Text:
        return self.target.mark(self.item.key) if self.target else ()

    @property
    def language(self) -> Language:
        """The language of its terms."""
        return self.configuration.citation_language or self.work.language


@dataclass(eq=False, slots=True)
class Piece:
    """Neighbouring works of a citation that the style of one list words together."""

    listing: PlacedList
    citation: Citation
    rendered: RenderedCitation = field(init=False)


@dataclass(eq=False, slots=True)
class PlacedCitation:
    """A citation at its place. It has `pieces` if styles word it."""

    place: Place
    citation: Citation
    shown: bool
    cites: Sequence[CitedWork] = ()
    pieces: Sequence[Piece] = ()


@contextmanager
def blamed_on(location: Location) -> Iterator[None]:
    """Give this location to an error that names none."""
    try:
        yield
    except MlbibError as error:
        code, message, own, key, _ = error.diagnostic
        raise MlbibError(code, message, own if own.file else location, key) from None
