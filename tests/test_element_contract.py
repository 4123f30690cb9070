"""What every family of elements must do. Each registered family needs an entry in SAMPLES."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pytest
from frames import STEEL
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import ostov as ov
from ostov.elements.family import Deformation, Family, Loading
from ostov.elements.model import FAMILIES
from ostov.solver.mass import mass_matrix
from ostov.solver.system import system_of
from ostov.units import g

THICKNESS = 0.05
BAR = ov.Section.rectangle(0.1, 0.2)
STOCKY = ov.Section.rectangle(0.1, 0.2, shear=True)
TURN = Rotation.from_rotvec([0.4, -0.9, 0.7]).as_matrix()

LINE = [(0, 0, 0), (0.3, 0, 0), (1.1, 0, 0), (2, 0, 0)]
CHAIN = [(0, 1), (2, 1), (2, 3)]
PATCH = [(0, 0, 0), (2, 0, 0), (2, 1, 0), (0, 1, 0), (0.3, 0.2, 0), (1.5, 0.25, 0), (1.35, 0.7, 0), (0.7, 0.65, 0)]
QUADS = [(4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
HALVES = [half for a, b, c, d in QUADS for half in ((a, b, c), (a, c, d))]
MIXED = [QUADS[0], *HALVES[2:6], *QUADS[3:]]
HUMP = np.add(PATCH, np.outer([0, 0.03, 0, 0.02, 0.04, 0.08, 0.06, 0.09], (0, 0, 1)))


@dataclass
class Sample:
    """A small irregular mesh. Flat ones lie along X, or in the X-Y plane."""

    points: list
    cells: list
    section: ov.Section | None = None
    truss: bool = False
    flat: bool = True
    add: Callable | None = None
    """Adds massless elements of another family, given the model, the cells and the local z."""

    def model(self, cells=None, turn=None):
        model, turn, cells = ov.Model(), np.eye(3) if turn is None else turn, cells or self.cells
        model.add_nodes(np.array(self.points)[: max(map(max, cells)) + 1] @ turn.T)
        if self.add:
            self.add(model, cells, turn[:, 2])
        elif self.section:
            (model.add_trusses if self.truss else model.add_beams)(cells, STEEL, self.section, z_axis=turn[:, 2])
        else:
            model.add_plates(cells, STEEL, THICKNESS)
        return model

    @property
    def mass(self):
        if self.add:
            return 0.0
        if self.section:
            return STEEL.density * self.section.A * 2
        return STEEL.density * THICKNESS * (2 if self.flat else self.model().plate_areas.sum())


def add_connectors(model, cells, z_axis):
    model.add_connectors(cells, ux=1e6, uy=2e6, uz=3e6, rx=4e5, ry=5e5, rz=6e5, z_axis=z_axis)


SAMPLES = {
    "connector": Sample(LINE, CHAIN, add=add_connectors),
    "beam": Sample(LINE, CHAIN, BAR),
    "shear beam": Sample(LINE, CHAIN, STOCKY),
    "truss": Sample(LINE, CHAIN, BAR, truss=True),
    "triangle": Sample(PATCH, HALVES),
    "quadrilateral": Sample(PATCH, QUADS),
    "mixed plates": Sample(PATCH, MIXED),
    "curved triangles": Sample(HUMP, HALVES, flat=False),
    "warped quadrilaterals": Sample(HUMP, QUADS, flat=False),
}


def among(condition=lambda family: True):
    chosen = {name: family for name, family in SAMPLES.items() if condition(family)}
    return pytest.mark.parametrize("family", chosen.values(), ids=chosen)


every = among()
flat_plates = among(lambda family: family.flat and not family.section and not family.add)


def matrices(model):
    system = system_of(model)
    return [system.stiffness.toarray(), *(mass_matrix(system, model, lumped).toarray() for lumped in (False, True))]


def assert_same(one, other):
    assert_allclose(one, other, atol=1e-11 * np.abs(other).max())


def rigid_motions(points):
    motions = np.zeros((6, len(points), 6))
    for axis, unit in enumerate(np.eye(3)):
        motions[axis, :, :3] = motions[3 + axis, :, 3:] = unit
        motions[3 + axis, :, :3] = np.cross(unit, points)
    return motions.reshape(6, -1).T


@every
def test_matrices_are_symmetric_and_not_negative(family):
    for matrix in matrices(family.model(turn=TURN)):
        assert_same(matrix, matrix.T)
        assert np.linalg.eigvalsh(matrix).min() >= -1e-12 * np.abs(matrix).max()


@every
@pytest.mark.parametrize("count", [1, None], ids=["one element", "mesh"])
def test_rigid_motions_and_no_others_cost_nothing(family, count):
    cells = family.cells[:count]
    model = family.model(cells, TURN)
    stiffness = matrices(model)[0]
    assert np.abs(stiffness @ rigid_motions(model.nodes)).max() < 1e-12 * np.abs(stiffness).max()
    nodes = len({node for cell in cells for node in cell})
    rank = np.linalg.matrix_rank(stiffness, rtol=1e-9, hermitian=True)
    assert rank == (len(cells) if family.truss else 6 * nodes - 6)


@every
def test_a_turned_model_has_turned_matrices(family):
    turn = np.kron(np.eye(2 * len(family.points)), TURN)
    for plain, turned in zip(matrices(family.model()), matrices(family.model(turn=TURN)), strict=True):
        assert_same(turned, turn @ plain @ turn.T)


@every
@pytest.mark.parametrize("reorder", [lambda cell: (*cell[1:], cell[0]), lambda cell: cell[::-1]], ids=["on", "back"])
def test_the_order_of_nodes_does_not_matter(family, reorder):
    reordered = family.model([reorder(cell) for cell in family.cells[::-1]], TURN)
    for one, other in zip(matrices(reordered), matrices(family.model(turn=TURN)), strict=True):
        assert_same(one, other)


@every
def test_total_mass_and_weight(family):
    model = family.model(turn=TURN)
    translations = rigid_motions(model.nodes)[:, :3]
    for mass in matrices(model)[1:]:
        assert_same(translations.T @ mass @ translations, family.mass * np.eye(3))
    model.add_supports(np.arange(len(model.nodes)))
    model.add_masses(0, 1.0)  # gravity that weighs nothing at all is warned of
    model.add_case("weight").add_gravity()
    assert_same(ov.solve_static(model)["weight"].reactions.sum(axis=0)[:3], [0, 0, (family.mass + 1) * g])


def test_every_registered_family_has_a_sample():
    models = [sample.model() for sample in SAMPLES.values()]
    with_elements = [family for family in FAMILIES if family.force_units]
    assert [each.name for each in with_elements if not any(len(each.cells_of(model)) for model in models)] == []


@pytest.mark.parametrize("part", sorted({*Family.__abstractmethods__, *Family.__annotations__}))
def test_a_family_that_lacks_a_part_is_refused(part):
    parts = {name: object() for name in (*Family.__abstractmethods__, *Family.__annotations__) if name != part}
    with pytest.raises(TypeError, match=f"Partial lacks {part}\\."):
        type("Partial", (Family,), parts)


def stretched(family, turn):
    """The geometric stiffness under a strain in the X-Y plane, and the (nodes, 6) forces that hold that strain."""
    model, motion = family.model(turn=turn), np.zeros((len(family.points), 6))
    motion[:, :3] = np.array(family.points) @ np.diag([1e-3, -4e-4, 0]) @ turn.T
    system, state = system_of(model), Deformation(Loading(), motion)
    geometric = system.pattern.assemble(each for kind in system.families for each in kind.geometric_stiffness(state))
    return geometric.toarray(), (system.stiffness @ motion.ravel()).reshape(-1, 6)


@every
def test_geometric_stiffness_is_symmetric_and_turns_with_the_model(family):
    plain, turned = stretched(family, np.eye(3))[0], stretched(family, TURN)[0]
    turn = np.kron(np.eye(2 * len(family.points)), TURN)
    assert plain.any()
    assert_same(turned, turned.T)
    assert_same(turned, turn @ plain @ turn.T)


@among(lambda family: family.flat)
def test_a_rigid_rotation_turns_the_end_forces(family):
    geometric, forces = stretched(family, TURN)
    changes = (geometric @ rigid_motions(family.model(turn=TURN).nodes)).T.reshape(6, -1, 6)[..., :3]
    turned = np.cross(np.eye(3)[:, None], forces[:, :3])
    assert_allclose(changes, [*0 * turned, *turned], atol=1e-9 * np.abs(forces).max())


@among(lambda family: family.flat)
@pytest.mark.filterwarnings("ignore:Plate.* too long for their shape")
def test_forces_have_the_components_that_their_family_names(family):
    model = family.model()
    model.add_supports(np.arange(len(model.nodes)))
    model.add_case("pull").add_displacement(1, ux=1e-3)
    (kind,) = (each for each in FAMILIES if len(each.cells_of(model)))
    forces = ov.solve_static(model)["pull"].element_forces(kind.name)
    assert forces.any()
    assert (len(forces), forces.shape[-1]) == (len(family.cells), len(kind.force_units))


@among(lambda family: family.section)
def test_members_take_constant_forces_exactly(family):
    model = family.model()
    model.add_supports(0)
    forces = np.array([5e3, 0, 0, 0, 0, 0] if family.truss else [5e3, 0, 0, 2e3, 3e3, -4e3])
    if family.truss:
        model.add_supports([1, 2, 3], "uy uz")
    model.add_case("end").add_nodal(3, **dict(zip(("fx", "fy", "fz", "mx", "my", "mz"), forces, strict=True)))
    result, bar = ov.solve_static(model)["end"], family.section
    assert_same(result.member_forces([0, 2], 0.4), [forces, forces])
    rigidities = [STEEL.E * bar.A, STEEL.G * bar.J, STEEL.E * bar.Iy, STEEL.E * bar.Iz]
    assert_same(result.displacements[:, [0, 3, 4, 5]], np.outer(model.nodes[:, 0], forces[[0, 3, 4, 5]] / rigidities))


@flat_plates
def test_plates_take_constant_forces_and_moments_exactly_from_edge_loads(family):
    forces, moments = np.array([[5e3, 2e3], [2e3, -3e3]]), np.array([[40.0, -15.0], [-15.0, 70.0]])
    model = family.model(turn=TURN)
    model.add_supports(4)
    case = model.add_case("patch")
    for edge, outward in (((0, 1), (0, -1)), ((1, 2), (1, 0)), ((2, 3), (0, 1)), ((3, 0), (-1, 0))):
        pull, bend = TURN[:, :2] @ forces @ outward, TURN[:, :2] @ moments @ outward
        case.add_edge_load(edge, pull, moment=np.cross(TURN[:, 2], bend))
    result = ov.solve_static(model)["patch"]
    for at in ("centres", "corners"):
        found = result.plate_forces(at=at, axes=TURN[:, 0]).reshape(-1, 8)
        assert_allclose(found - [5e3, -3e3, 2e3, 40, 70, -15, 0, 0], 0, atol=1e-6)


GRID = ov.meshers.rectangle(2, 1, [0, 0.1, 0.45, 0.6, 1], [0, 0.5, 0.7, 1]).triangulated()
PATCHES = {name: SAMPLES[name] for name in ("triangle", "quadrilateral", "mixed plates")} | {
    "one triangle": Sample([(0, 0, 0), (2, 0, 0), (0.3, 1, 0)], [(0, 1, 2)]),
    "two triangles": Sample(PATCH[:4], [(0, 1, 2), (0, 2, 3)]),
    "graded grid": Sample(GRID.points, GRID.cells[:, :3].tolist()),
    "stairs": Sample(GRID.points, GRID.cells[GRID.centres @ (1, 2, 0) < 3.2, :3].tolist()),
    "wavy": Sample(GRID.mapped(lambda x, y, z: (x, y + np.sin(3 * x) / 5, z)).points, GRID.cells[:, :3].tolist()),
}


@pytest.mark.parametrize("family", PATCHES.values(), ids=PATCHES)
@pytest.mark.parametrize("everywhere", ["uz", "uz rx ry rz"])
def test_plates_take_constant_forces_exactly_from_nodal_forces(family, everywhere):
    model, forces = family.model(), np.array([[5e3, 2e3], [2e3, -3e3]])
    model.add_supports(np.arange(len(model.nodes)), everywhere)
    model.add_supports(0, "ux uy")
    model.add_supports(model.nodes[:, 0].argmax(), "uy")
    sides = np.array([side for cell in family.cells for side in zip(cell, np.roll(cell, -1), strict=True)])
    dx, dy, _ = np.diff(model.nodes[sides], axis=1)[:, 0].T
    fx, fy = forces @ [dy, -dx] / 2  # those of inner sides cancel
    case = model.add_case("patch")
    for ends in sides.T:
        case.add_nodal(ends, fx=fx, fy=fy)
    result, used = ov.solve_static(model)["patch"], np.unique(sides)
    assert_allclose(result.plate_forces(at=used) - [5e3, -3e3, 2e3, 0, 0, 0, 0, 0], 0, atol=1e-3)


@flat_plates
def test_plates_take_constant_strains_and_curvatures_exactly_from_their_rim(family):
    model = family.model()
    x, y, _ = model.nodes.T
    exact = 1e-3 * np.column_stack([x + y / 2, y + x / 2, (x * x + x * y + y * y) / 2, y + x / 2, -x - y / 2, 0 * x])
    model.add_supports([0, 1, 2, 3], "ux uy uz rx ry")
    model.add_case("patch").add_displacement(
        [0, 1, 2, 3], **dict(zip(("ux", "uy", "uz", "rx", "ry"), exact[:4].T, strict=False))
    )
    result = ov.solve_static(model)["patch"]
    assert_same(result.displacements, exact)
    stresses = 1e-3 * np.array([STEEL.E / (1 - STEEL.nu), STEEL.E / (1 - STEEL.nu), STEEL.G])
    assert_same(
        result.plate_stresses(), [np.outer([1 - THICKNESS / 2, 1 + THICKNESS / 2], stresses)] * len(family.cells)
    )


@flat_plates
def test_plates_take_a_constant_pull_against_a_line_of_rollers(family):
    model = family.model()
    model.add_supports([0, 3], "ux uz rx ry")
    model.add_supports(0, "uy")
    model.add_case("pull").add_edge_load([1, 2], (1e3, 0, 0))
    assert_allclose(ov.solve_static(model)["pull"].plate_forces() - 1e3 * np.eye(8)[0], 0, atol=1e-7)


class TestShellOfRevolution:
    """It meshes itself and has one axis, so it is held to the same contract through its loads and results."""

    FOOT, KNEE, HEAD = (2.0, 0.0), (1.5, 1.0), (1.5, 2.0)

    def vessel(self, *, lift=0.0, downward=False):
        model = ov.AxisymmetricModel()
        foot, knee, head = np.add([self.FOOT, self.KNEE, self.HEAD], (0, lift))
        for ends in ((foot, knee), (knee, head)):
            model.add_line(*ends[:: -1 if downward else 1], STEEL, THICKNESS)
        return model, foot, head

    def pressed(self, spring=None, **options):
        model, foot, head = self.vessel(**options)
        if spring:
            model.add_springs(foot, uz=spring)
        else:
            model.add_supports(foot, "uz")
        model.add_case("top").add_ring(head, fr=2e3, fz=-5e3)
        return ov.solve_static(model)["top"]

    def test_symmetry(self):
        model, foot, head = self.vessel()
        model.add_supports(foot, "uz")
        model.add_case("foot").add_ring(foot, fr=1 / foot[0])
        model.add_case("head").add_ring(head, fz=1 / head[0])
        results = ov.solve_static(model)
        assert results["foot"].displacements(1, 1).uz == pytest.approx(results["head"].displacements(0, 0).ur, rel=1e-8)

    def test_a_rigid_motion_causes_no_force(self):
        held, sinking = self.pressed(), self.pressed(spring=1e6)
        assert sinking.displacements(1, 1).uz - held.displacements(1, 1).uz == pytest.approx(-5e3 * 1.5 / 2 / 1e6)
        assert sinking.shell_forces(0, 0.9).M_meridian == pytest.approx(held.shell_forces(0, 0.9).M_meridian)

    def test_place_and_direction_do_not_matter(self):
        plain, other = self.pressed().shell_forces(0, 0.9), self.pressed(lift=7, downward=True).shell_forces(0, 0.1)
        assert_allclose([other.N_hoop, -other.M_meridian], [plain.N_hoop, plain.M_meridian], rtol=1e-5)

    def test_patch(self):
        model = ov.AxisymmetricModel()
        cap = model.add_arc((2, 0), (0, 2), (0, 0), STEEL, THICKNESS)
        model.add_supports((2, 0), "uz")
        model.add_case("gas").add_pressure(cap, 1e3)
        forces = ov.solve_static(model)["gas"].shell_forces(cap, [0, 0.3, 1])
        assert_allclose([forces.N_meridian, forces.N_hoop], 1e3, rtol=1e-7)

    def test_total_mass(self):
        model, foot, _ = self.vessel()
        model.add_supports(foot)
        mass = STEEL.density * THICKNESS * 2 * np.pi * (1.75 * np.hypot(0.5, 1) + 1.5)
        model.add_case("weight").add_gravity()
        assert ov.solve_static(model)["weight"].total_reaction().fz == pytest.approx(mass * g)
