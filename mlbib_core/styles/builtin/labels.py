"""Labels made of names and years, `Qui01`, and the letters that tell equal ones apart."""

from __future__ import annotations

import unicodedata

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Text, concat, plain, wrap
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.work import Work
from mlbib_core.wording.entry_kinds import kind_of, principal_field
from mlbib_core.wording.initials import NO_INITIALS
from mlbib_core.wording.titles import without_article

_WORD_BREAK = lazy_pattern(r"[\s\-‐]+")
_LABEL_LENGTH = 3
_MOST_NAMES = 4


def label_stem(work: Work) -> Text:
    """The letters of an alphabetic label: `Qui`, `QM`, `QMT+`."""
    if work.has("label"):
        return work.text("label")
    field = principal_field(work)
    if people := work.names("short" + (field or "author")) or work.names(field):
        return _of_names(people)
    organization = without_article(work, "organization") if kind_of(work) in ("manual", "proceedings") else ""
    return (_prefix(work.string("key") or organization or work.key, _LABEL_LENGTH),)


def label_year(work: Work) -> str:
    date = work.date()
    return f"{abs(date.year):02}"[-2:] if date and date.year is not None else ""


def _of_names(people: NameList) -> Text:
    names = people.names
    if len(names) == 1 and not people.others:
        initials = _initials(names[0])
        return (initials if _prefix(initials, 1) != initials else _prefix(plain(names[0].last), _LABEL_LENGTH),)
    are_many = len(names) + people.others > _MOST_NAMES
    initials = "".join(map(_initials, names[:_LABEL_LENGTH] if are_many else names))
    return concat(initials, wrap("superscript", "+" if are_many or people.others else ""))


def _initials(name: Name) -> str:
    family = f"{plain(name.von)} {plain(name.last)}"
    return "".join(_prefix(word, 1) for word in ([family] if name.org else _WORD_BREAK.split(family)))


def _prefix(text: str, length: int) -> str:
    """The first letters or figures, each with its combining marks."""
    kept = []
    for character in text:
        if character.isalnum() and character not in NO_INITIALS:
            if not length:
                break
            length -= 1
            kept.append(character)
        elif kept and unicodedata.category(character).startswith("M"):
            kept.append(character)
    return "".join(kept)
