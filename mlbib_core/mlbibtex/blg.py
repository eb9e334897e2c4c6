"""The `.blg` file. latexmk and editors search it for BibTeX's phrases, so it keeps to those."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from mlbib_core.base.diagnostics import Diagnostic
from mlbib_core.base.terminal import counted
from mlbib_core.base.version import VERSION

BANNER = f"mlbibtex {VERSION}"


def log_text(progress: Sequence[str], diagnostics: Iterable[Diagnostic], notes: Sequence[str]) -> str:
    """The log. `notes` restate some of the errors in BibTeX's words."""
    lines = [f"This is {BANNER}", *progress, *notes]
    warnings = errors = 0
    for diagnostic in diagnostics:
        if diagnostic.severity == "error":
            errors += 1
            lines.append(str(diagnostic))
        elif diagnostic.severity == "warning":
            warnings += 1
            if diagnostic.code == "unknown-citation":
                lines += (f'Warning--I didn\'t find a database entry for "{diagnostic.key}"', str(diagnostic))
            else:
                lines.append(f"Warning--{diagnostic}")
    if number := errors or warnings:
        lines.append(
            f"(There {'was' if number == 1 else 'were'} {counted(number, 'error message' if errors else 'warning')})"
        )
    return "".join(f"{line}\n" for line in lines)
