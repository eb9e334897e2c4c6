"""Where a work is found on the network: its DOI, e-print and URLs."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Node, Span, Text, concat, join, link, plain, wrap
from mlbib_core.model.work import Work

DOI_RESOLVER = "https://doi.org/"
_DOI_PREFIX = lazy_pattern(r"(?:(?:https?://)?(?:dx\.|www\.)?doi\.org/|doi:?\s*)+", re.IGNORECASE)
_BEFORE_URL = lazy_pattern(r"(?:[;,]?(?<!\s)\s+(?:(?:[;,|]|and)\s*)?|;)(?=(?:https?|ftp)://)")
_BEFORE_DOI = lazy_pattern(
    r"(?<=[^\s:,;])(?:[,;]\s*|\s+(?:and\s+)?)(?=(?:https?://\S{0,9}doi\.org/|doi:\s?)?10\.\d{4,9}/)"
)
_NUMBER_LABEL = lazy_pattern(r"\AIS[A-Z]{2}:?\s*")
_BETWEEN_NUMBERS = lazy_pattern(r"(?<=[-\dXx]{9}) (?=[-\d]{8})")  # Zotero lists them with only spaces
_BARE_URL = lazy_pattern(r"(?:https?|ftp)://[^\s<>]*[^\s<>.,;:!?)\]”’]")
_UNSAFE = lazy_pattern(r"[^-A-Za-z0-9_.~/:;(),@+=*!$']")
_ARXIV_ID = lazy_pattern(r"\d{4}\.\d{4,5}(?:v\d+)?|[a-z-]+(?:\.[A-Z]{2})?/\d{7}(?:v\d+)?")
# By biblatex's `eprinttype`: what precedes an identifier in print, and in its address.
_ARCHIVES = {
    "arxiv": ("arXiv:", "https://arxiv.org/abs/"),
    "googlebooks": ("Google Books: ", "https://books.google.com/books?id="),
    "hal": ("HAL: ", "https://hal.science/"),
    "hdl": ("hdl:", "https://hdl.handle.net/"),
    "jstor": ("JSTOR: ", "https://www.jstor.org/stable/"),
    "pmcid": ("PMCID: ", "https://www.ncbi.nlm.nih.gov/pmc/articles/"),
    "pubmed": ("PMID: ", "https://pubmed.ncbi.nlm.nih.gov/"),
}


class Address(NamedTuple):
    """An identifier, the words before it, and where it leads, if anywhere."""

    identifier: str
    target: str
    label: str = ""
    subject: str = ""  # arXiv's class
    field: str = "url"  # that it came from


def bare_doi(typed: str) -> str:
    """A DOI without the `doi:` or the resolver's address that it was typed with."""
    if prefix := _DOI_PREFIX.match(typed):
        return _unescaped(typed[prefix.end() :]) if "/" in prefix[0] else typed[prefix.end() :]
    return typed


def doi_of(work: Work) -> Address | None:
    if not work.has("doi"):
        return None
    return next(iter(dois_of(work)), None)


def dois_of(work: Work) -> list[Address]:
    """The field's DOIs. Databases add that of an erratum after a comma."""
    typed = work.verbatim("doi")
    dois = filter(None, map(bare_doi, _BEFORE_DOI.split(typed) if " " in typed or "," in typed else (typed,)))
    # What is no DOI is a publisher's page, or a remark.
    return [
        Address(doi, DOI_RESOLVER + escaped_identifier(doi) if doi.startswith("10") else doi, field="doi")
        for doi in dois
    ]


def standard_number(work: Work, field: str) -> str:
    """An ISBN or the like without its label, and with commas between several."""
    number = work.string(field)
    is_plain = number[:1].isdigit() and " " not in number
    return number if is_plain else _BETWEEN_NUMBERS.sub(", ", _NUMBER_LABEL.sub("", number))


def as_url(doi: Address) -> Address:
    """A DOI written as the address that it resolves at, but without escapes."""
    return doi._replace(identifier=DOI_RESOLVER + doi.identifier) if doi.target != doi.identifier else doi


def eprint_of(work: Work) -> Address | None:
    if "eprint" not in work.fields or not (identifier := work.verbatim("eprint")):
        return None
    if "://" in identifier:
        return Address(identifier, identifier, field="eprint")
    archive = work.string("eprinttype")
    if identifier.lower().startswith("arxiv:"):
        archive, identifier = "arxiv", identifier[len("arxiv:") :].strip()
    elif not archive and _ARXIV_ID.fullmatch(identifier):
        archive = "arxiv"
    label, base = _ARCHIVES.get(archive.lower().replace(" ", ""), (archive and archive + ": ", ""))
    return Address(
        identifier, base and base + escaped_identifier(identifier), label, work.string("eprintclass"), "eprint"
    )


def urls_of(work: Work, *shown: Address | None) -> list[Address]:
    """The addresses in the field `url`, without those that lead where one already shown does."""
    if "url" not in work.fields:
        return []
    seen = {_place(address.target) for address in shown if address}
    typed = work.verbatim("url")
    urls = filter(None, _BEFORE_URL.split(typed) if typed.count("://") > 1 else (typed,))
    return [Address(url, url) for url in urls if not seen or _place(url) not in seen]


def separate_links(span: Span) -> Text:
    """A link that a style made of a field with several addresses, as one link for each; nothing if it has one."""
    addresses = _BEFORE_URL.split(span.value)
    if len(addresses) < 2:
        return ()
    if plain(span.children) != span.value:  # a title leads to the first
        return link(addresses[0], span.children)
    return join("; ", (link(address, address) for address in addresses))


def with_links(text: Text) -> Text:
    r"""A note in which the addresses that were typed without \url are links too."""
    nodes: list[Node | Text] = []
    for node in text:
        if not isinstance(node, str):
            is_inert = node.kind in ("link", "math", "raw", "cite") or not node.children
            nodes.append(node if is_inert else node.holding(with_links(node.children)))
            continue
        done = 0
        for found in _BARE_URL.finditer(node) if "://" in node else ():
            nodes += (node[done : found.start()], link(found[0], wrap("protected", found[0])))
            done = found.end()
        nodes.append(node[done:])
    return concat(*nodes)


def escaped_identifier(identifier: str) -> str:
    """The identifier as it stands in an address."""
    return _UNSAFE.sub(lambda found: "".join(f"%{byte:02X}" for byte in found[0].encode(errors="replace")), identifier)


def _unescaped(address: str) -> str:
    if "%" not in address:
        return address
    from urllib.parse import unquote  # slow to import, and seldom needed

    return unquote(address)


def _place(address: str) -> str:
    return re.sub(r"^\w+://(?:dx\.|www\.)?", "", _unescaped(address).lower()).rstrip("/")
