"""Which of a work's original, romanised and translated forms print: the options `forms` and `romanise`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Span, Text, plain, wrap
from mlbib_core.languages import Language
from mlbib_core.model.name import Name
from mlbib_core.model.schema import NAME_FIELDS, parts_of, with_role
from mlbib_core.model.value import NamesValue, TextValue, Value
from mlbib_core.model.work import Work
from mlbib_core.wording.entry_kinds import principal_field
from mlbib_core.wording.forms.finder import ORIGINAL, ROMANISED, TRANSLATED, TYPED, FieldForm, FormFinder, is_latin
from mlbib_core.wording.titles import with_subtitle


class FormChoice(NamedTuple):
    """For each group of fields, the forms that print, in order."""

    names: Sequence[str] = (TYPED,)
    titles: Sequence[str] = (TYPED,)
    containers: Sequence[str] = (TYPED,)
    publishers: Sequence[str] = (TYPED,)
    family_first: bool = False  # whether a romanised CJK name keeps its own order: `Lin Meihua`
    only_first: bool = False  # whether the later forms only stand in for a missing first one

    @classmethod
    def of(cls, option: str | Mapping[str, Sequence[str]]) -> FormChoice:
        if isinstance(option, str):
            return _PRESETS[option]
        names, *others = (option.get(group) or (TYPED,) for group in ("names", "titles", "containers", "publishers"))
        return cls(names, others[0], others[1], others[2], family_first={ORIGINAL, ROMANISED} <= set(names))

    def romanised(self) -> FormChoice:
        """The choice with the romanised form in place of the typed and the original one."""
        names, titles, containers, publishers = (
            tuple(dict.fromkeys(form if form == TRANSLATED else ROMANISED for form in forms)) for forms in self[:4]
        )
        return self._replace(names=names, titles=titles, containers=containers, publishers=publishers)

    def without_translations(self) -> FormChoice:
        names, titles, containers, publishers = (
            [form for form in forms if form != TRANSLATED] or [TYPED]
            for forms in (self.names, self.titles, self.containers, self.publishers)
        )
        return self._replace(names=names, titles=titles, containers=containers, publishers=publishers)


_PRESETS = {
    "typed": FormChoice(),
    "original": FormChoice((ORIGINAL,), (ORIGINAL,), (ORIGINAL,), (ORIGINAL,)),
    "apa": FormChoice((ROMANISED,), (ROMANISED, TRANSLATED), (ROMANISED,), (ROMANISED,)),
    "chicago": FormChoice(
        (ROMANISED, ORIGINAL), (ROMANISED, ORIGINAL, TRANSLATED), (ROMANISED, ORIGINAL), (ROMANISED,), family_first=True
    ),
    "mla": FormChoice(
        (ROMANISED,), (ORIGINAL, ROMANISED, TRANSLATED), (ORIGINAL, ROMANISED), (ROMANISED,), family_first=True
    ),
}

# Each title's subtitle and short forms, which must be in the same form as the title. In the order of print.
_TITLES = {
    title: (*(parts_of(title, "subtitle") or ("",)), *parts_of(title, "short-title", "sorting"))
    for title in with_role("title", "serial", "other-title")
}
_PUBLISHERS = with_role("publisher")
# These take the first form of their group, and show no other.
_DETAILS = {
    "titles": parts_of("title", "addon"),
    "containers": tuple(addon for addon in with_role("addon") if addon not in parts_of("title")),
    "publishers": (*with_role("place", "number", "prose"), "type"),
}
_COLONS = frozenset(":：")


class FurtherForms(NamedTuple):
    """The forms that follow a field's first one in a reference."""

    field: str
    subtitle: str  # the field that prints as a part of it, if any
    beside: Text  # the original after a romanisation
    bracketed: Sequence[tuple[str, Text]]  # the others, each with its kind


class ChosenForms(NamedTuple):
    """A view of a work with the first forms in its fields, and the forms that follow them."""

    work: Work
    further: Sequence[FurtherForms] = ()


def with_forms(work: Work, choice: FormChoice, finder: FormFinder) -> ChosenForms:
    """The work in the chosen forms. Its language is the romanised one if its names or title print in Latin letters."""
    chosen = _FormChanges(work, choice, finder)
    view = work.with_fields(chosen.changes)
    if work.original:
        view.original = with_forms(work.original, choice, finder).work
    return ChosenForms(in_language(view, finder.printed_language(view), finder), chosen.further)


def translated_version(work: Work, finder: FormFinder) -> Work | None:
    """The work as if it had been published in the language of its translated title, or None if it has none."""
    title = finder.field_form(work, "title", TRANSLATED)
    if title is None:
        return None
    forms = (TRANSLATED, ROMANISED if title.language.script == "Latn" else ORIGINAL)
    work = work.seen_in(title.language)
    changes = _FormChanges(work, FormChoice(forms, forms, forms, forms, only_first=True), finder).changes
    return in_language(work.with_fields(changes), title.language, finder)


def in_language(work: Work, language: Language, finder: FormFinder) -> Work:
    """A view of the work in another language. Fields in letters that this language does not use keep theirs."""
    if language is work.language:
        return work
    kept: dict[str, Value | None] = {}
    for field in (*_TITLES, *_PUBLISHERS, *(field for fields in _DETAILS.values() for field in fields)):
        value = work.value(field)
        if value and not value.language and is_latin(work.string(field)) != (language.script == "Latn"):
            kept[field] = value.in_language(finder.language_of(work, field).tag)
    return work.with_fields(kept).with_language(language)


class _FormChanges:
    """The changes to a work's fields that put the first forms there, and the forms that follow them."""

    def __init__(self, work: Work, choice: FormChoice, finder: FormFinder) -> None:
        self._work = work
        self._choice = choice
        self._finder = finder
        self.changes: dict[str, Value | None] = {}
        self.further: list[FurtherForms] = []
        for field in sorted(NAME_FIELDS.intersection(work.fields)):
            self._names(field)
        for field in filter(work.has, _TITLES):
            self._title(field, choice.titles if field == "title" else choice.containers)
        for field in filter(work.has, _PUBLISHERS):
            self._title(field, choice.publishers)
        for group, fields in _DETAILS.items():
            for field in filter(work.has, fields):
                if field not in self.changes:
                    self._put(field, self._available(field, getattr(choice, group))[0])

    def _available(self, field: str, kinds: Sequence[str]) -> list[FieldForm]:
        """The field's distinct forms of these kinds. A translation that was to follow another form never leads."""
        distinct: dict[str, FieldForm] = {}
        for kind in kinds:
            if kind == TRANSLATED and not distinct and kinds[0] != TRANSLATED:
                typed = self._finder.typed(self._work, field)
                distinct[plain(typed.text)] = typed
            if form := self._finder.field_form(self._work, field, kind):
                distinct.setdefault(plain(form.text), form)
                if self._choice.only_first:
                    break
        return list(distinct.values()) or [self._finder.typed(self._work, field)]

    def _put(self, field: str, form: FieldForm) -> None:
        if form.kind == TRANSLATED:  # it prints as typed, as it does in brackets
            self.changes[field] = TextValue(wrap("protected", form.text)).in_language(form.language.tag)
        elif form.value is not self._work.value(field) or form.language is not self._work.language_of(field):
            self.changes[field] = form.value.in_language(form.language.tag)

    def _title(self, field: str, kinds: Sequence[str]) -> None:
        work = self._work
        first, *others = self._available(field, kinds)
        if tuple(kinds) != (TYPED,) and (value := work.value(field)):  # as a form, `titleaddon` is no addition
            self.changes.update((form.field, None) for form in value.forms if form.field)
        self._put(field, first)
        subtitle, *short_forms = _TITLES.get(field, ("",))
        is_replaced = first.value is not work.value(field)
        for part in filter(work.has, short_forms):
            if form := self._part(field, first, part):
                self._put(part, form)
            elif is_replaced:
                self.changes[part] = None
        if work.has(subtitle):
            if form := self._subtitle(field, first, subtitle):
                self._put(subtitle, form)
            elif self._includes_subtitle(field, first) or any(other.value is work.value(field) for other in others):
                self.changes[subtitle] = None  # it prints anyway
        if others:
            texts = [(form.kind, self._whole(field, form, subtitle)) for form in others]
            beside = texts.pop(0)[1] if (first.kind, others[0].kind) == (ROMANISED, ORIGINAL) else ()
            self.further.append(FurtherForms(field, subtitle, beside, texts))

    def _part(self, field: str, title: FieldForm, part: str) -> FieldForm | None:
        """A subtitle or short title in the same form as a title. One that is only typed goes with the typed title."""
        work = self._work
        form = self._finder.field_form(work, part, title.kind)
        is_of_other_title = form and form.value is work.value(part) and title.value is not work.value(field)
        return None if is_of_other_title and is_latin(work.string(part)) == is_latin(work.string(field)) else form

    def _subtitle(self, field: str, title: FieldForm, subtitle: str) -> FieldForm | None:
        return None if self._includes_subtitle(field, title) else self._part(field, title, subtitle)

    def _includes_subtitle(self, field: str, title: FieldForm) -> bool:
        """Whether a form has a colon that the typed title lacks."""
        return _COLONS.isdisjoint(self._work.string(field)) and not _COLONS.isdisjoint(plain(title.text))

    def _whole(self, field: str, title: FieldForm, subtitle: str) -> Text:
        form = self._subtitle(field, title, subtitle)
        return (Span("lang", with_subtitle(title.text, form.text if form else (), title.language), title.language.tag),)

    def _names(self, field: str) -> None:
        if tuple(self._choice.names) == (TYPED,):
            return
        work = self._work
        typed = work.names(field)
        people = self._finder.with_name_forms(work, field).changed(lambda name: self._name(field, name))
        if people == typed:
            return
        self.changes[field] = NamesValue(people)
        sorts_by_key = field == principal_field(work) and work.has("sortkey")
        if sorts_by_key and is_latin(work.string("sortkey")) != is_latin(plain(people.names[0].last)):
            self.changes["sortkey"] = None

    def _name(self, field: str, name: Name) -> Name:
        found = (self._finder.name_form(self._work, field, name, kind) for kind in self._choice.names)
        forms = {plain(form.full()): form for form in found if form}
        in_cjk = [form for form in (name, *name.forms) if form.is_cjk]
        keeps_order = self._choice.family_first and bool(in_cjk) and in_cjk[0].family_first
        first, *others = (
            form._replace(static_ordering=True) if keeps_order and not form.is_cjk else form
            for form in forms.values() or (name,)
        )
        return first._replace(
            beside=() if self._choice.only_first else tuple(others),
            highlighted=name.highlighted,
            gender=first.gender or name.gender,
            brackets=name.brackets,
        )
