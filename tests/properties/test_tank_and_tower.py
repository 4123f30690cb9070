"""What must hold of a tank's and a tower's figures under every code."""

from dataclasses import fields, is_dataclass, replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from ostov import InputError, Material
from ostov.codes import (
    EN1998,
    SP14,
    SP20,
    EN1991Wind,
    Gost1451,
    Gost24756Seismic,
    Gost24756Wind,
    SeismicGuide1977,
    TextbookSeismic,
    WindGuide1965,
)
from ostov.codes.seismic import Vibration
from ostov.structures.tank import Backfill, Course, Floor, Reinforcement, RingBeam, Roof, Tank
from ostov.structures.water_tower import Bottom, Cone, Footing, Shaft, WaterTower
from ostov.units import g

CONCRETE, STEEL = Material(30e9, 0.2, 2500), Material(210e9, 0.3, 7850)
OPEN = Tank(radius=10, wall=[Course(height=9.6, thickness=0.0097)], depth=8, material=STEEL, construction="steel")
TANK = Tank(
    radius=6,
    wall=[Course(height=7, thickness=0.3, top_thickness=0.2)],
    depth=6,
    material=CONCRETE,
    floor=Floor(thickness=0.3, subgrade_modulus=5e7, toe=0.5, allowable_pressure=3e5),
    roof=Roof(shape="dome", rise=1.5, thickness=0.1, snow=1e3),
    backfill=Backfill(level=2.5, unit_weight=18e3, friction_angle=0.5, groundwater=0.2, surcharge=5e3),
    reinforcement=Reinforcement(tensile_strength=1.8e6, steel_yield=400e6),
)
TOWER = WaterTower(
    radius=5,
    wall=[Course(height=6, thickness=0.2)],
    depth=5,
    bottom=Bottom(thickness=0.2, rise=1),
    shaft=Shaft(height=27, thickness=0.2, radius=3, base_radius=3.5),
    cone=Cone(height=2, thickness=0.25),
    ring=RingBeam(width=0.4, depth=0.6),
    footing=Footing(outer_radius=9, thickness=0.6, subgrade_modulus=6e7, depth=2, fill_weight=18e3),
    material=CONCRETE,
)
STRUCTURES = {"tank": TANK, "tower": TOWER}
EUROCODE = EN1998(acceleration=2.5, ground="B", q=1.5)
CODES = [
    (WindGuide1965(region="II"), SeismicGuide1977(intensity=8)),
    (Gost24756Wind(region="II"), Gost24756Seismic(intensity=8)),
    (SP20(region="II"), SP14(intensity=8, soil="II", k1=0.25)),
    (EN1991Wind(speed=24, terrain="II"), EUROCODE),
    (Gost1451(region="II", dynamic_factor=1.2), TextbookSeismic(intensity=8)),
]
EVERY = pytest.mark.parametrize(("name", "pair"), [(name, pair) for name in STRUCTURES for pair in range(len(CODES))])


def analyse(structure, pair):
    return structure.analyse(wind=CODES[pair][0], seismic=CODES[pair][1])


@cache
def plain(name, pair):
    return analyse(STRUCTURES[name], pair)


def design_figures(analysis):
    lateral = [*analysis.winds.values(), analysis.earthquake]
    values = [value for each in lateral for value in (each.base_shear, each.base_moment, each.top_deflection)]
    return np.array([*values, analysis.hoop_force.value, analysis.soil_pressure[1].value])


def nudged(item):
    """Copies with one number each 1% greater."""
    if isinstance(item, list):
        yield from ([changed, *item[1:]] for changed in nudged(item[0]))
    elif is_dataclass(item):
        for field in fields(item):
            yield from (replace(item, **{field.name: changed}) for changed in nudged(getattr(item, field.name)))
    elif isinstance(item, int | float) and item:
        yield 1.01 * item


def says(analysis, words):
    return any(words in caution for caution in analysis.trace.cautions)


@EVERY
def test_the_opposite_meridian_has_the_same_bounds(name, pair):
    analysis = plain(name, pair)
    front, back = (analysis.envelope.shell_forces(0, 0.1, angle).N_meridian for angle in (0, np.pi))
    steady = analysis.results["full"].shell_forces(0, 0.1).N_meridian
    assert (back.min, back.max) == approx((front.min, front.max))
    assert front.min < steady < front.max


@EVERY
def test_one_per_cent_more_of_an_input_makes_no_jump(name, pair):
    """The codes share the inputs out among them, so that each input is nudged once."""
    variants = list(nudged(STRUCTURES[name]))
    for index in np.random.default_rng(0).permutation(len(variants))[pair :: len(CODES)]:
        assert design_figures(analyse(variants[index], pair)) == approx(design_figures(plain(name, pair)), rel=0.05)


def test_no_jump_where_the_sloshing_period_meets_the_towers():
    first = TOWER.analyse(seismic=EUROCODE).earthquake
    soft = (first.period / first.sloshing_period) ** 2
    found = []
    for factor in (0.99 * soft, 1.01 * soft):
        footing = replace(TOWER.footing, subgrade_modulus=factor * 6e7)
        found.append(
            replace(TOWER, material=Material(factor * 30e9, 0.2, 2500), footing=footing).analyse(seismic=EUROCODE)
        )
    assert found[0].earthquake.period > first.sloshing_period > found[1].earthquake.period
    assert design_figures(found[0]) == approx(design_figures(found[1]), rel=0.03)
    assert says(found[0], "their interaction")


def test_no_jump_where_the_roofs_mode_takes_over_from_the_walls():
    wall, floor = [Course(height=3.5, thickness=0.12)], Floor(thickness=0.1, subgrade_modulus=4e7, toe=0.3)
    tank = Tank(radius=6.3, wall=wall, depth=3.2, material=CONCRETE, floor=floor)
    found = [
        replace(tank, roof=Roof(thickness=size)).analyse(seismic=CODES[2][1]) for size in 0.2 * 1.02 ** np.arange(14)
    ]
    shares = [each.modes.mass_ratios[0] / each.modes.mass_ratios.max() for each in found]
    assert shares[0] < 0.5 < shares[-1]
    assert np.abs(np.diff(np.log([each.earthquake.base_moment for each in found]))).max() < 0.04
    windy = [replace(tank, roof=Roof(thickness=size)).analyse(wind=CODES[1][0]) for size in (0.2, 0.25)]
    assert [says(each, "nearly tie") for each in windy] == [False, True]


@pytest.mark.parametrize("height", [19.9, 20.1])
def test_the_textbooks_step_has_a_caution_on_both_sides(height):
    tank = replace(OPEN, radius=2, wall=[Course(height=height, thickness=0.01)])
    assert says(tank.analyse(seismic=TextbookSeismic(intensity=8)), "Check both sides")


@pytest.mark.parametrize(
    "symbol", ["mi", "hi", "hi_base", "mc", "hc", "hc_base", "Tc", "Ci", "Ti", "Sa_i", "Se_c", "Q", "M", "M_base"]
)
def test_the_shell_carries_the_actions_that_the_trace_shows(symbol):
    tank = replace(TANK, roof=None, backfill=None, reinforcement=None)
    value = 1.3 * float(tank.analyse(seismic=EUROCODE).trace[symbol])
    analysis = tank.analyse(seismic=replace(EUROCODE, overrides={symbol: value}))
    under = sum(analysis.results[case].total_load.my for case in ("impulsive", "convective"))
    shown = [float(analysis.trace[total]) for total in ("Q", "M", "M_base")]
    # The pressures are straight between nine levels, and sloshing has the shape of its first mode.
    assert [analysis.earthquake.base_shear, analysis.earthquake.base_moment, under] == approx(shown, rel=0.01)
    assert not says(analysis, "no effect")


def test_a_higher_impulsive_mass_raises_the_moment_and_keeps_the_hoop_force():
    before, after = (OPEN.analyse(seismic=replace(EUROCODE, overrides=own)) for own in ({}, {"hi": 6.0}))
    mass, height, acceleration = (float(before.trace[symbol]) for symbol in ("mi", "hi", "Sa_i"))
    assert after.earthquake.base_moment == approx(float(before.trace["M"]) + mass * acceleration * (6 - height))
    assert after.hoop_force.value == approx(before.hoop_force.value, rel=0.01)


@pytest.mark.parametrize("name", STRUCTURES)
@pytest.mark.parametrize(("pair", "symbol"), [(0, "Kc"), (1, "Ks"), (2, "A"), (3, "S"), (4, "Kc")])
def test_an_override_of_the_grounds_motion_scales_the_forces(name, pair, symbol):
    before = plain(name, pair)
    code = replace(CODES[pair][1], overrides={symbol: 2 * float(before.trace[symbol])})
    assert STRUCTURES[name].analyse(seismic=code).earthquake.base_moment == approx(
        2 * before.earthquake.base_moment, rel=1e-3
    )


def test_an_overridden_displacement_factor_is_shown_and_used():
    before, after = (OPEN.analyse(seismic=replace(EUROCODE, overrides=own)) for own in ({}, {"qd": 3.0}))
    assert after.earthquake.top_deflection == approx(2 * before.earthquake.top_deflection)
    assert after.trace["qd"].origin == "user"
    assert not says(after, "no effect")


@pytest.mark.parametrize(
    ("structure", "overrides"),
    [
        (TOWER, {"hi": 2.0}),
        (OPEN, {"Ci": 7.0, "Ti": 0.2}),
        (replace(TANK, backfill=replace(TANK.backfill, groundwater=None, submerged_weight=1e4)), {}),
        (replace(TOWER, footing=replace(TOWER.footing, depth=0.0)), {}),
    ],
)
def test_an_input_that_changes_nothing_is_reported(structure, overrides):
    assert says(structure.analyse(seismic=replace(EUROCODE, overrides=overrides)), "had no effect")


@pytest.mark.parametrize("given", [None, 1, 8])
def test_a_slender_tower_takes_the_slenderness_of_its_geometry(given):
    parts = {"bottom": Bottom(thickness=0.2), "shaft": Shaft(height=34, thickness=0.15), "material": CONCRETE}
    tower = WaterTower(radius=2.5, wall=[Course(height=4, thickness=0.15)], depth=3, **parts)
    masses, heights = np.pi * np.array([2500 * 5 * 0.15 * 38, 2500 * 6.25 * 0.2, 6250 * 3]), np.array([19, 34, 35.5])
    analysis = tower.analyse(seismic=TextbookSeismic(intensity=9, slenderness=given))
    assert analysis.earthquake.base_shear == approx(0.1 * g * masses @ (1 + heights / 38), rel=1e-4)
    assert says(analysis, "measures 7.6") == (given == 1)


def test_other_structures_must_give_their_slenderness():
    with pytest.raises(InputError, match="slenderness"):
        TextbookSeismic(intensity=9).seismic_action(Vibration(periods=1.0, mass_ratios=1.0))


def verdicts(analysis):
    return {check.name: check.verdict for check in analysis.calculation().checks}


def test_a_footing_that_cannot_hold_the_tower_never_passes_its_soil_pressure():
    tower = replace(TOWER, footing=replace(TOWER.footing, outer_radius=4, allowable_pressure=1e7))
    assert verdicts(tower.analyse())["Soil pressure"] == "passes"
    found = verdicts(tower.analyse(seismic=EUROCODE))
    assert found["Soil pressure"] == found["Overturning, without a safety factor"] == "fails"


def test_the_checks_are_the_figures_over_their_limits():
    tank, tower = plain("tank", 3), plain("tower", 3)
    found = {check.name: check.utilisation for check in tank.checks}
    (overturning,) = (check.utilisation for check in tower.checks if "Overturning" in check.name)
    assert found["Safety against floating"] == approx(1.15 / tank.uplift_safety)
    assert found["Wave within the freeboard"] == approx(tank.earthquake.wave_height / (7 - 6))
    assert found["Crack-free thickness in hoop tension"] == approx(tank.hoops.utilisation.max())
    assert overturning == approx(1 / min(tower.overturning_safety.values()))
    assert verdicts(OPEN.analyse())["Membrane stress of the plates"] == "not checked"
