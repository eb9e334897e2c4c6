"""Moved to `mlbib_core.tex.alphabet`."""

from mlbib_core.tex.alphabet import spelling as spelling
