import pytest
from across_support import ENGINES, everywhere
from support import tex_file
from tex_support import mlbibtex, typeset, write_job

LIBRARY = r"""
@article{a, author={Ann Alder}, journal={Locks &amp; Weirs}, year=2001, volume=2, pages={3--4},
  title={On $\less$i$\greater$Alnus$\less$/i$\greater$ at \SI{7}{\kelvin} in \ce{NO2}, case \begin{math}x_1\end{math}}}
@misc{b, author={Bo Birch}, title={Tables at https://example.org/~birch/a--b}, year=2002}
@book{c, author={Uwe Ulm}, title={Das ,,alte`` Wehr}, publisher={Lot}, year=2003, langid={german}}
"""


@everywhere
def test_html_addresses_quantities_and_low_quotes(route, tmp_path):
    printed = route.run(tmp_path, LIBRARY)
    assert "Locks & Weirs" in printed.text
    assert "example.org/~birch/a--b" in printed.text.replace("https:/", "").replace(" ", "")
    assert "less" not in printed.text
    assert "unknown-command" not in printed.warnings
    if route.front_end == "mlbibtex":
        assert all(typed in printed.markup for typed in (r"\SI{7}{\kelvin}", r"\ce{NO2}", "Alnus}"))
    else:
        assert "Alnus at 7 K in NO2" in printed.text
        assert "Das „alte“ Wehr" in printed.text


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("packages", [r"\usepackage{siunitx,xcolor}\usepackage[version=4]{mhchem}", ""])
def test_packages_commands_are_typeset(tmp_path, engine, packages):
    tex_file("mhchem.sty")
    if engine == "bst" and not packages:
        pytest.skip("as under BibTeX, the document must load them")
    bib = r"""@article{a, author={Ann Alder}, journal={\aap}, year=2001,
      title={Ice at \SI{7}{K}, {\color{red}in} \ce{NO2}
      by {\small\BibTeX} \textcolor{blue}{[Eis] : german}}}"""
    write_job(tmp_path, bib, packages + r"\providecommand\BibTeX{BibTeX}\def\aap{A\&A}")
    mlbibtex(tmp_path, "job", "--style", ENGINES[engine])
    text = typeset(tmp_path).casefold().replace(" ", "")
    assert "iceat7k,inno2bybibtexeis" in text
    assert "a&a" in text
