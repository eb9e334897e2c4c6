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
