"""TeX markup to rich text."""

from mlbib_core.tex.decoder import Decoder
from mlbib_core.tex.symbols import verbatim

__all__ = ["Decoder", "verbatim"]
