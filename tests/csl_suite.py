"""Runs fixtures of the CSL test suite: `python tests/csl_suite.py DIR [NAME…] [--verbose]`.

Each goes through the same processor as a user's document, and the result is spelt in citeproc-js's HTML, as the
fixtures are. Three things that are not CSL's are left out of the comparison: white space beside a `div` tag, whether
raised letters share one `sup`, and the marks for which citations a word processor would have to refresh.
"""

import argparse
import json
import re
import sys
import tempfile
import unicodedata
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from mlbib_core.base.options import Options
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.formats.csl.reader import add_items
from mlbib_core.model.citation import Citation, CitationItem
from mlbib_core.model.entry import Library
from mlbib_core.processor import Processor
from mlbib_core.styles import load_style

SECTION = re.compile(r"^>>=+ *([A-Z-]+) *=+>> *\n(.*?)\n?^<<=+", re.DOTALL | re.MULTILINE)
TAGS = {"italic": "i", "bold": "b", "superscript": "sup", "subscript": "sub"}
STYLES = {
    "smallcaps": "font-variant:small-caps;",
    "underline": "text-decoration:underline;",
    "no-italic": "font-style:normal;",
    "no-bold": "font-weight:normal;",
    "no-smallcaps": "font-variant:normal;",
    "no-underline": "text-decoration:none;",
    "baseline": "baseline",
}
# How citeproc-js shows what mlbib reports as `empty-citation`.
EMPTY_CITATION = "[CSL STYLE ERROR: reference with no printed form.]"


class Outcome(NamedTuple):
    name: str
    expected: str
    actual: str

    @property
    def passed(self):
        return comparable(self.expected) == comparable(self.actual)


def comparable(html):
    html = re.sub(r"^(?:\.\.|>>)\[\d+\] ", "", html, flags=re.MULTILINE)
    return re.sub(r"\s*(</?div[^>]*>)\s*", r"\1", html).replace("</sup><sup>", "").strip()


def escaped(character):
    if character in "&<>":
        return f"&#{ord(character)};"
    if unicodedata.decomposition(character).startswith("<super>"):
        return f"<sup>{unicodedata.normalize('NFKC', character)}</sup>"
    return character


def html(text):
    pieces = []
    for node in text:
        if isinstance(node, str):
            pieces += map(escaped, node)
        elif node.kind in TAGS:
            pieces.append(f"<{TAGS[node.kind]}>{html(node.children)}</{TAGS[node.kind]}>")
        elif node.kind in STYLES:
            pieces.append(f'<span style="{STYLES[node.kind]}">{html(node.children)}</span>')
        elif node.kind == "block":
            pieces.append(div(node.value, html(node.children)))
        else:
            pieces.append(html(node.children))
    return "".join(pieces)


def div(name, content):
    return f'<div class="csl-{name}">{content}</div>'


def entry_html(reference):
    text = html(reference.text)
    return div(
        "entry", div("left-margin", html(reference.label)) + div("right-inline", text) if reference.label else text
    )


def citation_item(cite):
    mode = (
        "author-in-text" if cite.get("author-only") else "suppress-author" if cite.get("suppress-author") else "normal"
    )
    prefix, suffix = (parse_markup(cite.get(affix, "").strip(" ")) for affix in ("prefix", "suffix"))
    return CitationItem(str(cite["id"]), mode, prefix, suffix, str(cite.get("locator", "")), cite.get("label", ""))


def final_document(edits):
    """The citations and their note numbers, once a word processor has made all the edits."""
    known, document = {}, []
    for citation, before, after in edits:
        name = citation.get("citationID")
        known[name] = citation["citationItems"]
        document = [*before, (name, citation.get("properties", {}).get("noteIndex", 0)), *after]
    return [(known[name], int(note or 0)) for name, note in document]


def is_selected(item, section):
    """citeproc-js's filter for a part of the bibliography."""

    def matches(test):
        value = item.get(test["field"], "")
        return test["value"] in value if isinstance(value, list) else value == test["value"]

    select, include, exclude, quash = (
        [*map(matches, section.get(rule, ()))] for rule in ("select", "include", "exclude", "quash")
    )
    return all(select) and (any(include) or not include) and not any(exclude) and not (quash and all(quash))


def fixture_processor(library, options):
    """citeproc-js numbers works in the order in which they were registered, where a document goes by citation."""

    def load(options):
        style = load_style(options)

        def render(job):
            works = {key: job.works[key] for key in library.keys() if key in job.works}  # noqa: SIM118
            return type(style).render(style, replace(job, works=works))

        style.render = render
        return style

    return Processor(library, options, load)


def standing_alone(cites):
    """A document that ends with these cites, in the positions that the fixture states."""
    earlier = []
    for cite in cites:
        position = cite.get("position", 0)
        if position:
            earlier.append(([{"id": cite["id"]}], 98 if cite.get("near-note") else 1))
        if position in (2, 3) and cite is cites[0]:  # ibid, and ibid with a locator of its own
            earlier.append(([cite if position == 2 else {"id": cite["id"]}], 99))
    return [*sorted(earlier, key=lambda citation: citation[1]), (cites, 100 if earlier else 0)]


def output(sections, style_path):
    data = {name: json.loads(text) for name, text in sections.items() if name.startswith(("INPUT", "CITATION", "BIB"))}
    items = {str(item.get("id", f"item-{index}")): item for index, item in enumerate(data["INPUT"])}
    library = Library()
    add_items([item | {"id": key} for key, item in items.items()], "input.json", library)
    options = Options(style=str(style_path), reference_language="document", guess_language="off")
    is_note_style = re.search(r"""class=["']note""", sections["CSL"]) is not None

    def process(document, processor, uncited=()):
        citations = [
            Citation([*map(citation_item, cites)], note, in_note=bool(note) and not is_note_style)
            for cites, note in document
        ]
        return processor.run(citations, uncited)

    if "CITATIONS" in data:
        result = process(final_document(data["CITATIONS"]), Processor(library, options))
        rendered = result.citations
    else:
        keys = [str(key) for key in data["BIBENTRIES"][-1]] if "BIBENTRIES" in data else list(items)
        processor = fixture_processor(library, options)
        everything = [([{"id": key} for key in keys], 1)] if keys else []
        result = process(everything, processor)
        listed = dict.fromkeys([*(reference.key for reference in result.bibliographies[0].references), *keys])
        # These citations are no document: each stands alone, in the position that it states.
        citations = data.get("CITATION-ITEMS", [[{"id": key} for key in listed]])
        rendered = [process(standing_alone(cites), processor, keys).citations[-1] for cites in citations]
    if sections["MODE"].strip().startswith("citation"):
        return "\n".join(html(citation.text + citation.note) or EMPTY_CITATION for citation in rendered)
    references = result.bibliographies[0].references
    entries = [entry_html(each) for each in references if is_selected(items[each.key], data.get("BIBSECTION", {}))]
    return div("bib-body", "".join(f"\n  {entry}" for entry in entries) + "\n")


def run_fixture(path):
    sections = dict(SECTION.findall(path.read_text(encoding="utf-8-sig")))
    with tempfile.TemporaryDirectory() as folder:
        style_path = Path(folder, "style.csl")
        try:
            style_path.write_text(sections["CSL"].strip(), encoding="utf-8")
            actual = output(sections, style_path)
        except Exception as error:  # a failure of one fixture, however bad, is only that
            actual = f"{type(error).__name__}: {error}"
    return Outcome(path.stem, sections.get("RESULT", ""), actual)


def main():
    parser = argparse.ArgumentParser(description="Run the CSL fixtures in a folder.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="run only the fixtures whose names contain one of these")
    parser.add_argument("-v", "--verbose", action="store_true", help="show the expected and the actual output")
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.glob("*.txt"))
    if not paths:
        parser.error(f"there are no fixtures in {arguments.folder}")
    outcomes = [run_fixture(path) for path in paths if any(name in path.stem for name in arguments.names or [""])]
    failures = [outcome for outcome in outcomes if not outcome.passed]
    for failure in failures:
        print(f"FAILED {failure.name}")
        if arguments.verbose:
            print(f"--- expected\n{failure.expected}\n--- actual\n{failure.actual}\n")
    print(f"{len(outcomes) - len(failures)} passed, {len(failures)} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
