"""The mass that ground motion can move, on models small enough for the dense path and too large for it."""

import numpy as np
import pytest

import ostov as ov

SECTION = ov.Section.pipe(0.5, 0.01)


def mast(divisions, density):
    model = ov.Model()
    nodes = model.add_nodes(np.linspace((0, 0, 0), (0, 0, 10), divisions + 1))
    model.add_beams(np.column_stack([nodes[:-1], nodes[1:]]), ov.Material(210e9, 0.3, density), SECTION)
    model.add_supports(nodes[0], "fixed")
    return model, nodes[-1]


@pytest.mark.parametrize("divisions", [3, 100])
def test_a_mass_on_a_rigid_arm_is_all_free_though_its_matrix_is_singular(divisions):
    model, top = mast(divisions, 0)
    tip = model.add_nodes((1, 2, 10.5))
    model.add_rigid_links(top, tip)
    model.add_masses(tip, 700.0)
    model.add_masses(0, 300.0)
    assert ov.solve_modes(model, 1).free_mass == pytest.approx([700] * 3, rel=1e-7)


@pytest.mark.parametrize("divisions", [20, 100])
def test_the_support_of_a_bar_holds_a_known_share_of_the_first_element(divisions):
    # In a long chain of consistent bar elements, the misfit of a unit shift decays by 2 - sqrt(3) from node to node,
    # and its kinetic norm is one element's mass over 2·sqrt(3).
    whole = 7850 * SECTION.A * 10
    free = ov.solve_modes(mast(divisions, 7850)[0], 1).free_mass[2]
    assert whole - free == pytest.approx(whole / divisions / (2 * np.sqrt(3)), rel=1e-6)
