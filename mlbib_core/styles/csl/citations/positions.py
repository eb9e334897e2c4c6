"""Where each cite stands among the earlier ones: first, subsequent, ibid and near-note."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.model.citation import CitationItem
from mlbib_core.styles.csl.elements.context import Cite

FIRST = frozenset({"first"})
SUBSEQUENT = frozenset({"subsequent"})


class Positions:
    """Gives cites their positions, in document order. The notes and the text are two sequences for “ibid.”."""

    def __init__(self, near_note_distance: int) -> None:
        self._distance = near_note_distance
        self.reset()

    def reset(self) -> None:
        """Forget all citations so far."""
        self._first_notes: dict[str, int] = {}
        self._last_notes: dict[str, int] = {}
        self._in_text: list[Cite] = []  # the latest citation outside the notes
        self._in_note: list[Cite] = []  # the latest in a note
        self._note = 0
        self._keys_in_note: set[str] = set()

    def place(self, items: Sequence[CitationItem], note: int) -> list[Cite]:
        """The cites of the next citation. `note` is 0 for one in the text."""
        before = self._in_note if note else self._in_text
        follows = not note or note == self._note or (note == self._note + 1 and len(self._keys_in_note) == 1)
        previous = before[-1] if follows and len(before) == 1 else None
        cites = []
        for item in items:
            previous = self._cite(item, previous, note)
            cites.append(previous)
        if not note:
            self._in_text = cites
        else:
            keys = {item.key for item in items}
            self._keys_in_note = self._keys_in_note | keys if note == self._note else keys
            self._in_note, self._note = cites, note
        return cites

    def _cite(self, item: CitationItem, previous: Cite | None, note: int) -> Cite:
        last_note = self._last_notes.get(item.key, 0)
        self._last_notes[item.key] = note or last_note
        if item.key not in self._first_notes:
            self._first_notes[item.key] = note
            return Cite(item, FIRST)
        cite = Cite(item, SUBSEQUENT, self._first_notes[item.key])
        positions = set(SUBSEQUENT)
        if note and last_note and note - last_note <= self._distance:
            positions.add("near-note")
        if previous and previous.source.key == item.key and (item.locator or not previous.source.locator):
            positions.add("ibid")
            if item.locator and (item.locator, cite.label) != (previous.source.locator, previous.label):
                positions.add("ibid-with-locator")
        return cite._replace(positions=frozenset(positions))
