"""Natural modes of one harmonic, and their response to a spectrum."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from ostov.deferred import deferred, later
from ostov.errors import InputError
from ostov.linalg.machine import one_blas_thread
from ostov.loads.axisymmetric_loads import harmonic_number
from ostov.loads.axisymmetric_model import AxisymmetricModel, meridian_of
from ostov.model.meridian_mesh import mesh_meridian
from ostov.model.table import frozen, ids
from ostov.quantities import Floats
from ostov.solver import summaries
from ostov.solver.axisymmetric.lanczos import Lanczos
from ostov.solver.axisymmetric.loading import Loading, inertia, resultant
from ostov.solver.axisymmetric.results import AxisymmetricResult
from ostov.solver.axisymmetric.shell import Shell
from ostov.solver.axisymmetric.state import State, recover
from ostov.solver.axisymmetric.system import System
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
    shapes: Floats = deferred()
    """(modes, nodes, 4) amplitudes of ur, uz, ut and rot."""
    participation: Floats = deferred()
    """(modes,) in shaking along z for harmonic 0 and along x for harmonic 1. Shaking moves no higher harmonic."""
    total_mass: float
    """kg that this shaking moves."""
    free_mass: float
    """kg of that which do not sit on supports."""
    _system: System = field(repr=False)
    _vectors: Floats = field(repr=False)
    """(modes, unknowns) Lᵀ times the shapes, of either sign. The length of each is its circular frequency."""
    _factors: Floats = field(repr=False)
    """The participation with those signs."""
    _recovered: dict[int, State] = field(default_factory=dict, repr=False)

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
        return self._factors**2

    @property
    def mass_ratios(self) -> Floats:
        return self.effective_masses / (self.free_mass or 1.0)

    def mode(self, index: int) -> AxisymmetricResult:
        """The displacements and forces of one mode, counted from 0."""
        return self._results([int(ids("mode", index, len(self)))])[0]

    def _results(self, indices: Iterable[int]) -> list[AxisymmetricResult]:
        return [AxisymmetricResult(self._system.shell, [state]) for state in self._states(indices)]

    def _states(self, indices: Iterable[int]) -> list[State]:
        """Each is recovered and checked when first asked for, since a tank reads few of its modes."""
        indices, system = list(indices), self._system
        if new := [index for index in indices if index not in self._recovered]:
            vectors = self._vectors[new]
            (local, nodal, motion, _), squares = _displacements(system, vectors), np.vecdot(vectors, vectors)
            spread = squares[:, None, None, None] * system.shell.inertia(motion)
            spread[:, 2, ~system.shell.is_shell] = 0.0
            loading = Loading(spread, np.einsum("s,nij,snj->sni", squares, system.node_mass, nodal))
            self._recovered.update(zip(new, recover(system, loading, (local, nodal)), strict=True))
        return [self._recovered[index] for index in indices]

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
    modes = ModeSearch(System(shell, harmonic)).modes(int(count), repeats=True)
    if len(modes) < count and not allow_fewer:
        raise InputError(f"The model has only {len(modes)} modes in harmonic {harmonic}. Ask for no more.")
    modes._states(range(len(modes)))  # the check of their equilibrium
    return modes


class ModeSearch:
    """With K = L·Lᵀ, the largest eigenvalues of L⁻¹·M·L⁻ᵀ are 1/ω². That form takes massless parts in its stride."""

    def __init__(self, system: System) -> None:
        self._system, factor = system, system.factor
        self._lanczos = Lanczos(factor.between(system.element_mass(), system.node_mass), factor.size)
        tractions, at_nodes = inertia(system)
        shaking = Loading(tractions[None], at_nodes[None])
        self._shaking = factor.forward(shaking.on_elements(system), shaking.nodal)[0]
        self._found: tuple[Floats, Floats] = np.empty(0), np.empty((0, factor.size))
        self._total_mass, self._free_mass = (
            float(resultant(system, shaking.tractions, nodal)[0, :2].sum())
            for nodal in (shaking.nodal, factor.unheld(shaking.nodal))
        )

    def modes(self, count: int, *, repeats: bool) -> AxisymmetricModes:
        """Fewer if no more exist. Without `repeats`, a period that comes twice may be found once."""
        if repeats or count > len(self._found[0]):
            self._found = (self._lanczos.largest_with_repeats if repeats else self._lanczos.largest)(count)
        inverses, vectors = (each[:count] for each in self._found)
        if not len(inverses):
            raise InputError("The model has no mass that can move in this harmonic. Give its material a density.")
        vectors = vectors / np.sqrt(inverses)[:, None]
        factors = vectors @ self._shaking
        return AxisymmetricModes(
            harmonic=self._system.harmonic,
            periods=frozen(2 * np.pi * np.sqrt(inverses)),
            points=frozen(self._system.shell.mesh.points),
            shapes=later(_shapes, self._system, vectors),
            participation=later(_participation, self._system, vectors, factors),
            total_mass=self._total_mass,
            free_mass=self._free_mass,
            _system=self._system,
            _vectors=vectors,
            _factors=factors,
        )


def _displacements(system: System, vectors: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """On elements, on nodes and at the points, and the sign that made the largest one positive."""
    local, nodal = system.factor.backward(vectors)
    motion = system.shift.apply(local)
    flat = motion.reshape(len(vectors), -1)
    signs = np.where(flat.max(axis=1) >= -(1 - 1e-6) * flat.min(axis=1), 1.0, -1.0)
    each = signs[:, None, None]
    return each * local, each * nodal, each[..., None] * motion, signs


def _shapes(system: System, vectors: Floats) -> Floats:
    return frozen(_displacements(system, vectors)[1])


def _participation(system: System, vectors: Floats, factors: Floats) -> Floats:
    return frozen(_displacements(system, vectors)[3] * factors)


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
    each = modes._states(range(len(modes)))
    states = [state.scaled(amplitude) for state, amplitude in zip(each, amplitudes, strict=True)]
    if not rigid:
        return AxisymmetricResult(modes._system.shell, states, combination, float(np.arctan2(y, x)))

    def combine(terms: Floats) -> Floats:
        peak, missing = combination(terms[:-1]), np.abs(terms[-1])
        return peak + missing if combination.rule == "abs" else np.hypot(peak, missing)

    tractions, at_nodes = inertia(modes._system)
    left_out = recover(modes._system, Loading(tractions[None], at_nodes[None]))[0]
    for state, amplitude in zip(each, modes.participation * (modes.periods / (2 * np.pi)) ** 2, strict=True):
        left_out = left_out.plus(state.scaled(-amplitude))
    return AxisymmetricResult(modes._system.shell, [*states, left_out.scaled(rigid)], combine, float(np.arctan2(y, x)))
