"""Languages: their identifiers, multilingual methods, terms, dates and ordinals."""

from mlbib_core.languages.dates import month_number
from mlbib_core.languages.language import Language
from mlbib_core.languages.methods import Method
from mlbib_core.languages.registry import Identification, Languages

__all__ = ["Identification", "Language", "Languages", "Method", "month_number"]
