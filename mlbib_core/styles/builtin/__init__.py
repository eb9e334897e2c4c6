"""The built-in styles: BibTeX's and babelbib's in any language, author-year, and national standards."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from mlbib_core.base.records import NamedTuple

if TYPE_CHECKING:
    from mlbib_core.styles.protocol import Style

__all__ = ["BUILTIN", "load_builtin"]


class StyleRow(NamedTuple):
    """A built-in style. Classes are named as `module:Class` in this package, and imported only for the chosen row."""

    printer: str  # the layout of a reference
    labels: str = "style:NumericStyle"
    sorts: bool = True  # otherwise the list is in the order of first citation
    short: tuple[str, ...] = ()  # what is abbreviated, as `ShortForms` names it
    name_limit: int = 0  # with more names than this, only the first prints
    citer: str = ""  # what words the citations, where the standard prescribes that


_ALL_SHORT = ("initials", "months", "terms")
_ALPHA = "style:AlphabeticStyle"
_BIBTEX = StyleRow("bibtex:BibtexPrinter")
_BABELBIB = StyleRow("babelbib:BabelbibPrinter")
_GBT = StyleRow("gbt.layout:GbtPrinter", sorts=False, short=_ALL_SHORT, citer="gbt.citations:GbtCiter")
_GOST = StyleRow("gost.layout:GostPrinter", sorts=False, short=_ALL_SHORT, citer="style:OwnLanguageCiter")

BUILTIN = {
    "plain": _BIBTEX,
    "unsrt": _BIBTEX._replace(sorts=False),
    "alpha": _BIBTEX._replace(labels=_ALPHA),
    "unsrtalpha": _BIBTEX._replace(labels=_ALPHA, sorts=False),
    "abbrv": _BIBTEX._replace(short=("initials", "months")),
    "babplain": _BABELBIB,
    "babunsrt": _BABELBIB._replace(sorts=False),
    "babalpha": _BABELBIB._replace(labels=_ALPHA),
    "bababbrv": _BABELBIB._replace(short=_ALL_SHORT),
    "babplai3": _BABELBIB._replace(name_limit=3),
    "bababbr3": _BABELBIB._replace(short=_ALL_SHORT, name_limit=3),
    "babamspl": StyleRow("ams:AmsPrinter", short=("terms",)),
    "author-year": StyleRow("author_year:AuthorYearPrinter", labels="author_year:AuthorYearStyle"),
    "gb-t-7714": _GBT,
    "gb-t-7714-2015": _GBT,
    "gb-t-7714-2025": _GBT._replace(printer="gbt.edition_2025:Gbt2025Printer"),
    "gost": _GOST,
    "gost-7.0.100": _GOST._replace(printer="gost.variants:Gost2018Printer"),
    "dstu-8302": _GOST._replace(printer="gost.variants:DstuPrinter"),
}


def load_builtin(name: str) -> Style:
    """The style of a row."""
    row = BUILTIN[name]
    short = _imported("fields:ShortForms")(**dict.fromkeys(row.short, True), name_limit=row.name_limit)
    citer = {"citer": _imported(row.citer)} if row.citer else {}
    style: Style = _imported(row.labels)(_imported(row.printer), short, sorts=row.sorts, **citer)
    return style


def _imported(name: str) -> Any:
    module, _, attribute = name.partition(":")
    return getattr(import_module(f"{__name__}.{module}"), attribute)
