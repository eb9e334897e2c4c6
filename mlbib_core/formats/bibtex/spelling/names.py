"""Names in the three forms that BibTeX reads."""

from __future__ import annotations

import re
from functools import lru_cache

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Text, concat, join, plain
from mlbib_core.model.name import Name
from mlbib_core.model.names.customs import is_family_suffix
from mlbib_core.model.work import Work
from mlbib_core.tex.braces import is_balanced, split_outside_braces, without_groups
from mlbib_core.tex.writing.marked import as_tex, braced

# Keywords, switches, collaborators, and separators that BibTeX does not know.
_NOT_PLAIN = lazy_pattern(r"(?<!\\)=|\]\s+[:!*]|\swith\s|(?<!\\)[;；，、]")
_AND = lazy_pattern(r"[{}]|(?<=\s)[aA][nN][dD](?=\s)")
_SPLITS = lazy_pattern(r",|(?<!\S)and(?!\S)", re.IGNORECASE)
_CAPITAL_WORD = lazy_pattern(r"(?<![^\s~-])[^\W\d_]+")


@lru_cache(maxsize=64)
def split_names(names: str) -> tuple[str, ...]:
    """The names of a field, split as BibTeX splits them."""
    return tuple(name for _, _, name in split_outside_braces(names, _AND)) if names else ()


def plain_names(
    work: Work, field: str, *, rewrite: bool = False, for_tex: bool = False
) -> list[tuple[str, Name | None]]:
    """Each name's TeX, and the name itself where it is known.

    What BibTeX reads rightly stays as it is, and `for_tex` so does all that it can read.
    """
    people = work.names(field)
    typed = split_names(work.raw(field))
    is_kept = for_tex if people.repaired else not any(map(_needs_help, people.names))
    if is_kept and not rewrite and _is_plain(work.raw(field), typed):
        known = people.names if len(people.names) + people.others == len(typed) else ()
        return [(source.strip(), known[index] if index < len(known) else None) for index, source in enumerate(typed)]
    return [*((_written(name), name) for name in people.names), *[("others", None)] * people.others]


def _is_plain(source: str, typed: tuple[str, ...]) -> bool:
    if _NOT_PLAIN.search(source):
        return False
    commas = (without_groups(name).count(",") for name in typed)
    return max(commas, default=0) <= 2 and all(name.strip() and name.strip()[-1] != "," for name in typed)


def _needs_help(name: Name) -> bool:
    if not name.first:
        return False
    has_suffix = (
        not name.von and " " in plain(name.last) and is_family_suffix(plain(name.last).split()[-1], name.language)
    )
    return name.is_cjk or has_suffix or (bool(name.language.stated("initials")) and _given(name) != _tex(name.first))


def with_initials(name: Name) -> str:
    """The TeX of a name whose given name is cut to its initials."""
    return _written(name._replace(first=(plain(name.abbr).replace("\u00a0", " "),), abbr=()))


def _written(name: Name) -> str:
    if name.is_cjk:  # it is never turned round or cut to initials
        return _whole(name.full())
    if name.org:
        return _whole(name.last)
    if not name.first:
        whole = join(", ", (name.family(), name.junior))
        return _tex(whole) if plain(whole).isalpha() and plain(whole) != "others" else _whole(whole)
    # BibTeX knows a particle only by its small letter.
    von, last = (name.von, name.last) if plain(name.von).lstrip("'’")[:1].islower() else ((), name.family())
    hides_particle = any(word[:1].islower() for word in re.split("[ -]", plain(last))[:-1])
    family = " ".join(filter(None, (_part(_tex(von)), _whole(last) if hides_particle else _part(_tex(last)))))
    return ", ".join(filter(None, (family, _part(_tex(name.junior)), _part(_given(name)))))


def _given(name: Name) -> str:
    r"""The first name, in which `{\relax Zs}` makes one letter of an initial that has more."""
    initials = iter(re.findall(r"[^\W\d_]+", plain(name.abbr)))

    def kept_together(word: re.Match[str]) -> str:
        initial = next(initials, "") if name.abbr else name.language.initial(word[0])
        if len(initial) < 2 or not word[0].startswith(initial):
            return word[0]
        return f"{{\\relax {initial}}}{word[0][len(initial) :]}"

    return _CAPITAL_WORD.sub(kept_together, _tex(name.first))


def _tex(text: Text) -> str:
    return plain(as_tex(text))


def _whole(text: Text) -> str:
    source = _tex(text)
    is_one_group = source.startswith("{") and source[1:2] != "\\" and is_balanced(source[1:-1])
    return source if is_one_group else plain(braced(concat(source)))


def _part(source: str) -> str:
    return plain(braced((source,))) if _SPLITS.search(without_groups(source)) else source
