"""A title with its subtitle and addition."""

from __future__ import annotations

from collections.abc import Callable

from mlbib_core.base.text import Span, Text, concat, plain, sort_text
from mlbib_core.languages import Language
from mlbib_core.model.names.customs import without_unsorted_prefix
from mlbib_core.model.work import Work
from mlbib_core.wording.punctuation import Punctuation, tidied

_BIBTEX_ARTICLES = ("A", "An", "The")  # an entry that states no language may be English in any document


def without_article(work: Work, field: str, text: str = "") -> str:
    """A title or organisation as it sorts. `text` is a style's own version of the field."""
    text = text or sort_text(work.text(field))
    first, _, rest = text.replace("\u00a0", " ").partition(" ")
    articles = work.language_of(field).articles
    if rest and (first.lower() in articles or (not work.states_language and first in _BIBTEX_ARTICLES)):
        return rest
    elided, mark, rest = text.replace("'", "’").partition("’")
    return rest if rest and elided.lower() + mark in articles else without_unsorted_prefix(text, work.language)


def whole_title(
    work: Work, prefix: str = "", read: Callable[[str], Text] | None = None, marks: Punctuation | None = None
) -> Text:
    """The title with its subtitle.

    `prefix` is `book`, `main`, `journal` or `issue` for the titles of what holds the work. `read` gives a field's
    text where a style has its own version of it, such as one in sentence case; `marks` are a standard's own.
    """
    read = read or work.text
    title = read(prefix + "title")
    if not work.has(prefix + "subtitle"):
        return title
    return with_subtitle(title, read(prefix + "subtitle"), work.language_of(prefix + "title"), marks)


def with_subtitle(title: Text, subtitle: Text, language: Language, marks: Punctuation | None = None) -> Text:
    """The two with the language's colon between them, for which a question or exclamation mark may stand."""
    if not title or not subtitle:
        return title or subtitle
    match title, subtitle:
        case (Span("lang") as one,), (Span("lang") as other,) if one.value == other.value:  # the colon is theirs too
            return (one.holding(with_subtitle(one.children, other.children, language, marks)),)
    marks = marks or Punctuation.of(language, plain(title) + plain(subtitle))
    return concat(marks.introduced(tidied(title), subtitle))


def with_addon(title: Text, addon: Text, language: Language, *, as_clause: bool = False) -> Text:
    """The title and biblatex's `titleaddon`, as a sentence of its own or a clause. One in brackets needs no mark."""
    if not title or not addon:
        return title or addon
    if plain(addon).lstrip("{").startswith(("(", "[")):
        return concat(title, " ", addon)
    marks = Punctuation.of(language, plain(title) + plain(addon))
    return concat((marks.clauses if as_clause else marks.sentences)(tidied(title), addon))
