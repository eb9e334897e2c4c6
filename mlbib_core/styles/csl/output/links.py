"""Links from a work's identifiers."""

from __future__ import annotations

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import link, wrap
from mlbib_core.styles.csl.items import CslItem
from mlbib_core.styles.csl.output.tokens import CLOSE, SpanStart, Tokens, characters, flatten, within
from mlbib_core.wording.links import DOI_RESOLVER, bare_doi, escaped_identifier

# In the order in which they are preferred for a title's link.
RESOLVERS = {
    "DOI": DOI_RESOLVER,
    "PMCID": "https://www.ncbi.nlm.nih.gov/pmc/articles/",
    "PMID": "https://www.ncbi.nlm.nih.gov/pubmed/",
    "URL": "https://",
}
_OF_TITLE = "title"
_ADDRESS_AT_END = lazy_pattern(r"https?://\S*\Z")
_SCHEME = lazy_pattern(r"[A-Za-z][A-Za-z0-9+-]*:(?!\d)")


def split_prefix(prefix: str) -> tuple[str, str]:
    """A prefix such as `at https://doi.org/`, as its words and the start of the address."""
    found = _ADDRESS_AT_END.search(prefix)
    return (prefix[: found.start()], found[0]) if found else (prefix, "")


def address(variable: str, value: str, resolver: str = "") -> str:
    if variable == "DOI":
        value = bare_doi(value)
    if _SCHEME.match(value):
        return value
    if variable != "URL":
        value = escaped_identifier(value)
    return (resolver or RESOLVERS[variable]) + value


def linked(variable: str, value: str, resolver: str) -> Tokens:
    """An identifier after the start of an address that the style prints, which is never doubled."""
    bare = bare_doi(value) if resolver and variable == "DOI" else value
    shown = bare if _ADDRESS_AT_END.match(bare) else resolver + bare
    return flatten(link(address(variable, value, resolver), wrap("protected", shown)))


def best_address(item: CslItem) -> str:
    """Where the title leads if the reference prints no identifier."""
    for variable in RESOLVERS:
        if variable in item.stated and (value := characters(item.text(variable))):
            target = address(variable, value)
            return target if link(target, "x") != ("x",) else ""
    return ""


def title_link(title: Tokens, target: str) -> Tokens:
    """The title as a link, which is taken back if the reference turns out to print an identifier."""
    return (SpanStart("link", target, _OF_TITLE), *title, CLOSE)


def without_title_link(tokens: Tokens) -> Tokens:
    # Assembly drops a protected span and keeps its content.
    dropped = SpanStart("protected")
    return tuple([dropped if type(each) is SpanStart and each.detail == _OF_TITLE else each for each in tokens])


def whole_link(reference: Tokens, target: str) -> Tokens:
    """A reference that prints neither its title nor an identifier, as a link. One cannot hold a link or a block."""
    is_inline = not any(each.kind in ("link", "block") for each in reference if type(each) is SpanStart)
    return within("link", reference, target) if is_inline else reference


def to_reference(cite: Tokens, key: str) -> Tokens:
    """A cite as a link to its reference. Links cannot nest, so it stops before an address that the cite prints."""
    if SpanStart not in map(type, cite):
        return within("ref", cite, key)
    depth = end = 0
    for index, token in enumerate(cite):
        end = end if depth else index
        if isinstance(token, SpanStart) and token.kind == "link":
            return within("ref", cite[:end], key) + cite[end:]
        depth += isinstance(token, SpanStart) - (token is CLOSE)
    return within("ref", cite, key)
