"""Closed forms, independent of the finite elements. Most are those of Otreshko's "Tanks and water towers"."""

from ostov.handcalc.circular_plates import CircularPlate, TaperedPlate
from ostov.handcalc.concrete import crack_free_thickness, crack_safety, hoop_steel, tapered_base_thickness
from ostov.handcalc.cone import Cone
from ostov.handcalc.cylinder import Cylinder, decay_length
from ostov.handcalc.foundation import BeamForces as BeamForces
from ostov.handcalc.foundation import FoundationBeam, RigidBeam
from ostov.handcalc.joints import Edge, solve_joint, solve_three_term
from ostov.handcalc.joints import Joint as Joint
from ostov.handcalc.member import Forces as Forces
from ostov.handcalc.member import Support
from ostov.handcalc.periods import cantilever_period, rayleigh_period
from ostov.handcalc.proportions import Proportions as Proportions
from ostov.handcalc.proportions import (
    economic_box,
    economic_buried_box,
    economic_buried_cylinder,
    economic_open_cylinder,
    economic_small_cylinder,
)
from ostov.handcalc.rectangular_plates import PlateForces as PlateForces
from ostov.handcalc.rectangular_plates import RectangularPlate
from ostov.handcalc.ring import Ring
from ostov.handcalc.soil import bearing_pressures, earth_pressure, earth_pressure_coefficient, uplift_safety
from ostov.handcalc.sphere import Sphere

__all__ = [
    "CircularPlate",
    "Cone",
    "Cylinder",
    "Edge",
    "FoundationBeam",
    "RectangularPlate",
    "RigidBeam",
    "Ring",
    "Sphere",
    "Support",
    "TaperedPlate",
    "bearing_pressures",
    "cantilever_period",
    "crack_free_thickness",
    "crack_safety",
    "decay_length",
    "earth_pressure",
    "earth_pressure_coefficient",
    "economic_box",
    "economic_buried_box",
    "economic_buried_cylinder",
    "economic_open_cylinder",
    "economic_small_cylinder",
    "hoop_steel",
    "rayleigh_period",
    "solve_joint",
    "solve_three_term",
    "tapered_base_thickness",
    "uplift_safety",
]
