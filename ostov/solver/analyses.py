"""The analyses that serve both kinds of model."""

from collections.abc import Iterable
from typing import Any, overload

from ostov.checks import pick, whole_number
from ostov.elements.model import Model
from ostov.errors import InputError
from ostov.linalg.machine import one_blas_thread
from ostov.loads.book import CaseBook, case_factors
from ostov.model.dofs import Direction, unit_vector
from ostov.quantities import Floats
from ostov.solver.derived import StaticEnvelope
from ostov.solver.envelope import Results
from ostov.solver.modal import Modes
from ostov.solver.modal_rules import ModalCombination
from ostov.solver.mode_search import find_modes
from ostov.solver.nonlinear import nonlinear_state
from ostov.solver.results import StaticResult
from ostov.solver.spectrum import (
    SpectrumLike,
    SpectrumResult,
    least_share,
    rigid_acceleration,
    spectral_accelerations,
    warn_of_little_mass,
)
from ostov.solver.static import linear_states
from ostov.solver.system import loading_of, system_of

StaticResults = Results[StaticResult, StaticEnvelope]
Names = str | Iterable[str] | None


@overload
def solve_static(model: Model, *, only: Names = None, p_delta: bool = False) -> StaticResults: ...
@overload
def solve_static(model: Any, *, only: Names = None, p_delta: bool = False) -> Any: ...
@one_blas_thread()
def solve_static(model: Any, *, only: Names = None, p_delta: bool = False) -> Any:
    """The results by name of every load case and combination, or of those in `only`.

    With `p_delta`, tension-only braces or lift-off, each is solved by itself, since results no longer add up.
    """
    if _is_axisymmetric(model):
        from ostov.solver.axisymmetric import solve_axisymmetric_static

        if p_delta:
            raise InputError("An AxisymmetricModel is solved to first order. Leave out p_delta.")
        return solve_axisymmetric_static(model, only)
    system, wanted = system_of(model), case_factors(model, only)
    if wanted and (p_delta or system.is_one_way):
        states = {name: nonlinear_state(system, loading_of(model, wanted[name]), name, p_delta) for name in wanted}
    else:
        states = linear_states(system, model, wanted)
    return Results(
        {name: StaticResult(name, state) for name, state in states.items()}, model.combinations, StaticEnvelope
    )


@one_blas_thread()
def solve_modes(
    model: Any,
    count: int | None,
    *,
    mass: str = "consistent",
    allow_fewer: bool = False,
    harmonic: int | None = None,
    under: str | None = None,
) -> Any:
    """The `count` lowest modes, or all for None. A repeated period is never cut, so there may be more.

    `mass` is "consistent" or "lumped". `harmonic` is the number of waves around an axisymmetric model, 1 by default.
    `under` names a load case or combination that the structure carries meanwhile: tension stiffens it, and compression
    softens it.
    """
    lumped = pick("mass matrix", mass, {"consistent": False, "lumped": True})
    count = None if count is None else whole_number("The number of modes", count)
    if _is_axisymmetric(model):
        from ostov.solver.axisymmetric import solve_axisymmetric_modes

        if under is not None:
            raise InputError("An AxisymmetricModel is solved to first order. Leave out under.")
        if lumped or count is None:
            raise InputError("An AxisymmetricModel has consistent mass and no end of modes. Give their number alone.")
        return solve_axisymmetric_modes(model, count, 1 if harmonic is None else harmonic, allow_fewer=allow_fewer)
    if harmonic is not None:
        raise InputError("harmonic applies to an AxisymmetricModel. Leave it out.")
    return find_modes(model, count, lumped, allow_fewer, under)


def solve_spectrum(
    modes: Any,
    spectrum: SpectrumLike,
    direction: Direction = "x",
    rule: str = "cqc",
    damping: float | Floats = 0.05,
    *,
    missing_mass: bool | float = False,
    least_mass: float = 0.9,
) -> Any:
    """Peak response to a spectrum in m/s²: a function of the period, or one value for each mode.

    `direction` is "x", "y", "z" or a vector; `rule` is "cqc", "srss", "abs", "guide-1977" or "sp-14". `missing_mass`
    adds the mass that the modes leave out, at the spectrum's value for a period of 0 or at the acceleration given.
    Without it there is a warning if the modes take less than `least_mass` of the free mass.
    """
    if not hasattr(modes, "periods"):
        raise InputError("A spectrum analysis takes the modes of a model, from solve_modes.")
    along, accelerations = unit_vector(direction), spectral_accelerations(spectrum, modes.periods)
    combination, rigid = ModalCombination(modes.periods, rule, damping), rigid_acceleration(spectrum, missing_mass)
    least = 0.0 if rigid else least_share(least_mass)
    if not isinstance(modes, Modes):
        from ostov.solver.axisymmetric import solve_axisymmetric_spectrum

        return solve_axisymmetric_spectrum(modes, accelerations, along, combination, rigid=rigid, least_mass=least)
    warn_of_little_mass(modes, along, least)
    return SpectrumResult(modes, accelerations, along, combination, rigid)


def _is_axisymmetric(model: object) -> bool:
    return isinstance(model, CaseBook) and not isinstance(model, Model)
