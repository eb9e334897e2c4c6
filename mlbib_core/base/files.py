"""Finding, reading and replacing the user's files."""

from __future__ import annotations

import codecs
import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, MlbibError, Report, nearest
from mlbib_core.base.patterns import lazy_pattern

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARATION = rb"(?im)(?:^|\r)[ \t]*%+[ \t]*(?:!\s*\w+\s+)?encoding[ \t]*[:=][ \t]*([\w.-]+)"
_XML_DECLARATION = rb"""<\?xml[^<>]*encoding\s*=\s*["']([\w.-]+)"""
_CONTROLS = bytes([*range(9), 11, 12, *range(14, 32), 127])
_BEYOND_ASCII = lazy_pattern("[^\x00-\x7f]")
_UNDECODED = lazy_pattern("[\udc80-\udcff]")
# What UTF-8's Latin letters and punctuation look like; in real Windows-1252 text these byte pairs do not occur.
_SURELY_UTF8 = lazy_pattern("[\u00a0-\u017f\u2000-\u203f]")
_INPUTS: ContextVar[set[str] | None] = ContextVar("inputs", default=None)


@contextmanager
def protecting_inputs() -> Iterator[set[str]]:
    """Collect the paths of all files that are found or read. Meanwhile, `replace_file` refuses them."""
    paths: set[str] = set()
    token = _INPUTS.set(paths)
    try:
        yield paths
    finally:
        _INPUTS.reset(token)


def _note_input(path: str) -> str:
    if (inputs := _INPUTS.get()) is not None:
        inputs.add(path)
    return path


def find_file(name: str, folders: Sequence[str], what: str) -> str:
    """The path of a file, looked for in each folder in turn, or in the current one if none is given."""
    expanded = os.path.expanduser(name)
    paths = [expanded if folder in ("", ".") else os.path.join(folder, expanded) for folder in folders or ("",)]
    for path in paths:
        if os.path.exists(path):
            return _note_input(path)
    try:
        suggestion = nearest(os.path.basename(name), os.listdir(os.path.dirname(paths[0]) or "."))
    except (OSError, ValueError):
        suggestion = ""
    raise MlbibError("missing-file", f"cannot find the {what} '{name}'", suggestion=suggestion)


def read_bytes(path: str) -> bytes:
    too_large = MlbibError("limit", "the file is larger than the limit of 256 MB for a source", Location(path))
    try:
        with open(_note_input(path), "rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size > limits.SOURCE_BYTES:
                raise too_large
            chunks = []
            length = 0
            # A pipe or a device states no size.
            while chunk := file.read(max(size, 2**16)):
                chunks.append(chunk)
                length += len(chunk)
                if length > limits.SOURCE_BYTES:
                    raise too_large
    except OSError as error:
        raise MlbibError("missing-file", f"cannot read the file: {error.strerror}", Location(path)) from None
    return b"".join(chunks)


def read_text(path: str, report: Report, encoding: str = "") -> str:
    """A file's text, the same however it was saved: composed accents, line feeds, no control characters."""
    return decode(read_bytes(path), path, report, encoding)


def decode(data: bytes, path: str, report: Report, encoding: str = "") -> str:
    """The text of a file's bytes, as `read_text` gives it."""
    encoding = encoding_of(data, path, report, encoding)
    if codecs.lookup(encoding).name == "utf-8":
        text = _decode_utf8(data, path, report)
    else:
        try:
            text = data.decode(encoding)
        except UnicodeError as error:
            where = Location(path, data.count(b"\n", 0, getattr(error, "start", 0)) + 1)
            report.warn("encoding", f"some bytes are not {encoding} and show as �; check the encoding option", where)
            text = data.decode(encoding, "replace")
        data = text.encode("utf-8", "replace")
    if any(byte in data for byte in _CONTROLS):
        text = re.sub(r"\x1b\[[0-9;]{0,20}m", "", text)  # a terminal's colours
        text = text.translate({code: " " if code in b"\v\f" else None for code in _CONTROLS})
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", text.replace("\ufeff", ""))


def encoding_of(data: bytes, path: str, report: Report, encoding: str = "") -> str:
    """The encoding in which a file is read. `encoding`, and then the file's own line, count only if it is not UTF-8."""
    if marked := _marked_encoding(data):
        return marked
    # ISO 2022 has only seven bits, and UTF-16 may have, so these pass for UTF-8.
    if not (data.isascii() and (b"\x1b$" in data or b"\0" in data)) and _is_utf8(data):
        return "utf-8"
    return encoding or _declared_encoding(data, path, report) or "utf-8"


def _is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode("utf-8"))
    except UnicodeDecodeError:
        return False


def is_encoding(name: str) -> bool:
    try:
        b"a\xff  ".decode(name, "replace")
    except (LookupError, ValueError):
        return False
    return "escape" not in codecs.lookup(name).name


def _marked_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) // 5:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return ""


def _declared_encoding(data: bytes, path: str, report: Report) -> str:
    if not (found := re.match(_XML_DECLARATION, data[:200]) or re.search(_DECLARATION, data[:4096])):
        return ""
    name = found[1].decode("ascii")
    if is_encoding(name):
        # A line that can be read as ASCII is not in UTF-16, whatever it says.
        return "" if codecs.lookup(name).name.startswith(("utf-16", "utf-32")) else name
    where = Location(path, data.count(b"\n", 0, found.start(1)) + 1)
    report.warn("encoding", f"the declared encoding '{name}' is unknown, so it is ignored", where)
    return ""


def _decode_utf8(data: bytes, path: str, report: Report) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        message = (
            f"byte 0x{data[error.start]:02X} is not UTF-8, so such bytes are read as Windows-1252; "
            "if that is wrong, set the encoding option"
        )
        report.warn("encoding", message, Location(path, data.count(b"\n", 0, error.start) + 1))
    text = data.decode("utf-8", "surrogateescape")
    mostly_utf8 = 2 * _UNDECODED.subn("", text)[1] <= _BEYOND_ASCII.subn("", text)[1]

    def reread(found: re.Match[str]) -> str:
        character = found[0]
        if not _UNDECODED.match(character) and (mostly_utf8 or _SURELY_UTF8.match(character)):
            return character
        return character.encode("utf-8", "surrogateescape").decode("cp1252", "replace")

    return _BEYOND_ASCII.sub(reread, text)


def replace_file(path: str, content: bytes, sources: Sequence[str] = (), *, in_place: bool = False) -> None:
    """Write a file so that a failure leaves the old one whole. Unless `in_place`, no input is overwritten."""
    target = os.path.realpath(path)
    scratch = f"{target}.{os.getpid()}.tmp"
    try:
        exists = os.path.exists(target)
        inputs = () if in_place else (*sources, *(_INPUTS.get() or ()))
        if os.path.isfile(target) and any(os.path.exists(each) and os.path.samefile(each, target) for each in inputs):
            raise MlbibError("output", "this run reads the file, and its sources are never written", Location(path))
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
            with open(path, "wb") as file:
                file.write(content)
            return
        with open(scratch, "xb") as file:
            file.write(content)
        if exists and os.stat(target).st_nlink > 1:
            _overwrite(target, content, scratch)
            return
        if exists:
            os.chmod(scratch, os.stat(target).st_mode)
        os.replace(scratch, target)
    except OSError as error:
        if os.path.exists(scratch):
            os.remove(scratch)
        raise MlbibError("output", f"cannot write the file: {error.strerror}", Location(path)) from None


def _overwrite(path: str, content: bytes, copy: str) -> None:
    """Write into a file that has several names, which replacing it would part. The copy stays until that is done."""
    with open(path, "r+b") as file:
        try:
            file.write(content)
            file.truncate()
            file.flush()
        except OSError as error:
            message = f"cannot write the file: {error.strerror}; its new content is in {copy}"
            raise MlbibError("output", message, Location(path)) from None
    os.remove(copy)
