"""The built-in styles: BibTeX's and babelbib's in any language, author-year, and two national standards."""

from __future__ import annotations

from mlbib_core.styles.builtin.ams import AmsPrinter
from mlbib_core.styles.builtin.author_year import AuthorYearStyle
from mlbib_core.styles.builtin.babelbib import BabelbibPrinter
from mlbib_core.styles.builtin.bibtex import BibtexPrinter
from mlbib_core.styles.builtin.fields import ShortForms
from mlbib_core.styles.builtin.gbt import GbtCiter, GbtPrinter
from mlbib_core.styles.builtin.gost import GostPrinter
from mlbib_core.styles.builtin.style import AlphabeticStyle, NumericStyle, OwnLanguageCiter
from mlbib_core.styles.protocol import Style

__all__ = ["load_builtin"]

_SHORT = ShortForms(initials=True, months=True, terms=True)
_STYLES: dict[str, Style] = {
    "plain": NumericStyle(BibtexPrinter),
    "unsrt": NumericStyle(BibtexPrinter, sorts=False),
    "alpha": AlphabeticStyle(BibtexPrinter),
    "unsrtalpha": AlphabeticStyle(BibtexPrinter, sorts=False),
    "abbrv": NumericStyle(BibtexPrinter, ShortForms(initials=True, months=True)),
    "babplain": NumericStyle(BabelbibPrinter),
    "babunsrt": NumericStyle(BabelbibPrinter, sorts=False),
    "babalpha": AlphabeticStyle(BabelbibPrinter),
    "bababbrv": NumericStyle(BabelbibPrinter, _SHORT),
    "babplai3": NumericStyle(BabelbibPrinter, ShortForms(name_limit=3)),
    "bababbr3": NumericStyle(BabelbibPrinter, _SHORT._replace(name_limit=3)),
    "babamspl": NumericStyle(AmsPrinter, ShortForms(terms=True)),
    "author-year": AuthorYearStyle(),
    "gb-t-7714": NumericStyle(GbtPrinter, _SHORT, sorts=False, citer=GbtCiter),
    "gost": NumericStyle(GostPrinter, _SHORT, sorts=False, citer=OwnLanguageCiter),
}


def load_builtin(name: str) -> Style:
    """The style of one of the names in `styles.BUILTIN`."""
    return _STYLES[name]
