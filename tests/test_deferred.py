"""Fields that are worked out when first read behave as any other field of a dataclass."""

import pickle
from dataclasses import dataclass, fields, replace
from pathlib import Path

import pytest
from pytest import approx

import ostov as ov
from ostov.deferred import deferred, later

EXAMPLES = Path(__file__).parents[1] / "examples"


@dataclass(frozen=True, kw_only=True)
class Outcome:
    value: int = deferred()


def test_the_work_is_done_once_and_only_when_read():
    waiting = [1, 2]
    outcome = Outcome(value=later(waiting.pop, 0))
    assert waiting == [1, 2]
    assert (outcome.value, outcome.value, waiting) == (1, 1, [2])
    assert repr(outcome) == "Outcome(value=1)"
    assert replace(outcome, value=5).value == 5
    with pytest.raises(TypeError, match="value"):
        Outcome()


@pytest.mark.parametrize(("example", "name"), [("column-seismic", "trace"), ("tank-seismic", "modes")])
def test_analyses_keep_their_fields(example, name):
    job = ov.io.read_job(EXAMPLES / f"{example}.toml")
    analysis = job.structure.analyse(seismic=job.codes[1].code)
    assert name in [field.name for field in fields(analysis)]
    assert getattr(replace(analysis), name) is getattr(analysis, name) is not None
    assert getattr(replace(analysis, **{name: None}), name) is None


def test_modes_of_a_shell_survive_pickle_and_replace():
    tank = ov.io.read_job(EXAMPLES / "tank-seismic.toml").structure
    modes = ov.solve_modes(tank.analyse().model, 2)
    copy = pickle.loads(pickle.dumps(modes))
    assert copy.shapes == approx(modes.shapes)
    assert copy.participation**2 == approx(modes.effective_masses)
    slower = replace(modes, periods=1.1 * modes.periods, _recovered={})
    assert slower.mode(1).section_forces(0, 0.0) == approx(modes.mode(1).section_forces(0, 0.0))
