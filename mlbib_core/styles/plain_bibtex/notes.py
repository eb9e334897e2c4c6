"""What plain BibTeX has no field for and must say in words: collaborators, translators and originals."""

from __future__ import annotations

from collections.abc import Container, Iterable

from mlbib_core.base.text import Span, Text, concat, join, plain, wrap
from mlbib_core.model.name import Name
from mlbib_core.model.work import Work
from mlbib_core.styles.citing import enumerated
from mlbib_core.tex.marked import as_tex, braced
from mlbib_core.wording.dates import date_in_words


def sentences(parts: Iterable[Text]) -> Text:
    """Pieces of marked TeX, joined with the periods that they lack."""
    text: Text = ()
    for part in filter(None, parts):
        is_closed = plain(text).rstrip("}").endswith(tuple(".?!。")) or plain(part).lstrip("{").startswith(("(", "["))
        text = join(" " if is_closed else ". ", (text, part))
    return text


class NoteComposer:
    """Words a work's notes as marked TeX, in the reference's language. `layout` is the option `translations`."""

    def __init__(self, work: Work, layout: str, listed: Container[str]) -> None:
        self._work = work
        self._layout = layout
        self._language = work.reference_language
        self._original = work.original.seen_in(self._language) if work.original else None
        self._is_listed = bool(work.original and work.original.key in listed)

    def used_fields(self) -> tuple[str, ...]:
        """Those of biblatex's fields about the original that the remarks repeat."""
        if self._original is None or self._layout == "author":
            return ()
        imprint = ("origpublisher", "origlocation", "origdate", "origyear") if self._layout == "full" else ()
        link = ("related", "relatedtype") if self._work.raw("relatedtype") == "translationof" else ()
        return ("origtitle", "origsubtitle", "origlanguage", *imprint, *link)

    def capitalized(self, text: Text) -> Text:
        first = text[0] if text else ""
        return concat(self._language.capitalize(first), text[1:]) if first and isinstance(first, str) else text

    def collaborators(self) -> Text:
        people = [name for field in ("author", "editor") for name in self._work.names(field).collaborators]
        return self._remark(self._language.phrase("with", names=self._names(people))) if people else ()

    def editors(self) -> Text:
        people = self._work.names("editor")
        names = self._names(people.names, people.others) if people else ()
        return names and self._remark(self._language.phrase("edited-by", plural=len(people.names) > 1, names=names))

    def original_title(self) -> Text:
        title = _title(self._original) if self._original and self._layout != "author" else ()
        return braced(concat("[", as_tex(title), "]")) if title else ()

    def translated(self, names_translators: bool = True) -> Text:
        """`Translated from English by …`"""
        language, original = self._language, self._original
        people = self._work.names("translator") if names_translators else None
        source = ""
        if original and self._layout != "author" and original.language.base != self._work.language.base:
            source = language.name_of(original.language, "from") if original.key or original.states_language else ""
        if not people:
            return self._remark(language.phrase("translated-from-language", language=source)) if source else ()
        genders = {name.gender for name in people.names}
        gender = "" if "" in genders else "m" if len(genders) > 1 else genders.pop()
        phrase = language.phrase(
            "translated-from" if source else "translated-by",
            plural=len(people.names) > 1 or people.others,
            gender=gender,
            language=source,
            names=self._names(people.names, people.others),
        )
        return self._remark(phrase)

    def provenance(self) -> Text:
        """The citation of an original that is in the list, and under `full` where and when it came out."""
        original, language = self._original, self._language
        if original is None:
            return ()
        citation = (Span("cite", (), original.key),) if self._is_listed else ()
        if self._layout != "full":
            return self._remark(language.phrase("translation-of", title=citation)) if citation else ()
        imprint = _imprint(original)
        if not (title := _title(original)):
            return (
                self._remark(join(language.colon + language.space, (language.term("original-edition"), imprint)))
                if imprint
                else ()
            )
        details = citation or (imprint and concat("(", imprint, ")"))
        return self._remark(
            language.phrase("originally-published-as", title=join(" ", (wrap("italic", title), details)))
        )

    def as_translation(self) -> Text:
        """The whole work, as it follows its original."""
        work, language = self._work, self._language
        opening = language.term("translation") + language.colon + language.space
        parts = (self._remark(concat(opening, wrap("italic", _title(work)))), self.translated(), as_tex(_imprint(work)))
        return sentences((*parts, as_tex(work.text("note"))))

    def _names(self, people: Iterable[Name], others: bool = False) -> Text:
        names = [name.marked(name.full(), self._language) for name in people]
        return enumerated(names, self._language, (self._language.term("etal"),) if others else ())

    def _remark(self, text: Text) -> Text:
        """A sentence of the note, in braces, since some styles put a note in small letters."""
        return braced(as_tex(self.capitalized(text)))


def _title(work: Work) -> Text:
    return join(work.language.colon + work.language.space, (work.text("title"), work.text("subtitle")))


def _imprint(work: Work) -> Text:
    source = work.text("journal") or work.text("publisher") or work.text("institution")
    return join(", ", (source, work.text("location"), date_in_words(work.date(), work.reference_language)))
