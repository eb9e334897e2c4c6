"""Reads the XML of a style or a locale. Nothing but the file itself is ever loaded."""

from __future__ import annotations

from xml.parsers import expat

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.files import read_bytes

_CSL = "http://purl.org/net/xbiblio/csl"
_WITH_TEXT = frozenset({"term", "single", "multiple", "id"})
_XML_LANG = "http://www.w3.org/XML/1998/namespace lang"


class StyleElement:
    """An element of CSL's namespace, or of none. `xml:lang` is the attribute `lang`."""

    __slots__ = ("_line", "_path", "attributes", "children", "name", "text")

    def __init__(self, name: str, attributes: dict[str, str], path: str = "", line: int = 0) -> None:
        self.name = name
        self.attributes = attributes
        self._path = path
        self._line = line
        self.children: list[StyleElement] = []
        self.text = ""

    @property
    def location(self) -> Location:
        return Location(self._path, self._line)

    def get(self, attribute: str, default: str = "") -> str:
        return self.attributes.get(attribute, default)

    def find(self, name: str) -> StyleElement | None:
        return next((child for child in self.children if child.name == name), None)

    def find_all(self, *path: str) -> list[StyleElement]:
        found = [self]
        for name in path:
            found = [child for parent in found for child in parent.children if child.name == name]
        return found

    def walk(self) -> list[StyleElement]:
        """The element and all that it holds."""
        found = [self]
        for element in found:
            found += element.children
        return found

    def fault(self, message: str, code: str = "bad-style") -> MlbibError:
        return MlbibError(code, message, self.location)


def read_xml(path: str) -> StyleElement:
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    document = StyleElement("", {})
    opened = [document]

    def start(qualified: str, attributes: dict[str, str]) -> None:
        namespace, _, name = qualified.rpartition(" ")
        if _XML_LANG in attributes:
            attributes["lang"] = attributes.pop(_XML_LANG)
        element = StyleElement(name, attributes, path, parser.CurrentLineNumber)
        if len(opened) > limits.NESTING:
            raise element.fault(f"<{name}> {limits.TOO_DEEP}", "limit")
        if namespace in ("", _CSL) or len(opened) == 1:
            opened[-1].children.append(element)
        opened.append(element)
        if name in _WITH_TEXT:
            parser.CharacterDataHandler = characters
        elif name == "macro":  # from here on, most text is indentation
            parser.CharacterDataHandler = None

    def characters(text: str) -> None:
        if (element := opened[-1]).name in _WITH_TEXT:
            element.text += text

    def refuse_entity(name: str, *_: object) -> None:
        where = Location(path, parser.CurrentLineNumber)
        raise MlbibError("bad-style", f"the entity '{name}' is refused: a style may use none of its own", where)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: opened.pop()
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(read_bytes(path), True)
    except (expat.ExpatError, ValueError, LookupError) as error:  # the last two are about the declared encoding
        reason = expat.ErrorString(error.code) if isinstance(error, expat.ExpatError) else error
        where = Location(path, parser.CurrentLineNumber)
        raise MlbibError("bad-style", f"this is not well-formed XML: {reason}", where) from None
    return document.children[0]
