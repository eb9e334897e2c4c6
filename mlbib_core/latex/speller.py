"""Spells finished text in LaTeX, with nothing but what the document loads."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from urllib.parse import quote, unquote

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Kind, Node, Span, Text, concat, plain, spans
from mlbib_core.languages import Language
from mlbib_core.latex.characters import TIGHT_COLON, UNSPACED_COLON, Repertoire, with_bound_punctuation
from mlbib_core.latex.encodings import LANGUAGE_ENCODINGS
from mlbib_core.latex.methods import ChosenMethod, differs, environment
from mlbib_core.latex.planner import Plan
from mlbib_core.latex.polyglossia import for_luatex, line_breaking
from mlbib_core.latex.scripts import letter_script, script_name, script_runs
from mlbib_core.model.entry import split_keys
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.tex.writing.alphabet import FONT_ENCODINGS

_COMMANDS: dict[Kind, str] = {
    "italic": "emph", "bold": "textbf", "smallcaps": "textsc", "monospace": "texttt", "underline": "underline",
    "superscript": "textsuperscript", "subscript": "textsubscript",
    "no-italic": "textup", "no-bold": "textmd", "no-smallcaps": "textup",
}  # fmt: skip
_MATHS_PACKAGES = {
    "amsmath": re.compile(
        r"\\(?:text|operatorname|boldsymbol|pmb|[dt]frac|binom|overset|underset|substack|mod|x(?:right|left)arrow"
        r"|[lr][vV]ert|implies|dots[bc])(?![A-Za-z])"
    ),
    "amssymb": re.compile(
        r"\\(?:mathbb|mathfrak|varnothing|varkappa|Box|(?:black)?square|[lg]eqslant|(?:less|gtr)(?:sim|approx)|n[lg]eq"
        r"|su[bp]setneq|[lr]times|therefore|because|checkmark|hslash)(?![A-Za-z])"
    ),
}
_NEW_LINE = r"\unskip\hfil\break{}"
_PLAIN_ADDRESS = lazy_pattern(r"[\w.~:/?@!&'()*+,;=-]+", re.ASCII)  # what \url takes even in another's argument


def quoted_address(address: str, safe: str = "") -> str:
    """A link's address with percent codes for all that TeX could misread, except `%` and `#`."""
    quoted = quote(address, safe="%#/:?@!&'()*+,;=" + safe, errors="replace")
    # A lone parenthesis would end the PDF's string early under Texinfo.
    return re.sub(r"(\([^()]*\))|[()]", lambda found: found[1] or quote(found[0]), quoted)


class LatexSpeller:
    """Spells the texts of one work, which warnings name.

    `keys` has the spelling of each key in the list. `label_of` gives the LaTeX label to which a `ref` span links.
    """

    def __init__(
        self,
        plan: Plan,
        output_context: OutputContext,
        work: Work | None = None,
        keys: Mapping[str, str] = {},
        label_of: Callable[[str], str] = lambda _: "",
    ) -> None:
        self._document = plan.document
        self._methods = plan.methods
        self._repertoire = plan.repertoire
        self._output_context = output_context
        self._warn = (work or output_context.report).warn
        self._keys = keys
        self._label_of = label_of

    def reference(self, reference: Reference) -> str:
        """The reference's text, set in its language."""
        choice = self._methods.for_reference(reference) or self._default_method(reference.language)
        active = choice or self._methods.main_method
        if choice and choice.language.rtl != self._document.main.rtl:
            # As a paragraph of the other direction, it would take its label out of the column.
            text = self.text(reference.text, active)
            if self._can_turn():
                return "\\leavevmode\\mlbibturned{" + _switched(text + "\\mlbibfill", choice, None) + "}"
            return "\\leavevmode{}" + _switched(text, choice, None)
        body = "".join([self._url(node, active) or self.text((node,), active) for node in reference.text])
        return self._around(body.removeprefix(_NEW_LINE).rstrip(" "), choice)

    def _can_turn(self) -> bool:
        """Whether the document has the commands for an entry of the other direction."""
        return bool(self._document.loader)

    def _url(self, node: Node, active: ChosenMethod | None) -> str:
        r"""An address with `%` or `#` as \url, which takes these only outside all arguments; or nothing."""
        if isinstance(node, str) or node.kind != "link" or plain(node.children) != node.value:
            return ""
        packages = self._document.packages
        # bibentry and backref read a whole item as an argument, and a method of the user's may do so too.
        is_free = bool(self._keys) and packages.isdisjoint(("bibentry", "backref"))
        is_free &= active is None or (
            active.language.script == "Latn" and not environment(active.method)[0].endswith("{")
        )
        fits = "url" in packages and _PLAIN_ADDRESS.fullmatch(re.sub("[%#]", "", node.value))
        return f"\\url{{{node.value}}}" if is_free and fits else ""

    def label(self, text: Text) -> str:
        """A label or citation. LaTeX moves these and natbib compares them, so only a change of script is marked."""
        return self.text(_without_languages(text), self._methods.main_method)

    def _around(self, body: str, choice: ChosenMethod | None) -> str:
        if choice is None or not (self._document.changes_language or differs(choice, self._methods.main_method)):
            return body
        opening, closing = environment(choice.method)
        body = line_breaking(choice, self._document) + body
        # bibentry removes a period only at the very end.
        period = "." * ("bibentry" in self._document.packages and body.endswith("."))
        # An environment could take a bracket for the start of its options.
        return f"{opening.rstrip()}%\n{'{}' * body.startswith('[')}{body.removesuffix(period)}%\n{closing}{period}"

    def _default_method(self, language: Language, identifier: str = "") -> ChosenMethod | None:
        """The method for a language that is not loaded."""
        default = self._methods.default()
        known = default.language if default else None if self._methods.main_method else self._methods.main
        if not (language.romanised or (known and known.base == language.base)):
            outcome = f"is set as {default.method.name}" if default else "is left unmarked"
            message = f"the document does not load {language.name}, so text in it {outcome}"
            if self._methods.choose(language):
                message = f"'{identifier}' means another package than the one that loads {language.name} here, "
                message += f"so that text {outcome}; write '{language.name}'"
            self._warn("language-not-loaded", message, once=language.base)
        return default

    def text(self, text: Text, active: ChosenMethod | None) -> str:
        """The text as TeX. `active` is the method in force around it."""
        return "".join(
            [self._string(node, active) if isinstance(node, str) else self.span(node, active) for node in text]
        )

    def _string(self, string: str, active: ChosenMethod | None) -> str:
        language = active.language if active else self._methods.main
        string = with_bound_punctuation(string)
        if language.base == "fr" and active and len(parts := TIGHT_COLON.split(string)) > 1:
            colon = UNSPACED_COLON if self._repertoire.unicode_engine else r"\string:"
            return colon.join(self._string(part, active) for part in parts[::2])
        if language.script == "Latn" and string.isascii():
            return self._spelt(string, active)
        pieces = []
        for script, run in script_runs(string, language):
            choice = self._methods.for_script(script) if script else None
            spelt = self._spelt(run, choice or active)
            pieces.append(_switched(spelt, choice, active))
        return "".join(pieces)

    def _spelt(self, string: str, active: ChosenMethod | None) -> str:
        spelt = self._repertoire_under(active).spell(string, _script(active), self._warn_missing)
        return for_luatex(spelt, active, self._document)

    def _respelt(self, source: str, active: ChosenMethod | None) -> str:
        spelt = self._repertoire_under(active).respell(source, _script(active), self._warn_missing)
        return for_luatex(spelt, active, self._document)

    def _repertoire_under(self, active: ChosenMethod | None) -> Repertoire:
        encoding = LANGUAGE_ENCODINGS.get(active.language.base) if active else None
        return self._repertoire.under(encoding) if encoding else self._repertoire

    def span(self, span: Span, active: ChosenMethod | None) -> str:
        if span.kind == "lang":
            language = self._output_context.languages.get(span.value)
            choice = self._methods.choose(language, span.detail) or self._default_method(language, span.detail)
            return _switched(
                line_breaking(choice, self._document) + self.text(span.children, choice or active), choice, active
            )
        if span.kind == "link":
            return self._link(span, active)
        if span.kind == "math" and self._has_packages_for(span.value):
            return f"${self._formula(span.value)}$"
        if span.kind == "logo":
            return self._repertoire.in_latin(span.value + "{}", _script(active))
        if span.kind == "raw" and (self._keys or not any(each.kind == "cite" for each in spans(span.children))):
            ending = "{}" if re.search(r"\\[A-Za-z]+ ?\Z", span.value) else ""
            definition = "" if self._keys else span.detail  # a `thebibliography` has these before it
            return self._respelt(definition + span.value, active) + ending
        if span.kind == "cite" and (command := self._citation(span, active)):
            return command
        if span.kind == "monospace" and plain(span.children).isascii() and (latin := self._latin_within(active)):
            return _switched(self.span(span, latin), latin, active)
        inner = self.text(span.children, active)
        if span.kind == "newblock":
            return "\n\\newblock "
        if span.kind == "block":
            return f"{_NEW_LINE}{inner} " if span.value in ("block", "indent") else f" \\newblock {inner} "
        if span.kind == "ref" and (label := self._label_of(span.value)):
            return f"{{\\hyperref[{label}]{{{inner}}}}}"
        return f"\\{_COMMANDS[span.kind]}{{{inner}}}" if span.kind in _COMMANDS else inner

    def _citation(self, span: Span, active: ChosenMethod | None) -> str:
        entries = map(self._output_context.library.get, split_keys(span.value))
        keys = [self._keys.get(entry.key, "") if entry else "" for entry in entries]
        if not (keys and all(keys)):
            return ""
        note = f"[{{{self._string(span.detail, active)}}}]" if span.detail else ""
        command = "citep" if "natbib" in self._document.packages else "cite"
        return self._repertoire.in_latin(f"\\{command}{note}{{{','.join(keys)}}}", _script(active))

    def _link(self, span: Span, active: ChosenMethod | None) -> str:
        shown = plain(span.children)
        packages = self._document.packages
        if unquote(shown) != unquote(span.value):
            inner = self.text(span.children, active)
        else:
            latin = self._latin_within(active)
            if "url" in packages and shown == span.value and _PLAIN_ADDRESS.fullmatch(shown):
                return _switched(
                    self._repertoire.in_latin(f"\\url{{{shown}}}", _script(latin or active)), latin, active
                )
            parts = (self._string(part, latin or active) for part in re.split(r"(?<=[/?&])(?=[^/])", shown))
            inner = _switched("\\texttt{" + "\\allowbreak{}".join(parts) + "}", latin, active)
        if "hyperref" not in packages:
            return inner
        address = re.sub("[%#]", r"\\\g<0>", quoted_address(span.value))
        return f"\\href{{{address}}}{{{inner}}}"

    def _latin_within(self, active: ChosenMethod | None) -> ChosenMethod | None:
        """The method for an address in another script, which must keep its direction and have a monospace font."""
        return self._methods.for_script("Latn") if _script(active) not in ("", "Latn") else None

    def _has_packages_for(self, formula: str) -> bool:
        for package, commands in _MATHS_PACKAGES.items():
            if package not in self._document.packages and (found := commands.search(formula)):
                message = f"{found[0]} needs the package {package}, so the formula is set as text"
                self._warn("tex-package", message, once=package)
                return False
        return True

    def _formula(self, formula: str) -> str:
        def spelt(found: re.Match[str]) -> str:
            text = self._repertoire.spell(found[0], "Latn", self._warn_missing)
            return text if text.startswith("\\ensuremath") or self._repertoire.unicode_engine else f"\\mbox{{{text}}}"

        return re.sub("[^\x00-\x7f]", spelt, formula)

    def _warn_missing(self, character: str) -> None:
        script = letter_script(character[0])
        encoding = FONT_ENCODINGS.get(script)
        subject, cure = f"letters in {script_name(script)}", "use xelatex or lualatex"
        if script in ("", "Latn") or encoding in self._repertoire.font_encodings:
            subject = f"'{character}' (U+{ord(character[0]):04X})"
        elif encoding:
            cure = f"load \\usepackage[{encoding},T1]{{fontenc}}, or {cure}"
        self._warn("tex-font", f"the document's encodings lack {subject}, so ASCII stands in; {cure}", once=subject)


def _without_languages(text: Text) -> Text:
    parts = (node if isinstance(node, str) else node.holding(_without_languages(node.children)) for node in text)
    return concat(*(part.children if isinstance(part, Span) and part.kind == "lang" else part for part in parts))


def _script(active: ChosenMethod | None) -> str:
    return active.language.script if active else ""


def _switched(inner: str, choice: ChosenMethod | None, active: ChosenMethod | None) -> str:
    return choice.method.opening + inner + choice.method.closing if choice and differs(choice, active) else inner
