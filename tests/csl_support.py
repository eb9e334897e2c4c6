"""Short ways to run small CSL styles on small data."""

import tempfile
from pathlib import Path

from csl_suite import html
from support import library_of

from mlbib_core import Citation, CitationItem, Options, process, to_text
from mlbib_core.formats.csl.reader import add_items
from mlbib_core.model.entry import Library
from mlbib_core.styles.csl import load_csl

SHORT_NAMES = '<names variable="author"><name form="short" and="text" initialize-with=". "/></names>'
YEAR = '<date variable="issued"><date-part name="year"/></date>'
TITLE = '<text variable="title"/>'
NUMBER = '<text variable="citation-number"/>'
AUTHOR_YEAR = (
    f'<group delimiter=", "><group delimiter=" ">{SHORT_NAMES}{YEAR}</group><text variable="locator"/></group>'
)


def area(name, body, options="", layout="", sort=""):
    return f"<{name} {options}>{sort and f'<sort>{sort}</sort>'}<layout {layout}>{body}</layout></{name}>"


def citation(body, options="", layout='delimiter="; "', sort=""):
    return area("citation", body, options, layout, sort)


def bibliography(body, options="", layout="", sort=""):
    return area("bibliography", body, options, layout, sort)


def style(*parts, kind="in-text", options=""):
    start = f'<style xmlns="http://purl.org/net/xbiblio/csl" class="{kind}" version="1.0" {options}>'
    return f"{start}{''.join(parts)}</style>"


def locale(terms, lang=""):
    return f"<locale {lang and f'xml:lang={lang!r}'}><terms>{terms}</terms></locale>"


def loaded(source):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "test.csl").write_text(source, encoding="utf-8")
        return load_csl("test.csl", [folder])


def item(key, *authors, year=None, **variables):
    """Authors are typed `Family, Given`; in a variable's name, `_` stands for `-`."""
    values = {"id": key, "type": "book"} | {name.replace("_", "-"): value for name, value in variables.items()}
    if authors:
        values["author"] = [dict(zip(("family", "given"), name.split(", "), strict=False)) for name in authors]
    return values | ({"issued": {"date-parts": [[year]]}} if year else {})


def cite(*items, **place):
    return Citation([CitationItem(each) if isinstance(each, str) else each for each in items], **place)


def run(source, data, citations=(), **options):
    """`data` is a list of items or the text of a .bib file. Everything is listed."""
    if isinstance(data, str):
        library = library_of(data)
    else:
        add_items(data, "refs.json", library := Library())
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "test.csl").write_text(source, encoding="utf-8")
        return process(library, citations, Options(style=str(Path(folder, "test.csl")), **options), nocite=["*"])


def cited(source, data, *citations, **options):
    return [to_text(each.text + each.note) for each in run(source, data, citations, **options).citations]


def references(body, data, *, before="", area_options="", sort="", style_options="", **options):
    """The references that a bibliography's layout makes."""
    source = style(before, citation(TITLE), bibliography(body, area_options, sort=sort), options=style_options)
    return run(source, data, **options).bibliographies[0].references


def listed(body, data, **arguments):
    return [html(reference.text).replace("&#38;", "&") for reference in references(body, data, **arguments)]


def shown(body, *authors, style_options="", **variables):
    """What some elements make of one item."""
    return "".join(listed(body, [item("a", *authors, **variables)], style_options=style_options))


WORKS = [
    item("a", "Weir, Ada", year=2001, title="Locks"),
    item("b", "Weir, Ada", year=2001, title="Mills"),
    item("c", "Weir, Ada", year=2001, title="Ponds"),
    item("d", "Weir, Ada", year=2004, title="Quays"),
    item("e", "Dam, Otto", year=2002, title="Races", URL="https://a.example"),
]
