"""The pandoc process that started the filter. pandoc tells a filter neither its flags nor its own path."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator

_CITEPROC_IN_DEFAULTS = (
    r"(?m)^citeproc:\s*(?:true|yes)\b|^\s*-\s*(?:type:\s*)?citeproc\s*$|^filters:.*\bciteproc\s*[],]"
)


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
    if any(re.fullmatch("--citeproc|-[sN]*C[sN]*", word) for word in words):
        return True
    paths = (path for name in _values(words, "-d", "--defaults") for path in (name, f"{name}.yaml"))
    return any(re.search(_CITEPROC_IN_DEFAULTS, _text_of(path)) for path in paths)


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
