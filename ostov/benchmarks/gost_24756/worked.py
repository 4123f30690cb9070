"""One column, by the module's functions and by finite elements, against our own separate calculation."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.gost_24756 import reference as ours
from ostov.codes import gost_24756 as gost
from ostov.structures.column import Column, Foundation, Platform, Segment

SOURCE = "GOST 24756-81"
LEVELS = (0.0, 18.0)
EXACT = 1e-6
K_R = 1.25
"""On the first mode, for what is left of Figure 11."""

COLUMN = Column(
    segments=[
        Segment(length=18, inner_diameter=2.4, thickness=0.016, insulation=0.1, weight=500e3),
        Segment(length=18, inner_diameter=1.6, thickness=0.010, insulation=0.1, weight=220e3),
    ],
    platforms=[Platform(level=level, weight=15e3, width=4, fill=0.5) for level in (15, 33)],
    foundation=Foundation(sides=(6, 6), soil="dense"),
    modulus=2e11,
    piping_factor=1,
    division=6,
)
WIND, SEISMIC = gost.Gost24756Wind(region="IV"), gost.Gost24756Seismic(intensity=8)


def cases() -> Iterator[Benchmark]:
    yield _functions()
    yield _structure_by_hand()
    yield _finite_elements()


def _functions() -> Benchmark:
    case = Benchmark(SOURCE, "Worked case: the functions")
    x, weights, shell, decks = ours.X, ours.WEIGHTS, slice(6), slice(6, 8)
    base = float(gost.soil_coefficient("dense", base_area=36)) * 6**4 / 12
    mode = gost.stepped_mode(
        lengths=[18, 18], rigidities=[ours.LOWER, ours.UPPER], heights=x, weights=weights, base_stiffness=base
    )
    q0, theta, m = float(gost.velocity_pressure("IV")), gost.height_factor(x).array, gost.pulsation_factor(x).array
    epsilon = float(gost.frequency_parameter(period=mode.period, pressure=q0))
    xi, nu = float(gost.dynamic_factor(epsilon)), float(gost.correlation_factor(epsilon=epsilon, height=36))

    pressures = gost.static_pressures(pressure=q0, theta=theta, drag=float(gost.cylinder_drag())).array
    static = gost.static_forces(pressures=pressures, areas=6 * np.repeat([2.632, 1.82, 0], [3, 3, 2])).array
    eta = gost.reduced_accelerations(ordinates=mode.ordinates, weights=weights, static=static, m=m).array
    dynamic = gost.dynamic_forces(nu=nu, xi=xi, weights=weights, eta=eta).array
    forces = gost.segment_forces(static=static, dynamic=dynamic).array
    chi = gost.platform_coefficient(x[decks], height=36).array
    gust = gost.platform_gust_factor(xi=xi, chi=chi, m=m[decks]).array
    forces[decks] += gost.platform_forces(2.6, area="profiles", pressure=q0, theta=theta[decks], gust_factor=gust).array
    Ks, beta = float(gost.seismic_coefficient(8)), float(gost.seismic_dynamic_factor(mode.period))
    shaken = gost.seismic_forces(Ks=Ks, beta=beta, weights=weights, ordinates=mode.ordinates).array

    period, shape = ours.hand_mode()
    wind = ours.wind_forces(period, shape)
    case.against("T", period, mode.period, EXACT, "s")
    case.against("xi", ours.dynamic_factor(period), xi, EXACT)
    case.against("wind on the shell", wind[shell].sum(), forces[shell].sum(), EXACT, "N")
    case.against("base shear", wind.sum(), float(gost.wind_shear(heights=x, forces=forces)), EXACT, "N")
    for level in LEVELS:
        moment = float(gost.wind_moment(heights=x, forces=forces, at=level))
        case.against(f"M_v at {level:g} m", ours.moment(wind, level), moment, EXACT, "N*m")
    seismic_moment = float(gost.first_mode_moment(heights=x, forces=shaken))
    case.against("M_max", ours.moment(ours.seismic_forces(period, shape), 0), seismic_moment, EXACT, "N*m")
    return case


def _structure_by_hand() -> Benchmark:
    case = Benchmark(SOURCE, "Worked case: the column with the period of formula 3")
    result = replace(COLUMN, method="hand").analyse(wind=WIND, seismic=SEISMIC)
    mode = ours.hand_mode()
    for name, forces in (("I operating", ours.wind_forces(*mode)), ("earthquake", K_R * ours.seismic_forces(*mode))):
        for level in LEVELS:
            found = result[name].forces(level).moment
            case.against(f"{name}: moment at {level:g} m", ours.moment(forces, level), found, EXACT, "N*m")
    return case


def _finite_elements() -> Benchmark:
    case = Benchmark(SOURCE, "Worked case: the column with the eigen-solver's modes")
    result = COLUMN.analyse(wind=WIND, seismic=SEISMIC)
    x, _, periods, shapes = ours.exact_modes()
    case.against("T", periods[0], result.period, 1e-3, "s")
    exact = ours.wind_forces(periods[0], np.interp(ours.X, x[:-2], shapes[:-2, 0]))
    by_hand = ours.wind_forces(*ours.hand_mode())
    combined = COLUMN.analyse(seismic=replace(SEISMIC, higher_modes="combined"))
    modal = "Ours is a root-sum-square of six modes; CQC adds small cross terms."
    for level in LEVELS:
        wind = result["I operating"].forces(level).moment
        note = (
            f"With formula 3 the moment at {level:g} m is {ours.moment(by_hand, level) / wind - 1:+.1%} off: its shape "
            "leans on the top, and its period is short."
        )
        case.against(f"M_v at {level:g} m", ours.moment(exact, level), wind, 1e-3, "N*m", note)
        for name, factor, analysis in (("all modes", 1.0, combined), ("all modes, the first x 1.25", K_R, result)):
            found = analysis["earthquake"].forces(level).moment
            reference = ours.combined_seismic_moment(level, factor)
            case.against(f"M_R at {level:g} m, {name}", reference, found, 5e-3, "N*m", modal)
    return case
