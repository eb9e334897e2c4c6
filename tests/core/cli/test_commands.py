import contextlib
import json
import os
import subprocess
import sys

import pytest
from support import fold, run_mlbib

import mlbib_core

GOOD = "@book{weir, author={Ada Weir}, title={Locks}, publisher={Quay}, year=2001, month=may, language=english}\n"
FLAWED = GOOD + """@article{open,
  title = {Never {closed,
  year = 2002}
@boook{odd, title={\\odd{x}}, date={soon}, language=french}
"""  # fmt: skip


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "good.bib").write_text(GOOD)
    (tmp_path / "flawed.bib").write_text(FLAWED)
    return tmp_path


def at_a_terminal(folder, *command):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"} | {"TERM": "xterm"}
    process = subprocess.Popen(command, cwd=folder, stdin=theirs, stdout=theirs, stderr=theirs, env=environment)
    os.close(theirs)
    shown = b""
    with contextlib.suppress(OSError):  # Linux ends a terminal's output with an error
        while chunk := os.read(ours, 4096):
            shown += chunk
    os.close(ours)
    process.wait()
    return shown.decode()


def test_help_and_version(folder):
    assert "pandoc --filter mlbib" in run_mlbib(folder, "--help").stdout
    assert "--reference-language" in run_mlbib(folder, "format", "--help").stdout
    assert run_mlbib(folder, "--version").stdout == f"mlbib {mlbib_core.__version__}\n"


def test_no_arguments_at_a_terminal_print_help(folder):
    assert "usage: mlbib" in at_a_terminal(folder, "mlbib")


def test_format_takes_every_option(folder):
    flags = "--cite weir --lang fr --reference-language document --fonts name=uppercase --style alpha --strict"
    result = run_mlbib(folder, "format", "flawed.bib", *flags.split())
    assert (fold(result.stdout), result.stderr) == ("[Wei01] ADA WEIR. Locks. Quay, mai 2001.", "")


def test_format_to_a_file_by_its_extension(folder):
    assert run_mlbib(folder, "format", "good.bib", "-o", "out.html").stdout == ""
    assert '<div id="ref-weir" class="csl-entry" role="listitem" lang="en"' in (folder / "out.html").read_text()


def test_a_failure_leaves_the_old_output_and_sources_are_never_written(folder):
    (folder / "out.txt").write_text("old")
    assert run_mlbib(folder, "format", "flawed.bib", "--strict", "-o", "out.txt").returncode == 2
    assert (folder / "out.txt").read_text() == "old"
    (folder / "alias.bib").symlink_to("good.bib")
    assert "never written" in run_mlbib(folder, "convert", "good.bib", "--to", "bibtex", "-o", "alias.bib").stderr
    assert (folder / "good.bib").read_text() == GOOD


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("fromat good.bib", "did you mean 'format'?"),
        ("fromat", "did you mean 'format'?"),
        ("format", "FILE"),
        ("format god.bib", "did you mean 'good.bib'?"),
        ("format .", "cannot read"),
        ("format good.bib --stlye alpha", "did you mean '--style'?"),
        ("format good.bib --to htm", "did you mean 'html'?"),
        ("format good.bib --lang germna", "did you mean 'german'?"),
        ("format good.bib --default-language po", "polish"),
        ("format good.bib --encoding utf-9", "did you mean 'utf-8'?"),
        ("format good.bib --terms german", "NAME=VALUE"),
        ("format good.bib -o nowhere/out.txt", "cannot write"),
    ],
)
def test_a_mistake_is_one_line(folder, words, message):
    result = run_mlbib(folder, *words.split())
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr


def test_check_passes_a_sound_library(folder):
    result = run_mlbib(folder, "check", "good.bib")
    assert (result.returncode, result.stdout) == (0, "1 entry checked: 0 errors, 0 warnings, 0 notes\n")


def test_check_groups_its_findings_and_shows_the_line(folder):
    result = run_mlbib(folder, "check", "flawed.bib")
    assert result.returncode == 1
    assert "syntax (1)\nflawed.bib:3: error: open: the value of title is never closed" in result.stdout
    assert "      3 | title = {Never {closed,\n" in result.stdout
    assert "@article lacks author, journal" in result.stdout
    assert result.stdout.endswith("3 entries checked: 1 error, 4 warnings, 1 note\n")
    assert "\x1b" not in result.stdout
    assert "\x1b[1;31merror" in at_a_terminal(folder, "mlbib", "check", "flawed.bib")


def test_check_as_json(folder):
    report = json.loads(run_mlbib(folder, "check", "flawed.bib", "--format", "json").stdout)
    assert sorted((item["line"], item["severity"], item["code"]) for item in report["findings"]) == [
        (2, "info", "no-language"), (2, "warning", "missing-field"), (3, "error", "syntax"),
        (5, "warning", "date"), (5, "warning", "unknown-command"), (5, "warning", "unknown-type"),
    ]  # fmt: skip
    assert report["summary"] == {"entries": 3, "errors": 1, "warnings": 4, "notes": 1}


def test_progress_shows_at_a_terminal_and_is_wiped(folder):
    program = (
        "import threading; from mlbib_core.base.terminal import progress\n"
        "asked = threading.Event()\n"
        "with progress(lambda: asked.set() or 'reading 1 of 2 entries'): asked.wait(60)"
    )
    shown = at_a_terminal(folder, sys.executable, "-c", program)
    assert "mlbib: reading 1 of 2 entries" in shown
    assert shown.endswith("\r\x1b[K")


@pytest.mark.parametrize(
    ("name", "text", "flag"),
    [
        ("own.toml", 'name = "campus"\nparent = "british"\n', "--language-files"),
        (
            "own.bst",
            'ENTRY {} {} {} FUNCTION {book} { "\\bibitem{orr} x" write$ newline$ } READ ITERATE {book}',
            "--style",
        ),
    ],
)
def test_a_run_writes_over_nothing_that_it_reads(tmp_path, name, text, flag):
    (tmp_path / "own.bib").write_text("@book{orr, author={Orr, Nell}, title={Ferries}, publisher={Keel}, year=1999}")
    (tmp_path / name).write_text(text)
    result = run_mlbib(tmp_path, "format", "own.bib", flag, name, "-o", name)
    assert (result.returncode, (tmp_path / name).read_text()) == (2, text)
    assert "[output]" in result.stderr
