"""A hall by finite elements."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.errors import InputError
from ostov.quantities import Indices
from ostov.record.calculation import Profile, Solution
from ostov.record.steps import Trace
from ostov.solver.analyses import solve_modes
from ostov.solver.modal import Modes
from ostov.solver.spectrum import SpectrumResult
from ostov.structures.actions import merge_traces
from ostov.structures.building.effects import Combined, Effects, blow, shake
from ostov.structures.building.hall_model import HallModel, build_hall, level_shares
from ostov.structures.building.hall_results import HallResponse
from ostov.structures.building.hall_weights import post_shares, row_widths
from ostov.structures.frame_wind import NodeArea
from ostov.structures.grid import tributary

if TYPE_CHECKING:
    from ostov.structures.building.hall import Hall

AXES = {"across": "x", "along": "y"}
LINES = ("frames", "rows")
NARROW_GUSTS = (
    "Gusts are correlated over the whole wall, though under this roof each frame or row sways alone. Over its own "
    "width they are stronger: override the code's correlation to allow for that."
)
WINDWARD = 0.8 / 1.4
"""The windward wall's part of the drag: a pressure of 0.8 against a suction of 0.6."""
RIGID, LOOSE = "rigid roof", "roof without stiffness"
ROOFS = {
    "steel-deck": {"across": [RIGID], "along": [RIGID, LOOSE]},
    "sheets": {"across": [LOOSE], "along": [LOOSE]},
    "concrete-slabs": {"across": [RIGID], "along": [RIGID]},
}
"""The models that clause 2.12 of the 1977 guide asks for. Where there are two, the worse holds."""


def by_elements(
    hall: "Hall", wind: WindCode | None, seismic: SeismicCode | None
) -> tuple[list[HallResponse], list[Solution]]:
    roofs = ROOFS[hall.roof.kind]
    found: dict[tuple[str, str], list[tuple[str, HallResponse]]] = {}
    solutions = []
    for roof in dict.fromkeys(roofs["across"] + roofs["along"]):
        frame = build_hall(hall, disc=roof == RIGID)
        modes = solve_modes(frame.model, None)
        results: dict[str, Any] = {}
        for direction in (direction for direction in AXES if roof in roofs[direction]):
            actions = _blow(hall, frame, modes, wind, direction, roof) if wind else {}
            if seismic:
                actions[f"seismic {direction}"] = shake(frame.model, modes, seismic, AXES[direction])
                if roof == LOOSE:
                    _require_every_line(frame, modes, actions[f"seismic {direction}"])
            for name, effects in actions.items():
                cases = found.setdefault((effects.action, direction), [])
                cases.append((roof, _response(hall, frame, direction, roof, effects)))
                results[name] = effects.result
        solutions.append(Solution(name=f"hall, {roof}", model=frame.model, results=results, modes=modes))
    return [_worst(cases) for cases in found.values()], solutions


def _own_modes(frame: HallModel, modes: Modes, dof: int) -> Indices:
    """Without a roof disc: the first mode of each frame (dof 0) or row (dof 1)."""
    on_lines = modes.inertia_forces[:, frame.nodes, dof].sum(axis=(1, 2 + dof))
    return (modes.participation_factors[:, [dof]] * on_lines).argmax(axis=0)


def _require_every_line(frame: HallModel, modes: Modes, effects: Effects) -> None:
    """A code that takes one mode would miss the frames or rows that have another."""
    if not cast(SpectrumResult, effects.result).accelerations[_own_modes(frame, modes, effects.dof)].all():
        raise InputError(
            f"Under this roof the {LINES[effects.dof]} sway each by itself, and {effects.code} shakes only some "
            "of them. Choose a code or a method that counts all modes."
        )


def _blow(
    hall: "Hall", frame: HallModel, modes: Modes, code: WindCode, direction: str, roof: str
) -> dict[str, Effects]:
    """Across the hall from either side, since its outer columns may differ. A wind from the far side is mirrored."""
    across, height = direction == "across", hall.height + hall.walls.top_height
    widths = tributary(hall.y) if across else row_widths(hall)
    on_posts, _ = post_shares(hall, hall.y if across else hall.x)
    areas = hall.height * np.outer(level_shares(frame.levels, direction), widths - on_posts)
    areas[-1] += hall.height / 2 * on_posts + hall.walls.top_height * widths
    faces = frame.nodes[1:, [0, -1]] if across else frame.nodes[1:, :, [0, -1]].swapaxes(1, 2)
    sides = {"wind across": WINDWARD, "wind across, mirrored": 1 - WINDWARD} if across else {"wind along": WINDWARD}
    # A code's gusts follow the modes that it counts, so lines with a first mode of their own are loaded apart.
    own = _own_modes(frame, modes, int(not across)) if roof == LOOSE else np.zeros(widths.size)
    groups = sorted((np.flatnonzero(own == mode) for mode in np.unique(own)), key=lambda lines: -widths[lines].sum())
    found = {}
    for name, near in sides.items():
        shares, parts = np.array([near, 1 - near])[:, None] * areas[1:, None, :], {}
        for lines in groups:
            label = f"{LINES[not across]} {', '.join(map(str, lines))}"
            walls = NodeArea(faces[..., lines].ravel(), area=shares[..., lines].ravel(), drag=hall.drag)
            case = f"{name} on {label}" if len(groups) > 1 else name
            size = {"height": height, "breadth": widths.sum()}
            parts[label] = blow(frame.model, modes, code, AXES[direction], walls, case, **size)
        found[name] = _together(parts) if roof == LOOSE else parts[label]
    return found


def _together(parts: dict[str, Effects]) -> Effects:
    result = Combined([part.result for part in parts.values()], lambda values: values.sum(axis=0), is_peak=False)
    trace = merge_traces({label: part.trace for label, part in parts.items()}) + Trace(notes=(NARROW_GUSTS,))
    return replace(next(iter(parts.values())), result=result, trace=trace)


def _added_up(frame: HallModel, effects: Effects, profile: Profile) -> Profile:
    """Frames or rows that sway alone are each designed for their own peak, and the whole is the sum of those."""
    dof, arms = effects.dof, np.maximum(frame.levels - frame.levels[:-1, None], 0)
    weights = np.array([arms > 0, arms])
    peaks = effects.result.of(lambda result: weights @ result.loads[frame.nodes, dof].sum(axis=1 + dof))
    shear, moment = np.abs(peaks).sum(axis=-1)
    return replace(profile, shear=np.append(shear, shear[-1]), moment=np.append(moment, 0.0))


def _response(hall: "Hall", frame: HallModel, direction: str, roof: str, effects: Effects) -> HallResponse:
    dof, profile = effects.dof, effects.profile(direction, frame.levels, frame.nodes)
    profile = _added_up(frame, effects, profile) if roof == LOOSE else profile
    response = HallResponse(
        action=effects.action,
        direction=direction,
        period=effects.period,
        sway=float(profile.deflection[-1]),
        shears=np.abs(effects.result.of(lambda result: result.reactions[frame.nodes[0], dof].sum(axis=dof))),
        profile=profile,
        trace=effects.trace,
    )
    forces = np.abs(effects.result.end_forces)
    if direction == "along":
        return replace(response, brace_forces=forces[frame.crosses, 0, 0].max(axis=1) * (1 + hall.tension_only))
    return replace(response, base_moments=forces[frame.columns[0], 0, 4], step_moments=forces[frame.columns[1], 1, 4])


def _worst(cases: list[tuple[str, HallResponse]]) -> HallResponse:
    responses = [response for _, response in cases]

    def largest(items: list[Any], names: str) -> dict[str, Any]:
        given = (name for name in names.split() if getattr(items[0], name) is not None)
        return {name: np.max([getattr(item, name) for item in items], axis=0) for name in given}

    profiles = [response.profile for response in responses]
    traces: dict[str, Trace] = {}
    for roof, response in cases:
        traces[roof] = traces.get(roof, Trace()) + response.trace
    return replace(
        responses[0],
        **largest(responses, "sway shears base_moments step_moments brace_forces"),
        profile=replace(profiles[0], **largest(profiles, "shear moment deflection")),
        trace=merge_traces(traces),
    )
