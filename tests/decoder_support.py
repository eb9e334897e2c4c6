"""Short ways to decode TeX in tests."""

import pytest

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.text import plain, spans
from mlbib_core.languages import Languages
from mlbib_core.tex import Decoder
from mlbib_core.tex.switches import choose_alternatives
from mlbib_core.wording.finishing import Finisher

LANGUAGES = Languages()


def decode(source, language="en", preamble="", warnings=None, raw_tex=False):
    def warn(code, message, once=""):
        (warnings if warnings is not None else pytest.fail(message)).append(f"{code}: {message}")

    return Decoder(LANGUAGES, Report(), [preamble], raw_tex).decode(source, LANGUAGES.get(language), warn)


def printed(source, language="en", reference=None, **settings):
    own = LANGUAGES.get(language)
    text = choose_alternatives(
        decode(source, language, **settings), LANGUAGES.get(reference or language), own, LANGUAGES
    )
    return plain(Finisher(LANGUAGES, lambda *_: ()).finish(text, own)).replace("\u00a0", " ").replace("\u202f", " ")


def of_kind(kind, text):
    return [span for span in spans(text) if span.kind == kind]


def scripted(text):
    """The characters, with `^(…)` and `_(…)` around scripts, and `*` around italics."""
    forms = {"superscript": "^({})", "subscript": "_({})", "italic": "*{}*", "bold": "**{}**", "smallcaps": "SC({})"}
    pieces = (
        node if isinstance(node, str) else forms.get(node.kind, "{}").format(scripted(node.children)) for node in text
    )
    return "".join(pieces).replace("\u202f", " ").replace("\u00a0", " ")
