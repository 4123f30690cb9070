"""Turns the rows of a general model into a `Model`."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

import numpy as np

from ostov.checks import pick
from ostov.loads.model import Model
from ostov.model.cells import NO_NODE
from ostov.model.dofs import unit_vector
from ostov.model.members import default_z_axes
from ostov.quantities import Indices
from ostov.structures.general.common import given_keys
from ostov.structures.general.items import Chosen, Member, Region
from ostov.structures.general.names import Names, speaking_in_ids

if TYPE_CHECKING:
    from ostov.structures.general.frame import GeneralModel


class Built:
    def __init__(self, rows: "GeneralModel") -> None:
        self._rows = rows
        self.model: Model = rows.saved.model(Model) if rows.saved else Model()
        self.nodes = Names("node", len(self.model.nodes))
        self.members = Names("member", len(self.model.members))
        self.plates = Names("plate", len(self.model.plates))
        with speaking_in_ids(self.nodes, self.members, self.plates):
            self._add_elements()
            self._add_restraints()
            self._add_loads()

    def nodes_of(self, chosen: Chosen) -> Indices:
        return self.model.find_nodes(**given_keys(chosen)) if isinstance(chosen, Region) else self.nodes[chosen]

    def plates_of(self, chosen: Chosen) -> Indices:
        return self.model.find_plates(**given_keys(chosen)) if isinstance(chosen, Region) else self.plates[chosen]

    def _add_elements(self) -> None:
        rows, model = self._rows, self.model
        points = np.reshape([(node.x, node.y, node.z) for node in rows.nodes], (-1, 3))
        self.nodes.add((node.id for node in rows.nodes), model.add_nodes(points))
        _name(self.plates, rows.plates, len(model.plates))
        if rows.plates:
            corners = [(plate.n1, plate.n2, plate.n3, plate.n4) for plate in rows.plates]
            cells = [[NO_NODE if node is None else self.nodes.one(node) for node in cell] for cell in corners]
            materials = [pick("material", plate.material, rows.materials) for plate in rows.plates]
            model.add_plates(cells, materials, [plate.thickness for plate in rows.plates])
        for surface in rows.surfaces:
            material = pick("material", surface.material, rows.materials)
            part = model.add_mesh(surface.placed(), material, surface.thickness, added_mass=surface.added_mass)
            groups: dict[str, Any] = {f"{surface.id}.{key}": group for key, group in part.groups.items()}
            for name, group in {str(surface.id): part, **groups}.items():
                self.nodes.add_group(name, group.nodes)
                if group.plates.size:
                    self.plates.add_group(name, group.plates)
        _name(self.members, rows.members, len(model.members))
        for _, run in groupby(rows.members, lambda member: member.kind == "beam"):
            self._add_members(list(run))

    def _add_members(self, run: list[Member]) -> None:
        sections = {name: profile.section() for name, profile in self._rows.sections.items()}
        ends = np.array([(self.nodes.one(member.start), self.nodes.one(member.end)) for member in run])
        defaults = default_z_axes(self.model.nodes[ends[:, 1]] - self.model.nodes[ends[:, 0]])
        shared: dict[str, Any] = {
            "material": [pick("material", member.material, self._rows.materials) for member in run],
            "section": [pick("section", member.section, sections) for member in run],
            "z_axis": [member.z_axis or default for member, default in zip(run, defaults, strict=True)],
            "added_mass": [member.added_mass for member in run],
        }
        if run[0].kind != "beam":
            self.model.add_trusses(ends, **shared, tension_only=[member.kind == "tension-only" for member in run])
            return
        # The space marks each text as one member's own, even where all are single directions.
        starts, stops = ([f"{getattr(member, key)} " for member in run] for key in ("release_start", "release_end"))
        self.model.add_beams(ends, **shared, release_start=starts, release_end=stops)

    def _add_restraints(self) -> None:
        rows, model = self._rows, self.model
        for support in rows.supports:
            model.add_supports(self.nodes_of(support.nodes), support.held)
        for spring in rows.springs:
            model.add_springs(**self._arguments(spring))
        for mass in rows.masses:
            model.add_masses(**self._arguments(mass))
        for link in rows.links:
            master = self.nodes.one(link.master)
            slaves = np.setdiff1d(self.nodes_of(link.slaves), master)
            model.add_ties(master, slaves, link.tied) if link.tied else model.add_rigid_links(master, slaves)
        for diaphragm in rows.diaphragms:
            model.add_diaphragm(self.nodes_of(diaphragm.nodes))
        for bed in rows.beam_foundations:
            model.add_beam_foundation(self.members[bed.members], **given_keys(bed, without=["members"]))
        for soil in rows.plate_foundations:
            model.add_plate_foundation(**self._arguments(soil))

    def _add_loads(self) -> None:
        rows, model = self._rows, self.model
        for name in rows.cases:
            model.add_case(name)

        def case_of(load: Any) -> Any:
            return pick("load case", load.case, model.cases)

        direct: dict[str, Sequence[Any]] = {
            "add_gravity": rows.gravity,
            "add_nodal": rows.nodal_loads,
            "add_temperature": rows.temperatures,
            "add_displacement": rows.displacements,
            "add_pressure": rows.pressures,
            "add_earth": rows.fills,
        }
        for method, loads in direct.items():
            for load in loads:
                getattr(case_of(load), method)(**self._arguments(load))
        for line in rows.line_loads:
            along, end = unit_vector(line.direction), line.load if line.end is None else line.end
            case_of(line).add_line(
                self.members[line.members], line.load * along, end=end * along, span=line.span, axes=line.axes
            )
        for point in rows.point_loads:
            force, moment = (point.fx, point.fy, point.fz), (point.mx, point.my, point.mz)
            case_of(point).add_point(self.members[point.members], force, point.at, moment=moment, axes=point.axes)
        for edge in rows.edge_loads:
            case_of(edge).add_edge_load(self.nodes_of(edge.nodes), edge.load * unit_vector(edge.direction))
        if rows.mass_source:
            model.add_mass_source(rows.mass_source)

    def _arguments(self, row: Any) -> dict[str, Any]:
        """A row's keys as the model's own arguments."""
        finders: dict[str, Any] = {
            "nodes": self.nodes_of,
            "members": self.members.__getitem__,
            "plates": self.plates_of,
        }
        return {
            key: finders[key](value) if key in finders else value for key, value in given_keys(row, ["case"]).items()
        }


def _name(names: Names, rows: Sequence[Any], first: int) -> None:
    """Before the items are added, so that an error in one can name it."""
    names.add((row.id for row in rows), range(first, first + len(rows)))
    groups = defaultdict(list)
    for index, row in enumerate(rows, start=first):
        if row.group != "":
            groups[row.group].append(index)
    for group, indices in groups.items():
        names.add_group(group, indices)
