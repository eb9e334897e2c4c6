"""What a list does to names by their country's custom: it keeps some whole, and gives pinyin an initial a syllable."""

from __future__ import annotations

from collections.abc import Callable
from unicodedata import normalize

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Text, join, plain
from mlbib_core.languages import Language
from mlbib_core.model.name import Name
from mlbib_core.model.schema import NAME_FIELDS
from mlbib_core.model.value import NamesValue, Value
from mlbib_core.model.work import Work

# Pinyin's syllables, by the finals that each group of initial consonants takes.
_SYLLABLE = (
    r"(?:[bpm](?:ang|eng|ing|iao|ian|ai|ei|ao|ou|an|en|in|ie|a|o|i|u)|miu|f(?:ang|eng|ei|ou|an|en|a|o|u)"
    r"|[dtnl](?:iang|ang|eng|ong|ing|iao|ian|uan|ai|ei|ao|ou|an|en|in|ie|iu|uo|ui|un|[uüv]e|a|e|i|u|ü|v)"
    r"|(?:[zcs]h|[gkhrzcs])(?:uang|ang|eng|ong|uai|uan|ai|ei|ao|ou|an|en|ua|uo|ui|un|a|e|u)|(?:[zcs]h|[rzcs])i"
    r"|[jqx](?:iang|iong|ing|iao|ian|uan|ia|ie|iu|in|ue|un|i|u)|y(?:ang|ong|ing|uan|ao|ou|an|in|ue|un|a|e|i|u)"
    r"|w(?:ang|eng|ai|ei|an|en|a|o|u))"
)
_BARE_FINAL = r"(?:ang|ai|ao|an|ou|en|er|a|e)"
_FIRST = rf"(?:{_SYLLABLE}|{_BARE_FINAL})"
_FAMILY = lazy_pattern(rf"{_FIRST}|ouyang|sima|situ|zhuge|shangguan|huangfu|xiahou|dongfang|linghu|murong")
_GIVEN = lazy_pattern(rf"({_FIRST})(?:([-’'])({_FIRST})|({_SYLLABLE}))")


def with_names(work: Work, change: Callable[[Name], Name]) -> Work:
    """A view of the work with each of its names changed."""
    changes: dict[str, Value | None] = {}
    for field in sorted(NAME_FIELDS.intersection(work.fields)):
        people = work.names(field)
        if (changed := people.changed(change)) != people:
            changes[field] = NamesValue(changed)
    return work.with_fields(changes) if changes else work


def whole_at_home(name: Name, work: Work, language: Language) -> Name:
    """A name of the list's own `language` as one piece that sorts by the given name, where that is the custom."""
    if name.org or not name.first or name.language.base != language.base or name.language.romanised:
        return name
    signs = language.stated("names.signs")
    is_stated = work.states_language or name.identifier  # otherwise the language is only the document's
    if signs and not is_stated and not any(sign in plain(name.full()).lower() for sign in signs):
        return name
    if language.stated("names.whole") == "given-first":
        whole = name.full()
        key = plain(whole)
    else:  # BibTeX takes the last word of `Nguyễn Văn Yên` for the family name
        is_parted = name.static_ordering or (_is_family(name.last, language) and not _is_family(name.first, language))
        whole = join(" ", (name.family(), name.first)) if is_parted else name.full()
        key = " ".join((plain(whole).rpartition(" ")[2], plain(whole)))
    return name._replace(last=whole, first=(), von=(), junior=(), abbr=(), sortingkey=name.sortingkey or key)


def _is_family(part: Text, language: Language) -> bool:
    return plain(part).partition(" ")[0].lower() in (language.stated("names.families") or ())


def with_syllable_initials(name: Name) -> Name:
    """A name in pinyin with an initial for each of the two syllables of its given name: `Meihua` is `M. H.`"""
    given = _toneless(plain(name.first))
    found = _GIVEN.fullmatch(given) if not name.abbr and _FAMILY.fullmatch(_toneless(plain(name.last))) else None
    if not found or _FAMILY.fullmatch(given):  # `Xian` is one syllable
        return name
    between = "-" if found[2] == "-" else NBSP
    return name._replace(abbr=(f"{given[0]}.{between}{(found[3] or found[4])[0]}.".upper(),))


def _toneless(pinyin: str) -> str:
    if not pinyin.isascii():
        pinyin = normalize("NFC", normalize("NFD", pinyin).translate(dict.fromkeys((0x300, 0x301, 0x304, 0x30C))))
    return pinyin.lower()
