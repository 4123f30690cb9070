from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov.codes import EN1998, TextbookSeismic, TextbookWind
from ostov.structures.rectangular_tank import Backfill, Floor, RectangularTank, Reinforcement
from ostov.units import deg, g

WATER = 1000 * g
OPEN = RectangularTank(
    length=5,
    width=4,
    height=3,
    wall_thickness=0.3,
    depth=2.7,
    material=ov.Material(E=30e9, nu=0.2, density=2500),
    floor=Floor(thickness=0.3, subgrade_modulus=4e7, allowable_pressure=2e5),
    reinforcement=Reinforcement(tensile_strength=2e6, compressive_strength=22e6, steel_yield=4e8),
    divisions=4,
)
FILL = Backfill(level=3, unit_weight=18e3, friction_angle=30 * deg)
QUAKE = TextbookSeismic(intensity=9)


def figures(analysis):
    return {figure.name.partition(" (")[0]: figure.value for figure in analysis.calculation().summary}


def column(analysis, title, heading):
    (table,) = [table for table in analysis.calculation().tables if table.title == title]
    return next(series.values for series in table.columns if series.name == heading)


@cache
def square():
    stiff = Floor(thickness=1.0, subgrade_modulus=1e9)
    return replace(OPEN, length=4, wall_thickness=0.1, depth=3, floor=stiff, divisions=10).analyse()


def test_a_square_tank_on_a_rigid_floor_has_the_moments_of_a_clamped_plate():
    plate = ov.handcalc.RectangularPlate(width=4, height=3, thickness=0.1, E=30e9, nu=0.2, pressure=(3 * WATER, 0))
    found, corner = figures(square()), plate.ritz(0, np.linspace(0, 2.4, 25), top="free").Mx
    assert found["Greatest vertical moment in the walls"] == approx(abs(plate.ritz(2, 0, top="free").My), rel=0.02)
    assert found["Greatest horizontal moment in the walls"] == approx(np.abs(corner).max(), rel=0.02)


def test_the_diagram_follows_the_clamped_plate_up_the_wall():
    plate = ov.handcalc.RectangularPlate(width=4, height=3, thickness=0.1, E=30e9, nu=0.2, pressure=(3 * WATER, 0))
    diagram = square().calculation().diagrams[0]
    low = diagram.position.values < 2
    by_hand = [-plate.ritz(np.linspace(0, 2, 21), z, top="free").My for z in diagram.position.values[low]]
    least, greatest = (curve.values[low] for curve in diagram.curves)
    assert greatest == approx(np.max(by_hand, axis=1).clip(0), abs=0.04 * greatest[0])
    assert least[1:] == approx(np.min(by_hand, axis=1).clip(max=0)[1:], abs=0.04 * greatest[0])


def test_the_steel_and_the_cracks_at_the_foot_follow_from_that_moment():
    moment, weight = figures(square())["Greatest vertical moment in the walls"], 2500 * g * 0.1 * 3
    depth = 0.1 - OPEN.reinforcement.cover
    steel = column(square(), "Steel for strength", "Steel")
    places = list(zip(*(column(square(), "Steel for strength", h) for h in ("Part", "Direction", "Face")), strict=True))
    zone = 1 - np.sqrt(1 - 2 * 2 * moment / (22e6 * depth**2))
    expected = 2 * (moment / (min(0.88, 1 - zone / 2) * depth) - weight / 2) / 4e8
    assert steel[places.index(("walls along x", "vertical", "inside"))] == approx(expected, rel=0.06)
    (cracks,) = [c for c in square().checks if (c.name, c.place) == ("Cracks in bending", "walls along x")]
    assert (cracks.verdict, cracks.demand) == ("fails", approx(6 * moment / 0.1**2, rel=0.03))
    assert any("Cracks in bending fails" in caution for caution in square().trace.cautions)


def test_an_earthquake_pushes_every_weight_by_a_tenth_and_a_shock_adds_a_tenth():
    analysis = replace(OPEN, friction=0.4).analyse(seismic=QUAKE)
    concrete = 2500 * g * 0.3 * (5.3 * 4.3 + 18 * 3)
    assert figures(analysis)["Seismic base shear"] == approx(0.1 * (concrete + WATER * 20 * 2.7))
    on_soil = dict(zip(analysis.states, column(analysis, "States", "Force on the soil"), strict=True))
    assert on_soil["full, vertical shock"] == approx(1.1 * (concrete + WATER * 20 * 2.55))
    assert {check.name for check in analysis.checks if check.reason} == {"Site and pipes", "Wave within the freeboard"}
    (sliding,) = [check for check in analysis.checks if check.name == "Sliding"]
    assert sliding.demand == approx(1.15 * 0.1 * (concrete + WATER * 20 * 2.7) / (concrete + WATER * 20 * 2.55))


def test_the_earth_pushes_with_the_weights_and_an_override_reaches_the_forces():
    code = replace(QUAKE, overrides={"Kc": 0.05})
    analysis = replace(OPEN, backfill=FILL).analyse(seismic=code)
    shears = dict(zip(analysis.states, column(analysis, "States", "Base shear"), strict=True))
    earth, concrete = np.tan(33 * deg) ** 2 * 18e3 * 3**2 / 2, 2500 * g * 0.3 * (5.3 * 4.3 + 18 * 3)
    assert shears["empty, earthquake along x"] == approx(0.05 * (concrete + 2 * 4 * earth))
    assert shears["empty, earthquake along y"] == approx(0.05 * (concrete + 2 * 5 * earth))
    reactions = analysis.results["empty, earthquake along y"].reactions.sum(axis=0)
    assert reactions[1] < 0


def test_a_tank_that_floats_fails_and_its_forces_then_are_not_checked():
    analysis = replace(OPEN, length=9, width=8, backfill=replace(FILL, groundwater=2.5)).analyse()
    verdicts = {check.name: check for check in analysis.checks}
    weight = 2500 * g * (9.3 * 8.3 * 0.3 + 34 * 0.3 * 2.85)
    assert verdicts["Safety against floating"].capacity == approx(weight / (WATER * 9.3 * 8.3 * 2.65))
    assert (verdicts["Safety against floating"].verdict, verdicts["Forces"].verdict) == ("fails", "not checked")
    assert "empty, groundwater" not in analysis.states


def test_the_soil_never_pulls_where_groundwater_lifts_the_middle_of_the_floor():
    analysis = replace(OPEN, length=9, width=8, backfill=replace(FILL, groundwater=1.3)).analyse()
    lifted = dict(zip(analysis.states, column(analysis, "States", "Area lifted off"), strict=True))
    assert lifted["empty, groundwater"] > 10
    assert analysis.results["empty, groundwater"].plate_contact_pressure(analysis.parts["floor"]).min() >= 0


@pytest.mark.filterwarnings("ignore:The mesh is too coarse")
def test_a_slender_tank_has_twice_the_coefficient_and_fails_where_it_overturns():
    tank = replace(OPEN, length=2, width=2, height=11, depth=10, wall_thickness=0.2)
    (tips,) = [c for c in tank.analyse(seismic=TextbookSeismic(intensity=7)).checks if c.name.startswith("Overturning")]
    walls, floor = 2.5 * 8 * 11 * 0.2, 2.5 * 2.2**2 * 0.3
    tipping = walls * 5.5 + 4 * 10 * 5 + 2**4 / 12  # the walls, and the water's pressure on them and on the floor
    assert tips.utilisation == approx(0.05 * tipping / ((walls + floor + 4 * 9.85) * 1.1), rel=1e-3)
    beyond = tank.analyse(seismic=replace(QUAKE, overrides={"Kc": 0.15}))
    assert any(c.name == "Equilibrium on the soil" and c.verdict == "fails" for c in beyond.checks)


def test_the_cheapest_open_square_tank_is_half_a_cube():
    assert float(square().trace["L_economic"]) == approx((2 * 4 * 4 * 3) ** (1 / 3))


def test_earth_at_rest_is_not_lowered_to_the_active_pressure_of_an_earthquake():
    analysis = replace(OPEN, backfill=replace(FILL, pressure="at rest")).analyse(seismic=QUAKE)
    earth, concrete = 0.5 * 18e3 * 3**2 / 2, 2500 * g * 0.3 * (5.3 * 4.3 + 18 * 3)
    shear = -analysis.results["empty, earthquake along x"].reactions[:, 0].sum()
    assert shear == approx(0.1 * (concrete + 2 * 4 * earth))


def test_a_toe_within_the_wall_changes_nothing():
    assert figures(replace(OPEN, floor=replace(OPEN.floor, toe=0.001)).analyse()) == approx(figures(OPEN.analyse()))


def test_what_is_not_given_is_not_checked():
    analysis = replace(OPEN, reinforcement=None, floor=Floor(thickness=0.3, subgrade_modulus=4e7)).analyse()
    assert {check.verdict for check in analysis.checks} == {"not checked"}


@pytest.mark.parametrize(
    ("changes", "codes", "words"),
    [
        ({}, {"seismic": EN1998(acceleration=2.0, ground="B", q=1.5)}, "sloshing"),
        ({}, {"wind": TextbookWind(ground_pressure=400)}, "no wind"),
        ({"length": 5e4}, {}, "the limit is 40,000"),
        ({"depth": 3.1}, {}, "depth"),
        ({"floor": replace(OPEN.floor, footing_width=1, footing_thickness=0.5)}, {}, "takes no footing_width"),
        ({"backfill": replace(FILL, level=4)}, {}, "above the open tank"),
    ],
)
def test_refusals(changes, codes, words):
    with pytest.raises(ov.OstovError, match=words):
        replace(OPEN, **changes).analyse(**codes)
