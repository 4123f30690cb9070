from dataclasses import dataclass

import numpy as np
import pytest

import ostov as ov
from ostov.codes.en_1991_1_4 import EN1991Wind
from ostov.codes.gost_1451 import Gost1451
from ostov.codes.gost_24756 import Gost24756Wind
from ostov.codes.sp_20 import SP20
from ostov.codes.wind import Exposure, WindLoad
from ostov.codes.wind_guide_1965 import WindGuide1965
from ostov.errors import InputError
from ostov.record.steps import Trace
from ostov.structures.frame_wind import GivenMode, MemberArea, NodeArea, add_wind

STEEL = ov.Material(E=2e11, density=7850)
PIPE = ov.Section.pipe(1.5, 0.012)
ROOTS = np.array([1.875104, 4.694091, 7.854757])
CODES = [
    WindGuide1965(region="IV"),
    Gost24756Wind(region="IV"),
    Gost1451(region="IV", dynamic_factor=1.2),
    SP20(region="IV"),
    EN1991Wind(speed=26),
]


@dataclass(frozen=True)
class Uniform:
    """1 kPa everywhere, and as much again in gusts on the first `count` modes."""

    count: int = 0
    title: str = "uniform"

    def wind_load(self, exposure):
        mean = 1000 * exposure.areas * exposure.drag
        accelerations = exposure.shapes @ mean / exposure.modal_masses
        accelerations[self.count :] = 0
        return WindLoad(
            exposure=exposure, mean=mean, gust=0 * mean, accelerations=accelerations, load_factor=1, trace=Trace()
        )


def stack(elements=12, height=60.0, section=PIPE, z_axis=None, added_mass=1000.0):
    model = ov.Model()
    nodes = model.add_nodes(np.outer(np.linspace(0, height, elements + 1), (0, 0, 1)))
    model.add_supports(0, "fixed")
    beams = model.add_beams(
        np.column_stack([nodes[:-1], nodes[1:]]), STEEL, section, z_axis=z_axis, added_mass=added_mass
    )
    return model, beams


def platform(ky=1e6, kx=1e6, eccentricity=0.0, inertia=1e3, twist=1e9):
    """A mass of 10 t on springs 10 m up, and node 1 for the wind."""
    model = ov.Model()
    model.add_nodes([(0, eccentricity, 10), (0, 0, 10), (0, 0, 0)])
    model.add_supports([1, 2], ["uz rx ry", "fixed"])
    model.add_rigid_links(1, 0)
    model.add_springs(1, ux=kx, uy=ky, rz=twist)
    model.add_masses(0, 1e4, inertia=(0, 0, inertia))
    return model


def exact_modes(x):
    s = (np.cosh(ROOTS) + np.cos(ROOTS)) / (np.sinh(ROOTS) + np.sin(ROOTS))
    y = np.outer(ROOTS, x)
    return np.cosh(y) - np.cos(y) - s[:, None] * (np.sinh(y) - np.sin(y))


def test_steady_wind_on_one_element_is_a_line_load():
    model, beams = stack(1)
    wind = add_wind(model, Uniform(), MemberArea(beams, width=2, drag=0.5))
    assert wind.base_shear == pytest.approx(60e3)
    assert abs(wind.member_forces(0, at=0.5)[4]) == pytest.approx(1e3 * 30**2 / 2)
    assert wind.profile.deflection[-1] == pytest.approx(1e3 * 60**4 / (8 * 2e11 * PIPE.Iy))
    assert list(model.cases) == ["wind"]


def test_an_inclined_member_shows_its_projection_and_a_raised_area_its_moment():
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (3, 0, 4), (9, 0, 4)])
    model.add_supports(0, "fixed")
    beams = model.add_beams([(0, 1), (1, 2)], STEEL, PIPE)
    wind = add_wind(model, Uniform(), [MemberArea(beams, width=1, drag=1), NodeArea(2, area=2, drag=1, rise=3)])
    assert (wind.profile.shear[0], wind.profile.moment[0]) == pytest.approx((6e3, 4e3 * 2 + 2e3 * 7))
    across = add_wind(model, Uniform(), NodeArea(2, area=2, drag=1, rise=3), direction="-y", name="across")
    assert across.total_reaction == pytest.approx([0, 2e3, 0, -14e3, 0, 18e3], abs=1e-6)


@pytest.mark.parametrize("code", CODES, ids=lambda code: code.title)
def test_a_stack_matches_the_code_on_the_exact_modes(code):
    x, line_mass = (np.arange(240) + 0.5) / 240, 1000 + 7850 * PIPE.A
    periods = 2 * np.pi * (60 / ROOTS) ** 2 * np.sqrt(line_mass / (2e11 * PIPE.Iy))
    sizes = {"areas": 1.5 / 4, "drag": 1, "diameters": 1.5, "masses": line_mass / 4, "height": 60, "breadth": 1.5}
    load = code.wind_load(Exposure(heights=60 * x, periods=periods, shapes=exact_modes(x), **sizes))
    model, beams = stack()
    wind = add_wind(model, code, MemberArea(beams, diameter=1.5), kind="column")
    for level in (0, 30):
        arms = np.maximum(60 * x - level, 0)
        moment = (load.mean + load.gust) @ arms + np.linalg.norm(load.inertia @ arms)
        assert wind.profile.moment[level // 5] == pytest.approx(moment, rel=0.004)  # midpoint rule on 12 pieces
    assert wind.period == pytest.approx(periods[0], rel=1e-4)


def test_several_modes_combine_by_effects():
    model, beams = stack(24)
    wind = add_wind(model, Uniform(2), MemberArea(beams, width=1, drag=1))
    shear = 60e3 * (1 + np.hypot(0.6131, 0.1883))  # the effective masses of a cantilever's modes
    moment = 3.6e6 * (0.5 + np.hypot(0.6131 * 0.7265, 0.1883 * 0.2092))
    assert (wind.base_shear, wind.profile.moment[0]) == pytest.approx((shear, moment), rel=1e-3)
    assert list(model.cases) == ["wind", "wind: steady", "wind: mode 1", "wind: mode 2"]
    single = ov.solve_static(model)["wind"].reactions[0]
    assert -single[4] == pytest.approx(moment, rel=1e-3)
    assert -single[0] < wind.base_shear
    assert "2 modes count" in wind.trace.notes[0]


@pytest.mark.parametrize("code", [CODES[0], CODES[3], CODES[4]], ids=lambda code: code.title)
@pytest.mark.parametrize("stiffer", [1.0, 1.001], ids=["repeated", "nearly repeated"])
def test_the_load_on_a_round_stack_is_the_same_in_every_direction(code, stiffer):
    section, moments = ov.Section(PIPE.A, PIPE.Iy, stiffer * PIPE.Iy, PIPE.J), []
    for direction in ("x", (1, 1, 0), (-0.3, 1, 0)):
        model, beams = stack(6, section=section, z_axis=(1, 0.4, 0))
        wind = add_wind(model, code, MemberArea(beams, diameter=1.5), direction=direction)
        moments.append(wind.profile.moment[0])
        assert wind.total_reaction[:3] @ np.cross((0, 0, 1), wind.direction) == pytest.approx(0, abs=1e-2)
    assert moments == pytest.approx([moments[0]] * 3, rel=max(stiffer - 1, 1e-8))


def test_a_softer_mode_across_the_wind_is_not_the_first_mode():
    code = WindGuide1965(region="IV", overrides={"xi": 2, "m": 0.35})
    wind = add_wind(platform(ky=1e5), code, NodeArea(1, area=1, drag=1), direction=(1, 0.04, 0))
    assert wind.period == pytest.approx(2 * np.pi / 10)
    assert wind.base_shear == pytest.approx(1.2 * 55 * 9.80665 * 1.7, rel=1e-3)


def test_sway_shared_with_twist_keeps_its_whole_gust_load():
    model = platform(ky=1e8, eccentricity=0.5, inertia=4e4, twist=4e6)
    wind = add_wind(model, Uniform(1), NodeArea(1, area=1, drag=1))
    assert wind.total_reaction[[0, 5]] == pytest.approx([-2000, 0], abs=1e-6)
    assert "move as one" in wind.trace.notes[0]


def test_more_modes_are_found_until_one_lies_along_the_wind():
    model = platform()
    flaps = model.add_nodes([(i, 5, 10) for i in range(15)])
    model.add_supports(flaps, "ux uy rx ry rz")
    model.add_springs(flaps, uz=np.arange(1, 16))
    model.add_masses(flaps, 1)
    assert add_wind(model, Uniform(1), NodeArea(1, area=1, drag=1)).base_shear == pytest.approx(2000)
    with pytest.raises(InputError, match="none of the 3 modes"):
        add_wind(model, Uniform(1), NodeArea(1, area=1, drag=1), modes=ov.solve_modes(model, 3), name="few")


def test_rayleighs_shape_is_the_sway_under_the_weights():
    model, beams = stack(24)
    wind = add_wind(model, Uniform(1), MemberArea(beams, width=1, drag=1), modes="rayleigh")
    slowness = np.sqrt((1000 + 7850 * PIPE.A) / (2e11 * PIPE.Iy))
    assert wind.period == pytest.approx(2 * np.pi * 60**2 * slowness / np.sqrt(162 / 13), rel=1e-3)
    assert wind.base_shear == pytest.approx(60e3 * (1 + 0.4**2 / (104 / 405)), rel=1e-3)


@pytest.mark.parametrize("ordinates", [lambda z: z - 5, np.arange(13.0)], ids=["function", "at nodes"])
def test_a_given_mode(ordinates):
    model, beams = stack()
    mode = GivenMode(period=1.5, ordinates=ordinates)
    wind = add_wind(model, Uniform(1), MemberArea(beams, width=1, drag=1), modes=mode, ground=-5)
    assert wind.base_shear == pytest.approx(60e3 * 1.75, rel=1e-3)
    assert (wind.trace["T"].value, wind.trace["T"].origin, wind.load.exposure.height) == ((1.5,), "user", 65)


def test_a_lattice_of_trusses_takes_gusts_on_its_own_mass():
    model = ov.Model()
    model.add_nodes([(-2, -2, 0), (2, -2, 0), (2, 2, 0), (-2, 2, 0), (0, 0, 20)])
    model.add_supports(range(4), "pinned")
    legs = model.add_trusses([(i, 4) for i in range(4)], STEEL, ov.Section(A=1e-3))
    wind = add_wind(model, Uniform(1), MemberArea(legs, width=0.1, drag=1), direction=(1, 1, 0))
    steady = wind.load.mean.sum()
    assert wind.base_shear == pytest.approx(steady * 1.75, rel=0.005)  # a straight mode; the legs differ in projection


def test_gusts_that_a_code_puts_on_the_masses_reach_the_model():
    code = WindGuide1965(region="IV", tied_to_building=True)
    wind = add_wind(platform(), code, NodeArea(1, area=1, drag=1))
    assert wind.base_shear == pytest.approx(1.2 * 55 * 9.80665 * 1.35)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"areas": MemberArea(0, width=1)}, "needs its drag"),
        ({"areas": MemberArea(0, width=1, diameter=1)}, "either"),
        ({"areas": MemberArea([0, 1], width=[1, 2, 3], drag=1)}, "one for each of the 2"),
        ({"areas": NodeArea(99, area=1, drag=1)}, "no node 99"),
        ({"areas": []}, "meets nothing"),
        ({"areas": [0, 1]}, "MemberArea"),
        ({"direction": "z"}, "horizontal"),
        ({"code": SP20}, "wind code"),
        ({"modes": "hand"}, "rayleigh"),
        ({"modes": GivenMode(period=1, ordinates=[0, 1])}, "each of the 3 nodes"),
        ({"modes": GivenMode(period=1, ordinates=[0, 0, 0])}, "No mass moves"),
        ({"ground": 100}, "above the ground"),
        ({"name": "dead"}, "exists already"),
    ],
)
def test_bad_input_leaves_the_model_as_it_was(change, message):
    model, beams = stack(2)
    model.add_case("dead")
    with pytest.raises(InputError, match=message):
        add_wind(model, **{"code": Uniform(2), "areas": MemberArea(beams, diameter=1), **change})
    assert list(model.cases) == ["dead"]


def test_a_changed_model_is_refused():
    model, beams = stack(2)
    modes, wind = ov.solve_modes(model, 2), add_wind(model, Uniform(), MemberArea(beams, diameter=1))
    model.add_masses(2, 1e4)
    with pytest.raises(InputError, match="has changed"):
        _ = wind.base_shear
    with pytest.raises(InputError, match="before it was changed"):
        add_wind(model, Uniform(), MemberArea(beams, diameter=1), modes=modes, name="again")


def test_a_slack_brace_takes_no_wind_and_the_period_is_flagged():
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (4, 0, 0), (0, 0, 3), (4, 0, 3)])
    model.add_supports(range(4), ["pinned", "pinned", "uy", "uy"])
    model.add_trusses([(0, 2), (1, 3), (2, 3)], STEEL, ov.Section(A=1e-2))
    braces = model.add_trusses([(0, 3), (1, 2)], STEEL, ov.Section(A=1e-4), tension_only=True)
    wind = add_wind(model, Uniform(), NodeArea(2, area=4, drag=1), modes="rayleigh")
    assert wind.member_forces(braces, at=0.5)[:, 0] == pytest.approx([5000, 0], abs=0.1)
    assert "taut" in wind.trace.notes[0]


def test_a_shell_of_plates_takes_the_wind_of_the_same_tube_as_a_beam():
    shell, code = ov.Model(), SP20(region="IV")
    shell.add_mesh(ov.meshers.cylinder(1.0, 30.0, 16, 30), STEEL, 0.01)
    shell.add_supports(shell.find_nodes(z=0), "fixed")
    rings = np.where(np.isclose(shell.nodes[:, 2], [[0], [30]]).any(axis=0), 0.5, 1)
    areas = NodeArea(np.arange(rings.size), area=60 * rings / rings.sum(), diameter=2)
    tube, beams = stack(height=30, section=ov.Section.pipe(2.01, 0.01), added_mass=0)
    winds = (
        add_wind(shell, code, areas, kind="column"),
        add_wind(tube, code, MemberArea(beams, diameter=2), kind="column"),
    )
    assert winds[0].profile.moment[0] == pytest.approx(
        winds[1].profile.moment[0], rel=0.01
    )  # the 16-gon's period is 2% longer
