"""How keys find works, and how works take from each other."""

import pytest
from model_support import catalog_of, codes, work_of
from support import library_of

from mlbib_core import read_library
from mlbib_core.base.text import plain
from mlbib_core.model.value import TextValue

DATA = "@xdata{north-press, author={Uta Hahn and Jens Roth}, location={Kiel and Husum}, note={Reprint}}"


@pytest.mark.parametrize(
    ("field", "typed", "expected"),
    [
        ("note", "xdata=north-press-note", "Reprint"),
        ("editor", "Al Ness and xdata=north-press-author-2", "Al Ness and Jens Roth"),
        ("editor", "xdata=north-press-author and Al Ness", "Uta Hahn and Jens Roth and Al Ness"),
        ("venue", "xdata=north-press-address-1", "Kiel"),
        ("note", "Type xdata=x and stop", "Type xdata=x and stop"),
    ],
)
def test_granular_xdata(field, typed, expected):
    catalog, report = catalog_of(f"{DATA} @book{{a, {field}={{{typed}}}}}")
    work = catalog.get("a")
    assert (work.raw(field), list(work.fields), codes(report)) == (expected, [field], [])


@pytest.mark.parametrize(
    ("typed", "word"),
    [
        ("south-note", "no entry has"),
        ("north-press-title", "title"),
        ("north-press-author-3", "item 3"),
        ("x", "no field"),
        ("a-note", "cycle"),
    ],
)
def test_granular_xdata_that_fails_is_reported_and_does_not_print(typed, word):
    catalog, report = catalog_of(f"{DATA} @book{{a,\n note={{xdata={typed}}}}}")
    assert not catalog.get("a").has("note")
    (found,) = report
    assert word in found.message
    assert found.location.line == 2


@pytest.fixture
def two_sources(tmp_path):
    (tmp_path / "ours.bib").write_text(
        "@book{p, title={Ours}} @inbook{k, title={Locks}, crossref={p}} @misc{x:y, title={Literal}}"
    )
    (tmp_path / "x.bib").write_text("@book{p, title={Theirs}} @inbook{k, title={Dams}, crossref={p}} @misc{y} @misc{z}")
    return read_library([tmp_path / "ours.bib", tmp_path / "x.bib"])


def test_a_stem_tells_equal_keys_apart_without_a_warning(two_sources):
    catalog, report = catalog_of(two_sources)
    theirs = catalog.get("x:k")
    assert (theirs.key, theirs.string("title"), theirs.string("booktitle")) == ("x:k", "Dams", "Theirs")
    assert catalog.get("ours:p").string("title") == "Ours"
    assert catalog.get("x:z") is catalog.get("z")
    assert catalog.get("x:y").string("title") == "Literal"
    assert catalog.get("ours:z") is None
    assert codes(report) == []


def test_a_bare_equal_key_cites_the_first_and_names_the_stem(two_sources):
    catalog, report = catalog_of(two_sources)
    assert catalog.get("p").string("title") == "Ours"
    assert [found.message.endswith("cite it as 'x:p'") for found in report] == [True]


def test_under_the_citeproc_preset_the_last_of_equal_keys_stands(two_sources):
    catalog, report = catalog_of(two_sources, preset="citeproc", style="plain")
    assert catalog.get("p").string("title") == "Theirs"
    assert [found.location.file.endswith("ours.bib") for found in report] == [True]
    assert catalog.get("ours:p").string("title") == "Ours"
    assert catalog_of(two_sources)[0].get("p").string("title") == "Ours"


def test_linked_works_may_name_each_other():
    catalog, report = catalog_of("@book{a, related={b, a, c}} @book{b, related={a}}")
    assert [work.key for work in catalog.linked(catalog.get("a"), "related")] == ["b"]
    assert [work.key for work in catalog.linked(catalog.get("b"), "related")] == ["a"]
    assert codes(report) == ["missing-target"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("skipbib", True),
        ("useprefix, dataonly=true", True),
        ("skipbib=false", False),
        ("dataonly, skipbib=false", False),
        ("", False),
    ],
)
def test_options_keep_a_work_out_of_lists(options, expected):
    assert work_of(f"@book{{a, options={{{options}}}}}").is_unlisted is expected


GERMAN = "title={Die Geschichte der Kanäle und ihrer Schleusen}"
ENGLISH = "title={A History of the Canals and Their Locks}"


@pytest.mark.parametrize(
    ("fields", "guess", "keeps", "tag"),
    [
        (GERMAN, "case", True, "en"),
        (GERMAN, "full", True, "de"),
        (GERMAN, "off", False, "en"),
        (GERMAN + ", langid={english}", "full", False, "en"),
        ("title={Reading [Die Geschichte der Kanäle] : german Again}", "full", False, "en"),
        ("title={Reading [Die Geschichte der Kanäle] : german Again}", "case", False, "en"),
        (ENGLISH, "case", False, "en"),
        (ENGLISH + ", langid={german}", "off", True, "de"),
    ],
)
def test_what_a_guess_is_used_for(fields, guess, keeps, tag):
    work = work_of(f"@book{{a, {fields}}}", guess_language=guess)
    assert (work.keeps_case("title"), work.language.base) == (keeps, tag)


def test_a_foreign_book_keeps_its_case_around_an_english_part():
    work = work_of(f"@incollection{{a, {ENGLISH}, book{GERMAN}}}")
    assert (work.keeps_case("title"), work.keeps_case("booktitle")) == (False, True)


def test_a_guess_depends_on_its_entry_alone():
    work = work_of(f"@incollection{{a, title={{Q}}, crossref={{b}}}} @book{{b, {GERMAN}}}", guess_language="full")
    assert (work.language.tag, work.language_of("booktitle").base) == ("en", "de")


def test_a_guess_keeps_the_dialect_of_the_default():
    assert work_of(f"@book{{a, {GERMAN}}}", guess_language="full", lang="de-AT").language.tag == "de-AT"


@pytest.mark.parametrize(
    ("fields", "tag"),
    [
        ("title={Kanaly i shliuzy}, langid={russian}", "ru-Latn"),
        ("title={Yunhe Zhi Gao}, titleaddon={运河志稿}", "zh-Latn"),
        ("title={Kanaly Severa}, title_transliteration={Каналы Севера}", "ru-Latn"),
        ("title={A History of the Canals}, titleaddon={运河志}", "en"),
        ("title={Каналы}, title_transliteration={Kanaly}", "ru"),
        ("author={Сомов, Антон}, title={Microsoft Excel 2010}, langid={russian}", "ru"),
        ("title={Yunhe Zhi Gao}, titleaddon={运河志稿}, langid={german}", "de"),
        ("title={Каналы}, langid={ru-Latn}", "ru"),
        (r"title={\CYRK\cyra\cyrn}, langid={russian}", "ru"),
        ("title={The meaning of шлюз in old charters}, author={Al Ness}", "en"),
    ],
)
def test_a_works_language_follows_its_script(fields, tag):
    assert work_of(f"@book{{a, {fields}}}").language.tag == tag


def test_a_view_changes_only_itself():
    work = work_of("@book{a, title={Locks}, journaltitle={J}, year=2001, author={Al Ness}}")
    assert work.string("title") == "Locks"
    view = work.with_fields({"title": TextValue("Écluses").in_language("french"), "journal": None, "year": None})
    assert (view.text("title")[0].value, plain(view.text("title")), view.has("journal"), view.date()) == (
        "fr",
        "Écluses",
        False,
        None,
    )
    assert (work.string("title"), work.has("journal"), work.date().year) == ("Locks", True, 2001)


def test_an_alias_that_fits_several_records_is_reported_once():
    library = library_of("@misc{ness2001Locks, ids={ness2001}} @misc{ness2001Dams, ids={ness2001}}")
    library.shared_keys["ness2001"] = ["ness2001Locks", "ness2001Dams"]
    catalog, report = catalog_of(library)
    assert [catalog.get(key).key for key in ("ness2001", "ness2001", "ness2001Dams")] == ["ness2001Locks"] * 2 + [
        "ness2001Dams"
    ]
    message = "'ness2001' fits 2 records and cites the first; cite one of ness2001Locks, ness2001Dams"
    assert [(found.code, found.message) for found in report] == [("duplicate-key", message)]


def test_a_view_without_the_day_has_its_own_date():
    work = work_of("@misc{a, year=2001, month=may, day=3}")
    assert (work.date().day, work.with_fields({"day": None}).date().day) == (3, None)
