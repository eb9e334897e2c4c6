"""The text of the `.bbl` file for a ConTeXt document."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.mlbibtex.context_source import ContextSource
from mlbib_core.model.citation import RenderedCitation
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography
from mlbib_core.model.work import Work
from mlbib_core.tex.braces import closing_index
from mlbib_core.writers.context import ContextSpeller, write

# A citation is looked up by its arguments as typed. One that is new since the last run shows its keys.
_COMMANDS = r"""\pushoverloadmode
\def\mlbibcitation#1#2{\setvalue{mlbib:\detokenize{#1}:\detokenize{#2}}}
\def\mlbibshow#1#2{\dontleavehmode\ifcsname mlbib:\detokenize{#1}:\detokenize{#2}\endcsname
  \csname mlbib:\detokenize{#1}:\detokenize{#2}\endcsname\else{\bf\detokenize{#2}?}\fi}
\def\mlbibcite[#1][#2]{\ifsecondargument\mlbibshow{#1}{#2}\else\mlbibshow{}{#1}\fi}
\def\mlbibnocite[#1][#2]{}
\def\mlbibplace[#1][#2]{\mlbiblist}
\unexpanded\def\cite{\doifelsenextbgroup{\mlbibshow{}}{\dodoubleempty\mlbibcite}} \let\citation\cite
\unexpanded\def\nocite{\dodoubleempty\mlbibnocite} \let\usecitation\nocite \let\hiddencite\nocite
\unexpanded\def\placelistofpublications{\dodoubleempty\mlbibplace} \let\placepublications\placelistofpublications
\popoverloadmode
"""
_RECORD = lazy_pattern(r"(?=\\startpublication\[)")
_TITLE = lazy_pattern(r"\\(?:art)?title(?=\{)")


def context_bbl(
    source: ContextSource, bibliography: Bibliography, citations: Sequence[RenderedCitation], context: OutputContext
) -> str:
    """The list; or, for a document that reads the file before its text, commands that cite and place it."""
    references = write(bibliography, context)
    if not source.preloads:
        return references
    lines: dict[tuple[str, str], str] = {}
    for typed, rendered in zip(source.citations, citations, strict=True):
        speller = ContextSpeller(context, links=True)
        text = speller.text(rendered.text, bibliography.language)
        text += f"\\footnote{{{speller.text(rendered.note, bibliography.language)}}}" if rendered.note else ""
        lines.setdefault((typed.options, typed.keys), f"\\mlbibcitation{{{typed.options}}}{{{typed.keys}}}{{{text}}}\n")
    return f"{_COMMANDS}{''.join(lines.values())}\\unexpanded\\def\\mlbiblist{{%\n{references}}}\n"


def with_marked_titles(records: str, works: Mapping[str, Work], context: OutputContext) -> str:
    """The records that ConTeXt's own `.bst` styles write, with each title in its work's language."""
    main = context.languages.get(context.options.lang or "en")
    marked = []
    for record in _RECORD.split(records):
        key = re.match(r"\\startpublication\[k=([^,]*),", record)
        work = works.get(key[1]) if key else None
        method = ContextSpeller(context, work).method(work.language) if work and work.language is not main else None
        for title in reversed(list(_TITLE.finditer(record))):
            if method and (end := closing_index(record, start := title.end())):
                record = record[: start + 1] + method.opening + record[start + 1 : end] + method.closing + record[end:]
        marked.append(record)
    return "".join(marked)
