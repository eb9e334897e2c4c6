"""Fields that hold numbers, in the many ways that people type them: pages and editions."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Text, concat, map_strings, plain
from mlbib_core.languages import Language

_DASH = lazy_pattern(r"(?<!\s)\s*[-‐‑‒–—−]+\s*")
_LONG_DASH = lazy_pattern(r"(?<!\s)\s*[‒–—]+\s*")
_ONE_PAGE = lazy_pattern(r"(\w+)[-–]\1")
_LABELLED = lazy_pattern(r"(?![IVXLC]+\b)(?:[^\W\d_]{2,}(?:\.\s*|\s+)|[№#]\s*|[^\W\d_]\.\s+)\d|[第제]")
BARE_COUNT = lazy_pattern(r"[\dIVXLCivxlc\[\], +–-]+")  # of pages, with no word of its own
PAGINATIONS = ("column", "line", "verse", "section", "paragraph")  # what `bookpagination` may count, besides pages
_NUMERAL = lazy_pattern(r"\d+[A-Za-z]?|[A-Za-z]|[IVXL]+|[ivxl]+")
_SEVERAL = lazy_pattern(r"[-–,+&;]|\d\s*ff\b")
_PAGE_LABEL = lazy_pattern(r"(?:pages?|pp?\.|pp)\s*(?=\d)|pp?\.\s*(?=[A-Z]{1,2}\d|[ivxlc]+\b)", re.IGNORECASE)
_ORDINAL = lazy_pattern(r"(\d{1,4})(?:\.|\.?[ªºa]|[-:]?(?:st|nd|rd|th|d|e|re|ère|ème|de|ste|a|е|η))?")
# BibTeX asks for the edition as an English word, whatever the language of the work.
_ORDINAL_WORDS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth "
    "fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"
)
_ORDINAL_NUMBERS = {word: number for number, word in enumerate(_ORDINAL_WORDS.split(), 1)}


def page_range(pages: Text, dash: str = "–") -> Text:
    """Pages with one dash in each range, and without a label of their own. In `A-1–A-9` the hyphens stay."""
    if not pages:
        return pages
    first = pages[0]
    if len(pages) == 1 and not isinstance(first, str) and first.kind == "field":
        return (first.holding(page_range(first.children, dash)),)
    if len(pages) == 1 and isinstance(first, str):
        start, _, end = first.partition("–")
        if start.isdigit() and end.isdigit():  # as most are
            return (start if start == end else start + dash + end,)
    if isinstance(first, str) and (label := _PAGE_LABEL.match(first)):
        pages = concat(first[label.end() :], pages[1:])
    typed = plain(pages)
    if single := _ONE_PAGE.fullmatch(typed):
        return (single[1],)
    pattern = _LONG_DASH if "–" in typed else _DASH
    return map_strings(pages, lambda string: pattern.sub(dash, string))


def has_own_label(number: Text) -> bool:
    """Whether a volume or number is typed with its word, as in `Heft 3` or `第3卷`."""
    return _LABELLED.match(plain(number)) is not None


def is_bare_numeral(number: str) -> bool:
    """Whether a volume or part is typed as a figure, a letter or a Roman numeral, which says nothing with no label."""
    return _NUMERAL.fullmatch(number) is not None


def are_several(numbers: Text) -> bool:
    return _SEVERAL.search(plain(numbers)) is not None


def edition_number(typed: str) -> int | None:
    """The number that `2`, `2.`, `2nd` or `Second` stands for."""
    typed = typed.strip().lower()
    found = _ORDINAL.fullmatch(typed)
    return int(found[1]) if found else _ORDINAL_NUMBERS.get(typed)


def names_edition(typed: str, *languages: Language) -> bool:
    """Whether free text has its own word for `edition`, in one of the languages."""
    words = re.findall(r"[^\W\d_]+", typed.lower())
    for language in languages:
        long, short = (language.term("edition", short=form).lower().rstrip(".") for form in (False, True))
        if not language.space and long in typed:
            return True
        if any(word in (short, short + "n") or word.endswith(long) or (len(word) > 2 and long.startswith(word))
               for word in words):  # fmt: skip
            return True
    return False
