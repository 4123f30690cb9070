"""Plates, meshes and their loads in a job file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from ostov.elements.rows import (
    Attachment,
    Builder,
    Chosen,
    FamilyRows,
    Id,
    LoadRow,
    Point,
    SignedAxis,
    Vector,
    given_keys,
    only,
)
from ostov.errors import InputError
from ostov.model import meshers
from ostov.model.cells import NO_NODE
from ostov.model.dofs import unit_vector
from ostov.model.mesh import Mesh
from ostov.quantities import (
    Angle,
    Length,
    LineLoad,
    LineMass,
    Pressure,
    SubgradeModulus,
    TemperatureChange,
    Unit,
    UnitWeight,
)

MOST_CELLS = 250_000

MESHERS = {
    "rectangle": ("width", "height"),
    "quadrilateral": ("corners",),
    "disc": ("radius",),
    "annulus": ("inner", "outer"),
    "cylinder": ("radius", "height"),
    "cone": ("bottom", "top", "height"),
    "dome": ("radius", "rise"),
}


@dataclass(frozen=True, kw_only=True)
class MeshFile(Attachment):
    """A file of Abaqus, CalculiX, Nastran, Gmsh or Salome, or another that meshio reads."""

    unit: Length
    """The length that 1 stands for in the file, such as "1 mm"."""
    file_format: str | None = None
    """Such as "nastran", where the suffix does not tell."""


@dataclass(frozen=True, kw_only=True)
class MeshShape:
    """The arguments of one of `ostov.meshers`."""

    shape: Literal["rectangle", "quadrilateral", "disc", "annulus", "cylinder", "cone", "dome"]
    divisions: tuple[int, int]
    """Along the width and the height; or around, and then across."""
    width: Length | None = None
    height: Length | None = None
    radius: Length | None = None
    inner: Length | None = None
    outer: Length | None = None
    bottom: Length | None = None
    top: Length | None = None
    rise: Length | None = None
    corners: tuple[Point, Point, Point, Point] | None = None
    sweep: Angle | None = None

    def __post_init__(self) -> None:
        sector = ("sweep",) * (self.shape in ("annulus", "cylinder", "cone", "dome"))
        only(f"A {self.shape}", given_keys(self, without=("shape", "divisions")), MESHERS[self.shape], sector)
        if min(self.divisions) < 1:
            raise InputError(f"divisions must be whole numbers from 1 up, not {list(self.divisions)}.")

    @property
    def cells(self) -> int:
        first, second = self.divisions
        return first * (second + {"disc": first // 16, "dome": 20, "cone": 3}.get(self.shape, 0))

    def mesh(self) -> Mesh:
        sizes = (getattr(self, key) for key in MESHERS[self.shape])
        sector = {} if self.sweep is None else {"sweep": self.sweep}
        return getattr(meshers, self.shape)(*sizes, *self.divisions, **sector)


@dataclass(frozen=True, kw_only=True)
class GroupMembers:
    """The members that the lines of one group of a mesh become."""

    material: str | None = None
    section: str | None = None
    kind: Literal["beam", "truss", "tension-only", "none"] = "beam"
    """With "none" the lines make no members, and no caution says so."""
    release_start: str | None = None
    release_end: str | None = None
    z_axis: Vector | None = None
    added_mass: LineMass | None = None

    def arguments(self, builder: Builder) -> dict[str, Any]:
        named = {"material": builder.material, "section": builder.section}
        return {key: named[key](value) if key in named else value for key, value in given_keys(self).items()}


@dataclass(frozen=True, kw_only=True)
class Surface:
    """A mesh. Its id names all its nodes, plates and members, and "id.left" one of its groups."""

    id: Id
    material: str | None = None
    thickness: Length | None = None
    """Only a mesh of lines alone needs no material and thickness."""
    mesh: MeshShape | MeshFile
    members: Mapping[str, GroupMembers] = field(default_factory=dict)
    """By the name of a group."""
    origin: Point = (0.0, 0.0, 0.0)
    """Where the mesh's own origin goes."""
    added_mass: Annotated[float, Unit("kg/m**2")] = 0.0

    def __post_init__(self) -> None:
        if self.cells and (missing := [key for key in ("material", "thickness") if getattr(self, key) is None]):
            raise InputError(f"The plates of a surface need {' and '.join(missing)}.")

    @property
    def cells(self) -> int:
        return self.mesh.cells if isinstance(self.mesh, MeshShape) else len(self.mesh.content.cells)

    @property
    def lines(self) -> int:
        return 0 if isinstance(self.mesh, MeshShape) else len(self.mesh.content.lines)

    def placed(self) -> Any:
        return (self.mesh.mesh() if isinstance(self.mesh, MeshShape) else self.mesh.content).moved(self.origin)


@dataclass(frozen=True, kw_only=True)
class Plate:
    id: Id
    n1: Id
    n2: Id
    n3: Id
    n4: Id | None = None
    material: str
    thickness: Length
    group: Id = ""


@dataclass(frozen=True, kw_only=True)
class PlateFoundation:
    plates: Chosen
    modulus: SubgradeModulus
    side: Literal["below", "front", "back"] = "below"
    lift_off: bool = False


@dataclass(frozen=True, kw_only=True)
class PlatePressure(LoadRow):
    plates: Chosen
    pressure: Pressure
    direction: SignedAxis | None = None
    """By default along each plate's normal."""


@dataclass(frozen=True, kw_only=True)
class Fill(LoadRow):
    """A liquid, or soil with its ratio of lateral to vertical pressure."""

    plates: Chosen
    level: Length
    unit_weight: UnitWeight
    side: Literal["front", "back"]
    ratio: float = 1.0
    surcharge: Pressure = 0.0


@dataclass(frozen=True, kw_only=True)
class EdgeLoad(LoadRow):
    nodes: Chosen
    """All along a line of plate sides."""
    load: LineLoad
    direction: SignedAxis


@dataclass(frozen=True, kw_only=True)
class PlateTemperature(LoadRow):
    plates: Chosen
    change: TemperatureChange = 0.0
    difference: TemperatureChange = 0.0
    """How much warmer the front is than the back."""


@dataclass(frozen=True, kw_only=True)
class PlateRows(FamilyRows):
    plates: Sequence[Plate] = ()
    surfaces: Sequence[Surface] = ()
    plate_foundations: Sequence[PlateFoundation] = ()
    pressures: Sequence[PlatePressure] = ()
    fills: Sequence[Fill] = ()
    edge_loads: Sequence[EdgeLoad] = ()
    plate_temperatures: Sequence[PlateTemperature] = ()

    def __post_init__(self) -> None:
        if (cells := sum(surface.cells + surface.lines for surface in self.surfaces)) > MOST_CELLS:
            raise InputError(f"The surfaces have {cells:,} cells; the limit is {MOST_CELLS:,}. Use fewer divisions.")

    def add_elements(self, builder: Builder) -> None:
        model = builder.model
        builder.name("plate", self.plates, len(model.plates))
        if self.plates:
            corners = [(plate.n1, plate.n2, plate.n3, plate.n4) for plate in self.plates]
            cells = [[NO_NODE if node is None else builder.node(node) for node in cell] for cell in corners]
            materials = [builder.material(plate.material) for plate in self.plates]
            model.add_plates(cells, materials, [plate.thickness for plate in self.plates])
        for surface in self.surfaces:
            material = None if surface.material is None else builder.material(surface.material)
            members = {name: given.arguments(builder) for name, given in surface.members.items()}
            part = model.add_mesh(
                surface.placed(), material, surface.thickness, members=members, added_mass=surface.added_mass
            )
            groups: dict[str, Any] = {f"{surface.id}.{key}": group for key, group in part.groups.items()}
            for name, group in {str(surface.id): part, **groups}.items():
                builder.name_group("node", name, group.nodes)
                if group.plates.size:
                    builder.name_group("plate", name, group.plates)
                if group.members.size:
                    builder.name_group("member", name, group.members)
        for soil in self.plate_foundations:
            model.add_plate_foundation(**builder.arguments(soil))

    def add_loads(self, builder: Builder) -> None:
        for pressure in self.pressures:
            builder.case(pressure).add_pressure(**builder.arguments(pressure))
        for fill in self.fills:
            builder.case(fill).add_earth(**builder.arguments(fill))
        for heat in self.plate_temperatures:
            builder.case(heat).add_plate_temperature(**builder.arguments(heat))
        for edge in self.edge_loads:
            builder.case(edge).add_edge_load(builder.find("node", edge.nodes), edge.load * unit_vector(edge.direction))
