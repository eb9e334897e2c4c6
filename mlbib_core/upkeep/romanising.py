"""Drafts the romanised forms that a library lacks, and notes the forms that a list would need."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from mlbib_core.base.diagnostics import Diagnostic, MlbibError, Report
from mlbib_core.base.text import own_words, plain
from mlbib_core.formats.bibtex.biblatex import names_for_biber
from mlbib_core.formats.csl.encode import to_markup
from mlbib_core.formats.csl.variables import NAME_VARIABLES, without_capitals
from mlbib_core.languages import Language, Languages
from mlbib_core.languages.romanisation import Romaniser, Romanisers
from mlbib_core.model.name import Name
from mlbib_core.model.schema import FIELDS, NAME_FIELDS
from mlbib_core.model.work import Work
from mlbib_core.processor import Configuration
from mlbib_core.upkeep import pinyin
from mlbib_core.wording.forms.choice import FormChoice
from mlbib_core.wording.forms.finder import ORIGINAL, ROMANISED, TRANSLATED, FormFinder, is_latin
from mlbib_core.wording.initials import initials

# The group of the option `forms` that decides for each role. People are a group of their own.
_GROUPS = {
    "title": "containers", "serial": "containers", "subtitle": "containers", "short-title": "containers",
    "other-title": "containers", "publisher": "publishers", "place": "publishers",
}  # fmt: skip


class _WithPinyin(Romanisers):
    """The schemes, and for Chinese the drafts of pinyin where a scheme cannot help."""

    def __init__(self, schemes: Mapping[str, str], languages: Languages) -> None:
        self._drafts = pinyin.is_installed()
        asked = {name for name, scheme in schemes.items() if scheme == "pinyin"}
        if asked and not self._drafts:
            raise MlbibError("missing-package", "drafts of pinyin need the extra pinyin; install mlbib[pinyin]")
        super().__init__({name: scheme for name, scheme in schemes.items() if name not in asked}, languages)

    def of(self, language: Language) -> Romaniser | None:
        scheme = super().of(language)
        if not self._drafts or language.base != "zh":
            return scheme
        return lambda text, name="": (scheme and scheme(text, name)) or pinyin.draft(text, bool(name))


class FormDrafter(FormFinder):
    """Makes the fields to add to an entry: multiscript fields, or for CSL data Cite Non-English's variables."""

    def __init__(self, configuration: Configuration, schemes: Mapping[str, str]) -> None:
        languages = configuration.languages
        super().__init__(languages, configuration.language, _WithPinyin(schemes, languages))

    def drafts(self, work: Work, *, for_csl: bool) -> tuple[dict[str, str], bool]:
        """The new fields, and whether they are all that the entry lacks."""
        variables = {field: variable for variable, field in work.entry.variables.items()}
        fields: dict[str, str] = {}
        is_whole = True
        for field in self.lacking(work):
            is_whole &= _by_scheme(self, work, field)
            if field in NAME_FIELDS:
                fields |= self._csl_names(work, field) if for_csl else self._bib_names(work, field)
            elif (form := self.field_form(work, field, ROMANISED)) and is_latin(plain(form.text)):
                if not for_csl:
                    fields[f"{field}_transliteration"] = form.value.source
                elif field in variables:
                    fields[f"cne-{variables[field]}-romanized"] = to_markup(without_capitals(form.text))
        return fields, is_whole

    def lacking(self, work: Work) -> list[str]:
        """The entry's own fields that are in another script, with no romanised form."""
        return [field for field in _fields_with_forms(work) if _lacks_romanised(self, work, field)]

    def _romanised(self, work: Work, field: str) -> list[Name | None]:
        return [self.name_form(work, field, name, ROMANISED) for name in self.with_name_forms(work, field).names]

    def _bib_names(self, work: Work, field: str) -> dict[str, str]:
        names = [name for name in self._romanised(work, field) if name]
        people = work.names(field)
        if len(names) < len(people.names):
            return {}
        # An abbreviation is stated only where the romanised name does not show it: `Yu.`
        names = [name._replace(abbr=()) if initials(name._replace(abbr=())) == name.abbr else name for name in names]
        bare = [name._replace(gender="", sortingkey="", identifier="") for name in names]
        return {f"{field}_transliteration": names_for_biber(people._replace(names=tuple(bare), collaborators=()))}

    def _csl_names(self, work: Work, field: str) -> dict[str, str]:
        """Cite Non-English counts the authors, and then all others."""
        roles = sorted(NAME_VARIABLES.intersection(work.entry.variables), key=["author", *work.entry.variables].index)
        held = [work.entry.variables[role] for role in roles]
        start = sum(len(work.names(other).names) for other in held[: held.index(field)])
        fields: dict[str, str] = {}
        typed = self.with_name_forms(work, field).names
        for number, (name, form) in enumerate(zip(typed, self._romanised(work, field), strict=True), start):
            if form and not _has_latin_form(name):
                parts = {"last": form.family(), "first": form.first}
                fields |= {
                    f"cne-creator-{number}-{part}-romanized": plain(text) for part, text in parts.items() if text
                }
        return fields


def _fields_with_forms(work: Work) -> Iterator[str]:
    for field in work.entry.fields:
        declared = FIELDS.get(field)
        is_printed = declared and (declared.role in _GROUPS or (field in NAME_FIELDS and declared.role != "sorting"))
        if is_printed and work.owns(field):
            yield field


def _has_latin_form(name: Name) -> bool:
    return any(is_latin(plain(form.full())) for form in (name, *name.forms) if form.identifier != TRANSLATED)


def _lacks_romanised(finder: FormFinder, work: Work, field: str) -> bool:
    if work.raw(field).isascii() and "\\" not in work.raw(field):
        return False
    if field in NAME_FIELDS:
        return not all(map(_has_latin_form, finder.with_name_forms(work, field).names))
    stated = (
        form.value.text(work.context_of(field)) for form in work.fields[field].forms if form.kind != "translation"
    )
    return not any(is_latin(own_words(text)) for text in (finder.typed(work, field).text, *stated))


def note_missing_forms(configuration: Configuration, report: Report) -> None:
    """Note each form that the option `forms` asks for, and that neither an entry nor a scheme gives."""
    options, catalog = configuration.options, configuration.quiet_catalog
    languages = catalog.decoder.languages
    takes_usual = options.compatibility.follows_journals and configuration.language.script == "Latn"
    finder = FormFinder(languages, configuration.language, Romanisers(options.romanise, languages, takes_usual))
    for work in filter(None, (catalog.get(entry.key) for entry in catalog.library)):
        choice, missing = FormChoice.of(options.forms_of(work.language.lineage)), []
        for field in _fields_with_forms(work):
            declared = FIELDS[field]
            group = "names" if field in NAME_FIELDS else "titles" if field == "title" else _GROUPS[declared.role]
            kinds = getattr(choice, group)
            if ROMANISED in kinds and _lacks_romanised(finder, work, field) and not _by_scheme(finder, work, field):
                missing.append(f"{field}_transliteration")
            if field != "title":
                continue
            if ORIGINAL in kinds and work.language.romanised and not work.fields[field].forms:
                missing.append("title_transliteration, for its own script")
            is_foreign = work.language.base != configuration.language.base
            if TRANSLATED in kinds and is_foreign and not finder.field_form(work, field, TRANSLATED):
                missing.append("title_translation")
        if missing:
            message = f"the chosen forms need {', '.join(missing)}"
            report.add(Diagnostic("missing-form", message, work.location, work.key, "info"))


def _by_scheme(finder: FormFinder, work: Work, field: str) -> bool:
    if field in NAME_FIELDS:
        return all(finder.name_form(work, field, name, ROMANISED) for name in finder.with_name_forms(work, field).names)
    return finder.field_form(work, field, ROMANISED) is not None
