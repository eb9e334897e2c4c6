"""Turns a work into the view that a style gets, and collects what its reference gains afterwards."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from functools import partial

from mlbib_core.base.options import DefaultTable, Options
from mlbib_core.base.text import Text, plain, wrap
from mlbib_core.languages import Language, Languages
from mlbib_core.languages.romanisation import Romanisers
from mlbib_core.model.catalog import Catalog
from mlbib_core.model.names.customs import with_family_suffix
from mlbib_core.model.schema import ALWAYS_PRINTED, parts_of, with_role
from mlbib_core.model.value import TextValue
from mlbib_core.model.work import Work
from mlbib_core.wording.forms.choice import ChosenForms, FormChoice, translated_version, with_forms
from mlbib_core.wording.forms.finder import FormFinder
from mlbib_core.wording.forms.stand_in import lacks_letters
from mlbib_core.wording.preparing.abbreviations import Abbreviations
from mlbib_core.wording.preparing.additions import ListedWork
from mlbib_core.wording.preparing.habits import as_meant
from mlbib_core.wording.preparing.highlighting import Highlighter
from mlbib_core.wording.preparing.name_customs import whole_at_home, with_names, with_syllable_initials
from mlbib_core.wording.preparing.omission import field_named, omitted_fields, without_fields
from mlbib_core.wording.related import reviewed_fields
from mlbib_core.wording.statements import states

# What a set says of itself outranks its first member's.
_OF_THE_SET = (*with_role("label", "sorting"), "annotation")
_OF_RELATIONS = ("related", *parts_of("related"))


class Preparation:
    """Prepares the works of one set of options.

    `language` is the document's, `terms_of` gives the language of the terms for that of a work, and `journals` are the
    abbreviations to apply.
    """

    def __init__(
        self,
        options: Options,
        languages: Languages,
        catalog: Catalog,
        language: Language,
        terms_of: Callable[[Language], Language],
        journals: Abbreviations | None,
    ) -> None:
        self._journals = journals
        self._options = options
        self._languages = languages
        self._catalog = catalog
        self._language = language
        self._terms_of = terms_of
        is_off = not options.romanise and not isinstance(options.romanise, DefaultTable)
        takes_usual = not is_off and options.compatibility.follows_journals and language.script == "Latn"
        self._finder = FormFinder(languages, language, Romanisers(options.romanise, languages, takes_usual))
        self._omitted = omitted_fields(options.omit)
        always = ALWAYS_PRINTED * options.compatibility.reads_habits
        self._appended = dict.fromkeys(map(field_named, (*options.append, *always)))
        self._highlighter = Highlighter(options.highlight, self._finder)

    def listed(self, work: Work) -> ListedWork:
        """A work that has a place in the list. A set takes that of its first member, under its own key."""
        members = self._catalog.linked(work, "entryset") if work.type == "set" else ()
        members = [member for member in members if member.type != "set"]
        if not members:
            return self._with_relations(work)
        head = copy(members[0].with_fields({name: work.value(name) for name in _OF_THE_SET if work.has(name)}))
        head.key = work.key
        return self._with_relations(head)._replace(members=[self._with_relations(member) for member in members[1:]])

    def _with_relations(self, work: Work) -> ListedWork:
        related = [] if "related" in self._omitted else self._catalog.linked(work, "related")
        related = [other for other in related if other is not work.original and other.key != work.key]
        annotation = work.value("annotation") if self._options.annotations and "annote" not in self._omitted else None
        listed = self._versions(work.with_fields({"annotation": None}) if annotation else work)
        terms = listed.work.reference_language
        if annotation:
            listed = listed._replace(annotation=self._annotation(work, terms))
        if not related:
            return listed
        view = listed.work.with_fields(dict.fromkeys(_OF_RELATIONS))
        if reviewed := self._options.compatibility.reads_habits and reviewed_fields(work, related):
            view = view.with_fields(reviewed).with_marks()
        return listed._replace(
            work=view,
            relation=work.seen_in(terms),
            related=[self._in_forms(self._edited(other), self._choice(other), terms) for other in related],
        )

    def _versions(self, work: Work) -> ListedWork:
        """The work in its forms; under `paired`, with its second version."""
        work = self._edited(work)
        translated = translated_version(work, self._finder) if self._options.paired else None
        choice = self._choice(work)
        if translated is None:
            listed = self._in_forms(work, choice)
            note = self._language_note(listed.work.language, listed.work)
            return listed._replace(work=listed.work.with_marks(), note=note) if note else listed
        choice = FormChoice.of("original") if choice == FormChoice() else choice.without_translations()
        own = self._in_forms(work, choice, is_paired=True)
        other = ListedWork(translated.with_marks(), note=self._language_note(work.language, translated))
        return own._replace(second=other) if self._options.paired == "original-first" else other._replace(second=own)

    def _choice(self, work: Work) -> FormChoice:
        choice, printable = (
            FormChoice.of(self._options.forms_of(work.language.lineage)),
            self._options.printable_scripts,
        )
        if not printable or choice.romanised() == choice or not lacks_letters(work, printable):
            return choice
        typed, romanised = (with_forms(work, each, self._finder) for each in (choice, choice.romanised()))
        if _printed(typed) == _printed(romanised):  # it has no such form, or prints in no other anyway
            return choice
        work.warn("tex-font", "pdflatex cannot print this work's own letters, so its romanised form stands in")
        return choice.romanised()

    def _by_custom(self, work: Work) -> Work:
        """The work with its names as their countries' lists have them."""
        if work.entry.csl_type and not self._options.compatibility.keeps_sort_keys:
            work = with_names(work, with_family_suffix)
        if self._options.syllable_initials:
            work = with_names(work, with_syllable_initials)
        if self._language.stated("names.whole") and not self._options.compatibility.keeps_sort_keys:
            return with_names(work, partial(whole_at_home, work=work, language=self._language))
        return work

    def _edited(self, work: Work) -> Work:
        """The work under the options `abbreviations`, `omit` and `highlight`."""
        work = work.seen_in(self._terms_of(work.language))
        if self._journals and (short := self._journals.short_form("container-title", work.string("journaltitle"))):
            work = work.with_fields({"journaltitle": TextValue(short), "journalsubtitle": None})
        return self._highlighter.highlighted(without_fields(work, self._omitted))

    def _in_forms(
        self, work: Work, choice: FormChoice, terms: Language | None = None, *, is_paired: bool = False
    ) -> ListedWork:
        view, further = ChosenForms(work) if choice == FormChoice() else with_forms(work, choice, self._finder)
        if is_paired:
            terms = self._languages.for_terms(view.language, self._language)
        view = self._by_custom(view).seen_in(terms or self._terms_of(view.language))
        if self._options.compatibility.reads_habits:
            view = as_meant(view)
        appended = [field for field in self._appended if states(view, field)]
        return ListedWork(view.with_marks() if further or is_paired or appended else view, further, appended=appended)

    def _language_note(self, language: Language, view: Work) -> Language | None:
        return language if self._options.language_note and language.base != view.reference_language.base else None

    def _annotation(self, work: Work, terms: Language) -> Text:
        """An annotation is the document's own prose, so its language chooses among the switches."""
        text = work.seen_in(self._language).context_of("annotation").choose(work.source_text("annotation"))
        language = self._languages.by_script(plain(text), self._language)
        return text if language is terms else wrap("lang", text, language.tag)


def _printed(chosen: ChosenForms) -> tuple[object, ...]:
    return {name: value.sample() for name, value in chosen.work.fields.items()}, chosen.further
