"""The rows of a general model's structure. Keys that `Model` also has mean the same."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from ostov import meshers
from ostov.errors import InputError
from ostov.model.mesh import Mesh
from ostov.quantities import Angle, Length, LineMass, Mass, RotationalStiffness, Stiffness, SubgradeModulus, Unit
from ostov.structures.general.common import Attachment, given_keys, only
from ostov.structures.general.names import Id, Ids

Point = tuple[Length, Length, Length]
Vector = tuple[float, float, float]
Inertia = Annotated[float, Unit("kg*m**2")]
Span = Length | tuple[Length, Length]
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
class Region:
    """All that lies at these coordinates, or between a pair of them. r is the distance from the Z axis."""

    x: Span | None = None
    y: Span | None = None
    z: Span | None = None
    r: Span | None = None
    tolerance: Length | None = None


Chosen = Ids | Region


@dataclass(frozen=True, kw_only=True)
class Node:
    id: Id
    x: Length
    y: Length
    z: Length


@dataclass(frozen=True, kw_only=True)
class Member:
    id: Id
    start: Id
    end: Id
    material: str
    section: str
    kind: Literal["beam", "truss", "tension-only"] = "beam"
    group: Id = ""
    """A name under which loads can address all members that have it."""
    release_start: str = ""
    release_end: str = ""
    z_axis: Vector | None = None
    added_mass: LineMass = 0.0

    def __post_init__(self) -> None:
        if self.kind != "beam" and (self.release_start or self.release_end):
            raise InputError("A truss is pinned at both ends already. Leave out its releases.")


@dataclass(frozen=True, kw_only=True)
class MeshFile(Attachment):
    """A Gmsh file, or another that meshio reads."""

    unit: Length
    """The length that 1 stands for in the file, such as "1 mm"."""


@dataclass(frozen=True, kw_only=True)
class Shape:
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
class Surface:
    """A mesh of plates. Its id names all its nodes and plates, and "id.left" one of its groups."""

    id: Id
    material: str
    thickness: Length
    mesh: Shape | MeshFile
    origin: Point = (0.0, 0.0, 0.0)
    """Where the mesh's own origin goes."""
    added_mass: Annotated[float, Unit("kg/m**2")] = 0.0

    @property
    def cells(self) -> int:
        return self.mesh.cells if isinstance(self.mesh, Shape) else len(self.mesh.content.cells)

    def placed(self) -> Any:
        return (self.mesh.mesh() if isinstance(self.mesh, Shape) else self.mesh.content).moved(self.origin)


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
class Support:
    nodes: Chosen
    held: str = "fixed"
    """Either "fixed", "pinned", or directions such as "ux uz ry". """


@dataclass(frozen=True, kw_only=True)
class Spring:
    nodes: Chosen
    ux: Stiffness = 0.0
    uy: Stiffness = 0.0
    uz: Stiffness = 0.0
    rx: RotationalStiffness = 0.0
    ry: RotationalStiffness = 0.0
    rz: RotationalStiffness = 0.0
    lift_off: bool = False


@dataclass(frozen=True, kw_only=True)
class PointMass:
    nodes: Chosen
    mass: Mass
    """At each of the nodes."""
    directions: str = "ux uy uz"
    inertia: tuple[Inertia, Inertia, Inertia] = (0.0, 0.0, 0.0)


@dataclass(frozen=True, kw_only=True)
class Link:
    master: Id
    slaves: Chosen
    tied: str = ""
    """Directions in which the slaves move as the master does. Without it, the link is rigid."""


@dataclass(frozen=True, kw_only=True)
class Diaphragm:
    nodes: Chosen


@dataclass(frozen=True, kw_only=True)
class BeamFoundation:
    members: Ids
    modulus: SubgradeModulus
    width: Length
    axis: Literal["y", "z"] = "z"
    lift_off: bool = False


@dataclass(frozen=True, kw_only=True)
class PlateFoundation:
    plates: Chosen
    modulus: SubgradeModulus
    side: Literal["below", "front", "back"] = "below"
    lift_off: bool = False


def check_size(surfaces: Sequence[Surface]) -> None:
    if (cells := sum(surface.cells for surface in surfaces)) > MOST_CELLS:
        raise InputError(f"The surfaces have {cells:,} cells; the limit is {MOST_CELLS:,}. Use fewer divisions.")
