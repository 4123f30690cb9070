"""Finds the suites: every other public module or package here, each with a `cases()` function."""

import pkgutil
from importlib import import_module

from ostov import benchmarks
from ostov.benchmarks.check import BenchmarkRow
from ostov.errors import unknown_name


def suite_names() -> list[str]:
    modules = (module.name for module in pkgutil.iter_modules(benchmarks.__path__))
    return [name.replace("_", "-") for name in modules if name not in ("check", "runner") and name[0] != "_"]


def run_suites(name: str = "") -> list[BenchmarkRow]:
    """The checks of the suite with this name, or else of all suites whose name contains it."""
    wanted = name.lower().replace("_", "-")
    names = [wanted] if wanted in suite_names() else [suite for suite in suite_names() if wanted in suite]
    if not names:
        raise unknown_name("benchmark", name, suite_names())
    modules = (import_module(f"ostov.benchmarks.{suite.replace('-', '_')}") for suite in names)
    return [check for module in modules for case in module.cases() for check in case.checks]
