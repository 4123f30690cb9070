from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov import handcalc
from ostov.codes.en_1998_1 import EN1998
from ostov.codes.sp_14 import SP14
from ostov.codes.sp_20 import SP20
from ostov.codes.tank_liquid import tank_liquid
from ostov.codes.tanks_textbook import TextbookSeismic
from ostov.io.jobs import read_job
from ostov.structures.tank import Backfill, CentralColumn, Course, Floor, Reinforcement, Roof, Tank
from ostov.units import deg, g, tf

CONCRETE = ov.Material(E=30e9, nu=0.2, density=2500)
OPEN = Tank(radius=6, wall=[Course(height=5, thickness=0.2)], depth=4.5, material=CONCRETE)
FLOOR = Floor(thickness=0.2, subgrade_modulus=4e7)
FILL = Backfill(level=5, unit_weight=18e3, friction_angle=30 * deg)
WALL_MASS, WATER_MASS = 2500 * 12 * np.pi, 1000 * 162 * np.pi


def example(name):
    return read_job(Path(__file__).parents[2] / "examples" / f"{name}.toml").structure


@pytest.mark.parametrize(("base", "bottom"), [("fixed", "fixed"), ("hinged", "pinned"), ("sliding", "free")])
def test_the_wall_against_the_closed_form(base, bottom):
    analysis = replace(OPEN, base=base, backfill=FILL).analyse()
    for name, weight, level in (("full", 1000 * g, 4.5), ("backfilled", -6e3, 5)):
        wall = handcalc.Cylinder(radius=6, height=5, thickness=0.2, E=30e9, nu=0.2, weight=500 * g)
        loaded = (
            replace(wall, pressure=(weight * 5, 0)) if weight < 0 else replace(wall, unit_weight=weight, level=level)
        )
        exact = loaded.forces(np.linspace(0, 5, 500), bottom=bottom)
        assert analysis.base_moments[name] == approx(exact.M_meridian[0], rel=1e-3, abs=1)
        if name == "full":
            assert (analysis.hoop_force.value, analysis.hoop_force.situation) == (
                approx(exact.N_hoop.max(), rel=2e-3),
                name,
            )


def test_hoop_steel_and_thickness():
    rules = Reinforcement(tensile_strength=1.0e6, steel_yield=250e6, crack_factor=1.5)
    analysis = replace(OPEN, base="sliding", reinforcement=rules).analyse()
    force = 1000 * g * 4.5 * 6
    assert analysis.hoops.steel[0] == approx(1.8 * force / 250e6, rel=2e-3)
    assert analysis.hoops.crack_free_thickness[0] == approx(force * (1.5 - 200e4 * g * 1.8 / 250e6) / 1e6, rel=2e-3)
    assert analysis.trace["k_crack"].origin == "user"
    assert "cracks" in analysis.trace.notes[0]


def test_example_1_of_the_textbook():
    analysis = example("tank").analyse()
    assert analysis.economic.height == approx(3.11, rel=0.02)
    weight = np.pi * (2.5 * (12.6 * 3.5 * 0.12 + 0.1 * 5.9**2 + 0.15 * (6.6**2 - 5.9**2)) + 3.2 * 6.3**2)
    assert analysis.results["full"].total_reaction().fz == approx(weight * tf)


def test_a_buried_tank_in_groundwater():
    roof = Roof(thickness=0.2, column=CentralColumn(side=0.4, capital_radius=0.7), snow=1e3)
    fill = replace(FILL, level=6.1, groundwater=4, surcharge=2e3)
    analysis = replace(OPEN, floor=FLOOR, roof=roof, backfill=fill).analyse(wind=SP20(region="II", terrain="A"))
    weight = g * (WALL_MASS + 2500 * (14.4 * np.pi + 0.8)) + 18e3 * 36 * np.pi
    assert analysis.uplift_safety == approx(weight / (1000 * g * 4.1 * np.pi * 6.1**2))
    assert analysis.results["backfilled"].total_reaction().fz == approx(weight + (3e3 - 4100 * g) * 36 * np.pi)
    assert 0.2 < analysis.column_force / ((21e3 + 500 * g) * 36 * np.pi) < 0.5
    assert list(analysis.winds) == ["full before backfilling", "empty before backfilling"]


def test_the_compression_in_the_column_is_that_of_the_envelope():
    analysis = example("tank-buried").analyse(seismic=SP14(intensity=9, soil="II", k1=1.0))
    assert analysis.column_force == approx(-analysis.envelope.column_forces(0).N.min, rel=1e-12)


def test_a_floating_tank_is_flagged():
    trace = replace(OPEN, floor=FLOOR, backfill=replace(FILL, groundwater=4)).analyse().trace
    assert "below the required" in trace["n_uplift"].flag
    assert any("floats or overturns" in note for note in trace.notes)


@pytest.mark.parametrize("shape", ["dome", "cone"])
@pytest.mark.parametrize("level", [5.8, 8])
def test_the_soil_on_a_roof_is_shaken_as_it_is_weighed(shape, level):
    tank = replace(
        OPEN, roof=Roof(shape=shape, rise=1.5, thickness=0.1, dead_load=500), backfill=replace(FILL, level=level)
    )
    analysis = tank.analyse(seismic=TextbookSeismic(intensity=9, slenderness=0.5))
    weight = analysis.results["backfilled"].total_reaction().fz + g * WATER_MASS
    assert analysis.earthquake.base_shear == approx(0.1 * weight, rel=1e-4)


def test_the_static_seismic_rule():
    analysis = OPEN.analyse(seismic=TextbookSeismic(intensity=9, slenderness=0.4))
    assert analysis.earthquake.base_moment == approx(0.1 * g * (WALL_MASS * 2.5 + WATER_MASS * 2.25), rel=1e-4)
    assert analysis.hoop_force.situation == "earthquake, full"


def test_eurocode_pressures_add_up_to_its_actions():
    analysis = replace(OPEN, floor=replace(FLOOR, toe=0.4)).analyse(seismic=EN1998(acceleration=3.0, ground="C"))
    quake, trace = analysis.earthquake, analysis.trace
    assert quake.base_shear == approx(float(trace["Q"]), rel=1e-3)
    # The pressures are straight between nine levels, and sloshing has the shape of its first mode.
    assert quake.base_moment == approx(float(trace["M"]), rel=0.01)
    assert sum(analysis.results[case].total_load.my for case in ("impulsive", "convective")) == approx(
        float(trace["M_base"]), rel=0.01
    )
    assert quake.sloshing_period == approx(2 * np.pi / np.sqrt(g * 1.8412 / 6 * np.tanh(1.8412 * 0.75)), rel=1e-4)
    assert quake.wave_height == approx(0.837 * 6 * float(trace["Se_c"]) / g, rel=1e-3)


def test_another_code_takes_the_period_from_the_shell():
    steel = Tank(radius=8, wall=[Course(height=12, thickness=0.008)], depth=12, material=ov.Material(200e9, 0.3, 7850))
    quake = steel.analyse(seismic=SP14(intensity=8, soil="II", k1=0.25)).earthquake
    # The tabulated Ci = 6.06 has the liquid follow the bent wall; a mass fixed by the rigid wall is a few per cent off.
    assert quake.period == approx(6.06 * 12 * np.sqrt(1000 * 8 / (200e9 * 0.008)), rel=0.1)
    liquid, shell = tank_liquid(radius=8, depth=12), 7850 * 0.008 * 192 * np.pi
    assert quake.base_shear == approx(1.25 * (liquid.impulsive_mass + shell) + 0.4 * liquid.convective_mass, rel=1e-3)


def test_a_shallow_tank_is_beyond_the_table_of_periods():
    analysis = replace(OPEN, depth=1.2).analyse(seismic=EN1998(acceleration=2.0, ground="A"))
    assert "Ci" not in analysis.trace
    assert analysis.earthquake.period == analysis.modes.periods[analysis.modes.mass_ratios.argmax()]


def test_gas_lifts_the_roof():
    analysis = replace(OPEN, roof=Roof(shape="dome", rise=6, thickness=0.1), gas_pressure=2e4).analyse()
    assert analysis.results["gas"].shell_forces(0, 0.5).N_meridian == approx(6e4)


def test_the_calculation_draws_every_part():
    calculation = example("tank-buried").analyse().calculation()
    titles = {diagram.title for diagram in calculation.diagrams}
    assert {"Hoop force in the wall", "Meridian moment in the floor", "Hoop moment in the roof"} <= titles
    assert "Safety against floating" in [figure.name for figure in calculation.summary]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"radius": -1}, "radius"),
        ({"depth": 6}, "more than the wall"),
        ({"wall": []}, "courses"),
        ({"material": ov.Material(E=30e9)}, "density"),
        ({"gas_pressure": 1e3}, "needs a roof"),
        ({"base": "sliding", "floor": FLOOR}, "rigid base"),
        ({"backfill": replace(FILL, level=6)}, "above the open"),
        ({"backfill": replace(FILL, groundwater=1)}, "needs one"),
        ({"roof": Roof(shape="dome", rise=7, thickness=0.1)}, "at most its radius"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ov.InputError, match=message):
        replace(OPEN, **change)
