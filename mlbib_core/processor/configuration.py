"""A set of options, resolved into the languages, order, style and works that they name."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from mlbib_core.base.diagnostics import MlbibError, Report, did_you_mean
from mlbib_core.base.files import find_file
from mlbib_core.base.option_values import FORM_ELEMENTS
from mlbib_core.base.options import Default, Options
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import replace
from mlbib_core.collation import find_order
from mlbib_core.languages import Language, Languages
from mlbib_core.model.catalog import Catalog
from mlbib_core.model.entry import Library
from mlbib_core.model.schema import FIELDS
from mlbib_core.model.work import Work
from mlbib_core.styles import load_style
from mlbib_core.styles.protocol import Style
from mlbib_core.wording.preparing.preparer import WorkPreparer

_WELL_FORMED_TAG = lazy_pattern(r"[A-Za-z]{1,3}(?:[-_@.].*)?")  # even if mlbib has no terms for it


def load_languages(options: Options, report: Report) -> Languages:
    """The built-in languages, with the user's own language files and terms."""
    files = [find_file(name, options.search_path, "language file") for name in options.language_files]
    return Languages(files, options.terms, report)


def named_language(languages: Languages, value: str, option: str, *words: str) -> Language:
    """The language that an option names; `words` are its other values, for the suggestion."""
    identified = languages.identify(value)
    if language := identified.language or languages.find(value):
        return language
    if identified.candidates:
        raise MlbibError("bad-option", f"{option}: '{value}' may mean any of {', '.join(identified.candidates)}")
    hint = did_you_mean(value, [*words, *languages.names()])
    raise MlbibError("bad-option", f"{option}: '{value}' is not a known language{hint}")


class Configuration:
    """Everything that follows from the options alone. A wrong value is an error here, before any work is done.

    With `keeps_marks`, every piece of a finished text says which field it came from.
    """

    def __init__(
        self, library: Library, options: Options, report: Report, style: Style | None = None, keeps_marks: bool = False
    ) -> None:
        self.keeps_marks = keeps_marks
        self.source = library
        self.options = options
        self.report = report
        self._has_reported_outside = False
        self._locator_words: dict[str, Mapping[str, str] | None] = {}
        self.style = style or load_style(options)
        self.languages = languages = load_languages(options, report)
        self.language = languages.get(options.lang or self.style.default_language or "en")
        if options.lang and not _WELL_FORMED_TAG.fullmatch(options.lang):
            self.language = named_language(languages, options.lang, "the document's language")
        self.options = options = self._with_forms(options)
        self.reference_language = self._choice(options.reference_language, "reference-language")
        self.citation_language = self._choice(options.citation_language, "citation-language")
        self.order = find_order(options.order or self.language, languages, report)
        self._groups = [named_language(languages, name, "language-groups") for name in options.language_groups]
        default = self.language
        if options.default_language not in ("", "document"):
            default = named_language(languages, options.default_language, "default-language")
        self.catalog = Catalog(library, languages, default, report, options)
        self.library = self.catalog.library  # which a preset may read otherwise than `source`
        self.catalog.style_macros = self.style.macros
        if options.append:
            from mlbib_core.wording.preparing.omission import field_named

            for name in options.append:
                self.known_field(field_named(name), "append")
        self.preparer = WorkPreparer(
            options, languages, self.catalog, self.language, self.reference_language, abbreviates=self.style.abbreviates
        )

    @cached_property
    def quiet_catalog(self) -> Catalog:
        """A catalog that reports nothing, for looking at entries that may stay unlisted."""
        return Configuration(self.source, self.options, Report(), self.style).catalog

    def report_outside_entries(self) -> None:
        """Report the text in the sources that belongs to no entry."""
        if not self._has_reported_outside:
            self._has_reported_outside = True
            self.report.extend(self.library.outside_entries)

    def known_field(self, name: str, option: str, *words: str) -> str:
        """A field that an option names: mlbib's, or one that some entry has. `words` are the option's other values."""
        entries = filter(None, map(self.library.get, self.library.keys()))
        if name in FIELDS or name in words or any(name in entry.fields for entry in entries):
            return name
        takes = ", ".join(words[:2]) + " or fields" if words else "fields"
        usual = [field for field in FIELDS if FIELDS[field].variables]
        hint = did_you_mean(name, [*usual, *words]) or did_you_mean(name, FIELDS)
        raise MlbibError("bad-option", f"the option {option} takes {takes}, not '{name}'{hint}")

    def work(self, key: str) -> Work:
        """The work of a key that the library is known to have."""
        work = self.catalog.get(key)
        assert work is not None
        return work

    def as_listed(self, work: Work) -> Work:
        """The work as a style gets it."""
        work = self.preparer.as_listed(work)
        return work.with_marks() if self.keeps_marks else work

    def locator_words(self, language: Language) -> Mapping[str, str] | None:
        """The style's own words for locators, if only those count, as under citeproc."""
        if self.options.compatibility.takes_only_styles_locators and language.tag not in self._locator_words:
            self._locator_words[language.tag] = self.style.locator_words(language)
        return self._locator_words.get(language.tag)

    def group_of(self, key: str) -> int:
        """A work's place under `language-groups`."""
        if not self._groups:
            return 0
        work = self.work(key)
        matches = (index for index, group in enumerate(self._groups) if is_in_language(work, group))
        return next(matches, len(self._groups))

    def _with_forms(self, options: Options) -> Options:
        """The options with a journal's forms, if asked for, and with tags for the languages in `forms`."""
        forms = options.forms
        if isinstance(forms, Default) and options.compatibility.follows_journals and self.language.script == "Latn":
            return replace(options, forms=self.style.forms)
        if isinstance(forms, str) or not any(isinstance(each, str) for each in forms.values()):
            return options
        words = ("default", *FORM_ELEMENTS)
        tags = {
            name: name if name == "default" else named_language(self.languages, name, "forms", *words).tag
            for name in forms
        }
        return replace(options, forms={tags[name]: preset for name, preset in forms.items()})

    def _choice(self, value: str, option: str) -> Language | None:
        if value == "entry":
            return None
        if value == "document":
            return self.language
        return named_language(self.languages, value, option, "entry", "document")


def is_in_language(work: Work, language: Language) -> bool:
    """Whether a work is in a language or one of its dialects."""
    return language.tag in work.language.lineage or language.tag == work.language.base
