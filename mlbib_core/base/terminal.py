"""How every front end that runs as a program talks to its user. Nothing else in the core prints."""

from __future__ import annotations

import gc
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager

from mlbib_core.base.diagnostics import Diagnostic, MlbibError

_PATIENCE = 1.0  # seconds before progress shows
_ERASE_LINE = "\r\x1b[K"


def guarded(command: Callable[[], int]) -> int:
    """Run a command, and turn what stops it into one line and an exit status."""
    # A run builds many small objects and no cycles worth collecting; looking for them costs a third of its time.
    gc.disable()
    try:
        return command()
    except MlbibError as error:
        print(error, file=sys.stderr)
        return 2
    except BrokenPipeError:  # as after `| head`
        _discard_output()
        return 1
    except KeyboardInterrupt:
        return 130
    finally:
        gc.freeze()
        gc.enable()


def write_output(content: bytes) -> None:
    """Write to standard output. One that is full or closed stops the run."""
    if sys.stdout is None:
        raise MlbibError("output", "cannot write to standard output: it is closed")
    try:
        sys.stdout.flush()
        unwritten = memoryview(content)
        while unwritten:  # with no buffer, as under `python -u`, one call may write only a part
            unwritten = unwritten[sys.stdout.buffer.write(unwritten) or 0 :]
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        _discard_output()
        raise MlbibError("output", f"cannot write to standard output: {error.strerror}") from None


def _discard_output() -> None:
    """Python would try the failed output again as it exits, and print a second message."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def print_diagnostics(diagnostics: Iterable[Diagnostic], strict: bool = False) -> None:
    """Print to standard error. Under `strict`, any warning then stops the run."""
    warnings = warnings_among(diagnostics)
    sys.stderr.write("".join(f"{diagnostic}\n" for diagnostic in warnings))
    fail_if_strict(warnings, strict)


def warnings_among(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """The diagnostics that show outside `mlbib check`."""
    return [diagnostic for diagnostic in diagnostics if diagnostic.severity != "info"]


def fail_if_strict(warnings: Sized, strict: bool) -> None:
    if strict and warnings:
        raise MlbibError("strict", f"{counted(len(warnings), 'warning')}, and the option strict is set")


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


@contextmanager
def progress(describe: Callable[[], str]) -> Iterator[None]:
    """At a terminal, keep a line that `describe` writes on standard error while a long job runs."""
    if not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield
        return
    import threading

    done = threading.Event()
    started = time.monotonic()

    def show() -> None:
        if done.wait(_PATIENCE):
            return
        while True:
            print(f"{_ERASE_LINE}mlbib: {describe()} ({time.monotonic() - started:.0f} s)", end="", file=sys.stderr)
            sys.stderr.flush()
            if done.wait(0.2):
                break
        print(_ERASE_LINE, end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
