"""A CSL style as the processor sees it."""

from __future__ import annotations

from mlbib_core.base.text import concat
from mlbib_core.model.reference import Reference
from mlbib_core.styles.csl.areas import Area
from mlbib_core.styles.csl.bibliography import list_layout, numbered, references
from mlbib_core.styles.csl.citations import CitationRenderer
from mlbib_core.styles.csl.disambiguation import Disambiguator
from mlbib_core.styles.csl.elements import ElementCompiler
from mlbib_core.styles.csl.run import CompiledStyle, CslRun
from mlbib_core.styles.csl.source import StyleElement
from mlbib_core.styles.csl.texts import Preferences, TextCompiler
from mlbib_core.styles.csl.usage import StyleMacros
from mlbib_core.styles.csl.validation import validate
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.wording.dates import cited_year


class CslStyle(Style):
    """An independent style. It is compiled when it first runs, and again for other fonts."""

    words_citations = True

    def __init__(self, root: StyleElement) -> None:
        validate(root)
        self._root = root
        self._macros = StyleMacros(root)
        self._areas = [element for element in root.children if element.name in ("citation", "bibliography")]
        self._cited = self._macros.usage(root.find_all("citation", "layout")).printed
        self._printed = self._cited | self._macros.usage(root.find_all("bibliography", "layout")).printed
        self._compiled: dict[Preferences, CompiledStyle] = {}
        self.numeric = "citation-number" in self._printed
        self.default_language = root.get("default-locale")
        self.makes_notes = root.get("class") == "note"
        self.sorts = bool(root.find_all("bibliography", "sort", "key"))
        # Finding ambiguous cites costs a rendering of each work, which is wasted if nothing can come of it.
        self._disambiguates = any(name.startswith("disambiguate") for each in root.walk() for name in each.attributes)

    def render(self, job: Job) -> Rendering:
        style = self._compile(Preferences(tuple(job.options.fonts.items()), job.options.title_case == "keep"))
        run = CslRun(style, job)
        states = numbered(run)
        citations = CitationRenderer(run)
        if self._disambiguates:
            Disambiguator(style.citation.options, citations.sample).run(states)
        listed = references(run, style.bibliography, states) if style.bibliography else ()
        described = [_with_cited_parts(reference, run, citations) for reference in listed]
        citations.listed = {reference.key for reference in described}
        return Rendering(described, citations.render_all(), citations.mention, list_layout(style.bibliography))

    def _compile(self, preferences: Preferences) -> CompiledStyle:
        if preferences not in self._compiled:
            areas = {element.name: self._area(element, preferences) for element in self._areas}
            self._compiled[preferences] = CompiledStyle(
                citation=areas["citation"],
                bibliography=areas.get("bibliography"),
                locales=self._root.find_all("locale"),
                makes_notes=self.makes_notes,
                usage=self._macros.usage(self._areas),
                mark_variable=next((name for name in ("citation-number", "citation-label") if name in self._cited), ""),
            )
        return self._compiled[preferences]

    def _area(self, element: StyleElement, preferences: Preferences) -> Area:
        if element.name != "bibliography":
            preferences = preferences._replace(fonts=())
        texts = TextCompiler(preferences, self._root.get("page-range-format"), "year-suffix" not in self._printed)
        return Area(element, ElementCompiler(self._macros, self._root.attributes | element.attributes, texts))


def _with_cited_parts(reference: Reference, run: CslRun, citations: CitationRenderer) -> Reference:
    """The reference with the pieces from which a front end builds citations of its own."""
    state, language = run.states[reference.key], reference.language
    if run.style.mark_variable == "citation-number":
        return reference._replace(mark=(str(state.number),))
    if run.style.mark_variable:
        item = run.start(run.style.citation, state, language)[1].item
        label = run.text(item.text("citation-label"), item.locale, language)
        return reference._replace(mark=concat(label, state.letter))
    year = concat(cited_year(state.work, language), state.letter)
    return reference._replace(authors=citations.short_authors(state, language), year=year)
