"""Short ways to run an nbst style that is given as text."""

import tempfile
from pathlib import Path

from support import fold, formatted

BOOK = r"@book{a, author={Ivor Quill}, title={Locks}, year=2003, month=sep}"


def style_text(declarations):
    """A whole file. `<n:` is short for the namespace, and the declarations start on line 2."""
    return f'<n:bst version="1.3" xmlns:n="urn:mlbib:nbst">\n{declarations}</n:bst>'


def entry_template(body):
    return rf'<n:template match="mlbiblio/*">\bibitem{{<n:value-of select="@id"/>}}{body}</n:template>'


def run_style(declarations, bib=BOOK, to="text", files=None, **options):
    with tempfile.TemporaryDirectory() as folder:
        for name, text in {"s.nbst": style_text(declarations), **(files or {})}.items():
            Path(folder, name).parent.mkdir(exist_ok=True)
            Path(folder, name).write_text(text, encoding="utf-8")
        return formatted(bib, to, style=str(Path(folder, "s.nbst")), **options)


def references(body, declarations="", bib=BOOK, **options):
    """The text of each reference, without its number, when every entry prints as `body`."""
    output = run_style(entry_template(body) + declarations, bib, **options).output
    return [fold(line).partition(" ")[2] for line in output.splitlines() if line]


def value(expression, bib=BOOK, **options):
    return references(f'<n:value-of select="{expression}"/>', bib=bib, **options)[0]
