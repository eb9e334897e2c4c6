"""Reads the divs of class `mlbib` into requests for lists."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.base.options import Options, updated
from mlbib_core.model.work import Work
from mlbib_core.processor import ListRequest, Processor
from mlbib_core.processor.configuration import is_in_language, named_language

from .metadata import PREFIX
from .survey import FoundList, Section

_SELECTORS = ("scope", "languages", "keyword", "type")
_SCOPES = ("document", "section")
# The types that biblatex reads as another.
_TYPE_ALIASES = {
    "phdthesis": "thesis", "mastersthesis": "thesis", "techreport": "report", "conference": "inproceedings",
    "electronic": "online", "www": "online",
}  # fmt: skip
_PANDOC_ATTRIBUTE = re.compile(r"lang|dir|role|title|custom-style|entry-spacing|line-spacing|(?:data|aria)-.*|.*:.*")


def is_ours(attribute: str) -> bool:
    """Whether an attribute of a list's div speaks to mlbib, rather than to pandoc's writers."""
    return not _PANDOC_ATTRIBUTE.fullmatch(attribute)


def in_own_language(options: Options, place: FoundList | None) -> Options:
    return replace(options, lang=place.lang) if place and place.lang else options


def requests_for(places: Sequence[FoundList], processor: Processor) -> list[ListRequest]:
    settings = [{name: value for name, value in place.element["c"][0][2] if is_ours(name)} for place in places]
    by_section = [place for place, typed in zip(places, settings, strict=True) if _scope(typed) == "section"]
    lists_within = Counter(section for place in by_section for section in _outwards(place.section))
    requests = []
    for place, typed in zip(places, settings, strict=True):
        own = {name.removeprefix(PREFIX): value for name, value in typed.items() if name not in _SELECTORS}
        options = updated(in_own_language(processor.options, place), own, others=_SELECTORS)
        scope = _served_section(place.section, lists_within).citations if _scope(typed) == "section" else None
        requests.append(ListRequest(options, _selector(typed, processor), scope))
    return requests


def _scope(typed: dict[str, str]) -> str:
    scope = typed.get("scope", "document")
    if scope not in _SCOPES:
        raise MlbibError(
            "bad-option", f"a list's scope is document or section, not '{scope}'{did_you_mean(scope, _SCOPES)}"
        )
    return scope


def _outwards(section: Section | None) -> Iterator[Section]:
    while section:
        yield section
        section = section.parent


def _served_section(section: Section, lists_within: Counter[Section]) -> Section:
    """A list at the end of a chapter serves the chapter, even if it stands under the chapter's last subheading."""
    while (parent := section.parent) and parent.level and lists_within[parent] == lists_within[section]:
        if section.citations and parent.last_child is not section:
            break
        section = parent
    # Under a heading of its own, such as “References”, it serves what holds that heading.
    return section.parent if not section.citations and section.parent and section.parent.level else section


def _selector(typed: dict[str, str], processor: Processor) -> Callable[[Work], bool]:
    known = processor.setting.languages
    languages = [
        named_language(known, name, "languages") for name in re.findall(r"[^\s,]+", typed.get("languages", ""))
    ]
    types = set(re.findall(r"[^\s,@]+", typed.get("type", "").lower()))
    keywords = {keyword.strip().casefold() for keyword in typed.get("keyword", "").split(",") if keyword.strip()}

    def accepts(work: Work) -> bool:
        return (
            (not languages or any(is_in_language(work, language) for language in languages))
            and (not types or work.type in types or _TYPE_ALIASES.get(work.type) in types)
            and (not keywords or any(keyword.casefold() in keywords for keyword in work.keywords()))
        )

    return accepts
