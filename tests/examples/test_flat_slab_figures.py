"""The summaries of the rectangular tank and of the round tank with flat slabs."""

from dataclasses import replace

import numpy as np
import pytest
from examples_summary import EXAMPLES, cautions, check_summary
from pytest import approx

import ostov as ov
from ostov.units import g, tf

ROUND = ov.io.read_job(EXAMPLES / "flat-slab-tank.toml").structure


def test_the_rectangular_tank():
    """The forces are those of OpenSees: a quarter of the tank in ShellMITC4 cells of 0.1 m, on springs.

    Its moments are extrapolated to the joints from the centres of three cells.
    """
    columns = 2 * (1.4**2 * 0.7 + 0.4**2 * (3.475 - 0.7))
    concrete = 12.8 * 8.8 * 0.4 + 12.35 * 8.35 * 0.25 + 40 * 0.35 * 3.475 + columns
    expected = {
        "Capacity": 11.65 * 7.65 * 3.2 - 2 * (1.4**2 * 0.425 + 0.4**2 * 2.775),
        "Weight of the concrete": 2500 * g * concrete,
        "Greatest vertical moment in the walls (empty, groundwater, live load)": approx(50.28e3, rel=0.02),
        "Greatest horizontal moment in the walls (test)": approx(23.52e3, rel=0.02),
        "Greatest soil pressure (full, live load)": approx(99.10e3, rel=0.01),
        "Greatest column force (full, live load)": approx(518.6e3, rel=0.01),
    }
    check_summary("rectangular-tank", expected)
    assert not cautions("rectangular-tank")


def by_elements(roof, water=False, earth=False, column=0.0, wall=None):
    """The round example as a shell of revolution, in tf and m; its hand method shares nothing with that."""
    heights = np.array([1.6, 1.2, 2.15])
    share = 0.063 / (0.51 * heights - 0.063)
    gain = np.average(1 - share + share * 17 / 4, weights=heights)
    material, thickness, weight = wall or (ov.Material(E=2.88e5 * gain**1.5, nu=0), 0.51 / gain**0.5, 1.8 * 0.51)
    model = ov.AxisymmetricModel()
    floor = model.add_line((0, 0), (6.76, 0), ov.Material(E=1.4e6, nu=0.167), 0.22)
    shell = model.add_line((6.76, 0), (6.76, 4.95), material, thickness)
    model.add_foundation(floor, 5000)
    case = model.add_case("loads")
    case.add_surface([floor, shell], [2.4 * 0.22 + water * 4.47, weight])
    case.add_ring((6.76, 4.95), fz=-roof * 13.52 / 3 / 2)
    case.add_pressure(floor, column / 1.5**2, span=(0, 1.5 / np.pi**0.5 / 6.76))
    if water:
        case.add_liquid(shell, 4.58, 1.0)
    if earth:
        case.add_pressure(shell, -1.6 * 6.05 / 3, end=-1.6 * 1.1 / 3)
    if earth and not water:
        case.add_pressure(shell, [-0.8, 0], heights=(0, 1.2))  # groundwater, less a third of the soil's buoyancy
    result, along = ov.solve_static(model)["loads"], np.linspace(0, 1, 201)
    return result.shell_forces(shell, along), -5000 * result.displacements(floor, along).uz


def test_the_masonry_tank():
    bare, loaded, clear = 2.4 * 0.22, 2.4 * 0.22 + 1.6 * 0.99 + 0.1, 4.73
    own = 2.4 * (0.64**2 * clear + 2 * (1.5**2 - 0.64**2) * 0.4)
    weight = 1.8 * 2 * np.pi * 6.76 * 0.51 * clear + 2.4 * np.pi * 7.015**2 * 0.44 + 4 * own
    column = 1.1 * loaded * (13.52 / 3) ** 2 + own
    soil = max(by_elements(loaded, True, True)[1].max(), by_elements(0, True, column=column)[1][0])
    moment = np.abs(by_elements(loaded, earth=True)[0].M_meridian).max()
    expected = {
        "Columns": 4,
        "Weight": weight * tf,
        "Greatest hoop force (test)": approx(by_elements(bare, True)[0].N_hoop.max() * tf, rel=5e-3),
        "Greatest moment in the wall (empty, groundwater, live load)": approx(moment * tf, rel=5e-3),
        "Greatest column force (empty, live load)": column * tf,
        "Greatest soil pressure (full, live load)": approx(soil * tf, rel=5e-3),
    }
    check_summary("flat-slab-tank", expected)
    assert not cautions("flat-slab-tank")


def test_the_same_tank_with_a_concrete_wall():
    found = replace(ROUND, masonry=None, wall_thickness=0.2).analyse()
    hoop = by_elements(2.4 * 0.22, True, wall=(ov.Material(E=1.4e6, nu=0.167), 0.2, 2.4 * 0.2))[0].N_hoop.max()
    (cracks,) = [check for check in found.checks if check.name == "Cracks in tension"]
    assert cracks.utilisation == approx(1.3 * hoop / (170 * 0.2 + 2000 * 1.8 * hoop / 35000), rel=5e-3)


def test_at_the_cheapest_diameter_the_wall_and_the_slabs_balance():
    """The wall's concrete falls as the square of the diameter, and that of the slabs grows as its cube."""
    wall, slabs = np.pi * 13.52 * 4.95 * 0.51, 2 * np.pi * 6.76**2 * 0.22
    assert float(ROUND.analyse().trace["L_economic"]) == approx(13.52 * (2 * wall / (3 * slabs)) ** 0.2)


def test_the_belts_share_all_the_hoop_tension():
    hoop = np.maximum(by_elements(2.4 * 0.22, True)[0].N_hoop, 0)
    (table,) = [table for table in ROUND.analyse().tables if table.title == "Steel of the belts"]
    assert sum(table.columns[1].values) == approx(1.8 * hoop[:-1].mean() * 4.95 / 35000, rel=0.01)


def test_the_round_tank_refuses_an_earthquake_and_belts_that_do_not_fill_the_wall():
    with pytest.raises(ov.OstovError, match="no wind or earthquake"):
        ROUND.analyse(seismic=ov.codes.TextbookSeismic(intensity=8))
    with pytest.raises(ov.OstovError, match="high together"):
        replace(ROUND, height=6)
