import pytest
from support import library_of

from mlbib_core import Options
from mlbib_core.base.diagnostics import Report
from mlbib_core.base.text import Span, plain
from mlbib_core.model.date import Date
from mlbib_core.processor.configuration import Configuration
from mlbib_core.wording.initials import abbreviated


def work_of(bib, key="a", report=None, **options):
    configuration = Configuration(library_of(bib), Options(**options), report if report is not None else Report())
    return configuration.as_listed(configuration.catalog.get(key))


def names_of(typed, language="english", **options):
    return work_of(f"@misc{{a, author={{{typed}}}, language={language}}}", **options).names("author")


def parts(name):
    return "|".join(plain(part) for part in (name.first, name.von, name.last, name.junior))


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("Ada Weir", "Ada||Weir|"),
        ("Weir, Ada B.", "Ada B.||Weir|"),
        (r"Jean~Luc de la Vall{\'e}e Haute", "Jean Luc|de la|Vallée Haute|"),
        ("van der Sluis, Jr., Piet", "Piet|van der|Sluis|Jr."),
        ("Weir, Tom, Jr.", "Tom||Weir|Jr."),
        ("Tom Weir, Jr.", "Tom||Weir|Jr."),
        (r"{\'E}mile {\"o}f {van Dam}", "Émile|öf|van Dam|"),
        (r"\'Emile \v Sour", "Émile||Šour|"),
        (r"Anna \v Sarka Lenz", "Anna Šarka||Lenz|"),
        ("Ada {de} Weir", "Ada de||Weir|"),
        ("{Locks and Weirs, Inc.}", "||Locks and Weirs, Inc.|"),
        ("first => Ada, von => de, last => La Tour, junior => II", "Ada|de|La Tour|II"),
        ("first => Ada, de La Tour", "Ada|de|La Tour|"),
        ("org => Board of Locks, Weirs", "||Board of Locks, Weirs|"),
        ('"family=Sons, Inc.", given=Ada, prefix=de', "Ada|de|Sons, Inc.|"),
        ("森川 千晶", "千晶||森川|"),
        ("Олег фон Ветлугин", "Олег|фон|Ветлугин|"),
    ],
)
def test_name_parts(typed, expected):
    (name,) = names_of(typed).names
    assert parts(name) == expected


def test_lists_of_names():
    people = names_of("A Weir AND {B and C} and D Lock with E Sluice and F Dam")
    assert [plain(name.last) for name in people.names] == ["Weir", "B and C", "Lock"]
    assert [plain(name.last) for name in people.collaborators] == ["Sluice", "Dam"]
    assert not people.others
    for typed in ("A Weir and others", "A Weir et al.", "Weir, A, et~al."):
        people = names_of(typed)
        assert ([parts(name) for name in people.names], people.others) == (["A||Weir|"], True)


def test_switches_among_names():
    people = names_of("[Ada Weir and Bo Lock] : en and Jo Écluse and [Uwe Wehr] : german", "french")
    assert [name.language.tag for name in people.names] == ["en", "en", "fr", "de"]
    people = names_of("[Uwe Wehr and [Ada Weir] : english] : german")
    assert [name.language.tag for name in people.names] == ["de", "en"]
    typed = "[Tolstoy, Leo] * english [Tolstoï, Léon] * french"
    assert [parts(name) for name in names_of(typed, reference_language="french").names] == ["Léon||Tolstoï|"]


@pytest.mark.parametrize(
    ("typed", "language", "expected"),
    [
        ("Jean-Luc Marie Weir", "french", "J.-L. M. Weir"),
        ("Weir, J.R.", "english", "J. R. Weir"),
        ("Weir, JR", "english", "J. R. Weir"),
        ("Weir, Yu.", "english", "Yu. Weir"),
        ("first => Philip, abbr => Ph., last => Weir", "english", "Ph. Weir"),
        (r"{\relax Chr}istian Jean-Luc Weir", "english", "Chr. J.-L. Weir"),
        ("Gát, Zsófia", "hungarian", "Gát Zs."),
        ("[Ada Weir] : english", "hungarian", "A. Weir"),
        ("Weir, Ada", "japanese", "A. Weir"),
        ("森川, 千晶", "english", "森川千晶"),
        ("Luc d' Aval", "french", "L. d’Aval"),
    ],
)
def test_initials_and_order(typed, language, expected):
    (name,) = names_of(typed, language).names
    assert plain(abbreviated(name).full()).replace("\u00a0", " ") == expected


@pytest.mark.parametrize(
    "typed",
    [
        "date={2003-09-21}", "date={2003-09-21T10:00:00Z}", "date={2003/9/21}", "date={21.09.2003}", "date={9/21/2003}",
        "date={September 21, 2003}", "date={21 Sept. 2003}", "year=2003, month=sep, day=21", "year={2003-09-21}",
        "year=2003, month={09}, day={21st}", "year=2003, month={SEPT. 21}", "date=2003, month=9, day=21",
        "year=2003, month={septembre}, day=21, language=french",
    ],
)  # fmt: skip
def test_spellings_of_one_day(typed):
    assert work_of(f"@misc{{a, {typed}}}").date() == Date(2003, 9, 21)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("date={1988/1992}", Date(1988, end=Date(1992))),
        ("year={1988--1992}", Date(1988, end=Date(1992))),
        ("date={1988/}", Date(1988, end=Date())),
        ("date={2004-22}", Date(2004, season="summer")),
        ("date={1723~}", Date(1723, circa=True)),
        ("date={199X}", Date(1990, end=Date(1999))),
        ("year={-44}", Date(-44)),
        ("date={-0043}", Date(-44)),
        ("year={Mar./2004}", Date(2004, 3)),
        ("year=2006, month={May--Jun}", Date(2006, 5, end=Date(2006, 6))),
        ('year=2006, month=jun # " 3--5"', Date(2006, 6, 3, end=Date(2006, 6, 5))),
        ('year=1986, month="10~" # jan', Date(1986, 1, 10, day_first=True)),
        ("year=2006, month={Fall}", Date(2006, season="autumn")),
        ("year=2006, month={Easter}", Date(2006, month_text=("Easter",))),
        ("date={2004-04-05T14:30:00/2004-04-07T09:00:00Z}", Date(2004, 4, 5, end=Date(2004, 4, 7))),
        ("date={2004-04-05T14:30:00+02:00/2004-04-05T18:00:00+02:00}", Date(2004, 4, 5)),
        ("date={2004-04-05T14:30:00/}", Date(2004, 4, 5, end=Date())),
        ("year={1998年}", Date(1998)),
        ("date={1998 г.}", Date(1998)),
        ("year={1998--2001 гг.}", Date(1998, end=Date(2001))),
        ("year={30 BCE}", Date(-30)),
        ("year={60--30 BC}", Date(-60, end=Date(-30))),
        ("date={5 мая 1998 г.}, langid={russian}", Date(1998, 5, 5)),
        ("year={1998a}", Date(1998, year_text=("1998a",))),
        ("year={in press}", Date(year_text=("in press",))),
        ("year={2001/02}", Date(2001, year_text=("2001/02",))),
        ("date={01/02/2024}", Date(2024, year_text=("01/02/2024",))),
        ("date={2023-02-31}", Date(2023, year_text=("2023-02-31",))),
    ],
)
def test_other_dates(typed, expected):
    assert work_of(f"@misc{{a, {typed}}}").date() == expected


@pytest.mark.parametrize(
    ("typed", "document", "expected"),
    [
        ("langid={french}, hyphenation={german}, language={polish}", "en", "fr"),
        ("language={Deutsch}", "en", "de"),
        (r"language={Fran\c{c}ais and English}", "en", "fr"),
        ("crossref={p}", "en", "es"),
        ("title={Die Brücke}", "fr", "fr"),
        ("title={Маяк}", "en", "ru"),
        ("title={Маяк}", "uk", "uk"),
        ("title={Beacons}", "zh", "en"),
    ],
)
def test_an_entrys_language(typed, document, expected):
    assert work_of(f"@misc{{a, {typed}}} @book{{p, language=spanish}}", lang=document).language.tag == expected


def test_an_unknown_language_warns_once():
    report = Report()
    configuration = Configuration(
        library_of("@misc{a,\n language={Elvish}} @misc{b, language={elvish}}"), Options(), report
    )
    assert [configuration.catalog.get(key).language.tag for key in "ab"] == ["en", "en"]
    assert [(item.code, item.location.line) for item in report] == [("unknown-language", 2)]


def test_inheritance():
    bib = """@proceedings{p, title={Weirs}, subtitle={Papers}, date={2001-05}, xdata={x}, sortkey={z}, language=german}
        @inproceedings{a, title={Mine}, crossref={P}, language=english}
        @xdata{x, location={Ulm}}"""
    work = work_of(bib)
    fields = ("title", "subtitle", "booktitle", "booksubtitle", "address", "sortkey")
    assert [work.string(field) for field in fields] == ["Mine", "", "Weirs", "Papers", "Ulm", ""]
    assert work.date() == Date(2001, 5)
    assert work.text("booktitle")[0].value == "de"
    assert work.owns("title")
    assert not work.owns("booktitle")


def test_a_translation_takes_its_author_in_the_originals_language():
    work = work_of("@book{a, translates={o}, language=french} @book{o, author={Ada Weir}, language=english}")
    (name,) = work.names("author").names
    assert (parts(name), name.language.tag, work.original.key) == ("Ada||Weir|", "en", "o")


@pytest.mark.parametrize("field", ["crossref", "translates", "xdata"])
def test_cycles_and_missing_targets_warn(field):
    report = Report()
    work_of(f"@book{{a, {field}={{b}}}} @book{{b, {field}={{a}}}}", report=report)
    work_of(f"@book{{a, {field}={{weir}}}} @book{{weirs}}", report=report)
    cycle, missing = report
    assert "a → b → a" in cycle.message
    assert "did you mean 'weirs'" in missing.message


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("year=2006, month=jun, day={3--5}", Date(2006, 6, 3, end=Date(2006, 6, 5))),
        ("year=2006, month=jun, day=31", Date(2006, month_text=("31", " ", "June"))),
        ("year=2006, day=3", Date(2006, month_text=("3",))),
        ("year=2006, month={5--5}", Date(2006, month_text=("5–5",))),
        ("year=2006, month={5/6}", Date(2006, 5, end=Date(2006, 6))),
        ("year=2006, month={10-Jan}", Date(2006, 1, 10, day_first=True)),
        ("year=2006, month={30 May--2 Jun}", Date(2006, 5, 30, end=Date(2006, 6, 2), day_first=True)),
        ("year=2006, month={30 May--Jun}", Date(2006, month_text=("30 May–Jun",))),
        ("year={2006--2007}, month={Dec--Jan}", Date(2006, 12, end=Date(2007, 1))),
        ("year={2006--2007}, month=dec", Date(2006, 12, end=Date(2007))),
        ("year={5 de marzo de 2006}, langid={spanish}", Date(2006, 3, 5)),
        ("year={5 marca 2006 r.}, langid={polish}", Date(2006, 3, 5)),
        ("date={2006-03-05/2006-03}", Date(2006, 3, 5, end=Date(2006, 3))),
        ("date={2006-03-05/soon}", Date(2006, year_text=("2006-03-05/soon",))),
        ("date={2006-XX}", Date(2006)),
        ("date={05.03.2006}", Date(2006, 3, 5)),
        ("date={3/2006}", Date(2006, 3)),
        ("date={2024-02-29}", Date(2024, 2, 29)),
        ("date={soon}, year=2006", Date(2006)),
        ("date=2006, year=1990, month=may", Date(2006, 5)),
        ("date={2006-21}, month=may", Date(2006, season="spring")),
        ("month=may", Date(None, 5)),
        ("day=3", None),
        (r"year={{\noopsort{2006b}}2006}", Date(2006, sort_hint="2006b2006")),
    ],
)
def test_dates_in_parts(typed, expected):
    assert work_of(f"@misc{{a, {typed}}}").date() == expected


def test_only_words_in_another_language_are_marked():
    bib = "@misc{a, title={Kanäle}, volume={12}, author={Hahn, Jr., Uta and [Al Ness] : en}, langid={german}}"
    assert work_of(bib).text("title") == ("Kanäle",)
    work = work_of(bib, reference_language="english")
    assert (work.text("title"), work.text("volume")) == ((Span("lang", ("Kanäle",), "de"),), ("12",))
    hahn, ness = work.names("author").names
    assert hahn.marked(hahn.full(), hahn.language) == ("Uta Hahn, Jr.",)
    assert ness.marked(ness.full(), hahn.language) == (Span("lang", ("Al Ness",), "en", "en"),)
    assert ness.marked((), hahn.language) == ()


def test_a_name_is_decoded_in_the_language_of_its_switch():
    assert plain(names_of('[Uta M"uller] : german').names[0].last) == "Müller"


@pytest.mark.parametrize(
    ("typed", "full"),
    [
        ("スミス, ジョン", "ジョン・スミス"),
        ("岡本, 花", "岡本花"),
        ("岡本, Hana", "Hana 岡本"),
        ("Ness,~Al~B.", "Al\u00a0B. Ness"),
    ],
)
def test_a_names_natural_order(typed, full):
    assert plain(names_of(typed).names[0].full()).strip("\u00a0") == full


def test_lists_keywords_and_keys():
    work = work_of("@misc{a, keyword={locks; dams ,}, entryset={b, {c}}, address={Ely and Ulm with Kiel}, note={Ely}}")
    assert (work.keywords(), work.keys("entryset"), work.keys("ids")) == (["locks", "dams"], ["b", "c"], [])
    assert work.items("location") == [("Ely",), ("Ulm with Kiel",)]
    assert (work.same("title", "isbn"), work.same("note", "location"), work.same("location", "address")) == (
        True,
        False,
        True,
    )
    view = work.with_fields({"location": work.value("note")})
    assert (view.same("address", "note", work), list(view.fields)) == (True, list(work.fields))


def test_each_field_is_decoded_once():
    work = work_of(r"@misc{a, title={\emph{Locks}}, author={Al Ness}, year=2001}")
    view = work.with_fields({"note": None})
    assert view.text("title") is work.text("title")
    assert view.source_text("title") is work.source_text("title")
    assert view.names("author") is work.names("author")
    assert view.date() is work.date()


def test_biblatexs_options_reach_its_names():
    bib = "@misc{a, author={family=Loon, prefix=van, given-i=P, given=Piet with Al Ness}, options={%s}}"
    assert [work_of(bib % options).names("author").names[0].useprefix for options in ("", "useprefix")] == [False, True]
    people = work_of(bib % "").names("author").changed(lambda name: name._replace(gender="m"))
    assert [(name.gender, name.abbr) for name in (*people.names, *people.collaborators)] == [("m", ("P.",)), ("m", ())]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("frist => Al, last => Ness", "author: 'frist' is not a part of a name; did you mean 'first'?"),
        ("last => Ness, gender => x", "author: gender takes f or m, not 'x'"),
        ("a, b, c, d", "author: too many commas in 'a, b, c, d'; separate names with 'and'"),
        ("Harte PJ", "author: 'Harte PJ' is taken to mean 'Harte, P. J.', as BibTeX spells it"),
        ("Mei LI", "author: 'Mei LI' has the family name 'LI'; else write 'Mei, L. I.' or '{Mei LI}'"),
    ],
)
def test_a_warning_about_a_name_says_what_to_do(typed, message):
    report = Report()
    work_of(f"@misc{{a,\n author={{{typed}}}}}", report=report).names("author")
    assert [(found.code, found.message, found.location.line) for found in report] == [("name", message, 2)]
