"""One run on a ConTeXt document."""

from __future__ import annotations

import os
from argparse import Namespace

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.options import Options
from mlbib_core.mlbibtex.auxiliary import AuxData
from mlbib_core.mlbibtex.context_bbl import context_bbl, with_marked_titles
from mlbib_core.mlbibtex.context_source import ContextSource
from mlbib_core.mlbibtex.document import JobSource
from mlbib_core.mlbibtex.job import BibtexRun
from mlbib_core.mlbibtex.preamble import Preamble
from mlbib_core.mlbibtex.settings import RunSettings
from mlbib_core.mlbibtex.transcript import Transcript
from mlbib_core.processor import Processor
from mlbib_core.processor.lookup import warn_unknown


class ContextRun(BibtexRun):
    """The source says what an `.aux` file would. Only ConTeXt's older module writes one, and that outranks it."""

    def __init__(self, aux: str, arguments: Namespace, source: ContextSource) -> None:
        super().__init__(aux, arguments)
        self._source = source

    def _document(self) -> JobSource:
        return JobSource(self.name, self._source.path, Preamble(), Transcript(), "context", "utf-8")

    def _request(self, document: JobSource) -> AuxData:
        source = self._source
        request = super()._request(document) if os.path.exists(self._aux) else AuxData()
        request.citations |= source.keys
        request.sources = request.sources or source.sources
        request.style = request.style or source.style
        request.first_language = source.language
        for present, typed in ((request.sources, "\\usebtxdataset"), (request.citations, "\\cite or \\nocite")):
            if not present:
                raise MlbibError("aux-incomplete", f"the document has no {typed}", Location(source.path))
        return request

    def _keeps_tex(self, options: Options) -> bool:
        return os.path.basename(options.style).startswith("cont-")  # other styles write LaTeX

    def _bbl(self, processor: Processor, settings: RunSettings, document: JobSource, request: AuxData) -> str:
        result = processor.run([each.citation for each in self._source.citations], self._uncited(processor, request))
        if self._bst:
            return with_marked_titles(self._bst.bbl.before, self._bst.works, processor.output_context)
        return context_bbl(self._source, result.bibliographies[0], result.citations, processor.output_context)

    def _uncited(self, processor: Processor, request: AuxData) -> list[str]:
        """The keys to list beside the cited ones. An unknown one is reported at its place."""
        cited = {item.key for each in self._source.citations for item in each.citation.items}
        keys = []
        for key, where in request.citations.items():
            if key == "*" or processor.library.get(key):
                keys.append(key)
            elif key not in cited:
                warn_unknown(processor.configuration, key, where)
        return keys
