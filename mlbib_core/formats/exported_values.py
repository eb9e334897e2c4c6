"""Names, dates, pages and numbers as databases and reference managers write them in their tagged exports."""

from __future__ import annotations

import re
from typing import Any

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.csl.html import with_entities_read
from mlbib_core.languages import month_number
from mlbib_core.model.name import is_cjk

DOI = lazy_pattern(r"(?:https?://(?:dx\.)?doi\.org/|doi:? *)?(10\.\d+/\S+)", re.IGNORECASE)
ISSN = lazy_pattern(r"(?<![\d-])\d{4}-?\d{3}[\dXx](?![\d-])")
ISBN = lazy_pattern(r"(?<![\d-])(?:97[89][- ]?)?(?:\d[- ]?){9}[\dXx](?![\d-])")

_SUFFIX = lazy_pattern(r"(?:Jr|Sr|I{2,3}|IV|2nd|3rd|4th)\.?")
_INITIALS = lazy_pattern(r"(?:[^\W\d_]\.?[- ]?){1,4}")
_BODY = lazy_pattern(
    r"\b(?:of|for|the|and|on|Group|Team|Study|Agency|Association|Board|Bureau|Cent(?:er|re)|Collaborat\w+|College"
    r"|Commi(?:ssion|ttee)|Consortium|Council|Department|Foundation|Institute?|Investigators|Ministry|Nations|Network"
    r"|Office|Organi[sz]ation|Service|Society|Survey|Trust|Union|Universit\w+|Inc|Ltd|LLC|GmbH)\b|[&\d]"
)
_ANONYMOUS = lazy_pattern(r"\[?(?:anonymous|no authors? (?:name available|listed))\]?,?", re.IGNORECASE)
_WHOLE_CJK_NAME = lazy_pattern("[\u3400-\u9fff\uac00-\ud7af]{2,}")
_FIGURES = lazy_pattern(r"(\d{4})(?:[/.-](\d\d?)?(?:[/.-](\d\d?)?(?:[/ T](.*))?)?)?")
_YEAR_LAST = lazy_pattern(r"(?:(\d\d?)([/.-]) ?)?(\d\d?)[/.-] ?(\d{4})\.?(?:[ /,].*)?")
_DATABASE = lazy_pattern(
    r"(?i)online|digital|cochrane|scopus|web of science|core collection|pubmed|medline|ebsco|proquest|jstor"
    r"|cnki|\.\w{2,3}\b"
)
_ARCHIVE = lazy_pattern(r"(?i)archi[vfw]|librar|bibliot|museum|mus[ée]e|collection|papers|record office|архив|档案")
_PAGE_RANGE = lazy_pattern(r"(\D{0,3})(\d{1,9}) ?[-–]+ ?\1?(\d{1,9})")
_SEASONS = ("spring", "summer", "autumn", "fall", "winter")


def split_people(typed: str) -> list[str]:
    """The names on one line. Chinese databases put several there, between semicolons or commas."""
    names = [name for part in re.split("[;；]", with_entities_read(typed)) if (name := part.strip())]
    pieces = [piece.strip() for piece in re.split("[,，、]", typed.strip(",，、 "))]
    is_list = len(pieces) > 2 or (len(pieces) == 2 and "," not in typed)  # `森川, 千晶` is one name
    if len(names) == 1 and is_list and all(map(_WHOLE_CJK_NAME.fullmatch, pieces)):
        return pieces
    return [name for name in names if not _ANONYMOUS.fullmatch(name)]


def csl_name(typed: str) -> dict[str, Any]:
    """A name in any of the forms `Quill, Ivor, Jr.`, `Quill IA`, `Ivor Quill` and `Board of Pilots,`."""
    if typed.rstrip(".") in ("et al", "et al.,", "others"):
        return {"literal": "others"}
    if typed.endswith(",") or ",," in typed:  # EndNote's marks for an organisation, and for a comma in its name
        return {"literal": typed.rstrip(",").replace(",,", ",")}
    family, *rest = (part.strip() for part in re.split("[,،]", typed))
    if not rest:
        return _name_without_comma(family)
    suffix = next((part for part in reversed(rest) if _SUFFIX.fullmatch(part) and len(rest) > 1), "")
    given = [part for part in rest if part != suffix]
    if " " in family and not suffix and _SUFFIX.fullmatch(family.rpartition(" ")[2]):  # Scopus's `Quill Jr., I.`
        family, _, suffix = family.rpartition(" ")
    if len(given) != 1 or _BODY.search(given[0]):
        return {"literal": typed}
    return _person(family, given[0].split(), suffix)


def _name_without_comma(typed: str) -> dict[str, Any]:
    words = typed.split()
    suffix = words.pop() if len(words) > 2 and _SUFFIX.fullmatch(words[-1]) else ""
    if is_cjk(typed) and len(words) <= 2:
        return {"family": words[0], "given": "".join(words[1:])}
    if len(words) < 2 or _BODY.search(" ".join(words)) or typed.lower() == typed.upper():
        return {"literal": typed}
    start = len(words)
    while start > 1 and _are_initials(words[start - 1]):
        start -= 1
    if start < len(words) and not _are_initials(words[0]):
        return _person(" ".join(words[:start]), words[start:], suffix)
    start = next((index for index, word in enumerate(words) if index and word[0].islower()), len(words) - 1)
    return _person(" ".join(words[start:]), words[:start], suffix) if len(words) < 6 else {"literal": typed}


def _are_initials(word: str) -> bool:
    return word.isupper() and _INITIALS.fullmatch(word) is not None


def _person(family: str, given: list[str], suffix: str) -> dict[str, Any]:
    if not suffix and len(given) > 1 and _SUFFIX.fullmatch(given[-1]):
        *given, suffix = given
    # In a name that is all in capitals, `IAN` may be a word.
    words = (
        re.sub(r"(?<=\.)(?=\w)", " ", re.sub(r"(\w)\.?", r"\1.", word))
        if _are_initials(word) and (len(word) < 3 or "." in word or not family.isupper())
        else word
        for word in given
    )
    return {"family": family, "given": " ".join(words) + f", {suffix}" * bool(suffix)}


def csl_date(*typed: str) -> dict[str, Any] | str:
    """One date from the values that each tell some of it, such as `2019` and `JUN 13`. The first year counts."""
    points = [_date_parts(value) for value in typed if value]
    year = next((year for year, _, _ in points if year), 0)
    if not year:
        return next((value for value in typed if value.strip("/ ")), "")
    if found := re.fullmatch(r"(\d{4}) ?[-–/] ?(\d{4})", typed[0]):
        return {"date-parts": [[int(found[1])], [int(found[2])]]}
    months, day = next(((months, day) for own, months, day in points if months and own in (0, year)), ([], 0))
    if not months or months[0] in _SEASONS:
        return {"date-parts": [[year]], "season": months[0]} if months else {"date-parts": [[year]]}
    if len(months) == 2 and not day and int(months[0]) < int(months[1]):
        return {"date-parts": [[year, int(month)] for month in months]}
    return {"date-parts": [[year, int(months[0]), *[day] * (0 < day <= 31)]]}


def _date_parts(typed: str) -> tuple[int, list[str], int]:
    """The year, the months by number or one season, and the day."""
    typed = re.sub(r"\s*[年月]\s*", "/", typed[:100]).rstrip("日")
    if re.fullmatch(r"\d{8}", typed):
        typed = f"{typed[:4]}/{typed[4:6]}/{typed[6:]}"
    if found := _YEAR_LAST.fullmatch(typed):
        month, of_month = _month_and_day(found)
        return int(found[4]), [str(month)] * bool(month), of_month
    if found := re.fullmatch(r"(\d\d?)/(\d*)/", typed):  # ScienceDirect's month and day
        return 0, [found[1]] * (0 < int(found[1]) <= 12), int(found[2] or 0)
    if found := _FIGURES.fullmatch(typed):
        if 0 < int(found[2] or 0) <= 12:
            return int(found[1]), [found[2]], int(found[3] or 0)
        typed = f"{found[1]} {found[4] or ''}"
    year = re.search(r"(?<!\d)\d{4}(?!\d)", typed)
    day = re.search(r"(?<!\d)\d\d?(?!\d)", typed)
    words = re.findall(r"[^\W\d_]{3,}", typed.lower())
    months = [str(number) for number in map(month_number, words) if number]
    seasons = [season for word in words for season in _SEASONS if season.startswith(word)]
    return int(year[0]) if year else 0, months or seasons[:1], int(day[0]) if day else 0


def _month_and_day(found: re.Match[str]) -> tuple[int, int]:
    """Of a date that ends in its year; zeros if their order is unclear. With full stops the day comes first."""
    first, second = int(found[1] or 0), int(found[3])
    readings = {(second, first)} if found[2] in (None, ".") else {(second, first), (first, second)}
    possible = [(month, day) for month, day in readings if 0 < month <= 12 and day <= 31]
    return possible[0] if len(possible) == 1 else (0, 0)


def date_fault(typed: str) -> str:
    """Why the day and month of a date in figures are left out, if they are."""
    figures = re.findall(r"\d+", typed[:100])
    if not re.fullmatch(r"[\d/.\- ]+", typed) or not any(len(each) < 3 and int(each) for each in figures):
        return ""
    if _date_parts(typed)[1] or re.fullmatch(r"\d{4} ?[-/] ?\d\d|\d{1,3}/*", typed):
        return ""
    return f"the day and month of '{typed[:40]}' are not clear, so they are left out; write a date like 2024/03/09"


def is_archive(name: str, place: str, *, is_likely: bool) -> bool:
    """Whether these are an archive and a place in it. The same tags hold a database and its number for a record."""
    if _DATABASE.search(name) or place.startswith(("WOS:", "ISI:")):
        return False
    return bool(name or place) if is_likely else _ARCHIVE.search(name) is not None


def full_pages(typed: str) -> str:
    """The pages with each range in full: PubMed's `211-9` is `211-219`."""

    def expanded(found: re.Match[str]) -> str:
        prefix, first, last = found.groups()
        whole = first[: max(len(first) - len(last), 0)] + last
        return f"{prefix}{first}-{prefix}{whole}" if int(whole) > int(first) else found[0]

    parts = re.split(r"([,;] ?)", typed)
    return "".join(expanded(found) if (found := _PAGE_RANGE.fullmatch(part)) else part for part in parts)
