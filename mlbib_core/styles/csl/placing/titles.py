"""Which of a work's titles is its own, which its container's, and which only describes it."""

from __future__ import annotations

import re

from mlbib_core.model import schema
from mlbib_core.styles.csl.placing.placement import Placement
from mlbib_core.wording.biblatex import keyed_text
from mlbib_core.wording.entry_kinds import VOLUMES
from mlbib_core.wording.titles import whole_title


def place_main_title(placement: Placement) -> None:
    """A volume's `maintitle` is that of its set. Of a post, a song or a talk it is the site, the album or the panel."""
    work = placement.work
    if placement.kind in VOLUMES:
        if work.same("title", "maintitle") and placement.kind not in schema.BOOK_PART_KINDS:
            placement.take("title")  # it is inherited from the set
        own = placement.sources.get("volume-title", ("",))[0]
        if (
            own in ("title", "booktitle")
            and not work.same(own, "maintitle")
            and not placement.dares(own, "volume-title")
        ):
            placement.add(own, placement.variable_of("maintitle"))  # most styles would name only the set
        return
    if work.has("title"):
        placement.take("maintitle")
        placement.put("title", "title")
        placement.insist("maintitle", "container-title", "collection-title")


def place_book_title(placement: Placement) -> None:
    """A book that has only a `booktitle` is that book."""
    placement.put("booktitle", "title" if placement.is_free("title") else "volume-title")


def place_issue_title(placement: Placement) -> None:
    """A special issue is a work itself, or holds the article."""
    work = placement.work
    if placement.kind == "periodical":
        if work.has("journaltitle"):  # biblatex-apa has the theme in `title`, and `Special issue` in `issuetitle`
            placement.put("title" if work.has("title") else "issuetitle", "title")
            placement.put("journaltitle", "container-title")
            if work.has("title"):
                placement.insist("issuetitle", "genre", value=whole_title(work, "issue"))
    elif work.has("title"):
        placement.offer("issuetitle", "volume-title")
    else:
        placement.put("issuetitle", "title")
        if placement.dares("issuetitle", "container-title"):
            placement.type = "periodical"


def place_reference_work(placement: Placement) -> None:
    """An `inreference` that names no entry cites the whole work."""
    placement.type = "book"


def place_entry_of_app(placement: Placement) -> None:
    if placement.offer("title", "container-title"):
        placement.put("appentry", "title")
    else:
        placement.insist("appentry")


def place_supplement(placement: Placement) -> None:
    """A foreword and its kin are named by their kind. If no other title is the book's, `title` is."""
    work = placement.work
    if field := next(filter(work.has, ("type", "entrysubtype")), ""):
        placement.insist(field, "genre", value=keyed_text(work, field))
    elif field := next(filter(work.has, schema.with_role("supplement")), ""):
        # biblatex-chicago asks only that the field be filled, with anything.
        if not (len(work.string(field).split()) == 1 or work.same(field, "author")):
            return
        placement.put(field, "genre", work.mark(field, (work.reference_language.term(field),)))
    else:
        return
    if placement.is_free("container-title") and "genre" in placement.sources:
        placement.offer("title", "container-title")


def place_description(placement: Placement) -> None:
    """A `title` that only says what an untitled work is takes no quotation marks or italics."""
    work = placement.work
    title = work.string("title")
    is_review = work.type == "review" and not work.has("reviewed-title")
    if is_review and title and (placement.subtype or title[0].islower() or re.search("(?i)review of", title)):
        is_description = True  # as biblatex-chicago has it
        placement.type = schema.to_csl_type("article", placement.subtype)
        placement.insist("pages", "page")
        placement.insist("number", "issue")
    else:
        is_description = placement.subtype in ("untitled", "comment")
    if is_description and placement.has_style and placement.is_free("number"):
        placement.offer("title", "genre", value=whole_title(work))


def place_additions(placement: Placement) -> None:
    """An addition to a title describes the work, as a genre does; else it follows its title."""
    work = placement.work
    for field in filter(work.has, schema.with_role("addon")):
        variable = placement.variable_of(schema.FIELDS[field].owner)
        if field == "titleaddon" and placement.kind != "legal" and _describes(placement):
            # Styles put a genre before the number.
            has_no_other = not variable or placement.variable_of("entrysubtype") == "genre"
            variables = ["genre"] * placement.is_free("number") + ["medium"] * has_no_other
            if placement.offer(field, *variables, value=keyed_text(work, field)):
                continue
        if variable:
            placement.annexes[variable] = field
        elif field == "titleaddon":
            placement.rest.append(field)


def _describes(placement: Placement) -> bool:
    """Whether `titleaddon` can be the genre. That of a chapter says that it is a foreword, and a thesis has its own."""
    has_other_genre = placement.type in ("chapter", "thesis", "patent", "review") or placement.work.has(
        "reviewed-title"
    )
    return not has_other_genre and not placement.work.string("titleaddon").startswith(("(", "["))
