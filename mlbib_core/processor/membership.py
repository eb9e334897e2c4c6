"""What a list does with the works chosen for it: it leaves some out, or it repeats another list."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.processor.placed import PlacedList


def in_choosing_order(lists: Sequence[PlacedList]) -> list[PlacedList]:
    """The list of the rest chooses after the others, but before those that are meant to repeat it."""
    rest = next((listing for listing in lists if listing.request.rest and listing.request.is_placed), None)

    def turn(listing: PlacedList) -> int:
        request = listing.request
        selects = request.languages or request.keywords or request.types or request.scope is not None
        return 2 if rest and not selects and _differ_in_forms(rest, listing) else request.rest

    return sorted(lists, key=turn)


def _differ_in_forms(first: PlacedList, second: PlacedList) -> bool:
    one, other = first.configuration.options, second.configuration.options
    return (one.forms, one.romanise) != (other.forms, other.romanise)


def leave_out(listing: PlacedList) -> None:
    """Take out the members of listed sets and the works marked `skipbib`, unless the request names them."""
    configuration, style = listing.configuration, listing.configuration.style
    works = filter(None, map(configuration.catalog.get, listing.keys))
    special = [work for work in works if work.type == "set" or "options" in work.fields]
    named = {entry.key for entry in filter(None, map(configuration.library.get, listing.request.keys))}
    for work in special:
        if work.is_unlisted and work.key not in named:
            # Where citations are labels, one that no reference has would mean nothing.
            if style.makes_notes or (style.words_citations and not style.numeric):
                listing.skipped.add(work.key)
            else:
                listing.keys.pop(work.key, None)
        elif work.type == "set":
            for member in filter(None, map(configuration.library.get, work.keys("entryset"))):
                if member.key not in named and member.type != "set":
                    listing.sets.setdefault(member.key, work.key)
                    listing.keys.pop(member.key, None)


class RepeatFinder:
    """Recognises a list that shows the works of an earlier one again in other forms, such as in Latin letters."""

    def __init__(self) -> None:
        self._first: dict[tuple[str | None, frozenset[str]], PlacedList] = {}

    def original_of(self, listing: PlacedList) -> PlacedList | None:
        """The earlier list, by preference one on the same page."""
        keys = frozenset(listing.keys)
        if not (keys and listing.shown):
            return None
        on_page, anywhere = (self._first.setdefault((page, keys), listing) for page in (listing.place.page, None))
        first = anywhere if on_page is listing and not (listing.is_local or anywhere.is_local) else on_page
        return first if _differ_in_forms(first, listing) and first.request.scope == listing.request.scope else None
