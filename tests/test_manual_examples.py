"""Runs the examples of each page of the manual, in order, in an empty folder.

A code block is saved as a file if the text before it ends in the file's name, as in "Save this as `refs.bib`:". In a
`console` block, each `$` line is run, and must print the lines below it, where `…` stands for any text. A comment
`<!-- not run: why -->` before a block exempts it.
"""

import os
import re
import shlex
import subprocess

import pytest
from support import PANDOC, ROOT, fold, program

BLOCK = re.compile(r"^(?P<fence>```+)(?P<kind>.*)\n(?P<text>(?:.*\n)*?)(?P=fence)$", re.M)
FILE_NAME = re.compile(r"`([\w./-]+\.\w+|latexmkrc)`:\s*\Z")
PAGES = [path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if "\n$ " in path.read_text("utf-8")]
# What an example needs beyond mlbib, Sphinx and pandoc, by a word in it.
NEEDS = {
    r"\.bst|bibtex|-o \S+\.pdf|latex": "kpsewhich",
    "latexmk": "latexmk",
    "makeinfo": "makeinfo",
    "pdftotext": "pdftotext",
}


def steps(page):
    """Each file as (name, text, None), and each command as (None, command, output)."""
    end = 0
    for block in BLOCK.finditer(page):
        before, end = page[end : block.start()], block.end()
        if re.search(r"<!-- not run: .+ -->\s*\Z", before):
            continue
        if block["kind"] == "console":
            for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block["text"], re.M):
                yield None, command, shown
        elif name := FILE_NAME.search(before):
            yield name[1], block["text"], None


def run(command, folder):
    for pattern, needed in NEEDS.items():
        if re.search(pattern, command.replace("--to bibtex", "")):
            program(needed)
    words = [program("sh"), "-c", command] if re.search(r"[|<>$\\&;*]", command) else shlex.split(command)
    if words[0] not in ("mlbib", "pandoc"):
        program(words[0])
    environment = os.environ | {"HOME": str(folder), "XDG_DATA_HOME": str(folder / "data"), "NO_COLOR": "1"}
    environment["PATH"] = os.path.dirname(PANDOC) + os.pathsep + environment["PATH"]
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.run(words, cwd=folder, env=environment, encoding="utf-8", errors="replace", **streams)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_examples_print_what_the_page_shows(path, tmp_path):
    for name, text, shown in steps(path.read_text("utf-8")):
        if name:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")
            continue
        result = run(text, tmp_path)
        if shown.strip():
            pattern = ".*".join(re.escape(part.strip()) for part in fold(shown).split("…"))
            assert re.fullmatch(pattern, fold(result.stdout)), f"$ {text}\n{result.stdout}"
        assert result.returncode == 0 or "error" in shown, f"$ {text}\n{result.stdout}"


def test_a_page_has_files_commands_and_exemptions():
    page = "Save as `a.bib`:\n\n```bibtex\nA\n```\n\n```console\n$ one\n1\n$ two\n```\n"
    page += "\n<!-- not run: it installs -->\n```console\n$ three\n```\n"
    assert list(steps(page)) == [("a.bib", "A\n", None), (None, "one", "1\n"), (None, "two", "")]
