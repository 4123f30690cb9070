"""The wind on a crane as load cases: by GOST 1451-65 in both states, or by any other code out of service."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Literal, NamedTuple

import numpy as np

from ostov.actions.effects import Case, Effect, Solved, Sum
from ostov.actions.overrides import idle_overrides
from ostov.actions.wind.apply import apply_wind
from ostov.actions.wind.areas import NodeArea
from ostov.actions.wind.load import FrameWind
from ostov.actions.wind.response import WindResponse
from ostov.checks import positive
from ostov.codes import gost_1451 as gost
from ostov.codes.gost_1451.standard import GOST
from ostov.codes.gost_1451.wind import STATE_SYMBOLS
from ostov.codes.wind import Exposure, WindCode
from ostov.elements.model import Model
from ostov.quantities import Floats
from ostov.record.steps import Trace, Working
from ostov.structures.crane.frame import CraneFrame
from ostov.structures.crane.parts import CraneLayout, Hook
from ostov.structures.crane.wind_areas import COS_45, Airflow, Components, PartArea, all_round, part_areas

State = Literal["out of service", "in service"]

STATES: tuple[State, State] = ("out of service", "in service")


class PlanLine(NamedTuple):
    """A line in plan, along which an action comes from either side."""

    name: str
    direction: tuple[float, float, float]
    senses: tuple[str, str]
    """The names of that direction and of the opposite one."""


ALONG, ACROSS = PlanLine("along", (1, 0, 0), ("+x", "-x")), PlanLine("across", (0, 1, 0), ("+y", "-y"))
DIAGONAL = PlanLine("diagonal", (COS_45, COS_45, 0), ("+x+y", "-x-y"))
MIRRORED = PlanLine("mirrored diagonal", (COS_45, -COS_45, 0), ("+x-y", "-x+y"))
LINES = (ALONG, ACROSS, DIAGONAL, MIRRORED)
AXES = {"x": ALONG, "y": ACROSS}


@dataclass(frozen=True, kw_only=True, eq=False)
class CraneWind:
    """The effects of the wind alone, in one state, along the jib (+x), across it (+y) or on the diagonal (+x+y)."""

    force: float
    """Along the wind, like the forces on the parts."""
    overturning_moment: float
    """About the middle of the base, in the plane of the wind."""
    slewing_moment: float
    """About the axis of the tower; positive where it turns the jib downwind of a wind across it."""
    motor_force: float | None
    """In service: the force for the power of the travelling motors."""
    motor_moment: float | None
    """In service: the moment for the power of the slewing motor."""
    parts: Mapping[str, float]
    """The force on each part. Empty with another code than GOST 1451-65, whose gusts act on the whole."""


@dataclass(frozen=True, eq=False)
class WindCase:
    """A wind that has been added to the model."""

    state: State
    line: PlanLine
    cases: tuple[str, ...]
    """The load cases that add up to it. With a `response`, the first is that one's."""
    load_factor: float
    parts: Mapping[str, float] = field(default_factory=dict)
    motor_share: float | None = None
    response: WindResponse | None = None

    @property
    def name(self) -> str:
        return f"{self.state}, {self.line.name}"

    @property
    def effect(self) -> Effect:
        return Sum(*map(Case, self.cases))

    def totals(self, solved: Solved) -> CraneWind:
        fx, fy, _, mx, my, mz = (-self.effect.bounds(solved, lambda result: result.reaction_resultant).max).tolist()
        x, y, _ = self.line.direction
        force, moment, slewing = fx * x + fy * y, my * x - mx * y, mz if y else 0.0
        share = self.motor_share
        return CraneWind(
            force=force,
            overturning_moment=moment,
            slewing_moment=slewing,
            motor_force=share and share * force,
            motor_moment=share and share * slewing,
            parts=self.parts,
        )


def add_winds(crane: CraneLayout, frame: CraneFrame, code: WindCode) -> tuple[list[WindCase], Trace]:
    if not hasattr(code, "for_crane"):
        return _add_other_code(crane, frame, code)
    overrides = {**crane.overrides, **getattr(code, "overrides", {})}
    work, cases = Working(GOST, overrides), []
    for state in STATES:
        in_state = code.for_crane(in_service=state == "in service", overrides=overrides)
        cases += _add_state(crane, frame, in_state, work, state)
    return cases, work.finish(STATE_SYMBOLS)


def _square_metre() -> Exposure:
    """At the ground, with a drag of 1. Each part then has its own height factor and drag."""
    zero, one = np.zeros(1), np.ones(1)
    sizes = {"heights": zero, "areas": one, "drag": one, "diameters": zero, "masses": one, "periods": one}
    return Exposure(**sizes, shapes=one, height=1.0, breadth=1.0, kind="frame", material="steel")


def _add_state(crane: CraneLayout, frame: CraneFrame, code: WindCode, work: Working, state: State) -> list[WindCase]:
    working, load = state == "in service", apply_wind(code, _square_metre())
    work.include(Trace(tuple(step for step in load.trace.steps if step.symbol not in ("n", "w")), load.trace.notes))
    suffix, gamma = "_service" if working else "", load.load_factor
    q0 = float(load.trace[f"q0{suffix}"])
    air = Airflow(work, q0, suffix)
    loaded = [(area, load.forces * positive("n", area.n)) for area in part_areas(crane, frame, air)]
    if working and crane.hook:
        loaded.append(_hook_load(crane.hook, frame, air, q0))
    share = float(air.take("k_motor", gost.motor_share)) if working else None
    cases = []
    for line in LINES:
        forces = {area.part: _on_nodes(frame.model, area, line, pressures) for area, pressures in loaded}
        parts = {part: float(on_nodes.sum(axis=0) @ line.direction) for part, on_nodes in forces.items()}
        name = f"wind {state}, {line.name}"
        _add_case(frame.model, name, np.sum(list(forces.values()), axis=0))
        cases.append(WindCase(state, line, (name,), gamma, MappingProxyType(parts), share))
    return cases


def _hook_load(hook: Hook, frame: CraneFrame, air: Airflow, q0: float) -> tuple[PartArea, Floats]:
    """A part of unit area, and the force on it."""
    lift = frame.heights(frame.hook_nodes) @ frame.hook_shares if hook.lift is None else hook.lift
    n = air.height_factor("hook", lift, lift)
    area = air.take("F_hook", gost.hook_area, hook.load) if hook.area is None else hook.area
    force = air.take("W_hook", gost.hook_force, pressure=q0, n=n.item(), area=area)
    return all_round("hook load", frame.hook_nodes[None], frame.hook_shares, n, np.ones(1)), force


def _add_other_code(crane: CraneLayout, frame: CraneFrame, code: WindCode) -> tuple[list[WindCase], Trace]:
    work, model, wind = Working(GOST, crane.overrides), frame.model, FrameWind(frame.model, code)
    parts = list(part_areas(crane, frame, Airflow(work)))
    work.note(
        "The drag of the crane's parts is that of {standard}. The wind in service, on the hook load and for the "
        "motors is that standard's too, and is left out with {code}.",
        standard=GOST.title,
        code=code.title,
    )
    cases, trace = [], work.finish()
    for line in LINES:
        areas = np.sum([_on_nodes(model, area, line, np.ones(1)) for area in parts], axis=0)
        downwind = areas @ line.direction
        exposed = NodeArea(np.arange(len(areas)), area=downwind, drag=1.0)
        response = wind.add_one(f"wind out of service, {line.name}", wind.plan(exposed, line.direction))
        names, rest = [response.name], areas - np.outer(downwind, line.direction)
        if rest.any():
            names.append(f"{response.name}: lift and side force")
            _add_case(model, names[-1], rest * _steady_pressures(response, model.nodes[:, 2])[:, None])
            trace += Trace(
                notes=("Forces normal to the wind, on skew parts, take no share of the resonant gust load.",)
            )
        cases.append(WindCase("out of service", line, tuple(names), response.load.load_factor, response=response))
        trace += response.trace
    return cases, trace + idle_overrides(code, trace)


def _steady_pressures(response: WindResponse, heights: Floats) -> Floats:
    load = response.load
    exposed = load.exposure.areas > 0
    return np.interp(
        heights, load.exposure.heights[exposed], (load.mean + load.gust)[exposed] / load.exposure.areas[exposed]
    )


def _on_nodes(model: Model, area: PartArea, line: PlanLine, pressures: Floats) -> Floats:
    """(nodes, 3) forces."""
    x, y, z = area.skew
    components: dict[PlanLine, Components] = {
        ALONG: (area.along, 0.0, area.lift),
        ACROSS: (0.0, area.across, 0.0),
        DIAGONAL: (x, y, z),
        MIRRORED: (x, -y, z),
    }
    on_panels = np.column_stack(
        [np.broadcast_to(pressures * component, len(area.nodes)) for component in components[line]]
    )
    forces = np.zeros((len(model.nodes), 3))
    np.add.at(forces, area.nodes, on_panels[:, None] * area.shares[:, None])
    return forces


def _add_case(model: Model, name: str, forces: Floats) -> None:
    model.add_case(name).add_nodal(np.arange(len(forces)), fx=forces[:, 0], fy=forces[:, 1], fz=forces[:, 2])
