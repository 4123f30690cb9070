"""The warning for long, distorted cells that lock in their plane under the load at hand.

Such a cell cannot bend in its plane without a false stress, whose sign changes from one cell to the next. Averaging
removes that stress, so its energy can be weighed against all strain energy. A slab of the same cells under pressure,
or a shell in even tension, therefore gets no warning.
"""

import warnings

import numpy as np

from ostov.elements.plates.mesh import PlateMesh
from ostov.elements.plates.sheets import Sheets
from ostov.errors import OstovWarning
from ostov.model.cell_checks import name_plates
from ostov.model.cells import NO_NODE
from ostov.quantities import Floats

QUAD_SHARE, TRIANGLE_SHARE = 0.05, 0.15
"""Of the plates' strain energy. Fitted to cantilevers: triangles scatter more before they lose accuracy."""


def check_locking(plates: PlateMesh, sheets: Sheets, motions: Floats, corners: Floats, vertices: Floats) -> None:
    """`motions` and `corners` are the elements' own motions and forces, and `vertices` the averaged forces."""
    if not plates.may_lock.any():
        return
    t = plates.thickness
    weights = plates.model.plate_areas / (plates.E * t)

    def energy(forces: Floats) -> Floats:
        xx, yy, xy = forces
        return weights * (xx**2 + yy**2 - 2 * plates.nu * xx * yy + 2 * (1 + plates.nu) * xy**2)

    total = (sheets.corner_weights * (energy(corners[:3]) + 12 / t**2 * energy(corners[3:6]))).sum()
    scatter = (sheets.corner_weights * energy(corners[:3] - sheets.at_corners(vertices[:3]))).sum(axis=0)
    false = plates.may_lock * scatter / np.where(plates.cells[:, 3] == NO_NODE, TRIANGLE_SHARE, QUAD_SHARE)
    round_off = (plates.E * t).sum() * (1e-9 * np.abs(motions[..., :3]).max()) ** 2
    if false.sum() > total + round_off:
        worst = np.flatnonzero(false > false.max() / 4)
        worst = worst[np.argsort(-false[worst], kind="stable")]
        warnings.warn(
            f"{name_plates(worst, plates.cells[worst[0]])} too long for their shape to bend freely in their plane, as "
            "this load asks. Deflections and stresses can be far too small. Use shorter cells there, or rectangles.",
            OstovWarning,
            stacklevel=2,
        )
