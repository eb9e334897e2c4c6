"""`mlbib tag`: writes the languages that can be guessed into a library."""

from __future__ import annotations

import argparse
import sys
from collections import Counter
from functools import partial

from mlbib_core.base.terminal import counted, print_diagnostics, progress
from mlbib_core.base.text import plain
from mlbib_core.cli.common import add_edited_file, add_options, listed, options_from
from mlbib_core.formats.bibtex.biblatex import babel_name
from mlbib_core.languages import Language
from mlbib_core.languages.guessing.guesser import library_tags
from mlbib_core.model.schema import LANGUAGE_FIELDS
from mlbib_core.model.work import Work
from mlbib_core.processor import Processor
from mlbib_core.tex import Decoder, is_bare
from mlbib_core.upkeep.editing import SourceEditor

_NOT_WORKS = ("set", "xdata")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_edited_file(parser)
    add_options(parser, ("language-files", "encoding"))


def run(arguments: argparse.Namespace) -> int:
    options = options_from(arguments)
    editor = SourceEditor(arguments.file, options.encoding, "mlbib tag", in_place=arguments.in_place)
    library = editor.library
    processor = Processor(library, options)
    catalog, languages = processor.configuration.catalog, processor.configuration.languages
    with progress(processor.describe_progress):
        works = [work for entry in library if (work := catalog.get(entry.key)) and work.type not in _NOT_WORKS]
        # Entries that state a language are guessed too, so that a second run sees the library as the first did.
        tags = library_tags([languages.scores(partial(_field_text, work, catalog.decoder)) for work in works])
        unstated = {work: tag for work, tag in zip(works, tags, strict=True) if not _names_a_language(work)}
        guesses = {work: languages.get(tag) for work, tag in unstated.items() if tag}
        additions = {work.key: _field(work, language, editor.is_csl) for work, language in guesses.items()}
        written = editor.write(additions, arguments.output)
    missing = (each for each in processor.report if each.code == "missing-package")
    print_diagnostics([*library.report, *library.outside_entries, *missing])
    english = languages.get("en")
    counts = Counter(english.name_of(language) for work, language in guesses.items() if work.key in written)
    sys.stderr.write(
        f"Tagged {counted(len(written), 'entry', 'entries')}; {len(works) - len(unstated):,} had a language already.\n"
        + "".join(f"{count:>8,}  {name}\n" for name, count in counts.most_common())
        + listed("Unsure", [work.key for work in unstated if work not in guesses])
        + listed("Not tagged, as the field found no safe place", [key for key in additions if key not in written])
    )
    return 0


def _field(work: Work, language: Language, is_csl: bool) -> dict[str, str]:
    if is_csl:
        return {"language": work.languages.as_written(language, work.string("title")).tag}
    return {"langid": babel_name(language, work.languages) or language.name}


def _field_text(work: Work, decoder: Decoder, field: str) -> str:
    """A field's plain text, read as in English whatever the entry states, so that tagging it changes no guess."""
    value = work.value(field)
    if value is None or not value.is_tex or is_bare(value.source):
        return value.sample() if value else ""
    return plain(decoder.decode(value.source, work.languages.get("en"), lambda *_, **__: None))


def _names_a_language(work: Work) -> bool:
    """Whether the entry or its parent has a language field, even one that names no known language."""
    return any(map(work.has, LANGUAGE_FIELDS)) or bool(work.parent and _names_a_language(work.parent))
