"""Reads years that come with a word or an era: `2005年`, `2006 г.`, `50 BCE`."""

from __future__ import annotations

import re
import unicodedata
from functools import cache

from mlbib_core.base.patterns import lazy_pattern

# Case, accents, spaces and full stops do not count.
_YEAR_WORDS = """
    年 年度 년 г гг год года р рік року r rok roku m g gads gada an année anno ano año jahr year év έτος
    سنة عام năm tahun
"""
_BEFORE_CHRIST = """
    bc bce vchr vuz vdz avjc avjésuschrist aec ac adc acn achr achrn vc pne přnl predkr prednl pnl
    prkr prnšt pmē fkr fvt eaa ema ie kre îhr îen mö sm tcn rc ईपू ปีก่อนคริสตกาล донэ доне прхр прне пне πχ قم לפנה״ס
    לפנהס 公元前 西元前 紀元前 纪元前 前 기원전
"""
_AFTER_CHRIST = """
    ad ce nchr uz apjc aprjc ec dc ddc nc ne nl ekr jkr jaa isz kru dhr ms нэ не слхр μχ م 公元 西元 西暦
    紀元 서기 기원후 คศ
"""
# The year before each era's first.
_ERAS = {
    "明治": 1867,
    "大正": 1911,
    "昭和": 1925,
    "平成": 1988,
    "令和": 2018,
    "民國": 1911,
    "民国": 1911,
    "中華民國": 1911,
}
# The words for each calendar, the length of its year in ours, and when it began: the lunar and the solar Hijra's, the
# Buddhist and the Hebrew.
_CALENDARS = (
    ("ah h hijri hq ه هج هق ق هجري هجرية قمری", 0.970224, 622.06),
    ("sh hs ahs ap ش هش شمسی خورشیدی", 1, 621),
    ("be พศ", 1, -543),
    ("am", 1, -3760),
)
_NUMBER = lazy_pattern(r"(\D{0,20}?)(\d{1,4})(\D{0,24})")
_CHINESE_DIGITS = str.maketrans("〇零一二三四五六七八九", "00123456789")


def _folded(text: str) -> str:
    return "".join(filter(str.isalpha, unicodedata.normalize("NFKD", text.casefold().replace("ـ", ""))))


@cache
def _alternatives(words: str) -> str:
    return "|".join(sorted(set(map(_folded, words.split())), key=len, reverse=True))


def converted_year(text: str) -> int | None:
    """The year in which most of a year of another calendar or era falls; None if the text names none."""
    found = _NUMBER.fullmatch(text.strip().replace("元年", "1年"))
    if not found:
        return None
    year, before, after = int(found[2]), _folded(found[1]), _folded(found[3])
    if before in _ERAS:
        return _ERAS[before] + year if after in ("", "年", "年度") else None
    for words, rate, start in _CALENDARS:
        if re.fullmatch(f"(?:{_alternatives(_YEAR_WORDS)})?(?:{_alternatives(words)})", before + after):
            return int(year * rate + start)
    return None


def read_year(text: str) -> int | None:
    """The year that the whole text names, negative before Christ; None if it holds anything else."""
    text = text.strip()
    if re.fullmatch("[〇零一二三四五六七八九]{4}年", text):
        text = text.translate(_CHINESE_DIGITS)
    found = _NUMBER.fullmatch(text)
    if not found or re.search(r"[-–—?()\[\]/,;~<>+*]", found[1] + found[3].replace("J.-C", "")):
        return None
    year, before, after = int(found[2]), _folded(found[1]), _folded(found[3])
    if "eKr" in text:  # Finnish and Estonian for "before"; the Scandinavian e.Kr. means "after"
        return -year
    word = f"(?:{_alternatives(_YEAR_WORDS)})?"
    for sign, eras in ((1, _AFTER_CHRIST), (-1, _BEFORE_CHRIST)):
        if re.fullmatch(f"{word}(?:{_alternatives(eras)})?{word}", before + after):
            return sign * year
    return None
