"""What a style makes and a writer spells."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.base.marks import LABEL, YEAR_LETTER, extents, marked, piece, pieces
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Text, plain
from mlbib_core.languages import Language
from mlbib_core.model.schema import DATE_KINDS
from mlbib_core.model.work import Work


class BackLink(NamedTuple):
    """A place that cites a work: its address, `page#anchor`, and the heading that it stands under."""

    address: str
    heading: str


class Reference(NamedTuple):
    """One item of a list. Its text is in `language` wherever no span says otherwise."""

    work: Work
    text: Text
    label: Text = ()  # as it stands in the margin: `[1]`; empty in an author-year list
    mark: Text = ()  # the label without decoration: `1`, `Rob65`
    authors: Text = ()  # in an author-year style, how citations name the work: `Quill et al.` …
    year: Text = ()  # … and `2001a`, which ends in the marked letter
    standalone: Text = ()  # the text out of its list, if that differs: with no dash for the authors, or back-links
    # The processor adds the rest.
    anchor: str = ""
    cited_at: Sequence[BackLink] = ()
    authors_language: Language | None = None  # that of the citations, if the style has put `authors` into it

    @property
    def key(self) -> str:
        return self.work.key

    @property
    def language(self) -> Language:
        return self.work.reference_language

    @property
    def bare_label(self) -> Text:
        """The label without its decoration; in a list with no labels, the number by which the work is cited."""
        if self.mark and (self.label or plain(self.mark).isdigit()):
            return self.mark
        return marked(LABEL, plain(piece(self.label, LABEL)))

    @property
    def year_letter(self) -> Text:
        """The marked letter that tells the work from the author's others of its year, or nothing."""
        last = self.year[-1] if self.year else ""
        return (last,) if not isinstance(last, str) and last.value == YEAR_LETTER else ()

    @property
    def unnumbered(self) -> Text:
        """The text out of its list, without the number that some CSL styles print in it rather than in the margin."""
        text = self.standalone or self.text
        return text if self.label else _without_label(text)

    def printed_fields(self) -> frozenset[str]:
        """The fields that the reference shows, by the names that its work has for them. The work must have marks.

        A field that says the same as a printed one counts too, and the parts of a date go together.
        """
        work = self.work
        shown = {span.value for span in pieces((*self.label, *(self.standalone or self.text)))}
        shown |= {kind + part for kind in DATE_KINDS if kind + "date" in shown for part in ("year", "month", "day")}
        shown |= {"eprinttype", "eprintclass"} if "eprint" in shown else set()
        sources = {work.raw(field) for field in shown}
        return frozenset(field for field in work.fields if work.raw(field) in sources)


def _without_label(text: Text) -> Text:
    """A text that opens with its label, without that and the label's punctuation."""
    label = next(extents(text), None)
    characters = plain(text)
    if label is None or label.field != LABEL or any(map(str.isalnum, characters[: label.start])):
        return text
    rest = characters[label.end :].lstrip("])】）.:").lstrip()
    return _without_start(text, len(characters) - len(rest))


def _without_start(text: Text, length: int) -> Text:
    for index, node in enumerate(text):
        if length <= 0:
            return text[index:]
        if length < (own := len(plain((node,)))):
            rest = node[length:] if isinstance(node, str) else node.holding(_without_start(node.children, length))
            return (rest, *text[index + 1 :])
        length -= own
    return ()


class Layout(NamedTuple):
    """How a list is set."""

    hanging_indent: bool = False
    entry_spacing: int = 1
    line_spacing: int = 1
    stated: tuple[str, ...] = ()  # the spacings that the style states, by their CSL names
    start: int = 1  # the first number, if the host numbers the items itself


class Bibliography(NamedTuple):
    """One list of references, for a document in `language`."""

    references: tuple[Reference, ...]
    language: Language
    layout: Layout = Layout()
