"""Decides which works a list holds: the cited ones, and those that they bring with them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from mlbib_core.base.text import spans
from mlbib_core.model.catalog import Catalog
from mlbib_core.model.entry import split_keys
from mlbib_core.model.schema import in_both_spellings, with_role
from mlbib_core.model.work import Work
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.series import keys_mentioned

# A \cite in a field that no style prints must not lengthen the list.
_PRINTED = in_both_spellings(
    *with_role("title", "serial", "subtitle", "addon", "short-title", "other-title", "prose", "publisher"),
    *("origtitle", "pages", "edition", "type"),
)


def with_companions(cited: Iterable[Work], configuration: Configuration) -> dict[str, Work]:
    """The cited works, then those that their fields cite, and the parents and originals that enough refer to."""
    catalog, options = configuration.catalog, configuration.options
    listed = {work.key: work for work in cited}
    children: Counter[str] = Counter()
    translations: Counter[str] = Counter()
    queue = list(listed.values())
    for work in queue:
        companions = [each for each in cited_in_fields(work, catalog) if each.key not in listed]
        if companions and (mentioned := keys_mentioned(configuration, work)) is not None:
            companions = [each for each in companions if each.key in mentioned]
        for target, counts, minimum in (
            (work.parent, children, options.min_crossrefs),
            (work.original, translations, options.min_translations),
        ):
            if target and target.key:
                counts[target.key] += 1
                if counts[target.key] >= minimum:
                    companions.append(target)
        for companion in companions:
            if companion.key not in listed:
                listed[companion.key] = companion
                queue.append(companion)
    return listed


def cited_in_fields(work: Work, catalog: Catalog) -> Iterator[Work]:
    """The works that a `\\cite` in the printed fields names."""
    by_macro = catalog.decoder.may_cite_by_macro
    for field, value in work.fields.items():
        if field not in _PRINTED or not value.may_cite(by_macro):
            continue
        for span in spans(work.source_text(field)):
            for key in split_keys(span.value) if span.kind == "cite" else ():
                if target := catalog.get(key):
                    yield target
                else:
                    message = f"{field} cites '{key}', which no entry has{catalog.explain_missing(key)}"
                    work.warn("missing-target", message, field)
