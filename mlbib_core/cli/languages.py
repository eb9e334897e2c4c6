"""`mlbib languages`: lists the languages, or shows what an identifier reaches."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from mlbib_core.base.diagnostics import MlbibError, Report
from mlbib_core.cli.common import add_options, emit, options_from
from mlbib_core.languages import Language, Languages
from mlbib_core.languages.csl_locales import locale_name
from mlbib_core.processor.configuration import load_languages


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("identifier", nargs="?", metavar="ID", help="a babel name, a code, a tag or a prefix")
    add_options(parser, only=("language-files",))


def run(arguments: argparse.Namespace) -> int:
    languages = load_languages(options_from(arguments), Report())
    emit(_listing(languages) if arguments.identifier is None else _description(arguments.identifier, languages))
    return 0


def _listing(languages: Languages) -> str:
    english = languages.get("en")
    rows = [("Tag", "Language", "Names")]
    for language in languages.with_files():
        is_dialect = language.tag != language.base
        names = [name for name in languages.aliases(language) if "-" not in name] or [language.name]
        rows.append((language.tag, "  dialect" if is_dialect else english.name_of(language), ", ".join(names)))
    return (
        _table(rows) + "\nOther languages take their terms from CSL's locales and CLDR; try 'mlbib languages welsh'.\n"
    )


def _description(identifier: str, languages: Languages) -> str:
    identified = languages.identify(identifier)
    language = identified.language or (None if identified.candidates else languages.find(identifier))
    if language is None:
        fault = "is ambiguous" if identified.candidates else "is not a known language"
        raise MlbibError("unknown-language", f"'{identifier}' {fault}{languages.suggestion(identifier)}")
    facts = [
        ("Language", f"{language.name} ({languages.get('en').name_of(language)})"),
        ("Tag", language.tag),
        ("Dialect of", ", ".join(language.lineage[1:])),
        ("Names", ", ".join(languages.aliases(language))),
        ("Script", language.script + (", right to left" if language.rtl else "")),
        ("Terms from", _sources(language, languages)),
        ("Dates", language.date(2003, 9, 1)),
        ("Quotations", "{0}… {2}…{3} …{1}".format(*language.quotes)),
        ("Order", _order(language)),
        ("Other orders", ", ".join(language.order_names)),
    ]
    methods = languages.methods(identifier if identified.language else language.tag)
    rows = [(method.marker, f"{method.opening}…{method.closing}") for method in methods]
    return _table([fact for fact in facts if fact[1]]) + ("\n" + _table([("Method", "Writes"), *rows]) if rows else "")


def _sources(language: Language, languages: Languages) -> str:
    has_file = any(each.tag in language.lineage for each in languages.with_files())
    has_locale = any(map(locale_name, language.lineage))
    sources = ["its language file"] * has_file + [f"CSL's locale {language.csl_locale}"] * has_locale
    return ", ".join(sources) or "English"


def _order(language: Language) -> str:
    order = language.order()
    if order is None or order.icu:
        return f"ICU's for {order.icu if order else language.tag}"
    return " ".join(order.alphabet) or "the default alphabet"


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)
