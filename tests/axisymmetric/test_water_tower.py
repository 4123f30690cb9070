from dataclasses import replace
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov.codes.en_1991_1_4 import EN1991Wind
from ostov.codes.en_1998_1 import EN1998
from ostov.codes.gost_1451 import Gost1451
from ostov.codes.gost_24756 import Gost24756Seismic, Gost24756Wind
from ostov.codes.seismic_guide_1977 import SeismicGuide1977
from ostov.codes.sp_14 import SP14
from ostov.codes.sp_20 import SP20
from ostov.codes.tank_liquid import tank_liquid
from ostov.codes.tanks_textbook import TextbookSeismic
from ostov.codes.wind import WindLoad
from ostov.codes.wind_guide_1965 import WindGuide1965
from ostov.io.jobs import read_job
from ostov.record.steps import Trace
from ostov.structures.water_tower import Bottom, Cone, Course, Footing, Housing, RingBeam, Roof, Shaft, WaterTower
from ostov.units import g

CONCRETE = ov.Material(E=30e9, nu=0.2, density=2500)
TOWER = WaterTower(
    radius=3,
    wall=[Course(height=6, thickness=0.2)],
    depth=5,
    bottom=Bottom(thickness=0.3),
    shaft=Shaft(height=40, thickness=0.2),
    material=CONCRETE,
)
INTZE = replace(
    TOWER,
    radius=5,
    shaft=Shaft(height=25, thickness=0.2, radius=3, base_radius=3.5),
    cone=Cone(height=2, thickness=0.25, ring=RingBeam(width=0.5, depth=0.4)),
    bottom=Bottom(thickness=0.2, rise=1),
    ring=RingBeam(width=0.4, depth=0.6),
    roof=Roof(shape="dome", rise=1.2, thickness=0.1),
    footing=Footing(outer_radius=9, thickness=0.7, subgrade_modulus=6e7, depth=2),
)
LINE_MASS, SLAB = 2500 * 1.2 * np.pi, 2500 * 2.7 * np.pi


class Uniform:
    """1 kPa, and with `inertia` a gust in the first mode."""

    title = "uniform"

    def __init__(self, inertia=0.0):
        self.inertia = inertia

    def wind_load(self, exposure):
        accelerations = self.inertia * (np.arange(len(exposure.periods)) == 0)
        mean = 1e3 * exposure.areas
        self.load = WindLoad(
            exposure=exposure, mean=mean, gust=0 * mean, accelerations=accelerations, load_factor=1, trace=Trace()
        )
        return self.load


def first_order(analysis, state):
    """The wind's moment at the ground, without what the swaying weights add."""
    return analysis.results[f"steady wind, {state}"].total_load.my


def stick(masses, **options):
    pipe = ov.Section.pipe(6.2, 0.2, shear=True)
    return ov.Cantilever([ov.Segment(46, pipe)], CONCRETE, masses={40: SLAB, **masses}, planar=True, **options)


def test_periods_match_a_beam():
    water = {40.5 + level: 9e3 * np.pi for level in range(5)}
    periods = TOWER.analyse().periods
    assert periods["empty"] == approx(ov.solve_modes(stick({}).model, 1).periods[0], rel=5e-3)
    assert periods["full"] == approx(ov.solve_modes(stick(water).model, 1).periods[0], rel=5e-3)


def test_a_housing_is_a_mass_at_its_centre_and_takes_the_wind():
    analysis = replace(TOWER, housing=Housing(diameter=8, height=8, weight=5e4 * g)).analyse(wind=Uniform())
    assert analysis.periods["empty"] == approx(ov.solve_modes(stick({44: 5e4}).model, 1).periods[0], rel=5e-3)
    assert first_order(analysis, "empty") == approx(6.2e3 * 40 * 20 + 64e3 * 44, rel=1e-4)


@pytest.mark.filterwarnings("ignore::ostov.errors.OstovWarning")
def test_wind_on_a_footing():
    footing = Footing(inner_radius=2.5, outer_radius=3.5, thickness=0.6, subgrade_modulus=2e7)
    analysis = replace(TOWER, footing=footing).analyse(wind=Uniform())
    moment, weight = 6.2e3 * 46**2 / 2, g * (46 * LINE_MASS + SLAB + 1500 * 6 * np.pi)
    assert first_order(analysis, "full") == approx(moment, rel=1e-4)
    analysis.model.add_combination("leaning", {"weight": 1, "steady wind, empty": 1})
    moment = ov.solve_static(analysis.model, only="leaning", p_delta=True)["leaning"].total_reaction().my * -1
    assert analysis.overturning_safety["wind, empty"] == approx(3.5 * weight / moment, rel=3e-3)
    mean = analysis.envelope.of(lambda each: each.soil_pressure(analysis.parts["footing"][1], 0.0))
    steady = analysis.results["steady wind, empty"].soil_pressure(analysis.parts["footing"][1], 0.0)
    # Under the shaft; the ring bends a little, where the formula takes it as rigid.
    assert steady == approx(3 * first_order(analysis, "empty") / (np.pi / 4 * (3.5**4 - 2.5**4)), rel=0.01)
    assert mean.min_by == "wind, empty"


def test_gust_forces_are_those_of_the_code():
    code = Uniform(inertia=3000.0)
    analysis = TOWER.analyse(wind=code)
    response = analysis.winds["full"]
    assert code.load.inertia.sum() > code.load.mean.sum()
    # The code's forces are the midpoint rule over eight strips, 0.6% short for a mode that goes as z^1.5.
    leaning = (
        g
        * code.load.exposure.masses
        @ np.interp(code.load.exposure.heights, *attrgetter("heights", "deflection")(response.profile))
    )
    assert response.base_moment == approx(1.006 * code.load.forces @ code.load.exposure.heights + leaning, rel=3e-3)


def test_an_earthquake_matches_a_beam_with_two_liquid_masses():
    code, liquid = SP14(intensity=8, soil="II", k1=0.25), tank_liquid(radius=3, depth=5)
    analysis = TOWER.analyse(seismic=code)
    quake, beam = analysis.earthquake, stick({40 + liquid.impulsive_height: liquid.impulsive_mass})
    modes = ov.solve_modes(beam.model, 4)
    peak = ov.solve_spectrum(modes, lambda T: 0.5 * min(1 + 15 * T, 2.5, 2.5 * np.sqrt(0.4 / T)), rule="srss")
    sloshing = 0.5 * 2.5 * np.sqrt(0.4 / liquid.sloshing_periods[0]) * liquid.convective_mass
    assert quake.period == approx(modes.periods[0], rel=5e-3)
    assert quake.base_shear == approx(peak.reactions[0, 0] + sloshing, rel=0.01)
    # The beam lacks the pressure on the bottom, about 1% of the moment and of the sway.
    moment = peak.reactions[0, 4] + sloshing * (40 + liquid.convective_height)
    weights = g * np.array([*np.full(46, LINE_MASS), SLAB, liquid.mass])
    leaning = weights @ np.interp([*np.arange(0.5, 46), 40, 42.5], quake.profile.heights, quake.profile.deflection)
    assert quake.base_moment == approx(moment + leaning, rel=0.02)
    sway = peak.displacements[beam.nodes[-1], 0] + sloshing * 43.4**2 * (138 - 43.4) / (6 * 30e9 * 5.406 * np.pi)
    assert quake.top_deflection == approx(4 * sway, rel=0.03)


def test_the_static_rule_grows_to_the_top():
    quake = TOWER.analyse(seismic=TextbookSeismic(intensity=9, slenderness=7.4)).earthquake
    masses = np.array([46 * LINE_MASS, SLAB, 45e3 * np.pi])
    assert quake.base_shear == approx(0.1 * g * masses @ (1 + np.array([23, 40, 42.5]) / 46), rel=1e-4)


def test_an_intze_tank_weighs_and_shakes_all_its_water():
    analysis = INTZE.analyse(seismic=TextbookSeismic(intensity=9, overrides={"k_height": 1}))
    assert analysis.weights["full"] - analysis.weights["empty"] == approx(
        1000 * g * np.pi * (125 + 98 / 3 - 28 / 6), rel=1e-4
    )
    assert analysis.earthquake.base_shear == approx(0.1 * analysis.weights["full"], rel=1e-3)
    assert analysis.envelope.ring_forces(analysis.rings["wall ring"]).N.max > 0


@pytest.mark.parametrize(
    ("wind", "seismic"),
    [
        (WindGuide1965(region="II"), SeismicGuide1977(intensity=8)),
        (Gost24756Wind(region="II"), Gost24756Seismic(intensity=8)),
        (SP20(region="II", terrain="A"), SP14(intensity=8, soil="II", k1=0.25)),
        (EN1991Wind(speed=24, terrain="II"), EN1998(acceleration=2.0, ground="B", q=2.0)),
        (
            Gost1451(region="II", dynamic_factor=1.2),
            EN1998(acceleration=2.0, ground="B", q=2.0, method="lateral-force"),
        ),
    ],
)
def test_every_code_gives_a_profile_in_equilibrium(wind, seismic):
    analysis = INTZE.analyse(wind=wind, seismic=seismic)
    profile = analysis.winds["full"].profile
    assert profile.moment[0] == approx(np.trapezoid(profile.shear, profile.heights), rel=0.03)
    assert 0.02 < analysis.earthquake.base_shear / analysis.weights["full"] < 0.3
    assert len(analysis.calculation().profiles) == 4


def test_the_example():
    analysis = read_job(Path(__file__).parents[2] / "examples" / "water-tower.toml").structure.analyse()
    assert analysis.volume == approx(np.pi * (4.8**2 * 6.9 - 1.35 * (3 * 4.8**2 + 1.35**2) / 6))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"shaft": Shaft(height=30, thickness=0.2, radius=2)}, "cone"),
        ({"bottom": Bottom(thickness=0.2, rise=4)}, "at most"),
        ({"footing": Footing(outer_radius=2, thickness=0.3, subgrade_modulus=1e7)}, "stand on the footing"),
        ({"housing": Housing(diameter=5, height=6, weight=0)}, "at least"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ov.InputError, match=message):
        replace(TOWER, **change)


def test_steps_that_differ_between_states_say_which_and_idle_overrides_are_told():
    trace = TOWER.analyse(wind=WindGuide1965(region="II", overrides={"delta": 0.2})).trace
    meanings = [step.meaning for step in trace.steps if step.symbol == "xi"]
    assert [meaning.split()[-1] for meaning in meanings] == ["(empty)", "(full)"]
    assert sum(step.symbol == "q0" for step in trace.steps) == 1
    assert any("'delta' had no effect" in caution for caution in trace.cautions)
