"""Static analysis: one banded solve for each harmonic that carries load."""

from collections.abc import Iterable
from typing import cast

import numpy as np

from ostov.errors import InputError
from ostov.linalg.machine import one_blas_thread
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.loads.book import case_factors
from ostov.model.meridian import can_lift_off
from ostov.solver.axisymmetric.cautions import warn_of_limits
from ostov.solver.axisymmetric.loading import harmonics_of, load_cases, shell_for
from ostov.solver.axisymmetric.nonlinear import NonlinearShell
from ostov.solver.axisymmetric.restraints import refuse_rigid_motion
from ostov.solver.axisymmetric.results import AxisymmetricEnvelope, AxisymmetricResult
from ostov.solver.axisymmetric.state import HarmonicState, recover
from ostov.solver.axisymmetric.static_result import AxisymmetricStaticResult
from ostov.solver.axisymmetric.system import HarmonicSystem
from ostov.solver.envelope import Results


def solve_axisymmetric_static(
    model: AxisymmetricModel, names: str | Iterable[str] | None = None, *, p_delta: bool = False
) -> Results[AxisymmetricResult, AxisymmetricEnvelope]:
    """The named load cases and combinations; by default, all.

    Where there are combinations, a lone case never acts by itself, and so gets no warning.
    """
    results = solve_cases(model, names, p_delta=p_delta)
    acting = {name: results[name] for name in results if name in (model.combinations or model.cases)}
    warn_of_limits(cast(dict[str, AxisymmetricStaticResult], acting), p_delta=p_delta)
    return results


@one_blas_thread()
def solve_cases(
    model: AxisymmetricModel, names: str | Iterable[str] | None = None, *, p_delta: bool = False
) -> Results[AxisymmetricResult, AxisymmetricEnvelope]:
    """As `solve_axisymmetric_static`, for a caller that checks the limits of the theory itself."""
    wanted = case_factors(model, names)
    cases = [case for name, case in model.cases.items() if any(name in factors for factors in wanted.values())]
    if wanted and (p_delta or can_lift_off(model)):
        solver = NonlinearShell(model, [case.name for case in cases], p_delta=p_delta)
        each = {name: solver.solve(name, factors) for name, factors in wanted.items()}
        return Results(each, model.combinations, AxisymmetricEnvelope)
    harmonics = {case.name: harmonics_of(case) or {0} for case in cases}
    every = sorted({harmonic for found in harmonics.values() for harmonic in found})
    shell = shell_for(model, cases, max(every, default=0))
    if not wanted:
        refuse_rigid_motion(shell, 0)
        raise InputError("The model has no load case to solve. Make one with add_case.")
    states: dict[str, list[HarmonicState]] = {name: [] for name in wanted}
    for harmonic in every:
        loaded = [case for case in cases if harmonic in harmonics[case.name]]
        reached = [name for name, factors in wanted.items() if any(case.name in factors for case in loaded)]
        factors = np.array([[wanted[name].get(case.name, 0.0) for case in loaded] for name in reached])
        system = HarmonicSystem(shell, harmonic)
        for name, state in zip(reached, recover(system, load_cases(system, loaded).combine(factors)), strict=True):
            states[name].append(state)
    results = {name: AxisymmetricStaticResult(shell, found) for name, found in states.items()}
    return Results(results, model.combinations, AxisymmetricEnvelope)
