"""Whatever was written against release 0.1.0 keeps working: scripts, commands, job files and saved models.

release-0.1.0.json is the output of record.py on that release, and jobs/ holds its examples. Neither is rewritten. The
one exception is a figure of a saved model that was wrong, which is corrected with its reason.
"""

import json
from pkgutil import resolve_name

import numpy as np
import pytest
from released import interface
from released.interface import accepts_old_calls, breaks
from released.samples import JOBS, outcome, samples

from ostov.cli import main

RELEASED = json.loads((interface.FOLDER / "release-0.1.0.json").read_bytes())
pytestmark = pytest.mark.filterwarnings("ignore::ostov.errors.OstovWarning")


def broken(released, describe):
    faults = []
    for path, old in released.items():
        try:
            faults += breaks(old, describe(path), path)
        except (ImportError, AttributeError, LookupError) as error:
            faults.append(f"{path} is gone: {error}")
    return "\n".join(faults)


def lost(released, current):
    return "\n".join(f"{place}: {key}" for place, keys in released.items() for key in keys if key not in current[place])


def test_names_import_from_their_paths_and_accept_the_old_calls():
    names = RELEASED["names"] | {path: RELEASED["names"][first] for path, first in RELEASED["aliases"].items()}
    faults = broken(names, lambda path: interface.describe(resolve_name(path)))
    assert not faults, faults


def test_two_paths_to_one_name_still_give_one_object():
    aliases = RELEASED["aliases"].items()
    assert [path for path, first in aliases if resolve_name(path) is not resolve_name(first)] == []


def test_results_keep_their_attributes():
    faults = broken(RELEASED["results"], lambda expression: interface.members(eval(expression, dict(samples()))))
    assert not faults, faults


def test_the_command_keeps_its_subcommands_and_flags():
    assert list(breaks(RELEASED["command"], interface.command(), "command")) == []


def test_job_files_keep_their_keys_and_need_no_new_ones(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["schema"])
    taken, required = interface.schema_keys(json.loads(capsys.readouterr().out))
    faults = lost(RELEASED["job keys"], taken)
    assert not faults, faults
    before = RELEASED["required job keys"]
    new = {place: required[place] - set(before.get(place, ())) for place in RELEASED["job keys"]}
    assert {place: keys for place, keys in new.items() if keys} == {}


def test_released_jobs_run_and_their_results_keep_the_keys_of_format_1():
    assert len(JOBS) == 16
    faults = lost(RELEASED["result keys"], interface.result_keys({name: outcome(name) for name in JOBS}))
    assert not faults, faults


def test_saved_models_solve_to_the_released_figures():
    figures = interface.saved_figures()
    assert set(figures) == set(RELEASED["saved"])
    for name, released in RELEASED["saved"].items():
        assert figures[name] == pytest.approx(released, abs=1e-5 * np.abs(released).max() + 1e-9), name


@pytest.mark.parametrize(
    ("new", "accepted"),
    [
        ("a; b=1; :c=2", True),
        ("a=0; b=1; d=3; :e=4; :c=2; **more", True),
        ("b=1; a; :c=2", False),
        ("a; d=3; b=1; :c=2", False),
        ("a; :b=1; :c=2", False),
        ("a; b=2; :c=2", False),
        ("a; b; :c=2", False),
        ("a; b=1", False),
        ("a; b=1; :c=2; :d", False),
    ],
)
def test_what_counts_as_a_break_of_a_signature(new, accepted):
    assert accepts_old_calls("a; b=1; :c=2", new) == accepted
