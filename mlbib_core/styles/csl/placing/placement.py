"""Where one work's fields go. A rule offers a field to variables in turn, until the style prints one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeAlias

from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Text
from mlbib_core.model.date import Date
from mlbib_core.model.name import NameList
from mlbib_core.model.schema import entry_type, in_both_spellings
from mlbib_core.model.work import Work

CslValue: TypeAlias = Text | NameList | Date | None
Sources: TypeAlias = Mapping[str, tuple[str, ...]]  # for each variable, the work's fields that feed it

# What a trial rendering may note of a variable, besides that it was printed.
LABELLED = "labelled"  # with a label, for which other words can stand, and not in the author's place
HEADING = "heading"  # with a label, or in the author's place
DATED = "dated"  # and no word for a missing date was
SEASON = "season"  # with its season


class Offer(NamedTuple):
    """A field in a variable. It stands if a trial rendering notes the variable, or that `sign` of it."""

    field: str
    variable: str
    sign: str = ""


class Label(NamedTuple):
    """The words that stand in for a variable's own: CSL's `term`, or failing that a noun and the words before names."""

    term: str = ""
    noun: str = ""
    verb: str = ""


class Placement:
    """`refused` are the offers that the style has passed over. With None there is no style, as in an export."""

    def __init__(self, work: Work, type: str, sources: Sources, refused: frozenset[Offer] | None) -> None:
        self.work = work
        self.kind = entry_type(work.type).kind
        self.subtype = work.verbatim("entrysubtype").lower()
        self.type = type  # CSL's
        self.has_style = refused is not None
        self.sources = dict(sources)
        self.values: dict[str, CslValue] = {}  # of the variables that rules have filled; None reads the field
        self.shared: set[str] = set()  # the variables that print all their fields, each as a sentence
        self.labels: dict[str, Label] = {}
        self.annexes: dict[str, str] = {}  # the field that follows a title, outside its font and quotation marks
        self.offers: list[Offer] = []
        self.rest: list[str] = []  # the fields that end the reference, each as a sentence
        self._refused = refused or frozenset()

    def variable_of(self, field: str) -> str:
        names = in_both_spellings(field)
        return next((variable for variable, fields in self.sources.items() if not names.isdisjoint(fields)), "")

    def is_free(self, variable: str, field: str = "") -> bool:
        """Whether no other field has the variable."""
        return in_both_spellings(field).issuperset(self.sources.get(variable, ()))

    def take(self, *fields: str) -> None:
        """Take fields out of their variables."""
        names = in_both_spellings(*fields)
        for variable, feeding in list(self.sources.items()):
            if not names.isdisjoint(feeding):
                self.sources[variable] = tuple(field for field in feeding if field not in names)
                if not self.sources[variable]:
                    del self.sources[variable]
                    self.values.pop(variable, None)

    def put(self, field: str, variable: str, value: CslValue = None) -> None:
        """Move a field to a variable, whether or not the style prints that."""
        self.take(field)
        self.sources[variable], self.values[variable] = (field,), value

    def add(self, field: str, variable: str) -> None:
        """Move a field to the end of what a variable holds."""
        self.take(field)
        self.sources[variable] += (field,)
        self.shared.add(variable)

    def offer(self, field: str, *variables: str, value: CslValue = None, sign: str = "") -> str:
        """Move a field to the first variable that is free and not refused, and return that. Failing one, it stays."""
        for variable in variables if self.work.has(field) else ():
            if self.is_free(variable, field) and self.dares(field, variable, sign):
                self.put(field, variable, value)
                return variable
        return ""

    def dares(self, field: str, variable: str, sign: str = "") -> bool:
        """Whether to make a change that holds only if the style then prints the variable."""
        if (offer := Offer(field, variable, sign)) in self._refused:
            return False
        self.offers.append(offer)
        return True

    def insist(self, field: str, *variables: str, value: CslValue = None) -> None:
        """Offer a field, and have it end the reference if no variable will do."""
        if self.work.has(field) and not self.offer(field, *variables, value=value):
            self.take(field)
            self.rest.append(field)
