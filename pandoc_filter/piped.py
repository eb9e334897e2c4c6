"""Reads standard input in the background, so that pandoc writes its JSON while the filter is still being imported."""

from __future__ import annotations

import sys
from _thread import allocate_lock, start_new_thread  # `threading` takes longer to import than a page to read
from contextlib import suppress

_PIPE_SIZE = 2**20  # the most that Linux grants by default


class PipedInput:
    """Standard input, which is read from now on."""

    def __init__(self) -> None:
        self._chunks: list[bytes] = []
        self._reading = allocate_lock()
        self._reading.acquire()
        start_new_thread(self._read_and_release, ())

    def take(self) -> bytes:
        """All of it; or what came before an error, which is then no whole document."""
        with self._reading:
            chunks, self._chunks = self._chunks, []
        return b"".join(chunks)

    def _read_and_release(self) -> None:
        try:
            self._read()
        finally:
            self._reading.release()

    def _read(self) -> None:
        if sys.platform == "linux":
            import fcntl

            with suppress(OSError):  # after each read, this thread has to wait for its turn
                fcntl.fcntl(0, fcntl.F_SETPIPE_SZ, _PIPE_SIZE)
        # Python cannot exit while a thread holds the lock of `sys.stdin`.
        with suppress(OSError), open(0, "rb", buffering=0, closefd=False) as stream:
            while chunk := stream.read(_PIPE_SIZE):
                self._chunks.append(chunk)
