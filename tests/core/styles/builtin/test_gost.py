import pytest
from support import fold, formatted

EN = "author={de Roux, Jean-Paul}, title={Old ferries}, langid={english}"
RU = "author={Лодкин, Иван Ильич}, title={Паромы}, langid={russian}"
ONLINE = "date={2019-02-03}, url={https://a.org}, urldate={2020-01-02}"


def reference(style, kind, fields):
    output, diagnostics = formatted(f"@{kind}{{k, {fields}}}", style=style)
    assert not diagnostics
    return fold(output).removeprefix("[1] ")


@pytest.mark.parametrize(
    ("kind", "fields", "expected"),
    [
        (
            "book",
            f"{RU}, subtitle={{очерки}}, edition=2, location={{М. and Л.}}, publisher={{Река}}, year=2018,"
            "pagetotal=250, series={Пути}, number=5",
            "Лодкин И. И. Паромы : очерки. 2-е изд. М. ; Л. : Река, 2018. 250 с. (Пути ; № 5).",
        ),
        (
            "book",
            "author={Ash, A and Berg, B and Cole, C and Dahl, D}, title={Tides}, year=2001",
            "Tides / A. Ash [et al.]. 2001.",
        ),
        ("book", "editor={Petra Dunphy}, title={Tides}, year=2001", "Tides / ed. by P. Dunphy. 2001."),
        ("book", f"{RU}, maintitle={{Труды}}, volume=2", "Лодкин И. И. Труды. Т. 2 : Паромы."),
        (
            "article",
            f"{RU}, journal={{Вестник}}, year=2018, volume=4, number=2, pages={{11--19}}",
            "Лодкин И. И. Паромы // Вестник. 2018. Т. 4, № 2. С. 11–19.",
        ),
        (
            "article",
            "author={Teichert, Jana}, title={Werften}, journal={Lot}, volume=6, pages={31--39}, langid={ngerman}",
            "Teichert J. Werften // Lot. Bd. 6. S. 31–39.",
        ),
        (
            "incollection",
            f"{EN}, booktitle={{Ways}}, address={{Leeds}}, publisher={{Row}}, year=2019, pages={{5--9}}",
            "de Roux J.-P. Old ferries // Ways. Leeds : Row, 2019. P. 5–9.",
        ),
        (
            "thesis",
            f"{RU}, type={{candthesis}}, institution={{МГУ}}, location={{М.}}, year=2019",
            "Лодкин И. И. Паромы : дис. … канд. наук / МГУ. М., 2019.",
        ),
        ("patent", f"{RU}, number=123, date={{2019-02-03}}", "Паромы : пат. 123 / И. И. Лодкин. 03.02.2019."),
        (
            "online",
            f"{RU}, {ONLINE}",
            "Лодкин И. И. Паромы. 03.02.2019. URL: https://a.org (дата обращения: 02.01.2020).",
        ),
    ],
)
def test_gost(kind, fields, expected):
    assert reference("gost", kind, fields) == expected


@pytest.mark.parametrize(
    ("kind", "fields", "expected"),
    [
        ("phdthesis", "year=2019", "Паромы : дис. … канд. наук. 2019."),
        ("thesis", "type={docautoref}, science={техн. наук}, specialitycode={05.22.19}, speciality={Суда},"
         "media={text}",
         "Паромы [Текст] : автореф. дис. … д-ра техн. наук : 05.22.19 — Суда."),
        ("thesis", "type={phdthesis}, major={ист. наук}, number={07.00.02}",
         "Паромы : дис. … канд. ист. наук : 07.00.02."),
        ("book", "origlanguage={german}, pagetotal={XII, 247}", "Паромы : пер. с нем. XII, 247 с."),
        ("book", "pagetotal={159 с. : ил.}, edition={2-е, испр.}", "Паромы. 2-е изд., испр. 159 с. : ил."),
        ("book", "origlanguage={french}, translator={О. Мост}, afterword={О. Мост}, commentator={Мост, О.},"
         "editor={А. Брод}, editortype={geneditor}, editora={Е. Плес}, editoratype={compiler}",
         "Паромы / общ. ред. А. Брод ; сост. Е. Плес ; пер. с фр., коммент. и послесл. О. Мост."),
        ("book", "maintitle={Труды}, books=2, book=1, credits={Речной ин-т}, specdata={Введ. 2002}",
         "Труды. В 2 кн. Кн. 1 : Паромы / Речной ин-т. Введ. 2002."),
        ("unpublished", "archive={ГАРФ}, archive_location={Ф. 1. Д. 2}", "Паромы // ГАРФ. Ф. 1. Д. 2."),
        ("mvbook", "parts=4", "Паромы : в 4 ч."),
        ("article", "journal={Вестник}, issue=3", "Паромы // Вестник. Вып. 3."),
        ("incollection", "booktitle={Пути}, booktranslator={О. Мост}, bookauthor={И. И. Лодкин}",
         "Паромы // Пути / пер. О. Мост."),
        ("online", "media={eresource}, update={2020-01-02}, url={https://a.org}",
         "Паромы [Электронный ресурс]. Дата обновления: 02.01.2020. URL: https://a.org."),
    ],
)  # fmt: skip
def test_the_fields_and_keys_of_biblatex_gost(kind, fields, expected):
    assert reference("gost", kind, f"{RU}, {fields}") == f"Лодкин И. И. {expected}"


def test_a_patent():
    fields = (
        f"{RU}, type={{invcert}}, number=12, location={{countryussr}}, ipc={{МКИ B 63}}, requestnumber=34,"
        "date={1981-11-23}, publdate={1983-03-30}, publication={Бюл. № 12}, prioritydate={1980-01-02},"
        "prioritynumber=56, prioritycountry={countryus}, pagetotal=2"
    )
    assert reference("gost", "patent", fields) == (
        "Паромы : а. с. 12 СССР : МКИ B 63 / И. И. Лодкин. № 34 ; заявл. 23.11.1981 ; опубл. 30.03.1983, Бюл. № 12 ; "
        "приоритет 02.01.1980, 56 (США). 2 с."
    )


def test_a_heading_puts_the_authors_after_the_title():
    assert reference("gost", "reference", f"{RU}, heading={{ГОСТ 1-74}}") == "ГОСТ 1-74. Паромы / И. И. Лодкин."


def test_those_who_made_the_book_follow_its_title():
    bib = f"""@incollection{{a, {RU}, crossref={{b}}, pages={{5--9}}}}
    @collection{{b, title={{Пути}}, translator={{О. Мост}}, origlanguage={{english}}, langid={{russian}}, year=2001}}"""
    assert fold(formatted(bib, cite=["a"], style="gost").output) == (
        "[1] Лодкин И. И. Паромы // Пути / пер. с англ. О. Мост. 2001. С. 5–9."
    )


@pytest.mark.parametrize("language", ["english", "german", "ukrainian"])
def test_no_key_prints_raw_in_another_language(language):
    fields = f"title={{T}}, type={{docthesis}}, editor={{A. Ash}}, editortype={{gecompiler}}, langid={{{language}}}"
    printed = reference("gost", "thesis", fields)
    assert "Ash" in printed and "docthesis" not in printed and "gecompiler" not in printed
