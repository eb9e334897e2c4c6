"""Fields that say more about other fields."""

import json

import pytest
from export_support import exported
from model_support import work_of
from support import library_of

from mlbib_core import Options, format_bibliography
from mlbib_core.base.text import plain

BOOK = """@book{a, author={周岚 and 何远}, author_transliteration_zh-Latn={Zhou, Lan and He, Yuan},
  title={运河志}, title_transcription={Yunhe zhi}, title_translation_en={Canals}, title_translation_de={Kanäle},
  location={苏州}, address_transliteration={Suzhou}, year=2009, langid={chinese}}"""


def forms(work, field):
    context = work.context_of(field)

    def text(value):
        return (
            " and ".join(plain(name.last) for name in value.names(context).names)
            if field == "author"
            else plain(value.text(context))
        )

    return [(form.kind, form.value.language.lower(), text(form.value)) for form in work.value(field).forms]


def test_multiscript_fields_become_forms():
    work = work_of(BOOK)
    assert forms(work, "title") == [
        ("transliteration", "", "Yunhe zhi"),
        ("translation", "en", "Canals"),
        ("translation", "de", "Kanäle"),
    ]
    assert forms(work, "author") == [("transliteration", "zh-latn", "Zhou and He")]
    assert forms(work, "location") == [("transliteration", "", "Suzhou")]
    assert set(work.fields) == {"author", "title", "location", "year", "langid"}


@pytest.mark.parametrize(
    ("fields", "title", "others"),
    [
        ("title_translation={Canals}", "Canals", []),
        ("title_translation={Canals}, title_default_ru={Каналы}", "Каналы", ["Canals"]),
    ],
)
def test_a_form_stands_in_for_a_missing_field(fields, title, others):
    work = work_of(f"@book{{a, {fields}}}")
    assert (work.string("title"), [text for _, _, text in forms(work, "title")]) == (title, others)


def test_a_part_inherits_the_forms_of_its_books_title_and_none_for_its_own():
    work = work_of(
        BOOK.replace("{a,", "{b,") + "@incollection{a, title={闸}, crossref={b}, booktitle_translation_fr={Canaux}}"
    )
    assert forms(work, "title") == []
    assert [text for _, _, text in forms(work, "booktitle")] == ["Yunhe zhi", "Canals", "Kanäle", "Canaux"]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (
            "title={Yunhe zhi}, titleaddon={运河志}, usere={Canals}",
            [("transliteration", "titleaddon"), ("translation", "usere")],
        ),
        ("title={Каналы}, titleaddon={Kanaly}", [("transliteration", "titleaddon")]),
        ("title={Canals}, titleaddon={A survey}, usere={shelf 4}", []),
        ("title={运河志}, titleaddon={1990}", []),
        ("title={Kanäle}, usere={Canals}, langid={german}", [("translation", "usere")]),
    ],
)
def test_biblatex_chicagos_fields(fields, expected):
    work = work_of(f"@book{{a, {fields}}}")
    assert [(form.kind, form.field) for form in work.value("title").forms] == expected
    assert work.has("titleaddon") == ("titleaddon" in fields)


def test_an_inherited_addon_is_a_form_once_and_under_its_new_name():
    work = work_of(
        "@book{b, title={Yunhe zhi}, titleaddon={运河志}, usere={Canals}} @incollection{a, title={Zha}, crossref={b}}"
    )
    assert [(form.kind, form.field) for form in work.value("booktitle").forms] == [
        ("translation", ""),
        ("transliteration", "booktitleaddon"),
    ]
    assert not work.value("title").forms


def test_the_cjk_part_of_a_name_is_its_other_form():
    (name,) = work_of("@book{a, author={family=Zhou, given=Lan, cjk=周岚}}").names("author").names
    assert [plain(each.full()) for each in (name, *name.forms)] == ["Lan Zhou", "周岚"]


@pytest.mark.parametrize(
    ("yomi", "keys", "form_count"),
    [
        ("おかもと いちろう and にしむら はな", ["おかもと いちろう", "にしむら はな"], 0),
        ("Ichiro Okamoto", ["Okamoto Ichiro", ""], 1),
    ],
)
def test_yomi_sorts_and_in_latin_letters_is_a_form(yomi, keys, form_count):
    work = work_of(f"@book{{a, editor={{岡本 一郎 and 西村 花}}, yomi={{{yomi}}}}}")
    assert [name.sortingkey for name in work.names("editor").names] == keys
    assert len(work.value("editor").forms) == form_count


def test_yomi_sorts_a_work_with_no_names_by_its_title():
    assert work_of("@book{a, title={運河}, yomi={うんが}}").string("sorttitle") == "うんが"


@pytest.mark.parametrize(
    ("annotation", "expected"),
    [
        ("author+an={2=highlight}", [False, True, False]),
        ("Author+an = {1=first, highlight; 3:family=Highlight}", [True, False, True]),
        ("author+an:role={=highlight}", [True, True, True]),
        ("author+an={1=highlighted;9=highlight}", [False, False, False]),
        ("editor+an={1=highlight}", [False, False, False]),
    ],
)
def test_an_annotation_highlights_names(annotation, expected):
    work = work_of(f"@book{{a, author={{Al Ness and Rob Oakes and Uta Hahn}}, {annotation}}}")
    assert [name.highlighted for name in work.names("author").names] == expected


def test_a_parents_annotation_and_reading_stay_with_its_own_names():
    work = work_of(
        "@book{b, author={Uta Hahn}, author+an={1=highlight}, yomi={x}} @inbook{a, author={Al Ness}, crossref={b}}"
    )
    (name,) = work.names("author").names
    assert (name.highlighted, name.sortingkey) == (False, "")


@pytest.mark.parametrize(("to", "name"), [("xml", "a.xml"), ("bibtex", "a.bib")])
def test_forms_survive_an_export(to, name):
    text, diagnostics = exported(library_of(BOOK), to)
    before, after = work_of(BOOK), work_of(text, name)
    for field in ("title", "author", "location"):
        assert forms(after, field) == forms(before, field)
    assert not diagnostics


@pytest.mark.parametrize(("to", "name"), [("xml", "a.xml"), ("bibtex", "a.bib")])
def test_biblatex_chicagos_forms_survive_an_export(to, name):
    bib = "@book{a, author={family=Zhou, given=Lan, cjk=周岚}, title={Yunhe zhi}, titleaddon={运河志}, usere={Canals}}"
    text = exported(library_of(bib), to)[0]
    work = work_of(text, name)
    assert work.string("title") == "Yunhe zhi"
    assert [text for _, _, text in forms(work, "title")] == ["运河志", "Canals"]
    assert "周岚" in text


def test_the_forms_of_a_subtitle_follow_those_of_its_title_into_bibtex():
    bib = "@book{a, title={Каналы}, subtitle={Очерк}, title_translation={Canals}, subtitle_translation={A sketch}}"
    assert "title_translation = {Canals: A sketch}" in exported(library_of(bib), "bibtex")[0]


def test_zoteros_lines_in_a_note_are_forms():
    work = work_of("@book{a, title={运河志}, note={cne-title-romanized: Yunhe zhi}}")
    assert ([text for _, _, text in forms(work, "title")], work.has("note")) == (["Yunhe zhi"], False)


@pytest.mark.parametrize(("to", "name"), [("xml", "a.xml"), ("bibtex", "a.bib")])
def test_the_forms_of_csl_data_survive_an_export(to, name):
    person = {"family": "周", "given": "岚", "multi": {"_key": {"zh-Latn": {"family": "Zhou", "given": "Lan"}}}}
    note = "cne-title-romanized: Yunhe zhi\ncne-title-english: Canals"
    item = json.dumps([{"id": "a", "type": "book", "title": "运河志", "author": [person], "note": note}])
    text = exported(library_of(item, "a.json"), to)[0]
    printed = format_bibliography(library_of(text, name), Options(forms="chicago")).output
    assert "Zhou Lan 周岚. Yunhe zhi 运河志 [Canals]" in printed
    assert to == "xml" or "cne-" not in text
