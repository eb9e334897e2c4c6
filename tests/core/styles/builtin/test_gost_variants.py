"""GOST R 7.0.100-2018 and DSTU 8302:2015, in the patterns that libraries publish for them."""

import pytest
from support import fold, formatted

RU = ["Лодкин, Иван Ильич", "Мост, Ольга", "Брод, Лев", "Плотин, Олег", "Речная, Анна"]
UK = ["Човник, Іван Ілліч", "Міст, Ольга", "Брід, Лев", "Гребля, Олег"]
BOOK = "title={Паромы}, location={М.}, publisher={Волна}, year=2020, pagetotal=215"
ARTICLE = "title={Броды}, journal={Реки}, year=2020, volume=4, number=2, pages={11--19}"


def by(names, count=1):
    return f"author={{{' and '.join(names[:count])}}}"


def printed(style, language, entry):
    return fold(formatted(f"@{entry}, langid={{{language}}}}}", style=style).output).removeprefix("[1] ")


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        (
            f"book{{a, {by(RU, 2)}, {BOOK}, edition=2, isbn={{978-5-00-000000-0}}, media={{text}}",
            "Лодкин, И. И. Паромы / И. И. Лодкин, О. Мост. – 2-е изд. – Москва : Волна, 2020. – 215 с. – "
            "ISBN 978-5-00-000000-0. – Текст : непосредственный.",
        ),
        (
            f"book{{a, {by(RU, 4)}, {BOOK}",
            "Паромы / И. И. Лодкин, О. Мост, Л. Брод, О. Плотин. – Москва : Волна, 2020. – 215 с.",
        ),
        (
            f"book{{a, {by(RU, 5)}, {BOOK}",
            "Паромы / И. И. Лодкин, О. Мост, Л. Брод [и др.]. – Москва : Волна, 2020. – 215 с.",
        ),
        (
            f"book{{a, {by(RU)}, title={{Паромы}}, location={{Тверь}}, year=2020",
            "Лодкин, И. И. Паромы / И. И. Лодкин. – Тверь : [б. и.], 2020.",
        ),
        (
            f"article{{a, {by(RU)}, {ARTICLE}, doi={{10.1000/r}}, media={{eresource}}",
            "Лодкин, И. И. Броды / И. И. Лодкин. – Текст : электронный // Реки. – 2020. – Т. 4, № 2. – С. 11–19. – "
            "DOI 10.1000/r.",
        ),
        (
            f"incollection{{a, {by(RU)}, title={{Броды}}, booktitle={{Реки}}, editor={{Мост, Ольга}}, "
            "location={Тверь}, publisher={Волна}, year=2020, pages={5--9}",
            "Лодкин, И. И. Броды / И. И. Лодкин // Реки / ред. О. Мост. – Тверь : Волна, 2020. – С. 5–9.",
        ),
        (
            "online{a, title={Броды}, booktitle={Реки}, url={https://x.org}, urldate={2021-03-02}",
            "Броды // Реки : [сайт]. – URL: https://x.org (дата обращения: 02.03.2021).",
        ),
    ],
)
def test_gost_7_0_100(entry, expected):
    assert printed("gost-7.0.100", "russian", entry) == expected


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        (
            f"book{{a, {by(UK, 2)}, title={{Пороми}}, subtitle={{монографія}}, edition=2, location={{Київ}}, "
            "publisher={Хвиля}, year=2020, pagetotal=215",
            "Човник І. І., Міст О. Пороми : монографія. 2-ге вид. Київ : Хвиля, 2020. 215 с.",
        ),
        (
            f"book{{a, {by(UK, 4)}, title={{Пороми}}, location={{Київ}}, year=2020",
            "Пороми / І. І. Човник та ін. Київ, 2020.",
        ),
        (
            f"article{{a, {by(UK)}, title={{Броди}}, journal={{Ріки}}, year=2020, volume=4, issue=2, pages={{11--19}}, "
            "url={https://x.org}, urldate={2021-03-02}",
            "Човник І. І. Броди. Ріки. 2020. Т. 4, вип. 2. С. 11–19. URL: https://x.org (дата звернення: 02.03.2021).",
        ),
        (
            f"thesis{{a, {by(UK)}, title={{Пороми}}, type={{phdautoref}}, science={{іст. наук}}, "
            "specialitycode={07.00.01}, location={Київ}, year=2020, pagetotal=20",
            "Човник І. І. Пороми : автореф. дис. … канд. іст. наук : 07.00.01. Київ, 2020. 20 с.",
        ),
    ],
)
def test_dstu_8302(entry, expected):
    assert printed("dstu-8302", "ukrainian", entry) == expected


def test_dstu_sets_the_host_in_italics():
    bib = "@incollection{a, title={Fords}, booktitle={Rivers}, year=2020} @article{b, title={Weirs}, journal={Notes}}"
    html = formatted(bib, "html", style="dstu-8302").output
    assert "Fords. <em>Rivers</em>. 2020." in html
    assert "Weirs. <em>Notes</em>." in html
