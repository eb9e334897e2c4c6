"""Writes works as a library in another format, and reads the result back to check it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from mlbib_core.base.text import Text, concat, join, wrap
from mlbib_core.formats.bibtex import biblatex
from mlbib_core.formats.bibtex.csl_field import csl_field
from mlbib_core.languages.romanisation import Romanisers
from mlbib_core.model.output import OutputContext
from mlbib_core.model.value import TextValue, Value
from mlbib_core.model.work import Work
from mlbib_core.processor import Configuration, Processor
from mlbib_core.upkeep.comparison import Comparison, report_differences
from mlbib_core.wording.forms.choice import FormChoice, with_forms
from mlbib_core.wording.forms.finder import FormFinder
from mlbib_core.wording.preparing.omission import omitted_fields, without_fields

EXTENSIONS = {"xml": ".xml", "bibtex": ".bib", "biblatex": ".bib", "csl-json": ".json"}


def all_works(configuration: Configuration) -> list[Work]:
    return [configuration.work(entry.key) for entry in configuration.catalog.library]


class Export:
    """The works as the options `reference-language`, `omit` and `forms` leave them.

    `aliases` has further keys for some of them. `is_part` says that they are not the whole library.
    """

    def __init__(
        self,
        works: Iterable[Work],
        processor: Processor,
        aliases: Mapping[str, Sequence[str]] = {},
        *,
        is_part: bool = False,
    ) -> None:
        self._processor = processor
        self._aliases = aliases
        self._is_part = is_part
        self._configuration = configuration = processor.configuration
        self._omitted = omitted_fields(processor.options.omit)
        romanisers = Romanisers(processor.options.romanise, configuration.languages)
        self._finder = FormFinder(configuration.languages, configuration.language, romanisers)
        self.works = [self._view(work) for work in works]

    def checked_text(self, to: str, *, only_by_style: bool = False) -> str:
        """The library's text. What would print differently from it is reported."""
        by_variables = to != "bibtex" and not only_by_style
        comparison = Comparison(self._processor, by_style=to != "csl-json" or only_by_style, by_variables=by_variables)
        if to == "biblatex":
            entries, differences = self.biblatex_entries(comparison)
            text = self.biblatex_text(entries)
        else:
            text = export(self.works, to, self._processor.output_context)
            keys = {work.key: work.key for work in self.works}
            if to == "bibtex":
                from mlbib_core.formats.bibtex.writer import written_keys

                keys = written_keys([work for work in self.works if work.type != "xdata"])
            differences = comparison.differences(
                text, "export" + EXTENSIONS[to], {work: keys.get(work.key, "") for work in self.works}
            )
        report_differences(differences)
        return text

    def biblatex_entries(self, comparison: Comparison) -> tuple[list[biblatex.WrittenEntry], dict[Work, str]]:
        """The entries, and how works would print differently. One from CSL data gets the field `csl` if it needs it."""
        chooses = self._configuration.reference_language is not None
        entries = [
            biblatex.written_entry(work, self._configuration.work(work.key), chooses=chooses) for work in self.works
        ]
        for entry in entries:
            entry.aliases += self._aliases.get(entry.work.key, ())
        biblatex.settle_keys(entries)
        differences = self.differences(entries, entries, comparison)
        if items := [entry for entry in entries if entry.work in differences and entry.work.entry.csl_type]:
            for entry in items:
                del differences[entry.work]
                entry.fields["csl"] = csl_field(entry.work.entry, entry.fields)
            differences |= self.differences(items, items, comparison)
        return entries, differences

    def differences(
        self, entries: Sequence[biblatex.WrittenEntry], checked: Iterable[biblatex.WrittenEntry], comparison: Comparison
    ) -> dict[Work, str]:
        keys = {entry.work: entry.key for entry in checked}
        return comparison.differences(self.biblatex_text(entries), "export.bib", keys)

    def biblatex_text(self, entries: Sequence[biblatex.WrittenEntry]) -> str:
        return biblatex.library_text(entries, self._processor.library.preambles, only_used=self._is_part)

    def _view(self, work: Work) -> Work:
        work = work.seen_in(self._configuration.reference_language or work.language)
        if self._omitted:
            work = without_fields(work, self._omitted)
        return work if self._processor.options.forms == "typed" else self._in_forms(work)

    def _in_forms(self, whole: Work) -> Work:
        """The work with each field as it prints, for programs that know of no forms."""
        work, further = with_forms(
            whole, FormChoice.of(self._configuration.options.forms_of(whole.language.lineage)), self._finder
        )
        changes: dict[str, Value | None] = {
            name: value.changed(forms=()) for name, value in work.fields.items() if value.forms
        }
        for forms in further:
            field = forms.subtitle if work.has(forms.subtitle) else forms.field
            bracketed = join("; ", (text for _, text in forms.bracketed))
            added: Text = join(" ", (forms.beside, bracketed and concat("[", bracketed, "]")))
            changes[field] = TextValue(concat(work.source_text(field), " ", wrap("protected", added)))
        return work.with_fields(changes).seen_in(self._configuration.reference_language or work.language)


def export(works: Sequence[Work], to: str, context: OutputContext) -> str:
    """The works in a format other than biblatex. A writer is handed the wording that it needs from the styles."""
    if to == "xml":
        from mlbib_core.formats.xml import writer as xml

        return xml.export(works, context)
    if to == "bibtex":
        from mlbib_core.formats.bibtex import writer as bibtex
        from mlbib_core.styles.reduction.reducer import reduce_for_export

        return bibtex.export(works, context, reduce_for_export)
    from mlbib_core.formats.csl import writer as csl
    from mlbib_core.styles.csl.variables import csl_item

    return csl.export(works, context, csl_item)
