"""The one entry point: citations in; citations, references and diagnostics out."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from mlbib_core.base.diagnostics import NOWHERE, Diagnostic, Location, Report
from mlbib_core.base.options import Options
from mlbib_core.base.text import Span, Text, join
from mlbib_core.languages import Language
from mlbib_core.model.citation import Citation, CitationItem, RenderedCitation
from mlbib_core.model.entry import Library, split_keys
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference
from mlbib_core.model.work import Work
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.selection import with_companions
from mlbib_core.styles import load_style
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.wording.finishing import Finisher
from mlbib_core.wording.locators import split_locator


class ListRequest(NamedTuple):
    """A list of references that a document asks for."""

    options: Options | None = None  # None: the document's
    accepts: Callable[[Work], bool] | None = None
    scope: Container[int] | None = None  # the indexes of the citations that it serves; None: all, and `nocite`
    rest: bool = False  # it takes only what no other list took


class Result(NamedTuple):
    """One rendered citation for each that was given, and one bibliography for each list."""

    citations: Sequence[RenderedCitation]
    bibliographies: Sequence[Bibliography]
    diagnostics: Sequence[Diagnostic]


class _List(NamedTuple):
    request: ListRequest
    setting: Configuration
    style: Style
    keys: dict[str, None]

    def serves(self, citation: int | None) -> bool:
        return self.request.scope is None or citation in self.request.scope


class Processor:
    """Makes bibliographies from one library. Several runs share what has been read, decoded and compiled."""

    def __init__(self, library: Library, options: Options) -> None:
        self.library = library
        self.options = options
        self.report = Report()
        self.report.extend(library.report)
        self._styles: dict[tuple[str, ...], Style] = {}
        self._settings: list[Configuration] = []
        self._stage = "reading"
        self._has_missed = False
        self.setting = self.setting_for(options)
        self.output_context = OutputContext(library, options, self.setting.languages, self.report)

    def style_for(self, options: Options) -> Style:
        name = (options.style, *options.search_path)
        if name not in self._styles:
            self._styles[name] = load_style(options)
        return self._styles[name]

    def setting_for(self, options: Options) -> Configuration:
        for setting in self._settings:
            if setting.options == options:
                return setting
        style = self.style_for(options)
        setting = Configuration(self.library, options, self.report, style.default_language)
        setting.catalog.style_macros = getattr(style, "macros", {})
        self._settings.append(setting)
        return setting

    def describe_progress(self) -> str:
        """How far a run has come; another thread may ask."""
        return f"{self._stage} {self.setting.catalog.size:,} of {len(self.library):,} entries"

    def run(
        self,
        citations: Sequence[Citation] = (),
        nocite: Sequence[str] = (),
        lists: Sequence[ListRequest] = (ListRequest(),),
        first_number: int = 1,
    ) -> Result:
        """`nocite` holds keys to list without citing; `*` means all. The diagnostics are those of all runs so far."""
        citations = [self._with_known_keys(citation) for citation in citations]
        uncited = [self._known_key(key, NOWHERE) for key in nocite if key != "*"]
        if "*" in nocite:
            self.report.extend(self.library.strays)
            uncited += self.library.keys()
        plan = self._plan(citations, uncited, lists)
        self._stage = "formatting"
        homes = [_homes(index, citation, plan) for index, citation in enumerate(citations)]
        parts = [list(_split_by_style(citation, home, plan)) for citation, home in zip(citations, homes, strict=True)]

        bibliographies: dict[int, Bibliography] = {}
        rendered: dict[tuple[int, int], RenderedCitation] = {}
        for style in {id(item.style): item.style for item in plan}.values():
            own = {index: item for index, item in enumerate(plan) if item.style is style}
            places = {
                (index, number): part
                for index, split in enumerate(parts)
                for number, part in enumerate(split)
                if part[0] in own
            }
            ranks = self._ranks(style, own)
            for setting in dict.fromkeys(item.setting for item in own.values()):
                job = self._job(setting, ranks, [citation for _, citation in places.values()], first_number)
                rendering = _without_blanks(style.render(job), self.report)
                finisher = _finisher(job, rendering)
                for index, item in own.items():
                    if item.setting is setting:
                        references = _finished_references(rendering.references, item.keys, finisher)
                        bibliographies[index] = Bibliography(references, job.language, rendering.layout)
                for (place, (home, citation)), result in zip(places.items(), rendering.citations, strict=True):
                    if own[home].setting is setting:
                        around = job.languages.get(citation.lang) if citation.lang else self.setting.language
                        text, note = (finisher.finish(part, around) for part in (result.text, result.note))
                        rendered[place] = RenderedCitation(text, note)
            if style.numeric:
                first_number += len(ranks)

        self._stage = "writing"
        joined = []
        for index, split in enumerate(parts):
            pieces = [rendered[index, number] for number in range(len(split))]
            text, note = join(" ", (piece.text for piece in pieces)), join(" ", (piece.note for piece in pieces))
            joined.append(RenderedCitation(text, note, homes[index]))
        return Result(joined, [bibliographies[index] for index in range(len(plan))], list(self.report))

    def _known_key(self, key: str, location: Location) -> str:
        if entry := self.library.get(key):
            return entry.key
        if not self._has_missed:  # the entry may be among the text that could not be read
            self._has_missed = True
            self.report.extend(self.library.strays)
        message = f"no entry has this key{self.setting.catalog.explain_missing(key)}"
        self.report.warn("unknown-citation", message, location, key)
        return key

    def _with_known_keys(self, citation: Citation) -> Citation:
        items = [item._replace(key=self._known_key(item.key, citation.location)) for item in citation.items]
        return citation._replace(items=items)

    def _plan(self, citations: Sequence[Citation], uncited: list[str], requests: Sequence[ListRequest]) -> list[_List]:
        """Fill each list with the keys that it holds."""
        plan = []
        for request in requests:
            options = request.options or self.options
            plan.append(_List(request, self.setting_for(options), self.style_for(options), {}))
        mentions: list[tuple[int | None, str]] = [
            (index, item.key) for index, citation in enumerate(citations) for item in citation.items
        ]
        mentions += ((None, key) for key in uncited)
        taken: set[tuple[int | None, str]] = set()
        for item in sorted(plan, key=lambda item: item.request.rest):
            request, catalog = item.request, item.setting.catalog
            served = [mention for mention in mentions if item.serves(mention[0])]
            if request.rest:
                elsewhere = {key for other in plan for key in other.keys}
                served = [
                    (at, key) for at, key in served if (key not in elsewhere if at is None else (at, key) not in taken)
                ]
            cited = filter(None, (catalog.get(key) for _, key in served))
            for key, work in with_companions(cited, catalog, item.setting.options).items():
                if request.accepts is None or request.accepts(work):
                    item.keys[key] = None
            taken.update(mention for mention in served if mention[1] in item.keys)
        return plan

    def _ranks(self, style: Style, lists: dict[int, _List]) -> dict[str, tuple[int, ...]]:
        """Each work's rank, such that it gets the same label in every list of this style that holds it."""
        ranks: dict[str, tuple[int, ...]] = {}
        for index, item in lists.items():
            for work in filter(None, map(item.setting.catalog.get, item.keys)):
                ranks.setdefault(work.key, (index if style.numeric else 0, item.setting.group_of(work)))
        settings = dict.fromkeys(item.setting for item in lists.values())
        if style.numeric and len(settings) > 1:
            # Lists with their own order or language sort differently, so each fixes the places of its own works.
            for setting in settings:
                own = {key: rank for key, rank in ranks.items() if lists[rank[0]].setting is setting}
                for place, reference in enumerate(style.render(self._job(setting, own, [], 1)).references):
                    ranks[reference.key] += (place,)
        return ranks

    def _job(
        self, setting: Configuration, ranks: dict[str, tuple[int, ...]], citations: list[Citation], first: int
    ) -> Job:
        keys = [item.key for citation in citations for item in citation.items if item.key in ranks]
        works = filter(None, map(setting.catalog.get, dict.fromkeys([*keys, *ranks])))
        if setting.language is not self.setting.language:  # a list's own language is not that of the text
            citations = [citation._replace(lang=citation.lang or self.setting.language.tag) for citation in citations]
        return Job(
            works={work.key: setting.as_listed(work) for work in works},
            citations=citations,
            options=setting.options,
            language=setting.language,
            languages=setting.languages,
            order=setting.order,
            catalog=setting.catalog,
            report=self.report,
            ranks=ranks,
            citation_language=setting.citation_language,
            first_number=first,
        )


def _homes(index: int, citation: Citation, plan: list[_List]) -> dict[str, int]:
    """For each key, the list that the citation refers to: a section's own before the document's."""
    serving = [number for number, item in enumerate(plan) if item.serves(index)]
    serving.sort(key=lambda number: plan[number].request.scope is None)
    return {
        item.key: number for number in reversed(serving) for item in citation.items if item.key in plan[number].keys
    }


def _split_by_style(citation: Citation, homes: dict[str, int], plan: list[_List]) -> Iterable[tuple[int, Citation]]:
    """The citation's runs of works in lists of one style, each with the list of its first work."""
    usual = next(iter(homes.values()), 0)
    for _, run in groupby(citation.items, lambda item: id(plan[homes.get(item.key, usual)].style)):
        items = list(run)
        yield homes.get(items[0].key, usual), citation._replace(items=items)


def _without_blanks(rendering: Rendering, report: Report) -> Rendering:
    """A reference with no text would lose its entry in silence. If it has no label either, it shows its key."""
    references = list(rendering.references)
    for index, reference in enumerate(references):
        if not reference.text:
            message = "the style prints no text for this entry"
            report.warn("empty-reference", message, reference.work.location, reference.key)
            references[index] = reference._replace(text=() if reference.label else (reference.key,))
    return rendering._replace(references=references)


def _finisher(job: Job, rendering: Rendering) -> Finisher:
    def mention(span: Span, language: Language) -> Text:
        entries = [(key, job.catalog.library.get(key)) for key in split_keys(span.value)]
        items = [CitationItem(entry.key if entry else key) for key, entry in entries]
        if not items:
            return ()
        if span.detail:
            items[-1] = split_locator(items[-1]._replace(suffix=(", " + span.detail,)), language, job.languages)
        return rendering.mention(Citation(items, in_note=True, lang=language.tag))

    return Finisher(job.languages, mention, job.options.raw_tex)


def _finished_references(
    references: Sequence[Reference], keys: Container[str], finisher: Finisher
) -> tuple[Reference, ...]:
    finished = []
    follows = True
    for reference in references:
        if reference.key in keys:
            if reference.standalone and not follows:
                reference = reference._replace(text=reference.standalone)
            texts = (finisher.finish(text, reference.language) if text else text for text in reference[1:])
            finished.append(Reference(reference.work, *texts))
        follows = reference.key in keys
    return tuple(finished)
