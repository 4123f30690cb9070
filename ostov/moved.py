"""Keeps the import paths of earlier releases working, for scripts and for pickles."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "ostov.elements.beam": "ostov.elements.members.beam",
    "ostov.elements.beam_span": "ostov.elements.members.span",
    "ostov.elements.revolution": "ostov.elements.axisymmetric.shell",
    "ostov.elements.ring": "ostov.elements.axisymmetric.ring",
    "ostov.elements.shell": "ostov.elements.plates.shell",
    "ostov.io.atomic": "ostov.io.files.atomic",
    "ostov.io.comparison": "ostov.io.render.comparison",
    "ostov.io.console": "ostov.io.render.console",
    "ostov.io.diagrams": "ostov.io.render.diagrams",
    "ostov.io.display": "ostov.record.display",
    "ostov.io.exports": "ostov.io.render.exports",
    "ostov.io.mesh_import": "ostov.io.files.mesh_import",
    "ostov.io.numerals": "ostov.io.files.numerals",
    "ostov.io.outputs": "ostov.io.render.outputs",
    "ostov.io.quantities": "ostov.io.files.quantities",
    "ostov.io.records": "ostov.io.files.records",
    "ostov.io.report": "ostov.io.render.report",
    "ostov.io.revolve": "ostov.io.files.revolve",
    "ostov.io.saved": "ostov.io.files.saved",
    "ostov.io.series": "ostov.io.files.series",
    "ostov.io.sheets": "ostov.io.files.sheets",
    "ostov.io.solutions": "ostov.solver.solution_tables",
    "ostov.io.tables": "ostov.io.files.tables",
    "ostov.io.text": "ostov.io.files.text",
    "ostov.io.verification": "ostov.io.render.verification",
    "ostov.io.vtk": "ostov.io.files.vtk",
    "ostov.io.vtk_frames": "ostov.io.files.vtk_frames",
    "ostov.io.vtk_plates": "ostov.io.files.vtk_plates",
    "ostov.loads.model": "ostov.elements.model",
    "ostov.notebook": "ostov.record.notebook",
    "ostov.solver.assembly": "ostov.linalg.assembly",
    "ostov.solver.axisymmetric.lanczos": "ostov.linalg.lanczos",
    "ostov.solver.cholesky": "ostov.linalg.cholesky",
    "ostov.solver.eigen": "ostov.linalg.eigen",
    "ostov.solver.extremes": "ostov.elements.members.extremes",
    "ostov.solver.family": "ostov.elements.family",
    "ostov.solver.machine": "ostov.linalg.machine",
    "ostov.solver.member_loads": "ostov.elements.members.loads",
    "ostov.solver.member_state": "ostov.elements.members.state",
    "ostov.solver.members": "ostov.elements.members.family",
    "ostov.solver.nodal": "ostov.elements.nodal.family",
    "ostov.solver.noise": "ostov.linalg.noise",
    "ostov.solver.plates": "ostov.elements.plates",
    "ostov.solver.plates.results": "ostov.solver.plate_results",
    "ostov.structures.actions": "ostov.actions.given_codes",
    "ostov.structures.calculation": "ostov.record.calculation",
    "ostov.structures.catalog": "ostov.io.jobs.catalog",
    "ostov.structures.crane.presentation": "ostov.structures.crane.analysis",
    "ostov.structures.crane.sails": "ostov.structures.crane.wind_areas",
    "ostov.structures.frame_modes": "ostov.actions.modes",
    "ostov.structures.frame_profile": "ostov.actions.profile",
    "ostov.structures.frame_wind.areas": "ostov.actions.wind.areas",
    "ostov.structures.frame_wind.exposure": "ostov.actions.wind.exposure",
    "ostov.structures.frame_wind.load": "ostov.actions.wind.load",
    "ostov.structures.frame_wind.response": "ostov.actions.wind.response",
    "ostov.structures.frame_wind.shapes": "ostov.actions.wind.shapes",
    "ostov.structures.general": "ostov.io.jobs.general",
    "ostov.structures.overrides": "ostov.actions.overrides",
    "ostov.structures.twin_modes": "ostov.like_periods",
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
