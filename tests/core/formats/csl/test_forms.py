import json

import pytest
from export_support import exported
from support import library_of

from mlbib_core import Options
from mlbib_core.base.diagnostics import Report
from mlbib_core.base.text import plain
from mlbib_core.formats.csl.item import normalized
from mlbib_core.processor.configuration import Configuration

BOOK = {
    "id": "a",
    "type": "book",
    "title": "古い渡し",
    "author": [{"family": "浜田", "given": "澪"}],
    "publisher": "岸社",
}
JURIS_M = {
    "multifields": {"_keys": {"title": {"ja-alalc97": "Furui watashi", "en": "Old ferries"}}},
    "multicreators": {"0": {"_key": {"ja-alalc97": {"lastName": "Hamada", "firstName": "Mio"}}}},
}
SYNTAXES = {
    "multi": {
        "multi": JURIS_M["multifields"],
        "author": [{**BOOK["author"][0], "multi": {"_key": {"en": {"family": "Hamada", "given": "Mio"}}}}],
        "note": "Seen",
    },
    "mlzsync1": {"note": f"mlzsync1:0222{json.dumps(JURIS_M)}Seen"},
    "cne": {
        "note": "cne-title-original: 古い渡し\ncne-title-romanized: Furui watashi\ncne-title-english: Old ferries\n"
        "Seen\ncne-creator-0-last-romanized: Hamada\ncne-creator-0-first-romanized: Mio\ncne-original-language: ja"
    },
}
FORMS = [("transliteration", "Furui watashi"), ("translation", "Old ferries")]


def work_of(text, name="a.json"):
    library = library_of(text if isinstance(text, str) else json.dumps([text]), name)
    return Configuration(library, Options(), library.report).catalog.get("a")


def forms(work, field):
    return [(form.kind, plain(form.value.text(work.context_of(field)))) for form in work.value(field).forms]


def name_forms(work, field="author"):
    return [[plain(form.family()) for form in name.forms] for name in work.names(field).names]


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize("language", [{}, {"language": "ja"}, {"language": "Japanese"}])
def test_each_syntax_gives_forms_that_survive_the_export(syntax, language):
    item = BOOK | SYNTAXES[syntax] | language
    again, diagnostics = exported(library_of(json.dumps([item]), "a.json"), "csl-json")
    for work in (work_of(item), work_of(again)):
        assert (forms(work, "title"), name_forms(work), work.string("note")) == (FORMS, [["Hamada"]], "Seen")
    assert diagnostics == []


@pytest.mark.parametrize(
    ("main", "language", "tag", "form", "kind"),
    [
        ("Furui watashi", "ja", "ja", "古い渡し", "transliteration"),
        ("Furui watashi", "", "ja", "古い渡し", "transliteration"),
        ("Old ferries", "en", "ja", "古い渡し", "translation"),
        ("Alte Fähren", "de", "en", "Old ferries", "translation"),
        ("Паромы", "ru", "ru-Latn", "Paromy", "transliteration"),
    ],
)
def test_the_tag_and_the_script_tell_the_kind(main, language, tag, form, kind):
    item = {"id": "a", "title": main, "language": language, "multi": {"_keys": {"title": {tag: form}}}}
    assert forms(work_of(item), "title") == [(kind, form)]


def test_a_reading_in_kana_sorts_and_is_no_form():
    author = {**BOOK["author"][0], "multi": {"_key": {"ja-Hira": {"family": "はまだ", "given": "みお"}}}}
    for item in (
        BOOK | {"author": [author]},
        exported(library_of("@book{a, author={浜田 澪}, yomi={はまだ みお}}"), "csl-json")[0],
    ):
        (name,) = work_of(item).names("author").names
        assert (name.sortingkey, name.forms) == ("はまだ みお", ())


def test_a_creator_is_found_by_a_repeated_name_before_its_number():
    note = "cne-creator-0-last-original: 林\ncne-creator-0-last-romanized: Hayashi\ncne-creator-0-first-original: 一"
    work = work_of(BOOK | {"editor": [{"family": "林", "given": "一"}], "note": note})
    assert (name_forms(work), name_forms(work, "editor")) == ([[]], [["Hayashi"]])


def test_the_english_version_in_extra_is_a_form_unless_the_work_is_a_translation():
    item = {
        "id": "a",
        "title": "古渡",
        "author": [{"family": "周"}],
        "note": "original-title: Ferries\noriginal-author: Zhou || M",
    }
    work = work_of(item)
    assert (forms(work, "title"), name_forms(work), work.original) == ([("translation", "Ferries")], [["Zhou"]], None)
    work = work_of(item | {"translator": [{"family": "沈"}]})
    assert (forms(work, "title"), work.original.string("title")) == ([], "Ferries")


def test_extra_gives_the_variables_of_csl_m():
    found = normalized({"note": "original-container-title: Acta\nCSTR: 1.2\nshelf: oak\nOriginal-Editor: A || B"})
    assert found == {
        "original-container-title": "Acta", "CSTR": "1.2", "shelf": "oak", "original-editor": ["A || B"],
        "note": "shelf: oak",
    }  # fmt: skip


def test_broken_data_of_juris_m_is_reported_and_does_not_print():
    work = work_of(BOOK | {"note": 'mlzsync1:0020{"multifields":\nSeen'})
    assert (work.string("note"), [flaw.code for flaw in work.entry.flaws]) == ("Seen", ["csl-data"])


def test_the_forms_of_a_bib_entry_are_exported_with_their_subtitles():
    bib = """@book{a, title={Паромы}, subtitle={очерк}, title_transliteration={Paromy},
      subtitle_transliteration={ocherk},
      title_translation_de={Fähren}, author={Лодкин, Иван}, author_transliteration={Lodkin, Ivan}, langid={russian}}
    @book{b, title={Gudu}, titleaddon={古渡}, usere={Old ferries}}"""
    output, diagnostics = exported(library_of(bib), "csl-json")
    first, second = json.loads(output)
    assert first["multi"]["_keys"]["title"] == {"ru-Latn": "Paromy: ocherk", "de": "Fähren"}
    assert first["author"][0]["multi"] == {"_key": {"ru-Latn": {"family": "Lodkin", "given": "Ivan"}}}
    assert (second["title"], diagnostics) == ("Gudu", [])
    again = work_of(second | {"id": "a"})
    assert forms(again, "title") == [
        ("transliteration", "古渡"),
        ("translation", "Old ferries"),
    ]


def test_juris_ms_extra_fields_and_people_become_variables():

    data = {
        "extrafields": {"originalDate": "1901", "jurisdiction": "005us:caCalifornia", "reign": "Meiji"},
        "extracreators": [{"creatorType": "translator", "lastName": "Ulm", "firstName": "Jan"}],
        "multicreators": {"0": {"_key": {"ru": {"lastName": "Ульм", "firstName": "Ян"}}}},
    }
    library = library_of(
        json.dumps([{"id": "a", "type": "book", "note": f"mlzsync1:0200{json.dumps(data)}"}]), "a.json"
    )
    (item,) = json.loads(exported(library, "csl-json")[0])
    assert (item["original-date"], item["jurisdiction"]) == ({"date-parts": [[1901]]}, "California")
    assert item["translator"][0]["multi"] and item["custom"] == {"extrafields": {"reign": "Meiji"}}


@pytest.mark.parametrize("name", ["a.json", "a.bib"])
def test_cite_non_englishs_short_title_and_language(name):

    note = "cne-title-romanizedShort: Furui\ncne-original-language: ja"
    texts = {
        "a.json": json.dumps([{"id": "a", "title": "古渡", "note": note}]),
        "a.bib": f"@book{{a, title={{古渡}}, note={{{note}}}}}",
    }

    work = Configuration(library_of(texts[name], name), Options(), Report()).work("a")
    assert (work.language.tag, work.fields["shorttitle"].forms[0].value.source, work.has("note")) == (
        "ja",
        "Furui",
        False,
    )
