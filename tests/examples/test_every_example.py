"""The figures of most examples are held by `ostov verify end-to-end`, which test_benchmarks.py runs."""

import re
from pathlib import Path

import pytest
from examples_summary import EXAMPLES, cautions, summary

from ostov.benchmarks import end_to_end
from ostov.benchmarks.end_to_end.summary import Near, compare_summary, summary_figures

NAMES = sorted(file.stem for file in EXAMPLES.glob("*.toml"))


def test_every_example_has_its_summary_checked():
    files = [*Path(__file__).parents[1].rglob("test_*.py"), *Path(end_to_end.__file__).parent.glob("*.py")]
    code = "".join(file.read_text(encoding="utf-8") for file in files)
    assert set(NAMES) - set(re.findall(r'(?:check|compare)_summary\(\s*"([\w-]+)"', code)) == set()


@pytest.mark.parametrize("name", NAMES)
def test_no_two_figures_have_one_name(name):
    assert len(summary(name)) == len(summary_figures(name))


@pytest.mark.parametrize(
    "name",
    [
        "crane",
        "bridge-crane",
        "gantry-crane",
        "portal-crane",
        "crane-parts",
        "model-combinations",
        "rectangular-tank",
        "flat-slab-tank",
    ],
)
def test_no_caution(name):
    assert not cautions(name)


def test_a_figure_that_is_off_missing_or_without_a_reference_fails():
    expected = summary("column")
    del expected["Wind base shear"]
    expected |= {"Period": Near(1.02 * expected["Period"], 0.01), "Resonance": "is no design case", "Height": 25.7}
    failed = [row.quantity for row in compare_summary("column", expected, "").checks if not row.passed]
    assert sorted(name.split(" reads")[0] for name in failed) == ["Height", "Period", "Resonance", "Wind base shear"]
