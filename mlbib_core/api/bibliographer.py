"""The interface for a host: a program that puts citations and lists into its own pages."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple, final

from mlbib_core.api.results import Address, with_linked_references, with_links
from mlbib_core.api.syntax import CitationMatch, citations_in
from mlbib_core.base.diagnostics import Diagnostic, MlbibError
from mlbib_core.base.options import Options, updated
from mlbib_core.base.text import Text
from mlbib_core.model.citation import Citation, RenderedCitation
from mlbib_core.model.entry import Library
from mlbib_core.model.reference import Bibliography
from mlbib_core.processor import ListRequest, Manuscript, Page, Part, Processor
from mlbib_core.wording.locators import split_locator


class FormattedPage(NamedTuple):
    """A result for each citation and each list of a page, in their order."""

    name: str
    citations: Sequence[RenderedCitation]
    bibliographies: Sequence[Bibliography]


def read_options(values: Mapping[str, object], *, lang: str = "", search_path: Sequence[str] = ()) -> Options:
    """Options from names and values as a user typed them. A wrong one raises `MlbibError`, with a suggestion."""
    return updated(Options(lang=lang, search_path=tuple(search_path)), values)


@final
class Bibliographer:
    """Reads and formats the citations of a document. Its calls share the library, the style and the diagnostics."""

    def __init__(self, library: Library, options: Options | None = None) -> None:
        self._processor = Processor(library, options or Options(), keeps_marks=True)

    @property
    def makes_notes(self) -> bool:
        """Whether the style's citations are footnotes."""
        return self._processor.configuration.style.makes_notes

    @property
    def diagnostics(self) -> Sequence[Diagnostic]:
        """The findings of all calls so far."""
        return list(self._processor.report)

    def find_citations(self, text: str) -> Iterator[CitationMatch]:
        """The citations in pandoc's syntax that a paragraph holds, with locators in the document's language."""
        configuration = self._processor.configuration
        language = configuration.language
        for found in citations_in(text):
            words = configuration.locator_words(language)
            items = [split_locator(item, language, configuration.languages, words) for item in found.citation.items]
            yield found._replace(citation=found.citation._replace(items=items))

    def read_citation(self, text: str) -> Citation:
        """The citation that a text is, such as `[see @a, p. 4; -@b]`."""
        found = next(self.find_citations(text.strip()), None)
        if not found or (found.start, found.end) != (0, len(text.strip())):
            raise MlbibError("malformed-citation", f"'{text}' is not one citation, such as [see @key, p. 4] or @key")
        return found.citation

    def process(self, pages: Iterable[Page], *, nocite: Sequence[str] = ()) -> list[FormattedPage]:
        """Format a document's pages together. `nocite` adds keys to the document's lists; `*` adds all."""
        pages = [page._replace(parts=list(_as_own_page(page.parts))) for page in pages]
        # A list that nobody sees gives each work one label on all pages, even if no other list takes it.
        restarts = any(isinstance(part, ListRequest) and part.restart for page in pages for part in page.parts)
        unseen = Page([ListRequest(rest=restarts, restart=restarts)], hidden=(0,))
        result = self._processor.resolve(Manuscript([*pages, unseen], nocite, finds_locators=False))
        citations, lists = iter(result.citations), iter(result.bibliographies)
        results = []
        for page in pages:
            count = sum(isinstance(part, Citation) for part in page.parts)
            own = list(islice(citations, count)), list(islice(lists, len(page.parts) - count))
            results.append(FormattedPage(page.name, *own))
        return results

    def to_latex(self, text: Text | Bibliography, address: Address | None = None) -> str:
        r"""A text, or a list as `thebibliography`, for a document with babel. Links need hyperref's \href."""
        from mlbib_core.writers import latex, latex_text

        context = self._processor.output_context
        if isinstance(text, Bibliography):
            return latex.write(with_linked_references(text, address), context)
        return latex_text.to_latex(with_links(text, address), self._processor.configuration.language, context)


def _as_own_page(parts: Iterable[Part]) -> Iterator[Part]:
    """A page's parts such that no citation leans on another page's, and each has the number of its note."""
    number, is_first = 0, True
    for part in parts:
        if isinstance(part, Citation):
            number = part.note_number or number + (part.form.shows in ("parenthetical", "textual"))
            part = part._replace(note_number=number, resets_positions=part.resets_positions or is_first)
            is_first = False
        yield part
