"""A plain BibTeX file must come out as the real BibTeX writes it."""

import random
import re

import pytest
from export_support import job_for, real_bibtex
from support import fold, library_of, tex_file

from mlbib_core.styles.bst import name_format, strings
from mlbib_core.styles.bst.style import load_bst

STYLES = (
    "plain alpha abbrv unsrt apalike ieeetr siam acm amsplain amsalpha plainnat unsrtnat babplain babamspl chicago "
    "alphaurl"
)


def written(bib, style, cite=("*",)):
    library = library_of(bib)
    bst = load_bst(str(tex_file(f"{style}.bst")), ())
    bbl = bst.bbl(job_for(library, cite))
    return bbl.before + "".join(item.head + item.body for item in bbl.items) + bbl.after


@pytest.mark.parametrize("style", STYLES.split())
def test_xampl(tmp_path, style):
    bib = tex_file("xampl.bib").read_text()
    assert fold(written(bib, style)) == fold(real_bibtex(tmp_path, bib, style)[1])


@pytest.mark.parametrize("cite", ["inbook-crossref", "inbook-crossref,book-crossref", "inproceedings-crossref"])
def test_a_parent_is_cited_only_if_it_is_listed(tmp_path, cite):
    bib = tex_file("xampl.bib").read_text()
    assert fold(written(bib, "plain", cite.split(","))) == fold(real_bibtex(tmp_path, bib, "plain", cite)[1])


PATTERNS = ("{ff~}{vv~}{ll}{, jj}", "{vv~}{ll}{, jj}{, f.}", "{f{}}{ v{+}}{ l.~~}x", "{vv{ } }{ll{ }}{  ff{ }}")
WORDS = r"""Jo Anne B. de la van Berg Jean-Luc al-Kindi D'Arcy {\'E}mile {\"o}f {\ss}a {\AE}sa {\em{Ch}}ris {de}Wit
{Big~Co} 2nd X: y? A{B}C {\o} {\v{S}}imon"""


def test_string_functions_on_random_input(tmp_path):
    generator = random.Random(1)

    def phrase():
        words = generator.choices(WORDS.split(), k=generator.randint(1, 4))
        return "".join(word + generator.choice("   ~") for word in words)[:-1]

    samples = [", ".join(phrase() for _ in range(generator.choice([1, 1, 2, 3]))) for _ in range(400)]
    calls = {
        "purify$": strings.purify,
        "add.period$": strings.add_period,
        "text.length$ int.to.str$": lambda text: str(strings.text_length(text)),
        "width$ int.to.str$": lambda text: str(strings.width(text)),
        "#3 text.prefix$": lambda text: strings.text_prefix(text, 3),
        "#-2 #5 substring$": lambda text: strings.substring(text, -2, 5),
        **{f'"{mode}" change.case$': lambda text, mode=mode: strings.change_case(text, mode) for mode in "tlu"},
        **{
            f'#1 "{form}" format.name$': lambda text, form=form: name_format.format_name(text, form)
            for form in PATTERNS
        },
    }
    body = " ".join(f'title {call} write$ "|" write$ newline$' for call in calls)
    (tmp_path / "calls.bst").write_text(f"ENTRY{{title}}{{}}{{}} FUNCTION{{misc}}{{{body}}} READ ITERATE{{misc}}\n")
    bib = "".join(f"@misc{{k{number}, title={{{sample}}}}}\n" for number, sample in enumerate(samples))
    theirs = iter(real_bibtex(tmp_path, bib, "calls")[1].split("|"))
    for sample in samples:
        # After a plain group, BibTeX miscounts the letters by which it chooses between a tie and a space.
        tie = " " if re.search(r"(?<![a-z])\{[^\\]", sample) else "~"
        for call, function in calls.items():
            assert fold(function(sample).replace("~", tie)) == fold(next(theirs).replace("~", tie)), (sample, call)
