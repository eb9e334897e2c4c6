"""The items that one of babelbib's own styles wrote, each in a language that the document loads."""

from __future__ import annotations

import re
from collections.abc import Callable

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.latex.methods import ChosenMethod, stated_language
from mlbib_core.latex.planner import Plan
from mlbib_core.latex.source_speller import SourceSpeller
from mlbib_core.mlbibtex.babelbib import Babelbib
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.styles.bbl.items import Bibitem

_SELECTION = lazy_pattern(r"^(?:\\expandafter)?\\btxselectlanguage.*\n", re.M)
_LANGUAGE_NAME = lazy_pattern(r"\\btxlanguagename ?\{[^{}]*\}")


class BabelbibItems:
    """The style selects each language as the entry spells it, which LaTeX may not know. This selects it anew.

    `built_in` gives mlbib's own reference for a work in a language that babelbib lacks.
    """

    def __init__(self, package: Babelbib, plan: Plan, built_in: Callable[[Work], Reference | None]) -> None:
        self._package = package
        self._plan = plan
        self._built_in = built_in
        self._selected = package.fallback

    def respelt(self, item: Bibitem, work: Work, speller: SourceSpeller) -> tuple[str, str]:
        """An item's head and body. Items must come in the list's order."""
        own = self._method(work)
        name = own.method.name if own else ""
        gaps = self._package.languages.get(name)
        is_known = gaps is not None and (self._package.is_fixed or not any(each in item.body for each in gaps))
        head = self._selection(name if is_known else self._package.fallback) + _SELECTION.sub("", item.head)
        if is_known:
            body = _LANGUAGE_NAME.sub(lambda _: f"\\btxlanguagename{{{name}}}", item.body)
            return head, speller.fragments(body, own)
        if self._package.is_fixed or (reference := self._built_in(work)) is None:
            return head, speller.fragments(_LANGUAGE_NAME.sub(lambda _: work.language.name, item.body))
        return head, f"\n{speller.reference(reference)}\n\n"

    def _method(self, work: Work) -> ChosenMethod | None:
        """The method by the name that the entry states; failing that, one for its language."""
        methods = self._plan.methods
        name = stated_language(work) or self._package.fallback * (not work.states_language)
        if name in self._package.languages and (named := methods.named(name)):
            return named if named.language.base == work.language.base else methods.choose(work.language)
        language = work.reference_language if work.language.romanised else work.language
        return methods.for_reference(Reference(work.seen_in(language), ()))

    def _selection(self, name: str) -> str:
        changes, self._selected = name != self._selected, name
        return f"\\btxselectlanguage{{{name}}}\n" * changes
