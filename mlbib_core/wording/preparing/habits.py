"""Reads an entry as it is meant, where databases and biblatex's packages have habits of their own."""

from __future__ import annotations

import re
from collections.abc import Iterator

from mlbib_core.base.text import join, link, plain, wrap
from mlbib_core.model.schema import entry_type, parts_of
from mlbib_core.model.value import NamesValue, TextValue, Value, VerbatimValue
from mlbib_core.model.work import Work
from mlbib_core.wording.links import as_url, dois_of
from mlbib_core.wording.names import is_plural
from mlbib_core.wording.roles import with_remark

Changes = dict[str, Value | None]

# What EndNote, Scopus and Web of Science put in `type`, which the entry's own type says already.
_RECORD_KINDS = frozenset({
    "article", "journal article", "jour", "research article", "research-article", "original article", "review article",
    "article in press", "early access", "data paper", "electronic article", "magazine article", "newspaper article",
    "book", "edited book", "electronic book", "book section", "book chapter", "electronic book section",
    "conference paper", "conference proceedings", "conference review", "proceedings paper", "web page", "generic",
})  # fmt: skip
_OF_ARTICLES = frozenset({"review", "note", "short survey", "editorial material", "meeting abstract"})
_ANNOTATION = r'(?:\A|[;,])\s*(\d{0,4})\s*=\s*(?:"([^"]*)"|(.*?)(?=;|,\s*\d+\s*=|\Z))'
_ANONYMOUS = {"anon": ("[", "]"), "anon?": ("[", "?]")}  # biblatex-chicago's, for an author whom the work does not name


def as_meant(work: Work) -> Work:
    """A view of a work from a `.bib` file, with what these habits say in the fields that styles know."""
    if work.entry.csl_type:
        return work
    changes = _without_record_kind(work) | _article_number(work) | _further_dois(work) | _authors(work)
    return work.with_fields(changes) if changes else work


def _without_record_kind(work: Work) -> Changes:
    if "type" not in work.fields:
        return {}
    kinds = {kind.strip() for kind in work.verbatim("type").lower().split(";")}
    is_article = entry_type(work.type).kind == "article"
    if not kinds <= (_RECORD_KINDS | _OF_ARTICLES if is_article else _RECORD_KINDS):
        return {}
    if "conference paper" in kinds and entry_type(work.type).kind in ("unpublished", "misc", "report"):
        return {}  # there it says more
    paper = next((kind for kind in ("magazine", "newspaper") if f"{kind} article" in kinds), "")
    return {"type": None} | ({"entrysubtype": VerbatimValue(paper)} if paper and not work.has("entrysubtype") else {})


def _article_number(work: Work) -> Changes:
    """Pages that are typed too already lead to the article."""
    field = next((field for field in parts_of("eid") if field in work.fields), "")
    return {"eid": work.fields[field]} if field and not work.has("eid") and not work.has("pages") else {}


def _further_dois(work: Work) -> Changes:
    """Styles have a place for one DOI, so the others join what always prints."""
    if len(dois := dois_of(work)) < 2:
        return {}
    first, *others = dois
    further = join(" ", (link(doi.target, wrap("protected", as_url(doi).identifier)) for doi in others))
    return {"doi": VerbatimValue(first.identifier), "addendum": TextValue(join(". ", (work.text("addendum"), further)))}


def _authors(work: Work) -> Changes:
    """The authors with what other fields say of them: a pseudonym, a user name, a role, or that they are supplied."""
    if "author" not in work.fields:
        if "collaboration" in work.fields:
            return {"author": TextValue(collaboration_name(work)), "collaboration": None}
        return {}
    if work.fields.keys().isdisjoint(parts_of("author", "keyword", "detail", "setting")):
        return {}
    people = typed = work.names("author")
    changes: Changes = {}
    if brackets := _ANONYMOUS.get(work.verbatim("authortype")):
        people, changes["authortype"] = people.changed(lambda name: name._replace(brackets=brackets)), None
    if "nameaddon" in work.fields:
        people, changes["nameaddon"] = with_remark(people, work.text("nameaddon")), None
    for place, name in _annotations(work, "author+an:username"):
        people = with_remark(people, (name,), place - 1)
    roles = dict(_annotations(work, "author+an:role"))
    is_shared = len(set(roles.values())) == 1 and (0 in roles or len(roles) == len(people.names))
    if is_shared and "," not in (role := next(iter(roles.values()))):
        changes["authortype"] = VerbatimValue(role)
    elif roles:
        from mlbib_core.languages.keys import role_words

        language = work.reference_language
        for place, keys in roles.items():
            plural = not place and is_plural(people)
            nouns = (role_words(key.strip(), language, plural=plural).noun for key in keys.split(","))
            people = with_remark(people, (f"({' & '.join(map(language.capitalize, nouns))})",), place - 1)
    return changes | ({"author": NamesValue(people)} if people != typed else {})


def _annotations(work: Work, field: str) -> Iterator[tuple[int, str]]:
    """What a field such as `author+an:role = {1=host; 2=guest}` says of each name, by its place; 0 stands for all."""
    for found in re.finditer(_ANNOTATION, work.verbatim(field)):
        yield int(found[1] or 0), (found[2] or found[3] or "").strip()


def collaboration_name(work: Work) -> str:
    """`ATLAS Collaboration`, where physicists' databases have only `ATLAS`."""
    name = plain(work.text("collaboration"))
    is_whole = re.search("(?i)collaborat|consortium|group|team|project", name) or not name
    return name if is_whole else f"{name} Collaboration" + "s" * ("," in name or " and " in name)
