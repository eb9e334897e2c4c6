"""A CSL style as the processor sees it."""

from __future__ import annotations

from mlbib_core.base.marks import LABEL, YEAR_LETTER, marked
from mlbib_core.base.options import Options
from mlbib_core.base.records import replace
from mlbib_core.base.text import concat
from mlbib_core.collation import find_order
from mlbib_core.languages import Language
from mlbib_core.model.reference import Reference
from mlbib_core.styles.csl.areas import Area
from mlbib_core.styles.csl.bibliography import list_layout, numbered, references, tell_references_apart
from mlbib_core.styles.csl.citations.disambiguation import Disambiguator
from mlbib_core.styles.csl.citations.renderer import CitationRenderer
from mlbib_core.styles.csl.elements.compiler import ElementCompiler
from mlbib_core.styles.csl.elements.texts import Preferences, TextCompiler
from mlbib_core.styles.csl.items import Conventions
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.loading.usage import StyleMacros
from mlbib_core.styles.csl.loading.validation import Validator
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.phrasing.own_words import OwnWords
from mlbib_core.styles.csl.run import CompiledStyle, CslRun
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.wording.dates import cited_year
from mlbib_core.wording.preparing.abbreviations import Abbreviations, load_abbreviations

_FAMILIES = {"apa-": "apa", "chicago-": "chicago", "turabian-": "chicago", "modern-language-association-": "mla"}


class CslStyle(Style):
    """An independent style. It is compiled when it first runs, and again for other fonts."""

    words_citations = True
    abbreviates = True
    limits_names = True

    def __init__(self, root: StyleElement) -> None:
        self._validator = Validator(root)
        self._root = root
        self._macros = StyleMacros(root)
        self._areas = [element for element in root.children if element.name in ("citation", "intext", "bibliography")]
        self._cited = self._macros.usage(root.find_all("citation", "layout")).printed
        self._printed = self._cited | self._macros.usage(root.find_all("bibliography", "layout")).printed
        self._compiled: dict[Preferences, CompiledStyle] = {}
        self._abbreviations: dict[str, Abbreviations] = {}
        family = _family(root)
        self.narrative_and = "word" if family == "apa" else "style"
        self.forms = family or self.forms
        self.numeric = "citation-number" in self._printed
        self.default_language = root.get("default-locale")
        self.makes_notes = root.get("class") == "note"
        self.sorts = bool(root.find_all("bibliography", "sort", "key"))
        # Finding ambiguous cites costs a rendering of each work, which is wasted if nothing can come of it.
        has_method = any(name.startswith("disambiguate") for area in self._areas for name in area.attributes)
        self._disambiguates = has_method or any("disambiguate" in each.attributes for each in root.walk())

    def render(self, job: Job) -> Rendering:
        style = self._compile(Preferences(tuple(job.options.fonts.items()), job.options.title_case == "keep"))
        job.report.extend(self._validator.warnings)
        if (sort_locale := self._root.get("default-locale-sort")) and not job.options.order:
            job = replace(job, order=find_order(job.languages.get(sort_locale), job.languages, job.report))
        run = CslRun(style, job, self._conventions(job))
        states = numbered(run)
        citations = CitationRenderer(run)
        if self._disambiguates:
            Disambiguator(style.citation.options, citations.sample).run(states)
        if job.options.max_names and not self.numeric:
            tell_references_apart(run)
        listed = references(run, style.bibliography, states) if style.bibliography else ()
        described = [_with_cited_parts(reference, run, citations) for reference in listed]
        citations.listed = {reference.key for reference in described}
        return Rendering(
            described, citations.render_all(), citations.mention, list_layout(style.bibliography), citations.part
        )

    def locator_words(self, language: Language) -> dict[str, str]:
        """The label for each word by which the style or its locale names a kind of locator."""
        return Locale(language, language, self._root.find_all("locale"), Options()).locator_words()

    def _conventions(self, job: Job) -> Conventions:
        if job.options.abbreviations not in self._abbreviations:
            self._abbreviations[job.options.abbreviations] = load_abbreviations(job.options)
        abbreviations = self._abbreviations[job.options.abbreviations]
        return Conventions(
            job.options, abbreviations, self._validator.is_csl_m, self.default_language.partition("-")[0]
        )

    def _compile(self, preferences: Preferences) -> CompiledStyle:
        if preferences not in self._compiled:
            areas = {element.name: self._area(element, preferences) for element in self._areas}
            self._compiled[preferences] = CompiledStyle(
                citation=areas["citation"],
                bibliography=areas.get("bibliography"),
                in_text=areas.get("intext"),
                default_locale=self.default_language,
                locales=self._root.find_all("locale"),
                makes_notes=self.makes_notes,
                usage=self._macros.usage(self._areas),
                own_words=OwnWords(self._root),
                mark_variable=next((name for name in ("citation-number", "citation-label") if name in self._cited), ""),
            )
        return self._compiled[preferences]

    def _area(self, element: StyleElement, preferences: Preferences) -> Area:
        if element.name != "bibliography":
            preferences = preferences._replace(fonts=())
        texts = TextCompiler(preferences, self._root.get("page-range-format"), "year-suffix" not in self._printed)
        inherited = self._root.find_all("citation")[0].attributes if element.name == "intext" else {}
        return Area(
            element, ElementCompiler(self._macros, self._root.attributes | inherited | element.attributes, texts)
        )


def _family(root: StyleElement) -> str:
    """The manual that a style follows, by the start of its id, in any edition or variant; nothing for others."""
    names = (each.text.strip().rpartition("/")[2] for each in root.find_all("info", "id"))
    return next((family for name in names for start, family in _FAMILIES.items() if f"{name}-".startswith(start)), "")


def _with_cited_parts(reference: Reference, run: CslRun, citations: CitationRenderer) -> Reference:
    """The reference with the pieces from which a front end builds citations of its own."""
    state, language = run.states[reference.key], reference.language
    if run.style.mark_variable == "citation-number":
        return reference._replace(mark=marked(LABEL, str(state.number)))
    if run.style.mark_variable:
        item = run.start(run.style.citation, state, language)[1].item
        label = run.text(item.text("citation-label"), item.locale, language)
        return reference._replace(mark=marked(LABEL, concat(label, state.letter)))
    year = cited_year(state.work, language)
    year = concat(year, marked(YEAR_LETTER, state.letter)) if state.year_suffix else year
    cited_in = run.job.citation_language or state.work.language
    return reference._replace(authors=citations.short_authors(state, cited_in), year=year, authors_language=cited_in)
