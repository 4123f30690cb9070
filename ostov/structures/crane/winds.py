"""The wind on a crane as load cases: by GOST 1451-65 in both states, or by any other code out of service."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ostov.actions.overrides import idle_overrides
from ostov.actions.wind.apply import apply_wind
from ostov.actions.wind.load import FrameWind
from ostov.checks import positive
from ostov.codes import gost_1451 as gost
from ostov.codes.gost_1451.standard import GOST
from ostov.codes.gost_1451.wind import STATE_SYMBOLS
from ostov.codes.wind import Exposure, WindCode
from ostov.elements.model import Model
from ostov.quantities import Floats
from ostov.record.steps import Trace, Working
from ostov.solver.results import StaticResult
from ostov.structures.crane.frame import CraneFrame
from ostov.structures.crane.parts import Hook
from ostov.structures.crane.sails import COS_45, Airflow, Components, Sail, all_round, sails
from ostov.structures.frame_wind import NodeArea, WindResponse

if TYPE_CHECKING:
    from ostov.structures.crane.crane import Crane

State = Literal["out of service", "in service"]
Quantity = Callable[[StaticResult], ArrayLike]

STATES: tuple[State, State] = ("out of service", "in service")


class Way(NamedTuple):
    """A line in plan, along which an action comes from either side."""

    name: str
    direction: tuple[float, float, float]
    senses: tuple[str, str]
    """The names of that direction and of the opposite one."""


ALONG, ACROSS = Way("along", (1, 0, 0), ("+x", "-x")), Way("across", (0, 1, 0), ("+y", "-y"))
DIAGONAL = Way("diagonal", (COS_45, COS_45, 0), ("+x+y", "-x-y"))
MIRRORED = Way("mirrored diagonal", (COS_45, -COS_45, 0), ("+x-y", "-x+y"))
WAYS = (ALONG, ACROSS, DIAGONAL, MIRRORED)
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


@dataclass(frozen=True, kw_only=True, eq=False)
class WindCase:
    """A wind that has been added to the model."""

    state: State
    way: Way
    cases: tuple[str, ...]
    """The load cases that add up to it. With a `response`, the first is that one's."""
    parts: Mapping[str, float]
    load_factor: float
    motor_share: float | None = None
    response: WindResponse | None = None

    @property
    def name(self) -> str:
        return f"{self.state}, {self.way.name}"

    def read(self, results: Mapping[str, StaticResult], quantity: Quantity) -> Floats:
        first = self.response.of(quantity) if self.response else np.asarray(quantity(results[self.cases[0]]), float)
        return sum((np.asarray(quantity(results[case])) for case in self.cases[1:]), first)

    def totals(self, results: Mapping[str, StaticResult]) -> CraneWind:
        fx, fy, _, mx, my, mz = self.read(results, lambda result: -result.equilibrium.reactions).tolist()
        x, y, _ = self.way.direction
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


def add_winds(crane: "Crane", frame: CraneFrame, code: WindCode) -> tuple[list[WindCase], Trace]:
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


def _add_state(crane: "Crane", frame: CraneFrame, code: WindCode, work: Working, state: State) -> list[WindCase]:
    working, load = state == "in service", apply_wind(code, _square_metre())
    work.include(Trace(tuple(step for step in load.trace.steps if step.symbol not in ("n", "w")), load.trace.notes))
    suffix, gamma = "_service" if working else "", load.load_factor
    q0 = float(load.trace[f"q0{suffix}"])
    air = Airflow(work, q0, suffix)
    loaded = [(sail, load.forces * positive("n", sail.n)) for sail in sails(crane, frame, air)]
    if working and crane.hook:
        loaded.append(_hook_load(crane.hook, frame, air, q0))
    share = float(air.take("k_motor", gost.motor_share)) if working else None
    cases = []
    for way in WAYS:
        forces = {sail.part: _on_nodes(frame.model, sail, way, pressures) for sail, pressures in loaded}
        parts = {part: float(on_nodes.sum(axis=0) @ way.direction) for part, on_nodes in forces.items()}
        name = f"wind {state}, {way.name}"
        _add_case(frame.model, name, np.sum(list(forces.values()), axis=0))
        cases.append(
            WindCase(
                state=state,
                way=way,
                cases=(name,),
                parts=MappingProxyType(parts),
                load_factor=gamma,
                motor_share=share,
            )
        )
    return cases


def _hook_load(hook: Hook, frame: CraneFrame, air: Airflow, q0: float) -> tuple[Sail, Floats]:
    """A sail of unit area, and the force on it."""
    lift = frame.heights(frame.hook_nodes) @ frame.hook_shares if hook.lift is None else hook.lift
    n = air.height_factor("hook", lift, lift)
    area = air.take("F_hook", gost.hook_area, hook.load) if hook.area is None else hook.area
    force = air.take("W_hook", gost.hook_force, pressure=q0, n=n.item(), area=area)
    return all_round("hook load", frame.hook_nodes[None], frame.hook_shares, n, np.ones(1)), force


def _add_other_code(crane: "Crane", frame: CraneFrame, code: WindCode) -> tuple[list[WindCase], Trace]:
    work, model = Working(GOST, crane.overrides), frame.model
    parts = list(sails(crane, frame, Airflow(work)))
    work.note(
        f"The drag of the crane's parts is that of {GOST.title}. The wind in service, on the hook load and for the "
        f"motors is that standard's too, and is left out with {getattr(code, 'title', code)}."
    )
    cases, trace, wind = [], work.finish(), FrameWind(model, code)
    for way in WAYS:
        areas = np.sum([_on_nodes(model, sail, way, np.ones(1)) for sail in parts], axis=0)
        downwind = areas @ way.direction
        exposed = NodeArea(np.arange(len(areas)), area=downwind, drag=1.0)
        response = wind.add_one(f"wind out of service, {way.name}", wind.plan(exposed, way.direction))
        names, rest = [response.name], areas - np.outer(downwind, way.direction)
        if rest.any():
            names.append(f"{response.name}: lift and side force")
            _add_case(model, names[-1], rest * _steady_pressures(response, model.nodes[:, 2])[:, None])
            trace += Trace(
                notes=("Forces normal to the wind, on skew parts, take no share of the resonant gust load.",)
            )
        cases.append(
            WindCase(
                state="out of service",
                way=way,
                cases=tuple(names),
                parts=MappingProxyType({}),
                load_factor=response.load.load_factor,
                response=response,
            )
        )
        trace += response.trace
    return cases, trace + idle_overrides(code, trace)


def _steady_pressures(response: WindResponse, heights: Floats) -> Floats:
    load = response.load
    exposed = load.exposure.areas > 0
    return np.interp(
        heights, load.exposure.heights[exposed], (load.mean + load.gust)[exposed] / load.exposure.areas[exposed]
    )


def _on_nodes(model: Model, sail: Sail, way: Way, pressures: Floats) -> Floats:
    """(nodes, 3) forces."""
    x, y, z = sail.skew
    components: dict[Way, Components] = {
        ALONG: (sail.along, 0.0, sail.lift),
        ACROSS: (0.0, sail.across, 0.0),
        DIAGONAL: (x, y, z),
        MIRRORED: (x, -y, z),
    }
    on_panels = np.column_stack(
        [np.broadcast_to(pressures * component, len(sail.nodes)) for component in components[way]]
    )
    forces = np.zeros((len(model.nodes), 3))
    np.add.at(forces, sail.nodes, on_panels[:, None] * sail.shares[:, None])
    return forces


def _add_case(model: Model, name: str, forces: Floats) -> None:
    model.add_case(name).add_nodal(np.arange(len(forces)), fx=forces[:, 0], fy=forces[:, 1], fz=forces[:, 2])
