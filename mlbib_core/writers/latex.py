"""A `thebibliography` environment, for a document that loads babel or for one whose preamble is known."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from mlbib_core.base.text import Text, concat, plain, spans
from mlbib_core.languages import Language, Languages
from mlbib_core.latex.characters import Repertoire
from mlbib_core.latex.fallbacks import commands_in, stand_ins
from mlbib_core.latex.methods import Loaded, Switchboard
from mlbib_core.latex.scripts import language_for_script, script_runs
from mlbib_core.latex.speller import LatexSpeller, Target, safe_key
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference
from mlbib_core.styles.citing import cited_names, cited_year
from mlbib_core.wording.finishing import Finisher

_LONG_LINE = re.compile(r"^.{4000,}", re.M)


def write(bibliography: Bibliography, output_context: OutputContext) -> str:
    """For a document in UTF-8 that loads the languages which the first line names."""
    loaded = _through_babel(bibliography, output_context.languages)
    board = Switchboard(output_context.languages, loaded, bibliography.language)
    target = Target(board, Repertoire(), frozenset({"url", "hyperref", "amsmath", "amssymb"}))
    body = definitions(target, output_context) + thebibliography(bibliography, target, output_context)
    others = dict.fromkeys(re.findall(r"\\(?:foreignlanguage|begin\{otherlanguage\*\})\{([\w-]+)\}", body))
    main = loaded[0].name if loaded else ""
    names = ",".join([*(name for name in others if name != main), main])
    lines = [f"% Needs \\usepackage[{names}]{{babel}}"] if others else []
    lines += stand_ins(commands_in(body))
    return "".join(f"{line}\n" for line in lines) + body


def definitions(target: Target, output_context: OutputContext) -> str:
    """The sources' `@preamble`, which commands that pass through may need."""
    if not (output_context.options.raw_tex and output_context.library.preambles):
        return ""
    return target.repertoire.respell("".join(output_context.library.preambles), "", lambda _: None) + "\n"


def thebibliography(
    bibliography: Bibliography, target: Target, output_context: OutputContext, cited_as: Mapping[str, str] = {}
) -> str:
    """`cited_as` has the keys that the document spells in another way."""
    references = bibliography.references
    keys = {each.key: safe_key(cited_as.get(each.key, each.key), target.repertoire.codec) for each in references}
    numbered = all(plain(each.mark) == str(number) for number, each in enumerate(references, 1))
    items = []
    marks = [str(len(references))] if numbered else [""]
    for reference in references:
        speller = LatexSpeller(target, output_context, reference.work, keys)
        if "natbib" in target.packages and (numbered or not reference.label):
            label = _natbib_label(reference, speller, bibliography.language, output_context)
        elif numbered:
            label = ""
        elif reference.label:
            marks.append(label := speller.label(reference.mark or reference.label))
        else:
            authors, year = _author_and_year(reference, bibliography.language, output_context)
            label = speller.label(concat(authors, " ", year))
        option = f"[{{{label}}}]" if "]" in label else f"[{label}]" if label else ""
        items.append(f"\\bibitem{option}{{{keys[reference.key]}}}\n{speller.reference(reference)}\n\n")
    widest = max(marks, key=lambda mark: len(re.sub(r"\\[A-Za-z]+(?:\{[\w-]+\}(?=[{\\]))?|[{}]", "", mark)))
    body = folded("".join(items))
    return f"\\begin{{thebibliography}}{{{widest}}}\n\n{body}\\end{{thebibliography}}\n"


def folded(source: str) -> str:
    """TeX's input buffer is finite, so a line of thousands of names is broken."""
    return _LONG_LINE.sub(lambda line: re.sub(r"(.{2000}[^ ]*) *", "\\1\n", line[0]).rstrip("\n"), source)


def _natbib_label(
    reference: Reference, speller: LatexSpeller, language: Language, output_context: OutputContext
) -> str:
    """`short(year)long`. natbib splits it at parentheses, and takes the year's fifth token for its letter."""
    authors, year = _author_and_year(reference, language, output_context)
    everyone = _names(reference, language, output_context, in_full=True)
    short, long = (re.sub("[()]", r"{\g<0>}", speller.label(names)) for names in (authors, everyone))
    date = speller.label(year)
    if not re.fullmatch(r"[0-9]{1,4}[a-z]?|[a-z][a-z. ]*\.", date):
        # natbib needs a character first. Then four tokens that print nothing make the whole date its letter.
        date = f" \\/\\/\\/\\/{{\\unskip {date}}}"
    return f"{short}({date}){long if long != short else ''}"


def _author_and_year(reference: Reference, document: Language, output_context: OutputContext) -> tuple[Text, Text]:
    language = _citation_language(reference, document, output_context)
    # A style's own form is in the reference's language, so it serves only there.
    own = reference.authors if language.base == reference.language.base else ()
    year, listed = cited_year(reference.work, language), cited_year(reference.work, reference.language)
    if reference.year:
        stated = plain(reference.year)
        year = concat(year, stated.removeprefix(plain(listed))) if stated.startswith(plain(listed)) else reference.year
    return own or _names(reference, document, output_context), year


def _names(reference: Reference, document: Language, output_context: OutputContext, *, in_full: bool = False) -> Text:
    language = _citation_language(reference, document, output_context)
    names = cited_names(reference.work, language, in_full=in_full)
    return Finisher(output_context.languages, lambda *_: (), output_context.options.raw_tex).finish(names, language)


def _citation_language(reference: Reference, document: Language, output_context: OutputContext) -> Language:
    choice = output_context.options.citation_language
    if choice == "entry":
        return reference.work.language
    return document if choice == "document" else output_context.languages.get(choice)


def _through_babel(bibliography: Bibliography, languages: Languages) -> list[Loaded]:
    """Each language of the list under the babel name that suits it best, the document's first."""
    loaded = []
    for language in dict.fromkeys(_languages_in(bibliography, languages)):
        methods = (method for method in languages.methods(language.tag) if method.marker == "babel")
        if method := next(methods, None):
            loaded.append(Loaded("babel", method.name, language))
        elif language is bibliography.language:
            loaded.append(Loaded("babel", "english", languages.get("en")))
    return loaded


def _languages_in(bibliography: Bibliography, languages: Languages) -> Iterator[Language]:
    yield bibliography.language
    for reference in bibliography.references:
        yield reference.language
        yield from (languages.get(span.value) for span in spans(reference.text) if span.kind == "lang")
        for script, _ in script_runs(plain(reference.text), reference.language):
            if script:
                yield language_for_script(script, bibliography.language, languages)
