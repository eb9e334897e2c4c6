"""What Refer's, Tib's and EndNote's tags mean, as BibTeX's types and fields."""

from __future__ import annotations

import re
from collections.abc import Mapping

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.exported_values import DOI
from mlbib_core.formats.refer import endnote
from mlbib_core.languages import month_number

_COMMON = {
    "A": "author", "B": "booktitle", "C": "address", "D": "year", "E": "editor", "I": "publisher", "J": "journal",
    "K": "keywords", "N": "number", "P": "pages", "S": "series", "T": "title", "U": "url", "V": "volume",
}  # fmt: skip
_REFER = _COMMON | {
    "G": "govnumber", "M": "mrnumber", "O": "note", "Q": "author", "R": "report", "W": "library", "X": "annote",
    "Z": "pagetotal",
}  # fmt: skip
_ENDNOTE = _COMMON | {
    "G": "language", "L": "callnumber", "O": "note", "R": "doi", "X": "abstract", "Z": "annote", "6": "volumes",
    "7": "edition", "8": "month", "9": "type", "?": "translator", "@": "isbn", "!": "shorttitle", "[": "urldate",
    ">": "file", "Q": "title_translation", "H": "author_transliteration",
}  # fmt: skip
# Where EndNote's secondary title and publisher go, if not to `booktitle` and `publisher`.
_SECONDARY_TITLES = {"article": "journal", "book": "series", "techreport": "series"}
_PUBLISHERS = {"techreport": "institution", "thesis": "school", "phdthesis": "school", "mastersthesis": "school"}

_MEETING = lazy_pattern(r"\bproc(?:\.|eedings)|\bconf(?:\.|erence)|\bsymp(?:\.|osium)|\bworkshop|\bcongress", re.I)
_REPORT = lazy_pattern(r"(?:(.*?[^\W\d]\.?),? +)??(?:(?:No\.?|Number|\\#) *)?(\S*\d\S*)")
_DEGREE = lazy_pattern(r"(?:(ph\.? ?d\.?|doctoral)|master['’]?s?|m\.? ?(?:sc?|a)\.?) (?:thesis|dissertation)", re.I)
_YEAR = lazy_pattern(r"(?<![\d–-])\d{4}(?![\d–-]|\w)")
_ISO_DATE = lazy_pattern(r"(\d{4})[-/](\d\d)[-/](\d\d)/*")
_EDITORS = lazy_pattern(r",? *\((?:eds?|editors?)\.?\)", re.I)


def field_name(tag: str, is_endnote: bool) -> str:
    """The field of a tag. One with no agreed meaning gets a field of its own."""
    return (_ENDNOTE if is_endnote else _REFER).get(tag) or endnote.spare_field(tag)


def interpret(fields: dict[str, str], stated_type: str, fallback_type: str = "misc") -> str:
    """The entry's type. The fields are changed to suit it."""
    _settle_look_alikes(fields)
    _split_date(fields)
    if _EDITORS.search(fields.get("author", "")) or stated_type.lower() == "edited book":
        _rename(fields, "author", "editor")
    for role in {"author", "editor"} & fields.keys():
        fields[role] = _EDITORS.sub("", fields[role])
    kind = endnote.TYPES.get(stated_type.lower()) or _inferred_type(fields, generic=bool(stated_type)) or fallback_type
    if stated_type:
        endnote.adjust(fields, kind, stated_type, lambda tag: field_name(tag, True))
    if report := fields.pop("report", ""):
        _place_report(fields, report, kind)
    if kind == "inproceedings":
        _rename(fields, "journal", "booktitle")
        if "booktitle" not in fields and "author" not in fields:
            kind = "proceedings"
    if kind == "thesis" and (degree := _DEGREE.fullmatch(fields.get("type", ""))):
        kind = "phdthesis" if degree[1] else "mastersthesis"
        del fields["type"]
    if kind == "article":
        _rename(fields, "isbn", "issn")
    if kind in ("book", "thesis", "phdthesis", "mastersthesis") and stated_type and fields.get("pages", "").isdecimal():
        _rename(fields, "pages", "pagetotal")
    if "pages" in fields:
        fields["pages"] = re.sub(r"(?<=\w) ?[-–]{1,2} ?(?=\w)", "--", fields["pages"])
    _rename(fields, "booktitle", _SECONDARY_TITLES.get(kind, "booktitle"))
    _rename(fields, "publisher", _PUBLISHERS.get(kind, "publisher"))
    return kind


def _rename(fields: dict[str, str], old: str, new: str) -> None:
    if old in fields and new not in fields:
        fields[new] = fields.pop(old)


def _settle_look_alikes(fields: dict[str, str]) -> None:
    """Tell by their values what those tags mean that the dialects use for different things."""
    if not re.search(r"\d|\A[ivxlcdm–-]+\Z", fields.get("pages", ""), re.I):
        _rename(fields, "pages", "publisher")
    if not re.search(r"\d", fields.get("govnumber", "")):
        _rename(fields, "govnumber", "language")
    if "doi" in fields and not DOI.fullmatch(fields["doi"]):
        _rename(fields, "doi", "report")
    elif doi := DOI.fullmatch(fields.get("report", "")):
        fields["report"] = doi[1]
        _rename(fields, "report", "doi")


def _split_date(fields: dict[str, str]) -> None:
    for name in ("year", "month"):
        typed = fields.get(name, "")
        if iso := _ISO_DATE.fullmatch(typed):
            del fields[name]
            if fields.setdefault("year", iso[1]) == iso[1]:
                fields |= {"month": iso[2], "day": iso[3].lstrip("0")}
            else:
                fields["eventdate"] = "-".join(iso.groups())
        elif len(years := _YEAR.findall(typed)) == 1 and (name == "month" or "month" not in fields):
            rest = " ".join(_YEAR.sub("", typed).split()).strip(" ,/")
            words = re.findall(r"[^\W\d]+", rest)
            if name == "year" and not (words and all(map(month_number, words))):
                continue
            if name == "year" or fields.setdefault("year", years[0]) == years[0]:
                fields |= {"year": years[0], "month": rest.title() if rest.isupper() else rest}


def _inferred_type(fields: Mapping[str, str], generic: bool) -> str:
    if "journal" in fields:
        return "article"
    if "booktitle" in fields:
        return "inproceedings" if _MEETING.search(fields["booktitle"]) else "incollection"
    if "report" in fields:
        return "thesis" if re.search("thesis|dissertation", fields["report"], re.I) else "techreport"
    if "publisher" in fields and not generic:
        return "book"
    return ""


def _place_report(fields: dict[str, str], report: str, kind: str) -> None:
    """Split `%R`, which names a report and gives its number in the author's own words."""
    numbered = _REPORT.fullmatch(report) if kind == "techreport" and len(report) < 200 else None
    if numbered and "number" not in fields and "type" not in fields:
        fields |= {"type": f"{{{numbered[1]}}}"} if numbered[1] else {}
        fields["number"] = numbered[2]
    elif kind in ("techreport", "thesis") and "type" not in fields:
        fields["type"] = report if _DEGREE.fullmatch(report) else f"{{{report}}}"
    else:
        fields["note"] = ". ".join(filter(None, (report, fields.get("note"))))
