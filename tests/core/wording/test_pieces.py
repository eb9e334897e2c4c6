"""The small rules from which every layout builds a reference."""

import pytest
from model_support import work_of

from mlbib_core.base.text import Span, plain, wrap
from mlbib_core.languages import Languages
from mlbib_core.wording import biblatex, links
from mlbib_core.wording.initials import initials
from mlbib_core.wording.letter_case import sentence_case
from mlbib_core.wording.names import cited_names, shared_gender
from mlbib_core.wording.punctuation import Phrase, Punctuation, last_character, tidied, tied, without_period

LANGUAGES = Languages()
ENGLISH = LANGUAGES.get("en")
MARKS = Punctuation.of(ENGLISH)


def work(fields, kind="book"):
    return work_of(f"@{kind}{{a, {fields}}}")


@pytest.mark.parametrize("kind", ["cite", "math", "link"])
def test_a_stop_inside_a_formula_or_address_ends_no_sentence(kind):
    text = ("See ", Span(kind, ("x.",), "x"))
    assert (MARKS.closed(text), without_period(text)) == ((*text, "."), text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [((), ""), (("Why", Span("italic", ())), "y"), (wrap("italic", "Why?"), "?"), (("Γιατί;",), "?"), (("So;",), ";")],
)
def test_the_last_character(text, expected):
    assert last_character(text) == expected


@pytest.mark.parametrize("mark", ".。．")
def test_a_final_stop_goes_from_inside_a_font(mark):
    assert without_period(("A", "B", *wrap("italic", f"C{mark}"))) == ("A", "B", *wrap("italic", "C"))


def test_a_catalogues_final_pause_goes_from_inside_a_font():
    assert tidied(("Old ", *wrap("italic", "locks :\u00a0"))) == ("Old ", *wrap("italic", "locks"))
    assert tidied((", ",)) == ()


@pytest.mark.parametrize(("lead", "expected"), [("Locks", "Locks: B"), ("Locks?", "Locks? B"), ("Etc.", "Etc.: B")])
def test_a_question_mark_stands_for_a_colon(lead, expected):
    assert plain(MARKS.introduced((lead,), ("B",))) == expected


def test_only_a_languages_own_words_gain_a_capital():
    text = MARKS.sentences(Phrase(("in A",)), (), ("eBay?",), Phrase(("pages 3",)))
    assert (plain(text), plain(MARKS.closed(text))) == ("in A. eBay? Pages 3", "In A. eBay? Pages 3.")


def test_blocks_are_parted_by_their_own_space():
    text = MARKS._replace(marks_blocks=True).blocks(("A",), ("B?",), ("C",))
    assert text == ("A", ".", Span("newblock", (" ",)), "B?", Span("newblock", (" ",)), "C")


@pytest.mark.parametrize(("number", "space"), [("99", "\u00a0"), ("100", " ")])
def test_a_short_number_is_tied(number, space):
    assert plain(tied(("volume",), (number,))) == f"volume{space}{number}"


@pytest.mark.parametrize(
    ("genders", "others", "expected"),
    [("f f", "", "f"), ("f m", "", "m"), ("m -", "", "m"), ("f -", "", ""), ("f", " and others", ""),
     ("m", " and others", "m")],
)  # fmt: skip
def test_the_gender_of_a_group(genders, others, expected):
    names = " and ".join("last => Weir" + f", gender => {each}" * (each != "-") for each in genders.split())
    assert shared_gender(work(f"editor={{{names}{others}}}").names("editor")) == expected


@pytest.mark.parametrize(
    ("kind", "fields", "expected"),
    [
        ("book", "author={{Quay Trust}}, shortauthor={QT}", "QT"),
        ("book", "editor={{Quay Trust}}, shorteditor={QT}", "QT"),
        ("book", "shortauthor={QT}, title={Locks}", "QT"),
        ("book", "label={Rules}, organization={Trust}", "Rules"),
        ("report", "institution={Board}, title={Locks}", "Board"),
        ("manual", "organization={Trust}, institution={Board}", "Trust"),
        ("inproceedings", "organization={Trust}, title={Locks}, shorttitle={Lo}", "Lo"),
        ("inproceedings", "label={Rules}, title={Locks}", "Rules"),
        ("misc", "key={Anon}", "Anon"),
        ("misc", "note={N}", "a"),
    ],
)
def test_what_running_text_calls_a_work(kind, fields, expected):
    assert plain(cited_names(work(fields, kind), ENGLISH)) == expected


@pytest.mark.parametrize(
    ("given", "expected"),
    [("TSerendorj", "Ts."), ("TSer", "Ts."), ("TSe", "T."), ("JR", "J.\u00a0R."), ("Th. Ada", "Th.\u00a0A."),
     ("A[da]", "A."), ("[Ada Mae?]", "[A.\u00a0M.?]"), ("Ada [M]", "A.\u00a0[M.]")],
)  # fmt: skip
def test_initials_of_unusual_names(given, expected):
    assert plain(initials(work(f"author={{Weir, {given}}}").names("author").names[0])) == expected


@pytest.mark.parametrize("mark", [":", "?", "!"])
def test_a_sentence_starts_after_a_mark_in_or_before_any_span(mark):
    for text in [
        (Span("protected", (f"DNA{mark}",)), " The End"),
        (f"Why{mark} ", Span("italic", ("The End",))),
        (f"Why are there locks{mark} ", Span("italic", ("The End",))),
    ]:
        assert plain(sentence_case(text, ENGLISH, LANGUAGES)).endswith(f"{mark} The end")


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("sortkey={Zed}, sortname={Ada Weir}", "Zed"),
        ("sortname={Ada Weir and Ulm, Jan}", "Weir Ada Ulm Jan"),
        ("author={Ada Weir}", ""),
    ],
)
def test_what_sorts_in_place_of_the_names(fields, expected):
    assert biblatex.sort_hint(work(fields)) == expected


@pytest.mark.parametrize(
    ("key", "language", "long", "short"),
    [
        ("patentus", "english", "U.S. patent", "U.S. patent"),
        ("patentfr", "german", "Patent FR", "Patent FR"),
        ("countryde", "english", "DE", "DE"),
        (r"\bibstring{techreport}", "english", "technical report", "tech. rep."),
        ("Essay", "english", "", ""),
    ],
)
def test_a_key_stands_for_words(key, language, long, short):
    found = work(f"langid={{{language}}}")
    assert [biblatex.key_meaning(found, key, short=flag).lower() for flag in (False, True)] == [
        long.lower(),
        short.lower(),
    ]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("eprint={arXiv: 2101.00001}", ("2101.00001", "https://arxiv.org/abs/2101.00001", "arXiv:", "")),
        ("eprint={2101.00001}, eprintclass={cs}", ("2101.00001", "https://arxiv.org/abs/2101.00001", "arXiv:", "cs")),
        ("eprint={x}, eprinttype={Google Books}", ("x", "https://books.google.com/books?id=x", "Google Books: ", "")),
        ("eprint={x1}, eprinttype={Quay}", ("x1", "", "Quay: ", "")),
        ("eprint={x1}", ("x1", "", "", "")),
        ("eprint={https://a.example}", ("https://a.example", "https://a.example", "", "")),
    ],
)  # fmt: skip
def test_an_eprint(fields, expected):
    assert links.eprint_of(work(fields)) == (expected and (*expected, "eprint"))


@pytest.mark.parametrize(
    ("url", "is_shown"),
    [("http://dx.doi.org/10.5555/A/", False), ("https://www.doi.org/10.5555%2Fa", False), ("https://a.example", True)],
)
def test_an_address_that_the_doi_covers_is_left_out(url, is_shown):
    found = work(f"doi={{10.5555/a}}, url={{{url}}}")
    assert bool(links.urls_of(found, links.doi_of(found))) is is_shown


@pytest.mark.parametrize(("kind", "is_linked"), [("italic", True), ("math", False), ("raw", False), ("cite", False)])
def test_a_bare_address_becomes_a_link_only_in_text(kind, is_linked):
    (span,) = links.with_links((Span(kind, ("https://a.example",)),))
    assert (span.kind, isinstance(span.children[0], Span)) == (kind, is_linked)
