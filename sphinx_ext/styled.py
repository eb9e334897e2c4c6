"""Citations that a style words itself, as CSL's do."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from mlbib_core.base.text import Text, concat, join
from mlbib_core.model.citation import Citation, CitationItem
from mlbib_core.styles.citing import unknown_key
from mlbib_core.wording.locators import split_locator

from .forms import Form
from .homes import Cited
from .records import CitationRecord
from .roles import FOOTCITE_ROLES, TEXTUAL


class Piece(NamedTuple):
    """Neighbouring works of a citation that one style cites together."""

    cites: Sequence[Cited]
    citation: Citation


def is_styled(record: CitationRecord, cites: Sequence[Cited], form: Form) -> bool:
    known = [cited for cited in cites if cited.key]
    if record.role not in FOOTCITE_ROLES or record.domain == "any" or not known:
        return False
    if makes_note(record, cites):
        return True
    if record.domain == "footcite" or not all(cited.home and cited.home.record.kind == "citation" for cited in known):
        return False
    return form.kind == "style" or (not form.kind and all(cited.formatter.cites_itself for cited in known))


def makes_note(record: CitationRecord, cites: Sequence[Cited]) -> bool:
    in_note_style = (cited.formatter.makes_notes(cited.key) for cited in cites if cited.key)
    return record.role in FOOTCITE_ROLES and record.domain != "any" and any(in_note_style)


def pieces(record: CitationRecord, cites: Sequence[Cited], note_number: int = 0) -> Iterator[Piece]:
    """A textual role names each work's author in the sentence, so each work is a piece of its own."""
    textual = record.role in TEXTUAL
    known = (cited for cited in cites if cited.key)
    for _, run in groupby(known, lambda cited: (cited.home, cited.key if textual else "")):
        together = list(run)
        items = [_item(cited, textual) for cited in together]
        yield Piece(together, Citation(items, note_number, bool(record.footnote), location=record.location))


def assembled(role: str, texts: Sequence[Text], cites: Sequence[Cited]) -> Text:
    unknown = (unknown_key(cited.target.key) for cited in cites if not cited.key)
    return join(", " if role in TEXTUAL else " ", (*texts, *unknown))


def rebracketed(text: Text, role: str, form: Form) -> Text:
    """The citation in the brackets that the project asks for, if it ends in the style's own."""
    wanted = form.brackets.get("textual" if role in TEXTUAL else "parenthetical")
    opening = {")": "(", "]": "["}.get(text[-1][-1]) if text and isinstance(text[-1], str) else None
    if not (wanted and opening):
        return text
    for index, node in enumerate(text):
        if isinstance(node, str) and opening in node:
            opened = concat(text[:index], node.replace(opening, wanted.left, 1), text[index + 1 :])
            return concat(opened[:-1], str(opened[-1])[:-1], wanted.right)
    return text


def _item(cited: Cited, textual: bool) -> CitationItem:
    pre, post = cited.target.pre, cited.target.post
    item = CitationItem(cited.key, "author-in-text" if textual else "normal", concat(pre), concat(post and f", {post}"))
    return split_locator(item, cited.formatter.setting.language, cited.formatter.setting.languages)
