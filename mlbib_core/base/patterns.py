"""Regular expressions that are compiled on first use. A run needs few, and compiling all slows its start."""

from __future__ import annotations

import re
from typing import Any, cast


class _LazyPattern:
    def __init__(self, source: str, flags: int) -> None:
        self.pattern = source
        self._flags = flags

    def __getattr__(self, name: str) -> Any:
        found = getattr(re.compile(self.pattern, self._flags), name)
        setattr(self, name, found)  # from now on, a call costs what the compiled pattern's does
        return found


def lazy_pattern(source: str, flags: int = 0) -> re.Pattern[str]:
    """A stand-in for `re.compile`. Call its methods: the functions of `re` do not take it."""
    return cast("re.Pattern[str]", _LazyPattern(source, flags))
