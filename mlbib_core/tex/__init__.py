"""TeX markup to rich text."""

from mlbib_core.tex.decoder import Decoder, is_bare
from mlbib_core.tex.symbols import verbatim

__all__ = ["Decoder", "is_bare", "verbatim"]
