"""Tells quotation marks from apostrophes and from babel's shorthands, and pairs them."""

from __future__ import annotations

from mlbib_core.base import limits
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Node, Span, Text, concat
from mlbib_core.languages import Language

_HYPHENS = {"-": "", "=": "-", "~": "-", "|": "", '"': ""}
_GUILLEMETS = {"<": "«", ">": "»"}
_LOW_QUOTES = {"`": "``", "'": "''"}
_DIAERESES = dict(zip("aeiouAEIOU", "äëïöüÄËÏÖÜ", strict=True))
_PUNCTUATION = _HYPHENS | _GUILLEMETS | _LOW_QUOTES
_DOUBLED = {letter: letter for letter in "cflmnprtCFLMNPRT"}  # `"ck` and `"ff` change only at a line's end

# What `"` and the next character mean under each language's babel option.
_SHORTHANDS = {
    "de": _PUNCTUATION | _DIAERESES | _DOUBLED | {"s": "ß", "z": "ß", "S": "SS", "Z": "SZ", "/": "/"},
    "pl": _PUNCTUATION | dict(zip("acelnorszACELNORSZ", "ąćęłńóźśżĄĆĘŁŃÓŹŚŻ", strict=True)),
    "sl": _PUNCTUATION | dict(zip("cszCSZ", "čšžČŠŽ", strict=True)),
    "sv": _PUNCTUATION | dict(zip("aowAOW", "äöåÄÖÅ", strict=True)),
    "es": _PUNCTUATION | dict(zip("uUaocC", "üÜªºçÇ", strict=True)),
    "ca": _PUNCTUATION | dict(zip("iuIUcC", "ïüÏÜçÇ", strict=True)) | {"l": "l·", "L": "L·"},
    **dict.fromkeys(("nl", "af"), _PUNCTUATION | _DIAERESES | {"y": "ij", "Y": "IJ"}),
    **dict.fromkeys(("ru", "uk", "bg", "be", "da", "nb", "nn", "no", "fi", "pt", "is", "et", "cs", "sk"), _PUNCTUATION),
}
_BEFORE_A_WORD = frozenset(" ~([{/—–-:`\u00a0")
# Two commas open a quotation, which ends in any of the marks that people type for that.
_LOW_QUOTE = lazy_pattern(
    r"""(?<![^\s{(\[~/-]),,(?=[^\s,])(?:((?:(?!,,).){1,500}?)(?:``|''|(?<!\\)"['`]?(?!\w)|[“”]))?"""
)
# Straight single marks around words; not the apostrophes of `'t Hooft`, `rock 'n' roll` or `the '90s`.
_SINGLE_QUOTE = lazy_pattern(r"""(?<![^\s(\["])'(?=(?![nst]\b)[^\W\d](?:[^'`]|'\w){0,300}+(?<![\s\\])'(?!\w))""")
_ANGLED = lazy_pattern(r"<<([^<>]{1,500})>>")


def with_tex_quotes(source: str, language: Language) -> str:
    """The source with TeX's opening marks for the others that open a quotation: two commas, `'` and `<<`."""
    if ",," in source:
        source = _LOW_QUOTE.sub(lambda found: f"``{found[1]}''" if found[1] else "„", source)
    if source.count("'") > 1:
        source = _SINGLE_QUOTE.sub("`", source)
    if "<<" in source and language.quotes[0].startswith("«"):
        source = _ANGLED.sub(lambda found: f"``{found[1].strip(' ~')}''", source)
    return source


def shorthands(language: Language) -> dict[str, str]:
    return _SHORTHANDS.get(language.base, {})


class PairedQuote(str):
    """A typed `"` that has a partner; `mark` is the same mark in TeX's own spelling."""

    mark = ""


def pair_straight_quotes(tokens: list[str], language: Language) -> None:
    """Replace each `"` that opens or closes a quotation with a `PairedQuote` one. The rest are shorthands, or text."""
    meanings = shorthands(language)
    sure: list[int] = []  # openers that cannot be shorthands
    doubtful: list[int] = []
    for index, token in enumerate(tokens):
        if token != '"':
            continue
        before = tokens[index - 1][-1] if index else " "
        following = tokens[index + 1] if index + 1 < len(tokens) else " "
        after = following[0]
        ends_quotation = sure and (after == '"' or (after == "-" and following[1:2].isupper()))  # "Faust"-Ausgabe
        if after in meanings and not after.isalpha() and before not in _BEFORE_A_WORD and not ends_quotation:
            continue
        unspaced = max(before, after) > "\u2e80"  # CJK text has no spaces to tell by
        if before not in " ~([{" and (not after.isalnum() or unspaced) and (sure or doubtful):
            opener = (sure or doubtful).pop()
            while doubtful and doubtful[-1] > opener:
                doubtful.pop()
            for place, mark in ((opener, "``"), (index, "''")):
                tokens[place] = paired = PairedQuote('"')
                paired.mark = mark
        elif after != " " and (before in _BEFORE_A_WORD or unspaced) and not (meanings and after in "`'<>"):
            is_letter_shorthand = after in meanings and after not in _DOUBLED and after.isalpha()
            (doubtful if is_letter_shorthand else sure).append(index)


class QuotationBuilder:
    """Collects one group's nodes, and wraps those between paired marks in a `quoted` span."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self._open: list[tuple[int, bool]] = []  # where each unclosed mark stands, and whether it is double

    def open(self, count: int) -> None:
        for double in [True] * (count // 2) + [False] * (count % 2):
            if len(self._open) < limits.NESTING // 10:
                self._open.append((len(self.nodes), double))
            self.nodes.append("“" if double else "‘")

    def close(self, count: int, in_word: bool) -> None:
        while count:
            single_is_open = bool(self._open) and not self._open[-1][1]
            if count == 1 or (count % 2 and single_is_open):
                count -= 1
                closes = single_is_open and not in_word
                # Single marks are a level of quotation only inside double ones.
                if closes and any(double for _, double in self._open):
                    self._wrap()
                    continue
                if closes:
                    self._open.pop()
                self.nodes.append("’")
                continue
            count -= 2
            if self.in_quotation:
                while not self._open[-1][1]:
                    self._open.pop()
                self._wrap()
            else:
                self.nodes.append("”")

    @property
    def in_quotation(self) -> bool:
        return any(double for _, double in self._open)

    def text(self) -> Text:
        return tuple(self.nodes) if len(self.nodes) == 1 and self.nodes[0] else concat(*self.nodes)

    def _wrap(self) -> None:
        start = self._open.pop()[0]
        self.nodes[start:] = [Span("quoted", concat(*self.nodes[start + 1 :]))]
