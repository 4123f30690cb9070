"""The 1977 guide's clauses beyond the frame's loads, against closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov.codes import EN1998, SP20, SeismicGuide1977
from ostov.errors import OstovError
from ostov.structures import building as parts
from ostov.units import g

NINE, E, I = SeismicGuide1977(intensity=9), 200e9, 2e-3
ROW = parts.ColumnRow(lower=ov.Section(A=100.0, Iy=I, Iz=1e-10, J=1e-10), weight=0, brace=1e-3)
HALL = parts.Hall(
    height=9,
    bay=12,
    bays=2,
    spans=[parts.Span(width=24)],
    rows=[ROW, ROW],
    roof=parts.Roof(kind="sheets", permanent=2000),
    material=ov.Material(E=E),
)
RIGID = ov.Section(A=1e3, Iy=1e2, Iz=1e-4, J=1e-9)
STOREY = parts.Storey(height=6, column=ov.Section(A=1e3, Iy=1e-4, Iz=1e-4, J=1e-9), beam_x=RIGID, permanent=5e3)
BUILDING = parts.Building(bays_x=[12], bays_y=[6], storeys=[STOREY], material=ov.Material(E=E), vertical=False)
FLOOR, SWAY_STIFFNESS = 0.9 * 5e3 * 72, 4 * 12 * E * 1e-4 / 6**3
FRAME = parts.BraceFrame(width=1.2, height=0.9, depth=0.2, area=6e-3, inertia=4e-5)
STEEL = parts.SeismicDetails(resistance=210e6, shear_resistance=130e6, weld_resistance=150e6)
METHODS = pytest.mark.parametrize("method", ["finite-element", "hand"])


def period(weight, stiffness):
    return 2 * math.pi * math.sqrt(weight / g / stiffness)


def coefficient(period):
    return 0.15 * min(max(1 / period, 0.8), 3)


def column(analysis, title, name):
    table = next(each for each in analysis.calculation().tables if each.title == title)
    return next(each for each in table.columns if each.name == name).values


def check(analysis, name):
    return next(each for each in analysis.calculation().checks if each.name == name)


def step(analysis, words):
    return next(each for each in analysis.trace.steps if words in each.meaning)


def test_an_elastic_roof_on_three_frames_has_the_periods_of_two_masses():
    """The middle frame and the pair of end frames, joined by a simple beam of two bays."""
    EI, frame, weight = 2e8, 2 * 3 * E * I / 9**3, 0.9 * 2000 * 24 * 12
    hall = replace(HALL, roof=replace(HALL.roof, stiffness_across=EI))
    beam = 48 * EI / 24**3
    squares, shapes = np.linalg.eigh(np.array([[frame + beam, -beam], [-beam, 2 * frame + beam]]) * g / weight)
    analysis = hall.analyse(seismic=replace(NINE, overrides={"K": 0.2}))
    assert analysis.seismic["across"].period == approx(2 * math.pi / math.sqrt(squares[0]), rel=1e-6)
    middle = np.abs(frame * shapes[0] * shapes.sum(axis=0) * 0.2 * g / squares)
    assert analysis.seismic["across"].shears[1] == approx(middle.max(), abs=middle.min())  # under any modal rule


def test_the_beams_of_an_elastic_roof_touch_no_other_part():
    roof = replace(HALL.roof, stiffness_across=1e10, stiffness_along=1e10)
    hall = replace(HALL, roof=roof, step_height=6, spans=2 * HALL.spans, rows=3 * [ROW])
    (solution,) = hall.analyse(seismic=NINE).solutions
    assert not solution.modes.calculation().trace.cautions


@pytest.mark.parametrize("direction", ["across", "along"])
@pytest.mark.parametrize(("stiffness", "kind"), [(1e15, "concrete-slabs"), (1e-2, "sheets")])
def test_an_elastic_roof_tends_to_its_two_bounds(direction, stiffness, kind):
    hall = replace(HALL, spans=2 * HALL.spans, rows=3 * [ROW])
    codes = {"seismic": EN1998(acceleration=2.0, ground="B", q=1.5), "wind": SP20(region="III")}
    hall = replace(hall, accidental_eccentricity=0, directions="separate")
    elastic = replace(hall, roof=replace(hall.roof, **{f"stiffness_{direction}": stiffness})).analyse(**codes)
    bound = replace(hall, roof=replace(hall.roof, kind=kind)).analyse(**codes)
    assert elastic.seismic[direction].shears == approx(bound.seismic[direction].shears, rel=1e-4)
    assert elastic.wind[direction].shears == approx(bound.wind[direction].shears, rel=1e-4)


@METHODS
def test_the_joints_and_local_loads_of_a_hall(method):
    details = parts.SeismicDetails(joint_width=0.15, neighbour_sway=0.1, wall_joint_width=0.1, wall_tier=3)
    walls, slabs = parts.Walls(weight=1e-3, post_spacing=6), replace(HALL.roof, kind="concrete-slabs")
    analysis = replace(HALL, roof=slabs, walls=walls, details=details, method=method).analyse(seismic=NINE)
    weight, stiffness = 0.9 * 2000 * 24 * 24, 6 * 3 * E * I / 9**3
    sway = weight * coefficient(period(weight, stiffness)) / stiffness
    joint = check(analysis, "Width of the seismic joint")
    assert (joint.demand, joint.verdict) == (approx(math.ceil((sway + 0.12) / 0.05) * 0.05), "passes")
    assert check(analysis, "Width of the wall joints").demand == approx(1.5 * sway / 3 + 0.02, rel=1e-4)
    along = coefficient(period(weight, 2 * E * 1e-3 / 15 * 0.8**2))
    wall = 0.9e-3 * max(along, 0.2)
    assert column(analysis, "Local seismic loads", "Per area")[:3] == approx([wall, 4.5e-4, 4.5e-4], rel=1e-4)
    assert float(step(analysis, "moment in a wall post")) == approx(wall * 6 * 81 / 8, rel=1e-4)
    assert column(analysis, "Supports of the roof", "Shear across") == approx(2 * [sway * stiffness / 6], rel=1e-4)


def test_the_roof_bracing_is_a_simple_beam():
    bracing = parts.RoofBracing(depth=6, truss_depth=3, truss_weight=400, chord_capacity=1e5, side_inertia=0.01)
    cranes = parts.BridgeCranes(bridge=4e5, wheelbase=6)
    details = parts.SeismicDetails(roof_bracing=bracing, post_inertia=1e-4)
    hall = replace(HALL, step_height=6, spans=[parts.Span(width=24, cranes=cranes)], method="hand")
    analysis = replace(hall, walls=parts.Walls(post_spacing=6), details=details).analyse(
        seismic=replace(NINE, overrides={"K": 0.2})
    )
    top, bottom = (0.2 * 0.9 * weight * 24 / 2 for weight in (1800, 200))  # N/m on each of two trusses
    assert check(analysis, "Chords of the top bracing").demand == approx(top * 24**2 / 8 / 6)
    title = "Bracing of the bottom chords"
    assert column(analysis, title, "End diagonal") == approx([bottom * 9 * math.sqrt(2)])
    assert column(analysis, title, "Roof truss, least N") == approx([1800 * 6 * 72 / 3 - bottom * 12])
    assert column(analysis, "Vertical bracing at the end of the roof", "At the top chord") == approx(2 * [top * 12])
    propped = (2 / 3) ** 2 * (3 - 2 / 3) / 2  # of a cantilever that is loaded at two thirds of its height
    assert float(step(analysis, "crane load on a bracing")) == approx(0.2 * 0.5 * 1e5 * 1.5 * propped)
    lag = analysis.seismic["across"].sway * (2 / 3 - propped)
    assert float(step(analysis, "holds back")) == approx(3 * E * 1e-4 * lag / (6 * 3))


@METHODS
def test_the_details_of_a_mirrored_hall_are_mirrored(method):
    bracing = parts.RoofBracing(depth=6, truss_depth=3, truss_weight=400, truss_spacing=6)
    spans = [parts.Span(width=18, extra=1e5, cranes=parts.BridgeCranes(bridge=2e5, wheelbase=4)), parts.Span(width=24)]
    rows = [replace(ROW, lower=replace(ROW.lower, Iy=each * I), brace=each * 1e-3) for each in (1, 3, 2)]
    hall = replace(HALL, step_height=6, walls=parts.Walls(weight=500, top_height=4, post_spacing=6), method=method)

    def tables(order, span):
        lantern = parts.Lantern(span=span, width=6, length=12, height=3, side_weight=2e3)
        details = replace(STEEL, roof_bracing=bracing, lanterns=[lantern])
        return replace(hall, spans=spans[::order], rows=rows[::order], details=details).analyse(seismic=NINE)

    for own, other in zip(tables(1, 0).detail_tables, tables(-1, 1).detail_tables, strict=True):
        order = -1 if own.columns[0].name in ("Row", "Span") else 1
        for first, second in zip(own.columns, other.columns, strict=True):
            assert not first.unit or first.values == approx(second.values[::order], rel=1e-6, nan_ok=True), own.title


def test_a_brace_frame_stretches_as_a_model_of_it_does():
    model, steel = ov.Model(), ov.Material(E=E)
    nodes = model.add_nodes([(0, 0, 0), (1.2, 0, 0), (1.2, 0, 0.9), (0, 0, 0.9)])
    model.add_beams([(0, 1), (1, 2), (2, 3), (3, 0)], steel, ov.Section(6e-3, 4e-5, 4e-5, 1e-6))
    model.add_supports(nodes, "uy rx rz")
    model.add_supports([0, 1], ["ux uz", "uz"])
    model.add_case("pull").add_nodal(2, fx=0.8, fz=0.6)
    stretch = ov.solve_static(model)["pull"].displacements[2, [0, 2]] @ (0.8, 0.6)
    stiffness = 0.8**2 / (13.5 / E / 1e-3 + stretch)
    analysis = replace(HALL, brace_frame=FRAME, details=STEEL).analyse(seismic=NINE)
    T = period(0.9 * 2000 * 12 * 24, stiffness)
    assert analysis.seismic["along"].period == approx(T, rel=1e-3)
    shear = analysis.seismic["along"].shears[0]  # a frame of the cross's proportions: each half takes half
    stress = max(shear / 2 / 6e-3 + 0.375 * shear * 0.6 / 4e-4, 0.375 * shear / 6e-3 + shear / 2 * 0.45 / 4e-4)
    assert check(analysis, "Corner welds of the brace frames").demand == approx(stress)
    assert check(analysis, "Strength of the crosses").demand == approx(shear / 0.8 / 1e-3 / 1.4)


def test_a_building_with_brace_frames_loads_one_diagonal():
    storey, bracing = replace(STOREY, height=9, brace=1e-3), [parts.Bracing(direction="x", lines=[0, 1], bays=[0])]
    building = replace(BUILDING, storeys=[storey], bracing=bracing, joints_x="pinned", base="pinned", details=STEEL)
    analysis = replace(building, brace_frame=FRAME).analyse(seismic=NINE)
    T = period(FLOOR, 2 * E * FRAME.equivalent_area(1e-3, 12, 9) / 15 * 0.8**2)
    assert analysis.seismic["x"].period == approx(T, rel=1e-4)
    assert check(analysis, "Strength of the braces").demand == approx(FLOOR * coefficient(T) / 1.6 / 1.4e-3, rel=1e-4)
    assert not any("Euler" in each.name for each in analysis.checks)


def test_compressed_braces_take_the_buckling_curve_and_the_working_factor():
    row = replace(ROW, brace_inertia=1e-3 * (15 / 60) ** 2)  # a slenderness of 60
    hall = replace(HALL, rows=[row, row], tension_only=False)

    def stability(**changes):
        analysis = replace(hall, details=replace(STEEL, **changes)).analyse(seismic=NINE)
        return check(analysis, "Stability of the crosses"), analysis.seismic["along"].brace_forces[0]

    for cold, factor in ((False, 1.125), (True, 1.0)):
        found, force = stability(buckling_curve=[(40, 0.9), (80, 0.7)], cold=cold)
        assert found.demand == approx(force / (0.8 * 1e-3 * factor))
    assert "covers 60" in stability(buckling_curve=[(70, 0.8), (80, 0.7)])[0].reason


def test_masonry_walls_stiffen_the_hall_and_have_a_greatest_height():
    walls, slabs = (
        parts.Walls(self_bearing=True, stiffness=5e7, top_height=1),
        replace(HALL.roof, kind="concrete-slabs"),
    )
    analysis = replace(HALL, walls=walls, roof=slabs).analyse(seismic=NINE)
    assert analysis.seismic["across"].period == approx(period(1800 * 576, 3 * (6 * E * I + 48 * 5e7) / 9**3))
    height = check(analysis, "Height of the self-bearing walls")
    assert (height.demand, height.capacity, height.verdict) == (10, 9, "fails")


def test_the_trolleys_and_load_of_hung_cranes_shake_vertically():
    truss = parts.RoofTruss(depth=3, top_chord=5e-3, bottom_chord=3e-3, diagonals=3e-3, posts=2e-3)
    span = parts.Span(width=24, truss=truss, hung_cranes=3e4, hung_trolleys=1e4, hung_capacity=1e5)
    weights = replace(HALL, spans=[span]).analyse(seismic=NINE).trusses[0].weights
    assert weights == approx((1800 + 0.5 * 7e4 / 576) * 36)


@METHODS
def test_cranes_lengthen_the_period_across_and_bend_their_columns(method):
    cranes = parts.StoreyCranes(bay=0, level=4, bridge=1e5, wheelbase=3, wheel_load=8e4)
    analysis = replace(BUILDING, storeys=[replace(STOREY, cranes=[cranes])], method=method).analyse(seismic=NINE)
    T = period(FLOOR + 0.8e5, SWAY_STIFFNESS)
    assert [analysis.seismic[axis].period for axis in "xy"] == approx([T, period(FLOOR, SWAY_STIFFNESS)], rel=1e-4)
    shear = coefficient(T) * (FLOOR + 0.8e5 * (method != "hand"))  # clause 2.49 leaves the bridges out
    assert analysis.seismic["x"].shears[0] == approx(shear, rel=1e-4)
    local = 0.5 * 1e5 / 4 * 1.5 * 0.1 * 3 * 4 * 2**2 / 6**2  # at the foot of a bar with fixed ends
    foot = analysis.special_forces(analysis.frame.columns[0, 0, 0], at=0)
    assert foot.max[4] == approx(shear / 4 * 3 + local, rel=1e-3)
    reactions = analysis.with_gravity["seismic"].of(lambda result: result.reactions[analysis.frame.nodes[0], 2].sum())
    assert reactions.max == approx(FLOOR + 0.5 * (8e4 + 2.5e4) * 1.5)


def test_cranes_may_travel_either_way_and_bear_on_their_offset():
    def corner(travel, **bays):
        cranes = parts.StoreyCranes(bay=0, level=4, bridge=1e5, wheelbase=3, girder=2e3, offset=0.4, travel=travel)
        analysis = replace(BUILDING, storeys=[replace(STOREY, cranes=[cranes])], **bays).analyse(seismic=NINE)
        return analysis, np.abs(analysis.gravity.member_forces(analysis.frame.columns[0, 0, 0], (0.666666, 0.666667)))

    (first, forces), (turned, _) = corner("y"), corner("x", bays_x=[6], bays_y=[12], slabs_span="x")
    assert forces[:, 4].sum() == approx(0.9 * 6e3 * 0.4, rel=1e-3)
    title = "Members, special combination"
    assert column(first, title, "My")[0] == approx(column(turned, title, "Mz")[0], rel=1e-6)


@pytest.mark.parametrize(
    ("joints", "root", "moment"), [("pinned", math.pi, 4 / math.pi**3), ("rigid", 4.73004, 2 * 0.8309 / 4.73004**2)]
)
def test_floor_beams_shake_as_a_uniform_beam_does(joints, root, moment):
    """The moment is that of the first mode; the third adds under 1 %."""
    beam, load = ov.Section(A=0.01, Iy=4e-4, Iz=1e-5, J=1e-6), 0.9 * 5e3 * 3
    storey = replace(STOREY, column=replace(RIGID, Iz=1e2), beam_x=beam)
    analysis = replace(BUILDING, storeys=[storey], joints_x=joints, vertical=None).analyse(seismic=NINE)
    (found,), T = analysis.vertical, 2 * math.pi * 12**2 / root**2 * math.sqrt(load / g / E / 4e-4)
    assert found.period == approx(T, rel=3e-3)
    assert found.seismic_moment == approx(coefficient(T) * moment * load * 12**2, rel=0.01)
    gravity = load * 12**2 / (8 if joints == "pinned" else 12)
    assert max(found.greatest_moment, -found.least_moment) == approx(gravity + found.seismic_moment, rel=1e-4)
    assert not any("vertical" in caution for caution in analysis.trace.cautions)


def test_each_span_of_a_slender_beam_has_its_own_vertical_mode():
    """The beam is weak sideways, where the slab holds it, and the short span has little of the mass."""
    storey = replace(STOREY, beam_x=ov.Section(A=0.01, Iy=4e-4, Iz=1e-8, J=1e-10), beam_y=RIGID)
    single = replace(BUILDING, storeys=[storey], joints_x="pinned", vertical=True)
    one, many = (replace(single, bays_x=bays).analyse(seismic=NINE) for bays in ([12], [12, 5, 12]))
    assert many.vertical[0].seismic_moment == approx(one.vertical[0].seismic_moment, rel=2e-3)
    assert not any("of the mass" in caution for caution in many.trace.cautions)


def test_the_joints_of_a_building_take_the_forces_at_the_face():
    joint = parts.BeamJoint(
        widening=1.5, plate_height=0.4, plate_width=0.1, plate_thickness=0.008, weld_leg=0.006, diaphragm=0.016
    )
    beam, box = ov.Section.i_beam(0.2, 0.5, 0.01, 0.016), ov.Section.box(0.3, 0.3, 0.012)
    storey = replace(STOREY, column=box, beam_x=beam, beam_joint=joint)
    analysis = replace(BUILDING, storeys=[storey], details=STEEL).analyse(seismic=NINE)
    face = analysis.special_forces(analysis.frame.beams_x[0, 0, 0], at=0.15 / 12)
    force = max(face.max[4], -face.min[4]) / 0.484
    assert check(analysis, "Beam joints: flanges").demand == approx(force / (0.3 * 0.016 * 1.4))
    assert check(analysis, "Beam joints: diaphragms").demand == approx(0.8 * force / (0.3 * 0.016 * 1.4))
    assert check(analysis, "Beam joints: panel").demand == approx(force / (box.A / 4 * 1.4))
    assert check(analysis, "Beam joints: thickness of the diaphragms").verdict == "fails"
    assert "widened_length" in check(analysis, "Beam joints: weld under the plastic hinge").reason


def test_the_local_loads_and_eccentricity_of_a_floor():
    storey = replace(STOREY, equipment=[parts.Equipment(weight=1e5, x=9, y=3)])
    analysis = replace(BUILDING, storeys=[storey], details=parts.SeismicDetails()).analyse(seismic=NINE)
    assert analysis.trace["e_x"].array == approx([3 * 0.8e5 / (FLOOR + 0.8e5)], rel=1e-4)
    assert "e_y" not in analysis.trace
    K = coefficient(period(FLOOR + 0.8e5, SWAY_STIFFNESS))
    assert column(analysis, "Local seismic loads", "Equipment") == approx([0.8e5 * max(K, 0.2)], rel=1e-4)


@pytest.mark.parametrize("structure", [HALL, BUILDING], ids=["hall", "building"])
def test_what_is_not_given_is_not_checked_and_the_wind_factor_is_ours(structure):
    name, asked = "Joints, local loads and bracing", replace(structure, details=parts.SeismicDetails())
    plain = structure.analyse(seismic=NINE, wind=SP20(region="III"))
    assert "details" in check(plain, name).reason and not plain.detail_tables
    assert any(each.symbol == "against_wind" and "own choice" in each.standard for each in plain.trace.unconfirmed)
    assert "details.joint_width" in check(asked.analyse(seismic=NINE), "Width of the seismic joint").reason
    assert "1977" in check(asked.analyse(seismic=EN1998(acceleration=2.0, ground="B", q=1.5)), name).reason


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: replace(HALL, brace_frame=FRAME, tension_only=False), "tension_only"),
        (lambda: replace(HALL, brace_frame=replace(FRAME, width=13)).analyse(seismic=NINE), "does not fit"),
        (lambda: replace(BUILDING, brace_frame=FRAME), "Give bracing"),
        (lambda: parts.SeismicDetails(buckling_curve=[(100, 0.6), (50, 0.9)]), "rising order"),
        (lambda: parts.Walls(stiffness=1e6), "self_bearing"),
        (lambda: replace(STOREY, cranes=[parts.StoreyCranes(bay=0, level=7, bridge=1, wheelbase=1)]), "level"),
    ],
)
def test_bad_input_is_refused(make, words):
    with pytest.raises(OstovError, match=words):
        make()
