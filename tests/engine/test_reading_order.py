"""A result does not depend on what was read before it."""

import numpy as np
from frames import BAR, STEEL
from numpy.testing import assert_allclose

import ostov as ov


def portal(added_mass=40.0, mass=900.0, top=4.0, material=STEEL, spring=2e6):
    """Skew, with a release, a truss, a rigid arm, a spring and a beam on soil, which is cut into pieces."""
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (0, 0, top), (5, 1, 4), (5, 1, 0), (6, 2, 4)])
    model.add_supports(0, "fixed")
    model.add_supports(3, "ux uy")
    model.add_springs(3, uz=spring)
    model.add_beams([(0, 1), (3, 2), (0, 3)], material, BAR, added_mass=added_mass)
    model.add_beams((1, 2), material, BAR, release_end="ry", added_mass=2 * added_mass)
    model.add_trusses((0, 2), material, BAR)
    model.add_beam_foundation(2, 2e7, width=0.3)
    model.add_rigid_links(2, 4)
    model.add_masses(4, mass)
    model.add_case("weight").add_gravity()
    model.add_case("tilted").add_gravity(direction=(1, 2, -3))
    model.add_case("span").add_point(3, (1e3, 2e3, -3e3), at=0.3)
    model.add_combination("heavy", {"weight": 1.3})
    model.add_combination("all", {"weight": 1.0, "span": 1.5})
    return model


def assert_same(found, expected):
    for one, other in zip(found, expected, strict=True):
        assert_allclose(one, other, atol=1e-6 * np.abs(other).max())


def test_each_gravity_gives_its_own_forces_in_any_order_of_reading():
    results = ov.solve_static(portal())
    for name in ("tilted", "heavy", "all", "weight"):
        assert_same([results[name].end_forces], [ov.solve_static(portal(), only=name)[name].end_forces])
    assert_same([results["heavy"].end_forces], [1.3 * results["weight"].end_forces])
