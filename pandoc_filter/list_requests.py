"""Reads the divs of class `mlbib` into requests for lists."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.base.option_values import parse_flag
from mlbib_core.base.options import Options, updated
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import replace
from mlbib_core.processor import ListRequest

from .elements import take_pairs
from .metadata import PREFIX
from .survey import FoundList, Section

_SELECTORS = ("scope", "languages", "keyword", "type", "restart", "labels")
_SCOPES = ("document", "section")
_PANDOC_ATTRIBUTE = lazy_pattern(r"lang|dir|role|title|custom-style|entry-spacing|line-spacing|(?:data|aria)-.*|.*:.*")


def _is_mlbib_attribute(attribute: str) -> bool:
    """Whether an attribute of a list's div speaks to mlbib, rather than to pandoc's writers."""
    return not _PANDOC_ATTRIBUTE.fullmatch(attribute)


def in_own_language(options: Options, place: FoundList | None) -> Options:
    """The options, with the language around a list as the document's."""
    return replace(options, lang=place.lang) if place and place.lang else options


def requests_for(places: Sequence[FoundList], document_options: Options) -> list[ListRequest]:
    """What each div asks for. The attributes that say so leave the div."""
    settings = [
        {name: value for name, value in place.element["c"][0][2] if _is_mlbib_attribute(name)} for place in places
    ]
    by_section = [place for place, typed in zip(places, settings, strict=True) if _scope(typed) == "section"]
    lists_within = Counter(section for place in by_section for section in _outwards(place.section))
    requests = []
    for place, typed in zip(places, settings, strict=True):
        own = {name.removeprefix(PREFIX): value for name, value in typed.items() if name not in _SELECTORS}
        options = updated(in_own_language(document_options, place), own, others=_SELECTORS)
        scope = _served_section(place.section, lists_within).citations if _scope(typed) == "section" else None
        languages, types = (re.findall(r"[^\s,@]+", typed.get(name, "")) for name in ("languages", "type"))
        keywords = [keyword.strip() for keyword in typed.get("keyword", "").split(",") if keyword.strip()]
        requests.append(
            ListRequest(
                options,
                scope=scope,
                languages=languages,
                keywords=keywords,
                types=types,
                restart=_restarts(typed),
                labels=typed.get("labels", ""),
            )
        )
        take_pairs(place.element["c"][0][2], *typed)
    return requests


def _scope(typed: dict[str, str]) -> str:
    scope = typed.get("scope", "document")
    if scope not in _SCOPES:
        raise MlbibError(
            "bad-option", f"a list's scope is document or section, not '{scope}'{did_you_mean(scope, _SCOPES)}"
        )
    return scope


def _restarts(typed: dict[str, str]) -> bool:
    try:
        return parse_flag(typed.get("restart", False))
    except ValueError as error:
        raise MlbibError("bad-option", f"a list's restart {error}") from None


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
