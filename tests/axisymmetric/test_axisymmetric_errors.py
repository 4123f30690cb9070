import pytest

import ostov as ov

STEEL = ov.Material(E=210e9, nu=0.3, density=7850)


def wall(held="fixed"):
    model = ov.AxisymmetricModel()
    model.add_line((5, 0), (5, 8), STEEL, 0.012)
    if held:
        model.add_supports((5, 0), held)
    case = model.add_case("load")
    case.add_pressure(0, 1e3)
    return model, case


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m, c: m.add_line((-5, 0), (5, 8), STEEL, 0.01), "negative radius"),
        (lambda m, c: m.add_line((0, 0), (0, 8), STEEL, 0.01), "add_column"),
        (lambda m, c: m.add_line((5, 8), (5, 8), STEEL, 0.01), "no length"),
        (lambda m, c: m.add_line((5, 8), (5, 9), STEEL, 12), "in metres"),
        (lambda m, c: m.add_line((5, 8), (5, 9), STEEL, 0), "Thickness"),
        (lambda m, c: m.add_line((5, 8), (5, 9), STEEL, (0.1, 0.2, 0.3)), "thickness"),
        (lambda m, c: m.add_line((5, 8, 0), (5, 9), STEEL, 0.1), "pair"),
        (lambda m, c: m.add_line((5, 8), (5, 9), "steel", 0.1), "Material"),
        (lambda m, c: m.add_arc((5, 8), (0, 12), (0, 8), STEEL, 0.01), "one circle"),
        (lambda m, c: m.add_arc((5, 8), (0, 13), (0, 8), STEEL, 0.01, clockwise=True), "reaches the axis"),
        (lambda m, c: m.add_supports((5, 8), "ux"), "ur, uz"),
        (lambda m, c: m.add_supports([(5, 0), (5, 8)], ["fixed", "ur"]), "one set"),
        (lambda m, c: m.add_rings((0, 8), STEEL, ov.Section(A=1)), "radius of a ring"),
        (lambda m, c: c.add_pressure(3, 1.0), "no segment 3"),
        (lambda m, c: c.add_pressure(0, 1.0, harmonic=1.5), "whole number"),
        (lambda m, c: c.add_pressure(0, [1, 2], heights=[3, 1]), "rising"),
        (lambda m, c: c.add_liquid(0, float("nan")), "finite"),
        (lambda m, c: c.add_ring((5, 8), ft=1), "Torque"),
        (lambda m, c: c.add_gravity(direction="y"), "xz plane"),
        (lambda m, c: c.add_temperature(0, 10), "alpha"),
        (lambda m, c: ov.solve_modes(m, 1, under="load"), "under"),
        (lambda m, c: ov.solve_modes(m, None), "their number"),
        (lambda m, c: ov.solve_static(m)["load"].shell_forces(0, 4.0), "fraction"),
        (lambda m, c: ov.solve_static(m)["load"].reactions((5, 8)), "no support"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(mistake, message):
    model, case = wall()
    before = model.store.version, case.store.version
    with pytest.raises(ov.InputError, match=message):
        mistake(model, case)
    assert (model.store.version, case.store.version) == before


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m: m.add_line((5, 8.01), (0, 9), STEEL, 0.01), r"disconnected.*0\.01 m"),
        (lambda m: m.add_line((5, 6), (5, 2), STEEL, 0.01), "overlap"),
        (lambda m: m.add_supports((5.1, 4)), r"nearest point is \(5, 4\)"),
        (lambda m: m.add_column((5, 0), (0, 7), STEEL, ov.Section(A=1)), "meets no shell"),
    ],
)
def test_a_faulty_meridian(mistake, message):
    model, _ = wall()
    mistake(model)
    with pytest.raises(ov.InputError, match=message):
        ov.solve_static(model)


@pytest.mark.parametrize(("held", "message"), [("", "unsupported"), ("ur rot", "unsupported"), ("uz", "slide")])
def test_an_unsupported_shell(held, message):
    model, case = wall(held)
    case.add_gravity(direction="x")
    with pytest.raises(ov.MechanismError, match=message):
        ov.solve_static(model)


def test_a_shell_that_tips_over():
    with pytest.raises(ov.MechanismError, match="tip over"):
        ov.solve_modes(wall("ur ut")[0], 1)


def test_a_moment_on_a_hinge():
    model, case = wall()
    model.add_hinges((5, 4))
    case.add_ring((5, 4), moment=1.0)
    with pytest.raises(ov.MechanismError, match=r"hinge at \(5, 4\)"):
        ov.solve_static(model)


def test_a_support_too_soft_to_solve_for():
    model, case = wall("")
    model.add_springs((5, 0), uz=1e-7)
    case.add_gravity()
    with pytest.raises((ov.SolveError, ov.MechanismError)):
        ov.solve_static(model)


@pytest.mark.filterwarnings("ignore:.*(buckling load|beyond small deflections)")
def test_warnings():
    model, case = wall()
    with pytest.warns(ov.OstovWarning, match="too thick"):
        model.add_line((5, 8), (5, 9), STEEL, 0.8)
    floor = model.add_line((5, 0), (0, 0), STEEL, 0.01)
    with pytest.warns(ov.OstovWarning, match="opposite faces"):
        case.add_liquid([floor, 0], 5)
    model.add_line((4, 0), (4.999, 4), STEEL, 0.01)
    with pytest.warns(ov.OstovWarning, match="not joined"):
        ov.solve_static(model)


def test_the_tip_of_a_cone_warns_in_higher_harmonics():
    readings = []
    for refinement in (1, 3):
        model = ov.AxisymmetricModel(refinement=refinement)
        roof = model.add_line((5, 0), (0, 3), ov.Material(E=2e11), 0.01)
        model.add_supports((5, 0), "fixed")
        model.add_case("oval").add_pressure(roof, 1e3, harmonic=2)
        result = ov.solve_static(model)["oval"]
        readings.append(result.shell_forces(roof, 0.996).M_meridian)
        with pytest.warns(ov.OstovWarning, match="tip of a cone"):
            result.shell_forces(roof, [0.5, 1.0])
    assert readings[0] == pytest.approx(readings[1], rel=0.005)
