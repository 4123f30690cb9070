"""The inputs of a general model that change nothing."""

from collections.abc import Mapping
from typing import Any

from ostov.checks import pick
from ostov.io.jobs.general.common import SharedRows
from ostov.loads.case_kinds import CaseRole
from ostov.model.material import Material
from ostov.model.section import Section
from ostov.record.steps import Trace
from ostov.record.text import Text, joined
from ostov.solver.lost_loads import has_gravity, has_loads, is_weightless, lost_its_loads


class Library:
    """A job's materials and sections by name, and which of them its rows have used."""

    def __init__(self, rows: SharedRows) -> None:
        self.rows, self.materials = rows, dict[str, Material]()
        self._sections = {name: row.section() for name, row in rows.sections.items()}
        self._used_sections: set[str] = set()

    def material(self, name: str) -> Material:
        return self.materials.setdefault(name, pick("material", name, self.rows.materials))

    def section(self, name: str) -> Section:
        self._used_sections.add(name)
        return pick("section", name, self._sections)

    @property
    def unused(self) -> list[str]:
        materials = [f"materials.{name}" for name in self.rows.materials if name not in self.materials]
        return materials + [f"sections.{name}" for name in self._sections if name not in self._used_sections]


def idle_inputs(library: Library, model: Any, is_idle: Mapping[str, bool], has_combination_code: bool) -> Trace:
    """One caution for all of them, and one for weight that is missing. `is_idle` holds further keys of the job."""
    idle = library.unused + [key for key, flag in is_idle.items() if flag]
    idle += [
        Text("the case {name!r}, which has no loads", name=name)
        for name, case in model.cases.items()
        if not (has_loads(case) or lost_its_loads(case))  # an empty selection has its own caution
    ]
    roles = (model.cases[row.name].role for row in library.rows._case_rows)
    if not has_combination_code and any(role != CaseRole(included_factor=role.included_factor) for role in roles):
        idle.append("the kinds of the cases, since there is no table [combinations]")
    notes = [Text("These inputs change nothing: {inputs}.", inputs=joined(idle, "; "))] if idle else []
    light = [repr(name) for name, material in library.materials.items() if not material.density]
    if light and any(map(has_gravity, model.cases.values())) and not is_weightless(model):  # else solving warns
        notes.append(Text("Gravity gives no weight to {materials}: there is no density.", materials=", ".join(light)))
    return Trace(notes=tuple(notes))
