"""Finds a job's LaTeX source, and works out what a `.bbl` for it may use."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from mlbib_core.base.diagnostics import Location, Report
from mlbib_core.base.files import is_encoding, read_bytes
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.languages import Languages
from mlbib_core.latex.document import LatexDocument
from mlbib_core.latex.encodings import LANGUAGE_ENCODINGS
from mlbib_core.latex.fonts import CJK_LETTERS
from mlbib_core.latex.methods import LoadedLanguage
from mlbib_core.mlbibtex.loaded import loaded_languages
from mlbib_core.mlbibtex.main_job import find_main_job
from mlbib_core.mlbibtex.preamble import SIGNATURES, Preamble, read_preamble
from mlbib_core.mlbibtex.scanner import SourceScanner
from mlbib_core.mlbibtex.transcript import Transcript, read_transcript
from mlbib_core.tex.kpathsea import folders_in
from mlbib_core.tex.writing.alphabet import FONT_ENCODINGS

_UNICODE_PACKAGES = frozenset({"fontspec", "polyglossia", "unicode-math", "mathspec", "xltxtra", "xeCJK", "luatexja"})
_CJK_PACKAGES = frozenset({"CJKutf8", "ctex", "xeCJK", "luatexja", "kotex"})
_FONT_PACKAGES = _CJK_PACKAGES | {"libertinus", "libertinus-otf", "libertine", "fontsetup", "newcomputermodern", "noto"}
_OWN_TABLES = frozenset({"ucs", "CJK", "inputenx", "arabtex", "pmboxdraw", "uniinput", "bxcjkjatype", "pxbase"})
STANDARD_CLASSES = lazy_pattern(r"article|report|book|proc|memoir|beamer|ams(?:art|book|proc)|scr(?:artcl|reprt|book)")
_BRINGS = {
    "hyperref": ("url",), "xurl": ("url",), "bookmark": ("hyperref", "url"), "doi": ("hyperref", "url"),
    "mathtools": ("amsmath",), "amsfonts": ("amssymb",), "unicode-math": ("amsmath", "amssymb"),
    "beamer": ("hyperref", "url", "amsmath", "amssymb"), "amsart": ("amsmath", "amssymb"),
    "amsbook": ("amsmath", "amssymb"),
}  # fmt: skip
_CODECS = {
    "utf8x": "utf-8", "ansinew": "cp1252", "applemac": "mac-roman", "macce": "mac-latin2", "maccyr": "mac-cyrillic",
    "cp437de": "cp437", "koi8-ru": "koi8-u", "iso88595": "iso8859-5", "iso-8859-7": "iso8859-7",
    "macgreek": "mac-greek",
}  # fmt: skip
_MAGIC_COMMENT = re.compile(rb"^%+ *!\s*TeX\s+(?:TS-)?program\s*=\s*(xe|lua)", re.I | re.M)


class JobSource(NamedTuple):
    """A job's LaTeX source and log. `path` is empty if the source was not found."""

    job: str  # the one that LaTeX ran
    path: str
    preamble: Preamble
    transcript: Transcript  # only its engine and characters, if the source has changed since
    engine: str
    codec: str

    def described(self, languages: Languages, loaded: list[LoadedLanguage], lang: str) -> LatexDocument:
        """The document as the planner needs to know it."""
        packages = {*self.preamble.packages, *self.transcript.packages, self.preamble.class_name}
        packages.update(*(_BRINGS.get(package, ()) for package in tuple(packages)))
        packages.update("backref" for option in self.preamble.options_of("hyperref") if "backref" in option)
        has_cjk = not packages.isdisjoint(_CJK_PACKAGES) or self.preamble.class_name.startswith(("ctex", "ltj", "js"))
        has_cjk |= self.transcript.is_japanese
        return LatexDocument(
            loaded[0].language if loaded else languages.get(lang or "en"),
            self.engine,
            loaded,
            packages=frozenset(packages),
            codec=self.codec,
            font_encodings=self._font_encodings(loaded),
            characters=self.transcript.characters | self.preamble.characters,
            may_define_more=self._may_define_more(packages),
            scripts=frozenset(CJK_LETTERS if has_cjk else ()),
            sets_fonts=self.preamble.sets_fonts or has_cjk or not packages.isdisjoint(_FONT_PACKAGES),
            changes_language=self.preamble.changes_language,
        )

    def _may_define_more(self, packages: set[str]) -> bool:
        """Whether characters may be set up in ways that neither the source nor the log shows."""
        preamble = self.preamble
        has_own_tables = "utf8x" in preamble.packages.get("inputenc", ()) or not packages.isdisjoint(_OWN_TABLES)
        if has_own_tables or ("newunicodechar" in packages and "newunicodechar" not in preamble.packages):
            return True
        # Without a log, only the standard classes are known to load nothing.
        return not (self.path and (self.transcript.packages or STANDARD_CLASSES.fullmatch(preamble.class_name)))

    def languages(self, languages: Languages, first_selected: str) -> list[LoadedLanguage]:
        """The loaded languages. `first_selected` is babel's main language according to the `.aux` file."""
        is_current = bool(self.transcript.packages) or not self.path
        return loaded_languages(self.preamble, self.transcript, first_selected if is_current else "", languages)

    def _font_encodings(self, loaded: list[LoadedLanguage]) -> tuple[str, ...]:
        packages = self.preamble.packages
        stated = packages.get("fontenc") or ["OT4" if "polski" in packages else "OT1"]
        stated = [*stated, *(option for option in packages.get("polski", ()) if option in ("T1", "OT1", "OT4", "QX"))]
        stated = [*self.transcript.font_encodings, *stated, *["T5"] * (not {"vietnam", "vntex"}.isdisjoint(packages))]
        provided = {each.name for each in self.preamble.declared}
        # babel's definition files load the encoding of their script.
        languages = (each.language for each in loaded if each.name not in provided)
        brought = (FONT_ENCODINGS.get(each.script) or LANGUAGE_ENCODINGS.get(each.base) for each in languages)
        return (*filter(None, brought), *(["LGR"] if "textalpha" in packages else []), *stated)


def read_job_source(job: str, report: Report) -> JobSource:
    """The source of a job, which is the path of the `.aux` file without its extension."""
    own_report = Report()
    document = _read(job, own_report)
    if not document.preamble.class_name and (main := find_main_job(job)):
        return _read(main, report)
    report.extend(own_report)
    return document


def _read(job: str, report: Report) -> JobSource:
    transcript = read_transcript(job + ".log")
    path = _find_source(job, transcript.source)
    preamble = Preamble()
    engine = transcript.engine
    if path:
        if transcript.modified < os.path.getmtime(path):
            transcript = Transcript(engine, characters=transcript.characters, is_japanese=transcript.is_japanese)
        if not engine and (magic := _MAGIC_COMMENT.search(read_bytes(path), 0, 2000)):
            engine = magic[1].decode().lower() + "tex"
        folders = list(dict.fromkeys([os.path.dirname(path), "", *folders_in("TEXINPUTS")]))
        scanner = SourceScanner(SIGNATURES, engine or "pdftex", folders, report)
        preamble = read_preamble(scanner.scan_file(path), transcript.packages or None)
    else:
        message = "cannot find the document's source, so its preamble is unknown; TEXINPUTS can name its folder"
        report.warn("missing-preamble", message, Location(job + ".tex"))
    if engine not in ("xetex", "luatex"):
        engine = "pdftex" if _UNICODE_PACKAGES.isdisjoint(preamble.packages) else "xetex"
    codec = "utf-8" if engine != "pdftex" else _codec(preamble, report) if path else "ascii"
    return JobSource(job, path, preamble, transcript, engine, codec)


def _find_source(job: str, logged: str) -> str:
    """The source's path. latexmk runs BibTeX in the output folder, with the document's own in BIBINPUTS."""
    folders = [os.path.dirname(job), "", *folders_in("TEXINPUTS"), *folders_in("BIBINPUTS"), os.pardir]
    stems = [*([logged.removesuffix(".tex")] if logged else []), os.path.basename(job)]
    paths = (os.path.join(folder, stem + ending) for stem in stems for folder in folders for ending in (".tex", ".ltx"))
    return next(filter(os.path.isfile, paths), "")


def _codec(preamble: Preamble, report: Report) -> str:
    name = (preamble.packages.get("inputenc") or ["utf8"])[-1]
    codec = _CODECS.get(name, name)
    if is_encoding(codec) and "\\{a}".encode(codec, "ignore") == b"\\{a}":
        return "utf-8" if codec == "utf8" else codec
    message = f"the input encoding '{name}' is unknown, so the list is written in ASCII"
    report.warn("encoding", message, preamble.locations.get("inputenc", Location()))
    return "ascii"
