"""What the elements of a style see while they render one cite, one reference or one sort key."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Protocol, TypeAlias

from mlbib_core.base.marks import LABEL, LOCATOR, YEAR_LETTER
from mlbib_core.base.records import NamedTuple
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.model.citation import CitationItem
from mlbib_core.model.name import Name, NameList
from mlbib_core.styles.csl.items import CslItem
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.output.tokens import Tokens, flatten, with_mark


class Cite(NamedTuple):
    """One work at one place in the document."""

    source: CitationItem = CitationItem("")
    positions: frozenset[str] = frozenset()
    first_note: int = 0  # the note that first cited the work

    @property
    def label(self) -> str:
        return self.source.label.replace(" ", "-") or "page"


class ExpandableFormat(Protocol):
    """A format of names, as disambiguation needs it."""

    has_initials: bool

    def render(self, name: Name, context: Context, *, expansion: int) -> Tokens: ...


class ShownName(NamedTuple):
    """A name that a cite prints."""

    name: Name
    format: ExpandableFormat


class Context:
    """The state of one rendering. The attributes with defaults here are set only where they differ."""

    # What the caller asks for
    cite = Cite()
    sort_key: Mapping[str, str] | None = None  # the attributes of the <key> that is being made
    is_compared = False  # with other cites, which a date of access does not tell apart
    suppress_author = False
    previous_names: tuple[Tokens, ...] = ()  # of the reference before, for subsequent-author-substitute
    element_locales: Mapping[StyleElement, Locale] = MappingProxyType({})  # of those in a phrase of another language
    title_link = ""
    shows_forms = False  # a name is followed by its forms in other scripts
    spells_and = False  # `&` between names is the word, as in a sentence

    # What the elements note as they go
    called = 0  # how often a variable was asked for …
    found = 0  # … and how often it had a value; groups watch both
    printed: set[str] | None = None  # the variables, if the caller wants to know them
    signs: set[tuple[str, str]] | None = None  # of variables, in a trial of where a work's fields go
    conditions_tested = 0
    year_suffix: Tokens = ()  # as it was printed
    marked_date = ""  # the field of the date that is being printed, if the work has marks
    has_link = False
    has_title = False
    last_title = "title"  # the variable whose language decides about title case
    author: Tokens = ()  # the output of the first <names> that had any
    author_is_literal = False  # it opens with a name that is typed as one piece, and keeps its letters
    in_names = False
    in_substitute = False
    suppressed: frozenset[str] = frozenset()
    first_names: tuple[Tokens, ...] = ()
    leans_on_previous = False
    shown_names: tuple[ShownName, ...] = ()
    cut_lists: tuple[tuple[NameList, int], ...] = ()  # those that end in “et al.”, each with the number shown

    def __init__(self, item: CslItem) -> None:
        self.item = item
        self.state = item.state
        self.locale = item.locale

    def text(self, variable: str) -> Tokens:
        """The value of a text or number variable."""
        if variable not in OF_THE_DOCUMENT:
            return value if type(value := self.item[variable]) is tuple else ()
        stated = OF_THE_DOCUMENT[variable](self)
        if not stated:
            return ()
        text = str(stated)
        tokens = (text,) if text.isalnum() else flatten(parse_markup(text))
        is_marked = self.state.work.has_marks if variable == "locator" else variable in _MARKED
        return with_mark(_MARKED[variable], tokens) if is_marked and self.sort_key is None else tokens

    def used(self, variable: str) -> None:
        """Note that a variable was printed. One that stood in for names is not printed again."""
        self.found += 1
        if self.printed is not None:
            self.printed.add(variable)
        if self.in_substitute:
            self.suppressed |= {variable}

    def note(self, variable: str, *signs: str) -> None:
        if self.signs is not None:
            self.signs.update((variable, sign) for sign in signs)

    def implicit_year_suffix(self) -> Tokens:
        """The year-suffix, if the work has one that is not yet printed."""
        if self.year_suffix:
            return ()
        self.year_suffix = self.text("year-suffix")
        return self.year_suffix


# The variables that are not the work's own.
OF_THE_DOCUMENT: dict[str, Callable[[Context], str | int]] = {
    "citation-number": lambda context: context.state.number,
    "first-reference-note-number": lambda context: context.cite.first_note,
    "locator": lambda context: context.cite.source.locator.strip(),
    "year-suffix": lambda context: context.state.letter,
}

_MARKED = {"citation-number": LABEL, "locator": LOCATOR, "year-suffix": YEAR_LETTER}

Render: TypeAlias = Callable[[Context], Tokens]
