"""A `thebibliography` environment, for a document that loads babel or for one whose preamble is known."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import chain

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Text, plain
from mlbib_core.languages import Language, Languages
from mlbib_core.latex.definitions import command_definitions, source_definitions
from mlbib_core.latex.document import LatexDocument, passages_in
from mlbib_core.latex.methods import LoadedLanguage, under_babel
from mlbib_core.latex.natbib import around_year, spelt_key
from mlbib_core.latex.planner import Plan, languages_in, plan_document
from mlbib_core.latex.speller import LatexSpeller
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference
from mlbib_core.tex.writing.fallbacks import fallback_commands, fallback_definitions
from mlbib_core.wording.cited import lettered_year
from mlbib_core.wording.finishing import Finisher
from mlbib_core.wording.names import cited_names

_LONG_LINE = lazy_pattern(r"^.{4000,}", re.M)


def write(bibliography: Bibliography, output_context: OutputContext) -> str:
    """The list, for a document in UTF-8 that loads the languages which the first line names."""
    languages = output_context.languages
    loaded = _through_babel(bibliography, languages)
    plan = plan_document(LatexDocument(bibliography.language, "xetex", loaded), (), output_context)
    body = source_definitions(plan, output_context) + thebibliography(bibliography, plan, output_context)
    others = dict.fromkeys(re.findall(r"\\(?:foreignlanguage|begin\{otherlanguage\*\})\{([\w-]+)\}", body))
    main = loaded[0].name if loaded else ""
    names = ",".join([*(name for name in others if name != main), main])
    lines = [f"% Needs \\usepackage[{names}]{{babel}}"] if others else []
    lines += fallback_definitions(fallback_commands(body))
    return "".join(f"{line}\n" for line in lines) + body


def thebibliography(
    bibliography: Bibliography, plan: Plan, output_context: OutputContext, cited_as: Mapping[str, str] = {}
) -> str:
    """The environment. `cited_as` has the keys that the document spells in another way."""
    references = bibliography.references
    keys = {each.key: spelt_key(each.key, cited_as, plan.repertoire.codec) for each in references}
    numbered = all(plain(each.mark) == str(number) for number, each in enumerate(references, 1))
    items = []
    marks = [str(len(references))] if numbered else [""]
    for reference in references:
        speller = LatexSpeller(plan, output_context, reference.work, keys)
        if "natbib" in plan.document.packages and (numbered or not reference.label):
            label = _natbib_label(reference, speller, bibliography.language, output_context)
        elif numbered:
            label = ""
        elif reference.label:
            marks.append(label := speller.label(reference.mark or reference.label))
        else:
            label = _dated_label(reference, speller, bibliography.language, output_context)
        option = f"[{{{label}}}]" if "]" in label else f"[{label}]" if label else ""
        items.append(f"\\bibitem{option}{{{keys[reference.key]}}}\n{speller.reference(reference)}\n\n")
    widest = max(marks, key=lambda mark: len(re.sub(r"\\[A-Za-z]+(?:\{[\w-]+\}(?=[{\\]))?|[{}]", "", mark)))
    body = folded("".join(items))
    definitions = command_definitions((each.text for each in references), plan)
    return f"\\begin{{thebibliography}}{{{widest}}}\n{definitions}\n{body}\\end{{thebibliography}}\n"


def folded(source: str) -> str:
    """The source with very long lines broken, since TeX's input buffer is finite."""
    return _LONG_LINE.sub(lambda line: re.sub(r"(.{2000}[^ ]*) *", "\\1\n", line[0]).rstrip("\n"), source)


def _dated_label(reference: Reference, speller: LatexSpeller, language: Language, output_context: OutputContext) -> str:
    """`Quill, 2001`, which reads well as it is, and which natbib takes apart at the comma."""
    names, year = map(speller.label, _author_and_year(reference, language, output_context))
    names = f"{{{names}}}" if re.search("[,()]", names) else names
    return f"{names}, {year.join(around_year(year))}"


def _natbib_label(
    reference: Reference, speller: LatexSpeller, language: Language, output_context: OutputContext
) -> str:
    """`short(year)long`. natbib splits it at parentheses, and takes the year's fifth token for its letter."""
    authors, year = _author_and_year(reference, language, output_context)
    everyone = _names(reference, language, output_context, in_full=True)
    short, long = (re.sub("[()]", r"{\g<0>}", speller.label(names)) for names in (authors, everyone))
    date = speller.label(year)
    date = date.join(around_year(date))
    return f"{short}({date}){long if long != short else ''}"


def _author_and_year(reference: Reference, document: Language, output_context: OutputContext) -> tuple[Text, Text]:
    language = _citation_language(reference, document, output_context)
    # A style's own form serves only in the language that it is in.
    own = reference.authors if language.base == (reference.authors_language or reference.language).base else ()
    return own or _names(reference, document, output_context), lettered_year(reference, language)


def _names(reference: Reference, document: Language, output_context: OutputContext, *, in_full: bool = False) -> Text:
    language = _citation_language(reference, document, output_context)
    names = cited_names(reference.work, language, in_full=in_full)
    return Finisher(output_context.languages, lambda *_: (), output_context.options.raw_tex).finish(names, language)


def _citation_language(reference: Reference, document: Language, output_context: OutputContext) -> Language:
    choice = output_context.options.citation_language
    if choice == "entry":
        return reference.work.language
    return document if choice == "document" else output_context.languages.get(choice)


def _through_babel(bibliography: Bibliography, languages: Languages) -> list[LoadedLanguage]:
    """Each language of the list under the babel name that suits it best, the document's first."""
    loaded = []
    texts = (passages_in(each.text, each.language, languages) for each in bibliography.references)
    for language in languages_in(chain.from_iterable(texts), bibliography.language, languages):
        if found := under_babel(language, languages):
            loaded.append(found)
        elif language is bibliography.language:
            loaded.append(LoadedLanguage("babel", "english", languages.get("en")))
    return loaded
