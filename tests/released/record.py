"""Prints the record of a release. Run it with that release, and then tests/, on PYTHONPATH.

A record is never made again from later code: that would hide the very breaks that it is there to find.
"""

import inspect
import json
import re
from collections import deque
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path

from released import interface
from released.samples import JOBS, outcome, samples

import ostov
from ostov.io.jobs import job_schema

ROOT = Path(ostov.__file__).parents[1]
# Names that the reference does not list, but that scripts may import.
UNLISTED = {
    "codes.en_1991_1_4": "VortexShedding",
    "codes.en_1998_4": "TankActions",
    "codes.gost_24756": "HandMode",
    "codes.seismic": "SeismicAction Vibration",
    "codes.seismic_guide_1977": "BraceFrameForces EavesLoads MultiStoreyLoads OneStoreyLoads TrussLoads",
    "codes.tank_liquid": "TankLiquid",
    "codes.tanks_textbook": "StaticForces TEXTBOOK",
    "codes.trace": "Standard Working",
    "codes.wind": "Exposure WindLoad",
    "codes.wind_guide_1965": "Resonance",
    "handcalc": "BeamForces Forces Joint PlateForces Proportions",
    "io.mesh_import": "read_mesh",
    "io.vtk": "write_vtu",
    "loads.axisymmetric_loads": "AxisymmetricCase",
    "loads.model": "LoadCase",
    "solver.axisymmetric": "AxisymmetricModes AxisymmetricResult",
    "solver.buckling": "Buckling",
    "solver.envelope": "Bounds Results",
    "solver.history": "History",
    "solver.modal": "Modes",
    "solver.results": "StaticResult",
    "solver.spectrum": "SpectrumResult",
    "structures.building": "BuildingAnalysis BuildingResponse ColumnFeet HallAnalysis HallResponse TrussResponse",
    "structures.column": "ColumnAnalysis",
    "structures.crane": "Combination CraneAnalysis CraneWind",
    "structures.frame_seismic": "solve_seismic",
    "structures.frame_wind": "WindResponse",
    "structures.rack": "RackAnalysis RackResponse",
    "structures.tank": "TankAnalysis",
    "structures.water_tower": "WaterTowerAnalysis",
}
# Attributes that hold the workings of a model.
INTERNAL_ATTRIBUTES = {"store", "segment_ids", "materials", "sections", "mass_sources"}


def is_ours(kind):
    return inspect.isclass(kind) and kind.__module__.startswith("ostov")


def public_items(module):
    names = getattr(module, "__all__", None) or [name for name, v in vars(module).items() if isinstance(v, float)]
    for name in names:
        item = getattr(module, name)
        yield module.__name__, name, item
        if inspect.ismodule(item):
            yield from public_items(item)


def documented_items():
    text = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "README.md", *ROOT.glob("docs/**/*.md")))
    for module, names in re.findall(r"^from (ostov\S*) import (.+)$", text, re.MULTILINE):
        for name in names.split(", "):
            yield module, name.split()[0], getattr(import_module(module), name.split()[0])


def without_internals(description):
    if not isinstance(description, dict) or not any(name.startswith("add_") for name in description):
        return description
    return {name: part for name, part in description.items() if name not in INTERNAL_ATTRIBUTES}


def names():
    """Each item is described once; its other paths point at that one."""
    listed = [*public_items(ostov), *documented_items()]
    built_by_hand = {id(item) for _, _, item in listed}
    listed += [
        (f"ostov.{module}", name, getattr(import_module(f"ostov.{module}"), name))
        for module, unlisted in UNLISTED.items()
        for name in unlisted.split()
    ]
    listed += [(item.__module__, item.__name__, item) for _, _, item in listed if is_ours(item)]
    described, aliases, first = {}, {}, {}
    for module, name, item in listed:
        path = f"{module}:{name}"
        if first.setdefault(id(item) if callable(item) else path, path) != path:
            aliases[path] = first[id(item)]
            continue
        described[path] = without_internals(interface.describe(item))
        if id(item) not in built_by_hand and inspect.isclass(item):
            del described[path]["()"]
    return described, aliases


def results(described):
    """The shortest expression that reaches an object of each class, and its attributes, unless `names` has them."""
    found, seen, queue = {}, {}, deque(samples().items())
    while queue:
        path, item = queue.popleft()
        kind = type(item)
        if id(item) in seen:
            continue
        seen[id(item)] = item  # kept alive, so that no other object takes its id
        if is_ours(kind) and path.count(".") < 5:
            attributes = without_internals(interface.members(item))
            found.setdefault(kind, (path, attributes))
            for name, signature in attributes.items():
                if signature is None and name[0] != "_":
                    try:
                        queue.append((f"{path}.{name}", getattr(item, name)))
                    except ostov.OstovError:
                        continue
        if isinstance(item, Mapping):
            queue += [(f"{path}[{key!r}]", item[key]) for key in list(item)[:1]]
        elif type(item) in (list, tuple):
            queue += [(f"{path}[{index}]", part) for index, part in enumerate(item[:8])]
    named = {getattr(import_module(path.split(":")[0]), path.split(":")[1]) for path in described}
    return {
        path: attributes
        for kind, (path, attributes) in found.items()
        if kind not in named or attributes != interface.members(kind)
    }


def words(sets):
    return {place: sorted(keys) for place, keys in sets.items() if keys}


def record():
    described, aliases = names()
    taken, required = interface.schema_keys(job_schema())
    return {
        "names": described,
        "aliases": aliases,
        "results": results(described),
        "command": interface.command(),
        "job keys": words(taken),
        "required job keys": words(required),
        "result keys": words(interface.result_keys({name: outcome(name) for name in JOBS})),
        "saved": {name: [float(f"{v:.7g}") for v in values] for name, values in interface.saved_figures().items()},
    }


def line(key, value):
    return f"  {json.dumps(key, ensure_ascii=False)}: {json.dumps(value, ensure_ascii=False)}"


if __name__ == "__main__":
    parts = (
        f' "{title}": {{\n' + ",\n".join(map(line, part, part.values())) + "\n }" for title, part in record().items()
    )
    print("{\n" + ",\n".join(parts) + "\n}")
