import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose

import ostov as ov
from ostov.errors import FileError
from ostov.io import read_at2, read_record

G = 9.80665
HEAD = "PEER NGA STRONG MOTION DATABASE RECORD\nSample, 1/2/2003, Station 4, 90\n{kind}\n{count}\n"
KIND = "ACCELERATION TIME SERIES IN UNITS OF G"
BODY = "   .1000000E-01  -.2000000E-01-.3000000E+00\n  -.4000000D-02   0.05\n"


def saved(folder, text, name="record.txt", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def at2(folder, kind=KIND, count="NPTS=      5, DT=   .0050 SEC,", body=BODY):
    return saved(folder, (HEAD.format(kind=kind, count=count) + body).replace("\n", "\r\n"), "record.AT2")


@pytest.mark.parametrize(
    "header",
    [
        {},
        {"count": "   5    0.00500    NPTS, DT", "kind": "ACCELERATION TIME HISTORY IN UNITS OF G"},
        {"kind": "ACCELERATION TIME HISTORY IN UNITS OF G.  FILTER POINTS:  HP=0.2 Hz  LP=15.0 Hz"},
    ],
)
def test_peer_headers(tmp_path, header):
    record = read_at2(at2(tmp_path, **header))
    assert_allclose(record.times, [0, 0.005, 0.01, 0.015, 0.02])
    assert_allclose(record.accelerations / G, [0.01, -0.02, -0.3, -0.004, 0.05])
    assert record.title == "Sample, 1/2/2003, Station 4, 90"


def test_peer_unit_is_the_stated_one(tmp_path):
    record = read_at2(at2(tmp_path, kind="ACCELERATION TIME SERIES IN UNITS OF CM/SEC/SEC"))
    assert record.accelerations[2] == pytest.approx(-0.003)


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"count": "NPTS= 6, DT= .005 SEC"}, "5 values.*NPTS = 6"),
        ({"count": "NPTS= 4, DT= .005 SEC"}, "5 values.*NPTS = 4"),
        ({"count": "NPTS= 5, DT= .000 SEC"}, "DT in the header must be a positive"),
        ({"count": ""}, "no NPTS"),
        ({"kind": "VELOCITY TIME SERIES IN UNITS OF CM/S"}, "velocity"),
        ({"kind": "DISPLACEMENT TIME SERIES IN UNITS OF CM"}, "displacement"),
        ({"kind": "ACCELERATION"}, "UNITS OF G"),
        ({"body": "0.1 0.2\n0.3 ****** 0.5"}, r"line 6: '\*+' is not a number"),
    ],
)
def test_faulty_peer_files(tmp_path, fault, message):
    with pytest.raises(FileError, match=message):
        read_at2(at2(tmp_path, **fault))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("0 0\n0.02  12.5\n  0.04 -1.125\n", "utf-8"),
        ("# 1940 sample, north\n# t a\n0.0 0\n\n2.0E-02 1.25E+01\n# remark\n0.04 -1.125", "utf-8"),
        ("Запись 1\r\nВремя, с;Ускорение, см/с²\r\n0;0\r\n0,02;12,5\r\n;\r\n0,04;−1,125\r\n", "utf-8-sig"),
        ("Время Ускорение\n0,00 0\n0,02 12,5\n0,04 -1,125\n", "cp1251"),
        ("t (s)\ta (gal)\n0\t0\n0.02\t12.5\n0.04\t-1.125\n", "utf-16"),
        ("time,acceleration\n0,0\n0.02, 12.5\n0.04,-1.125\n", "utf-8"),
    ],
)
def test_two_columns_as_saved(tmp_path, text, encoding):
    record = read_record(saved(tmp_path, text, encoding=encoding), unit="cm/s2")
    assert_allclose(np.c_[record.times, record.accelerations], [[0, 0], [0.02, 0.125], [0.04, -0.01125]])


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("t, s", "a, g"), (0, 0.1), (0.01, -0.2)]:
        book.active.append(row)
    book.save(tmp_path / "record.xlsx")
    assert_allclose(read_record(tmp_path / "record.xlsx", unit="g").accelerations, [0.1 * G, -0.2 * G])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 0.1 0.2\n0.01 0.1 0.2", "line 1.*3 cell"),
        ("0,00,0,1\n0,01,0,2", "line 1.*4 cell"),
        ("0.1\n0.2\n0.3", "no rows"),
        ("0 0.1\n0.02 0.1\n0.01 0.1", "line 3.*rising"),
        ("0 O.1\n0.01 0.1\n0.02 0.1\n0.03 0", "line 1.*not a number"),
        ("0 0\n0.01 nan\n0.02 0.1\n0.03 0", "line 2.*not a number"),
        ("t (s);a (m/s2)\n0;0\n0.01;0.1", "heading says m/s2"),
        ("t (s);v (cm/s)\n0;0\n0.01;0.1", "not an acceleration"),
        ("0 0.1", "at least two"),
    ],
)
def test_faulty_columns(tmp_path, text, message):
    with pytest.raises(FileError, match=message):
        read_record(saved(tmp_path, text), unit="g")


def test_units_are_never_guessed(tmp_path):
    path = saved(tmp_path, "0 0\n0.01 340")
    for unit in ("", "cm/s", None):
        with pytest.raises(ov.InputError):
            read_record(path, unit=unit)
    with pytest.warns(ov.OstovWarning, match="340 g"):
        read_record(path, unit="g")
    with pytest.raises(FileError, match="says g, but unit is 'gal'"):
        read_record(at2(tmp_path), unit="gal")


@pytest.mark.parametrize(
    "heading",
    [
        "Time(s) Acc(g)\n------- ------",
        "Time (s)   Acc (g)\n==================",
        "t/s a/g",
        "time_s acc_g",
        "Time s Acceleration g",
        "Time in s Acceleration in g",
        "TIME (SEC) ACCEL (G)",
        "Time Acc\n(s) (g)",
        "Time Acc\ns g",
        "# units: g\n# t a",
        "Accelerations in units of g\nStation 4, Jackson, MS\nPGV = 30 cm/s, depth 10 km",
        "Acceleration (g)",
        "Time（s） Acc（g）",
        "Время, с Ускорение, g",
    ],
)
@pytest.mark.parametrize("mark", [" ", "\t"])
def test_a_unit_anywhere_above_the_numbers_is_used_or_its_conflict_refused(tmp_path, heading, mark):
    path = saved(tmp_path, f"{heading}\n0{mark}0\n0.01{mark}0.2\n0.02{mark}-0.1\n")
    record = read_record(path)
    assert_allclose(np.c_[record.times, record.accelerations / G], [[0, 0], [0.01, 0.2], [0.02, -0.1]])
    with pytest.raises(FileError, match=r"(?i)heading says g, but unit is 'm/s2'"):
        read_record(path, unit="m/s2")


@pytest.mark.parametrize(
    ("heading", "size"),
    [
        ("t;a, cm/sec/sec", 0.01),
        ("t;a (m s-2)", 1),
        ("t;acc_cm_s2", 0.01),
        ("t;a [%g]", G / 100),
        ("t;a (mg)", G / 1e3),
    ],
)
def test_spellings_of_units(tmp_path, heading, size):
    assert read_record(saved(tmp_path, f"{heading}\n0;0\n0.01;1")).accelerations[1] == pytest.approx(size)


@pytest.mark.parametrize(
    "title",
    ["1940 El Centro, PGA = 0.35 g", "3", "PGA (g): 0.35", "Site class G", "t a_g", "Shear wave velocity: 760 m/s"],
)
def test_a_title_raises_no_false_alarm(tmp_path, title):
    record = read_record(saved(tmp_path, f"{title}\n0 0\n0.01 20\n0.02 -10"), unit="cm/s2")
    assert_allclose(record.accelerations, [0, 0.2, -0.1])


@pytest.mark.parametrize(
    ("above", "message"),
    [
        ("Time Velocity", "not an acceleration"),
        ("Velocity record", "not an acceleration"),
        ("t v_cm/s", "not an acceleration"),
        ("Ground displacement of station 4\nt y", "not an acceleration"),
        ("Время Скорость", "not an acceleration"),
        ("data in cm/sec, corrected", "not an acceleration"),
        ("t(s) a(g/10)", "has a factor"),
        ("t(s) a(0.001 g)", "has a factor"),
        ("t(s) a(counts)", "'counts'"),
        ("Units: cm/s2\nt(s) a(g)", "both g and cm/s2"),
        ("f(Hz) a(g)", "'Hz' has the wrong dimension"),
        ("0", "line 1: this may be a damaged row"),
        ("0 unknown", "line 1: this may be a damaged row"),
        ("0 0.1 first", "line 1"),
        ("n/a 0.1", "line 1.*not a number"),
        ("Time Acc\nabout 0 0.1", "line 2: this may be a damaged row"),
        ("t u(m)", "not an acceleration"),
        ("nan nan", "line 1.*not a number"),
    ],
)
def test_what_stands_above_the_numbers_may_refuse_them(tmp_path, above, message):
    with pytest.raises(FileError, match=message):
        read_record(saved(tmp_path, f"{above}\n0.01 0.2\n0.02 -0.1\n0.03 0\n"), unit="g")


def test_more_columns(tmp_path):
    rows = "\n0 1 2 3\n10 4 5 6"
    record = read_record(saved(tmp_path, "t(ms) v(cm/s) a(m/s2) d(cm)" + rows))
    assert_allclose(np.c_[record.times, record.accelerations], [[0, 2], [0.01, 5]])
    path = saved(tmp_path, "t NS(gal) EW(gal) UD(gal)" + rows)
    assert_allclose(read_record(path, channel="EW").accelerations, [0.02, 0.05])
    assert_allclose(read_record(path, channel=3).accelerations, [0.03, 0.06])
    with pytest.raises(FileError, match=r"1 \(NS\), 2 \(EW\), 3 \(UD\)"):
        read_record(path)


@pytest.mark.parametrize(
    "text", ["0\n0.2\n-0.1", "a, g\n0\n0,2\n-0,1\n", "0\n\n0.2\n\n-0.1\n\n", "Acc\n0,0\n0,2\n-0,1"]
)
def test_one_column(tmp_path, text):
    record = read_record(saved(tmp_path, text), unit="g", step=0.02)
    assert_allclose(np.c_[record.times, record.accelerations / G], [[0, 0], [0.02, 0.2], [0.04, -0.1]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0.1\n0.2\n\n0.1\n0", "line 3: a value may be missing"),
        ("O.1\n0.2\n0.1\n0", "line 1.*not a number"),
        ("12\n" + "0.1\n0.2\n" * 6, "count of the values"),
        ("".join(f"0.{n:02}\n" for n in range(20)), "only rise"),
        ("0.1 0.2 0.3\n0.2 0.1 0\n0", "line 3: this row has 1 cell"),
    ],
)
def test_faulty_single_columns(tmp_path, text, message):
    with pytest.raises(FileError, match=message):
        read_record(saved(tmp_path, text), unit="g", step=0.02)
