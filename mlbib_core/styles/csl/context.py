"""What the elements of a style see while they render one cite, one reference or one sort key."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from mlbib_core.base.text import plain
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.formats.csl.values import TEXT_VARIABLES, VERBATIM_VARIABLES, CslDate, CslName, CslNames
from mlbib_core.languages import Language
from mlbib_core.model.citation import CitationItem
from mlbib_core.model.work import Work
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.mapping import csl_item
from mlbib_core.styles.csl.tokens import Tokens, characters, flatten, within
from mlbib_core.styles.protocol import Job

if TYPE_CHECKING:
    from mlbib_core.styles.csl.names import NamesForm
    from mlbib_core.styles.csl.personal_names import NameForm

_PROSE = TEXT_VARIABLES - VERBATIM_VARIABLES
_SYNONYMS = {"event": "event-title", "event-title": "event"}
_LETTERS_OF_LABEL = ((4,), (2, 2), (2, 1, 1), (1, 1, 1, 1))  # by the number of names


@dataclass
class Record:
    """What the document as a whole decides about a work: its number, and what tells its cites from others."""

    work: Work
    number: int
    names_shown: int = 0  # at least so many, whatever et-al abbreviation says
    expansions: dict[CslName, int] = field(default_factory=dict)  # 1: with initials; 2: with the given name in full
    conditions: int = 0  # how many tests of `disambiguate` are true
    year_suffix: int = 0  # 1 for `a`

    @property
    def letter(self) -> str:
        letters, rest = "", self.year_suffix
        while rest:
            rest, last = divmod(rest - 1, 26)
            letters = chr(ord("a") + last) + letters
        return letters


class Item:
    """A work's variables, as they print in one locale."""

    def __init__(self, record: Record, locale: Locale, job: Job) -> None:
        self.record = record
        self.locale = locale
        self.languages = job.languages
        self.variables: Mapping[str, Any] = csl_item(record.work.seen_in(locale.language), job.options)
        self.type: str = self.variables.get("type", "")
        # A style asks for the same few variables again and again.
        self.text = cache(self._text)
        self.names = cache(self._names)
        self.date = cache(self._date)

    @cached_property
    def language(self) -> Language:
        """The one whose rules of letter case apply. A work that states an unknown language is not English."""
        work = self.record.work
        is_unknown = not work.states_language and self.variables.get("language")
        return self.languages.get("und") if is_unknown else work.language

    def _text(self, variable: str) -> Tokens:
        return self._stated(variable) or self._derived(variable)

    def _date(self, variable: str) -> CslDate | None:
        value = self.variables.get(variable)
        return value if isinstance(value, CslDate) and value else None

    def _names(self, variable: str) -> CslNames | None:
        value = self.variables.get(variable)
        return value if isinstance(value, CslNames) and value.names else None

    def _stated(self, variable: str) -> Tokens:
        value = self.variables.get(variable)
        if not value or isinstance(value, (CslNames, CslDate)):
            return ()
        tokens = (value,) if isinstance(value, str) else flatten(value)
        work = self.record.work
        # The fields of a .bib entry come with the span of their language, but CSL data is given as it stands.
        is_foreign = work.entry.csl is not None and work.language.tag != self.locale.language.tag
        if is_foreign and variable in _PROSE:
            return within("lang", tokens, work.language.tag)
        return tokens

    def _derived(self, variable: str) -> Tokens:
        if variable == "page-first":
            first = re.split(r"(?<!\\)[-–,&]", characters(self.text("page")))[0].strip()
            return (first,) if first else ()
        if variable == "citation-label":
            return (self._label(),)
        if variable == "citation-key":
            return (self.record.work.key,)
        return self._stated(_SYNONYMS[variable]) if variable in _SYNONYMS else ()

    def _label(self) -> str:
        """`Doe65`, `RoNo78`."""
        people = self.names("author") or self.names("editor") or self.names("translator")
        words = [plain(name.family or name.literal or name.given) for name in people.names[:4]] if people else []
        words = words or [characters(self.text("title")) or self.record.work.key]
        lengths = _LETTERS_OF_LABEL[len(words) - 1]
        letters = "".join(re.sub(r"\W", "", word)[:length] for word, length in zip(words, lengths, strict=True))
        date = self.date("issued")
        return f"{letters}{abs(date.start.year) % 100:02}" if date and date.start.year else letters


class Cite(NamedTuple):
    """One work at one place in the document."""

    source: CitationItem = CitationItem("")
    positions: frozenset[str] = frozenset()
    first_note: int = 0  # the note that first cited the work

    @property
    def label(self) -> str:
        return self.source.label.replace(" ", "-") or "page"


class ShownName(NamedTuple):
    name: CslName
    form: NameForm


class Context:
    """The state of one rendering. The attributes with defaults here are set only where they differ."""

    # What the caller asks for
    cite = Cite()
    sort_key: Mapping[str, str] | None = None  # the attributes of the <key> that is being made
    is_compared = False  # with other cites, which a date of access does not tell apart
    suppress_author = False
    previous_names: tuple[Tokens, ...] = ()  # of the reference before, for subsequent-author-substitute
    title_link = ""

    # What the elements note as they go
    called = 0  # how often a variable was asked for …
    found = 0  # … and how often it had a value; groups watch both
    conditions_tested = 0
    year_suffix: Tokens = ()  # as it was printed
    has_link = False
    author: Tokens = ()  # the output of the first <names> that had any
    in_names = False
    inherited_form: NamesForm | None = None  # inside <substitute>: that of the <names> around it
    suppressed: frozenset[str] = frozenset()
    first_names: tuple[Tokens, ...] = ()
    leans_on_previous = False
    shown_names: tuple[ShownName, ...] = ()
    cut_lists: tuple[tuple[CslNames, int], ...] = ()  # those that end in “et al.”, each with the number shown

    def __init__(self, item: Item) -> None:
        self.item = item
        self.record = item.record
        self.locale = item.locale

    def text(self, variable: str) -> Tokens:
        """The value of a text or number variable."""
        if variable not in OF_THE_DOCUMENT:
            return self.item.text(variable)
        value = OF_THE_DOCUMENT[variable](self)
        return flatten(parse_markup(str(value))) if value else ()

    def used(self, variable: str) -> None:
        """Note that a variable was printed. One that stood in for names is not printed again."""
        self.found += 1
        if self.inherited_form is not None:
            self.suppressed |= {variable}

    def implicit_year_suffix(self) -> Tokens:
        """The year-suffix, if the work has one that is not yet printed."""
        if self.year_suffix:
            return ()
        self.year_suffix = self.text("year-suffix")
        return self.year_suffix


# The variables that are not the work's own.
OF_THE_DOCUMENT: dict[str, Callable[[Context], str | int]] = {
    "citation-number": lambda context: context.record.number,
    "first-reference-note-number": lambda context: context.cite.first_note,
    "locator": lambda context: context.cite.source.locator.strip(),
    "year-suffix": lambda context: context.record.letter,
}

Render: TypeAlias = Callable[[Context], Tokens]
