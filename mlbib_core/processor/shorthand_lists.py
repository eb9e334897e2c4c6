"""Lists of abbreviations: the works that have a `shorthand`, labelled and sorted by it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.base.marks import LABEL, marked
from mlbib_core.base.text import plain, sort_text
from mlbib_core.model.reference import Layout, Reference
from mlbib_core.processor.contents.requested import choose_works
from mlbib_core.processor.manuscript import ListRequest
from mlbib_core.processor.placed import PlacedCitation, PlacedList
from mlbib_core.styles.protocol import Rendering
from mlbib_core.wording.shorthands import shorthand_of


def fill_shorthand_list(
    placed_list: PlacedList,
    citations: Sequence[PlacedCitation],
    nocite: Sequence[str],
    list_for: Callable[[Sequence[str], ListRequest], PlacedList],
) -> None:
    """Give such a list its references. `list_for` renders works by themselves; no citation leads to this list."""
    configuration, request = placed_list.configuration, placed_list.request
    if request.labels != "shorthand":
        message = (
            f"a list's labels takes shorthand, not '{request.labels}'{did_you_mean(request.labels, ['shorthand'])}"
        )
        raise MlbibError("bad-option", message, request.location)
    choose_works([placed_list], citations, nocite)
    works = (configuration.as_listed(configuration.work(key)) for key in placed_list.keys)
    labels = {
        work.key: shorthand_of(work) for work in works if work.has("shorthand") and not _is_exempt(work.options())
    }
    references: dict[str, Reference] = {}
    for style in (configuration.options.style, "plain"):  # a note style may have no list
        if missing := [key for key in labels if key not in references]:
            options = replace(configuration.options, style=style, shorthands=False, sort=())
            references |= list_for(missing, ListRequest(options, library=request.library)).references
    if not labels and placed_list.shown:
        configuration.report.warn("empty-list", "none of this list's works has a shorthand", request.location)
    placed_list.keys = {}  # a reference here cites others as their own lists do
    owners: dict[str, str] = {}
    placed_list.references = listed = {}
    for key in sorted(labels, key=lambda key: configuration.order.key(sort_text(labels[key]))):
        if (owner := owners.setdefault(plain(labels[key]), key)) != key:
            message = f"its shorthand, {plain(labels[key])}, is that of '{owner}' too"
            references[key].work.warn("duplicate-label", message, "shorthand")
        label = marked(LABEL, labels[key])
        listed[key] = references[key]._replace(text=references[key].unnumbered, label=label, mark=label, standalone=())
    placed_list.rendering = Rendering(list(listed.values()), (), lambda _: (), Layout(entry_spacing=0))


def _is_exempt(options: dict[str, bool]) -> bool:
    """Whether biblatex's options keep a work out of this list."""
    return options.get("skipbiblist", options.get("skiplos", options.get("dataonly", False)))
