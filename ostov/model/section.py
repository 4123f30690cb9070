"""Cross-sections. Width runs along the member's local y and depth along its local z."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from ostov.checks import finite, non_negative, number, positive
from ostov.errors import InputError
from ostov.quantities import Area, Length, SecondMoment, WarpingConstant

PROPERTIES = ("A", "Iy", "Iz", "J", "Ay", "Az")


@dataclass(frozen=True)
class Section:
    """`Iy` resists bending about local y. A truss needs `A` alone.

    A shear area (`Ay` along local y, `Az` along local z) switches on shear deformation and rotary inertia in its plane.
    The shapes fill in both when called with `shear=True`.

    Buckling by twisting also takes the warping constant `Iw` and the `shear_centre`, which the shapes fill in, and the
    `monosymmetry` of a section whose shear centre is not its centroid.
    """

    A: Area
    Iy: SecondMoment = 0.0
    Iz: SecondMoment = 0.0
    J: SecondMoment = 0.0
    Ay: Area | None = None
    Az: Area | None = None
    shape: Literal["pipe", "box", "i_beam", "rectangle", "circle"] | None = None
    """The constructor that made this section, and its arguments: a taper interpolates them."""
    dimensions: tuple[Length, ...] = ()
    Iw: WarpingConstant | None = None
    shear_centre: tuple[Length, Length] | None = None
    """(y0, z0) from the centroid."""
    monosymmetry: tuple[Length, Length] | None = None
    """For bending about y and about z: ∫z·(y² + z²)dA / Iy − 2·z0, and ∫y·(y² + z²)dA / Iz − 2·y0."""

    def __post_init__(self) -> None:
        for name in PROPERTIES:
            value = getattr(self, name)
            if value is None and name in ("Ay", "Az"):
                continue
            array = (positive if name.startswith("A") else non_negative)(f"Section {name}", value)
            if array.ndim:
                raise InputError(f"Section {name} is one number. Give a list of sections for several members.")
            object.__setattr__(self, name, float(array))
        object.__setattr__(self, "dimensions", tuple(map(float, self.dimensions)))
        self._settle_twisting()

    def _settle_twisting(self) -> None:
        Iw, centre = self.Iw, self.shear_centre
        if self.shape:  # each is symmetric about both axes, and only the I-beam warps enough to count
            Iw, centre = _warping_constant(self) if Iw is None else Iw, (0.0, 0.0) if centre is None else centre
        object.__setattr__(self, "Iw", None if Iw is None else number("Section Iw", Iw, non_negative))
        for name, pair in (("shear_centre", centre), ("monosymmetry", self.monosymmetry)):
            if pair is not None:
                if finite(f"Section {name}", pair).shape != (2,):
                    raise InputError(f"Section {name} is a pair of lengths, not {pair!r:.80}.")
                object.__setattr__(self, name, tuple(map(float, pair)))

    @classmethod
    def pipe(cls, diameter: float, thickness: float, *, shear: bool = False) -> "Section":
        """`diameter` is the outer one."""
        _check("Pipe", diameter=diameter, thickness=thickness)
        _fits("Pipe", "twice the thickness", 2 * thickness, "diameter", diameter)
        bore = diameter - 2 * thickness
        A = math.pi * thickness * (diameter - thickness)
        I = A * (diameter**2 + bore**2) / 16
        ratio = (bore / diameter) ** 2
        # Cowper's shear factor of a hollow circle, at Poisson's ratio 0.3
        factor = 7.8 * (1 + ratio) ** 2 / (8.8 * (1 + ratio) ** 2 + 23.6 * ratio)
        return cls(A, I, I, 2 * I, factor * A, factor * A, "pipe", (diameter, thickness))._with_shear(shear)

    @classmethod
    def circle(cls, diameter: float, *, shear: bool = False) -> "Section":
        _check("Circle", diameter=diameter)
        return replace(cls.pipe(diameter, diameter / 2, shear=shear), shape="circle", dimensions=(diameter,))

    @classmethod
    def rectangle(cls, width: float, depth: float, *, shear: bool = False) -> "Section":
        _check("Rectangle", width=width, depth=depth)
        A = width * depth
        short, long = sorted((width, depth))
        series = sum(math.tanh(n * math.pi * long / (2 * short)) / n**5 for n in range(1, 40, 2))
        J = long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)
        section = cls(A, A * depth**2 / 12, A * width**2 / 12, J, 5 * A / 6, 5 * A / 6, "rectangle", (width, depth))
        return section._with_shear(shear)

    @classmethod
    def box(cls, width: float, depth: float, thickness: float, *, shear: bool = False) -> "Section":
        """Outer sizes, square corners; Bredt's thin-wall torsion constant."""
        _check("Box", width=width, depth=depth, thickness=thickness)
        _fits("Box", "twice the thickness", 2 * thickness, "smaller side", min(width, depth))
        inner_width, inner_depth = width - 2 * thickness, depth - 2 * thickness
        mid_width, mid_depth = width - thickness, depth - thickness
        return cls(
            A=width * depth - inner_width * inner_depth,
            Iy=(width * depth**3 - inner_width * inner_depth**3) / 12,
            Iz=(depth * width**3 - inner_depth * inner_width**3) / 12,
            J=2 * thickness * (mid_width * mid_depth) ** 2 / (mid_width + mid_depth),
            Ay=2 * thickness * mid_width,
            Az=2 * thickness * mid_depth,
            shape="box",
            dimensions=(width, depth, thickness),
        )._with_shear(shear)

    @classmethod
    def i_beam(cls, width: float, depth: float, web: float, flange: float, *, shear: bool = False) -> "Section":
        """Doubly symmetric, without fillets, the web along local z. `web` and `flange` are thicknesses."""
        _check("I-beam", width=width, depth=depth, web=web, flange=flange)
        _fits("I-beam", "twice the flange", 2 * flange, "depth", depth)
        _fits("I-beam", "the web", web, "width", width)
        clear = depth - 2 * flange
        return cls(
            A=2 * width * flange + clear * web,
            Iy=(width * depth**3 - (width - web) * clear**3) / 12,
            Iz=(2 * flange * width**3 + clear * web**3) / 12,
            J=(2 * width * flange**3 + clear * web**3) / 3,
            Ay=5 / 3 * width * flange,
            Az=depth * web,
            shape="i_beam",
            dimensions=(width, depth, web, flange),
        )._with_shear(shear)

    def _with_shear(self, shear: bool) -> "Section":
        return self if shear else replace(self, Ay=None, Az=None)


def _warping_constant(section: Section) -> float:
    if section.shape != "i_beam" or len(section.dimensions) != 4:
        return 0.0
    width, depth, _, flange = section.dimensions
    return flange * width**3 * (depth - flange) ** 2 / 24


def tapered(start: Section, end: Section, share: float) -> Section:
    """The section at `share` of the way: by its dimensions for two like shapes, else as a similar figure."""
    if start.shape and start.shape == end.shape:
        sizes = (a + share * (b - a) for a, b in zip(start.dimensions, end.dimensions, strict=True))
        plain: Section = getattr(Section, start.shape)(*sizes, shear=True)
        low, high = _modifiers(start), _modifiers(end)
        factors = {name: factor + share * (high.get(name, factor) - factor) for name, factor in low.items()}
        values = {name: factor * getattr(plain, name) for name, factor in factors.items()}
        return Section(**values, shape=plain.shape, dimensions=plain.dimensions)

    def blend(a: float, b: float, power: int) -> float:
        return ((1 - share) * a ** (1 / power) + share * b ** (1 / power)) ** power

    return Section(
        blend(start.A, end.A, 2),
        blend(start.Iy, end.Iy, 4),
        blend(start.Iz, end.Iz, 4),
        blend(start.J, end.J, 4),
        blend(start.Ay, end.Ay, 2) if start.Ay and end.Ay else None,
        blend(start.Az, end.Az, 2) if start.Az and end.Az else None,
    )


@lru_cache(maxsize=64)
def _modifiers(section: Section) -> dict[str, float]:
    """Each property over that of the plain shape: not 1 where it was replaced, as for a cracked section."""
    plain = getattr(Section, str(section.shape))(*section.dimensions, shear=True)
    return {name: value / getattr(plain, name) for name in PROPERTIES if (value := getattr(section, name)) is not None}


def _check(shape: str, **sizes: float) -> None:
    for name, size in sizes.items():
        if positive(f"{shape} {name}", size).ndim:
            raise InputError(f"{shape} {name} is one number. Give a list of sections for several members.")


def _fits(shape: str, part: str, size: float, whole: str, limit: float) -> None:
    if size > limit:
        raise InputError(f"{shape}: {part} ({size:g} m) exceeds the {whole} ({limit:g} m). Sizes are in metres.")
