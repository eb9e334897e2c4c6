"""The year and title by which running text names a work, under every style."""

from __future__ import annotations

from mlbib_core.base.options import Options
from mlbib_core.base.text import Text, concat, plain, wrap
from mlbib_core.languages import Language
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.wording.dates import cited_year
from mlbib_core.wording.entry_kinds import PARTS, kind_of
from mlbib_core.wording.names import cited_names
from mlbib_core.wording.titles import whole_title
from mlbib_core.wording.typography import in_title_marks


def bare_year(reference: Reference, language: Language) -> Text:
    """The year in a citation's language, without its letter. One that a style has worded in its own way stays."""
    own = reference.year[:-1] if reference.year_letter else reference.year
    is_usual = not own or plain(own) == plain(cited_year(reference.work, reference.language))
    return cited_year(reference.work, language) if is_usual else own


def lettered_year(reference: Reference, language: Language) -> Text:
    """The year with the letter that tells the work from the author's others, if it has one."""
    return concat(bare_year(reference, language), reference.year_letter)


def cited_title(work: Work, language: Language, options: Options) -> Text:
    """The title: quoted if the work is part of another, and otherwise in italics. Failing one, the names."""
    if not (title := whole_title(work)):
        return cited_names(work, language)
    own, is_part = work.language_of("title"), kind_of(work) in PARTS
    if enclosed := in_title_marks(title, own, options, is_part=is_part):
        return wrap("lang", enclosed, own.tag)
    return wrap("quoted" if is_part else "italic", wrap("lang", title, own.tag))
