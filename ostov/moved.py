"""Keeps the import paths of earlier releases working, for scripts and for pickles."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "ostov.elements.beam": "ostov.elements.members.beam",
    "ostov.elements.beam_span": "ostov.elements.members.span",
    "ostov.elements.shell": "ostov.elements.plates.shell",
    "ostov.loads.model": "ostov.elements.model",
    "ostov.solver.assembly": "ostov.linalg.assembly",
    "ostov.solver.extremes": "ostov.elements.members.extremes",
    "ostov.solver.family": "ostov.elements.family",
    "ostov.solver.machine": "ostov.linalg.machine",
    "ostov.solver.member_loads": "ostov.elements.members.loads",
    "ostov.solver.member_state": "ostov.elements.members.state",
    "ostov.solver.members": "ostov.elements.members.family",
    "ostov.solver.nodal": "ostov.elements.nodal.family",
    "ostov.solver.plates": "ostov.elements.plates",
    "ostov.solver.plates.results": "ostov.solver.plate_results",
}
"""Where each module is now. A package takes its modules with it."""


def new_path(name: str) -> str | None:
    old = max((path for path in MOVED if f"{name}.".startswith(f"{path}.")), key=len, default=None)
    return old and MOVED[old] + name.removeprefix(old)


class MovedModules:
    """An import hook: the old name gives the very same module as the new one."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name.startswith("ostov.") and new_path(name) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(str(new_path(module.__name__)))
