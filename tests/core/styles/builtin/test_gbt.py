import pytest
from support import fold, formatted

ZH = "author={周明川}, title={古渡考}, langid={chinese}"
EN = "author={de Roux, Jean-Paul}, title={Old ferries}, langid={english}"
IMPRINT = "address={南京}, publisher={江岸社}, year=2019"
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
            f"{ZH}, translator={{沈青}}, volume=2, edition=3, {IMPRINT}, pages={{5--9}}",
            "周明川. 古渡考: 第2卷[M]. 沈青, 译. 3 版. 南京: 江岸社, 2019: 5-9.",
        ),
        ("book", f"{EN}, edition=1, publisher={{Row}}", "DE ROUX J P. Old ferries[M]. Row."),
        ("book", f"{EN}, edition={{Second}}, year=2001", "DE ROUX J P. Old ferries[M]. 2nd ed. 2001."),
        ("collection", "editor={{Pilot Guild}}, title={Ways}, year=2001", "Pilot Guild. Ways[G]. 2001."),
        (
            "article",
            f"{EN}, journal={{Notes}}, year=2019, volume=5, number=2, pages={{21--29}}, doi={{10.1/a}}",
            "DE ROUX J P. Old ferries[J/OL]. Notes, 2019, 5(2): 21-29. DOI:10.1/a.",
        ),
        ("article", f"{ZH}, journal={{航运}}, year=2019, number=2", "周明川. 古渡考[J]. 航运, 2019(2)."),
        (
            "article",
            f"{ZH}, entrysubtype={{newspaper}}, journal={{江报}}, date={{2000-11-20}}, number=15",
            "周明川. 古渡考[N]. 江报, 2000-11-20(15).",
        ),
        (
            "inproceedings",
            f"{ZH}, editor={{沈青}}, booktitle={{文集}}, {IMPRINT}, pages={{5-9}}",
            "周明川. 古渡考[C]//沈青. 文集. 南京: 江岸社, 2019: 5-9.",
        ),
        ("phdthesis", f"{ZH}, school={{江大}}, address={{南京}}, year=2019", "周明川. 古渡考[D]. 南京: 江大, 2019."),
        ("techreport", f"{EN}, number={{R-5}}, institution={{Board}}", "DE ROUX J P. Old ferries: R-5[R]. Board."),
        ("patent", f"{ZH}, number={{CN123}}, date={{2019-02-03}}", "周明川. 古渡考: CN123[P]. 2019-02-03."),
        ("standard", f"{ZH}, number={{GB/T 1}}, year=2019", "周明川. 古渡考: GB/T 1[S]. 2019."),
        ("online", f"{ZH}, {ONLINE}", "周明川. 古渡考[EB/OL]. (2019-02-03)[2020-01-02]. https://a.org."),
        ("book", "author={周明川 and others}, title={古渡考}", "周明川, 等. 古渡考[M]."),
        (
            "misc",
            "author={Ash, A and Berg, B and Cole, C and Dahl, D}, title={T}",
            "ASH A, BERG B, COLE C, et al. T[Z].",
        ),
    ],
)
def test_2015(kind, fields, expected):
    assert reference("gb-t-7714", kind, fields) == expected


@pytest.mark.parametrize(
    ("kind", "fields", "in_2015", "in_2025"),
    [
        ("book", "author={Ash, Jr., Jean-Paul}, title={Old Ferries: A {Kent} Study}, subtitle={With Maps}, volume=2,"
         "edition={Revised}, address={Ely, Eng.}, publisher={Row}, year={1990--1992}",
         "ASH J P, Jr. Old ferries: a Kent study: with maps: v.2[M]. Rev. ed. Ely, Eng.: Row, 1990-1992.",
         "Ash J-P，Jr. Old ferries：a Kent study：with maps：v.2[M]. Rev. ed. Ely，Eng.：Row，1990—1992."),
        ("article", "title={古渡（上）：何在？}, journal={航运(甲)}, date={2019-02-03}, urldate={2020-01-02},"
         "url={https://a.org/10.1/a}, doi={10.1/a}",
         "古渡 (上): 何在?[J/OL]. 航运(甲), 2019[2020-01-02]. https://a.org/10.1/a.",
         "古渡（上）：何在？[J/OL]. 航运（甲），2019-02-03. https://a.org/10.1/a."),
        ("article", "title={T}, journal={Pilot Not. J.}, year=2019, volume=3, eid={e7}",
         "T[J]. Pilot Not J, 2019, 3: e7.", "T[J]. Pilot Not J，2019，3：e7."),
        ("periodical", "title={航运}, volume={1961, 1(1)-}, address={南京}, publisher={江岸社}, date={1961/}",
         "航运[J]. 1961, 1(1)-. 南京: 江岸社, 1961-.", "航运[J]. 1961，1（1）—. 南京：江岸社，1961—."),
        ("book", "title={古渡考}, edition={刻本}, year={1870（清同治九年）}",
         "古渡考[M]. 刻本. 1870（清同治九年）.", "古渡考[M]. 刻本. 1870（清同治九年）."),
        ("standard", f"{ZH}, number={{GB 1:2019}}, {IMPRINT}",
         "周明川. 古渡考: GB 1:2019[S]. 南京: 江岸社, 2019.", "GB 1:2019 古渡考[S]."),
        ("standard", "title={古渡}, number={GB 1}, booktitle={汇编}, year=2019, pages=5",
         "古渡: GB 1[S]//汇编. 2019: 5.", "GB 1 古渡[S]//汇编. 2019：5."),
        ("techreport", f"title={{T}}, {ONLINE}",
         "T[R/OL]. (2019-02-03)[2020-01-02]. https://a.org.", "T[R/OL]. 2019-02-03. https://a.org."),
        ("archive", "title={信}, number={4-1}, address={南京}, institution={档案馆}, date={1931-11-07}",
         "信: 4-1[A]. 南京: 档案馆, 1931.", "信：4-1[A]. 南京：档案馆，1931-11-07."),
        ("map", f"title={{江图}}, scale={{1:500}}, dimensions={{9cm×6cm}}, {IMPRINT}",
         "江图. 1:500[CM]. 南京: 江岸社, 2019.", "江图. 1:500[CM]. 南京：江岸社，2019. 9cm×6cm."),
        ("dataset", f"title={{T}}, version=2, publisher={{Bank}}, cstr={{1.2}}, {ONLINE}",
         "T[DS/OL]. V2. Bank(2019-02-03)[2020-01-02]. https://a.org. CSTR:1.2.",
         "T[DS/OL]. V2. Bank（2019-02-03）[2020-01-02]. https://a.org. CSTR:1.2."),
        ("article", "title={T}, journal={arXiv preprint arXiv:2101.00001}, year=2021",
         "T[A/OL]. arXiv(2021). https://arxiv.org/abs/2101.00001.",
         "T[PP/OL]. arXiv（2021）. https://arxiv.org/abs/2101.00001."),
        ("inproceedings", "title={T}, eventtitle={River Meeting}, address={Ely}, year=2019, pages=2",
         "T[C]//River Meeting, 2019: 2.", "T[C]//River Meeting，2019：2."),
        ("periodical", "title={Notes}, year=2011, volume=3", "Notes[J]. 2011, 3.", "Notes[J]. 2011，3."),
        ("unpublished", "title={T}, archive={Hall}, archive_location={4-1}", "T: 4-1[A]. Hall.", "T：4-1[A]. Hall."),
        ("book", "title={T}, mark={G}, medium={CD}", "T[G/CD].", "T[G/CD]."),
    ],
)  # fmt: skip
def test_both_editions(kind, fields, in_2015, in_2025):
    assert reference("gb-t-7714", kind, fields) == reference("gb-t-7714-2015", kind, fields) == in_2015
    assert reference("gb-t-7714-2025", kind, fields) == in_2025


def test_marks_inside_an_address_or_a_formula_stay():
    fields = r"title={On $f(x, y)$ (see \url{https://a.org/(1)})}"
    assert reference("gb-t-7714-2025", "book", fields) == "On f(x, y)（see https://a.org/(1)）[M]."
