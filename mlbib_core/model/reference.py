"""What a style makes and a writer spells."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mlbib_core.base.text import Text, concat, plain
from mlbib_core.languages import Language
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
    year: Text = ()  # … and `2001a`
    standalone: Text = ()  # the text out of its list, if that differs: with no dash for the authors, or back-links
    # The processor adds the rest.
    anchor: str = ""
    cited_at: Sequence[BackLink] = ()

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
        return concat(plain(self.label).strip("[]().: "))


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
