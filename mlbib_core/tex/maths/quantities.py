r"""siunitx's numbers and units as plain TeX: `\SI{3e8}{\metre\per\second}` is 3 × 10⁸ m s⁻¹."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.languages import Language
from mlbib_core.tex.tokens import Stream


def _table(pairs: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in pairs.split())


_PREFIXES = _table("""
    quecto=q ronto=r yocto=y zepto=z atto=a femto=f pico=p nano=n micro=µ milli=m centi=c deci=d deca=da deka=da
    hecto=h kilo=k mega=M giga=G tera=T peta=P exa=E zetta=Z yotta=Y ronna=R quetta=Q
    kibi=Ki mebi=Mi gibi=Gi tebi=Ti pebi=Pi exbi=Ei
""")
_UNITS = _table(r"""
    ampere=A candela=cd kelvin=K kilogram=kg gram=g metre=m meter=m mole=mol second=s becquerel=Bq degreeCelsius=°C
    celsius=°C coulomb=C farad=F gray=Gy hertz=Hz henry=H joule=J lumen=lm katal=kat lux=lx newton=N ohm=Ω pascal=Pa
    radian=rad siemens=S sievert=Sv steradian=sr tesla=T volt=V watt=W weber=Wb astronomicalunit=au bel=B dalton=Da
    day=d decibel=dB degree=° electronvolt=eV hectare=ha hour=h litre=L liter=L arcminute=′ minute=min arcsecond=″
    neper=Np tonne=t percent=\% angstrom=Å atomicmassunit=u bar=bar barn=b knot=kn mmHg=mmHg nauticalmile=M bit=bit
    byte=B clight=c year=yr parsec=pc lightyear=ly gauss=G molar=M torr=Torr
""")
# The abbreviations, such as \MHz and \um, are a unit's symbol with a prefix.
_ABBREVIATION = lazy_pattern(
    r"(?P<prefix>[afpnumcdhkMGT]?)(?P<unit>g|m|s|mol|A|[lL]|Hz|N|Pa|ohm|V|Wh?|J|eV|F|H|K|B|C|T)"
)
_POWERS_BEFORE = {"square": "2", "cubic": "3"}
_POWERS_AFTER = {"squared": "2", "cubed": "3"}
_UNIT_PIECE = lazy_pattern(
    r"\\(?P<taking>tothe|raiseto|of|highlight) *(?:\{(?P<argument>[^{}]*)\}|(?P<sign>\w))|\\(?P<name>[A-Za-z]+) *"
    r"|(?P<script>[_^])(?:\{(?P<group>[^{}]*)\}|(?P<single>-?\d+|.))|(?P<space>[.~ ]+)|\\.|."
)
_EXPONENT = lazy_pattern(r"(?P<mantissa>.*?)[eEdD](?P<exponent>[+−]?\d+)")
_LONG_NUMBER = lazy_pattern(r"(?<![\d.])\d{5,}")
_THIN = "\u202f"


def symbol_of(name: str) -> str | None:
    """The TeX for a unit or prefix that is written out, outside any quantity."""
    return None if name in ("day", "year", "bar") else _UNITS.get(name) or _PREFIXES.get(name)


def expansion(name: str, stream: Stream, language: Language) -> str:
    """The TeX for one of the package's commands, whose arguments are read from the stream."""

    def argument() -> str:
        return "".join(stream.argument()).strip()

    option = "".join(stream.option() or ())
    if name in ("si", "unit"):  # the package `units` has the number as an option
        return _quantity([option] if "=" not in option and option[:1].isdigit() else [], argument(), "")
    if name == "ang":
        parts = zip(argument().split(";"), "°′″", strict=False)
        return "".join(_number(number) + sign for number, sign in parts if number.strip())
    numbers, last = [argument()], ""
    if name.endswith("range"):
        numbers, last = [*numbers, argument()], "–"
    elif name.endswith("list"):
        numbers, last = numbers[0].split(";"), f" {language.term('and')} "
    elif name.endswith("product"):
        numbers, last = numbers[0].split("x"), " × "
    before = _unit("".join(stream.option() or ())) if name == "SI" else ""
    return before + _quantity(numbers, "" if name.startswith("num") else argument(), last)


def _quantity(numbers: list[str], unit: str, last: str) -> str:
    """The numbers with the unit after each, or in a range after the last. `last` stands before the last number."""
    unit = _unit(unit)
    tail = _THIN * (unit not in ("", "°", "′", "″")) + unit
    if last == "–" or not numbers:
        return last.join(map(_number, numbers)) + tail if numbers else unit
    *others, final = (_number(number) + tail if number.strip() else unit for number in numbers)
    return (last if "×" in last else ", ").join(others) + last * bool(others) + final


def _number(typed: str) -> str:
    number = re.sub(r"\s+|\\,", "", re.sub(r"\+-|\\pm", "±", typed)).replace("-", "−")
    if "\\" in number:
        return f"\\ensuremath{{{typed}}}"
    if "x" in number:
        return " × ".join(map(_number, number.split("x")))
    power = ""
    if found := _EXPONENT.fullmatch(number):
        number, power = found["mantissa"], f"10\\textsuperscript{{{found['exponent'].lstrip('+')}}}"
    number = re.sub(r"(?<!\d)\.(?=\d)", "0.", number)
    number = _LONG_NUMBER.sub(lambda digits: _in_threes(digits[0]), number)
    number = re.sub("(?<=.)±", " ± ", number)
    if power and any(map(str.isdigit, number)):
        return f"({number}) × {power}" if "±" in number else f"{number} × {power}"
    return number + power


def _in_threes(digits: str) -> str:
    first = len(digits) % 3 or 3
    return _THIN.join([digits[:first], *(digits[start : start + 3] for start in range(first, len(digits), 3))])


def _unit(typed: str) -> str:
    r"""A unit, spelt with macros such as `\kilo\gram\per\square\metre` or literally as `kg.m^{-2}`."""
    factors: list[list[str]] = []  # each with its symbol and its power
    prefix = power = ""
    is_inverse = is_open = False

    def add(symbol: str, *, joins: bool) -> None:
        nonlocal prefix, power, is_inverse
        if joins and factors and not is_inverse:
            factors[-1] = [_with_power(*factors[-1]) + prefix + symbol, power]
        else:
            factors.append([prefix + symbol, f"-{power or 1}" if is_inverse else power])
        prefix, power, is_inverse = "", "", False

    for piece in _UNIT_PIECE.finditer(typed):
        name = piece["name"] or piece["taking"] or ""
        argument = piece["argument"] or piece["sign"] or piece["group"] or piece["single"] or ""
        if name in _PREFIXES:
            prefix = _PREFIXES[name]
        elif name == "per":
            is_inverse = True
        elif name in (*_POWERS_BEFORE, "raiseto"):
            power = _POWERS_BEFORE.get(name, argument)
        elif factors and (name in (*_POWERS_AFTER, "tothe") or piece["script"] == "^") and "\\" not in argument:
            factors[-1][1] = "-" * factors[-1][1].startswith("-") + _POWERS_AFTER.get(name, argument)
        elif factors and (name == "of" or piece["script"] == "_"):
            factors[-1][0] += f"\\textsubscript{{{argument}}}"
        elif piece["space"] or name in ("highlight", "cancel"):
            is_open = False
        elif symbol := _UNITS.get(name) or _abbreviated(name):
            add(symbol, joins=is_open)
            is_open = False
        else:  # a character, or a command of the author's
            add(
                "°" if argument == "\\circ" else f"{{{piece[0]}}}" if name else piece[0],
                joins=is_open or piece[0] == "/",
            )
            is_open = True
    return _THIN.join(_with_power(*factor) for factor in factors) + prefix


def _abbreviated(name: str) -> str:
    found = _ABBREVIATION.fullmatch(name)
    return found["prefix"].replace("u", "µ") + found["unit"].replace("ohm", "Ω") if found else ""


def _with_power(symbol: str, power: str) -> str:
    return f"{symbol}\\textsuperscript{{{power.replace('-', '−')}}}" if power else symbol
