from dataclasses import replace

import numpy as np
import pytest

from ostov.codes.en_1991_1_4 import EN1991Wind
from ostov.codes.en_1998_1 import EN1998
from ostov.codes.gost_1451 import Gost1451
from ostov.codes.gost_24756 import Gost24756Seismic, Gost24756Wind
from ostov.codes.seismic_guide_1977 import SeismicGuide1977
from ostov.codes.sp_14 import SP14
from ostov.codes.sp_20 import SP20
from ostov.codes.tanks_textbook import TextbookSeismic
from ostov.codes.wind_guide_1965 import WindGuide1965
from ostov.errors import InputError, MechanismError, OutOfRangeError
from ostov.model.section import Section
from ostov.structures.rack import Bar, Bracing, BuildingTie, Joists, Rack, Storey, Vessel
from ostov.units import g

STEADY = WindGuide1965(pressure=1000, overrides={"n": 1, "k": 1, "xi": 0})
"""1 kPa everywhere, so that a base shear in kN is a drag area in m²."""
STOREY = Storey(height=5, post=Bar(width=0.3, depth=0.4), beam_x=Bar(width=0.3, depth=0.5), weight=6e5, deck_depth=0)
NO_FRAME = {"c_post": 0, "c_beam": 0}


def rack(storeys=None, overrides=None, **changes):
    storeys = storeys or [STOREY]
    fields = {"bays_x": [6, 6], "bays_y": [4], "material": "concrete", "overrides": overrides or {}}
    return Rack(storeys=storeys, **{**fields, **changes})


def drag_areas(structure):
    wind = structure.analyse(wind=STEADY).wind
    return [wind[axis].profile.shear[0] / 1000 for axis in "xy"]


def vessel(x, y=2, diameter=2, length=4, **changes):
    return Vessel(x=x, y=y, diameter=diameter, length=length, weight=5e4, **changes)


def vessel_areas(*vessels):
    """Over that of one lone cylinder with its piping."""
    return np.array(drag_areas(rack([replace(STOREY, vessels=vessels)], NO_FRAME))) / (0.6 * 1.1 * 8)


def test_posts_are_not_shielded_and_beams_are():
    along_x = 1.4 * (6 * 0.3 * 5 + 3 * 0.5 * 4)
    along_y = 1.4 * (6 * 0.4 * 5 + (1 + 0.8) * 0.5 * 12)  # the second beam is 8 depths behind the first
    assert drag_areas(rack()) == pytest.approx([along_x, along_y])


def test_joists_join_the_row_of_beams():
    floor = replace(STOREY, joists=Joists(direction="x", per_bay=1, depth=0.25))
    joist, last = 0.25 * 0.4, 0.25 * 0.8 + 0.25  # a joist hides only half of the beam behind it
    assert drag_areas(rack([floor], {"c_post": 0})) == pytest.approx([1.4 * 6, 1.4 * 12 * (0.5 + joist + last)])


def test_deck_railing_braces_and_other_areas():
    floor = replace(STOREY, deck_depth=0.2, deck_drag=1.5, railing=1, drag_areas=(3, 5), brace=2e-3, brace_width=0.1)
    braced = rack([floor], bracing=[Bracing(direction="x", lines=[0], bays=[1])])
    per_metre = 0.2 * 1.5 + 2 * 0.3 * 1.4
    added = [4 * per_metre + 3 + 1.4 * 0.2 * 5, 12 * per_metre + 5 + 1.4 * 0.2 * np.hypot(6, 5)]
    assert np.subtract(drag_areas(braced), drag_areas(rack())) == pytest.approx(added)


def test_a_row_of_vessels_is_shielded_along_it_and_crowded_across_it():
    assert vessel_areas(vessel(2), vessel(6), vessel(10)) == pytest.approx([1 + 2 * 0.7, 3 * 1.1])


def test_vessels_at_45_degrees_stand_alone():
    assert vessel_areas(vessel(2, 0), vessel(6, 4)) == pytest.approx([2, 2])


def test_the_wind_blows_from_the_side_that_shields_less():
    thin, wide = vessel(2, diameter=1, length=4), vessel(6)
    assert vessel_areas(thin, wide)[0] == pytest.approx(1.5)
    assert vessel_areas(replace(thin, x=10), wide)[0] == pytest.approx(1.5)


def test_a_short_vessel_shields_only_its_own_height():
    assert vessel_areas(vessel(2, length=2), vessel(6, elevation=1))[0] == pytest.approx(0.5 + 1 - 0.25 * 0.3)


def test_a_thin_vessel_does_not_undo_the_shielding_of_a_wide_one():
    row = vessel(0), vessel(4, diameter=1), vessel(8)
    assert vessel_areas(*row)[0] == pytest.approx(1 + 0.5 * 0.7 + 0.9)


def test_a_lying_vessel_end_on_and_broadside_with_its_moment():
    floor = replace(STOREY, vessels=[vessel(6, axis="x", elevation=0.5)])
    wind = rack([floor], NO_FRAME).analyse(wind=STEADY).wind
    forces = 1100 * np.array([np.pi, 0.6 * 8])
    assert [wind[axis].floor_loads[0] for axis in "xy"] == pytest.approx(forces)
    assert [wind[axis].moments[0] for axis in "xy"] == pytest.approx(6.5 * forces)


def test_vessels_closer_than_the_table_are_refused():
    with pytest.raises(OutOfRangeError, match="eta"):
        vessel_areas(vessel(2), vessel(4.2))


def test_walls_hide_what_is_inside_and_take_the_guides_own_pulsation():
    clad = replace(STOREY, cladding_drag=1.4)
    structure = rack([replace(clad, vessels=[vessel(6)], railing=1), clad, STOREY])
    assert np.subtract(drag_areas(structure), drag_areas(rack())) == pytest.approx([1.4 * 10 * 4, 1.4 * 10 * 12])
    response = structure.analyse(wind=WindGuide1965(region="II")).wind["x"]
    low = response.effects.load.exposure.heights <= 10
    assert response.trace["m"].array == pytest.approx(np.where(low, 0.2, 0.35))


@pytest.mark.parametrize(("drag_below", "added"), [(None, 0.6 * 1.1 * 8), (1.4, 0)])
def test_the_walls_above_do_not_hide_a_vessel_that_hangs_into_an_open_storey(drag_below, added):
    below, above = (replace(STOREY, cladding_drag=drag) for drag in (drag_below, 1.4))
    hung = rack([replace(below, vessels=[vessel(6, elevation=-3.5)]), above])
    assert np.subtract(drag_areas(hung), drag_areas(rack([below, above]))) == pytest.approx([added] * 2, abs=1e-9)


def test_one_floor_takes_formula_3_and_the_period_of_its_posts():
    stiff = Bar(width=0.3, depth=0.5, section=Section(1e3, 1e3, 1e3, 1e3))
    post = Bar(width=0.3, depth=0.4, section=replace(Section.rectangle(0.3, 0.4), A=1e3))
    floor = replace(STOREY, post=post, beam_x=stiff, drag_areas=(10, 10))
    wind = (
        rack([floor], NO_FRAME, self_weight=False).analyse(wind=WindGuide1965(pressure=500, overrides={"xi": 1.5})).wind
    )
    for axis, inertia in (("x", 0.3 * 0.4**3 / 12), ("y", 0.4 * 0.3**3 / 12)):
        stiffness, force = 6 * 12 * 30e9 * inertia / 5**3, 1.2 * 500 * 10 * (1 + 1.5 * 0.35)
        assert wind[axis].period == pytest.approx(2 * np.pi * np.sqrt(6e5 / g / stiffness), rel=1e-4)
        assert (wind[axis].shears[0], wind[axis].drifts[0]) == pytest.approx((force, force / stiffness), rel=1e-4)


def test_a_tied_rack_takes_formula_5_and_leans_on_the_building():
    floor = replace(STOREY, drag_areas=(10, 10), count=2)
    tied = rack([floor], NO_FRAME, self_weight=False, building=BuildingTie(height=12, stiffness=1e11))
    analysis = tied.analyse(wind=WindGuide1965(pressure=500))
    wind, summary = analysis.wind["x"], {figure.name: figure.value for figure in analysis.calculation().summary}
    static, x = 1.2 * 500 * 10, np.array([5, 10])
    assert wind.floor_loads == pytest.approx(static + x * 0.35 * static * x.sum() / (x @ x))
    assert wind.shears[0] < 0.01 * static
    assert summary["Wind along x: force in the ties"] == pytest.approx(wind.floor_loads.sum(), rel=0.01)


def test_a_rack_above_its_building_takes_its_own_modes():
    tied = rack([replace(STOREY, count=3)], building=BuildingTie(height=5, stiffness=1e9))
    analysis = tied.analyse(wind=WindGuide1965(region="II"))
    assert float(analysis.wind["x"].trace["xi"]) > 1
    assert "rises above the building" in analysis.trace.notes[-1]


def test_weight_and_mass_agree_and_a_vessel_loads_its_nearest_posts():
    plain, loaded = (rack([replace(STOREY, vessels=v)]).analyse(wind=STEADY) for v in ([], [vessel(7.5, 1)]))
    weight = 6e5 + 5e4 + 2500 * g * (6 * 5 * 0.12 + (24 + 12) * 0.15)
    assert (loaded.weight.reactions[:, 2].sum(), g * loaded.modes.total_mass[0]) == pytest.approx((weight, weight))
    added = np.subtract(*(each.weight.loads[each.frame.nodes[1], 2] for each in (plain, loaded)))
    assert added == pytest.approx(5e4 * np.outer([0, 0.75, 0.25], [0.75, 0.25]))


def test_earthquake_on_one_floor_is_its_mass_times_the_spectrum():
    untwisted = rack(self_weight=False, accidental_eccentricity=0)
    quake = untwisted.analyse(seismic=EN1998(acceleration=2, ground="D", q=2)).seismic["x"]
    assert 0.2 < quake.period < 0.8
    assert (quake.floor_loads[0], quake.shears[0]) == pytest.approx([6e5 / g * 2 * 1.35 * 2.5 / 2] * 2)
    assert quake.drifts[0] == pytest.approx(2 * 3.375 * (quake.period / (2 * np.pi)) ** 2)


@pytest.mark.parametrize(
    ("wind", "seismic"),
    [
        (WindGuide1965(region="IV"), SeismicGuide1977(intensity=8)),
        (Gost24756Wind(region="IV"), Gost24756Seismic(intensity=8)),
        (Gost1451(region="IV", dynamic_factor=1.2), TextbookSeismic(intensity=8, slenderness=3)),
        (SP20(region="IV"), SP14(intensity=8, soil="II", k1=0.25)),
        (EN1991Wind(speed=26), EN1998(acceleration=2, ground="B", q=2)),
    ],
    ids=lambda code: code.title,
)
def test_a_mirrored_eccentric_rack_gives_the_same_under_every_code(wind, seismic):
    left, right = (
        rack([replace(STOREY, vessels=[replace(vessel(x), weight=3e5)], count=3)]).analyse(wind=wind, seismic=seismic)
        for x in (1, 11)
    )
    summaries = [[figure.value for figure in analysis.calculation().summary] for analysis in (left, right)]
    assert summaries[0] == pytest.approx(summaries[1], rel=1e-6)
    assert (np.diff(left.wind["y"].shears) < 0).all()


def test_an_eccentric_rack_takes_about_the_same_wind_by_either_method():
    floors = [replace(STOREY, vessels=[replace(vessel(1), weight=3e5)], count=3)]
    code = WindGuide1965(region="IV")
    modal, hand = (rack(floors, method=m).analyse(wind=code).wind["y"].moments[0] for m in ("finite-element", "hand"))
    assert modal == pytest.approx(hand, rel=0.05)


def test_a_pinned_rack_without_braces_is_a_mechanism():
    with pytest.raises(MechanismError):
        rack(joints_x="pinned", base="pinned").analyse(wind=STEADY)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rack(material="steel"), "section"),
        (lambda: rack(bays_y=[]), "bays_y"),
        (lambda: rack([replace(STOREY, vessels=[vessel(13)])]), "x of the vessels"),
        (lambda: rack([replace(STOREY, brace=1e-3, brace_width=0.1)]), "bracing"),
        (lambda: rack(overrides={"c_pots": 2}), "c_post"),
        (lambda: rack(building=BuildingTie(height=3, stiffness=1e8)), "lower than the first floor"),
        (lambda: replace(STOREY, deck_depth=0.2), "deck_drag"),
        (lambda: rack().analyse(), "Nothing loads"),
    ],
)
def test_bad_input_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_the_guides_overrides_of_drag_reach_the_rack():
    code = replace(STEADY, overrides={**STEADY.overrides, "c_post": 2, "c_beam": 0})
    analysis = rack().analyse(wind=code)
    assert analysis.wind["x"].profile.shear[0] == pytest.approx(1000 * 2 * 6 * 0.3 * 5)
    assert not any("'c_post'" in note for note in analysis.trace.cautions)


def test_overrides_that_do_nothing_are_reported():
    cautions = rack(overrides={"eta2": 1}).analyse(wind=WindGuide1965(region="I", overrides={"T": 2})).trace.cautions
    assert all(any(f"{symbol!r} had no effect" in note for note in cautions) for symbol in ("eta2", "T"))


def test_the_guides_piping_is_named_under_another_code():
    loaded, code = [replace(STOREY, vessels=[vessel(3)])], SP20(region="I")
    for overrides, named in (({}, True), ({"piping": 1}, False)):
        assert any("piping" in note for note in rack(loaded, overrides).analyse(wind=code).trace.cautions) == named


def test_wind_on_buried_posts_is_pointed_out():
    for level in (0, -2):
        cautions = rack(base_level=level).analyse(wind=STEADY).trace.cautions
        assert any("below the ground" in note for note in cautions) == (level < 0)


@pytest.mark.parametrize("action", [{"wind": STEADY}, {"seismic": SP14(intensity=8, soil="II", k1=1)}])
def test_a_heavy_floor_on_slender_posts_gets_a_caution_of_second_order(action):
    def cautions(weight, **changes):
        storey = replace(STOREY, post=Bar(width=0.3, depth=0.3), weight=weight)
        posts = rack([storey], NO_FRAME, joints_x="pinned", joints_y="pinned", self_weight=False, **changes)
        posts = replace(posts, storeys=[replace(storey, deck_depth=0.2, deck_drag=1)])
        return [note for note in posts.analyse(**action).trace.notes if "P-Delta" in note]

    stiffness = 6 * 3 * 30e9 * 0.3**4 / 12 / 5**3  # of six cantilevers
    (caution,) = cautions(0.2 * stiffness * 5)
    assert " 0.20 " in caution
    assert not cautions(0.09 * stiffness * 5)
    assert not cautions(0.2 * stiffness * 5, building=BuildingTie(height=5, stiffness=2e8))
    tie = BuildingTie(height=5, stiffness=stiffness)  # along one side of a rack too narrow to twist on it
    (caution,) = cautions(0.3 * stiffness * 5, building=tie, bays_y=[0.5])
    assert " 0.15 " in caution  # the weight over the height, against the posts and the ties together


def test_each_side_has_its_own_shielding():
    thin, wide = vessel(2, diameter=1), vessel(6)
    analysis = rack([replace(STOREY, vessels=[thin, wide])], NO_FRAME).analyse(wind=STEADY)
    shears = {side: wind.base_shear / (1100 * 0.6 * 8) for side, wind in analysis.wind_sides.items()}
    assert list(shears) == ["+x", "-x", "+y", "-y"]  # clause 1.5
    assert (shears["+x"], shears["-x"]) == pytest.approx((1.5, 1 + 0.5 * 0.7))


def test_a_diagonal_wind_meets_the_projection_of_each_part():
    code = Gost1451(region="I", dynamic_factor=1, overrides={"q0": 1000, "gamma": 1, "n": 1, "c_tube": 0.6})
    floor = replace(STOREY, vessels=[vessel(2), vessel(9, axis="x")], railing=1, drag_areas=(3, 5))
    posts, beams = 1.4 * 6 * 5 * (0.3 + 0.4), 1.4 * 0.5 * (3 * 4 + 2 * 12)  # 11 depths apart along the wind, or more
    flat = posts + beams + 2 * 0.3 * 1.4 * (4 + 12) + 3 + 5 + 1.1 * (0.6 * 8 + np.pi)
    analysis = rack([floor]).analyse(wind=code)
    for side in ("+x+y", "-x-y", "+x-y", "-x+y"):
        assert analysis.wind_sides[side].base_shear == pytest.approx(1000 * (flat / np.sqrt(2) + 1.1 * 0.6 * 8))


def test_a_diagonal_wind_lifts_the_corner_of_a_square_rack_most():
    analysis = rack([replace(STOREY, count=3)], bays_x=[6], bays_y=[6]).analyse(wind=SP20(region="IV"))
    assert analysis.envelope.reactions[analysis.frame.nodes[0, 0, 0], 2].min_by == "weight + wind along x+y"
    figures = {figure.name: figure.value for figure in analysis.calculation().summary}
    square_on = (figures[f"Wind along {axis}: least load on a footing, with the weight"] for axis in "xy")
    assert figures["Least load on a footing, in any combination"] < min(square_on)


def test_the_design_moment_of_a_post_has_both_directions_and_accidental_torsion():
    """Four cantilevers round a square of side a: a torque T gives each T/(4a) along x and along y."""
    post = Bar(width=0.4, depth=0.4, section=replace(Section.rectangle(0.4, 0.4), J=1e-9))
    joints = {"joints_x": "pinned", "joints_y": "pinned"}
    storey = replace(STOREY, post=post, beam_x=post, weight=2e5)
    square = rack([storey], bays_x=[6], bays_y=[6], self_weight=False, **joints)
    force = 2e5 / g * 2 * 1.35 * 2.5 / 2

    def moment(**changes):
        calculation = replace(square, **changes).analyse(seismic=EN1998(acceleration=2, ground="D", q=2)).calculation()
        return calculation.tables[-1].columns[-1].values[0] / (5 * force / 4)

    assert moment() == pytest.approx(np.hypot(1.05, 0.05), rel=1e-4)
    assert moment(accidental_eccentricity=0.1, directions="100-30") == pytest.approx(1.1 + 0.3 * 0.1, rel=1e-4)


def test_vessels_near_a_step_of_the_table_are_pointed_out():
    def cautions(y):
        return rack([replace(STOREY, vessels=[vessel(2, 0), vessel(6, y)])]).analyse(wind=STEADY).trace.cautions

    assert any("two vessels" in note for note in cautions(2.32))
    assert not any("two vessels" in note for note in cautions(3))


@pytest.mark.parametrize(("length", "near"), [(4.5, False), (4.98, True), (5.02, True), (5.5, False)])
def test_a_vessel_that_ends_near_the_top_of_the_walls_is_pointed_out(length, near):
    storeys = [replace(STOREY, vessels=[vessel(3, length=length)]), replace(STOREY, cladding_drag=1.4)]
    assert any("edge of the walls" in note for note in rack(storeys).analyse(wind=STEADY).trace.cautions) == near


def test_rigid_girders_take_formula_19():
    girder = Bar(width=0.4, depth=1.0)
    framed = rack([replace(STOREY, beam_x=girder, count=2)], self_weight=False, method="rigid-girders")
    analysis = framed.analyse(wind=WindGuide1965(region="IV"))
    for axis, inertia in (("x", 0.3 * 0.4**3 / 12), ("y", 0.4 * 0.3**3 / 12)):
        drift = 6e5 / (6 * 12 * 30e9 * inertia / 5**3)  # the floors sway by two and three times this
        assert analysis.wind[axis].period == pytest.approx(2 * np.pi * np.sqrt(drift * 13 / 5 / g))
    by_hand = replace(framed, method="hand").analyse(wind=WindGuide1965(region="IV"))
    assert analysis.wind["x"].moments == pytest.approx(by_hand.wind["x"].moments, rel=0.03)
    assert not any("Formula 19" in note for note in analysis.trace.cautions)
    assert any("Formula 19" in note for note in rack(method="rigid-girders").analyse(wind=STEADY).trace.cautions)
    with pytest.raises(InputError, match="rigid joints"):
        replace(framed, joints_x="pinned")
