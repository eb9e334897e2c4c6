"""The letters that tell apart works with one label, or with the same authors and year: `2001a`, `2001b`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence


def suffix_letters(number: int) -> str:
    """Nothing for 0; then a, b … z, aa, ab."""
    if not number:
        return ""
    higher, last = divmod(number - 1, 26)
    return suffix_letters(higher) + chr(ord("a") + last)


def suffixes(labels: Sequence[Hashable]) -> list[str]:
    """For each label, nothing if it is the only one of its kind; else the next letter."""
    totals = Counter(labels)
    seen: Counter[Hashable] = Counter()
    letters = []
    for label in labels:
        seen[label] += 1
        letters.append(suffix_letters(seen[label]) if totals[label] > 1 else "")
    return letters
