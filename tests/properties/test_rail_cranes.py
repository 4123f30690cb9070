"""What must hold of bridge, gantry and portal cranes, and of a crane by its parts, on what the user reads."""

from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest
from examples_summary import EXAMPLES
from pytest import approx

from ostov.codes import EN1998, SP14, Gost1451, Gost24756Seismic, SeismicGuide1977
from ostov.codes.tanks_textbook import TextbookSeismic
from ostov.io import read_job
from ostov.structures.crane import CraneBeam, CraneParts

WIND = Gost1451(region="III", dynamic_factor=1.2)
SEISMIC_CODES = [
    SeismicGuide1977(intensity=8),
    Gost24756Seismic(intensity=8),
    TextbookSeismic(intensity=8, slenderness=2),
    SP14(intensity=8, soil="II", k1=0.4),
    EN1998(acceleration=2.0, ground="B", q=1.5),
]
BRIDGE, GANTRY, PORTAL, PARTS = (
    read_job(EXAMPLES / f"{name}.toml").structure
    for name in ("bridge-crane", "gantry-crane", "portal-crane", "crane-parts")
)
TUBULAR = replace(
    GANTRY,
    gauge=None,
    hinged_legs=None,
    girder=CraneBeam(shape="tube", depth=1.4, thickness=0.012),
    leg=CraneBeam(shape="tube", depth=0.6, thickness=0.012),
    end_beam=CraneBeam(shape="i-beam", depth=0.6, width=0.3, thickness=0.02, web=0.012),
)
PORTAL = replace(
    PORTAL, raised_angle=None, jib=replace(PORTAL.jib, length=8, panels=4), rails=replace(PORTAL.rails, wheelbase=8)
)
CRANES = {"bridge": BRIDGE, "gantry": GANTRY, "tubular gantry": TUBULAR, "portal": PORTAL, "parts": PARTS}


def figures(crane, **codes):
    analysis = crane.analyse(**codes)
    if isinstance(crane, CraneParts):
        normal = [part.normal_force for parts in analysis.parts.values() for part in parts.values()]
        return np.array([*analysis.forces.values(), *analysis.moments.values(), analysis.motor_force, *normal])
    winds = [wind.force for wind in analysis.winds.values()]
    return np.array([*winds, analysis.motor_force, analysis.wheel_loads().max.max(), analysis.along_rails().max.max()])


def design_figures(crane, **codes):
    analysis = crane.analyse(**codes)
    loads, overturning = analysis.corner_loads(), [check.utilisation for check in analysis.checks if check.steps]
    forces = [each().max.max() for each in (analysis.along_rails, analysis.across_rails)]
    return np.array([loads.min.min(), loads.max.max(), *forces, *overturning])


def nudged(value, random):
    """Every measure within a description, changed by up to 1%. Counts, right angles and the nominal load stay."""
    if is_dataclass(value):
        names = (each.name for each in fields(value) if each.name != "load")
        return replace(value, **{name: nudged(getattr(value, name), random) for name in names})
    if isinstance(value, list | tuple):
        return [nudged(each, random) for each in value]
    return value * random.uniform(0.99, 1.01) if type(value) is float and value != np.pi / 2 else value


def test_a_gantry_may_be_mirrored():
    mirrored = replace(GANTRY, cantilevers=GANTRY.cantilevers[::-1], hinged_legs="left", cab_position=10.0)
    assert design_figures(mirrored, wind=WIND) == approx(design_figures(GANTRY, wind=WIND), rel=1e-6)


def test_a_bridge_may_be_mirrored():
    mirrored, codes = replace(BRIDGE, cab_position=9.0), {"wind": WIND, "seismic": SEISMIC_CODES[-1]}
    assert design_figures(mirrored, **codes) == approx(design_figures(BRIDGE, **codes), rel=1e-5)


def test_no_slew_presses_a_corner_of_an_oblong_portal_harder():
    analysis = PORTAL.analyse()
    _, _, weight, mx, my, _ = analysis["jib across the rails"].results["weight"].reaction_resultant
    slews = np.radians(np.arange(0, 90, 0.1))
    statics = weight / 4 + np.hypot(mx, my) * (np.cos(slews) / 10.5 + np.sin(slews) / 8).max() / 2
    assert analysis.corner_loads("out of service").max == approx(np.full((2, 2), statics), rel=1e-5)


@pytest.mark.parametrize("name", CRANES)
def test_no_jump_in_the_wind(name):
    crane = CRANES[name]
    assert figures(nudged(crane, np.random.default_rng(1)), wind=WIND) == approx(figures(crane, wind=WIND), rel=0.06)


@pytest.mark.parametrize("code", SEISMIC_CODES, ids=lambda code: code.title)
def test_a_bridge_may_be_mirrored_and_nudged_in_an_earthquake(code):
    changed = nudged(replace(BRIDGE, cab_position=9.0), np.random.default_rng(1))
    assert design_figures(changed, seismic=code) == approx(design_figures(BRIDGE, seismic=code), rel=0.04)


def test_no_jump_as_the_cab_or_the_trolley_meets_a_leg():
    def at(gap):
        trolley = replace(GANTRY.trolley, approach=4.5 + gap)
        return design_figures(replace(GANTRY, cab_position=-12.5 + gap, trolley=trolley), wind=WIND)

    assert np.array([at(0.004), at(0.006)]) == approx(np.array([at(0.0)] * 2), rel=5e-3)  # 6 mm on an arm of 2 m


@pytest.mark.parametrize(
    ("change", "step"),
    [
        ({"girder": replace(BRIDGE.girder, depth=1.49)}, "the length of a bar over its width is 15"),
        ({"hook": replace(BRIDGE.hook, load=16100)}, "the hook load in kg is 1.6e+04"),
        ({"hook": replace(BRIDGE.hook, lift=10)}, "the height of a wind area in m is 10"),
    ],
)
def test_a_step_of_the_standard_is_announced(change, step):
    assert any(step in note for note in replace(BRIDGE, **change).analyse(wind=WIND).trace.cautions)


@pytest.mark.parametrize("crane", [BRIDGE, PARTS], ids=["bridge", "parts"])
def test_an_override_that_the_trace_shows_reaches_the_figures(crane):
    before = figures(crane, wind=WIND)
    steps = {step.symbol: step for step in crane.analyse(wind=WIND).trace.steps}
    # The tower crane's test tries the symbols of what all cranes share.
    own = (symbol for symbol in steps if crane is PARTS or "girder" in symbol or "trolley" in symbol)
    for symbol, step in ((symbol, steps[symbol]) for symbol in own):
        trials = (replace(WIND, overrides={symbol: factor * step.array.min()}) for factor in (0.9, 2))
        assert any(figures(crane, wind=code) != approx(before, rel=1e-9) for code in trials), symbol


def test_an_override_without_a_wind_is_reported():
    cautions = replace(BRIDGE, overrides={"c_girders": 2.0}).analyse().trace.cautions
    assert any("'c_girders' had no effect" in note for note in cautions)
