"""What a reference says of the works in biblatex's field `related`: `Reprint of …`."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence

from mlbib_core.base.text import Span, Text, wrap
from mlbib_core.languages.keys import package_words
from mlbib_core.model.value import NamesValue, TextValue, Value
from mlbib_core.model.work import Work
from mlbib_core.wording.biblatex import list_text
from mlbib_core.wording.dates import cited_year
from mlbib_core.wording.punctuation import Phrase, Punctuation, joined, without_period
from mlbib_core.wording.titles import whole_title

# By `relatedtype`, the phrase that introduces the works. Any other type prints them with none.
_PHRASES = {
    "bytranslator": "translated-as",
    "origpubas": "originally-published-as",
    "reprintas": "reprinted-as",
    "reprintfrom": "reprinted-from",
    "reprintof": "reprint-of",
    "reviewof": "review-of",
    "translationas": "translated-as",
    "translationfrom": "translation-of",
    "translationof": "translation-of",
}


def related_sentence(
    work: Work, others: Sequence[Work], listed: Container[str], in_full: Callable[[Work], Text]
) -> Text:
    """The sentence about the related works. One that is `listed` is cited; `in_full` gives another's reference."""
    language = work.reference_language
    marks = Punctuation.of(language)
    relation = work.verbatim("relatedtype").lower()

    introduction = work.string("relatedstring")
    phrase = _PHRASES.get(introduction or relation)  # the introduction may be a key too
    if not phrase:
        introduction = package_words(introduction or relation, language) or introduction

    def described(other: Work) -> Text:
        if relation == "multivolume":
            return _volume(other, marks)
        if relation == "origpubin" and not introduction:
            published = Phrase(language.phrase("originally-published-in", date=cited_year(other, language)))
            imprint = marks.clauses(list_text(other, "publisher"), list_text(other, "location"))
            return marks.words(published, marks.parenthesized(imprint))
        if other.key in listed and (phrase or introduction):  # a label alone would say nothing
            return (Span("cite", (), other.key),)
        return without_period(in_full(other))

    works = joined(marks.semicolon, map(described, others))
    if works and phrase:
        works = Phrase(language.phrase(phrase, title=works))
    elif works and introduction:
        works = Phrase((introduction, " ", *works))
    return works and marks.closed(works)


def reviewed_fields(work: Work, others: Sequence[Work]) -> dict[str, Value | None]:
    """The work that a review or a comment is about, in the fields that CSL's styles read."""
    relation, words = work.verbatim("relatedtype").lower(), work.value("relatedstring")
    if len(others) != 1 or relation not in ("reviewof", "commenton") or work.has("reviewed-title"):
        return {}
    other = others[0].seen_in(work.reference_language)
    if relation == "commenton" and not words:
        words = TextValue(package_words(relation, work.reference_language))
    is_key = work.string("relatedstring") in _PHRASES
    if not other.has("title") or (words and not is_key and work.has("type")):
        return {}
    title = whole_title(other)
    people = other.names("author") or other.names("editor")
    return {
        "reviewed-title": TextValue(wrap("protected", title) if other.keeps_case() else title),
        "reviewed-author": NamesValue(people) if people and relation == "reviewof" else None,
        **({"type": words} if words and not is_key else {}),
    }


def _volume(work: Work, marks: Punctuation) -> Text:
    """`Volume 2: Title, 1951`."""
    language = work.reference_language
    number = Phrase(language.phrase("volume", number=work.text("volume"))) if work.has("volume") else ()
    title = whole_title(work)
    heading = marks.introduced(number, (Span("italic", title),) if title else ())
    return marks.clauses(heading, cited_year(work, language) if work.date() else ())
