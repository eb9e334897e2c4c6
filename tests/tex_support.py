"""Helpers for the tests that run TeX and mlbibtex."""

import contextlib
import io
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

from support import fold, program

from mlbib_core.mlbibtex.command import main

# A column of no width shows every break. English patterns would give Bib-lio-thek-swe-sen.
GERMAN_WORD = "Bibliothekswesen"
GERMAN_BREAKS = "blio- theks- we- sen"


def run(folder, *command, **settings):
    command = [program(command[0]), *map(str, command[1:])]
    return subprocess.run(
        command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace",
        timeout=600, **settings,
    )  # fmt: skip


def typeset(folder, engine="pdflatex", job="job"):
    """Run LaTeX once. Any error or missing glyph fails the test."""
    result = run(folder, engine, "-interaction=nonstopmode", job)
    log = Path(folder, f"{job}.log").read_text("utf-8", "replace")
    faults = re.findall(r"^(?:!.*\n.*\n.*|Missing character.*)", log, re.M)
    assert not faults, "\n".join(faults)
    assert result.returncode == 0
    return pdf_text(Path(folder, f"{job}.pdf"))


def pdf_text(path):
    return fold(run(path.parent, "pdftotext", "-raw", path.name, "-").stdout)


def unbroken(text):
    return re.sub(r"(?<=\w)- (?=\w)", "", text)


def write_job(folder, bib, preamble="", *, body="", style="plain", cite="*", options="", encoding="utf-8"):
    """A document, its source, and the .aux file that a first run of LaTeX would write."""
    source = (
        f"\\documentclass[{options}]{{article}}\n{preamble}\n\\begin{{document}}\n{body}\n"
        f"\\nocite{{{cite}}}\\bibliographystyle{{{style}}}\\bibliography{{refs}}\n\\end{{document}}\n"
    )
    Path(folder, "job.tex").write_text(source, encoding)
    Path(folder, "job.aux").write_text(f"\\citation{{{cite}}}\n\\bibstyle{{{style}}}\n\\bibdata{{refs}}\n", encoding)
    Path(folder, "refs.bib").write_bytes(bib if isinstance(bib, bytes) else bib.encode())


class Outcome(NamedTuple):
    status: int
    stdout: str
    stderr: str
    bbl: str
    blg: str

    @property
    def lines(self):
        """The .bbl with each reference on one line."""
        return self.bbl.replace("\n\\newblock ", " ")


def mlbibtex(folder, *arguments, encoding="utf-8"):
    """Run the command in this process; by default on `job`."""
    stdout, stderr = io.TextIOWrapper(io.BytesIO(), "utf-8"), io.StringIO()
    with contextlib.chdir(folder), contextlib.redirect_stdout(stdout), contextlib.redirect_stderr(stderr):
        status = main(arguments or ["job"])
    bbl, blg = (Path(folder, name) for name in ("job.bbl", "job.blg"))
    written = [path.read_text(codec) if path.exists() else "" for path, codec in ((bbl, encoding), (blg, "utf-8"))]
    return Outcome(status, stdout.buffer.getvalue().decode(), stderr.getvalue(), *written)


def bbl_for(folder, bib, preamble="", **settings):
    write_job(folder, bib, preamble, **settings)
    outcome = mlbibtex(folder, encoding=settings.get("encoding", "utf-8"))
    assert outcome.status == 0, outcome.stderr
    return outcome


def book(key, title="Title", author="Quill, Ivor", **fields):
    fields = {"author": author, "title": title, "publisher": "Reed", "year": "2001"} | fields
    return f"@book{{{key}, {', '.join(f'{name} = {{{value}}}' for name, value in fields.items() if value)}}}\n"


def words_with_places(path):
    """Each word of a PDF, with its left edge and its top."""
    page = run(path.parent, "pdftotext", "-bbox", path.name, "-").stdout
    found = re.findall(r'<word xMin="([\d.]+)" yMin="([\d.]+)".*?>(.*?)</word>', page)
    return [(word, float(left), float(top)) for left, top, word in found]


def label_edges(path):
    """The left edge of each label such as [2] in a PDF."""
    return [round(left) for word, left, _ in words_with_places(path) if re.fullmatch(r"\W*\[\d+\]\W*", word)]


def reads_from_the_left(path, first, second):
    """For each line of a PDF that has both words, from the top, whether the first stands left of the second."""
    words = [(word.casefold(), left, top) for word, left, top in words_with_places(path)]
    return [
        left < other_left
        for word, left, top in sorted(words, key=lambda each: each[2])
        for other, other_left, other_top in words
        if first.casefold() in word and second.casefold() in other and abs(top - other_top) < 4
    ]


SENTENCES = {
    "en": "On rivers", "ru": "О реках", "el": "Για ποτάμια", "ar": "عن الأنهار", "fa": "درباره رودها پژوهش",
    "he": "על נהרות", "hi": "नदियों पर", "zh": "关于河流", "ja": "川について", "ko": "강에 대하여",
}  # fmt: skip
IN_SCRIPTS = {
    "en": book("en", "Weirs Upstream", "Quill, Ivor and Lock, Ben", language="english"),
    "ru": book("ru", "Шлюзы", "Плотин, Олег", language="russian"),
    "el": book("el", "Φάροι", "Κύμας, Νίκος", language="greek"),
    "ar": book("ar", "سدود 1990 حتى 2004", "نجار, سمير and حداد, ليلى", language="arabic", year="2010"),
    "he": book("he", "סכרים", "לוי, דן", language="hebrew"),
    "hi": book("hi", "बाँध", "शर्मा, कमल and वर्मा, गीता", language="hindi"),
    "zh": book("zh", "灯塔", "陈海", language="chinese"),
    "ja": book("ja", "堰の歴史", "山田, 太郎", language="japanese"),
    "ko": book("ko", "강의 역사", "김민수", language="korean"),
    "vi": book("vi", "Hệ thống", "Đặng, Việt", language="vietnamese"),
}
