"""What a list does with the works chosen for it: it leaves some out, or it repeats another list."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.processor.placed import PlacedList


def in_choosing_order(lists: Sequence[PlacedList]) -> list[PlacedList]:
    """The list of the rest chooses after the others, but before those that are meant to repeat it."""
    rest = next(
        (placed_list for placed_list in lists if placed_list.request.rest and placed_list.request.is_placed), None
    )

    def turn(placed_list: PlacedList) -> int:
        request = placed_list.request
        selects = request.languages or request.keywords or request.types or request.scope is not None
        return 2 if rest and not selects and _differ_in_forms(rest, placed_list) else request.rest

    return sorted(lists, key=turn)


def _differ_in_forms(first: PlacedList, second: PlacedList) -> bool:
    one, other = first.configuration.options, second.configuration.options
    return (one.forms, one.romanise) != (other.forms, other.romanise)


def leave_out(placed_list: PlacedList) -> None:
    """Take out the members of listed sets and the works marked `skipbib`, unless the request names them."""
    configuration, style = placed_list.configuration, placed_list.configuration.style
    works = filter(None, map(configuration.catalog.get, placed_list.keys))
    special = [work for work in works if work.type == "set" or "options" in work.fields]
    named = {entry.key for entry in filter(None, map(configuration.library.get, placed_list.request.keys))}
    for work in special:
        if work.is_unlisted and work.key not in named:
            # Where citations are labels, one that no reference has would mean nothing.
            if placed_list.request.labels or style.makes_notes or (style.words_citations and not style.numeric):
                placed_list.skipped.add(work.key)
            else:
                placed_list.keys.pop(work.key, None)
        elif work.type == "set":
            for member in filter(None, map(configuration.library.get, work.keys("entryset"))):
                if member.key not in named and member.type != "set":
                    placed_list.sets.setdefault(member.key, work.key)
                    placed_list.keys.pop(member.key, None)


class RepeatFinder:
    """Recognises a list that shows the works of an earlier one again in other forms, such as in Latin letters."""

    def __init__(self) -> None:
        self._first: dict[tuple[str | None, frozenset[str]], PlacedList] = {}

    def original_of(self, placed_list: PlacedList) -> PlacedList | None:
        """The earlier list, by preference one on the same page."""
        keys = frozenset(placed_list.keys)
        if not (keys and placed_list.shown):
            return None
        on_page, anywhere = (
            self._first.setdefault((page, keys), placed_list) for page in (placed_list.place.page, None)
        )
        first = anywhere if on_page is placed_list and not (placed_list.is_local or anywhere.is_local) else on_page
        return first if _differ_in_forms(first, placed_list) and first.scope == placed_list.scope else None
