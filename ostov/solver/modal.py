"""Natural periods and mode shapes."""

import warnings
from functools import cached_property

import numpy as np
from scipy.sparse import diags_array, sparray

from ostov.elements.family import Loading
from ostov.elements.members.state import MemberState
from ostov.elements.model import Model, used_nodes
from ostov.errors import InputError, MechanismError, OstovWarning
from ostov.linalg.assembly import with_symmetric_pattern
from ostov.linalg.machine import one_blas_thread
from ostov.model.table import frozen
from ostov.quantities import Flags, Floats, Indices
from ostov.solver import summaries
from ostov.solver.constraints import rigid_motions
from ostov.solver.eigen import largest_eigenpairs, whole_clusters
from ostov.solver.free_mass import free_mass_matrix
from ostov.solver.linear import LinearSolver, LooseMotionError
from ostov.solver.mass import mass_matrix
from ostov.solver.modal_rules import cluster_starts
from ostov.solver.results import StaticResult
from ostov.solver.shapes import Shapes
from ostov.solver.state import State
from ostov.solver.system import System, system_of

# A free body is factorised on springs of this share of its mean stiffness; a rigid mode comes out as round-off of that.
FREE_BODY_SHIFT = 1e-9
RIGID_BELOW = 2e-5
TRANSLATIONS = np.eye(6, 3)[None]


class Modes(Shapes):
    """The lowest modes, the longest period first, scaled to unit modal mass. Triples are for motion along x, y and z.

    Modes of one period are turned so that the first takes all their participation along x, the next along y.
    """

    def __init__(self, system: System, mass: sparray, lumped: bool, eigenvalues: Floats, vectors: Floats) -> None:
        self._mass, self._lumped, self._eigenvalues = mass, lumped, eigenvalues
        self._translations = TRANSLATIONS.repeat(len(system.coordinates), axis=0).reshape(-1, 3)
        self._rigid_inertia = mass @ self._translations
        super().__init__(system, _settled_basis(eigenvalues, vectors, self._rigid_inertia))

    def __repr__(self) -> str:
        return f"Modes(periods={np.array2string(self.periods, precision=4)})"

    @property
    def frequencies(self) -> Floats:
        """Hz; 0 for a rigid-body mode."""
        return frozen(np.sqrt(self._eigenvalues) / (2 * np.pi))

    @property
    def periods(self) -> Floats:
        return frozen(self._periods)

    @cached_property
    def _periods(self) -> Floats:
        with np.errstate(divide="ignore"):
            return 1 / self.frequencies

    @property
    def inertia_forces(self) -> Floats:
        """(modes, nodes, 6): the mass matrix times each shape."""
        return np.array([self._system.at_own_nodes((self._mass @ shape).reshape(-1, 6)) for shape in self._vectors])

    @property
    def participation_factors(self) -> Floats:
        """(modes, 3)."""
        return self._vectors @ self._rigid_inertia

    @property
    def effective_masses(self) -> Floats:
        """(modes, 3) kg."""
        return self.participation_factors**2

    @property
    def mass_ratios(self) -> Floats:
        """(modes, 3): effective over free mass."""
        free = self.free_mass
        return self.effective_masses / np.where(free > 0, free, np.inf)

    @property
    def total_mass(self) -> Floats:
        """(3,) kg, with what sits on the supports."""
        return (self._translations * self._rigid_inertia).sum(axis=0)

    @property
    def free_mass(self) -> Floats:
        """(3,) kg that can move: the sum of the effective masses of all modes that exist."""
        return self._free_mass_matrix.diagonal()

    @cached_property
    @one_blas_thread()
    def _free_mass_matrix(self) -> Floats:
        return free_mass_matrix(self._system.constraints, self._mass, self._rigid_inertia)

    @cached_property
    def _responses(self) -> list[StaticResult]:
        """Each mode's response to the inertia forces of a unit modal acceleration."""
        if not self._eigenvalues.all():
            raise MechanismError("The model moves as a free body, so shaking the ground does nothing. Add supports.")
        names = [f"mode {number}" for number in range(1, len(self) + 1)]
        return self._responses_to(names, self._vectors, self._vectors / self._eigenvalues[:, None])

    def _end_forces(self, modes: Indices) -> Floats:
        """The end forces of those responses, all in one go."""
        shapes = self._vectors[modes].reshape(len(modes), -1, 6)
        displacements = shapes / self._eigenvalues[modes, None, None]
        return MemberState(self._system.members, self._loading(shapes), displacements).forces_at_ends()

    def _missing_mass_response(self, direction: Floats) -> StaticResult:
        """The static response to a unit acceleration of the mass that these modes leave out."""
        acceleration = self._translations @ direction - (self.participation_factors @ direction) @ self._vectors
        displacements = self._system.solver.solve((self._mass @ acceleration)[:, None]).T
        return self._responses_to(["missing mass"], acceleration[None], displacements)[0]

    def _responses_to(self, names: list[str], accelerations: Floats, displacements: Floats) -> list[StaticResult]:
        system, shape = self._system, (len(names), -1, 6)
        loads = np.ascontiguousarray((self._mass @ accelerations.T).T).reshape(shape)
        motions, sizes = displacements.reshape(shape), system.magnitudes(loads).tolist()
        loadings = map(self._loading, accelerations.reshape(shape))
        parts = zip(loadings, loads, motions, system.holding_forces(motions, loads), sizes, strict=True)
        return [StaticResult(name, State(system, *part)) for name, part in zip(names, parts, strict=True)]

    def _loading(self, acceleration: Floats) -> Loading:
        return Loading(acceleration=None if self._lumped else acceleration)

    def _repr_html_(self) -> str:
        return summaries.modes_html(self)


def find_modes(model: Model, count: int | None, lumped: bool, allow_fewer: bool) -> Modes:
    system = system_of(model)
    mass = mass_matrix(system, model, lumped)
    if not mass.data.any():
        raise InputError("The model has no mass. Give its materials a density, or use add_masses or add_mass_source.")
    if system.is_one_way:
        message = "Modes are linear: every tension-only brace counts as taut, and nothing lifts off."
        warnings.warn(message, OstovWarning, stacklevel=3)
    most = int(np.count_nonzero(system.constraints.free * system.constraints.reduce_diagonal(mass.diagonal())))
    wanted = max(min(count or most, most), 1)
    try:
        solver = system.solver
    except MechanismError as mechanism:
        eigenvalues, vectors = _free_body_modes(system, mass, wanted, mechanism)
    else:
        solver.refuse_idle_mass(mass)
        eigenvalues, vectors = _modes(solver, mass, wanted)
    if not len(eigenvalues):
        raise InputError("All of the model's mass sits on supports. Divide the members, or add masses at free nodes.")
    if count and len(eigenvalues) < count and not allow_fewer:
        raise InputError(
            f"{count} modes were asked for, but the model has only {len(eigenvalues)}: one for each free direction "
            "with mass. Ask for fewer, pass allow_fewer=True, or divide the members."
        )
    return Modes(system, mass, lumped, eigenvalues, vectors)


def _modes(solver: LinearSolver, mass: sparray, count: int) -> tuple[Floats, Floats]:
    inverses, vectors = largest_eigenpairs(solver, mass, count)
    return 1 / inverses, np.ascontiguousarray(vectors.T) / np.sqrt(inverses)[:, None]


def _free_body_modes(system: System, mass: sparray, count: int, mechanism: MechanismError) -> tuple[Floats, Floats]:
    stiffness, inertia = (matrix.diagonal().reshape(-1, 6)[:, :3].sum() for matrix in (system.stiffness, mass))
    if not (stiffness and inertia):
        raise mechanism
    shift = FREE_BODY_SHIFT * stiffness / inertia
    shifted = with_symmetric_pattern(system.stiffness + (shift * mass).tobsr((6, 6)))
    try:
        solver = LinearSolver(shifted, system.constraints, system.model)
    except LooseMotionError as spin:
        if spin.dof % 6 < 3 or system.constraints.supported.any():
            raise
        # A straight bar with lumped masses spins about its axis with neither stiffness nor mass. Holding one of its
        # rotations takes that motion away and changes no other.
        spring = diags_array(np.eye(1, mass.shape[0], spin.dof)[0] * system.stiffness.diagonal())
        solver = LinearSolver(with_symmetric_pattern(shifted + spring.tobsr((6, 6))), system.constraints, system.model)
    eigenvalues, vectors = _modes(solver, mass, max(count, 7))
    rigid = eigenvalues - shift < RIGID_BELOW * shift
    used = np.flatnonzero(used_nodes(system.model))
    used = np.append(used, np.arange(len(system.model.nodes), len(system.coordinates)))
    motions = vectors.reshape(len(vectors), -1, 6)[rigid][:, used]
    if not rigid.any() or not _moves_as_one_body(system.coordinates[used], motions):
        raise mechanism
    if system.constraints.supported.any():
        message = f"The supports leave {rigid.sum()} rigid-body mode(s), which come first, at 0 Hz. {mechanism}"
        warnings.warn(message, OstovWarning, stacklevel=4)
    eigenvalues = np.where(rigid, 0.0, eigenvalues - shift)
    kept = whole_clusters(eigenvalues, count)
    return eigenvalues[:kept], vectors[:kept]


def _moves_as_one_body(points: Floats, vectors: Floats) -> bool:
    size = np.ptp(points, axis=0).max() or 1.0
    shapes = vectors.reshape(len(vectors), -1, 6) * np.repeat([1.0, size], 3)
    rigid = rigid_motions((points - points.mean(axis=0)) / size)[:, :3].reshape(-1, 6)
    shifts = shapes[:, :, :3].reshape(len(vectors), -1).T
    misfit = shifts - rigid @ np.linalg.lstsq(rigid, shifts)[0]
    return bool((np.abs(misfit).max(axis=0) < 1e-4 * np.abs(shapes).max(axis=(1, 2))).all())


def _settled_basis(eigenvalues: Floats, vectors: Floats, rigid_inertia: Floats) -> Floats:
    """Fix what the eigenproblem leaves open: the basis among modes of one period."""
    round_off = 1e-14 * np.abs(rigid_inertia).sum(axis=0)
    starts = cluster_starts(eigenvalues)
    sizes = np.append(starts[1:], len(vectors)) - starts
    for size in set(sizes.tolist()) - {1}:
        rows = starts[sizes == size, None] + np.arange(size)
        participation = vectors[rows] @ rigid_inertia
        idle = (participation**2).sum(axis=1, keepdims=True) <= round_off
        vectors[rows] = _turns(participation * ~idle, idle[:, 0]) @ vectors[rows]
    return vectors


def _turns(participation: Floats, idle: Flags) -> Floats:
    """For (clusters, modes, 3): rotations that give the first mode all of the first direction that is not idle."""
    if participation.shape[1] > 2:
        leading = np.take_along_axis(participation, idle[:, None].argsort(kind="stable"), axis=2)
        return np.linalg.qr(leading, mode="complete").Q.mT
    first, second = participation[np.arange(len(idle)), :, idle.argmin(axis=1)].T
    angle = np.arctan2(second, first + 0.0)
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]).T
