"""A tank's modes are those of a plain solve of the model that they carry."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import ostov as ov

EXAMPLES = Path(__file__).parents[2] / "examples"


def analysed(name, **changes):
    wind = ov.io.read_job(EXAMPLES / "water-tower.toml").codes[0].code
    seismic = ov.io.read_job(EXAMPLES / "tank-seismic.toml").codes[1].code
    return replace(ov.io.read_job(EXAMPLES / f"{name}.toml").structure, **changes).analyse(wind=wind, seismic=seismic)


@pytest.mark.parametrize("name", ["tank", "tank-buried", "tank-seismic", "water-tower"])
def test_the_modes_of_a_tank_are_those_of_solve_modes(name):
    modes = analysed(name).modes
    alone = ov.solve_modes(modes.structure, len(modes))
    assert modes.periods == approx(alone.periods, rel=1e-6)
    assert modes.participation == approx(alone.participation, abs=1e-5 * np.sqrt(alone.total_mass))


def test_modes_read_late_are_those_of_the_tank_as_analysed():
    job = ov.io.read_job(EXAMPLES / "tank-seismic.toml")
    early, late = (job.structure.analyse(seismic=job.codes[1].code) for _ in range(2))
    late.model.add_supports((10, 4.8), "fixed")
    assert len(early.modes) == 4
    assert np.array_equal(late.modes.periods, early.modes.periods)
    assert late.earthquake.period in late.modes.periods
