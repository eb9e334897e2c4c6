"""Keeps pandoc's writers, and a `--citeproc` that was left on, from dropping or redoing what the filter inserted."""

from __future__ import annotations

from .elements import Element, attributes, element
from .survey import FoundList


def has_own_citations(output_format: str) -> bool:
    """Whether pandoc would write the format's citation syntax in place of a `Cite`'s text, and drop the list."""
    return output_format in ("markdown", "org", "opml")


def hide_citations(value: object, output_format: str) -> None:
    """Turn the `Cite` elements in this value into spans, which keep their text."""
    if isinstance(value, list):
        for item in value:
            hide_citations(item, output_format)
    elif isinstance(value, dict):
        if value.get("t") == "Cite":
            typed, content = value["c"]
            marked = attributes()
            if "html" in output_format or "epub" in output_format:
                marked = attributes("", ["citation"], [("data-cites", " ".join(each["citationId"] for each in typed))])
            value.update(element("Span", [marked, content]))
        hide_citations(value.get("c"), output_format)  # one citation may stand in another's suffix


def leave_nothing_to_citeproc(meta: Element) -> None:
    """Remove what would make a later `--citeproc` read the sources or list them again."""
    for name in ("bibliography", "nocite", "csl", "citation-style", "citation-abbreviations"):
        meta.pop(name, None)


def fit_list(place: FoundList, output_format: str) -> None:
    """Have a writer treat a list as a bibliography. Most know one only by the id `refs`."""
    div = place.element
    (identifier, _, pairs), blocks = div["c"]
    if identifier == "refs":
        if output_format in ("markdown", "opml") and place.siblings[-1] is div:
            place.siblings.append(element("Plain", []))  # it drops the list only if that is the last block
        elif output_format == "org":
            div["c"][0][0] = ""
            blocks.insert(0, element("RawBlock", ["org", "<<refs>>"]))
    elif output_format == "docx":
        if "custom-style" not in dict(pairs):
            pairs.append(["custom-style", "Bibliography"])
    elif output_format.startswith("jats"):
        # The body may not hold a list of references itself, but a section may.
        tags = (
            ("<ref-list>", "</ref-list>") if place.section.level else ("<sec><title/><ref-list>", "</ref-list></sec>")
        )
        opening, closing = (element("RawBlock", ["jats", tag]) for tag in tags)
        index = next(index for index, block in enumerate(place.siblings) if block is div)
        place.siblings[index : index + 1] = [opening, *blocks, closing]
