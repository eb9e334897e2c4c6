"""Values that come with their structure, and their TeX."""

import pytest
from model_support import catalog_of, codes, work_of

from mlbib_core.base.diagnostics import Location
from mlbib_core.base.text import Span, plain
from mlbib_core.model import schema
from mlbib_core.model.date import Date
from mlbib_core.model.entry import Entry, Library
from mlbib_core.model.name import NO_LANGUAGE, Name, NameList
from mlbib_core.model.value import DateValue, ListValue, NamesValue, TextValue, VerbatimValue


def work_with(**fields):
    library = Library()
    library.add(Entry("a", "book", Location("refs.json", 1), fields))
    catalog, report = catalog_of(library)
    return catalog.get("a"), report


def person(last, first="", **more):
    parts = {part: (value,) if part in ("von", "junior", "abbr") else value for part, value in more.items()}
    return Name(NO_LANGUAGE, (last,), (first,) if first else (), **parts)


def test_text_is_never_read_as_tex():
    work, _ = work_with(title=TextValue(r"5% of \x -- [a] : german"), url=VerbatimValue(r"http://a.example/{b}\_"))
    assert work.text("title") == (r"5% of \x -- [a] : german",)
    assert work_of(f"@book{{a, title={{{work.raw('title')}}}}}").string("title") == work.string("title")
    assert (work.verbatim("url"), work.string("url")) == (r"http://a.example/{b}\_",) * 2
    assert work.raw("url") == "http://a.example/%7Bb%7D%5C_"


def test_empty_values_are_no_fields():
    empty = {"title": TextValue(()), "url": VerbatimValue(""), "author": NamesValue(NameList()), "note": ""}
    work, _ = work_with(**empty, date=DateValue(Date()), location=ListValue(), year="2001")
    assert list(work.fields) == ["year"]


def test_a_readers_languages_and_formulae_are_completed():
    spans = (Span("lang", ("Wehr",), "ngerman"), Span("math", (), r"\alpha"), Span("lang", ("?",), "elvish"))
    work, report = work_with(title=TextValue((Span("italic", spans),)))
    german, formula, unknown = work.text("title")[0].children
    assert (german.value, plain((formula,)), unknown, codes(report)) == ("de", "α", "?", ["unknown-language"])


def test_a_switch_in_rich_text_is_chosen_by_the_references_language():
    groups = (Span("lang", ("oui",), "french"), Span("lang", ("yes",), "english"))
    work, _ = work_with(note=TextValue((Span("switch", groups, "!"),)), title=TextValue("T"))
    assert (work.string("note"), work.seen_in(work.languages.get("fr")).string("note")) == ("yes", "oui")
    assert (work.has_switch(), work.has_switch("note"), work.has_switch("title"), work.has_switch("x")) == (
        True,
        True,
        False,
        False,
    )


def test_an_item_of_a_list_keeps_its_own_and():
    work, _ = work_with(publisher=ListValue("Harte and Sons", "Quay"), location=ListValue("Ely and Wells"))
    again = work_of(f"@book{{a, publisher={{{work.raw('publisher')}}}}}")
    for each in (work, again):
        assert list(map(plain, each.items("publisher"))) == ["Harte and Sons", "Quay"]
    assert (work.items("address"), work.items("note")) == ([("Ely and Wells",)], [])


def test_a_readers_name_gets_the_language_of_its_identifier_its_script_or_its_field():
    names = (
        person("Szerb", identifier="hu"),
        person("Сомов"),
        person("Harte", forms=(person("哈特"),)),
        person("X", identifier="elvish"),
    )
    work, report = work_with(author=NamesValue(NameList(names)), langid="french")
    read = work.names("author").names
    assert [(name.language.tag, name.identifier) for name in read] == [("hu", "hu"), ("ru", ""), ("fr", ""), ("fr", "")]
    assert (read[2].forms[0].language.base, codes(report)) == ("zh", ["unknown-language"])
    assert (work.string("author"), work.verbatim("author")) == ("Szerb and Сомов and Harte and X",) * 2


def test_text_in_a_field_of_names_is_an_organisation():
    (name,) = work_with(author=TextValue("Harte and Sons"))[0].names("author").names
    assert (name.last, name.org) == (("Harte and Sons",), True)


@pytest.mark.parametrize(
    ("name", "inverted", "natural"),
    [
        (person("Harte", "Paula"), "Harte, Paula", "Paula Harte"),
        (person("Loon", "Piet", von="van der"), "van der Loon, Piet", "Piet van der Loon"),
        (person("Le Gall", "Odile"), "Le Gall, Odile", None),
        (person("Oakes", "Rob", junior="Jr."), "Oakes, Jr., Rob", None),
        (person("Harte", "paula"), "Harte, paula", None),
        (person("周", "岚"), "周, 岚", None),
        (person("Plato"), "Plato", None),
        (person("Le Gall"), "last => Le Gall", None),
        (person("de la Mare", "Al"), "first => Al, last => de la Mare", None),
        (person("Loon", "Piet", von="Van"), "first => Piet, von => Van, last => Loon", None),
        (person("Harte, Oakes", "Al"), "{Harte, Oakes}, Al", "Al {Harte, Oakes}"),
        (person("Harte and Sons", org=True), "{Harte and Sons}", None),
        (person("Ness", "Phil", abbr="Ph.", gender="m"), "first => Phil, last => Ness, abbr => Ph., gender => m", None),
        (
            person("Ness", sortingkey="a, b", useprefix=False),
            "last => Ness, sortingkey => {a, b}, useprefix => false",
            None,
        ),
        (person("Ness", "Al", identifier="german"), "[Ness, Al] : german", "[Al Ness] : german"),
        (person("Ness", "Al", brackets=("[", "?]")), "[Ness, Al?]", "[Al Ness?]"),
    ],
)
def test_names_are_spelled_so_that_they_read_back(name, inverted, natural):
    def parts(each):
        texts = (each.first, each.von, each.last, each.junior, each.abbr)
        return (
            *map(plain, texts),
            each.org,
            each.gender,
            each.sortingkey,
            each.useprefix,
            each.identifier,
            each.brackets,
        )

    for source, value in (
        (inverted, NamesValue(NameList((name,)))),
        (natural or inverted, NamesValue(NameList((name,)), inverted=False)),
    ):
        if "{Harte, Oakes}" not in source:
            assert value.source == source
        assert [parts(each) for each in work_of(f"@book{{a, author={{{value.source}}}}}").names("author").names] == [
            parts(name)
        ]


def test_others_and_collaborators_are_spelled():
    people = NameList((person("Harte"), person("Ness")), True, (person("Oakes"), person("Roth")))
    assert NamesValue(people).source == "Harte and Ness and others with Oakes and Roth"


def test_csls_particles():
    both = person("Loon").with_particles(("de",), ("van ",))
    assert (both.von, both.useprefix, both.split_particles()) == (("de van",), True, (("de",), ("van ",)))
    assert person("Loon").with_particles(("de",), ()).useprefix is None
    assert person("Loon").with_particles((), ()) == person("Loon")
    name = person("Loon", von="van")
    assert (name.split_particles(), name.split_particles(True)) == ((("van",), ()), ((), ("van",)))
    assert name._replace(useprefix=False).split_particles(True) == (("van",), ())


@pytest.mark.parametrize(
    ("date", "iso"),
    [
        (Date(987, 3, 4), "0987-03-04"),
        (Date(-44), "-0043"),
        (Date(-1), "0000"),
        (Date(2004, season="summer"), "2004-22"),
        (Date(1988, 1, end=Date(1992)), "1988-01/1992"),
        (Date(1988, end=Date()), "1988/"),
        (Date(end=Date(1992)), "/1992"),
        (Date(1723, circa=True), "1723~"),
        (Date(1723, uncertain=True), "1723?"),
        (Date(1723, circa=True, uncertain=True), "1723%"),
        (Date(year_text=("in press",)), "in press"),
    ],
)
def test_dates_are_spelled_so_that_they_read_back(date, iso):
    work, _ = work_with(submitted=DateValue(date))
    assert (work.date("submitted"), work.raw("submitted"), work.string("submitted"), work.date()) == (
        date,
        iso,
        iso,
        None,
    )
    assert work_of(f"@book{{a, urldate={{{iso}}}}}").date("url") == date


def test_the_schema_names_each_type_and_field_in_all_three_ways():
    assert schema.entry_type("mvcollection")[1:] == ("book", "book", "book")
    assert schema.entry_type("novel") == schema.entry_type("misc")
    assert set(schema.CSL_TYPES.values()) <= set(schema.TYPES)
    assert {known.csl for known in schema.TYPES.values()} <= set(schema.CSL_TYPES)
    assert len(schema.BIBTEX_TYPES) == 14
    assert (schema.SYNONYMS["journal"], schema.SYNONYMS["journaltitle"]) == ("journaltitle", "journal")
    types = [schema.to_csl_type(*each) for each in (("article", "magazine"), ("article", "x"), ("book", "newspaper"))]
    assert types == ["article-magazine", "article-journal", "book"]
    fields = [schema.field_of_variable("container-title", "article"), schema.field_of_variable("container-title", "x")]
    assert [*fields, schema.field_of_variable("publisher", "book")] == ["journaltitle", "howpublished", "publisher"]
    spare = list(map(schema.spare_field, ("Archive", "issue", "title", "Shelf")))
    assert spare == ["archive", "csl-issue", "csl-title", "shelf"]
