"""The role of the people in a field, as far as the entry states it, and the words that credit them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mlbib_core.base.text import Text, concat
from mlbib_core.model import schema
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.work import Work
from mlbib_core.wording.names import credit, full_names, is_plural
from mlbib_core.wording.punctuation import Phrase

if TYPE_CHECKING:
    from mlbib_core.languages.keys import RoleWords

# Where no `…type` says otherwise. The three `name` fields mean what biblatex-chicago says.
_USUAL_ROLES = {
    **dict.fromkeys(schema.with_role("editor"), "editor"),
    "namea": "editor", "nameb": "translator", "namec": "compiler", "with": "collaborator", "author": "",
}  # fmt: skip
_PHRASES = {"editor": "edited-by", "translator": "translated-by", "contributor": "with"}


def stated_role(work: Work, field: str) -> str:
    """The role's key, or the words that the entry types for it; nothing for plain authors."""
    typed = work.string(field + "type") if schema.parts_of(field, "keyword") else ""
    return typed or _USUAL_ROLES.get(field, field)


def words_for(work: Work, field: str) -> RoleWords:
    from mlbib_core.languages.keys import role_words

    return role_words(stated_role(work, field), work.reference_language, plural=is_plural(work.names(field)))


def credited(work: Work, field: str, names: Text = ()) -> Text:
    """`narrated by Ada Weir`. `names` are the people as a style writes them."""
    people, language, words = work.names(field), work.reference_language, words_for(work, field)
    if words.variable in _PHRASES or not people:
        return credit(_PHRASES.get(words.variable, ""), people, language, names)
    names = names or full_names(people, language)
    return Phrase(concat(words.verb, language.space, names)) if words.verb else names


def with_role_named(work: Work, field: str) -> NameList:
    """The people followed by `(narrator)`, for a style that must take them for authors."""
    noun = words_for(work, field).noun
    return with_remark(work.without_marks().names(field), concat(noun and f"({noun})"))


def with_remark(people: NameList, remark: Text, place: int = -1) -> NameList:
    """The people with words that a list prints after one name, usually the last, and that citations pass over."""
    names = list(people.names)
    if remark and -len(names) <= place < len(names):
        name = names[place]
        names[place] = name._replace(beside=(*name.beside, Name(name.language, remark, org=True)))
    return people._replace(names=tuple(names))
