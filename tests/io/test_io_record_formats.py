"""Records of strong-motion databases, on small files that are written here after each format's layout."""

import random
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ostov as ov
from ostov.errors import FileError, OstovError, OstovWarning
from ostov.io import read_job, read_record

GALS = np.array([0, 12.5, -101.25, 250.5, 300.125, -40, 7, -3.5, 1, -426.375])  # their sum is 0


def fields(values, form, across):
    return "".join(
        "".join(format(value, form) for value in values[start : start + across]) + "\n"
        for start in range(0, len(values), across)
    )


def peer(gals, step):
    head = f"PEER NGA\nSample, 90\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= {len(gals)}, DT= {step} SEC\n"
    return head + fields(gals / 980.665, "15.7E", 5)


def esm(gals, step):
    return (
        f"EVENT_NAME: SAMPLE\nSTATION_CODE: ST1\nSTATION_NAME: Hall\nVS30_M/S: \nSAMPLING_INTERVAL_S: {step}\n"
        f"NDATA: {len(gals)}\nSTREAM: HNE\nUNITS: cm/s^2\nPGA_CM/S^2: {max(gals, key=abs):.6f}\n"
        f"DATA_TYPE: ACCELERATION\nUSER1: see: the notes\nUSER5: \n{fields(gals, '.6f', 1)}"
    )


def itaca(gals, step):
    return (
        f"Event Date & Time             : 2001-02-03 04:05:06\nOrientation                   : NS\n"
        f"Time Increment (s)            : {step}\nNumber of Data                : {len(gals)}\n"
        f"PGA (m/s/s)                   : {abs(gals).max() / 100:.7E}\nAccelaration time series in m/s/s\n"
    ) + fields(gals / 100, "14.7E", 5)


def knet(gals, step):
    return (
        f"Origin Time       2001/02/03 04:05:00\nLat.              41.0\nStation Code      ABC001\n"
        f"Sampling Freq(Hz) {1 / step:g}Hz\nDuration Time(s)  {len(gals) * step:g}\nDir.              E-W\n"
        f"Scale Factor      2000(gal)/8000000\nMax. Acc. (gal)   {abs(gals).max():.3f}\nMemo.\n"
    ) + fields(np.rint(4000 * gals).astype(int) - 12345, "9d", 8)


def csmip(gals, step, number=1, label="360 Deg"):
    reals = np.zeros(100)
    reals[60] = step
    text = (
        f"Corrected accelerogram   1-A   Chan  {number}: {label}     from\nUncorrected Accelerogram Data\n"
        f"Station No. 1   40.9N, 123.6W\nSample Creek\nChan  {number}: {label}\n"
        f"Peak acceleration = {max(gals, key=abs):9.3f}    cm/sec/sec  at   1.000   sec.\n{fields(reals, '10.7f', 8)}"
    )
    for kind, unit, values in ("accel", "cm/sec2", gals), ("veloc", "cm/sec", gals / 9), ("displ", "cm", gals / 90):
        text += f"{len(gals):6} points of {kind} data equally spaced at {step:.3f} sec, in {unit}. (8f10.5)\n"
        text += fields([f"{value:10.6f}"[:10] for value in values], "", 8)
    return text + f"/&  ----------  End of data for channel  {number}  ----------\n"


def two_columns(gals, step):
    return "Time(s) Acc(gal)\n------- --------\n" + "".join(f"{i * step:.5f} {a:.4f}\n" for i, a in enumerate(gals))


def one_column(gals, step):
    return f"Sample, dt = {step} s\nacceleration, cm/s2\n" + fields(gals, ".4f", 1)


def semicolons(gals, step):
    rows = "".join(f"{1000 * i * step:.2f};{a:.4f}\n" for i, a in enumerate(gals))
    return "t, мс;a, см/с²\n" + rows.replace(".", ",")


DATABASES = [peer, esm, itaca, knet, csmip]
WRITERS = [*DATABASES, two_columns, one_column, semicolons]


def read(folder, text, encoding="utf-8", **options):
    (folder / "record.txt").write_bytes(text.encode(encoding))
    return read_record(folder / "record.txt", **options)


@pytest.mark.parametrize("write", WRITERS)
def test_any_record_is_read_back_however_it_is_saved(tmp_path, write):
    chance = np.random.default_rng(17)
    for encoding, end in [("utf-8", "\n"), ("utf-16", "\r\n"), ("utf-8-sig", "  \r\n"), ("utf-8", "\r")] * 4:
        half = chance.integers(-999_000, 999_000, chance.integers(1, 30)) / 1000
        gals, step = chance.permutation(np.r_[half, -half]), float(chance.choice([0.02, 0.005, 0.0025]))
        record = read(tmp_path, write(gals, step).replace("\n", end), encoding)
        assert_allclose(record.accelerations, gals / 100, atol=1e-6)
        assert_allclose(record.times, step * np.arange(len(gals)))


@pytest.mark.parametrize("write", WRITERS)
def test_a_damaged_file_gives_a_record_or_a_refusal(tmp_path, write):
    chance, whole = random.Random(17), write(GALS, 0.01)
    scraps = ["", "\n", " ", ".", ",", "-", "E999", "0", "9" * 400, "nan", "(", '"', "#", ":", "\t", "²", "/", "\0"]
    for _ in range(150):
        text = whole
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text) + 1)
            text = text[:at] + chance.choice(scraps) + text[at + chance.choice([0, 1, 1, 5, 40, 9999]) :]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", OstovWarning)
            try:
                record = read(tmp_path, text)
            except OstovError as error:
                assert "record.txt" in str(error) and error.__cause__ is None
            else:
                assert np.isfinite(record.accelerations).all()


@pytest.mark.parametrize("write", WRITERS)
def test_a_spoilt_value_is_never_passed_over(tmp_path, write):
    lines = write(GALS, 0.01).splitlines()
    end = next((index for index, line in enumerate(lines) if "of veloc" in line), len(lines))
    rows = {peer: 2, itaca: 2, knet: 2, csmip: 2}.get(write, len(GALS))
    for index in range(end - rows, end):
        for spoilt in (lines[index] + "x", lines[index] + " n/a", "#" + lines[index]):
            with pytest.raises(FileError):
                read(tmp_path, "\n".join([*lines[:index], spoilt, *lines[index + 1 :]]))


@pytest.mark.parametrize(
    ("write", "old", "new", "message"),
    [
        (esm, "NDATA: 10", "NDATA: 11", "10 values.*NDATA: 11"),
        (esm, "NDATA: 10\n", "", "gives no NDATA"),
        (esm, "NDATA: 10\n", "NDATA: 10\nUNITS: g\n", "UNITS twice"),
        (esm, "ACCELERATION", "VELOCITY", "velocity"),
        (esm, "ACCELERATION", "ACCELERATION RESPONSE SPECTRUM", "spectrum"),
        (esm, "cm/s^2", "counts", "'counts', is not an acceleration"),
        (itaca, ": 10", ": 9", "10 values.*Data: 9"),
        (itaca, "Accelaration time series in m/s/s", "Velocity time series in m/s", "velocity"),
        (knet, "(s)  0.1", "(s)  2", "10 values.*2 s at 100Hz, or 200"),
        (knet, "/8000000", "/0", "Scale Factor"),
        (knet, "-12345", "-1.345", "whole counts"),
        (csmip, "10 points of accel", "20 points of accel", "10 values.*20 points"),
        (csmip, "of accel", "of veloc", "no block of accelerations"),
        (csmip, "250.500000", "**********", r"line 21: .*\*+.* is not a number"),
        (csmip, "Corrected", "Uncorrected", r"uncorrected CSMIP file \(V1\)"),
    ],
)
def test_faulty_files(tmp_path, write, old, new, message):
    with pytest.raises(FileError, match=message):
        read(tmp_path, write(GALS, 0.01).replace(old, new))


@pytest.mark.parametrize("write", WRITERS)
def test_a_given_unit_and_step_must_agree_with_the_file(tmp_path, write):
    with pytest.raises(FileError, match="but unit is 'mm/s2'"):
        read(tmp_path, write(GALS, 0.01), unit="mm/s2")
    with pytest.raises(FileError, match=r"step of 0\.01 s, but step is 0\.02"):
        read(tmp_path, write(GALS, 0.01), step=0.02)
    assert read(tmp_path, write(GALS, 0.01), step=0.01).times[-1] == pytest.approx(0.09)


@pytest.mark.parametrize(("write", "peak"), [(esm, ": -426.375"), (knet, " 426.375"), (csmip, " -426.375 ")])
def test_a_peak_unlike_the_headers_is_pointed_out(tmp_path, write, peak):
    with pytest.warns(OstovWarning, match=r"peaks at 426\.4 .* says 226\.4"):
        read(tmp_path, write(GALS, 0.01).replace(peak, peak.replace("426", "226")))


def test_one_of_several_channels_must_be_chosen(tmp_path):
    text = csmip(GALS, 0.01) + csmip(GALS[:5] / 2, 0.02, 2, " Up") + csmip(-GALS, 0.01, 3, " 90 Deg")
    with pytest.raises(FileError, match=r"1 \(360 Deg\), 2 \(Up\), 3 \(90 Deg\)"):
        read(tmp_path, text)
    with pytest.raises(FileError, match="no channels called 4"):
        read(tmp_path, text, channel=4)
    assert_allclose(read(tmp_path, text, channel=2).accelerations, GALS[:5] / 200)
    record = read(tmp_path, text, channel="90 deg")
    assert_allclose(record.accelerations, -GALS / 100)
    assert record.title == "Sample Creek, channel 3: 90 Deg"


def test_the_older_csmip_layout(tmp_path):
    text = csmip(GALS, 0.02).replace(", in cm/sec2. (8f10.5)", ".  (units: cm/sec/sec)").upper()
    assert_allclose(read(tmp_path, text).accelerations, GALS / 100)


def test_a_station_named_in_an_unknown_code_page(tmp_path):
    text = knet(GALS, 0.01).replace("Memo.", "Memo.  青森県")
    assert_allclose(read(tmp_path, text, "shift_jis").accelerations, GALS / 100, atol=1e-12)


JOB = """format = 1
kind = "model"
[model]
materials.steel = { E = "200 GPa", density = "7850 kg/m3" }
sections.pipe = { shape = "pipe", diameter = "200 mm", thickness = "8 mm" }
nodes = [{ id = 1, x = 0, y = 0, z = 0 }, { id = 2, x = 0, y = 0, z = "6 m" }]
members = [{ id = "post", start = 1, end = 2, material = "steel", section = "pipe" }]
supports = [{ nodes = 1 }]
modes = 2
"""


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        *(pytest.param(write(GALS, 0.01), "", id=write.__name__) for write in DATABASES),
        pytest.param(csmip(-GALS, 0.01) + csmip(GALS, 0.01, 2, "Up"), ", channel = 2", id="channel"),
        pytest.param(fields(GALS, ".4f", 1), ', unit = "gal", step = "10 ms"', id="step"),
    ],
)
def test_a_job_reads_them_all(tmp_path, text, keys):
    (tmp_path / "r.txt").write_text(text)
    (tmp_path / "job.toml").write_text(JOB + f'history = {{ record = {{ path = "r.txt"{keys} }} }}')
    record = read_job(tmp_path / "job.toml").structure.history.record.content
    assert isinstance(record, ov.Accelerogram)
    assert_allclose(np.c_[record.times, record.accelerations], np.c_[0.01 * np.arange(10), GALS / 100], atol=1e-6)
