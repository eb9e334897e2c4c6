"""An entry as a plain BibTeX style sees it."""

from __future__ import annotations

from typing import NamedTuple

from mlbib_core.base.text import Text
from mlbib_core.model.name import Name
from mlbib_core.model.work import Work


class ListedName(NamedTuple):
    """What a list does to a name after the style has formatted it."""

    before: str  # TeX
    after: str
    family_first: bool  # it keeps its order
    abbreviated: str  # its TeX for a style that prints initials, if that cannot find them


class PlainEntry(NamedTuple):
    """A work reduced to the types, fields and name forms that a style knows."""

    work: Work
    type: str
    fields: dict[str, str]  # TeX source
    texts: dict[str, Text]  # the same as marked TeX
    people: dict[str, Name]  # by their TeX source
    kept_titles: frozenset[str]  # the values that must keep their letter case
    listed_names: dict[tuple[str, ...], ListedName]  # by their marks

    @property
    def key(self) -> str:
        return self.work.key
