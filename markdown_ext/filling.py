"""Formats scanned pages, and puts the results into their HTML. No reference passes through Markdown."""

from __future__ import annotations

import re
from collections.abc import Callable
from html import escape

from mlbib_core import Bibliography, Citation, FormattedPage, ListRequest, Page, RenderedCitation, to_html, to_text

from .scanning import KEPT, ScannedPage

FULL_LIST = "\\full_bibliography"

_PART = re.compile(r"(<p>)?(\s*)<!--mlbib:(\d+)-->(.*?)<!--/mlbib-->([.,;:!?…。，；：！？、]*)(\s*</p>)?", re.S)
_KEPT = re.compile(r"<!--kept:(\d+)-->(.*?)<!--/-->", re.S)
# `:where` lets any rule of the site's own outrank these.
_LAYOUT = (
    "<style>:where(.csl-entry){margin-block:.5em}"
    ":where(.hanging-indent>.csl-entry){padding-inline-start:2em;text-indent:-2em}"
    ":where(.csl-indent){margin-inline-start:2em;text-indent:0}</style>\n"
)


def as_page(scanned: ScannedPage, *, in_site: bool) -> Page:
    """A page as the core takes it. Unless the site has a list, one that asks for none gets its own at the end."""
    own = ListRequest(scope="page") if in_site else ListRequest()
    parts = [
        each if isinstance(each, Citation) else ListRequest() if each == FULL_LIST else own for each in scanned.parts
    ]
    lacks_list = not in_site and all(isinstance(part, Citation) for part in parts)
    return Page([*parts, *[own] * lacks_list], scanned.name)


class Filler:
    """Fills the HTML of one page. `address` gives a link's target from a page's name and an anchor."""

    def __init__(self, scanned: ScannedPage, result: FormattedPage, address: Callable[[str, str], str]) -> None:
        self._parts = scanned.parts
        self._address = address
        citations, lists = iter(result.citations), iter(result.bibliographies)
        self._results = [next(citations) if isinstance(part, Citation) else next(lists) for part in scanned.parts]
        self._last_list = next(lists, None)
        self._notes: dict[str, str] = {}
        self.renamed: dict[str, str] = {}  # each citation as typed and as printed, for copies of headings

    def filled(self, html: str) -> str:
        html = _PART.sub(self._part, html)
        return re.sub(r"<!--note:(\d+)-->", lambda found: self._notes.get(found[1], ""), html)

    def with_last_list(self, html: str) -> str:
        """The page with the list that it did not place itself, before its footnotes."""
        if self._last_list is None or not self._last_list.references:
            return html
        text, opening, notes = html.rpartition('<div class="footnote">')
        return f"{text or notes}\n{self._list(self._last_list)}{opening}{notes if text else ''}"

    def _list(self, bibliography: Bibliography) -> str:
        return _LAYOUT + to_html(bibliography, self._address) if bibliography.references else ""

    def _part(self, found: re.Match[str]) -> str:
        opening, space, index, typed, punctuation, closing = found.groups("")
        part, result = self._parts[int(index)], self._results[int(index)]
        if isinstance(result, Bibliography):  # which cannot stand inside a paragraph
            return ("" if opening else "</p>") + self._list(result) + ("" if closing else "<p>")
        assert isinstance(part, Citation) and isinstance(result, RenderedCitation)
        kept = {KEPT + int(number): markup for number, markup in _KEPT.findall(typed)}
        text, note = (to_html(each, self._address).translate(kept) for each in (result.text, result.note))
        if note:
            self._notes[index] = note
            link = f'<a class="footnote-ref" href="#fn:mlbib-{index}">{part.note_number}</a>'
            punctuation += f'<sup id="fnref:mlbib-{index}">{link}</sup>'
        else:
            self._notes[index] = text  # an unknown key, under a note style
            if to_text(result.text).endswith(".") and punctuation == ".":
                punctuation = ""
        self.renamed[re.sub("<[^>]*>", "", typed)] = re.sub("<[^>]*>", "", to_html(result.text).translate(kept))
        anchor = f' id="{escape(result.anchor)}"' if result.anchor else ""
        keys = escape(" ".join(item.key for item in part.items))
        span = f'<span{anchor} class="citation" data-cites="{keys}">{text}</span>'
        return opening + ("" if result.raised else space) + span + punctuation + closing
