"""Whatever the source imports is declared in setup.cfg, and does not merely arrive with another package."""

import ast
import re
import sys
from configparser import ConfigParser
from importlib.metadata import packages_distributions
from pathlib import Path

ROOT = Path(__file__).parents[1]


def canonical(name):
    return re.sub(r"[-_.]+", "-", name).lower()


def imported_packages():
    for file in (ROOT / "ostov").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.split(".")[0]


def test_every_imported_package_is_declared():
    setup = ConfigParser()
    setup.read(ROOT / "setup.cfg", encoding="utf-8")
    required = setup["options"]["install_requires"] + setup["options.extras_require"]["med"]
    declared = {canonical(name) for name in re.findall(r"^[\w.-]+", required, re.MULTILINE)}
    providers = packages_distributions()
    outside = set(imported_packages()) - {"ostov", *sys.stdlib_module_names}
    assert "numpy" in outside
    assert [name for name in sorted(outside) if not declared & set(map(canonical, providers.get(name, [name])))] == []
