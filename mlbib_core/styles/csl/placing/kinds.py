"""What the fields of articles, talks, recordings, manuscripts, pages on the network and laws mean to CSL."""

from __future__ import annotations

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Text, concat, join, plain, wrap
from mlbib_core.model.date import SEASONS
from mlbib_core.model.schema import BOOK_PART_KINDS, FIELDS, with_role
from mlbib_core.model.work import Work
from mlbib_core.styles.csl.placing.placement import DATED, SEASON, Label, Placement
from mlbib_core.wording.biblatex import keyed_text, list_text, subtype_text
from mlbib_core.wording.entry_kinds import is_post
from mlbib_core.wording.links import eprint_of
from mlbib_core.wording.numbers import PAGINATIONS, has_own_label, is_bare_numeral

WITHOUT_VARIABLE = (
    "collaboration", "supplemental", *(field for field in with_role("identifier") if not FIELDS[field].variables),
)  # fmt: skip
_PERIODICALS = {"nonacademic": "article-magazine", "blog": "post-weblog"}  # by subtype
IN_A_JOURNAL = ("volume", "number", "issue", "doi", "eprint", "eid")
_BROADCASTS = ("tvepisode", "tvseries", "podcast", "podcastepisode", "radio", "tvbroadcast")
_SHELFMARK = lazy_pattern(
    r"\bMSS?\b|(?i:\b(?:fols?|cod|ms)\.|\b(?:box|folder|fonds|shelfmark|papers|collection)\b|archiv|librar|biblioth?e)"
)
_ZOTEROS_LINE = lazy_pattern(r"(?:Comment|Type|arXiv|Publisher|[\w ]{0,20}(?:ID|Key|Number|Version)|tex\.\w+): ")
_REPORTER = lazy_pattern(r"(\d+)\s(.+)\s(\d+)")


# Articles


def place_article(placement: Placement) -> None:
    """A periodical with days and no volumes is a magazine, whose articles are found by their day."""
    work = placement.work
    if placement.type != "article-journal":
        return
    if placement.subtype in _PERIODICALS:
        placement.type = _PERIODICALS[placement.subtype]
    elif not any(map(work.has, IN_A_JOURNAL)):
        date, journal = work.date(), work.string("journaltitle")
        is_magazine = date and date.day and journal and "rxiv" not in journal.lower()
        if is_magazine and (not work.has("pages") or placement.dares("pages", "page")):
            placement.type = "article-magazine"


def place_season(placement: Placement) -> None:
    """An `issue` that is a season belongs to the date."""
    work = placement.work
    if (season := work.fields["issue"].sample().lower().replace("fall", "autumn")) not in SEASONS:
        return
    date = work.date()
    is_bare_year = date and date.year and not (date.month or date.season or date.end or date.year_text)
    if date and is_bare_year and placement.dares("issue", "issued", SEASON):
        placement.take("issue")
        placement.values["issued"] = date._replace(season=season)


def place_article_number(placement: Placement) -> None:
    """An article's number stands where its pages would, if the style has no other place."""
    is_article = placement.kind in ("article", "periodical")
    variable = placement.offer("eid", *(("number", "page") if is_article else ("page", "number")))
    if placement.work.same("eid", "pages"):  # ADS fills both
        placement.take(*["pages"] * (variable == "number" and placement.has_style))
    elif not variable and not is_article:
        placement.insist("eid")


def place_paper_number(placement: Placement) -> None:
    """Proceedings with a volume and a number, and in no series, are a serial."""
    work = placement.work
    if work.has("volume"):
        placement.offer("number", "issue")


def place_series_number(placement: Placement) -> None:
    if placement.type != "standard" and placement.work.has("series"):
        placement.offer("number", "collection-number", "number")


def place_way_of_publishing(placement: Placement) -> None:
    """Of an article or of an unpublished work, `howpublished` is no publisher."""
    work = placement.work
    if "://" in work.string("howpublished"):
        return
    if placement.kind == "article" and work.has("journaltitle"):
        placement.offer("howpublished", "status")
    elif placement.kind == "unpublished":
        placement.offer("howpublished", "genre", value=keyed_text(work, "howpublished"))


# Books


def place_part(placement: Placement) -> None:
    work = placement.work
    part, typed = work.text("part"), work.string("part")
    if is_bare_numeral(typed):
        part = work.reference_language.phrase("part", short=True, number=part)
    # Styles label only a part that has a figure.
    if placement.offer("part", "part-number", value=part if placement.has_style and typed.isalpha() else None):
        return
    if volume := work.text("volume"):
        # Styles give their label only to a bare number.
        is_labelled = has_own_label(volume) or not placement.has_style or not plain(volume).isdigit()
        if not is_labelled and placement.dares("part", "volume"):
            placement.take("part")
            placement.rest.append("part")
        else:
            placement.values["volume"] = join(", ", (volume, part))
    else:
        placement.insist("part", "volume", value=part)


def place_pagination(placement: Placement) -> None:
    if (unit := placement.work.verbatim("bookpagination")) in (*PAGINATIONS, "none"):
        placement.labels["page"] = Label(unit)


def place_reprint(placement: Placement) -> None:
    """Styles call a work with an earlier publisher a reprint by themselves. Otherwise the word is its edition."""
    work = placement.work
    if work.verbatim("pubstate") == "reprint" and placement.has_style:
        if work.has("origpublisher") or work.has("origlocation"):
            placement.take("pubstate")
        else:
            placement.offer("pubstate", "edition")


def place_book_in_book(placement: Placement) -> None:
    if not placement.is_free("container-title") and placement.has_style and placement.dares("title", "container-title"):
        placement.type = "book"


def place_thesis(placement: Placement) -> None:
    """A thesis is issued by its university. A publisher beside that is the database that holds it."""
    if placement.work.has("institution") and not placement.work.same("institution", "publisher"):
        placement.offer("publisher", "archive")


def place_standard(placement: Placement) -> None:
    work = placement.work
    if not work.has("author") and not work.has("editor"):
        placement.offer("organization", "authority")
    if work.has("series") and work.has("number") and placement.dares("series", "number"):
        placement.take("series")
        placement.values["number"] = join(" ", (work.text("series"), work.text("number")))


def place_holder(placement: Placement) -> None:
    work = placement.work
    holders = work.mark("holder", join("; ", (name.full() for name in work.without_marks().names("holder").names)))
    if not work.has("author"):
        placement.put("holder", "author")
    elif not work.same("holder", "author"):
        placement.insist("holder", "publisher", value=holders)


# Talks and recordings


def place_event(placement: Placement) -> None:
    """A talk or a performance takes its place from `location` and, failing another, its date from the event."""
    work = placement.work
    if placement.type in ("speech", "performance") and work.has("location") and not work.has("publisher"):
        place = join(", ", (work.text("venue"), list_text(work, "location", ", ")))
        if placement.dares("location", "event-place"):
            placement.take("venue")
            placement.put("location", "event-place", place)
    if work.date("event") and not work.date():
        if not placement.has_style:
            placement.sources["issued"], placement.values["issued"] = ("eventdate",), work.date("event")
        elif not placement.dares("eventdate", "event-date", DATED):
            placement.take("eventyear", "eventmonth", "eventday")
            placement.put("eventdate", "issued", work.date("event"))


def place_subtype(placement: Placement) -> None:
    """`entrysubtype` says what a work is, and a recording's `type` what carries it."""
    work = placement.work
    if placement.type in ("song", "motion_picture"):
        is_episode = work.has("season") or (work.has("number") and (date := work.date()) and date.day)
        is_broadcast = placement.subtype in _BROADCASTS or (is_episode and placement.type != "song")
        if is_broadcast and (not work.has("publisher") or placement.dares("publisher", "publisher")):
            placement.type = "broadcast"
    elif placement.type == "graphic" and placement.subtype == "map":
        placement.type = "map"
    is_carried = placement.type in ("song", "motion_picture", "broadcast", "graphic", "map")
    if is_carried and placement.has_style:
        placement.offer("type", "medium", value=keyed_text(work, "type"))
    if not placement.variable_of("entrysubtype") and (subtype := subtype_text(work)):
        # Styles put a genre before the number, and take a chapter's for that of a foreword.
        variables = (
            ("genre", "medium") if placement.is_free("number") and placement.type != "chapter" else ("medium", "genre")
        )
        placement.offer("entrysubtype", *variables, value=subtype)
    if is_carried and _has_own_note(work) and not placement.dares("note", "note"):
        placement.offer("note", "dimensions" if placement.type == "graphic" else "medium")


# Archives


def place_in_archive(placement: Placement) -> None:
    """A manuscript, a letter or a work of art is found by who keeps it, where, and under which shelfmark."""
    work = placement.work
    if not work.date() and not work.has("origtitle") and (written := work.date("orig")):  # as biblatex-chicago has it
        placement.take("origyear", "origmonth", "origday")
        placement.put("origdate", "issued", written)
    keeper = "institution" if placement.type == "graphic" and not work.has("library") else "library"
    if work.has("archive") or placement.offer(keeper, "archive"):
        if work.has("archive"):
            placement.offer("library", "archive_location", "archive_collection")
        if not work.has("publisher"):
            placement.offer("location", "archive-place")
        placement.offer("number", "archive_location")
    elif work.has("library") and not placement.offer("library", "call-number"):
        placement.insist("library")
    if placement.type != "graphic" and _has_own_note(work) and not placement.dares("note", "note"):
        if placement.type != "speech" and _SHELFMARK.search(work.string("note")):
            placement.insist("note", "archive", "archive_location", "archive_collection")
        elif placement.kind == "unpublished" and not work.has("eprint"):  # BibTeX requires it, to say what the work is
            placement.insist("note", "genre", "medium")


def _has_own_note(work: Work) -> bool:
    """Whether there is a note, and not just the `Name: value` lines that Zotero exports as one."""
    return work.has("note") and not _ZOTEROS_LINE.match(work.string("note"))


def place_archive(placement: Placement) -> None:
    """Databases put their own name in `archive`, so for a published work it counts only beside a shelfmark."""
    work = placement.work
    has_shelfmark = any(map(work.has, ("archive_location", "archive_collection", "archive-place")))
    is_published = placement.kind in ("article", "book", *BOOK_PART_KINDS) or work.has("eprint")
    if has_shelfmark or not (is_published or "://" in work.string("archive")):
        placement.insist("archive", "archive")


def keep_shelfmark(placement: Placement) -> None:
    for field in ("archive-place", "archive_collection", "archive_location"):
        placement.insist(field, field)


# The network


def place_post(placement: Placement) -> None:
    if placement.has_style and is_post(placement.work) and placement.dares("url", "URL"):
        placement.type = "post"


def place_eprint(placement: Placement) -> None:
    """An e-print that gives no address is known by its archive. Packages put a site or a database there too."""
    work = placement.work
    eprint, archive = eprint_of(work), work.verbatim("eprinttype").lower()
    if eprint and archive in ("pubmed", "pmid", "pmcid"):
        variable = "PMCID" if archive == "pmcid" else "PMID"
        if placement.is_free(variable):
            placement.sources[variable] = ("eprint",)
            placement.values[variable] = work.mark("eprint", concat(eprint.identifier))
    elif eprint and work.has("doi") and placement.has_style:
        return  # styles lead to a work in one way
    elif eprint and not eprint.target and not archive:
        if placement.type in ("webpage", "post") and not any(map(str.isdigit, eprint.identifier)):
            placement.insist("eprint", "container-title", value=work.text("eprint"))
        else:
            placement.insist("eprint")
    elif eprint and not eprint.target:
        is_taken = not placement.is_free("archive_location") or not placement.dares("eprint", "archive_location")
        if is_taken or not placement.offer("eprinttype", "archive"):
            placement.insist("eprint")
        else:
            placement.put("eprint", "archive_location", work.mark("eprint", concat(eprint.identifier)))
    elif archive and not eprint:
        is_site = placement.type in ("webpage", "post") and not work.has("publisher")
        placement.offer("eprinttype", *(["container-title"] if is_site else []), "source", "archive")


# The law


def place_law(placement: Placement) -> None:
    """biblatex-apa has a law's or a case's place of publication in `citation` or `location`, as it is cited."""
    work = placement.work
    is_case = placement.type == "legal_case"
    if is_case and not placement.offer("organization", "authority"):
        placement.offer("institution", "authority")
    if not is_case and work.has("type"):
        from mlbib_core.languages.keys import key_words

        fields = ["source"] * (work.type == "legmaterial") + ["type"]  # `S. Res.`
        keys = filter(None, map(work.string, fields))
        words = (key_words(key, work.reference_language, short=True) for key in keys)
        placement.values["genre"] = work.mark("type", join(" ", words))
    is_cited_in_location = any(map(str.isdigit, work.string("location")))
    field = "citation" if work.has("citation") else "location" if is_cited_in_location else ""
    if field:
        cited = work.mark(field, join(", ", work.without_marks().items(field)))
        if not (is_case and _as_reporter(placement, field, cited)):
            placement.insist(field, "number" if is_case else "container-title", value=cited)
    if is_case and not is_cited_in_location and not placement.offer("location", "publisher-place"):
        placement.offer("location", "authority")
    if work.has("note") and not placement.dares("note", "note"):
        placement.insist("note", "status", "references")


def place_constitution(placement: Placement) -> None:
    """biblatex-apa names a constitution by its state, in `source`, and cites an article or an amendment."""
    from mlbib_core.languages.keys import key_words

    work, language = placement.work, placement.work.reference_language
    placement.take("type")
    if not work.has("title"):
        state = work.mark("source", concat(key_words(work.string("source"), language, short=True)))
        placement.put(
            "source", "title", wrap("protected", join(" ", (state, key_words(work.type, language, short=True))))
        )
    for field in ("article", "amendment"):
        part = wrap("protected", concat(key_words(field, language, short=True), " ", work.text(field)))
        placement.insist(field, "container-title", value=part)


def _as_reporter(placement: Placement, field: str, cited: Text) -> bool:
    """Spread `912 F.2d 1001` over the three variables from which styles make it."""
    found, variables = _REPORTER.fullmatch(plain(cited)), ("volume", "container-title", "page")
    if not found or not all(map(placement.is_free, variables)) or not placement.dares(field, "container-title"):
        return False
    placement.take(field)
    for variable, piece in zip(variables, found.groups(), strict=True):
        placement.sources[variable], placement.values[variable] = (field,), placement.work.mark(field, (piece,))
    return True


def keep_at_end(placement: Placement) -> None:
    """What CSL has no variable for, and a reader needs to find the work."""
    for field in WITHOUT_VARIABLE:
        placement.insist(field, *["number"] * (field == "isrn"))
