"""Reads a field of names: BibTeX's three forms, keywords, collaborators, switches and square brackets."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice

from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Text, join, plain
from mlbib_core.languages import Language, Languages
from mlbib_core.model.name import Name, NameList, is_cjk
from mlbib_core.model.names.customs import is_family_suffix, needs_a_closer_look, unbraced_bodies
from mlbib_core.model.names.syntax import (
    COMMA,
    JUNIOR,
    SEPARATOR,
    balanced,
    bracketed_as_one,
    pieces,
    without_brackets,
    words_of,
)
from mlbib_core.tex.braces import segments, split_outside_braces
from mlbib_core.tex.switches import Stretch

# Most names are like `Ada B. Weir` or `Weir, Ada B.`, in Latin letters, and need no repair.
_USUAL = lazy_pattern(r"[^,]*(?<!\S)[^\s.,]*[a-zß-ž}]{2}(?<![JS]nr)|[^\s.,]+\s*,[^,]+")
_UNUSUAL = lazy_pattern(r"[;&\[]|\s(?:und|et|och|og|/)\s|[^\x00-ɏ’]")
# Capitalised words with no markup, as `First Last`, `Last` or `Last, First`. Other capitals than ASCII's are rare.
_WORD = r"[A-Z][a-zß-öø-ÿ]++(?:-?[A-Z][a-zß-öø-ÿ]++)?"
_GIVEN = rf"(?:{_WORD}\.?|[A-Z]\.(?:-?[A-Z]\.)*|[A-Z])"
_PLAIN = lazy_pattern(rf"((?:{_GIVEN} )*)(?![JS]n?r\Z|Others\Z)({_WORD})|({_WORD}),((?: {_GIVEN})+)")
_KEYWORD = lazy_pattern(r"([A-Za-z-]+)\s*=>?\s*(.*)", re.DOTALL)
_ET_AL = lazy_pattern(r"[,\s~]\s*\{?(?:et\.?[\s~]al\.?|и[\s~]др\.?|u\.[\s~]?a\.|等|他|ほか|외)\}?\Z")
_OTHERS = frozenset({"others", "{others}", "et al.", "et al", "et~al.", "{et al.}", "al.", "и др.", "等"})
_PARTS = {
    "first": "first", "given": "first", "last": "last", "family": "last", "von": "von", "prefix": "von",
    "junior": "junior", "suffix": "junior", "abbr": "abbr", "given-i": "abbr", "org": "org",
    "sortingkey": "sortingkey", "gender": "gender", "useprefix": "useprefix", "cjk": "cjk",
}  # fmt: skip
_LONG_INITIAL = lazy_pattern(r"\{\\relax ?\{?(\w+)\.?\}")
_BIBLATEX_HINT = lazy_pattern(r"\w+-i|id|\w+templatename|nametemplates|giveninits|juniorcomma")
_REMARK = lazy_pattern(r"(\S+\s+\S.*?)\s+(\[[^\[\]]*\])")  # `Tilda Marsh [pseud.]`


@lru_cache(maxsize=4096)  # authors recur
def plain_names(source: str, language: Language) -> NameList | None:
    """The names of a field that holds nothing but capitalised Latin words; None for any other. This is quick."""
    if needs_a_closer_look(source, language):
        return None
    names = []
    for typed in source.split(" and "):
        if not (found := _PLAIN.fullmatch(typed)):
            return None
        given = (found[1] or found[4] or "").strip()
        names.append(Name(language, (found[2] or found[3],), (given,) if given else ()))
    return NameList(tuple(names)) if "And" not in source.replace(",", " ").split() else None


def _is_usual(name: str) -> bool:
    return _USUAL.fullmatch(name) is not None and not _UNUSUAL.search(name)


def _is_one_group(word: str) -> bool:
    return word.startswith("{") and word.endswith("}") and next(segments(word)) == word


class NameParser:
    """Reads the names of one field, which is in `language` outside its switches."""

    def __init__(
        self,
        language: Language,
        languages: Languages,
        decode: Callable[[str, Language], Text],
        warn: Callable[[str, str], None],
        useprefix: bool = False,
    ) -> None:
        self._useprefix = useprefix
        self._field_language = self._language = language
        self._languages = languages
        self._decode = decode
        self._warn = warn

    def parse(self, source: str, stretches: list[Stretch]) -> NameList:
        """`source` has lost its outer switches, and `stretches` says where they stood."""
        names: list[Name] = []
        collaborators: list[Name] = []
        target = names
        ends = [stretch.end for stretch in stretches]
        listed = list(split_outside_braces(source.replace("[and ", "and [") if "[" in source else source, SEPARATOR))
        typed = [piece for _, _, piece in listed]
        enclosed = without_brackets(typed) if "[" in source else [(piece, ()) for piece in typed]
        spellings, others, repaired = self._spellings([piece for piece, _ in enclosed])
        for (start, before, piece), (_, brackets), spelled in zip(listed, enclosed, spellings, strict=True):
            if before == "with" and names:
                target = collaborators
            stretch = None
            if stretches:
                index = bisect_right(ends, start + len(piece) - len(piece.lstrip()))
                is_inside = index < len(ends) and stretches[index].start < start + len(piece.rstrip())
                stretch = stretches[index] if is_inside else None
            for each in spelled:
                if name := self._name(each, stretch):
                    target.append(name._replace(brackets=brackets) if brackets else name)
        people = NameList(tuple(names), others, tuple(collaborators), repaired)
        if needs_a_closer_look(source, self._field_language):
            self._warn_of_bodies(people, [each for spelled in spellings for each in spelled])
        return people

    def _warn_of_bodies(self, people: NameList, typed: list[str]) -> None:
        for body in islice(unbraced_bodies(people, typed, self._field_language), 1):
            whole = " and ".join(typed)
            # Its `and` may have cut it in two.
            choices = [body, whole] if len(typed) == 2 and not any(sign in whole for sign in ",.{") else [body]
            braced = " or ".join(f"'{{{_shortened(each)}}}'" for each in choices)
            self._warn("name", f"'{_shortened(body)}' is read as a person; for an organisation write {braced}")

    def _spellings(self, typed: list[str]) -> tuple[list[list[str]], bool, bool]:
        """The names that each piece holds; whether others follow; and whether any had to be respelled."""
        others = False
        for index, piece in enumerate(typed):
            bare = piece.strip(" ,;")
            if bare.lower() in _OTHERS:
                others, typed[index] = True, ""
            elif ("al" in bare or "a." in bare or not bare.isascii()) and (found := _ET_AL.search(bare)):
                others, typed[index] = True, bare[: found.start()].strip(" ,")
        spellings = [[bare] if (bare := piece.strip(" ,;")) else [] for piece in typed]
        unusual = [index for index, piece in enumerate(typed) if spellings[index] and not _is_usual(piece.strip())]
        if not unusual:
            return spellings, others, False
        from mlbib_core.model.names.repair import NameRepair

        repair = NameRepair(typed, self._field_language.base, self._is_family_suffix)
        changes: list[tuple[str, str]] = []
        if repair.is_one_body():
            whole = "and".join(typed).strip()
            spellings, unusual = [[f"{{{whole[:-1]}}}"], *[[]] * len(typed[1:])], []
            changes.append((whole, spellings[0][0]))
        for index in unusual:
            if respelled := repair.respelled(index):
                spellings[index] = respelled
                changes.append((typed[index].strip(), " and ".join(respelled)))
        if changes:
            before, after = (_shortened(" and ".join(side)) for side in zip(*changes, strict=True))
            self._warn("name", f"'{before}' is taken to mean '{after}', as BibTeX spells it")
        for doubt in repair.doubts[:1]:
            self._warn("name", doubt if len(doubt) < 400 else _shortened(doubt))
        return spellings, others, bool(changes)

    def _name(self, source: str, stretch: Stretch | None) -> Name | None:
        self._language = stretch.language if stretch else self._field_language
        remark = _REMARK.fullmatch(source) if source[-1] == "]" and "," not in source else None
        segments = pieces(remark[1] if remark else source, COMMA)
        parts = self._keyword_parts(segments) if "=" in source else self._positional_parts(segments)
        if remark and "last" in parts:
            parts["last"] += " " + remark[2]
        elif remark:
            parts = {"org": source}
        if "org" in parts:
            parts["last"] = parts["org"]
        elif not parts.get("last"):
            parts["last"] = parts.pop("first", "") or parts.pop("von", "")
        last, first, von, junior, abbr = (
            self._decode(parts[part], self._language) if parts.get(part) else ()
            for part in ("last", "first", "von", "junior", "abbr")
        )
        if "[" in source:
            last, first, von = map(balanced, (last, first, von))
        if not last:
            last, first = first, ()
        if not last:
            return None
        name = Name(
            stretch.language if stretch else self._languages.by_script(plain(last), self._language),
            last, first, von, junior, abbr,
            org="org" in parts,
            sortingkey=plain(self._decode(parts["sortingkey"], self._language)) if "sortingkey" in parts else "",
            gender=self._gender(parts.get("gender", "")),
            identifier=stretch.identifier if stretch else "",
            useprefix=parts["useprefix"].lower() == "true" if "useprefix" in parts else None,
        )  # fmt: skip
        if original := self._name(parts["cjk"].strip("{} ") or "{}", stretch) if "cjk" in parts else None:
            name = name._replace(forms=(original,))
        if not abbr and "\\relax" in parts.get("first", ""):
            return name._replace(abbr=join(NBSP, (self._initial(name, word) for word in words_of(parts["first"]))))
        return name

    def _initial(self, name: Name, word: str) -> Text:
        r"""As in BibTeX, `{\relax Th}omas` is cut to `Th.`"""
        if found := _LONG_INITIAL.match(word):
            return (found[1] + ".",)
        parts = plain(self._decode(word, self._language)).split("-")
        return join("-", (name.language.initial(part) + "." for part in parts if part))

    def _gender(self, typed: str) -> str:
        gender = typed.strip("{}").lower()
        if gender in ("", "f", "m", "female", "male", "feminine", "masculine"):
            return gender[:1]
        self._warn("name", f"gender takes f or m, not '{typed}'")
        return ""

    def _keyword_parts(self, segments: list[str]) -> dict[str, str]:
        parts: dict[str, str] = {}
        positional: list[str] = []
        current = ""
        for segment in _rejoin_quoted(segments):
            found = _KEYWORD.fullmatch(segment)
            keyword = found[1].lower() if found else ""
            if found and keyword in _PARTS:
                current = _PARTS[keyword]
                parts[current] = found[2]
                if keyword == "given-i":  # biblatex states the bare letters
                    parts[current] = found[2].strip("{}.") + "."
                elif keyword == "prefix":  # in biblatex's own syntax, biblatex's default holds
                    parts.setdefault("useprefix", str(self._useprefix))
            elif keyword == "middle" and found:
                positional.append(found[2])
            elif found and _BIBLATEX_HINT.fullmatch(keyword):
                continue
            elif found:
                self._warn("name", f"'{found[1]}' is not a part of a name{did_you_mean(keyword, _PARTS)}")
                positional.append(found[2])
            elif current == "org":
                parts[current] += ", " + segment
            else:
                positional.append(segment)
        if not positional:
            return parts
        if "last" in parts or "org" in parts:
            return parts | {"first": " ".join([parts.get("first", ""), *positional]).strip()}
        if "first" in parts:
            return self._von_last(words_of(" ".join(positional))) | parts
        return self._positional_parts(positional) | parts

    def _positional_parts(self, segments: list[str]) -> dict[str, str]:
        segments = segments or [""]
        junior = ""
        # Three full names in a row are a list, not `von Last, Jr, First`.
        if len(segments) > 3 or (len(segments) == 3 and all(len(words_of(segment)) > 1 for segment in segments)):
            self._warn("name", f"too many commas in '{', '.join(segments)[:80]}'; separate names with 'and'")
            return {"org": ", ".join(segments)}
        if len(segments) == 3:
            junior = segments.pop(2 if JUNIOR.fullmatch(segments[2]) and not JUNIOR.fullmatch(segments[1]) else 1)
        elif len(segments) == 2 and " " in segments[0] and JUNIOR.fullmatch(segments[1]) and not segments[1].isupper():
            junior = segments.pop()
        words = words_of(segments[0])
        if "[" in segments[0] and "]" not in words[-1]:
            words = bracketed_as_one(words)
        if junior and self._is_family_suffix(junior):
            words, junior = [*words, junior], ""
        if len(segments) == 2:
            return self._von_last(words) | {"first": segments[1], "junior": junior}
        if len(words) == 1 and _is_one_group(words[0]) and not junior:
            return {"org": words[0]}
        if len(words) == 2 and is_cjk(segments[0]):
            return {"last": words[0], "first": words[1]}
        has_suffix = len(words) > 2 and len(words[-2].rstrip(".")) > 1 and self._is_family_suffix(words[-1])
        last = len(words) - 1 - has_suffix
        start = next((index for index, word in enumerate(words[:-1]) if self._is_particle(word)), last)
        return self._von_last(words[start:]) | {"first": " ".join(words[:start]), "junior": junior}

    def _von_last(self, words: list[str]) -> dict[str, str]:
        end = max((index + 1 for index, word in enumerate(words[:-1]) if self._is_particle(word)), default=0)
        return {"von": " ".join(words[:end]), "last": " ".join(words[end:])}

    def _is_family_suffix(self, word: str) -> bool:
        return is_family_suffix(plain(self._decode(word, self._language)) if "\\" in word else word, self._language)

    def _is_particle(self, word: str) -> bool:
        """BibTeX's rule: the first letter outside plain braces is in lower case."""
        if not word[0].isalpha():
            word = plain(self._decode(re.sub(r"(?<![\w\\'\"`^~=.])\{(?!\\)[^{}]*\}", "", word), self._language))
        letter = next((character for character in word if character.isalpha()), "")
        # Georgian's letters count as lower case, though it writes no capitals.
        return letter.islower() and not "\u10d0" <= letter <= "\u10ff"


def _shortened(names: str) -> str:
    return names if len(names) <= 200 else names[:199] + "…"


def _rejoin_quoted(segments: list[str]) -> Iterator[str]:
    """biblatex puts quotation marks around a part that holds a comma: `"family=Sons, Inc."`."""
    held: list[str] = []
    for segment in segments:
        if not held and not (segment.startswith('"') and _KEYWORD.match(segment, 1)):
            yield segment
            continue
        held.append(segment)
        if segment.endswith('"'):
            yield ", ".join(held)[1:-1]
            held = []
    yield from held
