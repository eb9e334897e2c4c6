"""Writes a work's forms as Juris-M's `multi`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from mlbib_core.base.text import plain, wrap
from mlbib_core.formats.csl.encode import NOCASE
from mlbib_core.formats.csl.multi import is_latin
from mlbib_core.formats.csl.variables import holds_names
from mlbib_core.model.schema import NAME_FIELDS
from mlbib_core.model.value import Form, TextValue, Value
from mlbib_core.model.work import Work


def item_with_forms(work: Work, item_of: Callable[[Work], dict[str, Any]]) -> dict[str, Any]:
    """The work's item, and in `multi` what differs in the item of each form. So a title's form has its subtitle."""
    holders = [form.field for value in work.fields.values() for form in value.forms if form.field]
    work = work.with_fields(dict.fromkeys(holders))  # a `titleaddon` that is a form is no part of the title
    item = item_of(work)
    by_tag: dict[str, dict[str, Value | None]] = {}
    for field, value in work.fields.items():
        for form in value.forms:
            typed = form.value
            if form.kind == "translation" and field not in NAME_FIELDS:  # it prints in the case that it is typed in
                typed = TextValue(wrap("protected", typed.text(work.context_of(field))))
            by_tag.setdefault(_tag(form, work, field), {}).setdefault(field, typed)
    for tag, changes in by_tag.items():
        titles = [field.removesuffix("title") for field in changes if field.endswith("title")]
        others = dict.fromkeys(prefix + part for prefix in titles for part in ("subtitle", "titleaddon"))
        for variable, made in item_of(work.with_fields(others | changes)).items():
            own = item.get(variable)
            if isinstance(made, str) and own and made != own:
                if made.count(NOCASE) == 1 and made.startswith(NOCASE) and made.endswith("</span>"):
                    made = made[len(NOCASE) : -len("</span>")]
                item.setdefault("multi", {}).setdefault("_keys", {}).setdefault(variable, {})[tag] = made
            elif isinstance(made, list) and isinstance(own, list) and holds_names(variable):
                for name, other in zip(own, made, strict=False):
                    other.pop("multi", None)
                    if other != {part: text for part, text in name.items() if part != "multi"}:
                        name.setdefault("multi", {}).setdefault("_key", {}).setdefault(tag, other)
    return item


def _tag(form: Form, work: Work, field: str) -> str:
    """A tag by which the reader knows the form's kind again."""
    stated = work.languages.find(form.value.language) if form.value.language else None
    if form.kind == "translation":
        return stated.tag if stated else "und"
    base = stated.base if stated else work.language.base
    if is_latin(plain(form.value.text(work.context_of(field)))):
        return f"{base}-Latn"
    return "und-x-original" if base == "en" else f"{base}-x-original"
