"""A CSL style as the processor sees it."""

from __future__ import annotations

from mlbib_core.base.text import concat
from mlbib_core.model.reference import Reference
from mlbib_core.styles.citing import cited_year
from mlbib_core.styles.csl.areas import Area, printed_variables
from mlbib_core.styles.csl.bibliography import list_layout, numbered, references
from mlbib_core.styles.csl.citations import Citer
from mlbib_core.styles.csl.disambiguation import Disambiguator
from mlbib_core.styles.csl.elements import Preferences
from mlbib_core.styles.csl.run import Program, Run
from mlbib_core.styles.csl.source import Element
from mlbib_core.styles.csl.tokens import stripped
from mlbib_core.styles.csl.validation import validate
from mlbib_core.styles.protocol import Job, Rendering


class CslStyle:
    def __init__(self, root: Element) -> None:
        validate(root)
        self._root = root
        self._cited = printed_variables(root, root.find_all("citation", "layout"))
        self._printed = self._cited | printed_variables(root, root.find_all("bibliography", "layout"))
        self._programs: dict[Preferences, Program] = {}
        self.numeric = "citation-number" in self._printed
        self.default_language = root.get("default-locale")
        # Finding ambiguous cites costs a rendering of each work, which is wasted if nothing can come of it.
        self._disambiguates = any(name.startswith("disambiguate") for each in root.walk() for name in each.attributes)

    def render(self, job: Job) -> Rendering:
        program = self._program(Preferences(tuple(job.options.fonts.items()), job.options.title_case == "keep"))
        run = Run(program, job)
        records = numbered(run)
        citer = Citer(run)
        if self._disambiguates:
            Disambiguator(program.citation.options, citer.sample).run(records)
        listed = references(run, program.bibliography, records) if program.bibliography else ()
        described = [_with_cited_parts(reference, run, citer) for reference in listed]
        citer.listed = {reference.key for reference in described}
        return Rendering(described, citer.render_all(), citer.mention, list_layout(program.bibliography))

    def _program(self, preferences: Preferences) -> Program:
        if preferences not in self._programs:
            root = self._root
            implicit_year_suffix = "year-suffix" not in self._printed
            areas = {
                element.name: Area(root, element, preferences, implicit_year_suffix)
                for element in root.children
                if element.name in ("citation", "bibliography")
            }
            mark = next((name for name in ("citation-number", "citation-label") if name in self._cited), "")
            self._programs[preferences] = Program(
                areas["citation"], areas.get("bibliography"), root.find_all("locale"), root.get("class") == "note", mark
            )
        return self._programs[preferences]


def _with_cited_parts(reference: Reference, run: Run, citer: Citer) -> Reference:
    """The reference with the pieces from which a front end builds citations of its own."""
    record, language = run.records[reference.key], reference.language
    if run.program.mark_variable == "citation-number":
        return reference._replace(mark=(str(record.number),))
    context = citer.sample(record, language)[1]
    if run.program.mark_variable:
        label = run.text(context.text("citation-label"), context.locale, language)
        return reference._replace(mark=concat(label, record.letter))
    authors = run.text(stripped(context.author), context.locale, language)
    return reference._replace(authors=authors, year=concat(cited_year(record.work, language), record.letter))
