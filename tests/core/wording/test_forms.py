"""Which forms of a work print, and where."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import fold, formatted, run_pandoc

from mlbib_core import MlbibError

CHINESE = "title={渡口}, title_transliteration={Dukou}, title_translation={Ferries}, langid=chinese"
GAO = "author={高瑞安}, author_transliteration={Gao, Ruian}"
CHICAGO = "csl:chicago-author-date"


def printed(fields, kind="book", to="text", **options):
    output, diagnostics = formatted(f"@{kind}{{k, {fields}}}", to, **options)
    assert not diagnostics
    return fold(output).removeprefix("[1] ")


def fonts(fields, kind="book", **options):
    """The reference with `*` around italics."""
    html = printed(fields, kind, "html", **options)
    return re.sub("<.*?>", "", re.sub("</?em>", "*", html)).strip().removeprefix("[1] ")


@pytest.mark.parametrize(
    ("forms", "expected"),
    [
        ("typed", "高瑞安。《渡口》。"),
        ("original", "高瑞安。《渡口》。"),
        ("apa", "Ruian Gao. *Dukou* [Ferries]."),
        ("chicago", "Gao Ruian 高瑞安. *Dukou* 渡口 [Ferries]."),
        ("mla", "Gao Ruian. 渡口 [*Dukou*; Ferries]."),
        ({"names": ["romanized"], "titles": ["translated", "original"]}, "Ruian Gao. *Ferries* [渡口]."),
        ({"names": ["original", "romanised"]}, "高瑞安 [Gao Ruian]。《渡口》。"),
        ({"titles": ["original", "romanised"]}, "高瑞安。渡口 [*Dukou*]。"),
    ],
)
def test_forms(forms, expected):
    assert fonts(f"{GAO}, {CHINESE}", forms=forms) == expected


@pytest.mark.parametrize(("forms", "expected"), [("original", "高瑞安。《渡口》。"), ("apa", "Ruian Gao. Dukou.")])
def test_either_script_may_be_in_the_main_field(forms, expected):
    fields = "author={Gao, Ruian}, author_transliteration={高瑞安}, title={Dukou}, title_transliteration={渡口}"
    assert printed(fields, forms=forms) == expected


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("title={渡口}, title_transliteration={Dukou}", "Dukou."),
        ("title={渡口}, title_translation={Ferries}", "《渡口》 [Ferries]。"),
        ("title={渡口}", "《渡口》。"),
        ("title={Der Deich}, title_translation={The dyke}, langid=german", "Der Deich [The dyke]."),
        ("title={Dada}, title_translation={Dada}, langid=german", "Dada."),
    ],
)
def test_a_missing_form_is_passed_over(fields, expected):
    assert printed(fields, forms="apa") == expected


@pytest.mark.parametrize(
    ("options", "expected"),
    [({}, "Ferries"), ({"lang": "de"}, "Fähren"), ({"lang": "de", "reference_language": "fr"}, "Bacs")],
)
def test_the_language_chooses_among_translations(options, expected):
    translations = "title_translation_fr={Bacs}, title_translation_de={Fähren}, title_translation_en={Ferries}"
    fields = f"title={{渡口}}, title_transliteration={{Dukou}}, {translations}"
    assert printed(fields, forms="apa", **options) == f"Dukou [{expected}]."
    assert printed(fields, forms="apa", lang="it") == "Dukou [Ferries]."


def test_each_form_has_its_language_and_direction():
    fields = "title={السدود}, title_transliteration={al-Sudud}, title_translation_de={Dämme}, langid=arabic"
    html = printed(fields, to="html", forms="chicago")
    assert re.findall(r'<span lang="(.*?)" dir="(.*?)">(.*?)<', html) == [
        ("ar-Latn", "ltr", "al-Sudud"),
        ("ar", "rtl", "السدود"),
        ("de", "ltr", "Dämme"),
    ]


def test_a_field_with_no_romanisation_keeps_its_language():
    assert '<span lang="zh" dir="ltr">北京<' in printed(f"{CHINESE}, address={{北京}}", to="html", forms="apa")


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("title_transliteration={Dukou}, subtitle_transliteration={Song}", "Dukou: Song 渡口：宋."),
        ("title_transliteration={Dukou: Song}", "Dukou: Song 渡口：宋."),
        ("title_transliteration={Dukou}, title_translation={Ferries}", "Dukou 渡口：宋 [Ferries]."),
    ],
)
def test_subtitles(fields, expected):
    assert printed(f"title={{渡口}}, subtitle={{宋}}, {fields}", forms="chicago") == expected


@pytest.mark.parametrize(
    ("addon", "forms", "expected"),
    [
        ("渡口：宋", "original", "《渡口：宋》。"),
        ("渡口：宋", "chicago", "Dukou: Song 渡口：宋."),
        ("渡口", "chicago", "Dukou: Song 渡口."),
        ("渡口", "mla", "渡口 [Dukou: Song]。"),
    ],
)
def test_a_romanised_subtitle_stays_with_its_title(addon, forms, expected):
    assert printed(f"title={{Dukou}}, subtitle={{Song}}, titleaddon={{{addon}}}", forms=forms) == expected


def test_an_addon_that_is_a_form_prints_once():
    fields = "title={Dukou}, titleaddon={渡口}, usere={Ferries}, langid=chinese"
    assert printed(fields, forms="chicago") == "Dukou 渡口 [Ferries]."
    assert printed(fields) == "Dukou, 渡口."


def test_containers_and_publishers_get_no_translation():
    fields = f"""{CHINESE}, booktitle={{河}}, booktitle_transliteration={{He}}, booktitle_translation={{Rivers}},
        publisher={{岸}}, publisher_transliteration={{An}}, publisher_translation={{Bank}}"""
    assert fonts(fields, "incollection", forms="chicago") == "Dukou 渡口 [Ferries]. In *He* 河. An."
    assert printed(fields, "incollection", forms={"publishers": ["romanised", "translated"]}).endswith("An [Bank]。")


@pytest.mark.parametrize(
    ("style", "title", "expected"),
    [
        (CHICAGO, "Dukou", "“Dukou” 渡口 [Ferries]. *Notes*"),
        (CHICAGO, "Dukou?", "“Dukou?” 渡口 [Ferries]. *Notes*"),
        ("csl:apa", "Du ``kou''", "Du “kou” 渡口 [Ferries]. *Notes*"),
        (CHICAGO, "Du ``kou''", "“Du ‘kou’” 渡口 [Ferries]. *Notes*"),
        ("plain", "Du ``kou''", "Du “kou” 渡口 [Ferries]. *Notes*"),
        ("csl:ieee", "Dukou", "“Dukou” 渡口 [Ferries], *Notes*"),
        ("plain", "Dukou (er)", "Dukou (er) 渡口 [Ferries]. *Notes*"),
        ("babplain", "Du $x$", "*Du x* 渡口 [Ferries]. Notes"),
    ],
)
def test_further_forms_stand_outside_marks_and_before_punctuation(style, title, expected):
    fields = CHINESE.replace("Dukou", title) + ", author={Gao, R.}, journal={Notes}, year=2001"
    assert expected.replace("*", "") in fonts(fields, "article", style=style, forms="chicago").replace("*", "")
    assert "渡口" not in "".join(re.findall(r"\*(.*?)\*", fonts(fields, "article", style=style, forms="chicago")))


@pytest.mark.parametrize("style", ["plain", "csl:apa"])
def test_equal_words_in_other_fields_do_not_mislead(style):
    fields = """author={family=Lu, given=Xun, cjk=鲁迅}, title={Lu Xun}, title_translation={Life}, year=2001,
        journal={Lu Xun yanjiu}, journal_transliteration={鲁迅研究}, langid=chinese"""
    text = printed(fields, "article", style=style, forms="chicago")
    assert text.startswith(("Lu Xun 鲁迅.", "Lu X."))
    assert ". Lu Xun [Life]. Lu Xun yanjiu 鲁迅研究" in text


def test_a_title_is_found_as_whole_words():
    fields = "author={Dukourt, Ida}, " + CHINESE
    assert printed(fields, forms="apa") == "Ida Dukourt. Dukou [Ferries]."


@settings(derandomize=True, max_examples=40, deadline=None)
@given(
    st.lists(st.sampled_from(["Du", "kou", "A", "1", "ß", "İs", "(x)", "a:", "é", "{Xi}", r"\emph{he}"]), min_size=1)
)
def test_a_translation_prints_once_after_any_title(words):
    fields = f"author={{Du, A.}}, title={{{' '.join(words)}}}, title_translation={{Quays}}, year=1, langid=german"
    for style in ("plain", "babalpha"):
        with_forms = printed(fields, style=style, forms="apa", fonts={"title": "uppercase"})
        assert with_forms.replace(" [Quays]", "", 1) == printed(fields, style=style, fonts={"title": "uppercase"})
        assert " [Quays]" in with_forms


def test_the_first_form_sorts_and_labels():
    bib = f"@book{{a, author={{Hall, Al}}}} @book{{b, {GAO}, sortkey={{瑞}}}} @book{{c, author={{Fox, Cy}}}}"
    assert re.findall(r"\[(\w+)\]", formatted(bib, style="alpha", forms="chicago").output) == ["Fox", "Gao", "Hal"]
    assert re.findall("Fox|Gao|Hall", formatted(bib, forms="chicago").output) == ["Fox", "Gao", "Hall"]


def test_only_the_first_note_shows_further_forms(tmp_path):
    bib = f"@book{{k, {GAO}, {CHINESE}, shorttitle={{渡}}, year=2001}} @book{{o, author={{Ida Moss}}, title={{Piers}}}}"
    meta = {"mlbib-style": "csl:chicago-notes-bibliography", "mlbib-forms": "chicago", "suppress-bibliography": True}
    first, _, last = re.split(r"\n\[\d\] ", run_pandoc(tmp_path, "[@k] [@o] [@k]", bib=bib, meta=meta).stdout)[1:]
    assert "Dukou 渡口 [Ferries]" in fold(first)
    assert fold(last) == "Gao, Dukou."


def test_a_foreign_name_in_katakana_keeps_its_order():
    fields = "author={モス, アイダ}, author_transliteration={Moss, Ida}, title={Kawa}, langid=japanese"
    assert printed(fields, forms="mla") == "Ida Moss. Kawa."


def test_names_that_do_not_pair_up_are_reported():
    output, diagnostics = formatted("@book{k, author={高瑞安 and 沈青}, author_transliteration={Gao, R.}}", forms="apa")
    assert "沈青" in output
    assert [each.code for each in diagnostics] == ["form"]


def test_romanising_by_rule():
    fields = r"""author={Жуков, Юрий and others}, title={Шлюзы \emph{Волги} и [Rhein] : german}, langid=russian,
        publisher={Волна and Река}, publisher_transliteration={Wolna and Reka}, location={Тула and Уфа}, date=2001"""
    text = fonts(fields, style="abbrv", forms="apa", romanise={"russian": "bgn"})
    assert text == "Yu. Zhukov et al. *Shlyuzy Volgi i Rhein*. Wolna and Reka, Tula and Ufa, 2001."
    assert printed("title={Шлюзы}", romanise={"russian": "bgn"}) == "Шлюзы."


def test_what_no_rule_romanises_asks_for_the_field():
    pytest.importorskip("icu")
    output, diagnostics = formatted("@book{k, title={渡口}}", forms="apa", romanise={"chinese": "icu:Han-Latin"})
    assert "渡口" in output
    assert ["title_transliteration" in each.message for each in diagnostics] == [True]


@pytest.mark.parametrize(
    ("name", "expected"),
    [("高瑞安", "Gao, R."), ("欧阳青", "Ouyang, Q."), ("沈, 青", "Shen, Q."), ("黄河水利学会", "")],
)
def test_a_chinese_name_is_divided_before_it_is_romanised(name, expected):
    pytest.importorskip("icu")
    bib = f"@book{{k, author={{{name}}}, title={{Dukou}}, langid=chinese}}"
    output, diagnostics = formatted(bib, style="csl:apa", forms="apa", romanise={"chinese": "icu:Han-Latin"})
    assert output.startswith(expected or name)
    assert len(diagnostics) == (not expected)


def test_a_switch_does_not_change_the_titles_language():
    fields = "title={Sea [البحر] : arabic 12}, langid=english"
    assert printed(fields, to="html", forms="chicago") == printed(fields, to="html")


@pytest.mark.parametrize(
    ("style", "kind", "title", "expected"),
    [
        (CHICAGO, "article", "Волга", "“Волга” [“Volga”]"),
        ("plain", "article", "На ``Волге''", "На «Волге» [Volga]"),
        ("plain", "article", r"На \emph{Волге}", "На *Волге* [Volga]"),
        ("plain", "book", "Волга", "*Волга* [*Volga*]"),
    ],
)
def test_a_romanisation_in_brackets_is_set_like_the_title(style, kind, title, expected):
    fields = f"author={{Ida Moss}}, title={{{title}}}, title_transliteration={{Volga}}, journal={{N}}, langid=russian"
    assert expected in fonts(fields, kind, style=style, forms="mla", reference_language="en")


def test_a_wrong_scheme_is_an_error_even_if_no_entry_needs_it():
    with pytest.raises(MlbibError, match="no scheme"):
        formatted("@book{k, title={Piers}}", romanise={"russian": "bng"})


@pytest.mark.parametrize(
    ("paired", "expected"),
    [
        ("original-first", "高瑞安。《渡口》。第2版。 Ruian Gao. Ferries. 2nd edition. (In Chinese)"),
        ("translated-first", "Ruian Gao. Ferries. 2nd edition. (In Chinese) 高瑞安。《渡口》。第2版。"),
    ],
)
def test_paired(paired, expected):
    options = {"paired": paired, "language_note": True, "reference_language": "document"}
    assert printed(f"{GAO}, {CHINESE}, edition=2", **options) == expected
    assert printed("title={Piers}", **options) == "Piers."


def test_a_paired_version_keeps_its_capitals_and_shares_the_year_suffix():
    entry = f"{GAO}, year=2001, langid=chinese"
    bib = f"""@article{{a, {entry}, title={{甲}}, title_translation={{On the Wei}}}}
        @article{{b, {entry}, title={{乙}}, title_translation={{Piers}}}}"""
    output = fold(formatted(bib, style="author-year", paired="original-first").output)
    assert "On the Wei" in output
    assert re.findall("2001.", output) == ["2001a", "2001a", "2001b", "2001b"]


def test_a_title_and_subtitle_share_their_language_and_marks():
    html = printed("title={渡口}, subtitle={宋}", to="html", reference_language="en")
    assert '《<span lang="zh" dir="ltr">渡口：宋</span>》.' in html


def test_language_note():
    fields = "title={Der Deich}, langid=german"
    assert printed(fields, language_note=True) == "Der Deich."
    assert printed(fields, language_note=True, reference_language="en") == "Der Deich. (In German)"
    assert printed(fields, language_note=True, reference_language="en", style="babamspl") == "Der Deich (German)."


@pytest.mark.parametrize(
    ("kind", "fields", "expected"),
    [
        ("book", "title={读《水经》}", "《读〈水经〉》。"),
        ("book", "title={《水经》}", "《水经》。"),
        ("book", r"title={论 \emph{E. coli} 的传播}", "《论 *E. coli* 的传播》。"),
        ("article", "title={川の「渡し」}, journal={水運の友}", "「川の『渡し』」。『水運の友』。"),
        ("book", "title={The meaning of 道 in old texts}", "*The meaning of *道 *in old texts*."),
        ("book", "title={Sea [البحر] : arabic 12}, langid=english", "*Sea *البحر* 12*."),
        ("book", "title={السدود}", "السدود."),
        ("book", "title={Шлюзы}", "*Шлюзы*."),
    ],
)
def test_typography(kind, fields, expected):
    assert fonts(fields, kind) == expected
