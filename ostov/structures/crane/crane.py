"""The description of a tower crane."""

import math
from dataclasses import dataclass, field

from ostov.checks import check_fields, positive
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.errors import InputError
from ostov.quantities import Density, Pressure
from ostov.record.steps import Overrides
from ostov.structures.crane.analysis import CraneAnalysis, analyse
from ostov.structures.crane.parts import Block, Hook, Jib, Tower


@dataclass(frozen=True, kw_only=True)
class Crane:
    """A tower crane on four pinned feet at ground level, with its slewing gear locked. The jib points along +x."""

    tower: Tower
    jib: Jib
    counter_jib: Jib | None = None
    counterweight: Block | None = None
    """At the tip of the counter-jib."""
    cab: Block | None = None
    """At the top of the tower, with any machinery there."""
    hook: Hook | None = None
    modulus: Pressure = 206e9
    density: Density = 7850.0
    """Raise it to allow for gussets, ladders and rails."""
    overrides: Overrides = field(default_factory=dict)
    """Of the areas and drags, under any wind code, by their symbols in the working: F_tower, c_tower and so on."""

    def __post_init__(self) -> None:
        kinds = {"tower": Tower, "jib": Jib, "counter_jib": Jib, "counterweight": Block, "cab": Block, "hook": Hook}
        for name, kind in kinds.items():
            part = getattr(self, name)
            if not isinstance(part, kind) and (part is not None or name in ("tower", "jib")):
                raise InputError(f"A crane's {name} must be a {kind.__name__}, not {part!r:.80}.")
        check_fields(self, "modulus density", positive)
        if self.counterweight and not self.counter_jib:
            raise InputError("A counterweight hangs at the tip of the counter-jib. Give counter_jib too.")
        foot = self.tower.width / 2
        for name in ("radius", "parked_radius"):
            radius = getattr(self.hook, name, None)
            if radius is not None and not foot <= radius <= self.reach * (1 + 1e-9):
                raise InputError(
                    f"The hook's {name} must lie on the jib, from {foot:g} to {self.reach:g} m, not {radius:g}."
                )

    @property
    def reach(self) -> float:
        """The radius of the tip of the jib."""
        return self.tower.width / 2 + self.jib.length * math.cos(self.jib.angle)

    def analyse(self, *, wind: WindCode | None = None, seismic: SeismicCode | None = None) -> CraneAnalysis:
        """In both states: the weights alone, with the wind from eight sides, and with the earthquake from four."""
        return analyse(self, wind, seismic)
