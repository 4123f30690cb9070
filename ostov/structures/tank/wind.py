"""Wind on a tank or a tower, as its resultant at each height."""

from operator import attrgetter
from typing import Literal

import numpy as np

from ostov.actions.effects import Either
from ostov.actions.shell_modes import main_mode
from ostov.actions.wind.apply import apply_wind
from ostov.actions.wind.cases import with_mode_results
from ostov.codes.wind import Exposure, WindCode
from ostov.record.steps import Trace
from ostov.record.text import Text
from ostov.solver.axisymmetric import AxisymmetricModes
from ostov.structures.tank.body import Lump, VesselShell
from ostov.structures.tank.lateral import LateralAction

SWAYS = 0.01
"""The least share of the mass in a mode of the whole structure; others are local to a roof or a bottom."""
RESULTANT = "The wind acts as its resultant at each height: the pressures that make the section oval are left out."
TWO_MODES = "Two modes nearly tie for the main one in wind. The gust load may jump with a slight change of the input."


def wind_action(
    body: VesselShell,
    code: WindCode,
    state: str,
    modes: AxisymmetricModes,
    material: Literal["steel", "concrete"],
    *more: Lump,
) -> LateralAction:
    """Steady forces become a load case; the inertia forces of a gust are those of the shell's own modes."""
    exposed = (lump for lump in (*body.lumps, *more) if lump.area or lump.height > body.ground)
    lumps, first = sorted(exposed, key=attrgetter("height")), main_mode(modes)
    chosen = [index for index in range(first, len(modes)) if modes.mass_ratios[index] >= SWAYS or index == first][:3]
    shapes = [modes.mode(index) for index in chosen]
    heights, areas, diameters, masses = np.array([(x.height, x.area, x.diameter, x.mass) for x in lumps]).T
    exposure = Exposure(
        heights=np.maximum(heights - body.ground, 0.0),
        areas=areas,
        drag=np.ones_like(areas),
        diameters=diameters,
        masses=masses,
        periods=modes.periods[chosen],
        shapes=body.sway(shapes, lumps),
        modal_masses=np.ones(len(chosen)),
        height=body.top - body.ground,
        breadth=float(diameters.max()),
        material=material,
    )
    load, steady = apply_wind(code, exposure), body.model.add_case(Text("steady wind, {state}", state=state))
    body.push(steady, lumps, load.mean + load.gust)
    cases = with_mode_results(steady.name, load, shapes)
    ties = np.abs(modes.mass_ratios[: first + 1] / modes.mass_ratios.max() - 0.5) < 0.05
    return LateralAction(
        kind="wind",
        code=code.title,
        state=state,
        effect=Either(cases.effect, -1 * cases.effect),
        unsolved=cases.unsolved,
        trace=load.trace + Trace(notes=(RESULTANT, TWO_MODES) if ties.any() else (RESULTANT,)),
        period=float(exposure.periods[0]),
        load_factor=load.load_factor,
        modes=modes,
    )
