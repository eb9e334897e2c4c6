"""biblatex's granular `xdata`: a value, or an item of a list, that is `xdata=KEY-FIELD` or `xdata=KEY-FIELD-NUMBER`."""

from __future__ import annotations

from collections.abc import Callable

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.model.names.syntax import split_list
from mlbib_core.model.value import TexValue, Value
from mlbib_core.model.work import Work

_REFERENCE = lazy_pattern(r"xdata=(\S+)-([^\W\d][^\s-]*)(?:-(\d{1,6}))?")


def granular_keys(value: Value) -> list[str]:
    """The keys of the entries that a value takes parts from."""
    return [found[1] for item in split_list(value.sample()) if (found := _REFERENCE.fullmatch(item))]


def resolve_granular(work: Work, target: Callable[[str, str], Work | None]) -> None:
    """Put into a work's fields what they refer to. `target` finds the work that a field names by a key."""
    for field, value in list(work.fields.items()):
        if "xdata=" in value.sample() and any(item.startswith("xdata=") for item in split_list(value.sample())):
            work.fields[field] = _resolved(work, field, target)
            if not work.fields[field]:
                del work.fields[field]


def _resolved(work: Work, field: str, target: Callable[[str, str], Work | None]) -> Value:
    """A reference that fails is reported and left out."""
    items: list[Value] = []
    for item in split_list(work.raw(field)):
        if not item.startswith("xdata="):
            items.append(TexValue(item))
        elif not (found := _REFERENCE.fullmatch(item.replace("\\_", "_"))):
            work.warn("missing-target", f"{field}: '{item[:80]}' names no field; write xdata=KEY-FIELD", field)
        elif data := target(field, found[1]):
            value = data.value(found[2].lower())
            if value and found[3]:
                value = dict(enumerate(map(TexValue, split_list(value.source)), 1)).get(int(found[3]))
            if value:
                items.append(value)
            else:
                wanted = f"item {found[3]} of {found[2]}" if found[3] else found[2]
                work.warn("missing-target", f"{field} asks for {wanted}, which '{data.key}' does not have", field)
    return items[0] if len(items) == 1 else TexValue(" and ".join(item.source for item in items))
