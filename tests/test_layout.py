"""Rules of the source tree that import-linter's layers do not cover."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import grimp

PACKAGE = Path(__file__).parents[1] / "ostov"
RELEASED_TWINS = {"Cone": 2, "Roof": 2, "Segment": 2}
"""Both classes of each pair are public, in different packages, so both names are promised."""


def test_no_circle_of_imports_among_files():
    """Imports inside a function or under TYPE_CHECKING count too. A failure lists the circle."""
    graph = grimp.build_graph("ostov", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(graph.modules)


def test_no_two_classes_share_a_name():
    modules = (ast.parse(path.read_text(encoding="utf-8")) for path in PACKAGE.rglob("*.py"))
    names = Counter(node.name for module in modules for node in module.body if isinstance(node, ast.ClassDef))
    assert {name: count for name, count in names.items() if count > 1} == RELEASED_TWINS
