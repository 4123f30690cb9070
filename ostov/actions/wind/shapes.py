"""The modes that a wind code is shown: from the eigen-solver, from Rayleigh's formula, or as given."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ostov.actions.wind.areas import Body, Points, Surface
from ostov.checks import finite, positive
from ostov.elements.family import Loading
from ostov.elements.model import LoadCase, Model, used_nodes
from ostov.errors import InputError, MechanismError
from ostov.quantities import Floats, Indices
from ostov.solver.modal import Modes
from ostov.solver.results import StaticResult
from ostov.solver.state import State
from ostov.solver.system import System

CLOSE_PERIODS = 0.95
"""Modes as close as this move together in gusts, and count as one."""
MAIN_ENERGY, MAIN_MOMENT = 0.9, 0.6
FAINT = 1e-3


@dataclass(frozen=True, kw_only=True, eq=False)
class GivenMode:
    """A period from a hand formula or a measurement, and its shape along the wind."""

    period: float
    ordinates: ArrayLike | Callable[[Floats], ArrayLike]
    """One for each node of the model, or a function of an array of heights above the ground."""


@dataclass(frozen=True, eq=False)
class Shape:
    period: float
    on_surface: Floats
    """(points, 3)."""
    on_body: Floats
    modal_mass: float
    inertia: Floats | None = None
    """(nodes, 6): the mass matrix times an eigenvector, rotary inertia included."""
    system: System | None = None
    """That of the eigenvector, whose members may be cut into pieces."""


@dataclass(frozen=True, eq=False)
class Frame:
    """A model in a wind."""

    model: Model
    surface: Surface
    body: Body
    direction: Floats
    ground: float
    system: System

    def equivalent_loads(self, points: Points, forces: Floats) -> Floats:
        """At all nodes of the system."""
        case = LoadCase("", self.model)
        points.load(case, forces)
        return self.system.loads(Loading(((1.0, case.store),)))

    def motions(self, displacements: Floats) -> tuple[Floats, Floats]:
        """Of the surface and of the body, from those of the system's nodes."""
        nodal, nothing = displacements.reshape(-1, 6), np.zeros((len(self.system.coordinates), 6))
        result = StaticResult("shape", State(self.system, Loading(), nothing, nodal, nothing, gross_load=0.0))
        return self.surface.points.motion(result), self.body.points.motion(result)

    def lumped_shape(self, period: float, on_surface: Floats, on_body: Floats) -> Shape:
        modal_mass = float((self.body.masses * on_body**2).sum())
        if not modal_mass > 0:
            raise InputError("No mass moves along the wind in this shape. Check the masses, supports and ordinates.")
        return Shape(period, on_surface, on_body, modal_mass)


def given_shape(frame: Frame, mode: GivenMode) -> Shape:
    def motion(points: Points) -> Floats:
        if callable(mode.ordinates):
            heights = points.coordinates[:, 2] - frame.ground
            along = finite("The ordinates", mode.ordinates(heights))
            if along.shape != heights.shape:
                raise InputError("The function for the ordinates must return one for each height that it is given.")
        else:
            nodal = finite("The ordinates", mode.ordinates)
            if nodal.shape != (len(frame.model.nodes),):
                raise InputError(f"Give one ordinate for each of the {len(frame.model.nodes)} nodes, not {nodal.size}.")
            along = points.between(frame.model, nodal)
        return np.outer(along, frame.direction)

    period = positive("The period", mode.period)
    if period.ndim:
        raise InputError("A GivenMode has one period. Give a list of them for several modes.")
    return frame.lumped_shape(float(period), motion(frame.surface.points), motion(frame.body.points))


def rayleigh_shape(frame: Frame) -> Shape:
    """The sway under the weights turned along the wind, and Rayleigh's period for it."""
    forces = frame.body.masses * frame.direction
    loads = frame.equivalent_loads(frame.body.points, forces)
    on_surface, on_body = frame.motions(frame.system.solver.solve(loads.reshape(-1, 1)))
    modal_mass = frame.lumped_shape(1.0, on_surface, on_body).modal_mass
    return Shape(2 * np.pi * np.sqrt(modal_mass / (forces * on_body).sum()), on_surface, on_body, modal_mass)


class WindModes:
    """Eigenmodes, sorted by how a uniform wind drives them.

    Each group of close periods becomes the one shape in it that the wind excites, which no choice of basis changes.
    """

    def __init__(self, frame: Frame, modes: Modes) -> None:
        if not np.isfinite(modes.periods).all():
            raise MechanismError("The model moves as a free body, so the wind blows it away. Add supports.")
        frame = replace(frame, system=modes._system)
        self._frame, self._modes, self._inertia = frame, modes, modes.inertia_forces
        surface, points = frame.surface, frame.model.nodes
        pattern = surface.areas * surface.drag
        loads = frame.equivalent_loads(surface.points, np.outer(pattern, frame.direction))
        self._drive = modes._vectors @ loads.ravel()
        # The overturning moment of each mode's share of the pattern; on a model with no height, its force.
        heights = points[used_nodes(frame.model), 2]
        base = heights.min() - (0.0 if np.ptp(heights) else 1.0)
        moments = self._inertia[..., :3] @ frame.direction @ (points[:, 2] - base)
        moments += self._inertia[..., 3:].sum(axis=1) @ np.cross((0, 0, 1), frame.direction)
        moments *= self._drive / (pattern @ np.abs(surface.points.coordinates[:, 2] - base) or np.inf)
        groups = _close_groups(modes.periods)
        drive, energy, moment = (
            np.array([values[group].sum() for group in groups])
            for values in (self._drive**2, (self._drive * modes.periods) ** 2, moments)
        )
        self.moment_share = float(moment.sum())
        main = np.union1d(_leading(energy, MAIN_ENERGY), _leading(np.abs(moment), MAIN_MOMENT))
        driven = np.abs(moment).max() > 1e-9
        acting = np.flatnonzero(drive >= FAINT * drive[main].min()) if driven else np.empty(0, np.intp)
        self.groups = [groups[index] for index in acting]
        self.main = np.flatnonzero(np.isin(acting, main))
        """The places in `groups` of those that carry the response."""

    def shapes(self) -> list[Shape]:
        return [self._merged(group, self._mean_period(group)) for group in self.groups]

    def main_shape(self) -> Shape:
        """The main groups moving in step, at the longest of their periods."""
        groups = [self.groups[index] for index in self.main]
        return self._merged(np.concatenate(groups), self._mean_period(groups[0]))

    def _mean_period(self, group: Indices) -> float:
        return float(np.average(self._modes.periods[group], weights=self._drive[group] ** 2))

    def _merged(self, group: Indices, period: float) -> Shape:
        weights = self._drive[group] / np.linalg.norm(self._drive[group])
        inertia = np.tensordot(weights, self._inertia[group], axes=1)
        return Shape(
            period, *self._frame.motions(weights @ self._modes._vectors[group]), 1.0, inertia, self._frame.system
        )


def _close_groups(periods: Floats) -> list[Indices]:
    starts = [0]
    for index, period in enumerate(periods):
        if period < CLOSE_PERIODS * periods[starts[-1]]:
            starts.append(index)
    return np.split(np.arange(len(periods)), starts[1:])


def _leading(values: Floats, share: float) -> Indices:
    """The fewest items that make up this share of the sum."""
    order = np.argsort(-values)
    return order[: 1 + np.searchsorted(np.cumsum(values[order]), share * values.sum())]
