"""One run of a compiled style: the state of its works, and their variables in each locale."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

from mlbib_core.base.options import Default
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Text, wrap
from mlbib_core.languages import Language
from mlbib_core.styles.csl.areas import Area, StyleLayout
from mlbib_core.styles.csl.elements.context import OF_THE_DOCUMENT, Context
from mlbib_core.styles.csl.items import DERIVED, Conventions, CslItem, WorkState
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.loading.usage import Shape, Usage
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.output.assembly import assemble
from mlbib_core.styles.csl.output.tokens import Tokens
from mlbib_core.styles.csl.phrasing.own_words import OwnWords
from mlbib_core.styles.csl.placing.placement import DATED, Offer
from mlbib_core.styles.csl.sorting import Collator
from mlbib_core.styles.csl.variables import is_typeless_to_pandoc
from mlbib_core.styles.protocol import Job


class CompiledStyle(NamedTuple):
    """A compiled style."""

    citation: Area
    bibliography: Area | None
    in_text: Area | None  # CSL-M's, for the authors of a narrative citation
    locales: list[StyleElement]
    default_locale: str
    makes_notes: bool
    usage: Usage
    own_words: OwnWords
    mark_variable: str  # `citation-number` or `citation-label` if citations print one of them


class CslRun:
    """A style at work on one job."""

    def __init__(self, style: CompiledStyle, job: Job, conventions: Conventions) -> None:
        self.style = style
        self.conventions = conventions
        self.job = job
        self.collator = Collator(job)
        self.states = {key: WorkState(work, number) for number, (key, work) in enumerate(job.works.items(), 1)}
        self._locales: dict[str, Locale] = {}
        self._items: dict[tuple[WorkState, Language], CslItem] = {}
        self._possible: dict[tuple[str, tuple[str, ...]], tuple[Shape, tuple[str, ...]]] = {}
        self._phraser = cache(self._new_phraser)
        self._shapes: dict[Shape, Shape] = {}
        # Beside layouts for other languages, the usual one is written for the style's own.
        has_default = conventions.native and isinstance(job.options.reference_language, Default)
        self._default_language = job.languages.get(style.default_locale) if has_default else None

    def locale(self, language: Language) -> Locale:
        if language.tag not in self._locales:
            job = self.job
            overridden = [
                term
                for identifier, terms in job.options.terms.items()
                if job.languages.get(identifier).tag in language.lineage
                for term in terms
            ]
            # An entry that is just `english` is British in a British document.
            dialect = job.language if language.tag in job.language.lineage else language
            locale = self._locales[language.tag] = Locale(
                language, dialect, self.style.locales, job.options, overridden
            )
            if self._default_language and self.conventions.is_csl_m:  # citeproc-js reads these only once
                locale.usual = self.locale(self._default_language)
        return self._locales[language.tag]

    def start(self, area: Area, state: WorkState, language: Language) -> tuple[StyleLayout, Context]:
        """The layout for a work, and a fresh context in the language, unless the layout has a language of its own."""
        layout = area.usual_layout
        if area.has_several_layouts or layout.locales:
            layout = area.layout_for(state.work.language)
            if not layout.locales:
                language = self._default_language or language
            elif language.base not in [tag.partition("-")[0] for tag in layout.locales]:
                language = self.job.languages.get(layout.locales[0])
        if (item := self._items.get((state, language))) is None:
            item = self._items[state, language] = CslItem(state, self.locale(language), self.conventions)
            item.shape = self._shape(item)
            if phraser := self._phraser(language):
                item.phraser = phraser
        return layout, Context(item)

    def _new_phraser(self, language: Language) -> Callable[..., list[Tokens]] | None:
        """What mends the phrases and labels of a locale, if any can need it. CSL-M's styles see to that themselves."""
        job, locale, own = self.job, self.locale(language), self.style.own_words
        keeps_locale = job.options.compatibility.keeps_csl_locales
        if self.conventions.is_csl_m or (keeps_locale and language.base == job.language.base):
            return None
        native = job.languages.get(own.language(job.language.tag, lambda tag: self._locale_of(tag).vocabulary))
        is_native = native.base == language.base or (language.romanised and native.base == "en")
        if is_native and language.base == "en":
            return None
        from mlbib_core.styles.csl.phrasing.labels import unusual_phrases
        from mlbib_core.styles.csl.phrasing.phraser import Phraser
        from mlbib_core.styles.csl.phrasing.phrases import PhraseLanguages

        languages = None
        if not is_native and (own.has_digit_dates or own.words - locale.vocabulary):
            english = partial(self._locale_of, "en")
            languages = PhraseLanguages(locale, self.locale(native), english, language.base == job.language.base)
        labels = frozenset() if keeps_locale else unusual_phrases(language)
        return Phraser(languages, labels, is_native).render if languages or labels else None

    def _locale_of(self, tag: str) -> Locale:
        return self.locale(self.job.languages.get(tag))

    def fit_works(self) -> None:
        """Find out, for each work that needs it, which of its fields and types the style prints."""
        area = self.style.bibliography or self.style.citation
        for state in self.states.values():
            layout, context = self.start(area, state, state.work.reference_language)
            key = (state, context.locale.language)
            # pandoc gives a `misc` no type, and so lists it where the style has no place for a `document`.
            if (
                self.style.bibliography
                and is_typeless_to_pandoc(state.work, context.item.type)
                and not layout.render(context)
            ):
                state.is_typeless = True
                del self._items[key]
            if (placement := context.item.mapping.placement) and placement.offers:
                self._fit(area, state, key[1])

    def _fit(self, area: Area, state: WorkState, language: Language) -> None:
        """Try a work's fields in their places. One that the list leaves out must have them in its note."""
        while refused := self._refusals(area, state):
            state.refused |= refused
            del self._items[state, language]
        if state.refused and self.style.makes_notes and area is not self.style.citation:
            layout, context = self.start(area, state, state.work.reference_language)
            if not layout.render(context):
                state.refused = frozenset()
                self._items.pop((state, language))
                _, context = self.start(self.style.citation, state, state.work.reference_language)
                self._fit(self.style.citation, state, context.locale.language)

    def _refusals(self, area: Area, state: WorkState) -> set[Offer]:
        """The offers that a work's reference passes over; or its citation, where there is no list."""
        layout, context = self.start(area, state, state.work.reference_language)
        offers = placement.offers if (placement := context.item.mapping.placement) else ()
        if unknown := {offer for offer in offers if offer.variable not in self.style.usage.printed}:
            return unknown
        if not offers:
            return set()
        printed: set[str] = set()
        signs = {("event-date", DATED)}
        context.printed, context.signs = printed, signs
        layout.render(context)
        return {
            offer
            for offer in offers
            if offer.variable not in printed or (offer.sign and (offer.variable, offer.sign) not in signs)
        }

    def _shape(self, item: CslItem) -> Shape:
        """The item's shape. It is exact for the variables that the style tests; others are read only to print."""
        key = (item.type, item.stated)
        if key not in self._possible:
            derived = (name for name, (needs, _) in DERIVED.items() if not needs or needs in item.stated)
            possible = self.style.usage.all.intersection((f"type:{item.type}", *item.stated, *derived))
            tested = tuple(name for name in sorted(possible & self.style.usage.tested) if ":" not in name)
            self._possible[key] = (possible.union(OF_THE_DOCUMENT), tested)
        possible, tested = self._possible[key]
        shape = possible.difference([name for name in tested if not item[name] and name not in OF_THE_DOCUMENT])
        return self._shapes.setdefault(shape, shape)

    def text(self, tokens: Tokens, locale: Locale, around: Language, *, own_marks: bool = False) -> Text:
        """Tokens that were rendered in a locale, as text that stands in the language `around`."""
        text = assemble(tokens, locale, self.job.languages, own_marks)
        return text if locale.language.tag == around.tag else wrap("lang", text, locale.language.tag)
