"""Runs what a general model asks for."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ostov.actions.seismic import seismic_modes, solve_seismic
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.elements.rows import given_keys
from ostov.errors import InputError
from ostov.io.jobs.general.actions import HistoryAnalysis, SeismicSetting, SpectrumAnalysis, WindSetting
from ostov.io.jobs.general.building import Built
from ostov.io.jobs.general.extremes import design_results, frame_extremes
from ostov.io.jobs.general.names import speaking_in_ids
from ostov.record.calculation import Calculation, Diagram, Figure, Profile, Series, Solution
from ostov.record.steps import Trace
from ostov.solver.accelerogram import Accelerogram
from ostov.solver.analyses import solve_modes, solve_spectrum, solve_static
from ostov.solver.buckling import solve_buckling
from ostov.solver.history import solve_history
from ostov.solver.spectrum import Spectrum, combine_directions
from ostov.solver.system import system_of
from ostov.structures.frame_wind import MemberArea, NodeArea, add_wind

if TYPE_CHECKING:
    from ostov.io.jobs.general.frame import GeneralModel

FIRST_ORDER = (
    "p_delta applies to load cases and combinations. Periods, peaks, base shears and profiles are first-order."
)


def analyse(rows: "GeneralModel", wind: WindCode | None, seismic: SeismicCode | None) -> Calculation:
    if wind and not rows.wind:
        raise InputError("A wind code needs to know what the wind meets. Add the table [model.wind].")
    built = Built(rows)
    with speaking_in_ids(*built.names.values()):
        run = _Run(rows, built)
        if wind and rows.wind:
            run.add_wind(wind, rows.wind)
        run.statics(without_wind=bool(rows.wind and not wind))
        if rows.modes:
            run.modes()
        if rows.spectrum:
            run.spectrum(rows.spectrum)
        if rows.history:
            run.history(rows.history)
        if seismic:
            run.earthquake(seismic, rows.seismic or SeismicSetting())
        return run.calculation()


class _Run:
    def __init__(self, rows: "GeneralModel", built: Built) -> None:
        self._rows, self._built, self._model = rows, built, built.model
        self._modes: Any = None
        self._static: dict[str, Any] = {}
        self._peaks: dict[str, Any] = {}
        self._summary: list[Figure] = []
        self._profiles: list[Profile] = []
        self._diagrams: list[Diagram] = []
        self._trace = Trace(notes=built.notes)
        self._wind_parts: tuple[str, ...] = ()

    def add_wind(self, code: WindCode, setting: WindSetting) -> None:
        built = self._built
        areas: list[MemberArea | NodeArea] = [
            *(MemberArea(built.members[row.members], **given_keys(row, ["members"])) for row in setting.members),
            *(NodeArea(built.find("node", row.nodes), **given_keys(row, ["nodes"])) for row in setting.nodes),
        ]
        wind = add_wind(self._model, code, areas, **given_keys(setting, ["members", "nodes"]))
        self._trace += wind.trace
        self._wind_parts = wind.parts
        if not system_of(self._model).is_one_way:  # else the wind alone may have no equilibrium
            self._profiles.append(wind.profile)
            self._summary.append(Figure("Wind base shear", wind.base_shear, "N"))
            if wind.parts:
                self._peaks["wind, modes combined"] = wind

    def statics(self, without_wind: bool) -> None:
        rows, left_out = self._rows, {"wind"} if without_wind and "wind" not in self._model.cases else set()
        for name, factors in rows.combinations.items():
            if left_out & set(factors):
                left_out.add(name)
                self._trace += Trace(notes=(f"The combination {name!r} is left out: this run has no wind code.",))
            else:
                self._model.add_combination(name, factors)
        only = [name for name in rows.only if name not in left_out] if rows.only else None
        if self._model.cases or not rows.modes:
            self._static = dict(solve_static(self._model, only=only, p_delta=rows.p_delta))
        for name in rows.buckling:
            if name not in left_out:
                self._summary.append(Figure(f"Critical factor on {name}", solve_buckling(self._model, name).factors[0]))

    def modes(self) -> None:
        rows = self._rows
        self._modes = solve_modes(self._model, rows.modes, mass=rows.mass, under=rows.modes_under)
        self._summary.insert(0, Figure("Longest period", self._modes.periods[0], "s"))

    def spectrum(self, given: SpectrumAnalysis) -> None:
        table = Spectrum(*np.transpose(given.table))
        peaks = [
            solve_spectrum(self._modes, table, axis, given.rule, given.damping, missing_mass=given.missing_mass)
            for axis in given.directions
        ]
        for axis, peak in zip(given.directions, peaks, strict=True):
            self._peaks[f"spectrum {axis}"] = peak
            self._summary.append(Figure(f"Spectrum base shear, {axis}", peak.total_reaction["xyz".index(axis)], "N"))
        if len(peaks) > 1:
            self._peaks["spectrum, all directions"] = combine_directions(peaks, given.directional_rule)

    def history(self, given: HistoryAnalysis) -> None:
        record: Accelerogram = given.record.content
        history = solve_history(
            self._modes,
            replace(record, accelerations=given.scale * record.accelerations),
            given.direction,
            damping=given.damping,
            missing_mass=given.missing_mass,
        )
        shear = history.total_reaction[:, "xyz".index(given.direction[-1])]
        self._peaks["history peak"] = history.peak
        self._summary.append(Figure("Time history base shear", np.abs(shear).max(), "N"))
        curves = [Series("Base shear", shear, "N")]
        self._diagrams.append(Diagram("Time history", Series("Time", history.times, "s"), curves, upright=False))

    def earthquake(self, code: SeismicCode, setting: SeismicSetting) -> None:
        modes = seismic_modes(self._model, setting.directions)
        self._modes = self._modes or modes
        if self._rows.modes_under:
            self._trace += Trace(notes=("The seismic code takes modes of its own, of the unloaded structure.",))
        if self._rows.mass == "lumped":
            self._trace += Trace(notes=("The seismic code takes modes of its own, with consistent mass, not lumped.",))
        for axis in setting.directions:
            response = solve_seismic(
                self._model, code, direction=axis, modes=modes, kind=setting.kind, storeys=setting.storeys
            )
            self._peaks[f"seismic {axis}"] = response.peak
            self._trace += response.trace
            self._summary.append(Figure(f"Seismic base shear, {axis}", response.base_shear, "N"))
            if axis != "z":
                self._profiles.append(replace(response.profile, label=axis))
            if (factor := response.action.displacement_factor) != 1:
                note = f"Seismic displacements in the tables are elastic: the code's are {factor:.3g} times those."
                self._trace += Trace(notes=(note,))

    def calculation(self) -> Calculation:
        peaks = {self._free_name(name): peak for name, peak in self._peaks.items()}
        results = self._static | peaks
        if not results and not self._modes:
            raise InputError("There is nothing to solve. Add load cases, modes, or a wind or seismic code.")
        if self._peaks and self._static:
            self._trace += Trace(notes=("Peaks from modes stand alone: they are not added to the static results.",))
        if self._rows.p_delta and (peaks or self._profiles):
            self._trace += Trace(notes=(FIRST_ORDER,))
        design, left_out = design_results(self._model, self._static, (*self._model.mass_sources, *self._wind_parts))
        figures, tables = frame_extremes(self._built, results, design | peaks)
        labels = [self._built.nodes.label(node) for node in range(len(self._model.nodes))]
        return Calculation(
            summary=[*figures, *self._summary],
            tables=tables,
            diagrams=self._diagrams,
            profiles=self._profiles,
            solutions=[
                Solution(name="model", model=self._model, results=results, modes=self._modes, node_names=labels)
            ],
            trace=self._trace + left_out,
        )

    def _free_name(self, name: str) -> str:
        """A peak must not take the place of a load case or a combination that the user has named alike."""
        while name in self._static:
            name += " (peak)"
        return name
