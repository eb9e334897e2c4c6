"""Citations for every style that is not CSL: by label, `[1, p. 4]`, or by author and year, `(Quint 2001a)`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from mlbib_core.base.marks import CONJUNCTION, LOCATOR, marked, with_pieces
from mlbib_core.base.text import NBSP, Span, Text, concat, join, plain, wrap
from mlbib_core.languages import Language
from mlbib_core.model.citation import Citation, CitationItem, RenderedCitation
from mlbib_core.model.reference import Layout, Reference
from mlbib_core.model.work import Work
from mlbib_core.styles.protocol import Job, Rendering
from mlbib_core.wording.cited import bare_year, lettered_year
from mlbib_core.wording.locators import NO_LABEL
from mlbib_core.wording.name_limits import NameLimit, telling_counts
from mlbib_core.wording.names import cited_names, cited_people
from mlbib_core.wording.shorthands import shorthand_of


def unknown_key(key: str) -> Text:
    return wrap("bold", f"{key}?")


def locator_text(item: CitationItem, language: Language) -> str:
    """`p. 4` in the citation's language. A bare number stays bare."""
    if item.label in ("", NO_LABEL):
        return item.locator
    several = re.search(r"\w\s*[-–,&]\s*\w", item.locator) is not None
    phrase = {"page": "pages", "chapter": "chapter", "volume": "volume", "part": "part"}.get(item.label)
    if phrase:  # these know on which side the number stands
        return plain(language.phrase(phrase, short=True, plural=several, number=item.locator))
    return language.term(item.label, short=True, plural=several) + NBSP + item.locator


def with_suffix(text: Text, suffix: Text) -> Text:
    return join("" if plain(suffix)[:1] in tuple(" ,.;:!?)，；：،") else " ", (text, suffix))


class Citer:
    """Cites the references of a job: by their marks, or by author and year if `by_author` is set."""

    def __init__(self, job: Job, references: Sequence[Reference], *, by_author: bool = False) -> None:
        self._job = job
        self._references = references
        self._by_key = {reference.key: reference for reference in references}
        self._by_author = by_author

    def rendering(self) -> Rendering:
        citations = [RenderedCitation(self.cite(citation)) for citation in self._job.citations]
        layout = Layout(hanging_indent=self._by_author, entry_spacing=1 if self._by_author else 0)
        return Rendering(self._references, citations, self.mention, layout, self.part)

    def cite(self, citation: Citation) -> Text:
        key = citation.items[0].key
        if not self._by_author and key in self._by_key and [*citation.items] == [CitationItem(key)]:
            return ("[", Span("ref", self._by_key[key].mark, key), "]")  # as most citations are
        items = list(dict.fromkeys(citation.items))
        lead: Text = ()
        if items[0].mode == "author-in-text":
            if items[0].key not in self._by_key and len(items) == 1 and not (items[0].locator or items[0].suffix):
                return unknown_key(items[0].key)
            if items[0].key in self._by_key:
                lead = join(" ", (items[0].prefix, self.authors(citation, items[0].key, in_sentence=True)))
                items[0] = items[0]._replace(prefix=())
        if self._by_author:
            marks = self._punctuation(citation, items)
            if lead and (first := items[0]).key in self._job.shorthands:  # `CT (p. 4)`, with no year
                own = with_suffix(self.locator(citation, first) if first.locator else (), first.suffix)
                others = self._years(citation, items[1:]) if items[1:] else ()
                lead, inner = wrap("ref", lead, first.key), join(marks.semicolon + marks.space, (own, others))
            else:
                inner = self._years(citation, items)
            return join(marks.space, (lead, inner and concat(marks.parentheses[0], inner, marks.parentheses[1])))
        return join(NBSP, (lead, concat("[", self._marks(citation, items), "]")))

    def mention(self, citation: Citation) -> Text:
        """A citation inside a reference. By author it is part of the sentence, like natbib's `\\cite`."""
        if not self._by_author:
            return concat("[", self._marks(citation, list(citation.items)), "]")
        items = (item._replace(mode="author-in-text") for item in citation.items)
        return join("; ", (self.cite(citation._replace(items=[item])) for item in items))

    def language_of(self, citation: Citation, work: Work | None) -> Language:
        return self._job.language_of(citation, work)

    def part(self, citation: Citation) -> Text:
        """The authors or the year of a citation's one work."""
        reference = self._by_key.get(key := citation.items[0].key)
        if reference is None:
            return ()
        if citation.form.shows == "author":
            return self.authors(citation, key, in_sentence=True)
        return lettered_year(reference, self.language_of(citation, reference.work))

    def authors(self, citation: Citation, key: str, *, in_sentence: bool = False) -> Text:
        reference = self._by_key[key]
        language = self.language_of(citation, reference.work)
        if self._by_author and key in self._job.shorthands:
            return self._in(citation, language, shorthand_of(reference.work.seen_in(language)))
        if key in self._counts:
            return self._in(citation, language, cited_names(self._whole(key), language, count=self._counts[key]))
        # A style's own form is in the reference's language, so it serves only there.
        own = reference.authors if language.base == reference.language.base else ()
        if in_sentence and self._job.spells_and:
            own = with_pieces(own, lambda span: language.term("and") if span.value == CONJUNCTION else span)
        return self._in(citation, language, own or cited_names(reference.work, language))

    def _whole(self, key: str) -> Work:
        return self._job.people(key) if self._job.people else self._by_key[key].work

    @cached_property
    def _counts(self) -> dict[str, int]:
        """How many names cite each work under `max-cite-names`: more, where works would be cited alike."""
        if not (limit := NameLimit.of(self._job.options, in_citation=True)):
            return {}
        years = {key: plain(each.year) if self._by_author else key for key, each in self._by_key.items()}
        return telling_counts({key: (cited_people(self._whole(key)), year) for key, year in years.items()}, limit)

    def _marks(self, citation: Citation, items: list[CitationItem]) -> Text:
        cites = []
        for item in items:
            reference = self._by_key.get(item.key)
            mark = wrap("ref", reference.mark, item.key) if reference else unknown_key(item.key)
            cites.append(self._affixed(citation, item, mark))
        annotated = any(one.locator or one.suffix or following.prefix for one, following in pairwise(items))
        return join("; " if annotated else ", ", cites)

    def _years(self, citation: Citation, items: list[CitationItem]) -> Text:
        """Neighbouring works of one author share the name, and those of one year the year: `Quint 2001a, b, 2004`."""
        pieces: list[str | Text] = []
        last_authors: str | None = None
        last_year = ""
        marks = self._punctuation(citation, items)
        comma, semicolon = marks.comma + marks.space, marks.semicolon + marks.space
        for index, item in enumerate(items):
            reference = self._by_key.get(item.key)
            if reference is None:
                pieces += (semicolon, self._affixed(citation, item, unknown_key(item.key)))
                last_authors = None
                continue
            authors = self.authors(citation, item.key)
            year, letter = bare_year(reference, self.language_of(citation, reference.work)), reference.year_letter
            follows = plain(authors) == last_authors and not item.prefix
            if item.key in self._job.shorthands:
                shown, follows = authors, False
            elif follows and plain(letter).isalpha() and plain(year) == last_year:
                shown = letter
            elif follows or item.mode == "suppress-author" or (item.mode == "author-in-text" and not index):
                shown = concat(year, letter)
            else:
                shown = concat(authors, " ", year, letter)
            pieces += (comma if follows else semicolon, self._affixed(citation, item, wrap("ref", shown, item.key)))
            last_authors, last_year = (None if item.locator or item.suffix else plain(authors)), plain(year)
        return concat(*pieces[1:])

    def locator(self, citation: Citation, item: CitationItem) -> Text:
        language = self.language_of(citation, self._job.works.get(item.key))
        return self._in(citation, language, marked(LOCATOR, locator_text(item, language)))

    def _affixed(self, citation: Citation, item: CitationItem, body: Text) -> Text:
        if item.locator:
            if not self._by_author and not item.label and item.locator[0].isdigit():
                item = item._replace(label="page")  # `[1, 4]` would read as two labels
            marks = self._punctuation(citation, [item])
            body = concat(body, marks.comma + marks.space, self.locator(citation, item))
            body = wrap("lang", body, marks.tag) if marks.rtl != self._job.language_around(citation).rtl else body
        return with_suffix(join(" ", (item.prefix, body)), item.suffix)

    def _punctuation(self, citation: Citation, items: Sequence[CitationItem]) -> Language:
        """The language whose marks these cites take: that of their terms, or the sentence's where they have several."""
        languages = {self.language_of(citation, self._job.works.get(item.key)) for item in items}
        return languages.pop() if len(languages) == 1 else self._job.language_around(citation)

    def _in(self, citation: Citation, language: Language, text: Text) -> Text:
        return text if language.tag == (citation.lang or self._job.language.tag) else wrap("lang", text, language.tag)
