"""The addresses and identifiers that end a reference under GB/T 7714."""

from __future__ import annotations

import re

from mlbib_core.model.schema import with_role
from mlbib_core.model.work import Work
from mlbib_core.wording.links import Address, doi_of, eprint_of, escaped_identifier, urls_of


def is_online(work: Work) -> bool:
    has_address = any(map(work.has, with_role("address"))) or "://" in work.string("howpublished")
    return has_address or bool(_arxiv_number(work))


def _arxiv_number(work: Work) -> str:
    """The number in a journal's name such as `arXiv preprint arXiv:2101.00001`, which Google Scholar writes."""
    found = re.match(r"(?i)arxiv\b.*?:\s*([\w./-]*\d)", work.string("journal"))
    return found[1] if found else ""


def addresses_of(work: Work, *, is_preprint: bool) -> list[Address]:
    """The URLs, and then a CSTR or DOI, unless one of them shows it."""
    urls = [url for url in urls_of(work) if url.target not in work.string("howpublished").split()]
    doi, eprint = doi_of(work), eprint_of(work)
    if number := _arxiv_number(work):
        eprint = Address(number, "https://arxiv.org/abs/" + number)
    if eprint and not urls and (is_preprint or not doi):
        urls = [Address(eprint.target, eprint.target, field="eprint") if eprint.target else eprint]
    identifier = doi and doi._replace(label="DOI:")
    if cstr := work.verbatim("cstr"):
        identifier = Address(cstr, "https://cstr.cn/" + escaped_identifier(cstr), "CSTR:", field="cstr")
    if not identifier or any(identifier.identifier.lower() in url.target.lower() for url in urls):
        return urls
    return [*urls, identifier]
