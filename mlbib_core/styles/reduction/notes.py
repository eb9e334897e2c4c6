"""What plain BibTeX has no field for and must say in words: collaborators, translators and originals."""

from __future__ import annotations

from collections.abc import Iterable

from mlbib_core.base.text import Text, concat, join, plain, wrap
from mlbib_core.languages import Language
from mlbib_core.model.name import NameList
from mlbib_core.model.work import Work
from mlbib_core.tex.writing.marked import as_tex, braced
from mlbib_core.wording import punctuation
from mlbib_core.wording.names import credit
from mlbib_core.wording.punctuation import Punctuation
from mlbib_core.wording.titles import whole_title
from mlbib_core.wording.translations import Translation, imprint


def sentences(parts: Iterable[Text]) -> Text:
    """Pieces of marked TeX, joined with the periods that they lack."""
    text: Text = ()
    for part in filter(None, parts):
        is_closed = plain(text).rstrip("}").endswith(tuple(".?!。")) or plain(part).lstrip("{").startswith(("(", "["))
        text = join(" " if is_closed else ". ", (text, part))
    return text


def capitalized(text: Text, language: Language) -> Text:
    return punctuation.capitalized(text, language.capitalize)


def remark(text: Text, language: Language) -> Text:
    """Rich text as a sentence of a note. It stands in braces, since some styles put a note in small letters."""
    return braced(as_tex(capitalized(text, language))) if text else ()


def collaborators(work: Work) -> Text:
    people = NameList(work.names("author").collaborators + work.names("editor").collaborators)
    return remark(credit("with", people, work.reference_language), work.reference_language)


def after_original(work: Work) -> Text:
    """A whole translation, as a note to its original."""
    language = work.reference_language
    opening = language.term("translation") + language.colon + language.space
    title = concat(opening, wrap("italic", whole_title(work)))
    translators = Translation(work, "title").translated_by(work.names("translator"))
    details = (imprint(work, Punctuation.of(language)), work.text("note"))
    return sentences((remark(title, language), remark(translators, language), *map(as_tex, details)))
