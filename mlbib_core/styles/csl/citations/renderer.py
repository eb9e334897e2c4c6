"""Renders citations: in the text or as notes, with the authors before them or not."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Text, concat, join, plain, wrap
from mlbib_core.languages import Language
from mlbib_core.model.citation import Citation, CitationItem, RenderedCitation
from mlbib_core.styles.citing import unknown_key
from mlbib_core.styles.csl.areas import Area, StyleLayout
from mlbib_core.styles.csl.citations.collapsing import Collapser, RenderedCite
from mlbib_core.styles.csl.citations.positions import FIRST, SUBSEQUENT, Positions
from mlbib_core.styles.csl.elements.case import capitalize_start, capitalize_term, change_case
from mlbib_core.styles.csl.elements.context import Cite, Context
from mlbib_core.styles.csl.items import WorkState
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.output import links
from mlbib_core.styles.csl.output.assembly import localize_commas
from mlbib_core.styles.csl.output.tokens import (
    Token,
    Tokens,
    characters,
    flatten,
    joined,
    literal,
    needs_no_space,
    stripped,
    within,
)
from mlbib_core.styles.csl.run import CslRun
from mlbib_core.styles.csl.sorting import sort
from mlbib_core.wording.entry_kinds import principal_field
from mlbib_core.wording.names import cited_names, substitute_author
from mlbib_core.wording.shorthands import as_shorthand, introduction, shorthand_of

# A period after a short word is taken for an abbreviation's: `cf.`, `pp. 3 ff.`.
_SENTENCE_END = lazy_pattern(r"\s.*(?:[^\W\d_]{4}\W?\.|[!?])\W*\Z", re.DOTALL)
_CLINGS_LEFT = lazy_pattern(r"[\s,.;:!?)\]，；：。、]")
_DATES = frozenset({"issued", "original-date"})
_YEARS = lazy_pattern(r"(?:\[\d+\] )?\d[\d/–-]*[a-z]{0,2}")
_UNDATED = lazy_pattern(r"\w[^,;:()]*")
_ANYWHERE = Citation(())
_LATER_CITE = Cite(positions=SUBSEQUENT, first_note=1)
_OPENING = ("(", "[", "/", "—")


class CitationRenderer:
    """Renders a job's citations. `listed` holds the keys that links can lead to."""

    def __init__(self, run: CslRun) -> None:
        self._follows_pandoc = run.job.options.compatibility.cites_as_pandoc
        self._run = run
        self._job = run.job
        self._area = run.style.citation
        self._makes_notes = run.style.makes_notes
        self.listed: set[str] = set()
        self._by_shorthand: dict[str, WorkState] = {}
        self._first_notes = {
            item.key: each.note_number for each in reversed(self._job.citations) for item in each.items
        }
        self._plain_authors: dict[tuple[str, Language], tuple[Tokens, Locale]] = {}

    def sample(self, state: WorkState, language: Language | None = None) -> tuple[Tokens, Context]:
        """A later cite of the work, with no locator: its shortest form."""
        language = language or self._job.language_of(_ANYWHERE, state.work)
        layout, context = self._run.start(self._area, state, language)
        # To pandoc, the number of the first note tells two cites apart; a reader needs more.
        context.cite = _LATER_CITE
        if self._follows_pandoc and (first_note := self._first_notes.get(state.work.key)):
            context.cite = _LATER_CITE._replace(first_note=first_note)
        context.is_compared = True
        tokens = layout.render(context)
        if not state.has_details:
            self._plain_authors[state.work.key, language] = (context.author, context.locale)
        return tokens, context

    def short_authors(self, state: WorkState, language: Language) -> Text:
        """The names in the work's shortest cite."""
        known = None if state.has_details else self._plain_authors.pop((state.work.key, language), None)
        if known is None:
            context = self.sample(state, language)[1]
            known = (context.author, context.locale)
        return self._run.text(stripped(known[0]), known[1], language)

    def render_all(self) -> list[RenderedCitation]:
        positions = Positions(int(self._area.options.get("near-note-distance", 5)))
        rendered = []
        for citation in self._job.citations:
            if citation.resets_positions:
                positions.reset()
            note = citation.note_number if self._makes_notes or citation.in_note else 0
            cites = positions.place(self._sorted(citation), note)
            rendered.append(self._citation(citation, cites) if cites else RenderedCitation(()))
        return rendered

    def mention(self, citation: Citation) -> Text:
        """A citation inside a reference."""
        cites = [Cite(item, SUBSEQUENT) for item in self._sorted(citation)]
        return self._text(citation, [self._piece(citation, cite) for cite in cites], in_sentence=True)

    def part(self, citation: Citation) -> Text:
        """The authors or the year of a citation's one work, as a later cite of it has them."""
        cite = Cite(citation.items[0], SUBSEQUENT)
        if (state := self._run.states.get(cite.source.key)) is None:
            return ()
        if citation.form.shows == "author":
            return self._authors(citation, cite, alone=True)
        layout, context = self._run.start(self._area, state, self._job.language_of(citation, state.work))
        context.cite, context.suppress_author, context.printed = cite, True, set()
        tokens = stripped(layout.render(context))
        # Without its names, the cite must be a date and nothing else: `1899/2001b`, `n.d.-a`.
        shape = _YEARS if context.printed else _UNDATED if state.letter and not state.work.date() else None
        is_year = shape and context.printed <= _DATES and shape.fullmatch(characters(tokens))
        return self._run.text(tokens, context.locale, self._job.language_around(citation)) if is_year else ()

    def _render(
        self, state: WorkState, cite: Cite, language: Language, suppress: bool = False
    ) -> tuple[Tokens, Context]:
        layout, context = self._start(self._area, state, cite, language)
        context.suppress_author, context.shows_forms = suppress, self._makes_notes
        tokens = layout.render(context)
        if state.work.key in self._job.shorthands and self._makes_notes and "first" in cite.positions:
            tokens += flatten(introduction(state.work, language))
        return tokens, context

    def _is_short(self, cite: Cite) -> bool:
        """Whether a cite is the work's shorthand. A label is that already, and a first note is in full."""
        has_one = cite.source.key in self._job.shorthands and not self._run.style.mark_variable
        return has_one and not (self._makes_notes and "first" in cite.positions)

    def _start(self, area: Area, state: WorkState, cite: Cite, language: Language) -> tuple[StyleLayout, Context]:
        """The layout and context of a cite. A shorthand stands where the authors would, and only the locator stays."""
        key = state.work.key
        if is_short := self._is_short(cite):
            state = self._by_shorthand.setdefault(key, WorkState(as_shorthand(state.work), state.number))
        layout, context = self._run.start(area, state, language)
        context.cite = cite
        if is_short:
            context.suppressed = frozenset(self._run.style.usage.all - {"author", "locator"})
        return layout, context

    def _piece(self, citation: Citation, cite: Cite, suppress: bool = False) -> RenderedCite:
        state = self._run.states.get(cite.source.key)
        if state is None:
            locator = "" if self._follows_pandoc else cite.source.locator
            return RenderedCite(
                cite, None, flatten(unknown_key(cite.source.key)) + ((", ", locator) if locator else ())
            )
        suppress = suppress or cite.source.mode == "suppress-author"
        suppress &= not (self._makes_notes and self._is_short(cite))
        tokens, context = self._render(state, cite, self._job.language_of(citation, state.work), suppress)
        if suppress and tokens and isinstance(first := tokens[0], str) and first.startswith(", "):
            tokens = literal(first[2:]) + tokens[1:]  # it parted the names from the rest
        if not tokens and not context.author:
            message = "the style prints nothing for this citation"
            self._job.report.warn("empty-citation", message, citation.location, state.work.key)
        return RenderedCite(cite, context, tokens)

    def _sorted(self, citation: Citation) -> list[CitationItem]:
        """The cites in the style's order. One with an affix, or with its authors in the text, keeps its place."""
        if len(citation.items) < 2:
            return list(citation.items)
        states = self._run.states

        def context(item: CitationItem) -> Context:
            state = states[item.key]
            return self._run.start(self._area, state, self._job.language_of(citation, state.work))[1]

        def holds_place(item: CitationItem) -> bool:
            return bool(item.prefix or item.suffix) or (item.mode == "author-in-text" and has_authors)

        has_authors = not (self._follows_pandoc and self._run.style.mark_variable == "citation-number")
        items: list[CitationItem] = []
        for is_held, run in groupby(citation.items, holds_place):
            own = list(run)
            if self._area.keys and not is_held:
                known = sort([item for item in own if item.key in states], self._area.keys, context, self._run.collator)
                own = known + [item for item in own if item.key not in states]
            items += own
        return items

    def _citation(self, citation: Citation, cites: list[Cite]) -> RenderedCitation:
        authors: Text = ()
        if self._job.shorthands:  # without its shorthand, such a cite would be empty
            cites = [
                _as_normal(each) if each.source.mode == "suppress-author" and self._is_short(each) else each
                for each in cites
            ]
        first = cites[0].source
        if first.mode == "author-in-text":
            is_alone = len(cites) == 1 and not (first.locator or first.suffix or self._follows_pandoc)
            if first.key not in self._run.states and is_alone:
                return RenderedCitation(unknown_key(first.key))
            if first.key in self._run.states and (names := self._authors(citation, cites[0])):
                authors = join(" ", (first.prefix, names))
                first = first._replace(mode="suppress-author", prefix=())
            if first.suffix and not first.locator and not _CLINGS_LEFT.match(plain(first.suffix)):
                first = first._replace(suffix=concat(", ", first.suffix))  # `Orr (1999, with a caveat)`
            cites[0] = cites[0]._replace(source=first)
        pieces = [self._piece(citation, cite) for cite in cites]
        if not self._makes_notes:
            text = self._text(citation, pieces)
            gap = _gap(text, bool(self._run.style.mark_variable))
            return RenderedCitation(join(gap, (authors, text)) if authors else text)
        if not citation.in_note:
            if not any(piece.tokens for piece in pieces):  # without its note, later notes would get other numbers
                pieces = [self._piece(citation, _as_normal(cite)) for cite in cites]
            return RenderedCitation(authors, self._text(citation, pieces, opens_note=True))
        if citation.starts_note and not authors:
            return RenderedCitation(self._text(citation, pieces, opens_note=True))
        is_narrative = cites[0].source.mode == "author-in-text" or bool(authors)
        text = self._text(citation, pieces, in_sentence=not (is_narrative and citation.ends_sentence))
        return RenderedCitation(join(", ", (authors, text)) if is_narrative or not text else concat("(", text, ")"))

    def _authors(self, citation: Citation, cite: Cite, *, alone: bool = False) -> Text:
        """The names as the cite has them; failing that as a cite without “ibid.” has them, or as other styles do.

        Unless they stand `alone`, the cite follows them.
        """
        state, in_text = self._run.states[cite.source.key], self._run.style.in_text
        language, around = self._job.language_of(citation, state.work), self._job.language_around(citation)
        if self._is_short(cite) and not (alone or self._makes_notes):
            return wrap("ref", shorthand_of(state.work.seen_in(around)), state.work.key)
        printed: set[str] = set()
        tried = (cite.positions, SUBSEQUENT, FIRST)
        for positions in tried[: 1 + ("ibid" in cite.positions)] if self._follows_pandoc else tried:
            layout, context = self._run.start(in_text or self._area, state, language)
            context.cite, context.spells_and = cite._replace(positions=positions), self._job.spells_and
            context.printed = set()
            tokens = layout.render(context)
            if names := tokens if in_text else context.author:
                break
            printed = printed or context.printed
        else:
            names = () if self._follows_pandoc else flatten(cited_names(state.work, language))
        # A title or an organisation may stand in for the names, unless the cite beside it prints that too.
        if printed and not alone and (citation.in_note or not self._makes_notes) and not principal_field(state.work):
            stand_ins = ("publisher",) if substitute_author(state.work) else ("title", "title-short")
            names = names if printed.isdisjoint(stand_ins) else ()
        return self._run.text(stripped(names), context.locale, around)

    def _text(
        self, citation: Citation, pieces: Sequence[RenderedCite], *, opens_note: bool = False, in_sentence: bool = False
    ) -> Text:
        layout = self._layout(pieces)
        around = self._job.language_around(citation)
        first = next((piece.context for piece in pieces if piece.context), None)
        locale = first.locale if first else self._run.locale(around)
        own_marks = all(piece.context.item.takes_own_marks for piece in pieces if piece.context) and first is not None
        tokens: list[Token] = []
        suffix = ""
        for piece in self._arranged(citation, pieces, layout) if len(pieces) > 1 else pieces:
            if len(pieces) > 1 and not own_marks and piece.context and piece.context.item.takes_own_marks:
                localize_commas(own := list(piece.tokens), piece.context.locale.language)
                piece = piece._replace(tokens=tuple(own))
            if cite := self._cite(citation, piece, locale.language, opens_note and not tokens):
                source = piece.cite.source
                tokens += _delimiter(piece.delimiter, suffix, plain(source.prefix)) + cite if tokens else cite
                suffix = plain(source.suffix)
        if not tokens:
            return ()
        closing = () if in_sentence and characters(layout.suffix) == "." else layout.suffix
        whole = (*layout.prefix, *tokens, *closing)
        whole = stripped(whole) if opens_note or in_sentence else whole
        return self._run.text(layout.in_fonts(whole), locale, around, own_marks=own_marks)

    def _arranged(self, citation: Citation, pieces: Sequence[RenderedCite], layout: StyleLayout) -> list[RenderedCite]:
        collapser = Collapser(
            self._area.options,
            layout.delimiter,
            not self._makes_notes,
            lambda piece: self._piece(citation, piece.cite, suppress=True),
        )
        return collapser.arrange(pieces, may_move=bool(self._area.keys) or self._follows_pandoc)

    def _cite(self, citation: Citation, piece: RenderedCite, language: Language, opens_note: bool) -> Tokens:
        """A piece with its link and affixes, in a citation that is in `language`. The affixes are in the text's."""
        around = self._job.language_around(citation)
        source, body = piece.cite.source, piece.tokens
        prefix, suffix = flatten(source.prefix), flatten(source.suffix)
        names = characters(piece.context.author) if piece.context and self._makes_notes else ""
        opens_with_names = bool(names) and characters(body).startswith(names)
        keeps_letter = opens_with_names and piece.context is not None and piece.context.author_is_literal
        if piece.context:
            own = piece.context.locale.language
            if self._makes_notes and (_ends_sentence(characters(prefix)) if prefix else opens_note):
                body = capitalize_term(body, own)
                if citation.note_number and opens_with_names and not keeps_letter:  # `Van Gogh`
                    body = change_case("capitalize-first", body, piece.context)
            body = body if own is language else within("lang", body, own.tag)
        if source.key in self.listed or (self._follows_pandoc and not piece.context):
            body = links.to_reference(body, source.key)
        if piece.context and piece.context.state.work.has_marks:
            body = within("work", body, source.key)
        if opens_note and not citation.in_note and (prefix or (self._follows_pandoc and not keeps_letter)):
            prefix, body = (capitalize_start(prefix, around), body) if prefix else ((), capitalize_start(body, around))
        if not (prefix or suffix):
            return body
        before = () if (end := characters(prefix)[-1:]) in _OPENING or needs_no_space(end) else (" ",)
        after = () if _CLINGS_LEFT.match(characters(suffix)) else (" ",)
        if around is not language:
            prefix, suffix = within("lang", prefix, around.tag), within("lang", suffix, around.tag)
        return joined(after, (joined(before, (prefix, body)), suffix))

    def _layout(self, pieces: Sequence[RenderedCite]) -> StyleLayout:
        """The layout that gives the brackets and the delimiter: that of all the works, or else the usual one."""
        if not self._area.has_several_layouts:
            return self._area.usual_layout
        layouts = {self._area.layout_for(piece.context.state.work.language) for piece in pieces if piece.context}
        return layouts.pop() if len(layouts) == 1 else self._area.usual_layout


def _as_normal(cite: Cite) -> Cite:
    return cite._replace(source=cite.source._replace(mode="normal"))


def _gap(citation: Text, is_mark: bool) -> str:
    """What stands between the authors and their citation: nothing before a raised number or a space of its own."""
    first = citation[0] if citation else ""
    while not isinstance(first, str) and first.kind != "superscript" and first.children:
        first = first.children[0]
    return "" if not isinstance(first, str) or needs_no_space(first[:1]) else NBSP if is_mark else " "


def _ends_sentence(words: str) -> bool:
    return _SENTENCE_END.search(words[-100:]) is not None


def _delimiter(delimiter: Tokens, suffix: str, prefix: str) -> Tokens:
    """What parts two cites: the delimiter, unless the writer has put punctuation there."""
    if prefix.startswith((",", ".", ";", ":")):
        return ()
    if delimiter and (suffix.endswith((",", ";")) or _ends_sentence(f" {suffix}")):
        return (" ",)
    return delimiter
