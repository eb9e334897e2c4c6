"""biblatex's granular `xdata`: a value, or an item of a list, that is `xdata=KEY-FIELD` or `xdata=KEY-FIELD-NUMBER`."""

from __future__ import annotations

import re
from collections.abc import Callable

from mlbib_core.model.name_syntax import split_list
from mlbib_core.model.value import TexValue, Value
from mlbib_core.model.work import Work

_REFERENCE = re.compile(r"xdata\s*=\s*(\S+)-([^\W\d][^\s-]*)(?:-(\d{1,6}))?", re.IGNORECASE)


def granular_keys(value: Value) -> list[str]:
    """The keys of the entries that a value takes parts from."""
    return [found[1] for item in split_list(value.sample()) if (found := _REFERENCE.fullmatch(item))]


def resolve_granular(work: Work, field: str, target: Callable[[str], Work | None]) -> Value:
    """The field's value with what it refers to. A reference that fails is reported and left out."""
    items: list[Value] = []
    for item in split_list(work.raw(field)):
        if not item.startswith("xdata="):
            items.append(TexValue(item))
        elif not (found := _REFERENCE.fullmatch(item.replace("\\_", "_"))):
            work.warn("missing-target", f"{field}: '{item[:80]}' names no field; write xdata=KEY-FIELD", field)
        elif data := target(found[1]):
            value = data.value(found[2].lower())
            if value and found[3]:
                value = dict(enumerate(map(TexValue, split_list(value.source)), 1)).get(int(found[3]))
            if value:
                items.append(value)
            else:
                wanted = f"item {found[3]} of {found[2]}" if found[3] else found[2]
                work.warn("missing-target", f"{field} asks for {wanted}, which '{data.key}' does not have", field)
    return items[0] if len(items) == 1 else TexValue(" and ".join(item.source for item in items))
