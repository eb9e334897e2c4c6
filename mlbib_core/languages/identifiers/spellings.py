"""The ways in which databases spell an entry's language."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator

from mlbib_core.languages import cldr
from mlbib_core.languages.catalogue import LanguageListing
from mlbib_core.languages.identifiers.tags import UNDETERMINED, normal_tag

# Country codes and names that databases put for a language, and that are no other language's code.
_INFORMAL_NAMES = {
    "cz": "cs", "dk": "da", "gr": "el", "jp": "ja", "cn": "zh", "ua": "uk", "us": "en-US", "gb": "en-GB",
    "engl": "en", "dt": "de", "flemish": "nl-BE", "castellano": "es", "castilian": "es", "mandarin": "zh",
    "pinyin": "zh-Latn", "tagalog": "fil", "moderngreek": "el", "汉语": "zh", "简体中文": "zh-Hans",
    "繁體中文": "zh-Hant", "simplifiedchinese": "zh-Hans", "traditionalchinese": "zh-Hant", "рус": "ru", "англ": "en",
    "brazilianportuguese": "pt-BR", "bahasaindonesia": "id", "franceis": "fr",
    "greekancientto1453": "grc", "mandarinchinese": "zh",
}  # fmt: skip
_QUALIFIERS = {"usa": "US", "simplified": "Hans", "traditional": "Hant"}
_NO_LANGUAGE = (UNDETERMINED, "mul", "zxx", "mis", "root")
_LONGEST = 200


def fold(name: str) -> str:
    """A name without its case, accents, spaces and hyphens."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))


class Spellings:
    """Finds the tag that a language field means."""

    def __init__(self, listings: Iterable[LanguageListing]) -> None:
        self._listings = list(listings)
        self._codes = {code: each.tag for each in self._listings for code in (each.tag, *each.codes)}
        self._names = {name.lower().replace("-", ""): each.tag for each in self._listings for name in each.names}
        self._in_words: dict[str, str] = {}

    def tag(self, value: str) -> str | None:
        """The tag of a value or its first item. CLDR is loaded only if the catalogue knows neither."""
        candidates = [each for each in _candidates(value[:_LONGEST]) if each[0]]
        for lookup in (self._listed, self._in_cldr):
            for name, qualifier in candidates:
                if tag := lookup(name):
                    return _qualified(tag, qualifier)
        return None

    def _listed(self, name: str) -> str | None:
        folded = fold(name)
        if folded in self._names:
            return self._names[folded]
        code, hyphen, rest = (_as_tag(name) or "").partition("-")
        if code in self._codes:
            return self._codes[code] + hyphen + rest
        if not self._in_words:
            self._in_words = {fold(word): tag for word, tag in _INFORMAL_NAMES.items()}
            self._in_words.update(
                {fold(word): each.tag for each in self._listings for word in (each.own_name, each.english_name) if word}
            )
        # biblatex's keys for the field `language` are babel's names after `lang`.
        return self._in_words.get(folded) or self._names.get(folded.removeprefix("lang"))

    def _in_cldr(self, name: str) -> str | None:
        codes = cldr.codes_by_name()
        code, hyphen, rest = (_as_tag(name) or "").partition("-")
        preferred = cldr.preferred_tag(code)
        code = preferred.partition("-")[0]
        tag = (code + hyphen + rest if rest else preferred) if codes.get(code) == code else codes.get(name.casefold())
        return None if tag in _NO_LANGUAGE else tag


def _as_tag(name: str) -> str | None:
    """The tag that a name spells, also as a POSIX locale such as `de_DE.UTF-8` or `sr_RS@latin`."""
    code, *rest = re.split("[-_]", re.sub(r"[.@].*", "", name))
    script = {"latin": ["Latn"], "cyrillic": ["Cyrl"]}.get(name.partition("@")[2].lower(), [])
    return normal_tag("-".join([code, *script, *rest]))


def _candidates(value: str) -> Iterator[tuple[str, str]]:
    """The whole value, then its first item without a qualifier in brackets."""
    value = re.sub(r"[{}]", "", value).strip(" \t\r\n\"'[]")
    yield value, ""
    first = re.split(r"\s*[,;/|+&]\s*|\s+(?:and|und|et)\s+", value)[0]
    if qualified := re.fullmatch(r"(.+?)\s*\((.*?)\)?", first):
        yield qualified[1], qualified[2]
    else:
        yield first, ""
        if " " in first and all(re.fullmatch(r"[a-z]{2,3}(-[A-Z]{2})?", word) for word in first.split()):
            yield first.split()[0], ""


def _qualified(tag: str, qualifier: str) -> str:
    """`English (US)` is `en-US`. A qualifier that names no region is dropped."""
    if not qualifier or "-" in tag:
        return tag
    folded = qualifier.casefold()
    subtag = _QUALIFIERS.get(folded) or (folded if len(folded) == 2 else cldr.regions_by_name().get(folded))
    return (subtag and normal_tag(f"{tag}-{subtag}")) or tag
