"""`mlbib bundle`: runs pandoc, and gathers what it wrote with the files that LaTeX will ask for."""

from __future__ import annotations

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from mlbib_core.base.diagnostics import Diagnostic, Location, MlbibError
from mlbib_core.base.files import find_file
from mlbib_core.base.terminal import print_diagnostics, write_output

from .. import invocation
from . import FOLDER_VARIABLE
from .folder import write_folder
from .handover import Handover

_OWN_FLAGS = re.compile(r"-[otw].*|--(?:output|to|write|extract-media)(?:=.*)?")
_PDF_MODES = {"pdflatex": 1, "lualatex": 4, "xelatex": 5}  # of latexmk
_USED_FILE = re.compile(
    r"\\(includegraphics|includesvg|input|include|documentclass|usepackage|RequirePackage|LoadClass)\*?\s*"
    r"(?:\[[^]]*\])?\s*\{([^{}#\\]+)\}"
)
_ENDINGS = {
    "includegraphics": ("", ".pdf", ".png", ".jpg", ".jpeg", ".eps"), "includesvg": ("", ".svg"),
    "input": (".tex", ""), "include": (".tex",), "documentclass": (".cls",), "LoadClass": (".cls",),
    "usepackage": (".sty",), "RequirePackage": (".sty",),
}  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "mlbib bundle DOC… -o DIR [-- PANDOC-OPTION…]"
    parser.add_argument("documents", nargs="+", metavar="DOC", help="a Markdown file; the first names the bundle's")
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help="the folder to write into")
    parser.set_defaults(passed_on=[])


def run(arguments: argparse.Namespace) -> int:
    documents = [find_file(name, (), "document") for name in arguments.documents]
    if own := next(filter(_OWN_FLAGS.fullmatch, arguments.passed_on), None):
        raise MlbibError("usage", f"a bundle sets pandoc's output itself, so it takes no '{own}' after '--'")
    # TeX takes few signs in a job's name.
    stem = re.sub(r"[^\w.-]+", "-", Path(documents[0]).stem).strip("-.") or "main"
    with tempfile.TemporaryDirectory() as work:
        if status := _run_pandoc(documents, arguments.passed_on, work):
            return status
        handover, media = Handover.taken_from(work), Path(work, "media")
        source = Path(work, "bundle.tex").read_text("utf-8").replace(f"{media.as_posix()}/", "")
        files = {path.relative_to(media).as_posix(): path.read_bytes() for path in media.rglob("*") if path.is_file()}
    named = (invocation.variables(["pandoc", *arguments.passed_on]) or {}).get("pdf-engine", [""])[0]
    engine = Path(named).name if Path(named).name in _PDF_MODES else "xelatex" if handover.needs_unicode else "pdflatex"
    source = _completed(source, handover.preamble, engine)
    warnings = list(_add_used_files(source, files, [Path(), Path(documents[0]).parent]))
    files |= {f"{stem}.tex": source.encode(), "latexmkrc": _latexmkrc(stem, engine).encode()}
    files |= {f"{stem}.bib": handover.library.encode()} if handover.library else {}
    write_folder(Path(arguments.output), files)
    print_diagnostics(warnings)
    notes = handover.notes + [f"the bundle needs {engine}; see that the journal offers it"] * (engine != "pdflatex")
    sys.stderr.write("".join(f"mlbib: note: {note} [bundle]\n" for note in notes))
    write_output(os.fsencode("".join(f"{os.path.join(arguments.output, name)}\n" for name in sorted(files))))
    return 0


def _run_pandoc(documents: Sequence[str], options: Sequence[str], work: str) -> int:
    """Have pandoc write the document and its figures into a folder. It prints its own messages and the filter's."""
    if not (pandoc := shutil.which("pandoc")):
        raise MlbibError("usage", "a bundle needs pandoc, which is not on PATH")
    program = shutil.which("mlbib", path=os.path.dirname(sys.argv[0])) or "mlbib"
    command = [pandoc, *(os.path.join(os.curdir, each) if each.startswith("-") else each for each in documents)]
    if (folder := os.path.dirname(documents[0])) and not any(each.startswith("--resource-path") for each in options):
        command.append(f"--resource-path={os.curdir}{os.pathsep}{folder}")
    command += (each for each in options if each not in ("--natbib", "--biblatex"))
    command += ["--filter", program, "--standalone", "--to=latex", f"--extract-media={Path(work, 'media')}"]
    command.append(f"--output={Path(work, 'bundle.tex')}")
    failed = subprocess.run(command, stdin=subprocess.DEVNULL, env=os.environ | {FOLDER_VARIABLE: work}).returncode
    return 2 if failed else 0


def _completed(source: str, lines: Sequence[str], engine: str) -> str:
    """The source with natbib's lines, and without the style that `--natbib` would name for BibTeX."""
    if not (start := re.search(r"^[^%\n]*?\\begin\{document\}", source, re.M)):
        raise MlbibError("usage", "the template writes no \\begin{document}, so this is no whole LaTeX document")
    preamble = re.sub(r"^\\bibliographystyle\{.*\}\n", "", source[: start.start()], flags=re.M)
    first = f"% !TEX program = {engine}\n" * (engine != "pdflatex")
    return first + preamble + "".join(f"{line}\n" for line in lines) + source[start.start() :]


def _add_used_files(source: str, files: dict[str, bytes], folders: Sequence[Path]) -> Iterator[Diagnostic]:
    """Add the author's own classes, packages, figures and inputs that raw LaTeX names, and tell of missing ones."""
    for command, names in _USED_FILE.findall(
        re.sub(r"(?<!\\)%.*|(?s:\\begin\{verbatim\}.*?\\end\{verbatim\})", "", source)
    ):
        if command == "includesvg":
            yield Diagnostic(
                "bundle", "LaTeX takes an SVG figure only through Inkscape; make it a PDF", Location(names)
            )
        for name in map(str.strip, names.split(",") if "ackage" in command else [names]):
            wanted = [os.path.normpath(name + ending).replace(os.sep, "/") for ending in _ENDINGS[command]]
            if not files.keys().isdisjoint(wanted):
                continue
            found = next(((each, at / each) for each in wanted for at in folders if (at / each).is_file()), None)
            if found and not (os.path.isabs(found[0]) or found[0].startswith("../")):
                content = files[found[0]] = found[1].read_bytes()
                if found[0].endswith((".tex", ".sty", ".cls")):
                    yield from _add_used_files(content.decode("utf-8", "replace"), files, folders)
            elif found or command.startswith("include"):
                reason = "lies outside the document's folder" if found else "was not found"
                yield Diagnostic("bundle", f"this file of \\{command} {reason}, so the bundle lacks it", Location(name))


def _latexmkrc(stem: str, engine: str) -> str:
    lines = [f"@default_files = ('{stem}.tex');", f"$pdf_mode = {_PDF_MODES[engine]};"]
    lines += [f"$pdflatex = '{engine} %O %S';  # also under 'latexmk -pdf'"] * (engine != "pdflatex")
    return "".join(f"{line}\n" for line in lines)
