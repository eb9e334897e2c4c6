"""Short ways to export a library, to get a style's job, and to run the real BibTeX."""

import subprocess
from pathlib import Path

from support import program

from mlbib_core import Options
from mlbib_core.cli.convert import all_works, export
from mlbib_core.processor import Processor
from mlbib_core.styles.citing import Citer
from mlbib_core.styles.protocol import Style


def exported(library, to, **options):
    """The output and the diagnostics of `mlbib convert`."""
    processor = Processor(library, Options(**options))
    works = all_works(processor.configuration)
    return export(works, to, processor.output_context), list(processor.report)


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
