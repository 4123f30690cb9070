"""A tank's modes and statics share one mesh. The numbers must be those of solves on meshes of their own."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov.loads.axisymmetric_model import meridian_of
from ostov.solver.axisymmetric.shared import SharedSystem
from ostov.solver.axisymmetric.static import solve_cases

EXAMPLES = Path(__file__).parents[2] / "examples"
STEEL = ov.Material(E=210e9, nu=0.3, density=7850)


def analysed(name, **changes):
    wind = ov.io.read_job(EXAMPLES / "water-tower.toml").codes[0].code
    seismic = ov.io.read_job(EXAMPLES / "tank-seismic.toml").codes[1].code
    return replace(ov.io.read_job(EXAMPLES / f"{name}.toml").structure, **changes).analyse(wind=wind, seismic=seismic)


@pytest.mark.parametrize("name", ["tank", "tank-buried", "tank-seismic", "water-tower"])
def test_one_mesh_gives_what_separate_ones_do(name):
    analysis = analysed(name)
    modes, wall, at = analysis.modes, analysis.parts["wall"][0], np.linspace(0, 1, 31)
    assert analysis.results["full"]._shell.mesh is modes._system.shell.mesh
    alone = ov.solve_modes(modes.structure, len(modes))
    assert modes.periods == approx(alone.periods, rel=1e-6)
    assert modes.participation == approx(alone.participation, abs=1e-5 * np.sqrt(alone.total_mass))
    pairs = [(analysis.results[case], result) for case, result in ov.solve_static(analysis.model).items()]
    for shared, own in [*pairs, (modes.mode(0), alone.mode(0))]:
        expected = np.array(own.shell_forces(wall, at))
        assert np.array(shared.shell_forces(wall, at)) == approx(expected, abs=1e-4 * np.abs(expected).max())


def test_more_modes_than_expected_get_a_finer_mesh():
    expected, surprised = (analysed("tank-seismic", construction=kind) for kind in ("steel", "concrete"))
    assert surprised.winds["empty"].period == approx(expected.winds["empty"].period, rel=1e-8)
    assert surprised.modes._system.shell.mesh.waves == 16


def shared_tube():
    model = ov.AxisymmetricModel()
    model.add_line((1, 0), (1, 9), STEEL, 0.01)
    model.add_line((1, 9), (0, 9), STEEL, 0.05)
    model.add_supports((1, 0), "fixed")
    shared = SharedSystem(model)
    shared.carrying(meridian_of(model), 4)
    return model, shared


@pytest.mark.parametrize(
    "surprise",
    [
        lambda model, case: case.add_pressure(0, 1e4, heights=(0, 4.1)),
        lambda model, case: case.add_pressure(0, 1e4, span=(0.3, 1)),
        lambda model, case: case.add_ring((1, 4.1), fr=1e3),
        lambda model, case: case.add_force((0, 9), fz=1e3),
        lambda model, case: case.add_pressure(0, 1e4, harmonic=30),
        lambda model, case: model.add_supports((1, 9), "ur"),
    ],
)
def test_statics_mesh_anew_for_what_the_shared_mesh_did_not_expect(surprise):
    model, shared = shared_tube()
    case = model.add_case("load")
    case.add_gravity(direction="x")
    assert solve_cases(model, None, shared.system)["load"]._shell is shared.system.shell
    surprise(model, case)
    lent, own, at = solve_cases(model, None, shared.system)["load"], ov.solve_static(model)["load"], [0.2, 0.45, 1.0]
    assert np.array_equal(lent.displacements(0, at), own.displacements(0, at))


def test_modes_mesh_anew_for_a_mass_that_was_not_expected():
    model, shared = shared_tube()
    first, heavier = shared.system, meridian_of(model)
    heavier.add_masses((1, 9), 100.0)
    assert shared.carrying(heavier, 4).factor is first.factor
    assert not first.node_mass.any()
    heavier.add_masses((1, 4.1), 100.0)
    assert (1, 4.1) in [approx(tuple(point)) for point in shared.carrying(heavier, 4).shell.mesh.points]
    heavier.add_surface_masses(0, 50.0, heights=(0, 6.3))
    assert (1, 6.3) in [approx(tuple(point)) for point in shared.carrying(heavier, 4).shell.mesh.points]


def test_modes_read_late_are_those_of_the_tank_as_analysed():
    job = ov.io.read_job(EXAMPLES / "tank-seismic.toml")
    early, late = (job.structure.analyse(seismic=job.codes[1].code) for _ in range(2))
    late.model.add_supports((10, 4.8), "fixed")
    assert len(early.modes) == 4
    assert np.array_equal(late.modes.periods, early.modes.periods)
    assert late.earthquake.period in late.modes.periods
