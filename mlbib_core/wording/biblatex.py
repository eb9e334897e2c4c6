"""biblatex's conventions inside fields: lists, and keys that stand for terms."""

from __future__ import annotations

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Text, join, plain
from mlbib_core.model.schema import entry_type
from mlbib_core.model.work import Work
from mlbib_core.wording.punctuation import enumerated, tidied

_TERMS = {
    **{key: key for key in (
        "phdthesis", "mastersthesis", "candthesis", "techreport", "resreport", "report", "software", "dataset",
        "patent", "inpreparation", "submitted", "forthcoming", "inpress", "prepublished", "spring", "summer",
        "autumn", "winter", "reprint",
    )},
    "mathesis": "mastersthesis", "bathesis": "bachelorsthesis", "patreq": "patent-request", "newseries": "new-series",
}  # fmt: skip
# The keys that a field may hold bare, and that no language file has a term for.
PACKAGE_KEYS = frozenset({
    "oldseries", "revisededition", "datacd", "audiocd", "tvseries", "tvepisode", "tvbroadcast", "podcastepisode",
    "powerpoint", "lecturenotes", "manunpub", "maninprep", "mansub", "execorder", "selfpublished",
})  # fmt: skip
# The values of `entrysubtype` that tell a style how to treat an entry, and are no words for a reader.
_UNSAID_SUBTYPES = frozenset({
    "magazine", "newspaper", "nonacademic", "classical", "untitled", "specissue", "website", "comment", "blog",
})  # fmt: skip
_DESCRIBED_KINDS = ("standalone", "misc", "unpublished", "report", "booklet", "manual")
_ISSUERS = {"de": "German", "eu": "European", "fr": "French", "uk": "British", "us": "U.S."}
_PATENT = lazy_pattern(f"(patent|patreq)({'|'.join(_ISSUERS)})")
_COUNTRY = lazy_pattern("country([a-z]{2})")
_BIBSTRING = lazy_pattern(r"\\bib(?:cp|lc|uc)?[ls]?string\s*\{(\w+)\}")
_OF_THE_ACM = ("address", "acmid", "articleno", "numpages")


def is_biblatex(work: Work) -> bool:
    """Whether an entry is written for biblatex, as far as its fields tell."""
    fields = work.fields
    return "date" in fields or "journaltitle" in fields or ("location" in fields and not location_is_venue(work))


def location_is_venue(work: Work) -> bool:
    """Whether `location` is where a conference met, as in the ACM's entries, rather than the publisher's place."""
    fields = work.fields
    return "location" in fields and "date" not in fields and not fields.keys().isdisjoint(_OF_THE_ACM)


def sort_hint(work: Work) -> str:
    """What `sortkey` or `sortname` puts in place of the names for sorting; nothing if the entry has neither."""
    if work.has("sortkey") or not work.has("sortname"):
        return work.string("sortkey")
    return " ".join(plain(join(" ", (name.last, name.first))) for name in work.names("sortname").names)


def key_meaning(work: Work, typed: str, *, short: bool = False) -> str:
    """What a key such as `phdthesis`, `inpress` or `patentus` says in the reference's language; nothing for others."""
    key = found[1] if (found := _BIBSTRING.fullmatch(typed)) else typed
    language = work.reference_language
    if key in _TERMS:
        return language.term(_TERMS[key], short=short)
    if key in PACKAGE_KEYS:
        from mlbib_core.languages.keys import package_words

        return package_words(key, language, short=short)
    if found := _PATENT.fullmatch(key):
        term = language.term(_TERMS[found[1]], short=short)
        return f"{_ISSUERS[found[2]]} {term}" if language.base == "en" else f"{term} {found[2].upper()}"
    return found[1].upper() if (found := _COUNTRY.fullmatch(key)) else ""


def field_meaning(work: Work, field: str, *, short: bool = False) -> str:
    """What the key in a field says; nothing if the field holds words of its own."""
    return key_meaning(work, value.sample(), short=short) if (value := work.value(field)) else ""


def keyed_text(work: Work, field: str, *, short: bool = False) -> Text:
    """A field that holds either a key or its own words."""
    meaning = field_meaning(work, field, short=short)
    return work.mark(field, (meaning,)) if meaning else work.text(field)


def subtype_text(work: Work) -> Text:
    """What `entrysubtype` says the work is. Of a book or an article, one small word only sorts it into a list."""
    typed = work.verbatim(field := "entrysubtype")
    if not typed or typed.lower() in _UNSAID_SUBTYPES:
        return ()
    is_described = entry_type(work.type).kind in _DESCRIBED_KINDS or work.type.startswith("supp")
    if not is_described and typed.islower() and " " not in typed:
        return ()
    if work.type == "audio" and (key := work.verbatim(field)) in ("podcast", "speech"):  # biblatex-apa's
        from mlbib_core.languages.keys import package_words

        return work.mark(field, (package_words(key, work.reference_language),))
    return keyed_text(work, field)


def list_items(work: Work, field: str) -> list[Text]:
    """The items of a list of places or publishers. To BibTeX `Simon and Schuster` is one, so only biblatex's split."""
    is_foreign = work.states_language and work.language_of(field).base != "en"  # `and` is none of its words
    if not is_foreign and not is_biblatex(work):
        return [text] if (text := work.text(field)) else []
    return [
        work.mark(field, (meaning,)) if (meaning := key_meaning(work, plain(item))) else item
        for item in work.items(field)
    ]


def list_text(work: Work, field: str, separator: str = "", etal: Text = ()) -> Text:
    """A list of places or publishers, joined by the separator or else by `and`. `etal` is a style's `et al.`"""
    items = [item for item in map(tidied, list_items(work, field)) if item] if work.has(field) else []
    if len(items) < 2:
        return items[0] if items else ()
    language = work.reference_language
    etal = (etal or (language.term("etal"),)) if plain(items[-1]) == "others" else ()
    items = items[:-1] if etal else items
    return join(language.space, (join(separator, items), etal)) if separator else enumerated(items, language, etal)
