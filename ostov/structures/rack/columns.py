"""A column apparatus in the model of its rack, and its part in the joint modes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ostov.actions.second_order import overturning_sensitivity
from ostov.elements.model import Model
from ostov.like_periods import like_groups
from ostov.quantities import Floats
from ostov.record.steps import Trace
from ostov.solver.modal import Modes
from ostov.solver.results import StaticResult
from ostov.structures.column.hand_modes import Sway
from ostov.structures.column.layout import BeamLine, add_beam_line
from ostov.structures.column.parts import Foundation, State
from ostov.structures.column.stick import Stick, stick_of
from ostov.structures.rack.parts import RackColumn

NOTABLE = 0.2
"""Of the mode that gives the largest moment at a column's foot."""


class MomentShares(NamedTuple):
    """(modes,): the part that each has in the static moment at a column's foot. All modes together have 1."""

    earthquake: Floats
    """Under one acceleration of all masses."""
    wind: Floats
    """Under one pressure on the column."""


@dataclass(frozen=True, eq=False)
class CarriedColumn:
    column: RackColumn
    stick: Stick
    line: BeamLine

    @classmethod
    def on(cls, model: Model, seat: int, column: RackColumn, state: State) -> "CarriedColumn":
        own, place = state if state in column.states else "operating", model.nodes[seat]
        stick, foot = stick_of(column, own, Foundation(), level=float(place[2]), name=column.name), seat
        if stiffness := column.support_stiffness:
            foot = int(model.add_nodes(place))
            model.add_ties(seat, foot, "ux uy uz rz")
            model.add_connectors([seat, foot], rx=stiffness, ry=stiffness)
        platforms = tuple(sorted(platform.level for platform in column.platforms))  # a bare one keeps their nodes
        return cls(column, stick, add_beam_line(model, stick, place[:2], foot, platforms))

    @property
    def sticks(self) -> tuple[Stick]:
        return (self.stick,)

    @property
    def lines(self) -> tuple[BeamLine]:
        return (self.line,)

    def footing_forces(self, result: StaticResult) -> Floats:
        return result.end_forces[self.line.beams[:1], 0][:, [1, 2, 0, 4, 5, 3]] * (1, 1, -1, 1, 1, 1)

    def moment_shares(self, modes: Modes, axis: int) -> MomentShares:
        stick, shapes = self.stick, self.line.ordinates(modes.shapes, axis)
        arms = stick.levels - stick.foot
        moments = shapes @ (stick.masses * arms)
        return MomentShares(
            modes.participation_factors[:, axis] * moments / (stick.masses @ arms),
            shapes @ stick.areas * moments / (stick.areas @ arms),
        )

    def sways(self, modes: Modes, axis: int) -> list[Sway]:
        """One for each joint mode through which a wind on the column loads its foot notably, the longest first.

        Like periods merge into the shape that this wind drives. The last also has the column's own higher modes.
        """
        stick, shapes = self.stick, self.line.ordinates(modes.shapes, axis)
        drive, shares = shapes @ stick.areas, self.moment_shares(modes, axis).wind
        groups = [each for each in like_groups(modes.periods) if np.abs(drive[each]).max() > 1e-6 * np.abs(drive).max()]
        weights = np.array([np.isin(np.arange(len(modes)), each) * drive for each in groups])
        weights /= np.linalg.norm(weights, axis=1, keepdims=True)
        periods, shapes = weights**2 @ modes.periods, weights @ shapes
        tops, sizes = weights @ modes.shapes[:, self.line.nodes[-1], axis], np.abs([shares[n].sum() for n in groups])
        *longer, last = np.flatnonzero(sizes >= NOTABLE * sizes.max()).tolist()
        higher = [n for n in range(last + 1, len(groups)) if shapes[n] ** 2 @ stick.masses > 0.5]
        chosen = [[each] for each in longer] + [[last, *higher]]
        return [Sway(periods[n], (shapes[n] / tops[n][:, None],), (np.ones(len(n)),), Trace()) for n in chosen]

    def sensitivity(self, modes: Modes, axis: int) -> float:
        """To P-Delta: its weights on its sway from its foot, in the mode that loads it most."""
        stick, mode = self.stick, self.moment_shares(modes, axis).wind.argmax()
        shape = self.line.ordinates(modes.shapes, axis)[mode]
        leaning = (shape - modes.shapes[mode, self.line.nodes[0], axis]) * (modes.periods[mode] / (2 * np.pi)) ** 2
        arms = stick.levels - stick.foot
        sense = np.sign(stick.masses * shape @ arms)
        return overturning_sensitivity(stick.masses, sense * leaning, sense * stick.masses * shape, arms)
