"""The footing as the textbook takes it, to set beside the shell's figures."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ostov.codes.tanks_textbook import sections, towers
from ostov.record.steps import Step
from ostov.record.text import Text
from ostov.solver.axisymmetric.any_side import Amplitudes
from ostov.solver.axisymmetric.places import MeridianPlaces
from ostov.structures.tank.analysis import VesselAnalysis
from ostov.structures.water_tower.parts import Footing


def rigid_footing(
    footing: Footing, shared: VesselAnalysis, *, radius: float, thickness: float, unit_weight: float
) -> Iterator[Step]:
    """Under a shaft of this `radius` and `thickness`, in the situation of the greatest pressure.

    It gives nothing if the footing then lifts, since the formulas need full contact.
    """
    places = MeridianPlaces.along({shared.parts["shaft"][0]: np.zeros(1)})
    lows, highs = (each[..., 0] for each in shared.envelope.ranges(Amplitudes(places.section_forces)))
    outer, inner = footing.outer_radius, footing.inner_radius
    own, fill = unit_weight * footing.thickness, footing.fill_weight * max(footing.depth - footing.thickness / 2, 0.0)
    forces = math.pi * (own * (outer**2 - inner**2) + fill * (outer**2 - radius**2)) - lows[:, 1]
    moments = np.maximum(highs, -lows)[:, 2]
    row = int((forces + 4 * outer * moments / (outer**2 + inner**2)).argmax())
    pressures = towers.footing_pressures(force=forces[row], moment=moments[row], outer_radius=outer, inner_radius=inner)
    (least, most), situation = pressures.array, shared.envelope.names[row]
    if least < 0:
        return
    yield replace(pressures, meaning=Text("soil pressures under a rigid footing ({situation})", situation=situation))
    if (overhang := outer - radius - thickness / 2) > 0:
        tip = most - own - fill
        root = tip - (most - least) * overhang / (2 * outer)
        moment = sections.footing_moment(overhang=overhang, tip_pressure=tip, root_pressure=root)
        yield replace(moment, meaning="radial moment of the rigid footing, at the shaft's outer face")
