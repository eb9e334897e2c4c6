"""Makes BibTeX's `misc` stand for the many types that it lacks."""

from __future__ import annotations

from mlbib_core.base.text import concat, join, link, plain
from mlbib_core.styles.reduction.draft import Draft
from mlbib_core.styles.reduction.notes import capitalized
from mlbib_core.tex.writing.marked import as_tex
from mlbib_core.wording.dates import date_in_words
from mlbib_core.wording.links import doi_of, eprint_of, urls_of


def describe(draft: Draft) -> None:
    """Say in `howpublished` what the work is and where, since BibTeX's `misc` prints little else."""
    work, fields, language = draft.work, draft.fields, draft.work.reference_language
    if not fields.get("author") and fields.get("editor"):
        fields["author"] = fields["editor"]
    version = draft.take("version")
    volume, number = (fields.pop(name, ()) for name in ("volume", "number"))
    if plain(volume).isdigit() and not number:
        volume = as_tex(language.phrase("volume", number=volume))
    parts = [
        join(
            " ",
            (fields.pop("type", ()), concat(volume, "(", number, ")") if volume and number else volume or number),
        ),
        version and language.phrase("version", number=version),
        *(fields.pop(name, ()) for name in ("howpublished", "booktitle", "journal")),
        *(fields.pop(name, ()) for name in ("organization", "institution", "publisher", "address")),
    ]
    addresses = [("url", url.target) for url in urls_of(work)]
    addresses += ((name, found.target) for name, found in (("doi", doi_of(work)), ("eprint", eprint_of(work))) if found)
    stated = [(name, address) for name, address in addresses if address]
    if stated and not any(draft.knows(name) for name, _ in stated) and "://" not in plain(concat(*parts)):
        parts += (as_tex(work.mark(name, link(address, address))) for name, address in stated if name == stated[0][0])
        draft.take("url")  # or a style that reads an export would print it twice
        if not draft.knows("urldate") and (
            accessed := as_tex(work.mark("urldate", date_in_words(work.date("url"), language)))
        ):
            draft.take("urldate")
            draft.notes.append(capitalized(language.phrase("accessed", date=accessed), language))
    if work.type == "set":
        parts.append((f"\\cite{{{work.raw('entryset')}}}",))
    # Names and the author's own words stay as they are typed, as under BibTeX.
    described = join(", ", parts)
    draft.fill("howpublished", capitalized(described, language) if any(parts[:2]) else described)
