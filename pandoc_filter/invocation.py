"""The pandoc process that started the filter. pandoc tells a filter neither its flags nor its own path."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Iterator

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.pandoc_data import data_folders


def command_line() -> list[str] | None:
    """pandoc's words, beginning with the program; None where pandoc is not the caller, or the system won't say."""
    if "PANDOC_VERSION" not in os.environ or sys.platform == "win32":
        return None
    try:
        if os.path.isdir("/proc/self"):
            with open(f"/proc/{os.getppid()}/cmdline", "rb") as file:
                return os.fsdecode(file.read()).split("\0")[:-1]
        import subprocess

        return subprocess.check_output(["/bin/ps", "-ww", "-o", "args=", "-p", str(os.getppid())], text=True).split()
    except (OSError, ValueError):
        return None


def asks_for_citeproc(words: list[str]) -> bool:
    """Whether a command line, or a defaults file that it names, turns pandoc's own processor on."""
    if any(re.fullmatch("--citep(?:r|ro|roc)?|-[sN]*C[sN]*", word) for word in words):
        return True
    folders = [*_values(words, "--data-dir"), *data_folders()]
    return any(_defaults_ask(name, folders, ()) for name in _values(words, "-d", "--defaults"))


def _defaults_ask(name: str, folders: list[str], outer: tuple[str, ...]) -> bool:
    """Whether a defaults file, or one that it includes, turns citeproc on. `outer` are those that include it."""
    places = ("", *(os.path.join(folder, "defaults") for folder in folders))
    paths = (os.path.join(place, name + ending) for place in places for ending in ("", ".yaml"))
    path = os.path.abspath(next(filter(os.path.isfile, paths), ""))
    if path in outer or not re.search(r"citeproc(?!: false\n)|defaults\W*:", text := _text_of(path)):
        return False
    import yaml

    try:
        settings = yaml.safe_load(text)
    except yaml.YAMLError:
        return False
    if not isinstance(settings, dict):
        return False
    filters, included = (
        each if isinstance(each, list) else [each] for each in map(settings.get, ("filters", "defaults"))
    )
    kinds = [each.get("type", each.get("path")) if isinstance(each, dict) else each for each in filters]
    names = (str(each).replace("${.}", os.path.dirname(path)) for each in included if each)
    is_on = str(settings.get("citeproc")).lower() in ("true", "y") or "citeproc" in kinds
    return is_on or any(_defaults_ask(each, folders, (*outer, path)) for each in names)


def warn_of_natbib(words: list[str], meta: Iterable[str], report: Report) -> None:
    """Report the options that count for nothing where pandoc leaves the citations to BibTeX or biber."""
    flag = next((word for word in words if word in ("--natbib", "--biblatex")), "")
    if flag and (names := [name for name in meta if name.startswith("mlbib") or name == "csl"]):
        message = f"under {flag}, pandoc leaves the list to LaTeX, so {' and '.join(names)} cannot apply; "
        report.warn("tex-citations", message + "'mlbib bundle' writes natbib's commands with a finished list")


def built_in_style() -> bytes:
    """pandoc's own default style, which changes with its version; empty if pandoc cannot be asked."""
    import subprocess

    called = (command_line() or ["pandoc"])[0]
    running = f"/proc/{os.getppid()}/exe"
    if "pandoc" not in os.path.basename(called):
        called = "pandoc"
    elif os.path.exists(running):
        called = running
    try:
        return subprocess.run(
            [called, "--print-default-data-file", "default.csl"], capture_output=True, stdin=subprocess.DEVNULL
        ).stdout
    except OSError:
        return b""


def variables(words: list[str]) -> dict[str, list[str]] | None:
    """The template variables that a command line sets, with `pdf-engine`; None if some may be set out of sight."""
    if not words or next(_values(words, "-d", "--defaults"), None):
        return None
    makes_pdf = any(name.lower().endswith("pdf") for name in _values(words, "-o", "--output", "-t", "--to"))
    found = {"pdf-engine": list(_values(words, "--pdf-engine"))[-1:] or ["pdflatex"] * makes_pdf}
    for setting in _values(words, "-V", "--variable"):
        name, *value = re.split("[=:]", setting, maxsplit=1)
        found.setdefault(name, []).extend(value or ["true"])
    found.setdefault("header-includes", []).extend(map(_text_of, _values(words, "-H", "--include-in-header")))
    return {name: values for name, values in found.items() if values}


def _values(words: list[str], *flags: str) -> Iterator[str]:
    for word, following in zip(words, [*words[1:], ""], strict=False):
        for flag in flags:
            joined = f"{flag}=" if flag.startswith("--") else flag
            if word == flag or word.startswith(joined):
                yield following if word == flag else word.removeprefix(joined)


def _text_of(path: str) -> str:
    if not os.path.isfile(path):  # reading a pipe would empty it, or never end
        return ""
    try:
        with open(path, encoding="utf-8", errors="replace") as file:
            return file.read()
    except OSError:
        return ""
