"""Columns and vessels on a rack, against a cantilever on a one-storey shear frame that is solved by its flexibility."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from ostov.codes import EN1998, SP20, EN1991Wind, Gost24756Seismic, SeismicGuide1977, WindGuide1965
from ostov.errors import InputError
from ostov.model.section import Section
from ostov.structures.column import Column, Foundation, Platform, Segment
from ostov.structures.rack import Bar, BuildingTie, Rack, RackColumn, Storey, Vessel
from ostov.units import g

SEGMENT = Segment(length=12, inner_diameter=1.6, thickness=0.012, weight=2e5)
COLUMN = RackColumn(name="K-1", x=3, y=3, segments=[SEGMENT], modulus=2e11, support_stiffness=5e8)
QUAKE, GUIDE = Gost24756Seismic(intensity=9, higher_modes="combined"), WindGuide1965(region="IV")
RIGIDITY, FLOOR_MASS, LEVEL, POST_AREA = 2e11 * np.pi / 64 * (1.624**4 - 1.6**4), 2e5, 20.0, 0.1


def rack(period=0.3, columns=(COLUMN,), vessels=(), area=POST_AREA, **changes):
    """Four cantilever posts, which give the bare floor this period."""
    inertia = FLOOR_MASS * (2 * np.pi / period) ** 2 * LEVEL**3 / (4 * 3 * 2e11)
    bar = Bar(width=0.4, depth=0.4, section=Section(area, inertia, inertia, inertia))
    storey = Storey(
        height=LEVEL, post=bar, beam_x=bar, weight=g * FLOOR_MASS, deck_depth=0, columns=columns, vessels=vessels
    )
    fields = {"joints_x": "pinned", "joints_y": "pinned", "modulus": 2e11, "self_weight": False}
    return Rack(bays_x=[6], bays_y=[6], storeys=[storey], **fields, **changes)


def by_flexibility(period):
    """Heights above the floor, masses, periods and shapes. The floor tilts on its posts, 3 m from the axis."""
    x = np.append(0, (np.arange(120) + 0.5) / 10)
    masses, low, high = (
        np.append(FLOOR_MASS, np.full(120, 2e5 / g / 120)),
        np.minimum(*np.ix_(x, x)),
        np.maximum(*np.ix_(x, x)),
    )
    tilt = 1 / 5e8 + LEVEL / (2e11 * POST_AREA * 4 * 3**2)
    flexibility = (
        (period / (2 * np.pi)) ** 2 / FLOOR_MASS + tilt * low * high + low**2 * (3 * high - low) / (6 * RIGIDITY)
    )
    values, vectors = np.linalg.eigh(flexibility * np.sqrt(np.outer(masses, masses)))
    return x, masses, 2 * np.pi * np.sqrt(values[:-7:-1]), vectors.T[:-7:-1] / np.sqrt(masses)


@pytest.mark.parametrize("period", [0.1, 0.3, 1.0])
def test_the_earthquake_on_the_column_and_on_the_rack(period):
    x, masses, periods, shapes = by_flexibility(period)
    forces = (0.1 * g * np.clip(1 / periods, 0.8, 3) * (shapes @ masses))[:, None] * shapes * masses
    r = periods[:, None] / periods
    correlation = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    modal = forces @ np.transpose([x > 0, x, np.maximum(x - 6, 0), x >= 0, x + LEVEL])
    expected = np.sqrt(np.einsum("iq,ij,jq->q", modal, correlation, modal))
    analysis = rack(period).analyse(seismic=QUAKE)
    column, frame = analysis.columns["K-1"]["earthquake"], analysis.seismic["x"]
    found = *column.base[1:], column.forces(26).moment, frame.shears[0], frame.moments[0]
    assert found == approx(expected, rel=2e-3)
    assert column.base.axial == approx(2e5)


def test_a_tuned_rack_multiplies_the_earthquake_and_a_rigid_one_does_not():
    alone = Column(segments=[SEGMENT], modulus=2e11, foundation=Foundation(stiffness=5e8)).analyse(seismic=QUAKE)
    tuned, rigid = (
        each.analyse(seismic=QUAKE).columns["K-1"]["earthquake"] for each in (rack(), rack(0.003, area=1e3))
    )
    assert tuned.base.moment > 2.5 * alone["earthquake"].base.moment
    assert rigid.base.moment == approx(alone["earthquake"].base.moment, rel=2e-3)


def test_the_gusts_of_each_joint_mode_combine():
    code = WindGuide1965(pressure=1000, overrides={"k": 1, "xi": 2, "m": 0.35})
    x, masses, _, shapes = by_flexibility(0.3)
    mean = 1.3 * 1000 * 0.6 * 1.1 * 1.624 * 0.1 * (x > 0)
    gusts = (2 * 0.35 * shapes @ mean)[:, None] * shapes * masses
    analysis = rack(overrides={"c_post": 0, "c_beam": 0}).analyse(wind=code)
    assert analysis.wind["x"].moments[0] == approx(mean @ (x + LEVEL) + np.linalg.norm(gusts @ (x + LEVEL)), rel=5e-3)


@pytest.mark.parametrize("code", [GUIDE, SP20(region="IV"), EN1991Wind(speed=26)], ids=lambda code: code.title)
def test_on_a_rigid_rack_the_wind_is_that_of_a_column_at_that_level(code):
    segment = replace(SEGMENT, length=18, weight=3e5, test_weight=5e5, erection_weight=1e5)
    shell = {"segments": [segment], "platforms": [Platform(level=35, weight=1e4, width=3)], "erected": "bare"}
    alone = Column(modulus=2e11, level=LEVEL, foundation=Foundation(stiffness=5e8), **shell).analyse(wind=code)
    found = rack(0.003, [replace(COLUMN, **shell)], area=1e3).analyse(wind=code).columns["K-1"]
    assert set(found) == set(alone.combinations)
    for name, response in alone.combinations.items():
        assert found[name].base.axial == approx(response.base.axial)
        assert 0.998 < found[name].base.moment / response.base.moment < 1.06, name  # the whole's wind may give more


def test_a_stiff_column_on_a_soft_rack_keeps_its_own_gusts():
    code = SP20(region="IV")
    alone = Column(segments=[SEGMENT], modulus=2e11, level=LEVEL).analyse(wind=code)["I operating"]
    found = rack(1.5, [replace(COLUMN, support_stiffness=None)]).analyse(wind=code)
    assert found.columns["K-1"]["I operating"].base.moment >= alone.base.moment
    assert not any("A Column checks it" in note for note in found.trace.cautions)
    assert any("Give support_stiffness" in note for note in found.trace.cautions)


def test_the_envelope_has_every_state():
    column = replace(COLUMN, x=1.5, segments=[replace(SEGMENT, test_weight=6e5, erection_weight=1e5)])
    still = WindGuide1965(pressure=1e-6, overrides={"v_max": 1})
    analysis = rack(columns=[column]).analyse(wind=still)
    feet = analysis.envelope.reactions[analysis.frame.nodes[0, :, 0], 2]
    shares = np.array([0.375, 0.125])
    assert (feet.min, feet.max) == (
        approx(g * FLOOR_MASS / 4 + 1e5 * shares),
        approx(g * FLOOR_MASS / 4 + 6e5 * shares),
    )


def test_a_column_over_a_line_of_posts_weighs_on_it():
    analysis = replace(rack(columns=[replace(COLUMN, x=6)]), bays_x=[6, 6]).analyse(seismic=QUAKE)
    floor = g * FLOOR_MASS * np.array([1, 2, 1]) / 8
    assert analysis.weight.reactions[analysis.frame.nodes[0, :, 0], 2] == approx(floor + np.array([0, 1e5, 0]))
    assert any("over a line of posts" in note for note in analysis.trace.cautions)


def test_a_column_that_rises_past_a_floor_does_not_load_its_storey():
    low = rack(overrides={"c_post": 0, "c_beam": 0})
    upper = replace(low.storeys[0], height=6, columns=[])
    wind = replace(low, storeys=[*low.storeys, upper]).analyse(wind=replace(GUIDE, overrides={"xi": 0})).wind["x"]
    assert wind.shears == approx([wind.floor_loads[0], 0], abs=1e-3)


def test_a_column_crowds_its_neighbour_and_is_crowded():
    code, drum = (
        WindGuide1965(pressure=1000, overrides={"k": 1, "xi": 0}),
        Vessel(x=3, y=6, diameter=1.376, length=4, weight=0),
    )
    analysis = rack(vessels=[drum], overrides={"c_post": 0, "c_beam": 0}).analyse(wind=code)
    assert analysis.wind["x"].shears[0] == approx(1.1 * 660 * (1.3 * 1.624 * 12 + 1.2 * 1.376 * 4))  # 2 diameters apart


def test_a_vessel_has_its_mass_at_its_centre():
    drum = Vessel(x=2, y=3, diameter=2, length=5, elevation=1, weight=g * 1e5)
    found = rack(0.2, (), [drum], area=1e3).analyse(seismic=QUAKE).seismic["x"]
    assert (found.shears[0], found.moments[0]) == approx(0.3 * g * np.array([3e5, 3e5 * LEVEL + 1e5 * 3.5]), rel=1e-4)


def test_a_tied_rack_with_a_column_keeps_its_dynamic_factor():
    analysis = rack(building=BuildingTie(height=25, stiffness=1e9)).analyse(wind=GUIDE)
    assert float(analysis.wind["x"].trace["xi"]) > 1.2


def test_a_method_that_leaves_out_the_columns_mode_is_pointed_out():
    def cautions(code):
        return [note for note in rack(0.28).analyse(seismic=code).trace.cautions if "leaves out a mode" in note]

    assert not cautions(EN1998(acceleration=2, ground="B", q=1.5))
    assert not cautions(SeismicGuide1977(intensity=8))  # its like periods keep both modes
    light = replace(COLUMN, segments=[replace(SEGMENT, weight=6e4)], support_stiffness=2e9)
    notes = rack(0.18, [light]).analyse(seismic=replace(QUAKE, higher_modes="none")).trace.cautions
    assert any("leaves out a mode" in note for note in notes)


def test_a_soft_support_gets_a_caution_of_second_order():
    analysis = rack(0.1, [replace(COLUMN, support_stiffness=1.2e7)]).analyse(seismic=QUAKE)
    assert any("0.10 for K-1" in note for note in analysis.trace.cautions)  # 200 kN at 6 m


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rack(columns=[COLUMN, replace(COLUMN, x=0)]), "named 'K-1'"),
        (lambda: rack(columns=[COLUMN, replace(COLUMN, name="K-2", x=4)]), "overlaps"),
        (lambda: rack(columns=[replace(COLUMN, x=7)]), "x of the columns"),
        (lambda: rack(columns=[replace(COLUMN, sections=[6])]), "above the ground"),
        (lambda: rack(columns=[replace(COLUMN, platforms=[Platform(level=6, weight=0, width=3)])]), "from 20 to 32"),
        (lambda: rack(columns=[SEGMENT]), "RackColumn"),
        (lambda: replace(COLUMN, support_stiffness=0), "support_stiffness"),
        (lambda: Column(segments=[SEGMENT], modulus=2e11, level=20).analyse(seismic=QUAKE), "rack-column.toml"),
    ],
)
def test_bad_input_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
