"""A shell of revolution as the rows of a job file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ostov.checks import pick, whole_number
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.elements.nodal.rows import Gravity
from ostov.elements.rows import given_keys
from ostov.errors import InputError
from ostov.io.jobs.general import revolved_items as items
from ostov.io.jobs.general.common import MOST_MODES, Outcome, Profile, SavedFile
from ostov.io.jobs.general.extremes import design_results, shell_extremes
from ostov.io.jobs.general.names import Names, speaking_in_ids
from ostov.limits import MOST_NAMES, check_count
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.model.material import Material
from ostov.model.meridian import SEGMENTS
from ostov.record.calculation import Calculation, Figure, Solution
from ostov.solver.analyses import solve_modes, solve_static

PARTS = {
    "rings": "add_rings",
    "columns": "add_column",
    "supports": "add_supports",
    "springs": "add_springs",
    "hinges": "add_hinges",
    "foundations": "add_foundation",
    "masses": "add_masses",
}
LOADS = {
    "gravity": "add_gravity",
    "pressures": "add_pressure",
    "liquids": "add_liquid",
    "groundwater": "add_groundwater",
    "earth": "add_earth",
    "snow": "add_snow",
    "surface_loads": "add_surface",
    "wind_pressures": "add_wind",
    "ring_loads": "add_ring",
    "forces": "add_force",
    "temperatures": "add_temperature",
}


@dataclass(frozen=True, kw_only=True)
class RevolvedModel:
    saved: SavedFile | None = None
    """A saved model to start from; all else here is added to it."""
    materials: Mapping[str, Material] = field(default_factory=dict)
    sections: Mapping[str, Profile] = field(default_factory=dict)
    segments: Sequence[items.MeridianSegment] = ()
    rings: Sequence[items.RevolvedRing] = ()
    columns: Sequence[items.RevolvedColumn] = ()
    supports: Sequence[items.CircleSupport] = ()
    springs: Sequence[items.CircleSpring] = ()
    hinges: Sequence[items.Hinge] = ()
    foundations: Sequence[items.Soil] = ()
    masses: Sequence[items.CircleMass] = ()

    cases: Sequence[str] = ()
    """The names of the load cases."""
    gravity: Sequence[Gravity] = ()
    pressures: Sequence[items.ShellPressure] = ()
    liquids: Sequence[items.Water] = ()
    groundwater: Sequence[items.Water] = ()
    earth: Sequence[items.Earth] = ()
    snow: Sequence[items.Snow] = ()
    surface_loads: Sequence[items.SurfaceLoad] = ()
    wind_pressures: Sequence[items.WindPressure] = ()
    ring_loads: Sequence[items.RingLoad] = ()
    forces: Sequence[items.TotalForce] = ()
    temperatures: Sequence[items.ShellTemperature] = ()
    combinations: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    modes: int = 0
    harmonic: int = 1
    """The number of waves that the modes have around the shell."""

    def __post_init__(self) -> None:
        check_count("load cases", len(self.cases), MOST_NAMES)
        whole_number("modes", self.modes, 0, MOST_MODES)

    def analyse(self, *, wind: WindCode | None = None, seismic: SeismicCode | None = None) -> Outcome:
        if wind or seismic:
            raise InputError('This kind of job takes no code: give its loads, or use "tank" or "water-tower".')
        model = self.saved.model(AxisymmetricModel) if self.saved else AxisymmetricModel()
        names = Names("segment", len(model.store[SEGMENTS]))
        with speaking_in_ids(names):
            self._add_rows(model, names)
            return Outcome(self._calculation(model, names))

    def _calculation(self, model: AxisymmetricModel, names: Names) -> Calculation:
        if not model.cases and not self.modes:
            raise InputError("There is nothing to solve. Add load cases or modes.")
        results = dict(solve_static(model)) if model.cases else {}
        modes = solve_modes(model, self.modes, harmonic=self.harmonic) if self.modes else None
        design, left_out = design_results(model, results)
        summary, tables, diagrams = shell_extremes(model, names, design)
        if modes:
            summary.append(Figure(f"Longest period of harmonic {self.harmonic}", modes.periods[0], "s"))
        solution = Solution(name="shell", model=model, results=results, modes=modes)
        return Calculation(summary=summary, tables=tables, diagrams=diagrams, solutions=[solution], trace=left_out)

    def _add_rows(self, model: AxisymmetricModel, names: Names) -> None:
        finders: dict[str, Any] = {
            "segments": names.__getitem__,
            "material": lambda name: pick("material", name, self.materials),
            "section": lambda name: pick("section", name, self.sections).section(),
        }

        def arguments(row: Any) -> dict[str, Any]:
            given = given_keys(row, without=("case", "id", "end_thickness"))
            return {key: finders[key](value) if key in finders else value for key, value in given.items()}

        for segment in self.segments:
            if segment.clockwise is not None and not segment.centre:
                raise InputError(f"Segment {segment.id!r} has no centre, so clockwise does not apply.")
            end = segment.thickness if segment.end_thickness is None else segment.end_thickness
            add = model.add_arc if segment.centre else model.add_line
            names.add([segment.id], [len(names.ids)])  # first, so that an error in the segment can name it
            add(**arguments(segment) | {"thickness": (segment.thickness, end)})
        for key, method in PARTS.items():
            for row in getattr(self, key):
                getattr(model, method)(**arguments(row))
        for name in self.cases:
            model.add_case(name)
        for key, method in LOADS.items():
            for row in getattr(self, key):
                getattr(pick("load case", row.case, model.cases), method)(**arguments(row))
        for name, factors in self.combinations.items():
            model.add_combination(name, factors)
