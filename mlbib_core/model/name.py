"""Names of people and organisations, and the forms that every style needs."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import count
from typing import cast

from mlbib_core.base.marks import marked
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Span, Text, concat, join, map_strings, plain
from mlbib_core.languages import Language

_CJK = (
    "\u1100-\u11ff\u3005-\u3007\u3040-\u30fa\u30fc-\u30ff\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff\U00020000-\U0003ffff"
)
# These two are slow to compile, so `re` does that when a name first needs them.
_CJK_NAME = f"[{_CJK}\\s]+"
_KATAKANA = "[\u30a1-\u30ff\\s]+"
NO_LANGUAGE = cast("Language", None)  # of a name that a reader makes; its work fills the language in


class Name(NamedTuple):
    """One name. An organisation's is whole in `last`. The parts carry no span for `language`."""

    language: Language
    last: Text
    first: Text = ()
    von: Text = ()
    junior: Text = ()
    abbr: Text = ()  # the first name's abbreviation, where the source gives one
    org: bool = False
    sortingkey: str = ""
    gender: str = ""  # `f`, `m` or unknown
    identifier: str = ""  # of the switch that gave the language, as typed; empty if none did
    useprefix: bool | None = None  # biblatex's option, where this name sets it
    particles: tuple[Text, Text] | None = None  # `von` as CSL's dropping and non-dropping parts, where they are stated
    comma_suffix: bool = False  # CSL's: `Doe, Jr.`
    comma_particle: bool = False  # CSL's: `Hédelin, abbé d’Aubignac`
    static_ordering: bool = False  # CSL's: the family name always comes first, with no comma
    forms: tuple[Name, ...] = ()  # the same name in other scripts
    beside: tuple[Name, ...] = ()  # the forms that a list prints after it; sorting, labels and citations pass over them
    highlighted: bool = False
    brackets: tuple[str, ...] = ()  # the opening and closing around a name that is supplied, or with `?]` surmised
    mark: tuple[str, ...] = ()  # its field and its place there, if its work marks its fields

    def with_particles(self, dropping: Text, non_dropping: Text) -> Name:
        """The name with CSL's two particles."""
        if not dropping and not non_dropping:
            return self
        von = map_strings(join(" ", (dropping, non_dropping)), str.rstrip)
        return self._replace(von=von, useprefix=True if non_dropping else None, particles=(dropping, non_dropping))

    def split_particles(self, useprefix: bool = False) -> tuple[Text, Text]:
        """CSL's dropping and non-dropping particles. `useprefix` is the entry's option."""
        stays = useprefix if self.useprefix is None else self.useprefix
        return self.particles or (((), self.von) if stays else (self.von, ()))

    @property
    def is_cjk(self) -> bool:
        if self.last and isinstance(start := self.last[0], str) and start < "\u1100":
            return False
        return is_cjk(plain(self.last) + plain(self.first))

    @property
    def family_first(self) -> bool:
        """Decided name by name: by its script for CJK names, by its language for others."""
        if self.static_ordering:
            return True
        if self.is_cjk:
            # Japanese writes foreign names in katakana, in their own order.
            return not re.fullmatch(_KATAKANA, plain(self.last) + plain(self.first))
        return self.language.family_first and self.language.script == "Latn"

    def family(self) -> Text:
        """The name that a citation uses: `van Gogh`."""
        return self.last if not self.von else concat(self.von, _after_particle(self.von), self.last)

    def full(self) -> Text:
        """The name in its natural order."""
        first = self.first
        if self.is_cjk:
            name = concat(self.family(), first) if self.family_first else join("・", (first, self.family()))
        else:
            name = join(" ", (self.family(), first) if self.family_first else (first, self.family()))
        return join(", ", (name, self.junior))

    def marked(self, form: Text, around: Language) -> Text:
        """A form of this name, with its brackets and mark, and in a span of its language if it stands in another."""
        if self.brackets and form:
            form = concat(self.brackets[0], form, self.brackets[1])
        if self.mark:
            form = marked(self.mark[0], form, self.mark[1])
        if self.language.tag == around.tag or not form:
            return form
        return (Span("lang", form, self.language.tag, self.identifier),)


class NameList(NamedTuple):
    """A field of names. `others` stands for `and others`; collaborators follow `with`."""

    names: tuple[Name, ...] = ()
    others: bool = False
    collaborators: tuple[Name, ...] = ()
    repaired: bool = False  # they are typed in a way that BibTeX would read otherwise

    def __bool__(self) -> bool:
        return bool(self.names)

    def changed(self, change: Callable[[Name], Name]) -> NameList:
        """The list with each name and collaborator changed."""
        return self._replace(names=tuple(map(change, self.names)), collaborators=tuple(map(change, self.collaborators)))

    def with_marks(self, field: str) -> NameList:
        """The list with each name marked as one of this field."""
        places = map(str, count())
        return self.changed(lambda name: name._replace(mark=(field, next(places))))

    def without_marks(self) -> NameList:
        """The list as it compares with the names of another field."""
        return self.changed(lambda name: name._replace(mark=())) if self and self.names[0].mark else self


def is_cjk(name: str) -> bool:
    return name[:1] >= "\u1100" and re.fullmatch(_CJK_NAME, name) is not None


def _after_particle(von: Text) -> str:
    return "" if plain(von).endswith(("’", "'", "-")) else " "
