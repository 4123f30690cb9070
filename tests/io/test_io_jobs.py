import math
import tomllib

import pytest
from sample_mast import JOB, MOMENT, SHEAR, FlatWind, write_job

from ostov.errors import FileError, InputError
from ostov.io import compare, read_job
from ostov.io.jobs.places import read_source

pytestmark = pytest.mark.usefixtures("mast")
G = 9.80665


def figures(outcome):
    return [figure.value for run in outcome.runs for figure in run.calculation.summary]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_a_job_is_read_in_si_and_run(tmp_path, encoding):
    job = read_job(write_job(tmp_path, encoding=encoding))
    assert (job.title, job.structure.segments[0].name) == ("Мачта М-1", "низ")
    assert job.structure.weight == pytest.approx(73e3 * G)
    outcome = job.run()
    assert figures(outcome) == pytest.approx([SHEAR, MOMENT])
    assert (outcome.cautions, outcome.comparison) == ((), None)


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ('lean = "2 deg"', pytest.approx(math.radians(2))),
        ("guys = 3", 3),
        ('platforms = "3 m"', 3),
        ('platforms = ["3 m", "500 cm"]', (3, 5)),
        ('base = "rigid"', "rigid"),
        ('base = "2 m"', 2),
        ('masses = { "бак" = "2 т" }', {"бак": 2000}),
        ('anchors = [["1 m", 0, "2 m"]]', ((1, 0, 2),)),
    ],
)
def test_every_form_of_field(tmp_path, line, value):
    job = read_job(write_job(tmp_path, "[mast]", f"[mast]\n{line}"))
    assert getattr(job.structure, line.split()[0]) == value


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("weight", "wieght", r"job.toml, line 6, mast.wieght: Unknown key 'wieght'. Did you mean 'weight'\?"),
        ('width = "1500', 'widht = "1500', r"line 9, mast.segments\[1\].widht: .*Did you mean 'width'"),
        ("1500 mm", "1500 kN", r"line 9, mast.segments\[1\].width: 'kN' has the wrong dimension"),
        ('"6 m"', '"-6 m"', r"line 9, mast.segments\[1\].length: length must be positive"),
        ('weight = "73 тс"', "", "line 5, mast.weight: The key 'weight' is missing"),
        ('"73 тс"', "true", "line 6, mast.weight: A finite number"),
        ('"73 тс"', "nan", "A finite number"),
        ('"73 тс"', "73 tf", "line 6: not valid TOML.*quantity in quotation marks"),
        ('"73 тс"', "7,3", "line 6: not valid TOML.*decimal comma"),
        ('"73 тс"', "«73 тс»", "straight quotation marks"),
        ("[mast]", "[mast]\nlean = 2", "line 6, mast.lean: An angle needs its unit"),
        ("[mast]", "[mast]\nguys = 2.5", "whole number"),
        ("[mast]", '[mast]\nbase = "rigd"', "line 6, mast.base: .*Did you mean 'rigid'"),
        ("[mast]", "[mast]\nanchors = [[1,5, 0, 0]]", r"anchors\[0\]: A list of 3 values.*decimal comma"),
        ("[mast]", "[mast]\nanchors = 3", "must be a list"),
        ("[mast]", "[mats]", "line 5, mats: .*Did you mean 'mast'"),
        ("[wind]", "[wnid]", "line 12, wnid: .*Did you mean 'wind'"),
        ("[wind]", '[wind]\nterrain = "Б"', "line 13, wind.terrain: Unknown value 'Б'"),
        ('"flat"', '"flta"', "line 13, wind.code: .*Did you mean 'flat'"),
        ('code = "flat"', "", "line 12, wind: .*a key 'code'"),
        ('kind = "mast"', 'kind = "colum"', "line 2, kind: .*Did you mean 'column'"),
        ('kind = "mast"', "", "The key 'kind' is missing"),
        ("format = 1", "", "format version is missing"),
        ("format = 1", "format = 2", "line 1, format: This file has format 2.*Upgrade"),
        ("format = 1", "format = true", "not a format version"),
    ],
)
def test_a_fault_is_named_with_its_place_and_mend(tmp_path, old, new, message):
    with pytest.raises(FileError, match=message):
        read_job(write_job(tmp_path, old, new))


def test_all_faults_come_in_one_reading(tmp_path):
    with pytest.raises(FileError) as error:
        read_job(write_job(tmp_path, ' m"', ' s"'))
    assert [line.split(", ")[1] for line in str(error.value).splitlines()] == ["line 8", "line 9"]


def test_a_bare_number_is_si_and_is_pointed_out(tmp_path):
    job = read_job(write_job(tmp_path, '"73 тс"', "73"))
    assert job.structure.weight == 73
    assert job.run().cautions == ("Numbers without a unit are read in SI: weight in N.",)


def test_overrides_take_units(tmp_path):
    outcome = read_job(write_job(tmp_path, new='overrides = { q = "20 кгс/м2", c = "0,75" }')).run()
    assert figures(outcome)[0] == pytest.approx(20 * G * 0.75 * 19)
    assert (outcome.trace["q"].origin, outcome.trace.unconfirmed, outcome.cautions) == ("user", (), ())


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ('q = "20 kg/m2"', "line 12, wind, override q: .*Mass is not weight"),
        ('c = "2 m"', "override c: A plain number"),
        ("qq = 2", "line 12, wind: Unknown override.*Did you mean 'q'"),
    ],
)
def test_a_wrong_override_is_refused(tmp_path, override, message):
    with pytest.raises(InputError, match=message):
        read_job(write_job(tmp_path, new=f"overrides = {{ {override} }}")).run()


def test_several_codes_are_compared(tmp_path):
    second = '[[wind]]\ncode = "flat"\npressure = "300 Pa"\n[[wind]]'
    job = read_job(write_job(tmp_path, "[wind]", second))
    comparison = job.run().comparison
    assert comparison.labels == ("Flat wind", "Flat wind (2)")
    assert comparison.base_shear == pytest.approx([3 * SHEAR, SHEAR])
    assert comparison.base_moment == pytest.approx([3 * MOMENT, MOMENT])
    assert comparison.top_deflection == pytest.approx([0.01, 0.01])


def test_codes_are_compared_from_python(tmp_path):
    mast = read_job(write_job(tmp_path)).structure
    comparison = compare(mast, {"calm": FlatWind(pressure=100), "storm": FlatWind(pressure=200)})
    assert str(comparison).splitlines()[-2].split() == ["storm", "wind", "1", "5.70", "24.90", "10"]
    moments = comparison.plot().axes[1].lines
    assert [line.get_xdata()[0] for line in moments] == pytest.approx([MOMENT / 1e3, 2 * MOMENT / 1e3])
    with pytest.raises(InputError, match="neither a wind code nor"):
        compare(mast, ["sp-20"])


def test_lines_are_found_through_every_form_of_toml(tmp_path):
    text = (
        JOB + 'a."b.c" = """\n[x]\n"""  # [y]\n[[t]]\n[[t.u]]\n[[t]]\n[[t.u]]\n[[t.u]]\nv = [\n  [1], # ]\n  [2],\n]\n'
    )
    assert tomllib.loads(text)["t"][1]["u"][1]["v"][1] == [2]
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    source = read_source(tmp_path / "a.toml")
    assert "line 15," in source.place(("wind", "a", "b.c"))
    assert "line 25," in source.place(("t", 1, "u", 1, "v", 1))
