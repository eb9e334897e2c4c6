"""The command line, with BibTeX's flags and exit statuses."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Sequence

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.files import find_file, read_bytes, replace_file
from mlbib_core.base.terminal import write_output
from mlbib_core.cli.common import ArgumentParser, add_options, guarded, print_diagnostics
from mlbib_core.mlbibtex.blg import BANNER, log_text

_CANNOT_START = 1
_ERRORS = 2
_PACKAGE = "mlbib.sty"


def main(arguments: Sequence[str] | None = None) -> int:
    return guarded(lambda: _run(sys.argv[1:] if arguments is None else arguments))


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="mlbibtex",
        description="Write JOB.bbl and JOB.blg for the citations in JOB.aux, to suit the preamble of JOB.tex.",
        epilog="The document gives the style and the language, unless a flag does. As in BibTeX, one dash will do.",
    )
    parser.add_argument("job", nargs="?", metavar="JOB[.aux]")
    parser.add_argument("--sty", action="store_true", help="write the LaTeX package mlbib.sty into this folder")
    parser.add_argument("--terse", "--quiet", action="store_true", help="print only warnings and errors")
    parser.add_argument("--version", action="version", version=BANNER)
    add_options(parser)
    return parser


def _write_package() -> None:
    """Write `mlbib.sty`, in place of no file but an earlier release's."""
    content = read_bytes(os.path.join(os.path.dirname(__file__), "package", _PACKAGE))
    if os.path.lexists(_PACKAGE) and b"\\mlbibbegincitations" not in read_bytes(_PACKAGE):
        raise MlbibError("usage", f"the file {_PACKAGE} here is not mlbib's package; move it away first")
    replace_file(_PACKAGE, content)
    write_output(f"{_PACKAGE}\n".encode())


def _run(typed: Sequence[str]) -> int:
    # Imported here, where the collector of cycles is off.
    from mlbib_core.mlbibtex.context_run import ContextRun
    from mlbib_core.mlbibtex.context_source import read_context_source
    from mlbib_core.mlbibtex.job import BibtexRun
    from mlbib_core.mlbibtex.search import first_file

    try:
        parser = _parser()
        arguments = parser.parse_args([re.sub(r"^-(?=[a-z]{2})", "--", each) for each in typed])
        if arguments.sty:
            _write_package()
            if not arguments.job:
                return 0
        if not arguments.job:
            parser.error("the following arguments are required: JOB[.aux]")
        aux = arguments.job.removesuffix(".aux") + ".aux"
        aux = first_file([aux]) or aux
        if not (context := read_context_source(os.path.splitext(aux)[0])):
            aux = find_file(aux, (), "auxiliary file")
    except MlbibError as error:
        print(error, file=sys.stderr)
        return _CANNOT_START
    job = ContextRun(aux, arguments, context) if context else BibtexRun(aux, arguments)
    try:
        job.run()
    except MlbibError as error:
        job.report.add(error.diagnostic)
    replace_file(job.name + ".blg", log_text(job.progress, job.report, job.notes).encode("utf-8", "replace"))
    print_diagnostics(job.report)
    if not arguments.terse:
        write_output(os.fsencode("".join(f"{line}\n" for line in (BANNER, *job.progress))))
    return _ERRORS if job.failed() else 0
