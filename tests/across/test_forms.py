"""Original, romanised and translated forms, under every engine and in every front end."""

import re

from across_support import everywhere

LIBRARY = """
@book{ferries, author = {高瑞安}, author_transliteration = {Gao, Ruian}, title = {黄河渡口},
  edition = 2, title_transliteration = {Huanghe dukou}, title_translation_en = {Ferries of the Yellow River},
  publisher = {岸边出版社}, publisher_transliteration = {Anbian chubanshe}, year = 2003, langid = {chinese}}
@article{ice, author = {Лодкина, Юлия}, title = {Лёд на Енисее}, title_translation = {Ice on the Yenisei},
  journal = {Речной флот}, volume = 4, pages = {11--19}, year = 1988, langid = {russian}}
@book{dykes, author = {Eva Kai}, title = {Der alte Deich}, title_translation = {The old dyke}, publisher = {Ufer},
  year = 1950, langid = {german}}
"""
HAN = "[\u4e00-\u9fff]"


def slanted(printed):
    return " ".join(re.findall(r"<(?:em|i)>.*?</(?:em|i)>|\\(?:emph|textit)\{[^}]*|\{\\em [^}]*", printed.markup, re.S))


@everywhere
def test_apa(route, tmp_path):
    printed = route.run(tmp_path, LIBRARY, forms="apa", romanise={"russian": "bgn"}, language_note=True)
    text = printed.text
    assert "Huanghe dukou [Ferries of the Yellow River]" in text
    assert re.search(r"na Yeniseye”? \[Ice on the Yenisei\]", text)
    assert "Der alte Deich [The old dyke]" in text
    assert all(
        words in text for words in ("Anbian chubanshe", "Lodkina", "Rechnoy flot", "(In Russian)", "(In Chinese)")
    )
    assert not re.search(f"{HAN}|[а-я]", text)
    assert text.index("Gao") < text.index("Kai") < text.index("Lodkina")
    assert "Huanghe" in slanted(printed)
    assert "Ferries" not in slanted(printed)


@everywhere
def test_chicago(route, tmp_path):
    printed = route.run(tmp_path, LIBRARY, forms="chicago")
    assert "Gao Ruian 高瑞安" in printed.text
    assert "Huanghe dukou 黄河渡口 [Ferries of the Yellow River]" in printed.text
    assert not re.search(HAN, slanted(printed))


@everywhere
def test_mla(route, tmp_path):
    printed = route.run(tmp_path, LIBRARY, forms="mla")
    assert "Gao Ruian" in printed.text
    assert "黄河渡口 [Huanghe dukou; Ferries of the Yellow River]" in printed.text
    assert "Huanghe" in slanted(printed)
    assert not re.search(HAN, slanted(printed))


@everywhere
def test_paired(route, tmp_path):
    text = route.run(tmp_path, LIBRARY, paired="original-first").text
    assert re.search("高瑞安.*黄河渡口.*岸边出版社.*Gao.*Ferries of the Yellow River.*Anbian chubanshe", text)
    assert "[4]" not in text
