"""What is beyond a limit is refused before any work is done on it."""

import re
from dataclasses import replace

import pytest

import ostov as ov
from ostov.errors import FileError, InputError
from ostov.io import read_job
from ostov.io.examples import example_text

SEGMENT = '{ length = "1 cm", inner_diameter = "2 m", thickness = "10 mm", weight = "1 tf" },'
COLUMN = 'format = 1\nkind = "column"\n[column]\nmodulus = "200 GPa"\n'


def example(name, pattern, new):
    return re.sub(pattern, new, example_text(name))


def dotted(parts, name="a"):
    return ".".join([name] * parts)


JOBS = {
    "bays": (example("building", r"(bays_.) = .*", r"\1 = [" + "6," * 2000 + "]"), "joints.*limit is 100,000"),
    "storeys": (
        example("building", r'count = 2|(height = "4.8 m")', r"\1").replace("\nheight =", "\ncount = 200\nheight ="),
        "600 storeys",
    ),
    "sections": (f"{COLUMN}segments = [{SEGMENT}]\nsections = [{'0,' * 9000}]", "column.sections.*limit is 2,000"),
    "segments": (f"{COLUMN}segments = [{SEGMENT * 99_000}]", "characters; the limit is 1,000,000"),
    "rows": (f'{COLUMN}segments = "rows.csv"', r"rows\.csv.*limit.* 2,?000"),
    "column": (f"{COLUMN}segments = [{SEGMENT.replace('1 cm', '1e9 m')}]", "limit is 2000 m"),
    "shaft": (example("water-tower", "33.65 m", "1e9 m"), "limit is 2000 m"),
    "footing": (example("water-tower", 'depth = "3 m"', 'depth = "1e9 m"'), "limit is 2000 m"),
    "wall": (example("water-tower", "7.2 m", "1e9 m"), "limit is 2000 m"),
    "depth": (example("column-group", '"2.3 m"', '"1e9 m"'), "pieces.*limit is 2,000"),
    "posts": (example("column-stepped", r"posts = \d+", "posts = 1000000000"), "posts; the limit is 100"),
    "panels": (example("hall", "panels = 8", "panels = 1000000"), "from 2 to 500"),
    "cases": (example("axisymmetric", r"cases = \[", "cases = [" + '"a",' * 10_000), "items in this list; the limit"),
    "span": (example("gantry-crane", '"25 m"', '"1e9 m"'), "between 0.01 and 500"),
    "wheels": (example("portal-crane", "wheels = 2", "wheels = 1000"), "from 1 to 32"),
    "keys": (COLUMN + "".join(f"a{number} = 1\n" for number in range(10_001)), "keys in one table"),
    "key": (f"{COLUMN}{dotted(100_000)} = 1", "line 5: the key is nested too deeply"),
    "heading": (COLUMN + "[" + dotted(100_000, ' "a.b" ') + "]", "nested too deeply"),
    "tables": (COLUMN + f"{dotted(20)} = {{" * 20 + "}" * 20, "nested too deeply"),
    "brackets": (f"{COLUMN}a = {'[' * 100_000}", "nested too deeply"),
    "digits": (f"{COLUMN}a = {'9' * 5000}", r"thousands of digits\.$"),
}


@pytest.mark.parametrize("name", JOBS)
def test_a_job_beyond_a_limit_is_refused(name, tmp_path):
    text, message = JOBS[name]
    (tmp_path / "job.toml").write_text(text, encoding="utf-8")
    (tmp_path / "rows.csv").write_text("length;inner_diameter;thickness;weight\n" + "1;2;0,01;1\n" * 3000)
    with pytest.raises(FileError, match=message):
        read_job(tmp_path / "job.toml")


def test_dots_in_texts_and_comments_are_no_keys(tmp_path):
    text = f'title = "{dotted(99)}" # {dotted(99)}\n{COLUMN}segments = [{SEGMENT}]'
    (tmp_path / "job.toml").write_text(text)
    assert read_job(tmp_path / "job.toml").title == dotted(99)


def test_scripts_have_the_same_limits(tmp_path):
    (tmp_path / "job.toml").write_text(f"{COLUMN}segments = [{SEGMENT}]")
    column, steel = read_job(tmp_path / "job.toml").structure, ov.Material(E=2e11)
    for call in (
        lambda: replace(column, segments=column.segments * 99_000),
        lambda: replace(column, sections=[0.0] * 90_000),
        lambda: ov.meshers.rectangle(1, 1, 10**4, 10**4),
        lambda: ov.meshers.dome(1, 1, 8, 10**9),
        lambda: ov.meshers.disc(1, 80_000),
        lambda: ov.meshers.cylinder(1, 1, 10**4, 10**4),
        lambda: ov.Cantilever(ov.Segment(1, ov.Section.circle(1)), steel, divisions=10**9),
        lambda: ov.AxisymmetricModel().add_line([(1, 0)] * 9000, [(1, 1)] * 9000, steel, 0.01),
    ):
        with pytest.raises(InputError, match=r"the limit is|from 1 to"):
            call()
