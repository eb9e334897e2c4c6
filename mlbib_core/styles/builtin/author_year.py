"""The style `author-year`: BibTeX's layout with the year after the names, cited as `(Quint 2001a)`."""

from __future__ import annotations

from mlbib_core.base.marks import YEAR_LETTER, marked, unmarked
from mlbib_core.base.text import Text, concat, plain
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.styles.builtin.bibtex import BibtexPrinter
from mlbib_core.styles.builtin.fields import ShortForms
from mlbib_core.styles.builtin.sorting import Sorter
from mlbib_core.styles.citing import Citer
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.wording.dates import cited_year, year_alone
from mlbib_core.wording.entry_kinds import principal_field
from mlbib_core.wording.names import cited_names, substitute_author
from mlbib_core.wording.suffixes import suffixes


class AuthorYearPrinter(BibtexPrinter):
    """`Quint, Ilse (2001a). Title. Publisher.` The reference opens with the words by which it is cited."""

    INVERTS_FIRST_NAME = True

    def dated_heading(self, year: Text) -> Text:
        return self.marks.words(self.heading(), self.marks.parenthesized(year))

    def heading(self) -> Text:
        if self.principal:
            short, names = _short_name(self.work), super().heading()
            return (*short, " [", *names, "]") if short else names
        return substitute_author(self.work) or super().bare_title() or self.field("key") or (self.work.key,)

    def bare_title(self) -> Text:
        return super().bare_title() if self.principal or self.is_original or substitute_author(self.work) else ()

    def is_headed_by_organization(self) -> bool:
        return False

    def items(self, name: str, separator: str = "") -> Text:
        is_heading = (
            not self.principal
            and not self.is_original
            and unmarked(self.work.text(name)) == unmarked(substitute_author(self.work))
        )
        return () if is_heading else super().items(name, separator)

    def date(self, kind: str = "") -> Text:
        """The heading has the year, so the date recurs only if it says more."""
        date = self.work.date(kind)
        has_two_dates = self.is_original or self.translation.leading_original()
        printed = date and date._replace(sort_hint="")
        says_more = kind or has_two_dates or printed != year_alone(date) or self.named_issue()
        return super().date(kind) if says_more else ()

    def state(self) -> Text:
        """With no year, the heading has it."""
        return super().state() if year_alone(self.work.date()) or self.is_original else ()

    def parent_citation(self, parent: Work) -> Text:
        return self.listed(parent)


class AuthorYearStyle(Style):
    words_citations = True

    def __init__(self, printer: type[AuthorYearPrinter], short: ShortForms, *, sorts: bool) -> None:
        self._printer = printer
        self._short = short
        self.sorts = sorts

    def render(self, job: Job) -> Rendering:
        sorter = Sorter(job)
        works = job.arranged(sorted(job.works.values(), key=lambda work: sorter.key(work, _heading_words(work))))
        # Works are told apart by how one language cites them, whatever the languages of their references.
        cited = [(plain(cited_names(work, job.language)), plain(cited_year(work, job.language))) for work in works]
        references = []
        for work, letter in zip(works, suffixes(cited), strict=True):
            language = work.reference_language
            authors, year = cited_names(work, language), cited_year(work, language)
            year = concat(
                year, marked(YEAR_LETTER, "-" + letter if letter and not plain(year)[-1:].isdigit() else letter)
            )
            printer = self._printer(work, job, self._short)
            heading = printer.dated_heading(year)
            mark = concat(authors, " ", year)
            references.append(Reference(work, printer.reference(heading), mark=mark, authors=authors, year=year))
        return Citer(job, references, by_author=True).rendering()


def _short_name(work: Work) -> Text:
    """The name by which a work is cited, if that is no part of its authors' names: `WHO`."""
    field = principal_field(work)
    if not field or not work.has("short" + field):
        return ()
    is_part = all(plain(name.last) in work.string(field) for name in work.names("short" + field).names)
    return () if is_part else cited_names(work, work.reference_language)


def _heading_words(work: Work) -> str:
    return plain(_short_name(work) if principal_field(work) else substitute_author(work))
