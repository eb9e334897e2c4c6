"""Fits what the filter inserted to the typesetting system that will read it."""

from __future__ import annotations

from mlbib_core.writers import Surroundings

from .elements import Element, element


def adapt(document: Element, output_format: str, inserted: list[Element], surroundings: Surroundings) -> None:
    document["meta"].setdefault("csl-refs", element("MetaBool", True))
