"""Mass sources on the beams of a rigid floor, and many like members."""

import numpy as np
import pytest

import ostov as ov
from ostov.units import g

STEEL, GIRDER = ov.Material(E=210e9), ov.Section.i_beam(0.18, 0.4, 0.0086, 0.0135)


@pytest.mark.parametrize("mass", ["consistent", "lumped"])
def test_a_load_on_a_beam_sways_with_its_diaphragm_and_bounces_with_the_beam(mass):
    model = ov.Model()
    ends = model.add_nodes([(0, 0, 3), (6, 0, 3)])
    beam = model.add_beams(ends, STEEL, GIRDER, release_start="ry rz", release_end="ry rz")
    model.add_diaphragm(ends)
    model.add_supports(ends, "uz rx")
    model.add_supports(ends[0], "ux")
    model.add_springs(ends, uy=2e6)
    model.add_case("dead").add_line(beam, (0, 0, -15e3))
    model.add_mass_source({"dead": 1.0})
    modes, total = ov.solve_modes(model, 3, mass=mass), 6 * 15e3 / g
    sway, bounce = modes.periods[modes.effective_masses.argmax(axis=0)[1:]]
    assert sway == pytest.approx(2 * np.pi * np.sqrt(total / 4e6))
    assert bounce == pytest.approx(2 / np.pi * np.sqrt(total * 6**3 / (STEEL.E * GIRDER.Iy)), rel=0.03)
    peak = ov.solve_spectrum(modes, lambda period: 1.0, "y")
    assert peak.total_reaction[1] == pytest.approx(total)
    assert peak.member_forces(beam, 0.5)[5] == pytest.approx(0, abs=1e-3)


def test_buckling_does_not_look_for_every_one_of_many_like_struts():
    model, count = ov.Model(), 150
    nodes = model.add_nodes([(x, 0, z) for x in range(count) for z in (0, 4)]).reshape(-1, 2)
    model.add_beams(nodes, STEEL, section := ov.Section.pipe(0.1, 0.005))
    model.add_supports(nodes[:, 0], "ux uy uz rz")
    model.add_supports(nodes[:, 1], "ux uy")
    model.add_case("load").add_nodal(nodes[:, 1], fz=-1e3)
    factors = ov.solve_buckling(model, "load").factors
    assert len(factors) < count
    assert factors == pytest.approx(np.pi**2 * STEEL.E * section.Iy / 16e3, rel=1e-3)


def test_modes_say_where_they_stop_among_many_of_one_period():
    model, count = ov.Model(), 130
    nodes = model.add_nodes([(x, 0, z) for x in range(count) for z in (0, 4)]).reshape(-1, 2)
    model.add_beams(nodes, STEEL, GIRDER)
    model.add_supports(nodes[:, 0])
    model.add_masses(nodes[:, 1], 1e3)
    with pytest.warns(ov.OstovWarning, match="128 or more modes share the period"):
        modes = ov.solve_modes(model, 2)
    assert modes.periods == pytest.approx(2 * np.pi * np.sqrt(1e3 * 4**3 / (3 * STEEL.E * GIRDER.Iz)))
