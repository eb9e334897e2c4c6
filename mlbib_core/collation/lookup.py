"""Finds the order that a name, an identifier or `icu:LOCALE` stands for."""

from __future__ import annotations

import re

from mlbib_core.base.diagnostics import Diagnostic, MlbibError, Report, Severity, did_you_mean
from mlbib_core.collation.generator import GeneratedOrder
from mlbib_core.collation.icu_order import AdaptedIcuOrder, IcuOrder, icu_collator
from mlbib_core.collation.order import Order
from mlbib_core.languages import Language, Languages
from mlbib_core.languages.files.schema import OrderDefinition
from mlbib_core.languages.identifiers.tags import UNDETERMINED, normal_tag

_ICU = "icu:"


class _FallbackOrder(GeneratedOrder):
    """The order used for want of ICU. It says so only if something is sorted."""

    def __init__(self, wanted: str, language: Language, report: Report, severity: Severity = "warning") -> None:
        super().__init__((language.order() or OrderDefinition())._replace(surnames={}), language)
        message = f"the order of {wanted} needs ICU, so a simpler one stands in; installing mlbib[icu] brings it"
        self._notice = Diagnostic("missing-icu", message, severity=severity)
        self._report = report

    def key(self, text: str) -> str:
        self._report.add(self._notice)
        return super().key(text)


def find_order(name: str | Language, languages: Languages, report: Report) -> Order:
    """The order of this name, or else of this language. An unknown name stops the run."""
    if isinstance(name, Language):
        return _build(_definition(name), name, report)
    if name.startswith(_ICU):
        return _icu_order(name.removeprefix(_ICU), languages, report)
    # A shipped variant's name starts with its language's.
    for owner in (*languages.with_user_files(), languages.identify(name.partition("-")[0]).language):
        if owner and name in owner.order_names:
            return _build(owner.order(name), owner, report)
    if language := languages.identify(name).language or languages.find(name):
        return find_order(language, languages, report)
    if languages.identify(name).candidates:
        raise MlbibError("unknown-order", f"unknown order '{name}'{languages.suggestion(name)}")
    variants = [variant for language in languages.with_files() for variant in language.order_names]
    raise MlbibError("unknown-order", f"unknown order '{name}'{did_you_mean(name, [*variants, *languages.names()])}")


def _definition(language: Language) -> OrderDefinition | None:
    """The language's order, or the variant that its tag asks for, as in `de-u-co-phonebk`."""
    asked = re.search(r"-u-(?:\w+-)*?co-(\w+)", language.tag)
    if asked is None or asked[1] == "standard":
        return language.order()
    variants = filter(None, map(language.order, language.order_names))
    handed_over = OrderDefinition(icu=language.tag, surnames=_surnames(language, language.tag))
    return next((each for each in variants if each.collation == asked[1]), handed_over)


def _build(definition: OrderDefinition | None, language: Language, report: Report) -> Order:
    if definition and not definition.icu:
        return GeneratedOrder(definition, language)
    if collator := icu_collator(definition.icu if definition else language.tag):
        return AdaptedIcuOrder(collator, definition.surnames if definition else {})
    # Most languages without a file sort well enough by the defaults, so that is no cause for a warning.
    return _FallbackOrder(language.name, language, report, "warning" if definition else "info")


def _icu_order(locale: str, languages: Languages, report: Report) -> Order:
    tag = normal_tag(locale.partition("@")[0].replace("root", UNDETERMINED)) or ""
    if not (tag.startswith(UNDETERMINED) or languages.find(tag)):
        raise MlbibError("unknown-order", f"'{locale}' is not an ICU locale, such as 'sv' or 'zh-u-co-stroke'")
    language = languages.get(tag)
    if collator := icu_collator(locale):
        return IcuOrder(collator, _surnames(language, locale))
    return _FallbackOrder(_ICU + locale, language, report)


def _surnames(language: Language, locale: str) -> dict[str, str]:
    """The readings of surnames, which do not apply if the locale asks for strokes or the like."""
    definition = language.order()
    by_reading = not re.search(r"(?:-co-|collation=)(?!pinyin)", locale)
    return dict(definition.surnames) if definition and by_reading else {}
