from mlbib_core.tex.braces import is_balanced
from mlbib_core.tex.marked import braced

__all__ = ["braced", "is_balanced"]
