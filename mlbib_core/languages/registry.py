"""Finds the language that an identifier, a tag, a field or a script stands for."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from mlbib_core.base.diagnostics import MlbibError, Report, did_you_mean
from mlbib_core.base.records import NamedTuple
from mlbib_core.languages import catalogue, cldr
from mlbib_core.languages.directory import Directory
from mlbib_core.languages.files.reader import Settings, option_settings, shipped_settings
from mlbib_core.languages.identifiers.spellings import Spellings
from mlbib_core.languages.identifiers.tags import UNDETERMINED, script_subtag
from mlbib_core.languages.language import Language
from mlbib_core.languages.methods import DEFAULT_METHODS, Method, reached_by
from mlbib_core.languages.scripts import (
    CONVENTIONS,
    USUAL_LANGUAGE,
    has_latin_words,
    letters_by_script,
    ruling_script,
    scripts_within,
)

if TYPE_CHECKING:
    from mlbib_core.languages.guessing.guesser import FieldText

_Answer = TypeVar("_Answer")
_TWO_SCRIPTS = ("az", "bs", "sr", "uz")  # written in Latin or Cyrillic letters


class Identification(NamedTuple):
    """What an identifier means. An unknown one has neither a language nor candidates."""

    language: Language | None
    exact_name: bool = False  # a full name or alias, not a code or a prefix
    candidates: tuple[str, ...] = ()  # the languages that an ambiguous prefix may mean


class Languages:
    """The languages of one run. `files` and `terms` are the options language-files and terms."""

    def __init__(
        self, files: Sequence[str] = (), terms: Mapping[str, Mapping[str, object]] = {}, report: Report | None = None
    ) -> None:
        self._report = Report() if report is None else report
        self._directory = Directory(files)
        self._by_tag: dict[str, Language] = {}
        self._by_identifier: dict[str, Language] = {}
        self._by_field_value: dict[str, Language | None] = {}
        self._terms: dict[str, list[Settings]] = {}
        for name, overrides in terms.items():
            tag = self._tag(name)
            if tag is None:
                raise MlbibError("bad-terms", f"option terms: unknown language '{name}'{self.suggestion(name)}")
            self._terms.setdefault(tag, []).insert(0, option_settings(name, overrides))

    def get(self, identifier: str) -> Language:
        """The language of an identifier or any tag. What means nothing gives the undetermined language."""
        language = self._by_tag.get(identifier) or self._by_identifier.get(identifier)
        if language is None:
            tag = self._tag(identifier) or self._directory.canonical(identifier) or UNDETERMINED
            language = self._by_identifier[identifier] = self._language(tag)
        return language

    def identify(self, identifier: str) -> Identification:
        """What an identifier means as a name or alias, else as a code or tag, else as a prefix. Letter case matters."""
        tags = self._tags(identifier)
        if len(tags) == 1:
            return Identification(self._language(tags[0]), identifier in self._directory.tags_by_name)
        return Identification(None, candidates=self._candidates(identifier) if tags else ())

    def find(self, value: str) -> Language | None:
        """The language of an entry's field, in any usual spelling."""
        if value not in self._by_field_value:
            tag = self._tag(value, shortest_prefix=3)
            self._by_field_value[value] = self._language(tag) if tag else None
        return self._by_field_value[value]

    def by_script(self, sample: str, default: Language, names: str = "") -> Language:
        """The default language, unless the script of the sample rules it out. The authors' names settle close calls."""
        script = ruling_script(sample, default.script, names)
        if not script:
            return default
        if default.base == "sr" and script in ("Latn", "Cyrl"):  # Serbian is written in both
            return self.get(f"sr-{script}")
        if default.romanised and script in scripts_within(self.get(default.base).script):
            return self.get(default.base)
        return self.get(USUAL_LANGUAGE[script])

    def as_written(self, language: Language, sample: str, names: str = "") -> Language:
        """The language in the script of a sample: Russian in Latin letters is `ru-Latn`, and the reverse.

        If the authors' `names` are in the language's own script, a title such as "Microsoft Excel" changes nothing.
        """
        if language.script == "Latn" and (
            sample.isascii() or not (language.romanised or language.base in _TWO_SCRIPTS)
        ):
            return language
        script = ruling_script(sample, language.script)
        if not script or (script == "Latn" and not has_latin_words(sample)):
            return language
        if not letters_by_script(names).keys().isdisjoint(set(scripts_within(language.script)) - {"Latn"}):
            return language
        usual = self.get(language.base)
        if script in scripts_within(usual.script):
            return usual
        tag = f"{language.base}-{script}"
        return self.get(tag) if script == "Latn" or tag in self._directory.listings else language

    def for_terms(self, language: Language, document: Language) -> Language:
        """The language of a reference's terms. A romanised work takes the document's if that is in Latin letters."""
        if not language.romanised:
            return language
        return document if document.script == "Latn" and not document.romanised else self.get("en")

    def guess(self, field: FieldText) -> Language | None:
        """The language that an entry is confidently in, by the plain text of its fields."""
        from mlbib_core.languages.guessing import guesser

        tag = guesser.confident_tag(self.scores(field))
        return self.get(tag) if tag else None

    def scores(self, field: FieldText) -> dict[str, float]:
        """By tag, how well each language fits an entry."""
        from mlbib_core.languages.guessing import guesser

        return self._detected(lambda: guesser.scores(field)) or {}

    def is_foreign(self, field: FieldText) -> bool:
        """Whether an entry is confidently not in English. This is much quicker than `guess`."""
        from mlbib_core.languages.guessing import guesser

        return bool(self._detected(lambda: guesser.is_foreign(field)))

    def contradiction(self, stated: Language, field: FieldText) -> Language | None:
        """The language that an entry is clearly in, if that is not the stated one."""
        from mlbib_core.languages.guessing import guesser

        tag = self._detected(lambda: guesser.contradicting_tag(stated.base, stated.script, field))
        return self.get(tag) if tag else None

    def _detected(self, ask: Callable[[], _Answer]) -> _Answer | None:
        """An answer that may need the detector. Without that, the run goes on."""
        from mlbib_core.languages.guessing.detector import DetectorMissingError

        try:
            return ask()
        except DetectorMissingError:
            message = (
                "the package langidentify cannot be loaded, so languages are not guessed; "
                "reinstall it, or set guess-language to off"
            )
            self._report.warn("missing-package", message, once="detector")
            return None

    def methods(self, identifier: str) -> tuple[Method, ...]:
        """The methods that an identifier reaches. Of those with one marker, the most fitting comes first."""
        tags = self._tags(identifier)
        return reached_by(self._names(identifier), self._directory.methods(tags[0])) if len(tags) == 1 else ()

    def default_method(self, marker: str) -> Method | None:
        """The method that a package uses for the languages that it does not know."""
        return DEFAULT_METHODS.get(marker)

    def with_files(self) -> list[Language]:
        """The languages and dialects that have a file, by tag."""
        return [self._language(tag) for tag in sorted(catalogue.shipped_tags().union(self._directory.user_files))]

    def with_user_files(self) -> list[Language]:
        return [self._language(tag) for tag in self._directory.user_files]

    def names(self) -> list[str]:
        """The names and aliases of all languages."""
        return list(self._directory.tags_by_name)

    def aliases(self, language: Language) -> tuple[str, ...]:
        """The names of this very dialect, the usual one first."""
        listing = self._directory.listings.get(language.tag)
        return listing.names if listing else ()

    def suggestion(self, identifier: str) -> str:
        """The tail of a message about an identifier that means no language."""
        if candidates := self._candidates(identifier):
            return f"; it may mean {', '.join(candidates)}"
        return did_you_mean(identifier, self._directory.tags_by_name)

    @cached_property
    def _spellings(self) -> Spellings:
        return Spellings(self._directory.listings.values())

    def _names(self, identifier: str) -> tuple[str, ...]:
        """The names that an identifier stands for, the shortest first; none for a code."""
        if identifier in self._directory.tags_by_name:
            return (identifier,)
        if self._directory.exact(identifier):
            return ()
        return tuple(sorted(self._directory.tree.starting_with(identifier), key=len))

    def _tags(self, identifier: str) -> list[str]:
        """The tags that an identifier may mean. A prefix of a language and of its dialects means the language."""
        if tag := self._directory.exact(identifier):
            return [tag]
        names = self._names(identifier)
        tags = list(dict.fromkeys(self._directory.tags_by_name[name] for name in names))
        if len({tag.partition("-")[0] for tag in tags}) == 1 or all(name.startswith(names[0]) for name in names):
            return tags[:1]
        return tags

    def _candidates(self, identifier: str) -> tuple[str, ...]:
        """One name for each language that a prefix may mean: the usual one if that fits."""
        by_code: dict[str, str] = {}
        for name in self._names(identifier):
            listing = self._directory.listings[self._directory.tags_by_name[name]]
            usual = listing.names[0]
            by_code.setdefault(listing.tag.partition("-")[0], usual if usual.startswith(identifier) else name)
        return tuple(sorted(by_code.values()))

    def _tag(self, text: str, shortest_prefix: int = 1) -> str | None:
        """The tag of an identifier or any other spelling of a language. A code outranks a prefix: `sco` is Scots."""
        if tag := self._directory.exact(text):
            return tag
        tags = self._tags(text) if len(text) >= shortest_prefix else []
        prefixed = tags[0] if len(tags) == 1 else None
        if prefixed and len(text) > 3:
            return prefixed
        return self._spellings.tag(text) or prefixed

    def _language(self, tag: str) -> Language:
        if tag not in self._by_tag:
            self._by_tag[tag] = self._build(tag)
        return self._by_tag[tag]

    def _build(self, tag: str) -> Language:
        lineage = self._directory.lineage(tag)
        # The option outranks every file, so that what it says of a language holds for the dialects too.
        files = [overrides for each in lineage for overrides in self._terms.get(each, ())]
        name = script = ""
        for each in lineage:
            own_files = self._directory.files(each)
            listing = self._directory.listings.get(each, catalogue.LanguageListing(each))
            stated_script = next((file["script"] for file in own_files if "script" in file), "")
            name = name or "".join(listing.names[:1])
            script = script or stated_script or script_subtag(each) or listing.script
            files += own_files
            if listing.english_name:
                files.append({"english-name": listing.english_name, "own-name": listing.own_name})
        script = script or cldr.likely_script(lineage[-1]) or "Latn"
        files.append(CONVENTIONS.get(script, {}))
        if romanised := script == "Latn" and self._is_romanised(lineage):
            own = [each for tag in lineage if script_subtag(tag) for each in self._terms.get(tag, ())]
            names = {key: file[key] for file in files[::-1] for key in ("english-name", "own-name") if key in file}
            files = [*own, {**names, "changes-case": False, "articles": ()}, shipped_settings("en")]
        return Language(name or tag, lineage, script, files, self._report, romanised)

    def _is_romanised(self, lineage: tuple[str, ...]) -> bool:
        """Whether a tag in Latin letters is of a language that has no such spelling of its own, as Serbian has."""
        if not any(map(script_subtag, lineage)) or self._language(lineage[-1]).script == "Latn":
            return False
        return not any(script_subtag(tag) and tag in self._directory.listings for tag in lineage)
