"""The text of the `.bbl` file."""

from __future__ import annotations

from collections.abc import Mapping

from mlbib_core.processor import Processor
from mlbib_core.references import Bibliography
from mlbib_core.writers.latex import definitions, thebibliography
from mlbib_core.writers.latex_text import Target


def bbl_text(processor: Processor, bibliography: Bibliography, target: Target, cited_as: Mapping[str, str]) -> str:
    surroundings = processor.surroundings
    return definitions(target, surroundings) + thebibliography(bibliography, target, surroundings, cited_as)
