"""Natural modes of one harmonic, and their response to a spectrum."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
from scipy.linalg import eigh
from scipy.linalg.blas import dsbmv, dtbsv
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from ostov.errors import InputError
from ostov.loads.axisymmetric_loads import harmonic_number
from ostov.loads.axisymmetric_model import AxisymmetricModel, meridian_of
from ostov.model.meridian_mesh import mesh_meridian
from ostov.model.table import frozen, ids
from ostov.quantities import Floats
from ostov.solver import summaries
from ostov.solver.axisymmetric.loading import Loading, inertia, resultant
from ostov.solver.axisymmetric.results import AxisymmetricResult
from ostov.solver.axisymmetric.shell import Shell
from ostov.solver.axisymmetric.state import State, recover
from ostov.solver.axisymmetric.system import System
from ostov.solver.machine import one_blas_thread
from ostov.solver.modal_rules import ModalCombination
from ostov.solver.spectrum import warn_of_mass_ratio

MOST_MODES = 200


@dataclass(frozen=True, kw_only=True, eq=False)
class AxisymmetricModes:
    """Modes of unit modal mass, longest period first. Above harmonic 0 each has a twin, turned by a quarter wave."""

    harmonic: int
    periods: Floats
    points: Floats
    """(nodes, 2) r and z."""
    shapes: Floats
    """(modes, nodes, 4) amplitudes of ur, uz, ut and rot."""
    participation: Floats
    """(modes,) in shaking along z for harmonic 0 and along x for harmonic 1. Shaking moves no higher harmonic."""
    total_mass: float
    """kg that this shaking moves."""
    free_mass: float
    """kg of that which do not sit on supports."""
    _system: System = field(repr=False)
    _states: tuple[State, ...] = field(repr=False)

    def __len__(self) -> int:
        return len(self.periods)

    @property
    def structure(self) -> AxisymmetricModel:
        return self._system.shell.structure

    @property
    def frequencies(self) -> Floats:
        return 1 / self.periods

    @property
    def effective_masses(self) -> Floats:
        return self.participation**2

    @property
    def mass_ratios(self) -> Floats:
        return self.effective_masses / (self.free_mass or 1.0)

    def mode(self, index: int) -> AxisymmetricResult:
        """The displacements and forces of one mode, counted from 0."""
        return AxisymmetricResult(self._system.shell, [self._states[int(ids("mode", index, len(self)))]])

    def _repr_html_(self) -> str:
        return summaries.modes_html(self, f"Modes of harmonic {self.harmonic}", {0: "z", 1: "x"}.get(self.harmonic, ""))


@one_blas_thread()
def solve_axisymmetric_modes(
    model: AxisymmetricModel, count: int, harmonic: int = 1, *, allow_fewer: bool = False
) -> AxisymmetricModes:
    """The lowest modes with so many waves round the circle. Harmonic 0 leaves out twisting about the axis."""
    harmonic = harmonic_number(harmonic)
    if not isinstance(count, int | np.integer) or not 1 <= count <= MOST_MODES:
        raise InputError(f"The number of modes is a whole number from 1 to {MOST_MODES}, not {count!r}.")
    structure = meridian_of(model)
    shell = Shell(structure, mesh_meridian(structure, harmonic=harmonic, waves=count, refinement=model.refinement))
    system = System(shell, harmonic)
    eigenvalues, unknowns = _lowest(system, int(count), allow_fewer)
    count = len(eigenvalues)
    displacements = system.expand(unknowns)
    nodal = displacements[:, : 4 * len(shell.mesh.points)].reshape(count, -1, 4)
    motion = system.shift.apply(displacements[:, shell.dofs])
    everywhere = motion.transpose(0, 2, 3, 1).reshape(count, -1)
    signs = np.sign(everywhere[np.arange(count), np.abs(everywhere).argmax(axis=1)])

    spread = eigenvalues[:, None, None, None] * shell.inertia(motion)
    spread[:, 2, ~shell.is_shell] = 0.0
    loading = Loading(spread, np.einsum("s,nij,snj->sni", eigenvalues, system.node_mass, nodal))
    states = [state.scaled(sign) for state, sign in zip(recover(system, loading, displacements), signs, strict=True)]
    tractions, at_nodes = inertia(system)
    return AxisymmetricModes(
        harmonic=harmonic,
        periods=frozen(2 * np.pi / np.sqrt(eigenvalues)),
        points=frozen(shell.mesh.points),
        shapes=frozen(np.array([state.nodal for state in states])),
        participation=frozen(np.array([state.applied[:2].sum() for state in states]) / eigenvalues),
        total_mass=float(resultant(system, tractions[None], at_nodes[None])[0, :2].sum()),
        free_mass=float(resultant(system, tractions[None], system.unheld(at_nodes)[None])[0, :2].sum()),
        _system=system,
        _states=tuple(states),
    )


def _lowest(system: System, count: int, allow_fewer: bool) -> tuple[Floats, Floats]:
    """With K = L·Lᵀ, the largest eigenvalues of L⁻¹·M·L⁻ᵀ are 1/ω². That form takes massless parts in its stride."""
    mass, factor, size = system.band(system.mass, system.node_mass), system.factor, system.unknowns
    width = len(mass) - 1
    if not mass.any():
        raise InputError("The model has no mass that can move in this harmonic. Give its material a density.")

    def back(vector: Floats) -> Floats:
        return dtbsv(width, factor, vector, lower=1, trans=1)

    def product(vector: Floats) -> Floats:
        return dtbsv(width, factor, dsbmv(width, 1.0, mass, back(vector), lower=1), lower=1)

    inverses, vectors = _largest(product, size, min(count, size))
    available = int((inverses > 1e-13 * inverses[0]).sum())
    if available < count and not allow_fewer:
        raise InputError(f"The model has only {available} modes in harmonic {system.harmonic}. Ask for no more.")
    inverses, vectors = inverses[:available], vectors[:available]
    return 1 / inverses, np.array([back(vector) for vector in vectors]) / np.sqrt(inverses)[:, None]


def _largest(product: Callable[[Floats], Floats], size: int, count: int) -> tuple[Floats, Floats]:
    start = product(np.random.default_rng(0).standard_normal(size))
    scale = np.linalg.norm(start)  # ARPACK's tolerance turns absolute for small eigenvalues
    operator = LinearOperator((size, size), lambda vector: product(vector) / scale, dtype=float)
    if size >= 4 * count + 20:
        with suppress(ArpackError):  # few masses, or periods too close to tell apart: the dense solver copes
            values, vectors = eigsh(operator, count, which="LA", v0=start / scale, tol=1e-11, maxiter=300)
            return scale * values[::-1], vectors.T[::-1]
    values, vectors = eigh(np.array([product(row) for row in np.eye(size)]), subset_by_index=(size - count, size - 1))
    return values[::-1], vectors.T[::-1]


def solve_axisymmetric_spectrum(
    modes: AxisymmetricModes,
    accelerations: Floats,
    direction: Floats,
    combination: ModalCombination,
    *,
    rigid: float = 0.0,
    least_mass: float = 0.0,
) -> AxisymmetricResult:
    """Peaks, each combined from its values in the modes. Totals along x and about y follow the shaking's direction.

    The mass that the modes leave out moves with the acceleration `rigid`.
    """
    x, y, z = direction
    if modes.harmonic > 1 or (abs(z) if modes.harmonic else np.hypot(x, y)) > 1e-9:
        raise InputError(
            f"Modes of harmonic {modes.harmonic} do not answer to shaking along ({x:.3g}, {y:.3g}, {z:.3g}). Use "
            "harmonic=1 for a horizontal direction and harmonic=0 for z, one at a time."
        )
    warn_of_mass_ratio(len(modes), float(modes.mass_ratios.sum()), least_mass)
    amplitudes = accelerations * modes.participation * (modes.periods / (2 * np.pi)) ** 2
    states = [state.scaled(amplitude) for state, amplitude in zip(modes._states, amplitudes, strict=True)]
    if not rigid:
        return AxisymmetricResult(modes._system.shell, states, combination, float(np.arctan2(y, x)))

    def combine(terms: Floats) -> Floats:
        peak, missing = combination(terms[:-1]), np.abs(terms[-1])
        return peak + missing if combination.rule == "abs" else np.hypot(peak, missing)

    tractions, at_nodes = inertia(modes._system)
    left_out = recover(modes._system, Loading(tractions[None], at_nodes[None]))[0]
    for state, amplitude in zip(modes._states, modes.participation * (modes.periods / (2 * np.pi)) ** 2, strict=True):
        left_out = left_out.plus(state.scaled(-amplitude))
    return AxisymmetricResult(modes._system.shell, [*states, left_out.scaled(rigid)], combine, float(np.arctan2(y, x)))
