"""The templates that apply where a style has none. They print what XSLT's own would run together."""

from __future__ import annotations

from mlbib_core.base.diagnostics import Location
from mlbib_core.formats.xml.fields import NAME_PARTS
from mlbib_core.model.schema import MONTH_MACROS, NAME_FIELDS
from mlbib_core.styles.nbst.source import Declaration, StyleNode

# An instruction that only these templates have: it prints a function of the current language and node.
CALL = "call function"
ATOMS = ("math", "logo", "cite", "noopsort")  # they print whole
SPANS = ("emph", "group", "foreigngroup", "asitis", "link", *ATOMS)
_MARKUP = {*SPANS, "text()", "node()", "*"}

_PARTS = {*NAME_PARTS, "personname/*"}
_NAMES = {"name", "others", "personname", "othername", "name/*", *_PARTS, *(f"{field}/*" for field in NAME_FIELDS)}
_PAGES = {"firstpage", "lastpage", "pages/*"}


def templates(mode: str, matched: set[str], location: Location) -> list[tuple[str, Declaration]]:
    """Patterns and their templates, the weakest first. An element is entered only if something in it is `matched`."""

    def node(name: str, /, *content: StyleNode | str, **attributes: str) -> StyleNode:
        return StyleNode(name, attributes, content, location, name)

    def call(function: str, argument: str = ".") -> StyleNode:
        return node(CALL, function=function, argument=argument)

    whole = node("value-of", select=".")
    inside = node("apply-templates", **({"mode": mode} if mode else {}))
    after_the_first = node("if", call("separator"), test="position() > 1")
    part = inside._replace(attributes=inside.attributes | {"select": "."})
    others = matched - {"mlbiblio/*", "month/*", *_NAMES, *_PAGES}
    has_markup = any(name in _MARKUP or name.endswith("/*") for name in others)
    bodies: dict[str, tuple[StyleNode, ...]] = {
        "*": (call("opening"), inside if has_markup else whole, call("closing")),
        " | ".join(("@*", "text()", *ATOMS)): (whole,),
        " | ".join(sorted(NAME_FIELDS)): (inside if matched & _NAMES else whole,),
        "name": (after_the_first, inside),
        "others": (call("separator"),),
        "personname": (node("for-each", node("if", call("soft-space"), test="position() > 1"), part, select="*"),)
        if matched & _PARTS
        else (whole,),
        "pages": (inside if matched & _PAGES else whole,),
        "lastpage": (after_the_first, whole),
        " | ".join(MONTH_MACROS): (call("genitive-month") if mode == "genitive" else whole,),
        "original": (),
        "/ | mlbiblio | month": (inside,),
        "/mlbiblio/*": (inside,) if mode else (node("variable", inside, name="text"), call("unmatched", "$text")),
    }
    return [(pattern, Declaration(node("template", *body), 0, range(0))) for pattern, body in bodies.items()]
