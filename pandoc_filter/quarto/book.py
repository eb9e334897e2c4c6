"""One chapter of a book in HTML, formatted among the outlines of all the others."""

from __future__ import annotations

import os
import posixpath
from collections.abc import Iterable, Sequence
from copy import deepcopy
from itertools import chain
from pathlib import Path
from urllib.parse import quote

from mlbib_core.base.diagnostics import Diagnostic, MlbibError
from mlbib_core.base.options import Options
from mlbib_core.base.text import plain
from mlbib_core.processor import (
    AnchorNames,
    Bibliography,
    Citation,
    CitationForm,
    CitationItem,
    ListRequest,
    Manuscript,
    Page,
    Place,
    Processor,
    Reference,
    Result,
)

from ..elements import Element, element
from ..inlines import InlineConverter
from ..list_divs import fill_list
from ..list_requests import in_own_language, requests_for
from ..lua_link import LuaLink
from ..metadata import Metadata
from ..survey import Survey
from .chapters import chapter_names
from .outline import outline_of, title_of
from .page import hidden_list, hide_keys, protect_list
from .records import digest, load_records, save_records


class Book:
    """A book, seen from the chapter that is being rendered. Pages are named by their addresses from there."""

    def __init__(self, document: Element, lua: LuaLink) -> None:
        self._project = project = Path(lua.quarto["project"])
        self._name = Path(os.path.relpath(lua.quarto["input"], project)).as_posix()
        names = chapter_names(document["meta"], project)
        if missing := [name for name in names if not (project / name).exists()]:
            raise MlbibError("missing-file", f"cannot find the chapter '{missing[0]}'; give it a plainer name")
        self._records = load_records(list(dict.fromkeys([*names, self._name])), project, lua)
        own = self._records[self._name].outline
        self.title = title_of(own)  # as it is typed, without `Appendix A`
        own["blocks"] = outline_of(document, self.title)["blocks"]  # now with what its cells cite
        # Reading a list's div takes its attributes off.
        self._surveys = {name: Survey(deepcopy(each.outline) | {"meta": {}}) for name, each in self._records.items()}
        self._list_page = next((name for name, survey in self._surveys.items() if survey.refs), None)
        self._cited: dict[str, set[str]] = {}  # by chapter
        self._previews: Bibliography | None = None  # the works that this chapter cites, but does not list

    def metadata(self, meta: Element) -> Metadata:
        """The chapter's metadata, with the sources, entries and uncited works of the project and of every chapter."""
        own = self._records[self._name]
        own.inherited = {name: meta.get(name) for name in ("bibliography", "nocite") if name not in own.outline["meta"]}
        sources, items, uncited = Metadata(meta).strings("bibliography"), [], []
        # A chapter's own setting hides the project's, which another chapter has seen.
        layers = [(name, record.outline["meta"]) for name, record in self._records.items()]
        for field in ("nocite", "bibliography"):
            seen = (name for name in (self._name, *self._records) if field in self._records[name].inherited)
            if (name := next(seen, "")) and (value := self._records[name].inherited[field]):
                layers.insert(0, (name, {field: value}))
        for name, settings in layers:
            uncited.append(settings.get("nocite"))
            if name != self._name:
                folder, typed = self._project / posixpath.dirname(name), Metadata(settings).strings("bibliography")
                paths = (self._project / each[1:] if each.startswith("/") else folder / each for each in typed)
                sources += (str(path) for path in paths if path.is_file())
                items += [settings["references"]] if "references" in settings else []
        lists = (each["c"] for each in (meta.get("references"), *items) if each and each["t"] == "MetaList")
        added = {
            "bibliography": [element("MetaString", source) for source in sources],
            "references": [item for each in lists for item in each],
            "nocite": list(filter(None, uncited)),
        }
        return Metadata(meta | {name: element("MetaList", value) for name, value in added.items()})

    def resolve(self, processor: Processor, own: Page, nocite: Sequence[str]) -> Result:
        """The result for this chapter's citations and lists, of which the last is that of the rest."""
        pages, first, count = {}, 0, 0
        requests = {name: self._lists(name, own, processor.options) for name in self._records}
        holder = self._list_page or self._name
        options = in_own_language(processor.options, self._surveys[holder].refs)
        links_back = options.back_links or any(
            (each.options or options).back_links for each in chain(*requests.values())
        )
        # Other chapters' citations need no wording, but a link leads back only to one that shows something.
        form = CitationForm("label" if links_back else "nothing")
        for name in self._records:
            parts = own.parts if name == self._name else self._citations(name, form, processor)
            citations = [part for part in parts if isinstance(part, Citation)]
            lists = [_moved(request, count) for request in requests[name]]
            pages[name] = Page([*citations, *lists], self._address(name))
            first = count if name == self._name else first
            count += len(citations)
        rest = Page([ListRequest(options, rest=True, is_placed=bool(self._list_page))], self._address(holder))
        result = processor.resolve(Manuscript([*pages.values(), rest], nocite, _Anchors(pages.values(), processor)))
        return self._own_share(result, pages, first, processor)

    def fit_page(self, document: Element, inserted: list[Element], converter: InlineConverter) -> None:
        """Ready the chapter's filled citations and lists for what Quarto does next."""
        hide_keys([each for each in inserted if each["t"] == "Cite"])
        for div in (each for each in inserted if each["t"] == "Div"):
            protect_list(div, document["meta"])
        if self._previews and self._previews.references:
            fill_list(hidden_list(document["blocks"]), self._previews, converter)

    def concerns(self, diagnostic: Diagnostic) -> bool:
        """Whether to report a finding with this chapter. Every chapter would find those of the whole list."""
        if citing := [name for name, keys in self._cited.items() if diagnostic.key in keys]:
            return self._name in citing
        return self._list_page in (None, self._name) or not diagnostic.key or diagnostic.code == "unknown-citation"

    def _lists(self, name: str, own: Page, options: Options) -> list[ListRequest]:
        if name == self._name:
            return [part for part in own.parts[:-1] if isinstance(part, ListRequest)]
        return requests_for(self._surveys[name].lists, options)

    def _citations(self, name: str, form: CitationForm, processor: Processor) -> list[Citation]:
        """Another chapter's citations. Its unknown keys are its own affair."""
        survey, library = self._surveys[name], processor.configuration.library
        keys = ([each["citationId"] for each in found.element["c"][0]] for found in survey.citations)
        return [
            Citation([CitationItem(key) for key in own if library.get(key)], form=form, heading=found.heading)
            for found, own in zip(survey.citations, keys, strict=True)
        ]

    def _address(self, name: str) -> str:
        if name == self._name:
            return ""
        stated = "".join(Metadata(self._records[name].outline["meta"]).strings("output-file"))
        file = stated.removesuffix(".html") or posixpath.splitext(posixpath.basename(name))[0]
        page = posixpath.join("/", posixpath.dirname(name), f"{file}.html")
        return quote(posixpath.relpath(page, "/" + posixpath.dirname(self._name)))

    def _own_share(self, result: Result, pages: dict[str, Page], first: int, processor: Processor) -> Result:
        citations, bibliographies = iter(result.citations), iter(result.bibliographies)
        rest, lists = result.bibliographies[-1], {}
        for name, page in pages.items():
            own = [next(citations) for part in page.parts if isinstance(part, Citation)]
            self._cited[name] = {key for citation in own for key in citation.keys}
            lists[name] = [next(bibliographies) for part in page.parts if isinstance(part, ListRequest)]
        references = {each.key: each for listed in result.bibliographies for each in listed.references}
        anywhere = set().union(*self._cited.values())
        for name, record in self._records.items():
            if self._list_page is None:  # as under citeproc, each chapter then lists what it cites
                lists[name].append(
                    _excerpt(rest, ({each.key for each in rest.references} - anywhere) | self._cited[name])
                )
            else:
                lists[name].append(rest if name == self._list_page else _excerpt(rest, set()))
            if name == self._name or record.lang == processor.options.lang:
                record.due = _fingerprint([references.get(key) for key in sorted(self._cited[name])], lists[name])
        record = self._records[self._name]
        record.lang, record.printed = processor.options.lang, record.due
        save_records(self._records, self._project)

        listed_here = {each.key for listed in lists[self._name] for each in listed.references}
        everything = rest._replace(references=tuple(references.values()))
        self._previews = _excerpt(everything, self._cited[self._name] - listed_here)
        count = sum(isinstance(part, Citation) for part in pages[self._name].parts)
        return result._replace(citations=result.citations[first : first + count], bibliographies=lists[self._name])


class _Anchors(AnchorNames):
    """Counts only citations of known works: in a chapter that has not been rendered, `@lem-one` is a citation too."""

    def __init__(self, pages: Iterable[Page], processor: Processor) -> None:
        super().__init__()
        self._numbers: dict[Place, int] = {}
        library = processor.configuration.library
        for page in pages:
            citations = ((index, part) for index, part in enumerate(page.parts) if isinstance(part, Citation))
            known = (index for index, each in citations if any(library.get(item.key) for item in each.items))
            self._numbers |= {Place(page.name, index): number for number, index in enumerate(known, 1)}

    def citation(self, place: Place) -> str:
        return f"citation-{self._numbers[place]}" if place in self._numbers else ""


def _moved(request: ListRequest, first: int) -> ListRequest:
    """A chapter's list, with its scope counted from the book's first citation."""
    scope = request.scope
    return request._replace(scope=range(scope.start + first, scope.stop + first)) if type(scope) is range else request


def _excerpt(bibliography: Bibliography, keys: set[str]) -> Bibliography:
    own = (each._replace(text=each.standalone or each.text) for each in bibliography.references if each.key in keys)
    return bibliography._replace(references=tuple(own))


def _fingerprint(cited: Iterable[Reference | None], lists: Iterable[Bibliography]) -> str:
    """A digest of what a page takes from the rest of the book: how its works are cited, and its lists."""
    labels = [each and [plain(part) for part in (each.mark, each.authors, each.year)] for each in cited]
    return digest((labels, [[plain(each.label + each.text) for each in listed.references] for listed in lists]))
