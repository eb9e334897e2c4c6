import re

import pytest
from support import ROOT

from mlbib_core.base.diagnostics import MlbibError, Report
from mlbib_core.base.text import plain
from mlbib_core.collation import find_order
from mlbib_core.languages import Languages


@pytest.fixture
def load(tmp_path):
    def languages(*sources, **settings):
        paths = [tmp_path / f"mine{index or ''}.toml" for index in range(len(sources))]
        for path, source in zip(paths, sources, strict=True):
            path.write_bytes(source if isinstance(source, bytes) else source.encode())
        return Languages([str(path) for path in paths], **settings)

    return languages


def examples(page):
    return re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)


def test_the_manuals_dialect(load):
    languages = load(examples("language-files.md")[0])
    dialect = languages.identify("campus").language
    assert (dialect.tag, dialect.base) == ("en-GB-x-campus", "en")
    assert (dialect.term("mastersthesis"), dialect.date(2003, 9, 1)) == ("MPhil dissertation", "1 September 2003")
    assert languages.get("british").term("mastersthesis") == "Master’s thesis"
    assert languages.find("Campus") is languages.get(dialect.tag) is dialect
    assert languages.methods("camp")[0].name == "british"


def test_the_manuals_new_language(load):
    report = Report()
    languages = load(examples("language-files.md")[1], report=report)
    esperanto = languages.find("Esperanto")
    assert plain(esperanto.phrase("edition", ordinal=esperanto.ordinal(2))) == "2-a eldono"
    assert esperanto.date(1887, 7, 26) == "la 26-an de julio 1887"
    key = find_order("eo", languages, report).key
    assert sorted(["ĉar", "dek", "cent", "cirklo"], key=key) == ["cent", "cirklo", "ĉar", "dek"]
    assert list(report) == []
    assert esperanto.term("patent") == "patent"
    assert ["terms.patent" in each.message for each in report] == [True]


def test_the_manuals_named_order(load):
    languages = load(examples("order.md")[-1])
    key = find_order("mac-as-one", languages, Report()).key
    assert sorted(["Madden", "McBride", "MacAdam", "MacCall"], key=key) == ["MacAdam", "McBride", "MacCall", "Madden"]


def test_a_language_that_babel_lacks(load):
    languages = load('name = "toki"\ntag = "qtk"\naliases = ["pona"]\nown-name = "toki pona"\n[terms]\nand = "en"')
    toki = languages.get("qtk")
    assert languages.identify("pona") == (toki, True, ())
    assert languages.find("Toki Pona") is toki
    assert "pona" in languages.identify("po").candidates
    assert (toki.term("and"), toki.name_of(toki), languages.methods("toki")[0].name) == ("en", "toki pona", "toki")


def test_a_file_may_amend_a_shipped_language_and_its_dialects(load):
    languages = load('name = "german"\n[terms]\npage = { short = "Ste." }', 'tag = "de"\nserial-comma = true')
    austrian = languages.get("de-AT")
    assert (austrian.term("page"), austrian.term("page", short=True), austrian.serial_comma) == ("Seite", "Ste.", True)
    assert Languages().get("de").term("page", short=True) == "S."


def test_exceptions_add_to_the_shipped_ones(load):
    order = find_order("hu", load('name = "magyar"\n[order]\nexceptions = ["köz|ség*"]'), Report())
    assert [len(order.section(word)) for word in ("Kóty", "községi")] == [4, 7]


def test_a_dialect_may_come_before_its_parent(load):
    languages = load('name = "inner"\nparent = "outer"', 'name = "outer"\nparent = "french"')
    assert languages.get("inner").lineage == ("fr-x-outer-inner", "fr-x-outer", "fr")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_windows_saves_them(load, encoding):
    source = 'name = "german"\r\n[terms]\r\nthesis = "Pru\u0308fung"\r\n'.encode(encoding)
    assert load(source).get("de").term("thesis") == "Prüfung"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("format = 2\nnew-key = 1", "format: this version of mlbib reads format 1, not 2"),
        ('qoutes = ["a"]', "qoutes: unknown key 'qoutes'; did you mean 'quotes'?"),
        ('quotes = ["a"]', "quotes: must have 4 items, not 1"),
        ('changes-case = "no"', "changes-case: must be true or false"),
        ("terms = 3", "terms: must be a table"),
        ('[terms]\nphdtesis = "x"', "terms.phdtesis: unknown term 'phdtesis'; did you mean 'phdthesis'?"),
        ("[terms]\npage = { short = 1 }", "terms.page.short: must be a string"),
        ('[terms]\npage = { gender = "x" }', "terms.page.gender: unknown gender 'x'; use one of m, f, n"),
        ('[phrases]\nwith = "avec"', "phrases.with: must place {names}"),
        ('[phrases]\nwith = "{name}"', "phrases.with: unknown part 'name'; did you mean 'names'?"),
        ('[phrases]\nin = "<inn> {title}"', "phrases.in: unknown term 'inn'"),
        ('[months]\nlong = "a b"', "months.long: must have 12 items, not 2"),
        ('[dates]\nday = "{day}"', "dates.day: must place {year}"),
        ('[ordinals]\n"*" = "th"', "ordinals.*: must place the number with {}"),
        ('[ordinals]\n"[9-1]" = "{}"', "ordinals.[9-1]: is not a wildcard"),
        ('[order]\nalphabet = "a b a"', "order.alphabet: lists 'a' twice"),
        ('[order]\nreplacements = { x = "ks" }', "order.replacements.x: must be letters and a weight"),
        ('[order]\nexceptions = ["word"]', "order.exceptions: 'word' must be a word with |"),
        ('[orders.mine]\naccents = "up"', "orders.mine.accents: unknown direction 'up'"),
        ('[methods]\nfrenchle = { name = "x" }', "methods.frenchle: must have a name, an opening and a closing"),
        ('tag = "no tag"', "tag: 'no tag' is not a BCP 47 tag"),
        ("", "name: is missing"),
        ('name = "germn"', "tag: is missing: the new language 'germn' needs a tag or a parent; did you mean 'german'?"),
        ('name = "mine"\nparent = "frensh"', "parent: unknown language 'frensh'; did you mean 'french'?"),
        ('name = "german"\nparent = "austrian"', "parent: 'austrian' is this language itself or one of its dialects"),
        ('name = "german"\ntag = "fr"', "name: 'german' already names the language de"),
    ],
)
def test_a_fault_names_the_file_and_the_key(load, source, message):
    with pytest.raises(MlbibError, match=re.escape(f"mine.toml: error: {message}")):
        load(source)


@pytest.mark.parametrize(("source", "message"), [(b"\nname = \n", "not TOML"), (b'\nname = "\xe9"', "not UTF-8")])
def test_an_unreadable_file_names_the_line(load, source, message):
    with pytest.raises(MlbibError, match=f"mine.toml:2: error: {message}"):
        load(source)


def test_a_missing_file_is_an_error(tmp_path):
    with pytest.raises(MlbibError, match=r"absent\.toml: error: cannot read"):
        Languages([str(tmp_path / "absent.toml")])


def test_the_terms_option_holds_for_all_names_dialects_and_forms():
    languages = Languages(terms={"german": {"phdthesis": "Doktorarbeit", "volume": "Teil~{x}"}})
    for identifier in "ngerman", "de-DE", "austrian":
        language = languages.get(identifier)
        assert language.term("phdthesis", short=True) == "Doktorarbeit"
        assert plain(language.phrase("volume", number="1")) == "Teil~{x}\u00a01"


def test_the_terms_option_outranks_a_dialects_file_and_keeps_the_gender():
    brazilian = Languages(terms={"pt": {"phdthesis": "tese", "edition": "tiragem"}}).get("pt-BR")
    assert (brazilian.term("phdthesis"), brazilian.ordinal(2, term="edition")) == ("tese", "2ª")


def test_the_terms_option_takes_forms_and_phrases():
    english = Languages(terms={"en": {"editor": {"plural": "redactors"}, "accessed": "seen on", "in": ""}}).get("en")
    assert (english.term("editor"), english.term("editor", plural=True)) == ("editor", "redactors")
    assert english.phrase("accessed", date="Monday") == ("seen on Monday",)
    assert english.phrase("in", title="Rivers") == ("Rivers",)


@pytest.mark.parametrize(
    ("terms", "hint"), [({"germn": {}}, "did you mean 'german'"), ({"de": {"et-al": ""}}, "did you mean 'etal'")]
)
def test_a_misspelling_in_the_terms_option(terms, hint):
    with pytest.raises(MlbibError, match=hint):
        Languages(terms=terms)
