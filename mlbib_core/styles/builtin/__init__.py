"""The built-in styles: BibTeX's and babelbib's in any language, author-year, and two national standards."""

from __future__ import annotations

from functools import cache

from mlbib_core.styles.builtin.bibtex import BibtexPrinter
from mlbib_core.styles.builtin.fields import ShortForms
from mlbib_core.styles.builtin.style import AlphabeticStyle, NumericStyle, OwnLanguageCiter
from mlbib_core.styles.protocol import Style

__all__ = ["load_builtin"]

_SHORT = ShortForms(initials=True, months=True, terms=True)
_OF_BIBTEX: dict[str, Style] = {
    "plain": NumericStyle(BibtexPrinter),
    "unsrt": NumericStyle(BibtexPrinter, sorts=False),
    "alpha": AlphabeticStyle(BibtexPrinter),
    "unsrtalpha": AlphabeticStyle(BibtexPrinter, sorts=False),
    "abbrv": NumericStyle(BibtexPrinter, ShortForms(initials=True, months=True)),
}


def load_builtin(name: str) -> Style:
    """The style of one of the names in `styles.BUILTIN`. Only its own family is imported."""
    if name.startswith("bab"):
        return _of_babelbib()[name]
    if name.startswith(("gb-t", "gost")):
        return _national()[name]
    if name == "author-year":
        from mlbib_core.styles.builtin.author_year import AuthorYearStyle

        return AuthorYearStyle()
    return _OF_BIBTEX[name]


@cache
def _of_babelbib() -> dict[str, Style]:
    from mlbib_core.styles.builtin.ams import AmsPrinter
    from mlbib_core.styles.builtin.babelbib import BabelbibPrinter

    return {
        "babplain": NumericStyle(BabelbibPrinter),
        "babunsrt": NumericStyle(BabelbibPrinter, sorts=False),
        "babalpha": AlphabeticStyle(BabelbibPrinter),
        "bababbrv": NumericStyle(BabelbibPrinter, _SHORT),
        "babplai3": NumericStyle(BabelbibPrinter, ShortForms(name_limit=3)),
        "bababbr3": NumericStyle(BabelbibPrinter, _SHORT._replace(name_limit=3)),
        "babamspl": NumericStyle(AmsPrinter, ShortForms(terms=True)),
    }


@cache
def _national() -> dict[str, Style]:
    from mlbib_core.styles.builtin.gbt.citations import GbtCiter
    from mlbib_core.styles.builtin.gbt.edition_2025 import Gbt2025Printer
    from mlbib_core.styles.builtin.gbt.layout import GbtPrinter
    from mlbib_core.styles.builtin.gost.layout import GostPrinter

    of_2015 = NumericStyle(GbtPrinter, _SHORT, sorts=False, citer=GbtCiter)
    return {
        "gb-t-7714": of_2015,
        "gb-t-7714-2015": of_2015,
        "gb-t-7714-2025": NumericStyle(Gbt2025Printer, _SHORT, sorts=False, citer=GbtCiter),
        "gost": NumericStyle(GostPrinter, _SHORT, sorts=False, citer=OwnLanguageCiter),
    }
