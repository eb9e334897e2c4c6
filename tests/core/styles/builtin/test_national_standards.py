import pytest
from support import fold, formatted

ZH = "author={周明川}, title={古渡考}, langid={chinese}"
EN = "author={de Roux, Jean-Paul}, title={Old ferries}, langid={english}"
RU = "author={Лодкин, Иван Ильич}, title={Паромы}, langid={russian}"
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
def test_gb_t_7714(kind, fields, expected):
    assert reference("gb-t-7714", kind, fields) == expected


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
        ("patent", f"{RU}, number=123, date={{2019-02-03}}", "Лодкин И. И. Паромы : пат. 123. 03.02.2019."),
        (
            "online",
            f"{RU}, {ONLINE}",
            "Лодкин И. И. Паромы. 03.02.2019. URL: https://a.org (дата обращения: 02.01.2020).",
        ),
    ],
)
def test_gost(kind, fields, expected):
    assert reference("gost", kind, fields) == expected
