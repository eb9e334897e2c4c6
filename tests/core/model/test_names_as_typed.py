"""Names as databases and people type them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from model_support import catalog_of
from support import fold, formatted, library_of

from mlbib_core import Options
from mlbib_core.base.diagnostics import Report
from mlbib_core.base.text import plain
from mlbib_core.model.names.parser import plain_names
from mlbib_core.processor.configuration import Configuration


def read(typed, language="english"):
    """The names as `Last|First`, the list itself, and the warnings."""
    report = Report()
    library = library_of(f"@misc{{a, author={{{typed}}}, language={language}}}")
    people = Configuration(library, Options(), report).catalog.get("a").names("author")
    spelled = ("|".join(filter(None, map(plain, (name.family(), name.first, name.junior)))) for name in people.names)
    return "; ".join(spelled) + " +" * people.others, people, [found.message for found in report]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("Harte PJ", "Harte|P. J."),
        ("Harte P and Oakes RS and Lee JO", "Harte|P.; Oakes|R. S.; Lee|J. O."),
        ("Harte PJ and Garcia Soto MA", "Harte|P. J.; Garcia Soto|M. A."),
        ("Harte PJ, Oakes R, de Vries AB.", "Harte|P. J.; Oakes|R.; de Vries|A. B."),
        ("Harte PJ, Oakes R, et al.", "Harte|P. J.; Oakes|R. +"),
        ("HARTE PJ, LEE K", "HARTE|P. J.; LEE|K."),
        ("Prado Ruiz RM", "Prado Ruiz|R. M."),
        ("Paula Harte, Rob Oakes, Uta Hahn", "Harte|Paula; Oakes|Rob; Hahn|Uta"),
        ("陈静,Rob Oakes,刘洋", "陈静; Oakes|Rob; 刘洋"),
        ("Paula Harte / Rob Oakes", "Harte|Paula; Oakes|Rob"),
        ("박서준·최유나", "박서준; 최유나"),
        ("岡本 一郎・西村 花", "岡本|一郎; 西村|花"),
        ("سليم البحري، ليلى النجار", "البحري|سليم; النجار|ليلى"),
        ("Коваль Антон Борисович", "Коваль|Антон Борисович"),
        ("Office for Canals and Inland Ports,", "Office for Canals and Inland Ports"),
        ("Harte, Paula; J. and Oakes; R.", "Harte|Paula J.; Oakes|R."),
        ("Mei LI, Prado Ruiz R", "Mei|L. I.; Prado Ruiz|R."),
        ("Harte PJ Jr", "Harte|P. J.|Jr"),
        ("Harte J.-P.", "Harte|J.-P."),
        ("Harte J.A., Oakes R.", "Harte|J. A.; Oakes|R."),
        (r"Harte {\'E}.", "Harte|É."),
        ("ZHOU X M and LI Q", "ZHOU|X. M.; LI|Q."),
        ("Harte, P. & Oakes, R.", "Harte|P.; Oakes|R."),
        (r"Harte, P. J., Oakes, R., \& de Vries, A.", "Harte|P. J.; Oakes|R.; de Vries|A."),
        ("Harte, P., Oakes, R., Jr., and Ness, A.", "Harte|P.; Oakes|R.|Jr.; Ness|A."),
        ("Harte, P. &amp; M&uuml;ller, R.", "Harte|P.; Müller|R."),
        ("Paula Harte & Rob Oakes", "Harte|Paula; Oakes|Rob"),
        ("P. Harte, R. Oakes and A. Ness", "Harte|P.; Oakes|R.; Ness|A."),
        ("Paula J. Harte, Rob Oakes", "Harte|Paula J.; Oakes|Rob"),
        ("Harte, Paula; Oakes, Rob and Ness, Al", "Harte|Paula; Oakes|Rob; Ness|Al"),
        ("Uta Hahn und Jens Roth", "Hahn|Uta; Roth|Jens"),
        ("P.J.Harte", "Harte|P. J."),
        ("Rob Oakes Jr.", "Oakes|Rob|Jr."),
        ("Rosa Elena Prado M.", "Prado M.|Rosa Elena"),
        ("Сомов А.Б.", "Сомов|А. Б."),
        ("Сомов А. Б., Лугова В. и др.", "Сомов|А. Б.; Лугова|В. +"),
        ("Сомов А.Б. и Лугова В.Г.", "Сомов|А. Б.; Лугова|В. Г."),
        ("Сомов Антон Борисович", "Сомов|Антон Борисович"),
        ("陈静，刘洋", "陈静; 刘洋"),
        ("陈静,刘洋,赵一鸣,等", "陈静; 刘洋; 赵一鸣 +"),
        ("陈静 刘洋 赵一鸣", "陈静; 刘洋; 赵一鸣"),
        ("박서준, 최유나", "박서준; 최유나"),
        ("岡本 一郎, 西村 花", "岡本|一郎; 西村|花"),
        ("البحري، سليم", "البحري|سليم"),
        ("البحري، سليم؛ النجار، ليلى", "البحري|سليم; النجار|ليلى"),
        ("Harbour Trust,", "Harbour Trust"),
        ("Office for Canals, and Harte, Paula", "Office for Canals; Harte|Paula"),
        (r"Harte \& Oakes", "Harte & Oakes"),
        ("Food & Water Board", "Food & Water Board"),
    ],
)
def test_what_has_one_reading_is_read_so_with_a_warning(typed, expected):
    names, people, warnings = read(typed)
    assert names == expected
    assert people.repaired
    (warning,) = warnings
    spelling = warning.split("is taken to mean '")[1].rpartition("', as BibTeX")[0]
    assert not read(spelling)[2]
    assert read(spelling)[0].removesuffix(" +") in expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("Mei LI", "LI|Mei"),
        ("Jean ROY", "ROY|Jean"),
        ("Paula Harte, Rob Oakes", "Paula Harte|Rob Oakes"),
        ("Canal Office, Lock Group, North Quay", "Canal Office, Lock Group, North Quay"),
        ("Malcolm X", "X|Malcolm"),
        ("Kraftwerk AG", "AG|Kraftwerk"),
        ("Working Group B", "B|Working Group"),
        ("Harte, Oakes, Ness", "Harte|Ness|Oakes"),
        ("Paula Harte, Rob Oakes and Al Ness", "Paula Harte|Rob Oakes; Ness|Al"),
        ("Paula Harte, and Rob Oakes", "Harte|Paula; Oakes|Rob"),
        ("明月，清风", "明月|清风"),
    ],
)
def test_what_is_ambiguous_keeps_bibtexs_reading_with_a_warning(typed, expected):
    names, people, warnings = read(typed)
    assert (names, people.repaired, len(warnings)) == (expected, False, 1)


@pytest.mark.parametrize(
    ("typed", "language", "expected"),
    [
        ("Prado Ruiz, Rosa Elena", "spanish", "Prado Ruiz|Rosa Elena"),
        ("Prado Ruiz, Rosa Elena", "english", "Prado Ruiz|Rosa Elena"),
        ("Van Loon, Piet Hein", "english", "Van Loon|Piet Hein"),
        ("Harte Oakes, Paula J.", "english", "Harte Oakes|Paula J."),
        ("卡尔·罗特", "chinese", "卡尔·罗特"),
        ("ロブ・オークス", "japanese", "ロブ・オークス"),
        ("Prado R., Juan C.", "spanish", "Prado R.|Juan C."),
        ("Prado R., Elena", "spanish", "Prado R.|Elena"),
        ("Prado Ruiz, R. E. and Al Ness", "spanish", "Prado Ruiz|R. E.; Ness|Al"),
        ("Rosa Prado y Ruiz", "spanish", "y Ruiz|Rosa Prado"),
        ("Karl von und zu Roth", "german", "von und zu Roth|Karl"),
        ("Harte, PJ", "english", "Harte|PJ"),
        ("PJ HARTE and JA LEE", "english", "HARTE|PJ; LEE|JA"),
        ("Paula HARTE", "english", "HARTE|Paula"),
        ("Henry VIII", "english", "VIII|Henry"),
        ("Marin, fils, Luc", "french", "Marin|Luc|fils"),
        ("Oakes, R., Jr.", "english", "Oakes|R.|Jr."),
        ("Harte, Paula,", "english", "Harte|Paula"),
        (r"{Harte \& Oakes} and {Unit B}", "english", "Harte & Oakes; Unit B"),
        ("Антон Борисович Маркович", "russian", "Маркович|Антон Борисович"),
        ("陈, 静", "chinese", "陈|静"),
        ("司马, 文", "chinese", "司马|文"),
        ("欧阳, 江河", "chinese", "欧阳|江河"),
        ("高橋, 金太", "japanese", "高橋|金太"),
        ("佐々木, 健太郎", "japanese", "佐々木|健太郎"),
        ("石田 文子", "english", "石田|文子"),
        ("石田, 文子", "chinese", "石田|文子"),
        ("おかもと いちろう", "english", "おかもと|いちろう"),
        ("박, 서준", "korean", "박|서준"),
        ("ابن سليم, عبد الكريم", "arabic", "ابن سليم|عبد الكريم"),
        ("نور الدين, علاء الدين", "arabic", "نور الدين|علاء الدين"),
        ("בן דוד, רות חנה", "hebrew", "בן דוד|רות חנה"),
        ("Ibn Salim, Nadia Leila", "english", "Ibn Salim|Nadia Leila"),
        ("Ibn Salim,Nadia", "english", "Ibn Salim|Nadia"),
        ("Ibn Salim , Nadia,", "english", "Ibn Salim|Nadia"),
        ("ابن سليم,عبد الكريم", "arabic", "ابن سليم|عبد الكريم"),
        ("family=Zhou, given=Lan, cjk=周岚", "chinese", "Zhou|Lan"),
    ],
)
def test_what_is_right_for_bibtex_is_left_in_peace(typed, language, expected):
    names, people, warnings = read(typed, language)
    assert (names, people.repaired, warnings) == (expected, False, [])


@pytest.mark.parametrize(
    ("typed", "full", "short"),
    [
        ("Al Ness and [Paula J. Harte]", "Al Ness and [Paula J. Harte]", "A. Ness and [P. J. Harte]"),
        ("Al Ness [and Paula Harte]", "Al Ness and [Paula Harte]", "A. Ness and [P. Harte]"),
        ("[Harte, Paula?]", "[Paula Harte?]", "[P. Harte?]"),
        ("[Al Ness and Paula Harte]", "[Al Ness] and [Paula Harte]", "[A. Ness] and [P. Harte]"),
        ("Paula Harte [pseud.]", "Paula Harte [pseud.]", "P. Harte [pseud.]"),
        ("Luis [Juan de Dios] Prado", "Luis [Juan de Dios] Prado", "L. [J. d. D.] Prado"),
        ("Paula [J. Harte]", "Paula [J.] [Harte]", "P. [J.] [Harte]"),
        ("Harte, P[aula]", "P[aula] Harte", "P. Harte"),
    ],
)
def test_square_brackets_stay_balanced(typed, full, short):
    for style, expected in (("plain", full), ("abbrv", short)):
        output, diagnostics = formatted(f"@misc{{a, author={{{typed}}}, title={{T}}}}", style=style)
        assert fold(output).removeprefix("[1] ").removesuffix(" T.").rstrip(".") == expected
        assert not diagnostics


WORDS = [
    "Harte",
    "Oakes",
    "de",
    "P.",
    "RS",
    "Jr.",
    "and",
    "&",
    ",",
    ";",
    "[",
    "]",
    "?",
    "陈静",
    "，",
    "Сомов",
    "А.Б.",
    "{X y}",
    "~",
    "\\\\",
]


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=8))
def test_no_family_name_is_lost(words):
    names = read(" ".join(words))[0]
    for word in ("Harte", "Oakes", "陈静", "Сомов"):
        assert names.count(word) == words.count(word)


PLAIN_WORDS = [
    "Harte",
    "Müller",
    "Le",
    "P.",
    "P.J.",
    "J.-P.",
    "Jean-Luc",
    "McKay",
    "Al.",
    "B",
    "Jr",
    "Jr.",
    "Snr",
    "Others",
    "And",
    "and",
    ",",
]


@settings(max_examples=400, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(PLAIN_WORDS), min_size=1, max_size=5))
def test_the_quick_way_reads_what_the_parser_does(words):
    typed = " ".join(words).replace(" ,", ",")
    catalog, report = catalog_of(f"@misc{{a, author={{{typed}}}}}")
    work = catalog.get("a")
    if quick := plain_names(typed, work.language):
        assert (work.value("author").names(work.context_of("author")), list(report)) == (quick, [])


def test_two_chinese_names_with_only_a_space_between_need_a_chinese_entry():
    assert [read("陈静 刘洋", language)[0] for language in ("chinese", "japanese")] == ["陈静; 刘洋", "陈静|刘洋"]
