import ast
from collections import Counter
from pathlib import Path
from typing import get_args

import pytest
from support import library_of

import mlbib_core
from mlbib_core import Options, process, to_text
from mlbib_core.model import schema
from mlbib_core.model.work import Work
from mlbib_core.styles import BUILTIN

CORE = Path(mlbib_core.__file__).parent
OF_A_WORK = {
    "has", "owns", "value", "language_of", "keeps_case", "raw", "verbatim", "keys", "same", "source_text", "text",
    "string", "items", "names",
}  # fmt: skip
OF_A_PRINTER = {"field", "number", "keyed", "items", "remark", "country", "_first", "take", "fill", "knows"}


def fields_named_in(source):
    """The fields that some code asks a work, a layout or a draft for by name."""
    for node in ast.walk(ast.parse(source)):
        arguments = []
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
            receiver, method = ast.unparse(node.func.value), node.func.attr
            is_work = receiver.endswith(("work", "original", "parent", "view")) and method in OF_A_WORK
            if is_work or (receiver in ("self", "draft") and method in OF_A_PRINTER):
                arguments = node.args if method in ("same", "_first") else node.args[:1]
        elif isinstance(node, ast.Compare) and ast.unparse(node.comparators[0]).endswith("work.fields"):
            arguments = [node.left]
        yield from (each.value for each in arguments if isinstance(each, ast.Constant) and isinstance(each.value, str))


def references(library, style):
    result = process(library, [], Options(style=style), nocite=library.keys())
    return [to_text(reference.text) for listed in result.bibliographies for reference in listed.references]


def test_the_code_names_only_declared_fields():
    assert {*fields_named_in("self.work.has('shelf') or 'ink' in work.fields")} == {"shelf", "ink"}
    named = {(field, path.name) for path in CORE.rglob("*.py") for field in fields_named_in(path.read_text("utf-8"))}
    assert len(named) > 200
    assert {pair for pair in named if pair[0] not in schema.FIELDS} == set()


def test_the_styles_read_only_declared_fields(monkeypatch):
    """This finds the names that are put together, such as `prefix + "titleaddon"`."""
    asked = set()
    for method in ("has", "text", "names", "verbatim", "value"):
        read = getattr(Work, method)
        monkeypatch.setattr(Work, method, lambda work, field, read=read: asked.add(field) or read(work, field))
    rich = "author={A Ash}, editor={B Birch}, editora={C Cork}, title={T}, booktitle={B}, maintitle={M}, date=2001"
    entries = (f"@{name}{{{name}{n}, {fields}}}" for name in schema.TYPES for n, fields in enumerate(("year=1", rich)))
    library = library_of("\n".join(entries))
    for style in ("plain", "babamspl", "author-year", "gb-t-7714-2025", "gost", "csl:ieee"):
        references(library, style)
    assert asked - {*schema.FIELDS, ""} == set()


def test_each_field_is_declared_once_and_well():
    assert [name for name, count in Counter(field.name for field in schema.DECLARED).items() if count > 1] == []
    assert {field.role for field in schema.DECLARED} == set(get_args(schema.Role))
    assert {field.kind for field in schema.DECLARED} == set(get_args(schema.FieldKind))
    assert {field.owner for field in schema.DECLARED} <= {*schema.FIELDS, ""}
    kinds = {known.kind for known in schema.TYPES.values()}
    assert {name for field in schema.DECLARED for name in field.variables} <= {*schema.TYPES, *kinds, ""}


def test_questions_to_the_schema():
    assert schema.with_role("editor") == ("editor", "editora", "editorb", "editorc")
    assert schema.parts_of("booktitle") == ("booksubtitle", "booktitleaddon")
    counted = [schema.variable_of("number", type)[0] for type in ("article", "incollection", "report")]
    assert counted == ["issue", "collection-number", "number"]
    assert [schema.spare_field(name) for name in ("CSTR", "sortkey", "subtitle")] == ["cstr", "sortkey", "csl-subtitle"]


@pytest.mark.parametrize("style", BUILTIN)
def test_a_declared_identifier_prints_in_every_built_in_style(style):
    library = library_of("@report{a, author={Ida Moss}, title={Weirs}, year=2001, isrn={ISRN QUAY-R-01/7-GB}}")
    assert "ISRN\u00a0QUAY-R-01/7-GB" in references(library, style)[0]
