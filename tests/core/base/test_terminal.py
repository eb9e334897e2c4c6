"""A standard output that takes nothing."""

import os
import subprocess

import pytest
from support import absent


@pytest.fixture
def command(tmp_path):
    (tmp_path / "refs.bib").write_text("@book{orr, author={Orr, Nell}, title={Ferries}, publisher={Keel}, year=1999}")
    return lambda *words, **streams: subprocess.run(
        ["mlbib", *words], cwd=tmp_path, stderr=subprocess.PIPE, text=True, **streams
    )


COMMANDS = [
    ["format", "refs.bib"],
    ["convert", "refs.bib", "--to", "xml"],
    ["check", "refs.bib"],
    ["languages"],
    ["html"],
]
DOCUMENT = '{"pandoc-api-version": [1, 23], "meta": {}, "blocks": []}'


@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
def test_a_full_output_is_one_line(command, words):
    if not os.path.exists("/dev/full"):
        absent("the system has no /dev/full")
    with open("/dev/full", "wb") as full:
        result = command(*words, input=DOCUMENT, stdout=full)
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert "cannot write to standard output" in result.stderr


@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
def test_a_closed_output_is_one_line(command, words):
    result = command(*words, input=DOCUMENT, preexec_fn=lambda: os.close(1))
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert "it is closed" in result.stderr
