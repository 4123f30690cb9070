"""SP 20, SP 14 and the Eurocodes against figures from other publications and against closed forms."""

from collections.abc import Iterable

import numpy as np

from ostov.benchmarks.check import Benchmark
from ostov.codes import en_1991_1_4 as en_wind
from ostov.codes import en_1998_1, en_1998_4, sp_14, sp_20
from ostov.codes.seismic import Vibration
from ostov.codes.tank_liquid import tank_liquid, wave_height
from ostov.codes.wind import Exposure
from ostov.quantities import Floats
from ostov.structures.column import Column, Segment
from ostov.units import g

_GRAPH = {0.15: (1.41, 1.96, 2.33, 2.78, 3.04), 0.30: (1.22, 1.54, 1.77, 2.04, 2.20)}
_IMPULSIVE_SHARES = {0.3: 0.176, 0.5: 0.300, 1.0: 0.548, 2.0: 0.763, 3.0: 0.842}


def cases() -> Iterable[Benchmark]:
    yield from (_sp_20_stack(), _sp_20_graph(), _sp_20_modes(), _sp_20_frame(), _sp_20_tables())
    yield from (_sp_20_resonance(), _sp_14(), _sp_14_example())
    yield from (_peak_pressure(), _more_peak_pressures())
    yield from (_structural_factor(), _cylinder(), _vortex_shedding(), _approach_2())
    yield from (_spectra(), _lateral_force(), _liquid(), _tank())


def _point(z: float, *, height: float, breadth: float, period: float, diameter: float = 0, drag: float = 1) -> Exposure:
    """One square metre, carrying one tonne, on a structure of the given size."""
    one = np.ones(1)
    return Exposure(
        heights=z * one,
        areas=one,
        drag=drag * one,
        diameters=diameter * one,
        masses=1000 * one,
        periods=period * one,
        shapes=one,
        height=height,
        breadth=breadth,
    )


def _shaft(height: float, diameter: float, line_mass: float, periods: Floats, shapes: Floats, z: Floats) -> Exposure:
    lengths = np.full_like(z, height / len(z))
    return Exposure(
        heights=z,
        areas=lengths * diameter,
        drag=np.ones_like(z),
        diameters=np.full_like(z, diameter),
        masses=lengths * line_mass,
        periods=periods,
        shapes=shapes,
        height=height,
        breadth=diameter,
    )


def _sp_20_stack() -> Benchmark:
    case = Benchmark("SP 20.13330.2016", "Stack of 100.1 m by 4.71 m, region II, terrain A", "published")
    trace = sp_20.SP20(region="II").wind_load(_point(50, height=100.1, breadth=4.71, period=1, drag=0.939)).trace
    for symbol, reference in {"nu": 0.712, "k": 1.621, "zeta": 0.597}.items():
        case.against(symbol, reference, float(trace[symbol]), 0.0005 / reference)
    case.against(
        "mean pressure at 50 m", 456.7, float(trace["wm"]), 0.0005 / 0.939, "Pa", "The drag is given to 0.001."
    )
    return case


def _sp_20_graph() -> Benchmark:
    case = Benchmark("SP 20.13330.2016", "Dynamic factor against a digitisation of Figure 11.1", "published")
    for decrement, readings in _GRAPH.items():
        for e, xi in zip((0.01, 0.05, 0.1, 0.2, 0.3), readings, strict=True):
            computed = float(sp_20.dynamic_factor(e, decrement))
            case.against(f"xi at e {e}, decrement {decrement}", xi, computed, 0.01 / xi, note="A graph reads to 0.01.")
    return case


def _sp_20_modes() -> Benchmark:
    case = Benchmark("SP 20.13330.2016", "One mass at 10 m, region II (closed form)")
    mean, pulsation = 1.4 * 300, 1.4 * 300 * 0.76 * 0.87
    code = sp_20.SP20(region="II")
    period_per_e = 940 / np.sqrt(300 * 0.9 * 1.4)
    stiff = code.wind_load(_point(10, height=10, breadth=5, period=0.0076 * period_per_e))
    case.against("force just below the limit period", mean + pulsation, stiff.forces[0], 1e-12, "N")
    soft = code.wind_load(_point(10, height=10, breadth=5, period=0.05 * period_per_e))
    note = "With xi 1.96 from the graph, which reads to 0.01."
    case.against("force at e 0.05", mean + 1.96 * pulsation, soft.forces[0], 0.003, "N", note)
    return case


def _sp_20_frame() -> Benchmark:
    case = Benchmark("SP 20.13330.2016", "Frame of 18.965 m at 1.393 Hz, region II, terrain A", "published")
    code = sp_20.SP20(region="II", overrides={"nu": 0.884, "xi": 1.526})
    note = "The example gives nu and xi to three decimals, which is 0.04% of the pressure."
    for z, reference in {5: 676.2, 10: 850.7, 15: 932.0, 18.965: 983.0}.items():
        load = code.wind_load(_point(z, height=18.965, breadth=1, period=1 / 1.393, drag=1.4))
        case.against(f"wm + wg at {z} m", reference, load.forces[0] / load.load_factor, 4e-4, "Pa", note)
    return case


def _sp_20_tables() -> Benchmark:
    case = Benchmark("SP 20.13330.2016", "The power laws against Tables 11.2 and 11.4, terrain B", "published")
    note = "The standard allows either. Table 11.2 goes in steps of 0.05, and Table 11.4 in steps of 0.01."
    for z, (k, zeta) in {20: (0.85, 0.92), 60: (1.3, 0.74), 100: (1.6, 0.67), 300: (2.5, 0.54)}.items():
        case.against(f"k at {z} m", k, float(sp_20.height_factor(z, "B")), 0.05 / k, note=note)
        case.against(f"zeta at {z} m", zeta, float(sp_20.pulsation_factor(z, "B")), 0.005 / zeta, note=note)
    return case


def _sp_20_resonance() -> Benchmark:
    case = Benchmark("SP 20.13330.2016", "Resonance of a uniform steel column, 30 m by 2 m, region III (closed form)")
    segment = Segment(length=30, inner_diameter=1.976, thickness=0.012, weight=500e3)
    result = Column(segments=[segment], modulus=2e11, division=0.5).analyse(wind=sp_20.SP20(region="III"))
    root, rigidity = 1.8751041, 2e11 * np.pi / 64 * (2**4 - 1.976**4)
    speed = 1.1 * root**2 / (2 * np.pi * 30**2) * np.sqrt(rigidity * g * 30 / 500e3) * 2 / 0.2
    across = 0.61 * np.pi * speed**2 * 0.3 * 2 / 0.05 * (30 / root) ** 2  # the last factor is the mode's first moment
    along = speed**2 / (1.5**2 * 380 * 2.4**0.3) * result["I operating"].base.moment
    note = "The mass and the wind act at the middles of 60 pieces."
    case.against("critical speed at k_v = 1.1", speed, result.resonance[0].critical_speed, 5e-4, "m/s", note)
    case.against("design moment", np.hypot(across, along), result.governing.base.moment, 1e-3, "N*m", note)
    return case


def _sp_14() -> Benchmark:
    case = Benchmark("SP 14.13330.2018", "Spectrum and mode rule (closed form)")
    periods = np.array([9.0, 1.6, 0.3, 0.04])
    code = sp_14.SP14(intensity=8, soil="II", k0=1.1, k1=0.25, k_psi=1.5)
    action = code.seismic_action(Vibration(periods=periods, mass_ratios=np.full(4, 0.25)))
    for period, beta, computed in zip(periods, (0.8, 1.25, 2.5, 1.6), action.accelerations, strict=True):
        case.against(f"acceleration at {period} s", 0.825 * beta, computed, 1e-12, "m/s**2")
    case.against(
        "beta at 3.2 s on soil III", 1.25, float(sp_14.dynamic_factor(3.2, float(sp_14.corner_period("III")))), 1e-12
    )
    case.against("3, -4 and 12, periods apart", 13, float(sp_14.combine_modes([1, 0.5, 0.2], [3, -4, 12])), 1e-12)
    case.against("3 and -2 close, 12 apart", 13, float(sp_14.combine_modes([1, 0.95, 0.2], [3, -2, 12])), 1e-12)
    return case


def _sp_14_example() -> Benchmark:
    case = Benchmark("SP 14.13330.2018", "Intensity 8, soil II, K0 1.2 and K1 0.25 by their names", "published")
    published = {1.05: 0.926, 0.8: 1.061, 0.5: 1.342, 0.45: 1.414, 0.4: 1.5}
    code = sp_14.SP14(intensity=8, soil="II", k0="especially-important", k1="steel-frame")
    action = code.seismic_action(Vibration(periods=np.array(list(published)), mass_ratios=np.full(5, 0.2)))
    for (period, reference), computed in zip(published.items(), action.accelerations, strict=True):
        case.against(f"acceleration at {period} s", reference, computed, 0.0005 / reference, "m/s**2")
    return case


def _more_peak_pressures() -> Benchmark:
    case = Benchmark(
        "EN 1991-1-4", "Peak pressures of the JRC six-storey building and Access Steel SX016a", "published"
    )
    for z, speed, terrain, reference in ((22, 24, "III", 810), (22, 24 * 0.8**0.5, "I", 939), (7.3, 26, "II", 911)):
        code = en_wind.EN1991Wind(speed=speed, terrain=terrain)  # type: ignore[arg-type]
        qp = float(code.wind_load(_point(z, height=z, breadth=30, period=0.5)).trace["qp"])
        case.against(f"qp at {z} m, terrain {terrain}", reference, qp, 0.005, "Pa", "The examples round along the way.")
    return case


def _peak_pressure() -> Benchmark:
    case = Benchmark("EN 1991-1-4", "Peak pressure at 8 m, 26 m/s, terrain III", "published")
    trace = en_wind.EN1991Wind(speed=26, terrain="III").wind_load(_point(8, height=8, breadth=32, period=0.2)).trace
    note = "The example rounds along the way: half a unit in the third digit of kr alone is 0.5% of the pressure."
    case.against("qp", 659, float(trace["qp"]), 0.005, "Pa", note)
    return case


def _structural_factor() -> Benchmark:
    case = Benchmark("EN 1991-1-4", "Annex B: 35 m by 10 m, 3.1 Hz, 26 m/s, terrain III", "published")
    code = en_wind.EN1991Wind(speed=26, terrain="III", overrides={"delta": 0.0503})
    trace = code.wind_load(_point(35, height=35, breadth=10, period=1 / 3.1)).trace
    for symbol, reference in {"fL": 9.89, "SL": 0.0302, "Rh": 0.0465, "Rb": 0.153, "R2": 0.0211}.items():
        case.against(symbol, reference, float(trace[symbol]), 0.005, note="Given to three digits.")
    return case


def _cylinder() -> Benchmark:
    case = Benchmark("EN 1991-1-4", "Cylinder of 0.4 m at 40 m, 24.033 m/s, terrain II", "published")
    code = en_wind.EN1991Wind(speed=24.033, roughness=0.2e-3)
    trace = code.wind_load(_point(40, height=40, breadth=0.4, period=1, diameter=0.4)).trace
    case.against("cf0", 0.7965, float(trace["cf0"]), 1e-4)
    return case


def _vortex_shedding() -> Benchmark:
    case = Benchmark("EN 1991-1-4", "Annex E: cantilever of 60 m by 2 m, parabolic mode (closed form)")
    z = (np.arange(120) + 0.5) / 2
    exposure = _shaft(60, 2, 1500, np.array([1.25]), (z / 60) ** 2, z)
    trace = en_wind.EN1991Wind(speed=28, decrement=0.03).vortex_shedding(exposure).trace
    r, scruton = 6 * 2 / 60, 2 * 0.03 * 1500 / (1.25 * 2**2)
    kw = 3 * r * (1 - r + r**2 / 3)
    case.against("critical speed", 2 * 0.8 / 0.18, float(trace["vcrit"]), 1e-12, "m/s")
    case.against("Sc", scruton, float(trace["Sc"]), 1e-12)
    case.against("K", 0.13, float(trace["K"]), 0.005 / 0.13, note="Exactly 5/(12 pi), here to two digits.")
    case.against("Kw", kw, float(trace["Kw"]), 1e-4)
    amplitude = 2 * 5 / (12 * np.pi) * kw * 0.2 / (scruton * 0.18**2)
    case.against("amplitude", amplitude, float(trace["y_max"]), 2e-4, "m", "Midpoint rule on 120 segments.")
    return case


def _approach_2() -> Benchmark:
    case = Benchmark("EN 1991-1-4", "Annex E, approach 2 and the cycles: the same cantilever (closed form)")
    z = (np.arange(120) + 0.5) / 2
    exposure = _shaft(60, 2, 1500, np.array([1.25]), (z / 60) ** 2, z)
    found = en_wind.EN1991Wind(speed=28, decrement="insulated-stack", vortex_approach=2).vortex_shedding(exposure)
    # The variance in diameters balances the forcing against the net damping, with Ka 1 and Cc 0.01 above Re 1e6.
    damping, forcing = 2 * 0.02 * 1500 / (1.25 * 2**2) / (4 * np.pi), 0.01**2 / 0.18**4 * 1.25 * 2**2 / 1500 * 2 / 60
    variance = np.roots([1 / 0.4**2, damping - 1, -forcing]).max()
    amplitude = 2 * np.sqrt(2 * variance) * (1 + 1.2 * np.arctan(0.75 * damping**4))
    case.against("amplitude", amplitude, found.amplitude, 1e-9, "m")
    ratio = (2 * 0.8 / 0.18 / (0.2 * 28 * 0.19 * np.log(54 / 0.05))) ** 2
    case.against("cycles in 50 years", 2 * 1.6e9 * 0.8 * 0.3 * ratio * np.exp(-ratio), found.cycles, 1e-9)
    return case


def _spectra() -> Benchmark:
    case = Benchmark("EN 1998-1", "Type 1 spectra on ground C, ag 2 m/s², q 4 (closed form)")
    shape = en_1998_1.spectrum_shape("C")
    elastic = {0.0: 2.3, 0.1: 4.025, 0.4: 5.75, 1.2: 2.875, 3.0: 5.75 * 1.2 / 9}
    design = {0.0: 2.3 * 2 / 3, 0.4: 1.4375, 1.2: 0.71875, 3.0: 0.4}
    for period, reference in elastic.items():
        case.against(f"Se({period})", reference, float(en_1998_1.elastic_spectrum(period, 2, shape)), 1e-12, "m/s**2")
    for period, reference in design.items():
        computed = float(en_1998_1.design_spectrum(period, 2, shape, q=4))
        case.against(f"Sd({period})", reference, computed, 1e-12, "m/s**2")
    case.against("eta at 35% damping", 0.55, float(en_1998_1.damping_correction(0.35)), 1e-12)
    return case


def _lateral_force() -> Benchmark:
    case = Benchmark("EN 1998-1", "Lateral force method: three floors of 100 t, 0.4 s (closed form)")
    code = en_1998_1.EN1998(acceleration=2, ground="C", q=4, method="lateral-force")
    ratios = np.array([6 / 7, 0.1])
    action = code.seismic_action(Vibration(periods=np.array([0.4, 0.15]), mass_ratios=ratios, storeys=3))
    shear = 1.4375 * 3e5 * 0.85
    case.against("base shear", shear, 3e5 * action.accelerations @ ratios, 1e-12, "N")
    forces = en_1998_1.lateral_forces(shear, masses=[1e5] * 3, ordinates=[3, 6, 9]).array
    case.against("top force", shear / 2, forces[-1], 1e-12, "N")
    return case


def _liquid() -> Benchmark:
    case = Benchmark("EN 1998-4", "Liquid in a rigid tank")
    for slenderness, share in _IMPULSIVE_SHARES.items():
        liquid = tank_liquid(radius=1, depth=slenderness)
        note = "The ratio is quoted without the standard at hand, so it counts as our own. It is held to 0.005."
        case.against(f"mi/m at H/R {slenderness}", share, liquid.impulsive_mass / liquid.mass, 0.005 / share, note=note)
    liquid = tank_liquid(radius=5, depth=5, modes=50)
    note = "Two independent series; the modes beyond the 50th hold 1e-5 of the mass."
    case.against("mi and all mc", liquid.mass, liquid.impulsive_mass + liquid.sloshing_masses.sum(), 2e-5, "kg", note)
    deep = tank_liquid(radius=5, depth=50).sloshing_periods[0]
    case.against("sloshing period of a deep tank", 2 * np.pi * np.sqrt(5 / (1.8412 * g)), deep, 2e-5, "s")
    case.against("wave height over R at 1 g", 0.84, float(wave_height(radius=1, acceleration=g)), 0.005 / 0.84)
    return case


def _tank() -> Benchmark:
    case = Benchmark("EN 1998-4", "Steel tank, R = H = 10 m, wall 10 mm, ag 2 m/s² on ground B (closed form)")
    code = en_1998_1.EN1998(acceleration=2, ground="B")
    actions = en_1998_4.tank_actions(code, radius=10, depth=10, thickness=0.01, E=2e11)
    period, sloshing = 6.36 * 10 * np.sqrt(1000 * 10 / 2e9), 2 * np.pi * np.sqrt(10 / (1.8412 * g * np.tanh(1.8412)))
    impulsive, convective = 2.4 * (1 + 1.5 * period / 0.15), 6 * np.sqrt(10 / 5.5) * 0.5 * 2 / sloshing**2
    shear = 1000 * np.pi * 1e3 * (0.548 * impulsive + 0.452 * convective)
    case.against("impulsive period", period, actions.impulsive_period, 1e-12, "s")
    case.against("sloshing acceleration", convective, actions.convective_acceleration, 1e-4, "m/s**2")
    case.against("base shear", shear, actions.base_shear, 0.001, "N", "With the tabulated mass ratio, of three digits.")
    return case
