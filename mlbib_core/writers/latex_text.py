"""One citation or reference as LaTeX, for a document that loads babel and hyperref."""

from __future__ import annotations

from mlbib_core.base.text import Text
from mlbib_core.languages import Language
from mlbib_core.latex.document import LatexDocument, passages_in
from mlbib_core.latex.methods import LoadedLanguage
from mlbib_core.latex.planner import languages_in, plan_document
from mlbib_core.latex.speller import LatexSpeller
from mlbib_core.model.output import OutputContext


def to_latex(text: Text, language: Language, output_context: OutputContext) -> str:
    """The text, which stands in this language."""
    languages, loaded = output_context.languages, []
    for each in languages_in(passages_in(text, language, languages), language, languages):
        names = [method.name for method in languages.methods(each.tag) if method.marker == "babel"]
        loaded += [LoadedLanguage("babel", name, each) for name in names[:1]]
    plan = plan_document(LatexDocument(language, "xetex", loaded), (), output_context)
    return LatexSpeller(plan, output_context).text(text, plan.methods.main_method)
