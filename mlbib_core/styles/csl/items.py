"""A work as a style sees it: its variables in one locale, and what the document decides about it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any

from mlbib_core.base.options import Options
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Span, plain
from mlbib_core.languages import Language
from mlbib_core.model.date import Date
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.schema import CSL_VARIABLES, FIELDS
from mlbib_core.model.work import Work
from mlbib_core.styles.csl.loading.usage import Shape
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.output.tokens import (
    CLOSE,
    KIND,
    NOCASE_START,
    SpanStart,
    Tokens,
    characters,
    flatten,
    mark_of,
    with_mark,
)
from mlbib_core.styles.csl.placing.placement import Label, Offer
from mlbib_core.styles.csl.variables import VariableMapping
from mlbib_core.wording.preparing.abbreviations import Abbreviations
from mlbib_core.wording.punctuation import last_character
from mlbib_core.wording.suffixes import suffix_letters

_AFTER_PAGE = lazy_pattern(r"(?<!\\)[-–,&]")
_LETTERS_OF_LABEL = ((4,), (2, 2), (2, 1, 1), (1, 1, 1, 1))  # by the number of names


class WorkState:
    """What the document as a whole decides about a work: its number, and what tells its cites from others."""

    names_listed = 0  # under `max-names`, how many its reference needs to be told from others
    names_shown = 0  # at least so many, whatever et-al abbreviation says
    conditions = 0  # how many tests of `disambiguate` are true
    year_suffix = 0  # 1 for `a`
    is_typeless = False  # the style's list has no place for its type, which its source did not choose
    refused: frozenset[Offer] = frozenset()  # the places for its fields that the style has passed over

    def __init__(self, work: Work, number: int) -> None:
        self.work = work
        self.number = number
        self.expansions: dict[Name, int] = {}  # 1: with initials; 2: with the given name in full

    @property
    def has_details(self) -> bool:
        """Whether its cites show more than the style's least, apart from a year-suffix."""
        return bool(self.names_shown or self.expansions or self.conditions)

    @property
    def letter(self) -> str:
        return suffix_letters(self.year_suffix)


class Conventions(NamedTuple):
    """What holds for all the items of a run."""

    options: Options
    abbreviations: Abbreviations
    is_csl_m: bool  # the style is written for citeproc-js, which is then followed where processors differ
    native: str  # the language that the style is written for, without its dialect


class CslItem(dict[str, Any]):
    """A work's variables as they print in one locale, each made when it is first looked up. An absent one is `()`."""

    shape: Shape
    labels: Mapping[str, Label] = MappingProxyType({})
    annexes: Mapping[str, str] = MappingProxyType({})
    phraser: Callable[..., list[Tokens]] | None = None  # renders its layouts, if their phrases may need mending

    def __init__(self, state: WorkState, locale: Locale, conventions: Conventions) -> None:
        self.state = state
        self.locale = locale
        self.conventions = conventions
        self.mapping = VariableMapping(state.work.seen_in(locale.language), conventions.options, state.refused)
        if placement := self.mapping.placement:
            self.labels, self.annexes = placement.labels, placement.annexes
        self.type = "" if state.is_typeless else self.mapping.type()
        self.stated = self.mapping.possible()

    def __missing__(self, variable: str) -> Tokens | NameList | Date:
        mapping = self.mapping
        if mapping.work.has_marks and variable.endswith("-short"):  # it may be cut from the long one
            mapping = VariableMapping(mapping.work.without_marks(), self.conventions.options, self.state.refused)
        value: Any = mapping.value(variable) if variable in self.stated else None
        if type(value) is tuple:
            value = flatten(value) if value and (type(value[0]) is str or last_character(value)) else ()
            if len(value) > 1 and self.conventions.options.compatibility.marks_nocase:
                value = _with_nocase(value, all_of_them=self.state.work.sentence_cased)
            if (
                variable == "genre"
                and (word := characters(value))[:1].islower()
                and word != mapping.work.string("type")
            ):
                place = next(index for index, token in enumerate(value) if isinstance(token, (str, Span)))
                value = (*value[:place], KIND, *value[place:])
        if not value:
            value = DERIVED[variable][1](self) if variable in DERIVED else ()
        if self.state.work.has_marks and type(value) is tuple and not mark_of(value):
            value = with_mark(self.field_of(variable), value)
        self[variable] = value
        return value  # type: ignore[no-any-return]

    def field_of(self, variable: str) -> str:
        """The name in marks of the field that usually gives a variable."""
        work = self.state.work
        usual = CSL_VARIABLES[variable].name if variable in CSL_VARIABLES else variable
        is_placed = self.mapping.placement and variable in self.mapping.placement.values
        field = self.mapping.fields_of(variable)[0] if is_placed else work.entry.variables.get(variable, usual)
        return work.marked_as(FIELDS[field].owner if field in ("year", "month", "day") and is_placed else field)

    def text(self, variable: str) -> Tokens:
        return value if type(value := self[variable]) is tuple else ()

    def names(self, variable: str) -> NameList | None:
        value = self[variable]
        if type(value) is tuple:  # CSL-M prints `authority` and the like as organisations
            name = Name(language=self.locale.language, last=(characters(value),), org=True)
            return NameList((name,)) if value and self.conventions.is_csl_m else None
        return value if isinstance(value, NameList) else None

    def date(self, variable: str) -> Date | None:
        return value if isinstance(value := self[variable], Date) else None

    @cached_property
    def language(self) -> Language:
        """The language whose rules of letter case apply. A work that states an unknown language is not English."""
        work = self.state.work
        return work.languages.get("und") if not work.states_language and self["language"] else work.language

    @property
    def takes_own_marks(self) -> bool:
        """Whether its language's commas and title marks replace those of a style for the Latin script."""
        language, conventions = self.locale.language, self.conventions
        if language.comma == "," and not language.title_marks:
            return False
        own = self.state.work.language
        is_as_styled = (
            conventions.is_csl_m
            or conventions.native == own.base
            or conventions.options.compatibility.keeps_csl_locales
        )
        return own.base == language.base and not own.romanised and not is_as_styled


def _with_nocase(tokens: Tokens, *, all_of_them: bool) -> Tokens:
    """Mark the protected spans that pandoc keeps: of BibTeX's braces, those around a word with no capital first."""
    marked = list(tokens)
    opened = []
    for index, token in enumerate(tokens):
        if isinstance(token, SpanStart):
            opened.append(index)
        elif token is CLOSE and tokens[start := opened.pop()] == SpanStart("protected"):
            words = characters(tokens[start:index]).split()
            if all_of_them or any(word[0].islower() for word in words):
                marked[start] = NOCASE_START
    return tuple(marked)


def _first_page(item: CslItem) -> Tokens:
    first = _AFTER_PAGE.split(characters(item.text("page")), 1)[0].strip()
    return (first,) if first else ()


def _label(item: CslItem) -> Tokens:
    """`Doe65`, `RoNo78`."""
    people = item.names("author") or item.names("editor") or item.names("translator")
    words = [plain(name.last or name.first) for name in people.names[:4]] if people else []
    words = words or [characters(item.text("title")) or item.state.work.key]
    lengths = _LETTERS_OF_LABEL[len(words) - 1]
    letters = "".join(re.sub(r"\W", "", word)[:length] for word, length in zip(words, lengths, strict=True))
    date = item.date("issued")
    return (f"{letters}{abs(date.year) % 100:02}" if date and date.year else letters,)


# The variables that the engine makes where a work states none: the variable that each needs, if any, and how.
DERIVED: dict[str, tuple[str, Callable[[CslItem], Tokens]]] = {
    "page-first": ("page", _first_page),
    "citation-label": ("", _label),
    "citation-key": ("", lambda item: (item.state.work.key,)),
    "event": ("event-title", lambda item: item.text("event-title") if "event" not in item.stated else ()),
    "event-title": ("event", lambda item: item.text("event") if "event" in item.stated else ()),
}
