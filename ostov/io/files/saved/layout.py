"""The format of a saved model: its tables, and what the files of earlier formats lack."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ostov.elements.model import FAMILIES, Model
from ostov.loads import axisymmetric_loads as round_loads
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.model import meridian
from ostov.model.material import Material
from ostov.model.nodes import NODES
from ostov.model.section import Section
from ostov.model.stored import MADE_OF, NON_NEGATIVE, POSITIVE, Stored

FORMAT = 2
SIGNATURE = "ostov model"
MAX_BYTES = 500_000_000
FIRST_FIELDS = {
    Material: ("E", "nu", "density", "alpha"),
    Section: ("A", "Iy", "Iz", "J", "Ay", "Az", "shape", "dimensions"),
}
"""Every file has these. One of an earlier format may lack any other, which then takes its default."""

HARMONIC = (0, round_loads.HIGHEST_HARMONIC)


@dataclass(frozen=True)
class Layout:
    kind: type
    tables: Mapping[str, Stored]
    loads: Mapping[str, Stored]


SEGMENT = {"segment": "segments"}


def _add_segments(model: AxisymmetricModel, start: Any, end: Any, **columns: Any) -> None:
    model._add_segments(meridian.points("segments", start), meridian.points("segments", end), **columns)


LAYOUTS = {
    "Model": Layout(
        Model,
        {"nodes": Stored(NODES)} | {key: stored for family in FAMILIES for key, stored in family.tables.items()},
        {key: stored for family in FAMILIES for key, stored in family.load_tables.items()},
    ),
    "AxisymmetricModel": Layout(
        AxisymmetricModel,
        {
            "segments": Stored(meridian.SEGMENTS, {"material": "materials"}, add=_add_segments),
            "columns": Stored(meridian.COLUMNS, MADE_OF, add=AxisymmetricModel.add_column),
            "rings": Stored(meridian.RINGS, MADE_OF, add=AxisymmetricModel.add_rings),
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
