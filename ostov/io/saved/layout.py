"""Format 1 of a saved model: its tables, the model's table behind each, and what each column may hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ostov.loads import axisymmetric_loads as round_loads
from ostov.loads import frame_loads, plate_loads
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.loads.model import Model
from ostov.model import members, meridian, nodes, plates, restraints
from ostov.model.table import Schema

FORMAT = 1
SIGNATURE = "ostov model"
MAX_BYTES = 500_000_000

Range = tuple[float, float]
POSITIVE, NON_NEGATIVE, FRACTION = (1e-300, float("inf")), (0.0, float("inf")), (0.0, 1.0)
HARMONIC = (0, round_loads.HIGHEST_HARMONIC)


@dataclass(frozen=True)
class Stored:
    schema: Schema
    refers: Mapping[str, str] = field(default_factory=dict)
    """The list or table whose rows each of these columns counts."""
    ranges: Mapping[str, Range] = field(default_factory=dict)
    may_omit: str = ""
    """The column in which -1 stands for none."""


@dataclass(frozen=True)
class Layout:
    kind: type
    tables: Mapping[str, Stored]
    loads: Mapping[str, Stored]


NODE, MEMBER, SEGMENT = {"node": "nodes"}, {"member": "members"}, {"segment": "segments"}
MADE_OF = {"material": "materials", "section": "sections"}

LAYOUTS = {
    "Model": Layout(
        Model,
        {
            "nodes": Stored(nodes.NODES),
            "members": Stored(members.MEMBERS, {"nodes": "nodes", **MADE_OF}),
            "plates": Stored(plates.PLATES, {"nodes": "nodes", "material": "materials"}, may_omit="nodes"),
            "beam_foundations": Stored(
                members.BEAM_FOUNDATIONS, MEMBER, {"plane": (0, 1), "modulus": POSITIVE, "width": POSITIVE}
            ),
            "plate_foundations": Stored(
                plates.PLATE_FOUNDATIONS, {"plate": "plates"}, {"modulus": POSITIVE, "side": (-1, 1)}
            ),
            "supports": Stored(restraints.SUPPORTS, NODE),
            "springs": Stored(restraints.SPRINGS, NODE, {"stiffness": NON_NEGATIVE}),
            "masses": Stored(restraints.MASSES, NODE, {"mass": NON_NEGATIVE, "inertia": NON_NEGATIVE}),
            "constraints": Stored(restraints.CONSTRAINTS, {"master": "nodes", "slave": "nodes"}, {"kind": (0, 2)}),
        },
        {
            "nodal_loads": Stored(frame_loads.NODAL_LOADS, NODE),
            "displacements": Stored(frame_loads.DISPLACEMENTS, NODE),
            "line_loads": Stored(frame_loads.LINE_LOADS, MEMBER, {"span": FRACTION}),
            "point_loads": Stored(frame_loads.POINT_LOADS, MEMBER, {"at": FRACTION}),
            "temperatures": Stored(frame_loads.TEMPERATURES, MEMBER),
            "gravity": Stored(frame_loads.GRAVITY),
            "plate_loads": Stored(plate_loads.PLATE_LOADS, {"plate": "plates"}),
            "edge_loads": Stored(plate_loads.EDGE_LOADS, {"nodes": "nodes"}),
        },
    ),
    "AxisymmetricModel": Layout(
        AxisymmetricModel,
        {
            "segments": Stored(meridian.SEGMENTS, {"material": "materials"}),
            "columns": Stored(meridian.COLUMNS, MADE_OF),
            "rings": Stored(meridian.RINGS, MADE_OF),
            "supports": Stored(meridian.SUPPORTS),
            "springs": Stored(meridian.SPRINGS, ranges={"stiffness": NON_NEGATIVE}),
            "hinges": Stored(meridian.HINGES, SEGMENT, may_omit="segment"),
            "foundations": Stored(meridian.FOUNDATIONS, SEGMENT, {"modulus": POSITIVE, "shear": NON_NEGATIVE}),
            "masses": Stored(meridian.MASSES, ranges={"mass": NON_NEGATIVE}),
            "surface_masses": Stored(meridian.SURFACE_MASSES, SEGMENT, {"values": NON_NEGATIVE}),
        },
        {
            "surface_loads": Stored(round_loads.SURFACE_LOADS, SEGMENT, {"harmonic": HARMONIC}),
            "ring_loads": Stored(round_loads.CIRCLE_LOADS, ranges={"harmonic": HARMONIC}),
            "forces": Stored(round_loads.FORCES),
            "temperatures": Stored(round_loads.TEMPERATURES, SEGMENT),
            "ring_temperatures": Stored(round_loads.RING_TEMPERATURES, {"ring": "rings"}),
            "column_temperatures": Stored(round_loads.COLUMN_TEMPERATURES, {"column": "columns"}),
            "gravity": Stored(round_loads.GRAVITY),
        },
    ),
}
