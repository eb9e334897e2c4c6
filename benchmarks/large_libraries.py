"""Libraries of 50,000 invented articles: one citation from each format, and finding duplicates as they grow."""

from __future__ import annotations

import argparse
import random
import tempfile
from pathlib import Path

from timing import compare

SIZE = 50_000
RECORDS = {
    "BibTeX": "@article{{{key},\n  author = {{{first} and {second}}},\n  title = {{{title}}},\n"
    "  journal = {{{journal}}},\n  year = {{{year}}},\n  volume = {{{volume}}},\n  pages = {{1--9}},\n"
    "  doi = {{{doi}}},\n  langid = {{english}}\n}}\n\n",
    "RIS": "TY  - JOUR\nAU  - {first}\nAU  - {second}\nTI  - {title}\nT2  - {journal}\nPY  - {year}\nVL  - {volume}\n"
    "SP  - 1\nEP  - 9\nDO  - {doi}\nLA  - English\nER  - \n\n",
    "EndNote, tagged": "%0 Journal Article\n%A {first}\n%A {second}\n%T {title}\n%J {journal}\n%D {year}\n"
    "%V {volume}\n%P 1-9\n%R {doi}\n%G English\n\n",
    "EndNote, XML": "<record><rec-number>{number}</rec-number><ref-type name='Journal Article'>17</ref-type>"
    "<contributors><authors><author>{first}</author><author>{second}</author></authors></contributors><titles>"
    "<title>{title}</title><secondary-title>{journal}</secondary-title></titles><pages>1-9</pages>"
    "<volume>{volume}</volume><dates><year>{year}</year></dates>"
    "<electronic-resource-num>{doi}</electronic-resource-num></record>",
    "PubMed": "PMID- {number}\nVI  - {volume}\nDP  - {year}\nTI  - {title}.\nPG  - 1-9\nLID - {doi} [doi]\n"
    "FAU - {first}\nFAU - {second}\nLA  - eng\nJT  - {journal}\n\n",
    "RefWorks": "RT Journal Article\nA1 {first}\nA1 {second}\nT1 {title}\nJF {journal}\nYR {year}\nVO {volume}\n"
    "SP 1\nOP 9\nDO {doi}\nLA English\n\n",
    "Web of Science": "PT J\nAF {first}\n   {second}\nTI {title}\nSO {journal}\nLA English\nPY {year}\nVL {volume}\n"
    "BP 1\nEP 9\nDI {doi}\nER\n\n",
}
SYLLABLES = [consonant + vowel for consonant in "bdfghklmnprstvw" for vowel in "aeiou"]


def articles(count: int) -> list[dict[str, object]]:
    """Every hundredth repeats the one before it under another key."""
    chance = random.Random(0)

    def words(number: int) -> str:
        return " ".join("".join(chance.choices(SYLLABLES, k=3)) for _ in range(number)).capitalize()

    found: list[dict[str, object]] = []
    for number in range(1, count + 1):
        family, year = words(1), chance.randint(1980, 2024)
        article = {
            "first": f"{family}, {words(1)}", "second": f"{words(1)}, {words(1)}", "title": f"The {words(7).lower()}",
            "journal": words(2), "year": year, "volume": chance.randint(1, 90), "doi": f"10.5555/{number}",
            "key": f"{family.lower()}{year}",
        }  # fmt: skip
        found.append(found[-1] | {"key": f"copy{number}"} if number % 100 == 0 else article)
        found[-1]["number"] = number
    return found


def write(path: Path, format: str, records: list[dict[str, object]]) -> None:
    text = "".join(RECORDS[format].format(**record) for record in records)
    path.write_text(f"<xml><records>{text}</records></xml>" if "XML" in format else text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    runs = parser.parse_args().runs
    records = articles(SIZE)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = {format: f"{index}.txt" if index else "0.bib" for index, format in enumerate(RECORDS)}
        for format, file in files.items():
            write(folder / file, format, records)
        key = str(records[SIZE // 2]["key"])
        measures = compare(
            {each: ["mlbib", "format", file, "--cite", key] for each, file in files.items()}, folder, runs
        )
        print("| Format | One citation | Times BibTeX's |\n|---|---|---|")
        for format, measure in measures.items():
            print(f"| {format} | {measure} | {measure.seconds / measures['BibTeX'].seconds:.1f} |", flush=True)
        print("\n| Entries | `mlbib check` | `mlbib merge` |\n|---|---|---|")
        for count in (SIZE // 10, SIZE):
            write(folder / "0.bib", "BibTeX", records[:count])
            measures = compare({each: ["mlbib", each, "0.bib"] for each in ("check", "merge")}, folder, 1, (0, 1))
            print(f"| {count:,} | {' | '.join(map(str, measures.values()))} |", flush=True)


if __name__ == "__main__":
    main()
