"""Finds the scripts of a work that an output cannot print, for which its romanised forms then stand in."""

from __future__ import annotations

from collections.abc import Container

from mlbib_core.languages.scripts import script_of
from mlbib_core.model.schema import is_housekeeping
from mlbib_core.model.work import Work


def lacks_letters(work: Work, printable: Container[str]) -> bool:
    """Whether some of a work's fields, or their other forms, have letters outside these scripts."""
    values = (value for name, value in work.fields.items() if not is_housekeeping(name))
    with_forms = (each for value in values for each in (value, *(form.value for form in value.forms)))
    samples = (each.source if each.is_tex else each.sample() for each in with_forms)
    letters = {letter for sample in samples if not sample.isascii() for letter in sample if letter > "\u036f"}
    return any(letter.isalpha() and (script := script_of(letter)) and script not in printable for letter in letters)
