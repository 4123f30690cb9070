"""Adding a code's wind to a model as a load case."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ostov.actions.modes import MODE_COUNTS, check_own_modes
from ostov.actions.overrides import idle_overrides
from ostov.actions.profile import profile_levels
from ostov.actions.wind.apply import apply_wind, check_wind_code
from ostov.actions.wind.areas import MemberArea, NodeArea, body_of, surface_of
from ostov.actions.wind.cautions import left_out
from ostov.actions.wind.exposure import Pooling
from ostov.actions.wind.response import WindResponse
from ostov.actions.wind.shapes import (
    MAIN_MOMENT,
    Frame,
    GivenMode,
    Shape,
    WindModes,
    given_shape,
    rayleigh_shape,
)
from ostov.checks import number
from ostov.codes.wind import WindCode, WindLoad
from ostov.elements.model import Model, used_nodes
from ostov.errors import InputError
from ostov.model.dofs import Direction, unit_vector
from ostov.record.steps import Standard, Step, Trace
from ostov.solver.analyses import solve_modes
from ostov.solver.modal import Modes
from ostov.solver.system import system_of

Areas = MemberArea | NodeArea | Sequence[MemberArea | NodeArea]
ModeSource = Modes | Literal["rayleigh"] | GivenMode | Sequence[GivenMode] | None
Ask = Callable[[Sequence[Shape]], WindLoad]


@dataclass(frozen=True, eq=False)
class _Answer:
    """A code's load, and the shapes that it was shown."""

    load: WindLoad
    shapes: Sequence[Shape]
    period: float
    method: str
    modes: Modes | None = None
    notes: tuple[str, ...] = ()


def add_wind(
    model: Model,
    code: WindCode,
    areas: Areas,
    *,
    direction: Direction = "x",
    name: str = "wind",
    modes: ModeSource = None,
    kind: Literal["column", "frame", "building"] = "frame",
    material: Literal["steel", "concrete"] = "steel",
    ground: float = 0.0,
    height: float | None = None,
    breadth: float | None = None,
    levels: ArrayLike | None = None,
) -> WindResponse:
    """Add the design wind of `code`, gusts included, to the finished `model` as the load case `name`.

    `modes` sets the periods and shapes: by default the eigen-solver finds as many as the code needs; or give this
    model's `Modes`, "rayleigh" for the sway under its weights, or a `GivenMode`. `ground` is the z of the ground.
    `height` above it and `breadth` across the wind are by default the model's own. `levels` are those of the profile.
    """
    frame = _frame(model, code, areas, direction, ground)
    points = model.nodes[used_nodes(model)]
    pooling, cuts = Pooling(frame), profile_levels(points, levels)
    top = max(points[:, 2].max(), frame.surface.points.coordinates[:, 2].max()) - frame.ground
    if height is None and top <= 0:
        raise InputError(f"The model does not rise above the ground, which is at z = {ground:g}. Give ground; z is up.")
    size = {
        "height": top if height is None else height,
        "breadth": frame.surface.breadth if breadth is None else breadth,
    }

    def ask(shapes: Sequence[Shape]) -> WindLoad:
        return apply_wind(code, pooling.exposure(shapes, kind=kind, material=material, **size))

    answer = _answer(frame, modes, ask)
    parts = _add_cases(frame, name, pooling, answer)
    working = answer.load.trace + idle_overrides(code, answer.load.trace, f"of {name!r}")
    exposure = answer.load.exposure
    if (exposure.heights[exposure.areas > 0] < -1e-9).any():
        buried = f"Some areas lie below the ground, at z = {ground:g} m. They are loaded as if they stood in the wind."
        working += Trace(notes=(buried,))
    working += Trace(notes=tuple(left_out(frame, exposure)))
    return WindResponse(
        code=code.title,
        name=name,
        parts=parts,
        direction=frame.direction,
        load=answer.load,
        period=answer.period,
        modes=answer.modes,
        trace=Trace((_periods(answer),), answer.notes + _combination_notes(frame, name, parts)) + working,
        levels=cuts,
        label=direction if isinstance(direction, str) else "",
        _model=model,
        _version=model.store.version,
    )


def _frame(model: Model, code: WindCode, areas: Areas, direction: Direction, ground: float) -> Frame:
    if not isinstance(model, Model):
        raise InputError(f"add_wind takes a Model, not {type(model).__name__}.")
    check_wind_code(code)
    listed: list[Any] = list(areas) if isinstance(areas, list | tuple) else [areas]
    if not all(isinstance(area, MemberArea | NodeArea) for area in listed):
        raise InputError(f"areas is a MemberArea, a NodeArea or a list of them, not {areas!r:.80}.")
    along = unit_vector(direction)
    if along[2]:
        raise InputError(f"The wind is horizontal and z is up, so its direction cannot be {direction!r}.")
    return Frame(
        model, surface_of(model, listed, along), body_of(model), along, number("ground", ground), system_of(model)
    )


def _answer(frame: Frame, source: ModeSource, ask: Ask) -> _Answer:
    if source is None or isinstance(source, Modes):
        return _with_eigenmodes(frame, source, ask)
    if isinstance(source, str) and source == "rayleigh":
        shape = rayleigh_shape(frame)
        taut = "The period is that of the model with every brace taut and every support in contact."
        notes = (taut,) if frame.system.is_one_way else ()
        return _Answer(ask([shape]), [shape], shape.period, "Rayleigh's formula", notes=notes)
    given: list[Any] = list(source) if isinstance(source, list | tuple) else [source]
    if not given or not all(isinstance(mode, GivenMode) for mode in given):
        raise InputError(f'modes takes this model\'s Modes, "rayleigh" or a GivenMode, not {source!r:.80}.')
    shapes = sorted((given_shape(frame, mode) for mode in given), key=lambda shape: -shape.period)
    return _Answer(ask(shapes), shapes, shapes[0].period, "given")


def _with_eigenmodes(frame: Frame, given: Modes | None, ask: Ask) -> _Answer:
    model = frame.model
    if given:
        check_own_modes(model, given)
    for count in MODE_COUNTS:
        modes = given or solve_modes(model, count, allow_fewer=True)
        last = bool(given) or len(modes) < count or count == MODE_COUNTS[-1]
        sorted_modes = WindModes(frame, modes)
        if shapes := sorted_modes.shapes():
            load = ask(shapes)
            if last or (sorted_modes.moment_share >= MAIN_MOMENT and not load.accelerations[-1]):
                return _covering(sorted_modes, modes, shapes, load, ask)
        elif last:
            break
    raise InputError(f'The wind drives none of the {len(modes)} modes. Give more of them, or modes="rayleigh".')


def _covering(sorted_modes: WindModes, modes: Modes, shapes: list[Shape], load: WindLoad, ask: Ask) -> _Answer:
    """A code that takes one mode must get the one that carries the response, even where sway and twist share it."""
    main, active, notes = sorted_modes.main, np.flatnonzero(load.accelerations), []
    period = shapes[main[0]].period
    if len(active) == 1 and not np.array_equal(active, main):
        if len(main) > 1:
            listed = ", ".join(f"{shapes[index].period:.3g}" for index in main)
            notes.append(f"The modes of {listed} s share the response to the wind. They are taken to move as one.")
        shapes = [sorted_modes.main_shape()]
        load = ask(shapes)
    if load.accelerations.any() and sorted_modes.moment_share < MAIN_MOMENT:
        notes.append(
            f"The {len(modes)} modes carry only {sorted_modes.moment_share:.0%} of the wind's overturning moment, so "
            'the gust load may be too low. Give more modes, or compare with modes="rayleigh".'
        )
    return _Answer(load, shapes, period, "eigen-solver", modes, tuple(notes))


def _add_cases(frame: Frame, name: str, pooling: Pooling, answer: _Answer) -> tuple[str, ...]:
    """The load case, and its parts where several modes count. Returns the names of the parts."""
    model, load, base = frame.model, answer.load, frame.model.nodes[used_nodes(frame.model), 2].min() - frame.ground
    active = np.flatnonzero(load.accelerations).tolist()
    parts = (f"{name}: steady", *(f"{name}: mode {index + 1}" for index in active)) if len(active) > 1 else ()
    for each in (name, *parts):
        model._check_new(each)
    weights = np.ones(len(active))
    if parts:  # of all sums of the modes within their root-sum-square, the one with the largest overturning moment
        moments = load.inertia[active] @ (load.exposure.heights - base)
        weights = moments / np.linalg.norm(moments) if moments.any() else weights / np.sqrt(len(active))
    whole = model.add_case(name)
    pooling.add_steady(whole, load)
    for index, weight in zip(active, weights, strict=True):
        pooling.add_inertia(whole, answer.shapes[index], weight * load.accelerations[index])
    if parts:
        pooling.add_steady(model.add_case(parts[0]), load)
        for index, part in zip(active, parts[1:], strict=True):
            pooling.add_inertia(model.add_case(part), answer.shapes[index], load.accelerations[index])
    return parts


def _periods(answer: _Answer) -> Step:
    periods = [shape.period for shape in answer.shapes]
    origin: Literal["user", "derived"] = "user" if answer.method == "given" else "derived"
    return Standard("Frame model").step("T", periods, "s", answer.method, origin, "periods along the wind")


def _combination_notes(frame: Frame, name: str, parts: tuple[str, ...]) -> tuple[str, ...]:
    if not parts:
        return ()
    several = (
        f"{len(parts) - 1} modes count in {name!r}. That load case has their combined base moment, but may fall short "
        "elsewhere: the design effects are those combined from its parts."
    )
    one_way = "Braces go slack or supports lift off, so the effects of the modes, each solved alone, are approximate."
    return (several, one_way) if frame.system.is_one_way else (several,)
