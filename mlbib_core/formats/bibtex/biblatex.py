"""Exports works as an editable library for biber. A `.bib` value stays as it is typed, if biber can read it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Node, Span, Text, spans
from mlbib_core.formats.bibtex.entry import BibEntry
from mlbib_core.languages import Language, Languages
from mlbib_core.model import schema
from mlbib_core.model.entry import split_keys
from mlbib_core.model.forms import base_field, forms_of_names, multiscript_fields
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.names.spelling import spell_names
from mlbib_core.model.names.syntax import split_list
from mlbib_core.model.value import Value
from mlbib_core.model.work import Work
from mlbib_core.tex.braces import is_balanced, without_groups
from mlbib_core.tex.html import html_as_tex
from mlbib_core.tex.writing.encode import to_source
from mlbib_core.tex.writing.prose import with_addresses_marked, with_signs_escaped

_NOT_IN_A_KEY = lazy_pattern(r"""[\s"#%(),={}\\~]+""")
_NOT_IN_A_NAME = lazy_pattern(r"""[\s"#%'(),={}\\~@]+|^(?=\d)""")
_NAME_PARTS = {
    "first": "given",
    "last": "family",
    "von": "prefix",
    "junior": "suffix",
    "abbr": "given-i",
    "org": "family",
}
_NOT_PROSE = ("language", "setting", "relation", "record", "address")
_ISO_POINT = r"(?:-?[\dX]{4}(?:-[\dX]{2}){0,2}(?:T[\d:Z+-]+)?[?~%]?|\.\.|)"
_ISO_DATE = lazy_pattern(rf"{_ISO_POINT}(?:/{_ISO_POINT})?")
_MONTH_MACROS = dict(zip(schema.MONTH_NAMES, schema.MONTH_MACROS, strict=True))
_DEFINITION = lazy_pattern(r"\\(?:[gex]?def|let|\w+[cC]ommand\*?)\s*\{?\s*\\([A-Za-z]+)")
_COMMAND = lazy_pattern(r"\\([A-Za-z]+)")


@dataclass
class WrittenEntry:
    """An entry as it will be written."""

    work: Work
    key: str
    fields: dict[str, str]  # TeX, under the names that are written
    aliases: list[str]
    macros: dict[str, str] = field(default_factory=dict)  # the `@string` that a field's value came from


def written_entry(work: Work, whole: Work, *, chooses: bool = False) -> WrittenEntry:
    """The entry of `work`, which is `whole` or a view of it. With `chooses`, switches are resolved."""
    entry = work.entry
    fields: dict[str, str] = {}
    for name, value in entry.fields.items():
        base = base_field(name)
        held = base if base in whole.fields else schema.SYNONYMS.get(base, base)
        if held in whole.fields and work.fields.get(held) is not whole.fields[held]:  # the view has another value
            if name != held or name not in work.fields:
                continue
            value = work.fields[name]
        if name == "ids" or (entry.csl_type and name.startswith(("cne-", "citation-key"))):
            continue
        if name.endswith("-json"):
            work.warn("not-exported", f"{name[:-5]} is left out, because it is no text", name, once=name)
        elif value or "crossref" in entry.fields:  # an empty field keeps out the parent's
            fields.update(_spelled(work, name, value, chooses))
            fields.update(_forms(work, name, value, fields))
    key = entry.key
    aliases = entry.aliases()
    if entry.csl_type and "://" in key and aliases:  # Zotero's id is an address, and the key to cite follows
        key, aliases = aliases[0], [key, *aliases[1:]]
    if entry.csl_type:
        if any(
            each.comma_suffix for name in schema.NAME_FIELDS.intersection(fields) for each in work.names(name).names
        ):
            fields["options"] = "juniorcomma"
        fields = dict(sorted(fields.items(), key=lambda pair: _rank(pair[0])))
    return WrittenEntry(work, key, fields, aliases, entry.macros() if isinstance(entry, BibEntry) else {})


def _rank(name: str) -> int:
    """People, titles and then the rest, with long texts and a database's own fields last."""
    declared = schema.FIELDS.get(base_field(name))
    order = (
        "author",
        "editor",
        "translator",
        "person",
        "title",
        "short-title",
        "serial",
        "number",
        "publisher",
        "place",
    )
    if declared is None or declared.role == "summary":
        return len(order) + 1 + (declared is None)
    return order.index(declared.role) if declared.role in order else len(order)


def _spelled(work: Work, name: str, value: Value, chooses: bool) -> Iterator[tuple[str, str]]:
    declared = schema.FIELDS.get(base_field(name))
    source = value.source
    if not value or "xdata=" in source or declared is None:
        pass
    elif declared.kind == "names":
        source = _names(work, name, value, chooses)
    elif declared.kind == "date" and not _ISO_DATE.fullmatch(source):
        kind = name.removesuffix("date")
        date = value.date(work.context_of(name))
        if date.iso() and not date.month_text:
            source = date.iso()
        elif kind in schema.DATE_KINDS and not work.has(kind + "year"):  # biber drops a date that it cannot read
            name = kind + "year"
    elif name == "langid" and (language := work.languages.find(value.verbatim())):
        source = babel_name(language, work.languages) or source
    elif declared.kind in ("text", "list") and declared.role not in _NOT_PROSE:
        if value.has_switch:
            text = value.text(context := work.context_of(name))
            text = context.choose(text) if chooses else text
            source = (
                to_source(text) if any(span.kind in ("lang", "switch") for span in spans(text)) or chooses else source
            )
            if any(span.kind == "switch" for span in spans(text)):
                _warn_of_own_syntax(work, name, "alternatives of a switch", "; --reference-language chooses one")
        elif value.is_tex:
            source = with_signs_escaped(with_addresses_marked(html_as_tex(source), only_misread=True))
        elif declared.kind == "text" and "\\enquote{" in source:
            source = to_source(_with_quotation_marks(value.text(work.context_of(name))))
    yield name, source


def _with_quotation_marks(text: Text, *, is_inside: bool = False) -> Text:
    """The text with marks for its quotations, since the braces of a command would keep their letter case."""
    nodes: list[Node] = []
    for node in text:
        if isinstance(node, str):
            nodes.append(node)
        elif node.kind != "quoted":
            nodes.append(node.holding(_with_quotation_marks(node.children, is_inside=is_inside)))
        else:
            opening, closing = "‘’" if is_inside or node.value == "inner" else ("``", "''")
            inner = _with_quotation_marks(node.children, is_inside=not is_inside)
            nodes += (Span("raw", (), opening), *inner, Span("raw", (), closing))
    return tuple(nodes)


def _names(work: Work, name: str, value: Value, chooses: bool) -> str:
    people = value.names(work.context_of(name, f"{name}: "))
    source = html_as_tex(value.source)
    if work.entry.csl_type:  # they have a field of their own
        people = people._replace(collaborators=())
    typed = [without_groups(each).strip() for each in split_list(source)]
    is_odd = any(not each or each.endswith(",") or (each.count(",") > 2 and "=" not in each) for each in typed)
    is_odd = is_odd or re.search(r"(?i)(?:\A|\sand)\s+and\s|\Aand\s|\sand\Z", source) is not None
    if not value.is_tex or people.repaired or is_odd or "=>" in source or (chooses and value.has_switch):
        source = names_for_biber(people.changed(lambda each: each._replace(identifier="")) if chooses else people)
    if people.collaborators:
        _warn_of_own_syntax(work, name, "names after 'with'", "")
    elif re.search(r"\] [:!*] ", source):
        _warn_of_own_syntax(work, name, "switches among names", "; --reference-language resolves them")
    return with_signs_escaped(source)


def names_for_biber(people: NameList) -> str:
    """The names in BibTeX's forms, or else with biblatex's keywords."""
    source = spell_names(people.changed(_with_one_particle))
    return re.sub(r"(\w+) => ", lambda found: _NAME_PARTS.get(found[1], found[1]) + "=", source)


def _with_one_particle(name: Name) -> Name:
    """Of CSL's two particles, the one that stays with the family name becomes a part of it."""
    dropping, staying = name.split_particles()
    if not (dropping and staying):
        return name
    return name._replace(last=name._replace(von=staying).family(), von=dropping, useprefix=None, particles=None)


def _warn_of_own_syntax(work: Work, name: str, what: str, advice: str) -> None:
    message = f"only mlbib reads {what}, so biblatex would print {name} as it is typed, here and elsewhere{advice}"
    work.warn("not-exported", message, name, once=what)


def _forms(work: Work, name: str, value: Value, taken: Mapping[str, str]) -> list[tuple[str, str]]:
    """The forms that came with a value, as biblatex's multiscript fields."""
    forms = value.forms
    if name in schema.NAME_FIELDS and not value.is_tex:
        forms += forms_of_names(value.names(work.context_of(name)))
    fields = multiscript_fields(name, forms, {**work.entry.fields, **taken}) if forms else ()
    return [pair for field, form in fields for pair in _spelled(work, field, form, False)]


def babel_name(language: Language, languages: Languages) -> str:
    """The name that babel and biblatex know, if any: `ngerman`, since `german` may mean the old spelling."""
    language = languages.get(language.base) if language.romanised else language
    names = (method.name for method in languages.methods(language.tag) if method.marker == "babel")
    return next((name for name in names if languages.find(name) is language), "")


def settle_keys(entries: Sequence[WrittenEntry]) -> None:
    """Give each entry a key that biber can take, and only the aliases that no other has. Links follow."""
    taken = {entry.key for entry in entries}
    used: set[str] = set()
    for entry in entries:
        if _NOT_IN_A_KEY.search(entry.key) or entry.key in used:
            old, key = entry.key, _NOT_IN_A_KEY.sub("-", entry.key)
            entry.key = next(
                each for number in range(1, len(taken) + 2) if (each := _numbered(key, number)) not in taken
            )
            entry.aliases.insert(0, old)
            taken.add(entry.key)
            entry.work.warn("key-changed", f"biber cannot take this key, so it is written as '{entry.key}'")
        used.add(entry.key)
    owners: dict[str, str] = {}
    for entry in entries:
        usable = (alias for alias in entry.aliases if alias not in used and not re.search(r"[,;{}\\%#]", alias))
        entry.aliases = [alias for alias in dict.fromkeys(usable) if owners.setdefault(alias, entry.key) == entry.key]
    moved = owners | {entry.work.key: entry.key for entry in entries if entry.work.key != entry.key}
    for entry in entries if moved else ():
        for name in schema.KEY_FIELDS.intersection(entry.fields):
            if not moved.keys().isdisjoint(keys := split_keys(entry.fields[name])):
                entry.fields[name] = ", ".join(moved.get(key, key) for key in keys)


def _numbered(key: str, number: int) -> str:
    return key if number == 1 else f"{key}-{number}"


def library_text(entries: Sequence[WrittenEntry], preambles: Iterable[str], *, only_used: bool = False) -> str:
    """The entries as a `.bib` file, after their macros. With `only_used`, other preambles are left out."""
    macros: dict[str, str] = {}
    written = [_entry_text(entry, macros) for entry in entries]
    strings = "".join(f"@string{{{name} = {value}}}\n" for name, value in macros.items())
    kept = list(dict.fromkeys(filter(is_balanced, preambles)))
    kept = _used_preambles(kept, strings + "".join(written)) if only_used else kept
    return "\n".join(filter(None, [*(f"@preamble{{{{{each}}}}}\n" for each in kept), strings, *written]))


def _used_preambles(preambles: list[str], text: str) -> list[str]:
    commands = set(_COMMAND.findall(text)) if preambles else set()
    used = {each for each in preambles if not _DEFINITION.search(each)}
    while more := {each for each in preambles if not commands.isdisjoint(_DEFINITION.findall(each))} - used:
        used |= more
        commands.update(_COMMAND.findall("".join(more)))
    return [each for each in preambles if each in used]


def _entry_text(entry: WrittenEntry, macros: dict[str, str]) -> str:
    lines = {}
    for name, source in (*entry.fields.items(), *[("ids", ", ".join(entry.aliases))] * bool(entry.aliases)):
        value = f"{{{_balanced(source, name)}}}"
        if name == "month" and source in _MONTH_MACROS:
            value = _MONTH_MACROS[source]
        elif (macro := entry.macros.get(name)) and macros.setdefault(macro, value) == value:
            value = macro
        lines[_NOT_IN_A_NAME.sub("-", name)] = value
    body = "".join(f"  {name} = {value},\n" for name, value in lines.items())
    return f"@{_NOT_IN_A_NAME.sub('-', entry.work.type)}{{{entry.key},\n{body}}}\n"


def _balanced(source: str, name: str) -> str:
    """biber counts escaped braces too, and a final backslash would escape the closing one for TeX."""
    if source.endswith("\\") and name not in schema.VERBATIM_FIELDS and (len(source) - len(source.rstrip("\\"))) % 2:
        source += " "
    if is_balanced(source):
        return source
    if name in schema.VERBATIM_FIELDS:
        return source.replace("{", "%7B").replace("}", "%7D")
    source = source.replace("\\{", r"\textbraceleft{}").replace("\\}", r"\textbraceright{}")
    return source if is_balanced(source) else re.sub("[{}]", "", source)
