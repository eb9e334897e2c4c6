"""Styles that list works under labels: numbers, or letters and a year."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mlbib_core.base.marks import LABEL, marked
from mlbib_core.base.text import Text, concat, plain, wrap
from mlbib_core.languages import Language
from mlbib_core.model.citation import Citation
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.styles.builtin.fields import ShortForms
from mlbib_core.styles.builtin.labels import label_stem, label_year
from mlbib_core.styles.builtin.printer import KnownPieces, Printer
from mlbib_core.styles.builtin.sorting import Sorter
from mlbib_core.styles.citing import Citer
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.wording.suffixes import suffixes

_IN_FULL = ShortForms()


class OwnLanguageCiter(Citer):
    """Cites each work in the language of its reference, unless `citation-language` names another."""

    def language_of(self, citation: Citation, work: Work | None) -> Language:
        if work and self._job.options.citation_language == "document":
            return work.reference_language
        return super().language_of(citation, work)


class NumericStyle(Style):
    """`[1]`. Unless it `sorts`, the list is in the order of first citation."""

    numeric = True

    def __init__(
        self,
        printer: type[Printer],
        short: ShortForms = _IN_FULL,
        *,
        sorts: bool = True,
        citer: type[Citer] = Citer,
    ) -> None:
        self._printer = printer
        self._short = short
        self.sorts = sorts
        self.words_citations = citer is not Citer
        self._citer = citer

    def render(self, job: Job) -> Rendering:
        works = job.arranged(self._sorted(job) if self.sorts else job.works.values())
        references = []
        for work, mark, (text, standalone) in zip(works, self._marks(job, works), self._texts(job, works), strict=True):
            mark = marked(LABEL, mark)
            references.append(Reference(work, text, concat("[", mark, "]"), mark, standalone=standalone))
        return self._citer(job, references).rendering()

    def _sorter(self, job: Job) -> Sorter:
        return Sorter(job, particle_last=self._printer.PARTICLE_LAST, initials=self._short.initials)

    def _sorted(self, job: Job) -> list[Work]:
        return sorted(job.works.values(), key=self._sorter(job).key)

    def _marks(self, job: Job, works: Sequence[Work]) -> list[Text]:
        return [(str(number),) for number in job.numbers(works)]

    def _texts(self, job: Job, works: Sequence[Work]) -> Iterator[tuple[Text, Text]]:
        """Each reference's text; and its text in full, if a dash stands for the authors of the one before."""
        ditto = self._printer.SAME_AUTHORS
        previous = ""
        known: KnownPieces = {}
        for work in works:
            printer = self._printer(work, job, self._short, known={} if work.has_marks else known)
            text = printer.reference()
            authors = plain(printer.heading()) if ditto and printer.principal == "author" else ""
            yield (printer.reference((ditto,)), text) if authors and authors == previous else (text, ())
            previous = authors


class AlphabeticStyle(NumericStyle):
    """`[Qui01]`. A sorted list goes by label first."""

    numeric = False

    def _sorted(self, job: Job) -> list[Work]:
        sorter = self._sorter(job)

        def key(work: Work) -> tuple[object, ...]:
            rest = sorter.key(work)
            stem, year = _label(work)
            date = work.date()
            letters = job.order.letters(job.order.name_key(plain(stem)))
            return rest.presort, letters, (date.year or 0) if year and date else 0, rest

        return sorted(job.works.values(), key=key)

    def _marks(self, job: Job, works: Sequence[Work]) -> list[Text]:
        labels = [concat(*_label(work)) for work in works]
        # As in BibTeX, labels that differ only in accents or case are too alike.
        letters = suffixes([job.order.letters(job.order.key(plain(label))) for label in labels])
        marks = []
        for work, label, letter in zip(works, labels, letters, strict=True):
            mark = concat(label, letter)
            marks.append(mark if plain(mark).isascii() else wrap("lang", mark, _language_tag(work, job, plain(mark))))
        return marks


def _label(work: Work) -> tuple[Text, str]:
    if work.has("shorthand") and (shorthand := work.text("shorthand")):
        return shorthand, ""
    return label_stem(work), label_year(work)


def _language_tag(work: Work, job: Job, label: str) -> str:
    """A label in another script must bring its language to the places that cite it."""
    return job.languages.by_script(label, work.language).tag
