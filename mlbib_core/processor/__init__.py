"""The hosts' interface: pages of citations and lists in; citations, references, links and diagnostics out.

A link is a `ref` span. Its value is the work's key, and its detail the address `page#anchor`, or nothing if no list
shows the work. The mark of a footnote that the processor numbers is a `host` span, with the footnote's anchor as its
value and the mark's own as its detail.
"""

from mlbib_core.base.text import Text
from mlbib_core.languages import Language
from mlbib_core.model.citation import Citation, CitationForm, CitationItem, Mode, RenderedCitation
from mlbib_core.model.entry import Library
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference
from mlbib_core.processor.back_links import is_annotation
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.facade import Processor
from mlbib_core.processor.manuscript import (
    AnchorNames,
    Brackets,
    CitationScheme,
    Footnote,
    FootnoteList,
    ListRequest,
    Manuscript,
    OwnFootnote,
    Page,
    Part,
    Place,
    Result,
)
from mlbib_core.processor.placed import CitedWork, blamed_on
from mlbib_core.processor.sources import read_library
from mlbib_core.writers.text import to_text

__all__ = [
    "AnchorNames", "Bibliography", "Brackets", "Citation", "CitationForm", "CitationItem", "CitationScheme",
    "CitedWork", "Configuration", "Footnote", "FootnoteList", "Language", "Library", "ListRequest", "Manuscript",
    "Mode", "OutputContext", "OwnFootnote", "Page", "Part", "Place", "Processor", "Reference", "RenderedCitation",
    "Result", "blamed_on", "is_annotation", "read_library", "to_html", "to_text",
]  # fmt: skip


def to_html(text: Text) -> str:
    """A finished text as HTML."""
    from mlbib_core.writers import html

    return html.to_html(text)
