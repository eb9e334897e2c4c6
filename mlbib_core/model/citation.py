"""Citations, as a front end finds them in a document and as it gets them back."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from mlbib_core.base.diagnostics import NOWHERE, Location
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Text

Mode = Literal["normal", "author-in-text", "suppress-author"]


class CitationItem(NamedTuple):
    """One work in a citation. Prefix and suffix carry no outer space; a suffix may begin with punctuation."""

    key: str
    mode: Mode = "normal"
    prefix: Text = ()
    suffix: Text = ()
    locator: str = ""  # such as `4–6`
    label: str = ""  # the locator's kind, by its CSL name; empty where none was typed, which means a page


class CitationForm(NamedTuple):
    """What a citation shows of its works. `bare` is `parenthetical` with no brackets; `textual` names each author."""

    shows: Literal["parenthetical", "textual", "bare", "label", "author", "year", "title", "full", "nothing"] = (
        "parenthetical"
    )
    bracketed: bool = False  # for a label, author or year alone
    all_authors: bool = False
    capitalized: bool = False
    footnote: bool = False  # each work's reference stands in a footnote, and needs no list
    tentative: bool = False  # a cross-reference of any kind, which is a citation only if a list holds its key


class Citation(NamedTuple):
    """The works cited at one place."""

    items: Sequence[CitationItem]
    note_number: int = 0  # of the footnote that it stands in, or would make under a note style
    in_note: bool = False
    lang: str = ""  # the language around it, where that is not the document's
    location: Location = NOWHERE
    starts_note: bool = False  # nothing stands before it in its footnote
    ends_sentence: bool = False  # in a footnote, nothing follows it, or a word with a capital does
    form: CitationForm = CitationForm()
    resets_positions: bool = False  # from here on, every work counts as not yet cited
    heading: str = ""  # the title of its page or section, by which a link back to it is named
    note_anchor: str = ""  # of the author's own footnote that it stands in, where the processor numbers the footnotes


class RenderedCitation(NamedTuple):
    """What stands in a citation's place: `text` in the line and, under a note style, a footnote `note` after it."""

    text: Text
    note: Text = ()
    # The processor adds the rest.
    keys: Sequence[str] = ()  # of the works that it names
    anchor: str = ""  # which the host must give it, since links lead back there
    raised: bool = False  # the style has made it a raised mark, so the space before it should go
