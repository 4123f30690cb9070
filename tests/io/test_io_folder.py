"""A folder of results holds one run, and its user's files are safe."""

import json
import shutil
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest
from sample_mast import write_job

from ostov.errors import FileError, OstovWarning
from ostov.io import read_job
from ostov.io.files.atomic import write_text
from ostov.io.files.folder import MANIFEST, replace_files
from ostov.io.jobs import Job

pytestmark = pytest.mark.usefixtures("mast")
FIRST = dict.fromkeys(["results.json", "tables/a.csv", "a.vtu", "report.html"], "first")
SECOND = dict.fromkeys(["results.json", "tables/b.csv", "b.vtu"], "second")


def write(folder, texts, command="run", inputs=()):
    return replace_files(folder, command, {name: partial(write_text, text=texts[name]) for name in texts}, inputs)


def content(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path != folder / MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8") for path in files}


def test_a_second_run_replaces_the_first_and_nothing_else(tmp_path):
    write(tmp_path, FIRST)
    write(tmp_path, {"sweep.csv": "swept"}, "sweep")
    mine = {"notes.txt": "mine", "tables/mine.csv": "mine", "mine.vtu": "mine"}
    for name, text in mine.items():
        write_text(tmp_path / name, text)
    write(tmp_path, SECOND)
    assert content(tmp_path) == SECOND | mine | {"sweep.csv": "swept"}


def test_files_in_the_way_are_set_aside(tmp_path):
    write(tmp_path, FIRST)
    (tmp_path / "report.html").write_text("edited")
    (tmp_path / "b.vtu").write_text("mine")
    write_text(tmp_path / "kept-1/b.vtu", "older")
    with pytest.warns(OstovWarning, match="kept-2: b.vtu, report.html"):
        write(tmp_path, SECOND)
    kept = {"kept-1/b.vtu": "older", "kept-2/b.vtu": "mine", "kept-2/report.html": "edited"}
    assert content(tmp_path) == SECOND | kept


def test_a_result_that_is_now_an_input_stays(tmp_path):
    write(tmp_path, FIRST)
    write(tmp_path, SECOND, inputs=[tmp_path / "tables/a.csv"])
    assert content(tmp_path) == SECOND | {"tables/a.csv": "first"}


def test_nothing_is_written_or_deleted_through_a_link_or_a_forged_list(tmp_path):
    out, mine = tmp_path / "out", write_text(tmp_path / "mine.txt", "first")
    write(out, FIRST)
    record = json.loads((out / MANIFEST).read_text())
    record["written"]["run"] |= dict.fromkeys(["../mine.txt", str(mine)], record["written"]["run"]["a.vtu"])
    (out / MANIFEST).write_text(json.dumps(record))
    (out / "b.vtu").symlink_to(mine)
    (tmp_path / "link").symlink_to(out)
    with pytest.warns(OstovWarning, match="b.vtu"):
        write(tmp_path / "link", SECOND)
    assert (mine.read_text(), (out / "kept-1/b.vtu").readlink()) == ("first", mine)
    assert content(out) == SECOND | {"kept-1/b.vtu": "first"}


@pytest.mark.parametrize("step", range(7))
def test_an_interruption_or_a_crash_at_any_step_leaves_one_run(step, tmp_path, monkeypatch):
    out, crashed, steps, move = tmp_path / "out", tmp_path / "crashed", iter(range(99)), shutil.move
    write(out, FIRST)

    def interrupted(source, target):
        move(source, target)
        if next(steps) == step:
            shutil.copytree(out, crashed)
            raise KeyboardInterrupt

    monkeypatch.setattr(shutil, "move", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write(out, SECOND)
    assert content(out) == FIRST
    shown = {name: text for name, text in content(crashed).items() if not name.startswith(".")}
    assert len(set(shown.values())) <= 1
    assert "results.json" not in shown or shown == SECOND
    write(crashed, {"results.json": "third"})
    assert content(crashed) == {"results.json": "third"}


def test_a_file_that_fails_leaves_the_earlier_run(tmp_path):
    write(tmp_path, FIRST)
    with pytest.raises(KeyError):
        replace_files(tmp_path, "run", {"results.json": partial(write_text, text="second"), "b.vtu": {}.pop})
    assert content(tmp_path) == FIRST


def test_two_runs_never_write_at_once(tmp_path, monkeypatch):
    pytest.importorskip("fcntl")
    monkeypatch.setattr("ostov.io.files.folder.LONGEST_WAIT", 0.0)
    with pytest.raises(FileError, match="Another run is writing"):
        replace_files(tmp_path, "run", {"results.json": lambda path: write(tmp_path, SECOND)})


def test_no_report_removes_the_earlier_report(ostov, tmp_path):
    ostov("run", write_job(tmp_path))
    assert Path("out/job/report.html").exists()
    code, _, err = ostov("run", "job.toml", "--no-report")
    assert (code, err, Path("out/job/report.html").exists()) == (0, "", False)


def test_a_run_that_left_no_list_is_set_aside_whole(tmp_path):
    out, outcome = tmp_path / "out", read_job(write_job(tmp_path)).run()
    earlier = {file.relative_to(out).as_posix() for file in outcome.write(out, report=False)} | {"report.html"}
    (out / MANIFEST).unlink()
    write_text(out / "report.html", "earlier")
    write_text(out / "tables/mine.csv", "mine")
    run = replace(outcome.runs[0], calculation=replace(outcome.runs[0].calculation, tables=[], diagrams=[]))
    with pytest.warns(OstovWarning, match="kept-1"):
        files = replace(outcome, runs=(run,)).write(out, report=False)
    new, kept = {file.relative_to(out).as_posix() for file in files}, set(content(out / "kept-1"))
    assert earlier - new <= kept
    assert set(content(out)) == new | {"tables/mine.csv"} | {f"kept-1/{name}" for name in kept}


@pytest.mark.parametrize("command", [["run"], ["sweep", "--vary", "mast.weight=1 tf"]])
@pytest.mark.parametrize("out", ["job.toml", "job.toml/below", "x" * 300, "taken"], ids=lambda out: out[:15])
def test_the_folder_is_checked_before_the_work(command, out, ostov, tmp_path, monkeypatch):
    monkeypatch.delattr(Job, "run")
    monkeypatch.setattr("ostov.io.sweeps.jobs.gather", None)
    for name in ("results.json", "sweep.json"):
        Path("taken", name).mkdir(parents=True)
    code, _, err = ostov(*command, write_job(tmp_path), "--out", out)
    assert (code, err[:19]) == (2, "Error: Cannot write")
