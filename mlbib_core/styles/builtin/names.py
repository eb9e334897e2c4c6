"""The forms of a name that only some styles use, and the gender of a list of names."""

from __future__ import annotations

from mlbib_core.base.text import Text, join
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.work import Work
from mlbib_core.wording.biblatex import entry_options


def has_particle_last(name: Name, work: Work, usually: bool) -> bool:
    """Whether `van Gogh` is listed under G. biblatex's `useprefix` on the name or the entry overrules the style."""
    useprefix = entry_options(work).get("useprefix") if name.useprefix is None else name.useprefix
    return usually if useprefix is None else not useprefix


def inverted(name: Name, *, abbreviate: bool, particle_last: bool) -> Text:
    """`Gogh, Vincent van`, or `van Gogh, Vincent`. A name that begins with the family anyway needs no comma."""
    if name.family_first or name.is_cjk or not name.first:
        return name.full(abbreviate=abbreviate)
    first = name.initials() if abbreviate else name.first
    comma = name.language.comma + " " if name.language.rtl else ", "
    if particle_last:
        return join(comma, (name.last, name.junior, join(" ", (first, name.von))))
    return join(comma, (name.family(), first, name.junior))


def shared_gender(people: NameList) -> str:
    """The gender that a term for these people takes: a mixed group's is masculine, and an unknown one's is none."""
    genders = {name.gender for name in people.names}
    if "" in genders or people.others:
        return "m" if "m" in genders else ""
    return "f" if genders == {"f"} else "m"
