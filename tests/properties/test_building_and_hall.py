"""What must hold of buildings and halls under every code: no design figure depends on chance, or jumps unannounced."""

from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov.codes import EN1998, SP14, SP20, EN1991Wind, Gost24756Seismic, Gost24756Wind, SeismicGuide1977, WindGuide1965
from ostov.structures import building as parts

GUIDE = SeismicGuide1977(intensity=8)
CODES = {
    "guides": {"seismic": GUIDE, "wind": WindGuide1965(region="III")},
    "gost": {"seismic": Gost24756Seismic(intensity=8), "wind": Gost24756Wind(region="III")},
    "sp": {"seismic": SP14(intensity=8, soil="II", k1=0.4), "wind": SP20(region="III")},
    "eurocodes": {"seismic": EN1998(acceleration=2.0, ground="B", q=1.5), "wind": EN1991Wind(speed=24, terrain="II")},
}
every_code = pytest.mark.parametrize("codes", CODES.values(), ids=CODES)
BEAM = ov.Section(A=0.01, Iy=4e-4, Iz=2e-5, J=1e-6)
STOREY = parts.Storey(
    height=5,
    column=ov.Section(A=0.02, Iy=3e-4, Iz=2e-4, J=2e-6),
    beam_x=BEAM,
    beam_y=replace(BEAM, Iy=3e-4),
    permanent=5e3,
    short_term=2e3,
    equipment=[parts.Equipment(weight=2e5, x=4, y=7)],
    eccentricity=(0.5, -0.2),
    count=2,
)
BUILDING = parts.Building(bays_x=[14, 19], bays_y=[9], storeys=[STOREY], walls=1e3)
ROWS = [
    parts.ColumnRow(lower=ov.Section(A=0.02, Iy=inertia, Iz=1e-4, J=1e-6), weight=2e4, brace=inertia)
    for inertia in (1e-3, 3e-3, 2e-3)
]
HALL = parts.Hall(
    height=10,
    step_height=7,
    bay=12,
    bays=2,
    spans=[parts.Span(width=15, cranes=parts.BridgeCranes(bridge=2e5, wheelbase=4)), parts.Span(width=21)],
    rows=ROWS,
    roof=parts.Roof(kind="concrete-slabs", permanent=2500, snow=1e3),
    walls=parts.Walls(weight=400, top_height=2),
    braced_bays=[0],
    eccentricity=(1.0, 0.5),
)


def figures(structure, codes):
    """The summary, and the extremes of each column of the tables of design forces."""
    calculation = structure.analyse(**codes).calculation()
    found = {each.name: each.value for each in calculation.summary}
    for table in (table for table in calculation.tables if table.title.startswith(("Members", "Feet"))):
        for column in (column for column in table.columns if column.unit):
            found[f"{table.title}: {column.name}"] = np.abs(column.values).max()
    return found


def nudged(value, place=""):
    """The record with each of its numbers in turn 1% larger, and the place of that number."""
    if is_dataclass(value):
        for name in (field.name for field in fields(value) if field.init):
            for where, new in nudged(getattr(value, name), f"{place}.{name}"):
                yield where, replace(value, **{name: new})
    elif isinstance(value, list | tuple) and not place.endswith("braced_bays"):
        for index, item in enumerate(value):
            for where, new in nudged(item, f"{place}[{index}]"):
                yield where, [*value[:index], new, *value[index + 1 :]]
    elif type(value) in (int, float) and value and not place.endswith((".count", ".bays")):
        yield place, 1.01 * value


@every_code
def test_a_building_may_be_mirrored_or_have_its_axes_swapped(codes):
    own = figures(BUILDING, codes)
    storey = replace(STOREY, equipment=[parts.Equipment(weight=2e5, x=29, y=7)], eccentricity=(-0.5, -0.2))
    assert figures(replace(BUILDING, bays_x=[19, 14], storeys=[storey]), codes) == approx(own, rel=1e-6)
    storey = replace(
        STOREY,
        column=replace(STOREY.column, Iy=2e-4, Iz=3e-4),
        beam_x=STOREY.beam_y,
        beam_y=BEAM,
        equipment=[parts.Equipment(weight=2e5, x=7, y=4)],
        eccentricity=(-0.2, 0.5),
    )
    swapped = figures(replace(BUILDING, bays_x=[9], bays_y=[14, 19], storeys=[storey], slabs_span="x"), codes)
    for name in (name for name in own if " along x" in name):
        assert swapped[name.replace(" along x", " along y")] == approx(own[name], rel=1e-6), name
    for name in (name for name in own if name.endswith(" N")):
        assert swapped[name] == approx(own[name], rel=1e-6), name


@every_code
@pytest.mark.parametrize("roof", ["concrete-slabs", "sheets"])
def test_a_hall_may_be_mirrored(codes, roof):
    hall = replace(HALL, roof=replace(HALL.roof, kind=roof))
    mirrored = replace(hall, spans=hall.spans[::-1], rows=ROWS[::-1], braced_bays=[1], eccentricity=(-1.0, -0.5))
    assert figures(mirrored, codes) == approx(figures(hall, codes), rel=1e-6)


@every_code
def test_two_periods_may_meet(codes):
    def square(ratio):
        column = ov.Section(A=0.02, Iy=2e-4 * ratio, Iz=2e-4, J=2e-6)
        storey = replace(STOREY, column=column, beam_y=BEAM, equipment=[], eccentricity=(0.01, 0.01))
        return figures(replace(BUILDING, bays_x=[9], storeys=[storey]), codes)

    assert square(1.0) == approx(square(1.001), rel=0.01)


@pytest.mark.parametrize("structure", [BUILDING, HALL], ids=["building", "hall"])
@pytest.mark.parametrize("index", range(len(CODES)), ids=CODES)
def test_one_percent_of_an_input_makes_no_jump(structure, index):
    codes, changed = list(CODES.values())[index], list(nudged(structure))
    own = figures(structure, codes)
    for number in np.random.default_rng(index).choice(len(changed), 3, replace=False):
        place, other = changed[number]
        assert figures(other, codes) == approx(own, rel=0.05, abs=1e-6), place


@pytest.mark.parametrize(
    ("structure", "code", "words"),
    [
        (replace(HALL, height=8, spans=[parts.Span(width=15)] * 2), GUIDE, "the height in m is within 2% of 8"),
        (replace(HALL, height=7.5, spans=[parts.Span(width=18)] * 2), GUIDE, "span in m is within 2% of 18"),
        (replace(HALL, walls=parts.Walls(post_spacing=2.97)), GUIDE, "post_spacing does not divide"),
        (replace(BUILDING, bays_x=[15, 15]), CODES["sp"]["seismic"], "accidental torsion starts"),
        (replace(HALL, rows=[replace(row, brace_inertia=1e-6) for row in ROWS]), GUIDE, "brace_inertia had no effect"),
        (replace(HALL, method="hand", eccentricity=(0, 0), directions="srss"), GUIDE, "directions had no effect"),
        (replace(BUILDING, combination=parts.Combination(crane_bridge=1)), GUIDE, "crane_bridge had no effect"),
        (HALL, replace(GUIDE, overrides={"modes": 2}), "'modes' had no effect"),
    ],
)
def test_a_step_or_an_idle_input_is_announced(structure, code, words):
    assert any(words in caution for caution in structure.analyse(seismic=code).trace.cautions)


@pytest.mark.parametrize("method", ["finite-element", "hand"])
@pytest.mark.parametrize("kind", ["building", "hall"])
def test_an_override_reaches_the_forces(kind, method):
    even = replace(STOREY, equipment=[], eccentricity=(0, 0))
    structures = {
        "building": replace(BUILDING, bays_x=[9], storeys=[even], method=method),
        "hall": replace(HALL, eccentricity=(0, 0), method=method),
    }
    doubled = {"seismic": replace(GUIDE, overrides={"Kc": 0.1}), "wind": SP20(region="III", overrides={"w0": 760})}
    own, twice = (figures(structures[kind], each) for each in ({"seismic": GUIDE, "wind": SP20(region="III")}, doubled))
    names = [name for name in own if name.startswith(("Seismic", "Wind"))]
    assert len(names) >= 12
    for name in names:
        assert twice[name] >= (2 - 1e-9) * own[name], name  # a stronger wind has a larger dynamic factor too
        assert name.startswith("Wind") or twice[name] == approx(2 * own[name]), name


def test_an_override_of_the_acceleration_reaches_the_rows_under_slabs():
    low, high = (HALL.analyse(seismic=replace(GUIDE, overrides={"Sa": each})).seismic["along"] for each in (0.1, 0.2))
    assert high.brace_forces == approx(2 * low.brace_forces)
