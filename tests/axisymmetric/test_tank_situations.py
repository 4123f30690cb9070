"""A load that is not always there never relieves the tank."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov.codes import EN1998, SP14, TextbookSeismic
from ostov.structures.tank import Backfill, Course, Floor, RingBeam, Roof, Tank
from ostov.structures.water_tower import Bottom, Cone, Shaft, WaterTower
from ostov.units import deg, g

CONCRETE, STEEL = ov.Material(30e9, 0.2, 2500), ov.Material(210e9, 0.3, 7850)
DOME = Roof(thickness=0.005, shape="dome", rise=1.5, ring=RingBeam(width=0.1, depth=0.03))
SEALED = Tank(radius=10, wall=[Course(height=10, thickness=0.008)], depth=9, material=STEEL, roof=DOME)
FILL = Backfill(level=5.5, unit_weight=18e3, friction_angle=30 * deg)
BURIED = Tank(
    radius=6,
    wall=[Course(height=4.5, thickness=0.25)],
    depth=4.2,
    material=CONCRETE,
    floor=Floor(thickness=0.3, subgrade_modulus=5e7, toe=0.5),
    roof=Roof(thickness=0.3),
    backfill=FILL,
)
QUAKE = EN1998(acceleration=2.0, ground="C")


def test_snow_does_not_hold_the_roof_down():
    bare = replace(SEALED, gas_pressure=2e3)
    snowed = replace(bare, roof=replace(DOME, snow=1.5e3))
    least = [tank.analyse().envelope.ring_forces(0).N.min for tank in (bare, snowed)]
    assert least[0] < -1e5
    assert least[1] == approx(least[0], rel=1e-6)


def test_a_vacuum_presses_the_empty_tank_and_does_not_relieve_the_full_one():
    analysis = replace(SEALED, gas_pressure=-2e3).analyse()
    hoop = analysis.envelope.shell_forces(analysis.parts["wall"][0], 0.5).N_hoop
    assert (hoop.min, hoop.min_by) == (approx(-2e3 * 10, rel=1e-3), "empty")
    assert (hoop.max, hoop.max_by) == (approx(1000 * g * 4 * 10, rel=1e-3), "full")


def test_groundwater_does_not_relieve_the_soil():
    dry, wet = BURIED.analyse(), replace(BURIED, backfill=replace(FILL, groundwater=4.0)).analyse()
    assert wet.soil_pressure[1].value == approx(dry.soil_pressure[1].value, rel=1e-3)
    assert wet.results["backfilled"].total_reaction().fz < dry.results["backfilled"].total_reaction().fz


def test_the_backfill_does_not_relieve_the_hoops_in_an_earthquake():
    bare = replace(BURIED, roof=None, floor=None, backfill=None)
    filled = replace(bare, backfill=replace(FILL, level=4.5))
    assert filled.analyse(seismic=QUAKE).hoop_force.value == approx(bare.analyse(seismic=QUAKE).hoop_force.value)


def test_a_roof_level_with_the_ground_carries_the_surcharge():
    flush = replace(BURIED, floor=None, backfill=replace(FILL, level=4.6, surcharge=20e3))
    assert flush.analyse().results["surcharge"].total_load.fz == approx(-20e3 * np.pi * 36)


def test_soil_on_the_roof_sways_with_the_tank():
    code = SP14(intensity=8, soil="II", k1=0.25)
    masses = [
        replace(BURIED, backfill=replace(FILL, level=level)).analyse(seismic=code).modes.total_mass
        for level in (5.0, 7.0)
    ]
    assert masses[1] - masses[0] == approx(18e3 * 2 * np.pi * 36 / g)


def test_a_caution_where_the_soil_raises_the_seismic_load():
    floor = Floor(thickness=0.4, subgrade_modulus=5e7, toe=0.5)
    tall = Tank(radius=3, wall=[Course(height=9.4, thickness=0.25)], depth=8.9, material=CONCRETE, floor=floor)

    def cautioned(tank, code):
        return any("rigid base" in note for note in tank.analyse(seismic=code).trace.notes)

    assert cautioned(tall, QUAKE)
    assert not cautioned(replace(tall, floor=None), QUAKE)
    assert not cautioned(tall, replace(QUAKE, overrides={"Ti": 0.24}))


def test_a_tower_that_tips_over_says_so():
    tower = WaterTower(
        radius=7,
        depth=2,
        wall=[Course(height=2.5, thickness=0.2)],
        shaft=Shaft(height=30, thickness=0.2, radius=2),
        bottom=Bottom(thickness=0.2, rise=0.5),
        cone=Cone(height=5, thickness=0.25),
        material=CONCRETE,
    )
    for intensity, falls in ((9, True), (7, False)):
        analysis = tower.analyse(seismic=TextbookSeismic(intensity=intensity, slenderness=3))
        assert any("tips over" in check.reason for check in analysis.checks) == falls


@pytest.mark.parametrize("given", [{"wind": QUAKE}, {"seismic": EN1998}])
def test_what_is_no_code_of_that_kind_is_refused(given):
    with pytest.raises(ov.InputError, match="code"):
        BURIED.analyse(**given)


def test_snow_does_not_keep_a_tower_upright():
    parts = {"bottom": Bottom(thickness=0.2), "shaft": Shaft(height=20, thickness=0.15), "material": CONCRETE}
    bare = WaterTower(radius=4, wall=[Course(height=4, thickness=0.15)], depth=3.5, roof=Roof(thickness=0.1), **parts)
    snowed = replace(bare, roof=Roof(thickness=0.1, snow=4e3)).analyse(seismic=QUAKE)
    weight = g * np.pi * (2500 * (8 * 24 * 0.15 + 16 * 0.3) + 1000 * 16 * 3.5)
    assert snowed.overturning_safety["earthquake, full"] == approx(weight * 4 / snowed.earthquake.base_moment)


def test_a_survey_has_the_shear_at_the_sides_of_the_wall():
    slender = Tank(radius=2, wall=[Course(height=20, thickness=0.01)], depth=20, material=STEEL)
    analysis = slender.analyse(seismic=TextbookSeismic(intensity=9, slenderness=0.3))
    wall, shear = analysis.wall, analysis.envelope.section_forces(0, 0.5).fx.max
    assert np.interp(10, wall.z, wall.highs.N_shear[2]) == approx(shear / (np.pi * 2), rel=1e-3)
    assert not wall.highs.N_shear[:2].any()


def test_the_envelope_shows_the_earthquake_in_a_notebook():
    analysis = replace(BURIED, backfill=None).analyse(seismic=QUAKE)
    page = analysis.envelope._repr_html_()
    assert analysis.hoop_force.situation == "earthquake, full"
    assert f"{analysis.hoop_force.value / 1e3:.4g}" in page
    assert "N_shear" in page
