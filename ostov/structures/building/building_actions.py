"""Wind and earthquake on a multi-storey building."""

from dataclasses import replace
from typing import TYPE_CHECKING, cast

import numpy as np

from ostov.codes import en_1998_1
from ostov.codes import seismic_guide_1977 as guide
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.elements.model import structure_of
from ostov.errors import InputError
from ostov.quantities import Floats
from ostov.record.steps import Step, Trace
from ostov.solver.analyses import solve_static
from ostov.solver.modal import Modes
from ostov.solver.results import StaticResult
from ostov.solver.spectrum import SpectrumResult
from ostov.structures.building.building_model import BuildingModel
from ostov.structures.building.building_results import BuildingResponse
from ostov.structures.building.effects import Combined, Effects, blow, shake
from ostov.structures.frame_wind import NodeArea
from ostov.structures.grid import tributary
from ostov.units import g

if TYPE_CHECKING:
    from ostov.structures.building.building import Building

TWIST = 0.01
"""The hand method is refused where twist adds more than this share to the sway of a corner."""


def shake_by_elements(
    building: "Building", frame: BuildingModel, modes: Modes, code: SeismicCode, axis: str
) -> Effects:
    effects = shake(frame.model, modes, code, axis, len(frame.centres))
    share = _accidental_eccentricity(building, code)
    if not float(share):
        return effects
    peak, dof = cast(SpectrumResult, effects.result), effects.dof
    ratios, mass = modes.mass_ratios[:, dof], frame.weights.sum() / g
    # The whole mass in the main mode. The lateral force method has scaled its acceleration to that already.
    shear = mass * min(peak.accelerations[ratios.argmax()], peak.accelerations @ ratios)
    forces = en_1998_1.lateral_forces(shear, masses=frame.weights / g, ordinates=building.z[1:])
    operands = {"e_a": share, "L": (building.y, building.x)[dof][-1], "Fi": forces}
    meaning = "accidental torque on each floor"
    step = en_1998_1.EN.compute("M_a", "e_a*L*Fi", "N*m", "4.3.3.3.3", "reconstructed", meaning, **operands)
    twisted = _under_floor_loads(frame, "mz", step.array[None])
    result = Combined([peak, *twisted], lambda values: np.abs(values).sum(axis=0), is_peak=True)
    return replace(effects, result=result, trace=effects.trace + Trace((share, forces, step)))


def _accidental_eccentricity(building: "Building", code: SeismicCode) -> Step:
    step, given = en_1998_1.accidental_eccentricity(), building.accidental_eccentricity
    if given is None and isinstance(code, en_1998_1.EN1998):
        return step
    return replace(step, value=float(given or 0.0), origin="user")


def shake_by_hand(building: "Building", frame: BuildingModel, code: guide.SeismicGuide1977, axis: str) -> Effects:
    """Clauses 2.47 to 2.50. The frame's statics give the flexibility and share each floor's load among the columns."""
    units = _under_floor_loads(frame, f"f{axis}", np.eye(len(frame.centres)))
    moves = np.array([result.displacements[frame.centres] for result in units])
    flexibility = moves[:, :, "xy".index(axis)]
    arm = (building.y if axis == "x" else building.x)[-1] / 2
    if (np.abs(moves[:, :, 5]).max(axis=1) * arm > TWIST * flexibility.max(axis=1)).any():
        raise InputError(
            f"The building twists when shaken along {axis}, and the 1977 guide leaves torsion to another document "
            '(clause 1.15). Use method="finite-element".'
        )
    loads = guide.multi_storey_loads(code, weights=frame.weights, flexibility=flexibility)
    modal = _under_floor_loads(frame, f"f{axis}", loads.forces)
    result = Combined(modal, lambda values: guide.combine_modes(values).array.reshape(values.shape[1:]), is_peak=True)
    period = float(loads.periods[0])
    return Effects(action="seismic", axis=axis, code=code.title, period=period, result=result, trace=loads.trace)


def _under_floor_loads(frame: BuildingModel, component: str, loadings: Floats) -> list[StaticResult]:
    model = structure_of(frame.model)
    for number, forces in enumerate(loadings, start=1):
        model.add_case(f"floor loads {number}").add_nodal(frame.centres, **{component: forces})
    return list(solve_static(model).values())


def wind_on(building: "Building", frame: BuildingModel, modes: Modes, code: WindCode, axis: str) -> BuildingResponse:
    """Each floor takes the wall of half a storey above and below it, through its windward row of columns."""
    nodes, across = (frame.nodes[1:, 0], building.y) if axis == "x" else (frame.nodes[1:, :, 0], building.x)
    areas = np.outer(tributary(building.z)[1:], tributary(across))
    walls = NodeArea(nodes.ravel(), area=areas.ravel(), drag=building.drag)
    effects = blow(
        frame.model, modes, code, axis, walls, f"wind along {axis}", height=building.z[-1], breadth=across[-1]
    )
    return respond(building, frame, effects)


def respond(building: "Building", frame: BuildingModel, effects: Effects) -> BuildingResponse:
    profile = effects.profile(effects.axis, building.z, frame.nodes)
    torques = effects.resultants(building.z[:-1], (building.x[-1] / 2, building.y[-1] / 2))[:, 5]
    torques[torques < 1e-9 * profile.moment[0]] = 0.0  # round-off on a symmetric frame
    return BuildingResponse(
        action=effects.action,
        direction=effects.axis,
        period=effects.period,
        shears=profile.shear[:-1],
        moments=profile.moment[:-1],
        torques=torques,
        displacements=profile.deflection[1:],
        drifts=effects.drifts(frame.nodes),
        effects=effects.result,
        profile=profile,
        trace=effects.trace,
    )
