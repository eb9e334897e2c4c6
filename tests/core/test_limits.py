"""Hostile and huge input, each under a cap on memory and processor time that quadratic work would break."""

import subprocess

import pytest
from support import run_mlbib

resource = pytest.importorskip("resource")

SURVIVOR = "\n@book{survivor, author={Ada Weir}, title={Still Standing}, publisher={P}, year=2001}\n"


def entry(field, value, key="a"):
    return f"@misc{{{key}, {field}={value}}}\n"


def preamble(definitions):
    return f"@preamble{{{{{definitions}}}}}\n"


def letters(number):
    return "m" + "".join(chr(ord("a") + int(digit)) for digit in str(number))


def repeated(make, count):
    return "".join(map(make, range(count)))


# Each case's library, and the words of the message that refuses it.
CASES = {
    "deep braces": lambda: (entry("title", "{" * 100_000 + "x" + "}" * 100_000), "limit of 100"),
    "deep fonts": lambda: (entry("title", "{" + r"\emph{" * 5000 + "x" + "}" * 5001), "limit of 100"),
    "fonts just within the limit": lambda: (entry("title", "{" + r"\emph{a``" * 99 + "x" + "''}" * 99 + "}"), ""),
    "deep unknown commands": lambda: (entry("title", "{" + r"\odd{" * 50_000 + "x" + "}" * 50_001), "limit of 100"),
    "deep braces in a name": lambda: (entry("author", "{" * 50_000 + "x" + "}" * 50_000), "limit of 100"),
    "deep formula": lambda: (entry("title", "{$" + "x^{" * 500 + "y" + "}" * 500 + "$}"), "limit of 100"),
    "nested switches": lambda: (
        entry("title", "{" + "[" * 20_000 + "x" + "] : english" * 20_000 + "}"),
        "limit of 100",
    ),
    "nested switches in names": lambda: (
        entry("author", "{" + "[" * 20_000 + "X" + "] * french" * 20_000 + "}"),
        "",
    ),
    "a long run of switches": lambda: (entry("title", "{" + "[x] ! french " * 50_000 + "}"), ""),
    "doubling strings": lambda: (
        '@string{s0="xx"}' + repeated(lambda n: f"@string{{s{n + 1}=s{n} # s{n}}}\n", 40) + entry("title", "s40"),
        "limit of 1 MB",
    ),
    "a chain of strings": lambda: (
        '@string{s0="x"}' + repeated(lambda n: f"@string{{s{n + 1}=s{n}}}\n", 5000) + entry("title", "s5000"),
        "limit of 50",
    ),
    "many large strings": lambda: (
        f'@string{{big="{"x" * 500_000}"}}'
        + repeated(lambda n: f'@string{{s{n}=big # big # "x"}}\n', 3000)
        + entry("title", " # ".join(f"s{n}" for n in range(3000))),
        "limit of 1 MB",
    ),
    "a huge value": lambda: (entry("title", "{" + "word " * 300_000 + "}"), "limit of 1 MB"),
    "a recursive macro": lambda: (preamble(r"\def\loop{x\loop}") + entry("title", r"{\loop $\loop$}"), "limit of 50"),
    "a macro that doubles its argument": lambda: (
        preamble(r"\def\grow#1{\grow{#1#1}}") + repeated(lambda n: entry("title", r"{\grow{x}}", n), 500),
        "limit",
    ),
    "doubling macros": lambda: (
        preamble(r"\def\ma{}" + repeated(lambda n: rf"\def\{letters(n + 1)}{{\{letters(n)}\{letters(n)}}}", 40))
        + repeated(lambda n: entry("title", rf"{{\{letters(40)}}}", n), 500),
        "limit of 1 MB",
    ),
    "a cycle of crossrefs": lambda: (
        repeated(lambda n: entry("crossref", f"{{k{(n + 1) % 50}}}", f"k{n}"), 50),
        "cycle",
    ),
    "a chain of crossrefs": lambda: (
        repeated(lambda n: entry("crossref", f"{{k{n + 1}}}", f"k{n}"), 5000),
        "limit of 100",
    ),
    "a chain of translations": lambda: (
        repeated(lambda n: f"@book{{k{n}, title={{T}}, translates={{k{n + 1}}}}}\n", 3000),
        "limit of 100",
    ),
    "a huge list of names": lambda: (entry("author", "{" + " and ".join(["Ada B. Weir"] * 40_000) + "}"), ""),
    "a name of many words": lambda: (entry("author", "{" + "Ab " * 100_000 + "}"), ""),
    "unclosed braces": lambda: (
        repeated(lambda n: f"@misc{{k{n}, title={{Open {{brace, year=1}}\n", 10_000),
        "never closed",
    ),
    "unclosed entries on one line": lambda: (repeated(lambda n: f"@misc{{k{n}, title={{x ", 10_000), "never closed"),
    "unclosed fields": lambda: ("@misc{a, " + repeated(lambda n: f"f{n}={{x,\n", 50_000), "never closed"),
    "unclosed quotes": lambda: (repeated(lambda n: f'@misc{{k{n}, title="Open, year=1}}\n', 10_000), "never closed"),
    "unclosed comments": lambda: ("@comment{ x\n" * 100_000, ""),
    "unclosed strings and preambles": lambda: ('@string{a="x\n@preamble{{x\n' * 10_000, "@preamble"),
    "unclosed brackets": lambda: (entry("title", "{" + r"[a \odd[ \cite[ " * 20_000 + "] : english}"), ""),
    "unclosed marks": lambda: (entry("title", "{" + '``a "b \\(c `d ' * 40_000 + "}"), ""),
    "many duplicate fields": lambda: ("@misc{a, " + "title={x},\n" * 100_000 + "}", "duplicate-field"),
    "many duplicate keys": lambda: (entry("title", "{x}") * 30_000, "duplicate-key"),
    "many unknown targets": lambda: (
        repeated(lambda n: entry("crossref", f"{{gone{n}}}", f"key{n}"), 10_000),
        "gone9999",
    ),
    "long white space": lambda: ("@misc{a," + " " * 500_000 + "title={x" + " " * 500_000 + "y}}@" + " " * 500_000, ""),
}


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.mark.parametrize("case", CASES)
def test_the_entry_after_it_comes_out(case, tmp_path):
    bib, message = CASES[case]()
    (tmp_path / "refs.bib").write_text(bib + SURVIVOR)
    command = ["mlbib", "format", "refs.bib", "--to", "html"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, preexec_fn=capped)
    assert result.returncode == 0, result.stderr[-500:]
    assert "Still Standing" in result.stdout
    assert message in result.stderr
    assert message or "[limit]" not in result.stderr


def test_a_source_beyond_the_limit_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.bib", "wb") as file:
        file.truncate(257 * 2**20)
    result = run_mlbib(tmp_path, "format", "huge.bib")
    assert result.returncode == 2
    assert result.stderr == "huge.bib: error: the file is larger than the limit of 256 MB for a source [limit]\n"
