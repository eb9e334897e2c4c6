"""Any field as a sentence of its own, for the end of a reference whose style has no place for it."""

from __future__ import annotations

from collections.abc import Iterable

from mlbib_core.base.text import NBSP, Span, Text, concat, link, plain, wrap
from mlbib_core.model import schema
from mlbib_core.model.work import Work
from mlbib_core.wording import links
from mlbib_core.wording.biblatex import keyed_text, list_text
from mlbib_core.wording.dates import date_in_words
from mlbib_core.wording.names import full_names
from mlbib_core.wording.numbers import are_several, edition_number, has_own_label, is_bare_numeral, page_range
from mlbib_core.wording.preparing.habits import collaboration_name
from mlbib_core.wording.punctuation import Phrase, Punctuation, joined, last_character, tidied
from mlbib_core.wording.roles import credited
from mlbib_core.wording.titles import whole_title

# The phrase that names a number, by field.
_COUNTED = {
    "volume": "volume", "volumes": "volumes-count", "number": "number", "issue": "number", "chapter": "chapter",
    "part": "part", "pages": "pages", "pagetotal": "pages-count", "numpages": "pages-count", "version": "version",
}  # fmt: skip
_QUOTES, _STOPS = '”’“»«"\u00a0\u202f', tuple(".?!。．")
_LABELS = {"pmid": "PMID: ", "pmcid": "PMCID: ", "mrnumber": "MR" + NBSP, "cstr": "CSTR: "}


def states(work: Work, field: str) -> bool:
    """Whether the work has a field; a date may be typed in parts."""
    return work.has(field) or (field in schema.DATE_FIELDS and any(map(work.has, schema.parts_of(field))))


def with_statements(text: Text, work: Work, fields: Iterable[str]) -> Text:
    """A reference, followed by a sentence for each of the fields."""
    marks = Punctuation.of(work.reference_language)
    if not marks.space and plain(text).endswith("."):  # a style for the Latin script has kept its own stops
        marks = marks._replace(space=" ", period=".")
    for field in fields:
        if sentence := tidied(statement(work, field)):
            is_address = _ends_in_address(sentence)
            if not is_address and not plain(sentence)[1:2].isupper():  # `iTunes` stays
                sentence = marks.capitalized(Phrase(sentence))
            text = continued(text, marks, sentence if is_address else marks.closed(sentence))
    return text


def continued(text: Text, marks: Punctuation, more: Text, separator: str = "") -> Text:
    """The text with more on its last line: after the separator, or else as a new sentence."""
    if not more or not text:
        return text or more
    if isinstance(last := text[-1], Span) and last.kind == "block":
        return (*text[:-1], last.holding(continued(last.children, marks, more, separator)))
    is_open = not separator and not _ends_in_address(text) and not plain(text).rstrip(_QUOTES).endswith(_STOPS)
    return concat(marks.closed(text) if is_open else text, separator or marks.space, more)


def _ends_in_address(text: Text) -> bool:
    """A full stop after an address would be taken for a part of it."""
    return "://" in plain(text).rpartition(" ")[2] and last_character(text) != "."


def statement(work: Work, field: str) -> Text:
    """A field with the words that it needs to be understood alone: `ISBN …`, `narrated by …`, `312 pages`."""
    declared, language = schema.FIELDS.get(field), work.reference_language
    if declared is None:
        return links.with_links(work.text(field))
    field, role = declared.name, declared.role
    if declared.kind == "names":
        has_word = role != "author" and field not in ("bookauthor", "shortauthor", "shorteditor", "sortname")
        return credited(work, field) if has_word else full_names(work.names(field), language)
    if declared.kind == "date":
        kind = field.removesuffix("date")
        date = work.mark(field, date_in_words(work.date(kind if kind in schema.DATE_KINDS else field), language))
        phrase = {"urldate": "accessed", "origdate": "originally-published-in"}.get(field)
        return language.phrase(phrase, date=date) if phrase and date else date
    if field in ("url", "doi", "eprint"):
        return joined(" ", (_address(work, address) for address in _addresses(work, field)))
    if role == "identifier":
        number = links.standard_number(work, field)
        return concat(field.upper() + NBSP, work.mark(field, (number,))) if number else ()
    if role in ("title", "serial") and field.endswith("title"):
        return whole_title(work, field.removesuffix("title"))
    if field == "collaboration":
        return work.mark(field, (collaboration_name(work),))
    text = list_text(work, field, ", ") if declared.kind == "list" else links.with_links(keyed_text(work, field))
    return _labelled(work, field, text) if text else ()


def _labelled(work: Work, field: str, text: Text) -> Text:
    language = work.reference_language
    if field == "edition" and (number := edition_number(plain(text))):
        return language.phrase("edition", ordinal=work.mark(field, (language.ordinal(number, term="edition"),)))
    is_number = any(map(str.isdigit, plain(text))) or is_bare_numeral(plain(text))
    if field in _COUNTED and not has_own_label(text) and is_number:
        text = page_range(text) if field == "pages" else text
        plural = are_several(text) if field == "pages" else _COUNTED[field].endswith("count") and plain(text) != "1"
        return language.phrase(_COUNTED[field], plural=plural, number=text)
    return concat(_LABELS.get(field, ""), text)


def _addresses(work: Work, field: str) -> list[links.Address]:
    if field == "eprint":
        return [eprint] if (eprint := links.eprint_of(work)) else []
    return links.urls_of(work) if field == "url" else [links.as_url(doi) for doi in links.dois_of(work)]


def _address(work: Work, address: links.Address) -> Text:
    shown = work.mark(address.field, wrap("protected", address.identifier))
    return concat(address.label, link(address.target, shown) if address.target else shown)
