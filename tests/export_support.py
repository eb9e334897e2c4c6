"""Short ways to export a library, to get a style's job, and to run the real BibTeX."""

import subprocess
from pathlib import Path

from support import program

from mlbib_core import Options
from mlbib_core.processor import Processor
from mlbib_core.styles.citing import Citer
from mlbib_core.styles.protocol import Style
from mlbib_core.upkeep.exporting import Export, all_works


def exported(library, to, checked=False, **options):
    """The output and the diagnostics of `mlbib convert`."""
    processor = Processor(library, Options(**options))
    output = Export(all_works(processor.configuration), processor).checked_text(to)
    return output, [each for each in processor.report if checked or each.code != "prints-differently"]


def real_bibtex(folder, bib, style, cite="*"):
    """BibTeX's exit status and its .bbl, which must be valid UTF-8."""
    Path(folder, "real.bib").write_text(bib, encoding="utf-8")
    Path(folder, "real.aux").write_text(f"\\citation{{{cite}}}\n\\bibstyle{{{style}}}\n\\bibdata{{real}}\n")
    run = subprocess.run([program("bibtex"), "-terse", "real"], cwd=folder, capture_output=True)
    return run.returncode, Path(folder, "real.bbl").read_text(encoding="utf-8")


def job_for(library, cite=("*",)):
    """The job that a style would get."""
    jobs = []

    class Recorder(Style):
        def render(self, job):
            jobs.append(job)
            return Citer(job, []).rendering()

    Processor(library, Options(), lambda _: Recorder()).run(nocite=cite)
    return jobs[0]
