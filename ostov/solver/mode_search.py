"""Finds the modes of a model, with its members cut as finely as those modes need."""

import numpy as np
from scipy.sparse import diags_array, sparray

from ostov.elements.model import Model, used_nodes
from ostov.errors import InputError, MechanismError, warn
from ostov.linalg.assembly import with_symmetric_pattern
from ostov.linalg.eigen import MOST_COPIES, largest_eigenpairs, whole_clusters
from ostov.loads.book import case_factors
from ostov.quantities import Floats, Indices
from ostov.solver.constraints import rigid_motions
from ostov.solver.division import MOST_PIECES, divided, largest_by_member
from ostov.solver.linear import LinearSolver, LooseMotionError
from ostov.solver.mass import mass_matrix, span_masses
from ostov.solver.modal import Inertia, Modes
from ostov.solver.plate_modes import warn_of_short_modes
from ostov.solver.preload import Preload
from ostov.solver.system import System, system_of

# A free body is factorised on springs of this share of its mean stiffness; a rigid mode comes out as round-off of that.
FREE_BODY_SHIFT = 1e-9
RIGID_BELOW = 2e-5
# Radians of a bending wave along one element. The period is too short by this to the fourth over 1440.
COARSE_WAVE, WAVE_PER_PIECE = 2.5, 1.0
CONCENTRATED = 8.0
"""A mass source counts so many times, since at one point it bends an element far more than spread along it."""
LEADING_MASS, RIGID_ABOVE = 0.1, 33.0
"""A mode leads if it moves this share of the mass, at a frequency in Hz that wind or an earthquake can excite."""


def find_modes(model: Model, count: int | None, lumped: bool, allow_fewer: bool, under: str | None = None) -> Modes:
    system, every = system_of(model), count is not None and not allow_fewer
    while True:
        preload = None if under is None else Preload(system, model, under, case_factors(model, [under])[under])
        system = preload.system if preload else system
        carried = span_masses(system, model)
        inertia = Inertia(mass_matrix(system, model, lumped, carried), lumped, carried)
        eigenvalues, vectors = _lowest(system, inertia.matrix, count, preload)
        modes = Modes(system, inertia, eigenvalues, vectors, preload) if len(eigenvalues) else None
        highest = None if modes is None or (every and len(modes) < (count or 0)) else _highest(modes, every)
        needed = _pieces_needed(system, inertia, highest)
        if (needed <= system.members.fineness).all():
            break
        system = divided(system, needed) if eigenvalues.all() else System(system.model, needed)
    if system.is_one_way and not (preload and preload.all_in_action):
        message = "Modes are linear: every tension-only brace counts as taut, and nothing lifts off."
        warn(message)
    if modes is None:
        raise InputError("All of the model's mass sits on supports. Divide the members, or add masses at free nodes.")
    if every and len(modes) < (count or 0):
        raise InputError(
            f"{count} modes were asked for, but the model has only {len(modes)}: one for each free direction "
            "with mass. Ask for fewer, pass allow_fewer=True, or divide the members."
        )
    if count and len(modes) > count and np.isclose(modes.periods, modes.periods[-1]).sum() >= MOST_COPIES:
        warn(
            f"{MOST_COPIES} or more modes share the period {modes.periods[-1]:.3g} s, as those of like beams do, and "
            "some may be left out. If a floor holds those beams sideways, add its diaphragm."
        )
    if system.plates:
        warn_of_short_modes(system.plates, modes._vectors, _leading(modes))
    return modes


def _highest(modes: Modes, every: bool) -> float:
    """The frequency that the members must follow: that of every mode, or of the first and the leading ones."""
    if every:
        return float(modes.frequencies[-1])
    return float(modes.frequencies[_leading(modes)].max())


def _leading(modes: Modes) -> Indices:
    """The first mode, and those that lead."""
    heavy = (modes.effective_masses >= LEADING_MASS * modes.total_mass).any(axis=1)
    return np.union1d([0], np.flatnonzero(heavy & (modes.frequencies < RIGID_ABOVE)))


def _pieces_needed(system: System, inertia: Inertia, frequency: float | None) -> Indices:
    """Without a frequency, too few modes were found: then more may hide where a mass source lies on a span."""
    members, beams = system.members, system.members.beams
    carried = _bending_masses(system, inertia) * ~members.truss[:, None]
    if frequency is None:
        return np.minimum(4 * members.fineness, MOST_PIECES) * (largest_by_member(members, carried.max(axis=1)) > 0)
    own = beams.mass * (~members.truss & (not inertia.lumped))
    mass = CONCENTRATED * carried / beams.length[:, None] + own[:, None]
    waves = ((2 * np.pi * frequency) ** 2 * (mass / beams.EI).max(axis=1)) ** 0.25 * beams.length
    waves *= 2 if inertia.lumped else 1
    whole = largest_by_member(members, (waves > COARSE_WAVE) * waves / np.diff(members.span)[:, 0])
    return np.minimum(np.ceil(whole / WAVE_PER_PIECE), np.minimum(8 * members.fineness, MOST_PIECES)).astype(np.intp)


def _bending_masses(system: System, inertia: Inertia) -> Floats:
    """(elements, 2): what a mass source moves along local y and z. At the ends of an element it bends nothing."""
    masses, across = np.zeros((len(system.members), 2)), system.members.axes[:, 1:] ** 2
    for elements, at, points in (rows.at_gauss_points() for rows in inertia.carried.rows) if inertia.carried else ():
        np.add.at(masses, elements, (4 * at * (1 - at))[:, None] * np.einsum("epd,ed->ep", across[elements], points))
    return masses.clip(0)


def _lowest(system: System, mass: sparray, count: int | None, preload: Preload | None) -> tuple[Floats, Floats]:
    if not mass.data.any():
        raise InputError("The model has no mass. Give its materials a density, or use add_masses or add_mass_source.")
    most = int(np.count_nonzero(system.constraints.free * system.constraints.reduce_diagonal(mass.diagonal())))
    wanted = max(min(count or most, most), 1)
    try:
        solver = preload.solver if preload else system.solver
    except MechanismError as mechanism:
        return _free_body_modes(system, mass, wanted, mechanism)
    solver.refuse_idle_mass(mass)
    return _modes(solver, mass, wanted)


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
        warn(message)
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
