"""`mlbib tag`: writes the languages that can be guessed into a library."""

from __future__ import annotations

import argparse
import os
import re
import sys
import textwrap
import unicodedata
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import partial

from mlbib_core.base.diagnostics import Location, MlbibError, Report
from mlbib_core.base.files import encoding_of, find_file, read_bytes, replace_file
from mlbib_core.base.terminal import counted, print_diagnostics, progress, write_output
from mlbib_core.base.text import plain
from mlbib_core.cli.common import add_options, options_from
from mlbib_core.cli.tag_places import LINE_END, LanguageSlot, in_bibtex, in_json, in_yaml
from mlbib_core.formats import read_library
from mlbib_core.languages import Language, Languages
from mlbib_core.languages.guessing.guesser import library_tags, scores
from mlbib_core.model.entry import Entry
from mlbib_core.model.schema import LANGUAGE_FIELDS
from mlbib_core.model.work import Work
from mlbib_core.processor import Processor
from mlbib_core.tex import Decoder, is_bare

_CSL_FORMATS = {".json": in_json, ".yaml": in_yaml, ".yml": in_yaml}
_NOT_WORKS = ("set", "xdata")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a .bib, CSL JSON or CSL YAML file")
    target = parser.add_mutually_exclusive_group()
    target.add_argument("-o", "--output", metavar="OUT", help="write to this file, not to standard output")
    target.add_argument("--in-place", action="store_true", help="replace the file")
    add_options(parser, ("language-files", "encoding"))


def run(arguments: argparse.Namespace) -> int:
    options = options_from(arguments)
    path = find_file(arguments.file, (), "source")
    if not os.path.isfile(path):  # it is read twice
        raise MlbibError("usage", "mlbib tag needs a file, not a pipe or a folder", Location(path))
    library = read_library([path], encoding=options.encoding)
    data = read_bytes(path)
    encoding, errors = _lossless_encoding(data, path)
    try:
        text = data.decode(encoding, errors)
    except UnicodeError:
        raise MlbibError("encoding", f"the file is not whole {encoding}, so it is left alone", Location(path)) from None
    in_csl = _CSL_FORMATS.get(os.path.splitext(path)[1].lower())
    places = _placed(library, (in_csl or in_bibtex)(text), text)

    processor = Processor(library, options)
    catalog = processor.configuration.catalog
    with progress(processor.describe_progress):
        works = [work for entry in library if (work := catalog.get(entry.key)) and work.type not in _NOT_WORKS]
        # Entries that state a language are guessed too, so that a second run sees the library as the first did.
        tags = library_tags([scores(partial(_field_text, work, catalog.decoder)) for work in works])
    guesses = {work: tag for work, tag in zip(works, tags, strict=True) if not _names_a_language(work)}
    if guesses and not places:
        raise MlbibError(
            "source-format", "mlbib tag writes only into .bib, CSL JSON and CSL YAML files", Location(path)
        )

    languages = processor.configuration.languages
    tagged = {work: languages.get(tag) for work, tag in guesses.items() if tag and work.key in places}
    spell = _csl_tag if in_csl else _babel_name
    result = _inserted(text, {places[work.key]: spell(work, each, languages) for work, each in tagged.items()})
    _write(result.encode(encoding, errors), path, arguments, is_changed=bool(tagged))
    print_diagnostics([*library.report, *library.outside_entries])
    untagged = {work.key: tag for work, tag in guesses.items() if work not in tagged}
    sys.stderr.write(_summary(tagged.values(), untagged, len(works) - len(guesses), languages))
    return 0


def _lossless_encoding(data: bytes, path: str) -> tuple[str, str]:
    """An encoding and error handler that read these bytes so that writing them gives the same bytes."""
    encoding = encoding_of(data, path, Report())
    if encoding in ("utf-16", "utf-32"):  # these would drop the mark, and write in this machine's byte order
        encoding += "-le" if data.startswith(b"\xff\xfe") else "-be"
    # Only ASCII is looked for and inserted, so any narrower encoding can pass for UTF-8.
    return (encoding, "surrogatepass") if encoding.endswith(("-le", "-be")) else ("utf-8", "surrogateescape")


def _field_text(work: Work, decoder: Decoder, field: str) -> str:
    """A field's plain text, read as in English whatever the entry states, so that tagging it changes no guess."""
    value = work.value(field)
    if value is None or not value.is_tex or is_bare(value.source):
        return value.sample() if value else ""
    return plain(decoder.decode(value.source, work.languages.get("en"), lambda *_, **__: None))


def _names_a_language(work: Work) -> bool:
    """Whether the entry or its parent has a language field, even one that names no known language."""
    return any(map(work.has, LANGUAGE_FIELDS)) or bool(work.parent and _names_a_language(work.parent))


def _placed(entries: Iterable[Entry], slots: Iterable[LanguageSlot], text: str) -> dict[str, LanguageSlot]:
    """Each entry's slot, by key: the one on its line, or of several there the one with its key."""
    line_starts = [0, *(found.end() for found in LINE_END.finditer(text))]
    by_line: dict[int, list[LanguageSlot]] = defaultdict(list)
    by_key: dict[tuple[int, str], LanguageSlot] = {}
    for slot in slots:
        line = bisect_right(line_starts, slot.start)
        by_line[line].append(slot)
        by_key.setdefault((line, unicodedata.normalize("NFC", slot.key)), slot)
    places = {}
    for entry in entries:
        line = entry.location.line
        # In YAML, an item may begin on the line after its dash.
        found = by_key.get((line, entry.key)) or by_key.get((line + 1, entry.key))
        # A key that is missing, or in an old encoding, cannot be compared.
        unclear = [each for each in by_line[line][:50] if not re.fullmatch("[!-~]+", each.key)]
        if found := found or (unclear[0] if len(unclear) == 1 else None):
            places[entry.key] = found
    return places


def _babel_name(work: Work, language: Language, languages: Languages) -> str:
    """The name that babel and biblatex know: `ngerman`, since `german` may mean the old spelling."""
    names = (method.name for method in languages.methods(language.tag) if method.marker == "babel")
    return next((name for name in names if languages.find(name) is language), language.name)


def _csl_tag(work: Work, language: Language, languages: Languages) -> str:
    return languages.as_written(language, work.string("title")).tag


def _inserted(text: str, values: Mapping[LanguageSlot, str]) -> str:
    pieces, done = [], 0
    for place in sorted(values, key=lambda place: place.position):
        pieces += [text[done : place.position], place.before, values[place], place.after]
        done = place.position + place.replaced
    return "".join(pieces) + text[done:]


def _write(content: bytes, path: str, arguments: argparse.Namespace, *, is_changed: bool) -> None:
    if arguments.in_place:
        if is_changed:
            replace_file(path, content, in_place=True)
    elif arguments.output and arguments.output != "-":
        replace_file(arguments.output, content, [path])
    else:
        write_output(content)


def _summary(tagged: Iterable[Language], untagged: Mapping[str, str], stating: int, languages: Languages) -> str:
    """The count by language, and the keys that got none. `untagged` holds the guess of each, if it has one."""
    english = languages.get("en")
    counts = Counter(english.name_of(language) for language in tagged)
    lines = [f"Tagged {counted(counts.total(), 'entry', 'entries')}; {stating:,} had a language already."]
    lines += (f"{count:>8,}  {name}" for name, count in counts.most_common())
    for heading, has_guess in (("Unsure", False), ("Not tagged, as the field found no safe place", True)):
        if keys := [key for key, tag in untagged.items() if bool(tag) == has_guess]:
            listed = f"{heading} ({len(keys):,}): {', '.join(keys)}"
            lines.append(
                textwrap.fill(listed, 100, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
            )
    return "".join(f"{line}\n" for line in lines)
