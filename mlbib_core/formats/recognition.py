"""Tells a source's format by its extension and content. Sites name their exports loosely."""

from __future__ import annotations

import re

# The modules that have `read(text, path, library)`.
_READERS = {
    "refer": "refer.reader", "ris": "tagged.ris", "medline": "tagged.medline", "refworks": "tagged.refworks",
    "wos": "tagged.wos", "endnote": "tagged.endnote_xml", "csl": "csl.reader", "xml": "xml.reader",
    "pybtex": "pybtex.reader", "": "",
}  # fmt: skip
_BY_EXTENSION = {
    ".ref": "refer", ".refer": "refer", ".enw": "refer", ".ris": "ris", ".nbib": "medline", ".ciw": "wos",
    ".isi": "wos", ".json": "csl", ".yaml": "csl", ".yml": "csl", ".xml": "xml", ".bibtexml": "pybtex",
    ".bibyaml": "pybtex",
}  # fmt: skip
_PYBTEX_SIGNS = {"xml": r"<(?:\w+:)?file\b[^<>]*bibtexml", "csl": "(?m)^entries:"}
_ENDNOTE_XML = r"(?si)\s*+(?:<[?!][^>]*>\s*+)*+(?:<xml\b[^>]*>\s*+)?<records\b"
_BIB_ENTRY = r"@[A-Za-z]+ *[{(]"
_FIRST_RECORD = (
    r"(?m)^ *(?:(?P<ris>TY\s{1,3}[-–]\s)|(?P<medline>(?:PMID|OWN\s)[-–]\s)"
    r"|(?P<refworks>RT\s+[A-Z].*\s+[A-Z][A-Z1-6])|(?P<wos>PT\s[A-Z][a-z]*\s*\n[A-Z][A-Z1-9]\s)"
    rf"|(?P<refer>%0 +[A-Z]|%[A-Z] .*\n%[A-Z] )|{_BIB_ENTRY})"
)
_EXPORT_AGAIN = "which mlbib does not read; export the library as BibTeX, CSL JSON or RIS"
# What a file with no entry may be, with its sign.
_LIKELY = (
    (r"\A(?:%PDF|PK|SQLite format)", f"a PDF, an archive or a program's own database, {_EXPORT_AGAIN}"),
    (r"(?i)<!DOCTYPE html|<html\b", "a web page; download the file itself"),
    (r"<(?:\w+:)?mods(?:Collection)?\b", f"MODS, {_EXPORT_AGAIN}"),
    (r"<rdf:RDF\b", f"RDF, {_EXPORT_AGAIN}"),
    (r"<PubmedArticle", "PubMed's XML; export the format that PubMed calls 'PubMed'"),
    (r"<(?:\w+:)?Sources\b", f"Word's list of sources, {_EXPORT_AGAIN}"),
    (r"MARC21/slim", f"MARCXML, {_EXPORT_AGAIN}"),
    (_ENDNOTE_XML + r"[\s\S]*<record\b", "EndNote's XML; give it the extension .xml"),
    (r"<mlbiblio\b[\s\S]* id=", "mlbib's XML; give it the extension .xml"),
    (r"\{Reference Type\}:", "NoteExpress's format; export the records for EndNote or RefWorks"),
    (r"\APT\tAU\t", "Web of Science's table; export the records as plain text"),
    (r"(?m)^ *TY\s{1,3}[-–]\s", "RIS; give it the extension .ris"),
    (r"(?m)^(?:PMID|OWN )- ", "PubMed's format; give it the extension .nbib"),
    (r"(?m)^%0 +[A-Z]", "EndNote's tagged format; give it the extension .enw"),
    (r"(?m)^RT +[A-Z]", "RefWorks's format; give it the extension .txt"),
    (r"(?m)^PT [A-Z]$", "Web of Science's plain text; give it the extension .txt"),
    (r"\\bibitem\b|\\entry\{", "a finished .bbl file; name the library that it was made from"),
    (r"(?m)^cff-version:", f"a CITATION.cff file, {_EXPORT_AGAIN}"),
    (r'\A\s*\[?\s*\{\s*"', "CSL JSON; give it the extension .json"),
    (r"(?m)^(?:references:\s*)?^ *- +id:", "CSL YAML; give it the extension .yaml"),
    (rf"(?m)^ *{_BIB_ENTRY}", "BibTeX; give it the extension .bib"),
    (r"(?i)\A(?=.*(?:title|author))(?:.*?[,;\t]){3}", f"a table such as a CSV file, {_EXPORT_AGAIN}"),
    (r"(?m)^(?:\[\d+\]|\d+\.)\s*\S.{30}|^\S.{3,200}\(\d{4}\)\.", f"a finished list of references, {_EXPORT_AGAIN}"),
)


def reader_of(text: str, extension: str) -> str:
    """The module of a file's reader, within `formats`; nothing for BibTeX."""
    return "" if extension == ".bib" else _READERS[_format_of(text, _BY_EXTENSION.get(extension, ""))]


def _format_of(text: str, named: str) -> str:
    if named not in ("csl", "pybtex") and re.match(_ENDNOTE_XML, text):
        return "endnote"
    if named in _PYBTEX_SIGNS:
        return "pybtex" if re.search(_PYBTEX_SIGNS[named], text) else named
    if named == "pybtex" or not (found := re.search(_FIRST_RECORD, text)):
        return named
    is_comment = found.lastgroup == "refer" and not named and re.search(rf"(?m)^ *{_BIB_ENTRY}", text)
    return named if is_comment or (named and not found.lastgroup) else found.lastgroup or ""


def likely_format(text: str, extension: str) -> str:
    """The tail of a message about a source with no entry, which names what the source seems to be."""
    start = text[:20_000].lstrip()[:5000]
    for sign, name in _LIKELY:
        if re.search(sign, start) and not (extension and name.endswith(extension)):
            return f"; it looks like {name}"
    return ""
