"""The beams of a building's floors, shaken vertically on columns that do not shorten."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ostov.actions.seismic.response import solve_direction
from ostov.codes.seismic import SeismicCode
from ostov.elements.model import Model
from ostov.model.material import Material
from ostov.model.section import Section
from ostov.quantities import Floats
from ostov.record.calculation import Table
from ostov.record.steps import Trace
from ostov.record.traces import merge_traces
from ostov.solver.analyses import solve_modes
from ostov.solver.results import StaticResult
from ostov.structures.building.building_layout import BuildingLayout
from ostov.structures.building.building_model import BuildingModel
from ostov.units import g

PIECES, PLACES = 4, np.linspace(0, 1, 11)
"""Elements to a span, and where each is read. A parabola's peak is missed by less than 0.1 % of its rise."""
MODES_PER_SPAN = 3
"""As clause 2.5 of the 1977 guide counts them. The mass that they leave out lies beside the supports."""


@dataclass(frozen=True, kw_only=True)
class VerticalBeams:
    """The beams of one floor along one axis, under gravity and the vertical earthquake either way."""

    floor: int
    """From 1."""
    axis: str
    period: float
    """s, of the mode that moves the most mass of the most loaded line."""
    seismic_moment: float
    """N·m, the largest from the earthquake alone."""
    least_moment: float
    greatest_moment: float
    end_moment: float
    """N·m, the largest in size at a column's axis."""
    shear: float


def shake_beams(
    building: BuildingLayout, frame: BuildingModel, gravity: StaticResult, code: SeismicCode
) -> tuple[tuple[VerticalBeams, ...], Trace]:
    """Each line of beams is a plane model of its own, and like lines are solved once."""

    @cache
    def shaken(axis: str, section: Section, load: float, restraint: float | None) -> tuple[float, Floats, Trace]:
        model = _line(getattr(building, axis), building.material.E, section, load, restraint)
        count = len(model.members)
        modes = solve_modes(model, MODES_PER_SPAN * count // PIECES)
        response = solve_direction(modes, code, "z", "building", 1, None, report_idle=False)
        forces = response.peak.member_forces(np.arange(count), PLACES)
        return response.period, forces.reshape(-1, PIECES * PLACES.size, 6), response.action.trace

    at, found, traces = ((np.arange(PIECES)[:, None] + PLACES) / PIECES).ravel(), [], []
    for level, floor in enumerate(building.floors):
        for axis, beams, section in (
            ("x", frame.beams_x[level], floor.beam_x),
            ("y", frame.beams_y[level].T, floor.beam_y or floor.beam_x),
        ):
            static = gravity.member_forces(beams, at)
            loads = np.abs(static[0, :, 0, 2] - static[0, :, -1, 2]) / frame.model.member_lengths[beams[0]]
            restraint, loaded = _restraint(building, level, axis), np.flatnonzero(loads > 1e-3)
            if not loaded.size:  # weightless beams have no modes
                continue
            lines = [shaken(axis, section, float(f"{load:.9g}"), restraint) for load in loads[loaded]]
            static, peak = static[:, loaded], np.stack([forces for _, forces, _ in lines], axis=1)
            period, size = max(each for each, *_ in lines), np.abs(static) + peak
            traces += [(each, trace) for each, _, trace in lines]
            found.append(
                VerticalBeams(
                    floor=level + 1,
                    axis=axis,
                    period=period,
                    seismic_moment=float(peak[..., 4].max()),
                    least_moment=float((static - peak)[..., 4].min()),
                    greatest_moment=float((static + peak)[..., 4].max()),
                    end_moment=float(size[..., [0, -1], 4].max()),
                    shear=float(size[..., 2].max()),
                )
            )
    slowest = max(traces, key=lambda each: each[0], default=(0, Trace()))[1]
    cautions = Trace(notes=tuple(note for _, trace in traces for note in trace.cautions))
    return tuple(found), merge_traces({"": Trace(), "the beams of longest period, vertically": slowest}) + cautions


def beams_table(beams: Sequence[VerticalBeams]) -> Table:
    headings = {"Floor": "", "Along": "", "Period": "s", "Seismic My": "N*m", "Least My": "N*m"}
    rows = [
        (str(e.floor), e.axis, e.period, e.seismic_moment, e.least_moment, e.greatest_moment, e.shear) for e in beams
    ]
    note = "Gravity and the vertical earthquake, which acts apart from the horizontal one. Equipment bears on columns."
    title = "Beams, special combination with vertical shaking"
    return Table.from_rows(title, headings | {"Greatest My": "N*m", "Vz": "N"}, rows, note)


def _restraint(building: BuildingLayout, level: int, axis: str) -> float | None:
    """N·m/rad of the columns below and above a rigid joint, with their far ends held."""
    if getattr(building, f"joints_{axis}") == "pinned":
        return None
    storeys = building.floors[level : level + 2]
    factors = [3 if level == 0 and building.base == "pinned" else 4, 4][: len(storeys)]
    inertias = [(each.column.Iy if axis == "x" else each.column.Iz) / each.height for each in storeys]
    return float(building.material.E * np.dot(factors, inertias))


def _line(columns: Floats, modulus: float, section: Section, load: float, restraint: float | None) -> Model:
    model, pieces = Model(), np.arange((columns.size - 1) * PIECES + 1)
    nodes = model.add_nodes(np.outer(np.interp(pieces, pieces[::PIECES], columns), (1, 0, 0)))
    model.add_supports(nodes, "ux uy rx rz")
    model.add_supports(nodes[::PIECES], "uz")
    if restraint:
        model.add_springs(nodes[::PIECES], ry=restraint)
    # The floor's weight is the beam's density, and the slab holds the beam against all but vertical bending.
    held = Section(1e4 * section.A, section.Iy, 1e4 * section.Iy, 1e4 * section.Iy)
    steel = Material(modulus, density=load / g / held.A)
    for piece in pieces[:-1]:
        hinged = piece and not piece % PIECES and not restraint
        model.add_beams(nodes[piece : piece + 2], steel, held, release_start="ry" if hinged else None)
    return model
