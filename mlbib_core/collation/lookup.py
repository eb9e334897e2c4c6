"""Finds the order that a name, an identifier or `icu:LOCALE` stands for."""

from __future__ import annotations

import re

from mlbib_core.collation.generator import GeneratedOrder
from mlbib_core.collation.icu_order import AdaptedIcuOrder, IcuOrder, icu_collator
from mlbib_core.collation.order import Order
from mlbib_core.diagnostics import Diagnostic, MlbibError, Report, did_you_mean
from mlbib_core.languages import Language, Languages
from mlbib_core.languages.schema import OrderDefinition
from mlbib_core.languages.tags import UNDETERMINED, normal_tag

_ICU = "icu:"
_INSTALL = "install the extra with: pip install 'mlbib[icu]'"


def find_order(name: str, languages: Languages, report: Report) -> Order:
    """The order of this name, or else of this language. An unknown name stops the run."""
    if name.startswith(_ICU):
        return _icu_order(name.removeprefix(_ICU), languages, report)
    language = languages.get(name)
    owner = _owner(name, language, languages)
    if owner:
        return _build(owner.order(name), owner, report)
    if language.tag == UNDETERMINED and not normal_tag(name):
        names = [order for each in languages.with_files() for order in each.order_names]
        hint = did_you_mean(name, [*names, *(each.name for each in languages.with_files())])
        raise MlbibError("unknown-order", f"unknown order '{name}'{hint or languages.suggestion(name)}")
    return _build(_definition(language), language, report)


def _owner(name: str, language: Language, languages: Languages) -> Language | None:
    """The language that has a variant of this name. A shipped variant's name starts with its language's."""
    if language.tag == UNDETERMINED:
        language = languages.get(name.partition("-")[0])
    return next((each for each in (*languages.with_user_files(), language) if name in each.order_names), None)


def _definition(language: Language) -> OrderDefinition | None:
    """The language's order, or the variant that its tag asks for, as in `de-u-co-phonebk`."""
    asked = re.search(r"-u-(?:\w+-)*?co-(\w+)", language.tag)
    if asked is None or asked[1] == "standard":
        return language.order()
    variants = filter(None, map(language.order, language.order_names))
    return next((each for each in variants if each.collation == asked[1]), OrderDefinition(icu=language.tag))


def _build(definition: OrderDefinition | None, language: Language, report: Report) -> Order:
    if definition is None:
        return _order_without_file(language, report)
    if definition.icu:
        if collator := _collator(definition.icu):
            return AdaptedIcuOrder(collator, definition.surnames)
        report.warn(
            "missing-icu", f"the order of {language.tag} needs ICU, so the list may be out of order; {_INSTALL}"
        )
    return GeneratedOrder(definition, language)


def _order_without_file(language: Language, report: Report) -> Order:
    if collator := _collator(language.tag):
        return AdaptedIcuOrder(collator, {})
    message = (
        f"no language file gives the order of {language.name}, so the default order stands in; for CLDR's, {_INSTALL}"
    )
    report.add(Diagnostic("missing-icu", message, severity="info"))
    return GeneratedOrder(OrderDefinition(), language)


def _icu_order(locale: str, languages: Languages, report: Report) -> Order:
    code = re.split(r"[-_@]", locale)[0]
    language = languages.get(code)
    if code not in ("root", UNDETERMINED) and not (normal_tag(code) and languages.find(code)):
        raise MlbibError("unknown-order", f"'{locale}' is not an ICU locale, such as 'sv' or 'zh-u-co-stroke'")
    if collator := _collator(locale):
        by_reading = not re.search(r"co-|collation=|Hant|TW|HK|MO", locale) or "pinyin" in locale
        definition = language.order()
        return IcuOrder(collator, definition.surnames if definition and by_reading else {})
    report.warn("missing-icu", f"{_ICU}{locale} needs ICU, so the order of {language.name} stands in; {_INSTALL}")
    return GeneratedOrder(language.order() or OrderDefinition(), language)


def _collator(locale: str) -> object | None:
    try:
        return icu_collator(locale)
    except ValueError:
        raise MlbibError("unknown-order", f"ICU does not accept the locale '{locale}'") from None
