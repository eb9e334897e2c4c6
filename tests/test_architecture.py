"""The shape that docs/architecture.md describes."""

import ast
import graphlib
import re
from collections import defaultdict

import pytest
from support import ROOT

import mlbib_core
from mlbib_core.base.presets import Preset

ADAPTERS = ("pandoc_filter", "sphinx_ext")
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text(encoding="utf-8"))
    for folder in ("mlbib_core", "markdown_ext", *ADAPTERS)
    for path in (ROOT / folder).rglob("*.py")
}


def module_named(name):
    return next((each for each in (name, f"{name}.__init__") if each in TREES), None)


def imports_of(module):
    """The project's modules that one imports, inside functions and for type checking too."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.ImportFrom):
            package = module.split(".")[: -node.level] if node.level else []
            source = ".".join([*package, *filter(None, [node.module])])
            found = (module_named(f"{source}.{alias.name}") or module_named(source) for alias in node.names)
            yield from filter(None, found)


def room_of(module):
    return module.split(".")[1]


def test_the_page_names_every_room_and_each_imports_only_from_above():
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    cells = re.findall(r"^\| (`.*?) \|", page.partition("## The core")[2].partition("\n## ")[0], re.M)
    levels = {name: level for level, cell in enumerate(cells) for name in re.findall(r"`(\w+)/?`", cell)}
    core = [module for module in TREES if module.startswith("mlbib_core.") and module != "mlbib_core.__init__"]
    assert set(map(room_of, core)) == set(levels)
    upward = {
        (module, other)
        for module in core
        for other in imports_of(module)
        if levels[room_of(other)] > levels[room_of(module)]
    }
    assert upward == set()


@pytest.mark.parametrize("adapter", ADAPTERS)
def test_an_adapter_imports_only_the_rooms_made_for_hosts(adapter):
    imported = {other for module in TREES if module.startswith(adapter) for other in imports_of(module)}
    rooms = {room_of(other) for other in imported if other.startswith("mlbib_core.")}
    assert "processor" in rooms
    assert rooms <= {"base", "processor", "latex", "cli"}  # `mlbib` is the filter and the subcommands in one program


def test_the_markdown_adapter_imports_only_public_names():
    nodes = [node for module in TREES if module.startswith("markdown_ext") for node in ast.walk(TREES[module])]
    imports = [node for node in nodes if isinstance(node, ast.Import | ast.ImportFrom) and "mlbib" in ast.unparse(node)]
    assert {node.module for node in imports} == {"mlbib_core"}
    assert {alias.name for node in imports for alias in node.names} <= set(mlbib_core.__all__)


def test_no_imports_run_in_a_circle():
    order = graphlib.TopologicalSorter({module: set(imports_of(module)) for module in TREES}).static_order()
    assert set(order) == set(TREES)


def test_a_class_name_means_one_thing():
    places = defaultdict(list)
    for module, tree in TREES.items():
        for node in tree.body:
            if isinstance(node, ast.ClassDef):
                places[node.name.lstrip("_")].append(module)
    assert [(name, modules) for name, modules in places.items() if len(modules) > 1] == []


def test_code_asks_for_a_presets_behaviours_and_each_is_asked_for():
    nodes = [node for tree in TREES.values() for node in ast.walk(tree)]
    compared = [ast.unparse(node) for node in nodes if isinstance(node, ast.Compare)]
    assert [each for each in compared if re.search(r"preset\W* (==|!=|in) ", each)] == []
    assert set(Preset._fields) <= {node.attr for node in nodes if isinstance(node, ast.Attribute)}
