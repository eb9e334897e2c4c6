"""Reads a field of names: BibTeX's three forms, keywords, collaborators and switches."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator

from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.base.text import NBSP, Text, join, plain
from mlbib_core.languages import Language, Languages
from mlbib_core.model.name import Name, NameList, is_cjk
from mlbib_core.tex.braces import segments, split_outside_braces
from mlbib_core.tex.switches import Stretch

_SEPARATOR = re.compile(r"[{}]|(?<![^\s}])(?:(?i:and)|with)(?![^\s{])")
_COMMA = re.compile(r"[{}]|\\.|[,，]")
_SEMICOLON = re.compile(r"[{}]|\\.|[;；、]")
# A space after a command word, as in `\v S`, belongs to the command.
_SPACE = re.compile(r"[{}]|\\(?:[cdbkruvHt] |.)|[\s~]+")
_KEYWORD = re.compile(r"([A-Za-z-]+)\s*=>?\s*(.*)", re.DOTALL)
_ET_AL = re.compile(r"[,\s~]\s*\{?et[\s~]al\.?\}?\Z")
_OTHERS = frozenset({"others", "{others}", "et al.", "et al", "et~al.", "{et al.}", "al."})
_JUNIOR = re.compile(r"\{?(?:[JS]n?r\.?|II|III|IV|2nd|3rd)\}?")
_PARTS = {
    "first": "first", "given": "first", "last": "last", "family": "last", "von": "von", "prefix": "von",
    "junior": "junior", "suffix": "junior", "abbr": "abbr", "given-i": "abbr", "org": "org",
    "sortingkey": "sortingkey", "gender": "gender", "useprefix": "useprefix",
}  # fmt: skip
_LONG_INITIAL = re.compile(r"\{\\relax ?\{?(\w+)\.?\}")
_BIBLATEX_HINT = re.compile(r"\w+-i|id|\w+templatename|nametemplates|giveninits|juniorcomma")


def split_list(source: str) -> list[str]:
    """The items of one of biblatex's literal lists, such as `London and New York`."""
    items: list[str] = []
    for _, before, piece in split_outside_braces(source, _SEPARATOR):
        items.append(items.pop() + before + piece if before == "with" else piece)
    return [item.strip() for item in items if item.strip()]


def _pieces(source: str, separator: re.Pattern[str]) -> list[str]:
    return [piece.strip() for _, _, piece in split_outside_braces(source, separator)]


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
        others = False
        ends = [stretch.end for stretch in stretches]
        for start, before, piece in self._split(source):
            if before == "with" and names:
                target = collaborators
            end = start + len(piece.rstrip())
            index = bisect_right(ends, start + len(piece) - len(piece.lstrip()))
            stretch = stretches[index] if index < len(ends) and stretches[index].start < end else None
            piece = piece.strip(" ,;")
            if "al" in piece and (shortened := _ET_AL.sub("", piece)) != piece:
                others, piece = True, shortened.strip(" ,")
            if piece.lower() in _OTHERS:
                others = True
            elif piece and (name := self._name(piece, stretch)):
                target.append(name)
        return NameList(tuple(names), others, tuple(collaborators))

    def _split(self, source: str) -> list[tuple[int, str, str]]:
        pieces = list(split_outside_braces(source, _SEPARATOR))
        if len(pieces) == 1 and "&" not in source:
            listed = list(split_outside_braces(source.rstrip("; "), _SEMICOLON))
            if len(listed) > 1:
                self._warn("name", "the names are not separated by 'and'; they are split at the semicolons")
                return listed
        return pieces

    def _name(self, source: str, stretch: Stretch | None) -> Name | None:
        self._language = stretch.language if stretch else self._field_language
        segments = _pieces(source, _COMMA)
        parts = self._keyword_parts(segments) if "=" in source else self._positional_parts(segments)
        if "org" in parts:
            parts["last"] = parts["org"]
        elif not parts.get("last"):
            parts["last"] = parts.pop("first", "") or parts.pop("von", "")
        last, first, von, junior, abbr = (
            self._decode(parts[part], self._language) if parts.get(part) else ()
            for part in ("last", "first", "von", "junior", "abbr")
        )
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
        if not abbr and "\\relax" in parts.get("first", ""):
            return name._replace(abbr=join(NBSP, (self._initial(name, word) for word in _words(parts["first"]))))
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
            return self._von_last(_words(" ".join(positional))) | parts
        return self._positional_parts(positional) | parts

    def _positional_parts(self, segments: list[str]) -> dict[str, str]:
        segments = [segment for segment in segments if segment] or [""]
        junior = ""
        # Three full names in a row are a list, not `von Last, Jr, First`.
        if len(segments) > 3 or (len(segments) == 3 and all(len(_words(segment)) > 1 for segment in segments)):
            self._warn("name", f"too many commas in '{', '.join(segments)[:80]}'; separate names with 'and'")
            return {"org": ", ".join(segments)}
        if len(segments) == 3:
            junior = segments.pop(2 if _JUNIOR.fullmatch(segments[2]) and not _JUNIOR.fullmatch(segments[1]) else 1)
        elif len(segments) == 2 and " " in segments[0] and _JUNIOR.fullmatch(segments[1]) and not segments[1].isupper():
            junior = segments.pop()
        words = _words(segments[0])
        if len(segments) == 2:
            return self._von_last(words) | {"first": segments[1], "junior": junior}
        if len(words) == 1 and _is_one_group(words[0]) and not junior:
            return {"org": words[0]}
        if len(words) == 2 and is_cjk(segments[0]):
            return {"last": words[0], "first": words[1]}
        start = next((index for index, word in enumerate(words[:-1]) if self._is_particle(word)), len(words) - 1)
        return self._von_last(words[start:]) | {"first": " ".join(words[:start]), "junior": junior}

    def _von_last(self, words: list[str]) -> dict[str, str]:
        end = max((index + 1 for index, word in enumerate(words[:-1]) if self._is_particle(word)), default=0)
        return {"von": " ".join(words[:end]), "last": " ".join(words[end:])}

    def _is_particle(self, word: str) -> bool:
        """BibTeX's rule: the first letter outside plain braces is in lower case."""
        if not word[0].isalpha():
            word = plain(self._decode(re.sub(r"(?<![\w\\'\"`^~=.])\{(?!\\)[^{}]*\}", "", word), self._language))
        letter = next((character for character in word if character.isalpha()), "")
        # Georgian's letters count as lower case, though it writes no capitals.
        return letter.islower() and not "\u10d0" <= letter <= "\u10ff"


def _words(source: str) -> list[str]:
    return [word for word in _pieces(source, _SPACE) if word]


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
