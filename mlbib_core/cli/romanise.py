"""`mlbib romanise`: writes drafts of the missing romanised forms into a library."""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.terminal import counted, print_diagnostics, progress
from mlbib_core.cli.common import add_edited_file, add_options, listed, options_from
from mlbib_core.processor import Processor
from mlbib_core.upkeep import pinyin
from mlbib_core.upkeep.editing import SourceEditor
from mlbib_core.upkeep.exporting import all_works
from mlbib_core.upkeep.romanising import FormDrafter


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_edited_file(parser)
    add_options(parser, ("romanise", "default-language", "language-files", "encoding"))


def run(arguments: argparse.Namespace) -> int:
    options = options_from(arguments)
    if not options.romanise and not pinyin.is_installed():
        raise MlbibError("usage", "name a scheme, as in --romanise russian=ala-lc")
    editor = SourceEditor(arguments.file, options.encoding, "mlbib romanise", in_place=arguments.in_place)
    processor = Processor(editor.library, replace(options, romanise={}))
    drafter = FormDrafter(processor.configuration, options.romanise)
    with progress(processor.describe_progress):
        lacking = {work: fields for work in all_works(processor.configuration) if (fields := drafter.lacking(work))}
        drafts = {work: drafter.drafts(work, for_csl=editor.is_csl) for work in lacking}
        additions = {work.key: fields for work, (fields, _) in drafts.items() if fields}
        written = editor.write(additions, arguments.output)
    print_diagnostics([*editor.library.report, *editor.library.outside_entries])
    left = [work for work, (_, is_whole) in drafts.items() if not is_whole]
    summary = f"Romanised {counted(len(written), 'entry', 'entries')}."
    if written:
        summary += " These are drafts: check word division, capitals and names."
    sys.stderr.write(
        f"{summary}\n"
        + listed("Drafted", [key for key in additions if key in written])
        + listed("No scheme for some fields", [work.key for work in left])
        + listed("Not written, as the fields found no safe place", [key for key in additions if key not in written])
    )
    if not pinyin.is_installed() and any(work.language.base == "zh" for work in left):
        sys.stderr.write("Install mlbib[pinyin] for drafts of Chinese titles.\n")
    return 0
