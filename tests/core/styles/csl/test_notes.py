import pytest
from csl_support import (
    SHORT_NAMES,
    TITLE,
    WORKS,
    bibliography,
    citation,
    cite,
    cited,
    item,
    run,
    style,
)

from mlbib_core import CitationItem, to_text
from mlbib_core.base.text import Span, plain, spans

NOTES = style(
    citation(
        f"""<choose><if position="ibid"><text term="ibid"/></if>
        <else-if position="subsequent">{SHORT_NAMES}
        <text variable="first-reference-note-number" prefix=", n. "/></else-if>
        <else><group delimiter=", "><names variable="author"/>{TITLE}<text variable="URL"/></group></else></choose>
        <choose><if position="ibid-with-locator"><text variable="locator" prefix=", "/></if></choose>""",
        layout='suffix="." delimiter="; "',
    ),
    bibliography(TITLE),
    kind="note",
)


def test_notes_know_their_position():
    places = [["a"], ["a"], [CitationItem("a", locator="3")], ["a"], ["b", "a"], [CitationItem("a", prefix=("see",))]]
    result = run(NOTES, WORKS, [cite(*items, note_number=note) for note, items in enumerate(places, 1)])
    assert [(each.text, to_text(each.note)) for each in result.citations] == [
        ((), "Ada Weir, Locks."),
        ((), "Ibid."),
        ((), "Ibid., 3."),
        ((), "Weir, n. 1."),
        ((), "Ada Weir, Mills; Weir, n. 1."),
        ((), "See Weir, n. 1."),
    ]


def test_a_note_starts_with_a_capital():
    data = [item("a", "van Dam, Jo", title="Locks"), item("b", "Weir, Ada")]
    assert cited(NOTES, data, cite("a", "b", note_number=1), cite("a", note_number=2))[1] == "Van Dam, n. 1."


def test_authors_stay_in_the_text_and_a_note_makes_no_note():
    in_text = CitationItem("a", "author-in-text")
    citations = [cite(in_text, note_number=1), cite(in_text, note_number=2), cite("b", note_number=3, in_note=True)]
    assert [(to_text(each.text), to_text(each.note)) for each in run(NOTES, WORKS, citations).citations] == [
        ("Ada Weir", "Locks."),
        ("Weir", "Ibid."),
        ("(Ada Weir, Mills)", ""),
    ]


def test_a_cite_links_to_its_reference_and_keeps_its_address_and_the_hosts_elements():
    host = Span("host", ("cf.",), "0")
    (rendered,) = run(NOTES, WORKS, [cite(CitationItem("e", prefix=(host,)), note_number=1)]).citations
    assert [(span.kind, plain(span.children)) for span in spans(rendered.note)] == [
        ("host", "Cf."),
        ("ref", "Otto Dam, Races, "),
        ("link", "https://a.example"),
    ]


def notes(source, *places, **options):
    return cited(source, WORKS, *(cite(*items, note_number=note) for note, items in enumerate(places, 1)), **options)


def test_no_ibid_follows_a_citation_of_two_cites_or_an_unrelated_note():
    assert notes(NOTES, ["a", "a"], ["a"]) == ["Ada Weir, Locks; ibid.", "Weir, n. 1."]
    assert cited(NOTES, WORKS, cite("a", note_number=1), cite("a", note_number=3))[1] == "Weir, n. 1."
    in_one_note = [cite(key, note_number=1, in_note=True) for key in "baa"]
    assert cited(NOTES, WORKS, *in_one_note, cite("a", note_number=2))[2:] == ["(ibid.)", "Weir, n. 1."]


def test_ibid_needs_the_same_place_or_states_another():
    page, chapter = CitationItem("a", locator="3"), CitationItem("a", locator="3", label="chapter")
    assert notes(NOTES, [page], [page], [chapter], ["a"])[1:] == ["Ibid.", "Ibid., 3.", "Weir, n. 1."]


def test_a_near_note_is_within_the_styles_distance():
    body = '<choose><if position="near-note"><text value="near"/></if><else><text value="far"/></else></choose>'
    source = style(citation(body, 'near-note-distance="2"'), kind="note")
    assert cited(source, WORKS, *(cite("a", note_number=note) for note in (1, 3, 6))) == ["far", "near", "far"]


def test_positions_can_start_afresh():
    citations = [cite("a", note_number=1), cite("a", note_number=2, resets_positions=True), cite("a", note_number=4)]
    assert cited(NOTES, WORKS, *citations) == ["Ada Weir, Locks.", "Ada Weir, Locks.", "Weir, n. 2."]


@pytest.mark.parametrize(
    ("prefix", "expected"),
    [
        (("see",), "See Ada"),
        ((Span("italic", ("see",)),), "See Ada"),
        ((Span("protected", ("see",)),), "see Ada"),
        (("eBay, in",), "eBay, in Ada"),
        (("(",), "(Ada"),
    ],
)
def test_a_prefix_starts_its_note_with_a_capital(prefix, expected):
    assert notes(NOTES, [CitationItem("a", prefix=prefix)])[0].startswith(expected + " Weir")


def test_a_term_takes_a_capital_after_a_sentence_but_not_after_an_abbreviation():
    prefixes = [CitationItem("a", prefix=(words,)) for words in ("It was never built.", "Cf.")]
    assert notes(NOTES, ["a"], prefixes[:1], prefixes[1:])[1:] == ["It was never built. Ibid.", "Cf. ibid."]


@pytest.mark.parametrize(
    ("mode", "place", "expected"),
    [
        ("author-in-text", {}, "Ada Weir, Locks"),
        ("author-in-text", {"ends_sentence": True}, "Ada Weir, Locks."),
        ("normal", {"ends_sentence": True}, "(see Ada Weir, Locks)"),
        ("normal", {"starts_note": True}, "see Ada Weir, Locks."),
    ],
)
def test_a_citation_in_the_writers_own_note(mode, place, expected):
    source = CitationItem("a", mode, prefix=("see",) if mode == "normal" else ())
    assert cited(NOTES, WORKS, cite(source, note_number=1, in_note=True, **place)) == [expected]


def test_a_title_stands_for_missing_authors_but_does_not_print_twice():
    data, narrative = [item("a", title="Tides")], CitationItem("a", "author-in-text")
    assert cited(NOTES, data, cite(narrative, note_number=1, in_note=True)) == ["Tides"]
    (rendered,) = run(NOTES, data, [cite(narrative, note_number=1)]).citations
    assert (to_text(rendered.text), to_text(rendered.note)) == ("Tides", "Tides.")


def test_a_note_is_never_empty_and_never_starts_with_a_comma():
    suppressed = [CitationItem("a", "suppress-author")]
    assert notes(style(citation(SHORT_NAMES), kind="note"), suppressed) == ["Weir"]
    assert notes(style(citation(f'{SHORT_NAMES}<text variable="title" prefix=", "/>'), kind="note"), suppressed) == [
        "Locks"
    ]
