"""Tells apart the cites that would read the same: by given names, more names, conditions and year-suffixes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import plain
from mlbib_core.model.name import Name
from mlbib_core.styles.csl.elements.context import Context, ShownName
from mlbib_core.styles.csl.elements.decoration import Attributes
from mlbib_core.styles.csl.items import WorkState
from mlbib_core.styles.csl.output.tokens import Tokens, characters


class _SampleCite(NamedTuple):
    """A work's cite as it reads now."""

    text: str
    context: Context

    @property
    def state(self) -> WorkState:
        return self.context.state


Group: TypeAlias = list[_SampleCite]


class Disambiguator:
    """Applies a style's methods to the works whose cites are equal. `render` gives a cite in its shortest form."""

    def __init__(self, options: Attributes, render: Callable[[WorkState], tuple[Tokens, Context]]) -> None:
        self._render = render
        self._adds_names = options.get("disambiguate-add-names") == "true"
        self._adds_given = options.get("disambiguate-add-givenname") == "true"
        self._adds_suffix = options.get("disambiguate-add-year-suffix") == "true"
        rule = options.get("givenname-disambiguation-rule") or "by-cite"
        self._is_global = self._adds_given and rule != "by-cite"
        self._reach = 1 if rule.startswith("primary-name") else None  # how many names of a cite may be expanded
        self._initials_only = rule.endswith("with-initials")

    def run(self, states: Sequence[WorkState]) -> None:
        """Disambiguate works that are in the order of the bibliography, which year-suffixes follow."""
        samples = [self._sample(state) for state in states]
        if self._is_global:
            samples = self._expand_namesakes(samples)
        groups = _ambiguous(samples)
        if self._adds_names or self._adds_given:
            groups = self._refine(groups, self._by_names)
        groups = self._refine(groups, self._by_conditions)
        if self._is_global and any(state.names_shown for state in states):
            self._expand_namesakes([self._sample(s.state) if s.state.names_shown else s for s in samples])
        for group in groups if self._adds_suffix else ():
            for number, sample in enumerate(group, 1):
                sample.state.year_suffix = number

    def _sample(self, state: WorkState) -> _SampleCite:
        tokens, context = self._render(state)
        return _SampleCite(characters(tokens), context)

    def _again(self, group: Group) -> Group:
        return [self._sample(sample.state) for sample in group]

    def _refine(self, groups: list[Group], method: Callable[[Group], Group | None]) -> list[Group]:
        """Apply a method for as long as it splits a group. The result is what stays ambiguous."""
        remaining = []
        while groups:
            group = groups.pop()
            if split := method(group):
                groups += _ambiguous(split)
            else:
                remaining.append(group)
        return remaining

    def _by_names(self, group: Group) -> Group | None:
        if split := self._by_given_names(group):
            return split
        before = group[0].state.names_shown
        for count in _telling_counts(group) if self._adds_names else ():
            for sample in group:
                sample.state.names_shown = count
            trial = self._again(group)
            if split := trial if _differ(trial) else self._by_given_names(trial):
                return split
        for sample in group:
            sample.state.names_shown = before
        return None

    def _by_given_names(self, group: Group) -> Group | None:
        if not self._adds_given:
            return None
        for column in zip(*(sample.context.shown_names[: self._reach] for sample in group), strict=False):
            if len({_person(shown.name) for shown in column}) == 1:
                continue
            before = [dict(sample.state.expansions) for sample in group]
            for level in self._levels(column[0]):
                for sample, shown in zip(group, column, strict=True):
                    _expand(sample.state, shown.name, level)
                if _differ(trial := self._again(group)):
                    return trial
            for sample, expansions in zip(group, before, strict=True):
                sample.state.expansions = expansions
        return None

    def _by_conditions(self, group: Group) -> Group | None:
        while any(sample.context.conditions_tested > sample.state.conditions for sample in group):
            for sample in group:
                sample.state.conditions += 1
            if _differ(group := self._again(group)):
                return group
        return None

    def _levels(self, shown: ShownName) -> tuple[int, ...]:
        if self._initials_only:
            return (1,) if shown.format.has_initials else ()
        return (1, 2) if shown.format.has_initials else (1,)

    def _expand_namesakes(self, samples: list[_SampleCite]) -> list[_SampleCite]:
        """Different people of one family name get as much of their given names as tells them apart."""
        families: dict[str, list[tuple[ShownName, _SampleCite]]] = {}
        for sample in samples:
            for shown in sample.context.shown_names[: self._reach]:
                if shown.name.last and not shown.name.org:
                    surname = plain(shown.name.split_particles()[1] + shown.name.last)
                    families.setdefault(surname, []).append((shown, sample))
        changed = set()
        for family in families.values():
            people = {_person(shown.name): (shown, sample) for shown, sample in family}
            levels = self._levels_that_tell(people) if len(people) > 1 else {}
            for shown, sample in family if levels else ():
                if level := levels.get(_person(shown.name)):
                    _expand(sample.state, shown.name, level)
                    changed.add(sample.state.work.key)
        return [self._sample(sample.state) if sample.state.work.key in changed else sample for sample in samples]

    def _levels_that_tell(self, people: dict[str, tuple[ShownName, _SampleCite]]) -> dict[str, int]:
        levels: dict[str, int] = {}
        for level in (0, 1, 2):
            texts = {
                person: characters(shown.format.render(shown.name, sample.context, expansion=level))
                for person, (shown, sample) in people.items()
            }
            counts = Counter(texts.values())
            for person, text in texts.items():
                if counts[text] == 1 and (not level or level in self._levels(people[person][0])):
                    levels.setdefault(person, level)
        return levels


def _person(name: Name) -> str:
    """A key that is equal for spellings of one name that differ only in spaces and periods."""
    parts = (name.first, name.von, name.last, name.junior)
    return "".join("|".join(map(plain, parts)).replace(".", "").split())


def _expand(state: WorkState, name: Name, level: int) -> None:
    state.expansions[name] = max(level, state.expansions.get(name, 0))


def _differ(group: Group) -> bool:
    return any(sample.text != group[0].text for sample in group)


def _ambiguous(samples: Iterable[_SampleCite]) -> list[Group]:
    groups: dict[str, Group] = {}
    for sample in samples:
        groups.setdefault(sample.text, []).append(sample)
    return [group for text, group in groups.items() if text and len(group) > 1]


def _telling_counts(group: Group) -> list[int]:
    """The numbers of names at which the lists that are cut short differ, or one of them ends."""
    counts = set()
    for lists in zip(*(sample.context.cut_lists for sample in group), strict=False):
        lengths = {len(people.names) for people, _ in lists}
        for index in range(min(shown for _, shown in lists), min(lengths)):
            if len({_person(people.names[index]) for people, _ in lists}) > 1:
                counts.add(index + 1)
        counts.add(min(lengths))
    return sorted(counts)
