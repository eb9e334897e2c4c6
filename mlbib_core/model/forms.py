"""Fields that say more about another field: its other forms, the reading of its names, and their annotations."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.languages.scripts import letters_by_script
from mlbib_core.model.name import NameList
from mlbib_core.model.schema import NAME_FIELDS, SYNONYMS
from mlbib_core.model.value import Form, NamesValue, Value

# biblatex's multiscript fields
_MULTISCRIPT = lazy_pattern(r"([^_]+)_(transliteration|transcription|translation|default)(?:_(.+))?")
_ANNOTATION = lazy_pattern(r"([^+]+)\+an(?::.+)?")
_HIGHLIGHT = lazy_pattern(
    r"(?:\A|;)\s*(\d{0,6})(?::\w+)?\s*=(?:[^;]*,)?[\s\"]*highlight[\s\"]*(?=[,;]|\Z)", re.IGNORECASE
)


def base_field(field: str) -> str:
    """The field that this one is a form of; else this one."""
    return found[1] if "_" in field and (found := _MULTISCRIPT.fullmatch(field)) else field


def attach_forms(fields: dict[str, Value], text_of: Callable[[str], str], is_english: bool) -> None:
    """Give the values what other fields say of them. Multiscript fields go; `text_of` decodes a field."""
    for name in sorted(fields, key=lambda name: "_default" not in name):
        if found := _MULTISCRIPT.fullmatch(name):
            _attach_multiscript(fields, fields.pop(name), *found.groups())
        elif (found := _ANNOTATION.fullmatch(name)) and found[1] in NAME_FIELDS.intersection(fields):
            places = {int(number or 0) for number in _HIGHLIGHT.findall(fields[name].sample())}
            fields[found[1]] = fields[found[1]].changed(highlighted=fields[found[1]].highlighted | places)
    _attach_addons(fields, text_of, is_english)
    if "yomi" in fields:
        _attach_reading(fields, _script(text_of("yomi")) == "Latn", text_of)


def _attach_multiscript(fields: dict[str, Value], value: Value, base: str, kind: str, tag: str | None) -> None:
    name = base if base in fields else SYNONYMS.get(base, base)
    value = value.in_language(tag) if tag else value
    if name not in fields:
        fields[base] = value  # the only form there is must print
    else:
        fields[name] = fields[name].with_forms(
            Form("translation" if kind == "translation" else "transliteration", value)
        )


def _attach_addons(fields: dict[str, Value], text_of: Callable[[str], str], is_english: bool) -> None:
    """biblatex-chicago has a title's own script in `titleaddon`, and its translation in `usere`."""
    for prefix in ("", "book", "main", "journal"):
        title = "journal" if prefix == "journal" and "journal" in fields else prefix + "title"
        addon = prefix + "titleaddon"
        if title in fields and addon in fields and _differ_in_script(text_of(title), text_of(addon)):
            fields[title] = fields[title].with_forms(Form("transliteration", fields[addon], addon))
    if "usere" in fields and "title" in fields and (fields["title"].forms or not is_english):
        fields["title"] = fields["title"].with_forms(Form("translation", fields["usere"], "usere"))


def _attach_reading(fields: dict[str, Value], is_romanised: bool, text_of: Callable[[str], str]) -> None:
    """pBibTeX's `yomi` is the reading of the names that head a work, or of its title if it has none."""
    reading = fields["yomi"]
    if name := next((name for name in ("author", "editor") if name in fields), ""):
        fields[name] = fields[name].changed(reading=reading)
    elif (name := "title") in fields:
        fields.setdefault("sorttitle", reading)
    if is_romanised and name in fields and _script(text_of(name)) != "Latn":
        fields[name] = fields[name].with_forms(Form("transliteration", reading, "yomi"))


def _script(text: str) -> str:
    amounts = letters_by_script(text)
    return max(amounts, key=amounts.__getitem__, default="")


def _differ_in_script(title: str, addon: str) -> bool:
    scripts = _script(title), _script(addon)
    return all(scripts) and scripts.count("Latn") == 1


def multiscript_fields(field: str, forms: tuple[Form, ...], taken: Mapping[str, object]) -> Iterator[tuple[str, Value]]:
    """A field's forms under their multiscript names, except for those that a field of `taken` holds."""
    used = set(taken)
    for form in forms:
        if form.field not in taken:
            tag = re.sub(r"[^\w-]+", "-", f"_{form.value.language}") if form.value.language else ""
            kinds = (form.kind, "transcription") if form.kind == "transliteration" else (form.kind,)
            if name := next((name for kind in kinds if (name := f"{field}_{kind}{tag}").lower() not in used), ""):
                used.add(name.lower())
                yield name, form.value


def forms_of_names(people: NameList) -> tuple[Form, ...]:
    """The forms that single names carry, as forms of the whole list. A name with none stands as it is."""
    count = max((len(name.forms) for name in people.names), default=0)
    lists = (
        tuple(name.forms[index] if index < len(name.forms) else name for name in people.names) for index in range(count)
    )
    return tuple(Form("transliteration", NamesValue(NameList(names, people.others))) for names in lists)
