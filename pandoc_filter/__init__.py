"""The pandoc filter. `apply` is its public interface; every submodule is private."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import panflute

__all__ = ["apply"]


def apply(doc: panflute.Doc) -> panflute.Doc:
    """Resolve the citations of a panflute document and insert its references, in place. Returns the document.

    Warnings go to standard error. A fault that stops the job raises `mlbib_core.MlbibError`.
    """
    from panflute.elements import from_json

    from . import compact_json
    from .filter import run_filter

    document = json.loads(json.dumps(doc, default=lambda element: element.to_json()))
    run_filter(document, doc.format or "")
    result = json.loads(compact_json.dumps(document), object_hook=from_json)
    doc.metadata = result.metadata
    doc.content = list(result.content)
    return doc
