"""One state of the columns: its modes, its load cases and their combinations."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, Literal

import numpy as np

from ostov.actions.seismic import apply_seismic
from ostov.actions.wind.apply import apply_wind
from ostov.checks import non_negative
from ostov.codes.seismic import SeismicCode, Vibration
from ostov.codes.wind import Exposure, WindCode, WindLoad, add_modal
from ostov.quantities import Floats
from ostov.record.calculation import Solution
from ostov.record.steps import Trace
from ostov.solver.analyses import solve_modes, solve_static
from ostov.solver.spectrum import SpectrumResult
from ostov.structures.actions import merge_traces
from ostov.structures.column import cautions
from ostov.structures.column.hand_modes import Sway
from ostov.structures.column.layout import Frame, Layout
from ostov.structures.column.parts import INPUT, State
from ostov.structures.column.response import Action, Quantity, Response
from ostov.structures.column.rules import CrossWind, Rules, rules_of

Method = Literal["finite-element", "hand"]

# Bending modes come in pairs, with stretching and twisting ones among them.
_WIND_MODES, _SEISMIC_MODES = 10, (16, 60)
_WIND_NAMES = {"operating": "I operating", "test": "III test", "erection": "erection"}


@dataclass(frozen=True, kw_only=True, eq=False)
class StateAnalysis:
    """The columns with the weights of one state."""

    period: float
    """s: the fundamental one that the wind code, or else the seismic one, worked with."""
    element_period: float
    """s, from the eigen-solver."""
    winds: tuple[WindLoad, ...]
    """For each column, in full: the test takes its share of them."""
    resonance: tuple[CrossWind, ...]
    combinations: Mapping[str, Response]
    solution: Solution
    trace: Trace


class StateSolver:
    """Collects the load cases of a state, and then solves them together."""

    def __init__(
        self, layout: Layout, state: State, method: Method, shaken: bool, operating: "StateSolver | None"
    ) -> None:
        self._layout, self._state, self._method, self._operating = layout, state, method, operating
        self._frame = Frame(layout)
        self._model = self._frame.model
        for count in _SEISMIC_MODES if shaken else (_WIND_MODES,):
            self._modes = solve_modes(self._model, count, allow_fewer=True)
            if not shaken or self._modes.mass_ratios[:, 0].sum() >= 0.9:
                break
        self._model.add_case("weight").add_gravity()
        self._element_sway = self._find_element_sway()
        self._periods: list[float] = []
        self._winds: tuple[WindLoad, ...] = ()
        self._resonance: tuple[CrossWind, ...] = ()
        self._readers: dict[str, tuple[Action, Callable[[Quantity], Floats], float]] = {}
        self._results: dict[str, Any] = {}
        """Readers hold this and not the solver, since a cycle would keep a sweep's old analyses in memory."""
        self._trace = layout.trace + self._element_sway.trace
        self._note(*cautions.second_order(layout, self._element_sway, state))
        if state == "operating":
            self._note(*cautions.shear_deformation(layout, self._element_sway))

    def add_wind(self, code: WindCode) -> None:
        rules, layout, operating, share = rules_of(code), self._layout, self._operating, 1.0
        if self._state == "test":
            step = rules.test_share()
            share = float(non_negative(step.symbol, step.value))
            self._trace += Trace((step,))
            if rules.tests_under_operating_wind and operating:
                self._winds = operating._winds
                self._periods.append(operating._periods[0])
                self._add_along_wind(share)
                return
        sway = self._hand_sway(rules) or self._element_sway
        self._periods.append(float(sway.periods[0]))
        self._winds = tuple(apply_wind(code, _exposure(layout, n, sway)) for n in range(len(layout.sticks)))
        traces = {stick.name: load.trace for stick, load in zip(layout.sticks, self._winds, strict=True)}
        self._trace = merge_traces(traces, self._trace)
        self._add_along_wind(share)
        self._add_cross_wind(rules, sway)

    def add_earthquake(self, code: SeismicCode) -> None:
        name = "earthquake" if self._state == "operating" else f"{self._state} earthquake"
        if self._layout.foundation.soil in ("medium", "dense"):
            self._note(
                "This class of soil is taken at its softest, which is safe in wind but not in an earthquake. Check "
                "the stiff end of its range too, as the foundation's rocking_modulus."
            )
        if (floor := self._layout.sticks[0].slab) > 0:
            self._note(
                f"The column stands {floor:g} m up, but is shaken as if on the ground. What carries it can multiply "
                "the shaking several times: use that floor's spectrum, or one model of both."
            )
        sway = self._hand_sway(rules_of(code))
        self._periods.append(float((sway or self._element_sway).periods[0]))
        if sway is not None:
            self._add_hand_earthquake(name, code, sway)
            return
        modes = self._modes
        applied = apply_seismic(
            code, Vibration(periods=modes.periods, mass_ratios=modes.mass_ratios[:, 0], kind="column")
        )
        action = applied.action
        peak = SpectrumResult(modes, action.accelerations, np.eye(3)[0], applied.combination, 0.0)
        results = self._results
        results[f"{name}, peaks"] = peak
        self._trace += applied.trace

        def read(quantity: Quantity) -> Floats:
            steady = quantity(results["weight"])
            return steady + np.where(steady < 0, -1.0, 1.0) * peak.of(quantity)

        self._readers[name] = "seismic", read, action.displacement_factor

    def solve(self) -> StateAnalysis:
        results = MappingProxyType({**solve_static(self._model), **self._results})
        self._results.update(results)
        combinations = {
            name: Response(
                name=name, state=self._state, action=action, _frame=self._frame, _read=read, _displacement_factor=factor
            )
            for name, (action, read, factor) in self._readers.items()
        }
        element_period = float(self._element_sway.periods[0])
        return StateAnalysis(
            period=self._periods[0] if self._periods else element_period,
            element_period=element_period,
            winds=self._winds,
            resonance=self._resonance,
            combinations=MappingProxyType(combinations),
            solution=Solution(name=self._state, model=self._model, results=results, modes=self._modes),
            trace=self._trace,
        )

    def _find_element_sway(self) -> Sway:
        """The modes along X. Those of a group are no modes of its single columns, so only the first one is used."""
        modes, lines = self._modes, self._frame.lines
        in_x, in_y, _ = modes.effective_masses.T
        # On a common slab, columns out of line lend a little of X to the modes across the wind.
        least = (in_y / 2).clip(1e-4 * (most := in_x.max()), most)
        along = np.flatnonzero(in_x >= least)[: None if len(lines) == 1 else 1]
        shapes = modes.shapes[along]
        tops = np.array([shapes[:, line.nodes[-1], 0] for line in lines])
        scale = tops[np.abs(tops).argmax(axis=0), np.arange(len(along))]
        period = INPUT.step("T_fe", modes.periods[along[0]], "s", "eigen-solver", "derived", "finite-element period")
        ordinates = tuple(line.ordinates(shapes) / scale[:, None] for line in lines)
        return Sway(modes.periods[along], ordinates, tuple(tops / scale), Trace((period,)))

    def _hand_sway(self, rules: Rules) -> Sway | None:
        if self._method != "hand":
            return None
        sway = rules.hand_sway(self._layout)
        if sway is None:
            self._note(
                f"{rules.code.title} has no hand formula for this structure, so the eigen-solver's modes are used."
            )
            return None
        self._trace += sway.trace
        hand, elements = sway.periods[0], self._element_sway.periods[0]
        if abs(hand / elements - 1) > 0.1:
            self._note(
                f"The hand period, {hand:.3g} s, differs from the eigen-solver's, {elements:.3g} s, by more than a "
                'tenth. Check the design with method = "finite-element" too.'
            )
        return sway

    def _add_case(self, name: str, along: list[Floats]) -> None:
        case = self._model.add_case(name)
        for line, forces in zip(self._frame.lines, along, strict=True):
            line.load(case, forces)

    def _combine(self, name: str, action: Action, factors: dict[str, float], displacement_factor: float = 1.0) -> None:
        self._model.add_combination(name, {"weight": 1.0, **factors})
        results = self._results
        self._readers[name] = action, lambda quantity: quantity(results[name]), displacement_factor

    def _add_along_wind(self, share: float) -> None:
        name, first = _WIND_NAMES[self._state], self._winds[0]
        counting = np.flatnonzero(first.accelerations)
        if len(counting) <= 1:
            self._add_case("wind", [load.forces for load in self._winds])
            self._combine(name, "wind", {"wind": share})
            return
        modal = [f"wind, mode {mode + 1}" for mode in counting]
        self._add_case("wind, steady", [first.mean + first.gust])
        for case, forces in zip(modal, first.inertia[counting], strict=True):
            self._add_case(case, [forces])
        self._model.add_combination(f"{name}, steady", {"weight": 1.0, "wind, steady": share})
        results = self._results

        def read(quantity: Quantity) -> Floats:
            swings = np.array([quantity(results[case]) for case in modal])
            return add_modal(quantity(results[f"{name}, steady"]), share * swings)

        self._readers[name] = "wind", read, 1.0

    def _add_cross_wind(self, rules: Rules, sway: Sway) -> None:
        checks = rules.cross_wind(self._layout, self._state, sway, self._winds[0])
        self._resonance = checks.made
        self._trace = merge_traces({check.label: check.trace for check in checks.made}, self._trace + checks.trace)
        for check in checks.made:
            if check.resonant:
                label = f", {check.label}" if check.label else ""
                self._frame.lines[0].load(self._model.add_case(f"vortices{label}"), check.along, check.across)
                prefix = "II" if self._state == "operating" else self._state
                self._combine(f"{prefix} resonance{label}", "resonance", {f"vortices{label}": 1.0})

    def _add_hand_earthquake(self, name: str, code: SeismicCode, sway: Sway) -> None:
        """The forces of the one mode that a hand formula gives."""
        masses = np.concatenate([stick.masses for stick in self._layout.sticks])
        shape = np.concatenate([shapes[0] for shapes in sway.shapes])
        participation = masses @ shape / (masses @ shape**2)
        ratio = participation * (masses @ shape) / masses.sum()
        vibration = Vibration(periods=sway.periods, mass_ratios=np.array([ratio]), kind="column")
        applied = apply_seismic(code, vibration, by_hand=True)
        action = applied.action
        top = action.accelerations[0] * participation
        sticks = zip(self._layout.sticks, sway.shapes, strict=True)
        self._add_case("seismic", [top * stick.masses * shapes[0] for stick, shapes in sticks])
        self._combine(name, "seismic", {"seismic": 1.0}, action.displacement_factor)
        self._trace += applied.trace
        self._note(
            "By the hand method the earthquake shakes the first mode only; the eigen-solver adds the higher ones."
        )

    def _note(self, *notes: str) -> None:
        self._trace += Trace(notes=notes)


def _exposure(layout: Layout, column: int, sway: Sway) -> Exposure:
    stick = layout.sticks[column]
    return Exposure(
        heights=np.maximum(stick.levels, 0.0),
        areas=stick.areas,
        drag=stick.drag,
        diameters=stick.diameters,
        masses=stick.masses,
        periods=sway.periods,
        shapes=sway.shapes[column],
        height=stick.top,
        breadth=float(stick.diameters @ stick.lengths / stick.lengths.sum()),
        kind="column",
        material=stick.material,
    )
