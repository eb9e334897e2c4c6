"""Sorts the same names by mlbib's keys and by PyICU's, and prints the CPU time of each.

Usage: python benchmarks/sorting.py [NUMBER OF NAMES]
"""

import random
import sys
import time

import icu

from mlbib_core.base.diagnostics import Report
from mlbib_core.collation import find_order
from mlbib_core.languages import Languages

TAGS = ("en", "de", "fr", "sv", "da", "cs", "pl", "hu", "ru", "el", "ar", "zh")
REPEATS = 3
LIMIT = 5  # times PyICU's


def invented_names(tag, count):
    """Names of the form `Family, Given`, from the letters that CLDR lists for the language."""
    letters = sorted(letter for letter in icu.LocaleData(tag).getExemplarSet(0, 0) if letter.isalpha())
    generator = random.Random(1)
    lengths = (1, 2) if tag == "zh" else (4, 9)

    def word():
        return "".join(generator.choices(letters, k=generator.randint(*lengths))).capitalize()

    return [f"{word()}, {word()}" for _ in range(count)]


def seconds_to_sort(names, make_key):
    """Making the order is part of the time."""
    start = time.process_time()
    sorted(names, key=make_key())
    return time.process_time() - start


def compare(tag, count):
    """The best times of mlbib and PyICU, taken in turns so that a busy machine slows both."""
    names = invented_names(tag, count)
    makers = (
        lambda: find_order(tag, Languages(), Report()).name_key,
        lambda: icu.Collator.createInstance(icu.Locale(tag)).getSortKey,
    )
    rounds = [[seconds_to_sort(names, make_key) for make_key in makers] for _ in range(REPEATS)]
    return map(min, zip(*rounds, strict=True))


def main():
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
    print(f"{count:,} names, ICU {icu.ICU_VERSION}, best of {REPEATS}\n")
    print("| Order | mlbib | PyICU | Ratio |\n|---|--:|--:|--:|")
    worst = 0
    for tag in TAGS:
        ours, theirs = compare(tag, count)
        worst = max(worst, ours / theirs)
        print(f"| {tag} | {ours:.2f} s | {theirs:.2f} s | {ours / theirs:.1f} |")
    return int(worst > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
