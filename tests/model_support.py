"""A short way to a library's works."""

from support import library_of

from mlbib_core import Options
from mlbib_core.base.diagnostics import Report
from mlbib_core.processor.configuration import Configuration


def catalog_of(library, name="refs.bib", **options):
    """The catalog of a library or of a source's text, and the report that takes its warnings."""
    report = Report()
    library = library_of(library, name) if isinstance(library, str) else library
    return Configuration(library, Options(**options), report).catalog, report


def work_of(text, name="refs.bib", **options):
    return catalog_of(text, name, **options)[0].get("a")


def codes(report):
    return [found.code for found in report]
