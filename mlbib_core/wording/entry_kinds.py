"""The kind of layout that a work takes, and the names that head it."""

from __future__ import annotations

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.model.schema import BOOK_PART_KINDS, ONLINE_TYPES, entry_type
from mlbib_core.model.work import Work

PARTS = frozenset({"article", "contribution", "paper"})
VOLUMES = ("book", "proceedings", "manual", "booklet", "thesis", "report", *BOOK_PART_KINDS)  # of a set
_SOCIAL = lazy_pattern(
    r"(?i)https?://(?:\w+\.)?(?:twitter|x|facebook|instagram|tiktok|threads|bsky|reddit)\.(?:com|net|app)/"
)


def kind_of(work: Work) -> str:
    """The kind of the work's type, unless its fields show it to be another."""
    kind = entry_type(work.type).kind
    if (
        kind == "excerpt"
        and work.has("booktitle")
        and not any(work.same("booktitle", other) for other in ("title", "series"))
    ):
        return "contribution"
    if kind == "misc" and work.has("journal") and (work.has("volume") or work.has("pages")):
        return "article"
    return kind


def is_item_of_main_title(work: Work) -> bool:
    """Whether `maintitle` is the site, album or panel that holds the work, and not a set of volumes."""
    has_both = "maintitle" in work.fields and work.has("title")
    return has_both and entry_type(work.type).kind not in VOLUMES and not work.has("volume")


def is_newspaper(work: Work) -> bool:
    return "newspaper" in (work.type, work.verbatim("entrysubtype"))


def is_letter(work: Work) -> bool:
    """Whether a work is a letter, whose title names people and so keeps its capitals."""
    return work.type == "letter" or ("entrysubtype" in work.fields and work.verbatim("entrysubtype") == "letter")


def is_post(work: Work) -> bool:
    """Whether a page on the network is on social media."""
    return work.type in ONLINE_TYPES and _SOCIAL.match(work.verbatim("url")) is not None


def principal_field(work: Work) -> str:
    """The field of names by which a work is listed and cited, or nothing. A book's editor does not head its parts."""
    if work.names("author"):
        return "author"
    kind = kind_of(work)
    if kind in PARTS and (work.has("booktitle") or work.has("journal") or work.parent) and work.has("title"):
        return ""
    return next((field for field in ("editor", "holder") if work.names(field)), "")
