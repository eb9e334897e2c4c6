"""The values of CSL's variables, and how CSL JSON spells them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from mlbib_core.base.text import Text
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.languages import Language

NAME_VARIABLES = frozenset({
    "author", "chair", "collection-editor", "compiler", "composer", "container-author", "contributor", "curator",
    "director", "editor", "editor-translator", "editorial-director", "executive-producer", "guest", "host",
    "illustrator", "interviewer", "narrator", "organizer", "original-author", "performer", "producer", "recipient",
    "reviewed-author", "script-writer", "series-creator", "translator",
})  # fmt: skip
DATE_VARIABLES = frozenset({"accessed", "available-date", "event-date", "issued", "original-date", "submitted"})
NUMBER_VARIABLES = frozenset({
    "chapter-number", "citation-number", "collection-number", "edition", "first-reference-note-number", "issue",
    "locator", "number", "number-of-pages", "number-of-volumes", "page", "page-first", "part-number",
    "printing-number", "section", "supplement-number", "version", "volume",
})  # fmt: skip
VERBATIM_VARIABLES = frozenset({"DOI", "ISBN", "ISSN", "PMCID", "PMID", "URL", "citation-key", "language"})
TEXT_VARIABLES = VERBATIM_VARIABLES | {
    "abstract", "annote", "archive", "archive_collection", "archive_location", "archive-place", "authority",
    "call-number", "citation-label", "collection-title", "collection-title-short", "container-title",
    "container-title-short", "dimensions", "division", "event", "event-place", "event-title", "genre", "jurisdiction",
    "keyword", "medium", "note", "original-publisher", "original-publisher-place", "original-title", "part-title",
    "publisher", "publisher-place", "references", "reviewed-genre", "reviewed-title", "scale", "source", "status",
    "title", "title-short", "volume-title", "volume-title-short", "year-suffix",
}  # fmt: skip
VARIABLES = NAME_VARIABLES | DATE_VARIABLES | NUMBER_VARIABLES | TEXT_VARIABLES

_OLDER_NAMES = {"shortTitle": "title-short", "journalAbbreviation": "container-title-short"}
_SPELLINGS = {re.sub("[_ ]", "-", name.lower()): name for name in (*VARIABLES, "type")}


class CslName(NamedTuple):
    """One name. An organisation's is whole in `literal`. The parts carry no span for `language`."""

    family: Text = ()
    given: Text = ()
    dropping_particle: Text = ()
    non_dropping_particle: Text = ()  # one that ends in an apostrophe or a hyphen takes no space, unless it has one
    suffix: Text = ()
    literal: Text = ()
    comma_suffix: bool = False  # `Doe, Jr.`
    comma_dropping_particle: bool = False  # `Hédelin, abbé d’Aubignac`
    static_ordering: bool = False  # the family name always comes first, with no comma
    language: Language | None = None  # None: that of the work
    abbr: Text = ()  # the given name's abbreviation, where the source has one
    sort_as: str = ""  # what sorting sees instead of the name
    gender: str = ""  # `f`, `m` or unknown


class CslNames(NamedTuple):
    """A name variable. `others` says that the source leaves names out, so that “et al.” always follows."""

    names: tuple[CslName, ...] = ()
    others: bool = False

    def __bool__(self) -> bool:
        return bool(self.names)


class DateParts(NamedTuple):
    """0 stands for a part that is absent. Years before Christ are negative."""

    year: int = 0
    month: int = 0
    day: int = 0
    season: int | str = 0  # 1 to 4 from spring, or a text; it prints where there is no month


class CslDate(NamedTuple):
    """A date variable. A range has an `end`, whose year is 0 if it is open. `literal` prints instead of the parts."""

    start: DateParts = DateParts()
    end: DateParts | None = None
    literal: Text = ()
    circa: bool = False

    def __bool__(self) -> bool:
        return bool(self.literal) or any(self.start)


def normalized(item: Mapping[str, Any]) -> dict[str, Any]:
    """An item with the standard names for its variables, and with those that `name: value` lines in `note` give."""
    values = {
        _OLDER_NAMES.get(name) or _SPELLINGS.get(re.sub("[_ ]", "-", str(name).lower()), name): value
        for name, value in sorted(item.items(), key=lambda pair: pair[0] in VARIABLES)
        if value not in (None, "", [])
    }
    if not isinstance(note := values.get("note"), str) or ":" not in note:
        return values
    embedded: dict[str, Any] = {}

    def take(found: re.Match[str]) -> str:
        name = _SPELLINGS.get(re.sub("[_ ]", "-", (found[1] or found[3]).lower()))
        if name in (None, "note"):
            return found[0]
        value = (found[2] or found[4] or "").strip()
        if name in NAME_VARIABLES:
            embedded.setdefault(name, []).append(value)
        else:
            embedded.setdefault(name, value)
        return ""

    values["note"] = re.sub(r"(?m)\{:([\w-]{1,40}):([^{}]*)\}|^([\w -]{1,40}):[ \t](.*)\n?", take, note).strip()
    # Reference managers cannot store a range or a season, nor every type, so there the note corrects the field.
    return embedded | values | {name: embedded[name] for name in embedded.keys() & {*DATE_VARIABLES, "type"}}


def value_from_json(variable: str, value: object) -> Text | CslNames | CslDate:
    """A variable's value, which is false if it is empty or of no use."""
    if variable in NAME_VARIABLES:
        return names_from_json(value)
    if variable in DATE_VARIABLES:
        return date_from_json(value)
    source = _string(value)
    return (source,) if source and variable in VERBATIM_VARIABLES else parse_markup(source)


def _string(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(item for item in value if isinstance(item, str))
    return str(value).strip(" \t\n") if isinstance(value, (str, int, float)) and value is not False else ""


def _is_true(value: object) -> bool:
    return bool(value) and str(value).lower() not in ("false", "0")


def names_from_json(value: object) -> CslNames:
    names = [_name(item) for item in (value if isinstance(value, list) else [value])]
    names = [name for name in names if name.family or name.given or name.literal]
    others = len(names) > 1 and names[-1].literal == ("others",)
    return CslNames(tuple(names[:-1] if others else names), others)


def _name(value: object) -> CslName:
    if not isinstance(value, Mapping):
        family, separator, given = _string(value).partition("||")
        value = {"family": family, "given": given} if separator else {"literal": family}
    family, given, dropping, particle, suffix, literal = (
        _string(value.get(part))
        for part in ("family", "given", "dropping-particle", "non-dropping-particle", "suffix", "literal")
    )
    literal = literal or ("" if family or given else _string(value.get("name")))  # Crossref's word for it
    if literal or (_is_true(value.get("isInstitution")) and not given):
        return CslName(literal=parse_markup(literal or family))
    comma_suffix, comma_dropping = _is_true(value.get("comma-suffix")), False
    if len(family) > 2 and family[0] == family[-1] == '"':
        family = family[1:-1]
    elif family and given and not (dropping or particle or suffix) and _is_true(value.get("parse-names", True)):
        particle, family = _split_family(family)
        if found := re.fullmatch(r"([^,]+),(!?) ?([^,]+)", given):
            if _is_particle(found[3]) and found[3] != "et al.":
                given, dropping, comma_dropping = found[1], found[3], True
            else:
                given, suffix, comma_suffix = found[1], found[3], comma_suffix or bool(found[2])
        if not dropping:
            given, dropping = _split_given(given)
    return CslName(
        family=parse_markup(family),
        given=parse_markup(given),
        dropping_particle=parse_markup(dropping),
        non_dropping_particle=parse_markup(particle),
        suffix=parse_markup(suffix),
        comma_suffix=comma_suffix,
        comma_dropping_particle=comma_dropping,
        static_ordering=_is_true(value.get("static-ordering")),
    )


def _is_particle(word: str) -> bool:
    return word.lstrip("'’ʻʿ")[:1].islower()


def _split_family(family: str) -> tuple[str, str]:
    """The leading words in lower case, as in `van der Berg`, `al-Hakim` and `d’Alembert`, and the rest."""
    words = re.findall(r"['’]?[^\s'’-]+[\s'’-]*|.", family)
    count = 0
    while count < len(words) - 1 and _is_particle(words[count]):
        count += 1
    particle = "".join(words[:count])
    return particle if particle.endswith(("' ", "’ ")) else particle.rstrip(), family[len(particle) :]


def _split_given(given: str) -> tuple[str, str]:
    words = given.split(" ")
    count = len(words)
    while count > 1 and _is_particle(words[count - 1]):
        count -= 1
    return " ".join(words[:count]), " ".join(words[count:])


def date_from_json(value: object) -> CslDate:
    """From `date-parts`, `raw`, `literal`, an EDTF string, or the `year`, `month` and `day` of pandoc's YAML."""
    if isinstance(value, list):
        ends = [date_from_json(item) for item in value[:2] if not isinstance(item, list)]
        return ends[0]._replace(end=ends[1].start) if len(ends) == 2 else ends[0] if ends else CslDate()
    if not isinstance(value, Mapping):
        return _date_from_text(_string(value))
    listed = value.get("date-parts") or [[value.get(part) for part in ("year", "month", "day")]]
    if not isinstance(listed, list) or not isinstance(listed[0], list):
        listed = [listed if isinstance(listed, list) else [listed]]
    start, *rest = (_typed_parts(*numbers[:3]) for numbers in listed[:2] if isinstance(numbers, list))
    date = CslDate(start, rest[0] if rest and rest[0] != start else None, parse_markup(_string(value.get("literal"))))
    if not date:
        date = _date_from_text(_string(value.get("raw") or value.get("edtf")))
    if season := _string(value.get("season")):
        number = _integer(season) if _integer(season) in (1, 2, 3, 4) else _SEASONS.get(season.lower())
        date = date._replace(start=date.start._replace(season=number or season))
    return date._replace(circa=date.circa or _is_true(value.get("circa")))


def _integer(value: object) -> int:
    return int(found[1]) if (found := re.fullmatch(r"(-?[0-9]{1,9})(?:\.0)?", _string(value))) else 0


def _typed_parts(year: object = None, month: object = None, day: object = None) -> DateParts:
    return _parts(_integer(year), _integer(month) or _named_month(_string(month)), _integer(day))


def _named_month(word: str) -> int:
    stem = word.lower().rstrip(".")
    return next((number for number, name in enumerate(_MONTHS, 1) if len(stem) > 2 and name.startswith(stem)), 0)


def _parts(year: int = 0, month: int = 0, day: int = 0) -> DateParts:
    if 13 <= month <= 24:
        return DateParts(year, season=(month - 13) % 4 + 1)
    return DateParts(year, month, day if 0 < day <= 31 else 0) if 0 < month <= 12 else DateParts(year)


_SEASONS = {"spring": 1, "summer": 2, "autumn": 3, "fall": 3, "winter": 4}
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_EDTF = re.compile(r"[yY]?(-?\d{1,9})(?:-(\d\d?|XX)(?:-(\d\d?|XX))?)?(?:T[\d:.+Z-]*)?", re.ASCII)
_CIRCA = re.compile(r"^(?:circa|ca?\.?) ?(?=\d)|[~?%]")


def _date_from_text(source: str) -> CslDate:
    text, doubts = _CIRCA.subn("", source.removesuffix(".0"))
    if found := re.fullmatch(r"(\d{4})/(\d\d?)(?:/(\d\d?))?", text):
        text = "-".join(filter(None, found.groups()))
    iso = re.search(r"\d{4}-\d\d?\b", text)
    ends = re.split(r"/|–| - " if iso else r"/|–|(?<=[\w ])-", text)
    if len(ends) <= 2 and None not in (parts := [_end_from_text(end.strip()) for end in ends]):
        start, end = parts[0] or DateParts(), parts[1] if len(parts) > 1 else None
        if end and end.year:  # `3–5 May 2001` and `May 3–5, 2001` state once what both ends share
            month = start.month or (end.month if start.day else 0)
            start = start._replace(year=start.year or end.year, month=month)
            end = end._replace(month=end.month or (month if end.day else 0))
        if start.year:
            return CslDate(start, end if end != start else None, circa=bool(doubts))
    return CslDate(literal=parse_markup(source))


def _end_from_text(text: str) -> DateParts | None:
    """One end of a range, in EDTF or in English words; None if it is neither."""
    if (found := _EDTF.fullmatch(text)) and len(text) > 2:
        return _parts(*map(_integer, found.groups()))
    parts = DateParts()
    for word in re.findall(r"[^\s,.]+", text.lower()):
        month = _named_month(word)
        number = _integer(re.sub(r"(?<=\d)(?:st|nd|rd|th)$", "", word))
        if month and not parts.month:
            parts = parts._replace(month=month)
        elif word in _SEASONS:
            parts = parts._replace(season=_SEASONS[word])
        elif word in ("bc", "bce", "ad", "ce"):
            year = parts.year or parts.day
            parts = parts._replace(year=-year if word[0] == "b" else year, day=parts.day if parts.year else 0)
        elif 0 < number <= 31 and not parts.day:
            parts = parts._replace(day=number)
        elif number > 31 and not parts.year:
            parts = parts._replace(year=number)
        else:
            return None
    return parts
