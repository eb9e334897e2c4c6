"""The one table of options. pandoc's metadata, `conf.py` and the command line all derive from it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.base.option_values import (
    list_of,
    none_or,
    one_of,
    parse_count,
    parse_encoding,
    parse_field_names,
    parse_flag,
    parse_fonts,
    parse_forms,
    parse_keys,
    parse_limit,
    parse_schemes,
    parse_sort,
    parse_terms,
    parse_word,
)
from mlbib_core.base.presets import PRESETS, Preset
from mlbib_core.base.records import FrozenRecord, NamedTuple, field, replace


class Default(str):
    """A value that the user did not set, so that a preset may replace it."""


class DefaultTable(dict[str, str]):
    """An empty table that the user did not set."""


def _declare(convert: Callable[[object], object], metavar: str, summary: str) -> dict[str, Any]:
    return {"convert": convert, "metavar": metavar, "summary": summary}


class Options(FrozenRecord):
    """How a bibliography is made. Values may also be given as they are typed on the command line."""

    preset: str = field(
        default="",
        metadata=_declare(
            none_or(*filter(None, PRESETS)), "NAME", "the defaults of citeproc, journal or sphinxcontrib-bibtex"
        ),
    )
    style: str = field(
        default=Default("plain"),
        metadata=_declare(parse_word, "STYLE", "a built-in style, a .csl, .nbst or .bst file, csl:NAME or pybtex:NAME"),
    )
    reference_language: str = field(
        default=Default("entry"),
        metadata=_declare(parse_word, "ID", "the language of each reference's terms: entry, document or a language"),
    )
    citation_language: str = field(
        default="document", metadata=_declare(parse_word, "ID", "the same for citations in the text")
    )
    default_language: str = field(
        default="", metadata=_declare(parse_word, "ID", "the language of entries that state none")
    )
    guess_language: str = field(
        default="case",
        metadata=_declare(
            one_of("case", "full", "off"), "USE", "what a guessed language is used for: case, full or off"
        ),
    )
    order: str = field(default="", metadata=_declare(parse_word, "NAME", "an alphabetical order's name, or a language"))
    language_groups: Sequence[str] = field(
        default=(), metadata=_declare(list_of(r"[\s,]+"), "ID,…", "languages whose entries come first, in this order")
    )
    translations: str = field(
        default="title",
        metadata=_declare(
            one_of("author", "title", "full", "original-first"),
            "LAYOUT",
            "how much of a translation's original shows: author, title, full or original-first",
        ),
    )
    original_brackets: str = field(
        default="style",
        metadata=_declare(
            one_of("style", "square", "round"), "KIND", "around a translation's original title: style, square or round"
        ),
    )
    forms: str | Mapping[str, str | Sequence[str]] = field(
        default=Default("typed"),
        metadata=_declare(
            parse_forms,
            "FORMS",
            "typed, original, apa, chicago, mla, or as in russian=apa or titles=romanised+translated",
        ),
    )
    romanise: Mapping[str, str] = field(
        default_factory=DefaultTable,
        metadata=_declare(parse_schemes, "ID=SCHEME,…", "romanise by rule, as in russian=ala-lc"),
    )
    paired: str = field(
        default="",
        metadata=_declare(
            none_or("original-first", "translated-first"),
            "ORDER",
            "print a work in two languages: original-first or translated-first",
        ),
    )
    language_note: bool = field(default=False, metadata=_declare(parse_flag, "", "end a foreign work in (In Russian)"))
    syllable_initials: bool = field(
        default=False, metadata=_declare(parse_flag, "", "an initial for each syllable of pinyin: Lin M. H.")
    )
    highlight: Sequence[str] = field(
        default=(), metadata=_declare(list_of(r";|\sand\s"), "NAME;…", "people whose names are set in bold")
    )
    omit: Sequence[str] = field(default=(), metadata=_declare(parse_field_names, "FIELD,…", "fields to leave out"))
    append: Sequence[str] = field(
        default=(),
        metadata=_declare(parse_field_names, "FIELD,…", "fields to add where the style leaves them out"),
    )
    annotations: bool = field(default=False, metadata=_declare(parse_flag, "", "print each entry's annotation"))
    back_links: bool = field(
        default=False, metadata=_declare(parse_flag, "", "link each reference to the places that cite it")
    )
    abbreviations: str = field(default="", metadata=_declare(parse_word, "FILE", "a JSON list of short journal names"))
    narrative_and: str = field(
        default=Default(""),
        metadata=_declare(
            none_or("word", "style"), "MODE", "what joins the authors of a narrative citation: word or style"
        ),
    )
    shorthands: bool = field(default=False, metadata=_declare(parse_flag, "", "cite a work by its shorthand"))
    max_names: int | str = field(
        default=0, metadata=_declare(parse_limit, "N", "a reference with more names ends them in et al.; or all")
    )
    min_names: int = field(default=0, metadata=_declare(parse_count, "N", "how many names stand before that et al."))
    max_cite_names: int | str = field(default=0, metadata=_declare(parse_limit, "N", "the same limit for citations"))
    sort: Sequence[str] = field(
        default=(), metadata=_declare(parse_sort, "FIELD,…", "the list's order, as in -date,author; or cited, or style")
    )
    reverse_numbers: bool = field(default=False, metadata=_declare(parse_flag, "", "number the list downwards"))
    cited_before: Sequence[str] = field(
        default=(), metadata=_declare(parse_keys, "KEY,…", "works that count as cited first, as on earlier pages")
    )
    min_crossrefs: int = field(
        default=2,
        metadata=_declare(parse_count, "N", "how many cited entries bring their crossref parent into the list"),
    )
    min_translations: int = field(
        default=2, metadata=_declare(parse_count, "N", "how many cited translations bring their original into the list")
    )
    title_case: str = field(
        default="style", metadata=_declare(one_of("style", "keep"), "MODE", "style, or keep to never change case")
    )
    fonts: Mapping[str, str] = field(
        default_factory=dict, metadata=_declare(parse_fonts, "ELEMENT=FONT,…", "fonts, as in name=smallcaps,title=bold")
    )
    terms: Mapping[str, Mapping[str, Any]] = field(
        default_factory=dict,
        metadata=_declare(parse_terms, "ID.TERM=TEXT,…", "your own terms, as in german.phdthesis=Doktorarbeit"),
    )
    language_files: Sequence[str] = field(
        default=(), metadata=_declare(list_of(","), "FILE,…", "your own language files")
    )
    encoding: str = field(default="", metadata=_declare(parse_encoding, "NAME", "the encoding of the sources"))
    raw_tex: bool = field(
        default=False, metadata=_declare(parse_flag, "", "pass unknown commands through to TeX output")
    )
    strict: bool = field(default=False, metadata=_declare(parse_flag, "", "fail if there is any warning"))

    # The host supplies these in its own way, so they have no `mlbib-` name.
    lang: str = ""  # the document's language; empty if it states none
    search_path: Sequence[str] = ()  # the folders in which styles and language files are looked for
    printable_scripts: frozenset[str] = frozenset()  # if the output has only these, a romanised form stands in

    def __post_init__(self) -> None:
        for option in DECLARED:
            value = getattr(self, option.attribute)
            try:
                if isinstance(value, Default):
                    value = Default(self.compatibility.defaults.get(option.attribute, value))
                elif not isinstance(value, DefaultTable):
                    value = option.convert(value)
                object.__setattr__(self, option.attribute, value)
            except ValueError as error:
                raise MlbibError("bad-option", f"the option {option.name} {error}") from None
        if self.min_names and not (self.max_names or self.max_cite_names):
            raise MlbibError("bad-option", "the option min-names needs max-names or max-cite-names")
        if isinstance(self.max_names, int) and self.min_names > self.max_names > 0:
            raise MlbibError("bad-option", f"the option min-names may be at most max-names, which is {self.max_names}")

    def forms_of(self, tags: Sequence[str]) -> str | Mapping[str, Sequence[str]]:
        """The option `forms` for a language, given its tag and those of its ancestors."""
        forms = self.forms
        if isinstance(forms, str) or not any(isinstance(each, str) for each in forms.values()):
            return forms
        return next((str(forms[tag]) for tag in (*tags, "default") if tag in forms), "typed")

    @property
    def compatibility(self) -> Preset:
        """The behaviours of the preset."""
        return PRESETS[self.preset]


class Declared(NamedTuple):
    """One row of the table. An option with no `metavar` is a flag."""

    name: str
    attribute: str
    convert: Callable[[object], object]
    metavar: str
    summary: str


DECLARED = tuple(
    Declared(name.replace("_", "-"), name, **option.metadata)
    for name, option in Options.record_fields.items()
    if option.metadata
)


def updated(options: Options, values: Mapping[str, object], prefix: str = "", others: Iterable[str] = ()) -> Options:
    """The options with values that a user typed, named `prefix` + name. `others` are further names to suggest."""
    attributes = {option.attribute for option in DECLARED}
    changes: dict[str, Any] = {}
    for typed, value in values.items():
        attribute = typed[len(prefix) :].replace("-", "_")
        if attribute not in attributes:
            names = [option.attribute if prefix.endswith("_") else option.name for option in DECLARED]
            hint = did_you_mean(typed[len(prefix) :], [*names, *others]).replace(" '", f" '{prefix}", 1)
            raise MlbibError("bad-option", f"there is no option '{typed}'{hint}")
        changes[attribute] = value
    return replace(options, **changes)
