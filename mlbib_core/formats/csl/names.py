"""Reads and writes CSL's names."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from mlbib_core.base.text import Text, join, plain
from mlbib_core.formats.csl.encode import to_markup
from mlbib_core.formats.csl.item import Parse, is_true, string_of, text_of
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.formats.csl.multi import is_latin, is_reading, table
from mlbib_core.model.name import NO_LANGUAGE, Name, NameList

_PARTS = ("family", "given", "dropping-particle", "non-dropping-particle", "suffix")


def names_from_json(value: object, parse: Parse = parse_markup) -> NameList:
    """A list of names, or one name. What has no part that CSL knows is left out."""
    names = [_with_forms(item, parse) for item in (value if isinstance(value, list) else [value])]
    names = [name for name in names if name.last or name.first]
    others = len(names) > 1 and names[-1].org and names[-1].last == ("others",)
    return NameList(tuple(names[:-1] if others else names), others)


def _with_forms(value: object, parse: Parse) -> Name:
    """A name with the forms in its `multi`. One in a scheme of romanisation comes before one in a language."""
    name = _name(value, parse)
    if not (multi := table(value, "multi")):
        return name
    forms = []
    for tag, stated in sorted(table(multi, "_key").items(), key=lambda pair: "-" not in pair[0]):
        form = _name(stated, parse)
        if name.org and not form.first:
            form = form._replace(org=True)
        if is_reading(tag):
            name = name._replace(sortingkey=plain(join(" ", (form.last, form.first))))
        elif (form.last or form.first) and plain(form.last + form.first) != plain(name.last + name.first):
            forms.append(form)
    language = string_of(multi.get("main"))
    is_language = re.fullmatch("[a-z]{2,3}(?:-[A-Z]{2})?", language)
    return name._replace(forms=tuple(dict.fromkeys(forms)), identifier=language if is_language else "")


def _name(value: object, parse: Parse) -> Name:
    if not isinstance(value, Mapping):
        family, separator, given = string_of(value).partition("||")
        value = {"family": family, "given": given} if separator else {"literal": value}
    if any(isinstance(part, list) for part in value.values()):  # YAML reads `[Tom, K.]` so
        value = {
            name: " ".join(map(string_of, part)) if isinstance(part, list) else part for name, part in value.items()
        }
    typed = {part: string_of(value.get(part)) for part in _PARTS}
    is_person = typed["given"] or (typed["family"] and not is_true(value.get("isInstitution")))
    # `name` is Crossref's word for a literal.
    if whole := value.get("literal") or (not is_person and (value.get("family") or value.get("name"))):
        return Name(language=NO_LANGUAGE, last=text_of(whole, parse), org=True)
    parts, commas = _parsed(typed, is_true(value.get("parse-names", True)))
    last, first, dropping, particle, junior = (
        text_of(value.get(part), parse) if parts[part] == typed[part] else parse(parts[part]) for part in _PARTS
    )
    return Name(
        language=NO_LANGUAGE,
        last=last,
        first=first,
        junior=junior,
        comma_suffix=commas == "suffix" or is_true(value.get("comma-suffix")),
        comma_particle=commas == "particle" or is_true(value.get("comma-dropping-particle")),
        static_ordering=is_true(value.get("static-ordering")),
    ).with_particles(dropping, particle)


def _parsed(typed: Mapping[str, str], splits: bool) -> tuple[Mapping[str, str], str]:
    """The parts, with those that stand inside `family` and `given` split off; and which of them follows a comma."""
    family, given, dropping, particle, suffix = typed.values()
    if len(family) > 2 and family[0] == family[-1] == '"':
        return {**typed, "family": family[1:-1]}, ""
    if not (family and given and splits) or dropping or particle or suffix:
        return typed, ""
    particle, family = _split_family(family)
    after_comma = ""
    if found := re.fullmatch(r"([^,]+),(!?) ?([^,]+)", given):
        if _is_particle(found[3]) and found[3] != "et al.":
            given, dropping, after_comma = found[1], found[3], "particle"
        else:
            given, suffix, after_comma = found[1], found[3], "suffix" if found[2] else ""
    if not dropping:
        given, dropping = _split_given(given)
    return dict(zip(_PARTS, (family, given, dropping, particle, suffix), strict=True)), after_comma


def _is_particle(word: str) -> bool:
    return word.lstrip("'’ʻʿ")[:1].islower()


def _split_family(family: str) -> tuple[str, str]:
    """The leading words in lower case, as in `van der Berg`, `al-Hakim` and `d’Alembert`, and the rest."""
    words = re.findall(r"['’]?[^\s'’-]+[\s'’-]*|.", family)
    count = 0
    while count < len(words) - 1 and _is_particle(words[count]):
        count += 1
    particle = "".join(words[:count])
    return particle if particle.endswith(("' ", "’ ")) else particle.rstrip(), family[len(particle) :]


def _split_given(given: str) -> tuple[str, str]:
    words = given.split(" ")
    count = len(words)
    while count > 1 and _is_particle(words[count - 1]):
        count -= 1
    return " ".join(words[:count]), " ".join(words[count:])


def names_to_json(people: NameList) -> list[dict[str, Any]]:
    return [*map(_with_multi, people.names), *[{"literal": "others"}] * people.others]


def _with_multi(name: Name) -> dict[str, Any]:
    written = _name_to_json(name)
    for form in name.forms:
        tag = "und-Latn" if is_latin(plain(form.last + form.first)) else "und-x-original"
        written.setdefault("multi", {}).setdefault("_key", {}).setdefault(tag, _name_to_json(form))
    if re.match("[\u3041-\u30ff]", name.sortingkey):
        written.setdefault("multi", {}).setdefault("_key", {})["ja-Hira"] = {"literal": name.sortingkey}
    return written


def _is_family_first(name: Name) -> bool:
    """Whether the name's language puts the family name first, where CSL cannot tell that from its script."""
    return bool(name.first and name.language) and name.family_first and not name.is_cjk


def _name_to_json(name: Name) -> dict[str, Any]:
    if name.org:
        return {"literal": to_markup(name.last)}
    texts: dict[str, Text] = dict(
        zip(_PARTS, (name.last, name.first, *name.split_particles(), name.junior), strict=True)
    )
    typed = {part: plain(text) for part, text in texts.items()}
    flags = {
        "comma-suffix": name.comma_suffix,
        "comma-dropping-particle": name.comma_particle,
        "static-ordering": name.static_ordering or _is_family_first(name),
    }
    written: dict[str, Any] = {part: to_markup(text) for part, text in texts.items() if text}
    written |= {flag: True for flag, is_set in flags.items() if is_set}
    return written if _parsed(typed, True)[0] == typed else written | {"parse-names": False}
