"""Small customs of single languages. The expected wordings are model-judged, but for the Hungarian and Spanish."""

import pytest
from support import fold, formatted

TWO = "editor={Riva, Olga and Guado, Ines}, title={T}"
WEB = "title={T}, url={https://x.org}, urldate"


@pytest.mark.parametrize(
    ("language", "entry", "expected"),
    [
        ("hu", f"collection{{a, {TWO}", "szerkesztők"),
        ("hu", "misc{a, title={T}, date={2011-06-07/2011-06-09}", "2011. június 7–9."),
        ("de", "misc{a, title={T}, date={2011-06-07/2011-06-09}", "7.–9. Juni 2011"),
        ("es", f"collection{{a, {TWO}", "Ines Guado, eds"),
        ("es", "collection{a, editor={first => Olga, last => Riva, gender => f}, title={T}", ", editora"),
        ("it", f"collection{{a, {TWO}", "Guado, a cura di"),
        ("it", f"online{{a, {WEB}={{2020-03-08}}", "consultato l’8 marzo"),
        ("it", f"online{{a, {WEB}={{2020-03-11}}", "consultato l’11 marzo"),
        ("it", f"online{{a, {WEB}={{2020-03-18}}", "consultato il 18 marzo"),
        ("ar", "collection{a, editor={هند عمر and زيد بكر}, title={نهر}", "محرران"),
        ("ar", "book{a, author={هند عمر and زيد بكر and منى سعد}, title={نهر}", "وزيد بكر ومنى سعد"),
        (
            "ru",
            "incollection{a, author={Брод, Лев}, title={Т}, booktitle={Реки}, volume=9, pages=5",
            "В кн.: Реки, т. 9, с. 5",
        ),
        ("el", "incollection{a, author={Κύμα, Άννα}, title={Τ}, booktitle={Νερά}", "Στο: Νερά"),
        (
            "ja",
            "article{a, author={森, 泉 and 谷, 渚}, title={川}, journal={水}, volume=7, number=2, pages=5",
            "森泉・谷渚",
        ),
        ("ja", "article{a, author={森, 泉}, title={川}, journal={水}, volume=7, number=2, pages=5", "第7巻第2号、5頁"),
        ("ja", "book{a, author={スミス, ジョン and 谷, 渚}, title={川}", "ジョン・スミス、谷渚"),
    ],
)
@pytest.mark.parametrize("style", ["plain", "author-year"])
def test_a_custom(style, language, entry, expected):
    for options in ({}, {"language_note": True, "lang": language}, {"forms": "chicago"}):
        assert expected in fold(formatted(f"@{entry}, langid={{{language}}}}}", style=style, **options).output)
