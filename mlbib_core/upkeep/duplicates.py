"""Finds the entries that describe one work. Only those that share an identifier or a title are compared."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import combinations
from typing import Literal, NamedTuple

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import plain
from mlbib_core.formats.exported_values import DOI, ISBN
from mlbib_core.model.schema import BOOK_PART_KINDS, entry_type, with_role
from mlbib_core.model.work import Work

Verdict = Literal["same", "doubtful", "different"]

_NEIGHBOURS = 20  # how many earlier entries with the same clue an entry is compared with
_ARXIV = lazy_pattern(r"(?i)arxiv(?:\.org/(?:abs|pdf)/|[:.]\s*)(\d{4}\.\d{4,5}|[a-z.-]+/\d{7})")
_DETAILS = ("titleaddon", "entrysubtype", "type", "howpublished", "note", "addendum")
_NOT_A_LETTER = lazy_pattern(r"[^\w+#]+|_")
_ORDINALS = {word: str(number) for number, word in enumerate(("first", "second", "third", "fourth", "fifth"), 1)}


class Duplicate(NamedTuple):
    """A work that an earlier entry describes too, or may."""

    first: Work
    second: Work
    shared: str  # what they have in common, in words
    doubt: str = ""  # why they may yet be two works

    def described(self) -> str:
        """What a message says of the second entry."""
        found = f"'{self.first.key}' at {self.first.location} has the same {self.shared}"
        return f"{found}, but {self.doubt}" if self.doubt else found


def letters(text: str) -> str:
    """The letters and digits, in lower case and without accents."""
    if not text.isascii():
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return _NOT_A_LETTER.sub("", text).casefold()


def doi_key(typed: str) -> str:
    return found[1].lower().rstrip(".") if "10." in typed and (found := DOI.search(typed)) else ""


def title_of(work: Work) -> str:
    return ": ".join(filter(None, (work.string("title"), work.string("subtitle"))))


class _Facts(NamedTuple):
    """What tells a work from others. An empty fact is not known."""

    kind: str
    title: str
    main_title: str
    people: tuple[str, ...]
    initial: str
    year: str
    identifiers: tuple[tuple[str, str], ...]
    edition: str
    translator: str
    numbers: tuple[str, ...]  # which tell the parts of one thing apart
    issue: tuple[str, ...]  # which tell the same title in two issues apart
    container: str
    publisher: str
    url: str
    has_others: bool
    date: str
    details: tuple[str, ...]  # which may be all that tells two versions of a thing apart

    def of(self, kind: str) -> set[str]:
        return {value for name, value in self.identifiers if name == kind}

    @property
    def is_part(self) -> bool:
        return self.kind in BOOK_PART_KINDS


def find_duplicates(works: Sequence[Work], former_keys: Mapping[str, str] = {}) -> list[Duplicate]:
    """Each later entry with the first that describes its work. `former_keys` has the keys that entries shared."""
    facts = [_facts(work) for work in works]
    pairs: dict[tuple[int, int], tuple[str, str]] = {}
    earlier: dict[object, list[int]] = {}
    twins: dict[tuple[object, _Facts], int] = {}
    for index, work in enumerate(works):
        for shared, clue in _clues(work, facts[index], former_keys.get(work.key, work.key) if former_keys else ""):
            others = earlier.setdefault((shared, clue), [])
            twin = twins.setdefault(((shared, clue), facts[index]), index)
            for other in others[-_NEIGHBOURS:] if twin == index else (twin,):
                verdict, doubt = _verdict(works[other], work, facts[other], facts[index], shared)
                if verdict != "different" and pairs.get((other, index), ("", "unknown"))[1]:
                    pairs[other, index] = shared, doubt
            if twin == index:
                others.append(index)
    return _one_for_each(pairs, works, facts)


def _one_for_each(
    pairs: Mapping[tuple[int, int], tuple[str, str]], works: Sequence[Work], facts: Sequence[_Facts]
) -> list[Duplicate]:
    """Entries that are the same in pairs are one work, unless two of them are plainly not: volumes 1, 2 and none."""
    firsts = list(range(len(works)))

    def first_of(index: int) -> int:
        while firsts[index] != index:
            firsts[index] = index = firsts[firsts[index]]
        return index

    reasons: dict[int, str] = {}
    for (one, other), (shared, doubt) in pairs.items():
        if not doubt:
            first, second = sorted((first_of(one), first_of(other)))
            firsts[second] = first
            reasons |= {one: reasons.get(one, shared), other: reasons.get(other, shared)}
    groups: dict[int, list[int]] = {}
    for index in sorted(reasons):
        groups.setdefault(first_of(index), []).append(index)
    found: dict[int, Duplicate] = {}
    for first, *others in groups.values():
        distinct = {facts[index]: index for index in (first, *others)}
        is_mixed = len(distinct) > _NEIGHBOURS or any(
            pairs.get((one, other), ("", "unknown"))[1] and _contradict(facts[one], facts[other])
            for one, other in combinations(sorted(distinct.values()), 2)
        )
        doubt = "one of them also fits a third entry that the other does not" * is_mixed
        found |= {index: Duplicate(works[first], works[index], reasons[index], doubt) for index in others}
    for (one, other), (shared, doubt) in pairs.items():
        if first_of(one) != first_of(other):
            found.setdefault(other, Duplicate(works[first_of(one)], works[other], shared, doubt))
    return [found[index] for index in sorted(found)]


def _clues(work: Work, facts: _Facts, key: str) -> Iterator[tuple[str, object]]:
    """What is looked up to find the entries that may be the same work."""
    if key:
        yield "key", key
    if work.type in ("xdata", "set"):
        return
    for name, value in facts.identifiers:
        # A part may carry the identifier of its book, and an article that of its issue.
        is_of_whole = facts.is_part or (name == "ISBN" and facts.kind == "article")
        if not is_of_whole or name != "ISBN":
            yield name, value
        if is_of_whole:
            yield name, (value, facts.main_title)
    if facts.main_title:
        yield "title, first author and year", (facts.main_title, facts.people[:1], facts.year)


def _verdict(first: Work, second: Work, one: _Facts, other: _Facts, shared: str) -> tuple[Verdict, str]:
    if any(work.parent is rest or work.original is rest for work, rest in ((first, second), (second, first))):
        return "different", ""
    if shared == "key" and _sources(first) == _sources(second):
        return "same", ""
    if _differ(one.numbers, other.numbers) and (shared != "DOI" or one.kind != "article"):
        return "different", ""
    if one.is_part != other.is_part and {one.kind, other.kind} & {"book", "proceedings"}:
        return "different", ""
    if shared in ("key", "title, first author and year"):
        if not one.main_title or (one.main_title, one.people[:1]) != (other.main_title, other.people[:1]):
            return "different", ""
        if not one.people and one != other and shared != "key":  # a title alone says too little
            return "different", ""
        return ("different", "") if _contradict(one, other) else _unless(_doubt(one, other))
    if not _titles_agree(one, other):
        is_translation = one.translator != other.translator or first.language.base != second.language.base
        is_other = shared != "DOI" and (is_translation or _contradict(one, other, by_titles=False))
        return ("different", "") if is_other or one.is_part or other.is_part else _unless("titles")
    if one.edition and other.edition and one.edition != other.edition:
        return "different", ""
    if shared != "DOI" and one.kind != other.kind:
        return _unless("types")
    if shared != "DOI" and one.of("DOI") and other.of("DOI") and one.of("DOI") != other.of("DOI"):
        return _unless("DOIs")
    if shared == "ISBN" and _differ((one.year,), (other.year,)):
        return _unless("years")
    return _unless("authors" * bool(one.people and other.people and set(one.people).isdisjoint(other.people)))


def _unless(differing: str) -> tuple[Verdict, str]:
    return ("doubtful", f"their {differing} differ") if differing else ("same", "")


def _contradict(one: _Facts, other: _Facts, *, by_titles: bool = True) -> bool:
    """Whether these are two works, however alike their titles are."""
    has_subtitles = by_titles and one.title != one.main_title and other.title != other.main_title
    return (
        _differ((*one.numbers, *one.issue, one.initial), (*other.numbers, *other.issue, other.initial))
        or (one.edition or "1") != (other.edition or "1")
        or one.translator != other.translator
        or (has_subtitles and one.title != other.title)
        or any(one.of(kind) and other.of(kind) and one.of(kind) != other.of(kind) for kind in ("DOI", "e-print"))
    )


def _doubt(one: _Facts, other: _Facts) -> str:
    """What speaks against two entries with one title, first author and year being one work."""
    isbns = one.of("ISBN"), other.of("ISBN")
    shorter, longer = sorted((one.date, other.date), key=len)
    fewer, more = sorted((one, other), key=lambda facts: len(facts.people))
    doubts = {
        "types": one.kind != other.kind,
        "dates": shorter not in ("", longer) and not longer.startswith(f"{shorter}-"),
        "subtitles": one.title != other.title,
        "authors": fewer.people != (more.people[: len(fewer.people)] if fewer.has_others else more.people),
        "volumes": one.numbers[:2] != other.numbers[:2] and one.kind != "article" and not one.is_part,
        "journals or books": not _may_abbreviate(one.container, other.container),
        "publishers": one.kind != "article" and not _share_a_word(one.publisher, other.publisher),
        "ISBNs": all(isbns) and isbns[0].isdisjoint(isbns[1]),
        "addresses": _differ((one.url,), (other.url,)) and one.kind in ("misc", "standalone", "legal", "unpublished"),
        "other fields": _differ(one.details, other.details),
    }
    return next(filter(doubts.get, doubts), "")


def _differ(one: Sequence[str], other: Sequence[str]) -> bool:
    return any(first and second and first != second for first, second in zip(one, other, strict=True))


def _titles_agree(one: _Facts, other: _Facts) -> bool:
    """Allowing for a missing subtitle and a slip of the pen, but not for `Part 1` and `Part 2`."""
    if (
        not one.title
        or not other.title
        or one.title in (other.title, other.main_title)
        or other.title == one.main_title
    ):
        return True
    if re.findall(r"\d+|...\Z", one.title) != re.findall(r"\d+|...\Z", other.title):
        return False
    return SequenceMatcher(None, one.title[:300], other.title[:300], autojunk=False).ratio() > 0.92


def _may_abbreviate(one: str, other: str) -> bool:
    """Whether the shorter name's words begin words of the longer, in their order."""
    short, whole = sorted((one, other), key=len)
    words = iter(whole.split())
    return len(short.split()) * 3 >= len(whole.split()) * bool(short) and all(
        any(word.startswith(part[:3]) for word in words) for part in short.split()
    )


def _share_a_word(one: str, other: str) -> bool:
    common = {"press", "university", "of", "the", "and", "verlag", "books", "publishing"}
    return not one or not other or one == other or not (set(one.split()) - common).isdisjoint(other.split())


def _sources(work: Work) -> dict[str, str]:
    return {"": work.type} | {name: value.source for name, value in work.fields.items()}


def _facts(work: Work) -> _Facts:
    def words(*fields: str) -> str:
        text = next((work.string(field) for field in fields if work.has(field)), "")
        return " ".join(filter(None, map(letters, re.split(r"[\s.]+", text))))

    def number(field: str) -> str:
        text = work.string(field).lower() if work.has(field) else ""
        found = re.search(r"\d+", text) if field in ("pages", "edition") else None
        return (found[0] if found else _ORDINALS.get(text.partition(" ")[0]) or letters(text)).lstrip("0")

    title, date = title_of(work), work.date()
    names = work.names("author") or work.names("editor")
    people = names.names
    kind = entry_type(work.type).kind
    if kind == "excerpt" and work.has("booktitle"):
        kind = "contribution"
    has_pages = kind == "article" or kind in BOOK_PART_KINDS
    return _Facts(
        kind,
        letters(title),
        letters(re.split("[:：]", title)[0]),
        tuple(letters(plain(name.last + name.first * name.is_cjk)) for name in people),
        letters(plain(people[0].first))[:1] if people and not people[0].is_cjk else "",
        str(date.year or letters(plain(date.year_text))) if date else "",
        tuple(_identifiers(work)),
        number("edition"),
        " ".join(letters(plain(name.last)) for name in work.names("translator").names[:1]),
        (*map(number, ("volume", "part", "chapter", "version")), number("pages") if has_pages else ""),
        (number("number"), number("eid"), *(str(part or "") for part in (date and date.month, date and date.day))),
        words("journaltitle", "booktitle", "maintitle", "eventtitle"),
        words(*with_role("publisher")),
        re.sub(r"^\w+://(?:www\.)?|/\Z", "", work.verbatim("url").lower()),
        names.others,
        date.iso() or plain(date.year_text) if date else "",
        (*map(words, _DETAILS), work.language.base if work.states_language else ""),
    )


def _identifiers(work: Work) -> Iterator[tuple[str, str]]:
    """Those that the entry states itself. A parent's are not its own."""

    def own(field: str) -> str:
        return work.verbatim(field) if work.owns(field) else ""

    doi, url = doi_key(own("doi")), own("url")
    doi = doi or (doi_key(url) if "doi.org/" in url else "")
    if arxiv := _ARXIV.search(f"{doi} {url} {own('journaltitle')} {own('eprint')}"):
        yield "e-print", arxiv[1].lower()
    elif eprint := re.sub(r"(?<=\d)v\d+\Z", "", own("eprint").lower()):
        archive = letters(work.verbatim("eprinttype")).replace("arxiv", "")
        yield ("PubMed number", eprint) if archive in ("pubmed", "pmid") else ("e-print", archive + eprint)
    if doi and "arxiv" not in doi:
        yield "DOI", doi
    if pmid := own("pmid"):
        yield "PubMed number", pmid
    for isbn in ISBN.findall(own("isbn").replace("–", "-")):
        digits = re.sub("[- ]", "", isbn)
        yield "ISBN", digits[:-1] if len(digits) == 13 else f"978{digits[:-1]}"  # their check digits differ
