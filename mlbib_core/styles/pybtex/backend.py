"""Carries rich text through pybtex's templates, which know only letters and braces, and brings the result back."""

from __future__ import annotations

from typing import Any, NamedTuple

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Kind, Node, Span, Text, concat, link, plain, wrap
from mlbib_core.languages import Language, Languages

LANGUAGE_TAG = "lang:"

_FIRST_MARK = 0xF0000  # a plane for private use
_MARKS = "\U000f0000-\U0010ffff"
_MARK = lazy_pattern(f"[{_MARKS}]")
_READ_AS_TEX = lazy_pattern(rf"[\\{{}}%~$#`{_MARKS}]|([-',])(?=\1)")
_TAGS: dict[str, Kind] = {
    "em": "italic", "emph": "italic", "i": "italic", "strong": "bold", "b": "bold", "tt": "monospace",
    "sup": "superscript", "sub": "subscript", "sc": "smallcaps", "u": "underline",
}  # fmt: skip


class _Placeholder(NamedTuple):
    """What a mark stands for. The mark follows the first of `letters`, so that templates see both true ends."""

    node: Node
    letters: str = ""
    takes_letters: bool = False  # the span holds the letters as they come back, in whatever case
    ends_list: bool = False  # it is the last of some names, but takes no `and`


class RichTextBackend:
    """Writes one entry's fields for pybtex, and is the backend that renders the entry's formatted text."""

    RenderType = tuple

    def __init__(self, languages: Languages) -> None:
        self._languages = languages
        self._held: list[_Placeholder] = []
        self.symbols = {"ndash": ("–",), "newblock": (" ",), "nbsp": (NBSP,)}

    def written(self, text: Text, language: Language) -> str:
        if len(text) == 1 and isinstance(only := text[0], Span) and only.kind == "lang":
            return "".join(self._in_language(only, node) for node in only.children)
        return "".join(self._node(node, language) for node in text)

    def et_al(self, language: Language) -> str:
        """What a template takes for the last name of a list that is cut."""
        words = language.term("etal")
        stop = "." * words.endswith(".")  # a template must see it, or it adds another
        return self._mark(_Placeholder(words.removesuffix(stop), ends_list=True)) + stop

    def _node(self, node: Node, language: Language) -> str:
        if isinstance(node, str):
            return _READ_AS_TEX.sub(lambda found: self._mark(_Placeholder(found[0])), node)
        if node.kind == "sort":
            return ""
        if node.kind == "quoted":
            return (
                language.quotes[0]
                + "".join(self._node(child, language) for child in node.children)
                + language.quotes[1]
            )
        if node.kind == "protected" and all(isinstance(child, str) for child in node.children):
            return f"{{{self._node(plain(node.children), language)}}}"
        return f"{{{self._mark(_Placeholder(node, _READ_AS_TEX.sub('', plain(node.children))))}}}"

    def _in_language(self, span: Span, node: Node) -> str:
        """A piece of a field that is wholly in another language, and whose case the style may still change."""
        if isinstance(node, str) and not any(map(str.isalpha, node)):
            return self._node(node, self._languages.get(span.value))
        if isinstance(node, str) and not _READ_AS_TEX.search(node):
            return self._mark(_Placeholder(span, node, takes_letters=True))
        return self._node(span.holding((node,)), self._languages.get(span.value))

    def _mark(self, held: _Placeholder) -> str:
        if _FIRST_MARK + len(self._held) > 0x10FFFD:
            return held.letters
        self._held.append(held)
        return held.letters[:1] + chr(_FIRST_MARK + len(self._held) - 1) + held.letters[1:]

    def format_str(self, string: str) -> Text:
        nodes: list[Node] = []
        position = 0
        for found in _MARK.finditer(string):
            index = ord(found[0]) - _FIRST_MARK
            held = self._held[index] if index < len(self._held) else _Placeholder(found[0])
            node, letters, takes_letters, ends_list = held
            start, end = max(found.start() - bool(letters), position), found.end() + max(len(letters) - 1, 0)
            came_back = string[start : found.start()] + string[found.end() : end]
            if came_back.lower() != letters.lower():  # the style took them apart
                nodes.append(string[position : found.start()])
                position = found.end()
                continue
            nodes += (
                string[position:start].removesuffix("and ") if ends_list else string[position:start],
                node.holding((came_back,)) if takes_letters and isinstance(node, Span) else node,
            )
            position = end
        return concat(*nodes, string[position:])

    def format_tag(self, name: str, text: Text) -> Text:
        if name.startswith(LANGUAGE_TAG):
            return wrap("lang", text, name.removeprefix(LANGUAGE_TAG))
        return wrap(_TAGS[name], text) if name in _TAGS else text

    def format_href(self, url: Any, text: Text, external: bool = False) -> Text:
        return link(plain(self.format_str(str(url))), text)

    def format_protected(self, text: Text) -> Text:
        return text

    def render_sequence(self, texts: list[Text]) -> Text:
        return concat(*texts)


def without_marks(string: str) -> str:
    return _MARK.sub("", string)
