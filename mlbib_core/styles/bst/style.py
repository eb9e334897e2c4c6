"""A `.bst` file as a style."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from mlbib_core.base.diagnostics import NOWHERE, MlbibError
from mlbib_core.base.marks import unmarked
from mlbib_core.formats.bibtex.spelling.entry import PlainEntry
from mlbib_core.languages import Language
from mlbib_core.model.entry import Entry
from mlbib_core.model.work import Work
from mlbib_core.styles.bbl.items import Bbl, Bibitem, split_items
from mlbib_core.styles.bbl.marking import written_with_marks
from mlbib_core.styles.bbl.reader import WrittenReference, are_dated, read_bibitems, rendering
from mlbib_core.styles.bst.interpreter import Interpreter
from mlbib_core.styles.bst.program import BstProgram, find_bst
from mlbib_core.styles.bst.traced import with_mark_commands
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.styles.reduction.draft import BibtexDialect
from mlbib_core.styles.reduction.reducer import reduced
from mlbib_core.tex.writing.encode import to_source
from mlbib_core.wording.shorthands import shorthand_of

_TRIAL = {"title": "Title", "publisher": "Publisher", "address": "Place"}


def load_bst(name: str, search_path: Sequence[str]) -> BstStyle:
    """The style of this file name, from the search path or from where BibTeX would find it."""
    return BstStyle(find_bst(name, search_path))


class BstStyle(Style):
    """A `.bst` program, run on plain BibTeX entries."""

    def __init__(self, path: str) -> None:
        self._program = BstProgram(path)
        self.macros = self._program.macros
        counts = re.search(r'"\\bibitem ?\{', self._program.source) is not None
        self.sorts = any(command.name == "sort" for command in self._program.commands)
        self.numeric = counts or not self.sorts
        # apacite's command for "and", which its package spells out in running text.
        self.narrative_and = "word" if re.search(r"\\BBA(?![A-Za-z])", self._program.source) else "style"

    def render(self, job: Job) -> Rendering:
        written = written_with_marks(job, self._written)
        # Journals' styles in the order of citation name authors in their labels too, but only for natbib's \citet.
        if any(item.label for item in written) and not self._sorts(job) and are_dated(written):
            written = [item._replace(label=()) for item in written]
        return rendering(written, job)

    def _written(self, job: Job) -> list[WrittenReference]:
        return read_bibitems(_items(BstRun(self._program, job), job), job, self._program.path)

    def _sorts(self, job: Job) -> bool:
        """Whether the list leaves the order of citation. Many styles sort for their labels and then sort back."""
        decoder = job.catalog.decoder
        works = {
            key: Work(Entry(key, "book", NOWHERE, {**_TRIAL, "author": author, "year": year}), decoder, job.language)
            for key, author, year in (
                ("first", "Mo Moss", "2001"),
                ("second", "Zed Zane", "2002"),
                ("third", "Al Abel", "2000"),
            )
        }
        return [
            item.key for item in split_items(BstRun(self._program, replace(job, works=works, ranks={})).written).items
        ] != list(works)

    def bbl(self, job: Job, babel_name: Callable[[Language], str] | None = None) -> Bbl:
        r"""What the style writes for LaTeX, with `\foreignlanguage` around foreign fragments.

        `babel_name` gives the name by which the document loads a language, or nothing if it does not.
        """
        bbl = _items(BstRun(self._program, job, for_tex=True, babel_name=babel_name), job)
        return bbl._replace(items=list(_relabelled(bbl.items, job))) if job.counts_down or job.shorthands else bbl

    def functions(self, job: Job) -> BstRun:
        """The style's functions, ready to be called for the works of a job."""
        return BstRun(self._program, job)


class BstRun:
    """A program that has run over a job's works, so that its labels and constants are set."""

    def __init__(
        self,
        program: BstProgram,
        job: Job,
        *,
        for_tex: bool = False,
        babel_name: Callable[[Language], str] | None = None,
    ) -> None:
        types, fields = program.declared("function"), program.declared("entry") | {"crossref"}
        self._dialect = BibtexDialect(
            job.options, job.languages, job.language, job.works, types, fields, program.macros, for_tex=for_tex,
            guesses_case=False, keeps_language='"\\selectlanguage{\\"' in program.source, babel_name=babel_name,
        )  # fmt: skip
        self._job = job
        self.entries: dict[str, PlainEntry] = {key: reduced(work, self._dialect) for key, work in job.works.items()}
        self.machine = Interpreter(program, list(self.entries.values()), job, tolerant=for_tex)
        self.written = self.machine.written()

    def call(self, function: str, work: Work) -> str:
        """The TeX that a function writes or leaves on the stack. It must take nothing from the stack."""
        entry = self.entries.get(work.key)
        if entry is None or entry.work.reference_language is not work.reference_language:
            entry = reduced(work, self._dialect)
        self.machine.messages.clear()
        written = self.machine.call(function, entry)
        self.stop_at_fault()
        self._job.report.extend(self.machine.messages)
        return with_mark_commands(written, entry)

    def stop_at_fault(self) -> None:
        for message in self.machine.messages:
            if message.severity == "error":
                raise MlbibError(message.code, message.message, message.location, message.key)


def _relabelled(items: list[Bibitem], job: Job) -> Iterator[Bibitem]:
    """The items with numbers that count down, or with shorthands as labels. natbib's labels must stay as they are."""
    counted = [job.works[item.key] for item in items if item.key in job.works and not item.label]
    labels = {work.key: str(number) for work, number in zip(counted, job.numbers(counted), strict=True)}
    for item in items:
        label = labels.get(item.key, "") if job.counts_down else ""
        if item.key in job.shorthands and item.label and not re.search("[(,]", item.label):
            label = f"{{{to_source(unmarked(shorthand_of(job.works[item.key])))}}}"
        start = item.head.partition("\\bibitem")[0]
        yield item._replace(label=label, head=f"{start}\\bibitem[{label}]{{{item.key}}}") if label else item


def _items(run: BstRun, job: Job) -> Bbl:
    """What a run wrote, with its marks as commands. Its warnings go to the report."""
    bbl = split_items(run.written)
    if job.works and not bbl.items:
        run.stop_at_fault()
    job.report.extend(run.machine.messages)
    items = [
        Bibitem(str(key), str(label), str(head), with_mark_commands(body, run.entries.get(key)))
        for key, label, head, body in bbl.items
    ]
    return Bbl(str(bbl.before), items, str(bbl.after))
