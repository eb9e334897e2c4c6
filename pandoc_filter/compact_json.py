"""Reads and writes pandoc's JSON with each run of plain words as one element, `Words`, that holds their text.

pandoc makes an object of every word and every space. Those are most of a document, and the filter only passes them on.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

_STR, _END, _SPACE = b'{"t":"Str","c":"', b'"}', b'{"t":"Space"}'
_EMPTY = _STR + _END  # what a space leaves where no word stands beside it
_WORDS = b'{"t":"Words","c":"'
_BETWEEN = b",".join((_END, _SPACE, _STR))
# A run begins with a space and ends with a word, which leaves alone the neighbours of a citation: the space before it
# and the punctuation after it. No match lies within a string, where quotation marks have a backslash.
_RUN = re.compile(
    rb'\{"t":"Space"\},\{"t":"Str","c":"((?:[^"\\ ]++"\},\{"t":"Space"\},\{"t":"Str","c":")+[^"\\ ]++)"\}'
)
_COMPACT = re.compile(rb'\{"t":"Words","c":"((?:[^"\\]++|\\.)*+)"\}')
_PIECES_IN_CHUNK = 256  # even, so that each chunk begins outside `Words`


def loads(data: bytes) -> Any:
    """The document in this JSON."""
    pieces = _RUN.split(data)
    pieces[1::2] = [b"%b %b%b" % (_WORDS, run.replace(_BETWEEN, b" "), _END) for run in pieces[1::2]]
    return json.loads(b"".join(pieces))


def dumps(document: object) -> bytes:
    """The document as JSON that pandoc reads."""
    return b"".join(chunks(document))


def chunks(document: object) -> Iterator[bytes]:
    """That JSON, a part at a time, since the whole is several times the size of the compact one."""
    pieces = _COMPACT.split(json.dumps(document, separators=(",", ":"), check_circular=False).encode("ascii"))
    for start in range(0, len(pieces), _PIECES_IN_CHUNK):
        chunk = pieces[start : start + _PIECES_IN_CHUNK]
        chunk[1::2] = map(_expanded, chunk[1::2])
        yield b"".join(chunk)


def _expanded(text: bytes) -> bytes:
    elements = b"".join((_STR, text.replace(b" ", _BETWEEN), _END))
    if b"  " in text:
        elements = elements.replace(_EMPTY + b",", b"")
    return elements.removeprefix(_EMPTY + b",").removesuffix(b"," + _EMPTY)
