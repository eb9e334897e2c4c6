"""Recognises titles that are romanised from Russian, Chinese or Japanese, which the detector has never seen."""

from __future__ import annotations

import re
import unicodedata

from mlbib_core.base.patterns import lazy_pattern

# Endings and stems that the usual schemes give, and that Slavic languages in Latin letters lack.
_RUSSIAN = lazy_pattern(
    r"\w+(?:[nkv]ogo|y(?:kh|x)|[knh]i(?:kh|x)|sk(?:i[ijy]|o[jy]|a[ijy]a|oe)|n(?:y[ijye]|a[ijy]a|oe)|i[iy]a|nie)"
    r"|[ijy]azyk\w*|(?:voprosy|ocherki?|issledovani\w+|slovar|russk\w+|dl[ijy]a)"
)
_ONLY_RUSSIAN = lazy_pattern(
    r"\w+(?:[nkv]ogo|y(?:kh|x)|ski(?:kh|x|[ijy])|[nk]a[ijy]a|[^aeiou]ny[ijy])|[iy]azyk\w*|russk\w+"
)
_PINYIN = lazy_pattern(
    r"(?:(?:[zcs]h|[bpmfdtnlgkhrzcsyw])(?:uang|iang|[aeio]ng|[iu]an|iao|uai|[aeiu]n|a[io]|ei|ou|i[aeu]|u[aeio]|[aeiou])"
    r"|[jqx](?:i[ao]ng|[iu]an|iao|ing|[iu]n|i[aeu]|ue|[iu])|er){1,4}|an|ai"
)
_HEPBURN = lazy_pattern(r"(?:(?:[kstp]?(?:[kgnhbpmr]y|sh|ch|ts|[kgsztdnhfbpmyrwj]))?[aiueo]n?){1,12}")
_JAPANESE_PARTICLES = frozenset({"no", "ni", "to", "ga", "okeru", "tsuite", "kara", "nihon", "nihongo"})


def romanised_from(words: list[str]) -> str:
    """The tag of the language that these words are clearly romanised from, or nothing."""
    text = " ".join(words).replace("'", "")
    bare = "".join(each for each in unicodedata.normalize("NFD", text) if each == " " or "a" <= each <= "z").split()
    bare = [word for word in bare if len(word) <= 24]
    if len(bare) < 2:
        return ""
    if any(map(_ONLY_RUSSIAN.fullmatch, bare)) and sum(1 for word in set(bare) if _RUSSIAN.fullmatch(word)) > 1:
        return "ru"
    if re.search("zh|x[iu]|q[iu]|yanjiu|fangyan|hanyu", text) and len(bare) > 2 and all(map(_PINYIN.fullmatch, bare)):
        return "zh"
    is_typical = _JAPANESE_PARTICLES.intersection(bare) and re.search("[ōūôû]|[kr]y[ou]|tsu|sh[iou]|nihon", text)
    return "ja" if is_typical and all(map(_HEPBURN.fullmatch, bare)) else ""
