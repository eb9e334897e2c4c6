"""The core, as the extension calls it: one formatter for each set of options."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from mlbib_core.base.diagnostics import NOWHERE, Diagnostic, Location, Report, did_you_mean
from mlbib_core.base.options import Options, updated
from mlbib_core.base.text import Text
from mlbib_core.formats import read_library
from mlbib_core.model.citation import Citation, CitationItem
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.processor import ListRequest, Processor, Result
from mlbib_core.processor.configuration import Configuration
from mlbib_core.wording.finishing import Finisher

from .directives import LIST_OPTIONS
from .log import Log
from .records import ListRecord
from .settings import Settings

_NEVER = 10**9 - 1
_SELF_CITING = ("author-year", "gb-t-7714", "gost")


class Formatter:
    def __init__(self, processor: Processor, options: Options) -> None:
        self.processor = processor
        self.library = processor.library
        self.options = options
        self.setting = processor.setting_for(options)
        self._is_csl = options.style.startswith("csl:") or options.style.lower().endswith(".csl")
        # Whether the style defines how citations look, which BibTeX's kind of style leaves to the document.
        self.cites_itself = self._is_csl or options.style in _SELF_CITING
        self._makes_notes: bool | None = None

    @cached_property
    def quiet_setting(self) -> Configuration:
        """For looking at entries that may stay unlisted, and whose flaws must then stay unreported."""
        return Configuration(self.library, self.options, Report())

    def work(self, key: str) -> Work:
        work = self.setting.catalog.get(key)
        assert work is not None
        return work

    def run(self, keys: Iterable[str], citations: Sequence[Citation] = ()) -> Result:
        """One list of exactly these keys."""
        listed = dict.fromkeys(keys)
        return self.processor.run(citations, list(listed), [ListRequest(self.options, lambda work: work.key in listed)])

    def references(self, keys: Iterable[str]) -> Mapping[str, Reference]:
        return {reference.key: reference for reference in self.run(keys).bibliographies[0].references}

    def makes_notes(self, key: str) -> bool:
        """Whether this is a note style, which citing any work shows."""
        if self._makes_notes is None:
            trial = Citation([CitationItem(key)], note_number=1)
            self._makes_notes = self._is_csl and bool(self.run([key], [trial]).citations[0].note)
        return self._makes_notes

    def finish(self, text: Text) -> Text:
        finisher = Finisher(self.setting.languages, lambda span, _: (span.value,), self.options.raw_tex)
        return finisher.finish(text, self.setting.language)


class Formatters:
    """Makes the formatters of one build. They share what has been read and decoded."""

    def __init__(self, settings: Settings, log: Log) -> None:
        self._log = log
        self._files = log.sources = [path for path in settings.files if self._exists(path)]
        self._processors: dict[str, Processor] = {}
        self._made: list[Formatter] = []
        self.default = self.get(settings.options)

    def get(self, options: Options) -> Formatter:
        for formatter in self._made:
            if formatter.options == options:
                return formatter
        if options.encoding not in self._processors:
            library = read_library(self._files, encoding=options.encoding)
            self._processors[options.encoding] = Processor(library, options)
        self._made.append(Formatter(self._processors[options.encoding], options))
        return self._made[-1]

    def for_list(self, record: ListRecord, folder: str) -> Formatter:
        """A directive's own files are first looked for in `folder`, beside its page."""
        options = updated(self.default.options, record.options, others=LIST_OPTIONS)
        usual = self.default.options
        own = {options.style, *options.language_files} - {usual.style, *usual.language_files}
        if any(os.path.isfile(os.path.join(folder, name)) for name in own):
            options = replace(options, search_path=tuple(dict.fromkeys((folder, *options.search_path))))
        return self.get(options)

    def standalone(self, formatter: Formatter, style: str = "") -> Formatter:
        """For footnotes and tooltips, whose references cannot lean on other items of a list."""
        options = formatter.options
        return self.get(replace(options, style=style or options.style, min_crossrefs=_NEVER, min_translations=_NEVER))

    def relay(self, listed_at: Location = NOWHERE) -> None:
        for processor in self._processors.values():
            self._log.relay(processor.report, listed_at)

    def _exists(self, path: str) -> bool:
        if os.path.exists(path):
            return True
        folder, name = os.path.split(path)
        hint = did_you_mean(name, os.listdir(folder)) if os.path.isdir(folder) else ""
        self._log.add(Diagnostic("missing-source", f"could not open bibtex file {path}{hint}", severity="error"))
        return False
