"""What a list does to a work before a style sees it, and to its reference afterwards, whatever the engine."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from mlbib_core.base.options import Options
from mlbib_core.languages import Language, Languages
from mlbib_core.model.catalog import Catalog
from mlbib_core.model.citation import Citation, RenderedCitation
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work


class Listing:
    """`language` is the document's; `reference_language` is None where each reference takes its work's."""

    def __init__(
        self,
        options: Options,
        languages: Languages,
        catalog: Catalog,
        language: Language,
        reference_language: Language | None,
    ) -> None:
        self._reference_language = reference_language

    def as_listed(self, work: Work) -> Work:
        """The work as a style gets it."""
        return work.seen_in(self._reference_language or work.language)

    def adds_to(self, key: str) -> bool:
        """Whether `completed` changes the reference of a listed work."""
        return False

    def completed(
        self, references: Sequence[Reference], render: Callable[[Work], Reference | None]
    ) -> Sequence[Reference]:
        """A style's references with what no style knows of. `render` runs the style on one work alone."""
        return references

    def completed_notes(
        self, citations: Sequence[Citation], rendered: Sequence[RenderedCitation]
    ) -> Sequence[RenderedCitation]:
        """A note style's citations, of which those that give a work in full show its further forms."""
        return rendered
