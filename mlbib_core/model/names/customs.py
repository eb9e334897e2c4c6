"""Countries' customs for names, as the language files state them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from mlbib_core.base.text import join, plain
from mlbib_core.languages import Language
from mlbib_core.model.name import Name, NameList


def without_unsorted_prefix(family: str, language: Language) -> str:
    """A family name as it sorts: `al-Tamimi` under T."""
    if "-" not in family and "‐" not in family:
        return family
    prefix, _, rest = family.replace("‐", "-").partition("-")
    return rest if rest and prefix.lower() + "-" in _words(language, "unsorted-prefixes") else family


def is_family_suffix(word: str, language: Language) -> bool:
    """Whether a word such as `Filho` belongs to the family name before it."""
    return word.lower() in _words(language, "family-suffixes")


def with_family_suffix(name: Name) -> Name:
    """A name that came in parts, with a `Filho` that stood alone joined to the surname before it."""
    if name.junior and is_family_suffix(plain(name.junior), name.language):
        return name._replace(last=join(" ", (name.last, name.junior)), junior=())
    if name.von or not name.first or not is_family_suffix(plain(name.last), name.language):
        return name
    given, _, surname = plain(name.first).rpartition(" ")
    is_surname = given and len(surname.rstrip(".")) > 1 and surname[0].isupper()
    return name._replace(first=(given,), last=join(" ", (surname, name.last))) if is_surname else name


def needs_a_closer_look(source: str, language: Language) -> bool:
    """Whether a field of names holds a word that one of these customs concerns."""
    return not _telling_words(language).isdisjoint(source.lower().replace(",", " ").split())


def unbraced_bodies(people: NameList, typed: list[str], language: Language) -> Iterator[str]:
    """The typed names that were read as people, though a word shows them to be organisations."""
    sure, likely = _words(language, "body-words"), _words(language, "likely-body-words")
    for source in typed if not all(name.org for name in people.names) else ():
        words = source.lower().split()
        if len(words) < 2 or any(sign in source for sign in ",{=[&") or words[0].endswith("."):
            continue
        is_long = len(words) > 2 and not any(len(word) == 1 or word.endswith(".") for word in words)
        if not sure.isdisjoint(words) or (is_long and not likely.isdisjoint(words)):
            yield source


@lru_cache(256)
def _words(language: Language, key: str) -> frozenset[str]:
    return frozenset(word for words in language.layers(f"names.{key}") for word in words)


@lru_cache(256)
def _telling_words(language: Language) -> frozenset[str]:
    return _words(language, "family-suffixes") | _words(language, "body-words") | _words(language, "likely-body-words")
