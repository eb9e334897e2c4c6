"""One citation or reference as LaTeX, for a document that loads babel and hyperref."""

from __future__ import annotations

from mlbib_core.base.text import Text
from mlbib_core.languages import Language
from mlbib_core.latex.document import LatexDocument, passages_in
from mlbib_core.latex.methods import under_babel
from mlbib_core.latex.planner import languages_in, plan_document
from mlbib_core.latex.speller import LatexSpeller
from mlbib_core.model.output import OutputContext


def to_latex(text: Text, language: Language, output_context: OutputContext) -> str:
    """The text, which stands in this language."""
    languages = output_context.languages
    used = languages_in(passages_in(text, language, languages), language, languages)
    loaded = [found for each in used if (found := under_babel(each, languages))]
    plan = plan_document(LatexDocument(language, "xetex", loaded), (), output_context)
    return LatexSpeller(plan, output_context).text(text, plan.methods.main_method)
