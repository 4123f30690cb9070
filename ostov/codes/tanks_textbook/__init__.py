"""The design rules of Otreshko's textbook "Tanks and water towers". Each gives a step, or a check with its steps.

The structures also use these modules, whose names are not public. Their arguments may be numbers, arrays or steps;
a check of arrays is that of the worst item, and `dataclasses.replace` gives it a name, a place and a combination.

standard    compression_factor, punching_factor
sections    meridian_steel, compressed_zone, ring_steel, footing_moment; cracking_force and tension_cracks, for a ring
            or a wall; face_tension and bending_cracks
flat_slabs  punching, shear_strength, capital_size, column_strength, panel_moment, band_moment, strip_moments
towers      shaft_stresses (with a door), shaft_strength, footing_radius, footing_pressures, safe_filling_depth
seismic     vertical_shock, seismic_earth_coefficient
masonry     belt_gain, course_cracking_force, jacket_steel
limits      seismic_limits and the note SITE (I.6); economic_diameter, economic_size (V.1); wall_height_limit (V.2);
            permitted_leak, proof_pressure (VI.3)
"""

from ostov.codes.tanks_textbook.seismic import StaticForces as StaticForces
from ostov.codes.tanks_textbook.seismic import (
    TextbookSeismic,
    height_factor,
    seismic_coefficient,
    seismic_friction_angle,
    seismic_hoop_moments,
)
from ostov.codes.tanks_textbook.standard import TEXTBOOK as TEXTBOOK
from ostov.codes.tanks_textbook.standard import (
    crack_factor,
    cracking_stress,
    sliding_factor,
    snow_load,
    steel_yield,
    strength_factor,
    tensile_strength,
    uplift_factor,
)
from ostov.codes.tanks_textbook.walls import (
    crack_free_thickness,
    earth_pressure_coefficient,
    hoop_steel,
    peak_depth,
    uplift_safety,
)
from ostov.codes.tanks_textbook.wind import TextbookWind, wind_drag, wind_pressure

__all__ = [
    "TextbookSeismic",
    "TextbookWind",
    "crack_factor",
    "crack_free_thickness",
    "cracking_stress",
    "earth_pressure_coefficient",
    "height_factor",
    "hoop_steel",
    "peak_depth",
    "seismic_coefficient",
    "seismic_friction_angle",
    "seismic_hoop_moments",
    "sliding_factor",
    "snow_load",
    "steel_yield",
    "strength_factor",
    "tensile_strength",
    "uplift_factor",
    "uplift_safety",
    "wind_drag",
    "wind_pressure",
]
