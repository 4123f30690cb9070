import math
from dataclasses import dataclass, replace

import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov.codes.en_1991_1_4 import EN1991Wind
from ostov.codes.en_1998_1 import EN1998
from ostov.codes.gost_24756 import Gost24756Wind
from ostov.codes.seismic_guide_1977 import SeismicGuide1977
from ostov.codes.sp_14 import SP14
from ostov.codes.sp_20 import SP20
from ostov.codes.wind import WindLoad
from ostov.codes.wind_guide_1965 import WindGuide1965
from ostov.errors import MechanismError, OstovError
from ostov.record.steps import Trace
from ostov.structures.building import Bracing, Building, ColumnRow, Equipment, Hall, Roof, Span, Storey, Walls
from ostov.units import g

NINE = SeismicGuide1977(intensity=9)
WIND_CODES = [
    WindGuide1965(region="III"),
    Gost24756Wind(region="III"),
    SP20(region="III", terrain="A"),
    EN1991Wind(speed=24, terrain="II"),
]
E = 200e9
RIGID = ov.Section(A=1e3, Iy=1e2, Iz=1e-4, J=1e-9)
STOREY = Storey(height=4, column=ov.Section(A=1e3, Iy=1e-4, Iz=2e-4, J=1e-12), beam_x=RIGID, permanent=5e3, count=5)
SHEAR = Building(bays_x=[6, 6], bays_y=[8], storeys=[STOREY], material=ov.Material(E=E))
FLOOR = 0.9 * 5e3 * 96
BEAM = ov.Section.i_beam(0.2, 0.5, 0.01, 0.016)
REAL = Building(
    bays_x=[6, 9, 6],
    bays_y=[6, 6, 6],
    walls=1e3,
    joints_y="pinned",
    bracing=[Bracing(direction="y", lines=[0, 3], bays=[1])],
    storeys=[
        replace(STOREY, column=ov.Section.box(0.3, 0.3, 0.012), beam_x=BEAM, brace=2e-3, short_term=2e3, count=3),
        replace(STOREY, column=ov.Section.box(0.3, 0.3, 0.008), beam_x=BEAM, brace=1e-3, height=6, count=1),
    ],
)


def with_storey(building, **changes):
    return replace(building, storeys=[replace(building.storeys[0], **changes), *building.storeys[1:]])


@pytest.mark.parametrize("method", ["finite-element", "hand"])
@pytest.mark.parametrize(("axis", "I"), [("x", 1e-4), ("y", 2e-4)])
def test_a_uniform_shear_frame_against_its_closed_form(method, axis, I):
    response = replace(SHEAR, method=method).analyse(seismic=NINE).seismic[axis]
    k, angles = 6 * 12 * E * I / 4**3, np.array([1, 3, 5]) * math.pi / 11
    periods = math.pi * math.sqrt(FLOOR / g / k) / np.sin(angles / 2)
    shapes = np.sin(np.outer(angles, np.arange(1, 6)))
    forces = (FLOOR * 0.15 * np.clip(1 / periods, 0.8, 3) * shapes.sum(axis=1) / 2.75)[:, None] * shapes
    squares = np.cumsum(forces[:, ::-1], axis=1)[:, ::-1] ** 2
    shears = np.sqrt((squares.max(axis=0) + squares.sum(axis=0)) / 2)
    assert response.period == approx(periods[0], rel=1e-4)
    assert response.shears == approx(shears, rel=1e-4)
    assert response.drifts == approx(shears / k, rel=1e-4)


def test_the_hand_method_equals_the_elements_on_a_symmetric_frame():
    elements, hand = (replace(REAL, method=method).analyse(seismic=NINE) for method in ("finite-element", "hand"))
    for axis in "xy":
        for name in ("shears", "moments", "displacements", "drifts"):
            assert getattr(hand.seismic[axis], name) == approx(getattr(elements.seismic[axis], name), rel=1e-6)


@pytest.mark.parametrize("slabs", ["x", "y"])
def test_gravity_and_masses_hold_the_same_weights(slabs):
    building = with_storey(replace(REAL, slabs_span=slabs), equipment=[Equipment(weight=300e3, x=2, y=17)])
    analysis = building.analyse(seismic=NINE)
    column, upper = (storey.column.A for storey in building.storeys)
    lowest = 16 * 4 * column + 4 * math.hypot(6, 4) * 2e-3
    volume = 3 * lowest + 16 * 6 * upper + 4 * math.hypot(6, 6) * 1e-3 + 4 * 4 * 39 * BEAM.A
    steel = 0.9 * 1.1 * 7850 * g
    total = 378 * (4 * 4500 + 3 * 1000) + 900 * 78 * 16 + 3 * 240e3 + steel * volume
    assert analysis.gravity.reactions[:, 2].sum() == approx(total)
    assert analysis.frame.weights.sum() == approx(total - steel * lowest / 2)
    assert analysis.modes.total_mass[0] * g == approx(analysis.frame.weights.sum())
    moment = analysis.gravity.storey_forces(0, about=(10.5, 9))[3:5]
    assert moment == approx([-3 * 240e3 * 8, -3 * 240e3 * 8.5])


def test_equipment_off_centre_twists_a_floor_as_a_disc_on_springs():
    building = with_storey(SHEAR, count=1, equipment=[Equipment(weight=250e3, x=6, y=8)])
    response = building.analyse(seismic=replace(NINE, modes="all")).seismic["x"]
    kx, ky, m, p = 12 * E * 1e-4 / 64, 12 * E * 2e-4 / 64, FLOOR / g, 200e3 / g
    M = np.array([[m + p, 4 * p], [4 * p, m * (144 + 64) / 12 + 16 * p]])
    K = np.diag([6 * kx, 6 * kx * 16 + 4 * ky * 36])
    values, shapes = np.linalg.eig(np.linalg.solve(M, K))
    beta = np.clip(np.sqrt(values) / 2 / math.pi, 0.8, 3)
    modal = shapes * (M[0] @ shapes) / np.diag(shapes.T @ M @ shapes) * 0.15 * g * beta / values

    def peak(by_mode):
        """The twisting mode has 0.47 of the swaying one's period, so about half of it counts as that mode's twin."""
        (sway, twist), r = by_mode[values.argsort()], math.sqrt(values.min() / values.max())
        share, rho = (r - 0.45) / 0.05, 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
        squares = sway**2 + share * twist**2 + 2 * math.sqrt(share) * rho * sway * twist, (1 - share) * twist**2
        return math.sqrt((max(squares) + sum(squares)) / 2)

    assert response.displacements[0] == approx(peak(modal[0] + 4 * modal[1]), rel=1e-4)
    assert response.torques[0] == approx(peak(K[1, 1] * modal[1]), rel=1e-4)


def test_eccentricity_moves_the_centre_of_mass_and_bars_the_hand_method():
    building = with_storey(SHEAR, eccentricity=(0.6, -0.4))
    frame = building.analyse(seismic=NINE).frame
    assert frame.model.nodes[frame.centres[0]] == approx([6.6, 3.6, 4])
    with pytest.raises(OstovError, match="twists"):
        replace(building, method="hand").analyse(seismic=NINE)


def test_the_special_combination_adds_the_worse_direction_either_way():
    analysis = with_storey(SHEAR, count=1).analyse(seismic=NINE)
    bounds = analysis.special_forces(analysis.frame.columns[0, 1, 0], 0.0)
    moment = analysis.seismic["x"].shears[0] / 6 * 2
    assert (bounds.min[4], bounds.max[4]) == approx((-moment, moment), rel=1e-4)
    assert bounds.max_by[4:].tolist() == ["earthquake along x", "earthquake along y"]


@pytest.mark.parametrize("count", [1, 5])
def test_a_slight_eccentricity_does_not_take_load_away_where_sway_and_twist_share_a_period(count):
    """Floor and columns have one radius of gyration: (24^2 + 12^2)/12 = 24 + 96 Iz/Iy."""
    square = Building(bays_x=[12, 12], bays_y=[6, 6], storeys=[STOREY], material=ov.Material(E=E))
    even = with_storey(square, count=count, column=ov.Section(A=1e3, Iy=8e-4, Iz=3e-4, J=1e-12))
    plane, split = (with_storey(even, eccentricity=(0, e)).analyse(seismic=NINE) for e in (0, 0.01))
    assert np.sort(split.modes.mass_ratios[:, 0])[-2] > 0.3
    assert split.seismic["x"].shears == approx(plane.seismic["x"].shears, rel=1e-3)
    assert any("CQC" in caution for caution in split.trace.cautions)
    assert not any("CQC" in caution for caution in plane.trace.cautions)


@pytest.mark.parametrize("method", ["modal", "lateral-force"])
def test_the_eurocode_twists_a_symmetric_floor_and_combines_the_directions(method):
    code, building = EN1998(acceleration=2.0, ground="B", q=2, method=method), with_storey(SHEAR, count=1)
    analysis = building.analyse(seismic=code)
    V, kx, ky = 2.4 * 2.5 / 2 * FLOOR / g, 12 * E * 1e-4 / 64, 12 * E * 2e-4 / 64
    torques = 0.05 * V * np.array([8, 12])
    turns = torques / (6 * kx * 16 + 4 * ky * 36)
    assert [analysis.seismic[axis].torques[0] for axis in "xy"] == approx(torques, rel=1e-4)
    assert analysis.seismic["x"].shears[0] == approx(V, rel=1e-4)
    assert analysis.seismic["x"].drifts[0] == approx(2 * (V / 6 / kx + 4 * turns[0]), rel=1e-4)
    own, other = V / 6 + kx * 4 * turns[0], kx * 4 * turns[1]
    for rule, shear in ((None, math.hypot(own, other)), ("100-30", own + 0.3 * other), ("separate", own)):
        bounds = (
            replace(building, directions=rule).analyse(seismic=code).special_forces(analysis.frame.columns[0, 0, 0], 0)
        )
        assert (bounds.max[2] - bounds.min[2]) / 2 == approx(shear, rel=1e-4)
    assert replace(building, accidental_eccentricity=0).analyse(seismic=code).seismic["x"].torques[0] == 0


def test_the_result_says_what_it_leaves_out():
    assert any("vertical" in caution for caution in replace(REAL, vertical=False).analyse(seismic=NINE).trace.cautions)
    analysis = SHEAR.analyse(seismic=SP14(intensity=8, soil="II", k1=0.2))
    index = 5 * FLOOR / 0.2 / (6 * 12 * E * 1e-4 / 64) / 4
    text = " ".join(analysis.trace.cautions)
    assert all(words in text for words in ("Set combination", f"sensitivity is {index:.2f} in the earthquake"))


@pytest.mark.parametrize(("bay", "share"), [(14, 0.0), (16, 0.1)])
def test_sp_14_twists_a_plan_longer_than_30_m(bay, share):
    building = with_storey(replace(SHEAR, bays_x=[bay, bay]), count=1)
    response = building.analyse(seismic=SP14(intensity=8, soil="II", k1=0.25)).seismic["y"]
    assert response.torques[0] == approx(share * 2 * bay * response.shears[0])


def test_design_drifts_follow_the_code():
    codes = (EN1998(acceleration=2.0, ground="C", q=q) for q in (1.5, 3.0))
    low, high = (with_storey(SHEAR, count=1).analyse(seismic=code).seismic["x"] for code in codes)
    assert high.shears == approx(low.shears / 2)
    assert high.drifts == approx(low.drifts)


def test_the_tables_are_rectangular():
    calculation = REAL.analyse(seismic=NINE).calculation()
    lengths = [{len(column.values) for column in table.columns} for table in calculation.tables]
    assert lengths == [{4}, {12}, {4}, {4}, {16}, {8}]


def test_a_frame_with_nothing_to_hold_it_sideways_is_a_mechanism():
    with pytest.raises(MechanismError):
        replace(SHEAR, joints_x="pinned", base="pinned").analyse(seismic=NINE)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: replace(SHEAR, bays_x=[]), "bays_x"),
        (lambda: replace(SHEAR, bays_y=[6, -1]), "positive"),
        (lambda: replace(SHEAR, storeys=[]), "storey"),
        (lambda: replace(SHEAR, accidental_eccentricity=5), "between 0 and 0.5"),
        (lambda: replace(SHEAR, accidental_eccentricity=0.05, method="hand"), "torsion"),
        (lambda: replace(SHEAR, directions="both"), "100-30"),
        (lambda: with_storey(SHEAR, brace=1e-3), "bracing"),
        (lambda: replace(REAL, bracing=[Bracing(direction="x", lines=[4], bays=[0])]), "0 to 3"),
        (lambda: replace(REAL, bracing=REAL.bracing * 2), "twice"),
        (lambda: with_storey(SHEAR, equipment=[Equipment(weight=1, x=13, y=0)]), "between 0 and 12"),
        (lambda: with_storey(SHEAR, eccentricity=(0, 5)), "eccentricity along y"),
        (lambda: with_storey(SHEAR, column=ov.Section(A=1)), "positive Iy"),
    ],
)
def test_bad_input_names_the_mend(call, words):
    with pytest.raises(OstovError, match=words):
        call()


@dataclass(frozen=True)
class EvenWind:
    title: str = "1 kPa"

    def wind_load(self, exposure):
        mean, still = 1000 * exposure.areas * exposure.drag, 0 * exposure.periods
        return WindLoad(exposure=exposure, mean=mean, gust=0 * mean, accelerations=still, load_factor=1, trace=Trace())


def test_wind_shears_are_those_of_the_wall_above_mid_storey():
    wind = SHEAR.analyse(wind=EvenWind()).wind
    above = 20 - 4 * (np.arange(5) + 0.5)
    assert wind["x"].shears == approx(1400 * 8 * above)
    assert wind["y"].drifts == approx(1400 * 12 * above / (6 * 12 * E * 2e-4 / 64), rel=1e-4)
    assert wind["y"].torques == approx(0, abs=1e-3)


def test_wind_meets_the_design_loads_where_they_are_adverse():
    """Four posts under rigid beams: each takes a quarter of the floor, and the frames bend about mid-height."""
    analysis = with_storey(replace(SHEAR, bays_x=[6]), count=1, long_term=1e3, short_term=2e3).analyse(wind=EvenWind())
    foot = analysis.with_gravity["wind"].member_forces(analysis.frame.columns[0, 0, 0], 0.0)
    couple = 1400 * 8 * 2 * 2 / 6 / 2
    assert (foot.min[0], foot.max[0]) == approx((-12 * 8e3 - couple, -0.67 * 12 * 5e3 + couple), rel=1e-4)
    assert foot.min_by[0] == "permanent + long-term + short-term ± wind along x"
    assert foot.max_by[0] == "0.67 permanent ± wind along x"
    (table,) = (each for each in analysis.calculation().tables if each.title == "Members, gravity and wind")
    assert table.columns[2].values[0] == approx(foot.min[0])


def test_brace_checks_reach_the_calculation_and_never_pass_the_whole():
    checks = with_storey(REAL, brace_inertia=1e-4).analyse(seismic=NINE).calculation().checks
    assert [check.verdict for check in checks] == 3 * ["passes"] + 3 * ["not checked"]
    assert checks[0].capacity == approx(math.pi**2 * 206e9 * 1e-4 / 52)
    assert (checks[0].place, checks[0].combination) == ("storey 1", "special, gravity part ± earthquake")


@pytest.mark.parametrize(("posts", "to_roof"), [(None, 0.3125 * 0.5 + 0.25), (6, (0.3125 * 0.5 + 0.25 + 0.5) / 2)])
def test_wind_on_a_hall_against_propped_cantilevers(posts, to_roof):
    row = ColumnRow(lower=ov.Section(A=1, Iy=1e-3, Iz=1e-9, J=1e-9), weight=0, brace=1e-3)
    roof, walls = Roof(kind="sheets", permanent=1e3), Walls(top_height=2, post_spacing=posts)
    hall = Hall(height=8, bay=12, bays=2, spans=[Span(width=24)], rows=[row, row], roof=roof, walls=walls)
    wind = hall.analyse(wind=EvenWind()).wind
    # A prop at the top takes 5/16 of the load at mid-height, which leaves 3/16 of its moment about the whole height.
    at_middle = 800 * (posts or 12) * 4
    moment = 1400 * 12 * (8 * to_roof + 2) / 2 * 8 + 3 / 16 * at_middle * 8
    assert wind["across"].base_moments[:, 1] == approx([moment, moment])
    assert wind["along"].shears == approx(np.full(2, 1400 * 12 * 6))
    feet = replace(hall, roof=replace(roof, snow=500)).analyse(wind=EvenWind()).with_wind
    pull = 1400 * 12 * 6 * 8 / 12
    assert feet.moments[:, 1] == approx([moment, moment])
    assert feet.least_axial[0, 1] == approx(-1500 * 144 - pull)
    assert feet.greatest_axial[0, 2] == approx(pull - 0.67 * 1000 * 72)


@pytest.mark.parametrize("wind", WIND_CODES, ids=lambda code: code.title)
def test_every_wind_code_gives_a_pressure_of_the_order_of_its_region(wind):
    response = REAL.analyse(wind=wind).wind["x"]
    assert 360 < response.shears[0] / response.profile.load_factor / (1.4 * 18 * 16) < 3 * 450
