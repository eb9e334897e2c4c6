"""Reads and writes pandoc's JSON with each run of plain words as one element, `Words`, that holds their text.

pandoc makes an object of every word and every space. Those are most of a document, and the filter only passes them on,
so this takes less time and memory than a faster JSON library would.
"""

from __future__ import annotations

import json
import re
from typing import Any

_STR, _END, _SPACE = '{"t":"Str","c":"', '"}', '{"t":"Space"}'
_WORDS = '{"t":"Words","c":"'
_BETWEEN = f"{_END},{_SPACE},{_STR}"
# A run begins with a space and ends with a word, which leaves alone the neighbours of a citation: the space before it
# and the punctuation after it. No match lies within a string, where quotation marks have a backslash.
_RUN = re.compile(
    rb'\{"t":"Space"\},\{"t":"Str","c":"((?:[^"\\ ]++"\},\{"t":"Space"\},\{"t":"Str","c":")+[^"\\ ]++)"\}'
)
_COMPACT = re.compile(r'\{"t":"Words","c":"((?:[^"\\]++|\\.)*+)"\}')


def loads(data: bytes) -> Any:
    """The document in this JSON."""
    between, opening = _BETWEEN.encode(), f"{_WORDS} ".encode()
    pieces = _RUN.split(data)
    pieces[1::2] = [opening + run.replace(between, b" ") + b'"}' for run in pieces[1::2]]
    return json.loads(b"".join(pieces))


def dumps(document: object) -> bytes:
    """The document as JSON that pandoc reads."""
    pieces = _COMPACT.split(json.dumps(document, separators=(",", ":"), check_circular=False))
    before, after = f"{_STR}{_END},", f",{_STR}{_END}"  # what an outer space leaves
    pieces[1::2] = [
        f"{_STR}{text.replace(' ', _BETWEEN)}{_END}".replace(before, "").removesuffix(after) for text in pieces[1::2]
    ]
    return "".join(pieces).encode("ascii")
