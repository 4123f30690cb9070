"""Guide to the design of one- and multi-storey steel-framed industrial buildings in seismic regions, 1977.

It rests on SNiP II-A.12-69. All values are in SI; weights are forces.
"""

from ostov.codes.seismic_guide_1977.brace_frame import BraceFrameForces as BraceFrameForces
from ostov.codes.seismic_guide_1977.brace_frame import (
    brace_frame_forces,
    brace_frame_stress,
    diagonal_force,
    hinge_distance,
)
from ostov.codes.seismic_guide_1977.code import SeismicGuide1977
from ostov.codes.seismic_guide_1977.joints import (
    diaphragm_force,
    diaphragm_thickness,
    flange_force,
    joint_width,
    panel_shear,
    wall_joint_width,
    web_plate_moment,
)
from ostov.codes.seismic_guide_1977.loads import (
    combination_factor,
    combine_modes,
    damping_factor,
    dynamic_factor,
    local_factor,
    low_hall_factor,
    mode_count,
    seismic_load,
    seismicity,
    shape_factors,
    special_weight,
    vertical_crane_weight,
    working_factor,
)
from ostov.codes.seismic_guide_1977.multi_storey import MultiStoreyLoads as MultiStoreyLoads
from ostov.codes.seismic_guide_1977.multi_storey import (
    floor_displacements,
    floor_modes,
    frame_loads,
    multi_storey_loads,
)
from ostov.codes.seismic_guide_1977.one_storey import OneStoreyLoads as OneStoreyLoads
from ostov.codes.seismic_guide_1977.one_storey import (
    column_line_load,
    column_point_load,
    column_stiffness,
    column_weights,
    crane_pressure,
    crane_weights,
    frame_stiffness,
    one_storey_loads,
    panel_stiffness,
    sway_displacement,
    sway_period,
    sway_weight,
)
from ostov.codes.seismic_guide_1977.roof_bracing import EavesLoads as EavesLoads
from ostov.codes.seismic_guide_1977.roof_bracing import (
    bracing_reactions,
    bracing_truss_count,
    bracing_truss_ratio,
    crane_bracing_load,
    eaves_loads,
    end_diagonal_force,
    lantern_reaction,
)
from ostov.codes.seismic_guide_1977.roof_truss import TrussLoads as TrussLoads
from ostov.codes.seismic_guide_1977.roof_truss import truss_loads, truss_period, truss_sag, truss_shape

__all__ = [
    "SeismicGuide1977",
    "brace_frame_forces",
    "brace_frame_stress",
    "bracing_reactions",
    "bracing_truss_count",
    "bracing_truss_ratio",
    "column_line_load",
    "column_point_load",
    "column_stiffness",
    "column_weights",
    "combination_factor",
    "combine_modes",
    "crane_bracing_load",
    "crane_pressure",
    "crane_weights",
    "damping_factor",
    "diagonal_force",
    "diaphragm_force",
    "diaphragm_thickness",
    "dynamic_factor",
    "eaves_loads",
    "end_diagonal_force",
    "flange_force",
    "floor_displacements",
    "floor_modes",
    "frame_loads",
    "frame_stiffness",
    "hinge_distance",
    "joint_width",
    "lantern_reaction",
    "local_factor",
    "low_hall_factor",
    "mode_count",
    "multi_storey_loads",
    "one_storey_loads",
    "panel_shear",
    "panel_stiffness",
    "seismic_load",
    "seismicity",
    "shape_factors",
    "special_weight",
    "sway_displacement",
    "sway_period",
    "sway_weight",
    "truss_loads",
    "truss_period",
    "truss_sag",
    "truss_shape",
    "vertical_crane_weight",
    "wall_joint_width",
    "web_plate_moment",
    "working_factor",
]
