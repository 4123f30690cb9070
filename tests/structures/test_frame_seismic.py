import math
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov.actions.seismic import solve_seismic
from ostov.codes.en_1998_1 import EN1998
from ostov.codes.seismic import SeismicAction
from ostov.codes.seismic_guide_1977 import SeismicGuide1977, multi_storey_loads
from ostov.errors import OstovError, OstovWarning
from ostov.record.steps import Trace
from ostov.units import g

STEEL = ov.Material(E=200e9)
NINE = SeismicGuide1977(intensity=9)


@dataclass(frozen=True)
class Flat:
    title: str = "flat"

    def seismic_action(self, vibration):
        size = 1.0 if vibration.vertical else 2.0
        accelerations = np.full(vibration.periods.shape, size)
        return SeismicAction(accelerations=accelerations, rule="srss", trace=Trace(), displacement_factor=3.0)


def stick(floors, Iy=1e-3, Iz=1e-3, base=(0, 0, 0), directions="ux uy uz"):
    model = ov.Model()
    nodes = model.add_nodes([np.add(base, (0, 0, 4 * floor)) for floor in range(floors + 1)])
    model.add_beams(np.column_stack([nodes[:-1], nodes[1:]]), STEEL, ov.Section(0.02, Iy, Iz, 1e-3))
    model.add_supports(0)
    model.add_masses(nodes[1:], 1e4, directions=directions)
    return model


@pytest.mark.parametrize("direction", ["x", "y", (3, -4, 0)])
def test_one_mass_in_any_direction_and_away_from_the_origin(direction):
    response = solve_seismic(stick(1, base=(50, 20, 7)), Flat(), direction=direction)
    k = 3 * 200e9 * 1e-3 / 4**3
    assert response.period == approx(2 * math.pi * math.sqrt(1e4 / k))
    assert response.base_shear == approx(2e4)
    assert response.profile.heights == approx([7, 11])
    assert response.profile.shear == approx([2e4, 2e4])
    assert response.profile.moment == approx([8e4, 0], abs=0.1)
    assert response.profile.deflection == approx([0, 3 * 2e4 / k])
    assert np.hypot(*response.displacements[1, :2]) == approx(3 * 2e4 / k)


def test_vertical_shaking_is_told_to_the_code():
    assert solve_seismic(stick(1), Flat(), direction="z").base_shear == approx(1e4)


@pytest.mark.parametrize("Iz", [1e-3, 2.3e-3])
def test_a_space_stick_gives_the_plane_hand_method_of_the_guide(Iz):
    z = 4.0 * np.arange(1, 7)
    low, high = np.minimum.outer(z, z), np.maximum.outer(z, z)
    hand = multi_storey_loads(NINE, weights=np.full(6, 1e4 * g), flexibility=low**2 * (3 * high - low) / (6 * 200e6))
    response = solve_seismic(stick(6, Iz=Iz), NINE)
    assert response.profile.shear[:-1] == approx(hand.shears)
    assert response.profile.deflection[1:] == approx(hand.displacements)
    assert response.drifts(range(7))[:, 0] == approx(hand.drifts)


def test_modes_are_added_until_the_mass_takes_part():
    response = solve_seismic(stick(30, Iy=1, Iz=1e-6, directions="ux uy"), Flat())
    assert len(response.modes) > 12
    assert response.peak.mass_ratio >= 0.95


def test_an_override_that_meets_no_step_is_a_caution():
    response = solve_seismic(stick(1), EN1998(acceleration=2.0, ground="C", q=2, overrides={"Se": 9.0}))
    assert any("'Se' had no effect" in caution for caution in response.trace.cautions)


def test_too_few_given_modes_are_a_warning_and_a_caution():
    model = stick(6)
    with pytest.warns(OstovWarning, match="only"):
        response = solve_seismic(model, Flat(), modes=ov.solve_modes(model, 1))
    assert "only" in response.trace.cautions[0]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: solve_seismic(stick(1), SeismicGuide1977), "seismic code"),
        (lambda: solve_seismic(stick(1), NINE, direction=(1, 0, 1)), "by itself"),
        (lambda: solve_seismic(stick(1, directions="ux"), NINE, direction="y"), "No mass"),
        (lambda: solve_seismic(stick(1), NINE, modes=ov.solve_modes(stick(2), 2)), "another model"),
        (lambda: solve_seismic(stick(1), NINE, direction="z").profile, "horizontal"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(OstovError, match=words):
        call()
