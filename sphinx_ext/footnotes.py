"""The footnotes of one page: those of `footcite`, those of a note style, and the author's own among them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from mlbib_core.base.text import Span, Text, concat, join
from mlbib_core.model.reference import Reference
from mlbib_core.styles.citing import unknown_key

from .citing import authors, capitalized, separated
from .formatter import Formatter, Formatters
from .forms import Brackets, Form
from .homes import Cited
from .ids import Ids
from .links import Linker
from .records import CitationRecord, NotesRecord, OwnFootnote, Page, Place, Target
from .results import Item, ListResult
from .roles import TEXTUAL
from .styled import Piece, assembled, makes_note, pieces


class Footnotes:
    """Takes the page's records in order, which numbers the notes. `write` then gives them their texts."""

    def __init__(self, docname: str, page: Page, ids: Ids, form: Form) -> None:
        self._docname = docname
        self._ids = ids
        self._form = form
        self._numbers = (number for number in count(1) if str(number) not in page.fixed_numbers)
        self._own: dict[str, int] = {}
        self._places = 1  # the count of the next `footbibliography` directive
        self._waiting: list[Item] = []
        self._references: dict[Target, tuple[Item, Place]] = {}
        self._styled: list[tuple[Place, CitationRecord, Sequence[Cited], Item | None]] = []
        self._texts: dict[int, Text] = {}

    @property
    def own_numbers(self) -> dict[str, str]:
        """The author's footnotes keep their numbers on a page that has none of ours."""
        has_ours = self._references or any(note for *_, note in self._styled)
        return {id: str(number) for id, number in self._own.items()} if has_ours else {}

    def pass_own(self, record: OwnFootnote) -> None:
        if record.id not in self._own:
            self._own[record.id] = next(self._numbers)

    def cite(self, place: Place, record: CitationRecord, cites: Sequence[Cited]) -> None:
        if makes_note(record, cites):
            note = None if record.footnote else self._new_note(record, next(each for each in cites if each.key))
            self._styled.append((place, record, cites, note))
            return
        parts = []
        for cited in cites:
            name = authors(cited, record.role) if cited.key and record.role in TEXTUAL else ()
            mark = self._mark(self._note_for(place, record, cited)) if cited.key else unknown_key(cited.target.key)
            parts.append(join(self._form.text_reference_sep, (name, mark)))
        brackets = self._form.brackets.get("textual", Brackets()) if record.role in TEXTUAL else Brackets(sep="")
        text = separated(parts, brackets)
        self._texts[place.position] = capitalized(text, cites[0]) if record.role.startswith("c") else text

    def flush(self, record: NotesRecord, *, implicit: bool) -> ListResult:
        notes, self._waiting = self._waiting, []
        id = ""
        if notes and not implicit:
            id = self._ids.templated(self._docname, "bibtex_footbibliography_id", self._places, record.location)
        self._places += 1
        return ListResult(self._docname, id, "footnotes", notes)

    def write(self, formatters: Formatters, linker: Linker) -> Mapping[int, Text]:
        """Fill the notes. Returns what stands in the line for each citation, by its position."""
        if self._references:
            formatter = formatters.standalone(formatters.default)
            references = formatter.references(target.key for target in self._references)
            for target, (note, place) in self._references.items():
                _fill(note, target, references.get(target.key), formatter, linker, place)
        self._write_styled(linker)
        return self._texts

    def _write_styled(self, linker: Linker) -> None:
        """Each page is a run of its own, so that its first note never says `ibid.`"""
        split = [
            list(pieces(record, cites, int(str(note.label[0])) if note else self._own.get(record.footnote, 0)))
            for _, record, cites, note in self._styled
        ]
        rendered = _rendered(piece for each in split for piece in each)
        for (place, record, cites, note), own_pieces in zip(self._styled, split, strict=True):
            homes = {cited.key: cited.home for cited in cites}
            lines, notes = zip(*(rendered[id(piece)] for piece in own_pieces), strict=True)
            text = linker.styled(assembled(record.role, lines, cites), homes)
            if note:
                note.text = linker.mentions(linker.styled(join(" ", notes), homes), cites[0].formatter, place)
                text = concat(text, self._mark(note))
            self._texts[place.position] = capitalized(text, cites[0]) if record.role.startswith("c") else text

    def _note_for(self, place: Place, record: CitationRecord, cited: Cited) -> Item:
        """A work has one footnote on a page, and another for each distinct text around it."""
        identity = cited.target._replace(key=cited.key)
        if identity not in self._references:
            self._references[identity] = self._new_note(record, cited), place
        return self._references[identity][0]

    def _new_note(self, record: CitationRecord, cited: Cited) -> Item:
        id = ""
        if not (cited.target.pre or cited.target.post or cited.formatter.makes_notes(cited.key)):
            id = self._ids.templated(self._docname, "bibtex_footcite_id", self._places, record.location, cited.key)
        id = id or self._ids.free(self._docname, f"footcite-{cited.key}")
        language = cited.formatter.setting.language
        self._waiting.append(Item(id, (str(next(self._numbers)),), (), language.tag, language.rtl))
        return self._waiting[-1]

    def _mark(self, note: Item) -> Text:
        note.backrefs.append(self._ids.free(self._docname, f"{note.id}-mark"))
        return (Span("host", note.label, note.id, note.backrefs[-1]),)


def _rendered(all_pieces: Iterable[Piece]) -> dict[int, tuple[Text, Text]]:
    """The text in the line and the note of each piece, by the piece's identity."""
    by_formatter: dict[Formatter, list[Piece]] = {}
    for piece in sorted(all_pieces, key=lambda piece: piece.citation.note_number):
        by_formatter.setdefault(piece.cites[0].formatter, []).append(piece)
    rendered = {}
    for formatter, own in by_formatter.items():
        keys = (cited.key for piece in own for cited in piece.cites)
        results = formatter.run(keys, [piece.citation for piece in own]).citations
        rendered.update({id(piece): (result.text, result.note) for piece, result in zip(own, results, strict=True)})
    return rendered


def _fill(
    note: Item, target: Target, reference: Reference | None, formatter: Formatter, linker: Linker, place: Place
) -> None:
    if reference is None:  # the style prints no such entry
        text = linker.composed("alp", [Cited(Target(target.key), formatter, target.key)], Form(""))
    else:
        text = linker.mentions(reference.standalone or reference.text, formatter, place)
        note.language, note.rtl, note.source = reference.language.tag, reference.language.rtl, reference
    if target.post and text and isinstance(last := text[-1], str) and _ends_sentence(last):
        text = concat(text[:-1], last[:-1], ", ", target.post, "" if target.post.endswith((".", "!", "?")) else ".")
    else:
        text = join(" ", (text, target.post))
    note.text = join(" ", (target.pre, text))


def _ends_sentence(string: str) -> bool:
    """Whether a final period is no part of an abbreviation, as after a year, a bracket or a span."""
    return string.endswith(".") and not string[-2:-1].isalpha()
