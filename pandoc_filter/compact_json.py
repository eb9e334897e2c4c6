"""Reads and writes pandoc's JSON with each run of plain words as one element, `Words`, that holds their text.

pandoc makes an object of every word and every space. Those are most of a document, and the filter only passes them on.
"""

from __future__ import annotations

import json
import re
from typing import Any

_STR, _END, _SPACE = b'{"t":"Str","c":"', b'"}', b'{"t":"Space"}'
_WORDS = b'{"t":"Words","c":"'
_BETWEEN = b",".join((_END, _SPACE, _STR))
# A run begins with a space and ends with a word, which leaves alone the neighbours of a citation: the space before it
# and the punctuation after it. No match lies within a string, where quotation marks have a backslash.
_RUN = re.compile(
    rb'\{"t":"Space"\},\{"t":"Str","c":"((?:[^"\\ ]++"\},\{"t":"Space"\},\{"t":"Str","c":")+[^"\\ ]++)"\}'
)
_COMPACT = re.compile(rb'\{"t":"Words","c":"((?:[^"\\]++|\\.)*+)"\}')


def loads(data: bytes) -> Any:
    """The document in this JSON."""
    pieces = _RUN.split(data)
    pieces[1::2] = [b"%b %b%b" % (_WORDS, run.replace(_BETWEEN, b" "), _END) for run in pieces[1::2]]
    return json.loads(b"".join(pieces))


def dumps(document: object) -> bytes:
    """The document as JSON that pandoc reads."""
    data = json.dumps(document, separators=(",", ":"), check_circular=False).encode("ascii")
    pieces = _COMPACT.split(data)
    before, after = _STR + _END + b",", b"," + _STR + _END  # what an outer space leaves
    pieces[1::2] = [
        (_STR + text.replace(b" ", _BETWEEN) + _END).replace(before, b"").removesuffix(after) for text in pieces[1::2]
    ]
    return b"".join(pieces)
