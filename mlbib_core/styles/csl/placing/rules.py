"""The rules that place fields, and the entries that each applies to. Most entries need none, and pay nothing."""

from __future__ import annotations

from collections.abc import Callable, Collection

from mlbib_core.base.records import NamedTuple
from mlbib_core.model import schema
from mlbib_core.styles.csl.placing import kinds, people, titles
from mlbib_core.styles.csl.placing.placement import Placement

Place = Callable[[Placement], None]


class When(NamedTuple):
    """A rule, for the entries of one of the types or kinds, with one of `fields` and none of `lacks`."""

    place: Place
    types: str = ""
    fields: str = ""
    lacks: str = ""


# In the order in which they run: a field that is offered a variable earlier has the better claim.
_RULES = (
    When(kinds.place_article, "article", "entrysubtype"),
    When(kinds.place_article, "article", lacks=" ".join(kinds.IN_A_JOURNAL)),
    When(kinds.place_post, "online electronic www webpage", "url"),
    When(titles.place_main_title, fields="maintitle"),
    When(titles.place_book_title, "book proceedings", "booktitle", lacks="title"),
    When(titles.place_issue_title, "article periodical", "issuetitle"),
    When(titles.place_issue_title, "periodical", "journaltitle"),
    When(titles.place_reference_work, "inreference", lacks="booktitle maintitle author url"),
    When(titles.place_entry_of_app, fields="appentry"),
    When(titles.place_supplement, "suppbook suppcollection suppperiodical"),
    When(titles.place_description, "review"),
    When(titles.place_description, fields="entrysubtype"),
    When(kinds.place_book_in_book, "bookinbook"),
    When(kinds.place_season, "article periodical", "issue"),
    When(kinds.place_article_number, fields="eid"),
    When(kinds.place_paper_number, "paper", "number", lacks="series"),
    When(kinds.place_series_number, "audio music movie video", "number"),
    When(kinds.place_way_of_publishing, "article unpublished", "howpublished"),
    When(kinds.place_part, fields="part"),
    When(kinds.place_pagination, fields="bookpagination"),
    When(kinds.place_reprint, fields="pubstate"),
    When(kinds.place_thesis, "thesis", "publisher"),
    When(kinds.place_standard, "standard"),
    When(kinds.place_holder, fields="holder"),
    When(kinds.place_event, fields="eventdate eventyear venue eventtitle"),
    When(kinds.place_subtype, fields="entrysubtype"),
    When(kinds.place_subtype, "audio music movie video artwork image"),
    When(kinds.place_archive, fields="archive"),
    When(kinds.keep_shelfmark, fields="archive-place archive_collection archive_location"),
    When(kinds.place_in_archive, "unpublished letter artwork image"),
    When(kinds.place_in_archive, "misc", "library archive entrysubtype", lacks="url"),
    When(kinds.place_in_archive, "book", "library", lacks="publisher url"),
    When(kinds.place_eprint, fields="eprint eprinttype"),
    When(kinds.place_law, "legal"),
    When(kinds.place_constitution, "constitution"),
    When(kinds.keep_at_end, fields=" ".join(kinds.WITHOUT_VARIABLE)),
    When(titles.place_additions, fields=" ".join(schema.with_role("addon"))),
    When(people.drop_repeated_author, fields="bookauthor"),
    When(people.label_authors, fields="authortype"),
    When(people.place_people, fields=" ".join(("editortype", *people.CREDITED[1:]))),
)


def rules_for(type: str, fields: Collection[str]) -> tuple[Place, ...]:
    types, present = {type, schema.entry_type(type).kind}, schema.in_both_spellings(*fields)
    fitting = (
        rule.place
        for rule in _RULES
        if not (rule.types and types.isdisjoint(rule.types.split()))
        and not (rule.fields and present.isdisjoint(rule.fields.split()))
        and present.isdisjoint(rule.lacks.split())
    )
    return tuple(dict.fromkeys(fitting))
