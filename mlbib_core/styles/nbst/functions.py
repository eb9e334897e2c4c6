"""The functions that styles call. Each takes the current language's tag first; strings are marked ones."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.base.marks import YEAR, pieces
from mlbib_core.base.text import VERBATIM_KINDS, Text, plain, wrap
from mlbib_core.languages import Language
from mlbib_core.languages.vocabulary import PHRASES, TERMS
from mlbib_core.model.name import Name
from mlbib_core.model.schema import NAME_FIELDS, with_role
from mlbib_core.model.work import Work
from mlbib_core.styles.nbst import marked
from mlbib_core.styles.nbst.marked import ordinary
from mlbib_core.styles.nbst.nodes import XmlNode, element_of
from mlbib_core.styles.nbst.rules import identified
from mlbib_core.styles.nbst.runtime import Runtime
from mlbib_core.wording.dates import date_in_words, year_alone
from mlbib_core.wording.initials import abbreviated, initials
from mlbib_core.wording.letter_case import language_around, recased, title_in_sentence_case
from mlbib_core.wording.titles import whole_title

if TYPE_CHECKING:
    from mlbib_core.styles.bst.style import BstRun

_FORMS = ("long", "short", "singular", "plural", "f", "m")
_DATE_FORMS = ("long", "short", "url", "orig", "event")
_TITLES = (*with_role("title"), "shorttitle")
_SENTENCE_ENDS = (".", "?", "!", "…", "。", "？", "！", "؟")


class Functions:
    """nbst's own functions. `folder` is the style's, where a `.bst` file is looked for first."""

    def __init__(self, runtime: Runtime, folder: str) -> None:
        self._folder = folder
        self._bst_runs: dict[str, BstRun] = {}
        self._runtime = runtime
        self._languages = runtime.job.languages
        self._marked = runtime.spans.marked

    def abbreviate(self, tag: str, value: str, nodes: list[XmlNode] | object) -> str:
        language = self._runtime.language(tag)
        node = nodes[0] if isinstance(nodes, list) and nodes else None
        element = element_of(node)
        if element is not None and element.tag in NAME_FIELDS:
            return self._marked(self._runtime.nodes.names(element, language, abbreviate=True))
        is_name = element is node and getattr(element, "tag", "") in ("first", "name", "personname", "othername")
        if is_name and element is not None and (name := self._runtime.nodes.name(element)):
            text = name.marked(initials(name) if element.tag == "first" else abbreviated(name).full(), language)
            return self._marked(text)
        text = self._runtime.text(value, language)
        name = Name(language_around(text, language, self._languages), ("a",), (ordinary(plain(text)),))
        return self._marked(name.marked(initials(name), language)) if text else ""

    def uppercase(self, tag: str, value: str) -> str:
        return self._recased(tag, value, upper=True)

    def lowercase(self, tag: str, value: str) -> str:
        return self._recased(tag, value, upper=False)

    def firstcapitalize(self, tag: str, value: str) -> str:
        language = self._runtime.language(tag)
        return self._marked(self._capitalized(self._runtime.text(value, language), language))

    def sentencecase(self, tag: str, nodes: list[XmlNode], value: str) -> str:
        if self._runtime.job.options.title_case == "keep":
            return value
        around = self._runtime.language(tag)
        text = self._runtime.text(value, around)
        lowered = title_in_sentence_case(text, around, self._languages)
        if lowered == text:
            return value
        work = self._runtime.nodes.work(nodes[0]) if nodes else None
        fields = (span.value.removeprefix("orig").replace("subtitle", "title") for span in pieces(text))
        is_kept = work and any(field in _TITLES and work.keeps_case(field) for field in fields)
        return value if is_kept else self._marked(lowered)

    def addperiod(self, tag: str, value: str) -> str:
        if marked.is_blank(value):
            return ""
        ends = marked.last_character(value) in _SENTENCE_ENDS
        return value if ends else value.rstrip(" \n") + self._runtime.language(tag).period

    def join(self, tag: str, separator: str, *parts: str) -> str:
        return separator.join([part for part in parts if not marked.is_blank(part)])

    def term(self, tag: str, name: str, form: str = "") -> str:
        return self._runtime.language(tag).term(_one_of("term", name, TERMS), **_form(form))

    def phrase(self, tag: str, name: str, form: str, *parts: str) -> str:
        places = PHRASES[name := _one_of("phrase", name, PHRASES)]
        if len(parts) != len(places):
            raise MlbibError("bad-style", f"the phrase '{name}' takes its form and then {' and '.join(places)}")
        if any(map(marked.is_blank, parts)):
            return ""
        texts: dict[str, Any] = dict(zip(places, map(self._runtime.spans.text, parts), strict=True))
        return self._marked(self._runtime.language(tag).phrase(name, **_form(form), **texts))

    def ordinal(self, tag: str, number: str, term: str = "") -> str:
        digits = ordinary(number).strip()
        if not (digits.isdecimal() and len(digits) < 10):
            return number
        return self._runtime.language(tag).ordinal(int(digits), term=term and _one_of("term", term, TERMS))

    def language_name(self, tag: str, identifier: str, form: str = "plain") -> str:
        if marked.is_blank(identifier):
            return ""
        other = identified(ordinary(identifier), self._languages)
        is_origin = _one_of("form", form, ("plain", "from")) == "from"
        return self._runtime.language(tag).name_of(other, "from" if is_origin else "plain")

    def date(self, tag: str, nodes: list[XmlNode], form: str = "") -> str:
        words = [_one_of("form", word, _DATE_FORMS) for word in ordinary(form).split()]
        kind = next((word for word in words if word not in ("long", "short")), "")
        work = self._work(nodes, "date")
        date = date_in_words(work.date(kind), self._runtime.language(tag), short="short" in words)
        return self._marked(work.mark(kind + "date", date, YEAR * (work.date(kind) == year_alone(work.date(kind)))))

    def whole_title(self, tag: str, nodes: list[XmlNode], of: str = "") -> str:
        prefix = of and _one_of("title", of, ("book", "main", "journal", "issue"))
        work, around = self._work(nodes, "whole-title"), self._runtime.language(tag)
        language = work.language_of(prefix + "title")
        title = whole_title((work if work.has_marks else work.with_marks()).seen_in(around), prefix)
        return self._marked(title if language is around else wrap("lang", title, language.tag))

    def bst(self, tag: str, nodes: list[XmlNode], file: str, function: str) -> str:
        work = self._work(nodes, "bst").seen_in(self._runtime.language(tag))
        if (name := ordinary(file)) not in self._bst_runs:
            from mlbib_core.styles.bst.style import load_bst

            job = self._runtime.job
            folders = (self._folder, *(job.options.search_path or ("",)))
            self._bst_runs[name] = load_bst(name.removesuffix(".bst") + ".bst", folders).functions(job)
        return marked.from_style(self._bst_runs[name].call(ordinary(function), work))

    def _work(self, nodes: list[XmlNode], function: str) -> Work:
        if work := self._runtime.nodes.work(nodes[0]) if nodes else None:
            return work
        raise MlbibError("bad-style", f"{function}() is called where there is no current entry")

    def _recased(self, tag: str, value: str, *, upper: bool) -> str:
        around = self._runtime.language(tag)
        return self._marked(recased(self._runtime.text(value, around), around, self._languages, upper=upper))

    def _capitalized(self, text: Text, language: Language) -> Text:
        for index, node in enumerate(text):
            if isinstance(node, str):
                if not (words := node.lstrip(" \n" + marked.SOFT)):
                    continue
                node = node[: -len(words)] + language.capitalize(words)
            elif not node.children:
                continue
            elif node.kind not in VERBATIM_KINDS:
                inner = self._languages.get(node.value) if node.kind == "lang" else language
                node = node.holding(self._capitalized(node.children, inner))
            return (*text[:index], node, *text[index + 1 :])
        return text


def _one_of(what: str, typed: str, choices: Any) -> str:
    word = ordinary(typed).strip()
    if word not in choices:
        raise MlbibError("bad-style", f"there is no {what} '{word}'{did_you_mean(word, choices)}")
    return word


def _form(typed: str) -> dict[str, Any]:
    words = [_one_of("form", word, _FORMS) for word in ordinary(typed).split()]
    gender = next((word for word in words if word in ("f", "m")), "")
    return {"short": "short" in words, "plural": "plural" in words, "gender": gender}
