"""A list of short forms for journals and the like, in the JSON that pandoc and Zotero read."""

from __future__ import annotations

import json
from collections.abc import Mapping

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.files import find_file, read_bytes
from mlbib_core.base.options import Options
from mlbib_core.base.pandoc_data import data_folders

_EXAMPLE = '{"default": {"container-title": {"Long Name": "L. Name"}}}'


class Abbreviations:
    """Short forms by category, such as `container-title`. Letter case and the kind of apostrophe do not count."""

    def __init__(self, categories: Mapping[str, Mapping[str, str]]) -> None:
        self._categories = {
            category: {_folded(long): short for long, short in forms.items()} for category, forms in categories.items()
        }

    def __bool__(self) -> bool:
        return bool(self._categories)

    def short_form(self, category: str, long: str) -> str:
        """The short form, or nothing."""
        forms = self._categories.get(category)
        return forms.get(_folded(long), "") if forms else ""


def load_abbreviations(options: Options) -> Abbreviations:
    """The list that the option `abbreviations` names; an empty one if it names none."""
    if not options.abbreviations:
        return Abbreviations({})
    path = find_file(options.abbreviations, [*(options.search_path or ("",)), *data_folders()], "list of abbreviations")
    try:
        whole = json.loads(read_bytes(path))
    except (ValueError, RecursionError) as error:
        where, reason = Location(path, getattr(error, "lineno", 0)), getattr(error, "msg", error)
        raise MlbibError("bad-option", f"abbreviations: this is not JSON: {reason}", where) from None
    categories = whole.get("default") if isinstance(whole, dict) else None
    if not isinstance(categories, dict) or not all(
        isinstance(forms, dict) and all(isinstance(short, str) for short in forms.values())
        for forms in categories.values()
    ):
        raise MlbibError("bad-option", f"abbreviations: the list must look like {_EXAMPLE}", Location(path))
    return Abbreviations(categories)


def _folded(long: str) -> str:
    return " ".join(long.replace("’", "'").casefold().split())
