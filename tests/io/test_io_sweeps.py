import json
import os
import subprocess
import sys
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import pytest
from sample_mast import SEGMENTS, SHEAR, write_job
from sweep_calls import square_or_fail, square_slowly

from ostov.errors import FileError, InputError, OstovWarning
from ostov.io import sweep, sweep_job
from ostov.io.jobs import Job
from ostov.io.sweeps.processes import Answer
from ostov.io.sweeps.workers import Workers, _is_working

pytestmark = pytest.mark.usefixtures("mast")
NUMBERS = {"number": [1, "crash", 3, "raise", 5]}


@pytest.fixture
def threads():
    with ThreadPoolExecutor(1) as executor:
        yield executor


def assert_only_the_bad_cases_failed(result):
    assert result.values == [1, None, 9, None, 25]
    crashed, raised = result.failures
    assert "worker process died" in crashed.error
    assert raised.error.startswith("TypeError")


def test_a_crashed_process_loses_no_other_case():
    with pytest.warns(OstovWarning, match="2 of 5 cases failed"):
        assert_only_the_bad_cases_failed(sweep(square_or_fail, NUMBERS, workers=2))


def test_a_broken_executor_loses_no_other_case():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool, pytest.warns(OstovWarning) as caught:
        assert_only_the_bad_cases_failed(sweep(square_or_fail, NUMBERS, executor=pool))
    assert "executor broke down" in str(caught[0].message)


@pytest.mark.filterwarnings("ignore:The executor has shown no sign")  # on a busy machine a worker is slow to restart
def test_on_a_dask_cluster(tmp_path, monkeypatch):
    monkeypatch.setattr("ostov.io.sweeps.workers.PATIENCE", 5.0)
    dask, distributed = pytest.importorskip("dask"), pytest.importorskip("distributed")
    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False},
    }
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0, "temporary-directory": str(tmp_path)}),
        distributed.LocalCluster(n_workers=1, threads_per_worker=2, silence_logs=50, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        with pytest.warns(OstovWarning, match="2 of 5 cases failed"):
            assert_only_the_bad_cases_failed(sweep(square_or_fail, NUMBERS, executor=client.get_executor()))
        result = sweep_job(
            write_job(tmp_path), {"wind.pressure": ["100 Pa", "0,3 кПа"]}, executor=client.get_executor()
        )
    assert [figures["Base shear"] for figures in result.values] == pytest.approx([SHEAR, 3 * SHEAR])


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr("ostov.io.sweeps.workers.PATIENCE", 0.6)


def test_dask_is_at_work_on_a_slow_case_but_is_helped_once_it_has_no_worker(tmp_path, request):
    dask, distributed = pytest.importorskip("dask"), pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None, "silence_logs": 50}
    local["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with (
        dask.config.set({"temporary-directory": str(tmp_path)}),
        distributed.LocalCluster(n_workers=1, processes=False, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        started, released = distributed.Event("started"), distributed.Event("released")
        slow = client.submit(lambda: (distributed.Event("started").set(), distributed.Event("released").wait(60)))
        assert started.wait(60)
        assert _is_working(client.get_executor(), [])
        released.set()
        slow.result(60)
        request.getfixturevalue("impatient")
        cluster.scale(0)
        cluster.sync(cluster._correct_state)
        with pytest.warns(OstovWarning, match="no sign of work"):
            assert sweep(square_or_fail, {"number": [4]}, executor=client.get_executor()).values == [16]


class Silent(Executor):
    def __init__(self, *, says_it_runs):
        self.says_it_runs = says_it_runs

    def submit(self, *_):
        future = Future()
        if self.says_it_runs:
            future.set_running_or_notify_cancel()
        return future


@pytest.mark.usefixtures("impatient")
def test_an_executor_that_never_starts_is_helped_and_a_slow_one_is_not(threads):
    with pytest.warns(OstovWarning, match="no sign of work"):
        assert sweep(square_or_fail, {"number": [2]}, executor=Silent(says_it_runs=False)).values == [4]
    result = sweep(lambda a: (square_slowly(a, 1.2), os.getpid()), {"a": [2]}, executor=threads)
    assert result.values == [(4, os.getpid())]


def test_a_timeout_stops_only_the_case_that_overruns():
    cases = {"number": [2], "seconds": [600, 0]}
    with pytest.warns(OstovWarning, match="not answered for 0.5 s|1 of 2 cases failed"):
        result = sweep(square_slowly, cases, executor=Silent(says_it_runs=True), timeout=0.5)
    assert (result.values, result.cases[0].error) == ([None, 4], "The case was stopped at the timeout of 0.5 s.")


def test_what_cannot_be_sent_fails_its_own_case():
    with pytest.warns(OstovWarning, match="2 of 3 cases failed"):
        result = sweep(lambda a: a or threading.Lock(), {"a": [threading.Lock(), 0, 1]}, workers=1)
    assert ["cannot be sent" in case.error for case in result.cases] == [True, True, False]


@pytest.fixture
def analysed(monkeypatch):
    """The jobs that are analysed, in this process. Ctrl-C comes once, before the third."""
    jobs, run = [], Job.run

    def in_turn(_, calls):
        for key, call in calls.items():
            if len(jobs) == 2:
                jobs.append("Ctrl-C")
                raise KeyboardInterrupt
            yield key, Answer(call())

    monkeypatch.setattr(Job, "run", lambda job: jobs.append(job) or run(job))
    monkeypatch.setattr(Workers, "run", in_turn)
    return jobs


def test_the_command_resumes_after_ctrl_c(ostov, tmp_path, analysed):
    command = ["sweep", write_job(tmp_path), "--vary", "wind.pressure=100 Pa..400 Pa:4"]
    code, _, err = ostov(*command)
    assert code == 130
    assert "2 of 4 cases are kept" in err
    with Path("out/job/sweep.checkpoint").open("ab") as stream:
        stream.write(b"\ntorn by a crash")
    code, _, err = ostov(*command)
    assert (code, len(analysed), Path("out/job/sweep.checkpoint").exists()) == (0, 5, False)
    assert "Resuming: 2 of 4" in err
    cases = json.loads(Path("out/job/sweep.json").read_bytes())["cases"]
    assert [case["value"]["figures"][0]["value"] for case in cases] == pytest.approx([SHEAR * n for n in (1, 2, 3, 4)])


@pytest.mark.parametrize("change", ["nothing", "job", "table", "version", "stored number"])
def test_a_sweep_resumes_only_onto_what_has_not_changed(change, tmp_path, analysed, monkeypatch):
    job, table, kept = write_job(tmp_path, SEGMENTS, 'segments = "a.csv"'), tmp_path / "a.csv", tmp_path / "kept"
    table.write_text("length,width\n4,2\n")
    first = sweep_job(job, {"wind.pressure": ["100 Pa"]}, checkpoint=kept)
    if change == "job":
        job.write_text(job.read_text(encoding="utf-8") + "\n[wind.overrides]\nc = 2\n", encoding="utf-8")
    elif change == "table":
        table.write_text("length,width\n4,3\n")
    elif change == "version":
        monkeypatch.setattr("ostov.__version__", "99")
    elif change == "stored number":
        kept.write_bytes(kept.read_bytes().replace(b'shear", ', b'shear", 1'))
    again = sweep_job(job, {"wind.pressure": ["100 Pa"]}, checkpoint=kept)
    assert len(analysed) == (1 if change == "nothing" else 2)
    assert (again.values == first.values) == (change not in ("job", "table"))


def test_a_script_resumes_in_another_process_until_its_code_changes(tmp_path):
    script = """
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from ostov.io import sweep
@dataclass
class Scale:
    by: int = 10
def helper(a): return a * Scale().by + (a in {"x", "y", "z"})
def case(a): return print("ran") or helper(a)
for Scale.__init__.__defaults__ in [(10,), (LAST,)]:
    print(sweep(case, {"a": [2]}, executor=ThreadPoolExecutor(1), checkpoint="kept").values)
"""
    commands = ([sys.executable, "-c", script.replace("LAST", last)] for last in ("10", "30"))
    outputs = [subprocess.run(each, cwd=tmp_path, capture_output=True, text=True, check=True) for each in commands]
    assert [each.stdout.split() for each in outputs] == [["ran", "[20]", "[20]"], ["[20]", "ran", "[60]"]]


def test_another_file_is_never_taken_for_a_checkpoint(tmp_path, threads):
    job = write_job(tmp_path)
    with pytest.raises(FileError, match="not the checkpoint"):
        sweep_job(job, {"mast.weight": ["1 tf"]}, executor=threads, checkpoint=job)


def test_a_key_given_twice_in_the_table_is_refused(tmp_path, threads):
    with pytest.raises(FileError, match="given twice"):
        sweep_job(write_job(tmp_path, new='[sweep]\nmast.guys = [1]\n"mast.guys" = [2]\n'), executor=threads)


def test_local_functions_run_in_another_process_in_the_order_of_the_cases():
    result = sweep(lambda a, b: (a + b, os.getpid()), {"a": [10, 20], "b": range(2)}, workers=1)
    assert [total for total, _ in result.values] == [10, 11, 20, 21]
    assert result.values[0][1] != os.getpid()


def test_a_jobs_sweep_table_with_a_range_and_a_bad_value(tmp_path, threads):
    table = """[sweep]
    wind.pressure = { from = "100 Pa", to = "0.3 kPa", count = 3 }
    "mast.segments[*].width" = ["1 m", "1 s"]
    """
    result = sweep_job(write_job(tmp_path, new=table), executor=threads)
    assert [case.parameters["wind.pressure"] for case in result.cases[::2]] == ["100 Pa", "200 Pa", "300 Pa"]
    assert [figures["Base shear"] for figures in result.values[::2]] == pytest.approx([1500, 3000, 4500])
    assert ["wrong dimension" in case.error for case in result.cases] == [False, True] * 3
    assert result.unconfirmed == ["c is reconstructed (Flat wind, 1.2)"]


def test_the_command_writes_every_case_and_exits_1_if_one_failed(ostov, tmp_path):
    vary = ["--vary", "wind.overrides.c=1..3:2", "--vary", "mast.segments[0].length=4 m;-4 m"]
    code, out, _ = ostov("sweep", write_job(tmp_path), *vary, "--workers", 1)
    assert code == 1
    assert "2 of 4 cases failed" in out
    cases = json.loads(Path("out/job/sweep.json").read_bytes())["cases"]
    assert [case["value"]["figures"][0]["value"] for case in cases[::2]] == pytest.approx([1900, 5700])
    assert "length must be positive" in Path("out/job/sweep.csv").read_text(encoding="utf-8-sig")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"mast.guys": range(1000), "mast.weight": range(1000)}, "limit of 10000 cases"),
        ({"mast.guys": range(10**12)}, "limit of 10000 cases"),
        ({"mast.segments[*].width": ["1 m"], "mast.segments[1].width": ["2 m"]}, "overlap"),
        ({"mast.segments[0].width": ["1 m"], "mast.segments[00]": [{}]}, "overlap"),
        ({"wind.pressure": ["1 Pa"], "wind[0].pressure": ["2 Pa"]}, "overlap"),
        ({"wind.pressure": ["1 Pa"], "wind": [{}]}, "overlap"),
        ({"a." * 3000 + "a": [1]}, "nested too deeply"),
        ({"mast.guys": []}, "no cases"),
        ({"mast.guys": "123"}, "needs a list"),
        ({"mast.segments.width": ["1 m"]}, "which item"),
        ({"mast.segments[2].width": ["1 m"]}, "has 2 items"),
        ({"mast.wieght": ["1 tf"]}, "Did you mean 'weight'"),
        ({"mast.weight": {"from": "1 tf", "to": "2 m", "count": 2}}, "wrong dimension"),
    ],
)
def test_a_bad_sweep_is_refused_before_it_starts(tmp_path, threads, values, message):
    with pytest.raises((InputError, FileError), match=message):
        sweep_job(write_job(tmp_path), values, executor=threads)
