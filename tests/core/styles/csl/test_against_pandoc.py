"""Small styles with seeded choices of attributes print what pandoc's own processor prints.

Left out, because pandoc departs from CSL's specification: `names-delimiter`, `et-al-use-last`, `comma-suffix` and years
of two digits. test_name_options.py and test_date_options.py have those.
"""

import json
import random
import subprocess

import pytest
from csl_support import TITLE, bibliography, citation, item, run, style
from support import PANDOC, fold

from mlbib_core import to_text

PRECEDES = ["contextual", "after-inverted-name", "always", "never"]
CASES = ["lowercase", "uppercase", "capitalize-first", "capitalize-all"]
TERM_FORMS = ["long", "short", "verb", "verb-short"]
NAME_OPTIONS = {
    "and": ["text", "symbol"],
    "delimiter-precedes-et-al": PRECEDES,
    "delimiter-precedes-last": PRECEDES,
    "initialize-with": [". ", ".", ""],
    "name-as-sort-order": ["first", "all"],
    "sort-separator": [" ", ": "],
}
PEOPLE = [
    {"family": "Weir", "given": "Ada Mae"},
    {"family": "Dijk", "given": "Jan-Piet", "non-dropping-particle": "van"},
    {"family": "Stein", "given": "Karl", "dropping-particle": "von"},
    {"family": "Marsh", "given": "Lee", "suffix": "Jr."},
    {"family": "Brook", "given": "Hal", "suffix": "III"},
    {"family": "Lot", "given": "Eve"},
]
NAMED = [
    item(f"n{count}{start}", author=people, editor=people[1:], translator=PEOPLE[:start], title="Locks")
    for count in range(1, 6)
    for start in (0, 1)
    for people in [PEOPLE[start : start + count]]
]
DATED = [
    item(f"d{index}", issued={"date-parts": parts}, title="Locks")
    for index, parts in enumerate([[[2001]], [[2001, 3]], [[2001, 3, 1]], [[1987, 11, 22]], [[2003, 5, 13]]])
]
NUMBERED = [
    item(f"v{index}", volume=number, edition=number, page=pages, title="Locks")
    for index, (number, pages) in enumerate(
        [("1", "7"), ("2", "3-9"), ("3", "42-45"), ("11", "321-328"), ("22", "100-104"), ("113", "1496-1504"),
         ("4", "1087-1089"), ("9", "101-108"), ("49", "12991-13001")]
    )
]  # fmt: skip


def some(choose, options):
    """About half of the attributes, each with one of its values."""
    return " ".join(f'{name}="{choose(values)}"' for name, values in options.items() if choose((True, False)))


def names(choose):
    cut = choose(["", 'et-al-min="3" et-al-use-first="1"', 'et-al-min="4" et-al-use-first="2"'])
    options = f"{some(choose, NAME_OPTIONS)} {cut}"
    own, inherited = choose([(options, ""), ("", options)])
    parts = "".join(
        f'<name-part name="{part}" {some(choose, {"text-case": ["uppercase"]})}/>' for part in ("given", "family")
    )
    name = f"<name {own} {some(choose, {'form': ['long', 'short'], 'delimiter': ['; ', ' / ']})}>{parts}</name>"
    label = some(choose, {"form": TERM_FORMS, "plural": ["always", "never", "contextual"], "text-case": CASES})
    label = f'<label {label} {some(choose, {"strip-periods": ["true"]})} prefix=" (" suffix=") "/>'
    children = choose([name, name + label, label + name]) + choose(["", '<et-al term="and others"/>'])
    roles = choose(["author", "editor", "editor translator"])
    body = f'{TITLE}<names variable="{roles}" prefix=": " {some(choose, {"delimiter": [" + "]})}>{children}</names>'
    whole = {"demote-non-dropping-particle": ["never", "sort-only"], "initialize-with-hyphen": ["false"]}
    return body, inherited, some(choose, whole), NAMED


def dates(choose):
    forms = {
        "year": ["long"],
        "month": ["long", "short", "numeric", "numeric-leading-zeros"],
        "day": ["numeric", "numeric-leading-zeros", "ordinal"],
    }
    order = choose([("year", "month", "day"), ("day", "month", "year"), ("month", "year"), ("month", "day", "year")])
    parts = "".join(
        f'<date-part name="{name}" {some(choose, {"form": forms[name], "prefix": ["["], "suffix": ["]"]})}/>'
        for name in order
    )
    localized = some(choose, {"date-parts": ["year", "year-month", "year-month-day"]})
    month = f'<date-part name="month" form="{choose(forms["month"])}" {some(choose, {"text-case": CASES})}/>'
    body = (
        f'<date variable="issued" delimiter="{choose("/ -")}">{parts}</date>'
        f'<date variable="issued" form="{choose(["text", "numeric"])}" {localized} prefix=" = ">{month}</date>'
    )
    return body, "", "", DATED


def numbers(choose):
    def labelled(element, variable, attributes=""):
        label = some(choose, {"form": ["long", "short"], "plural": ["always", "never"], "text-case": CASES})
        return f'<label variable="{variable}" {label}/><{element} variable="{variable}" {attributes}/>'

    form = some(choose, {"form": ["numeric", "ordinal", "long-ordinal", "roman"]})
    body = labelled("number", choose(["volume", "edition"]), form) + labelled("text", "page")
    ranges = some(choose, {"page-range-format": ["expanded", "minimal", "minimal-two", "chicago"]})
    return f'<group delimiter=" ">{body}<text variable="page-first"/></group>', "", ranges, NUMBERED


def citeprocs(source, data, folder):
    (folder / "test.csl").write_text(source, encoding="utf-8")
    (folder / "refs.json").write_text(json.dumps(data))
    command = [PANDOC, "--citeproc", "--csl=test.csl", "--bibliography=refs.json", "-t", "plain", "--wrap=none"]
    text = subprocess.check_output(command, input="---\nnocite: '@*'\n---\n", cwd=folder, encoding="utf-8")
    return [fold(reference) for reference in text.split("\n\n")]


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("make", [names, dates, numbers])
def test_references_agree(tmp_path, make, seed):
    body, area_options, style_options, data = make(random.Random(seed).choice)
    source = style(citation(TITLE), bibliography(body, area_options), options=style_options)
    ours = [fold(to_text(reference.text)) for reference in run(source, data).bibliographies[0].references]
    assert ours == citeprocs(source, data, tmp_path), source
