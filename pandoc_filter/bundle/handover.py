"""What the filter leaves for the command, beside the document that pandoc writes."""

from __future__ import annotations

import json
from pathlib import Path
from typing import NamedTuple

from . import HANDOVER


class Handover(NamedTuple):
    preamble: list[str]  # lines for the end of the preamble, which no `-H` can replace there
    library: str  # the cited works as a `.bib` file
    needs_unicode: bool  # pdfLaTeX cannot print the document
    notes: list[str]

    def leave_in(self, folder: str) -> None:
        Path(folder, HANDOVER).write_text(json.dumps(self), "utf-8")

    @classmethod
    def taken_from(cls, folder: str) -> Handover:
        return cls(*json.loads(Path(folder, HANDOVER).read_text("utf-8")))
