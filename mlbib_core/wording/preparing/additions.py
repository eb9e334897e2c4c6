"""What a reference gains after its style has run: further forms, a language note, other works, an annotation."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from typing import TypeAlias

from mlbib_core.base.marks import YEAR, of_work, piece, pieces, with_pieces
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Span, Text, concat, wrap
from mlbib_core.languages import Language
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.wording.forms.choice import FurtherForms
from mlbib_core.wording.forms.further import with_further_forms
from mlbib_core.wording.punctuation import Punctuation, without_period
from mlbib_core.wording.related import related_sentence
from mlbib_core.wording.statements import continued, with_statements

Render: TypeAlias = Callable[[Work], Reference | None]


class ListedWork(NamedTuple):
    """The view of a work that a style gets, and all that is added to what the style makes of it."""

    work: Work
    further: Sequence[FurtherForms] = ()
    note: Language | None = None  # the language that `(In Russian)` names
    second: ListedWork | None = None  # under `paired`, the version that prints below
    relation: Work | None = None  # the work with its `related…` fields
    related: Sequence[ListedWork] = ()
    members: Sequence[ListedWork] = ()  # of a set, all but the first
    annotation: Text = ()
    appended: Sequence[str] = ()  # the fields that print at the end, unless the style has printed them

    @property
    def has_additions(self) -> bool:
        return any(self[1:])

    def completed(self, reference: Reference, render: Render, listed: Container[str]) -> Reference:
        """The reference with the additions. `listed` holds the keys of its list."""
        text, standalone = (
            text and self._completed(text, reference.year_letter, render, listed)
            for text in (reference.text, reference.standalone)
        )
        return reference._replace(text=text, standalone=standalone)

    def _completed(self, text: Text, letter: Text, render: Render, listed: Container[str]) -> Text:
        language = self.work.reference_language
        marks = Punctuation.of(language)
        text = with_further_forms(text, self.further) if self.further else text
        if self.appended:
            printed = {span.value for span in pieces(text)}
            missing = [field for field in self.appended if field not in printed]
            text = with_statements(text, self.work, [field for field in missing if field != "addendum"])
        if self.note and not piece(text, "langid"):  # babamspl has said it
            text = continued(text, marks, marks.parenthesized((language.language_note(self.note),)), marks.space)
        if self.relation and not piece(text, "reviewed-title"):
            others = {other.work.key: other for other in self.related}
            views = [other.work for other in self.related]
            sentence = related_sentence(
                self.relation, views, listed, lambda work: others[work.key].alone(render, listed)
            )
            text = continued(text, marks, sentence, marks.space)
        if "addendum" in self.appended and not piece(text, "addendum"):
            text = with_statements(text, self.work, ["addendum"])
        if self.second:
            text = _with_line(
                text, self.second.in_language(language, self.second.alone(render, listed, letter)), "block"
            )
        for member in self.members:
            if member.work.reference_language.base == language.base and not _ends_in_block(text):
                text = continued(without_period(text), marks, member.alone(render, listed), marks.semicolon)
            else:
                text = _with_line(text, member.in_language(language, member.alone(render, listed)), "block")
        return _with_line(text, self.annotation, "indent")

    def alone(self, render: Render, listed: Container[str], letter: Text = ()) -> Text:
        """The reference for a place inside another: with no label. `letter` is the year's, which it must share."""
        reference = render(self.work)
        if reference is None:
            return ()
        text = _with_letter(reference.unnumbered, letter) if letter else reference.unnumbered
        return of_work(self.work.key, self._completed(text, letter, render, listed))

    def in_language(self, around: Language, text: Text) -> Text:
        language = self.work.reference_language
        return text if language is around else wrap("lang", text, language.tag)


def _ends_in_block(text: Text) -> bool:
    return bool(text) and isinstance(text[-1], Span) and text[-1].kind == "block"


def _with_line(text: Text, line: Text, display: str) -> Text:
    return concat(text, wrap("block", line, display))


def _with_letter(text: Text, letter: Text) -> Text:
    """The text with a letter after its first year."""
    letters = iter([letter])
    return with_pieces(text, lambda span: concat(span, next(letters, ())) if span[2:4] == ("date", YEAR) else span)
