"""Respells names as BibTeX wants them, where they are typed as PubMed, APA or a national database prints them."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cached_property

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.model.name import is_cjk
from mlbib_core.model.names.syntax import COMMA, JUNIOR, pieces, words_of
from mlbib_core.tex.braces import without_groups

_SEMICOLON = lazy_pattern(r"[{}]|\\.|[;；、؛]")
_CONJUNCTION = lazy_pattern(r"[{}]|\s*\\?[&＆]\s*|\\.|\s(?:und|et|och|og|и|і|та|και|و|/)\s")
_JUNIOR_LAST = lazy_pattern(r"\A[^,]* [JS]n?r\.?\Z")
_ACCENT = lazy_pattern(r"\{?\\(?:[^\w\s]|[cdkruvH][ {])\{?(\w)\}*")
_DIGRAPHS = "Yu|Ya|Ye|Yo|Zh|Kh|Ch|Sh|Ts|Th|Ph|Zs|Sz|Gy|Cs|Дж"
_INITIAL = lazy_pattern(rf"(?:{_DIGRAPHS})(?=\.)|[^\W\d_]")
_DOTTED = lazy_pattern(rf"(?:-?(?:{_DIGRAPHS}|[^\W\d_])(?:\.|(?=-)))+[^\W\d_]?")
_GLUED = lazy_pattern(r"((?:-?[^\W\d_]\.)+)([^\W\d_]{3,})")
_PATRONYMIC = lazy_pattern(r"\w+(?:ович|евич|євич|ьич|овна|евна|івна|ївна|ична)")
# Capitals at a name's end that need not be initials: family names, kinds of company, and rulers' numbers.
_NOT_INITIALS = lazy_pattern(
    r"(?:[BCDFGHJ-NP-TW-Z]|[CSZ]H)?[IOU]|[CSZ]H[AE]|[HLYKGT]E|[MH]A|A[IN]|NG|OH"
    r"|\w[AEIOUYАЕИОУЮЯ]\w|[AEIOU]\w[AEIOU]|A[BGS]|S[AE]|[NB]V|LLC|LLP|INC|LTD|PLC|UK|US|EU|[IVX]{2,}"
)
_KNOWN_BY_GIVEN_NAME = lazy_pattern(
    "Malcolm|Henry|Charles|James|Elizabeth|Edward|George|Richard|William|Louis|Philip|Frederick|Alfonso|Napoleon"
    "|Leo|Pius|Paul|Gregory|Innocent|Benedict|Justinian|Пётр|Петр|Николай|Александр"
)
# In `Gómez R., Juan C.` the first initial stands for a second family name.
_SPANISH_GIVEN_NAME = lazy_pattern(
    r"(?:Juan|Jos[eé]|Luis|Carlos|Jorge|Mar[ií]a|Ana|Pedro|Miguel|Jes[uú]s|Francisco|Manuel|V[ií]ctor|Julio|Rosa)\b"
)
_IBERIAN = lazy_pattern(rf"{_SPANISH_GIVEN_NAME.pattern}|[ñã]|[a-zé]ez\b|\b(?:d[aeo]s?|del|y|Garc[ií]a|Silva|Santos)\b")
_PARTICLE = lazy_pattern(
    r"[a-z{]|(?:V[ao]n|D[aeiou]|Del|Della|Dos|L[ae]|Te[nr]|S(?:ain)?t\.?|Ma?c|[AE]l|B[ei]n|Ab[du]) "
)
_ARABIC_NAME = lazy_pattern(r"(?!ال|عبد|[أا]بو|ا?بن )\w+ (?:\w+ )*ال\w+")  # a given name, and last a family name
_TWO_WORDS_FOR_ONE = lazy_pattern(r"(?:عبد|[أا]بو|ا?بن|آل|בן|בר|Ibn|Abū|ʿAbd) \S+|\w+ الدين")
_OF_A_BODY = lazy_pattern(
    r"(?i)\b(?:of|for|the|on|für|pour|department|board|office|council|society|association|committee|commission|agency"
    r"|administration|institut\w*|universit\w*|minist\w+|cent(?:er|re)|group|team|project|bureau|foundation|company"
    r"|organi[sz]ation|services?|research|sons|press|museum|library|consortium|collaboration|inc|ltd|co|gmbh)\b"
)


class NameRepair:
    """Looks at the names of one field, as `and` parts them. `doubts` gathers what has more than one reading."""

    def __init__(self, typed: list[str], language: str, is_family_suffix: Callable[[str], bool]) -> None:
        self._is_family_suffix = is_family_suffix
        self._typed = typed
        self._language = language  # the base of its tag
        self.doubts: list[str] = []

    def respelled(self, index: int) -> list[str] | None:
        """The names that one of them stands for, in BibTeX's spelling; None if it is best left as typed."""
        typed = self._typed[index].strip()
        bare = typed.strip(" ,;")
        if "=" in typed:
            return None
        if typed.endswith(",") and (body := self._before_a_last_comma(bare, index)):
            return body
        names = [
            name
            for part in _between_dots(bare, self._language) or _between_semicolons(bare)
            for name in self._joined(part)
        ]
        return None if names == [bare] else names

    def is_one_body(self) -> bool:
        """Whether the field is one organisation with an `and` in its name, and a comma at its end."""
        *others, last = self._typed
        ends_so = bool(others) and last.rstrip().endswith(",") and not self._commas
        return ends_so and all("," not in name and _OF_A_BODY.search(without_groups(name)) for name in others)

    def _before_a_last_comma(self, name: str, index: int) -> list[str] | None:
        """EndNote and Zotero end an organisation's name with a comma. People put one before `and`."""
        words = words_of(name)
        if len(words) < 2 or len(pieces(name, COMMA)) > 1 or any(map(_is_initials, words)) or is_cjk(name):
            return None
        if index == len(self._typed) - 1 or _OF_A_BODY.search(without_groups(name)):
            return [f"{{{name}}}"]
        self.doubts.append(f"'{name},' is read as a person; drop the comma, or for an organisation write '{{{name}}}'")
        return None

    def _joined(self, source: str) -> list[str]:
        """Names that `&` or another language's `and` may join."""
        sides = [side for piece in pieces(source, _CONJUNCTION) if (side := piece.strip(" ,"))]
        if len(sides) > 1:
            known = len(self.doubts)
            names = [name for side in sides for name in self._listed(side)]
            if all(map(_is_person, names)):
                return names
            del self.doubts[known:]
            if "&" in without_groups(source):
                return [f"{{{source}}}"]
        return self._listed(sides[0] if len(sides) == 1 else source)

    def _listed(self, source: str) -> list[str]:
        """Names that commas may part."""
        parts = pieces(source, COMMA)
        if parts and all(map(is_cjk, parts)):
            return self._cjk(source, parts)
        if len(parts) < 2:
            return list(map(self._single, parts))
        if names := self._whole_names(parts):
            return names
        has_half_a_name = len(parts) == 2 and any(map(_TWO_WORDS_FOR_ONE.fullmatch, parts))
        are_people = all(map(_is_person, parts)) and not has_half_a_name
        if are_people and (len(parts) > 2 or all(map(_ARABIC_NAME.fullmatch, parts))):
            return parts
        if len(parts) == 3 and _may_be_three(parts) and not self._is_family_suffix(parts[1]):
            self.doubts.append(f"'{source}' is read as one name, 'Last, Jr, First'; separate people with 'and'")
        elif len(parts) == 2 and are_people and self._may_be_two(parts):
            self.doubts.append(f"'{source}' is read as one name; for two people write '{' and '.join(parts)}'")
        return [", ".join(parts) if "،" in source else source]

    def _may_be_two(self, parts: list[str]) -> bool:
        """Whether nothing shows `Ada Weir, Jo Gale` to be one name like `García Márquez, Gabriel José`."""
        if any(map(_PARTICLE.match, parts)):
            return False
        if self._commas == 1 and len(self._typed) > 1 and self._typed[1]:  # the other names have no comma
            return True
        is_iberian = self._language in ("es", "pt", "ca", "gl") or _IBERIAN.search(_letters(" ".join(parts)))
        return self._commas < 2 and not is_iberian and not _is_initials(words_of(parts[1])[-1])

    def _cjk(self, source: str, parts: list[str]) -> list[str]:
        from mlbib_core.model.names.cjk import are_whole_names

        words = parts if len(parts) > 1 else source.split()
        if len(words) > 1 and are_whole_names(words, self._language, has_commas=len(parts) > 1):
            return words
        if len(parts) == 2 and "，" in source and self._language != "ja" and min(map(len, parts)) > 1:
            self.doubts.append(f"'{source}' is read as one name; for two people write '{' and '.join(parts)}'")
        return [source]

    def _whole_names(self, parts: list[str]) -> list[str] | None:
        """The people of a list in which initials show where each name ends."""
        names: list[str] = []
        for part, following in zip(parts, [*parts[1:], ""], strict=True):
            words = words_of(part)
            if JUNIOR.fullmatch(part) and names:
                names[-1] = _with_junior(names[-1], part)
            elif _are_initials(words):
                if not names or "," in names[-1] or any(map(_is_initials, words_of(names[-1]))):
                    return None
                names[-1] += f", {part}"
            elif following and _are_initials(words_of(following)) and not JUNIOR.fullmatch(following):
                names.append(part)
            elif inverted := self._family_first(
                words, is_listed=sum(map(_ends_in_initials, parts)) > 1 or len(words[-1]) > 1
            ):
                names.append(inverted)
            elif _is_person(spaced := self._single(part)) and (names or any(map(_is_initials, words_of(spaced)))):
                names.append(spaced)
            else:
                return None
        if len(parts) == 2 and _is_initials(parts[0].split()[-1]) and _SPANISH_GIVEN_NAME.match(_letters(parts[1])):
            return None
        # `Gómez R., Ana Lucía` is one name, and so is `Weir, A.`
        is_mixed = len(parts) == 2 and "," in names[0] and "," not in names[-1]
        return names if len(names) > 1 and not is_mixed else None

    def _single(self, name: str) -> str:
        """One name with no comma."""
        if not (words := words_of(name)):
            return name
        if inverted := self._family_first(words):
            return inverted
        if len(words) > 2 and _JUNIOR_LAST.search(name):
            return f"{words[-2]}, {words[-1]}, {' '.join(words[:-2])}" if words[-3][0].isupper() else name
        if len(words) == 3 and _PATRONYMIC.fullmatch(words[2]) and not _PATRONYMIC.fullmatch(words[1]):
            if not any(map(_is_initials, words)):
                return f"{words[0]}, {words[1]} {words[2]}"
        elif (found := _GLUED.fullmatch(words[-1])) and _is_initials(found[1]) and found[2].istitle():
            return " ".join((*words[:-1], _spaced(found[1]), found[2]))
        return name

    def _family_first(self, words: list[str], *, is_listed: bool = False) -> str:
        """`Quill, J. A.` for `Quill JA`; nothing for a name that does not end in initials."""
        junior = [words[-1]] if len(words) > 2 and JUNIOR.fullmatch(words[-1]) and _is_initials(words[-2]) else []
        family = words[: len(words) - len(junior)]
        initials: list[str] = []
        while len(family) > 1 and _is_initials(family[-1]):
            initials.insert(0, family.pop())
        if not initials or any("." in word and _is_initials(word) for word in family) or len(family[-1]) < 2:
            return ""
        if _is_initials(family[0]) and (_NOT_INITIALS.fullmatch(initials[-1]) or not _NOT_INITIALS.match(family[0])):
            return ""  # `JA LEE`
        inverted = ", ".join((" ".join(family), *junior, " ".join(map(_spaced, initials))))
        is_letter = len(initials) == len(initials[0]) == 1  # which may be a family name: `Weinan E`
        if is_listed or (_are_surely_initials(family, initials) and not is_letter) or self._puts_initials_last:
            return inverted
        if is_letter and len(self._typed) > 1 and not self._commas:  # the other names show the usual order
            return ""
        if "." in initials[0] and len(family) > 1 and all(word[0].isupper() for word in family):
            return f"{family[-1]} {initials[0]}, {' '.join(family[:-1])}"  # the initial of a second family name
        if not re.fullmatch("[IVX]{2,}", initials[-1]):
            typed = " ".join(words)
            self.doubts.append(f"'{typed}' has the family name '{words[-1]}'; else write '{inverted}' or '{{{typed}}}'")
        return ""

    @cached_property
    def _puts_initials_last(self) -> bool:
        """Whether some name of the field leaves no doubt that it does. A bare letter does so only beside another."""
        names = [words_of(name) for name in self._typed if "," not in name and _ends_in_initials(name)]
        return any(
            _are_surely_initials(words[:-1], words[-1:]) and (len(words[-1]) > 1 or len(names) > 1) for words in names
        )

    @cached_property
    def _commas(self) -> int:
        """How many names of the field have a comma."""
        return sum("," in name.strip(" ,") for name in self._typed)


def _between_semicolons(source: str) -> list[str]:
    """The names that semicolons part. Initials alone are no person, and belong to the name before them."""
    names: list[str] = []
    for part in pieces(source, _SEMICOLON):
        if names and "." in part and _are_initials(words_of(part)):
            names[-1] += f" {part}" if "," in names[-1] else f", {part}"
        else:
            names.append(part)
    return names


def _between_dots(source: str, language: str) -> list[str]:
    """Korean and Japanese names that a middle dot parts. In Chinese and in katakana it parts one foreign name."""
    parts = re.split(r"\s*[·・ㆍ]\s*", source)
    whole = "[가-힣]{3}" + ("|[一-鿿々]+ ?[ぁ-ゖ一-鿿々]+" if language == "ja" else "|[一-鿿々]+ [ぁ-ゖ一-鿿々]+")
    return parts if len(parts) > 1 and all(re.fullmatch(whole, part) for part in parts) else []


def _may_be_three(parts: list[str]) -> bool:
    """`Marin, fils, Luc` is one name; three parts of several words each are kept whole by the parser."""
    are_names = all(part[0].isupper() and not JUNIOR.fullmatch(part) for part in parts)
    return are_names and not all(" " in part for part in parts)


def _letters(word: str) -> str:
    return _ACCENT.sub(r"\1", word) if "\\" in word else word


def _is_initials(word: str) -> bool:
    """`J.`, `J.-P.`, `И.И.`, `Yu.`, or up to three capitals."""
    word = _letters(word)
    if len(word) > 2 and word.count(".") == 1 and word.endswith(".") and word[:-1].isalpha() and word.isupper():
        word = word[:-1]  # the stop that ends a list
    if "." in word:
        return _DOTTED.fullmatch(word) is not None and all(found[0].isupper() for found in _INITIAL.findall(word))
    letters = word.replace("-", "")
    return len(letters) <= 3 and letters.isalpha() and letters.isupper()


def _ends_in_initials(name: str) -> bool:
    words = words_of(name)
    return len(words) > 1 and _is_initials(words[-1])


def _are_initials(words: list[str]) -> bool:
    """Whether the words are all initials. `LEE K` is a whole name."""
    starts_with_name = len(words) > 1 and len(words[0]) > 1 and _NOT_INITIALS.fullmatch(words[0])
    return not starts_with_name and all(map(_is_initials, words))


def _are_surely_initials(family: list[str], initials: list[str]) -> bool:
    capitalised = [word for word in family if not word[0].islower()]
    if _OF_A_BODY.search(" ".join(family)) or family[-1][0].islower():
        return False
    if len(initials) > 1 or initials[0].count(".") > 1:
        return True
    if _KNOWN_BY_GIVEN_NAME.fullmatch(family[-1]) and re.fullmatch("[IVX]+", initials[0]):
        return False
    if initials[0] != "I" and _NOT_INITIALS.fullmatch(initials[0]):
        return False
    # One letter after two words may stand for a second family name, or number a series.
    return len(capitalised) == 1 or (len(capitalised) == 2 and len(initials[0].rstrip(".")) > 1)


def _spaced(initials: str) -> str:
    """`J. A.` for `JA` and for `J.A.`"""
    if "\\" in initials:
        return initials
    found = re.findall(f"(-?)({_INITIAL.pattern})", initials)
    return "".join(f"{hyphen or ' '}{initial}." for hyphen, initial in found).strip()


def _with_junior(name: str, junior: str) -> str:
    family, comma, given = name.partition(",")
    return f"{family}, {junior},{given}" if comma else f"{name}, {junior}"


def _is_person(name: str) -> bool:
    """Whether a name has the looks of a person's whole name."""
    if is_cjk(name) or name == "others":
        return len(name) > 1
    words = words_of(name.replace(",", " "))
    if not 2 <= len(words) <= 6 or _OF_A_BODY.search(without_groups(name)) or _are_initials(words):
        return False
    return not words[-1].islower() and not re.search(r"[\d(:]|[a-z]{3}\. ", name)
